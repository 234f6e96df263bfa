use super::*;
use crate::Event::{KeyDown, KeyUp, MouseDown, MouseMove, PadDown, PadUp, Text};
use crate::app::gamepads::Gamepads;
use crate::app::gamepads::tests::{element, pad};

const CTRL: Modifiers = Modifiers { ctrl: true, shift: false, alt: false };
const SHIFT: Modifiers = Modifiers { ctrl: false, shift: true, alt: false };

fn settings(text: &str) -> Settings {
    Settings::parse("config.ron", text.as_bytes()).unwrap()
}

fn press(key: Key) -> KeyPress {
    KeyPress {
        place: PhysicalKey::Code(ron::from_str(&key.to_string()).unwrap()),
        key: Some(key),
        acts_as: None,
        label: None,
        code: keyboard::code(key),
        modifiers: Modifiers::default(),
        text: String::new(),
        is_repeat: false,
    }
}

fn source(key: Key) -> impl Fn(Source) -> bool {
    move |source| source == Source::Key(press(key).place)
}

#[test]
fn a_bound_key_gives_its_key_and_its_button_until_the_last_key_lets_go() {
    let (mut controls, settings) = (Controls::default(), Settings::default());
    controls.press_key(&press(Key::KeyZ), &settings);
    controls.press_key(&press(Key::Space), &settings);
    controls.release(source(Key::KeyZ));
    assert_eq!(controls.take_events(), [KeyDown(122), PadDown(1, Button::A), KeyDown(32), KeyUp(122)]);
    controls.release(source(Key::Space));
    assert_eq!(controls.take_events(), [KeyUp(32), PadUp(1, Button::A)]);
}

#[test]
fn key_repeat_only_types() {
    let mut controls = Controls::default();
    controls
        .press_key(&KeyPress { is_repeat: true, text: "w".into(), ..press(Key::KeyW) }, &Settings::default());
    assert_eq!(controls.take_events(), [Text("w".into())]);
}

#[test]
fn a_pad_presses_its_players_button_and_key_until_it_is_unplugged() {
    let (mut controls, mut pads) = (Controls::default(), Gamepads::default());
    pads.connect(pad(0, "first"));
    pads.connect(pad(1, "second"));
    controls.press_pad(pads.in_seat(1).unwrap(), PadInput::LeftStickUp, &Settings::default());
    controls.release(|source| matches!(source, Source::Pad(PadId(1), _)));
    assert_eq!(
        controls.take_events(),
        [PadDown(2, Button::Up), KeyDown(119), PadUp(2, Button::Up), KeyUp(119)]
    );
}

#[test]
fn a_profile_outranks_the_players_bindings() {
    let (mut controls, mut pads) = (Controls::default(), Gamepads::default());
    pads.connect(pad(0, "Retro Pad"));
    let settings = settings(r#"(profiles: [(name: "retro", gamepad: {A: [East]})])"#);
    controls.press_pad(pads.in_seat(0).unwrap(), PadInput::East, &settings);
    assert_eq!(controls.take_events(), [PadDown(1, Button::A), KeyDown(32)]);
}

#[test]
fn a_click_keeps_its_place_among_the_moves_of_a_frame() {
    let mut controls = Controls::default();
    for place in [(1, 1), (2, 2)] {
        controls.move_mouse(place);
    }
    controls.press_mouse(MouseButton::Left);
    for place in [(2, 2), (3, 3)] {
        controls.move_mouse(place);
    }
    assert_eq!(controls.take_events(), [MouseMove(2, 2), MouseDown(MouseButton::Left), MouseMove(3, 3)]);
}

#[test]
fn a_hotkey_needs_its_modifiers_and_forgives_others() {
    let hotkey =
        |key, modifiers| hotkey_of_key(&KeyPress { modifiers, ..press(key) }, false, &Settings::default());
    assert_eq!(hotkey(Key::KeyO, Modifiers::default()), None);
    assert_eq!(hotkey(Key::KeyO, CTRL), Some(Hotkey::Open));
    assert_eq!(hotkey(Key::Escape, SHIFT), Some(Hotkey::Menu));
    assert_eq!(hotkey(Key::F12, SHIFT), Some(Hotkey::Gif));
}

#[test]
fn two_buttons_that_spell_a_hotkey_stay_buttons() {
    let settings = settings("(players: [(keyboard: {A: [ControlRight]})])");
    assert_eq!(hotkey_of_key(&KeyPress { modifiers: CTRL, ..press(Key::KeyQ) }, false, &settings), None);
}

#[test]
fn no_hotkey_takes_a_letter_from_a_line_being_typed() {
    let settings = settings("(hotkeys: (keyboard: {Menu: [KeyM, Escape]}))");
    let letter = KeyPress { text: "m".into(), ..press(Key::KeyM) };
    assert_eq!(hotkey_of_key(&letter, false, &settings), Some(Hotkey::Menu));
    assert_eq!(hotkey_of_key(&letter, true, &settings), None);
    assert_eq!(hotkey_of_key(&press(Key::Escape), true, &settings), Some(Hotkey::Menu));
}

#[test]
fn start_and_select_open_the_menu_in_either_order() {
    use PadInput::{Select, Start};
    for order in [[Start, Select], [Select, Start]] {
        let (mut pads, settings) = (Gamepads::default(), Settings::default());
        pads.connect(pad(0, "pad"));
        let pad = pads.get(PadId(0)).unwrap();
        let hotkeys = order.map(|pressed| {
            let (input, _) = pad.update(element(pressed), 1.0, &settings)[0];
            hotkey_of_pad(pad, input, &settings)
        });
        assert_eq!(hotkeys, [None, Some(Hotkey::Menu)]);
    }
}
