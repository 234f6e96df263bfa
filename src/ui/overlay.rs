//! What is laid over a running game, or over the menus.

use std::time::Duration;

use super::paint::{self, Area, BUTTER, COCOA, CREAM, CRUST, HINT_BAR, JAM, MINT, Point, TAN};
use super::text::{shorten, wrap};
use crate::device::display::font::{self, ADVANCE, LINE_HEIGHT};
use crate::device::display::{Bitmap, Canvas, SpriteStyle};
use crate::device::picture::{Color, Picture};

/// How many notices show at once.
const MAX_NOTICES: usize = 3;
const MARGIN: i32 = 4;
/// Marks the pixels of a layer that nothing was drawn on.
const UNTOUCHED: Color = Color::BLACK;

/// All that can lie over a picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overlay {
    /// Oldest first. The app takes them away after a while.
    pub notices: Vec<String>,
    /// Whether a file hovers over the window.
    pub drop_hint: bool,
    pub stats: Option<Stats>,
    pub badges: Vec<Badge>,
}

/// The figures of the last frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stats {
    pub cycles: u64,
    pub budget: u64,
    pub frame_time: Duration,
    pub stack_depth: usize,
}

/// A way in which the game is not simply running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Badge {
    Paused,
    Rewind,
    FastForward,
    SlowMotion,
    Recording,
    Replay,
}

impl Badge {
    fn look(self) -> (&'static str, Color) {
        match self {
            Self::Paused => ("■ Paused", CREAM),
            Self::Rewind => ("◀◀ Rewind", BUTTER),
            Self::FastForward => ("▶▶ Fast", BUTTER),
            Self::SlowMotion => ("▶ Slow", BUTTER),
            Self::Recording => ("● Recording", JAM),
            Self::Replay => ("▶ Replay", MINT),
        }
    }
}

impl Overlay {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Draws on a picture of any size, such as the window's, with larger pixels on a larger one.
    pub fn draw(&self, picture: &mut Picture) {
        let scale = (picture.width() / 400).min(picture.height() / 225).max(1);
        let (width, height) = ((picture.width() / scale) as i32, (picture.height() / scale) as i32);
        let mut canvas = Canvas::new(picture);
        for (plate, area) in self.lay_out(width, height) {
            let style = SpriteStyle { scale, ..SpriteStyle::default() };
            canvas.bitmap(&plate, area.x * scale as i32, area.y * scale as i32, style);
        }
    }

    /// Places the plates, the most pressing first, and leaves out one that would lie on another.
    fn lay_out(&self, width: i32, height: i32) -> Vec<(Bitmap, Area)> {
        let mut placed: Vec<(Bitmap, Area)> = Vec::new();
        // `corner` is given the room that is left over across and down.
        let mut place = |plate: Bitmap, corner: &dyn Fn(i32, i32) -> Point| {
            let (across, down) = (plate.width() as i32, plate.height() as i32);
            let (x, y) = corner(width - across, height - down);
            let area = Area::new(x, y, across, down);
            if !placed.iter().any(|(_, other)| other.overlaps(area)) {
                placed.push((plate, area));
            }
            down + 2
        };
        if self.drop_hint {
            place(drop_hint(), &|across, down| (across / 2, down / 2));
        }
        let columns = ((width - 2 * MARGIN - 12) / ADVANCE).max(1) as usize;
        // Clear of the menus' hints, and of the taller strip in which games show theirs.
        let mut below = 2 * HINT_BAR.height + 2;
        for notice in self.notices.iter().rev().take(MAX_NOTICES) {
            below += place(tag(&wrap(notice, columns, 3), CREAM), &|across, down| (across / 2, down - below));
        }
        if let Some(stats) = self.stats {
            place(stats.panel(), &|_, _| (MARGIN, MARGIN));
        }
        let mut top = MARGIN;
        for (label, color) in self.badges.iter().map(|badge| badge.look()) {
            top += place(tag(&[label.to_owned()], color), &|across, _| (across - MARGIN, top));
        }
        placed
    }
}

/// A dark plate of this size, with whatever `contents` draws on it.
fn plate(width: i32, height: i32, contents: impl FnOnce(&mut Canvas<'_>, Area)) -> Bitmap {
    let mut picture = Picture::new(width as u32, height as u32);
    let (canvas, area) = (&mut Canvas::new(&mut picture), Area::new(0, 0, width, height));
    paint::rounded(canvas, area, 3, CRUST);
    paint::rounded(canvas, area.inset(1), 2, COCOA);
    contents(canvas, area);
    Bitmap::from_fn(width as u32, height as u32, |x, y| {
        Some(picture.pixel(x, y)).filter(|&color| color != UNTOUCHED)
    })
}

fn tag(lines: &[String], color: Color) -> Bitmap {
    let text = lines.join("\n");
    plate(font::width(&text) + 12, lines.len() as i32 * LINE_HEIGHT + 7, |canvas, _| {
        canvas.text(&text, 6, 5, 1, color)
    })
}

fn drop_hint() -> Bitmap {
    plate(176, 84, |canvas, area| {
        for x in (8..area.width - 8).step_by(7) {
            canvas.fill_rect(x + 1, 5, 4, 1, TAN);
            canvas.fill_rect(x + 1, area.height - 6, 4, 1, TAN);
        }
        for y in (8..area.height - 8).step_by(7) {
            canvas.fill_rect(5, y, 1, 4, TAN);
            canvas.fill_rect(area.width - 6, y, 1, 4, TAN);
        }
        super::scenery::icon(canvas, area.width / 2 - 16, 10);
        paint::heading(canvas, "Drop to play", area.width / 2 - 71, 46, BUTTER);
        paint::centered(canvas, "a cartridge or a folder", area.width / 2, 66, CREAM);
    })
}

impl Stats {
    fn panel(self) -> Bitmap {
        let percent = (u128::from(self.cycles) * 100 / u128::from(self.budget.max(1))).min(100) as i32;
        let rows = [
            ("Cycles", self.cycles.to_string()),
            ("Budget", self.budget.to_string()),
            ("Frame", format!("{:.2} ms", self.frame_time.as_secs_f64() * 1000.0)),
            ("Stack", self.stack_depth.to_string()),
        ];
        plate(124, 57, |canvas, area| {
            for ((name, value), y) in rows.iter().zip([5, 15, 35, 45]) {
                canvas.text(name, 6, y, 1, TAN);
                paint::right_aligned(canvas, &shorten(value, 11), area.width - 6, y, CREAM);
            }
            canvas.fill_rect(6, 26, 82, 5, paint::WOOD);
            canvas.fill_rect(6, 26, (82 * percent + 99) / 100, 5, if percent < 90 { MINT } else { JAM });
            paint::right_aligned(canvas, &format!("{percent}%"), area.width - 6, 25, CREAM);
        })
    }
}
