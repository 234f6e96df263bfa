//! Choosing a slot to save a state in, or to load one from.

use super::cover::draw_fitted;
use super::paint::{self, Area, CREAM, DOUGH, INK, Point, RYE, TAN, TITLE_HEIGHT};
use super::screen::{Screen, Step, cycle};
use super::text::wrap;
use super::{Command, Context, Press, SLOTS, Slot};
use crate::device::display::Canvas;
use crate::device::display::font::LINE_HEIGHT;

const PANEL: Area = Area::centered(456, 172);
const UNDO: Area = Area::new(PANEL.middle() - 66, PANEL.bottom() - 25, 132, 17);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Save,
    Load,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Slots {
    purpose: Purpose,
    slot: usize,
    is_on_undo: bool,
}

impl Slots {
    pub fn new(purpose: Purpose, context: &Context<'_>) -> Self {
        Self { purpose, slot: context.game.map_or(0, |game| game.slot % SLOTS), is_on_undo: false }
    }

    fn offers_undo(&self, context: &Context<'_>) -> bool {
        self.purpose == Purpose::Load && context.game.is_some_and(|game| game.can_undo_load)
    }
}

fn contents<'a>(slot: usize, context: &Context<'a>) -> Option<&'a Slot> {
    context.game?.slots[slot].as_ref()
}

fn slot_area(slot: usize) -> Area {
    Area::new(PANEL.x + 9 + slot as i32 * 110, PANEL.y + TITLE_HEIGHT + 5, 108, 111)
}

impl Screen for Slots {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        match (press, self.purpose) {
            (Press::Back, _) => return Step::Close,
            (Press::Confirm, _) if self.is_on_undo => return Step::Ask(Command::UndoLoad),
            (Press::Confirm, Purpose::Save) => return Step::Ask(Command::SaveState(self.slot)),
            (Press::Confirm, Purpose::Load) => {
                return contents(self.slot, context)
                    .map_or(Step::Refuse, |_| Step::Ask(Command::LoadState(self.slot)));
            }
            (Press::Left | Press::Right, _) => {
                (self.slot, self.is_on_undo) = (cycle(self.slot, SLOTS, press == Press::Right), false);
            }
            (Press::Up | Press::Down, _) => self.is_on_undo = !self.is_on_undo && self.offers_undo(context),
            _ => {}
        }
        Step::Stay
    }

    fn point(&mut self, point: Point, context: &Context<'_>) -> Option<Press> {
        if UNDO.contains(point) && self.offers_undo(context) {
            self.is_on_undo = true;
        } else {
            (self.slot, self.is_on_undo) = ((0..SLOTS).find(|&slot| slot_area(slot).contains(point))?, false);
        }
        Some(Press::Confirm)
    }

    fn wheel(&self) -> [Press; 2] {
        [Press::Left, Press::Right]
    }

    fn hints(&self, context: &Context<'_>) -> Vec<(Press, &'static str)> {
        let action = match (self.purpose, contents(self.slot, context)) {
            _ if self.is_on_undo => "Undo",
            (Purpose::Save, None) => "Save here",
            (Purpose::Save, Some(_)) => "Save over this",
            (Purpose::Load, _) => "Load",
        };
        vec![(Press::Confirm, action), (Press::Back, "Back")]
    }

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>) {
        let (title, advice) = match self.purpose {
            Purpose::Save => ("Save state", "A state keeps this very moment of the game."),
            Purpose::Load => ("Load state", "A load can be undone from here."),
        };
        paint::panel(canvas, PANEL, title);
        for slot in 0..SLOTS {
            draw_slot(canvas, slot, contents(slot, context), slot == self.slot && !self.is_on_undo);
        }
        if self.offers_undo(context) {
            paint::button(canvas, UNDO, "Undo the last load", self.is_on_undo);
        } else {
            paint::centered(canvas, advice, UNDO.middle(), UNDO.text_y(), RYE);
        }
    }
}

fn draw_slot(canvas: &mut Canvas<'_>, slot: usize, contents: Option<&Slot>, has_focus: bool) {
    let area = slot_area(slot);
    if has_focus {
        paint::highlight(canvas, area);
    }
    let (strong, weak) = if has_focus { (CREAM, CREAM) } else { (INK, RYE) };
    paint::centered(canvas, &format!("Slot {}", slot + 1), area.middle(), area.y + 5, strong);
    let picture = Area::new(area.x + 4, area.y + 16, 100, 68);
    match contents.and_then(|slot| slot.thumbnail.as_ref()) {
        Some(thumbnail) => draw_fitted(canvas, thumbnail, picture),
        None => {
            paint::fill(canvas, picture, TAN);
            paint::fill(canvas, picture.inset(1), DOUGH);
            let words = if contents.is_some() { "No picture" } else { "Empty" };
            paint::centered(canvas, words, picture.middle(), picture.text_y(), RYE);
        }
    }
    for (line, number) in wrap(contents.map_or("", |slot| &slot.time), picture.columns(), 2).iter().zip(0..) {
        paint::centered(canvas, line, area.middle(), picture.bottom() + 4 + number * LINE_HEIGHT, weak);
    }
}
