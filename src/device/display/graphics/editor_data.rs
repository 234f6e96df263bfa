//! What sprite and level editors add to sheets and grids: animations, objects and properties.
//!
//! Packed cartridges and fingerprints hold these types field by field, in order, so a change is a new format.

use serde::{Deserialize, Serialize};

use super::{Animation, ByName, Graphics, Grid, Properties};

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct EditorData {
    /// Their sprites are numbered as a program numbers them.
    pub animations: Vec<Animation>,
    pub tilesets: Vec<Tileset>,
    pub objects: Vec<Object>,
    pub levels: Vec<Level>,
    /// By the number of their map. One that is only a grid has none.
    pub layers: Vec<Option<Box<Layer>>>,
}

/// A sheet as a level editor uses it. Both lists are in the order of their tiles.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tileset {
    /// The place of its sheet.
    pub sheet: usize,
    /// Their sprites are counted within the sheet.
    pub animations: Vec<(u32, Animation)>,
    pub properties: Vec<(u32, Properties)>,
}

/// What the layers of one Tiled map or LDtk level share.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Level {
    pub properties: Properties,
    /// The numbers of the objects that have each class, name or layer. The empty label has them all.
    pub objects: ByName<Vec<u32>>,
}

/// A Tiled object or an LDtk entity. Places are in pixels from the map's top left corner.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Object {
    pub class: String,
    pub name: String,
    pub layer: String,
    /// The top left corner, before it is turned.
    pub place: (i32, i32),
    pub size: (i32, i32),
    /// Clockwise, in radians.
    pub angle: f64,
    pub tile: Option<ObjectTile>,
    pub points: Vec<(i32, i32)>,
    pub properties: Properties,
}

/// The tile that an editor shows for an object.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct ObjectTile {
    pub tileset: usize,
    pub index: u32,
    /// As in [`crate::device::display::SpriteStyle`].
    pub flags: u8,
}

/// What a map has besides its grid.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Layer {
    pub level: usize,
    /// The grid's numbers run through these in turn. Each has the number of its first tile.
    pub tilesets: Vec<(u32, usize)>,
    /// Where tiles overlap, a cell holds a merged tile, from the last tileset. These are the tiles that they read as.
    pub merged: Vec<Option<u32>>,
    /// How far the editor has moved the layer, in pixels.
    pub offset: (i32, i32),
    pub values: Values,
    /// In the order of their values.
    pub value_properties: Vec<(u32, Properties)>,
}

/// The numbers in one of LDtk's integer layers.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) enum Values {
    #[default]
    #[serde(rename = "none")]
    None,
    /// Each cell's tile is its value.
    #[serde(rename = "tiles")]
    Tiles,
    /// Row by row, under tiles that rules have chosen.
    #[serde(rename = "cells")]
    Cells(Vec<u32>),
}

impl Tileset {
    /// The sprite that a tile shows in this frame, counted within the sheet.
    #[inline]
    pub fn sprite(&self, index: u32, frame: u64) -> u32 {
        by_number(&self.animations, index).map_or(index, |animation| animation.sprite(frame))
    }
}

impl Object {
    /// Its class, name and layer, and the empty label that every object has.
    pub fn labels(&self) -> [&str; 4] {
        [&self.class, &self.name, &self.layer, ""]
    }
}

impl Layer {
    /// The place of the tileset that holds a number of the grid, and the tile's index there.
    #[inline]
    pub(in crate::device::display) fn locate(&self, number: u32) -> (usize, u32) {
        let (first, tileset) =
            self.tilesets[self.tilesets.partition_point(|&(first, _)| first <= number) - 1];
        (tileset, number - first)
    }

    /// The number of the first merged tile, if there are any.
    pub(in crate::device::display) fn first_merged(&self) -> Option<u32> {
        self.tilesets.last().filter(|_| !self.merged.is_empty()).map(|&(first, _)| first)
    }

    fn is_valid(&self, graphics: &Graphics, sheet: usize, grid: &Grid) -> bool {
        let (mut count, mut last_count) = (0u32, 0);
        for &(first, tileset) in &self.tilesets {
            let Some(tileset) = graphics.editor_data.tilesets.get(tileset) else { return false };
            let own = graphics.sheet(tileset.sheet);
            if first != count || own.size() != graphics.sheet(sheet).size() {
                return false;
            }
            let Some(next) = count.checked_add(own.count()) else { return false };
            (count, last_count) = (next, own.count());
        }
        let merged_fit = self.first_merged().is_none_or(|first| {
            first > 0
                && self.merged.len() == last_count as usize
                && self.merged.iter().flatten().all(|&tile| tile < first)
        });
        count > 0
            && merged_fit
            && self.level < graphics.editor_data.levels.len()
            && grid.tiles.iter().flatten().all(|tile| tile.index < count)
            && !matches!(&self.values, Values::Cells(values) if values.len() != grid.tiles.len())
            && self.value_properties.iter().all(|(_, properties)| properties.is_valid())
    }
}

impl Graphics {
    /// Whether, in graphics that were read from a file, every number leads to something.
    pub fn is_valid(&self) -> bool {
        let EditorData { animations, tilesets, objects, levels, layers } = &self.editor_data;
        let tiles_in = |sheet: usize| self.sheets.get(sheet).map(|(_, sheet)| sheet.count());
        let tileset_fits = |tileset: &Tileset| {
            tiles_in(tileset.sheet).is_some_and(|count| {
                tileset.animations.iter().all(|(_, animation)| animation.is_valid(count as usize))
            }) && tileset.properties.iter().all(|(_, properties)| properties.is_valid())
        };
        let tile_fits = |tile: ObjectTile| {
            let count = tilesets.get(tile.tileset).and_then(|tileset| tiles_in(tileset.sheet));
            tile.flags < 8 && count.is_some_and(|count| tile.index < count)
        };
        let object_fits = |object: &Object| {
            object.angle.is_finite() && object.properties.is_valid() && object.tile.is_none_or(tile_fits)
        };
        let level_fits = |level: &Level| {
            level.properties.is_valid()
                && level.objects.values().flatten().all(|&number| (number as usize) < objects.len())
        };
        let map_fits = |(map, (sheet, grid)): (usize, &(usize, Grid))| {
            tiles_in(*sheet).is_some_and(|count| match self.layer(map) {
                Some(layer) => layer.is_valid(self, *sheet, grid),
                None => grid.tiles.iter().flatten().all(|tile| tile.index < count),
            })
        };
        animations.iter().all(|animation| animation.is_valid(self.sprite_count()))
            && tilesets.iter().all(tileset_fits)
            && objects.iter().all(object_fits)
            && levels.iter().all(level_fits)
            && layers.len() <= self.maps.len()
            && self.maps.iter().enumerate().all(map_fits)
    }
}

/// Finds a value in a list that is in the order of its numbers.
#[inline]
pub(super) fn by_number<T>(list: &[(u32, T)], number: u32) -> Option<&T> {
    Some(&list[list.binary_search_by_key(&number, |&(known, _)| known).ok()?].1)
}
