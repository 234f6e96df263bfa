//! Tile maps as a running game sees them: the cartridge's, under the tiles that the game has changed.

use std::collections::BTreeMap;
use std::ops::Range;

use super::sprite::Sprite;
use super::{Display, Graphics, Grid, Sheet, SpriteStyle, Tile, Work};

/// How many tiles, in all maps together, may differ from the cartridge's.
const MAX_CHANGED_TILES: usize = 262_144;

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
    map: usize,
    sheet: &'a Sheet,
    grid: &'a Grid,
    /// `None` if the game has changed nothing in this map, which saves a search for each cell.
    changes: Option<&'a ChangedTiles>,
}

impl<'a> MapView<'a> {
    /// `frame` counts from power-on. `None`: there is no such map.
    pub fn new(graphics: &'a Graphics, changes: &'a ChangedTiles, map: usize, _frame: u64) -> Option<Self> {
        let (sheet, grid) = graphics.map(map)?;
        let is_changed = changes.range((map, 0)..(map + 1, 0)).next().is_some();
        Some(Self { map, sheet, grid, changes: is_changed.then_some(changes) })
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
        let Tile { index, flags } = match self.changes.and_then(|changes| changes.get(&(self.map, cell))) {
            Some(changed) => upright((*changed)?),
            None => self.grid.tiles[cell as usize]?,
        };
        Some((self.sheet.sprite(index), flags))
    }
}

impl Display {
    /// Draws a map with its top left corner at `x` and `y`. `None`: there is no such map.
    pub fn map(&mut self, graphics: &Graphics, map: usize, x: i32, y: i32, frame: u64) -> Option<Work> {
        let (mut canvas, map) = self.canvas_and_map(graphics, map, frame)?;
        let (width, height) = (i64::from(map.tile_size().0), i64::from(map.tile_size().1));
        let (x, y) = canvas.place(x, y);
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
        let (_, grid) = graphics.map(map)?;
        let index = grid.cell(column, row).and_then(|cell| match self.changed_tiles.get(&(map, cell)) {
            Some(&changed) => changed,
            None => grid.tiles[cell as usize].map(|tile| tile.index),
        });
        Some(index.map_or(-1, i64::from))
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
        let (sheet, grid) = graphics.map(map).ok_or(TileError::NoSuchMap(map))?;
        if !(-1..sheet.count().into()).contains(&tile) {
            return Err(TileError::NoSuchTile { tile, last: sheet.count() - 1 });
        }
        let Some(cell) = grid.cell(column, row) else { return Ok(0) };
        let index = u32::try_from(tile).ok();
        if grid.tiles[cell as usize] == index.map(upright) {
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
                graphics.map(map).is_some_and(|(sheet, grid)| {
                    (cell as usize) < grid.tiles.len() && index.is_none_or(|index| index < sheet.count())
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
