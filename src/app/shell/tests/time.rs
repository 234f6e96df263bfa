//! States, rewind, replays and captures.

use std::fs;

use super::*;
use crate::MouseButton;
use crate::app::controls::Source;
use crate::config::Hotkey;
use crate::config::PadInput::{LeftTrigger, RightTrigger};

/// Shows its frame count in the first pixel, and saves it.
pub const CLOCK: &str = "loop!\nsig %pixel%, 0, 0, frame()\nsig %save%, 0, frame()\nsig %flush_frame%\nend!";

impl Couch {
    pub fn run(&mut self, frames: u32) {
        for _ in 0..frames {
            self.pass(Duration::from_secs(1) / 60);
        }
    }

    pub fn hotkey(&mut self, hotkey: Hotkey) {
        self.shell.obey_hotkey(hotkey, Source::Mouse(MouseButton::Middle));
    }

    pub fn is_told(&mut self, words: &str) {
        self.wait_for(|shell| shell.notices.texts().iter().any(|text| text.contains(words)));
    }

    pub fn state_file(&self, name: &str) -> PathBuf {
        fs::read_dir(self.folder.path().join("states")).unwrap().next().unwrap().unwrap().path().join(name)
    }

    /// The first pixel of the game, even under a menu.
    pub fn pixel(&self) -> u32 {
        self.shell.game().unwrap().console().screen().pixel(0, 0).hex()
    }
}

#[test]
fn a_pad_alone_saves_in_a_slot_loads_it_and_undoes_the_load() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.run(10);
    couch.tap(&[Mode, DPadDown, South, DPadRight, South]);
    couch.is_told("Saved in slot 2");
    couch.run(20);
    couch.tap(&[Mode, DPadDown, DPadDown, South, South]);
    assert_eq!(couch.pixel(), 10);
    couch.tap(&[Mode, DPadDown, DPadDown, South, DPadDown, South]);
    assert_eq!(couch.pixel(), 30);
}

#[test]
fn a_load_releases_the_buttons_that_are_no_longer_held() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.set(South, 1.0);
    couch.run(1);
    couch.hotkey(Hotkey::SaveState);
    couch.set(South, 0.0);
    couch.run(1);
    couch.hotkey(Hotkey::LoadState);
    assert_eq!(couch.pixel(), 16);
    couch.run(1);
    assert_eq!(couch.pixel(), 0);
}

#[test]
fn a_damaged_or_empty_slot_is_refused_in_words_and_changes_nothing() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.hotkey(Hotkey::LoadState);
    couch.is_told("Slot 1 is empty");
    couch.hotkey(Hotkey::SaveState);
    couch.is_told("Saved in slot 1");
    let state = fs::read(couch.state_file("1.state")).unwrap();
    fs::write(couch.state_file("1.state"), &state[..state.len() / 2]).unwrap();
    couch.run(5);
    couch.hotkey(Hotkey::LoadState);
    couch.is_told("Slot 1 is not loaded: the state is damaged");
    assert_eq!(couch.pixel(), 5);
}

#[test]
fn a_state_that_cannot_be_written_is_told_of() {
    let mut couch = Couch::new(Some(CLOCK));
    fs::write(couch.folder.path().join("states"), "in the way").unwrap();
    couch.hotkey(Hotkey::SaveState);
    couch.is_told("Slot 1 is not saved");
}

#[test]
fn the_shelf_offers_to_continue_a_game_that_was_left() {
    let mut couch = Couch::new(None);
    let frames = |shell: &Shell| shell.game().map(|game| game.console().frames());
    couch.tap(&[South]);
    couch.wait_for(|shell| shell.game().is_some());
    couch.run(50);
    let left_at = frames(&couch.shell);
    couch.tap(&[Mode, DPadUp, DPadUp, South]);
    couch.wait_for(|shell| shell.library.entries()[0].kept.is_some());
    couch.tap(&[South, South]);
    couch.wait_for(|shell| shell.game().is_some());
    assert!(left_at == Some(50) && frames(&couch.shell) == left_at);
}

#[test]
fn a_tap_during_a_pause_does_not_go_off_afterwards() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.hotkey(Hotkey::Pause);
    couch.tap(&[South]);
    couch.set(DPadUp, 1.0);
    couch.hotkey(Hotkey::Pause);
    couch.run(1);
    assert_eq!(couch.pixel(), 1);
}

#[test]
fn held_shoulders_rewind_and_fast_forward() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.run(100);
    couch.set(Select, 1.0);
    couch.set(LeftTrigger, 1.0);
    couch.run(20);
    assert_eq!(couch.pixel(), 60);
    couch.set(LeftTrigger, 0.0);
    couch.set(RightTrigger, 1.0);
    couch.run(50);
    assert_eq!(couch.pixel(), 260);
    couch.set(RightTrigger, 0.0);
    couch.run(10);
    assert_eq!(couch.pixel(), 270);
}

#[test]
fn slow_motion_pause_and_step() {
    let mut couch = Couch::new(Some(CLOCK));
    let steps =
        [(Hotkey::SlowMotion, 5), (Hotkey::SlowMotion, 15), (Hotkey::Pause, 15), (Hotkey::StepFrame, 16)];
    for (hotkey, expected) in steps.into_iter().chain([(Hotkey::Pause, 26)]) {
        couch.hotkey(hotkey);
        couch.run(10);
        assert_eq!(couch.pixel(), expected, "{hotkey:?}");
    }
}

#[test]
fn a_rewind_leaves_the_fault_screen_which_returns_with_the_fault() {
    let mut couch = Couch::new(Some("for! n in 0..50\nsig %flush_frame%\nend!\nret"));
    couch.run(60);
    assert!(couch.shell.shows_menus());
    couch.set(Select, 1.0);
    couch.set(LeftTrigger, 1.0);
    couch.run(10);
    couch.set(LeftTrigger, 0.0);
    couch.run(5);
    assert!(!couch.shell.shows_menus());
    couch.run(30);
    assert!(couch.shell.shows_menus());
}

#[test]
fn a_dropped_replay_plays_what_was_recorded_and_leaves_the_saved_data_alone() {
    let source = "var! sum = 0\nloop!\nadd sum, poll_input(1) * random(1, 9)\nsig %pixel%, 0, 0, sum\nsig %save%, 0, sum\nsig %flush_frame%\nend!";
    let mut couch = Couch::new(Some(source));
    couch.run(3);
    couch.hotkey(Hotkey::Record);
    couch.set(South, 1.0);
    let watch = |couch: &mut Couch| Vec::from_iter((0..20).map(|_| (couch.run(1), couch.pixel()).1));
    let played = watch(&mut couch);
    couch.hotkey(Hotkey::Record);
    couch.run(5);
    let saved = |couch: &Couch| couch.shell.game().unwrap().console().saved_data().clone();
    let own = saved(&couch);
    couch.set(South, 0.0);

    couch.shell.open(couch.folder.path().join("pictures/bakebox-game-001.replay.ron"));
    couch.wait_for(|shell| shell.game().unwrap().timeline().is_playing());
    assert!(watch(&mut couch) == played && played[19] > 0);
    couch.is_told("The replay is over");
    assert_eq!(saved(&couch), own);
}

#[test]
fn a_replay_of_another_game_or_with_a_freezing_budget_is_refused() {
    let mut couch = Couch::new(Some(CLOCK));
    let path = couch.folder.path().join("run.ron");
    couch.shell.record_to(path.clone()).unwrap();
    couch.run(5);
    couch.hotkey(Hotkey::Record);
    let mut other = Couch::new(Some(MIRROR));
    other.shell.open(path.clone());
    other.wait_for(Shell::shows_menus);

    fs::write(&path, fs::read_to_string(&path).unwrap().replace("1000000", "999999999999")).unwrap();
    couch.shell.open(path);
    couch.wait_for(Shell::shows_menus);
    assert_eq!(couch.pixel(), 5);
}

#[test]
fn captures_get_new_names_in_the_pictures_folder() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.run(700);
    for hotkey in [Hotkey::Screenshot, Hotkey::Screenshot, Hotkey::Gif] {
        couch.hotkey(hotkey);
    }
    couch.is_told("bakebox-game-001.gif");
    let read = |name| fs::read(couch.folder.path().join("pictures").join(name)).unwrap();
    assert_eq!(read("bakebox-game-002.png"), couch.shell.scene().picture.to_png());
    let gif = read("bakebox-game-001.gif");
    let pictures = gif::Decoder::new(gif.as_slice()).unwrap().into_iter();
    assert!(pictures.map(|picture| picture.unwrap().delay).sum::<u16>().abs_diff(1000) <= 2);
}
