use proptest::prelude::*;

use super::*;
use crate::config::{Change, Hotkey, Key, KeyShortcut, Look, Modifiers, PadInput, PadShortcut, Profile};
use crate::device::event::Button;

/// From the shelf to the tabs of the controls screen.
const TO_CONTROLS: &str = "^>A";

impl Bench {
    fn after(mut self, presses: &str) -> Self {
        self.press(presses);
        self
    }

    fn click(&mut self, x: i32, y: i32) -> Option<Command> {
        self.send(Input::Click(x, y)).command
    }

    fn capture(&mut self, capture: Capture) -> Option<Command> {
        self.send(Input::Capture(capture)).command
    }

    fn keys(&self, button: Button) -> &[Key] {
        &self.settings.players[0].keyboard[&button]
    }
}

fn controls(presses: &str) -> Bench {
    Bench::at_shelf().after(TO_CONTROLS).after(presses)
}

#[test]
fn the_shelf_goes_round_and_turns_pages() {
    for (presses, entry) in
        [("A", 0), (">>A", 2), ("<A", 11), ("<>A", 0), ("]]A", 6), ("]]]]]A", 11), (">>^vA", 2)]
    {
        assert_eq!(Bench::at_shelf().press(presses), Some(Command::Play(entry)), "{presses}");
    }
    assert_eq!(Bench::at_shelf().press("^A"), Some(Command::OpenFile));
    assert_eq!(Bench::at_shelf().press("B<A"), Some(Command::Quit));
}

#[test]
fn a_game_that_was_left_offers_to_continue() {
    assert_eq!(Bench::at_shelf().press(">AA"), Some(Command::Continue(1)));
    assert_eq!(Bench::at_shelf().press(">AvA"), Some(Command::Play(1)));
    assert_eq!(Bench::at_shelf().press(">AB"), None);
}

#[test]
fn a_shelf_that_shrinks_still_works() {
    let mut bench = Bench::at_shelf().after("<");
    bench.shelf.truncate(4);
    assert_eq!(bench.press("A"), Some(Command::Play(3)));
    bench.shelf.clear();
    assert_eq!(bench.press("XvA"), Some(Command::OpenFile));
}

#[test]
fn a_mouse_alone_plays_scrolls_sets_and_goes_back() {
    let mut bench = Bench::at_shelf();
    assert_eq!(bench.click(390, 100), Some(Command::Play(2)));
    bench.send(Input::WheelDown);
    assert_eq!(bench.click(390, 100), Some(Command::Play(3)));
    bench.click(475, 100);
    assert_eq!(bench.click(390, 100), Some(Command::Play(6)));
    bench.click(400, 10);
    assert_eq!(bench.click(293, 80), Some(Command::Change(vec![Change::Volume(0.3)])));
    assert_eq!(bench.click(264, 80), Some(Command::Change(vec![Change::Volume(0.2)])));
    bench.click(170, 262);
    assert!(!bench.ui.is_open());
}

#[test]
fn nothing_is_redrawn_while_nothing_changes() {
    let mut bench = Bench::in_menu();
    assert!(bench.send(Input::MouseMove(100, 100)).redraw);
    assert_eq!(bench.send(Input::MouseMove(101, 100)), Response::default());
    assert_eq!(bench.send(Input::Press(Press::Left)), Response::default());
}

#[test]
fn the_menu_reaches_every_command_and_closes_for_those_that_play_on() {
    for (presses, command, stays_open) in [
        ("A", GameCommand::Resume.into(), false),
        ("vABB", GameCommand::Resume.into(), false),
        ("vA>A", GameCommand::SaveState(1).into(), false),
        ("vvA>>A", GameCommand::LoadState(2).into(), false),
        ("vvAvA", GameCommand::UndoLoad.into(), false),
        ("vvvA<", GameCommand::Rewind.into(), true),
        ("vvvA>", GameCommand::StepFrame.into(), true),
        ("vvvAvvA", GameCommand::ToggleFastForward.into(), true),
        ("vvvAvvv<", GameCommand::ToggleSlowMotion.into(), true),
        ("vvvAvvvvA", GameCommand::ToggleRecording.into(), true),
        ("vvvA^^^A", GameCommand::Screenshot.into(), true),
        ("vvvA^^A", GameCommand::Gif.into(), true),
        ("vvvvA", GameCommand::Reset.into(), false),
        ("^^^A", Command::OpenFile, true),
        ("^^A", Command::BackToShelf, false),
        ("^A", Command::Quit, true),
    ] {
        let mut bench = Bench::in_menu();
        assert_eq!((bench.press(presses), bench.ui.is_open()), (Some(command), stays_open), "{presses}");
    }
}

#[test]
fn an_empty_slot_does_not_load() {
    let response = Bench::in_menu().after("vvA>").send(Input::Press(Press::Confirm));
    assert_eq!((response.command, response.cue), (None, Some(Cue::Refuse)));
}

#[test]
fn settings_change_within_their_ranges() {
    let mut bench = Bench::at_shelf().after("^>>A>>>>>v>>vAvAvAvA");
    let Settings { audio, video, pause_when_unfocused, .. } = bench.settings.clone();
    assert_eq!((audio.volume, video.scale, video.look), (1.0, Some(2), Look::Scanlines));
    assert!(video.fullscreen && video.fill && pause_when_unfocused);
    bench.press("v<<<<<<<<<<<<v<<");
    assert_eq!((bench.settings.audio.volume, bench.settings.video.scale), (0.0, None));
}

#[test]
fn a_key_is_replaced_added_and_cleared() {
    let mut bench = controls("vA");
    bench.capture(Capture::Key(Key::KeyI.into()));
    bench.press(">A");
    bench.capture(Capture::Key(Key::ShiftLeft.into()));
    assert_eq!(bench.keys(Button::Up), [Key::KeyI, Key::ShiftLeft]);
    bench.press(">A");
    assert_eq!(bench.keys(Button::Up), []);
}

#[test]
fn taking_the_only_key_of_another_button_swaps_the_two() {
    let mut bench = controls("vA");
    bench.capture(Capture::Key(Key::ArrowDown.into()));
    assert_eq!([bench.keys(Button::Up), bench.keys(Button::Down)], [[Key::ArrowDown], [Key::ArrowUp]]);
}

#[test]
fn a_pad_with_a_profile_changes_the_profile() {
    let mut bench = controls("v>>>A");
    bench.settings.profiles.push(Profile::default());
    bench.seats[0].profile = Some(0);
    let change = Change::ProfileInputs { profile: 0, button: Button::Up, inputs: vec![PadInput::C] };
    assert_eq!(bench.capture(Capture::PadUp(PadInput::South)), None);
    assert_eq!(bench.capture(Capture::PadDown(PadInput::C)), Some(Command::Change(vec![change])));
}

#[test]
fn a_hotkey_takes_modifiers_and_pairs_of_pad_inputs() {
    let mut bench = controls("<vvA");
    let shortcut =
        KeyShortcut { modifiers: Modifiers { ctrl: true, ..Modifiers::default() }, key: Key::KeyS };
    bench.capture(Capture::Key(Key::ControlLeft.into()));
    bench.capture(Capture::Key(shortcut));
    assert_eq!(bench.settings.hotkeys.keyboard[&Hotkey::SaveState], [shortcut]);
    bench.press(">>>A");
    bench.capture(Capture::PadDown(PadInput::Select));
    bench.capture(Capture::PadDown(PadInput::North));
    bench.press(">A");
    bench.capture(Capture::PadDown(PadInput::C));
    bench.capture(Capture::PadUp(PadInput::C));
    let expected = [PadShortcut::Both(PadInput::Select, PadInput::North), PadInput::C.into()];
    assert_eq!(bench.settings.hotkeys.gamepad[&Hotkey::SaveState], expected);
}

#[test]
fn two_presses_restore_every_binding_and_leave_the_other_settings() {
    let text = "(audio: (volume: 0.1), players: [(keyboard: {Up: [W, F5]}), (), (keyboard: {A: J}, gamepad: {A: LB})],
        profiles: [(name: \"x\", gamepad: {A: B})], hotkeys: (gamepad: {Gif: A}))";
    let mut bench = controls("^");
    (bench.settings, bench.seats[1].profile) =
        (Settings::parse("config.ron", text.as_bytes()).unwrap(), Some(0));
    assert_eq!(bench.press("Av^A"), None);
    let Some(Command::Change(changes)) = bench.press("A") else { panic!("nothing was restored") };
    (_, bench.settings) = crate::config::edited("config.ron", text.as_bytes(), &changes).unwrap();
    assert_eq!(rebind::restore_defaults(&bench.context()), [Change::ClearProfile(0)]);
    assert!(bench.settings.profiles[0].gamepad.is_empty());
    assert_eq!((bench.keys(Button::Up), bench.settings.audio.volume), (&[Key::ArrowUp][..], 0.1));
}

#[test]
fn the_menu_keeps_a_hotkey() {
    assert_eq!(controls("<v>>").press("A"), None);
    let mut bench = controls("<vA");
    bench.capture(Capture::Key(Key::KeyM.into()));
    bench.press("v>A");
    assert_eq!(bench.capture(Capture::Key(Key::KeyM.into())), None);
}

#[test]
fn every_device_can_back_out_of_a_wait() {
    let seconds = [Input::Capture(Capture::Second); 5];
    let trial = [&seconds[1..], &[Input::Capture(Capture::PadDown(PadInput::East))], &seconds].concat();
    for (presses, inputs) in [
        ("vA", &[Input::Capture(Capture::Key(Key::Escape.into()))][..]),
        ("vA", &[Input::Capture(Capture::PadDown(PadInput::East))]),
        ("vA", &[Input::Click(0, 0)]),
        ("v>>>A", &seconds),
        ("A", &trial),
    ] {
        let mut bench = controls(presses);
        for &input in inputs {
            assert!(bench.ui.is_capturing());
            assert_eq!(bench.send(input).command, None);
        }
        assert!(bench.ui.is_open() && !bench.ui.is_capturing());
    }
}

#[test]
fn a_message_scrolls_to_its_end_and_goes_back_to_what_was_there() {
    let mut bench = Bench::in_menu();
    let menu = bench.picture();
    bench.ui.show_message(Message::problem("Cannot open it", &"first\nsecond\nthird\n".repeat(10)));
    let top = bench.picture();
    bench.press("]");
    assert_ne!(bench.picture(), top);
    assert!(!bench.send(Input::WheelDown).redraw);
    assert_eq!((bench.press("B"), bench.picture()), (None, menu));
}

#[test]
fn a_fault_offers_ways_on_but_not_to_resume() {
    for (presses, command) in [
        ("A", Some(GameCommand::Rewind.into())),
        (">A", Some(GameCommand::Reset.into())),
        ("<A", Some(Command::BackToShelf)),
        ("BB", None),
    ] {
        let mut bench = Bench::in_menu();
        bench.ui.close();
        bench.ui.show_message(Message::fault("the stack is empty", false));
        assert_eq!(bench.press(presses), command, "{presses}");
    }
}

fn any_input() -> impl Strategy<Value = Input> {
    prop_oneof![
        8 => prop::sample::select(&PRESSES[..]).prop_map(Input::Press),
        2 => (-9..WIDTH + 9, -9..HEIGHT + 9).prop_map(|(x, y)| Input::Click(x, y)),
        1 => any::<(i32, i32)>().prop_map(|(x, y)| Input::MouseMove(x, y)),
        1 => prop::sample::select(Key::ALL).prop_map(|key| Input::Capture(Capture::Key(key.into()))),
        1 => prop::sample::select(PadInput::NAMES.map(|(input, _)| input).to_vec()).prop_map(|input| Input::Capture(Capture::PadDown(input))),
    ]
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn after_any_input_going_back_closes_every_menu(
        in_game in any::<bool>(),
        message in prop::option::weighted(0.3, "(( ?[0-9]{0,3} \\|)?[ ^é\\t-]{0,90}\\PC{0,90}\n){0,30}"),
        inputs in prop::collection::vec(any_input(), 0..80),
    ) {
        let mut bench = if in_game { Bench::in_menu() } else { Bench::at_shelf() };
        if let Some(text) = message {
            bench.ui.show_message(Message::problem(&text, &text));
        }
        for input in inputs {
            bench.send(input);
            if !bench.ui.is_open() {
                bench.screen = None;
            }
        }
        prop_assert_eq!(bench.picture().width(), WIDTH as u32);
        prop_assert!(!bench.after("BBBB").ui.is_open());
    }
}
