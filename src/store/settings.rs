//! The settings in force, and the file that they come from and go to.

use std::fs;
use std::path::{Path, PathBuf};

use directories::BaseDirs;

use super::argument::{is_stream, read_argument};
use super::atomic::write;
use super::folders::Folders;
use crate::config::{Change, DEFAULT_TEXT, Settings, edited};
use crate::source::{FileError, Report, read_limited};

/// What the command line and the fullscreen hotkey ask for. It outranks the file, and is never saved.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overrides {
    pub scale: Option<u32>,
    pub fullscreen: Option<bool>,
    pub cycles_per_frame: Option<u64>,
}

enum Location {
    File(PathBuf),
    /// It is read once, and cannot be watched or written.
    Pipe(PathBuf),
    /// The user has no home folder.
    Nowhere,
}

pub(crate) struct SettingsFile {
    location: Location,
    overrides: Overrides,
    /// The last good settings, with the overrides.
    pub current: Settings,
}

impl SettingsFile {
    /// The defaults, until [`Self::reload`]. Without a `chosen` file it is the user's, which the first run writes.
    pub fn new(chosen: Option<PathBuf>, folders: &Folders, overrides: Overrides) -> Self {
        let location = match (chosen, &folders.config) {
            (Some(path), _) if is_stream(&path) => Location::Pipe(path),
            (Some(path), _) => Location::File(path),
            (None, Some(folder)) => {
                let path = folder.join("config.ron");
                if path.symlink_metadata().is_err() {
                    // A read-only home is no reason not to play; saving a change will say what is wrong.
                    _ = write(&path, DEFAULT_TEXT.as_bytes());
                }
                Location::File(path)
            }
            (None, None) => Location::Nowhere,
        };
        let mut file = Self { location, overrides, current: Settings::default() };
        file.apply_overrides();
        file
    }

    pub fn path(&self) -> Option<&Path> {
        if let Location::File(path) = &self.location { Some(path) } else { None }
    }

    pub fn cycles_flag(&self) -> Option<u64> {
        self.overrides.cycles_per_frame
    }

    /// Reads the file again. No file means the defaults, and a broken one changes nothing.
    pub fn reload(&mut self) -> Result<(), Report> {
        self.current = match &self.location {
            Location::File(path) => Settings::parse(&path.display().to_string(), &text_of(path)?)?,
            Location::Pipe(path) => Settings::parse(&path.display().to_string(), &read_argument(path)?)?,
            Location::Nowhere => Settings::default(),
        };
        self.apply_overrides();
        Ok(())
    }

    /// Saves `changes`. If that fails they still hold until the app ends or the file changes.
    pub fn change(&mut self, changes: Vec<Change>) -> Result<(), Report> {
        let saved = match &self.location {
            Location::File(path) => save_changes(path, &changes),
            Location::Pipe(path) => Err(Report::about(path.display(), "a pipe cannot keep it")),
            Location::Nowhere => Err(Report::about("config.ron", "there is no home folder to keep it in")),
        };
        for change in changes {
            match change {
                Change::Scale(_) => self.overrides.scale = None,
                Change::Fullscreen(_) => self.overrides.fullscreen = None,
                _ => {}
            }
            change.apply(&mut self.current);
        }
        self.current = saved?;
        self.apply_overrides();
        Ok(())
    }

    /// For this run only.
    pub fn set_fullscreen(&mut self, is_fullscreen: bool) {
        self.overrides.fullscreen = Some(is_fullscreen);
        self.apply_overrides();
    }

    fn apply_overrides(&mut self) {
        let Settings { video, machine, .. } = &mut self.current;
        video.scale = self.overrides.scale.or(video.scale);
        video.fullscreen = self.overrides.fullscreen.unwrap_or(video.fullscreen);
        machine.cycles_per_frame = self.overrides.cycles_per_frame.or(machine.cycles_per_frame);
    }

    /// A file in the same folder as the settings, or else in the current one.
    fn beside(&self, name: &Path) -> PathBuf {
        self.path().and_then(Path::parent).map_or_else(|| name.into(), |folder| folder.join(name))
    }

    /// The user's own mappings of gamepads, which need not exist.
    pub fn pad_database(&self) -> Option<PathBuf> {
        self.path().map(|_| self.beside(Path::new("gamecontrollerdb.txt")))
    }

    /// The folders whose cartridges go on the shelf.
    pub fn shelf_folders(&self) -> Vec<PathBuf> {
        let resolve = |folder: &PathBuf| match folder.strip_prefix("~") {
            Ok(in_home) => Some(BaseDirs::new()?.home_dir().join(in_home)),
            Err(_) => Some(self.beside(folder)),
        };
        self.current.folders.iter().filter_map(resolve).collect()
    }
}

fn text_of(path: &Path) -> Result<Vec<u8>, Report> {
    match read_limited(path) {
        Err(FileError::Missing) => Ok(DEFAULT_TEXT.into()),
        other => other.map_err(|cause| Report::about(path.display(), cause)),
    }
}

/// Makes `changes` in the file as it is now, and gives the settings that it then holds. A file that is broken
/// or read-only is left alone.
fn save_changes(path: &Path, changes: &[Change]) -> Result<Settings, Report> {
    let (text, settings) = edited(&path.display().to_string(), &text_of(path)?, changes)?;
    if fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(Report::about(path.display(), "the file is read-only"));
    }
    write(path, text.as_bytes())?;
    Ok(settings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broken_file_is_never_overwritten() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "(audio: (volume: ").unwrap();
        assert!(save_changes(file.path(), &[Change::Volume(0.1)]).is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), "(audio: (volume: ");
    }
}
