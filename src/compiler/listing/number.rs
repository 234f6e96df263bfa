//! Numbers as source writes them.

use crate::source::{Diagnostic, Fragment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::compiler) enum Number {
    Signed(i64),
    /// An integer too large for `Signed`.
    Unsigned(u64),
    /// A float that is finite.
    Float(f64),
}

impl Number {
    /// `None` for a word that is not shaped like a number, and so may be a name.
    pub fn parse(word: Fragment<'_>) -> Option<Result<Self, Diagnostic>> {
        let magnitude = word.text.strip_prefix(['+', '-']).unwrap_or(word.text);
        if !magnitude.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return None;
        }
        let (digits, radix) = match magnitude.strip_prefix("0x").or(magnitude.strip_prefix("0X")) {
            Some(digits) => (digits, 16),
            None => (magnitude, 10),
        };
        let (number, range) = if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
            let integer = Self::integer(digits, radix, word.text.starts_with('-'));
            (integer, "an integer has 64 bits; a float has a point")
        } else {
            let float: f64 = word.text.parse().ok()?;
            (float.is_finite().then_some(Self::Float(float)), "a float ends near 1.8e308")
        };
        let too_large = || Diagnostic::new(word.span(), format!("`{}` is too large", word.text)).hint(range);
        Some(number.ok_or_else(too_large))
    }

    fn integer(digits: &str, radix: u32, negative: bool) -> Option<Self> {
        let magnitude = u64::from_str_radix(digits, radix).ok()?;
        if negative {
            0i64.checked_sub_unsigned(magnitude).map(Self::Signed)
        } else {
            Some(i64::try_from(magnitude).map_or(Self::Unsigned(magnitude), Self::Signed))
        }
    }
}
