//! A panel of text that scrolls: errors, faults, and all that a cartridge says of itself.

use std::rc::Rc;

use super::paint::{self, Area, CHERRY, INK, Point, RYE, TITLE_HEIGHT};
use super::screen::{Screen, cycle};
use super::step::{Destination, Page, Step};
use super::text::{shorten, wrap};
use super::{About, Command, Context, GameCommand, Press, labels};
use crate::device::display::Canvas;
use crate::device::display::font::LINE_HEIGHT;
use crate::device::picture::Color;

const PANEL_WIDTH: i32 = 456;
const COLUMNS: usize = 71;
const SHOWN_LINES: usize = 17;
const MAX_LINES: usize = 2000;

/// Something to read before going on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Message {
    title: String,
    lines: Rc<[(String, Color)]>,
    choices: &'static [Choice],
    choice: usize,
    first_line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    Close,
    Rewind,
    Reset,
    Shelf,
    Quit,
}

impl Message {
    /// A file that cannot load, a build error or the like. Closing it goes back to what was there.
    pub fn problem(title: &str, text: &str) -> Self {
        Self::new(title, lay_out(text), &[Choice::Close])
    }

    /// A fault of the loaded game, which offers to rewind, reset or leave.
    pub fn fault(text: &str, is_stand_alone: bool) -> Self {
        use Choice::{Quit, Reset, Rewind, Shelf};
        let choices = if is_stand_alone { &[Rewind, Reset, Quit] } else { &[Rewind, Reset, Shelf] };
        Self::new("The game has crashed", lay_out(text), choices)
    }

    pub(super) fn about(about: &About) -> Self {
        let author = if about.author.is_empty() {
            String::new()
        } else {
            format!("by {}", shorten(&about.author, 200))
        };
        let facts: Vec<String> =
            [author, labels::players(about.players)].into_iter().filter(|fact| !fact.is_empty()).collect();
        let controls = about.controls.iter().take(100).flat_map(|(input, action)| {
            paragraph(&format!("{}: {}", shorten(input, COLUMNS), shorten(action, 4 * COLUMNS)), CHERRY)
        });
        let parts =
            [paragraph(&facts.join(" · "), RYE), paragraph(&about.description, INK), controls.collect()];
        let parts: Vec<Vec<(String, Color)>> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let lines = match parts.is_empty() {
            true => paragraph("This cartridge says nothing about itself.", RYE),
            false => parts.join(&(String::new(), INK)),
        };
        Self::new(&about.title, lines, &[Choice::Close])
    }

    fn new(title: &str, lines: Vec<(String, Color)>, choices: &'static [Choice]) -> Self {
        Self { title: shorten(title, COLUMNS), lines: lines.into(), choices, choice: 0, first_line: 0 }
    }

    fn text_height(&self) -> i32 {
        self.lines.len().min(SHOWN_LINES) as i32 * LINE_HEIGHT
    }

    fn panel(&self) -> Area {
        Area::centered(PANEL_WIDTH, TITLE_HEIGHT + self.text_height() + 40)
    }

    fn button(&self, choice: usize) -> Area {
        let (panel, pitch) = (self.panel(), 126);
        let left = panel.middle() - self.choices.len() as i32 * pitch / 2 + 3;
        Area::new(left + choice as i32 * pitch, panel.bottom() - 25, pitch - 6, 17)
    }

    fn scroll(&mut self, lines: isize) {
        self.first_line =
            self.first_line.saturating_add_signed(lines).min(self.lines.len().saturating_sub(SHOWN_LINES));
    }

    fn choose(&self, context: &Context<'_>) -> Step {
        match self.choices[self.choice] {
            Choice::Close => Step::Close,
            Choice::Rewind if context.game.is_some_and(|game| game.can_rewind) => {
                Step::Replace(Destination::Menu(Page::Time), GameCommand::Rewind.into())
            }
            Choice::Rewind => Step::Refuse,
            Choice::Reset => Step::from(GameCommand::Reset),
            Choice::Quit => Step::Ask(Command::Quit),
            Choice::Shelf => Step::Ask(Command::BackToShelf),
        }
    }

    fn can_close(&self) -> bool {
        self.choices.contains(&Choice::Close)
    }
}

impl Screen for Message {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        match press {
            Press::Confirm => return self.choose(context),
            Press::Back if self.can_close() => return Step::Close,
            // A faulted game cannot be resumed, but a state can be loaded.
            Press::Back => return Page::Game.open(),
            Press::Left | Press::Right => {
                self.choice = cycle(self.choice, self.choices.len(), press == Press::Right)
            }
            Press::Up => self.scroll(-2),
            Press::Down => self.scroll(2),
            Press::PageUp => self.scroll(1 - SHOWN_LINES as isize),
            Press::PageDown => self.scroll(SHOWN_LINES as isize - 1),
            Press::Secondary => {}
        }
        Step::Stay
    }

    fn point(&mut self, point: Point, _: &Context<'_>) -> Option<Press> {
        self.choice = (0..self.choices.len()).find(|&choice| self.button(choice).contains(point))?;
        Some(Press::Confirm)
    }

    fn hints(&self, _: &Context<'_>) -> Vec<(Press, &'static str)> {
        let mut hints = match self.can_close() {
            true => vec![(Press::Back, "Close")],
            false => vec![(Press::Confirm, "Choose"), (Press::Back, "Menu")],
        };
        if self.lines.len() > SHOWN_LINES {
            hints.extend([(Press::PageUp, "Earlier"), (Press::PageDown, "More")]);
        }
        hints
    }

    fn draw(&self, canvas: &mut Canvas<'_>, _: &Context<'_>) {
        let panel = self.panel();
        let top = panel.y + TITLE_HEIGHT + 7;
        paint::panel(canvas, panel, &self.title);
        for ((line, color), number) in self.lines[self.first_line..].iter().zip(0..SHOWN_LINES as i32) {
            canvas.text(line, panel.x + 12, top + number * LINE_HEIGHT, 1, *color);
        }
        let track = Area::new(panel.right() - 11, top - 2, 4, self.text_height());
        paint::scroll_bar(canvas, track, self.first_line, SHOWN_LINES, self.lines.len());
        for (index, choice) in self.choices.iter().enumerate() {
            let label = match choice {
                Choice::Close => "OK",
                Choice::Rewind => "Rewind",
                Choice::Reset => "Reset",
                Choice::Quit => "Quit",
                Choice::Shelf => "Back to the shelf",
            };
            paint::button(canvas, self.button(index), label, index == self.choice);
        }
    }
}

fn paragraph(text: &str, color: Color) -> Vec<(String, Color)> {
    wrap(text, COLUMNS, MAX_LINES / 10).into_iter().map(|line| (line, color)).collect()
}

/// Wraps a report. The lines of an excerpt keep their spacing, so that marks stay under what they mark.
fn lay_out(text: &str) -> Vec<(String, Color)> {
    let mut lines = Vec::new();
    let mut source = text.trim_end().lines().peekable();
    while let Some(line) = source.next() {
        if lines.len() >= MAX_LINES {
            lines.push(("…".to_owned(), RYE));
            break;
        }
        match split_gutter(line) {
            Some((gutter, code)) if !code.is_empty() => {
                let is_mark = |(gutter, marks): (&str, &str)| gutter.trim() == "|" && !marks.is_empty();
                let marks =
                    source.next_if(|next| split_gutter(next).is_some_and(is_mark)).and_then(split_gutter);
                lay_out_excerpt(gutter, code, marks.map_or("", |(_, marks)| marks), &mut lines);
            }
            Some(_) => lines.push((line.to_owned(), RYE)),
            None if line.trim().is_empty() => lines.push((String::new(), INK)),
            None if line.trim_start().starts_with("-->") => {
                lines.extend(paragraph(&line.replacen("-->", "→", 1), RYE))
            }
            None => lines.extend(paragraph(line.strip_prefix("error: ").unwrap_or(line), INK)),
        }
    }
    lines
}

/// Splits `41 | code` after the bar.
fn split_gutter(line: &str) -> Option<(&str, &str)> {
    let bar = line.bytes().take(12).position(|byte| !byte.is_ascii_digit() && byte != b' ')?;
    (bar > 0 && line[bar..].starts_with('|')).then(|| line.split_at(bar + 1))
}

/// Folds a line of code, with each piece of the marks under its piece of the code.
fn lay_out_excerpt(gutter: &str, code: &str, marks: &str, lines: &mut Vec<(String, Color)>) {
    let (room, blank) = (COLUMNS - gutter.len() - 1, format!("{:>1$}", "|", gutter.len()));
    let [code, marks] = [code, marks].map(|text| text.strip_prefix(' ').unwrap_or(text));
    let (marks, label) = marks.split_at(marks.find(|c| !matches!(c, ' ' | '^' | '-')).unwrap_or(marks.len()));
    let code: Vec<char> = shorten(code, 10 * room).chars().collect();
    for piece in 0..code.len().max(marks.trim_end().len()).min(10 * room).div_ceil(room) {
        let text: String = code.iter().skip(piece * room).take(room).collect();
        lines.push((format!("{} {text}", if piece == 0 { gutter } else { &blank }), INK));
        let under: String = marks.chars().skip(piece * room).take(room).collect();
        if !under.trim().is_empty() {
            lines.push((format!("{blank} {under}"), CHERRY));
        }
    }
    match lines.last_mut() {
        Some((last, CHERRY)) if last.len() + label.chars().count() <= COLUMNS => {
            last.push_str(&shorten(label, room))
        }
        _ => lines.extend(wrap(label, room, 12).iter().map(|line| (format!("{blank} {line}"), CHERRY))),
    }
}
