//! The abstract domain of the flow analysis: a set of values, told by their kinds and a bound on their size.

use crate::cpu::baker::arithmetic;
use crate::cpu::baker::instruction::{Operator, Type};
use crate::device::Value;
use crate::device::picture::Color;

/// The int 0, which any variable may start as without being meant for numbers.
const ZERO: u16 = 1 << 6;
/// The address of a string literal.
const TEXT: u16 = 1 << 7;
/// An address some way into a string literal.
const INSIDE_TEXT: u16 = 1 << 8;
const PLAIN_INT: u16 = kind(Type::Int) | ZERO;
const ANY_TEXT: u16 = TEXT | INSIDE_TEXT;

/// The bits of a whole number.
const WHOLE: u16 = 64;
/// A float may overflow from here. It is short of 1024, since a running total can be 2^53 times what it adds.
const OVERFLOW: u16 = 960;

const fn kind(of: Type) -> u16 {
    1 << of as u16
}

/// The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Values {
    /// A bit for each type, and three more for special ints.
    kinds: u16,
    /// No number is further from zero than 2 to this power.
    exponent: u16,
}

impl Values {
    pub const TEXT: Self = Self { kinds: TEXT, exponent: WHOLE };

    pub fn constant(value: Value) -> Self {
        let kinds = if value == Value::ZERO { ZERO } else { kind(Type::of(value)) };
        Self::new(kinds, value.float().map_or(WHOLE, exponent_of))
    }

    /// Any value of a type; for floats, any that is no larger than a whole number.
    pub fn any(of: Type) -> Self {
        Self::new(kind(of), WHOLE)
    }

    fn new(kinds: u16, exponent: u16) -> Self {
        let limit = match kinds {
            0 => 0,
            _ if kinds & kind(Type::Float) != 0 => OVERFLOW,
            _ => WHOLE,
        };
        Self { kinds, exponent: exponent.min(limit) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { kinds: self.kinds | other.kinds, exponent: self.exponent.max(other.exponent) }
    }

    /// The same kinds, of any size.
    pub fn unbounded(self) -> Self {
        Self::new(self.kinds, OVERFLOW)
    }

    /// These values, cut down to the size of `bounds`.
    pub fn within(self, bounds: Self) -> Self {
        Self::new(self.kinds | bounds.kinds, bounds.exponent)
    }

    /// A fraction of these differences. It counts as smaller than either side of the difference, because a value that
    /// is moved part of the way to its goal does not grow.
    pub fn eased(self) -> Self {
        if self.may_be_infinite() { self } else { Self::new(self.kinds, self.exponent.saturating_sub(2)) }
    }

    pub fn cast(self, to: Type) -> Self {
        Self::new(self.types().fold(0, |kinds, from| kinds | kind(cast(from, to))), self.exponent)
    }

    pub fn arithmetic(self, operator: Operator, right: Self) -> Self {
        let meet = |a: u16, b: u16| self.kinds & a != 0 && right.kinds & b != 0;
        let is_offset = meet(ANY_TEXT, PLAIN_INT) || meet(PLAIN_INT, ANY_TEXT);
        let mut kinds = self.kinds & right.kinds & (kind(Type::Float) | kind(Type::Addr));
        if meet(PLAIN_INT, PLAIN_INT) || meet(ANY_TEXT, ANY_TEXT) {
            kinds |= kind(Type::Int);
        }
        if is_offset {
            kinds |=
                if matches!(operator, Operator::Add | Operator::Sub) { INSIDE_TEXT } else { kind(Type::Int) };
        }
        let (a, b) = (self.exponent, right.exponent);
        let exponent = match operator {
            // Adding what is smaller makes a running total, which stalls. Only adding its equal makes a value double.
            Operator::Add | Operator::Sub => if a == b { a + 1 } else { a.max(b) }.max(WHOLE),
            Operator::Mul => a + b,
            Operator::Div => OVERFLOW,
            Operator::Rem => a.min(b),
        };
        Self::new(kinds, exponent)
    }

    pub fn may_be(self, wanted: Type) -> bool {
        let special = if wanted == Type::Int { ZERO | ANY_TEXT } else { 0 };
        self.kinds & (kind(wanted) | special) != 0
    }

    fn types(self) -> impl Iterator<Item = Type> {
        Type::ALL.into_iter().filter(move |&each| self.may_be(each))
    }

    pub fn only_type(self) -> Option<Type> {
        self.types().next().filter(|_| self.types().count() == 1)
    }

    pub fn may_be_infinite(self) -> bool {
        self.exponent == OVERFLOW
    }

    pub fn may_change_when_cast(self, to: Type) -> bool {
        self.types().any(|from| cast(from, to) != from)
    }

    /// Whether these are string literals, and nothing else.
    pub fn is_text(self) -> bool {
        self.kinds & !ZERO == TEXT
    }

    /// Whether these are addresses in string literals, and nothing else.
    pub fn is_within_text(self) -> bool {
        self.kinds & ANY_TEXT != 0 && self.kinds & !(ZERO | ANY_TEXT) == 0
    }
}

fn exponent_of(number: f64) -> u16 {
    // The library's logarithm is the same on every platform, so the code that depends on it is too.
    libm::log2(number.abs()).ceil().clamp(0.0, OVERFLOW.into()) as u16
}

/// The type that `cast` leaves.
fn cast(from: Type, to: Type) -> Type {
    let sample = match from {
        Type::Addr => Value::Addr(0),
        Type::Bool => Value::Bool(false),
        Type::Float => Value::Float(0.0),
        Type::Int => Value::Int(0),
        Type::Color => Value::Color(Color::from_hex(0)),
        Type::Char => Value::Char('\0'),
    };
    Type::of(arithmetic::cast(sample, to))
}
