//! Events as the three numbers that `page/machine.js` sends.

use bakebox::{Button, Event, MouseButton};

/// In the order of a browser's `MouseEvent.button`.
const MOUSE_BUTTONS: [MouseButton; 3] = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
const BUTTONS: [Button; 10] = {
    use Button::*;
    [Up, Down, Left, Right, A, B, X, Y, Start, Select]
};

pub fn decode(kind: u32, first: u32, second: u32) -> Option<Event> {
    let mouse_button = MOUSE_BUTTONS.get(first as usize).copied();
    let player = u8::try_from(first).ok().filter(|player| (1..=4).contains(player));
    let button = BUTTONS.get(second as usize).copied();
    Some(match kind {
        0 => Event::KeyDown(first),
        1 => Event::KeyUp(first),
        2 => Event::MouseDown(mouse_button?),
        3 => Event::MouseUp(mouse_button?),
        4 => Event::PadDown(player?, button?),
        5 => Event::PadUp(player?, button?),
        6 => Event::MouseMove(first, second),
        7 => Event::Text(char::from_u32(first)?.into()),
        8 => Event::Wheel(first.cast_signed()),
        _ => return None,
    })
}

/// The event that undoes `event`, if that is a press.
pub fn release_of(event: &Event) -> Option<Event> {
    match *event {
        Event::KeyDown(code) => Some(Event::KeyUp(code)),
        Event::MouseDown(button) => Some(Event::MouseUp(button)),
        Event::PadDown(player, button) => Some(Event::PadUp(player, button)),
        _ => None,
    }
}
