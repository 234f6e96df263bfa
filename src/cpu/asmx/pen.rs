//! Draws IOKit's text: the console's font, stretched to any size.

use crate::device::display::{Canvas, Work, font};
use crate::device::picture::{Color, Picture};

/// The pixels across and down for a dot of the font at 100%. A capital is then 8 by 14, with even stems.
const DOT: (f64, f64) = (1.6, 2.0);
const LINE_PITCH: f64 = 20.0;
const DEFAULT_SPACING: f64 = 10.0;
/// At this scale one letter is larger than any screen.
const MAX_SCALE: f64 = 150.0;
/// Huge letters on top of each other could take seconds, so those past this much work are left out.
const MAX_WORK: Work = 500_000;
const PIXELS_PER_CYCLE: u64 = 16;

pub(super) struct Pen {
    /// The first letter's centre, from the middle of the screen, with y pointing up.
    start: (f64, f64),
    scale: f64,
    spacing: f64,
    ink: Color,
}

impl Pen {
    pub fn new([x, y, percent, spacing]: [f64; 4], ink: Color) -> Self {
        // A program that never set the size still gets text that can be read.
        let (percent, spacing) = if percent > 0.0 {
            (percent, spacing)
        } else {
            (100.0, if spacing == 0.0 { DEFAULT_SPACING } else { spacing })
        };
        Self { start: (x, y), scale: (percent / 100.0).min(MAX_SCALE), spacing, ink }
    }

    pub fn write(&self, picture: &mut Picture, text: impl Iterator<Item = char>) -> Work {
        let x = f64::from(picture.width()) / 2.0 + self.start.0;
        let mut y = f64::from(picture.height()) / 2.0 - self.start.1;
        let (mut column, mut work) = (0.0, 0);
        for character in text {
            if character == '\n' {
                (column, y) = (0.0, y + LINE_PITCH * self.scale);
            } else if work < MAX_WORK {
                work += 2 + self.letter(picture, character, x + column * self.spacing, y);
                column += 1.0;
            }
        }
        work
    }

    fn letter(&self, picture: &mut Picture, character: char, x: f64, y: f64) -> Work {
        // Below a pixel for each dot, strokes would vanish.
        let dot = ((DOT.0 * self.scale).max(1.0), (DOT.1 * self.scale).max(1.0));
        let edge = |dots: i32, size: f64| (f64::from(dots) * size).round() as i32;
        let left = (x - dot.0 * f64::from(font::ADVANCE - 1) / 2.0).round();
        let top = (y - dot.1 * f64::from(font::CAPITAL_HEIGHT) / 2.0).round();
        let shows =
            |start: f64, length: i32, side: u32| (-f64::from(length)..f64::from(side)).contains(&start);
        let (width, height) = (edge(font::ADVANCE, dot.0), edge(font::LINE_HEIGHT, dot.1));
        if !shows(left, width, picture.width()) || !shows(top, height, picture.height()) {
            return 0;
        }
        let covered = (width as u64 * height as u64).min(picture.pixels().len() as u64);
        let mut canvas = Canvas::new(picture).with_camera(-left as i32, -top as i32);
        for (bits, row) in font::glyph(character).iter().zip(-font::HEADROOM..) {
            for column in (0..font::ADVANCE).filter(|column| bits >> column & 1 == 1) {
                let (x, y) = (edge(column, dot.0), edge(row, dot.1));
                canvas.fill_rect(x, y, edge(column + 1, dot.0) - x, edge(row + 1, dot.1) - y, self.ink);
            }
        }
        64 + covered / PIXELS_PER_CYCLE
    }
}
