//! What the window shows, and its pixels at the window's size.

use std::borrow::Cow;

use super::stretch::stretch;
use super::{Layout, Size, Translucent, Viewport};
use crate::config::Look;
use crate::ui::Overlay;
use crate::{Color, Picture};

pub(in crate::app) struct Scene<'a> {
    /// A game's screen, or the shelf.
    pub picture: Cow<'a, Picture>,
    pub look: Look,
    pub fills: bool,
    pub border: Color,
    /// The menus that lie over a game.
    pub menus: Option<Translucent>,
    pub overlay: Overlay,
}

impl Scene<'_> {
    /// Whether enlarging the picture is all there is to do, which a GPU does for nothing. `pixels` would cut
    /// off a column when the borders are of different widths.
    pub fn is_plain(&self, window: Size) -> bool {
        let picture = Size::of(&self.picture);
        let Layout { left, top, shown, .. } =
            Layout::new(picture, Viewport { size: window, fills: self.fills });
        let is_even = Size::new(shown.width + 2 * left, shown.height + 2 * top) == window;
        let is_bare = self.look == Look::Pixels && self.border == Color::BLACK && self.overlay.is_empty();
        is_bare && is_even && self.menus.is_none() && shown == picture.times(picture.scale_in(window))
    }

    /// Paints all of `window`. The menus and the overlay have their own scales, so they leave the game as it is.
    pub fn paint(&self, window: &mut Picture) {
        self.place(&self.picture, self.look, self.border, window);
        if let Some(menus) = &self.menus {
            menus.lay_over(window, |picture, border, target| {
                self.place(picture, Look::Pixels, border, target)
            });
        }
        if !self.overlay.is_empty() {
            self.overlay.draw(window);
        }
    }

    fn place(&self, picture: &Picture, look: Look, border: Color, window: &mut Picture) {
        let (own, size) = (Size::of(picture), Size::of(window));
        let Layout { left, top, shown, .. } = Layout::new(own, Viewport { size, fills: self.fills });
        window.pixels_mut().fill(border);
        let rows = window.pixels_mut().chunks_exact_mut(size.width as usize).skip(top as usize);
        let rows =
            rows.take(shown.height as usize).map(|row| &mut row[left as usize..][..shown.width as usize]);
        match own.scale_in(size) {
            0 => shrink(picture, shown, rows),
            scale if shown == own.times(scale) => enlarge(picture, scale as usize, look, rows),
            _ => stretch(picture, shown, look, rows),
        }
    }
}

fn enlarge<'a>(picture: &Picture, scale: usize, look: Look, mut rows: impl Iterator<Item = &'a mut [Color]>) {
    let dark_rows = if look == Look::Scanlines { (scale + 1) / 3 } else { 0 };
    let mut line = vec![Color::BLACK; picture.width() as usize * scale];
    for source in picture.pixels().chunks_exact(picture.width() as usize) {
        for (run, &color) in line.chunks_exact_mut(scale).zip(source) {
            run.fill(color);
        }
        for (index, row) in rows.by_ref().take(scale).enumerate() {
            if index == scale - dark_rows {
                for color in line.iter_mut() {
                    *color = Color::from_hex((color.hex() >> 1) & 0x7f_7f7f);
                }
            }
            row.copy_from_slice(&line);
        }
    }
}

/// Averages the pixels that fall together, so that no thin line vanishes.
fn shrink<'a>(picture: &Picture, shown: Size, rows: impl Iterator<Item = &'a mut [Color]>) {
    let share = |at: u32, own: u32, shown: u32| at * own / shown..((at + 1) * own).div_ceil(shown);
    for (row, y) in rows.zip(0..) {
        for (pixel, x) in row.iter_mut().zip(0..) {
            let (mut sum, mut count) = ([0_u32; 3], 0);
            for y in share(y, picture.height(), shown.height) {
                for x in share(x, picture.width(), shown.width) {
                    for (sum, part) in sum.iter_mut().zip(picture.pixel(x, y).rgb()) {
                        *sum += u32::from(part);
                    }
                    count += 1;
                }
            }
            *pixel = Color::from_rgb(sum.map(|sum| (sum / count) as u8));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::display::Canvas;

    /// A white pixel beside a red one, in a window, with a letter for each colour.
    fn painted(width: u32, height: u32, look: Look) -> Vec<String> {
        painted_by(width, height, |scene| scene.look = look)
    }

    fn painted_by(width: u32, height: u32, prepare: impl FnOnce(&mut Scene<'_>)) -> Vec<String> {
        let mut picture = Picture::new(2, 1);
        picture.pixels_mut().copy_from_slice(&[0xff_ffff, 0xff_0000].map(Color::from_hex));
        let mut window = Picture::new(width, height);
        let (picture, overlay) = (Cow::Owned(picture), Overlay::default());
        let mut scene =
            Scene { picture, look: Look::Pixels, fills: false, border: Color::BLACK, menus: None, overlay };
        prepare(&mut scene);
        scene.paint(&mut window);
        let letter = |color: &Color| match color.hex() {
            0 => '.',
            0xff_ffff => 'W',
            0xff_0000 => 'R',
            0x7f_7f7f => 'w',
            0x7f_0000 => 'r',
            0xff_7f7f => 'P',
            _ => '?',
        };
        window.pixels().chunks(width as usize).map(|row| row.iter().map(letter).collect()).collect()
    }

    #[test]
    fn pixels_are_of_one_size_inside_a_black_border() {
        assert_eq!(painted(5, 4, Look::Pixels), [".....", "WWRR.", "WWRR.", "....."]);
    }

    #[test]
    fn scanlines_darken_the_foot_of_each_pixel_if_it_has_room() {
        assert_eq!(painted(6, 3, Look::Scanlines), ["WWWRRR", "WWWRRR", "wwwrrr"]);
        assert_eq!(painted(2, 1, Look::Scanlines), ["WR"]);
    }

    #[test]
    fn a_filled_window_mixes_only_the_pixels_that_are_shared() {
        assert_eq!(painted_by(5, 4, |scene| scene.fills = true), [".....", "WWPRR", "WWPRR", "....."]);
    }

    #[test]
    fn menus_dim_the_game_and_leave_it_its_size() {
        let dim = |picture: &mut Picture| Canvas::new(picture).shade(0, 0, 3, 3, Color::BLACK, 50);
        let menus = Some(Translucent::new(Size::new(3, 3), dim));
        assert_eq!(painted_by(6, 3, |scene| scene.menus = menus), ["wwwrrr"; 3]);
    }

    #[test]
    fn a_window_smaller_than_the_picture_shows_all_of_it() {
        assert_eq!(painted(1, 1, Look::Pixels), ["P"]);
    }
}
