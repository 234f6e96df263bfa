//! The save states of one game, whichever of its builds they were made with.

#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::atomic::write;
use super::builds::Builds;
use super::folders::Folders;
use crate::cartridge::{Cartridge, Fingerprint};
use crate::console::StateFile;
use crate::source::{FileError, Report, read_limited};
use crate::{Picture, StateError};

/// Which of a game's states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// From 0.
    Numbered(usize),
    /// The one made on leaving the game.
    Continue,
}

impl Slot {
    /// The usual name, and the one that this release uses while a newer one's state has that.
    fn file_names(self) -> [String; 2] {
        let stem = match self {
            Self::Numbered(slot) => (slot + 1).to_string(),
            Self::Continue => "kept".into(),
        };
        [format!("{stem}.state"), format!("{stem}.v1.state")]
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum NotLoaded {
    #[error("nothing is saved there")]
    Empty,
    #[error("{0}")]
    Unreadable(Report),
    #[error(transparent)]
    Refused(#[from] StateError),
}

/// A state, and the build that it runs on.
pub(crate) struct StoredState {
    pub bytes: Vec<u8>,
    pub build: Cartridge,
}

/// What the menus show of a state.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Preview {
    pub thumbnail: Option<Picture>,
    /// How many seconds ago it was saved, or why that cannot be told.
    pub age: Result<u64, StateError>,
}

#[derive(Clone, Debug)]
pub(crate) struct States(Builds);

impl States {
    pub fn new(builds: Builds) -> Self {
        Self(builds)
    }

    /// Whether any game has ever had a state.
    pub fn exist_in(folders: &Folders) -> bool {
        folders.in_data("states").is_some_and(|root| root.exists())
    }

    pub fn builds(&self) -> &Builds {
        &self.0
    }

    /// Gives states that have no kept build theirs, while the game can still provide it, and removes the builds
    /// that have lost their states. What cannot be written now is tried again at the next opening.
    pub fn tidy(&self) {
        let related = self.0.related();
        for folder in related.own.iter().chain(&related.kin) {
            let Some(fingerprint) = any_fingerprint_in(folder) else {
                Builds::remove_if_unused(folder);
                continue;
            };
            let is_to_adopt = related.own.contains(folder) || self.0.kept_in(folder, &fingerprint).is_none();
            if is_to_adopt && let Some(build) = self.0.latest().build_for(&fingerprint) {
                _ = self.0.keep(&build, folder, false);
            }
        }
    }

    /// Stores a `state` of `build`, in place of this game's earlier states in that slot.
    pub fn write(&self, slot: Slot, state: &[u8], build: &Cartridge) -> Result<(), Report> {
        let folder = self.0.folder(&build.fingerprint())?;
        let [usual, beside] = slot.file_names().map(|name| folder.join(name));
        let path = if is_from_a_newer_release(&usual) { beside } else { usual };
        // The state comes first, because another copy of the app would remove a build that has none.
        write(&path, state)?;
        self.0.keep(build, &folder, false)?;
        for folder in self.0.related().own {
            for earlier in slot.file_names().map(|name| folder.join(name)) {
                if earlier != path && !is_from_a_newer_release(&earlier) {
                    _ = fs::remove_file(earlier);
                }
            }
            Builds::remove_if_unused(&folder);
        }
        Ok(())
    }

    pub fn read(&self, slot: Slot) -> Result<StoredState, NotLoaded> {
        let path = self.locate(slot).ok_or(NotLoaded::Empty)?;
        match read_limited(&path) {
            Ok(bytes) => {
                let fingerprint = StateFile::open(&bytes)?.fingerprint;
                match path.parent().and_then(|folder| self.0.kept_in(folder, &fingerprint)) {
                    Some(build) => Ok(StoredState { bytes, build }),
                    None => self.with_build(bytes),
                }
            }
            Err(FileError::Missing) => Err(NotLoaded::Empty),
            Err(cause) => Err(NotLoaded::Unreadable(Report::about(path.display(), cause))),
        }
    }

    /// Finds the build for a state from anywhere.
    pub fn with_build(&self, bytes: Vec<u8>) -> Result<StoredState, NotLoaded> {
        let build = self.0.find(&StateFile::open(&bytes)?.fingerprint).ok_or(StateError::OtherCartridge)?;
        Ok(StoredState { bytes, build })
    }

    pub fn is_empty(&self, slot: Slot) -> bool {
        self.locate(slot).is_none()
    }

    pub fn preview(&self, slot: Slot) -> Option<Preview> {
        let bytes = read_limited(&self.locate(slot)?).unwrap_or_default();
        Some(match StateFile::open(&bytes) {
            Ok(file) => Preview {
                thumbnail: file.thumbnail(),
                age: Ok(seconds_since_1970().saturating_sub(file.time)),
            },
            Err(cause) => Preview { thumbnail: None, age: Err(cause) },
        })
    }

    /// The latest state in `slot` that opens, or else one that will say why it does not.
    fn locate(&self, slot: Slot) -> Option<PathBuf> {
        let latest_in = |folders: Vec<PathBuf>| {
            let paths =
                folders.into_iter().flat_map(|folder| slot.file_names().map(|name| folder.join(name)));
            paths.filter(|path| path.exists()).max_by_key(|path| header(path).ok().map(|(_, time)| time))
        };
        let related = self.0.related();
        latest_in(related.own).or_else(|| latest_in(related.kin))
    }
}

/// The fingerprint and the time of the state at `path`.
fn header(path: &Path) -> Result<(Fingerprint, u64), StateError> {
    let bytes = read_limited(path).unwrap_or_default();
    StateFile::open(&bytes).map(|file| (file.fingerprint, file.time))
}

fn is_from_a_newer_release(path: &Path) -> bool {
    matches!(header(path), Err(StateError::Newer(_)))
}

fn any_fingerprint_in(folder: &Path) -> Option<Fingerprint> {
    let paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    let mut states = paths.filter(|path| path.extension().is_some_and(|extension| extension == "state"));
    states.find_map(|path| Some(header(&path).ok()?.0))
}

pub(crate) fn seconds_since_1970() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs())
}
