//! Clipped drawing on a picture.
//!
//! Callers give any `i32`. Inside, places are `i64`, so that nothing overflows, and every loop runs only over
//! what is visible.

use std::ops::Range;

use super::Work;
use super::font::{self, ADVANCE, HEADROOM, LINE_HEIGHT};
use crate::device::picture::{Color, Picture};

/// Draws on a picture, and counts what that costs.
pub(crate) struct Canvas<'a> {
    pub(super) pixels: &'a mut [Color],
    pub(super) stride: usize,
    /// The visible columns and rows, which lie within the picture.
    pub(super) columns: Range<i64>,
    pub(super) rows: Range<i64>,
    camera: (i64, i64),
    pub(super) work: Work,
}

/// The part of `length` places from `start` that lies in `visible`.
#[inline]
pub(super) fn overlap(start: i64, length: i64, visible: &Range<i64>) -> Range<i64> {
    let first = start.max(visible.start).min(visible.end);
    first..(start + length).min(visible.end).max(first)
}

/// `percent` of `over`, and the rest of `under`.
#[inline]
pub(crate) fn blend(under: Color, over: Color, percent: u8) -> Color {
    let share = (u32::from(percent.min(100)) * 256 + 50) / 100;
    let mix = |mask: u32| (((under.hex() & mask) * (256 - share) + (over.hex() & mask) * share) >> 8) & mask;
    Color::from_hex(mix(0xff_00ff) | mix(0x00_ff00))
}

impl<'a> Canvas<'a> {
    pub fn new(picture: &'a mut Picture) -> Self {
        let (width, height) = (picture.width(), picture.height());
        let (columns, rows) = (0..width.into(), 0..height.into());
        Self { pixels: picture.pixels_mut(), stride: width as usize, columns, rows, camera: (0, 0), work: 0 }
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
        for along in visible {
            let (x, y) = along_first((along, across));
            self.plot(x, y, color);
            error += 2 * rise.abs();
            if error >= whole {
                error -= whole;
                across += rise.signum();
            }
        }
    }

    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let ((x, y), width, height) = (self.place(x, y), i64::from(width), i64::from(height));
        if width > 0 && height > 0 {
            self.fill(x, y, width, 1, color);
            self.fill(x, y + height - 1, width, 1, color);
            self.fill(x, y, 1, height, color);
            self.fill(x + width - 1, y, 1, height, color);
        }
    }

    pub fn fill_rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let (x, y) = self.place(x, y);
        self.fill(x, y, width.into(), height.into(), color);
    }

    /// Blends `percent` of a colour into a rectangle.
    pub fn shade(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color, percent: u8) {
        let (x, y) = self.place(x, y);
        let columns = overlap(x, width.into(), &self.columns);
        for row in overlap(y, height.into(), &self.rows) {
            self.work += 1 + (columns.end - columns.start) as Work / 6;
            for pixel in self.span(row, &columns) {
                *pixel = blend(*pixel, color, percent);
            }
        }
    }

    /// The edge of what [`Self::fill_circle`] fills.
    pub fn circle(&mut self, x: i32, y: i32, radius: i32, color: Color) {
        let ((x, y), radius) = (self.place(x, y), i64::from(radius));
        for row in overlap(y - radius, 2 * radius + 1, &self.rows) {
            let outer = half_chord(radius, row - y);
            let inner = (half_chord(radius, (row - y).abs() + 1) + 1).min(outer);
            self.fill(x - outer, row, outer - inner + 1, 1, color);
            self.fill(x + inner, row, outer - inner + 1, 1, color);
            self.work += 3;
        }
    }

    /// A disc that is `2 * radius + 1` pixels wide.
    pub fn fill_circle(&mut self, x: i32, y: i32, radius: i32, color: Color) {
        let ((x, y), radius) = (self.place(x, y), i64::from(radius));
        for row in overlap(y - radius, 2 * radius + 1, &self.rows) {
            let half = half_chord(radius, row - y);
            self.fill(x - half, row, 2 * half + 1, 1, color);
            self.work += 2;
        }
    }

    /// Text whose first capital has its top left corner at `x` and `y`. `\n` starts a line.
    pub fn text(&mut self, text: &str, x: i32, y: i32, scale: u32, color: Color) {
        self.aligned_text(text, (x, y), super::TextStyle { scale, align: super::Align::Left }, color);
    }

    pub(super) fn aligned_text(&mut self, text: &str, at: (i32, i32), style: super::TextStyle, color: Color) {
        let ((x, y), scale) = (self.place(at.0, at.1), i64::from(style.scale));
        let (advance, height) = (i64::from(ADVANCE) * scale, i64::from(LINE_HEIGHT) * scale);
        self.work += text.len() as Work / 2;
        for (line, number) in text.split('\n').zip(0..) {
            let top = y - i64::from(HEADROOM) * scale + number * height;
            if overlap(top, height, &self.rows).is_empty() {
                continue;
            }
            let mut left = match style.align {
                super::Align::Left => x,
                super::Align::Center => x - i64::from(font::width(line)) * scale / 2,
                super::Align::Right => x - i64::from(font::width(line)) * scale,
            };
            for character in line.chars() {
                if left >= self.columns.end {
                    break;
                } else if left + advance > self.columns.start {
                    self.glyph(character, left, top, scale, color);
                }
                left += advance;
            }
        }
    }

    fn glyph(&mut self, character: char, left: i64, top: i64, scale: i64, color: Color) {
        self.work += 8;
        for (&(mut bits), row) in font::glyph(character).iter().zip(0..) {
            while bits != 0 {
                let column = i64::from(bits.trailing_zeros());
                bits &= bits - 1;
                match scale {
                    1 => self.plot(left + column, top + row, color),
                    _ => self.fill(left + column * scale, top + row * scale, scale, scale, color),
                }
            }
        }
    }

    #[inline]
    fn plot(&mut self, x: i64, y: i64, color: Color) {
        if x >= self.columns.start && x < self.columns.end && y >= self.rows.start && y < self.rows.end {
            self.pixels[y as usize * self.stride + x as usize] = color;
        }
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
        let length = (columns.end - columns.start) as usize;
        self.work += (rows.end - rows.start) as Work * (length as Work + 8) / 16;
        self.span(rows.start, &columns).fill(color);
        let first = rows.start as usize * self.stride + columns.start as usize;
        for row in 1..(rows.end - rows.start) as usize {
            self.pixels.copy_within(first..first + length, first + row * self.stride);
        }
    }
}

/// How far a circle reaches to each side, `rise` rows from its centre; -1 beyond its top and bottom.
fn half_chord(radius: i64, rise: i64) -> i64 {
    // Going a little past the radius keeps single pixels from sticking out at the four poles.
    (radius * radius + (radius - 1).max(0) - rise * rise).checked_isqrt().unwrap_or(-1)
}
