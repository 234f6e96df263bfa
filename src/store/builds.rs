//! The builds of one game that its states and replays were made with. `docs/states.md` describes the folders.

#[cfg(feature = "app")]
mod keeping;

use std::fs;
use std::path::{Path, PathBuf};

use super::folders::Folders;
use super::origin::Origin;
use crate::cartridge::{Cartridge, Fingerprint};
use crate::source::read_limited;

const BUILD_FILE: &str = "build.cart.png";

#[derive(Clone, Debug)]
pub(crate) struct Builds {
    /// Holds a folder `IDENTITY-FINGERPRINT` for each build of every game.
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
        let ending = short_hex(fingerprint);
        let folders = self.folder_names().into_iter().filter(|name| name.ends_with(&ending));
        let mut kept = folders.filter_map(|name| {
            let is_this_game =
                name.starts_with(&self.latest.identity()) || self.latest.is_known_as(fingerprint);
            self.kept_in(&self.root.as_ref().filter(|_| is_this_game)?.join(name), fingerprint)
        });
        // A kept build comes first, because an old fingerprint does not tell all builds apart.
        kept.next().or_else(|| self.latest.build_for(fingerprint))
    }

    /// The build in `folder`, if what was stored with `fingerprint` runs on it.
    pub(super) fn kept_in(&self, folder: &Path, fingerprint: &Fingerprint) -> Option<Cartridge> {
        let build = Cartridge::from_bytes(BUILD_FILE, &read_limited(&folder.join(BUILD_FILE)).ok()?).ok()?;
        let build =
            if build.fingerprint() == self.latest.fingerprint() { self.latest.clone() } else { build };
        build.is_known_as(fingerprint).then_some(build)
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
