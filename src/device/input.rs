//! What is down, leaning, turned and typed, and the rules that make that of a frame's events.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::analog::Analog;
use super::event::{Button, Event, MouseButton, PLAYERS, Side};

/// How many controls a state may hold down, and how many events it may have postponed.
const MAX_STORED_ENTRIES: usize = 65_536;
/// How much typing waits for a program that has run out of cycles.
const MAX_WAITING_CHARACTERS: usize = 1024;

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
            Event::MouseMove(..)
            | Event::Text(_)
            | Event::Stick(..)
            | Event::Trigger(..)
            | Event::Wheel(_) => None,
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
    fn players(self) -> RangeInclusive<u8> {
        match self {
            Self::Any => 1..=PLAYERS as u8,
            Self::Player(player) => player..=player,
        }
    }

    /// This seat's controls for each of the `buttons`, a sum of their bits.
    pub fn controls(self, buttons: i64) -> impl Iterator<Item = Control> {
        let wanted = Button::ALL.into_iter().filter(move |button| buttons & i64::from(button.bit()) != 0);
        wanted.flat_map(move |button| self.players().map(move |player| Control::Pad(player, button)))
    }
}

/// What the program has asked about. Only that ends its waits, so a nudged stick is not "any key".
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Interests {
    #[serde(rename = "analog")]
    analog: bool,
    #[serde(rename = "wheel")]
    wheel: bool,
    /// This one lapses when the program draws a picture without asking.
    #[serde(rename = "text")]
    text: bool,
    /// Whether it has asked for text since it last flipped.
    #[serde(rename = "text_since_flip")]
    text_since_flip: bool,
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
    /// The typing that the program has not taken.
    #[serde(rename = "typed", default)]
    typed: VecDeque<char>,
    #[serde(rename = "analog", default)]
    analog: [Analog; PLAYERS],
    /// Notches since the program last flipped or waited.
    #[serde(rename = "wheel", default)]
    wheel: i32,
    #[serde(rename = "interests", default)]
    interests: Interests,
}

impl Input {
    /// Applies the events of `frame`, telling `changed` of each change. Returns how many waits they satisfy.
    pub fn begin_frame(
        &mut self,
        frame: u64,
        events: &[Event],
        mut changed: impl FnMut(&Event, &Self),
    ) -> usize {
        let (mut pad_changes, mut other_changes, mut is_of_interest) = (0, 0, false);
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
            is_of_interest |= self.gather(event);
            if self.apply(frame, event) {
                match event {
                    Event::PadDown(..) | Event::PadUp(..) => pad_changes += 1,
                    _ => other_changes += 1,
                }
                changed(event, self);
            }
        }
        // A bound key arrives as a key event and a pad event, and the pair counts once.
        pad_changes.max(other_changes).max(is_of_interest.into())
    }

    /// Takes in typing, the wheel, sticks and triggers. Returns whether `event` is news that the program asks about.
    fn gather(&mut self, event: &Event) -> bool {
        match *event {
            Event::Text(ref text) => {
                self.typed.extend(text.chars());
                self.interests.text && !text.is_empty()
            }
            Event::Wheel(notches) => {
                self.wheel = self.wheel.saturating_add(notches);
                self.interests.wheel && notches != 0
            }
            Event::Stick(player, side, x, y) => self.move_analog(player, |pad| pad.set_stick(side, [x, y])),
            Event::Trigger(player, side, pull) => self.move_analog(player, |pad| pad.set_trigger(side, pull)),
            _ => false,
        }
    }

    fn move_analog(&mut self, player: u8, change: impl FnOnce(&mut Analog)) -> bool {
        let Some(pad) = self.analog.get_mut(usize::from(player).wrapping_sub(1)) else { return false };
        let before = *pad;
        change(pad);
        self.interests.analog && *pad != before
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
            _ => false,
        }
    }

    /// `presses_seen` is false when the program ran out of cycles, and so may not have looked yet.
    pub fn end_frame(&mut self, presses_seen: bool) {
        self.typed.truncate(if !presses_seen && self.interests.text { MAX_WAITING_CHARACTERS } else { 0 });
        if presses_seen {
            self.pressed.clear();
            self.wheel = 0;
        }
    }

    pub fn note_flip(&mut self) {
        self.interests.text = std::mem::take(&mut self.interests.text_since_flip);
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
            && self.typed.len() <= MAX_WAITING_CHARACTERS
            && self.analog.iter().all(|pad| pad.is_valid())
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

    pub fn analog(&self, player: u8) -> Option<Analog> {
        self.analog.get(usize::from(player).checked_sub(1)?).copied()
    }

    /// Answers a program with a stick's lean in percent. Of several players' it is the furthest.
    pub fn ask_stick(&mut self, seat: Seat, side: Side) -> [i8; 2] {
        self.interests.analog = true;
        let leans = seat.players().map(|player| self.lean(player, side));
        leans.max_by_key(|&[x, y]| i32::from(x).pow(2) + i32::from(y).pow(2)).unwrap_or_default()
    }

    /// The direction buttons stand in for a left stick at rest, so that a keyboard steers too.
    fn lean(&self, player: u8, side: Side) -> [i8; 2] {
        let lean = self.analog(player).unwrap_or_default().stick(side);
        if side == Side::Right || lean != [0; 2] {
            return lean;
        }
        let push = |button| 100 * i8::from(self.is_held(Control::Pad(player, button)));
        [push(Button::Right) - push(Button::Left), push(Button::Down) - push(Button::Up)]
    }

    /// As [`Self::ask_stick`], for a trigger.
    pub fn ask_trigger(&mut self, seat: Seat, side: Side) -> u8 {
        self.interests.analog = true;
        seat.players()
            .filter_map(|player| self.analog(player))
            .map(|pad| pad.trigger(side))
            .max()
            .unwrap_or(0)
    }

    pub fn ask_wheel(&mut self) -> i32 {
        self.interests.wheel = true;
        self.wheel
    }

    /// Takes the next character that was typed. The only control characters are those of Enter and Backspace.
    pub fn ask_typed(&mut self) -> Option<char> {
        (self.interests.text, self.interests.text_since_flip) = (true, true);
        std::iter::from_fn(|| self.take_typed())
            .find(|&typed| !typed.is_control() || "\n\u{8}".contains(typed))
    }

    /// Whether the program asks for typed text as it runs.
    pub fn wants_text(&self) -> bool {
        self.interests.text
    }

    pub fn has_typed(&self) -> bool {
        !self.typed.is_empty()
    }

    pub fn take_typed(&mut self) -> Option<char> {
        self.typed.pop_front()
    }
}
