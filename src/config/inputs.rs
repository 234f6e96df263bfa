//! The names of keys and pad inputs: winit's and gilrs's, without needing either.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, EnumAccess, VariantAccess, Visitor};

use crate::source::closest;

/// Declares an enum that knows its values and their names.
macro_rules! named {
    ($(#[$doc:meta])* $kind:ident: $($name:ident)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[allow(clippy::enum_variant_names, reason = "the names are those of the settings file")]
        pub(crate) enum $kind { $($name),* }

        impl $kind {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            const NAMES: &[&str] = &[$(stringify!($name)),*];

            pub fn named(name: &str) -> Option<Self> {
                Self::NAMES.iter().position(|known| *known == name).map(|index| Self::ALL[index])
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(Self::NAMES[*self as usize])
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_word(&deserializer.deserialize_enum("", &[], BareWord)?)
            }
        }
    };
}

named! {
    /// A place on the keyboard, named as winit's `KeyCode` names it.
    Key:
    Backquote Backslash BracketLeft BracketRight Comma Digit0 Digit1 Digit2 Digit3 Digit4 Digit5 Digit6
    Digit7 Digit8 Digit9 Equal IntlBackslash IntlRo IntlYen KeyA KeyB KeyC KeyD KeyE KeyF KeyG KeyH KeyI
    KeyJ KeyK KeyL KeyM KeyN KeyO KeyP KeyQ KeyR KeyS KeyT KeyU KeyV KeyW KeyX KeyY KeyZ Minus Period Quote
    Semicolon Slash AltLeft AltRight Backspace CapsLock ContextMenu ControlLeft ControlRight Enter SuperLeft
    SuperRight ShiftLeft ShiftRight Space Tab Convert KanaMode Lang1 Lang2 Lang3 Lang4 Lang5 NonConvert
    Delete End Help Home Insert PageDown PageUp ArrowDown ArrowLeft ArrowRight ArrowUp NumLock Numpad0
    Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9 NumpadAdd NumpadBackspace
    NumpadClear NumpadClearEntry NumpadComma NumpadDecimal NumpadDivide NumpadEnter NumpadEqual NumpadHash
    NumpadMemoryAdd NumpadMemoryClear NumpadMemoryRecall NumpadMemoryStore NumpadMemorySubtract
    NumpadMultiply NumpadParenLeft NumpadParenRight NumpadStar NumpadSubtract Escape Fn FnLock PrintScreen
    ScrollLock Pause BrowserBack BrowserFavorites BrowserForward BrowserHome BrowserRefresh BrowserSearch
    BrowserStop Eject LaunchApp1 LaunchApp2 LaunchMail MediaPlayPause MediaSelect MediaStop MediaTrackNext
    MediaTrackPrevious Power Sleep AudioVolumeDown AudioVolumeMute AudioVolumeUp WakeUp Meta Hyper Turbo
    Abort Resume Suspend Again Copy Cut Find Open Paste Props Select Undo Hiragana Katakana F1 F2 F3 F4 F5
    F6 F7 F8 F9 F10 F11 F12 F13 F14 F15 F16 F17 F18 F19 F20 F21 F22 F23 F24 F25 F26 F27 F28 F29 F30 F31 F32
    F33 F34 F35
}

named! {
    /// A gamepad button, named as gilrs names it, or one way of a stick.
    PadInput:
    South East North West C Z LeftTrigger LeftTrigger2 RightTrigger RightTrigger2 Select Start Mode
    LeftThumb RightThumb DPadUp DPadDown DPadLeft DPadRight
    LeftStickUp LeftStickDown LeftStickLeft LeftStickRight
    RightStickUp RightStickDown RightStickLeft RightStickRight
}

impl Key {
    pub(super) fn from_word<E: de::Error>(word: &str) -> Result<Self, E> {
        Self::named(word).ok_or_else(|| {
            // `Z`, `1` and `Up` are what people try first.
            let prefixed = |name: &&str| {
                let short = ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix));
                short.is_some_and(|short| short.eq_ignore_ascii_case(word))
            };
            let names = || Self::NAMES.iter().copied();
            let valid = "KeyA to KeyZ, Digit0 to Digit9, Numpad0 to Numpad9, F1 to F35, ArrowUp, ArrowDown, \
                         ArrowLeft, ArrowRight, Space, Enter, Escape, Tab, Backspace, ShiftLeft, ShiftRight, \
                         ControlLeft, ControlRight, AltLeft, AltRight, Comma, Period, Slash and the rest of \
                         winit's KeyCode names";
            unknown("key", word, names().find(prefixed).or_else(|| closest(word, names())), valid)
        })
    }
}

impl PadInput {
    pub(super) fn from_word<E: de::Error>(word: &str) -> Result<Self, E> {
        Self::named(word).ok_or_else(|| {
            unknown("pad input", word, closest(word, Self::NAMES.iter().copied()), &Self::NAMES.join(", "))
        })
    }
}

fn unknown<E: de::Error>(kind: &str, word: &str, likely: Option<&str>, valid: &str) -> E {
    let hint = likely.map(|name| format!(" (did you mean `{name}`?)")).unwrap_or_default();
    E::custom(format!("unknown {kind} `{word}`{hint}; the names are {valid}"))
}

/// The name of an enum's variant, whatever it is.
pub(super) struct Word(pub String);

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(BareWord).map(Self)
    }
}

/// Reads a name that has nothing in brackets after it.
struct BareWord;

impl<'de> Visitor<'de> for BareWord {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a name without quotes")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<String, E> {
        Ok(word.to_owned())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<String, A::Error> {
        let (Word(word), contents) = access.variant()?;
        contents.unit_variant().map(|()| word)
    }
}
