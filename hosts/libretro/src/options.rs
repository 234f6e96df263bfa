//! The core options. Frontends store their keys and values, so those never change.

use std::ffi::CStr;
use std::hash::{BuildHasher, RandomState};

use crate::frontend::Frontend;
use crate::state::Room;

pub const SEED: &CStr = c"bakebox_seed";
pub const STATE_SIZE: &CStr = c"bakebox_state_size";

/// Each key with its label and its values, the default first.
pub const DEFINITIONS: [(&CStr, &CStr); 2] = [
    (SEED, c"Random numbers (on reset); different|same"),
    (STATE_SIZE, c"State size (reopen the game); normal|largest"),
];

pub fn seed(frontend: &impl Frontend) -> u64 {
    match frontend.option(SEED).as_deref() {
        Some("same") => 0,
        _ => RandomState::new().hash_one(()),
    }
}

pub fn room(frontend: &impl Frontend) -> Room {
    match frontend.option(STATE_SIZE).as_deref() {
        Some("largest") => Room::Largest,
        _ => Room::Normal,
    }
}
