//! Clipped drawing on a picture.
//!
//! Callers give any `i32`. Inside, places are `i64`, so that nothing overflows, and every loop runs only over
//! what is visible.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Work;
use super::bitmap::Bitmap;
use super::ink::{Ink, Run, Tint, blend};
use super::ramp::Extent;
use crate::device::picture::{Color, Picture};

static PLAIN_INK: Ink = Ink::plain();
/// How many pixels an ink works on at a time.
const RUN_LENGTH: usize = 64;

/// What part of the world shows, and on what part of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct View {
    #[serde(rename = "camera")]
    pub camera: (i32, i32),
    /// X, y, width and height.
    #[serde(rename = "clip")]
    pub clip: (i32, i32, i32, i32),
}

impl View {
    pub fn whole(width: u32, height: u32) -> Self {
        Self { camera: (0, 0), clip: (0, 0, width as i32, height as i32) }
    }

    /// Where a place is among the pixels of a picture of this size, if it shows.
    #[inline]
    pub fn index(&self, x: i32, y: i32, width: u32, height: u32) -> Option<usize> {
        let shown = |place: i32, camera: i32, start: i32, length: i32, side: u32| {
            let place = i64::from(place) - i64::from(camera);
            let is_clipped = !(0..length.into()).contains(&(place - i64::from(start)));
            (!is_clipped && (0..side.into()).contains(&place)).then_some(place as usize)
        };
        let column = shown(x, self.camera.0, self.clip.0, self.clip.2, width)?;
        Some(shown(y, self.camera.1, self.clip.1, self.clip.3, height)? * width as usize + column)
    }
}

/// Draws on a picture or a surface, and counts what that costs.
pub(crate) struct Canvas<'a> {
    pub(super) pixels: &'a mut [Color],
    pub(super) stride: usize,
    /// The visible columns and rows, which lie within the picture.
    pub(super) columns: Range<i64>,
    pub(super) rows: Range<i64>,
    camera: (i64, i64),
    /// `None` while colours reach the pixels as they are, which is much quicker.
    ink: Option<&'a Ink>,
    fog: Tint,
    /// What erasing leaves.
    blank: Color,
    pub(super) work: Work,
}

/// The part of `length` places from `start` that lies in `visible`.
#[inline]
pub(super) fn overlap(start: i64, length: i64, visible: &Range<i64>) -> Range<i64> {
    let first = start.max(visible.start).min(visible.end);
    first..(start + length).min(visible.end).max(first)
}

impl<'a> Canvas<'a> {
    #[inline]
    pub fn new(picture: &'a mut Picture) -> Self {
        let size = (picture.width(), picture.height());
        Self::of_pixels(picture.pixels_mut(), size, Color::BLACK)
    }

    pub(super) fn of_bitmap(bitmap: &'a mut Bitmap) -> Self {
        let size = (bitmap.width(), bitmap.height());
        Self::of_pixels(&mut bitmap.pixels, size, Color::TRANSPARENT)
    }

    #[inline]
    fn of_pixels(pixels: &'a mut [Color], (width, height): (u32, u32), blank: Color) -> Self {
        let (stride, columns, rows) = (width as usize, 0..width.into(), 0..height.into());
        Self { pixels, stride, columns, rows, camera: (0, 0), ink: None, fog: Tint::NONE, blank, work: 0 }
    }

    #[inline]
    pub(super) fn through(self, View { camera, clip: (x, y, width, height) }: View, ink: &'a Ink) -> Self {
        let ink = (!ink.is_plain()).then_some(ink);
        Self { ink, ..self.clipped(x, y, width, height).with_camera(camera.0, camera.1) }
    }

    /// Tints later drawing once more, after the ink has.
    pub(super) fn set_fog(&mut self, fog: Tint) {
        self.fog = fog;
        self.ink = match self.ink.filter(|ink| !ink.is_plain()) {
            None if fog.percent > 0 => Some(&PLAIN_INK),
            ink => ink,
        };
    }

    /// Whether colours reach the pixels as they are.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.ink.is_none()
    }

    /// Narrows drawing to a rectangle, given in the picture's own pixels.
    pub fn clipped(self, x: i32, y: i32, width: i32, height: i32) -> Self {
        let columns = overlap(x.into(), width.into(), &self.columns);
        Self { columns, rows: overlap(y.into(), height.into(), &self.rows), ..self }
    }

    /// Makes `x` and `y` the place that shows in the picture's top left corner.
    pub fn with_camera(self, x: i32, y: i32) -> Self {
        Self { camera: (x.into(), y.into()), ..self }
    }

    pub(super) fn place(&self, x: i32, y: i32) -> (i64, i64) {
        (i64::from(x) - self.camera.0, i64::from(y) - self.camera.1)
    }

    /// As [`Self::place`], between pixels.
    pub(super) fn point(&self, x: f64, y: f64) -> (f64, f64) {
        (x - self.camera.0 as f64, y - self.camera.1 as f64)
    }

    /// As [`Self::point`], for a part of a row.
    pub(super) fn across(&self, extent: Extent) -> Extent {
        Extent { start: self.point(extent.start, 0.0).0, ..extent }
    }

    /// As [`Self::point`], for a part of a column.
    pub(super) fn down(&self, extent: Extent) -> Extent {
        Extent { start: self.point(0.0, extent.start).1, ..extent }
    }

    #[inline]
    pub fn pixel(&mut self, x: i32, y: i32, color: Color) {
        let (x, y) = self.place(x, y);
        self.plot(x, y, color);
    }

    /// A gapless line with both its ends, the same whichever comes first.
    pub fn line(&mut self, x0: i32, y0: i32, x1: i32, y1: i32, color: Color) {
        let (from, to) = (self.place(x0, y0), self.place(x1, y1));
        let steep = (to.1 - from.1).abs() > (to.0 - from.0).abs();
        let along_first = |(x, y): (i64, i64)| if steep { (y, x) } else { (x, y) };
        let (from, to) = (along_first(from), along_first(to));
        let (from, to) = (from.min(to), from.max(to));
        let (run, rise) = (to.0 - from.0, to.1 - from.1);
        let visible = overlap(from.0, run + 1, if steep { &self.rows } else { &self.columns });
        if visible.is_empty() {
            return;
        }
        // Bresenham's steps, taken up at the first visible one.
        let whole = 2 * run.max(1);
        let climbed = 2 * i128::from(visible.start - from.0) * i128::from(rise.abs()) + i128::from(run);
        let mut across = from.1 + rise.signum() * (climbed / i128::from(whole)) as i64;
        let mut error = (climbed % i128::from(whole)) as i64;
        self.work += 2 + (visible.end - visible.start) as Work / 3;
        let places = visible.map(|along| {
            let place = along_first((along, across));
            error += 2 * rise.abs();
            if error >= whole {
                error -= whole;
                across += rise.signum();
            }
            place
        });
        self.plot_all(places, color);
    }

    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let ((x, y), width, height) = (self.place(x, y), i64::from(width), i64::from(height));
        // An ink must reach no pixel twice. Without one the sides overlap, and the cycles that they cost count that.
        let corner = i64::from(!self.is_plain());
        if width.min(height) <= 2 * corner {
            return self.fill(x, y, width, height, color);
        }
        self.fill(x, y, width, 1, color);
        self.fill(x, y + height - 1, width, 1, color);
        self.fill(x, y + corner, 1, height - 2 * corner, color);
        self.fill(x + width - 1, y + corner, 1, height - 2 * corner, color);
    }

    pub fn fill_rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let (x, y) = self.place(x, y);
        self.fill(x, y, width.into(), height.into(), color);
    }

    /// Blends `percent` of a colour into the opaque pixels of a rectangle, whatever the ink.
    pub fn shade(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color, percent: u8) {
        let (x, y) = self.place(x, y);
        let (columns, is_opaque) =
            (overlap(x, width.into(), &self.columns), self.blank != Color::TRANSPARENT);
        for row in overlap(y, height.into(), &self.rows) {
            self.work += 1 + (columns.end - columns.start) as Work / 6;
            for pixel in self.span(row, &columns) {
                if is_opaque || *pixel != Color::TRANSPARENT {
                    *pixel = blend(*pixel, color, percent);
                }
            }
        }
    }

    /// The edge of what [`Self::fill_circle`] fills.
    pub fn circle(&mut self, x: i32, y: i32, radius: i32, color: Color) {
        let ((x, y), radius) = (self.place(x, y), i64::from(radius));
        for row in overlap(y - radius, 2 * radius + 1, &self.rows) {
            let outer = half_chord(radius, row - y);
            let inner = (half_chord(radius, (row - y).abs() + 1) + 1).min(outer);
            self.fill_row(x - outer, row, outer - inner + 1, color);
            // The two halves of the top and the bottom row meet in a pixel, which an ink must not reach twice.
            let inner = if self.is_plain() { inner } else { inner.max(1) };
            self.fill_row(x + inner, row, outer - inner + 1, color);
            self.work += 3;
        }
    }

    /// A disc that is `2 * radius + 1` pixels wide.
    pub fn fill_circle(&mut self, x: i32, y: i32, radius: i32, color: Color) {
        let ((x, y), radius) = (self.place(x, y), i64::from(radius));
        for row in overlap(y - radius, 2 * radius + 1, &self.rows) {
            let half = half_chord(radius, row - y);
            self.fill_row(x - half, row, 2 * half + 1, color);
            self.work += 2;
        }
    }

    #[inline]
    pub(super) fn plot(&mut self, x: i64, y: i64, color: Color) {
        self.plot_all(std::iter::once((x, y)), color);
    }

    /// Asks about the ink only once, which keeps the plain loop tight.
    #[inline(always)]
    pub(super) fn plot_all(&mut self, places: impl Iterator<Item = (i64, i64)>, color: Color) {
        if !self.is_plain() {
            for (x, y) in places {
                self.plot_with_ink(x, y, color);
            }
            return;
        }
        for (x, y) in places {
            if x >= self.columns.start && x < self.columns.end && y >= self.rows.start && y < self.rows.end {
                self.pixels[y as usize * self.stride + x as usize] = color;
            }
        }
    }

    #[inline(never)]
    fn plot_with_ink(&mut self, x: i64, y: i64, color: Color) {
        self.fill(x, y, 1, 1, color);
    }

    #[inline]
    fn span(&mut self, row: i64, columns: &Range<i64>) -> &mut [Color] {
        let start = row as usize * self.stride;
        &mut self.pixels[start + columns.start as usize..start + columns.end as usize]
    }

    pub(super) fn fill(&mut self, x: i64, y: i64, width: i64, height: i64, color: Color) {
        let (columns, rows) = (overlap(x, width, &self.columns), overlap(y, height, &self.rows));
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        if !self.is_plain() {
            return self.fill_with_ink(columns, rows, color);
        }
        let length = (columns.end - columns.start) as usize;
        self.work += (rows.end - rows.start) as Work * (length as Work + 8) / 16;
        self.span(rows.start, &columns).fill(color);
        let first = rows.start as usize * self.stride + columns.start as usize;
        for row in 1..(rows.end - rows.start) as usize {
            self.pixels.copy_within(first..first + length, first + row * self.stride);
        }
    }

    /// As [`Self::fill`], for one visible row.
    #[inline]
    pub(super) fn fill_row(&mut self, x: i64, row: i64, width: i64, color: Color) {
        let columns = overlap(x, width, &self.columns);
        if self.is_plain() {
            self.work += (columns.end - columns.start + 8) as Work / 16;
            self.span(row, &columns).fill(color);
        } else {
            self.fill_with_ink(columns, row..row + 1, color);
        }
    }

    #[inline(never)]
    fn fill_with_ink(&mut self, columns: Range<i64>, rows: Range<i64>, color: Color) {
        for row in rows {
            self.paint_row(row, columns.clone(), || color);
        }
    }

    /// Draws what `next` gives, from left to right, on visible `columns` of a visible row. Only the ink is paid for.
    #[inline(always)]
    pub(super) fn paint_row(&mut self, row: i64, columns: Range<i64>, mut next: impl FnMut() -> Color) {
        let Some(ink) = self.ink else {
            for pixel in self.span(row, &columns) {
                *pixel = next().over(*pixel);
            }
            return;
        };
        let (mut colors, fog, blank) = ([Color::BLACK; RUN_LENGTH], self.fog, self.blank);
        self.work += ink_work(&columns);
        let lefts = columns.clone().step_by(RUN_LENGTH);
        for (pixels, left) in self.span(row, &columns).chunks_mut(RUN_LENGTH).zip(lefts) {
            let colors = &mut colors[..pixels.len()];
            for color in colors.iter_mut() {
                *color = next();
            }
            ink.lay(colors, pixels, Run::Row(left, row), fog, blank);
        }
    }

    /// As [`Self::paint_row`], from the top down.
    #[inline(always)]
    pub(super) fn paint_column(&mut self, column: i64, rows: Range<i64>, mut next: impl FnMut() -> Color) {
        let (stride, x) = (self.stride, column as usize);
        let lines = &mut self.pixels[rows.start as usize * stride..rows.end as usize * stride];
        let Some(ink) = self.ink else {
            for line in lines.chunks_exact_mut(stride) {
                line[x] = next().over(line[x]);
            }
            return;
        };
        let (mut colors, mut pixels) = ([Color::BLACK; RUN_LENGTH], [Color::BLACK; RUN_LENGTH]);
        self.work += ink_work(&rows);
        for (lines, top) in lines.chunks_mut(RUN_LENGTH * stride).zip(rows.step_by(RUN_LENGTH)) {
            let count = lines.len() / stride;
            for step in 0..count {
                (colors[step], pixels[step]) = (next(), lines[step * stride + x]);
            }
            ink.lay(
                &mut colors[..count],
                &mut pixels[..count],
                Run::Column(column, top),
                self.fog,
                self.blank,
            );
            for step in 0..count {
                lines[step * stride + x] = pixels[step];
            }
        }
    }
}

fn ink_work(pixels: &Range<i64>) -> Work {
    2 + (pixels.end - pixels.start) as Work / 4
}

/// How far a circle reaches to each side, `rise` rows from its centre; -1 beyond its top and bottom.
fn half_chord(radius: i64, rise: i64) -> i64 {
    // Going a little past the radius keeps single pixels from sticking out at the four poles.
    (radius * radius + (radius - 1).max(0) - rise * rise).checked_isqrt().unwrap_or(-1)
}
