//! What the readers of Aseprite, Tiled and LDtk files share: the graphics so far, and the limits on them.

use std::collections::{BTreeMap, BTreeSet};

use super::aseprite::{self, AsepriteFile, Tag};
use super::png_file::PngFile;
use super::sheet::CutKey;
use super::{Allowance, Loader, MAX_ENTRIES, MAX_PIXELS, MapEntry, SheetEntry};
use crate::device::display::graphics::{Layer, Level, Object, Properties, Tileset};
use crate::device::display::{Bitmap, Grid, Sheet};
use crate::source::Report;
use crate::source::limits::MAX_PICTURE_SIDE;

/// Pixels in all Aseprite cels and overlapping tiles together.
const MAX_BLENDED_PIXELS: u64 = 8 * MAX_PIXELS;
/// Objects, properties and animations together. Each counts as its text and the bytes below.
const MAX_DETAIL_BYTES: u64 = 4 << 20;
const OBJECT_BYTES: u64 = 32;
/// Of a property, a point or a step of an animation.
pub(super) const ITEM_BYTES: u64 = 8;

pub(super) struct Importer<'a> {
    pub loader: Loader<'a>,
    pub blended: Allowance,
    pub details: Allowance,
    unnamed_sheets: Allowance,
    /// The place of each sheet, by [`SheetEntry::cut_key`], so that a tileset and a listed sheet can be one.
    cuts: BTreeMap<CutKey, usize>,
    /// For maps that have no tileset, by the size of their cells.
    blank_tilesets: BTreeMap<(u32, u32), usize>,
}

impl<'a> Importer<'a> {
    pub fn new(loader: Loader<'a>) -> Self {
        Self {
            loader,
            blended: Allowance::new(MAX_BLENDED_PIXELS, "pixels in all cels and overlapping tiles"),
            details: Allowance::new(MAX_DETAIL_BYTES, "bytes of objects, properties and animations"),
            unnamed_sheets: Allowance::new(MAX_ENTRIES as u64, "sheets that maps bring along"),
            cuts: BTreeMap::new(),
            blank_tilesets: BTreeMap::new(),
        }
    }

    /// Adds one of `sprites`, with an animation for each tag that it has.
    pub fn add_listed_sheet(&mut self, entry: &SheetEntry) -> Result<(), Report> {
        let bytes = self.loader.read(&entry.file)?;
        let (sheet, file) = self.decode(entry, &bytes)?;
        let graphics = &mut self.loader.graphics;
        let (first, count) = (graphics.sprite_count() as u32, sheet.count());
        self.cuts.entry(entry.cut_key()).or_insert(graphics.sheet_count());
        graphics.add_sheet(&entry.name, sheet);
        let Some(file) = file else { return Ok(()) };

        let whole = Tag { name: "all".into(), last: file.frame_count() - 1, ..Tag::default() };
        let mut names = BTreeSet::new();
        for (place, tag) in file.tags().iter().chain([&whole]).enumerate() {
            let name = animation_name(&entry.name, &tag.name);
            self.details
                .take(&entry.file, name.len() as u64 + ITEM_BYTES * u64::from(tag.last - tag.first + 1))?;
            if names.insert(name.clone()) {
                let animation = file.animation(tag, |frame| first + frame * (count / file.frame_count()));
                graphics.add_symbol(&name, graphics.editor_data.animations.len() as i64);
                graphics.editor_data.animations.push(animation);
            } else if place < file.tags().len() {
                let cause =
                    format!("tag `{}` and an earlier one would both be `{name}`; rename one", tag.name);
                return Err(Report::about(&entry.file, cause));
            }
        }
        Ok(())
    }

    /// The place of the sheet that is this picture, cut in this way. It is loaded if there is none yet.
    pub fn sheet_for(&mut self, entry: &SheetEntry) -> Result<usize, Report> {
        if let Some(&place) = self.cuts.get(&entry.cut_key()) {
            return Ok(place);
        }
        self.unnamed_sheets.take(&entry.file, 1)?;
        let bytes = self.loader.read(&entry.file)?;
        let (sheet, _) = self.decode(entry, &bytes)?;
        let place = self.loader.graphics.add_unnamed_sheet(sheet);
        self.cuts.insert(entry.cut_key(), place);
        Ok(place)
    }

    fn decode<'b>(
        &mut self,
        entry: &'b SheetEntry,
        bytes: &'b [u8],
    ) -> Result<(Sheet, Option<AsepriteFile<'b>>), Report> {
        if !aseprite::is_aseprite(bytes) {
            if !PngFile::is_png(bytes) {
                return Err(Report::about(&entry.file, "this is not a PNG picture or an Aseprite file"));
            }
            return Ok((entry.load(bytes, &mut self.loader.pixels)?, None));
        }
        let file = AsepriteFile::open(&entry.file, bytes)?;
        let ((width, height), frames) = (file.size(), file.frame_count());
        self.loader.pixels.take(&entry.file, u64::from(width * height) * u64::from(frames))?;
        let sheet = entry.cut_frames(file.size(), &file.decode(&mut self.blended)?)?;
        Ok((sheet, Some(file)))
    }

    /// Checks that a column of `count` sprites may be made, before it is.
    pub fn allow_sheet(&mut self, file: &str, (width, height): (u32, u32), count: u32) -> Result<(), Report> {
        if width.min(height) == 0 || width.max(height) > MAX_PICTURE_SIDE {
            let cause = format!("its tiles are {width} x {height}; a side may be 1 to {MAX_PICTURE_SIDE}");
            return Err(Report::about(file, cause));
        }
        self.unnamed_sheets.take(file, 1)?;
        self.loader.pixels.take(file, u64::from(width * height) * u64::from(count))
    }

    /// Adds a picture that [`Self::allow_sheet`] has allowed as a tileset without details, and returns its place.
    pub fn add_made_tileset(&mut self, bitmap: Bitmap, size: (u32, u32)) -> usize {
        let sheet = Sheet::new(bitmap, size).expect("it was made of whole sprites");
        let sheet = self.loader.graphics.add_unnamed_sheet(sheet);
        self.add_tileset(Tileset { sheet, ..Tileset::default() })
    }

    /// Returns its place.
    pub fn add_tileset(&mut self, tileset: Tileset) -> usize {
        self.loader.graphics.editor_data.tilesets.push(tileset);
        self.loader.graphics.editor_data.tilesets.len() - 1
    }

    /// The sheet of the tileset at this place.
    pub fn tiles(&self, tileset: usize) -> &Sheet {
        self.loader.graphics.sheet(self.loader.graphics.editor_data.tilesets[tileset].sheet)
    }

    /// The number that the next object will have.
    pub fn next_object(&self) -> usize {
        self.loader.graphics.editor_data.objects.len()
    }

    pub fn add_object(&mut self, file: &str, object: Object) -> Result<(), Report> {
        let text: usize = object.labels().iter().map(|label| label.len()).sum();
        self.details.take(file, OBJECT_BYTES + text as u64 + ITEM_BYTES * object.points.len() as u64)?;
        self.loader.graphics.editor_data.objects.push(object);
        Ok(())
    }

    /// Makes a level of the objects from number `first` on, and returns its place.
    pub fn add_level(&mut self, properties: Properties, first: usize) -> usize {
        let data = &mut self.loader.graphics.editor_data;
        let mut labelled: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
        for (number, object) in (first as u32..).zip(&data.objects[first..]) {
            for label in BTreeSet::from(object.labels()) {
                labelled.entry(label).or_default().push(number);
            }
        }
        let objects = labelled.into_iter().map(|(label, numbers)| (label.to_owned(), numbers)).collect();
        data.levels.push(Level { properties, objects });
        data.levels.len() - 1
    }

    /// Adds a map whose cells have this size.
    pub fn add_map(
        &mut self,
        entry: &MapEntry,
        mut layer: Layer,
        grid: Grid,
        size: (u32, u32),
    ) -> Result<(), Report> {
        if layer.tilesets.is_empty() {
            if !self.blank_tilesets.contains_key(&size) {
                self.allow_sheet(&entry.file, size, 1)?;
                let blank = self.add_made_tileset(Bitmap::from_fn(size.0, size.1, |_, _| None), size);
                self.blank_tilesets.insert(size, blank);
            }
            layer.tilesets.push((0, self.blank_tilesets[&size]));
        }
        self.details.take(&entry.file, ITEM_BYTES * (layer.tilesets.len() + layer.merged.len()) as u64)?;
        self.loader.graphics.add_layer(&entry.name, layer, grid);
        Ok(())
    }

    /// An empty grid, if the limit has room for it.
    pub fn empty_grid(&mut self, file: &str, (columns, rows): (u32, u32)) -> Result<Grid, Report> {
        let area = u64::from(columns) * u64::from(rows);
        if area == 0 {
            return Err(Report::about(file, "this map is empty"));
        }
        self.loader.tiles.take(file, area)?;
        Ok(Grid { columns, rows, tiles: vec![None; area as usize] })
    }
}

/// For a message that says what there is to choose from.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().take(100).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// Tag `run left` of sheet `HERO` is `HERO_RUN_LEFT`.
fn animation_name(sheet: &str, tag: &str) -> String {
    let letter = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' };
    format!("{sheet}_{}", tag.trim().chars().map(letter).collect::<String>())
}
