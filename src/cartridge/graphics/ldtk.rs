//! LDtk projects, each layer of each level of which can be a map.

mod entities;
mod merging;
mod project;
mod tilesets;

use std::collections::BTreeMap;
use std::rc::Rc;

use self::merging::Stamp;
use self::project::{IntGridValue, LayerKind, Level, Project};
use self::tilesets::Tilesets;
use super::importer::{Importer, listed};
use super::paths::beside;
use super::property_list::{PropertyList, color};
use super::{MapEntry, SheetEntry};
use crate::device::display::graphics::{Layer, Property, Values};
use crate::device::display::{Bitmap, Grid, Tile};
use crate::device::picture::Color;
use crate::source::Report;

/// What laying a tile counts as towards the limit on blending, in pixels.
const STAMP_PIXELS: u64 = 32;

/// One project, which is read once however many maps it gives.
pub(super) struct LdtkReader {
    file: String,
    project: Rc<Project>,
    tilesets: Tilesets,
    /// The levels that have files of their own, by their paths.
    level_files: BTreeMap<String, Rc<Level>>,
    /// The place of each level, by its name as written and the one entity layer that it may be confined to.
    levels: BTreeMap<(Option<String>, Option<String>), usize>,
    /// The tileset of plain squares that shows an integer layer, by the layer's definition and its cells' side.
    swatches: BTreeMap<(Option<i64>, u32), usize>,
}

impl LdtkReader {
    pub fn new(file: &str, text: &str) -> Result<Self, Report> {
        let mut project = Project::parse(text).map_err(|cause| Report::about(file, cause))?;
        Ok(Self {
            file: file.to_owned(),
            tilesets: Tilesets::new(file, std::mem::take(&mut project.defs.tilesets)),
            project: Rc::new(project),
            level_files: BTreeMap::new(),
            levels: BTreeMap::new(),
            swatches: BTreeMap::new(),
        })
    }

    /// Fills in what `sheet` leaves out from the tileset of a map's layer, if it is that tileset's picture.
    /// Returns whether the layer has a tileset.
    pub fn complete(
        &mut self,
        sheet: &mut SheetEntry,
        entry: &MapEntry,
        importer: &mut Importer<'_>,
    ) -> Result<bool, Report> {
        let uid = self.with_layer(entry, importer, |_, _, layer, _| Ok(layer.tileset))?;
        let Some(cut) = uid.map(|uid| self.tilesets.cut(uid)).transpose()? else { return Ok(false) };
        if cut.describes(sheet, &mut |file| importer.loader.read(file)) {
            *sheet = cut.complete(sheet);
        }
        Ok(true)
    }

    /// `sheet` is the place of the one that the entry names.
    pub fn add_map(
        &mut self,
        entry: &MapEntry,
        sheet: Option<usize>,
        importer: &mut Importer<'_>,
    ) -> Result<(), Report> {
        if !entry.legend.is_empty() {
            return Err(self.refuse("an LDtk project takes no `legend`".into()));
        }
        self.with_layer(entry, importer, |this, level, written, importer| {
            let mut grid = importer.empty_grid(&this.file, (written.columns, written.rows))?;
            let mut layer = Layer { offset: (written.offset_x, written.offset_y), ..Layer::default() };
            if let Some(uid) = written.tileset.filter(|_| written.kind != LayerKind::Entities) {
                layer.tilesets.push((0, this.tilesets.load(uid, sheet, importer)?));
                let stamps = this.stamps(written, uid, layer.tilesets[0].1, importer)?;
                merging::fill(&this.file, &stamps, (&mut layer, &mut grid), importer)?;
            }
            if written.kind == LayerKind::IntGrid {
                this.add_values(written, (&mut layer, &mut grid), importer)?;
            }
            let only = (written.kind == LayerKind::Entities).then(|| written.identifier.clone());
            let key = (entry.level.clone(), only);
            if !this.levels.contains_key(&key) {
                let is_wanted =
                    |layer: &&project::Layer| key.1.as_ref().is_none_or(|only| layer.identifier == *only);
                let layers: Vec<_> = level.layers().iter().rev().filter(is_wanted).collect();
                let place = entities::add_level(&this.file, (level, &layers), &mut this.tilesets, importer)?;
                this.levels.insert(key.clone(), place);
            }
            layer.level = this.levels[&key];
            importer.add_map(entry, layer, grid, (written.grid_size, written.grid_size))
        })
    }

    /// Finds the level and the layer that an entry means, and passes them to `then`.
    fn with_layer<T>(
        &mut self,
        entry: &MapEntry,
        importer: &mut Importer<'_>,
        then: impl FnOnce(&mut Self, &Level, &project::Layer, &mut Importer<'_>) -> Result<T, Report>,
    ) -> Result<T, Report> {
        let project = self.project.clone();
        let listed = project.level(entry.level.as_deref()).map_err(|cause| self.refuse(cause))?;
        let separate = listed.external_rel_path.as_ref().filter(|_| listed.layer_instances.is_none());
        let separate =
            separate.map(|path| self.level_file(beside(&self.file, path), importer)).transpose()?;
        let level = separate.as_deref().unwrap_or(listed);
        let layer = choose(level, entry.layer.as_deref()).map_err(|cause| self.refuse(cause))?;
        then(self, level, layer, importer)
    }

    fn level_file(&mut self, path: String, importer: &mut Importer<'_>) -> Result<Rc<Level>, Report> {
        if !self.level_files.contains_key(&path) {
            let level = Level::parse(&importer.loader.read_text(&path)?);
            self.level_files
                .insert(path.clone(), Rc::new(level.map_err(|cause| Report::about(&path, cause))?));
        }
        Ok(self.level_files[&path].clone())
    }

    /// A layer's tiles, from tileset `uid`, which is at place `tileset` among the cartridge's.
    fn stamps(
        &self,
        layer: &project::Layer,
        uid: i64,
        tileset: usize,
        importer: &mut Importer<'_>,
    ) -> Result<Vec<Stamp>, Report> {
        let count = layer.auto_layer_tiles.len() + layer.grid_tiles.len();
        importer.blended.take(&self.file, STAMP_PIXELS * count as u64)?;
        let (definition, sheet) = (self.tilesets.definition(uid)?, importer.tiles(tileset));
        let (name, side, own) = (&layer.identifier, layer.grid_size, definition.tile_grid_size);
        if own != side {
            return Err(self.refuse(format!(
                "layer `{name}` has a grid of {side} and tiles of {own}; only tiles of the grid's size are supported"
            )));
        } else if sheet.size() != (side, side) {
            let (width, height) = sheet.size();
            return Err(self.refuse(format!(
                "the tiles of layer `{name}` are {side} x {side}, but those of its `sheet` are {width} x {height}"
            )));
        }
        // As with a pixel, what is less than half opaque is left out.
        let tiles = layer.auto_layer_tiles.iter().chain(&layer.grid_tiles);
        let shown = tiles.filter(|tile| tile.alpha.is_none_or(|alpha| alpha >= 0.5));
        let stamp = |tile: &project::Tile| {
            let (x, y) = tile.px;
            let index = definition.index_at(tile.src, sheet).ok_or_else(|| {
                self.refuse(format!(
                    "the tile at {x}, {y} in layer `{name}` is not wholly in its tileset's picture"
                ))
            })?;
            Ok(Stamp { x: x.into(), y: y.into(), index, flags: tile.flips & 3 })
        };
        shown.map(stamp).collect()
    }

    /// Gives a map the numbers of an integer layer, and each number's name as a property.
    fn add_values(
        &mut self,
        written: &project::Layer,
        (layer, grid): (&mut Layer, &mut Grid),
        importer: &mut Importer<'_>,
    ) -> Result<(), Report> {
        let (name, values) = (&written.identifier, &written.int_grid_csv);
        if values.len() != grid.tiles.len() {
            let (count, columns, rows) = (values.len(), grid.columns, grid.rows);
            return Err(self.refuse(format!("layer `{name}` has {count} values, but is {columns} x {rows}")));
        }
        let project = self.project.clone();
        let definition = project.defs.layers.iter().find(|known| Some(known.uid) == written.layer_def_uid);
        let mut defined: BTreeMap<u32, &IntGridValue> = BTreeMap::new();
        for value in definition.iter().flat_map(|definition| &definition.int_grid_values) {
            let mut properties = PropertyList::new(&self.file);
            properties.add_flag(value.identifier.as_deref().unwrap_or_default(), &mut importer.details)?;
            if value.value != 0 && defined.insert(value.value.into(), value).is_none() {
                layer.value_properties.push((value.value.into(), properties.finish()));
            }
        }
        layer.value_properties.sort_by_key(|&(value, _)| value);
        if !layer.tilesets.is_empty() {
            layer.values = Values::Cells(values.iter().copied().map(u32::from).collect());
            return Ok(());
        }

        // Without a tileset it looks as it does in LDtk, where each value is a square of its colour.
        let (side, key) = (written.grid_size, (written.layer_def_uid, written.grid_size));
        let highest = defined.keys().copied().chain(values.iter().copied().map(u32::from)).max().unwrap_or(0);
        if self.swatches.get(&key).is_none_or(|&known| importer.tiles(known).count() <= highest) {
            importer.allow_sheet(&self.file, (side, side), highest + 1)?;
            let colors: Vec<_> = (0..=highest).map(|value| swatch(defined.get(&value)?)).collect();
            let squares = Bitmap::from_fn(side, side * (highest + 1), |_, y| colors[(y / side) as usize]);
            self.swatches.insert(key, importer.add_made_tileset(squares, (side, side)));
        }
        (layer.tilesets, layer.values) = (vec![(0, self.swatches[&key])], Values::Tiles);
        for (tile, &value) in grid.tiles.iter_mut().zip(values) {
            *tile = (value != 0).then_some(Tile { index: value.into(), flags: 0 });
        }
        Ok(())
    }

    fn refuse(&self, cause: String) -> Report {
        Report::about(&self.file, cause)
    }
}

fn swatch(value: &IntGridValue) -> Option<Color> {
    color(value.color.as_deref()?).as_ref().and_then(Property::whole).map(|bits| Color::from_hex(bits as u32))
}

/// Without a name, the only layer that has tiles or values, or else the only layer.
fn choose<'a>(level: &'a Level, wanted: Option<&str>) -> Result<&'a project::Layer, String> {
    let (layers, level) = (level.layers(), &level.identifier);
    let names = || listed(layers.iter().map(|layer| layer.identifier.as_str()));
    let mut grids = layers.iter().filter(|layer| layer.kind != LayerKind::Entities);
    match (wanted, layers) {
        (_, []) => Err(format!("level `{level}` has no layer")),
        (None, [only]) => Ok(only),
        (None, _) => (grids.next().filter(|_| grids.next().is_none()))
            .ok_or_else(|| format!("level `{level}` has several layers; give `layer` one of {}", names())),
        (Some(name), _) => (layers.iter().find(|layer| layer.identifier == name))
            .ok_or_else(|| format!("level `{level}` has no layer `{name}`, only {}", names())),
    }
}
