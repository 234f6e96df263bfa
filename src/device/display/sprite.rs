//! Sprite sheets, and copying their pixels to a canvas.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::canvas::overlap;
use super::{Bitmap, Canvas, MAX_SCALE, Work};
use crate::device::picture::{Color, Picture};

/// How a sprite is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SpriteStyle {
    /// A sum of [`Self::FLIP_X`], [`Self::FLIP_Y`] and [`Self::TURN`]. The flips come before the turn.
    pub flags: u8,
    /// 1 to 16.
    pub scale: u32,
    /// The colour of every opaque pixel, in place of its own.
    pub tint: Option<Color>,
}

impl SpriteStyle {
    pub const FLIP_X: u8 = 1;
    pub const FLIP_Y: u8 = 2;
    /// A quarter turn clockwise.
    pub const TURN: u8 = 4;
}

impl Default for SpriteStyle {
    fn default() -> Self {
        Self { flags: 0, scale: 1, tint: None }
    }
}

/// A picture cut into sprites of one size, which count from left to right and then down.
#[derive(Debug)]
pub(crate) struct Sheet {
    bitmap: Bitmap,
    size: (u32, u32),
}

impl Sheet {
    /// `None` unless sprites of this size fill the picture exactly.
    pub fn new(bitmap: Bitmap, size: (u32, u32)) -> Option<Self> {
        let fits = bitmap.width().checked_rem(size.0)? == 0 && bitmap.height().checked_rem(size.1)? == 0;
        fits.then_some(Self { bitmap, size })
    }

    /// All the sprites, side by side.
    pub fn bitmap(&self) -> &Bitmap {
        &self.bitmap
    }

    /// The width and height of one sprite.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// How many sprites it holds.
    pub fn count(&self) -> u32 {
        (self.bitmap.width() / self.size.0) * (self.bitmap.height() / self.size.1)
    }

    pub(super) fn sprite(&self, index: u32) -> Sprite<'_> {
        let ((width, height), stride) = (self.size, self.bitmap.width());
        let columns = stride / width;
        let first = index / columns * height * stride + index % columns * width;
        let pixels = &self.bitmap.pixels[first as usize..];
        Sprite { pixels, stride: stride.into(), width: width.into(), height: height.into() }
    }
}

/// A rectangle of a bitmap, whose top left pixel is the first of `pixels`. They run on to the bitmap's end.
#[derive(Clone, Copy)]
pub(crate) struct Sprite<'a> {
    pixels: &'a [Color],
    stride: i64,
    width: i64,
    height: i64,
}

impl<'a> Sprite<'a> {
    pub(super) fn whole(bitmap: &'a Bitmap) -> Self {
        let (width, height) = (bitmap.width().into(), bitmap.height().into());
        Self { pixels: &bitmap.pixels, stride: width, width, height }
    }

    pub(super) fn of_picture(picture: &'a Picture) -> Self {
        let (width, height) = (picture.width().into(), picture.height().into());
        Self { pixels: picture.pixels(), stride: width, width, height }
    }

    /// Its width and height.
    pub fn size(self) -> (u32, u32) {
        (self.width as u32, self.height as u32)
    }

    /// `None` is a transparent pixel, or a place outside.
    pub fn pixel(self, x: i64, y: i64) -> Option<Color> {
        self.walk(0).texel_or_transparent(x, y).opaque()
    }

    /// The sprite with all that its sheet has to the right of it and below it.
    pub fn with_rest_of_sheet(self) -> Self {
        let last = self.pixels.len() as i64 - 1;
        Self { width: last % self.stride + 1, height: last / self.stride + 1, ..self }
    }

    #[inline]
    pub(super) fn walk(self, flags: u8) -> Walk<'a> {
        let Self { pixels, stride, width, height } = self;
        let mut walk = Walk { pixels, start: 0, right: 1, down: stride, width, height };
        if flags & SpriteStyle::FLIP_X != 0 {
            walk = Walk { start: width - 1, right: -1, ..walk };
        }
        if flags & SpriteStyle::FLIP_Y != 0 {
            walk = walk.upside_down();
        }
        if flags & SpriteStyle::TURN != 0 {
            walk = walk.upside_down().transposed();
        }
        walk
    }
}

/// A way through a sprite's pixels in the order in which they are drawn.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pixels: &'a [Color],
    start: i64,
    right: i64,
    down: i64,
    pub width: i64,
    pub height: i64,
}

impl Walk<'_> {
    /// Stays on one transparent pixel, however far it goes.
    pub const EMPTY: Self =
        Self { pixels: &[Color::TRANSPARENT], start: 0, right: 0, down: 0, width: 0, height: 0 };

    fn upside_down(self) -> Self {
        Self { start: self.start + (self.height - 1) * self.down, down: -self.down, ..self }
    }

    /// With rows for columns.
    pub fn transposed(self) -> Self {
        Self { right: self.down, down: self.right, width: self.height, height: self.width, ..self }
    }

    /// The colour at a place inside it.
    #[inline]
    pub fn texel(&self, u: i64, v: i64) -> Color {
        self.pixels[(self.start + u * self.right + v * self.down) as usize]
    }

    /// The colour at any place.
    #[inline]
    pub fn texel_or_transparent(&self, u: i64, v: i64) -> Color {
        // A branch here would be mispredicted twice in each row of a turned sprite.
        let is_inside = ((u as u64) < self.width as u64) & ((v as u64) < self.height as u64);
        let at = select_unpredictable(is_inside, self.start + u * self.right + v * self.down, self.start);
        select_unpredictable(is_inside, self.pixels[at as usize], Color::TRANSPARENT)
    }
}

impl Canvas<'_> {
    /// Draws a whole bitmap as a sprite.
    #[cfg(feature = "app")]
    pub fn bitmap(&mut self, bitmap: &Bitmap, x: i32, y: i32, style: SpriteStyle) {
        self.sprite(&Sprite::whole(bitmap), self.place(x, y), style);
    }

    pub(super) fn sprite(&mut self, sprite: &Sprite<'_>, (x, y): (i64, i64), style: SpriteStyle) {
        let (walk, scale) = (sprite.walk(style.flags), i64::from(style.scale.clamp(1, MAX_SCALE)));
        if scale > 1 || walk.right.abs() != 1 || style.tint.is_some() || !self.is_plain() {
            return self.enlarge(walk, (x, y), scale, |own| style.tint.unwrap_or(own));
        }
        let Some((columns, rows)) = self.pay_for_sprite(&walk, (x, y), 1) else { return };
        let (length, skipped) = ((columns.end - columns.start) as usize, columns.start - x);
        for row in rows {
            let line = &mut self.pixels[row as usize * self.stride + columns.start as usize..][..length];
            let first = (walk.start + (row - y) * walk.down + skipped * walk.right) as usize;
            match walk.right {
                1 => overlay(line, walk.pixels[first..][..length].iter()),
                _ => overlay(line, walk.pixels[first + 1 - length..=first].iter().rev()),
            }
        }
    }

    /// Draws each opaque pixel of a sprite as a square of `scale`, in the colour that `recolor` makes of its own.
    pub(super) fn enlarge(
        &mut self,
        walk: Walk<'_>,
        (x, y): (i64, i64),
        scale: i64,
        recolor: impl Fn(Color) -> Color,
    ) {
        let Some((columns, rows)) = self.pay_for_sprite(&walk, (x, y), scale) else { return };
        let (first, skipped) = ((columns.start - x) / scale, (columns.start - x) % scale);
        for row in rows {
            let mut at = walk.start + (row - y) / scale * walk.down + first * walk.right;
            let mut repeats = scale - skipped;
            self.paint_row(row, columns.clone(), || {
                let color = walk.pixels[at as usize].opaque().map_or(Color::TRANSPARENT, &recolor);
                repeats -= 1;
                if repeats == 0 {
                    (at, repeats) = (at + walk.right, scale);
                }
                color
            });
        }
    }

    /// Counts what an enlarged sprite costs, and returns its visible columns and rows, if it has any.
    #[inline]
    fn pay_for_sprite(
        &mut self,
        walk: &Walk<'_>,
        (x, y): (i64, i64),
        scale: i64,
    ) -> Option<(Range<i64>, Range<i64>)> {
        let columns = overlap(x, walk.width * scale, &self.columns);
        let rows = overlap(y, walk.height * scale, &self.rows);
        if columns.is_empty() || rows.is_empty() {
            return None;
        }
        self.work += 2 + ((rows.end - rows.start) * (columns.end - columns.start + 2)) as Work / 6;
        Some((columns, rows))
    }
}

#[inline]
fn overlay<'a>(line: &mut [Color], source: impl Iterator<Item = &'a Color>) {
    for (pixel, color) in line.iter_mut().zip(source) {
        *pixel = color.over(*pixel);
    }
}
