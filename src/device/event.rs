//! What players do, as the machine hears of it.

use serde::{Deserialize, Serialize};

/// How many pads the console has.
pub(crate) const PLAYERS: usize = 4;

/// One change of a key, the mouse or a pad, or some typed text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// A key went down. The code is that of `$key(n)`.
    KeyDown(u32),
    /// A key came up.
    KeyUp(u32),
    /// The mouse is now at this x and y, in screen pixels.
    MouseMove(u32, u32),
    /// A mouse button went down.
    MouseDown(MouseButton),
    /// A mouse button came up.
    MouseUp(MouseButton),
    /// A button of player 1 to 4 went down.
    PadDown(#[serde(deserialize_with = "player")] u8, Button),
    /// A button of player 1 to 4 came up.
    PadUp(#[serde(deserialize_with = "player")] u8, Button),
    /// Typed text, which only feeds line input: `\n` is Enter and U+0008 is Backspace.
    Text(String),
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
    Left,
    Middle,
    Right,
}

impl MouseButton {
    pub(crate) const ALL: [Self; 3] = [Self::Left, Self::Middle, Self::Right];
}

/// A button of the console's pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Button {
    Up,
    Down,
    Left,
    Right,
    A,
    B,
    X,
    Y,
    Start,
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

    /// The button's share of what `%poll_input%` gives.
    pub(crate) fn bit(self) -> u16 {
        1 << self as u16
    }
}
