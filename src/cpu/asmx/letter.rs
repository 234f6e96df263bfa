//! IOKit's character codes.

use serde::{Deserialize, Serialize};

/// The character of each code from 1. The last stands for any other character.
const CHARACTERS: [char; 72] = {
    let ascii = b"!#$%&'\"()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`{|}~\n ";
    let mut characters = [char::REPLACEMENT_CHARACTER; 72];
    let mut index = 0;
    while index < ascii.len() {
        characters[index] = ascii[index] as char;
        index += 1;
    }
    characters[index] = '←';
    characters
};

/// A code from 1 to 72.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub(crate) struct Letter(u8);

impl Letter {
    const OTHER: Self = Self(CHARACTERS.len() as u8);

    pub fn character(self) -> char {
        CHARACTERS[usize::from(self.0) - 1]
    }

    pub fn spell(text: &[Self]) -> String {
        text.iter().map(|letter| letter.character()).collect()
    }
}

/// IOKit has no lower case, so a small letter becomes a capital.
impl From<char> for Letter {
    fn from(character: char) -> Self {
        let place = CHARACTERS.iter().position(|&known| known == character.to_ascii_uppercase());
        place.map_or(Self::OTHER, |place| Self(place as u8 + 1))
    }
}

impl From<f64> for Letter {
    fn from(code: f64) -> Self {
        if (1.0..Self::OTHER.into()).contains(&code) { Self(code as u8) } else { Self::OTHER }
    }
}

impl From<Letter> for f64 {
    fn from(letter: Letter) -> Self {
        letter.0.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_those_of_the_manual() {
        let codes: Vec<u8> = "!\"(09aZ`{~\n ←é".chars().map(|character| Letter::from(character).0).collect();
        assert_eq!(codes, [1, 7, 8, 16, 25, 33, 58, 64, 65, 68, 69, 70, 71, 72]);
    }
}
