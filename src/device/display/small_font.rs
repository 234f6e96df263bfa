//! The small built-in font, read from `assets/small-font.txt`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{Bitmap, BitmapFont, Glyph};
use crate::device::picture::Color;

/// Rows in the file: five down to the baseline, and one for descenders.
const ROWS: u32 = 6;
/// How far accents reach above a capital.
const HEADROOM: u32 = 2;

pub(super) static FONT: LazyLock<BitmapFont> =
    LazyLock::new(|| parse(include_str!("../../../assets/small-font.txt")));

fn parse(text: &str) -> BitmapFont {
    let mut glyphs = BTreeMap::from([(' ', Glyph::blank(3))]);
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        let mut characters = line.chars().skip_while(|&c| c != ' ').filter(|&c| c != ' ');
        if line.starts_with("glyphs") {
            let rows: Vec<Vec<&str>> =
                lines.by_ref().take(ROWS as usize).map(|row| row.split_whitespace().collect()).collect();
            glyphs.extend(characters.enumerate().map(|(column, name)| (name, read_glyph(&rows, column))));
        } else if line.starts_with("accent") {
            let mark = glyphs[&characters.next().expect("an accent line starts with its mark")].clone();
            while let (Some(letter), Some(plain)) = (characters.next(), characters.next()) {
                glyphs.insert(letter, compose(&glyphs[&plain], &mark.picture));
            }
        }
    }
    BitmapFont { line_height: 7, gap: 1, fallback: char::REPLACEMENT_CHARACTER, glyphs }
}

fn read_glyph(rows: &[Vec<&str>], column: usize) -> Glyph {
    let width = rows[0][column].len() as u16;
    let pixel = |x, y| (rows[y as usize][column].as_bytes()[x as usize] == b'#').then_some(Color::WHITE);
    Glyph { advance: width + 1, offset: (0, 0), picture: Bitmap::from_fn(width.into(), ROWS, pixel) }
}

/// Puts the top rows of `mark` above a letter.
fn compose(letter: &Glyph, mark: &Bitmap) -> Glyph {
    let picture =
        Bitmap::from_fn(letter.picture.width(), HEADROOM + ROWS, |x, y| match y.checked_sub(HEADROOM) {
            Some(y) => letter.picture.pixel(x, y),
            None => mark.pixel(x, y),
        });
    Glyph { advance: letter.advance, offset: (0, -(HEADROOM as i16)), picture }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::display::{Display, Fonts, font};
    use crate::device::picture::snapshot;

    #[test]
    fn it_has_the_characters_of_the_normal_font() {
        let is_normal = |&character: &char| font::glyph(character) != font::glyph(FONT.fallback);
        let missing =
            ('!'..'\u{3000}').filter(is_normal).filter(|character| !FONT.glyphs.contains_key(character));
        assert_eq!(String::from_iter(missing), "\u{a0}¸");
    }

    #[test]
    fn ascii_and_latin_letters_all_look_different() {
        let glyphs: Vec<_> =
            (' '..='~').chain('À'..='ÿ').map(|character| (character, &FONT.glyphs[&character])).collect();
        for (at, (character, glyph)) in glyphs.iter().enumerate() {
            assert!(glyphs[..at].iter().all(|(_, other)| other != glyph), "{character}");
        }
    }

    #[test]
    fn the_whole_font_matches_its_snapshot() {
        let characters: Vec<char> = FONT.glyphs.keys().copied().collect();
        let lines: Vec<String> = characters.chunks(52).map(String::from_iter).collect();
        let prose = "Six jolly bakers quickly weighed the frozen pumpkin mix.\nSIX JOLLY BAKERS QUICKLY WEIGHED THE FROZEN PUMPKIN MIX.";
        let (mut display, fonts) = (Display::new(256, 76), Fonts::default());
        display.set_font(&fonts, Fonts::SMALL);
        for (text, number) in lines.iter().map(String::as_str).chain([prose]).zip(0..) {
            display.text(&fonts, text, 4, 4 + number * 11, Color::from_hex(0xfff1d6));
        }
        snapshot::check("small-font", display.framebuffer());
    }
}
