//! How to play, written on a dark ground: a game's controls, and the keys for the console's buttons.

use super::paint::{self, Area, BUTTER, CREAM, DOUGH, TAN};
use super::text::{shorten, wrap};
use super::{Context, labels};
use crate::device::display::Canvas;
use crate::device::display::font::{self, ADVANCE, LINE_HEIGHT};

const LEGEND_LINE: i32 = 15;

/// Inputs beside what they do. Lines are wrapped if there is room for that, and shortened if not.
pub(super) fn controls(canvas: &mut Canvas<'_>, area: Area, controls: &[(String, String)]) {
    let room = (area.height / LINE_HEIGHT) as usize;
    let shown = &controls[..if controls.len() > room { room - 1 } else { controls.len() }];
    let inputs: Vec<String> = shown.iter().map(|(input, _)| shorten(input, area.columns() * 2 / 5)).collect();
    let indent = inputs.iter().map(|input| input.chars().count() + 1).max().unwrap_or(0);
    let mut spare = room.saturating_sub(controls.len());
    let mut y = area.y;
    for (input, (_, action)) in inputs.iter().zip(shown) {
        let lines = wrap(action, area.columns() - indent, 1 + spare.min(2));
        canvas.text(input, area.x, y, 1, BUTTER);
        paint::lines(canvas, &lines, area.x + indent as i32 * ADVANCE, y, CREAM);
        spare -= lines.len().saturating_sub(1);
        y += lines.len().max(1) as i32 * LINE_HEIGHT;
    }
    if shown.len() < controls.len() {
        canvas.text(&format!("and {} more", controls.len() - shown.len()), area.x, y, 1, TAN);
    }
}

/// Each of the console's buttons with its key, for as many as fit.
pub(super) fn legend(canvas: &mut Canvas<'_>, area: Area, context: &Context<'_>) {
    let (mut x, mut y) = (area.x, area.y);
    for (name, key) in labels::legend(context) {
        let name = name + ":";
        let width = font::width(&name) + 3 + paint::keycap_width(&key);
        if x + width > area.right() {
            (x, y) = (area.x, y + LEGEND_LINE);
        }
        if y + LINE_HEIGHT > area.bottom() {
            return;
        }
        canvas.text(&name, x, y, 1, DOUGH);
        paint::keycap(canvas, &key, x + font::width(&name) + 3, y);
        x += width + 12;
    }
}
