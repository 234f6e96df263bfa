//! Fonts that are drawn in a picture, a character in each cell of a grid.

use std::collections::BTreeMap;

use super::{FontEntry, Tally};
use crate::cartridge::graphics::decode_png;
use crate::device::display::{Bitmap, BitmapFont, Glyph};
use crate::device::picture::Color;
use crate::source::Report;

pub(super) fn read(entry: &FontEntry, bytes: &[u8], tally: &mut Tally) -> Result<BitmapFont, Report> {
    let refuse = |cause: String| Report::about(&entry.file, cause);
    let size =
        entry.size.ok_or_else(|| entry.refuse("needs the `size` of one character, as in `size: (8, 8)`"))?;
    let (width, height) = (u32::from(size.0), u32::from(size.1));
    let picture = decode_png(&entry.file, bytes)?;
    tally.add(0, (picture.width() * picture.height()) as usize).map_err(refuse)?;
    let picture = inked_parts(&picture, entry.color_key.map(|key| key.0));

    let columns = picture.width() / width;
    let cells = columns * (picture.height() / height);
    let characters: Vec<char> = match &entry.characters {
        // So the list can be laid out like the picture.
        Some(characters) => characters.chars().filter(|c| !matches!(c, '\n' | '\r')).collect(),
        None => (' '..='\u{ff}').take((cells as usize).max(1)).collect(),
    };
    if characters.len() > cells as usize {
        let (across, down, count) = (picture.width(), picture.height(), characters.len());
        return Err(refuse(format!(
            "a picture of {across} x {down} has {cells} cells of {width} x {height}, but the font has {count} characters"
        )));
    }
    tally.add(characters.len() + 1, 0).map_err(refuse)?;

    let space = Glyph::blank(if entry.proportional { size.0.div_ceil(3) } else { size.0 });
    let mut glyphs = BTreeMap::from([(' ', space)]);
    for (character, cell) in characters.into_iter().zip(0..) {
        let (left, top) = (cell % columns * width, cell / columns * height);
        let is_inked = |x: &u32| (0..height).any(|y| picture.pixel(left + x, top + y).is_some());
        // An empty cell is a character that the font lacks.
        let (Some(first), Some(last)) = ((0..width).find(is_inked), (0..width).rfind(is_inked)) else {
            continue;
        };
        let (first, width) = if entry.proportional { (first, last + 1 - first) } else { (0, width) };
        let picture = Bitmap::from_fn(width, height, |x, y| picture.pixel(left + first + x, top + y));
        glyphs.insert(character, Glyph { advance: width as u16, offset: (0, 0), picture });
    }
    let fallback = if glyphs.contains_key(&'?') { '?' } else { ' ' };
    Ok(BitmapFont { line_height: size.1, gap: 0, fallback, glyphs })
}

/// The picture without its background. If it is drawn in one colour that becomes white, to take the text's colour.
fn inked_parts(picture: &Bitmap, background: Option<Color>) -> Bitmap {
    let ink = |x, y| picture.pixel(x, y).filter(|&color| Some(color) != background);
    let mut colors = (0..picture.height()).flat_map(|y| (0..picture.width()).filter_map(move |x| ink(x, y)));
    let first = colors.next();
    let has_one_color = colors.all(|color| Some(color) == first);
    Bitmap::from_fn(picture.width(), picture.height(), |x, y| {
        ink(x, y).map(|color| if has_one_color { Color::WHITE } else { color })
    })
}
