//! The tilesets of Tiled maps that are read whole, each loaded once however many maps use it.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::document::{self, Document, Point};
use super::properties::add_properties;
use crate::cartridge::graphics::importer::{ITEM_BYTES, Importer};
use crate::cartridge::graphics::paths::beside;
use crate::cartridge::graphics::property_list::PropertyList;
use crate::cartridge::graphics::{SheetEntry, tileset};
use crate::device::display::graphics::{self, Animation};
use crate::source::Report;

/// In one map. Even if all are of the largest picture, their tiles can be numbered in 32 bits.
const MAX_TILESETS: usize = 255;

pub(super) struct Tileset {
    /// The file that it is written in.
    file: String,
    pub name: String,
    cut: tileset::Tileset,
    pub offset: Point,
    pub alignment: String,
    pub tiles: BTreeMap<u32, document::Tile>,
    /// Its place among the cartridge's tilesets, once it has been needed.
    place: OnceCell<usize>,
    /// Likewise for each tile, in a collection of pictures.
    pictures: RefCell<BTreeMap<u32, usize>>,
}

/// The tilesets of one map or template, each with the number that it gives their first tile.
pub(super) struct TilesetList(pub Vec<(u32, Rc<Tileset>)>);

/// The tilesets that have files of their own, by their paths.
#[derive(Default)]
pub(super) struct TilesetFiles(BTreeMap<String, Rc<Tileset>>);

impl TilesetFiles {
    /// Reads the tilesets that the file `holder` lists.
    pub fn list(
        &mut self,
        holder: &str,
        listed: Vec<document::Tileset>,
        importer: &mut Importer<'_>,
    ) -> Result<TilesetList, Report> {
        if listed.len() > MAX_TILESETS {
            return Err(Report::about(holder, format!("this passes the limit of {MAX_TILESETS} tilesets")));
        }
        let mut list = Vec::new();
        for written in listed {
            let first = written.firstgid;
            let tileset = match &written.cut.source {
                // Such a one is built into Tiled, and has no picture here.
                Some(source) if !source.starts_with(":/") => self.read(beside(holder, source), importer)?,
                _ => Rc::new(Tileset::new(holder, written)),
            };
            list.push((first, tileset));
        }
        list.sort_by_key(|&(first, _)| first);
        Ok(TilesetList(list))
    }

    fn read(&mut self, path: String, importer: &mut Importer<'_>) -> Result<Rc<Tileset>, Report> {
        if !self.0.contains_key(&path) {
            let text = importer.loader.read_text(&path)?;
            let written = document::Tileset::parse(&text).map_err(|cause| Report::about(&path, cause))?;
            self.0.insert(path.clone(), Rc::new(Tileset::new(&path, written)));
        }
        Ok(self.0[&path].clone())
    }
}

impl TilesetList {
    /// The place in the list of the tileset that holds a tile, and the tile's index there.
    pub fn locate(&self, number: u32) -> Option<(usize, u32)> {
        let place = self.0.partition_point(|&(first, _)| first <= number).checked_sub(1)?;
        Some((place, number - self.0[place].0))
    }
}

impl Tileset {
    fn new(file: &str, written: document::Tileset) -> Self {
        Self {
            file: file.to_owned(),
            name: written.name,
            cut: written.cut.located(file),
            offset: written.tileoffset,
            alignment: written.objectalignment,
            tiles: written.tiles.into_iter().map(|tile| (tile.id, tile)).collect(),
            place: OnceCell::new(),
            pictures: RefCell::default(),
        }
    }

    /// Why a layer whose cells have this size cannot use it, if it cannot.
    pub fn misfit(&self, (width, height): (u32, u32)) -> Option<String> {
        let (across, down) = self.cut.tilewidth.zip(self.cut.tileheight).unwrap_or_default();
        if self.cut.image.is_none() {
            Some("is not cut from one picture; only objects can use a collection of pictures".into())
        } else if (across, down) != (width, height) {
            Some(format!("has tiles of {across} x {down}, but the map's are {width} x {height}"))
        } else if self.offset != Point::default() {
            Some("has a drawing offset, which only objects can have".into())
        } else {
            None
        }
    }

    /// Its place among the cartridge's tilesets.
    pub fn load(&self, importer: &mut Importer<'_>) -> Result<usize, Report> {
        if let Some(&place) = self.place.get() {
            return Ok(place);
        }
        let picture = SheetEntry::whole(self.cut.image.clone().unwrap_or_default());
        let sheet = importer.sheet_for(&self.cut.complete(&picture))?;
        let count = importer.loader.graphics.sheet(sheet).count();
        let mut tileset = graphics::Tileset { sheet, ..graphics::Tileset::default() };
        for (&index, tile) in self.tiles.range(..count) {
            if let Some(frame) = tile.animation.iter().find(|frame| frame.tileid >= count) {
                let cause =
                    format!("tile {index} is animated with tile {}, which is not there", frame.tileid);
                return Err(Report::about(&self.file, cause));
            }
            importer.details.take(&self.file, ITEM_BYTES * tile.animation.len() as u64)?;
            let animation =
                Animation::looping(tile.animation.iter().map(|frame| (frame.tileid, frame.duration)));
            tileset.animations.extend(animation.map(|animation| (index, animation)));
            let mut properties = PropertyList::new(&self.file);
            properties.add_flag(&tile.class, &mut importer.details)?;
            add_properties(&mut properties, &tile.properties, &BTreeMap::new(), importer)?;
            tileset.properties.push((index, properties.finish()));
        }
        let place = importer.add_tileset(tileset);
        Ok(*self.place.get_or_init(|| place))
    }

    /// Where an object's tile is: the place of a tileset of the cartridge, and an index there.
    pub fn load_tile(&self, index: u32, importer: &mut Importer<'_>) -> Result<Option<(usize, u32)>, Report> {
        if self.cut.image.is_some() {
            let place = self.load(importer)?;
            return Ok((index < importer.tiles(place).count()).then_some((place, index)));
        }
        if let Some(&place) = self.pictures.borrow().get(&index) {
            return Ok(Some((place, 0)));
        }
        let Some(document::Tile { image: Some(image), animation, .. }) = self.tiles.get(&index) else {
            return Ok(None);
        };
        if !animation.is_empty() {
            let cause =
                format!("tile {index} is animated, which in a collection of pictures is not supported");
            return Err(Report::about(&self.file, cause));
        }
        let sheet = importer.sheet_for(&SheetEntry::whole(beside(&self.file, image)))?;
        let place = importer.add_tileset(graphics::Tileset { sheet, ..graphics::Tileset::default() });
        self.pictures.borrow_mut().insert(index, place);
        Ok(Some((place, 0)))
    }
}
