//! Pictures with transparent parts.

use crate::device::picture::{Color, Picture};

/// Marks a transparent pixel. No colour has these bits.
pub(super) const TRANSPARENT: u32 = u32::MAX;

/// A rectangle of pixels, each of them a colour or transparent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bitmap {
    width: u32,
    height: u32,
    pub(super) pixels: Vec<u32>,
}

impl Bitmap {
    /// Asks `pixel` for the colour at each x and y.
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> Option<Color>) -> Self {
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y).map_or(TRANSPARENT, Color::hex)));
        }
        Self { width, height, pixels }
    }

    pub fn width(&self) -> u32 {
        self.width
    }

    pub fn height(&self) -> u32 {
        self.height
    }

    /// `None` is a transparent pixel, or a place outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        let bits = (x < self.width && y < self.height).then(|| self.pixels[(y * self.width + x) as usize])?;
        (bits != TRANSPARENT).then(|| Color::from_hex(bits))
    }

    /// The same pixels on black.
    pub fn to_picture(&self) -> Picture {
        let mut picture = Picture::new(self.width, self.height);
        for (pixel, &bits) in picture.pixels_mut().iter_mut().zip(&self.pixels) {
            if bits != TRANSPARENT {
                *pixel = Color::from_hex(bits);
            }
        }
        picture
    }
}
