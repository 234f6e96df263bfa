//! What is pressed for a hotkey: `F11`, `Ctrl(KeyO)`, `Mode` or `Both(Select, Start)`.

use std::fmt;

use super::inputs::{Key, PadInput};
use super::value::{Read, Value};
use crate::source::Diagnostic;

/// The modifier keys that are held, on either side of the keyboard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Modifiers {
    pub ctrl: bool,
    pub shift: bool,
    pub alt: bool,
}

/// A key, pressed while some modifiers are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct KeyShortcut {
    pub modifiers: Modifiers,
    pub key: Key,
}

impl From<Key> for KeyShortcut {
    fn from(key: Key) -> Self {
        Self { modifiers: Modifiers::default(), key }
    }
}

/// As the settings file spells it.
impl fmt::Display for KeyShortcut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Modifiers { ctrl, shift, alt } = self.modifiers;
        let held = [(alt, "Alt"), (shift, "Shift"), (ctrl, "Ctrl")].into_iter().filter(|&(held, _)| held);
        formatter.write_str(&held.fold(self.key.to_string(), |inner, (_, name)| format!("{name}({inner})")))
    }
}

impl KeyShortcut {
    /// Reads `Ctrl(Shift(KeyM))` or `Ctrl+Shift+M`.
    pub(super) fn read(value: Value<'_>) -> Read<Self> {
        let wrong = || {
            Diagnostic::new(value.span(), "a hotkey is one key, with any of Ctrl, Shift and Alt")
                .hint("as in `F11` or `Ctrl+O`")
        };
        let (modifiers, mut shortcut) = match (value.word(), value.call()) {
            (Some(word), _) => {
                let mut parts: Vec<&str> = word.split('+').collect();
                let key = Key::from_word(parts.pop().unwrap_or_default(), value.span())?;
                (parts, key.into())
            }
            (_, Some((modifier, inside))) if inside.len() == 1 => (vec![modifier], Self::read(inside[0])?),
            _ => return Err(wrong()),
        };
        for modifier in modifiers {
            match modifier.trim().to_ascii_lowercase().as_str() {
                "ctrl" | "control" | "cmd" => shortcut.modifiers.ctrl = true,
                "shift" => shortcut.modifiers.shift = true,
                "alt" => shortcut.modifiers.alt = true,
                _ => return Err(wrong()),
            }
        }
        Ok(shortcut)
    }
}

/// One input of a pad, or two held together in either order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PadShortcut {
    One(PadInput),
    Both(PadInput, PadInput),
}

impl From<PadInput> for PadShortcut {
    fn from(input: PadInput) -> Self {
        Self::One(input)
    }
}

/// As the settings file spells it.
impl fmt::Display for PadShortcut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(input) => input.fmt(formatter),
            Self::Both(first, second) => write!(formatter, "Both({first}, {second})"),
        }
    }
}

impl PadShortcut {
    #[cfg(feature = "app")]
    pub fn has(self, input: PadInput) -> bool {
        match self {
            Self::One(only) => only == input,
            Self::Both(first, second) => first == input || second == input,
        }
    }

    /// Reads `Mode`, `Both(Select, Start)` or `Select+Start`.
    pub(super) fn read(value: Value<'_>) -> Read<Self> {
        let input = |word: &str| PadInput::from_word(word.trim(), value.span());
        match (value.word(), value.call()) {
            (Some(word), _) => match word.split_once('+').filter(|(_, second)| !second.is_empty()) {
                Some((first, second)) => Ok(Self::Both(input(first)?, input(second)?)),
                None => input(word).map(Self::One),
            },
            (_, Some((head, inside))) if head.eq_ignore_ascii_case("Both") && inside.len() == 2 => {
                Ok(Self::Both(PadInput::read(inside[0])?, PadInput::read(inside[1])?))
            }
            _ => Err(Diagnostic::new(value.span(), "a hotkey is one input of a pad, or two together")
                .hint("as in `Mode` or `Select+Start`")),
        }
    }
}
