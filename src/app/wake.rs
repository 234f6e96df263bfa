//! What the other threads say to the shell.

use std::sync::Arc;

use super::gamepads::PadEvent;
use super::library::LibraryEvent;
use crate::ui::Keycaps;

pub(super) enum Wake {
    Pad(PadEvent),
    /// The keyboard's layout is now known, or has changed.
    Keycaps(Keycaps),
    SettingsSaved,
    Library(LibraryEvent),
    /// Confirms what the player asked for.
    Done(String),
    /// Something that the player should know, and that stops nothing.
    Trouble(String),
    /// The system wants the app to end.
    #[cfg(unix)]
    Terminate,
}

/// Hands a [`Wake`] to the shell, from any thread.
pub(super) type Waker = Arc<dyn Fn(Wake) + Send + Sync>;
