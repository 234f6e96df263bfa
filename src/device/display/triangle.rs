//! Triangles. Two that share an edge leave no pixel out, and draw none twice.

use std::ops::Range;

use super::ramp::{first_pixel, pixels_between};
use super::texture::Texture;
use super::{Canvas, Work};
use crate::device::picture::Color;

type Point = (f64, f64);

/// A corner of a textured triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub x: f64,
    pub y: f64,
    pub u: f64,
    pub v: f64,
    /// How far it is in front of the eye.
    pub depth: f64,
}

impl Canvas<'_> {
    /// The pixels that the edges pass through, which enclose what [`Self::fill_triangle`] fills.
    pub fn triangle(&mut self, corners: [Point; 3], color: Color) {
        let corners = corners.map(|(x, y)| self.point(x, y));
        let edges = [0, 1, 2].map(|first| Edge::new(corners[first], corners[(first + 1) % 3]));
        self.work += 10;
        // A translucent pixel must be drawn only once, so each part leaves out what those before it drew.
        let tips = corners.map(|(x, y)| (pixel_at(x), pixel_at(y)));
        for (number, &(x, y)) in tips.iter().enumerate() {
            if !tips[..number].contains(&(x, y)) {
                self.plot(x, y, color);
            }
        }
        for (number, edge) in edges.iter().enumerate() {
            for along in edge.steps(if edge.is_steep { &self.rows } else { &self.columns }) {
                let pixel = edge.pixel(along);
                let is_drawn = || tips.contains(&pixel) || edges[..number].iter().any(|edge| edge.has(pixel));
                if self.is_plain() || !is_drawn() {
                    self.plot(pixel.0, pixel.1, color);
                }
                self.work += 1;
            }
        }
    }

    pub fn fill_triangle(&mut self, corners: [Point; 3], color: Color) {
        for (row, columns) in self.spans(corners.map(|(x, y)| self.point(x, y))) {
            self.fill_row(columns.start, row, columns.end - columns.start, color);
            self.work += 3;
        }
        self.work += 6;
    }

    /// Fills a triangle from a texture, in perspective. It is left out if a corner is not in front of the eye.
    pub fn textured_triangle(&mut self, texture: &mut Texture<'_>, vertices: [Vertex; 3]) {
        self.work += 16;
        if vertices.iter().any(|vertex| vertex.depth <= 0.0) {
            return;
        }
        let corners = vertices.map(|vertex| self.point(vertex.x, vertex.y));
        let nearness = vertices.map(|vertex| vertices[0].depth / vertex.depth);
        let u = Coordinate::new(corners, vertices.map(|vertex| vertex.u), nearness);
        let v = Coordinate::new(corners, vertices.map(|vertex| vertex.v), nearness);
        let nearness = Gradient::new(corners, nearness);
        for (row, columns) in self.spans(corners) {
            let (mut x, y) = (columns.start as f64 + 0.5, row as f64 + 0.5);
            self.paint_row(row, columns.clone(), || {
                let depth = 1.0 / nearness.at(x, y);
                let color = texture.texel(u.texel(x, y, depth), v.texel(x, y, depth));
                x += 1.0;
                color
            });
            self.work += 4 + (columns.end - columns.start) as Work;
        }
        self.work += texture.take_work();
    }

    /// Each visible row of a triangle, with the visible pixels whose middles are inside it or on a top or left edge.
    fn spans(&self, mut corners: [Point; 3]) -> impl Iterator<Item = (i64, Range<i64>)> + use<> {
        for upper in [0, 1, 0] {
            if corners[upper].1 > corners[upper + 1].1 {
                corners.swap(upper, upper + 1);
            }
        }
        let ([top, middle, bottom], visible) = (corners, self.columns.clone());
        let first_lower_row = first_pixel(middle.1);
        pixels_between(top.1, bottom.1, &self.rows).map(move |row| {
            // An edge is always followed downwards, so the triangles on its two sides find the very same crossing.
            let crossing = |from: Point, to: Point| {
                from.0 + (row as f64 + 0.5 - from.1) * (to.0 - from.0) / (to.1 - from.1)
            };
            let long = crossing(top, bottom);
            let short = if row < first_lower_row { crossing(top, middle) } else { crossing(middle, bottom) };
            (row, pixels_between(long.min(short), long.max(short), &visible))
        })
    }
}

/// The pixel that a place is in.
fn pixel_at(place: f64) -> i64 {
    -first_pixel(0.5 - place)
}

/// A side of an outline. Its points have the direction in which it is longer first.
struct Edge {
    from: Point,
    to: Point,
    is_steep: bool,
}

impl Edge {
    fn new(one: Point, other: Point) -> Self {
        let is_steep = (other.1 - one.1).abs() > (other.0 - one.0).abs();
        let [one, other] = [one, other].map(|(x, y)| if is_steep { (y, x) } else { (x, y) });
        let (from, to) = if one.0 < other.0 { (one, other) } else { (other, one) };
        Self { from, to, is_steep }
    }

    /// The `visible` rows or columns in each of which it has one pixel.
    fn steps(&self, visible: &Range<i64>) -> Range<i64> {
        pixels_between(self.from.0, self.to.0, visible)
    }

    fn pixel(&self, along: i64) -> (i64, i64) {
        let Self { from, to, is_steep } = *self;
        let across = pixel_at(from.1 + (along as f64 + 0.5 - from.0) * (to.1 - from.1) / (to.0 - from.0));
        if is_steep { (across, along) } else { (along, across) }
    }

    fn has(&self, (x, y): (i64, i64)) -> bool {
        let along = if self.is_steep { y } else { x };
        !self.steps(&(along..along + 1)).is_empty() && self.pixel(along) == (x, y)
    }
}

/// A value that changes evenly over the screen.
struct Gradient {
    origin: Point,
    at_origin: f64,
    right: f64,
    down: f64,
}

impl Gradient {
    fn new([origin, b, c]: [Point; 3], values: [f64; 3]) -> Self {
        let [b, c] = [b, c].map(|(x, y)| (x - origin.0, y - origin.1));
        let (to_b, to_c, area) = (values[1] - values[0], values[2] - values[0], b.0 * c.1 - c.0 * b.1);
        let (right, down) = ((to_b * c.1 - to_c * b.1) / area, (to_c * b.0 - to_b * c.0) / area);
        Self { origin, at_origin: values[0], right, down }
    }

    #[inline]
    fn at(&self, x: f64, y: f64) -> f64 {
        self.at_origin + (y - self.origin.1) * self.down + (x - self.origin.0) * self.right
    }
}

/// U or v over a triangle. It is the coordinate divided by the depth that changes evenly.
struct Coordinate {
    /// The lowest texel of the triangle, from which `over_depth` counts.
    first: i64,
    /// How many more texels it has. A pixel right on an edge must not take one beyond them.
    more: f64,
    over_depth: Gradient,
}

impl Coordinate {
    fn new(corners: [Point; 3], [a, b, c]: [f64; 3], nearness: [f64; 3]) -> Self {
        let first = a.min(b).min(c).floor();
        let more = (a.max(b).max(c).ceil() - 1.0 - first).max(0.0);
        let values = [(a - first) * nearness[0], (b - first) * nearness[1], (c - first) * nearness[2]];
        Self { first: first as i64, more, over_depth: Gradient::new(corners, values) }
    }

    #[inline]
    fn texel(&self, x: f64, y: f64, depth: f64) -> i64 {
        self.first + (self.over_depth.at(x, y) * depth).clamp(0.0, self.more) as i64
    }
}
