//! What players do, as the machine hears of it.

use serde::{Deserialize, Serialize};

/// How many pads the console has.
pub(crate) const PLAYERS: usize = 4;

/// One change of a key, the mouse or a pad, or some typed text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// A key went down. The code is that of `$key(n)`.
    #[serde(rename = "KeyDown")]
    KeyDown(u32),
    /// A key came up.
    #[serde(rename = "KeyUp")]
    KeyUp(u32),
    /// The mouse is now at this x and y, in screen pixels.
    #[serde(rename = "MouseMove")]
    MouseMove(u32, u32),
    /// A mouse button went down.
    #[serde(rename = "MouseDown")]
    MouseDown(MouseButton),
    /// A mouse button came up.
    #[serde(rename = "MouseUp")]
    MouseUp(MouseButton),
    /// A button of player 1 to 4 went down.
    #[serde(rename = "PadDown")]
    PadDown(#[serde(deserialize_with = "player")] u8, Button),
    /// A button of player 1 to 4 came up.
    #[serde(rename = "PadUp")]
    PadUp(#[serde(deserialize_with = "player")] u8, Button),
    /// Typed text: `\n` is Enter and U+0008 is Backspace.
    #[serde(rename = "Text")]
    Text(String),
    /// A stick of player 1 to 4 now leans this far to the right and down, each from -100 to 100.
    #[serde(rename = "Stick")]
    Stick(#[serde(deserialize_with = "player")] u8, Side, i8, i8),
    /// A trigger of player 1 to 4 is now pulled this far, from 0 to 100.
    #[serde(rename = "Trigger")]
    Trigger(#[serde(deserialize_with = "player")] u8, Side, u8),
    /// The mouse wheel turned by this many notches, away from the player.
    #[serde(rename = "Wheel")]
    Wheel(i32),
}

/// Which of a pad's two sticks, or of its two triggers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Side {
    #[serde(rename = "Left")]
    Left,
    #[serde(rename = "Right")]
    Right,
}

impl Side {
    pub(crate) const ALL: [Self; 2] = [Self::Left, Self::Right];
}

fn player<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    match u8::deserialize(deserializer)? {
        player if (1..=PLAYERS).contains(&usize::from(player)) => Ok(player),
        other => {
            Err(serde::de::Error::custom(format!("there is no player {other}; players are 1 to {PLAYERS}")))
        }
    }
}

/// A button of the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum MouseButton {
    #[serde(rename = "Left")]
    Left,
    #[serde(rename = "Middle")]
    Middle,
    #[serde(rename = "Right")]
    Right,
}

impl MouseButton {
    pub(crate) const ALL: [Self; 3] = [Self::Left, Self::Middle, Self::Right];
}

/// A button of the console's pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Button {
    #[serde(rename = "Up")]
    Up,
    #[serde(rename = "Down")]
    Down,
    #[serde(rename = "Left")]
    Left,
    #[serde(rename = "Right")]
    Right,
    #[serde(rename = "A")]
    A,
    #[serde(rename = "B")]
    B,
    #[serde(rename = "X")]
    X,
    #[serde(rename = "Y")]
    Y,
    #[serde(rename = "Start")]
    Start,
    #[serde(rename = "Select")]
    Select,
}

impl Button {
    pub(crate) const ALL: [Self; 10] = [
        Self::Up,
        Self::Down,
        Self::Left,
        Self::Right,
        Self::A,
        Self::B,
        Self::X,
        Self::Y,
        Self::Start,
        Self::Select,
    ];

    /// As files and programs spell it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Up => "Up",
            Self::Down => "Down",
            Self::Left => "Left",
            Self::Right => "Right",
            Self::A => "A",
            Self::B => "B",
            Self::X => "X",
            Self::Y => "Y",
            Self::Start => "Start",
            Self::Select => "Select",
        }
    }

    /// The button's share of what `%poll_input%` gives.
    pub(crate) fn bit(self) -> u16 {
        1 << self as u16
    }
}
