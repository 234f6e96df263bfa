//! A game's four slots and its Continue, written without making a frame wait.

use std::sync::Arc;

use super::game::Game;
use super::standing::Standing;
use crate::Status;
use crate::app::wake::{Wake, Waker};
use crate::app::worker::Worker;
use crate::source::Report;
use crate::store::{NotLoaded, Preview, Slot, States, StoredState, seconds_since_1970};
use crate::ui::SLOTS;

pub(in crate::app) struct Slots {
    states: States,
    /// The one that the hotkeys use, from 0.
    pub current: usize,
    previews: [Option<Preview>; SLOTS],
    has_kept_place: bool,
    state_writer: Worker,
    waker: Waker,
}

impl Slots {
    pub(super) fn new(states: States, waker: Waker) -> Self {
        let (state_writer, tidied) = (Worker::new(), states.clone());
        state_writer.give(move || tidied.tidy());
        Self { states, current: 0, previews: Default::default(), has_kept_place: false, state_writer, waker }
    }

    pub fn states(&self) -> &States {
        &self.states
    }

    /// As of the last [`Self::refresh`].
    pub fn previews(&self) -> &[Option<Preview>; SLOTS] {
        &self.previews
    }

    /// Reads what the menus show of the slots. Another copy of the app may have saved to them.
    pub fn refresh(&mut self) {
        self.state_writer.wait();
        self.previews = std::array::from_fn(|slot| self.states.preview(Slot::Numbered(slot)));
        self.has_kept_place = !self.states.is_empty(Slot::Continue);
    }

    /// As of the last [`Self::refresh`].
    pub fn has_kept_place(&self) -> bool {
        self.has_kept_place
    }

    /// Moves on to the next slot, and returns what it holds.
    pub fn choose_next(&mut self) -> Option<&Preview> {
        self.current = (self.current + 1) % SLOTS;
        self.refresh();
        self.previews[self.current].as_ref()
    }

    pub fn choose_and_save(&mut self, slot: usize, game: &Game) {
        self.current = slot;
        let (state, build) = (game.console().save_state_at(seconds_since_1970()), game.build().clone());
        let (states, waker) = (self.states.clone(), Arc::clone(&self.waker));
        self.state_writer.give(move || {
            waker(match states.write(Slot::Numbered(slot), &state, &build) {
                Ok(()) => Wake::Done(format!("Saved in slot {}", slot + 1)),
                Err(report) => Wake::Trouble(format!("Slot {} is not saved: {report}", slot + 1)),
            });
        });
    }

    pub(super) fn choose_and_read(&mut self, slot: usize) -> Result<StoredState, NotLoaded> {
        self.current = slot;
        self.state_writer.wait();
        self.states.read(Slot::Numbered(slot))
    }

    /// Keeps a state to continue from, unless the run is over, has not begun, or is not the player's place.
    pub(super) fn keep_place(&self, game: &Game) -> Result<(), Report> {
        self.state_writer.wait();
        let console = game.console();
        let goes_on = matches!(console.status(), Status::Running | Status::Waiting) && console.frames() > 0;
        let is_worth_it = match game.standing() {
            Standing::Played => true,
            Standing::Glanced => self.states.is_empty(Slot::Continue),
            Standing::Watched => false,
        };
        if goes_on && is_worth_it {
            self.states.write(Slot::Continue, &console.save_state_at(seconds_since_1970()), game.build())?;
        }
        Ok(())
    }
}
