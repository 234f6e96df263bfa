//! Loads the sprite sheets and maps that `cart.ron` lists.

mod png_file;
mod sheet;
#[cfg(test)]
mod tests;
mod text_grid;
mod tiled;
mod tileset;
mod xml;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::png_file::PngFile;
use crate::device::display::{Bitmap, Graphics, Grid, Sheet};
use crate::source::{Report, closest, decode, limits};

pub(super) use png_file::encode_png;
pub(super) use sheet::{ColorKey, SheetEntry};
pub(super) use tileset::apply_tilesets;

/// The file that errors in the entries belong to.
const MANIFEST: &str = "cart.ron";
/// Pixels in all sheets together: 64 MiB.
const MAX_PIXELS: u64 = 16_777_216;
/// Tiles in all maps together.
const MAX_TILES: u64 = 2_097_152;
/// Sheets and maps together.
const MAX_ENTRIES: usize = 4096;

/// Reads a file by its path from the game's folder.
type ReadFile<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, Report>;

/// One of `maps` in `cart.ron`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MapEntry", deny_unknown_fields)]
pub(crate) struct MapEntry {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "file")]
    pub file: String,
    /// The name of the sheet that holds the tiles.
    #[serde(rename = "sheet")]
    pub sheet: String,
    /// For a text grid, the tile of each character.
    #[serde(rename = "legend", default)]
    pub legend: BTreeMap<char, i64>,
    /// For a Tiled map with several tile layers, the name of one.
    #[serde(rename = "layer", default)]
    pub layer: Option<String>,
}

/// What is left of a limit that all the assets share.
struct Allowance {
    limit: u64,
    used: u64,
    unit: &'static str,
}

impl Allowance {
    fn new(limit: u64, unit: &'static str) -> Self {
        Self { limit, used: 0, unit }
    }

    fn take(&mut self, file: &str, amount: u64) -> Result<(), Report> {
        self.used = self.used.saturating_add(amount);
        if self.used > self.limit {
            return Err(Report::about(
                file,
                format!("this passes the limit of {} {}", self.limit, self.unit),
            ));
        }
        Ok(())
    }
}

/// Decodes every sheet and map, with files from `read`.
pub(crate) fn load(sheets: &[SheetEntry], maps: &[MapEntry], read: ReadFile<'_>) -> Result<Graphics, Report> {
    check_names(sheets, maps).map_err(|cause| Report::about(MANIFEST, cause))?;
    // A file counts each time that it is listed, because it is decoded each time.
    let mut bytes = Allowance::new(limits::MAX_CARTRIDGE_BYTES as u64, "bytes in all sheet and map files");
    let mut read = |file: &str| -> Result<Vec<u8>, Report> {
        let contents = read(file)?;
        bytes.take(file, contents.len() as u64)?;
        Ok(contents)
    };
    let mut pixels = Allowance::new(MAX_PIXELS, "pixels in all sprite sheets");
    let mut tiles = Allowance::new(MAX_TILES, "tiles in all maps");
    let mut graphics = Graphics::default();
    for entry in sheets {
        graphics.add_sheet(&entry.name, entry.load(&read(&entry.file)?, &mut pixels)?);
    }
    for entry in maps {
        let sheet = find_sheet(sheets, entry).map_err(|cause| Report::about(MANIFEST, cause))?;
        let grid = load_grid(entry, &read(&entry.file)?, graphics.sheet(sheet), &mut tiles)?;
        graphics.add_map(&entry.name, sheet, grid);
    }
    Ok(graphics)
}

/// Decodes any PNG file. A pixel that is less than half opaque is transparent.
pub(crate) fn decode_png(name: &str, bytes: &[u8]) -> Result<Bitmap, Report> {
    PngFile::open(name, bytes)?.decode()
}

fn check_names(sheets: &[SheetEntry], maps: &[MapEntry]) -> Result<(), String> {
    if sheets.len() + maps.len() > MAX_ENTRIES {
        return Err(format!("this passes the limit of {MAX_ENTRIES} sheets and maps"));
    }
    let mut seen = BTreeSet::new();
    for name in sheets.iter().map(|sheet| &sheet.name).chain(maps.iter().map(|map| &map.name)) {
        let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word || !name.starts_with(|c: char| !c.is_ascii_digit()) {
            return Err(format!("`{name}` cannot be a name; use letters, digits and `_`, as in `LEVEL_1`"));
        }
        if !seen.insert(name) {
            return Err(format!("two sheets or maps are named `{name}`"));
        }
    }
    Ok(())
}

fn find_sheet(sheets: &[SheetEntry], map: &MapEntry) -> Result<usize, String> {
    sheets.iter().position(|sheet| sheet.name == map.sheet).ok_or_else(|| {
        let near = closest(&map.sheet, sheets.iter().map(|sheet| sheet.name.as_str()));
        let hint = near.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
        format!("map `{}` uses sheet `{}`, which is not in `sprites`{hint}", map.name, map.sheet)
    })
}

fn load_grid(entry: &MapEntry, bytes: &[u8], sheet: &Sheet, tiles: &mut Allowance) -> Result<Grid, Report> {
    let text =
        decode(bytes).ok_or_else(|| Report::about(&entry.file, "a map is a text grid or a Tiled map"))?;
    let Some(form) = tiled::Form::of(&entry.file) else {
        return text_grid::read(entry, text, sheet, tiles);
    };
    let refuse = |cause: String| Report::about(&entry.file, cause);
    let map = tiled::Map::parse(form, &text).map_err(refuse)?;
    tiles.take(&entry.file, map.area())?;
    map.grid(entry, sheet).map_err(refuse)
}
