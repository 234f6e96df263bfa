//! Sprites and maps as endless pictures to take colours from, and rows and columns that are drawn from them.

use super::map::MapView;
use super::ramp::{Extent, Ramp};
use super::sprite::{Sprite, Walk};
use super::{Canvas, Work};
use crate::device::picture::Color;

/// What a texture has beyond its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wrap {
    Transparent,
    Repeat,
}

enum Source<'a> {
    Sprite(Sprite<'a>),
    Map(MapView<'a>),
}

/// A grid of sprites. A lone sprite is a grid of one.
pub(crate) struct Texture<'a> {
    source: Source<'a>,
    wrap: Wrap,
    /// Columns and rows.
    size: (i32, i32),
    cell_size: (i32, i32),
    /// The cell of the last texel, which most likely has the next one too.
    cell: Cell<'a>,
    /// What finding cells has cost.
    work: Work,
}

#[derive(Clone, Copy)]
struct Cell<'a> {
    left: i64,
    top: i64,
    walk: Walk<'a>,
}

impl<'a> Texture<'a> {
    pub fn of_sprite(sprite: Sprite<'a>, wrap: Wrap) -> Self {
        Self::new(Source::Sprite(sprite), wrap, (1, 1), sprite.size())
    }

    pub(super) fn of_map(map: MapView<'a>, wrap: Wrap) -> Self {
        let (size, cell_size) = (map.size(), map.tile_size());
        Self::new(Source::Map(map), wrap, size, cell_size)
    }

    fn new(source: Source<'a>, wrap: Wrap, size: (u32, u32), cell_size: (u32, u32)) -> Self {
        let signed = |(across, down): (u32, u32)| (across.max(1) as i32, down.max(1) as i32);
        let nowhere = Cell { left: 1 << 40, top: 0, walk: Walk::EMPTY };
        Self { source, wrap, size: signed(size), cell_size: signed(cell_size), cell: nowhere, work: 0 }
    }

    /// The colour at a place within the range of an `i32`. It may be transparent.
    #[inline(always)]
    pub(super) fn texel(&mut self, u: i64, v: i64) -> Color {
        let (width, height) = self.cell_size;
        if (u - self.cell.left) as u64 >= width as u64 || (v - self.cell.top) as u64 >= height as u64 {
            self.enter_cell(u as i32, v as i32);
        }
        self.cell.walk.texel(u - self.cell.left, v - self.cell.top)
    }

    #[inline(never)]
    fn enter_cell(&mut self, u: i32, v: i32) {
        let (width, height) = self.cell_size;
        let (mut column, mut row) = (u.div_euclid(width), v.div_euclid(height));
        let (left, top) = (i64::from(column) * i64::from(width), i64::from(row) * i64::from(height));
        let (walk, work) = match &self.source {
            Source::Sprite(sprite) if self.wrap == Wrap::Repeat || (column, row) == (0, 0) => {
                (sprite.walk(0), 1)
            }
            Source::Sprite(_) => (Walk::EMPTY, 1),
            Source::Map(map) => {
                if self.wrap == Wrap::Repeat {
                    (column, row) = (column.rem_euclid(self.size.0), row.rem_euclid(self.size.1));
                }
                (map.sprite(column, row).map_or(Walk::EMPTY, |(sprite, flags)| sprite.walk(flags)), 3)
            }
        };
        self.cell = Cell { left, top, walk };
        self.work += work;
    }

    /// What finding cells has cost since this was last asked.
    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }
}

/// A straight way through a texture, from one `(u, v)` to another.
pub(crate) type Segment = [(f64, f64); 2];

impl Canvas<'_> {
    /// Stretches a segment of a texture over a part of row `y`.
    pub fn textured_row(&mut self, texture: &mut Texture<'_>, across: Extent, y: i32, [from, to]: Segment) {
        let (across, row) = (self.across(across), self.place(0, y).1);
        let columns = across.pixels(&self.columns);
        self.work += 6;
        if self.rows.contains(&row) {
            let ramps =
                [(from.0, to.0), (from.1, to.1)].map(|(from, to)| across.ramp(from, to, columns.start));
            self.sample_row(texture, row, columns, ramps);
        }
    }

    /// Stretches a segment of a texture over a part of column `x`.
    pub fn textured_column(&mut self, texture: &mut Texture<'_>, x: i32, down: Extent, [from, to]: Segment) {
        let (column, down) = (self.place(x, 0).0, self.down(down));
        let rows = down.pixels(&self.rows);
        self.work += 6;
        if self.columns.contains(&column) {
            let [mut u, mut v] =
                [(from.0, to.0), (from.1, to.1)].map(|(from, to)| down.ramp(from, to, rows.start));
            self.paint_column(column, rows.clone(), || texture.texel(u.advance(), v.advance()));
            self.work += (rows.end - rows.start) as Work / 4 + texture.take_work();
        }
    }

    /// Draws visible `columns` of a visible row, from the texels that the ramps of u and v lead through.
    pub(super) fn sample_row(
        &mut self,
        texture: &mut Texture<'_>,
        row: i64,
        columns: std::ops::Range<i64>,
        [mut u, mut v]: [Ramp; 2],
    ) {
        self.paint_row(row, columns.clone(), || texture.texel(u.advance(), v.advance()));
        self.work += (columns.end - columns.start) as Work / 4 + texture.take_work();
    }
}
