//! Saves and loads states.

use std::sync::Arc;

use super::{Shell, Wake};
use crate::Status;
use crate::app::states::{self, NotLoaded, Place};
use crate::app::ui::SLOTS;

impl Shell {
    pub(super) fn next_slot(&mut self) {
        if self.game.is_some() {
            self.slot = (self.slot + 1) % SLOTS;
            self.look_at_slots();
            let time = self.slots[self.slot].as_ref().map_or("empty".into(), |slot| slot.time.to_lowercase());
            self.notices.remove(|text| text.starts_with("Slot "));
            self.tell(format!("Slot {}: {time}", self.slot + 1));
        }
    }

    /// Reads what the menus show of the slots. Another copy of the app may have saved to them.
    pub(super) fn look_at_slots(&mut self) {
        self.scribe.wait();
        self.slots = std::array::from_fn(|slot| self.game.as_ref()?.states.preview(Place::Slot(slot)));
    }

    pub(super) fn save_state(&mut self, slot: usize) {
        let Some(game) = &self.game else { return };
        self.slot = slot;
        let (state, states) = (game.console().save_state_at(states::now()), game.states.clone());
        let waker = Arc::clone(&self.waker);
        self.scribe.give(move || {
            waker(match states.write(Place::Slot(slot), &state) {
                Ok(()) => Wake::Done(format!("Saved in slot {}", slot + 1)),
                Err(report) => Wake::Trouble(format!("Slot {} is not saved: {report}", slot + 1)),
            });
        });
        if self.ui.is_open() {
            self.look_at_slots();
        }
    }

    pub(super) fn load_state(&mut self, slot: usize) {
        self.slot = slot;
        self.load_from(Place::Slot(slot), &format!("Slot {}", slot + 1));
    }

    pub(super) fn continue_game(&mut self) {
        self.load_from(Place::Kept, "Your last game");
    }

    fn load_from(&mut self, place: Place, name: &str) {
        self.scribe.wait();
        if let Some(state) = self.game.as_ref().map(|game| game.states.read(place)) {
            self.take_state(name, state);
        }
    }

    pub(super) fn take_state(&mut self, name: &str, state: Result<Vec<u8>, NotLoaded>) {
        let Some(game) = &mut self.game else { return };
        match state.and_then(|state| Ok(game.load_state(&state)?)) {
            Ok(()) => {
                self.ui.close();
                self.tell(format!("{name} is loaded"));
            }
            Err(NotLoaded::Empty) => self.tell(format!("{name} is empty")),
            Err(cause) => self.warn(format!("{name} is not loaded: {cause}")),
        }
    }

    pub(super) fn undo_load(&mut self) {
        let Some(game) = &mut self.game else { return };
        if game.undo_load() {
            self.ui.close();
            self.tell("The load is undone");
        } else {
            self.tell("There is no load to undo");
        }
    }

    /// Keeps a state to continue from, unless the run is over, has not begun, or is somebody's replay.
    pub(super) fn keep_state(&mut self) {
        let Some(game) = &self.game else { return };
        let goes_on = matches!(game.console().status(), Status::Running | Status::Waiting);
        // A glance at the title screen must not cost the player their place.
        if goes_on
            && (game.was_played() || game.states.read(Place::Kept).is_err())
            && game.console().frames() > 0
            && game.timeline().replay().is_none()
            && let Err(report) = game.states.write(Place::Kept, &game.console().save_state_at(states::now()))
        {
            self.warn(format!("Your place in the game is not kept: {report}"));
        }
    }
}
