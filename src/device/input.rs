//! Which keys and buttons are down, and the rules that turn a frame's events into that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::event::{Button, Event, MouseButton, PLAYERS};

/// How many controls a state may hold down, and how many events it may have postponed.
const MAX_STORED_ENTRIES: usize = 65_536;

/// Anything that goes down and comes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Control {
    #[serde(rename = "Key")]
    Key(u32),
    #[serde(rename = "Mouse")]
    Mouse(MouseButton),
    #[serde(rename = "Pad")]
    Pad(u8, Button),
}

impl Control {
    /// The control that `event` moves, and whether it goes down.
    pub fn moved_by(event: &Event) -> Option<(Self, bool)> {
        match *event {
            Event::KeyDown(code) => Some((Self::Key(code), true)),
            Event::KeyUp(code) => Some((Self::Key(code), false)),
            Event::MouseDown(button) => Some((Self::Mouse(button), true)),
            Event::MouseUp(button) => Some((Self::Mouse(button), false)),
            Event::PadDown(player, button) => Some((Self::Pad(player, button), true)),
            Event::PadUp(player, button) => Some((Self::Pad(player, button), false)),
            Event::MouseMove(..) | Event::Text(_) => None,
        }
    }

    pub fn event(self, is_down: bool) -> Event {
        match (self, is_down) {
            (Self::Key(code), true) => Event::KeyDown(code),
            (Self::Key(code), false) => Event::KeyUp(code),
            (Self::Mouse(button), true) => Event::MouseDown(button),
            (Self::Mouse(button), false) => Event::MouseUp(button),
            (Self::Pad(player, button), true) => Event::PadDown(player, button),
            (Self::Pad(player, button), false) => Event::PadUp(player, button),
        }
    }
}

/// A wish for a pad to shake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rumble {
    /// How hard, from 0 to 100.
    pub percent: u8,
    /// For how many frames. It replaces the pad's last wish.
    pub frames: u32,
}

/// One player's pad, or all four as one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Seat {
    Any,
    Player(u8),
}

impl Seat {
    /// This seat's controls for each of the `buttons`, a sum of their bits.
    pub fn controls(self, buttons: i64) -> impl Iterator<Item = Control> {
        let players = match self {
            Self::Any => 1..=PLAYERS as u8,
            Self::Player(player) => player..=player,
        };
        let wanted = Button::ALL.into_iter().filter(move |button| buttons & i64::from(button.bit()) != 0);
        wanted.flat_map(move |button| players.clone().map(move |player| Control::Pad(player, button)))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Input {
    /// Each control that is down, and the frame it went down in.
    #[serde(rename = "held")]
    held: BTreeMap<Control, u64>,
    /// What went down since the program last flipped or waited.
    #[serde(rename = "pressed")]
    pressed: BTreeSet<Control>,
    #[serde(rename = "mouse")]
    mouse: Option<(u32, u32)>,
    #[serde(rename = "postponed")]
    postponed: Vec<Event>,
    /// This frame's typing. Empty between frames.
    #[serde(skip)]
    typed: VecDeque<char>,
}

impl Input {
    /// Applies the events of `frame`, telling `changed` of each change. Returns how many waits they satisfy.
    pub fn begin_frame(
        &mut self,
        frame: u64,
        events: &[Event],
        mut changed: impl FnMut(&Event, &Self),
    ) -> usize {
        let (mut pad_changes, mut other_changes) = (0, 0);
        let mut tapped: BTreeSet<Control> = BTreeSet::new();
        for event in std::mem::take(&mut self.postponed).iter().chain(events) {
            if let Some((control, down)) = Control::moved_by(event) {
                // A tap shorter than a frame would never be seen, so its release waits for the next one.
                if !down && self.held.get(&control) == Some(&frame) {
                    tapped.insert(control);
                }
                if tapped.contains(&control) {
                    self.postponed.push(event.clone());
                    continue;
                }
            }
            if self.apply(frame, event) {
                match event {
                    Event::PadDown(..) | Event::PadUp(..) => pad_changes += 1,
                    _ => other_changes += 1,
                }
                changed(event, self);
            }
        }
        // A bound key arrives as a key event and a pad event, and the pair counts once.
        pad_changes.max(other_changes)
    }

    /// Whether `event` changed a key, the mouse or a pad.
    fn apply(&mut self, frame: u64, event: &Event) -> bool {
        match (event, Control::moved_by(event)) {
            (_, Some((control, true))) if !self.is_held(control) => {
                self.held.insert(control, frame);
                self.pressed.insert(control);
                true
            }
            (_, Some((control, false))) => self.held.remove(&control).is_some(),
            (&Event::MouseMove(x, y), _) => self.mouse.replace((x, y)) != Some((x, y)),
            (Event::Text(text), _) => {
                self.typed.extend(text.chars());
                false
            }
            _ => false,
        }
    }

    /// `presses_seen` is false when the program ran out of cycles, and so may not have looked yet.
    pub fn end_frame(&mut self, presses_seen: bool) {
        self.typed.clear();
        if presses_seen {
            self.pressed.clear();
        }
    }

    pub fn has_postponed_events(&self) -> bool {
        !self.postponed.is_empty()
    }

    /// What is down once the postponed events have had their turn.
    pub fn held_in_the_end(&self) -> BTreeSet<Control> {
        let mut held: BTreeSet<Control> = self.held.keys().copied().collect();
        for (control, down) in self.postponed.iter().filter_map(Control::moved_by) {
            _ = if down { held.insert(control) } else { held.remove(&control) };
        }
        held
    }

    /// Whether input that was read from a file can be that of a console after this many frames.
    pub fn is_valid(&self, frames: u64) -> bool {
        let exists = |control: &Control| match *control {
            Control::Pad(player, _) => (1..=PLAYERS).contains(&player.into()),
            _ => true,
        };
        self.held.len().max(self.pressed.len()).max(self.postponed.len()) <= MAX_STORED_ENTRIES
            && self.held.iter().all(|(control, &since)| exists(control) && since < frames)
            && self.postponed.iter().all(|event| Control::moved_by(event).is_some())
    }

    pub fn is_held(&self, control: Control) -> bool {
        self.held.contains_key(&control)
    }

    pub fn was_pressed(&self, control: Control) -> bool {
        self.pressed.contains(&control)
    }

    /// 1 in the frame that `control` went down, and 0 while it is up.
    pub fn frames_held(&self, control: Control, frame: u64) -> u64 {
        self.held.get(&control).map_or(0, |&since| frame.saturating_sub(since).saturating_add(1))
    }

    /// The sum of a player's held buttons.
    pub fn buttons(&self, player: u8) -> u16 {
        Button::ALL
            .into_iter()
            .filter(|&button| self.is_held(Control::Pad(player, button)))
            .map(Button::bit)
            .sum()
    }

    pub fn mouse(&self) -> (u32, u32) {
        self.mouse.unwrap_or_default()
    }

    pub fn has_typed(&self) -> bool {
        !self.typed.is_empty()
    }

    pub fn take_typed(&mut self) -> Option<char> {
        self.typed.pop_front()
    }
}
