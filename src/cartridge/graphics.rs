//! Loads the sprite sheets and maps that `cart.ron` lists.

mod png_file;
#[cfg(test)]
mod tests;
mod text_grid;
mod tiled;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::png_file::PngFile;
use crate::device::display::{Bitmap, Graphics, Grid, Sheet};
use crate::source::{Report, closest, decode, limits};

/// The file that errors in the entries belong to.
const MANIFEST: &str = "cart.ron";
/// Pixels in all sheets together: 64 MiB.
const MOST_PIXELS: u64 = 16_777_216;
/// Tiles in all maps together.
const MOST_TILES: u64 = 2_097_152;
/// Sheets and maps together.
const MOST_ENTRIES: usize = 4096;

/// One of `sprites` in `cart.ron`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SheetEntry {
    pub name: String,
    pub file: String,
    /// The width and height of one sprite, if it is not the whole picture.
    #[serde(default)]
    pub size: Option<(u32, u32)>,
}

/// One of `maps` in `cart.ron`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MapEntry {
    pub name: String,
    pub file: String,
    /// The name of the sheet that holds the tiles.
    pub sheet: String,
    /// For a text grid, the tile of each character.
    #[serde(default)]
    pub legend: BTreeMap<char, i64>,
    /// For a Tiled map with several tile layers, the name of one.
    #[serde(default)]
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
pub(crate) fn load(
    sheets: &[SheetEntry],
    maps: &[MapEntry],
    read: &mut dyn FnMut(&str) -> Result<Vec<u8>, Report>,
) -> Result<Graphics, Report> {
    check_names(sheets, maps).map_err(|cause| Report::about(MANIFEST, cause))?;
    // A file counts each time that it is listed, because it is decoded each time.
    let mut bytes = Allowance::new(limits::CARTRIDGE_BYTES as u64, "bytes in all sheet and map files");
    let mut read =
        |file: &str| read(file).and_then(|read| bytes.take(file, read.len() as u64).map(|()| read));
    let mut pixels = Allowance::new(MOST_PIXELS, "pixels in all sprite sheets");
    let mut tiles = Allowance::new(MOST_TILES, "tiles in all maps");
    let mut graphics = Graphics::default();
    for entry in sheets {
        graphics.add_sheet(&entry.name, load_sheet(entry, &read(&entry.file)?, &mut pixels)?);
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
    if sheets.len() + maps.len() > MOST_ENTRIES {
        return Err(format!("this passes the limit of {MOST_ENTRIES} sheets and maps"));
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

fn load_sheet(entry: &SheetEntry, bytes: &[u8], pixels: &mut Allowance) -> Result<Sheet, Report> {
    let png = PngFile::open(&entry.file, bytes)?;
    let (width, height) = png.size();
    pixels.take(&entry.file, u64::from(width) * u64::from(height))?;
    let (across, down) = entry.size.unwrap_or((width, height));
    Sheet::new(png.decode()?, (across, down)).ok_or_else(|| {
        let cause =
            format!("a picture of {width} x {height} cannot be cut into sprites of {across} x {down}");
        Report::about(&entry.file, cause)
    })
}

fn load_grid(entry: &MapEntry, bytes: &[u8], sheet: &Sheet, tiles: &mut Allowance) -> Result<Grid, Report> {
    let text =
        decode(bytes).ok_or_else(|| Report::about(&entry.file, "a map is a text grid or a Tiled map"))?;
    let extension = entry.file.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let map = match extension.as_str() {
        "tmx" => tiled::Map::from_xml(&text),
        "tmj" | "json" => tiled::Map::from_json(&text),
        _ => return text_grid::read(entry, text, sheet, tiles),
    };
    let refuse = |cause: String| Report::about(&entry.file, cause);
    let map = map.map_err(refuse)?;
    tiles.take(&entry.file, map.area())?;
    map.grid(entry, sheet).map_err(refuse)
}
