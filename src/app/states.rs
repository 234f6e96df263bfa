//! The save states of one cartridge, on disk.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::folders::{Folders, no_home};
use super::ui::Slot;
use crate::console::StateFile;
use crate::source::{FileError, Report, read_limited, write_atomically};
use crate::{Cartridge, StateError};

/// Which of a cartridge's states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// From 0.
    Slot(usize),
    /// The one made on leaving the game.
    Kept,
}

impl Place {
    fn file_name(self) -> String {
        match self {
            Self::Slot(slot) => format!("{}.state", slot + 1),
            Self::Kept => "kept.state".into(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum NotLoaded {
    #[error("nothing is saved there")]
    Empty,
    #[error("{0}")]
    Unreadable(Report),
    #[error(transparent)]
    Refused(#[from] StateError),
}

/// Each build has a folder `IDENTITY-FINGERPRINT`. The fingerprint alone finds it, so a rename loses nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct States {
    folder: Option<PathBuf>,
    other_builds: Vec<PathBuf>,
}

impl States {
    pub fn of(cartridge: &Cartridge, folders: &Folders) -> Self {
        let Some(all) = folders.in_data("states") else { return Self::default() };
        let fingerprint: String =
            cartridge.fingerprint()[..12].iter().map(|byte| format!("{byte:02x}")).collect();
        let identity = cartridge.identity();
        let names = fs::read_dir(&all).into_iter().flatten().flatten();
        let names = names.filter_map(|entry| entry.file_name().into_string().ok());
        let (own, others): (Vec<_>, Vec<_>) = names.partition(|name| name.ends_with(&fingerprint));
        Self {
            folder: Some(all.join(own.into_iter().min().unwrap_or(format!("{identity}-{fingerprint}")))),
            other_builds: others
                .iter()
                .filter(|name| name.starts_with(&identity))
                .map(|name| all.join(name))
                .collect(),
        }
    }

    fn path(&self, place: Place) -> Result<PathBuf, Report> {
        Ok(self.folder.as_ref().ok_or_else(no_home)?.join(place.file_name()))
    }

    pub fn write(&self, place: Place, state: &[u8]) -> Result<(), Report> {
        let path = self.path(place)?;
        write_atomically(&path, state).map_err(|cause| Report::about(path.display(), cause))
    }

    pub fn read(&self, place: Place) -> Result<Vec<u8>, NotLoaded> {
        let path = self.path(place).map_err(NotLoaded::Unreadable)?;
        let has_it = |build: &PathBuf| build.join(place.file_name()).exists();
        read_limited(&path).map_err(|cause| match cause {
            FileError::Missing if self.other_builds.iter().any(has_it) => StateError::OtherCartridge.into(),
            FileError::Missing => NotLoaded::Empty,
            cause => NotLoaded::Unreadable(Report::about(path.display(), cause)),
        })
    }

    /// What the menus show of a state, if there is a file.
    pub fn preview(&self, place: Place) -> Option<Slot> {
        let path = self.path(place).ok().filter(|path| Path::exists(path))?;
        let bytes = read_limited(&path).unwrap_or_default();
        Some(match StateFile::open(&bytes) {
            Ok(file) => Slot { thumbnail: file.thumbnail(), time: ago(now().saturating_sub(file.time)) },
            Err(StateError::Newer(_)) => Slot { thumbnail: None, time: "From a newer Bakebox".into() },
            Err(_) => Slot { thumbnail: None, time: "Damaged".into() },
        })
    }
}

/// In seconds since 1970.
pub(super) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs())
}

fn ago(seconds: u64) -> String {
    let units = [("year", 365 * 86_400), ("day", 86_400), ("hour", 3600), ("minute", 60)];
    match units.into_iter().map(|(unit, length)| (unit, seconds / length)).find(|&(_, count)| count > 0) {
        None => "Just now".into(),
        Some((unit, 1)) => format!("1 {unit} ago"),
        Some((unit, count)) => format!("{count} {unit}s ago"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_follow_a_renamed_file_and_another_build_is_told_apart() {
        let home = tempfile::tempdir().unwrap();
        let folders = Folders { data: Some(home.path().into()), pictures: None };
        let states = |name, source: &str| {
            States::of(&Cartridge::from_bytes(name, source.as_bytes()).unwrap(), &folders)
        };
        states("a.basm", "halt").write(Place::Slot(0), b"state").unwrap();
        assert_eq!(states("b.basm", "halt").read(Place::Slot(0)).unwrap(), b"state");
        let refusal = |name| states(name, "nop").read(Place::Slot(0)).unwrap_err().to_string();
        assert!(refusal("a.basm").contains("another build"));
        assert_eq!(refusal("b.basm"), "nothing is saved there");
    }

    #[test]
    fn an_age_is_told_in_its_largest_unit() {
        assert_eq!(
            [59, 60, 7300, 86_400 * 40].map(ago),
            ["Just now", "1 minute ago", "2 hours ago", "40 days ago"]
        );
    }
}
