//! The display: a framebuffer that programs draw on, and the screen that it is flipped to.

mod bitmap;
mod canvas;
pub(crate) mod font;
mod graphics;
mod map;
mod sprite;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use self::bitmap::Bitmap;
pub(crate) use self::canvas::Canvas;
#[cfg(feature = "app")]
pub(crate) use self::canvas::blend;
pub(crate) use self::graphics::{Graphics, Grid, Tile};

pub(crate) use self::sprite::{Sheet, SpriteStyle};
use super::picture::{Color, Picture};

/// What a call costs, in cycles.
pub(crate) type Work = u64;

/// The most that text and sprites are enlarged.
pub(crate) const MAX_SCALE: u32 = 16;

/// Which part of each line of text is at the x that it is drawn at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Align {
    #[serde(rename = "Left")]
    Left,
    #[serde(rename = "Center")]
    Center,
    #[serde(rename = "Right")]
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct TextStyle {
    #[serde(rename = "scale")]
    scale: u32,
    #[serde(rename = "align")]
    align: Align,
}

/// What part of the world shows, and on what part of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct View {
    #[serde(rename = "camera")]
    camera: (i32, i32),
    /// X, y, width and height.
    #[serde(rename = "clip")]
    clip: (i32, i32, i32, i32),
}

impl View {
    fn canvas(self, picture: &mut Picture) -> Canvas<'_> {
        let (x, y, width, height) = self.clip;
        Canvas::new(picture).clipped(x, y, width, height).with_camera(self.camera.0, self.camera.1)
    }
}

/// All that drawing changes. Save states hold it, so its fields keep their names, order and meaning.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Display {
    #[serde(rename = "framebuffer")]
    framebuffer: Picture,
    #[serde(rename = "screen")]
    screen: Option<Picture>,
    #[serde(rename = "view")]
    view: View,
    #[serde(rename = "text_style")]
    text_style: TextStyle,
    /// By map and cell, each tile that differs from the cartridge's. `None` is an emptied one.
    #[serde(rename = "changed_tiles")]
    changed_tiles: BTreeMap<(usize, u32), Option<u32>>,
}

impl Display {
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            framebuffer: Picture::new(width, height),
            screen: None,
            view: View { camera: (0, 0), clip: (0, 0, width as i32, height as i32) },
            text_style: TextStyle { scale: 1, align: Align::Left },
            changed_tiles: BTreeMap::new(),
        }
    }

    pub fn framebuffer(&self) -> &Picture {
        &self.framebuffer
    }

    pub fn framebuffer_mut(&mut self) -> &mut Picture {
        &mut self.framebuffer
    }

    /// Copies the framebuffer to the screen.
    pub fn flip(&mut self) {
        match &mut self.screen {
            Some(screen) => screen.pixels_mut().copy_from_slice(self.framebuffer.pixels()),
            None => self.screen = Some(self.framebuffer.clone()),
        }
    }

    /// `None` until the first flip.
    pub fn screen(&self) -> Option<&Picture> {
        self.screen.as_ref()
    }

    /// Makes `x` and `y` the place that shows in the screen's top left corner.
    pub fn set_camera(&mut self, x: i32, y: i32) {
        self.view.camera = (x, y);
    }

    /// Keeps drawing inside a rectangle of the screen, which the camera does not move.
    pub fn set_clip(&mut self, x: i32, y: i32, width: i32, height: i32) {
        self.view.clip = (x, y, width, height);
    }

    pub fn set_text_style(&mut self, scale: u32, align: Align) {
        self.text_style = TextStyle { scale: scale.clamp(1, MAX_SCALE), align };
    }

    fn draw(&mut self, strokes: impl FnOnce(&mut Canvas<'_>)) -> Work {
        let mut canvas = self.view.canvas(&mut self.framebuffer);
        strokes(&mut canvas);
        canvas.work
    }

    /// Fills the whole framebuffer, whatever the camera and clip.
    pub fn clear(&mut self, color: Color) -> Work {
        let mut canvas = Canvas::new(&mut self.framebuffer);
        canvas.fill_rect(0, 0, i32::MAX, i32::MAX, color);
        canvas.work
    }

    #[inline]
    pub fn pixel(&mut self, x: i32, y: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.pixel(x, y, color))
    }

    pub fn line(&mut self, x0: i32, y0: i32, x1: i32, y1: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.line(x0, y0, x1, y1, color))
    }

    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.rect(x, y, width, height, color))
    }

    pub fn fill_rect(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.fill_rect(x, y, width, height, color))
    }

    pub fn shade(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color, percent: u8) -> Work {
        self.draw(|canvas| canvas.shade(x, y, width, height, color, percent))
    }

    pub fn circle(&mut self, x: i32, y: i32, radius: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.circle(x, y, radius, color))
    }

    pub fn fill_circle(&mut self, x: i32, y: i32, radius: i32, color: Color) -> Work {
        self.draw(|canvas| canvas.fill_circle(x, y, radius, color))
    }

    /// Draws a sprite with its top left corner at `x` and `y`. `None`: there is no such sprite.
    pub fn sprite(
        &mut self,
        graphics: &Graphics,
        number: usize,
        x: i32,
        y: i32,
        style: SpriteStyle,
    ) -> Option<Work> {
        let (sheet, index) = graphics.sprite(number)?;
        Some(self.draw(|canvas| canvas.sprite(&sheet.sprite(index), canvas.place(x, y), style)))
    }

    /// Draws in the text style. `\n` starts a line.
    pub fn text(&mut self, text: &str, x: i32, y: i32, color: Color) -> Work {
        let style = self.text_style;
        self.draw(|canvas| canvas.aligned_text(text, (x, y), style, color))
    }

    /// The width of the longest line in the text style.
    pub fn text_width(&self, text: &str) -> i32 {
        font::width(text).saturating_mul(self.text_style.scale as i32)
    }

    /// Whether a display that was read from a file belongs to a cartridge with these graphics and this screen.
    pub fn is_valid(&self, graphics: &Graphics, width: u32, height: u32) -> bool {
        let fits = |picture: &Picture| (picture.width(), picture.height()) == (width, height);
        fits(&self.framebuffer)
            && self.screen.as_ref().is_none_or(fits)
            && (1..=MAX_SCALE).contains(&self.text_style.scale)
            && self.changed_tiles_fit(graphics)
    }
}
