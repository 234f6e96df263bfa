//! All of a cartridge's graphics in one file, ready to use, so that what plays it needs no editor's format.
//!
//! The file holds the length of an [`Index`] (four bytes, big-endian), the index as MessagePack with its fields in
//! order, a PNG for each sheet, and each map's cells. A cell is five bytes: its flags, or [`EMPTY`], and its tile.

use serde::{Deserialize, Serialize};

use super::png_file::{PngFile, encode_png};
use super::{Allowance, MAX_ENTRIES, MAX_PIXELS, MAX_TILES};
use crate::device::display::graphics::EditorData;
use crate::device::display::{Graphics, Grid, Sheet, Tile};
use crate::source::Report;

/// More than the limits of the readers allow. Read into memory, an index takes many times its size.
const MAX_INDEX_BYTES: usize = 16 << 20;
const EMPTY: u8 = u8::MAX;
const CELL_BYTES: usize = 5;

#[derive(Serialize, Deserialize)]
struct Index<Data> {
    symbols: Vec<(String, i64)>,
    /// The size of each one's sprites, and the length of its PNG.
    sheets: Vec<((u32, u32), usize)>,
    /// The place of each one's sheet, its columns and its rows.
    maps: Vec<(usize, u32, u32)>,
    editor_data: Data,
}

pub(crate) fn pack(graphics: &Graphics) -> Vec<u8> {
    let mut index = Index {
        symbols: graphics.symbols().map(|(name, number)| (name.to_owned(), number)).collect(),
        sheets: Vec::new(),
        maps: Vec::new(),
        editor_data: &graphics.editor_data,
    };
    let mut rest = Vec::new();
    for sheet in (0..graphics.sheet_count()).map(|place| graphics.sheet(place)) {
        let picture = encode_png(sheet.bitmap());
        index.sheets.push((sheet.size(), picture.len()));
        rest.extend(picture);
    }
    for (sheet, grid) in graphics.maps() {
        index.maps.push((*sheet, grid.columns, grid.rows));
        for tile in &grid.tiles {
            rest.push(tile.map_or(EMPTY, |tile| tile.flags));
            rest.extend(tile.map_or(0, |tile| tile.index).to_be_bytes());
        }
    }
    let index = rmp_serde::to_vec(&index).expect("it is plain data");
    [&(index.len() as u32).to_be_bytes()[..], &index, &rest].concat()
}

pub(crate) fn unpack(file: &str, bytes: &[u8]) -> Result<Graphics, Report> {
    let damaged = || Report::about(file, "these packed graphics are damaged");
    let (length, mut rest) = bytes.split_first_chunk().ok_or_else(damaged)?;
    let index =
        rest.split_off(..u32::from_be_bytes(*length) as usize).filter(|index| index.len() <= MAX_INDEX_BYTES);
    let Index { symbols, sheets, maps, editor_data }: Index<EditorData> =
        index.and_then(|index| rmp_serde::from_slice(index).ok()).ok_or_else(damaged)?;
    if sheets.len() + maps.len() > 2 * MAX_ENTRIES {
        return Err(damaged());
    }
    let mut graphics = Graphics::default();
    let mut pixels = Allowance::new(MAX_PIXELS, "pixels in all sprite sheets");
    for (size, length) in sheets {
        let picture = PngFile::open_strip(file, rest.split_off(..length).ok_or_else(damaged)?)?;
        pixels.take(file, u64::from(picture.size().0) * u64::from(picture.size().1))?;
        if size.0.max(size.1) > crate::source::limits::MAX_PICTURE_SIDE {
            return Err(damaged());
        }
        graphics.add_unnamed_sheet(Sheet::new(picture.decode()?, size).ok_or_else(damaged)?);
    }
    let mut cells = Allowance::new(MAX_TILES, "tiles in all maps");
    for (sheet, columns, rows) in maps {
        cells.take(file, u64::from(columns) * u64::from(rows))?;
        let bytes =
            rest.split_off(..(columns * rows) as usize * CELL_BYTES).filter(|bytes| !bytes.is_empty());
        let tile = |&[flags, a, b, c, d]: &[u8; CELL_BYTES]| {
            (flags != EMPTY).then_some(Tile { index: u32::from_be_bytes([a, b, c, d]), flags: flags & 7 })
        };
        let tiles = bytes.ok_or_else(damaged)?.as_chunks().0.iter().map(tile).collect();
        graphics.add_unnamed_map(sheet, Grid { columns, rows, tiles });
    }
    for (name, number) in symbols {
        graphics.add_symbol(&name, number);
    }
    graphics.editor_data = editor_data;
    if graphics.is_valid() && rest.is_empty() { Ok(graphics) } else { Err(damaged()) }
}
