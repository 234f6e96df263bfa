//! The built-in font, read from `assets/font.txt`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// From one character to the next, in pixels. The last column is the gap.
pub(crate) const ADVANCE: i32 = 6;
/// From one line to the next, in pixels.
pub(crate) const LINE_HEIGHT: i32 = 10;
/// The height of a capital or a digit. Descenders take two rows more.
pub(crate) const CAPITAL_HEIGHT: i32 = 7;
/// How far accents reach above a capital.
pub(crate) const HEADROOM: i32 = 1;

/// Rows from the headroom down, each with its leftmost pixel in bit 0.
pub(crate) type Glyph = [u8; LINE_HEIGHT as usize];

struct Font {
    ascii: [Glyph; 128],
    all: BTreeMap<char, Glyph>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| Font::parse(include_str!("../../../assets/font.txt")));

impl Font {
    fn parse(text: &str) -> Self {
        let mut all: BTreeMap<char, Glyph> =
            [' ', '\t', '\u{a0}'].map(|blank| (blank, Glyph::default())).into();
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            let mut characters = line.chars().skip_while(|&c| c != ' ').filter(|&c| c != ' ');
            if line.starts_with("glyphs") {
                let rows: Vec<Vec<&str>> =
                    lines.by_ref().take(9).map(|row| row.split_whitespace().collect()).collect();
                all.extend(characters.enumerate().map(|(column, name)| (name, read_glyph(&rows, column))));
            } else if line.starts_with("accent") {
                let mark = all[&characters.next().expect("an accent line starts with its mark")];
                while let (Some(letter), Some(plain)) = (characters.next(), characters.next()) {
                    all.insert(letter, compose(all[&plain], mark, plain.is_uppercase()));
                }
            }
        }
        Self { ascii: std::array::from_fn(|code| *find(&all, char::from(code as u8))), all }
    }
}

fn read_glyph(rows: &[Vec<&str>], column: usize) -> Glyph {
    let mut glyph = Glyph::default();
    for (bits, row) in glyph[HEADROOM as usize..].iter_mut().zip(rows) {
        *bits = row[column].bytes().rev().fold(0, |bits, pixel| bits << 1 | u8::from(pixel == b'#'));
    }
    glyph
}

fn compose(mut letter: Glyph, mut mark: Glyph, is_capital: bool) -> Glyph {
    if mark[..4] != [0; 4] {
        mark.rotate_left(HEADROOM as usize);
        if is_capital {
            // A capital gives up a row, so that its accent stays out of the line above.
            (letter[1], letter[2]) = (0, letter[1]);
            if mark[0] == 0 {
                mark.rotate_left(1);
            }
        }
    }
    std::array::from_fn(|row| letter[row] | mark[row])
}

fn find(glyphs: &BTreeMap<char, Glyph>, character: char) -> &Glyph {
    glyphs.get(&character).unwrap_or_else(|| &glyphs[&char::REPLACEMENT_CHARACTER])
}

/// The shape of a character, which is a box if the font has none.
pub(crate) fn glyph(character: char) -> &'static Glyph {
    let font = &*FONT;
    font.ascii.get(character as usize).unwrap_or_else(|| find(&font.all, character))
}

/// The width of the longest line at scale 1, without the gap after its last character.
pub(crate) fn width(text: &str) -> i32 {
    let longest = text.split('\n').map(|line| line.chars().count()).max().unwrap_or(0);
    (i32::try_from(longest).unwrap_or(i32::MAX).saturating_mul(ADVANCE) - 1).max(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::display::Canvas;
    use crate::device::picture::{Color, Picture, snapshot};

    #[test]
    fn ascii_and_latin_letters_all_look_different() {
        let mut seen = BTreeMap::from([(glyph('漢'), '漢')]);
        for character in (' '..='~').chain('À'..='ÿ') {
            assert_eq!(seen.insert(glyph(character), character), None, "{character}");
        }
    }

    #[test]
    fn the_whole_font_matches_its_snapshot() {
        let characters: Vec<char> = FONT.all.keys().copied().collect();
        let mut lines: Vec<String> = characters.chunks(40).map(String::from_iter).collect();
        lines
            .push("\nSix jolly bakers quickly weighed the\nfrozen pumpkin mix. Crème brûlée: 12,50 €".into());
        let mut picture = Picture::new(256, 100);
        Canvas::new(&mut picture).text(&lines.join("\n"), 4, 4, 1, Color::from_hex(0xfff1d6));
        snapshot::check("font", &picture);
    }
}
