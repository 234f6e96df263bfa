//! All that is written to disk, and where it goes: one file for each kind of thing that is kept.
//!
//! Everything here may block, so the app calls it from a worker wherever a frame would wait.

mod argument;
mod atomic;
mod builds;
#[cfg(feature = "app")]
pub(crate) mod captures;
mod folders;
#[cfg(feature = "app")]
pub(crate) mod log;
mod origin;
mod output;
#[cfg(feature = "app")]
mod placement;
#[cfg(feature = "app")]
pub(crate) mod recent;
pub(crate) mod replays;
#[cfg(feature = "app")]
mod saved_data;
#[cfg(feature = "app")]
mod settings;
#[cfg(feature = "app")]
mod states;
mod wav;

pub(crate) use argument::read_argument;
#[cfg(not(windows))]
pub(crate) use atomic::remove_if_present;
pub(crate) use atomic::{write_atomically, write_executable, write_new};
pub(crate) use builds::Builds;
pub(crate) use folders::Folders;
pub(crate) use origin::Origin;
pub(crate) use output::ProgramOutput;
pub(crate) use wav::WavFile;
#[cfg(feature = "app")]
pub(crate) use {
    folders::short_path,
    placement::Placement,
    saved_data::SaveFile,
    settings::{Overrides, SettingsFile},
    states::{NotLoaded, Preview, Slot, States, StoredState, seconds_since_1970},
};
