//! The buttons of a gamepad, and the ways that its sticks go.

use std::fmt;

use crate::config::syntax::is_same_name;
use crate::config::value::{Read, Value};
use crate::source::{Diagnostic, Span, closest};

/// A gamepad's button, or one way of a stick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PadInput {
    South,
    East,
    North,
    West,
    C,
    Z,
    LeftTrigger,
    LeftTrigger2,
    RightTrigger,
    RightTrigger2,
    Select,
    Start,
    Mode,
    LeftThumb,
    RightThumb,
    DPadUp,
    DPadDown,
    DPadLeft,
    DPadRight,
    LeftStickUp,
    LeftStickDown,
    LeftStickLeft,
    LeftStickRight,
    RightStickUp,
    RightStickDown,
    RightStickLeft,
    RightStickRight,
    /// Any button, by the pad's own count from 1.
    Button(u16),
    /// One way of any axis, by the pad's own count from 1.
    Axis(u16, Sign),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    Minus,
    Plus,
}

impl PadInput {
    /// First the name that the settings file stores, then those on Xbox, PlayStation and other pads.
    pub const NAMES: [(Self, &[&str]); 27] = [
        (Self::South, &["South", "A", "Cross"]),
        (Self::East, &["East", "B", "Circle"]),
        (Self::North, &["North", "Y", "Triangle"]),
        (Self::West, &["West", "X", "Square"]),
        (Self::C, &["C"]),
        (Self::Z, &["Z"]),
        (Self::LeftTrigger, &["LeftTrigger", "LB", "L1", "L", "LeftShoulder", "LeftBumper"]),
        (Self::LeftTrigger2, &["LeftTrigger2", "LT", "L2", "ZL"]),
        (Self::RightTrigger, &["RightTrigger", "RB", "R1", "R", "RightShoulder", "RightBumper"]),
        (Self::RightTrigger2, &["RightTrigger2", "RT", "R2", "ZR"]),
        (Self::Select, &["Select", "Back", "View", "Share"]),
        (Self::Start, &["Start", "Menu", "Options"]),
        (Self::Mode, &["Mode", "Guide", "Home", "Xbox", "PS"]),
        (Self::LeftThumb, &["LeftThumb", "LS", "L3", "LSB"]),
        (Self::RightThumb, &["RightThumb", "RS", "R3", "RSB"]),
        (Self::DPadUp, &["DPadUp", "Up"]),
        (Self::DPadDown, &["DPadDown", "Down"]),
        (Self::DPadLeft, &["DPadLeft", "Left"]),
        (Self::DPadRight, &["DPadRight", "Right"]),
        (Self::LeftStickUp, &["LeftStickUp", "StickUp", "LSUp"]),
        (Self::LeftStickDown, &["LeftStickDown", "StickDown", "LSDown"]),
        (Self::LeftStickLeft, &["LeftStickLeft", "StickLeft", "LSLeft"]),
        (Self::LeftStickRight, &["LeftStickRight", "StickRight", "LSRight"]),
        (Self::RightStickUp, &["RightStickUp", "RStickUp", "RSUp"]),
        (Self::RightStickDown, &["RightStickDown", "RStickDown", "RSDown"]),
        (Self::RightStickLeft, &["RightStickLeft", "RStickLeft", "RSLeft"]),
        (Self::RightStickRight, &["RightStickRight", "RStickRight", "RSRight"]),
    ];

    pub(in crate::config) fn read(value: Value<'_>) -> Read<Self> {
        let single = || {
            Diagnostic::new(value.span(), "one button of a pad is wanted here").hint("as in `A: [South, RT]`")
        };
        Self::from_word(value.word().ok_or_else(single)?, value.span())
    }

    pub(in crate::config) fn from_word(word: &str, span: Span) -> Read<Self> {
        let named = Self::NAMES.iter().find(|(_, names)| names.iter().any(|name| is_same_name(name, word)));
        named.map(|&(input, _)| input).or_else(|| Self::numbered(word)).ok_or_else(|| {
            let help = match closest(word, Self::NAMES.map(|(_, names)| names[0])).filter(|_| word.len() > 2)
            {
                Some(name) => format!("did you mean `{name}`?"),
                None => "as in `A`, `South`, `LB`, `RT`, `DPadUp`, `LeftStickUp` or `Button11`".into(),
            };
            Diagnostic::new(span, format!("a pad has no input `{word}`")).hint(help)
        })
    }

    /// Reads `Button11`, `Axis3Plus` or `Axis3-`.
    fn numbered(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase().replace([' ', '_'], "");
        let number = |digits: &str| digits.parse().ok().filter(|&number| number > 0);
        if let Some(digits) = word.strip_prefix("button") {
            return number(digits).map(Self::Button);
        }
        let axis = word.strip_prefix("axis")?;
        let (digits, way) = axis.split_at(axis.find(|character: char| !character.is_ascii_digit())?);
        match way {
            "plus" | "+" => Some(Self::Axis(number(digits)?, Sign::Plus)),
            "minus" | "-" => Some(Self::Axis(number(digits)?, Sign::Minus)),
            _ => None,
        }
    }
}

/// As the settings file spells it.
impl fmt::Display for PadInput {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Button(number) => write!(formatter, "Button{number}"),
            Self::Axis(number, Sign::Minus) => write!(formatter, "Axis{number}Minus"),
            Self::Axis(number, Sign::Plus) => write!(formatter, "Axis{number}Plus"),
            named => {
                let names = Self::NAMES.iter().find(|(input, _)| input == named);
                formatter.write_str(names.map_or("", |(_, names)| names[0]))
            }
        }
    }
}
