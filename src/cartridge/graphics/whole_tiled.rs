//! Tiled maps that are listed without a `sheet`, and so bring their tilesets, objects and properties along.

mod document;
mod objects;
mod properties;
mod tilesets;

use std::collections::BTreeMap;

use self::document::{Document, LayerKind, Point};
use self::objects::{ObjectReader, SharedFiles, rounded};
use self::properties::{ObjectNumbers, add_properties};
use self::tilesets::TilesetList;
use super::MapEntry;
use super::importer::{Importer, listed};
use super::property_list::{PropertyList, color};
use super::tiled::{Form, Map, NUMBER, tile};
use crate::device::display::graphics::Layer;
use crate::device::display::{Grid, Tile};
use crate::source::Report;

#[derive(Default)]
pub(super) struct TiledReader {
    shared: SharedFiles,
    /// The place of each level, by its file and the one object layer that it may be confined to.
    levels: BTreeMap<(String, Option<String>), usize>,
    tilesets: BTreeMap<String, TilesetList>,
}

/// A layer that is no group, with how far it and its groups have been moved.
type Placed<'a> = (&'a document::Layer, Point);

impl TiledReader {
    pub fn add_map(
        &mut self,
        entry: &MapEntry,
        (form, text): (Form, &str),
        importer: &mut Importer<'_>,
    ) -> Result<(), Report> {
        let file = &entry.file;
        let refuse = |cause: String| Report::about(file, cause);
        let grids = Map::parse(form, text).map_err(refuse)?;
        grids.check_kind(entry).map_err(refuse)?;
        let mut map = document::Map::parse(text).map_err(refuse)?;
        if !self.tilesets.contains_key(file) {
            let list = self.shared.tilesets.list(file, std::mem::take(&mut map.tilesets), importer)?;
            self.tilesets.insert(file.clone(), list);
        }
        let mut layers = Vec::new();
        flatten(&map.layers, Point::default(), &mut layers);
        let chosen = choose(&layers, entry.layer.as_deref()).map_err(refuse)?;

        let size = (grids.tilewidth, grids.tileheight);
        let mut grid = importer.empty_grid(file, (grids.width, grids.height))?;
        let mut layer = Layer::default();
        let firsts = number_tiles(&self.tilesets[file], size, &mut layer, importer)?;
        let mut only = None;
        match chosen {
            Some((written, offset)) if written.kind == LayerKind::Tiles => {
                let numbers = grids.numbers(Some(&written.name)).map_err(refuse)?;
                fill(&mut grid, &numbers, &self.tilesets[file], &firsts, importer).map_err(refuse)?;
                layer.offset = rounded(offset);
            }
            Some((written, _)) => only = Some(written.name.clone()),
            None => {}
        }
        layers.retain(|(written, _)| only.as_ref().is_none_or(|only| written.name == *only));
        let key = (file.clone(), only);
        layer.level = match self.levels.get(&key) {
            Some(&level) => level,
            None => self.add_level(file, &map, &layers, importer)?,
        };
        self.levels.insert(key, layer.level);
        importer.add_map(entry, layer, grid, size)
    }

    fn add_level(
        &mut self,
        file: &str,
        map: &document::Map,
        layers: &[Placed<'_>],
        importer: &mut Importer<'_>,
    ) -> Result<usize, Report> {
        let first = importer.next_object();
        let ids = layers.iter().flat_map(|(layer, _)| &layer.objects).map(|object| object.id);
        let numbers: ObjectNumbers = ids.zip(first..).collect();
        let mut reader = ObjectReader {
            file,
            tilesets: &self.tilesets[file],
            numbers: &numbers,
            shared: &mut self.shared,
        };
        for &(layer, offset) in layers {
            for written in &layer.objects {
                let object = reader.read(written, (&layer.name, offset), importer)?;
                importer.add_object(file, object)?;
            }
        }
        let mut properties = PropertyList::new(file);
        properties.add("background", color(&map.backgroundcolor), &mut importer.details)?;
        add_properties(&mut properties, &map.properties, &numbers, importer)?;
        Ok(importer.add_level(properties.finish(), first))
    }
}

fn flatten<'a>(layers: &'a [document::Layer], moved: Point, found: &mut Vec<Placed<'a>>) {
    for layer in layers {
        let offset = Point { x: moved.x + layer.offsetx, y: moved.y + layer.offsety };
        match layer.kind {
            LayerKind::Group => flatten(&layer.layers, offset, found),
            _ => found.push((layer, offset)),
        }
    }
}

/// The tile or object layer that an entry means. `None` is a map that has no tile layer to take by default.
fn choose<'a>(layers: &[Placed<'a>], wanted: Option<&str>) -> Result<Option<Placed<'a>>, String> {
    let of_kind = |kind: LayerKind| layers.iter().copied().filter(move |(layer, _)| layer.kind == kind);
    let usable = || of_kind(LayerKind::Tiles).chain(of_kind(LayerKind::Objects));
    let names = || listed(usable().map(|(layer, _)| layer.name.as_str()));
    let Some(name) = wanted else {
        return match of_kind(LayerKind::Tiles).count() {
            0 | 1 => Ok(of_kind(LayerKind::Tiles).next()),
            _ => Err(format!("this map has several tile layers; give `layer` one of {}", names())),
        };
    };
    match usable().find(|(layer, _)| layer.name == name) {
        Some(found) => Ok(Some(found)),
        None if of_kind(LayerKind::Image).any(|(layer, _)| layer.name == name) => {
            Err(format!("`{name}` is an image layer, which is not supported; list its picture in `sprites`"))
        }
        None => Err(format!("there is no tile or object layer `{name}`, only {}", names())),
    }
}

/// For each of a map's tilesets, the number of its first tile and its place, or why a layer cannot use it.
type Numbering = Vec<Result<(u32, usize), String>>;

/// Gives the layer every tileset that fits its cells, used or not, so that painting never changes a tile's number.
fn number_tiles(
    tilesets: &TilesetList,
    size: (u32, u32),
    layer: &mut Layer,
    importer: &mut Importer<'_>,
) -> Result<Numbering, Report> {
    let (mut numbering, mut next) = (Vec::new(), 0u32);
    for (_, tileset) in &tilesets.0 {
        if let Some(cause) = tileset.misfit(size) {
            numbering.push(Err(format!("is from tileset `{}`, which {cause}", tileset.name)));
            continue;
        }
        let place = tileset.load(importer)?;
        layer.tilesets.push((next, place));
        numbering.push(Ok((next, place)));
        next += importer.tiles(place).count();
    }
    Ok(numbering)
}

fn fill(
    grid: &mut Grid,
    numbers: &[u32],
    tilesets: &TilesetList,
    numbering: &Numbering,
    importer: &Importer<'_>,
) -> Result<(), String> {
    let read = |number: u32| -> Result<Option<Tile>, String> {
        if number & NUMBER == 0 {
            return Ok(None);
        }
        let (place, _) = tilesets.locate(number & NUMBER).ok_or("is in no tileset")?;
        let (first, tileset) = numbering[place].clone()?;
        let own = tile(number, tilesets.0[place].0..u32::MAX, importer.tiles(tileset))?;
        Ok(own.map(|own| Tile { index: first + own.index, ..own }))
    };
    for (cell, &number) in (0u32..).zip(numbers) {
        let (column, row) = (cell % grid.columns, cell / grid.columns);
        grid.tiles[cell as usize] =
            read(number).map_err(|cause| format!("the tile at column {column}, row {row} {cause}"))?;
    }
    Ok(())
}
