//! A cartridge's sprites and maps, which never change.

mod animation;
mod editor_data;
mod properties;

use self::editor_data::by_number;
use super::Sheet;

pub(crate) use self::animation::Animation;
pub(crate) use self::editor_data::{EditorData, Layer, Level, Object, ObjectTile, Tileset, Values};
pub(crate) use self::properties::{ByName, Properties, Property};

/// One cell of a map that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    /// The sprite, counted within the map's sheet, or through its layer's tilesets.
    pub index: u32,
    /// As in [`super::SpriteStyle`].
    pub flags: u8,
}

/// Tiles, row by row from the top left.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub columns: u32,
    pub rows: u32,
    pub tiles: Vec<Option<Tile>>,
}

impl Grid {
    /// Where a column and row are in `tiles`.
    pub(super) fn cell(&self, column: i32, row: i32) -> Option<u32> {
        let (column, row) = (u32::try_from(column).ok()?, u32::try_from(row).ok()?);
        (column < self.columns && row < self.rows).then(|| row * self.columns + column)
    }
}

/// All the sheets and maps of a cartridge.
#[derive(Debug, Default)]
pub(crate) struct Graphics {
    /// Each with the number of its first sprite.
    sheets: Vec<(usize, Sheet)>,
    /// Each with the place of its sheet in `sheets`.
    maps: Vec<(usize, Grid)>,
    symbols: Vec<(String, i64)>,
    pub editor_data: EditorData,
}

impl Graphics {
    /// Each sheet's name with the number of its first sprite, and each map's and animation's name with its number.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, i64)> {
        self.symbols.iter().map(|(name, number)| (name.as_str(), *number))
    }

    /// Numbers a sheet's sprites on from the last sheet's.
    pub fn add_sheet(&mut self, name: &str, sheet: Sheet) {
        self.add_symbol(name, self.sprite_count() as i64);
        self.add_unnamed_sheet(sheet);
    }

    /// As [`Self::add_sheet`], for one that a map brings along. Returns its place.
    pub fn add_unnamed_sheet(&mut self, sheet: Sheet) -> usize {
        self.sheets.push((self.sprite_count(), sheet));
        self.sheets.len() - 1
    }

    pub fn add_symbol(&mut self, name: &str, number: i64) {
        self.symbols.push((name.to_owned(), number));
    }

    /// How many sprites all the sheets hold.
    pub fn sprite_count(&self) -> usize {
        self.sheets.last().map_or(0, |(first, last)| first + last.count() as usize)
    }

    pub fn sheet_count(&self) -> usize {
        self.sheets.len()
    }

    /// The sheet that was added at this place, from 0.
    pub fn sheet(&self, place: usize) -> &Sheet {
        &self.sheets[place].1
    }

    /// Adds a map, all of whose tiles are in the sheet at place `sheet`.
    pub fn add_map(&mut self, name: &str, sheet: usize, grid: Grid) {
        self.add_symbol(name, self.maps.len() as i64);
        self.add_unnamed_map(sheet, grid);
    }

    pub fn add_unnamed_map(&mut self, sheet: usize, grid: Grid) {
        self.maps.push((sheet, grid));
    }

    /// Adds a map whose tiles are in `layer`'s tilesets, of which there is at least one.
    pub fn add_layer(&mut self, name: &str, layer: Layer, grid: Grid) {
        let sheet = self.editor_data.tilesets[layer.tilesets[0].1].sheet;
        self.editor_data.layers.resize_with(self.maps.len(), || None);
        self.editor_data.layers.push(Some(Box::new(layer)));
        self.add_map(name, sheet, grid);
    }

    /// Each map's grid, with the place of its sheet.
    pub fn maps(&self) -> &[(usize, Grid)] {
        &self.maps
    }

    /// Whether any of it came from a file that says more than a picture or a grid does.
    pub fn has_editor_data(&self) -> bool {
        !self.editor_data.animations.is_empty() || !self.editor_data.layers.is_empty()
    }

    /// All that a program can see of the sheets and maps. Fingerprints hash these bytes, so their layout is fixed.
    pub fn canonical_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut put = |words: &[u32]| bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        put(&[self.sheets.len() as u32]);
        for (_, sheet) in &self.sheets {
            let (bitmap, (across, down)) = (sheet.bitmap(), sheet.size());
            put(&[across, down, bitmap.width(), bitmap.height()]);
            put(&Vec::from_iter(bitmap.pixels.iter().map(|pixel| pixel.hex())));
        }
        for (sheet, grid) in &self.maps {
            put(&[*sheet as u32, grid.columns, grid.rows]);
            for tile in &grid.tiles {
                put(&tile.map_or([u32::MAX, 0], |tile| [tile.index, tile.flags.into()]));
            }
        }
        if self.has_editor_data() {
            bytes.extend(rmp_serde::to_vec(&self.editor_data).expect("it is plain data"));
        }
        bytes
    }

    /// The sheet that holds a sprite, and its index there.
    pub(super) fn sprite(&self, number: usize) -> Option<(&Sheet, u32)> {
        let place = self.sheets.partition_point(|&(first, _)| first <= number).checked_sub(1)?;
        let (first, sheet) = &self.sheets[place];
        let index = u32::try_from(number - first).ok()?;
        (index < sheet.count()).then_some((sheet, index))
    }

    pub fn map(&self, number: usize) -> Option<(&Sheet, &Grid)> {
        self.maps.get(number).map(|(sheet, grid)| (self.sheet(*sheet), grid))
    }

    /// `None` is a map that is only a grid, or no map.
    #[inline]
    pub fn layer(&self, map: usize) -> Option<&Layer> {
        self.editor_data.layers.get(map)?.as_deref()
    }

    /// How many tiles a program may put in a map.
    pub(super) fn tile_count(&self, map: usize) -> Option<u32> {
        let Some(layer) = self.layer(map) else { return Some(self.map(map)?.0.count()) };
        let &(first, last) = layer.tilesets.last()?;
        Some(
            layer.first_merged().unwrap_or(first + self.sheet(self.editor_data.tilesets[last].sheet).count()),
        )
    }

    /// A property of a cell's value, or else of its tile.
    pub(super) fn cell_property(
        &self,
        map: usize,
        value: u32,
        tile: Option<u32>,
        name: &str,
    ) -> Option<&Property> {
        let layer = self.layer(map)?;
        by_number(&layer.value_properties, value).and_then(|properties| properties.get(name)).or_else(|| {
            let (tileset, index) = layer.locate(tile?);
            by_number(&self.editor_data.tilesets[tileset].properties, index)?.get(name)
        })
    }

    /// The number of the sprite that an object's tile shows in this frame.
    pub fn object_sprite(&self, tile: ObjectTile, frame: u64) -> usize {
        let tileset = &self.editor_data.tilesets[tile.tileset];
        self.sheets[tileset.sheet].0 + tileset.sprite(tile.index, frame) as usize
    }
}
