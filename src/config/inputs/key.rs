//! The places on a keyboard.

use std::fmt;

use crate::config::syntax::is_same_name;
use crate::config::value::{Read, Value};
use crate::source::{Diagnostic, Span, closest};

macro_rules! keys {
    ($($name:ident)*) => {
        /// A place on the keyboard, named as winit's `KeyCode` names it. The settings file stores these names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[allow(clippy::enum_variant_names, reason = "the names are those of the settings file")]
        pub(crate) enum Key { $($name),* }

        impl Key {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            const NAMES: &[&str] = &[$(stringify!($name)),*];
        }
    };
}

keys! {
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

/// What the keys with a sign on them type on a US layout.
#[rustfmt::skip]
const SIGNS: [(Key, char); 11] = [
    (Key::Backquote, '`'), (Key::Backslash, '\\'), (Key::BracketLeft, '['), (Key::BracketRight, ']'),
    (Key::Comma, ','), (Key::Equal, '='), (Key::Minus, '-'), (Key::Period, '.'), (Key::Quote, '\''),
    (Key::Semicolon, ';'), (Key::Slash, '/'),
];

/// Names from keycaps, from the menus and from other programs.
#[rustfmt::skip]
const ALIASES: [(Key, &[&str]); 18] = [
    (Key::Escape, &["Esc"]), (Key::Enter, &["Return"]), (Key::Space, &["Spacebar"]), (Key::Delete, &["Del"]),
    (Key::Insert, &["Ins"]), (Key::PageUp, &["PgUp"]), (Key::PageDown, &["PgDn", "PgDown"]),
    (Key::CapsLock, &["Caps"]), (Key::Period, &["Dot"]), (Key::Equal, &["Equals"]),
    (Key::ShiftLeft, &["LShift", "LeftShift"]), (Key::ShiftRight, &["RShift", "RightShift"]),
    (Key::ControlLeft, &["LCtrl", "LeftCtrl", "CtrlLeft", "LeftControl"]),
    (Key::ControlRight, &["RCtrl", "RightCtrl", "CtrlRight", "RightControl"]),
    (Key::AltLeft, &["LAlt", "LeftAlt"]), (Key::AltRight, &["RAlt", "RightAlt", "AltGr"]),
    (Key::PrintScreen, &["PrtSc"]), (Key::Quote, &["Apostrophe"]),
];

impl Key {
    /// The key with exactly this name.
    #[cfg(feature = "app")]
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| *known == name).map(|index| Self::ALL[index])
    }

    /// Whether it is one of the top row's.
    pub fn is_digit(self) -> bool {
        (Self::Digit0..=Self::Digit9).contains(&self)
    }

    #[cfg(feature = "app")]
    pub fn is_on_keypad(self) -> bool {
        (Self::Numpad0..=Self::NumpadSubtract).contains(&self)
    }

    /// The letter, digit or sign that a key of the main block types on a US layout. Letters are lower-case.
    pub fn us_character(self) -> Option<char> {
        let nth_after = |first: Self, start: u8| char::from(start + (self as u8 - first as u8));
        match self {
            _ if (Self::KeyA..=Self::KeyZ).contains(&self) => Some(nth_after(Self::KeyA, b'a')),
            _ if self.is_digit() => Some(nth_after(Self::Digit0, b'0')),
            _ => SIGNS.iter().find(|&&(key, _)| key == self).map(|&(_, sign)| sign),
        }
    }

    pub(in crate::config) fn read(value: Value<'_>) -> Read<Self> {
        let plain =
            || Diagnostic::new(value.span(), "a plain key is wanted here").hint("as in `A: [KeyJ, Space]`");
        Self::from_word(value.word().ok_or_else(plain)?, value.span())
    }

    pub(in crate::config) fn from_word(word: &str, span: Span) -> Read<Self> {
        Self::meant_by(word.trim()).ok_or_else(|| {
            let two_sided = [("Shift", "Shift"), ("Ctrl", "Control"), ("Control", "Control"), ("Alt", "Alt")];
            let help = if let Some((_, name)) = two_sided.iter().find(|(short, _)| is_same_name(short, word))
            {
                format!("say which one: `{name}Left` or `{name}Right`")
            } else if let Some(name) = closest(word, Self::NAMES.iter().copied()).filter(|_| word.len() > 2) {
                format!("did you mean `{name}`?")
            } else {
                "name its place on a US keyboard, as in `J`, `1`, `Up`, `Space`, `F1` or `Semicolon`".into()
            };
            Diagnostic::new(span, format!("there is no key `{word}`")).hint(help)
        })
    }

    fn meant_by(word: &str) -> Option<Self> {
        let mut characters = word.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return Self::ALL
                .iter()
                .copied()
                .find(|key| key.us_character() == Some(only.to_ascii_lowercase()));
        }
        let spelt = |name: &str| Self::NAMES.iter().position(|known| is_same_name(known, name));
        let lower = word.to_ascii_lowercase();
        let on_keypad = ["num", "keypad", "kp"].iter().find_map(|prefix| lower.strip_prefix(prefix));
        let index = spelt(word)
            .or_else(|| spelt(&format!("Arrow{}", lower.trim_end_matches("arrow"))))
            .or_else(|| spelt(&format!("Numpad{}", on_keypad?)));
        let alias = || ALIASES.iter().find(|(_, names)| names.iter().any(|name| is_same_name(name, word)));
        index.map(|index| Self::ALL[index]).or_else(|| alias().map(|&(key, _)| key))
    }
}

/// As the settings file spells it.
impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(Self::NAMES[*self as usize])
    }
}
