//! Works out the changes to the settings that a new binding means.

use super::labels::{bound, pad_bindings};
use super::{Context, Device};
use crate::config::{Bindings, Change, Hotkey, Key, KeyShortcut, PadShortcut, Settings};
use crate::device::event::Button;

/// What inputs are bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// A button of the player in a seat.
    Button(usize, Button),
    Hotkey(Hotkey),
}

/// What becomes of the inputs that a target has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Edit {
    #[default]
    Replace,
    Add,
    Clear,
}

impl Target {
    /// The names of the inputs that press this.
    pub fn inputs(self, device: Device, context: &Context<'_>) -> Vec<String> {
        let settings = context.settings;
        match (self, device) {
            (Self::Button(seat, button), Device::Keyboard) => {
                bound(&settings.players[seat].keyboard, button, context)
            }
            (Self::Button(seat, button), Device::Pad) => bound(&pad_bindings(seat, context), button, context),
            (Self::Hotkey(hotkey), Device::Keyboard) => bound(&settings.hotkeys.keyboard, hotkey, context),
            (Self::Hotkey(hotkey), Device::Pad) => bound(&settings.hotkeys.gamepad, hotkey, context),
        }
    }

    /// Binds a key, or none to clear.
    pub fn bind_key(self, edit: Edit, shortcut: Option<KeyShortcut>, context: &Context<'_>) -> Vec<Change> {
        match self {
            Self::Button(seat, button) => {
                let key = shortcut.map(|shortcut| shortcut.key);
                let lists = rebound(&context.settings.players[seat].keyboard, button, edit, key);
                lists.map(|(button, keys)| Change::Keys { seat, button, keys }).collect()
            }
            Self::Hotkey(hotkey) => rebound(&context.settings.hotkeys.keyboard, hotkey, edit, shortcut)
                .map(|(hotkey, keys)| Change::HotkeyKeys(hotkey, keys))
                .collect(),
        }
    }

    /// Binds a pad input, or none to clear. A pad that has a profile changes that.
    pub fn bind_pad(self, edit: Edit, shortcut: Option<PadShortcut>, context: &Context<'_>) -> Vec<Change> {
        match self {
            Self::Button(seat, button) => {
                let input = shortcut.map(|(PadShortcut::One(input) | PadShortcut::Both(_, input))| input);
                let change = |(button, inputs)| match context.seats[seat].profile {
                    Some(profile) => Change::ProfileInputs { profile, button, inputs },
                    None => Change::PadInputs { seat, button, inputs },
                };
                rebound(&pad_bindings(seat, context), button, edit, input).map(change).collect()
            }
            Self::Hotkey(hotkey) => rebound(&context.settings.hotkeys.gamepad, hotkey, edit, shortcut)
                .map(|(hotkey, inputs)| Change::HotkeyInputs(hotkey, inputs))
                .collect(),
        }
    }
}

/// The changes that put back every binding that the controls screen shows.
pub(super) fn restore_defaults(context: &Context<'_>) -> Vec<Change> {
    let (settings, defaults, mut changes) = (context.settings, Settings::default(), Vec::new());
    for (seat, (player, default)) in settings.players.iter().zip(&defaults.players).enumerate() {
        let keys = differences(&player.keyboard, &default.keyboard);
        changes.extend(keys.map(|(button, keys)| Change::Keys { seat, button, keys }));
        let inputs = differences(&player.gamepad, &default.gamepad);
        changes.extend(inputs.map(|(button, inputs)| Change::PadInputs { seat, button, inputs }));
        changes.extend(context.seats[seat].profile.map(Change::ClearProfile));
    }
    let keys = differences(&settings.hotkeys.keyboard, &defaults.hotkeys.keyboard);
    changes.extend(keys.map(|(hotkey, keys)| Change::HotkeyKeys(hotkey, keys)));
    let inputs = differences(&settings.hotkeys.gamepad, &defaults.hotkeys.gamepad);
    changes.extend(inputs.map(|(hotkey, inputs)| Change::HotkeyInputs(hotkey, inputs)));
    changes
}

/// The default lists of the targets that have other lists now.
fn differences<T: Ord + Copy, I: PartialEq + Clone>(
    now: &Bindings<T, I>,
    defaults: &Bindings<T, I>,
) -> impl Iterator<Item = (T, Vec<I>)> {
    now.iter().filter_map(|(&target, inputs)| {
        let default = defaults.get(&target).cloned().unwrap_or_default();
        (*inputs != default).then_some((target, default))
    })
}

/// Whether a key only changes the meaning of others.
pub(super) fn is_modifier(key: Key) -> bool {
    use Key::{AltLeft, AltRight, ControlLeft, ControlRight, ShiftLeft, ShiftRight, SuperLeft, SuperRight};
    [AltLeft, AltRight, ControlLeft, ControlRight, ShiftLeft, ShiftRight, SuperLeft, SuperRight]
        .contains(&key)
}

/// The lists that change. The input leaves its former target, which gets the replaced inputs if it would
/// otherwise have none: so two buttons swap, and a pad never loses the button that works the menus.
fn rebound<T: Ord + Copy, I: PartialEq + Copy>(
    bindings: &Bindings<T, I>,
    target: T,
    edit: Edit,
    input: Option<I>,
) -> std::vec::IntoIter<(T, Vec<I>)> {
    let without =
        |inputs: &[I]| inputs.iter().copied().filter(|&other| Some(other) != input).collect::<Vec<I>>();
    let old = without(bindings.get(&target).map_or(&[], Vec::as_slice));
    let (mut own, replaced) = if edit == Edit::Add { (old, Vec::new()) } else { (Vec::new(), old) };
    own.extend(input);
    let mut lists = vec![(target, own)];
    for (&other, inputs) in bindings.iter().filter(|&(&other, _)| other != target) {
        let left = without(inputs);
        if left.len() < inputs.len() {
            lists.push((other, if left.is_empty() { replaced.clone() } else { left }));
        }
    }
    lists.into_iter()
}
