//! Steps through the menus with a keyboard or a pad.

use std::time::{Duration, Instant};

use crate::Button;
use crate::app::controls::{Source, bound_to, buttons_of_key};
use crate::app::gamepads::Pad;
use crate::config::{Key, PadInput, Settings};
use crate::ui::Press;

const FIRST_REPEAT: Duration = Duration::from_millis(350);
const NEXT_REPEAT: Duration = Duration::from_millis(90);

/// The usual keys always work, so that no binding can lock a player out; so do the players' own.
pub(super) fn press_of_key(key: Key, settings: &Settings) -> Option<Press> {
    Some(match key {
        Key::ArrowUp => Press::Up,
        Key::ArrowDown => Press::Down,
        Key::ArrowLeft => Press::Left,
        Key::ArrowRight => Press::Right,
        Key::Enter | Key::NumpadEnter => Press::Confirm,
        Key::Escape => Press::Back,
        Key::Delete => Press::Secondary,
        Key::PageUp => Press::PageUp,
        Key::PageDown => Press::PageDown,
        _ => return buttons_of_key(key, settings).find_map(|(_, button)| press_of_button(button)),
    })
}

/// A pad's bindings come first, since they say where its A and B are.
pub(super) fn press_of_pad(pad: &Pad, input: PadInput, settings: &Settings) -> Option<Press> {
    bound_to(&pad.bindings(settings), input).find_map(press_of_button).or(match input {
        PadInput::DPadUp | PadInput::LeftStickUp => Some(Press::Up),
        PadInput::DPadDown | PadInput::LeftStickDown => Some(Press::Down),
        PadInput::DPadLeft | PadInput::LeftStickLeft => Some(Press::Left),
        PadInput::DPadRight | PadInput::LeftStickRight => Some(Press::Right),
        PadInput::South => Some(Press::Confirm),
        PadInput::East => Some(Press::Back),
        PadInput::LeftTrigger => Some(Press::PageUp),
        PadInput::RightTrigger => Some(Press::PageDown),
        _ => None,
    })
}

/// Over a game Start and Select do nothing alone, because together they open and close the menu.
fn press_of_button(button: Button) -> Option<Press> {
    match button {
        Button::Up => Some(Press::Up),
        Button::Down => Some(Press::Down),
        Button::Left => Some(Press::Left),
        Button::Right => Some(Press::Right),
        Button::A => Some(Press::Confirm),
        Button::B => Some(Press::Back),
        Button::X => Some(Press::Secondary),
        Button::Y | Button::Start | Button::Select => None,
    }
}

/// A direction that is held, and so is pressed again and again.
pub(super) struct Repeat {
    pub source: Source,
    press: Press,
    pub due: Instant,
}

impl Repeat {
    pub fn new(source: Source, press: Press, now: Instant) -> Option<Self> {
        let repeats = !matches!(press, Press::Confirm | Press::Back | Press::Secondary);
        repeats.then(|| Self { source, press, due: now + FIRST_REPEAT })
    }

    pub fn take_press(&mut self, now: Instant) -> Option<Press> {
        (self.due <= now).then(|| {
            self.due = now + NEXT_REPEAT;
            self.press
        })
    }
}
