//! Where drawing goes, which is the framebuffer or a surface, and what it can take its colours from.

use super::canvas::View;
use super::map::MapView;
use super::surface::Surface;
use super::{Bitmap, Canvas, Display, Graphics, Ink, SCREEN, Sprite, Texture, Work, Wrap};
use crate::device::picture::{Color, Picture};

/// The canvas of `surface` if there is one, and else of the framebuffer. Callers keep the display's other fields.
#[inline]
fn canvas<'a>(
    surface: &'a mut Option<(usize, Surface)>,
    (framebuffer, view): (&'a mut Picture, View),
    ink: &'a Ink,
) -> Canvas<'a> {
    match surface {
        Some((_, surface)) => Canvas::of_bitmap(&mut surface.bitmap).through(surface.view, ink),
        None => Canvas::new(framebuffer).through(view, ink),
    }
}

impl Display {
    /// Draws on the target, with its camera and clip and with the ink.
    #[inline]
    pub fn draw(&mut self, strokes: impl FnOnce(&mut Canvas<'_>)) -> Work {
        let mut canvas = canvas(&mut self.surfaces.target, (&mut self.framebuffer, self.view), &self.ink);
        strokes(&mut canvas);
        canvas.work
    }

    /// As [`Self::draw`], from a sheet's sprite, a surface or the framebuffer. `None`: there is no such sprite.
    #[inline]
    pub fn draw_from_sprite(
        &mut self,
        graphics: &Graphics,
        number: usize,
        strokes: impl FnOnce(&mut Canvas<'_>, Sprite<'_>),
    ) -> Option<Work> {
        let mut copy = None;
        let (mut canvas, sprite) = match graphics.sprite(number) {
            Some((sheet, index)) => (
                canvas(&mut self.surfaces.target, (&mut self.framebuffer, self.view), &self.ink),
                sheet.sprite(index),
            ),
            None => self.canvas_and_surface(number, &mut copy)?,
        };
        strokes(&mut canvas, sprite);
        Some(canvas.work)
    }

    /// The target itself is drawn from a `copy`, so that no pixel is read after it has changed.
    fn canvas_and_surface<'a>(
        &'a mut self,
        number: usize,
        copy: &'a mut Option<Bitmap>,
    ) -> Option<(Canvas<'a>, Sprite<'a>)> {
        if number == self.surfaces.target_number() {
            let copy = copy.insert(match &self.surfaces.target {
                Some((_, surface)) => surface.bitmap.clone(),
                None => Bitmap::from(&self.framebuffer),
            });
            let mut canvas = canvas(&mut self.surfaces.target, (&mut self.framebuffer, self.view), &self.ink);
            canvas.work = 8 + copy.pixels.len() as Work / 16;
            return Some((canvas, Sprite::whole(copy)));
        }
        if number == SCREEN {
            let (_, Surface { bitmap, view }) = self.surfaces.target.as_mut()?;
            return Some((
                Canvas::of_bitmap(bitmap).through(*view, &self.ink),
                Sprite::of_picture(&self.framebuffer),
            ));
        }
        let sprite = Sprite::whole(&self.surfaces.idle.get(&number)?.bitmap);
        Some((canvas(&mut self.surfaces.target, (&mut self.framebuffer, self.view), &self.ink), sprite))
    }

    /// As [`Self::draw`], from a map as it looks in `frame`. `None`: there is no such map.
    pub fn draw_from_map(
        &mut self,
        graphics: &Graphics,
        (map, wrap): (usize, Wrap),
        frame: u64,
        strokes: impl FnOnce(&mut Canvas<'_>, &mut Texture<'_>),
    ) -> Option<Work> {
        let (mut canvas, map) = self.canvas_and_map(graphics, map, frame)?;
        strokes(&mut canvas, &mut Texture::of_map(map, wrap));
        Some(canvas.work)
    }

    pub(super) fn canvas_and_map<'a>(
        &'a mut self,
        graphics: &'a Graphics,
        map: usize,
        frame: u64,
    ) -> Option<(Canvas<'a>, MapView<'a>)> {
        let map = MapView::new(graphics, &self.changed_tiles, map, frame)?;
        Some((canvas(&mut self.surfaces.target, (&mut self.framebuffer, self.view), &self.ink), map))
    }

    /// Fills the whole target, whatever the camera, the clip and the ink.
    pub fn clear(&mut self, color: Color) -> Work {
        let mut canvas = match &mut self.surfaces.target {
            Some((_, surface)) => Canvas::of_bitmap(&mut surface.bitmap),
            None => Canvas::new(&mut self.framebuffer),
        };
        canvas.fill_rect(0, 0, i32::MAX, i32::MAX, color);
        canvas.work
    }

    /// The target's pixel that drawing at a place would change. `None` is a transparent one, or a place outside.
    pub fn pixel_at(&self, x: i32, y: i32) -> Option<Color> {
        let camera = self.surfaces.target.as_ref().map_or(self.view, |(_, surface)| surface.view).camera;
        let target = self.surface(self.surfaces.target_number())?;
        target.pixel(i64::from(x) - i64::from(camera.0), i64::from(y) - i64::from(camera.1))
    }

    /// A sheet's sprite, a surface or the framebuffer, by its number.
    pub fn find_sprite<'a>(&'a self, graphics: &'a Graphics, number: usize) -> Option<Sprite<'a>> {
        graphics.sprite(number).map(|(sheet, index)| sheet.sprite(index)).or_else(|| self.surface(number))
    }

    fn surface(&self, number: usize) -> Option<Sprite<'_>> {
        match number {
            SCREEN => Some(Sprite::of_picture(&self.framebuffer)),
            _ => self.surfaces.get(number).map(|surface| Sprite::whole(&surface.bitmap)),
        }
    }

    /// The target's camera and clip.
    pub(super) fn view_mut(&mut self) -> &mut View {
        self.surfaces.target.as_mut().map_or(&mut self.view, |(_, surface)| &mut surface.view)
    }
}
