//! The settings, and which keys and pad inputs do what.
//!
//! `config/default.ron` is the one place where defaults are written; a user's file is laid over it. Nothing
//! here needs the window stack, because a headless run reads the same files.

mod bindings;
#[cfg(any(feature = "app", test, fuzzing))]
mod edit;
mod file;
mod inputs;
mod merge;
#[cfg(any(feature = "app", test, fuzzing))]
mod outline;
mod shortcut;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod video;

use std::path::PathBuf;

pub(crate) use bindings::{Hotkeys, Player, Profile};
#[cfg(any(feature = "app", test, fuzzing))]
pub(crate) use edit::{Change, edited};
pub(crate) use video::Video;
#[cfg(any(feature = "app", test, fuzzing))]
#[cfg_attr(not(feature = "app"), expect(unused_imports, reason = "only the app names them all"))]
pub(crate) use {
    bindings::{BUTTONS, Bindings, Hotkey},
    inputs::{Key, PadInput, Sign},
    shortcut::{KeyShortcut, Modifiers, PadShortcut},
    video::{Look, Renderer},
};

use crate::cartridge::Cartridge;
use crate::console::Options;
use crate::device::event::PLAYERS;
use crate::source::Report;
use file::Written;

/// The commented default settings, as the first run writes them.
pub(crate) const DEFAULT_TEXT: &str = include_str!("../config/default.ron");

/// Everything that a user can set.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub machine: Pace,
    pub video: Video,
    pub audio: Audio,
    pub pause_when_unfocused: bool,
    /// As written: a folder may start with `~`, or be relative to the settings file.
    pub folders: Vec<PathBuf>,
    pub players: [Player; PLAYERS],
    pub profiles: Vec<Profile>,
    pub hotkeys: Hotkeys,
}

/// How fast the console runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pace {
    /// Without the player's own, each game has the budget that it wishes for.
    pub cycles_per_frame: Option<u64>,
    /// 1 to 1,000.
    pub frame_rate: u32,
}

impl Pace {
    /// The options that `cartridge` runs with, but for its seed and saved data.
    pub fn options(self, cartridge: &Cartridge) -> Options {
        let cycles_per_frame = self.cycles_per_frame.unwrap_or(cartridge.cycles_per_frame());
        Options { cycles_per_frame, frame_rate: self.frame_rate, ..Options::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Audio {
    /// 0 to 1.
    pub volume: f32,
}

impl Default for Settings {
    fn default() -> Self {
        let mut settings = Self {
            machine: Pace::default(),
            video: Video::default(),
            audio: Audio::default(),
            pause_when_unfocused: false,
            folders: Vec::new(),
            players: Default::default(),
            profiles: Vec::new(),
            hotkeys: Hotkeys::default(),
        };
        let defaults = Written::parse("default.ron", DEFAULT_TEXT.as_bytes());
        merge::merge(&mut settings, defaults.expect("the built-in settings are valid"));
        let [first, others @ ..] = &mut settings.players;
        for player in others {
            player.gamepad = first.gamepad.clone();
            player.dead_zone = first.dead_zone;
        }
        settings
    }
}

impl Settings {
    /// The defaults, with a file laid over them. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Report> {
        let mut settings = Self::default();
        merge::merge(&mut settings, Written::parse(name, bytes)?);
        Ok(settings)
    }
}
