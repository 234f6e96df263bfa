//! Loads and builds cartridges, and reads other dropped files, while the window goes on.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::console::StateFile;
use crate::source::{Report, read_limited};
use crate::store::{NotLoaded, Origin, States, StoredState};
use crate::{Cartridge, LoadError, Replay, StateError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Purpose {
    Open,
    /// To go on from its kept state.
    Continue,
    /// One of its files was saved.
    Rebuild,
}

pub(in crate::app) struct Loaded {
    pub origin: Origin,
    pub purpose: Purpose,
    pub result: Result<Cartridge, LoadError>,
}

impl Loaded {
    /// What a command line names: a path, or else a bundled game.
    pub fn named(name: PathBuf) -> Self {
        let result = Cartridge::find(&name);
        let origin = match &result {
            Ok(cartridge) => Origin::found(&name, cartridge),
            Err(_) => Origin::Disk(name),
        };
        Self { origin, purpose: Purpose::Open, result }
    }
}

/// The game that a dropped state or replay would be for.
pub(in crate::app) struct Running {
    pub origin: Origin,
    pub states: States,
}

/// What a file turned out to be. A state or a replay names the game that was running.
pub(in crate::app) enum Found {
    Cartridge(Loaded),
    /// One that has passed [`Replay::check`] on this build.
    Replay(Origin, Box<Replay>, Cartridge),
    State(Origin, Result<StoredState, NotLoaded>),
    /// A replay or a state that cannot be used.
    Useless(Report),
}

pub(super) struct Loader(Sender<(Origin, Purpose, Option<Running>)>);

impl Loader {
    pub fn new(deliver: impl Fn(Found) + Send + 'static) -> Self {
        let (sender, wishes) = mpsc::channel();
        thread::spawn(move || {
            while let Ok(first) = wishes.recv() {
                // Of many files dropped together, only one can play.
                let (origin, purpose, running) = wishes.try_iter().last().unwrap_or(first);
                let loaded = Loaded { result: Origin::load(&origin), origin, purpose };
                let other = match (&loaded.origin, &loaded.result) {
                    (Origin::Disk(path), Err(_)) if purpose == Purpose::Open => {
                        for_running_game(path, running)
                    }
                    _ => None,
                };
                deliver(other.unwrap_or(Found::Cartridge(loaded)));
            }
        });
        Self(sender)
    }

    pub fn load(&self, origin: Origin, purpose: Purpose, running: Option<Running>) {
        _ = self.0.send((origin, purpose, running));
    }
}

/// Tells whether a file that is no cartridge is something for the `running` one.
fn for_running_game(path: &Path, running: Option<Running>) -> Option<Found> {
    let bytes = read_limited(path).ok()?;
    let without_game = |kind: &str| {
        Report::about(path.display(), format!("this is {kind}; start its game, then drop it there"))
    };
    if !matches!(StateFile::open(&bytes), Err(StateError::NotAState)) {
        return Some(match running {
            Some(Running { origin, states }) => Found::State(origin, states.with_build(bytes)),
            None => Found::Useless(without_game("a save state")),
        });
    }
    let replay = Replay::parse(&path.display().to_string(), &bytes);
    if replay.is_err() && !path.to_string_lossy().to_lowercase().ends_with(".replay.ron") {
        return None;
    }
    let checked = replay.and_then(|replay| {
        let Running { origin, states } = running.ok_or_else(|| without_game("a replay"))?;
        let own = replay.fingerprint().and_then(|fingerprint| states.builds().find(fingerprint));
        let build = own.unwrap_or_else(|| states.builds().latest().clone());
        replay.check(&build)?;
        Ok(Found::Replay(origin, replay.into(), build))
    });
    Some(checked.unwrap_or_else(Found::Useless))
}
