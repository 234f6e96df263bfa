//! A list of rows on a panel, with a chalkboard beside it on the pages that have something to show.

use super::cover::{draw_cover, draw_fitted};
use super::paint::{
    self, Area, BUTTER, CHERRY, CREAM, CRUST, DOUGH, INK, Point, RYE, SLATE, TAN, TITLE_HEIGHT,
};
use super::rows::{NOTCHES, Row, Value, set_volume};
use super::screen::{Screen, cycle};
use super::step::{Page, Step};
use super::text::{shorten, wrap};
use super::{Context, Entry, Game, Press, chalk, labels, scenery};
use crate::device::display::{Canvas, blend, font};

const ROW_HEIGHT: i32 = 17;
/// The width of a level or a choice, with its arrows.
const VALUE_WIDTH: i32 = 96;
const NOTCH_PITCH: i32 = 7;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Menu {
    page: Page,
    row: usize,
    /// The notch of a level that is being clicked.
    notch: Option<u8>,
}

impl Menu {
    pub fn new(page: Page) -> Self {
        Self { page, row: 0, notch: None }
    }

    fn panel(&self) -> Area {
        match self.page {
            Page::Game => Area { x: 30, ..Area::centered(184, 206) },
            Page::Time => Area { x: 10, ..Area::centered(176, 172) },
            Page::Settings => Area::centered(260, 169),
            Page::Start(_) => Area::centered(276, 130),
        }
    }

    fn row_area(&self, row: usize) -> Area {
        let panel = self.panel();
        let (left, top) = if matches!(self.page, Page::Start(_)) { (148, 22) } else { (6, 3) };
        let y = panel.y + TITLE_HEIGHT + top + row as i32 * ROW_HEIGHT;
        Area::new(panel.x + left, y, panel.width - left - 6, ROW_HEIGHT)
    }

    fn current(&self, context: &Context<'_>) -> Row {
        let mut rows = self.page.rows(context);
        rows.swap_remove(self.row.min(rows.len() - 1))
    }

    fn title<'a>(&self, context: &Context<'a>) -> &'a str {
        match self.page {
            Page::Game => "Paused",
            Page::Time => "Rewind",
            Page::Settings => "Settings",
            Page::Start(entry) => context.shelf.get(entry).map_or("", |entry| &entry.about.title),
        }
    }
}

fn value_area(row: Area) -> Area {
    Area { x: row.right() - 6 - VALUE_WIDTH, width: VALUE_WIDTH, ..row }
}

fn notch_area(row: Area, notch: u8) -> Area {
    Area { width: NOTCH_PITCH, ..value_area(row).moved(14 + i32::from(notch) * NOTCH_PITCH, 0) }
}

impl Screen for Menu {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        let (count, row) = (self.page.rows(context).len(), self.current(context));
        match (press, row.adjust) {
            (Press::Confirm, _) => {
                return self.notch.take().map_or(row.confirm, |notch| set_volume(notch + 1));
            }
            (Press::Back, _) => return Step::Close,
            (Press::Left, Some([step, _])) | (Press::Right, Some([_, step])) => return step,
            (Press::Up | Press::Down, _) => self.row = cycle(self.row, count, press == Press::Down),
            (Press::PageUp, _) => self.row = 0,
            (Press::PageDown, _) => self.row = count - 1,
            _ => {}
        }
        Step::Stay
    }

    fn point(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        self.row = (0..self.page.rows(context).len()).find(|&row| self.row_area(row).contains(point))?;
        Some(Press::Confirm)
    }

    fn click(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        self.point(point, context)?;
        let (row, value) = (self.row_area(self.row), self.current(context).value);
        if matches!(value, Value::Level(_)) {
            self.notch = (0..NOTCHES).find(|&notch| notch_area(row, notch).contains(point));
        }
        let arrows = value_area(row);
        let is_on_arrow = matches!(value, Value::Level(_) | Value::Choice(_)) && point.0 >= arrows.x - 4;
        Some(match (is_on_arrow && self.notch.is_none(), point.0 < arrows.middle()) {
            (false, _) => Press::Confirm,
            (true, true) => Press::Left,
            (true, false) => Press::Right,
        })
    }

    fn hints(&self, context: &Context<'_>) -> Vec<(Press, &'static str)> {
        let back = (Press::Back, if self.page == Page::Game { "Resume" } else { "Back" });
        match self.current(context).value {
            Value::Level(_) => vec![(Press::Left, "Quieter"), (Press::Right, "Louder"), back],
            Value::Switch(_) | Value::Choice(_) => vec![(Press::Confirm, "Change"), back],
            Value::Note(_) => vec![(Press::Confirm, "Choose"), back],
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>) {
        let (panel, rows) = (self.panel(), self.page.rows(context));
        paint::panel(canvas, panel, self.title(context));
        for (index, row) in rows.iter().enumerate() {
            draw_row(canvas, self.row_area(index), row, index == self.row.min(rows.len() - 1));
        }
        let help = self.current(context).help;
        match (self.page, context.game) {
            (Page::Game, Some(game)) => {
                draw_how_to_play(canvas, Area { x: 226, width: 224, ..panel }, game, context)
            }
            (Page::Time, Some(game)) => draw_preview(canvas, game, help),
            (Page::Settings, _) => {
                let area = Area::new(panel.x + 12, panel.bottom() - 29, panel.width - 24, 1);
                paint::fill(canvas, area.moved(0, -5), DOUGH);
                paint::lines(canvas, &wrap(help, area.columns(), 2), area.x, area.y + 1, RYE);
            }
            (Page::Start(entry), _) if entry < context.shelf.len() => {
                draw_kept(canvas, panel, &context.shelf[entry])
            }
            _ => {}
        }
    }
}

fn draw_row(canvas: &mut Canvas<'_>, area: Area, row: &Row, has_focus: bool) {
    if has_focus {
        paint::highlight(canvas, area);
    }
    let (strong, weak, track) = if has_focus { (CREAM, BUTTER, CHERRY) } else { (INK, CRUST, DOUGH) };
    let (value, y) = (value_area(area), area.text_y());
    canvas.text(row.label, area.x + 6, y, 1, if row.confirm == Step::Refuse { TAN } else { strong });
    match &row.value {
        Value::Note(note) => {
            let room = Area { width: area.width - 18 - font::width(row.label), ..area }.columns();
            paint::right_aligned(canvas, &shorten(note, room), value.right(), y, weak);
        }
        Value::Switch(is_on) => {
            let slot = Area::new(value.right() - 21, y - 2, 21, 11);
            paint::rounded(canvas, slot, 5, if *is_on { weak } else { track });
            let (x, knob) = if *is_on { (slot.right() - 6, INK) } else { (slot.x + 5, TAN) };
            canvas.fill_circle(x, y + 3, 4, if *is_on && !has_focus { CREAM } else { knob });
            paint::right_aligned(canvas, if *is_on { "On" } else { "Off" }, slot.x - 5, y, strong);
        }
        Value::Choice(choice) => paint::centered(canvas, choice, value.middle(), y, strong),
        Value::Level(level) => {
            for notch in 0..NOTCHES {
                let bar = Area { y: y - 1, height: 9, width: NOTCH_PITCH - 2, ..notch_area(area, notch) };
                paint::rounded(canvas, bar, 1, if notch < *level { weak } else { track });
            }
        }
    }
    if matches!(row.value, Value::Choice(_) | Value::Level(_)) {
        canvas.text("◀", value.x, y, 1, weak);
        paint::right_aligned(canvas, "▶", value.right(), y, weak);
    }
}

fn draw_how_to_play(canvas: &mut Canvas<'_>, board: Area, game: Game<'_>, context: &Context<'_>) {
    scenery::chalkboard(canvas, board);
    let (inside, about) = (board.inset(10), game.about);
    let title = shorten(&about.title, inside.columns());
    if title.chars().count() <= inside.columns() / 2 {
        paint::heading(canvas, &title, inside.x, inside.y - 1, BUTTER);
    } else {
        canvas.text(&title, inside.x, inside.y + 3, 1, BUTTER);
    }
    let legend = Area { y: inside.bottom() - 40, height: 42, ..inside };
    let description =
        wrap(&about.description, inside.columns(), if about.controls.is_empty() { 11 } else { 5 });
    paint::lines(canvas, &description, inside.x, inside.y + 21, TAN);
    let y = inside.y + 26 + description.len() as i32 * font::LINE_HEIGHT;
    chalk::controls(canvas, Area { y, height: legend.y - 8 - y, ..inside }, &about.controls);
    paint::fill(canvas, Area { height: 1, ..legend.moved(0, -7) }, blend(SLATE, CREAM, 20));
    chalk::legend(canvas, legend, context);
}

fn draw_preview(canvas: &mut Canvas<'_>, game: Game<'_>, help: &str) {
    let board = Area { x: 196, ..Area::centered(274, 228) };
    scenery::chalkboard(canvas, board);
    let picture = Area { height: 196, ..board.inset(2) };
    draw_fitted(canvas, game.screen, picture);
    let inside = board.inset(9);
    paint::lines(canvas, &wrap(help, inside.columns(), 2), inside.x, picture.bottom() + 6, CREAM);
}

fn draw_kept(canvas: &mut Canvas<'_>, panel: Area, entry: &Entry) {
    let picture = Area::new(panel.x + 11, panel.y + TITLE_HEIGHT + 6, 128, 80);
    paint::fill(canvas, picture.inset(-1), INK);
    match entry.kept.as_ref().and_then(|kept| kept.thumbnail.as_ref()) {
        Some(thumbnail) => draw_fitted(canvas, thumbnail, picture),
        None => draw_cover(canvas, entry, picture),
    }
    if let Some(kept) = &entry.kept {
        paint::centered(
            canvas,
            &shorten(&labels::describe_state(kept), picture.columns()),
            picture.middle(),
            picture.bottom() + 5,
            RYE,
        );
    }
}
