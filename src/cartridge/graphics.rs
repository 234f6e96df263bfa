//! Loads the sprite sheets and maps that `cart.ron` lists.

mod aseprite;
mod importer;
mod ldtk;
mod packed;
mod paths;
mod png_file;
mod property_list;
mod readers;
mod sheet;
#[cfg(test)]
mod tests;
mod text_grid;
mod tiled;
mod tileset;
mod whole_tiled;
mod xml;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::png_file::PngFile;
use crate::device::display::{Bitmap, Graphics, Grid, Sheet};
use crate::source::{Report, closest, decode, limits};

pub(crate) use packed::{pack, unpack};
pub(super) use png_file::encode_png;
pub(crate) use readers::load;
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
pub(super) type ReadFile<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, Report>;

/// One of `maps` in `cart.ron`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MapEntry", deny_unknown_fields)]
pub(crate) struct MapEntry {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "file")]
    pub file: String,
    /// The name of the sheet that holds the tiles. An editor's file can do without, and is then read whole.
    #[serde(rename = "sheet", default, serialize_with = "without_some")]
    pub sheet: Option<String>,
    /// For a text grid, the tile of each character.
    #[serde(rename = "legend", default)]
    pub legend: BTreeMap<char, i64>,
    /// For an editor's file with several layers, the name of one.
    #[serde(rename = "layer", default)]
    pub layer: Option<String>,
    /// For an LDtk project with several levels, the name of one.
    #[serde(rename = "level", default, skip_serializing)]
    pub level: Option<String>,
}

/// Release 0.1.0 reads `sheet` only without `Some(…)`, and only maps that have one are listed when packed.
fn without_some<S: serde::Serializer>(sheet: &Option<String>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(sheet.as_deref().unwrap_or_default())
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

/// The graphics so far, and the limits on them.
struct Loader<'a> {
    graphics: Graphics,
    read: ReadFile<'a>,
    bytes: Allowance,
    pixels: Allowance,
    tiles: Allowance,
}

impl<'a> Loader<'a> {
    fn new(sheets: &[SheetEntry], maps: &[MapEntry], read: ReadFile<'a>) -> Result<Self, Report> {
        check_names(sheets, maps).map_err(|cause| Report::about(MANIFEST, cause))?;
        Ok(Self {
            graphics: Graphics::default(),
            read,
            bytes: Allowance::new(limits::MAX_CARTRIDGE_BYTES as u64, "bytes in all sheet and map files"),
            pixels: Allowance::new(MAX_PIXELS, "pixels in all sprite sheets"),
            tiles: Allowance::new(MAX_TILES, "tiles in all maps"),
        })
    }

    /// A file counts each time that it is read, because it is decoded each time.
    fn read(&mut self, file: &str) -> Result<Vec<u8>, Report> {
        let contents = (self.read)(file)?;
        self.bytes.take(file, contents.len() as u64)?;
        Ok(contents)
    }

    fn read_text(&mut self, file: &str) -> Result<String, Report> {
        decode(&self.read(file)?).ok_or_else(|| Report::about(file, "this is not a text file"))
    }

    /// Adds a text grid, or one layer of a Tiled map, whose tiles are in a listed sheet.
    fn add_grid(&mut self, sheets: &[SheetEntry], entry: &MapEntry) -> Result<(), Report> {
        let sheet = find_sheet(sheets, entry)?;
        let bytes = self.read(&entry.file)?;
        let grid = load_grid(entry, &bytes, self.graphics.sheet(sheet), &mut self.tiles)?;
        self.graphics.add_map(&entry.name, sheet, grid);
        Ok(())
    }
}

/// As [`load`], for the PNG sheets and plain grids that a packed cartridge may list. It links no other reader.
pub(crate) fn load_plain(
    sheets: &[SheetEntry],
    maps: &[MapEntry],
    read: ReadFile<'_>,
) -> Result<Graphics, Report> {
    let mut loader = Loader::new(sheets, maps, read)?;
    for entry in sheets {
        let sheet = entry.load(&loader.read(&entry.file)?, &mut loader.pixels)?;
        loader.graphics.add_sheet(&entry.name, sheet);
    }
    for entry in maps {
        loader.add_grid(sheets, entry)?;
    }
    Ok(loader.graphics)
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

fn find_sheet(sheets: &[SheetEntry], map: &MapEntry) -> Result<usize, Report> {
    let refuse = |cause: String| Report::about(MANIFEST, format!("map `{}` {cause}", map.name));
    let wanted = map.sheet.as_deref().ok_or_else(|| refuse("needs a `sheet` for its tiles".into()))?;
    sheets.iter().position(|sheet| sheet.name == wanted).ok_or_else(|| {
        let near = closest(wanted, sheets.iter().map(|sheet| sheet.name.as_str()));
        let hint = near.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
        refuse(format!("uses sheet `{wanted}`, which is not in `sprites`{hint}"))
    })
}

fn load_grid(entry: &MapEntry, bytes: &[u8], sheet: &Sheet, tiles: &mut Allowance) -> Result<Grid, Report> {
    let text = decode(bytes)
        .ok_or_else(|| Report::about(&entry.file, "a map is a text grid, a Tiled map or an LDtk project"))?;
    let Some(form) = tiled::Form::of(&entry.file) else {
        return text_grid::read(entry, text, sheet, tiles);
    };
    let refuse = |cause: String| Report::about(&entry.file, cause);
    let map = tiled::Map::parse(form, &text).map_err(refuse)?;
    tiles.take(&entry.file, map.area())?;
    map.grid(entry, sheet).map_err(refuse)
}
