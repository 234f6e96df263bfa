//! What becomes of a colour on its way to a pixel: swapped, tinted, blended and dithered, in that order.

mod swaps;

use serde::{Deserialize, Serialize};

use self::swaps::Swaps;
use crate::device::picture::Color;

/// The pattern that draws every pixel.
const SOLID: u16 = u16::MAX;
/// The order in which a dither takes the pixels of a square of 4 x 4, row by row.
const BAYER_MATRIX: [u32; 16] = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/// `percent` of `over`, and the rest of `under`.
#[inline]
pub(crate) fn blend(under: Color, over: Color, percent: u8) -> Color {
    let share = (u32::from(percent.min(100)) * 256 + 50) / 100;
    let mix = |mask: u32| (((under.hex() & mask) * (256 - share) + (over.hex() & mask) * share) >> 8) & mask;
    Color::from_hex(mix(0xff_00ff) | mix(0x00_ff00))
}

/// White leaves the other colour as it is.
#[inline]
pub(super) fn multiply(one: Color, other: Color) -> Color {
    let (one, other) = (one.rgb(), other.rgb());
    Color::from_rgb([0, 1, 2].map(|part| (u16::from(one[part]) * u16::from(other[part]) / 255) as u8))
}

#[inline]
fn add(one: Color, other: Color) -> Color {
    let (one, other) = (one.rgb(), other.rgb());
    Color::from_rgb([0, 1, 2].map(|part| one[part].saturating_add(other[part])))
}

/// `then` if `color` is opaque, and else `otherwise`. Without a branch, the compiler can do several at a time.
#[inline]
fn if_opaque(color: Color, then: Color, otherwise: Color) -> Color {
    std::hint::select_unpredictable(color == Color::TRANSPARENT, otherwise, then)
}

/// A share of one colour that is mixed into others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tint {
    #[serde(rename = "color")]
    pub color: Color,
    #[serde(rename = "percent")]
    pub percent: u8,
}

impl Tint {
    pub const NONE: Self = Self { color: Color::BLACK, percent: 0 };

    fn apply(self, colors: &mut [Color]) {
        if self.percent > 0 {
            for color in colors {
                *color = if_opaque(*color, blend(*color, self.color, self.percent), *color);
            }
        }
    }
}

impl Default for Tint {
    fn default() -> Self {
        Self::NONE
    }
}

/// How a colour meets the pixel under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum BlendMode {
    #[serde(rename = "Normal")]
    Normal,
    #[serde(rename = "Add")]
    Add,
    #[serde(rename = "Multiply")]
    Multiply,
    /// Makes the pixel as it was before anything was drawn.
    #[serde(rename = "Erase")]
    Erase,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ink {
    #[serde(rename = "swaps")]
    pub swaps: Swaps,
    #[serde(rename = "tint")]
    pub tint: Tint,
    #[serde(rename = "mode")]
    pub mode: BlendMode,
    /// In percent.
    #[serde(rename = "opacity")]
    pub opacity: u8,
    /// Which pixels of each square of 4 x 4 are drawn, row by row from the highest bit.
    #[serde(rename = "pattern")]
    pub pattern: u16,
}

impl Ink {
    /// The ink that changes nothing.
    pub const fn plain() -> Self {
        Self { swaps: Swaps::new(), tint: Tint::NONE, mode: BlendMode::Normal, opacity: 100, pattern: SOLID }
    }

    #[inline]
    pub fn is_plain(&self) -> bool {
        self.swaps.is_empty()
            && self.tint.percent == 0
            && self.mode == BlendMode::Normal
            && self.opacity == 100
            && self.pattern == SOLID
    }

    /// Becomes plain, but keeps the swaps' memory, because a game may do this for each sprite.
    pub fn reset(&mut self) {
        self.swaps.clear();
        *self = Self { swaps: std::mem::replace(&mut self.swaps, Swaps::new()), ..Self::plain() };
    }

    /// Takes the even pattern that draws nearest to `percent` of the pixels.
    pub fn dither(&mut self, percent: u8) {
        let count = (u32::from(percent) * 16 + 50) / 100;
        self.pattern = BAYER_MATRIX.iter().fold(0, |bits, &rank| bits << 1 | u16::from(rank < count));
    }

    /// Draws `colors` through `fog` on a `run` of as many pixels. `blank` is what erasing leaves.
    ///
    /// Each stage is a loop of its own, which is skipped if it has nothing to do. They use `colors` up.
    pub(super) fn lay(&self, colors: &mut [Color], pixels: &mut [Color], run: Run, fog: Tint, blank: Color) {
        if !self.swaps.is_empty() {
            for color in colors.iter_mut() {
                *color = self.swaps.apply(*color);
            }
        }
        self.tint.apply(colors);
        fog.apply(colors);
        if self.pattern != SOLID {
            for step in (0..4).filter(|&step| !self.covers(run.place(step))) {
                for color in colors.iter_mut().skip(step as usize).step_by(4) {
                    *color = Color::TRANSPARENT;
                }
            }
        }
        match self.mode {
            BlendMode::Normal => self.cover(colors, pixels, |_, color| color),
            BlendMode::Add => self.cover(colors, pixels, |under, color| add(under.over(Color::BLACK), color)),
            BlendMode::Multiply => {
                self.cover(colors, pixels, |under, color| if_opaque(under, multiply(under, color), under))
            }
            BlendMode::Erase => self.cover(colors, pixels, |_, _| blank),
        }
    }

    /// Whether the pattern draws a pixel.
    fn covers(&self, (x, y): (i64, i64)) -> bool {
        self.pattern << ((y & 3) * 4 + (x & 3)) & 0x8000 != 0
    }

    /// Takes each pixel under an opaque colour towards what `meet` makes of the two, as far as the opacity says.
    #[inline]
    fn cover(&self, colors: &[Color], pixels: &mut [Color], meet: impl Fn(Color, Color) -> Color) {
        let opacity = self.opacity;
        for (pixel, &color) in pixels.iter_mut().zip(colors) {
            let (under, mut result) = (*pixel, meet(*pixel, color));
            if opacity != 100 {
                // As in a sheet, a pixel is there or it is not.
                let nearer = if opacity >= 50 { result } else { under };
                result = if_opaque(under, if_opaque(result, blend(under, result, opacity), nearer), nearer);
            }
            *pixel = if_opaque(color, result, under);
        }
    }
}

/// Where the pixels of a run are, each with the x and y of the first.
#[derive(Clone, Copy)]
pub(super) enum Run {
    Row(i64, i64),
    Column(i64, i64),
}

impl Run {
    fn place(self, step: i64) -> (i64, i64) {
        match self {
            Self::Row(x, y) => (x + step, y),
            Self::Column(x, y) => (x, y + step),
        }
    }
}

impl Default for Ink {
    fn default() -> Self {
        Self::plain()
    }
}
