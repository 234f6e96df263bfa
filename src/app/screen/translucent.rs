//! A picture through which another shows.

use super::Size;
use crate::{Color, Picture};

/// The same drawing on black and on white. Where the two differ, that much of the ground shows through.
pub(in crate::app) struct Translucent {
    on_black: Picture,
    on_white: Picture,
}

impl Translucent {
    pub fn new(size: Size, draw: impl Fn(&mut Picture)) -> Self {
        let [on_black, on_white] = [Color::BLACK, Color::from_hex(0xff_ffff)].map(|ground| {
            let mut picture = Picture::new(size.width, size.height);
            picture.pixels_mut().fill(ground);
            draw(&mut picture);
            picture
        });
        Self { on_black, on_white }
    }

    /// Lays this over `window`. `place` paints one of its two pictures there, with a border of its first pixel.
    pub(super) fn lay_over(&self, window: &mut Picture, place: impl Fn(&Picture, Color, &mut Picture)) {
        let [on_black, on_white] = [&self.on_black, &self.on_white].map(|picture| {
            let mut placed = Picture::new(window.width(), window.height());
            place(picture, picture.pixel(0, 0), &mut placed);
            placed
        });
        for (under, (dark, light)) in
            window.pixels_mut().iter_mut().zip(on_black.pixels().iter().zip(on_white.pixels()))
        {
            let (dark, light, ground) = (dark.rgb(), light.rgb(), under.rgb());
            *under = Color::from_rgb(std::array::from_fn(|part| {
                let through = u32::from(light[part].saturating_sub(dark[part]));
                dark[part] + (u32::from(ground[part]) * through / 255) as u8
            }));
        }
    }
}
