//! The player's place and saved data outlast whatever happens to the game.

use std::fs;

use super::time::CLOCK;
use super::*;
use crate::config::Hotkey;
use crate::console::StateFile;

/// [`CLOCK`], a thousand ahead.
const LATER_BUILD: &str = "loop!\nsig %pixel%, 0, 0, frame() + 1000\nsig %flush_frame%\nend!";

impl Couch {
    /// Quits, and starts `source` as the same game.
    fn restart(self, source: &str) -> Self {
        self.shell.shut_down();
        Self::at_home(self.folder, Some(source))
    }

    fn choose_continue(&mut self) {
        let (result, origin) =
            (Ok(self.shell.session.as_ref().unwrap().cartridge().clone()), Origin::Bundled("game".into()));
        self.shell.finish_loading(Loaded { origin, purpose: Purpose::Continue, result });
    }

    fn play(&mut self, frames: u32) {
        self.tap(&[South]);
        self.run(frames);
    }

    fn builds(&self) -> usize {
        fs::read_dir(self.folder.path().join("states")).unwrap().count()
    }
}

/// Leaves a game at frame 50, does something in a new run, and returns where Continue then leads.
fn place_after(deeds: impl FnOnce(&mut Couch)) -> u32 {
    let mut couch = Couch::new(Some(CLOCK));
    couch.play(10);
    couch.hotkey(Hotkey::SaveState);
    couch.hotkey(Hotkey::Record);
    couch.play(5);
    couch.hotkey(Hotkey::Record);
    couch.run(35);
    let mut couch = couch.restart(CLOCK);
    deeds(&mut couch);
    couch.run(3);
    let mut couch = couch.restart(CLOCK);
    couch.choose_continue();
    couch.pixel()
}

#[test]
fn only_a_run_that_was_played_replaces_continue() {
    assert_eq!(place_after(|couch| couch.run(5)), 50);
    assert_eq!(place_after(|couch| couch.tap(&[Select, Start])), 50);
    assert_eq!(place_after(|couch| couch.play(5)), 8);
    assert_eq!(place_after(|couch| couch.hotkey(Hotkey::LoadState)), 13);
}

#[test]
fn a_replay_never_replaces_continue_even_after_its_end() {
    let place = place_after(|couch| {
        couch.shell.open(couch.folder.path().join("pictures/bakebox-game-001.replay.ron"));
        couch.wait_for(|shell| shell.game().unwrap().timeline().is_playing());
        couch.run(20);
        couch.is_told("The replay is over");
        couch.play(5);
    });
    assert_eq!(place, 50);
}

#[test]
fn no_way_back_to_power_on_replaces_continue() {
    let undo_continue = |couch: &mut Couch| {
        couch.choose_continue();
        couch.hotkey(Hotkey::UndoLoad);
        assert_eq!(couch.pixel(), 50);
    };
    let undo_load = |couch: &mut Couch| {
        couch.hotkey(Hotkey::LoadState);
        couch.hotkey(Hotkey::UndoLoad);
    };
    let rewind_load = |couch: &mut Couch| {
        couch.run(5);
        couch.hotkey(Hotkey::LoadState);
        couch.tap(&[Mode, DPadDown, DPadDown, DPadDown, South, South, East, East]);
    };
    let reset = |couch: &mut Couch| {
        couch.play(5);
        couch.hotkey(Hotkey::Reset);
    };
    assert_eq!(
        [place_after(undo_continue), place_after(undo_load), place_after(rewind_load), place_after(reset)],
        [50; 4]
    );
}

#[test]
fn states_and_replays_run_on_their_own_build_and_a_reset_starts_the_new_one() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.play(10);
    couch.hotkey(Hotkey::SaveState);
    couch.hotkey(Hotkey::Record);
    couch.run(10);
    let mut couch = couch.restart(LATER_BUILD);
    assert_eq!(couch.pixel(), 1000);

    couch.hotkey(Hotkey::LoadState);
    couch.is_told("earlier build");
    couch.run(5);
    assert_eq!(couch.pixel(), 15);
    couch.hotkey(Hotkey::UndoLoad);
    couch.run(1);
    assert_eq!(couch.pixel(), 1001);

    couch.choose_continue();
    couch.run(1);
    assert_eq!(couch.pixel(), 21);
    couch.hotkey(Hotkey::Reset);
    couch.run(1);
    assert_eq!(couch.pixel(), 1000);

    couch.shell.open(couch.folder.path().join("pictures/bakebox-game-001.replay.ron"));
    couch.wait_for(|shell| shell.game().unwrap().timeline().is_playing());
    couch.run(3);
    assert_eq!(couch.pixel(), 13);
}

#[test]
fn a_reload_keeps_the_place_that_it_ends() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.play(30);
    let result = Cartridge::from_bytes("game.basm", LATER_BUILD.as_bytes());
    couch.shell.finish_loading(Loaded {
        origin: Origin::Bundled("game".into()),
        purpose: Purpose::Rebuild,
        result,
    });
    couch.run(1);
    assert_eq!(couch.pixel(), 1000);
    couch.choose_continue();
    assert_eq!(couch.pixel(), 30);
}

#[test]
fn a_build_goes_with_its_last_state() {
    let mut couch = Couch::new(Some(CLOCK));
    couch.hotkey(Hotkey::SaveState);
    let mut couch = couch.restart(LATER_BUILD);
    couch.hotkey(Hotkey::SaveState);
    couch.is_told("Saved in slot 1");
    assert_eq!(couch.builds(), 2);
    couch.play(1);
    let couch = couch.restart(LATER_BUILD);
    assert_eq!(couch.builds(), 1);
    assert!(StateFile::open(&fs::read(couch.state_file("kept.state")).unwrap()).is_ok());
}

#[test]
fn saved_data_that_could_not_be_written_is_written_on_leaving() {
    let mut couch =
        Couch::new(Some("sig %pixel%, 0, 0, saved(0)\nsig %flush_frame%\npause\nsig %save%, 0, 77\npause"));
    let in_the_way = couch.folder.path().join("saves");
    fs::write(&in_the_way, "").unwrap();
    couch.play(2);
    couch.is_told("The game could not save");
    fs::remove_file(in_the_way).unwrap();
    assert_eq!(couch.restart("sig %pixel%, 0, 0, saved(0)\nsig %flush_frame%").pixel(), 77);
}
