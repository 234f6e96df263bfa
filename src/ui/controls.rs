//! The controls screen: what is bound for each player and for the hotkeys, and "press a button".

mod look;

use super::labels::HOTKEYS;
use super::paint::{Area, Point};
use super::rebind::{Edit, Target, is_modifier, restore_defaults};
use super::screen::{Screen, cycle};
use super::step::Step;
use super::{Capture, Command, Context, Device, Press};
use crate::config::{Change, Hotkey, Key, PadInput, PadShortcut};
use crate::device::display::Canvas;
use crate::device::event::{Button, PLAYERS};

const PANEL: Area = Area::centered(464, 242);
/// One for each player, then the hotkeys.
const TABS: usize = PLAYERS + 1;
const SHOWN_ROWS: usize = 10;
const ROW_HEIGHT: i32 = 15;
const TABLE_TOP: i32 = PANEL.y + 70;
const RESTORE_BUTTON: Area = Area::new(PANEL.right() - 132, PANEL.bottom() - 20, 118, 15);
/// How long "press a button" waits.
const WAIT_SECONDS: u8 = 5;

/// The cells of a row: what each does, and its x and width in the panel.
const COLUMNS: [(Device, Edit, i32, i32); 6] = [
    (Device::Keyboard, Edit::Replace, 98, 136),
    (Device::Keyboard, Edit::Add, 236, 15),
    (Device::Keyboard, Edit::Clear, 253, 15),
    (Device::Pad, Edit::Replace, 280, 136),
    (Device::Pad, Edit::Add, 418, 15),
    (Device::Pad, Edit::Clear, 435, 15),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Controls {
    tab: usize,
    /// `None` while the tabs or the button below the table have the focus.
    row: Option<usize>,
    /// `Some` while that button has it.
    restore: Option<Restore>,
    column: usize,
    first_row: usize,
    wait: Option<Wait>,
}

/// The button that brings back the defaults wants two presses, because people press everything on this screen.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Restore {
    Offered,
    Asked,
    Done,
}

/// "Press a button", for the cell with the focus. On a tab it binds nothing, so that all buttons can be tried.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Wait {
    seconds: u8,
    /// The first half of a hotkey that may be two pad inputs.
    held: Option<PadInput>,
}

impl Wait {
    const START: Self = Self { seconds: WAIT_SECONDS, held: None };

    fn a_second_later(self) -> Option<Self> {
        (self.seconds > 1).then(|| Self { seconds: self.seconds - 1, ..self })
    }
}

fn tab_area(tab: usize) -> Area {
    Area::new(PANEL.x + 10 + tab as i32 * 89, PANEL.y + 31, 86, 17)
}

fn ask(changes: Vec<Change>) -> Step {
    // Without the menu there would be no way back to this screen from a game.
    let loses_menu = changes.iter().any(|change| match change {
        Change::HotkeyKeys(Hotkey::Menu, keys) => keys.is_empty(),
        Change::HotkeyInputs(Hotkey::Menu, inputs) => inputs.is_empty(),
        _ => false,
    });
    if loses_menu { Step::Refuse } else { Step::Ask(Command::Change(changes)) }
}

impl Controls {
    pub fn is_capturing(&self) -> bool {
        self.wait.is_some()
    }

    fn rows(&self) -> usize {
        if self.tab < PLAYERS { Button::ALL.len() } else { HOTKEYS.len() }
    }

    fn shown_rows(&self) -> std::ops::Range<usize> {
        self.first_row..self.first_row + SHOWN_ROWS
    }

    fn target(&self, row: usize) -> Target {
        if self.tab < PLAYERS {
            Target::Button(self.tab, Button::ALL[row])
        } else {
            Target::Hotkey(HOTKEYS[row].0)
        }
    }

    fn cell(&self, row: usize, column: usize) -> Area {
        let (.., x, width) = COLUMNS[column];
        Area::new(PANEL.x + x, TABLE_TOP + (row - self.first_row) as i32 * ROW_HEIGHT, width, ROW_HEIGHT - 1)
    }

    fn show_tab(&mut self, tab: usize) {
        if tab != self.tab {
            (self.tab, self.first_row, self.row) = (tab, 0, self.row.map(|row| row.min(SHOWN_ROWS - 1)));
        }
    }

    /// The focus goes round: the tabs, the rows, then the button.
    fn move_row(&mut self, down: bool) {
        let button = self.rows() + 1;
        let from = if self.restore.is_some() { button } else { self.row.map_or(0, |row| row + 1) };
        let to = cycle(from, button + 1, down);
        self.row = to.checked_sub(1).filter(|_| to != button);
        self.restore = (to == button).then_some(Restore::Offered);
        let row = to.saturating_sub(1).min(self.rows() - 1);
        self.first_row = self.first_row.clamp(row.saturating_sub(SHOWN_ROWS - 1), row);
    }

    fn clear(&self, row: usize, context: &Context<'_>) -> Step {
        match (self.target(row), COLUMNS[self.column].0) {
            (target, Device::Keyboard) => ask(target.bind_key(Edit::Clear, None, context)),
            (target, Device::Pad) => ask(target.bind_pad(Edit::Clear, None, context)),
        }
    }

    /// Takes an input for the cell that waits. One from the other device ends the wait.
    pub fn capture(&mut self, capture: Capture, context: &Context<'_>) -> Step {
        let Some(wait) = self.wait.take() else { return Step::Stay };
        let Some(row) = self.row else {
            self.wait = match capture {
                Capture::Second => wait.a_second_later(),
                Capture::Key(shortcut) if shortcut.key == Key::Escape => None,
                _ => Some(Wait::START),
            };
            return Step::Stay;
        };
        let (target, (device, edit, ..)) = (self.target(row), COLUMNS[self.column]);
        let is_hotkey = matches!(target, Target::Hotkey(_));
        let bind_pad = |shortcut: PadShortcut| ask(target.bind_pad(edit, Some(shortcut), context));
        self.wait = match (capture, device, wait.held) {
            (Capture::Second, ..) => wait.a_second_later(),
            (Capture::Key(shortcut), Device::Keyboard, _) => match shortcut.key {
                Key::Escape if target != Target::Hotkey(Hotkey::Menu) => None,
                key if is_hotkey && is_modifier(key) => Some(wait),
                _ => return ask(target.bind_key(edit, Some(shortcut), context)),
            },
            (Capture::PadDown(input), Device::Pad, None) if is_hotkey => {
                Some(Wait { held: Some(input), ..wait })
            }
            (Capture::PadDown(input), Device::Pad, Some(held)) if held != input => {
                return bind_pad(PadShortcut::Both(held, input));
            }
            (Capture::PadDown(input), Device::Pad, _) => return bind_pad(input.into()),
            (Capture::PadUp(input), _, Some(held)) if held == input => return bind_pad(input.into()),
            (Capture::PadUp(_), ..) => Some(wait),
            (Capture::Key(_) | Capture::PadDown(_), ..) => None,
        };
        Step::Stay
    }
}

impl Screen for Controls {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        if self.is_capturing() {
            self.wait.take_if(|_| press == Press::Back);
            return Step::Stay;
        }
        match (press, self.row) {
            (Press::Back, _) => return Step::Close,
            (Press::Confirm, _) if self.restore == Some(Restore::Asked) => {
                self.restore = Some(Restore::Done);
                return Step::Ask(Command::Change(restore_defaults(context)));
            }
            (Press::Confirm, _) if self.restore.is_some() => self.restore = Some(Restore::Asked),
            (Press::Confirm, Some(row)) if COLUMNS[self.column].1 == Edit::Clear => {
                return self.clear(row, context);
            }
            (Press::Confirm, None) if self.tab == PLAYERS => self.move_row(true),
            (Press::Confirm, _) => self.wait = Some(Wait::START),
            (Press::Up | Press::Down, _) => self.move_row(press == Press::Down),
            (Press::Left | Press::Right, Some(_)) => {
                self.column = cycle(self.column, COLUMNS.len(), press == Press::Right)
            }
            (Press::Left | Press::PageUp, _) => self.show_tab(cycle(self.tab, TABS, false)),
            (Press::Right | Press::PageDown, _) => self.show_tab(cycle(self.tab, TABS, true)),
            // People press every button here to see it light up, so none of them clears a binding.
            (Press::Secondary, _) => {}
        }
        Step::Stay
    }

    fn point(&mut self, point: Point, _: &Context<'_>) -> Option<Press> {
        if RESTORE_BUTTON.contains(point) && !self.is_capturing() {
            (self.row, self.restore) = (None, self.restore.or(Some(Restore::Offered)));
            return Some(Press::Confirm);
        }
        let mut cells = self.shown_rows().flat_map(|row| (0..COLUMNS.len()).map(move |column| (row, column)));
        let (row, column) =
            cells.find(|&(row, column)| !self.is_capturing() && self.cell(row, column).contains(point))?;
        (self.row, self.column, self.restore) = (Some(row), column, None);
        Some(Press::Confirm)
    }

    fn click(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        if self.is_capturing() {
            return Some(Press::Back);
        }
        if let Some(tab) = (0..TABS).find(|&tab| tab_area(tab).contains(point)) {
            self.show_tab(tab);
            (self.row, self.restore) = (None, None);
        }
        self.point(point, context)
    }

    fn hints(&self, _: &Context<'_>) -> Vec<(Press, &'static str)> {
        let back = (Press::Back, "Back");
        match (self.row, COLUMNS[self.column].1) {
            _ if self.is_capturing() => Vec::new(),
            _ if self.restore.is_some() => {
                vec![(Press::Confirm, "Restore the defaults of all five pages"), back]
            }
            (None, _) if self.tab < PLAYERS => vec![
                (Press::Right, "Next page"),
                (Press::Down, "Change a binding"),
                (Press::Confirm, "Try the buttons"),
                back,
            ],
            (None, _) => vec![(Press::Right, "Next page"), (Press::Down, "Change a binding"), back],
            (_, Edit::Replace) => vec![(Press::Confirm, "Replace"), back],
            (_, Edit::Add) => vec![(Press::Confirm, "Add another"), back],
            (_, Edit::Clear) => vec![(Press::Confirm, "Clear"), back],
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>) {
        look::draw(self, canvas, context);
    }
}
