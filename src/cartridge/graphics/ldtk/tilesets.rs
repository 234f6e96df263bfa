//! The tilesets of an LDtk project, each loaded when a layer or an entity first needs it.

use std::collections::BTreeMap;

use super::project::{TileRect, Tileset};
use crate::cartridge::graphics::importer::Importer;
use crate::cartridge::graphics::paths::beside;
use crate::cartridge::graphics::property_list::PropertyList;
use crate::cartridge::graphics::{SheetEntry, tileset};
use crate::device::display::graphics::{self, ObjectTile, Property};
use crate::device::display::{Bitmap, Sheet};
use crate::source::Report;

pub(super) struct Tilesets {
    file: String,
    definitions: BTreeMap<i64, Tileset>,
    /// The place of each among the cartridge's tilesets, by its number and the sheet that draws it.
    places: BTreeMap<(i64, usize), usize>,
    /// The pictures of entities that have been asked for.
    rects: BTreeMap<TileRect, ObjectTile>,
}

impl Tilesets {
    pub fn new(file: &str, definitions: Vec<Tileset>) -> Self {
        let definitions = definitions.into_iter().map(|tileset| (tileset.uid, tileset)).collect();
        Self { file: file.to_owned(), definitions, places: BTreeMap::new(), rects: BTreeMap::new() }
    }

    pub fn definition(&self, uid: i64) -> Result<&Tileset, Report> {
        self.definitions
            .get(&uid)
            .ok_or_else(|| Report::about(&self.file, format!("there is no tileset {uid}")))
    }

    /// How a tileset's picture is cut.
    pub fn cut(&self, uid: i64) -> Result<tileset::Tileset, Report> {
        let written = self.definition(uid)?;
        Ok(tileset::Tileset {
            tilewidth: Some(written.tile_grid_size),
            tileheight: Some(written.tile_grid_size),
            margin: Some(written.padding),
            spacing: Some(written.spacing),
            image: written.rel_path.as_ref().map(|path| beside(&self.file, path)),
            imagewidth: Some(written.px_wid),
            imageheight: Some(written.px_hei),
            ..tileset::Tileset::default()
        })
    }

    /// A tileset's place among the cartridge's, drawn from the sheet at place `listed` or else from its own picture.
    pub fn load(
        &mut self,
        uid: i64,
        listed: Option<usize>,
        importer: &mut Importer<'_>,
    ) -> Result<usize, Report> {
        let (written, cut) = (self.definition(uid)?, self.cut(uid)?);
        let sheet = match (listed, &cut.image) {
            (Some(sheet), _) => sheet,
            (None, Some(picture)) => {
                importer.sheet_for(&cut.complete(&SheetEntry::whole(picture.clone())))?
            }
            (None, None) => {
                let cause = format!(
                    "tileset `{}` has no picture; LDtk's own icons are not supported",
                    written.identifier
                );
                return Err(Report::about(&self.file, cause));
            }
        };
        if let Some(&place) = self.places.get(&(uid, sheet)) {
            return Ok(place);
        }
        let mut lists: BTreeMap<u32, PropertyList<'_>> = BTreeMap::new();
        let tags = written.enum_tags.iter().flat_map(|tag| {
            tag.tile_ids.iter().map(|&id| (id, tag.enum_value_id.as_str(), Property::Whole(1)))
        });
        let texts =
            written.custom_data.iter().map(|own| (own.tile_id, "data", Property::Text(own.data.clone())));
        for (id, name, value) in tags.chain(texts) {
            let index = written.index_of_id(id, importer.loader.graphics.sheet(sheet));
            let list =
                lists.entry(index.unwrap_or(u32::MAX)).or_insert_with(|| PropertyList::new(&self.file));
            list.add(name, index.and(Some(value)), &mut importer.details)?;
        }
        lists.remove(&u32::MAX);
        let properties = lists.into_iter().map(|(index, list)| (index, list.finish())).collect();
        let place = importer.add_tileset(graphics::Tileset { sheet, properties, animations: Vec::new() });
        self.places.insert((uid, sheet), place);
        Ok(place)
    }

    /// The sprite that shows a rectangle of tiles. `None` is one of LDtk's own icons.
    pub fn load_rect(
        &mut self,
        rect: TileRect,
        importer: &mut Importer<'_>,
    ) -> Result<Option<ObjectTile>, Report> {
        if let Some(&tile) = self.rects.get(&rect) {
            return Ok(Some(tile));
        } else if self.definition(rect.tileset_uid)?.rel_path.is_none() {
            return Ok(None);
        }
        let mut tileset = self.load(rect.tileset_uid, None, importer)?;
        let written = self.definition(rect.tileset_uid)?;
        let outside = || {
            let cause = format!("an entity shows a tile that is not in tileset `{}`", written.identifier);
            Report::about(&self.file, cause)
        };
        let mut index = written.index_at((rect.x, rect.y), importer.tiles(tileset)).ok_or_else(outside)?;
        let side = written.tile_grid_size;
        let [width, height] =
            [rect.w, rect.h].map(|length| length.div_ceil(written.pitch()).saturating_mul(side));
        if (width, height) != (side, side) {
            importer.allow_sheet(&self.file, (width, height), 1)?;
            let picture = importer.tiles(tileset).bitmap();
            let (left, top) =
                (index % (picture.width() / side) * side, index / (picture.width() / side) * side);
            let sprite = Bitmap::from_fn(width, height, |x, y| picture.pixel(left + x, top + y));
            (tileset, index) = (importer.add_made_tileset(sprite, (width, height)), 0);
        }
        let tile = ObjectTile { tileset, index, flags: 0 };
        self.rects.insert(rect, tile);
        Ok(Some(tile))
    }
}

impl Tileset {
    /// From one tile's left edge to the next one's.
    fn pitch(&self) -> u32 {
        self.tile_grid_size.saturating_add(self.spacing).max(1)
    }

    /// The index in `sheet` of the tile at a place in the tileset's picture.
    pub(super) fn index_at(&self, (x, y): (u32, u32), sheet: &Sheet) -> Option<u32> {
        index_in(
            sheet,
            x.checked_sub(self.padding)? / self.pitch(),
            y.checked_sub(self.padding)? / self.pitch(),
        )
    }

    /// LDtk's numbers count a part of a tile at the right edge as a tile, and a sheet's do not.
    fn index_of_id(&self, id: u32, sheet: &Sheet) -> Option<u32> {
        let columns = self.px_wid.saturating_sub(self.padding.saturating_mul(2)).div_ceil(self.pitch());
        index_in(sheet, id.checked_rem(columns)?, id / columns)
    }
}

fn index_in(sheet: &Sheet, column: u32, row: u32) -> Option<u32> {
    let columns = sheet.bitmap().width() / sheet.size().0;
    (column < columns && row < sheet.count() / columns).then(|| row * columns + column)
}
