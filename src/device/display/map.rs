//! Tile maps as a running game sees them: the cartridge's, under the tiles that the game has changed.

use std::collections::BTreeMap;
use std::ops::Range;

use super::graphics::{Layer, Property, Values};
use super::sprite::Sprite;
use super::{Display, Graphics, Grid, Sheet, SpriteStyle, Tile, Work};

/// How many tiles, in all maps together, may differ from the cartridge's.
const MAX_CHANGED_TILES: usize = 262_144;
/// What it costs to look for a property in one cell.
const CELL_SEARCH: Work = 4;

/// Why a tile cannot be set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TileError {
    #[error("there is no map {0}")]
    NoSuchMap(usize),
    #[error("there is no tile {tile}; this map's sheet has tiles 0 to {last}, and -1 is empty")]
    NoSuchTile { tile: i64, last: u32 },
    #[error("more than {MAX_CHANGED_TILES} tiles are changed, which is the limit")]
    TooManyChanges,
}

/// By map and cell, each tile that differs from the cartridge's. `None` is an emptied one.
type ChangedTiles = BTreeMap<(usize, u32), Option<u32>>;

/// One map as it looks in one frame: with the game's changes, and each animated tile at its current sprite.
pub(super) struct MapView<'a> {
    graphics: &'a Graphics,
    map: usize,
    sheet: &'a Sheet,
    grid: &'a Grid,
    layer: Option<&'a Layer>,
    frame: u64,
    /// `None` if the game has changed nothing in this map, which saves a search for each cell.
    changes: Option<&'a ChangedTiles>,
}

impl<'a> MapView<'a> {
    /// `frame` counts from power-on. `None`: there is no such map.
    pub fn new(graphics: &'a Graphics, changes: &'a ChangedTiles, map: usize, frame: u64) -> Option<Self> {
        let (sheet, grid) = graphics.map(map)?;
        let is_changed = changes.range((map, 0)..(map + 1, 0)).next().is_some();
        let layer = graphics.layer(map);
        Some(Self { graphics, map, sheet, grid, layer, frame, changes: is_changed.then_some(changes) })
    }

    /// Columns and rows.
    pub fn size(&self) -> (u32, u32) {
        (self.grid.columns, self.grid.rows)
    }

    /// The width and height of a cell, and of every sprite that [`Self::sprite`] gives.
    pub fn tile_size(&self) -> (u32, u32) {
        self.sheet.size()
    }

    /// What a cell shows, with its [`SpriteStyle`] flags. `None` is an empty cell, or a place outside.
    ///
    /// There is never more than one sprite, because stacked tiles are merged when the map is loaded.
    #[inline]
    pub fn sprite(&self, column: i32, row: i32) -> Option<(Sprite<'a>, u8)> {
        let cell = self.grid.cell(column, row)?;
        let Tile { index, flags } = match self.change(cell) {
            Some(changed) => upright(changed?),
            None => self.grid.tiles[cell as usize]?,
        };
        let Some(layer) = self.layer else { return Some((self.sheet.sprite(index), flags)) };
        let (tileset, index) = layer.locate(index);
        let tileset = &self.graphics.editor_data.tilesets[tileset];
        Some((self.graphics.sheet(tileset.sheet).sprite(tileset.sprite(index, self.frame)), flags))
    }

    /// What the game has put in a cell, if it has changed it.
    #[inline]
    fn change(&self, cell: u32) -> Option<Option<u32>> {
        self.changes?.get(&(self.map, cell)).copied()
    }

    /// The number that a program reads in a cell.
    fn tile(&self, cell: u32) -> Option<u32> {
        if let Some(changed) = self.change(cell) {
            return changed;
        }
        let index = self.grid.tiles[cell as usize]?.index;
        match self
            .layer
            .and_then(|layer| layer.merged.get(index.checked_sub(layer.first_merged()?)? as usize))
        {
            Some(&top) => top,
            None => Some(index),
        }
    }

    /// A cell's number in an integer layer. One that lay under a tile goes when the game changes that tile.
    fn value(&self, cell: u32) -> u32 {
        match self.layer.map(|layer| &layer.values) {
            Some(Values::Tiles) => self.tile(cell).unwrap_or(0),
            Some(Values::Cells(values)) if self.change(cell).is_none() => values[cell as usize],
            _ => 0,
        }
    }

    /// Where the editor has moved the first cell to, in pixels.
    fn offset(&self) -> (i64, i64) {
        self.layer.map_or((0, 0), |layer| (layer.offset.0.into(), layer.offset.1.into()))
    }
}

impl Display {
    /// Draws a map with its top left corner at `x` and `y`. `None`: there is no such map.
    pub fn map(&mut self, graphics: &Graphics, map: usize, x: i32, y: i32, frame: u64) -> Option<Work> {
        let (mut canvas, map) = self.canvas_and_map(graphics, map, frame)?;
        let (width, height) = (i64::from(map.tile_size().0), i64::from(map.tile_size().1));
        let (x, y) = canvas.place(x, y);
        let (x, y) = (x + map.offset().0, y + map.offset().1);
        let columns = visible_cells(x, width, map.size().0, &canvas.columns);
        for row in visible_cells(y, height, map.size().1, &canvas.rows) {
            canvas.work += 6 + columns.len() as Work;
            for column in columns.clone() {
                if let Some((sprite, flags)) = map.sprite(column as i32, row as i32) {
                    let place = (x + i64::from(column) * width, y + i64::from(row) * height);
                    canvas.sprite(&sprite, place, SpriteStyle { flags, ..SpriteStyle::default() });
                }
            }
        }
        Some(canvas.work)
    }

    /// Columns and rows.
    pub fn map_size(graphics: &Graphics, map: usize) -> Option<(u32, u32)> {
        graphics.map(map).map(|(_, grid)| (grid.columns, grid.rows))
    }

    /// A tile's index in the map's sheet, or -1 if it is empty or outside. `None`: there is no such map.
    pub fn tile(&self, graphics: &Graphics, map: usize, column: i32, row: i32) -> Option<i64> {
        let map = self.cells(graphics, map)?;
        Some(map.grid.cell(column, row).and_then(|cell| map.tile(cell)).map_or(-1, i64::from))
    }

    /// A cell's number in an integer layer, and otherwise 0. `None`: there is no such map.
    pub fn tile_value(&self, graphics: &Graphics, map: usize, column: i32, row: i32) -> Option<u32> {
        let map = self.cells(graphics, map)?;
        Some(map.grid.cell(column, row).map_or(0, |cell| map.value(cell)))
    }

    pub fn tile_property<'a>(
        &self,
        graphics: &'a Graphics,
        map: usize,
        column: i32,
        row: i32,
        name: &str,
    ) -> Option<&'a Property> {
        let map = self.cells(graphics, map)?;
        let cell = map.grid.cell(column, row)?;
        graphics.cell_property(map.map, map.value(cell), map.tile(cell), name)
    }

    /// Whether a property is set in any cell under a rectangle of pixels. `None`: there is no such map.
    pub fn touches_tile(
        &self,
        graphics: &Graphics,
        map: usize,
        (x, y): (i32, i32),
        (width, height): (i32, i32),
        name: &str,
    ) -> Option<(bool, Work)> {
        let map = self.cells(graphics, map)?;
        if width <= 0 || height <= 0 {
            return Some((false, 0));
        }
        let pixels = |start: i32, length: i32| i64::from(start)..i64::from(start) + i64::from(length);
        let (offset, tile_size) = (map.offset(), map.tile_size());
        let columns = visible_cells(offset.0, tile_size.0.into(), map.grid.columns, &pixels(x, width));
        let mut work = 0;
        for row in visible_cells(offset.1, tile_size.1.into(), map.grid.rows, &pixels(y, height)) {
            work += 1;
            for column in columns.clone() {
                work += CELL_SEARCH + name.len() as Work / 32;
                let cell = row * map.grid.columns + column;
                let property = graphics.cell_property(map.map, map.value(cell), map.tile(cell), name);
                if property.is_some_and(Property::is_set) {
                    return Some((true, work));
                }
            }
        }
        Some((false, work))
    }

    /// A view for reading a few cells, which is not worth the search that [`MapView::new`] makes.
    #[inline]
    fn cells<'a>(&'a self, graphics: &'a Graphics, map: usize) -> Option<MapView<'a>> {
        let ((sheet, grid), layer) = (graphics.map(map)?, graphics.layer(map));
        Some(MapView { graphics, map, sheet, grid, layer, frame: 0, changes: Some(&self.changed_tiles) })
    }

    /// Changes a tile, or empties it with -1. A place outside the map is ignored.
    pub fn set_tile(
        &mut self,
        graphics: &Graphics,
        map: usize,
        column: i32,
        row: i32,
        tile: i64,
    ) -> Result<Work, TileError> {
        let ((_, grid), count) =
            graphics.map(map).zip(graphics.tile_count(map)).ok_or(TileError::NoSuchMap(map))?;
        if !(-1..count.into()).contains(&tile) {
            return Err(TileError::NoSuchTile { tile, last: count - 1 });
        }
        let Some(cell) = grid.cell(column, row) else { return Ok(0) };
        let index = u32::try_from(tile).ok();
        let values = graphics.layer(map).map(|layer| &layer.values);
        let has_value = matches!(values, Some(Values::Cells(values)) if values[cell as usize] != 0);
        if grid.tiles[cell as usize] == index.map(upright) && !has_value {
            self.changed_tiles.remove(&(map, cell));
        } else if self.changed_tiles.len() < MAX_CHANGED_TILES
            || self.changed_tiles.contains_key(&(map, cell))
        {
            self.changed_tiles.insert((map, cell), index);
        } else {
            return Err(TileError::TooManyChanges);
        }
        Ok(10)
    }

    /// Puts a map back as the cartridge has it. `None`: there is no such map.
    pub fn reset_map(&mut self, graphics: &Graphics, map: usize) -> Option<Work> {
        graphics.map(map)?;
        Some(6 + 6 * self.changed_tiles.extract_if((map, 0)..(map + 1, 0), |_, _| true).count() as Work)
    }

    pub(super) fn changed_tiles_fit(&self, graphics: &Graphics) -> bool {
        self.changed_tiles.len() <= MAX_CHANGED_TILES
            && self.changed_tiles.iter().all(|(&(map, cell), index)| {
                graphics.map(map).zip(graphics.tile_count(map)).is_some_and(|((_, grid), count)| {
                    (cell as usize) < grid.tiles.len() && index.is_none_or(|index| index < count)
                })
            })
    }
}

fn upright(index: u32) -> Tile {
    Tile { index, flags: 0 }
}

/// Which of `count` cells, each `size` long and the first at `start`, touch `visible`.
fn visible_cells(start: i64, size: i64, count: u32, visible: &Range<i64>) -> Range<u32> {
    let cell = |place: i64| (place - start).div_euclid(size).clamp(0, count.into()) as u32;
    cell(visible.start)..cell(visible.end + size - 1)
}
