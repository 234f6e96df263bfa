//! Tile maps as a running game sees them: the cartridge's, under the tiles that the game has changed.

use std::ops::Range;

use super::{Display, Graphics, SpriteStyle, Tile, Work};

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

impl Display {
    /// Draws a map with its top left corner at `x` and `y`. `None`: there is no such map.
    pub fn map(&mut self, graphics: &Graphics, map: usize, x: i32, y: i32) -> Option<Work> {
        let (sheet, grid) = graphics.map(map)?;
        let (width, height) = (i64::from(sheet.size().0), i64::from(sheet.size().1));
        let mut canvas = self.view.canvas(&mut self.framebuffer);
        let (x, y) = canvas.place(x, y);
        let columns = visible_cells(x, width, grid.columns, &canvas.columns);
        for row in visible_cells(y, height, grid.rows, &canvas.rows) {
            let first = row * grid.columns;
            let cells = (map, first + columns.start)..(map, first + columns.end);
            let mut changes = self.changed_tiles.range(cells).peekable();
            canvas.work += 6 + columns.len() as Work;
            for column in columns.clone() {
                let tile = match changes.next_if(|&(&(_, cell), _)| cell == first + column) {
                    Some((_, index)) => index.map(upright),
                    None => grid.tiles[(first + column) as usize],
                };
                if let Some(Tile { index, flags }) = tile {
                    let place = (x + i64::from(column) * width, y + i64::from(row) * height);
                    canvas.sprite(
                        &sheet.sprite(index),
                        place,
                        SpriteStyle { flags, ..SpriteStyle::default() },
                    );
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
