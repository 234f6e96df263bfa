//! From what is pressed to the console's events and the app's hotkeys.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use winit::keyboard::PhysicalKey;

use super::gamepads::{Pad, PadId};
use super::keyboard::{self, KeyPress};
use crate::config::{Bindings, Hotkey, Key, KeyShortcut, Modifiers, PadInput, PadShortcut, Settings};
use crate::device::event::PLAYERS;
use crate::device::input::Control;
use crate::{Analog, Button, Console, Event, MouseButton};

/// Something that a finger holds down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Key(PhysicalKey),
    Pad(PadId, PadInput),
    Mouse(MouseButton),
}

/// What one game has been told, and is about to be.
///
/// A release undoes what its press did, so nothing sticks when bindings, seats or the layout change between
/// the two. A button that several sources hold stays down until the last lets go.
#[derive(Default)]
pub(super) struct Controls {
    /// Where each seat's sticks and triggers are. Only the last place before a frame counts.
    pub analog: [Analog; PLAYERS],
    held: Vec<(Source, Control)>,
    mouse: Option<(u32, u32)>,
    events: Vec<Event>,
}

impl Controls {
    pub fn press_key(&mut self, press: &KeyPress, settings: &Settings) {
        if !press.is_repeat {
            let buttons = press.key.into_iter().flat_map(|key| buttons_of_key(key, settings));
            let buttons = buttons.map(|(seat, button)| Control::Pad(seat as u8 + 1, button));
            for control in press.code.map(Control::Key).into_iter().chain(buttons) {
                self.hold(Source::Key(press.place), control);
            }
        }
        if !press.text.is_empty() {
            self.events.push(Event::Text(press.text.clone()));
        }
    }

    pub fn press_pad(&mut self, pad: &Pad, input: PadInput, settings: &Settings) {
        let (Some(seat), source) = (pad.seat, Source::Pad(pad.identity.id, input)) else { return };
        for button in bound_to(&pad.bindings(settings), input) {
            self.hold(source, Control::Pad(seat as u8 + 1, button));
            let keys = settings.players[seat].pad_keys.get(&button).into_iter().flatten();
            for code in keys.filter_map(|&key| keyboard::code(key)) {
                self.hold(source, Control::Key(code));
            }
        }
    }

    pub fn press_mouse(&mut self, button: MouseButton) {
        self.hold(Source::Mouse(button), Control::Mouse(button));
    }

    /// Only the last place in a frame counts, however fast the mouse reports.
    pub fn move_mouse(&mut self, (x, y): (u32, u32)) {
        if self.mouse.replace((x, y)) != Some((x, y)) {
            self.events.pop_if(|event| matches!(event, Event::MouseMove(..)));
            self.events.push(Event::MouseMove(x, y));
        }
    }

    pub fn turn_wheel(&mut self, notches: i32) {
        self.events.push(Event::Wheel(notches));
    }

    /// Lets go of the sources that `is_released` picks.
    pub fn release(&mut self, is_released: impl Fn(Source) -> bool) {
        while let Some(index) = self.held.iter().position(|&(source, _)| is_released(source)) {
            let (_, control) = self.held.remove(index);
            if !self.is_held(control) {
                self.events.push(control.event(false));
            }
        }
    }

    /// Forgets what was to be told, and tells a console that believes in these `presses` what is really down.
    pub fn start_over(&mut self, presses: &[Event]) {
        let believes: BTreeSet<Control> =
            presses.iter().filter_map(Control::moved_by).map(|(control, _)| control).collect();
        let held: BTreeSet<Control> = self.held.iter().map(|&(_, control)| control).collect();
        let releases = believes.difference(&held).map(|control| control.event(false));
        self.events = releases.chain(held.difference(&believes).map(|control| control.event(true))).collect();
        self.mouse = None;
    }

    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// The events of the next frame.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// What the next frame must also tell `console`.
    pub fn analog_events(&self, console: &Console) -> Vec<Event> {
        (1..).zip(self.analog).flat_map(|(player, now)| console.analog_events(player, now)).collect()
    }

    fn hold(&mut self, source: Source, control: Control) {
        if !self.is_held(control) {
            self.events.push(control.event(true));
        }
        self.held.push((source, control));
    }

    fn is_held(&self, control: Control) -> bool {
        self.held.iter().any(|&(_, held)| held == control)
    }
}

pub(super) fn bound_to<T: Copy, I: PartialEq>(
    bindings: &Bindings<T, I>,
    input: I,
) -> impl Iterator<Item = T> {
    bindings.iter().filter(move |(_, inputs)| inputs.contains(&input)).map(|(&target, _)| target)
}

/// The seats and buttons that `key` presses.
pub(super) fn buttons_of_key(key: Key, settings: &Settings) -> impl Iterator<Item = (usize, Button)> {
    let players = settings.players.iter().enumerate();
    players.flat_map(move |(seat, player)| bound_to(&player.keyboard, key).map(move |button| (seat, button)))
}

/// Whether `key` alone presses any button or hotkey.
pub(super) fn is_bound(key: Key, settings: &Settings) -> bool {
    buttons_of_key(key, settings).next().is_some()
        || bound_to(&settings.hotkeys.keyboard, key.into()).next().is_some()
}

/// The hotkey that asks for the most of the held modifiers. No hotkey takes a key from a line being typed.
pub(super) fn hotkey_of_key(press: &KeyPress, is_typing: bool, settings: &Settings) -> Option<Hotkey> {
    let KeyShortcut { modifiers, key } = press.shortcut()?;
    if is_typing && !press.text.is_empty() && !modifiers.alt {
        return None;
    }
    // One player's Ctrl and another's Q are two buttons, and not a wish to quit.
    let plays = |key: Key| buttons_of_key(key, settings).next().is_some();
    let counts = |sides: [Key; 2]| !(press.key.is_some_and(plays) && sides.into_iter().any(plays));
    let held = [
        modifiers.ctrl && counts([Key::ControlLeft, Key::ControlRight]),
        modifiers.shift && counts([Key::ShiftLeft, Key::ShiftRight]),
        modifiers.alt && counts([Key::AltLeft, Key::AltRight]),
    ];
    let fit = |shortcut: &KeyShortcut| {
        let Modifiers { ctrl, shift, alt } = shortcut.modifiers;
        let needed = || [ctrl, shift, alt].into_iter().zip(held).filter(|&(needed, _)| needed);
        (shortcut.key == key && needed().all(|(_, held)| held)).then(|| needed().count())
    };
    best_hotkey(&settings.hotkeys.keyboard, fit)
}

/// The hotkey that `input` completes. A pair outranks a single input.
pub(super) fn hotkey_of_pad(pad: &Pad, input: PadInput, settings: &Settings) -> Option<Hotkey> {
    let completes = |last: PadInput, other: PadInput| last == input && pad.held().any(|held| held == other);
    best_hotkey(&settings.hotkeys.gamepad, |shortcut| match *shortcut {
        PadShortcut::One(only) => (only == input).then_some(1),
        PadShortcut::Both(first, second) => {
            (completes(first, second) || completes(second, first)).then_some(2)
        }
    })
}

fn best_hotkey<S>(bindings: &Bindings<Hotkey, S>, fit: impl Fn(&S) -> Option<usize>) -> Option<Hotkey> {
    let fits = bindings
        .iter()
        .filter_map(|(&hotkey, shortcuts)| Some((shortcuts.iter().filter_map(&fit).max()?, hotkey)));
    fits.max().map(|(_, hotkey)| hotkey)
}
