//! A cartridge's sprites and maps, which never change.

use super::Sheet;

/// One cell of a map that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    /// The sprite, counted within the map's sheet.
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
}

impl Graphics {
    /// Each sheet's name with the number of its first sprite, and each map's name with its number.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, i64)> {
        self.symbols.iter().map(|(name, number)| (name.as_str(), *number))
    }

    /// Numbers a sheet's sprites on from the last sheet's.
    pub fn add_sheet(&mut self, name: &str, sheet: Sheet) {
        let first = self.sheets.last().map_or(0, |(first, last)| first + last.count() as usize);
        self.symbols.push((name.to_owned(), first as i64));
        self.sheets.push((first, sheet));
    }

    /// The sheet that was added at this place, from 0.
    pub fn sheet(&self, place: usize) -> &Sheet {
        &self.sheets[place].1
    }

    /// Adds a map, all of whose tiles are in the sheet at place `sheet`.
    pub fn add_map(&mut self, name: &str, sheet: usize, grid: Grid) {
        self.symbols.push((name.to_owned(), self.maps.len() as i64));
        self.maps.push((sheet, grid));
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
        bytes
    }

    /// The sheet that holds a sprite, and its index there.
    pub(super) fn sprite(&self, number: usize) -> Option<(&Sheet, u32)> {
        let place = self.sheets.partition_point(|&(first, _)| first <= number).checked_sub(1)?;
        let (first, sheet) = &self.sheets[place];
        let index = u32::try_from(number - first).ok()?;
        (index < sheet.count()).then_some((sheet, index))
    }

    pub(super) fn map(&self, number: usize) -> Option<(&Sheet, &Grid)> {
        self.maps.get(number).map(|(sheet, grid)| (self.sheet(*sheet), grid))
    }
}
