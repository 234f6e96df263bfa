//! What goes into the screens, and what they ask of the app.

use super::cue::Cue;
use crate::config::{Change, KeyShortcut, PadInput};

/// A step through the menus.
///
/// The hints promise Enter for `Confirm`, Escape for `Back` and player 1's X key for `Secondary`, and on a
/// pad A, B and X. The app repeats held directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Press {
    Up,
    Down,
    Left,
    Right,
    Confirm,
    Back,
    Secondary,
    PageUp,
    PageDown,
}

/// Something that the player did. Places are in the pixels of [`super::Ui::draw`]'s picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Press(Press),
    MouseMove(i32, i32),
    Click(i32, i32),
    /// One notch of the wheel.
    WheelUp,
    WheelDown,
    /// Sent in place of presses and hotkeys while [`super::Ui::is_capturing`].
    Capture(Capture),
}

/// What "press a button" hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capture {
    /// A key went down, with the modifiers that were held. Not key repeat.
    Key(KeyShortcut),
    PadDown(PadInput),
    PadUp(PadInput),
    /// A second has passed. After a few the wait ends, which is how a pad backs out.
    Second,
}

/// What the app should do. Slots and shelf entries count from 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    /// Start this entry of the shelf afresh. Once it has loaded, call [`super::Ui::close`].
    Play(usize),
    /// Like `Play`, from the entry's kept state.
    Continue(usize),
    Game(GameCommand),
    BackToShelf,
    /// Apply and save these.
    Change(Vec<Change>),
    OpenFile,
    Quit,
}

/// What the app should do with the running game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GameCommand {
    /// The last menu has closed. So it has after a reset, a save, a load and its undoing.
    Resume,
    Reset,
    SaveState(usize),
    LoadState(usize),
    /// Load the state that was kept when the game was last left.
    Continue,
    UndoLoad,
    /// Go back one second, and stay stopped.
    Rewind,
    /// Run one frame, and stay stopped.
    StepFrame,
    ToggleFastForward,
    ToggleSlowMotion,
    ToggleRecording,
    Screenshot,
    Gif,
}

impl From<GameCommand> for Command {
    fn from(command: GameCommand) -> Self {
        Self::Game(command)
    }
}

impl Command {
    pub(super) fn closes_menus(&self) -> bool {
        use GameCommand::{Continue, LoadState, Reset, Resume, SaveState, UndoLoad};
        match self {
            Self::Game(command) => {
                matches!(command, Resume | Reset | SaveState(_) | LoadState(_) | Continue | UndoLoad)
            }
            Self::Play(_) | Self::Continue(_) | Self::BackToShelf => true,
            Self::Change(_) | Self::OpenFile | Self::Quit => false,
        }
    }

    pub(super) fn cue(&self) -> Cue {
        match self {
            Self::Play(_) | Self::Continue(_) => Cue::Start,
            // These repeat while a direction is held.
            Self::Game(GameCommand::Rewind | GameCommand::StepFrame) | Self::Change(_) => Cue::Move,
            _ => Cue::Confirm,
        }
    }
}

/// The answer to an [`Input`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Response {
    pub command: Option<Command>,
    pub cue: Option<Cue>,
    /// Whether the picture may have changed.
    pub redraw: bool,
}
