//! Mappings and seats. `tests/window/pads.rs` crosses the driver.

use super::mapping::{Element, Mapping, Shape};
use super::*;
use crate::config::PadInput::{self, *};
use crate::config::{Settings, Sign};

/// A pad whose buttons are the named inputs, in the order of their table.
pub fn pad(id: usize, name: &str) -> Pad {
    let mut mapping = Mapping::default();
    for (input, _) in PadInput::NAMES {
        mapping.set_button(element(input), input);
    }
    Pad::new(identity(id, name), mapping, None)
}

pub fn element(input: PadInput) -> Element {
    Element::Button(PadInput::NAMES.iter().position(|(known, _)| *known == input).unwrap() as u16)
}

fn identity(id: usize, name: &str) -> Identity {
    Identity { id: PadId(id), name: name.into(), system_name: String::new(), guid: format!("{name:0>32}") }
}

/// Moves the first axis of a pad that has SDL's `fields` as its mapping.
fn changes(settings: &str, fields: &str, values: &[f32]) -> Vec<(PadInput, bool)> {
    let settings = Settings::parse("config.ron", settings.as_bytes()).unwrap();
    let mut mapping = Mapping::default();
    sdl::apply(fields, &Shape { buttons: 4, axes: vec![Element::Axis(0)], hat: None }, &mut mapping);
    let mut pad = Pad::new(identity(0, "Arcade"), mapping, None);
    values.iter().flat_map(|&value| pad.update(Element::Axis(0), value, &settings)).collect()
}

fn seated(pads: &Gamepads) -> [&str; PLAYERS] {
    std::array::from_fn(|seat| pads.in_seat(seat).map_or("", |pad| &pad.identity.name))
}

#[test]
fn a_stick_counts_past_the_dead_zone_and_does_not_chatter() {
    assert_eq!(
        changes("()", "leftx:a0", &[0.2, 0.41, 0.39, 0.42, -0.9, 0.0]),
        [(LeftStickRight, true), (LeftStickRight, false), (LeftStickLeft, true), (LeftStickLeft, false)]
    );
}

#[test]
fn sdls_halves_and_reversals_are_obeyed() {
    for (fields, at_minus, at_plus) in [
        ("dpleft:-a0,dpright:+a0", DPadLeft, DPadRight),
        ("lefty:a0~", LeftStickDown, LeftStickUp),
        ("+rightx:-a0, -RightX:+a0, a:a9, b:b99, x:h0.1, nonsense", RightStickRight, RightStickLeft),
        ("", Axis(1, Sign::Minus), Axis(1, Sign::Plus)),
    ] {
        let expected = [(at_minus, true), (at_minus, false), (at_plus, true)];
        assert_eq!(changes("()", fields, &[0.0, -1.0, 1.0]), expected, "{fields}");
    }
}

#[test]
fn a_trigger_obeys_the_dead_zone_of_its_pads_profile() {
    assert_eq!(changes("()", "righttrigger:a0", &[-0.6]), []);
    let profile = r#"(profiles: [(name: "arcade", dead_zone: 0.1)])"#;
    assert_eq!(changes(profile, "righttrigger:a0", &[-0.6]), [(RightTrigger2, true)]);
}

#[test]
fn an_unknown_trigger_is_not_held_at_rest() {
    let pull = Axis(1, Sign::Plus);
    assert_eq!(changes("()", "", &[-0.95, 1.0, -1.0]), [(pull, true), (pull, false)]);
}

#[test]
fn a_number_in_the_settings_outranks_the_name_of_its_input() {
    let settings = "(players: [(gamepad: {A: [Axis1Plus]})])";
    assert_eq!(changes(settings, "leftx:a0", &[1.0]), [(Axis(1, Sign::Plus), true)]);
}

#[test]
fn the_last_line_for_this_pad_and_system_counts() {
    let guid = "03000000341200007856000010010000";
    let database = format!(
        "# notes\n{guid},Old,a:b0\n0300ABCD{},New,a:b1\n{guid},Elsewhere,a:b2,platform:iOS,\n00,Short,a:b3",
        &guid[8..]
    );
    assert_eq!(sdl::find(&database, guid), Some(("New", "a:b1")));
}

#[test]
fn a_pad_gets_its_seat_back_even_from_a_stand_in() {
    let mut pads = Gamepads::default();
    pads.connect(pad(0, "red"));
    pads.connect(pad(1, "blue"));
    pads.disconnect(PadId(0));
    assert_eq!(seated(&pads), ["", "blue", "", ""]);
    pads.connect(pad(2, "green"));
    assert_eq!(seated(&pads), ["green", "blue", "", ""]);
    pads.connect(pad(3, "red"));
    assert_eq!(seated(&pads), ["red", "blue", "green", ""]);
}

#[test]
fn a_fifth_pad_waits_for_a_seat() {
    let mut pads = Gamepads::default();
    for (id, name) in ["a", "b", "c", "d", "e"].into_iter().enumerate() {
        pads.connect(pad(id, name));
    }
    assert_eq!(seated(&pads), ["a", "b", "c", "d"]);
    pads.disconnect(PadId(1));
    assert_eq!(seated(&pads), ["a", "e", "c", "d"]);
}
