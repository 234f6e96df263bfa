//! The builds of one game that its states and replays were made with. `docs/states.md` describes the folders.

#[cfg(feature = "app")]
mod keeping;

use std::fs;
use std::path::PathBuf;

use super::folders::Folders;
use super::origin::Origin;
use crate::cartridge::{Cartridge, Fingerprint};
use crate::source::read_limited;

const BUILD_FILE: &str = "build.cart.png";

#[derive(Clone, Debug)]
pub(crate) struct Builds {
    /// Holds a folder for each build of every game.
    root: Option<PathBuf>,
    /// The game as it is today.
    latest: Cartridge,
    #[cfg_attr(not(feature = "app"), expect(dead_code, reason = "a headless run keeps no builds"))]
    origin: Origin,
}

impl Builds {
    pub fn of(latest: &Cartridge, origin: &Origin, folders: &Folders) -> Self {
        Self { root: folders.in_data("states"), latest: latest.clone(), origin: origin.canonical() }
    }

    /// The build of this game on which a state or replay with `fingerprint` runs.
    pub fn find(&self, fingerprint: &Fingerprint) -> Option<Cartridge> {
        if *fingerprint == self.latest.fingerprint() {
            return Some(self.latest.clone());
        }
        // A kept build comes first, because an old fingerprint does not tell all builds apart.
        match self.kept(fingerprint) {
            Some(kept) if kept.fingerprint() == self.latest.fingerprint() => Some(self.latest.clone()),
            Some(kept) => Some(kept),
            None => self.latest.build_for(fingerprint),
        }
    }

    fn kept(&self, fingerprint: &Fingerprint) -> Option<Cartridge> {
        let path = self.folder_of(fingerprint)?.join(BUILD_FILE);
        let build = Cartridge::from_bytes(BUILD_FILE, &read_limited(&path).ok()?).ok()?;
        let is_this_game = build.identity() == self.latest.identity() || self.latest.is_known_as(fingerprint);
        (is_this_game && build.is_known_as(fingerprint)).then_some(build)
    }

    /// A folder is named `IDENTITY-FINGERPRINT`. The fingerprint alone finds it, so a rename loses nothing.
    fn folder_of(&self, fingerprint: &Fingerprint) -> Option<PathBuf> {
        let (root, ending) = (self.root.as_ref()?, short_hex(fingerprint));
        let existing = self.folder_names().into_iter().find(|name| name.ends_with(&ending));
        Some(root.join(existing.unwrap_or_else(|| format!("{}-{ending}", self.latest.identity()))))
    }

    /// In order.
    fn folder_names(&self) -> Vec<String> {
        let entries = self.root.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort();
        names
    }
}

fn short_hex(fingerprint: &Fingerprint) -> String {
    fingerprint[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
