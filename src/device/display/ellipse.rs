//! Ellipses, each as large as fits in a rectangle.

use super::Canvas;
use super::canvas::overlap;
use crate::device::picture::Color;

impl Canvas<'_> {
    /// The edge of what [`Self::fill_ellipse`] fills.
    pub fn ellipse(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let ((x, y), width, height) = (self.place(x, y), i64::from(width), i64::from(height));
        for row in overlap(y, height, &self.rows) {
            let [above, outer, below] = [-1, 0, 1].map(|step| inset(width, height, row - y + step));
            let thickness = (above.max(below) - outer).max(1);
            if 2 * (outer + thickness) >= width {
                self.fill_row(x + outer, row, width - 2 * outer, color);
            } else {
                self.fill_row(x + outer, row, thickness, color);
                self.fill_row(x + width - outer - thickness, row, thickness, color);
            }
            self.work += 6;
        }
    }

    pub fn fill_ellipse(&mut self, x: i32, y: i32, width: i32, height: i32, color: Color) {
        let ((x, y), width, height) = (self.place(x, y), i64::from(width), i64::from(height));
        for row in overlap(y, height, &self.rows) {
            let inset = inset(width, height, row - y);
            self.fill_row(x + inset, row, width - 2 * inset, color);
            self.work += 3;
        }
    }
}

/// How many pixels a row of the rectangle has on each side of the ellipse. Above and below it, that is all of them.
fn inset(width: i64, height: i64, row: i64) -> i64 {
    let half_rows_from_middle = 2 * row + 1 - height;
    if width <= 0 || half_rows_from_middle.abs() <= 1 {
        return 0;
    } else if !(0..height).contains(&row) {
        return width;
    }
    let (across, down) = (width as f64, height as f64);
    let rise = half_rows_from_middle as f64 / down;
    // The last term rounds off small ellipses, and gives one with equal sides the pixels of a circle.
    let chord = across * (1.0 - rise * rise - 2.0 / (across * down)).max(0.0).sqrt();
    (((across - 1.0 - chord) / 2.0).ceil() as i64).clamp(0, (width - 1) / 2)
}
