//! Sprite sheets as `cart.ron` lists them, and how their pictures are cut.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Allowance;
use super::paths::clean_path;
use super::png_file::PngFile;
use crate::device::display::{Bitmap, Sheet};
use crate::device::picture::Color;
use crate::source::Report;

/// One of `sprites` in `cart.ron`. A Tiled tileset may fill in the fields that are left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "SheetEntry", deny_unknown_fields)]
pub(crate) struct SheetEntry {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "file")]
    pub file: String,
    /// The width and height of one sprite, if it is not the whole picture.
    #[serde(rename = "size", default)]
    pub size: Option<(u32, u32)>,
    /// Pixels above and to the left of the first sprite.
    #[serde(rename = "margin", default, skip_serializing)]
    pub margin: Option<u32>,
    /// Pixels between two sprites.
    #[serde(rename = "spacing", default, skip_serializing)]
    pub spacing: Option<u32>,
    #[serde(rename = "trans", default, skip_serializing)]
    pub color_key: Option<ColorKey>,
}

/// A sheet's file, size, margin and spacing, and transparent colour.
pub(super) type CutKey = (String, Option<(u32, u32)>, (u32, u32), Option<Color>);

/// The colour that stands for transparency in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct ColorKey(pub Color);

impl TryFrom<String> for ColorKey {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.strip_prefix('#').unwrap_or(&text);
        let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        match u32::from_str_radix(digits, 16) {
            Ok(bits) if is_hex => Ok(Self(Color::from_hex(bits))),
            _ => Err(format!("`{text}` is not a colour; write six hex digits, as in \"#ff00ff\"")),
        }
    }
}

impl SheetEntry {
    pub fn plain(name: String, file: String, size: (u32, u32)) -> Self {
        Self { name, file, size: Some(size), margin: None, spacing: None, color_key: None }
    }

    /// A picture that has no name and is not cut.
    pub(super) fn whole(file: String) -> Self {
        Self { name: String::new(), file, size: None, margin: None, spacing: None, color_key: None }
    }

    /// The same for two entries that give the same sprites.
    pub(super) fn cut_key(&self) -> CutKey {
        (clean_path(Path::new(""), &self.file), self.size, self.gaps(), self.color_key.map(|key| key.0))
    }

    /// Whether the sprites are all of `picture`, as it stands. Only such sheets are packed, and 0.1.0 read no others.
    pub fn is_plain(&self, picture: &[u8]) -> bool {
        PngFile::open(&self.file, picture).is_ok_and(|png| self.fills(png.size()))
    }

    fn fills(&self, (width, height): (u32, u32)) -> bool {
        let (across, down) = self.size.unwrap_or((width, height));
        self.gaps() == (0, 0)
            && self.color_key.is_none()
            && width.is_multiple_of(across)
            && height.is_multiple_of(down)
    }

    /// The margin and the spacing.
    fn gaps(&self) -> (u32, u32) {
        (self.margin.unwrap_or(0), self.spacing.unwrap_or(0))
    }

    /// Decodes the picture and closes up its sprites, so that drawing needs to know nothing of gaps or keys.
    pub(super) fn load(&self, bytes: &[u8], pixels: &mut Allowance) -> Result<Sheet, Report> {
        let png = PngFile::open(&self.file, bytes)?;
        let (width, height) = png.size();
        pixels.take(&self.file, u64::from(width) * u64::from(height))?;
        let cut = self.cut((width, height))?;
        let picture = png.decode()?;
        let sprites = if self.fills((width, height)) {
            picture
        } else {
            Bitmap::from_fn(cut.kept.0, cut.kept.1, |x, y| cut.pixel(&picture, x, y))
        };
        // An animated PNG's first frame can be smaller than its header says.
        Sheet::new(sprites, cut.sprite_size())
            .ok_or_else(|| Report::about(&self.file, "this PNG picture is not the size that it claims"))
    }

    /// Cuts frames of one size, of which there is at least one, so that their sprites count frame by frame.
    pub(super) fn cut_frames(&self, size: (u32, u32), frames: &[Bitmap]) -> Result<Sheet, Report> {
        let cut = self.cut(size)?;
        let ((width, height), count) = (cut.kept, frames.len() as u32);
        let sprites = if height == cut.rows.sprite {
            Bitmap::from_fn(width * count, height, |x, y| {
                cut.pixel(&frames[(x / width) as usize], x % width, y)
            })
        } else {
            Bitmap::from_fn(width, height * count, |x, y| {
                cut.pixel(&frames[(y / height) as usize], x, y % height)
            })
        };
        Ok(Sheet::new(sprites, cut.sprite_size()).expect("only whole sprites are kept"))
    }

    fn cut(&self, (width, height): (u32, u32)) -> Result<Cut, Report> {
        let (margin, spacing) = self.gaps();
        let inside_margins = |side: u32| side.saturating_sub(margin.saturating_mul(2));
        let (across, down) = self.size.unwrap_or((inside_margins(width), inside_margins(height)));
        let columns = Axis { sprite: across, margin, spacing };
        let rows = Axis { sprite: down, margin, spacing };
        let kept = (columns.kept(width), rows.kept(height));
        if kept.0 == 0 || kept.1 == 0 {
            let mut cause =
                format!("a picture of {width} x {height} cannot be cut into sprites of {across} x {down}");
            if margin > 0 {
                cause += &format!(" after a margin of {margin}");
            }
            return Err(Report::about(&self.file, cause));
        }
        Ok(Cut { columns, rows, kept, color_key: self.color_key })
    }
}

/// How one picture is cut.
struct Cut {
    columns: Axis,
    rows: Axis,
    /// The size of all its sprites, closed up.
    kept: (u32, u32),
    color_key: Option<ColorKey>,
}

impl Cut {
    fn sprite_size(&self) -> (u32, u32) {
        (self.columns.sprite, self.rows.sprite)
    }

    /// A pixel of the closed-up sprites.
    fn pixel(&self, picture: &Bitmap, x: u32, y: u32) -> Option<Color> {
        let pixel = picture.pixel(self.columns.in_picture(x), self.rows.in_picture(y));
        pixel.filter(|&color| self.color_key != Some(ColorKey(color)))
    }
}

/// Where the sprites lie along one side of a picture, in pixels.
struct Axis {
    sprite: u32,
    margin: u32,
    spacing: u32,
}

impl Axis {
    /// How many of `side` pixels belong to whole sprites. As in Tiled, the last sprite needs no margin after it.
    fn kept(&self, side: u32) -> u32 {
        match side.checked_sub(self.margin.saturating_add(self.sprite)) {
            Some(after_first) if self.sprite > 0 => {
                (1 + after_first / self.sprite.saturating_add(self.spacing)) * self.sprite
            }
            _ => 0,
        }
    }

    /// Where a pixel of the closed-up sprites is in the picture.
    fn in_picture(&self, kept: u32) -> u32 {
        self.margin + kept + kept / self.sprite * self.spacing
    }
}
