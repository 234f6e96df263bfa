//! A flat world as it is seen from a point above it: planes, and sprites that stand on them.

use serde::{Deserialize, Serialize};

use super::ramp::{Extent, Fixed, Ramp, first_pixel};
use super::sprite::Sprite;
use super::texture::Texture;
use super::{Canvas, SpriteStyle, Tint};
use crate::device::picture::Color;

/// What is nearer than this, or behind the eye, is projected as if it were this near.
const MIN_DEPTH: f64 = 1.0 / 1024.0;
/// No number that a signal takes is larger.
pub(crate) const MAX_REAL: f64 = i32::MAX as f64;

/// Where the eye is. X and y are a map's pixels, and z is the height above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Viewpoint {
    #[serde(rename = "place")]
    place: [f64; 3],
    /// The cosine and sine of the angle at which it looks.
    #[serde(rename = "forward")]
    forward: [f64; 2],
}

impl Viewpoint {
    pub fn new(place: [f64; 3], angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle);
        Self { place, forward: [cos, sin] }
    }
}

/// How the world falls on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lens {
    /// Where the point straight ahead is. Its y is the horizon.
    #[serde(rename = "center")]
    pub center: [f64; 2],
    /// The depth at which things have their own size.
    #[serde(rename = "focal_length")]
    pub focal_length: f64,
}

/// A colour that takes over from nothing at one depth to all at another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fog {
    #[serde(rename = "color")]
    pub color: Color,
    #[serde(rename = "near")]
    pub near: f64,
    /// There is no fog unless this is beyond `near`.
    #[serde(rename = "far")]
    pub far: f64,
}

impl Fog {
    fn at(self, depth: f64) -> Tint {
        let share = if self.far > self.near { (depth - self.near) / (self.far - self.near) } else { 0.0 };
        Tint { color: self.color, percent: (share.clamp(0.0, 1.0) * 100.0) as u8 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Perspective {
    #[serde(rename = "viewpoint")]
    pub viewpoint: Viewpoint,
    #[serde(rename = "lens")]
    pub lens: Lens,
    #[serde(rename = "fog")]
    pub fog: Fog,
}

impl Perspective {
    /// A view a quarter turn wide, through the middle of a screen of this size.
    pub(super) fn new(width: u32, height: u32) -> Self {
        let center = [width, height].map(|side| f64::from(side) / 2.0);
        let viewpoint = Viewpoint { place: [0.0, 0.0, 16.0], forward: [1.0, 0.0] };
        Self { viewpoint, lens: Lens { center, focal_length: center[0] }, fog: Fog::default() }
    }

    /// How far a place is in front of the eye, measured along the line of sight.
    pub fn depth(&self, x: f64, y: f64) -> f64 {
        let Viewpoint { place, forward } = self.viewpoint;
        (x - place[0]) * forward[0] + (y - place[1]) * forward[1]
    }

    /// Where a place is on the screen.
    pub fn project(&self, [x, y, z]: [f64; 3]) -> (f64, f64) {
        let (Viewpoint { place, forward }, center) = (self.viewpoint, self.lens.center);
        let to_the_right = (y - place[1]) * forward[0] - (x - place[0]) * forward[1];
        let scale = self.lens.focal_length / self.depth(x, y).max(MIN_DEPTH);
        (center[0] + to_the_right * scale, center[1] + (place[2] - z) * scale)
    }

    /// Whether one that was read from a file has only numbers that signals can set.
    pub(super) fn is_valid(&self) -> bool {
        let Self { viewpoint: Viewpoint { place, forward }, lens, fog } = self;
        let others = [lens.focal_length, fog.near, fog.far];
        place.iter().chain(forward).chain(&lens.center).chain(&others).all(|number| number.abs() <= MAX_REAL)
    }
}

impl Canvas<'_> {
    /// Draws a texture lying flat at height `z`: a floor if that is below the eye, and a ceiling if it is above.
    pub fn plane(&mut self, texture: &mut Texture<'_>, perspective: &Perspective, z: f64) {
        let Perspective { viewpoint: Viewpoint { place, forward }, lens, fog } = *perspective;
        let (middle, horizon) = self.point(lens.center[0], lens.center[1]);
        // Counting from a pixel by the middle, visible or not, keeps a clip from changing what is drawn.
        let anchor = first_pixel(middle);
        let offset = anchor as f64 + 0.5 - middle;
        for row in self.rows.clone() {
            self.work += 1;
            let texels_per_pixel = (place[2] - z) / (row as f64 + 0.5 - horizon);
            let depth = texels_per_pixel * lens.focal_length;
            if depth > 0.0 && depth < MAX_REAL {
                let ramp = |eye: f64, ahead: f64, right: f64| {
                    let step = right * texels_per_pixel;
                    let at_anchor = Fixed::new(eye + ahead * depth + offset * step);
                    Ramp::new(at_anchor, Fixed::new(step)).skipping(self.columns.start - anchor)
                };
                let ramps = [ramp(place[0], forward[0], -forward[1]), ramp(place[1], forward[1], forward[0])];
                self.set_fog(fog.at(depth));
                self.sample_row(texture, row, self.columns.clone(), ramps);
                self.work += 3;
            }
        }
    }

    /// Draws a sprite that faces the eye, with the middle of its bottom edge at `place`.
    pub fn billboard(
        &mut self,
        sprite: Sprite<'_>,
        perspective: &Perspective,
        place: [f64; 3],
        scale: f64,
        flags: u8,
    ) {
        self.work += 3;
        let depth = perspective.depth(place[0], place[1]);
        if depth < MIN_DEPTH {
            return;
        }
        let ((x, y), (width, height)) = (perspective.project(place), sprite.size());
        let sides = if flags & SpriteStyle::TURN == 0 { [width, height] } else { [height, width] };
        let [width, height] =
            sides.map(|side| f64::from(side) * scale * perspective.lens.focal_length / depth);
        let area =
            [Extent { start: x - width / 2.0, length: width }, Extent { start: y - height, length: height }];
        self.set_fog(perspective.fog.at(depth));
        self.stretch_sprite(sprite, area, flags);
    }
}
