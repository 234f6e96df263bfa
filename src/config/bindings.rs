//! Which inputs press which buttons and hotkeys.

use std::collections::BTreeMap;

use super::inputs::{Key, PadInput};
use super::shortcut::{KeyShortcut, PadShortcut};
use crate::Button;

/// For each button or hotkey, the inputs that press it.
pub(crate) type Bindings<Target, Input> = BTreeMap<Target, Vec<Input>>;

/// The console's buttons, as the settings file spells them.
pub(crate) const BUTTONS: [(Button, &str); 10] = [
    (Button::Up, "Up"),
    (Button::Down, "Down"),
    (Button::Left, "Left"),
    (Button::Right, "Right"),
    (Button::A, "A"),
    (Button::B, "B"),
    (Button::X, "X"),
    (Button::Y, "Y"),
    (Button::Start, "Start"),
    (Button::Select, "Select"),
];

/// The controls of one of the console's pads.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Player {
    pub keyboard: Bindings<Button, Key>,
    pub gamepad: Bindings<Button, PadInput>,
    pub dead_zone: f32,
    /// The keys that a button also presses when it comes from a gamepad.
    pub pad_keys: Bindings<Button, Key>,
}

/// Bindings for one kind of gamepad, which outrank those of the player who holds it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Profile {
    pub name: Option<String>,
    pub guid: Option<String>,
    pub gamepad: Bindings<Button, PadInput>,
    pub dead_zone: Option<f32>,
}

impl Profile {
    /// Whether this is for the pad with that name and GUID, which is 32 hexadecimal digits.
    #[cfg(any(feature = "app", test))]
    pub fn fits(&self, name: &str, guid: &str) -> bool {
        // Windows tells no version, which is the last eight digits, so there the rest must do.
        let known = guid.strip_suffix("00000000").filter(|_| guid.len() == 32).unwrap_or(guid);
        let is_same = |own: &String| {
            let own = own.replace('-', "").to_ascii_lowercase();
            own.len() == guid.len() && own.starts_with(&known.to_ascii_lowercase())
        };
        self.name.as_ref().is_none_or(|part| name.to_lowercase().contains(&part.to_lowercase()))
            && self.guid.as_ref().is_none_or(is_same)
    }

    /// A player's bindings with this profile laid over them.
    #[cfg(any(feature = "app", test))]
    pub fn over(&self, player: &Player) -> Bindings<Button, PadInput> {
        let mut bindings = player.gamepad.clone();
        lay_over(&mut bindings, self.gamepad.clone());
        bindings
    }
}

/// Something that the app does, rather than the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hotkey {
    Menu,
    Fullscreen,
    Open,
    Reset,
    Quit,
    Stats,
    Rewind,
    FastForward,
    SlowMotion,
    Pause,
    StepFrame,
    SaveState,
    NextSlot,
    LoadState,
    UndoLoad,
    Record,
    Screenshot,
    Gif,
}

impl Hotkey {
    /// As the settings file spells them.
    pub(super) const NAMES: [(Self, &str); 18] = [
        (Self::Menu, "Menu"),
        (Self::Fullscreen, "Fullscreen"),
        (Self::Open, "Open"),
        (Self::Reset, "Reset"),
        (Self::Quit, "Quit"),
        (Self::Stats, "Stats"),
        (Self::Rewind, "Rewind"),
        (Self::FastForward, "FastForward"),
        (Self::SlowMotion, "SlowMotion"),
        (Self::Pause, "Pause"),
        (Self::StepFrame, "StepFrame"),
        (Self::SaveState, "SaveState"),
        (Self::NextSlot, "NextSlot"),
        (Self::LoadState, "LoadState"),
        (Self::UndoLoad, "UndoLoad"),
        (Self::Record, "Record"),
        (Self::Screenshot, "Screenshot"),
        (Self::Gif, "Gif"),
    ];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hotkeys {
    pub keyboard: Bindings<Hotkey, KeyShortcut>,
    pub gamepad: Bindings<Hotkey, PadShortcut>,
}

/// Replaces the lists that are `written`, and takes their inputs away from the lists that are not.
pub(super) fn lay_over<T: Ord, I: PartialEq>(bindings: &mut Bindings<T, I>, written: Bindings<T, I>) {
    for inputs in bindings.values_mut() {
        inputs.retain(|input| !written.values().flatten().any(|taken| taken == input));
    }
    bindings.extend(written);
}
