//! Loads and builds cartridges while the window goes on.

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::cartridge::{Cartridge, LoadError};

/// Where a cartridge comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Bundled(String),
    Disk(PathBuf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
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

    fn now(origin: Origin, purpose: Purpose) -> Self {
        let result = match &origin {
            Origin::Bundled(name) => Cartridge::bundled(name),
            Origin::Disk(path) => Cartridge::open(path),
        };
        Self { origin, purpose, result }
    }
}

pub(super) struct Loader(Sender<(Origin, Purpose)>);

impl Loader {
    pub fn new(deliver: impl Fn(Loaded) + Send + 'static) -> Self {
        let (sender, wishes) = mpsc::channel();
        thread::spawn(move || {
            while let Ok(first) = wishes.recv() {
                // Of many files dropped together, only one can play.
                let (origin, purpose) = wishes.try_iter().last().unwrap_or(first);
                deliver(Loaded::now(origin, purpose));
            }
        });
        Self(sender)
    }

    pub fn load(&self, origin: Origin, purpose: Purpose) {
        _ = self.0.send((origin, purpose));
    }
}
