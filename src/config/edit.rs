//! What the menus change, in memory and in the text of the user's own file.

use std::fmt::Display;

use super::outline::{Step, with_value};
use super::{BUTTONS, Hotkey, Key, KeyShortcut, Look, PadInput, PadShortcut, Settings};
use crate::Button;
use crate::source::{Report, decode};

/// A new value for one setting. Seats and profiles count from 0.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the menus make every kind"))]
pub(crate) enum Change {
    Volume(f32),
    Scale(Option<u32>),
    Fullscreen(bool),
    Fill(bool),
    Look(Look),
    PauseWhenUnfocused(bool),
    Keys {
        seat: usize,
        button: Button,
        keys: Vec<Key>,
    },
    PadInputs {
        seat: usize,
        button: Button,
        inputs: Vec<PadInput>,
    },
    ProfileInputs {
        profile: usize,
        button: Button,
        inputs: Vec<PadInput>,
    },
    /// Leaves a profile no bindings of its own.
    ClearProfile(usize),
    HotkeyKeys(Hotkey, Vec<KeyShortcut>),
    HotkeyInputs(Hotkey, Vec<PadShortcut>),
}

impl Change {
    /// Makes the change in memory alone, for when the file cannot take it.
    pub fn apply(self, settings: &mut Settings) {
        match self {
            Self::Volume(volume) => settings.audio.volume = volume,
            Self::Scale(scale) => settings.video.scale = scale,
            Self::Fullscreen(on) => settings.video.fullscreen = on,
            Self::Fill(on) => settings.video.fill = on,
            Self::Look(look) => settings.video.look = look,
            Self::PauseWhenUnfocused(on) => settings.pause_when_unfocused = on,
            Self::Keys { seat, button, keys } => _ = settings.players[seat].keyboard.insert(button, keys),
            Self::PadInputs { seat, button, inputs } => {
                _ = settings.players[seat].gamepad.insert(button, inputs)
            }
            Self::ProfileInputs { profile, button, inputs } => {
                if let Some(profile) = settings.profiles.get_mut(profile) {
                    profile.gamepad.insert(button, inputs);
                }
            }
            Self::ClearProfile(profile) => {
                if let Some(profile) = settings.profiles.get_mut(profile) {
                    profile.gamepad.clear();
                }
            }
            Self::HotkeyKeys(hotkey, keys) => _ = settings.hotkeys.keyboard.insert(hotkey, keys),
            Self::HotkeyInputs(hotkey, inputs) => _ = settings.hotkeys.gamepad.insert(hotkey, inputs),
        }
    }

    /// Where in the file the change goes, and its text.
    fn written(&self) -> (Vec<Step>, String) {
        use Step::{Entry, Field, Position};
        let binding = |list, index: &usize, device, button: &Button| {
            vec![Field(list), Position(*index), Field(device), Entry(name_of(*button, &BUTTONS))]
        };
        let hotkey = |device, hotkey: &Hotkey| {
            vec![Field("hotkeys"), Field(device), Entry(name_of(*hotkey, &Hotkey::NAMES))]
        };
        match self {
            Self::Volume(volume) => (vec![Field("audio"), Field("volume")], format!("{volume:?}")),
            Self::Scale(scale) => {
                (vec![Field("video"), Field("scale")], scale.map_or("None".into(), |scale| scale.to_string()))
            }
            Self::Fullscreen(on) => (vec![Field("video"), Field("fullscreen")], on.to_string()),
            Self::Fill(on) => (vec![Field("video"), Field("fill")], on.to_string()),
            Self::Look(look) => (vec![Field("video"), Field("look")], name_of(*look, &Look::NAMES).into()),
            Self::PauseWhenUnfocused(on) => (vec![Field("pause_when_unfocused")], on.to_string()),
            Self::Keys { seat, button, keys } => (binding("players", seat, "keyboard", button), list(keys)),
            Self::PadInputs { seat, button, inputs } => {
                (binding("players", seat, "gamepad", button), list(inputs))
            }
            Self::ProfileInputs { profile, button, inputs } => {
                (binding("profiles", profile, "gamepad", button), list(inputs))
            }
            Self::ClearProfile(profile) => {
                (vec![Field("profiles"), Position(*profile), Field("gamepad")], "{}".into())
            }
            Self::HotkeyKeys(name, keys) => (hotkey("keyboard", name), list(keys)),
            Self::HotkeyInputs(name, inputs) => (hotkey("gamepad", name), list(inputs)),
        }
    }
}

fn name_of<T: PartialEq>(value: T, names: &[(T, &'static str)]) -> &'static str {
    names.iter().find(|(known, _)| *known == value).map_or("", |&(_, name)| name)
}

fn list(inputs: &[impl Display]) -> String {
    format!("[{}]", inputs.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}

/// The text of a settings file after `changes`, and what it then means.
pub(crate) fn edited(name: &str, bytes: &[u8], changes: &[Change]) -> Result<(String, Settings), Report> {
    Settings::parse(name, bytes)?;
    let mut text = decode(bytes).unwrap_or_default();
    for (place, value) in changes.iter().map(Change::written) {
        text = with_value(&text, &place, &value);
    }
    let settings = Settings::parse(name, text.as_bytes())?;
    Ok((if bytes.contains(&b'\r') { text.replace('\n', "\r\n") } else { text }, settings))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{DEFAULT_TEXT, Modifiers, Sign};

    fn saved(text: &str, changes: &[Change]) -> String {
        edited("config.ron", text.as_bytes(), changes).unwrap().0
    }

    fn bind(seat: usize, key: Key) -> Change {
        Change::Keys { seat, button: Button::A, keys: vec![key] }
    }

    #[test]
    fn only_the_changed_value_changes() {
        let after = saved(DEFAULT_TEXT, &[Change::Volume(0.5), bind(0, Key::KeyJ)]);
        let expected = DEFAULT_TEXT.replace("volume: 0.8", "volume: 0.5").replace("[KeyZ, Space]", "[KeyJ]");
        assert_eq!(after, expected);
    }

    #[test]
    fn what_is_missing_is_added_and_comments_survive() {
        let before = "// mine\r\n(\r\n    audio: (volume: 1) // loud (very)\r\n)\r\n";
        let expected = "// mine\r\n(\r\n    audio: (volume: 1), // loud (very)\r\n    \
                        players: [(), (), (keyboard: {A: [KeyJ]})],\r\n)\r\n";
        assert_eq!(saved(before, &[bind(2, Key::KeyJ)]), expected);
    }

    #[test]
    fn a_comment_inside_a_replaced_list_survives() {
        let after = saved("(players: [(keyboard: {A: [KeyZ, // jump\n Space]})])", &[bind(0, Key::KeyJ)]);
        assert_eq!(after, "(players: [(keyboard: {A: // jump\n [KeyJ]})])");
    }

    #[test]
    fn every_change_reads_back_from_every_shape_of_file() {
        let modifiers = Modifiers { ctrl: true, shift: true, alt: false };
        let changes = [
            Change::Volume(0.3),
            Change::Fill(true),
            bind(0, Key::KeyK),
            Change::Scale(Some(2)),
            Change::Scale(None),
            Change::Fullscreen(true),
            Change::Look(Look::Scanlines),
            Change::PauseWhenUnfocused(true),
            bind(3, Key::KeyJ),
            Change::PadInputs { seat: 1, button: Button::B, inputs: vec![PadInput::RightStickUp] },
            Change::HotkeyKeys(Hotkey::Menu, vec![KeyShortcut { modifiers, key: Key::KeyM }]),
            Change::HotkeyInputs(
                Hotkey::Gif,
                vec![PadShortcut::Both(PadInput::Button(12), PadInput::Axis(3, Sign::Minus))],
            ),
        ];
        let tricky = r##"#![enable(implicit_some)] Settings(/* a /* (b */ */ folders: ["x\")//", r#"y"),"#],
                         video: (scale: Some(3)), players: [(),],)"##;
        let casual = "(Video: None, PLAYERS: (Keyboard: ('a': u)), hotkeys: {gamepad: {gif: LB + RB}})";
        for text in ["", "// nothing", "()", DEFAULT_TEXT, tricky, casual] {
            let mut expected = Settings::parse("before", text.as_bytes()).unwrap();
            for change in changes.iter() {
                change.clone().apply(&mut expected);
            }
            assert_eq!(Settings::parse("after", saved(text, &changes).as_bytes()), Ok(expected), "{text}");
        }
    }
}
