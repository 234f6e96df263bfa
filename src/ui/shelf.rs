//! The launcher: cartridges on a shelf, with a chalkboard about the chosen one.

use super::cover::draw_cover;
use super::paint::{self, Area, BUTTER, COCOA, CREAM, DOUGH, INK, MINT, Point, SLATE, TAN, WOOD};
use super::scenery::{self, PLANK_TOP};
use super::screen::{Screen, cycle};
use super::step::{Destination, Page, Step};
use super::text::{shorten, wrap};
use super::{About, Command, Context, Entry, Press, Section, WIDTH, chalk, labels};
use crate::device::display::{Canvas, blend, font};

/// How many cartridges are in full view.
const SHOWN: usize = 3;
const PITCH: i32 = 150;
const FIRST_SLICE: Area = Area::new(18, PLANK_TOP - 103, 144, 102);
const BOARD: Area = Area::new(8, 163, 464, 74);
/// Past this many cartridges the plank has no room for a dot each.
const MAX_DOTS: usize = 30;
const DOT_PITCH: i32 = 8;

/// The buttons on the beam.
const TOOLS: [(&str, Area); 4] = [
    ("Open a file", Area::new(222, 3, 78, 15)),
    ("Controls", Area::new(304, 3, 62, 15)),
    ("Settings", Area::new(370, 3, 62, 15)),
    ("Quit", Area::new(436, 3, 36, 15)),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Shelf {
    chosen: usize,
    /// The leftmost cartridge in full view.
    first: usize,
    /// The button with the focus, unless the cartridges have it.
    tool: Option<usize>,
}

impl Shelf {
    /// With cartridge `chosen` in view, or the nearest that there is: the shelf may have changed.
    fn choosing(&self, chosen: usize, count: usize) -> Self {
        let chosen = chosen.min(count.saturating_sub(1));
        let first =
            self.first.clamp(chosen.saturating_sub(SHOWN - 1), chosen).min(count.saturating_sub(SHOWN));
        Self { chosen, first, tool: self.tool.or((count == 0).then_some(0)) }
    }

    fn settled(&self, context: &Context<'_>) -> Self {
        self.choosing(self.chosen, context.shelf.len())
    }

    fn slice(&self, index: usize) -> Area {
        FIRST_SLICE.moved((index as i32 - self.first as i32) * PITCH, 0)
    }

    fn turn_page(&mut self, forward: bool, count: usize) {
        let turned = |index: usize| if forward { index + SHOWN } else { index.saturating_sub(SHOWN) };
        *self = Self { first: turned(self.first), tool: None, ..*self }.choosing(turned(self.chosen), count);
    }

    fn confirm(&self, context: &Context<'_>) -> Step {
        match self.tool {
            None if context.shelf[self.chosen].kept.is_some() => Page::Start(self.chosen).open(),
            None => Step::Ask(Command::Play(self.chosen)),
            Some(0) => Step::Ask(Command::OpenFile),
            Some(1) => Step::Open(Destination::Controls),
            Some(2) => Page::Settings.open(),
            Some(_) => Step::Ask(Command::Quit),
        }
    }

    fn draw_cartridge(&self, canvas: &mut Canvas<'_>, index: usize, entry: &Entry) {
        let is_chosen = index == self.chosen;
        let has_focus = is_chosen && self.tool.is_none();
        let area = self.slice(index).moved(0, if has_focus { -3 } else { 0 });
        scenery::slice(canvas, area, has_focus);
        paint::centered(canvas, &shorten(&entry.about.title, 21), area.middle(), area.y + 7, INK);
        let cover = Area::new(area.x + 8, area.y + 17, 128, 80);
        draw_cover(canvas, entry, cover);
        if entry.kept.is_some() {
            let ribbon = Area::new(cover.right() - 58, cover.bottom() - 15, 56, 13);
            paint::rounded(canvas, ribbon, 3, COCOA);
            paint::centered(canvas, "Continue", ribbon.middle(), ribbon.text_y(), MINT);
        }
        if !is_chosen {
            paint::shade(canvas, cover, COCOA, 25);
        }
    }

    fn draw_plank(&self, canvas: &mut Canvas<'_>, shelf: &[Entry]) {
        let section = match shelf[self.chosen].section {
            Section::Bundled => "From our oven",
            Section::Recent => "Opened lately",
            Section::Folder => "From your folders",
        };
        canvas.text(section, 12, PLANK_TOP + 4, 1, CREAM);
        paint::right_aligned(
            canvas,
            &format!("{} of {}", self.chosen + 1, shelf.len()),
            WIDTH - 12,
            PLANK_TOP + 4,
            CREAM,
        );
        for (index, dot) in dots(shelf.len()).enumerate() {
            let (radius, color) = if index == self.chosen { (3, BUTTER) } else { (2, WOOD) };
            canvas.fill_circle(dot.middle(), dot.y + 7, radius, color);
        }
        let more = [(self.first > 0, "◀", 7), (self.first + SHOWN < shelf.len(), "▶", WIDTH - 8)];
        for (_, arrow, x) in more.into_iter().filter(|(is_more, ..)| *is_more) {
            canvas.fill_circle(x, 97, 7, COCOA);
            canvas.text(arrow, x - if arrow == "◀" { 3 } else { 1 }, 94, 1, BUTTER);
        }
    }
}

fn dots(count: usize) -> impl Iterator<Item = Area> {
    let count = if count <= MAX_DOTS { count as i32 } else { 0 };
    (0..count).map(move |dot| {
        Area::new((WIDTH - count * DOT_PITCH) / 2 + dot * DOT_PITCH, PLANK_TOP, DOT_PITCH, 14)
    })
}

impl Screen for Shelf {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        let count = context.shelf.len();
        *self = self.settled(context);
        match (press, self.tool) {
            (Press::Confirm, _) => return self.confirm(context),
            (Press::Secondary, None) => {
                return Step::Open(Destination::About(self.chosen));
            }
            (Press::Left | Press::Right, None) => {
                *self = self.choosing(cycle(self.chosen, count, press == Press::Right), count);
            }
            (Press::Left | Press::Right, Some(tool)) => {
                self.tool = Some(cycle(tool, TOOLS.len(), press == Press::Right))
            }
            (Press::PageUp | Press::PageDown, _) => self.turn_page(press == Press::PageDown, count),
            (Press::Up | Press::Back, None) => self.tool = Some(0),
            (Press::Down | Press::Back, Some(_)) if count > 0 => self.tool = None,
            _ => {}
        }
        Step::Stay
    }

    fn point(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        *self = self.settled(context);
        if let Some(tool) = TOOLS.iter().position(|(_, area)| area.contains(point)) {
            self.tool = Some(tool);
            return Some(Press::Confirm);
        }
        let mut in_view = (self.first..context.shelf.len()).take(SHOWN);
        if let Some(index) = in_view.find(|&index| self.slice(index).contains(point)) {
            (self.chosen, self.tool) = (index, None);
            return Some(Press::Confirm);
        }
        let edge = Area { x: 0, width: FIRST_SLICE.x, ..FIRST_SLICE };
        [
            (edge, Press::PageUp),
            (edge.moved(WIDTH - edge.width, 0), Press::PageDown),
            (BOARD, Press::Secondary),
        ]
        .into_iter()
        .find_map(|(area, press)| area.contains(point).then_some(press))
    }

    fn click(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        if let Some(index) = dots(context.shelf.len()).position(|dot| dot.contains(point)) {
            *self = Self { tool: None, ..*self }.choosing(index, context.shelf.len());
        }
        self.point(point, context)
    }

    fn wheel(&self) -> [Press; 2] {
        [Press::Left, Press::Right]
    }

    fn hints(&self, context: &Context<'_>) -> Vec<(Press, &'static str)> {
        match self.settled(context).tool {
            None => {
                vec![(Press::Confirm, "Play"), (Press::Secondary, "About"), (Press::Up, "Settings and more")]
            }
            Some(_) => vec![(Press::Confirm, "Choose"), (Press::Down, "Games")],
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>) {
        let shelf = self.settled(context);
        scenery::room(canvas);
        scenery::sign(canvas);
        for (tool, (label, area)) in TOOLS.into_iter().enumerate() {
            if shelf.tool == Some(tool) {
                paint::button(canvas, area, label, true);
            } else {
                paint::rounded(canvas, area, 3, INK);
                paint::centered(canvas, label, area.middle(), area.text_y(), DOUGH);
            }
        }
        for (index, entry) in
            context.shelf.iter().enumerate().take(shelf.first + SHOWN + 1).skip(shelf.first.saturating_sub(1))
        {
            shelf.draw_cartridge(canvas, index, entry);
        }
        scenery::chalkboard(canvas, BOARD);
        match context.shelf.get(shelf.chosen) {
            Some(entry) => {
                shelf.draw_plank(canvas, context.shelf);
                draw_board(canvas, &entry.about);
            }
            None => {
                paint::centered(canvas, "Sold out. Drop a cartridge here.", WIDTH / 2, BOARD.text_y(), CREAM)
            }
        }
        canvas.text("In a game", 10, BOARD.bottom() + 5, 1, BUTTER);
        chalk::legend(canvas, Area::new(76, BOARD.bottom() + 5, WIDTH - 80, 12), context);
    }
}

fn draw_board(canvas: &mut Canvas<'_>, about: &About) {
    let mut story = Area::new(BOARD.x + 9, BOARD.y + 7, BOARD.width - 18, BOARD.height - 12);
    if !about.controls.is_empty() {
        let list = Area { x: story.right() - 168, width: 168, ..story };
        chalk::controls(canvas, list, &about.controls);
        canvas.fill_rect(list.x - 7, story.y, 1, story.height - 2, blend(SLATE, CREAM, 20));
        story.width -= list.width + 13;
    }
    let players = labels::players(about.players);
    paint::right_aligned(canvas, &players, story.right(), story.y + 6, MINT);
    let room = Area { width: story.width - font::width(&players) - 6, ..story }.columns();
    let title = shorten(&about.title, room);
    if title.chars().count() <= room / 2 {
        paint::heading(canvas, &title, story.x, story.y - 1, BUTTER);
    } else {
        canvas.text(&title, story.x, story.y + 6, 1, BUTTER);
    }
    let description = wrap(&about.description, story.columns(), 4);
    paint::lines(canvas, &description, story.x, story.y + 20, CREAM);
    if description.len() < 4 && !about.author.is_empty() {
        let credit = format!("by {}", shorten(&about.author, story.columns() - 3));
        canvas.text(&credit, story.x, story.y + 52, 1, TAN);
    }
}
