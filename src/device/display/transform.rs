//! Sprites at any size and angle.

use super::ramp::{Extent, Fixed, Ramp, first_pixel, pixels_between};
use super::sprite::Sprite;
use super::{Canvas, SpriteStyle, Work};

/// Below this even the largest sprite is far less than a pixel, and a step through it would not fit a [`Fixed`].
const MIN_SCALE: f64 = 1.0 / 65536.0;

/// A rectangle whose edges may lie between pixels: from left to right, and from top to bottom.
pub(crate) type Area = [Extent; 2];

impl Canvas<'_> {
    /// Draws a sprite with its middle at `x` and `y`: flipped by `flags`, then scaled, then turned clockwise.
    pub fn turned_sprite(
        &mut self,
        sprite: Sprite<'_>,
        (x, y): (f64, f64),
        angle: f64,
        scale: f64,
        flags: u8,
    ) {
        self.work += 12;
        if scale.abs() < MIN_SCALE {
            return;
        }
        let (walk, (x, y), (sin, cos)) = (sprite.walk(flags), self.point(x, y), libm::sincos(angle));
        let (half_width, half_height) = (walk.width as f64 / 2.0, walk.height as f64 / 2.0);
        // The margin lets rounding decide nothing here: the texels say which pixels on the edge are drawn.
        let reach = |a: f64, b: f64| (half_width * a.abs() + half_height * b.abs()) * scale.abs() + 0.01;
        let columns = pixels_between(x - reach(cos, sin), x + reach(cos, sin), &self.columns);
        let rows = pixels_between(y - reach(sin, cos), y + reach(sin, cos), &self.rows);
        if columns.is_empty() {
            return;
        }
        // Counting from a pixel by the middle, visible or not, keeps a clip from changing what is drawn.
        let anchor = (first_pixel(x), first_pixel(y));
        let offset = (anchor.0 as f64 + 0.5 - x, anchor.1 as f64 + 0.5 - y);
        let axis = |middle: f64, right: f64, down: f64| {
            // Without this, the residue of the sine of a half turn would tip pixels that lie on a texel's edge.
            let [right, down] = [right, down].map(|part| if part.abs() < 1e-12 { 0.0 } else { part / scale });
            let at_anchor = Fixed::new(middle + offset.0 * right + offset.1 * down);
            let (right, down) = (Fixed::new(right), Fixed::new(down));
            let left = at_anchor.after(columns.start - anchor.0, right);
            move |row: i64| Ramp::new(left.after(row - anchor.1, down), right)
        };
        let (u_ramp, v_ramp) = (axis(half_width, cos, sin), axis(half_height, -sin, cos));
        for row in rows {
            let (mut u, mut v) = (u_ramp(row), v_ramp(row));
            self.paint_row(row, columns.clone(), || walk.texel_or_transparent(u.advance(), v.advance()));
            self.work += 1 + (columns.end - columns.start) as Work / 4;
        }
    }

    /// Stretches a whole sprite over an area.
    pub fn stretch_sprite(&mut self, sprite: Sprite<'_>, area: Area, flags: u8) {
        let (width, height) = sprite.size();
        let whole = [width, height].map(|side| Extent { start: 0.0, length: side.into() });
        self.stretch_part(sprite, whole, area, flags);
    }

    /// Stretches a `part` of a sprite over an area. What the part has outside the sprite is transparent.
    pub fn stretch_part(&mut self, sprite: Sprite<'_>, part: Area, [across, down]: Area, flags: u8) {
        self.work += 8;
        let (across, down) = (self.across(across), self.down(down));
        let (columns, rows) = (across.pixels(&self.columns), down.pixels(&self.rows));
        if columns.is_empty() || part.iter().any(|extent| extent.length <= 0.0) {
            return;
        }
        let ends = |Extent { start, length }: Extent, flip: u8| match flags & flip {
            0 => (start, start + length),
            _ => (start + length, start),
        };
        let (u, v) = (ends(part[0], SpriteStyle::FLIP_X), ends(part[1], SpriteStyle::FLIP_Y));
        // After a quarter turn, v falls from left to right and u rises downwards.
        let (walk, along_row, along_column) = match flags & SpriteStyle::TURN {
            0 => (sprite.walk(0), u, v),
            _ => (sprite.walk(0).transposed(), (v.1, v.0), u),
        };
        let from_left = across.ramp(along_row.0, along_row.1, columns.start);
        let mut from_top = down.ramp(along_column.0, along_column.1, rows.start);
        for row in rows {
            let (mut ramp, line) = (from_left, from_top.advance());
            self.paint_row(row, columns.clone(), || walk.texel_or_transparent(ramp.advance(), line));
            self.work += 1 + (columns.end - columns.start) as Work / 6;
        }
    }
}
