//! The values that signals and memory cells carry. They are bakerVM's; the other CPUs convert.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::picture::Color;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
// A whole word for the tag puts every payload in the second word, so that a value is copied in aligned pieces.
#[repr(u64)]
pub(crate) enum Value {
    #[serde(rename = "Addr")]
    Addr(u64),
    #[serde(rename = "Bool")]
    Bool(bool),
    #[serde(rename = "Float")]
    Float(f64),
    #[serde(rename = "Int")]
    Int(i64),
    #[serde(rename = "Color")]
    Color(Color),
    #[serde(rename = "Char")]
    Char(char),
}

impl Value {
    /// What memory holds at the start.
    pub const ZERO: Self = Self::Int(0);

    /// A number of any type as a whole one, rounded down. NaN is no number.
    pub fn whole(self) -> Option<i64> {
        match self {
            Self::Int(int) => Some(int),
            Self::Addr(addr) => Some(addr as i64),
            Self::Float(float) if !float.is_nan() => Some(float.floor() as i64),
            _ => None,
        }
    }

    /// A number of any type as a float.
    pub fn float(self) -> Option<f64> {
        match self {
            Self::Int(int) => Some(int as f64),
            Self::Addr(addr) => Some(addr as f64),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }

    /// Any value as a whole number, for the CPUs that have only numbers.
    pub fn code(self) -> i64 {
        match self {
            Self::Bool(truth) => truth.into(),
            Self::Color(color) => color.hex().into(),
            Self::Char(character) => u32::from(character).into(),
            number => number.whole().unwrap_or(0),
        }
    }
}

/// As a bakerVM literal.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Addr(addr) => write!(formatter, "@{addr}"),
            Self::Bool(truth) => write!(formatter, "{truth}"),
            Self::Float(float) if float.fract() == 0.0 => write!(formatter, "{float}.0"),
            Self::Float(float) => write!(formatter, "{float}"),
            Self::Int(int) => write!(formatter, "{int}"),
            Self::Color(color) => write!(formatter, "{color}"),
            Self::Char(character) => write!(formatter, "'{character}'"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_with_the_fewest_digits_and_a_point() {
        let printed =
            [16.0, -0.0, 0.1, 1e21, f64::NAN, f64::NEG_INFINITY].map(|x| Value::Float(x).to_string());
        assert_eq!(printed, ["16.0", "-0.0", "0.1", "1000000000000000000000.0", "NaN", "-inf"]);
    }
}
