//! What the screens show. The app owns all of it, and lends it for each call.

use super::keycaps::Keycaps;
use crate::cartridge::Info;
use crate::config::Settings;
use crate::device::event::{Button, PLAYERS};
use crate::device::picture::Picture;
use crate::store::Preview;

/// How many save states a game has.
pub(crate) const SLOTS: usize = 4;

/// The state of the app.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub settings: &'a Settings,
    /// Where the settings are kept, if anywhere.
    pub settings_path: Option<&'a str>,
    /// In the order of their sections.
    pub shelf: &'a [Entry],
    pub seats: &'a [Seat; PLAYERS],
    pub keycaps: &'a Keycaps,
    /// The loaded game. Without one, the shelf is behind every menu.
    pub game: Option<Game<'a>>,
    /// What the player last used, which the hints then name.
    pub device: Device,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Device {
    #[default]
    Keyboard,
    Pad,
}

/// What a cartridge says of itself. Any text is safe to pass, and any may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct About {
    pub title: String,
    pub author: String,
    pub description: String,
    /// An input, and what it does.
    pub controls: Vec<(String, String)>,
    /// The most players, or 0 if that is not known.
    pub players: u8,
}

impl About {
    pub fn of(info: &Info) -> Self {
        let Info { title, author, description, controls, players, .. } = info.clone();
        Self { title, author, description, controls, players }
    }
}

/// A cartridge on the shelf.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entry {
    pub about: About,
    /// Of any size; 128 x 80 is shown as it is.
    pub cover: Option<Picture>,
    pub section: Section,
    /// The state that was kept when the game was last left.
    pub kept: Option<Preview>,
}

/// Why a cartridge is on the shelf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Section {
    #[default]
    Bundled,
    Recent,
    Folder,
}

/// One player's place.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Seat {
    /// The name of the gamepad that has this seat.
    pub pad: Option<String>,
    /// Which of the settings' profiles that pad uses.
    pub profile: Option<usize>,
    /// The buttons that are down now, by key or pad.
    pub held: Vec<Button>,
}

/// The game that a menu has stopped.
#[derive(Clone, Copy)]
pub(crate) struct Game<'a> {
    pub about: &'a About,
    pub screen: &'a Picture,
    pub slots: &'a [Option<Preview>; SLOTS],
    /// The slot that the hotkeys use, from 0.
    pub slot: usize,
    pub can_undo_load: bool,
    pub can_continue: bool,
    pub can_rewind: bool,
    pub fast_forward: bool,
    pub slow_motion: bool,
    pub recording: bool,
    /// Whether it is all that this executable plays, with no shelf to go back to.
    pub is_stand_alone: bool,
}
