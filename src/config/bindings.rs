//! Which inputs press which buttons and hotkeys.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Key, KeyShortcut, PadInput, PadShortcut};
use crate::Button;

/// For each button or hotkey, the inputs that press it.
pub(crate) type Bindings<Target, Input> = BTreeMap<Target, Vec<Input>>;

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
    pub fn fits(&self, name: &str, guid: &str) -> bool {
        self.name.as_ref().is_none_or(|part| name.to_lowercase().contains(&part.to_lowercase()))
            && self.guid.as_ref().is_none_or(|own| own.replace('-', "").eq_ignore_ascii_case(guid))
    }

    /// A player's bindings with this profile laid over them.
    pub fn over(&self, player: &Player) -> Bindings<Button, PadInput> {
        let mut bindings = player.gamepad.clone();
        lay_over(&mut bindings, self.gamepad.clone());
        bindings
    }
}

/// Something that the app does, rather than the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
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

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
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

/// The inputs in those `written` lists that differ from the `defaults`: the user's own choices.
pub(super) fn chosen<T: Ord, I: PartialEq + Copy>(
    defaults: &Bindings<T, I>,
    written: &Bindings<T, I>,
) -> impl Iterator<Item = I> {
    let changed = written.iter().filter(|&(target, inputs)| defaults.get(target) != Some(inputs));
    changed.flat_map(|(_, inputs)| inputs.iter().copied())
}

/// Like [`lay_over`], but an input that the user chose `elsewhere` also leaves the lists that are as their
/// default, written or not: the first run writes all the defaults into the file.
pub(super) fn lay_over_yielding<T: Ord, I: PartialEq + Copy, S: PartialEq + From<I>>(
    bindings: &mut Bindings<T, I>,
    mut written: Bindings<T, I>,
    elsewhere: &[S],
) {
    let free = |input: &I| !elsewhere.contains(&S::from(*input));
    for (target, defaults) in bindings.iter_mut() {
        if let Some(inputs) = written.get_mut(target).filter(|inputs| *inputs == defaults) {
            inputs.retain(free);
        }
        defaults.retain(free);
    }
    lay_over(bindings, written);
}
