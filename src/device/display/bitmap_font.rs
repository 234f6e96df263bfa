//! Fonts whose characters are pictures of any size: the small built-in one, and a cartridge's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Bitmap;

/// A font as text is drawn with it, and as packed cartridges hold it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BitmapFont {
    /// From one line to the next.
    #[serde(rename = "line_height")]
    pub line_height: u16,
    /// How much of each advance is blank, and so is left out of a line's width after its last character.
    #[serde(rename = "gap")]
    pub gap: i16,
    /// The character that is shown for one that the font lacks.
    #[serde(rename = "fallback")]
    pub fallback: char,
    #[serde(rename = "glyphs")]
    pub glyphs: BTreeMap<char, Glyph>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Glyph {
    /// From this character to the next.
    #[serde(rename = "advance")]
    pub advance: u16,
    /// Where the picture's top left corner is, from that of the character's place in the line.
    #[serde(rename = "offset")]
    pub offset: (i16, i16),
    /// Its colours are multiplied by the text's, so white takes that colour and black stays black.
    #[serde(rename = "picture")]
    pub picture: Bitmap,
}

impl Glyph {
    pub fn blank(advance: u16) -> Self {
        Self { advance, offset: (0, 0), picture: Bitmap::from_fn(0, 0, |_, _| None) }
    }
}

impl BitmapFont {
    /// `None` if the font has neither the character nor its fallback.
    pub(super) fn glyph(&self, character: char) -> Option<&Glyph> {
        let stand_in = if character.is_whitespace() { ' ' } else { self.fallback };
        self.glyphs.get(&character).or_else(|| self.glyphs.get(&stand_in))
    }
}
