//! The palette, and the parts that every screen is made of.

use super::text::shorten;
use super::{HEIGHT, WIDTH};
use crate::device::display::Canvas;
use crate::device::display::font::{self, ADVANCE, LINE_HEIGHT};
use crate::device::picture::Color;

pub(super) const COCOA: Color = Color::from_hex(0x2e1912);
pub(super) const INK: Color = Color::from_hex(0x4a2a1e);
pub(super) const WOOD: Color = Color::from_hex(0x6b3d24);
pub(super) const RYE: Color = Color::from_hex(0x9a5a2b);
pub(super) const CRUST: Color = Color::from_hex(0xc9742e);
pub(super) const HONEY: Color = Color::from_hex(0xe89f45);
pub(super) const TAN: Color = Color::from_hex(0xc9a77c);
pub(super) const BUTTER: Color = Color::from_hex(0xffd36b);
pub(super) const DOUGH: Color = Color::from_hex(0xf3dcae);
pub(super) const CREAM: Color = Color::from_hex(0xfff1d6);
pub(super) const JAM: Color = Color::from_hex(0xd9434f);
pub(super) const CHERRY: Color = Color::from_hex(0xa32c3f);
pub(super) const MINT: Color = Color::from_hex(0x7fd19b);
pub(super) const SLATE: Color = Color::from_hex(0x263631);

/// An x and a y.
pub(super) type Point = (i32, i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

pub(super) const SCREEN: Area = Area::new(0, 0, WIDTH, HEIGHT);
/// The strip along the bottom that says what the buttons do.
pub(super) const HINT_BAR: Area = Area::new(0, HEIGHT - 16, WIDTH, 16);
/// The height of a panel's title.
pub(super) const TITLE_HEIGHT: i32 = 26;

impl Area {
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    /// In the middle of the room above the hints.
    pub const fn centered(width: i32, height: i32) -> Self {
        Self::new((WIDTH - width) / 2, (HINT_BAR.y - height) / 2, width, height)
    }

    pub const fn right(self) -> i32 {
        self.x + self.width
    }

    pub const fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub const fn middle(self) -> i32 {
        self.x + self.width / 2
    }

    /// The y that centres a line of text.
    pub const fn text_y(self) -> i32 {
        self.y + (self.height - font::CAPITAL_HEIGHT) / 2
    }

    /// How many characters fit across.
    pub fn columns(self) -> usize {
        ((self.width + 1) / ADVANCE).max(0) as usize
    }

    pub const fn inset(self, margin: i32) -> Self {
        Self::new(self.x + margin, self.y + margin, self.width - 2 * margin, self.height - 2 * margin)
    }

    pub const fn moved(self, right: i32, down: i32) -> Self {
        Self::new(self.x + right, self.y + down, self.width, self.height)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    pub fn contains(self, (x, y): Point) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }
}

pub(super) fn fill(canvas: &mut Canvas<'_>, area: Area, color: Color) {
    canvas.fill_rect(area.x, area.y, area.width, area.height, color);
}

pub(super) fn shade(canvas: &mut Canvas<'_>, area: Area, color: Color, percent: u8) {
    canvas.shade(area.x, area.y, area.width, area.height, color, percent);
}

/// Pushes what is drawn into the background.
pub(super) fn dim(canvas: &mut Canvas<'_>, area: Area) {
    shade(canvas, area, COCOA, 78);
}

pub(super) fn rounded(canvas: &mut Canvas<'_>, area: Area, radius: i32, color: Color) {
    let Area { x, y, width, height } = area;
    canvas.fill_rect(x + radius, y, width - 2 * radius, height, color);
    canvas.fill_rect(x, y + radius, width, height - 2 * radius, color);
    for x in [x + radius, area.right() - 1 - radius] {
        canvas.fill_circle(x, y + radius, radius, color);
        canvas.fill_circle(x, area.bottom() - 1 - radius, radius, color);
    }
}

pub(super) fn centered(canvas: &mut Canvas<'_>, text: &str, middle: i32, y: i32, color: Color) {
    canvas.text(text, middle - font::width(text) / 2, y, 1, color);
}

pub(super) fn right_aligned(canvas: &mut Canvas<'_>, text: &str, right: i32, y: i32, color: Color) {
    canvas.text(text, right - font::width(text), y, 1, color);
}

/// Large, bold text, twelve pixels a character.
pub(super) fn heading(canvas: &mut Canvas<'_>, text: &str, x: i32, y: i32, color: Color) {
    canvas.text(text, x, y, 2, color);
    canvas.text(text, x + 1, y, 2, color);
}

/// A sheet of baking paper with a crust.
pub(super) fn card(canvas: &mut Canvas<'_>, area: Area) {
    rounded(canvas, area.inset(-1).moved(0, 2), 7, COCOA);
    rounded(canvas, area.inset(-1), 7, COCOA);
    rounded(canvas, area, 6, CRUST);
    rounded(canvas, area.inset(2), 4, CREAM);
}

/// A card with a title on its top crust.
pub(super) fn panel(canvas: &mut Canvas<'_>, area: Area, title: &str) {
    card(canvas, area);
    rounded(canvas, Area { height: 13, ..area }, 6, CRUST);
    fill(canvas, Area::new(area.x, area.y + 7, area.width, TITLE_HEIGHT - 9), CRUST);
    fill(canvas, Area::new(area.x + 6, area.y + 1, area.width - 12, 1), HONEY);
    fill(canvas, Area::new(area.x + 2, area.y + TITLE_HEIGHT - 2, area.width - 4, 1), DOUGH);
    let columns = area.inset(10).columns();
    if title.chars().count() <= columns / 2 {
        let title = shorten(title, columns / 2);
        heading(canvas, &title, area.x + 10, area.y + 6, WOOD);
        heading(canvas, &title, area.x + 10, area.y + 5, CREAM);
    } else {
        canvas.text(&shorten(title, columns), area.x + 10, area.y + 10, 1, WOOD);
        canvas.text(&shorten(title, columns), area.x + 10, area.y + 9, 1, CREAM);
    }
}

/// The mark behind whatever has the focus. Text on it is cream.
pub(super) fn highlight(canvas: &mut Canvas<'_>, area: Area) {
    rounded(canvas, area, 3, CHERRY);
    rounded(canvas, Area { height: area.height - 1, ..area }, 3, JAM);
}

pub(super) fn button(canvas: &mut Canvas<'_>, area: Area, label: &str, has_focus: bool) {
    if has_focus {
        highlight(canvas, area);
    } else {
        rounded(canvas, area, 3, TAN);
        rounded(canvas, Area { height: area.height - 1, ..area }, 3, DOUGH);
    }
    centered(canvas, label, area.middle(), area.text_y(), if has_focus { CREAM } else { INK });
}

/// How wide [`keycap`] draws a name.
pub(super) fn keycap_width(name: &str) -> i32 {
    font::width(name) + 6
}

/// A key with its name on it, for a line of text at `y`.
pub(super) fn keycap(canvas: &mut Canvas<'_>, name: &str, x: i32, y: i32) {
    let area = Area::new(x, y - 2, keycap_width(name), 11);
    rounded(canvas, area.moved(0, 1), 1, RYE);
    rounded(canvas, area, 1, DOUGH);
    canvas.text(name, x + 3, y, 1, INK);
}

/// Lines of text, one under the other.
pub(super) fn lines(canvas: &mut Canvas<'_>, lines: &[String], x: i32, y: i32, color: Color) {
    for (line, y) in lines.iter().zip((y..).step_by(LINE_HEIGHT as usize)) {
        canvas.text(line, x, y, 1, color);
    }
}

/// Shows that `shown` of `total` lines are in view, from line `first`.
pub(super) fn scroll_bar(canvas: &mut Canvas<'_>, track: Area, first: usize, shown: usize, total: usize) {
    if total > shown {
        let height = (track.height as usize * shown / total).max(8);
        let top = (track.height as usize - height) * first / (total - shown);
        rounded(canvas, track, 1, DOUGH);
        rounded(canvas, Area { height: height as i32, ..track.moved(0, top as i32) }, 1, CRUST);
    }
}
