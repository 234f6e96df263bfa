//! Pictures with transparent parts.

use serde::{Deserialize, Serialize};

use crate::device::picture::{Color, Picture};

/// A rectangle of pixels, each of them a colour or transparent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "StoredBitmap", try_from = "StoredBitmap")]
pub(crate) struct Bitmap {
    width: u32,
    height: u32,
    pub(super) pixels: Vec<Color>,
}

impl Bitmap {
    /// Asks `pixel` for the colour at each x and y.
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> Option<Color>) -> Self {
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y).unwrap_or(Color::TRANSPARENT)));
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
        (x < self.width && y < self.height).then(|| self.pixels[(y * self.width + x) as usize])?.opaque()
    }

    /// The same pixels on black.
    pub fn to_picture(&self) -> Picture {
        let mut picture = Picture::new(self.width, self.height);
        for (pixel, color) in picture.pixels_mut().iter_mut().zip(&self.pixels) {
            *pixel = color.over(Color::BLACK);
        }
        picture
    }
}

impl From<&Picture> for Bitmap {
    fn from(picture: &Picture) -> Self {
        Self { width: picture.width(), height: picture.height(), pixels: picture.pixels().to_vec() }
    }
}

/// A bitmap as save states and packed fonts hold it.
#[derive(Serialize, Deserialize)]
struct StoredBitmap {
    #[serde(rename = "width")]
    width: u32,
    #[serde(rename = "height")]
    height: u32,
    /// Four bytes a pixel: 0, red, green and blue, or 255 four times for a transparent one.
    #[serde(rename = "pixels", with = "serde_bytes")]
    pixels: Vec<u8>,
}

impl From<Bitmap> for StoredBitmap {
    fn from(Bitmap { width, height, pixels }: Bitmap) -> Self {
        let pixels: Vec<[u8; 4]> = pixels.into_iter().map(|pixel| pixel.hex().to_be_bytes()).collect();
        Self { width, height, pixels: pixels.into_flattened() }
    }
}

impl TryFrom<StoredBitmap> for Bitmap {
    type Error = &'static str;

    fn try_from(StoredBitmap { width, height, pixels }: StoredBitmap) -> Result<Self, Self::Error> {
        let (pixels, rest) = pixels.as_chunks::<4>();
        if !rest.is_empty() || pixels.len() as u64 != u64::from(width) * u64::from(height) {
            return Err("a bitmap's size does not match its pixels");
        }
        let color = |&[mark, red, green, blue]: &[u8; 4]| match mark {
            0 => Color::from_rgb([red, green, blue]),
            _ => Color::TRANSPARENT,
        };
        Ok(Self { width, height, pixels: pixels.iter().map(color).collect() })
    }
}
