//! A font as a packed cartridge holds it: a signature, a version in one byte, and MessagePack with field names.

use super::{MAX_SIDE, Tally};
use crate::device::display::BitmapFont;

const SIGNATURE: &[u8] = b"\x89BKFONT";
const VERSION: u8 = 1;

pub(super) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

pub(in crate::cartridge) fn pack(font: &BitmapFont) -> Vec<u8> {
    [SIGNATURE, &[VERSION], &rmp_serde::to_vec_named(font).expect("a font is plain data")].concat()
}

pub(super) fn read(bytes: &[u8], tally: &mut Tally) -> Result<BitmapFont, String> {
    let damaged = || "this packed font is damaged".to_owned();
    let font: BitmapFont = match bytes.strip_prefix(SIGNATURE).and_then(<[u8]>::split_first) {
        Some((&VERSION, message)) => rmp_serde::from_slice(message).map_err(|_| damaged())?,
        Some((&version, _)) if version > VERSION => {
            return Err(format!("this font's format is version {version}, which needs a newer Bakebox"));
        }
        _ => return Err(damaged()),
    };
    for glyph in font.glyphs.values() {
        let (width, height) = (glyph.picture.width(), glyph.picture.height());
        if width.max(height) > MAX_SIDE.into() {
            return Err(damaged());
        }
        tally.add(1, (width * height) as usize)?;
    }
    Ok(font)
}
