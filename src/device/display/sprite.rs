//! Sprite sheets, and copying their pixels to a canvas.

use super::bitmap::TRANSPARENT;
use super::canvas::overlap;
use super::{Bitmap, Canvas, MAX_SCALE, Work};
use crate::device::picture::Color;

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

/// A rectangle of a bitmap, whose top left pixel is the first of `pixels`.
pub(super) struct Sprite<'a> {
    pixels: &'a [u32],
    stride: i64,
    width: i64,
    height: i64,
}

/// A way through a sprite's pixels in the order in which they are drawn.
struct Walk {
    start: i64,
    right: i64,
    down: i64,
    width: i64,
    height: i64,
}

impl Sprite<'_> {
    fn walk(&self, flags: u8) -> Walk {
        let mut walk = Walk { start: 0, right: 1, down: self.stride, width: self.width, height: self.height };
        if flags & SpriteStyle::FLIP_X != 0 {
            walk = Walk { start: self.width - 1, right: -1, ..walk };
        }
        if flags & SpriteStyle::FLIP_Y != 0 {
            walk = Walk { start: walk.start + (self.height - 1) * walk.down, down: -walk.down, ..walk };
        }
        if flags & SpriteStyle::TURN != 0 {
            let start = walk.start + (self.height - 1) * walk.down;
            walk =
                Walk { start, right: -walk.down, down: walk.right, width: self.height, height: self.width };
        }
        walk
    }
}

impl Canvas<'_> {
    /// Draws a whole bitmap as a sprite.
    #[cfg(feature = "app")]
    pub fn bitmap(&mut self, bitmap: &Bitmap, x: i32, y: i32, style: SpriteStyle) {
        let (width, height) = (bitmap.width().into(), bitmap.height().into());
        self.sprite(
            &Sprite { pixels: &bitmap.pixels, stride: width, width, height },
            self.place(x, y),
            style,
        );
    }

    pub(super) fn sprite(&mut self, sprite: &Sprite<'_>, (x, y): (i64, i64), style: SpriteStyle) {
        let (walk, scale) = (sprite.walk(style.flags), i64::from(style.scale.clamp(1, MAX_SCALE)));
        let columns = overlap(x, walk.width * scale, &self.columns);
        let rows = overlap(y, walk.height * scale, &self.rows);
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let (length, skipped) = ((columns.end - columns.start) as usize, columns.start - x);
        self.work += 2 + (rows.end - rows.start) as Work * (length as Work + 2) / 6;
        let is_plain = scale == 1 && walk.right.abs() == 1 && style.tint.is_none();
        for row in rows {
            let line = &mut self.pixels[row as usize * self.stride + columns.start as usize..][..length];
            if is_plain {
                let first = (walk.start + (row - y) * walk.down + skipped * walk.right) as usize;
                match walk.right {
                    1 => overlay(line, sprite.pixels[first..][..length].iter()),
                    _ => overlay(line, sprite.pixels[first + 1 - length..=first].iter().rev()),
                }
                continue;
            }
            let mut at = walk.start + (row - y) / scale * walk.down + skipped / scale * walk.right;
            let mut repeats = scale - skipped % scale;
            for pixel in line {
                let bits = sprite.pixels[at as usize];
                if bits != TRANSPARENT {
                    *pixel = style.tint.unwrap_or(Color::from_hex(bits));
                }
                repeats -= 1;
                if repeats == 0 {
                    (at, repeats) = (at + walk.right, scale);
                }
            }
        }
    }
}

/// Writes every pixel, with no branch, so that the compiler can do several at a time.
#[inline]
fn overlay<'a>(line: &mut [Color], source: impl Iterator<Item = &'a u32>) {
    for (pixel, &bits) in line.iter_mut().zip(source) {
        let kept = if bits == TRANSPARENT { u32::MAX } else { 0 };
        *pixel = Color::from_hex((pixel.hex() & kept) | (bits & !kept));
    }
}
