//! The settings in force, and the file that they come from and go to.

use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs};

use crate::config::{Change, DEFAULT_TEXT, Settings, save_changes};
use crate::source::{Report, write_atomically};

/// What the command line and the fullscreen hotkey ask for. It outranks the file, and is never saved.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overrides {
    pub scale: Option<u32>,
    pub fullscreen: Option<bool>,
    pub cycles_per_frame: Option<u64>,
}

pub(super) struct SettingsFile {
    /// `None` when the user has no home folder.
    path: Option<PathBuf>,
    overrides: Overrides,
    /// The last good settings, with the overrides.
    pub current: Settings,
}

impl SettingsFile {
    /// The defaults, until [`Self::reload`]. Without a `chosen` file it is the user's, which the first run writes.
    pub fn new(chosen: Option<PathBuf>, overrides: Overrides) -> Self {
        let path = chosen.or_else(|| {
            let path = ProjectDirs::from("", "", "bakebox")?.config_dir().join("config.ron");
            if path.symlink_metadata().is_err() {
                // A read-only home is no reason not to play; saving a change will say what is wrong.
                _ = write_atomically(&path, DEFAULT_TEXT.as_bytes());
            }
            Some(path)
        });
        let mut file = Self { path, overrides, current: Settings::default() };
        file.apply_overrides();
        file
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn cycles_flag(&self) -> Option<u64> {
        self.overrides.cycles_per_frame
    }

    /// Reads the file again. No file means the defaults, and a broken one changes nothing.
    pub fn reload(&mut self) -> Result<(), Report> {
        self.current =
            self.path().filter(|path| path.exists()).map_or(Ok(Settings::default()), Settings::load)?;
        self.apply_overrides();
        Ok(())
    }

    /// Saves `changes`. If that fails they still hold until the app ends or the file changes.
    pub fn change(&mut self, changes: Vec<Change>) -> Result<(), Report> {
        let path =
            self.path().ok_or_else(|| Report::about("config.ron", "there is no home folder to keep it in"));
        let saved = path.and_then(|path| save_changes(path, &changes));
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

    pub fn toggle_fullscreen(&mut self) {
        self.overrides.fullscreen = Some(!self.current.video.fullscreen);
        self.apply_overrides();
    }

    fn apply_overrides(&mut self) {
        let Settings { video, machine, .. } = &mut self.current;
        video.scale = self.overrides.scale.or(video.scale);
        video.fullscreen = self.overrides.fullscreen.unwrap_or(video.fullscreen);
        machine.cycles_per_frame = self.overrides.cycles_per_frame.unwrap_or(machine.cycles_per_frame);
    }

    /// A file in the same folder as the settings.
    pub fn beside(&self, name: impl AsRef<Path>) -> Option<PathBuf> {
        Some(self.path()?.parent()?.join(name))
    }

    /// The folders whose cartridges go on the shelf.
    pub fn folders(&self) -> Vec<PathBuf> {
        let resolve = |folder: &PathBuf| match folder.strip_prefix("~") {
            Ok(in_home) => Some(BaseDirs::new()?.home_dir().join(in_home)),
            Err(_) => self.beside(folder),
        };
        self.current.folders.iter().filter_map(resolve).collect()
    }
}
