//! What the window shows, and its pixels at the window's size.

use std::borrow::Cow;

use super::{Layout, Size};
use crate::app::ui::Overlay;
use crate::config::Look;
use crate::{Color, Picture};

pub(in crate::app) struct Scene<'a> {
    /// A game's screen, or the menus.
    pub picture: Cow<'a, Picture>,
    pub look: Look,
    pub border: Color,
    pub overlay: Overlay,
}

impl Scene<'_> {
    /// Whether enlarging the picture is all there is to do, which a GPU does for nothing. `pixels` would cut
    /// off a column when the borders are of different widths.
    pub fn is_plain(&self, window: Size) -> bool {
        let picture = Size::of(&self.picture);
        let Layout { left, top, shown, .. } = Layout::new(picture, window);
        let is_even = Size::new(shown.width + 2 * left, shown.height + 2 * top) == window;
        let is_bare = self.look == Look::Pixels && self.border == Color::BLACK && self.overlay.is_empty();
        is_bare && is_even && picture.scale_in(window) > 0
    }

    /// Paints all of `window`. The overlay is drawn at the window's size, so it reads the same over any game.
    pub fn paint(&self, window: &mut Picture) {
        let (picture, size) = (&*self.picture, Size::of(window));
        let Layout { left, top, shown, .. } = Layout::new(Size::of(picture), size);
        window.pixels_mut().fill(self.border);
        let rows = window.pixels_mut().chunks_exact_mut(size.width as usize).skip(top as usize);
        let rows =
            rows.take(shown.height as usize).map(|row| &mut row[left as usize..][..shown.width as usize]);
        match Size::of(picture).scale_in(size) {
            0 => shrink(picture, shown, rows),
            scale => enlarge(picture, scale as usize, self.look, rows),
        }
        if !self.overlay.is_empty() {
            self.overlay.draw(window);
        }
    }
}

fn enlarge<'a>(picture: &Picture, scale: usize, look: Look, mut rows: impl Iterator<Item = &'a mut [Color]>) {
    let dark_rows = if look == Look::Scanlines { (scale + 1) / 3 } else { 0 };
    let mut line = vec![Color::BLACK; picture.width() as usize * scale];
    for source in picture.pixels().chunks_exact(picture.width() as usize) {
        line.chunks_exact_mut(scale).zip(source).for_each(|(run, &color)| run.fill(color));
        for (index, row) in rows.by_ref().take(scale).enumerate() {
            if index == scale - dark_rows {
                line.iter_mut().for_each(|color| *color = Color::from_hex((color.hex() >> 1) & 0x7f_7f7f));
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
                    sum.iter_mut()
                        .zip(picture.pixel(x, y).rgb())
                        .for_each(|(sum, part)| *sum += u32::from(part));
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

    /// A white pixel beside a red one, in a window, with a letter for each colour.
    fn painted(width: u32, height: u32, look: Look) -> Vec<String> {
        let mut picture = Picture::new(2, 1);
        picture.pixels_mut().copy_from_slice(&[0xff_ffff, 0xff_0000].map(Color::from_hex));
        let mut window = Picture::new(width, height);
        Scene { picture: Cow::Owned(picture), look, border: Color::BLACK, overlay: Overlay::default() }
            .paint(&mut window);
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
    fn a_window_smaller_than_the_picture_shows_all_of_it() {
        assert_eq!(painted(1, 1, Look::Pixels), ["P"]);
    }
}
