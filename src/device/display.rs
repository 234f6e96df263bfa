//! The display: a framebuffer that programs draw on, and the screen that it is flipped to.
//!
//! Each call borrows a [`Canvas`] for its target. Shapes, sprites, textures and text decide which pixels get which
//! colours, and the canvas clips them, applies the [`Ink`] and counts the cost.

mod bitmap;
mod bitmap_font;
mod canvas;
mod ellipse;
pub(crate) mod font;
pub(crate) mod graphics;
mod ink;
mod map;
mod perspective;
mod ramp;
mod small_font;
mod sprite;
mod surface;
mod target;
#[cfg(test)]
mod tests;
mod text;
mod texture;
mod transform;
mod triangle;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use self::bitmap::Bitmap;
pub(crate) use self::bitmap_font::{BitmapFont, Glyph};
pub(crate) use self::canvas::Canvas;
use self::canvas::View;
pub(crate) use self::graphics::{Graphics, Grid, Tile};
#[cfg(feature = "app")]
pub(crate) use self::ink::blend;
pub(crate) use self::ink::{BlendMode, Ink, Tint};
pub(crate) use self::perspective::{Fog, Lens, MAX_REAL, Perspective, Viewpoint};
pub(crate) use self::ramp::Extent;
pub(crate) use self::sprite::{Sheet, Sprite, SpriteStyle};
pub(crate) use self::surface::{SCREEN, Surfaces};
pub(crate) use self::text::{Align, Fonts, Lettering};
pub(crate) use self::texture::{Texture, Wrap};
pub(crate) use self::triangle::Vertex;
use super::picture::{Color, Picture};

/// What a call costs, in cycles.
pub(crate) type Work = u64;

/// The most that text and sprites are enlarged.
pub(crate) const MAX_SCALE: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct TextStyle {
    #[serde(rename = "scale")]
    scale: u32,
    #[serde(rename = "align")]
    align: Align,
    #[serde(rename = "font", default)]
    font: u32,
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
    #[serde(rename = "ink", default)]
    pub ink: Ink,
    /// What a flip mixes into the screen.
    #[serde(rename = "fade", default)]
    pub fade: Tint,
    #[serde(rename = "surfaces", default)]
    pub surfaces: Surfaces,
    /// `None` until a game changes it.
    #[serde(rename = "perspective", default)]
    perspective: Option<Perspective>,
}

impl Display {
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            framebuffer: Picture::new(width, height),
            screen: None,
            view: View::whole(width, height),
            text_style: TextStyle { scale: 1, align: Align::Left, font: Fonts::NORMAL },
            changed_tiles: BTreeMap::new(),
            ink: Ink::plain(),
            fade: Tint::NONE,
            surfaces: Surfaces::default(),
            perspective: None,
        }
    }

    pub fn framebuffer(&self) -> &Picture {
        &self.framebuffer
    }

    pub fn framebuffer_mut(&mut self) -> &mut Picture {
        &mut self.framebuffer
    }

    /// Copies the framebuffer to the screen, through the fade.
    pub fn flip(&mut self) {
        match &mut self.screen {
            Some(screen) => screen.pixels_mut().copy_from_slice(self.framebuffer.pixels()),
            None => self.screen = Some(self.framebuffer.clone()),
        }
        if let Some(screen) = self.screen.as_mut().filter(|_| self.fade.percent > 0) {
            Canvas::new(screen).shade(0, 0, i32::MAX, i32::MAX, self.fade.color, self.fade.percent);
        }
    }

    /// `None` until the first flip.
    pub fn screen(&self) -> Option<&Picture> {
        self.screen.as_ref()
    }

    /// Makes `x` and `y` the place that shows in the target's top left corner.
    pub fn set_camera(&mut self, x: i32, y: i32) {
        self.view_mut().camera = (x, y);
    }

    /// Keeps drawing inside a rectangle of the target, which the camera does not move.
    pub fn set_clip(&mut self, x: i32, y: i32, width: i32, height: i32) {
        self.view_mut().clip = (x, y, width, height);
    }

    pub fn set_text_style(&mut self, scale: u32, align: Align) {
        self.text_style = TextStyle { scale: scale.clamp(1, MAX_SCALE), align, ..self.text_style };
    }

    /// `None`: there is no such font.
    pub fn set_font(&mut self, fonts: &Fonts, font: u32) -> Option<()> {
        fonts.get(font).map(|_| self.text_style.font = font)
    }

    /// The text style, with its font.
    pub fn lettering<'a>(&self, fonts: &'a Fonts) -> Lettering<'a> {
        let TextStyle { scale, align, font } = self.text_style;
        let typeface = fonts.get(font).expect("a font is checked when it is set or loaded");
        Lettering { typeface, scale: scale.into(), align }
    }

    pub fn perspective(&self) -> Perspective {
        self.perspective
            .unwrap_or_else(|| Perspective::new(self.framebuffer.width(), self.framebuffer.height()))
    }

    pub fn perspective_mut(&mut self) -> &mut Perspective {
        let perspective = self.perspective();
        self.perspective.insert(perspective)
    }

    /// It costs nothing, whatever the ink, because a CPU may draw it without raising a signal.
    #[inline]
    pub fn pixel(&mut self, x: i32, y: i32, color: Color) -> Work {
        if self.ink.is_plain() && self.surfaces.target.is_none() {
            if let Some(at) = self.view.index(x, y, self.framebuffer.width(), self.framebuffer.height()) {
                self.framebuffer.pixels_mut()[at] = color;
            }
        } else {
            self.pixel_on_canvas(x, y, color);
        }
        0
    }

    #[inline(never)]
    fn pixel_on_canvas(&mut self, x: i32, y: i32, color: Color) {
        self.draw(|canvas| canvas.pixel(x, y, color));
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
        self.draw_from_sprite(graphics, number, |canvas, sprite| {
            canvas.sprite(&sprite, canvas.place(x, y), style)
        })
    }

    /// Draws in the text style. `\n` starts a line.
    pub fn text(&mut self, fonts: &Fonts, text: &str, x: i32, y: i32, color: Color) -> Work {
        let lettering = self.lettering(fonts);
        self.draw(|canvas| canvas.aligned_text(text, (x, y), lettering, color))
    }

    /// Whether the font of a display that was read from a file is there.
    pub fn has_font_among(&self, fonts: &Fonts) -> bool {
        fonts.get(self.text_style.font).is_some()
    }

    /// Whether a display that was read from a file belongs to a cartridge with these graphics and this screen.
    pub fn is_valid(&self, graphics: &Graphics, width: u32, height: u32) -> bool {
        let fits = |picture: &Picture| (picture.width(), picture.height()) == (width, height);
        fits(&self.framebuffer)
            && self.screen.as_ref().is_none_or(fits)
            && (1..=MAX_SCALE).contains(&self.text_style.scale)
            && self.changed_tiles_fit(graphics)
            && self.surfaces.is_valid()
            && self.perspective().is_valid()
    }
}
