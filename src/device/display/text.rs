//! Text in any font: measured, wrapped, aligned and drawn.

use serde::{Deserialize, Serialize};

use super::canvas::overlap;
use super::ink::multiply;
use super::sprite::Sprite;
use super::{BitmapFont, Canvas, Glyph, Work, font, small_font};
use crate::device::picture::Color;

/// Where one text is cut off. It is several of the largest screens, so only a font whose characters are drawn over
/// each other can reach it.
const MAX_WORK: Work = 4_000_000;

/// Which part of each line of text is at the x that it is drawn at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Align {
    #[serde(rename = "Left")]
    Left,
    #[serde(rename = "Center")]
    Center,
    #[serde(rename = "Right")]
    Right,
}

impl Align {
    /// How much of a width lies to the left of the point that it is aligned by.
    fn share_of(self, width: i64) -> i64 {
        match self {
            Self::Left => 0,
            Self::Center => width / 2,
            Self::Right => width,
        }
    }
}

/// A cartridge's own fonts, which never change. Their numbers follow those of the two that are built in.
#[derive(Debug, Default)]
pub(crate) struct Fonts(pub Vec<(String, BitmapFont)>);

impl Fonts {
    pub const NORMAL: u32 = 0;
    pub const SMALL: u32 = 1;
    const FIRST_OWN: u32 = 2;

    /// Each font's name with its number.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, i64)> {
        self.0.iter().map(|(name, _)| name.as_str()).zip(i64::from(Self::FIRST_OWN)..)
    }

    /// All that a program can see of the fonts. Fingerprints hash these bytes, so their layout is fixed.
    pub fn canonical_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut put = |words: &[u32]| bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        for (_, BitmapFont { line_height, gap, fallback, glyphs }) in &self.0 {
            put(&[(*line_height).into(), *gap as u32, (*fallback).into(), glyphs.len() as u32]);
            for (&character, Glyph { advance, offset, picture }) in glyphs {
                put(&[character.into(), (*advance).into(), offset.0 as u32, offset.1 as u32]);
                put(&[picture.width(), picture.height()]);
                for pixel in &picture.pixels {
                    put(&[pixel.hex()]);
                }
            }
        }
        bytes
    }

    pub(super) fn get(&self, number: u32) -> Option<Typeface<'_>> {
        match number {
            Self::NORMAL => Some(Typeface::Normal),
            Self::SMALL => Some(Typeface::Bitmap(&small_font::FONT)),
            _ => self.0.get((number - Self::FIRST_OWN) as usize).map(|(_, font)| Typeface::Bitmap(font)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Typeface<'a> {
    /// The console's own font, whose characters all have one size.
    Normal,
    Bitmap(&'a BitmapFont),
}

/// A font at a scale and with an alignment. Its measures are in pixels of the screen.
#[derive(Clone, Copy)]
pub(crate) struct Lettering<'a> {
    pub(super) typeface: Typeface<'a>,
    pub(super) scale: i64,
    pub(super) align: Align,
}

impl Lettering<'_> {
    /// The width of the longest line, without the gap after its last character.
    pub fn width(self, text: &str) -> i64 {
        if let Typeface::Normal = self.typeface {
            return i64::from(font::width(text)) * self.scale;
        }
        let advances = |line: &str| line.chars().map(|character| self.advance(character)).sum::<i64>();
        text.split('\n').map(|line| advances(line) - self.gap()).fold(0, i64::max)
    }

    /// The height of the lines that a text has in a box of this width.
    pub fn height(self, text: &str, width: i32) -> i64 {
        self.wrap(text, width).count() as i64 * self.line_height()
    }

    /// What it costs to look up each character once. The normal font needs no search.
    pub fn search_work(self, text: &str) -> Work {
        match self.typeface {
            Typeface::Normal => 0,
            Typeface::Bitmap(_) => 2 * text.len() as Work,
        }
    }

    fn advance(self, character: char) -> i64 {
        self.scale
            * match self.typeface {
                Typeface::Normal => font::ADVANCE.into(),
                Typeface::Bitmap(font) => font.glyph(character).map_or(0, |glyph| i64::from(glyph.advance)),
            }
    }

    fn gap(self) -> i64 {
        self.scale
            * match self.typeface {
                Typeface::Normal => 1,
                Typeface::Bitmap(font) => i64::from(font.gap),
            }
    }

    fn line_height(self) -> i64 {
        self.scale
            * match self.typeface {
                Typeface::Normal => font::LINE_HEIGHT.into(),
                Typeface::Bitmap(font) => i64::from(font.line_height),
            }
    }

    /// Each line of a text in a box, and then the same with the spaces or the newline that it ends at.
    fn wrap(self, mut text: &str, width: i32) -> impl Iterator<Item = (&str, &str)> {
        std::iter::from_fn(move || {
            let whole = text.get(..self.first_break(text, width.into())).filter(|line| !line.is_empty())?;
            text = &text[whole.len()..];
            Some((whole.trim_end_matches([' ', '\t', '\n']), whole))
        })
    }

    /// Where the second line starts: after a newline, or else the last space or hyphen or character that fits.
    fn first_break(self, text: &str, width: i64) -> usize {
        let (mut used, mut last_break, mut previous) = (-self.gap(), None, None);
        let is_blank = |character: char| matches!(character, ' ' | '\t');
        let mut has_word = false;
        for (at, character) in text.char_indices() {
            used += self.advance(character);
            if character == '\n' {
                return at + 1;
            } else if is_blank(character) {
                last_break = has_word.then_some(at + 1);
            } else if used > width && at > 0 {
                return last_break.unwrap_or(at);
            } else {
                has_word = true;
                if character == '-' && previous.is_some_and(char::is_alphabetic) {
                    last_break = Some(at + 1);
                }
            }
            previous = Some(character);
        }
        text.len()
    }
}

impl Canvas<'_> {
    /// Text in the normal font, whose first capital has its top left corner at `x` and `y`. `\n` starts a line.
    pub fn text(&mut self, text: &str, x: i32, y: i32, scale: u32, color: Color) {
        let lettering = Lettering { typeface: Typeface::Normal, scale: scale.into(), align: Align::Left };
        self.aligned_text(text, (x, y), lettering, color);
    }

    pub(super) fn aligned_text(
        &mut self,
        text: &str,
        at: (i32, i32),
        lettering: Lettering<'_>,
        color: Color,
    ) {
        let (x, y) = self.place(at.0, at.1);
        self.work += text.len() as Work / 2 + 2 * lettering.search_work(text);
        for (line, number) in text.split('\n').zip(0..) {
            let left = match lettering.align {
                Align::Left => x,
                align => x - align.share_of(lettering.width(line)),
            };
            self.text_line(line, (left, y + number * lettering.line_height()), lettering, color);
        }
    }

    /// Wraps a text in a box, aligns its lines within that, and draws the first `letters` of it.
    pub fn text_box(
        &mut self,
        text: &str,
        (x, y, width): (i32, i32, i32),
        lettering: Lettering<'_>,
        color: Color,
        mut letters: usize,
    ) {
        let (x, y) = self.place(x, y);
        self.work += 2 * text.len() as Work + 3 * lettering.search_work(text);
        for ((line, whole), number) in lettering.wrap(text, width).zip(0..) {
            let left = x + lettering.align.share_of(i64::from(width) - lettering.width(line));
            let shown = line.char_indices().nth(letters).map_or(line, |(end, _)| &line[..end]);
            self.text_line(shown, (left, y + number * lettering.line_height()), lettering, color);
            letters = letters.saturating_sub(whole.chars().count());
        }
    }

    fn text_line(&mut self, line: &str, (mut left, y): (i64, i64), lettering: Lettering<'_>, color: Color) {
        let scale = lettering.scale;
        if let Typeface::Bitmap(font) = lettering.typeface {
            for glyph in line.chars().filter_map(|character| font.glyph(character)) {
                if self.work > MAX_WORK {
                    break;
                }
                let (right, down) = (i64::from(glyph.offset.0) * scale, i64::from(glyph.offset.1) * scale);
                let walk = Sprite::whole(&glyph.picture).walk(0);
                self.enlarge(walk, (left + right, y + down), scale, |own| multiply(own, color));
                left += i64::from(glyph.advance) * scale;
            }
            return;
        }
        let (top, advance) = (y - i64::from(font::HEADROOM) * scale, i64::from(font::ADVANCE) * scale);
        if overlap(top, lettering.line_height(), &self.rows).is_empty() {
            return;
        }
        for character in line.chars() {
            if left >= self.columns.end {
                break;
            } else if left + advance > self.columns.start {
                self.normal_glyph(character, left, top, scale, color);
            }
            left += advance;
        }
    }

    fn normal_glyph(&mut self, character: char, left: i64, top: i64, scale: i64, color: Color) {
        self.work += 8;
        for (&(mut bits), row) in font::glyph(character).iter().zip(0..) {
            let columns = std::iter::from_fn(|| {
                let column = (bits != 0).then(|| i64::from(bits.trailing_zeros()))?;
                bits &= bits - 1;
                Some(column)
            });
            if scale == 1 {
                self.plot_all(columns.map(|column| (left + column, top + row)), color);
                continue;
            }
            for column in columns {
                self.fill(left + column * scale, top + row * scale, scale, scale, color);
            }
        }
    }
}
