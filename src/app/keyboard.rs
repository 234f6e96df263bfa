//! From winit's keys to the settings' names and the machine's key codes.

use winit::event::KeyEvent;
use winit::keyboard::{Key as Meaning, ModifiersState, NamedKey, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use crate::config::{Key, KeyShortcut, Modifiers};

/// A key that prints nothing has this plus its USB HID usage as its code.
const UNPRINTABLE: u32 = 1 << 30;

/// A key going down or repeating.
#[derive(Clone, Debug)]
pub(super) struct KeyPress {
    pub place: PhysicalKey,
    /// The place's name in the settings.
    pub key: Option<Key>,
    /// The key that this one stands in for: Enter for the keypad's, or Escape for a remapped Caps Lock.
    pub acts_as: Option<Key>,
    /// The character that the layout gives it.
    pub label: Option<char>,
    /// The code of `$key(n)`, which follows the layout.
    pub code: Option<u32>,
    pub modifiers: Modifiers,
    /// What it types into a line.
    pub text: String,
    pub is_repeat: bool,
}

impl KeyPress {
    pub fn new(event: &KeyEvent, state: ModifiersState) -> Self {
        let modifiers = Modifiers {
            ctrl: state.control_key() || (cfg!(target_os = "macos") && state.super_key()),
            shift: state.shift_key(),
            alt: state.alt_key(),
        };
        let (key, meaning) = (key_at(event.physical_key), event.key_without_modifiers());
        Self {
            place: event.physical_key,
            key,
            acts_as: stand_in(key, &meaning),
            label: character(&meaning),
            code: code_in_layout(key, &meaning),
            modifiers,
            text: typed(&event.logical_key, event.text.as_deref().filter(|_| !modifiers.ctrl)),
            is_repeat: event.repeat,
        }
    }

    /// The press as a hotkey sees it. With Ctrl a letter goes by its label, as it does in other programs.
    pub fn shortcut(&self) -> Option<KeyShortcut> {
        let letter =
            self.code.and_then(char::from_u32).filter(|c| self.modifiers.ctrl && c.is_ascii_lowercase());
        let labelled = letter.and_then(|letter| Key::named(&format!("Key{}", letter.to_ascii_uppercase())));
        Some(KeyShortcut { modifiers: self.modifiers, key: labelled.or(self.key)? })
    }
}

fn typed(meaning: &Meaning, text: Option<&str>) -> String {
    match meaning {
        Meaning::Named(NamedKey::Enter) => text.map_or("", |_| "\n").into(),
        Meaning::Named(NamedKey::Backspace) => "\u{8}".into(),
        _ => text.unwrap_or_default().chars().filter(|character| !character.is_control()).collect(),
    }
}

/// winit's names for places are the settings' own, which a test holds it to.
pub(super) fn key_at(place: PhysicalKey) -> Option<Key> {
    match place {
        PhysicalKey::Code(code) => Key::named(&format!("{code:?}")),
        PhysicalKey::Unidentified(_) => None,
    }
}

fn character(meaning: &Meaning) -> Option<char> {
    match meaning {
        Meaning::Character(text) => text.chars().next()?.to_lowercase().next(),
        Meaning::Dead(accent) => *accent,
        Meaning::Named(_) | Meaning::Unidentified(_) => None,
    }
}

fn stand_in(place: Option<Key>, meaning: &Meaning) -> Option<Key> {
    match (place, meaning) {
        (Some(Key::NumpadEnter), _) => Some(Key::Enter),
        (Some(key), _) if key.is_on_keypad() => None,
        (_, Meaning::Named(name)) => Key::named(&format!("{name:?}")),
        _ => None,
    }
}

fn code_in_layout(place: Option<Key>, meaning: &Meaning) -> Option<u32> {
    match place {
        // The top row is the digits, also on a layout where they need Shift.
        Some(key) if key.is_on_keypad() || key.is_digit() => code(key),
        _ => character(meaning).map(u32::from).or_else(|| code(stand_in(place, meaning).or(place)?)),
    }
}

/// The code of `key` on a US layout.
pub(super) fn code(key: Key) -> Option<u32> {
    let character = match key {
        Key::Backspace => Some('\u{8}'),
        Key::Tab => Some('\t'),
        Key::Enter => Some('\r'),
        Key::Escape => Some('\u{1b}'),
        Key::Delete => Some('\u{7f}'),
        Key::Space => Some(' '),
        _ => key.us_character(),
    };
    character.map(u32::from).or_else(|| Some(UNPRINTABLE + usage(key)?))
}

fn usage(key: Key) -> Option<u32> {
    use Key::*;
    /// Keys whose usages follow one another, each run with its first.
    #[rustfmt::skip]
    const RUNS: [(u32, &[Key]); 7] = [
        (57, &[CapsLock, F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, PrintScreen, ScrollLock, Pause,
            Insert, Home, PageUp]),
        (77, &[End, PageDown, ArrowRight, ArrowLeft, ArrowDown, ArrowUp, NumLock, NumpadDivide, NumpadMultiply,
            NumpadSubtract, NumpadAdd, NumpadEnter, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6,
            Numpad7, Numpad8, Numpad9, Numpad0, NumpadDecimal, IntlBackslash, ContextMenu, Power, NumpadEqual,
            F13, F14, F15, F16, F17, F18, F19, F20, F21, F22, F23, F24, Open, Help, Props, Select, Abort, Again,
            Undo, Cut, Copy, Paste, Find, AudioVolumeMute, AudioVolumeUp, AudioVolumeDown]),
        (133, &[NumpadComma]),
        (135, &[IntlRo, KanaMode, IntlYen, Convert, NonConvert]),
        (144, &[Lang1, Lang2, Lang3, Lang4, Lang5]),
        (182, &[NumpadParenLeft, NumpadParenRight]),
        (224, &[ControlLeft, ShiftLeft, AltLeft, SuperLeft, ControlRight, ShiftRight, AltRight, SuperRight]),
    ];
    RUNS.iter().find_map(|(first, keys)| Some(first + keys.iter().position(|&known| known == key)? as u32))
}

#[cfg(test)]
mod tests {
    use winit::keyboard::KeyCode;

    use super::*;

    #[test]
    fn the_settings_know_exactly_winits_keys() {
        let refusal = ron::from_str::<KeyCode>("Nothing").unwrap_err().code;
        let ron::Error::NoSuchEnumVariant { expected, .. } = refusal else { panic!("{refusal}") };
        assert_eq!(Key::ALL.iter().map(Key::to_string).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn codes_are_those_that_programs_expect() {
        use Key::*;
        let keys = [KeyA, Digit7, Space, Enter, Delete, ArrowRight, ArrowUp, F1, ShiftLeft, Numpad0];
        let codes = [97, 55, 32, 13, 127, 1073741903, 1073741906, 1073741882, 1073742049, 1073741922];
        assert_eq!(keys.map(code), codes.map(Some));
    }

    #[test]
    fn codes_follow_the_layout_but_the_keypad_keeps_its_own() {
        let labelled = |key, label: &str| code_in_layout(Some(key), &Meaning::Character(label.into()));
        assert_eq!(labelled(Key::KeyQ, "a"), Some(97));
        assert_eq!(labelled(Key::Semicolon, "Ö"), Some('ö'.into()));
        assert_eq!(labelled(Key::Digit1, "&"), Some(49));
        assert_eq!(labelled(Key::Numpad1, "1"), Some(UNPRINTABLE + 89));
        assert_eq!(code_in_layout(Some(Key::CapsLock), &Meaning::Named(NamedKey::Escape)), Some(27));
    }
}
