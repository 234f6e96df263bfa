//! Loads and builds cartridges, and reads other dropped files, while the window goes on.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::cartridge::{Cartridge, LoadError};
use crate::console::{Replay, StateError, StateFile};
use crate::source::{Report, read_limited};

/// Where a cartridge comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Bundled(String),
    Disk(PathBuf),
}

impl Origin {
    pub fn load(&self) -> Result<Cartridge, LoadError> {
        match self {
            Self::Bundled(name) => Cartridge::bundled(name),
            Self::Disk(path) => Cartridge::open(path),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    /// To go on from its kept state.
    Continue,
    /// One of its files was saved.
    Rebuild,
}

pub(super) struct Loaded {
    pub origin: Origin,
    pub purpose: Purpose,
    pub result: Result<Cartridge, LoadError>,
}

impl Loaded {
    /// What a command line names: a path, or else a bundled game.
    pub fn named(name: PathBuf) -> Self {
        let result = Cartridge::find(&name);
        let is_bundled = result.as_ref().is_ok_and(|cartridge| cartridge.files().is_empty());
        let origin = if is_bundled {
            Origin::Bundled(name.to_string_lossy().to_lowercase())
        } else {
            Origin::Disk(name)
        };
        Self { origin, purpose: Purpose::Open, result }
    }
}

/// What a file turned out to be.
pub(super) enum Found {
    Cartridge(Loaded),
    /// One that has passed [`Replay::check_states`] on this cartridge.
    Replay(Replay, Cartridge),
    State(Vec<u8>),
    /// A replay or a state that cannot be used.
    Useless(Report),
}

/// Tells whether a file that is no cartridge is something for the `running` one.
fn for_running_game(path: &Path, running: Option<Cartridge>) -> Option<Found> {
    let bytes = read_limited(path).ok()?;
    let without_game = |kind: &str| {
        Report::about(path.display(), format!("this is {kind}; start its game, then drop it there"))
    };
    if !matches!(StateFile::open(&bytes), Err(StateError::NotAState)) {
        return Some(running.map_or(Found::Useless(without_game("a save state")), |_| Found::State(bytes)));
    }
    let replay = Replay::parse(&path.display().to_string(), &bytes);
    if replay.is_err() && !path.to_string_lossy().to_lowercase().ends_with(".replay.ron") {
        return None;
    }
    let checked = replay.and_then(|replay| {
        let running = running.ok_or_else(|| without_game("a replay"))?;
        replay.mismatch(&running).map_or_else(|| replay.check_states(&running), Err)?;
        Ok(Found::Replay(replay, running))
    });
    Some(checked.unwrap_or_else(Found::Useless))
}

pub(super) struct Loader(Sender<(Origin, Purpose, Option<Cartridge>)>);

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

    pub fn load(&self, origin: Origin, purpose: Purpose, running: Option<Cartridge>) {
        _ = self.0.send((origin, purpose, running));
    }
}
