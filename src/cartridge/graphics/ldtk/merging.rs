//! LDtk's rules stack tiles and move them off the grid. A map has one tile to a cell, so such cells get merged ones.

use std::collections::BTreeMap;

use crate::cartridge::graphics::importer::Importer;
use crate::device::display::graphics::Layer;
use crate::device::display::{Bitmap, Grid, Sheet, SpriteStyle, Tile};
use crate::device::picture::Color;
use crate::source::Report;

/// A tile, and where its top left corner is in pixels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp {
    pub x: i64,
    pub y: i64,
    pub index: u32,
    /// Flips, but no turn.
    pub flags: u8,
}

/// Fills an empty grid with square tiles of the layer's one tileset, which are listed from the bottom up.
pub(super) fn fill(
    file: &str,
    stamps: &[Stamp],
    (layer, grid): (&mut Layer, &mut Grid),
    importer: &mut Importer<'_>,
) -> Result<(), Report> {
    let tileset = layer.tilesets[0].1;
    let (side, count) = (importer.tiles(tileset).size().0, importer.tiles(tileset).count());
    // Each stack that needs a merged tile, with its number among them.
    let mut numbers: BTreeMap<&[Stamp], u32> = BTreeMap::new();
    let mut stacks: Vec<&[Stamp]> = Vec::new();
    let cells = by_cell(stamps, side.into(), grid);
    for (&cell, stack) in &cells {
        grid.tiles[cell] = Some(match **stack {
            [Stamp { x: 0, y: 0, index, flags }] => Tile { index, flags },
            _ => {
                let number = *numbers.entry(stack).or_insert(stacks.len() as u32);
                if number as usize == stacks.len() {
                    importer.blended.take(file, u64::from(side * side) * stack.len() as u64)?;
                    stacks.push(stack);
                }
                Tile { index: count + number, flags: 0 }
            }
        });
    }
    if stacks.is_empty() {
        return Ok(());
    }
    importer.allow_sheet(file, (side, side), stacks.len() as u32)?;
    let sheet = importer.tiles(tileset);
    let merged = Bitmap::from_fn(side, side * stacks.len() as u32, |x, y| {
        stacks[(y / side) as usize].iter().rev().find_map(|stamp| stamp.pixel(x, y % side, sheet))
    });
    layer.tilesets.push((count, importer.add_made_tileset(merged, (side, side))));
    let is_mostly_inside = |stamp: &&Stamp| {
        [stamp.x, stamp.y].iter().all(|at| (at + i64::from(side / 2)).div_euclid(side.into()) == 0)
    };
    layer.merged =
        stacks.iter().map(|stack| stack.iter().rfind(is_mostly_inside).map(|top| top.index)).collect();
    Ok(())
}

/// The stamps that reach into each cell, with their places counted from its corner.
fn by_cell(stamps: &[Stamp], side: i64, grid: &Grid) -> BTreeMap<usize, Vec<Stamp>> {
    let reach = |start: i64, cells: u32| {
        start.div_euclid(side).max(0)..=(start + side - 1).div_euclid(side).min(i64::from(cells) - 1)
    };
    let mut cells: BTreeMap<usize, Vec<Stamp>> = BTreeMap::new();
    for stamp in stamps {
        for row in reach(stamp.y, grid.rows) {
            for column in reach(stamp.x, grid.columns) {
                let inside = Stamp { x: stamp.x - column * side, y: stamp.y - row * side, ..*stamp };
                cells.entry((row * i64::from(grid.columns) + column) as usize).or_default().push(inside);
            }
        }
    }
    cells
}

impl Stamp {
    /// What it shows at a place in its cell.
    fn pixel(&self, x: u32, y: u32, sheet: &Sheet) -> Option<Color> {
        let side = sheet.size().0;
        let in_tile = |place: u32, start: i64, flip: u8| {
            let place = u32::try_from(i64::from(place) - start).ok().filter(|&place| place < side)?;
            Some(if self.flags & flip == 0 { place } else { side - 1 - place })
        };
        let (x, y) = (in_tile(x, self.x, SpriteStyle::FLIP_X)?, in_tile(y, self.y, SpriteStyle::FLIP_Y)?);
        let columns = sheet.bitmap().width() / side;
        sheet.bitmap().pixel(self.index % columns * side + x, self.index / columns * side + y)
    }
}
