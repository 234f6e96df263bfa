//! Colours, and rectangles of them.

#[cfg(test)]
pub(crate) mod snapshot;

use std::fmt;

use serde::{Deserialize, Serialize};

/// Eight bits each of red, green and blue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "u32", into = "u32")]
pub struct Color(u32);

impl Color {
    /// What every screen starts as.
    pub const BLACK: Self = Self(0);
    pub(crate) const WHITE: Self = Self(0xff_ffff);
    /// Marks a pixel of a bitmap that is not there. No colour has these bits, and no [`Picture`] or value holds them.
    pub(crate) const TRANSPARENT: Self = Self(u32::MAX);

    /// The colour in the low 24 bits of `0xRRGGBB`.
    pub const fn from_hex(bits: u32) -> Self {
        Self(bits & 0xff_ffff)
    }

    /// The colour with this red, green and blue.
    pub const fn from_rgb([red, green, blue]: [u8; 3]) -> Self {
        Self(u32::from_be_bytes([0, red, green, blue]))
    }

    /// As `0xRRGGBB`.
    pub const fn hex(self) -> u32 {
        self.0
    }

    /// Red, green and blue.
    pub const fn rgb(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }

    /// The colour, unless it is transparent.
    #[inline]
    pub(crate) fn opaque(self) -> Option<Self> {
        (self != Self::TRANSPARENT).then_some(self)
    }

    /// The colour, or `under` if it is transparent. There is no branch, so the compiler can do several at a time.
    #[inline]
    pub(crate) fn over(self, under: Self) -> Self {
        std::hint::select_unpredictable(self == Self::TRANSPARENT, under, self)
    }
}

impl From<u32> for Color {
    fn from(bits: u32) -> Self {
        Self::from_hex(bits)
    }
}

impl From<Color> for u32 {
    fn from(color: Color) -> Self {
        color.hex()
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{:06x}", self.0)
    }
}

/// Opaque pixels, row by row from the top left.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "StoredPicture", try_from = "StoredPicture")]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<Color>,
}

impl Picture {
    /// A black picture.
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![Color::BLACK; width as usize * height as usize] }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The colour at a place, which is black outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Color {
        if x < self.width && y < self.height {
            self.pixels[(y * self.width + x) as usize]
        } else {
            Color::BLACK
        }
    }

    /// All the pixels.
    pub fn pixels(&self) -> &[Color] {
        &self.pixels
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [Color] {
        &mut self.pixels
    }

    /// Three bytes a pixel: red, green, blue.
    pub(crate) fn to_rgb(&self) -> Vec<u8> {
        self.pixels.iter().map(|pixel| pixel.rgb()).collect::<Vec<[u8; 3]>>().into_flattened()
    }

    /// The bytes of an 8-bit RGB PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        self.to_png_with(&[])
    }

    /// As [`Self::to_png`], with extra chunks before the pixels.
    pub(crate) fn to_png_with(&self, chunks: &[([u8; 4], &[u8])]) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        let write = || {
            let mut writer = encoder.write_header()?;
            for &(name, data) in chunks {
                writer.write_chunk(png::chunk::ChunkType(name), data)?;
            }
            writer.write_image_data(&self.to_rgb())
        };
        write().expect("a picture is never empty, and memory takes every write");
        file
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Picture({} x {}, crc {:08x})",
            self.width,
            self.height,
            crc32fast::hash(&self.to_rgb())
        )
    }
}

/// A picture as save states hold it.
#[derive(Serialize, Deserialize)]
struct StoredPicture {
    #[serde(rename = "width")]
    width: u32,
    #[serde(rename = "height")]
    height: u32,
    #[serde(rename = "rgb", with = "serde_bytes")]
    rgb: Vec<u8>,
}

impl From<Picture> for StoredPicture {
    fn from(picture: Picture) -> Self {
        Self { width: picture.width, height: picture.height, rgb: picture.to_rgb() }
    }
}

impl TryFrom<StoredPicture> for Picture {
    type Error = &'static str;

    fn try_from(StoredPicture { width, height, rgb }: StoredPicture) -> Result<Self, Self::Error> {
        let (pixels, rest) = rgb.as_chunks::<3>();
        if pixels.is_empty()
            || !rest.is_empty()
            || pixels.len() as u64 != u64::from(width) * u64::from(height)
        {
            return Err("a picture's size does not match its pixels");
        }
        Ok(Self { width, height, pixels: pixels.iter().copied().map(Color::from_rgb).collect() })
    }
}
