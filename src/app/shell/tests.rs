//! The whole app played with a gamepad, on a simulated clock.

mod keeping;
mod time;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use tempfile::TempDir;

use super::*;
use crate::app::clock::Clock;
use crate::app::gamepads::tests::{element, pad};
use crate::app::gamepads::{PadEvent, PadId};
use crate::app::library::Purpose;
use crate::config::Key;
use crate::config::PadInput::{self, DPadDown, DPadRight, DPadUp, East, Mode, North, Select, South, Start};
use crate::store::{Folders, Origin, Overrides};
use crate::ui::{Capture, Input, Press};
use crate::{Button, Cartridge};

/// Writes what player 1 holds to the first pixel after every event.
const MIRROR: &str = ".again\npause\npush $st, 1\nsig %poll_input%\ncast $st, color\nmov $fb, $st\nsig %flush_frame%\njmp again";

struct Couch {
    shell: Shell,
    wakes: Receiver<Wake>,
    now: Rc<Cell<Instant>>,
    folder: Rc<TempDir>,
}

impl Couch {
    fn new(source: Option<&str>) -> Self {
        Self::at_home(Rc::new(TempDir::new().unwrap()), source)
    }

    fn at_home(folder: Rc<TempDir>, source: Option<&str>) -> Self {
        let in_home = |name| Some(folder.path().join(name));
        let folders = Folders { data: in_home(""), config: in_home(""), pictures: in_home("pictures") };
        let settings = SettingsFile::new(None, &folders, Overrides::default());
        let ((sender, wakes), now) = (mpsc::channel(), Rc::new(Cell::new(Instant::now())));
        let told = Rc::clone(&now);
        let services = Services {
            folders,
            clock: Clock::new(move || told.get()),
            waker: Arc::new(move |wake| _ = sender.send(wake)),
        };
        let mut shell = Shell::new(settings, Some(0), Speaker::unplugged(), services);
        let result = source.map(|source| Cartridge::from_bytes("game.basm", source.as_bytes()));
        let origin = Origin::Bundled("game".into());
        shell.begin(result.map(|result| Loaded { origin, purpose: Purpose::Open, result }), false, None);
        shell.wake(Wake::Pad(PadEvent::Connected(Box::new(pad(0, "pad")))));
        let mut couch = Self { shell, wakes, now, folder };
        couch.next_frame();
        couch
    }

    fn pass(&mut self, time: Duration) {
        self.now.set(self.now.get() + time);
        self.shell.advance();
    }

    fn next_frame(&mut self) {
        self.pass(Duration::from_secs(1) / 59);
    }

    fn set(&mut self, input: PadInput, value: f32) {
        self.shell.wake(Wake::Pad(PadEvent::Moved(PadId(0), element(input), value)));
    }

    fn tap(&mut self, buttons: &[PadInput]) {
        for &tapped in buttons {
            self.set(tapped, 1.0);
            self.set(tapped, 0.0);
        }
    }

    fn wait_for(&mut self, is_done: impl Fn(&Shell) -> bool) {
        while !is_done(&self.shell) {
            self.shell.wake(self.wakes.recv_timeout(Duration::from_secs(60)).unwrap());
        }
    }

    fn held(&self) -> u32 {
        self.shell.scene().picture.pixel(0, 0).hex()
    }
}

#[test]
fn a_waiting_program_lets_the_app_sleep_and_a_pad_shows_in_the_next_frame() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.pass(Duration::from_secs(60));
    assert_eq!(couch.shell.deadline(), None);
    couch.set(South, 1.0);
    couch.next_frame();
    assert_eq!(couch.held(), 16);
}

#[test]
fn unplugging_a_pad_releases_its_buttons() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.set(DPadUp, 1.0);
    couch.next_frame();
    assert_eq!(couch.held(), 1);
    couch.shell.wake(Wake::Pad(PadEvent::Disconnected(PadId(0))));
    couch.next_frame();
    assert_eq!(couch.held(), 0);
}

#[test]
fn start_and_select_open_the_menu_and_leave_nothing_held() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.set(Select, 1.0);
    couch.next_frame();
    couch.tap(&[Start]);
    couch.set(Select, 0.0);
    assert!(couch.shell.wishes().shows_menus);
    couch.tap(&[South]);
    couch.next_frame();
    assert!(!couch.shell.wishes().shows_menus);
    assert_eq!(couch.held(), 0);
}

#[test]
fn a_pad_alone_goes_from_the_shelf_to_a_game_and_back() {
    let mut couch = Couch::new(None);
    couch.tap(&[Start]);
    couch.wait_for(|shell| shell.wishes().title != "Bakebox");
    couch.tap(&[Mode, DPadUp, DPadUp, South]);
    assert_eq!(couch.shell.wishes().title, "Bakebox");
}

#[test]
fn a_game_started_with_the_keyboard_tells_where_its_buttons_are() {
    let mut couch = Couch::new(None);
    couch.shell.navigate(Input::Press(Press::Confirm));
    couch.wait_for(|shell| shell.game().is_some());
    assert!(couch.shell.notices.texts().contains(&"On your keyboard, A is Z, B is X, Start is Enter".into()));
}

#[test]
fn a_pad_alone_rebinds_a_button() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.tap(&[Mode, DPadUp, DPadUp, DPadUp, DPadUp, DPadUp, South, DPadDown]);
    couch.tap(&[DPadRight; 3]);
    couch.tap(&[South, North, East, East]);
    let saved = Settings::parse("", &std::fs::read(couch.folder.path().join("config.ron")).unwrap()).unwrap();
    assert_eq!(saved.players[0].gamepad[&Button::Up], [North]);
    couch.set(North, 1.0);
    couch.next_frame();
    assert_eq!(couch.held(), 1);
}

#[test]
fn a_pad_does_not_reach_the_menus_of_a_window_in_the_background() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.shell.focus(false);
    couch.tap(&[Mode]);
    assert!(!couch.shell.wishes().shows_menus);
}

#[test]
fn a_program_that_forgets_to_flip_is_told() {
    for (source, notices) in [("sig %clear%, 99", 1), ("sig %clear%, 99\nsig %flush_frame%", 0), ("halt", 0)]
    {
        let mut couch = Couch::new(Some(source));
        couch.next_frame();
        assert_eq!(
            couch.shell.notices.texts().iter().filter(|text| text.contains("flush_frame")).count(),
            notices
        );
    }
}

#[test]
fn a_hotkey_that_loses_its_key_to_a_button_is_named() {
    let mut couch = Couch::new(Some(MIRROR));
    couch.tap(&[Mode, DPadUp, DPadUp, DPadUp, DPadUp, DPadUp, South, DPadDown, South]);
    couch.shell.navigate(Input::Capture(Capture::Key(Key::F5.into())));
    assert!(couch.shell.notices.texts().contains(&"Save state has no key now".into()));
}

#[test]
fn the_screen_stays_awake_in_play_but_not_in_a_menu_or_after_long_idleness() {
    let mut couch = Couch::new(Some(MIRROR));
    let is_awake = |couch: &Couch| couch.shell.wishes().stays_awake_until > Some(couch.now.get());
    assert!(is_awake(&couch));
    couch.pass(Duration::from_secs(601));
    assert!(!is_awake(&couch));
    couch.tap(&[South]);
    assert!(is_awake(&couch));
    couch.tap(&[Mode]);
    assert!(!is_awake(&couch));
}

#[test]
fn a_window_is_refitted_only_for_a_game_that_would_be_lost_in_it() {
    let is_lost = |width, height, scale| {
        Fit { picture: Size::new(width, height), scale }.is_lost_in(Size::new(960, 540))
    };
    assert_eq!(
        [is_lost(320, 180, 4), is_lost(480, 360, 1), is_lost(480, 360, 2), is_lost(999, 9, 1)],
        [false, false, true, true]
    );
}
