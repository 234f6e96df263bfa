//! The settings, and which keys and pad inputs do what.
//!
//! `config/default.ron` is the one place where defaults are written; a user's file is laid over it. Nothing
//! here needs the window stack, because a headless run reads the same files.

mod bindings;
mod edit;
mod file;
mod inputs;
mod outline;
mod shortcut;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use serde::Deserialize;

pub(crate) use bindings::{Bindings, Hotkey, Hotkeys, Player, Profile};
#[cfg(any(test, fuzzing))]
pub(crate) use edit::edited;
pub(crate) use edit::{Change, save_changes};
pub(crate) use inputs::{Key, PadInput};
pub(crate) use shortcut::{KeyShortcut, Modifiers, PadShortcut};

use crate::device::event::PLAYERS;
use crate::source::{Report, read_limited};
use file::SettingsFile;

/// The commented default settings, as the first run writes them.
pub(crate) const DEFAULT_TEXT: &str = include_str!("../config/default.ron");
/// The largest scale that may be asked for.
pub(crate) const MOST_SCALE: u32 = 32;

/// Everything that a user can set.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub machine: Machine,
    pub video: Video,
    pub audio: Audio,
    pub pause_when_unfocused: bool,
    /// As written: a folder may start with `~`, or be relative to the settings file.
    pub folders: Vec<PathBuf>,
    pub players: [Player; PLAYERS],
    pub profiles: Vec<Profile>,
    pub hotkeys: Hotkeys,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Machine {
    pub cycles_per_frame: u64,
    /// 1 to 1,000.
    pub frame_rate: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Video {
    /// `None` leaves it to the cartridge.
    pub scale: Option<u32>,
    pub fullscreen: bool,
    pub look: Look,
    pub renderer: Renderer,
    pub prefer_xwayland: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Audio {
    /// 0 to 1.
    pub volume: f32,
}

/// How a game's pixels are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Look {
    #[default]
    Pixels,
    Scanlines,
}

/// What puts the picture in the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Renderer {
    #[default]
    Auto,
    Gpu,
    Software,
}

impl Default for Settings {
    fn default() -> Self {
        let mut settings = Self {
            machine: Machine::default(),
            video: Video::default(),
            audio: Audio::default(),
            pause_when_unfocused: false,
            folders: Vec::new(),
            players: Default::default(),
            profiles: Vec::new(),
            hotkeys: Hotkeys::default(),
        };
        SettingsFile::parse("default.ron", DEFAULT_TEXT.as_bytes())
            .expect("the built-in settings are valid")
            .lay_over(&mut settings);
        let [first, others @ ..] = &mut settings.players;
        for player in others {
            player.gamepad = first.gamepad.clone();
            player.dead_zone = first.dead_zone;
        }
        settings
    }
}

impl Settings {
    /// The defaults, with the file at `path` laid over them.
    pub fn load(path: &Path) -> Result<Self, Report> {
        let bytes = read_limited(path).map_err(|error| Report::about(path.display(), error))?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    /// Like [`Self::load`], for a file that has been read. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        let mut settings = Self::default();
        SettingsFile::parse(name, bytes)?.lay_over(&mut settings);
        Ok(settings)
    }
}
