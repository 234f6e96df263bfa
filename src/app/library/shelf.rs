//! Finds the cartridges that the launcher offers.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::cartridge;
use crate::store::{Builds, Folders, Origin, Slot, States};
use crate::ui::{About, Entry, Section};

/// The most cartridges taken from one folder.
const MAX_IN_FOLDER: usize = 500;

#[derive(Default)]
pub(in crate::app) struct Shelf {
    entries: Vec<Entry>,
    origins: Vec<Origin>,
}

impl Shelf {
    pub fn bundled() -> Self {
        let mut shelf = Self::default();
        for name in cartridge::bundled_names() {
            shelf.add(Origin::Bundled(name.into()), Section::Bundled);
        }
        shelf
    }

    /// The bundled games, then the `recent` cartridges that still exist, then the others in `folders`.
    pub fn gather(recent: Vec<PathBuf>, folders: &[PathBuf]) -> Self {
        let (mut shelf, mut seen) = (Self::bundled(), BTreeSet::new());
        let found =
            folders.iter().flat_map(|folder| cartridges_in(folder)).map(|path| (path, Section::Folder));
        for (path, section) in recent.into_iter().map(|path| (path, Section::Recent)).chain(found) {
            if fs::canonicalize(&path).is_ok_and(|file| seen.insert(file)) {
                shelf.add(Origin::Disk(path), section);
            }
        }
        shelf
    }

    /// Finds the kept states. That takes a build of each cartridge, so those never opened lately are left out.
    pub fn with_kept_states(mut self, folders: &Folders) -> Self {
        if !States::exist_in(folders) {
            return self;
        }
        for (entry, origin) in self.entries.iter_mut().zip(&self.origins) {
            if entry.section != Section::Folder
                && let Ok(cartridge) = origin.load()
            {
                let states = States::new(Builds::of(&cartridge, origin, folders));
                states.tidy();
                entry.kept = states.preview(Slot::Continue);
            }
        }
        self
    }

    /// A cartridge that cannot be read is listed by its name, so that choosing it tells what is wrong.
    fn add(&mut self, origin: Origin, section: Section) {
        let (preview, name) = match &origin {
            Origin::Bundled(name) => (cartridge::preview_bundled(name), name.into()),
            Origin::Disk(path) => {
                (cartridge::preview(path), path.file_name().unwrap_or_default().to_string_lossy())
            }
        };
        let (about, cover) = match preview {
            Ok((info, cover)) => (About::of(&info), cover),
            Err(_) => (About { title: name.into(), ..About::default() }, None),
        };
        self.entries.push(Entry { about, cover, section, ..Entry::default() });
        self.origins.push(origin);
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn origin(&self, entry: usize) -> Option<Origin> {
        self.origins.get(entry).cloned()
    }
}

fn cartridges_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> =
        entries.map(|entry| entry.path()).filter(|path| cartridge::has_cartridge_name(path)).collect();
    paths.sort_by_cached_key(|path| path.to_string_lossy().to_lowercase());
    paths.truncate(MAX_IN_FOLDER);
    paths
}
