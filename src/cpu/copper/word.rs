//! A word and its three views.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::cpu::stack::Untyped;
use crate::device::math::portable;

/// The views are conversions of the number that the word was made as, and not casts of its bits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Word {
    #[serde(rename = "unsigned")]
    pub unsigned: u64,
    #[serde(rename = "signed")]
    pub signed: i64,
    #[serde(rename = "float")]
    pub float: f64,
}

impl Word {
    pub const ZERO: Self = Self { unsigned: 0, signed: 0, float: 0.0 };

    /// All that tells one word from another.
    pub fn bits(self) -> [u64; 3] {
        [self.unsigned, self.signed as u64, self.float.to_bits()]
    }
}

impl From<u64> for Word {
    fn from(unsigned: u64) -> Self {
        Self { unsigned, signed: unsigned as i64, float: unsigned as f64 }
    }
}

impl From<i64> for Word {
    fn from(signed: i64) -> Self {
        Self { unsigned: signed as u64, signed, float: signed as f64 }
    }
}

impl From<f64> for Word {
    fn from(float: f64) -> Self {
        let signed = float as i64;
        Self {
            unsigned: if float < 0.0 { signed as u64 } else { float as u64 },
            signed,
            float: portable(float),
        }
    }
}

impl Untyped for Word {
    fn from_whole(whole: i64) -> Self {
        whole.into()
    }

    fn from_float(float: f64) -> Self {
        float.into()
    }

    fn whole(self) -> i64 {
        self.signed
    }

    fn float(self) -> f64 {
        self.float
    }
}

/// As the literal that makes this word.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unsigned, signed, float } = *self;
        match self.bits() {
            bits if bits == Self::from(signed).bits() => write!(formatter, "{signed}"),
            bits if bits == Self::from(unsigned).bits() => write!(formatter, "{unsigned}"),
            bits if bits == Self::from(float).bits() => write!(formatter, "{float:?}"),
            // An image lists the views one by one, so they can disagree.
            _ => write!(formatter, "{unsigned}/{signed}/{float:?}"),
        }
    }
}
