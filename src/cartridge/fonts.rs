//! Loads the fonts that `cart.ron` lists.

mod bdf;
mod packed;
mod sheet;

use serde::{Deserialize, Serialize};

use super::graphics::ColorKey;
use crate::device::display::{BitmapFont, Fonts};
use crate::source::{Report, limits};

pub(super) use packed::pack;

/// The file that errors in the entries belong to.
const MANIFEST: &str = "cart.ron";
const MAX_FONTS: usize = 64;
/// The width and height of a character, and every other measure of a font.
const MAX_SIDE: u16 = 256;
/// Characters in all fonts together.
const MAX_GLYPHS: usize = 65_536;
/// Pixels in all fonts together. Packed, they take half of what a cartridge may hold.
const MAX_PIXELS: usize = 8_388_608;

/// One of `fonts` in `cart.ron`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "FontEntry", deny_unknown_fields)]
pub(super) struct FontEntry {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "file")]
    pub file: String,
    /// A sheet's characters in their order, or those of a BDF file that are kept.
    #[serde(rename = "characters", default, skip_serializing)]
    characters: Option<String>,
    #[serde(rename = "line_height", default, skip_serializing)]
    line_height: Option<u16>,
    /// Pixels that are added after each character.
    #[serde(rename = "gap", default, skip_serializing)]
    gap: Option<i16>,
    /// The width and height of a sheet's cells.
    #[serde(rename = "size", default, skip_serializing)]
    size: Option<(u16, u16)>,
    /// Whether each of a sheet's characters is only as wide as its pixels.
    #[serde(rename = "proportional", default, skip_serializing)]
    proportional: bool,
    #[serde(rename = "trans", default, skip_serializing)]
    color_key: Option<ColorKey>,
}

impl FontEntry {
    pub fn plain(name: String, file: String) -> Self {
        Self { name, file, ..Self::default() }
    }

    fn refuse(&self, cause: impl std::fmt::Display) -> Report {
        Report::about(MANIFEST, format!("font `{}` {cause}", self.name))
    }

    fn check(&self) -> Result<(), Report> {
        let is_word = self.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word || !self.name.starts_with(|c: char| !c.is_ascii_digit()) {
            return Err(self.refuse("needs another name; use letters, digits and `_`, as in `TITLE_FONT`"));
        }
        let (width, height) = self.size.unwrap_or((1, 1));
        if [width, height, self.line_height.unwrap_or(1)].iter().any(|side| !(1..=MAX_SIDE).contains(side)) {
            return Err(self.refuse(format!("must have a `size` and a `line_height` from 1 to {MAX_SIDE}")));
        }
        if self.gap.is_some_and(|gap| gap.unsigned_abs() > MAX_SIDE) {
            return Err(self.refuse(format!("must have a `gap` from -{MAX_SIDE} to {MAX_SIDE}")));
        }
        Ok(())
    }

    /// Spaces a font that has been read as this entry asks.
    fn space_out(&self, mut font: BitmapFont) -> BitmapFont {
        font.line_height = self.line_height.unwrap_or(font.line_height);
        font.gap = self.gap.unwrap_or(self.proportional.into());
        for glyph in font.glyphs.values_mut().filter(|glyph| glyph.advance > 0) {
            glyph.advance = glyph.advance.saturating_add_signed(font.gap);
        }
        font
    }
}

/// How much of the limits that all fonts share is used.
#[derive(Default)]
pub(super) struct Tally {
    glyphs: usize,
    pixels: usize,
}

impl Tally {
    fn add(&mut self, glyphs: usize, pixels: usize) -> Result<(), String> {
        (self.glyphs, self.pixels) = (self.glyphs + glyphs, self.pixels + pixels);
        if self.glyphs > MAX_GLYPHS {
            Err(format!("this passes the limit of {MAX_GLYPHS} characters in all fonts"))
        } else if self.pixels > MAX_PIXELS {
            Err(format!("this passes the limit of {MAX_PIXELS} pixels in all fonts"))
        } else {
            Ok(())
        }
    }
}

/// Makes a font of an entry's file.
pub(super) type Reader = fn(&FontEntry, &[u8], &mut Tally) -> Result<BitmapFont, Report>;

/// Reads a packed font. A host that needs no other kind links no other reader.
pub(super) fn read_packed(entry: &FontEntry, bytes: &[u8], tally: &mut Tally) -> Result<BitmapFont, Report> {
    packed::read(bytes, tally).map_err(|cause| Report::about(&entry.file, cause))
}

/// Reads a font of any kind, which its contents tell.
pub(super) fn read_any(entry: &FontEntry, bytes: &[u8], tally: &mut Tally) -> Result<BitmapFont, Report> {
    if packed::is_packed(bytes) {
        read_packed(entry, bytes, tally)
    } else if bytes.starts_with(b"\x89PNG") {
        Ok(entry.space_out(sheet::read(entry, bytes, tally)?))
    } else {
        Ok(entry.space_out(bdf::read(entry, bytes, tally)?))
    }
}

/// Decodes every font, with files from `read_file`.
pub(super) fn load(
    entries: &[FontEntry],
    read_font: Reader,
    read_file: &mut dyn FnMut(&str) -> Result<Vec<u8>, Report>,
) -> Result<Fonts, Report> {
    if entries.len() > MAX_FONTS {
        return Err(Report::about(MANIFEST, format!("this passes the limit of {MAX_FONTS} fonts")));
    }
    let (mut fonts, mut tally, mut bytes_read) = (Fonts::default(), Tally::default(), 0);
    for entry in entries {
        entry.check()?;
        let bytes = read_file(&entry.file)?;
        // A file counts each time that it is listed, because it is decoded each time.
        bytes_read += bytes.len();
        if bytes_read > limits::MAX_CARTRIDGE_BYTES {
            return Err(Report::about(&entry.file, "this passes the limit of 64 MiB in all font files"));
        }
        fonts.0.push((entry.name.clone(), read_font(entry, &bytes, &mut tally)?));
    }
    Ok(fonts)
}
