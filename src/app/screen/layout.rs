//! Where a picture lies in a window.

use crate::Picture;

/// In real pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub fn of(picture: &Picture) -> Self {
        Self::new(picture.width(), picture.height())
    }

    pub fn times(self, scale: u32) -> Self {
        Self::new(self.width.saturating_mul(scale), self.height.saturating_mul(scale))
    }

    /// The largest whole scale at which this fits in `room`, which may be 0.
    pub fn scale_in(self, room: Self) -> u32 {
        (room.width / self.width).min(room.height / self.height)
    }

    /// At `scale`, or at the largest whole scale that fits in `room`, or else shrunk to fit.
    pub fn fitted(self, scale: u32, room: Self) -> Self {
        match scale.min(self.scale_in(room)) {
            0 => self.filling(room),
            scale => self.times(scale),
        }
    }

    /// As large as it fits in `room` in its own shape.
    fn filling(self, room: Self) -> Self {
        Self::new(
            room.width.min(self.width.saturating_mul(room.height) / self.height).max(1),
            room.height.min(self.height.saturating_mul(room.width) / self.width).max(1),
        )
    }
}

/// A window's size, and how a picture uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) struct Viewport {
    pub size: Size,
    /// Whether a picture reaches the edges, rather than keep to a whole scale.
    pub fills: bool,
}

/// A picture in the middle of a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) struct Layout {
    picture: Size,
    pub left: u32,
    pub top: u32,
    pub shown: Size,
}

impl Layout {
    pub fn new(picture: Size, Viewport { size: window, fills }: Viewport) -> Self {
        let shown = if fills { picture.filling(window) } else { picture.fitted(u32::MAX, window) };
        let margin = |room: u32, used: u32| room.saturating_sub(used) / 2;
        Self {
            picture,
            left: margin(window.width, shown.width),
            top: margin(window.height, shown.height),
            shown,
        }
    }

    /// The picture's pixel at a place in the window. On the border it lies outside the picture.
    pub fn pixel_at(&self, (x, y): (f64, f64)) -> (i32, i32) {
        let along = |place: f64, margin: u32, own: u32, shown: u32| {
            ((place - f64::from(margin)) * f64::from(own) / f64::from(shown)).floor() as i32
        };
        (
            along(x, self.left, self.picture.width, self.shown.width),
            along(y, self.top, self.picture.height, self.shown.height),
        )
    }

    pub fn nearest_pixel(&self, place: (f64, f64)) -> (u32, u32) {
        let (x, y) = self.pixel_at(place);
        let inside = |at: i32, length: u32| (at.max(0) as u32).min(length - 1);
        (inside(x, self.picture.width), inside(y, self.picture.height))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCREEN: Size = Size::new(160, 100);

    fn layout_in(width: u32, height: u32, fills: bool) -> Layout {
        Layout::new(SCREEN, Viewport { size: Size::new(width, height), fills })
    }

    #[test]
    fn the_mouse_is_in_screen_pixels_at_any_window_size() {
        let layout = layout_in(701, 333, false);
        assert_eq!((layout.left, layout.top, layout.shown), (110, 16, SCREEN.times(3)));
        assert_eq!(layout.nearest_pixel((110.0 + 3.0 * 40.0 + 2.9, 16.0 + 3.0 * 25.0)), (40, 25));
        assert_eq!(layout.nearest_pixel((-5.0, 9000.0)), (0, 99));
        assert_eq!(layout_in(80, 80, false).nearest_pixel((40.0, 40.0)), (80, 50));
        assert_eq!(layout_in(701, 333, true).nearest_pixel((612.0, 3.0)), (158, 0));
    }

    #[test]
    fn a_window_never_opens_larger_than_the_monitor() {
        let monitor = Size::new(1280, 720);
        assert_eq!(SCREEN.fitted(4, monitor), Size::new(640, 400));
        assert_eq!(SCREEN.fitted(32, monitor), SCREEN.times(7));
        assert_eq!(Size::new(1024, 1024).fitted(4, monitor), Size::new(720, 720));
    }
}
