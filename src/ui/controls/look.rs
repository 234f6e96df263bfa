//! Draws the controls screen.

use super::{
    COLUMNS, Controls, PANEL, RESTORE_BUTTON, ROW_HEIGHT, Restore, SHOWN_ROWS, TABLE_TOP, TABS, WAIT_SECONDS,
    Wait, tab_area,
};
use crate::config::Hotkey;
use crate::device::display::{Canvas, blend};
use crate::device::event::{Button, PLAYERS};
use crate::ui::labels::{HOTKEYS, Label};
use crate::ui::paint::{self, Area, CREAM, CRUST, DOUGH, INK, JAM, MINT, RYE, TAN, WOOD};
use crate::ui::rebind::{Edit, Target};
use crate::ui::text::{shorten, shorten_path};
use crate::ui::{Context, Device};

pub(super) fn draw(controls: &Controls, canvas: &mut Canvas<'_>, context: &Context<'_>) {
    paint::panel(canvas, PANEL, "Controls");
    for tab in 0..TABS {
        draw_tab(controls, canvas, tab, context);
    }
    let pad = match context.seats.get(controls.tab).map(|seat| &seat.pad) {
        Some(Some(name)) => shorten(name, 27),
        Some(None) => "Pad (none plugged in)".to_owned(),
        None => "Any pad".to_owned(),
    };
    canvas.text("Keyboard", PANEL.x + COLUMNS[0].2 + 4, TABLE_TOP - 12, 1, RYE);
    canvas.text(&pad, PANEL.x + COLUMNS[3].2 + 4, TABLE_TOP - 12, 1, RYE);
    for row in controls.shown_rows() {
        draw_row(controls, canvas, row, context);
    }
    let track = Area::new(PANEL.right() - 10, TABLE_TOP, 4, SHOWN_ROWS as i32 * ROW_HEIGHT - 1);
    paint::scroll_bar(canvas, track, controls.first_row, SHOWN_ROWS, controls.rows());
    match (controls.wait, controls.row) {
        (Some(wait), None) => draw_trial(canvas, wait),
        (Some(wait), Some(row)) => draw_wait(controls, canvas, row, wait, context),
        (None, _) => draw_foot(controls, canvas, context),
    }
}

fn draw_foot(controls: &Controls, canvas: &mut Canvas<'_>, context: &Context<'_>) {
    let label = match controls.restore {
        None | Some(Restore::Offered) => "Restore defaults",
        Some(Restore::Asked) => "Sure? Press again",
        Some(Restore::Done) => "Restored",
    };
    paint::button(canvas, RESTORE_BUTTON, label, controls.restore.is_some());
    let place = match context.settings_path {
        Some(path) => format!(
            "Saved in {}",
            shorten_path(path, PANEL.inset(12).columns() - RESTORE_BUTTON.columns() - 11)
        ),
        None => "No settings file: changes last until you quit.".to_owned(),
    };
    canvas.text(&place, PANEL.x + 12, PANEL.bottom() - 16, 1, RYE);
}

fn draw_trial(canvas: &mut Canvas<'_>, wait: Wait) {
    let area = Area::new(PANEL.x + 10, PANEL.bottom() - 20, PANEL.width - 20, 15);
    paint::rounded(canvas, area, 3, MINT);
    let advice = format!("Press anything and watch it light up. To stop: Esc, or wait {} s.", wait.seconds);
    paint::centered(canvas, &advice, area.middle(), area.text_y(), INK);
}

fn draw_tab(controls: &Controls, canvas: &mut Canvas<'_>, tab: usize, context: &Context<'_>) {
    let area = tab_area(tab);
    let label = if tab < PLAYERS { format!("Player {}", tab + 1) } else { "Hotkeys".to_owned() };
    if tab == controls.tab && (controls.row.is_some() || controls.restore.is_some()) {
        paint::rounded(canvas, area, 3, WOOD);
        paint::centered(canvas, &label, area.middle(), area.text_y(), CREAM);
    } else {
        paint::button(canvas, area, &label, tab == controls.tab);
    }
    if context.seats.get(tab).is_some_and(|seat| !seat.held.is_empty()) {
        draw_lamp(canvas, area.x + 9, area.text_y() + 3, true);
    }
}

fn draw_lamp(canvas: &mut Canvas<'_>, x: i32, y: i32, is_lit: bool) {
    canvas.fill_circle(x, y, 4, if is_lit { INK } else { TAN });
    canvas.fill_circle(x, y, 3, if is_lit { MINT } else { DOUGH });
}

fn name(controls: &Controls, row: usize) -> String {
    if controls.tab < PLAYERS { format!("{:?}", Button::ALL[row]) } else { HOTKEYS[row].1.to_owned() }
}

fn draw_row(controls: &Controls, canvas: &mut Canvas<'_>, row: usize, context: &Context<'_>) {
    let (target, line) = (controls.target(row), controls.cell(row, 0));
    let mut x = PANEL.x + 12;
    let mut ground = blend(CREAM, DOUGH, 60);
    if let Target::Button(seat, button) = target {
        let is_held = context.seats[seat].held.contains(&button);
        draw_lamp(canvas, x + 4, line.text_y() + 3, is_held);
        x += 14;
        if is_held {
            ground = blend(CREAM, MINT, 60);
        }
    }
    canvas.text(&name(controls, row), x, line.text_y(), 1, INK);
    for (column, (device, edit, ..)) in COLUMNS.into_iter().enumerate() {
        let (cell, has_focus) =
            (controls.cell(row, column), (controls.row, controls.column) == (Some(row), column));
        if has_focus {
            paint::highlight(canvas, cell);
        } else {
            paint::rounded(canvas, cell, 3, ground);
        }
        let inputs = target.inputs(device, context).join(", ");
        let (text, color) = match edit {
            Edit::Replace if inputs.is_empty() => ("none".to_owned(), TAN),
            Edit::Replace => (shorten(&inputs, cell.inset(4).columns()), INK),
            Edit::Add => ("+".to_owned(), CRUST),
            Edit::Clear => ("×".to_owned(), CRUST),
        };
        canvas.text(&text, cell.x + 5, cell.text_y(), 1, if has_focus { CREAM } else { color });
    }
}

fn draw_wait(controls: &Controls, canvas: &mut Canvas<'_>, row: usize, wait: Wait, context: &Context<'_>) {
    let (area, target) = (Area::centered(264, 92), controls.target(row));
    let (title, advice) = match (COLUMNS[controls.column].0, target) {
        (Device::Keyboard, Target::Hotkey(Hotkey::Menu)) => ("Press a key", "Wait to cancel."),
        (Device::Keyboard, _) => ("Press a key", "Esc or any pad button cancels."),
        (Device::Pad, Target::Hotkey(_)) => ("Press one or two", "Wait, or press a key, to cancel."),
        (Device::Pad, _) => ("Press a button", "Wait, or press a key, to cancel."),
    };
    let subject = match (wait.held, target) {
        (Some(held), _) => format!("{} + …", held.label(context.keycaps)),
        (None, Target::Button(seat, _)) => format!("for {} of player {}", name(controls, row), seat + 1),
        (None, Target::Hotkey(_)) => format!("for {}", name(controls, row)),
    };
    paint::dim(canvas, paint::SCREEN);
    paint::panel(canvas, area, title);
    paint::centered(canvas, &subject, area.middle(), area.y + 36, INK);
    for second in 0..WAIT_SECONDS {
        let x = area.middle() + (i32::from(second) - i32::from(WAIT_SECONDS) / 2) * 14;
        canvas.fill_circle(x, area.y + 57, 4, if second < wait.seconds { JAM } else { DOUGH });
    }
    paint::centered(canvas, advice, area.middle(), area.y + 72, RYE);
}
