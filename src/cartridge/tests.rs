//! What the tests of whole cartridges share.

mod aseprite;
mod damage;
mod drawing;
mod fingerprints;
mod fonts;
mod ldtk;
mod levels;
mod packing;
mod samples;
mod tilesets;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Cartridge, LoadError};
use crate::console::{Console, Options};
use crate::device::picture::Picture;

fn in_tests(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)
}

/// A game's files in memory, for a test to change.
#[derive(Clone, Default)]
struct Folder(BTreeMap<PathBuf, Vec<u8>>);

impl Folder {
    /// A copy of a folder under `tests/`.
    fn of(name: &str) -> Self {
        let root = in_tests(name);
        let mut folder = Self::default();
        let mut pending = vec![root.clone()];
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else {
                folder.0.insert(path.strip_prefix(&root).unwrap().into(), fs::read(&path).unwrap());
            }
        }
        folder
    }

    /// It uses `std`, a text map, a Tiled map and a sound file.
    fn pantry() -> Self {
        Self::of("formats/release-0.1.0/pantry")
    }

    /// Its tileset has a margin, spacing and a transparent colour, and its picture happens to divide into tiles.
    fn spaced() -> Self {
        Self::of("formats/release-0.1.0/spaced")
    }

    /// It has a WAV file, an Ogg Vorbis file and a drawn wave, and wishes for a larger budget.
    fn recorded() -> Self {
        Self::of("recordings")
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        self.0[Path::new(name)].clone()
    }

    fn with(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.insert(name.into(), bytes.into());
        self
    }

    fn without(mut self, name: &str) -> Self {
        self.0.remove(Path::new(name)).unwrap();
        self
    }

    fn edited(self, name: &str, old: &str, new: &str) -> Self {
        let text = String::from_utf8(self.bytes(name)).unwrap();
        assert!(text.contains(old), "{name} has no {old}");
        self.with(name, text.replace(old, new))
    }

    fn try_open(&self) -> Result<Cartridge, LoadError> {
        Cartridge::from_files(self.0.clone())
    }

    fn open(&self) -> Cartridge {
        self.try_open().unwrap_or_else(|error| panic!("{error}"))
    }
}

fn boot(cartridge: &Cartridge) -> Console {
    Console::new(cartridge, Options::default())
}

fn first_picture(cartridge: &Cartridge) -> Picture {
    let mut console = boot(cartridge);
    console.step(&[]);
    assert_eq!(console.fault(), None);
    console.screen().clone()
}

fn repacked(cartridge: &Cartridge) -> Cartridge {
    Cartridge::from_bytes("another name.cart.png", &cartridge.pack())
        .unwrap_or_else(|error| panic!("{error}"))
}

/// The fingerprint in one of the states that release 0.1.0 wrote.
fn released_fingerprint(state: &str) -> super::Fingerprint {
    let state = fs::read(in_tests("formats/release-0.1.0").join(state)).unwrap();
    crate::console::StateFile::open(&state).unwrap().fingerprint
}
