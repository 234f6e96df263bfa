//! Choosing a slot to save a state in, or to load one from.

use super::cover::draw_fitted;
use super::paint::{self, Area, CREAM, DOUGH, INK, Point, RYE, TAN, TITLE_HEIGHT};
use super::screen::{Screen, cycle};
use super::step::{SlotAction, Step};
use super::text::wrap;
use super::{Context, GameCommand, Press, SLOTS, labels};
use crate::device::display::Canvas;
use crate::device::display::font::LINE_HEIGHT;
use crate::store::Preview;

const PANEL: Area = Area::centered(456, 172);
const UNDO: Area = Area::new(PANEL.middle() - 66, PANEL.bottom() - 25, 132, 17);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Slots {
    action: SlotAction,
    slot: usize,
    is_on_undo: bool,
}

impl Slots {
    pub fn new(action: SlotAction, context: &Context<'_>) -> Self {
        Self { action, slot: context.game.map_or(0, |game| game.slot % SLOTS), is_on_undo: false }
    }

    fn offers_undo(&self, context: &Context<'_>) -> bool {
        self.action == SlotAction::Load && context.game.is_some_and(|game| game.can_undo_load)
    }
}

fn contents<'a>(slot: usize, context: &Context<'a>) -> Option<&'a Preview> {
    context.game?.slots[slot].as_ref()
}

fn slot_area(slot: usize) -> Area {
    Area::new(PANEL.x + 9 + slot as i32 * 110, PANEL.y + TITLE_HEIGHT + 5, 108, 111)
}

impl Screen for Slots {
    fn press(&mut self, press: Press, context: &Context<'_>) -> Step {
        match (press, self.action) {
            (Press::Back, _) => return Step::Close,
            (Press::Confirm, _) if self.is_on_undo => return Step::from(GameCommand::UndoLoad),
            (Press::Confirm, SlotAction::Save) => return Step::from(GameCommand::SaveState(self.slot)),
            (Press::Confirm, SlotAction::Load) => {
                return contents(self.slot, context)
                    .map_or(Step::Refuse, |_| Step::from(GameCommand::LoadState(self.slot)));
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
        let hint = match (self.action, contents(self.slot, context)) {
            _ if self.is_on_undo => "Undo",
            (SlotAction::Save, None) => "Save here",
            (SlotAction::Save, Some(_)) => "Save over this",
            (SlotAction::Load, _) => "Load",
        };
        vec![(Press::Confirm, hint), (Press::Back, "Back")]
    }

    fn draw(&self, canvas: &mut Canvas<'_>, context: &Context<'_>) {
        let (title, advice) = match self.action {
            SlotAction::Save => ("Save state", "A state keeps this very moment of the game."),
            SlotAction::Load => ("Load state", "A load can be undone from here."),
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

fn draw_slot(canvas: &mut Canvas<'_>, slot: usize, contents: Option<&Preview>, has_focus: bool) {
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
    for (line, number) in
        wrap(&contents.map(labels::describe_state).unwrap_or_default(), picture.columns(), 2).iter().zip(0..)
    {
        paint::centered(canvas, line, area.middle(), picture.bottom() + 4 + number * LINE_HEIGHT, weak);
    }
}
