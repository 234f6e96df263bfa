//! What is pressed for a hotkey: `F11`, `Ctrl(KeyO)`, `Mode` or `Both(Select, Start)`.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, EnumAccess, SeqAccess, VariantAccess, Visitor};

use super::inputs::Word;
use super::{Key, PadInput};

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

impl<'de> Deserialize<'de> for KeyShortcut {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("", &[], KeyShortcutVisitor)
    }
}

struct KeyShortcutVisitor;

impl<'de> Visitor<'de> for KeyShortcutVisitor {
    type Value = KeyShortcut;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key, alone or inside Ctrl(...), Shift(...) or Alt(...)")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<KeyShortcut, A::Error> {
        let (Word(word), contents) = access.variant()?;
        let hold: fn(&mut Modifiers) = match word.as_str() {
            "Ctrl" => |modifiers| modifiers.ctrl = true,
            "Shift" => |modifiers| modifiers.shift = true,
            "Alt" => |modifiers| modifiers.alt = true,
            key => return contents.unit_variant().and_then(|()| Key::from_word(key)).map(KeyShortcut::from),
        };
        let mut shortcut: KeyShortcut = contents.newtype_variant()?;
        hold(&mut shortcut.modifiers);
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

impl<'de> Deserialize<'de> for PadShortcut {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("", &[], PadShortcutVisitor)
    }
}

struct PadShortcutVisitor;

impl<'de> Visitor<'de> for PadShortcutVisitor {
    type Value = PadShortcut;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a pad input, or two inside Both(...)")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<PadShortcut, A::Error> {
        let (Word(word), contents) = access.variant()?;
        match word.as_str() {
            "Both" => contents.tuple_variant(2, self),
            input => contents.unit_variant().and_then(|()| PadInput::from_word(input)).map(PadShortcut::One),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut inputs: A) -> Result<PadShortcut, A::Error> {
        match (inputs.next_element()?, inputs.next_element()?) {
            (Some(first), Some(second)) => Ok(PadShortcut::Both(first, second)),
            _ => Err(de::Error::custom("Both(...) takes two pad inputs")),
        }
    }
}
