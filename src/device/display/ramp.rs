//! Places between pixels, and places in a texture that move on evenly from one pixel to the next.
//!
//! Pixel `n` reaches from `n` to `n + 1`, and belongs to a shape if its middle does. Only correctly rounded float
//! operations are used, so every platform draws the same pixels.

use std::ops::Range;

/// A place in a texture, in texels with 32 bits of fraction. It wraps around.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fixed(i64);

impl Fixed {
    const ONE: f64 = (1u64 << 32) as f64;

    /// Rounds towards zero, so that many steps never overshoot.
    #[inline]
    pub fn new(texels: f64) -> Self {
        Self((texels * Self::ONE) as i64)
    }

    #[inline]
    pub fn texel(self) -> i64 {
        self.0 >> 32
    }

    #[inline]
    pub fn after(self, steps: i64, step: Self) -> Self {
        Self(self.0.wrapping_add(step.0.wrapping_mul(steps)))
    }
}

/// One coordinate of a texture, along a row or a column of pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    value: Fixed,
    step: Fixed,
}

impl Ramp {
    #[inline]
    pub fn new(value: Fixed, step: Fixed) -> Self {
        Self { value, step }
    }

    /// The same ramp, some pixels further on.
    #[inline]
    pub fn skipping(self, pixels: i64) -> Self {
        Self { value: self.value.after(pixels, self.step), ..self }
    }

    /// The texel of this pixel. The ramp moves on to the next.
    #[inline]
    pub fn advance(&mut self) -> i64 {
        let texel = self.value.texel();
        *self = self.skipping(1);
        texel
    }
}

/// A stretch of a row or a column, whose ends may lie between pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub start: f64,
    pub length: f64,
}

impl Extent {
    /// Its pixels among those that are `visible`.
    pub(super) fn pixels(self, visible: &Range<i64>) -> Range<i64> {
        pixels_between(self.start, self.start + self.length, visible)
    }

    /// The ramp that runs from `from` at its start to `to` at its end, as it is at `pixel`.
    pub(super) fn ramp(self, from: f64, to: f64, pixel: i64) -> Ramp {
        // Counting from the first pixel, visible or not, keeps a clip from changing what is drawn.
        let first = first_pixel(self.start);
        let value = Fixed::new(from + (first as f64 + 0.5 - self.start) * (to - from) / self.length);
        // A ramp that falls from a texel's edge begins in the texel below that edge.
        let value = Fixed(value.0.wrapping_sub((to < from).into()));
        Ramp::new(value, Fixed::new((to - from) / self.length)).skipping(pixel - first)
    }
}

/// The first pixel whose middle is at or past `edge`. It is far from overflowing.
#[inline]
pub(super) fn first_pixel(edge: f64) -> i64 {
    const FAR: f64 = (1u64 << 48) as f64;
    let edge = (edge - 0.5).clamp(-FAR, FAR);
    let truncated = edge as i64;
    truncated + i64::from((truncated as f64) < edge)
}

/// The `visible` pixels whose middles are at or past `start`, and before `end`.
#[inline]
pub(super) fn pixels_between(start: f64, end: f64, visible: &Range<i64>) -> Range<i64> {
    let first = first_pixel(start).clamp(visible.start, visible.end);
    first..first_pixel(end).clamp(first, visible.end)
}
