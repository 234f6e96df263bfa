//! Where a press leads, as plain data, so that no screen needs to know another.

use super::command::{Command, GameCommand};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    Stay,
    /// That cannot be done now.
    Refuse,
    Open(Destination),
    /// Asks for this, and opens that screen in place of all that are open.
    Replace(Destination, Command),
    Close,
    Ask(Command),
}

impl From<GameCommand> for Step {
    fn from(command: GameCommand) -> Self {
        Self::Ask(command.into())
    }
}

/// A screen that can be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Menu(Page),
    Slots(SlotAction),
    Controls,
    /// All that this entry of the shelf says of itself.
    About(usize),
}

/// A list of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Page {
    Game,
    Time,
    Settings,
    /// For the shelf's entry that has a kept state.
    Start(usize),
}

impl Page {
    pub fn open(self) -> Step {
        Step::Open(Destination::Menu(self))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SlotAction {
    Save,
    Load,
}
