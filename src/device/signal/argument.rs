//! The types that the signal table's rows take and give, and how each is read from a value.

use super::{Kind, Outcome, Parameter, Refusal};
use crate::device::audio::Channel;
use crate::device::display::{Align, BlendMode, MAX_REAL, Wrap};
use crate::device::event::{MouseButton, PLAYERS, Side};
use crate::device::input::Seat;
use crate::device::picture::Color;
use crate::device::{Stop, Value};

pub(super) trait Argument: Sized {
    const KIND: Kind = Kind::Whole;
    const TAKES_FRACTION: bool = false;

    fn read(value: Value) -> Option<Self>;

    /// Finishes the sentence "it must be …".
    fn wanted() -> String {
        "a number".into()
    }
}

#[inline]
pub(super) fn read<T: Argument>(name: &str, value: &Value) -> Result<T, Refusal> {
    T::read(*value).ok_or_else(|| wrong(name, T::wanted, value))
}

#[cold]
fn wrong(name: &str, wanted: fn() -> String, value: &Value) -> Refusal {
    Refusal(format!("`{name}` must be {}, not {value}", wanted()))
}

#[cold]
pub(super) fn missing(parameters: &[Parameter], given: usize) -> Refusal {
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name).collect();
    Refusal(format!("it takes {} from the stack, which holds only {given}", names.join(", ")))
}

/// A whole number from `LOW` to `HIGH`.
pub(super) struct Within<const LOW: u32, const HIGH: u32>(pub u32);

pub(super) type Player = Within<1, { PLAYERS as u32 }>;
pub(super) type Percent = Within<0, 100>;
pub(super) type Scale = Within<1, 16>;
pub(super) type SpriteFlags = Within<0, 7>;

impl<const LOW: u32, const HIGH: u32> Within<LOW, HIGH> {
    pub fn byte(self) -> u8 {
        const { assert!(HIGH <= 255) };
        self.0 as u8
    }
}

impl<const LOW: u32, const HIGH: u32> Argument for Within<LOW, HIGH> {
    fn read(value: Value) -> Option<Self> {
        u32::try_from(value.whole()?).ok().filter(|number| (LOW..=HIGH).contains(number)).map(Self)
    }

    fn wanted() -> String {
        format!("from {LOW} to {HIGH}")
    }
}

/// A number that CPUs without types give whole, and the others may give with a fraction.
pub(super) struct Fractional(pub f64);

impl Argument for Fractional {
    const TAKES_FRACTION: bool = true;

    fn read(value: Value) -> Option<Self> {
        value.float().filter(|number| number.is_finite()).map(Self)
    }
}

/// A place between pixels, a size or an angle. One beyond an `i32` is far off screen either way.
pub(super) struct Real(pub f64);

impl Argument for Real {
    const KIND: Kind = Kind::Float;

    fn read(value: Value) -> Option<Self> {
        value.float().filter(|number| !number.is_nan()).map(|number| Self(number.clamp(-MAX_REAL, MAX_REAL)))
    }
}

/// A pitch.
pub(super) struct Hertz(pub f64);

impl Argument for Hertz {
    const TAKES_FRACTION: bool = true;

    fn read(value: Value) -> Option<Self> {
        Fractional::read(value).filter(|hertz| hertz.0 >= 0.0).map(|hertz| Self(hertz.0))
    }

    fn wanted() -> String {
        u32::wanted()
    }
}

/// A character or its code.
pub(super) struct CharCode(pub u32);

impl Argument for CharCode {
    fn read(value: Value) -> Option<Self> {
        if let Value::Char(character) = value { Some(character.into()) } else { u32::read(value) }.map(Self)
    }

    fn wanted() -> String {
        "a character or its code".into()
    }
}

impl Argument for i64 {
    fn read(value: Value) -> Option<Self> {
        value.whole()
    }
}

/// A coordinate. One too large for this is far off screen either way.
impl Argument for i32 {
    const TAKES_FRACTION: bool = true;

    fn read(value: Value) -> Option<Self> {
        Some(value.whole()?.clamp(Self::MIN.into(), Self::MAX.into()) as Self)
    }
}

/// A count, or the number of an asset.
impl Argument for u32 {
    fn read(value: Value) -> Option<Self> {
        let count = match value {
            Value::Addr(addr) => addr,
            other => u64::try_from(other.whole()?).ok()?,
        };
        Some(Self::try_from(count).unwrap_or(Self::MAX))
    }

    fn wanted() -> String {
        "a number, 0 or more".into()
    }
}

impl Argument for f64 {
    const KIND: Kind = Kind::Float;

    fn read(value: Value) -> Option<Self> {
        value.float()
    }
}

impl Argument for Value {
    const KIND: Kind = Kind::Any;

    fn read(value: Value) -> Option<Self> {
        Some(value)
    }
}

impl Argument for Color {
    const KIND: Kind = Kind::Color;

    fn read(value: Value) -> Option<Self> {
        if let Value::Color(color) = value {
            Some(color)
        } else {
            Some(Self::from_hex(value.whole()? as u32))
        }
    }

    fn wanted() -> String {
        "a colour".into()
    }
}

/// Reads a type whose values are numbered from 0.
macro_rules! numbered {
    ($type:ty, $all:expr, $wanted:literal) => {
        impl Argument for $type {
            fn read(value: Value) -> Option<Self> {
                $all.get(usize::try_from(value.whole()?).ok()?).copied()
            }

            fn wanted() -> String {
                $wanted.into()
            }
        }
    };
}

numbered!(Channel, Channel::ALL, "from 0 to 3");
numbered!(MouseButton, MouseButton::ALL, "0 (left), 1 (middle) or 2 (right)");
numbered!(Side, Side::ALL, "0 (left) or 1 (right)");
numbered!(Align, [Align::Left, Align::Center, Align::Right], "0 (left), 1 (centre) or 2 (right)");
numbered!(Wrap, [Wrap::Transparent, Wrap::Repeat], "0 (once) or 1 (repeated)");
numbered!(
    BlendMode,
    [BlendMode::Normal, BlendMode::Add, BlendMode::Multiply, BlendMode::Erase],
    "0 (normal), 1 (add), 2 (multiply) or 3 (erase)"
);
numbered!(
    Seat,
    [Seat::Any, Seat::Player(1), Seat::Player(2), Seat::Player(3), Seat::Player(4)],
    "from 1 to 4, or 0 for any player"
);

/// What a row's body evaluates to.
pub(super) trait Answer {
    const KIND: Option<Kind>;

    fn outcome(self) -> Outcome;
}

macro_rules! answer {
    ($type:ty, $kind:expr, $outcome:expr) => {
        impl Answer for $type {
            const KIND: Option<Kind> = $kind;

            fn outcome(self) -> Outcome {
                $outcome(self)
            }
        }
    };
}

answer!((), None, |()| Outcome::Nothing);
answer!(Stop, None, Outcome::Stop);
answer!(Value, Some(Kind::Any), Outcome::Result);
answer!(i64, Some(Kind::Whole), |whole| Outcome::Result(Value::Int(whole)));
answer!(f64, Some(Kind::Float), |float| Outcome::Result(Value::Float(float)));
answer!(Color, Some(Kind::Color), |color| Outcome::Result(Value::Color(color)));
answer!(bool, Some(Kind::Bool), |truth| Outcome::Result(Value::Bool(truth)));
