//! From the frontend's controls to the console's events.

use std::ffi::CStr;

use bakebox::{Analog, Button, Console, Event, MouseButton};
use libretro_sys::{self as sys, Key};

use crate::frontend::{Control, Frontend};
use crate::keys;

pub const PORTS: usize = 4;
/// How far a stick must move to press a direction, as on the desktop.
const DEAD_ZONE: f32 = 0.4;
pub const STICKS: [u32; 2] = [sys::DEVICE_INDEX_ANALOG_LEFT, sys::DEVICE_INDEX_ANALOG_RIGHT];
pub const AXES: [u32; 2] = [sys::DEVICE_ID_ANALOG_X, sys::DEVICE_ID_ANALOG_Y];
pub const TRIGGERS: [u32; 2] = [sys::DEVICE_ID_JOYPAD_L2, sys::DEVICE_ID_JOYPAD_R2];

pub struct Binding {
    /// The RetroPad's button.
    pub id: u32,
    pub name: &'static CStr,
    button: Button,
    /// The key that it also presses for players 1 and 2, as the desktop's `pad_keys` do.
    keys: [Key; 2],
}

/// Face buttons go by their place, as on the desktop. The RetroPad's B is the bottom one.
#[rustfmt::skip]
pub const BINDINGS: [Binding; 10] = [
    Binding { id: sys::DEVICE_ID_JOYPAD_UP, name: c"Up", button: Button::Up, keys: [Key::Up, Key::W] },
    Binding { id: sys::DEVICE_ID_JOYPAD_DOWN, name: c"Down", button: Button::Down, keys: [Key::Down, Key::S] },
    Binding { id: sys::DEVICE_ID_JOYPAD_LEFT, name: c"Left", button: Button::Left, keys: [Key::Left, Key::A] },
    Binding { id: sys::DEVICE_ID_JOYPAD_RIGHT, name: c"Right", button: Button::Right, keys: [Key::Right, Key::D] },
    Binding { id: sys::DEVICE_ID_JOYPAD_B, name: c"A", button: Button::A, keys: [Key::Space, Key::F] },
    Binding { id: sys::DEVICE_ID_JOYPAD_A, name: c"B", button: Button::B, keys: [Key::X, Key::G] },
    Binding { id: sys::DEVICE_ID_JOYPAD_Y, name: c"X", button: Button::X, keys: [Key::Z, Key::R] },
    Binding { id: sys::DEVICE_ID_JOYPAD_X, name: c"Y", button: Button::Y, keys: [Key::C, Key::T] },
    Binding { id: sys::DEVICE_ID_JOYPAD_START, name: c"Start", button: Button::Start, keys: [Key::Return, Key::E] },
    Binding { id: sys::DEVICE_ID_JOYPAD_SELECT, name: c"Select", button: Button::Select, keys: [Key::RShift, Key::Q] },
];

#[derive(Default)]
pub struct Input {
    /// Where the pointer was at the last poll, in libretro's units.
    pointer: Option<[i16; 2]>,
}

impl Input {
    /// The next frame's events for a console whose cartridge has this `screen`.
    ///
    /// The controls are compared with what the console believes to be held, and not with the last poll, so nothing
    /// sticks or is pressed twice when a state is loaded.
    pub fn poll(
        &mut self,
        frontend: &mut impl Frontend,
        console: &Console,
        screen: (u32, u32),
    ) -> Vec<Event> {
        let typed = frontend.poll();
        let (held, believed) = (held(frontend), console.held());
        let mut events = Vec::from_iter(self.mouse_move(frontend, screen));
        events.extend(believed.iter().filter(|press| !held.contains(press)).filter_map(release));
        events.extend(held.into_iter().filter(|press| !believed.contains(press)));
        for port in 0..PORTS as u32 {
            events.extend(console.analog_events(port as u8 + 1, analog(frontend, port)));
        }
        events.extend(wheel(frontend));
        if !typed.is_empty() {
            events.push(Event::Text(typed));
        }
        events
    }

    /// A pointer that rests, or does not exist, sends nothing that could wake a `pause`.
    fn mouse_move(&mut self, frontend: &impl Frontend, (width, height): (u32, u32)) -> Option<Event> {
        let place = [sys::DEVICE_ID_POINTER_X, sys::DEVICE_ID_POINTER_Y]
            .map(|id| frontend.read(Control::Pointer(id)));
        let has_moved = self.pointer.replace(place).is_some_and(|before| before != place);
        let is_outside = place.contains(&i16::MIN);
        let pixel = |at: i16, size: u32| (u32::from(at.abs_diff(i16::MIN)) * size) >> 16;
        (has_moved && !is_outside).then(|| Event::MouseMove(pixel(place[0], width), pixel(place[1], height)))
    }
}

/// All that is down, each as the event that presses it. The console ignores a second press of one key.
fn held(frontend: &impl Frontend) -> Vec<Event> {
    let is_down = |control| frontend.read(control) != 0;
    let keys = keys::all().filter(|&(key, _)| is_down(Control::Key(key)));
    let mut held: Vec<Event> = keys.map(|(_, code)| Event::KeyDown(code)).collect();

    for port in 0..PORTS as u32 {
        let [x, y] = stick(frontend, port, sys::DEVICE_INDEX_ANALOG_LEFT);
        for Binding { id, button, keys, .. } in BINDINGS {
            let lean = match button {
                Button::Up => -y,
                Button::Down => y,
                Button::Left => -x,
                Button::Right => x,
                _ => 0.0,
            };
            if lean > DEAD_ZONE || is_down(Control::Joypad { port, id }) {
                held.push(Event::PadDown(port as u8 + 1, button));
                held.extend(keys.get(port as usize).and_then(|&key| keys::code(key)).map(Event::KeyDown));
            }
        }
    }

    for (control, button) in [
        (Control::Pointer(sys::DEVICE_ID_POINTER_PRESSED), MouseButton::Left),
        (Control::Mouse(sys::DEVICE_ID_MOUSE_LEFT), MouseButton::Left),
        (Control::Mouse(sys::DEVICE_ID_MOUSE_MIDDLE), MouseButton::Middle),
        (Control::Mouse(sys::DEVICE_ID_MOUSE_RIGHT), MouseButton::Right),
    ] {
        if is_down(control) {
            held.push(Event::MouseDown(button));
        }
    }
    held
}

fn stick(frontend: &impl Frontend, port: u32, index: u32) -> [f32; 2] {
    AXES.map(|axis| share(frontend.read(Control::Stick { port, index, axis })))
}

fn analog(frontend: &impl Frontend, port: u32) -> Analog {
    // A frontend or a pad that knows no pressure reports the trigger only as a button.
    let trigger = |id| match frontend.read(Control::Pressure { port, id }) {
        0 => f32::from(frontend.read(Control::Joypad { port, id }) != 0),
        pressure => share(pressure),
    };
    Analog::from_readings(STICKS.map(|index| stick(frontend, port, index)), TRIGGERS.map(trigger), DEAD_ZONE)
}

fn share(reading: i16) -> f32 {
    f32::from(reading) / f32::from(i16::MAX)
}

/// libretro tells only whether the wheel has turned since the last poll, and not how far.
fn wheel(frontend: &impl Frontend) -> Option<Event> {
    let [up, down] = [sys::DEVICE_ID_MOUSE_WHEELUP, sys::DEVICE_ID_MOUSE_WHEELDOWN]
        .map(|id| i32::from(frontend.read(Control::Mouse(id)) != 0));
    (up != down).then_some(Event::Wheel(up - down))
}

fn release(press: &Event) -> Option<Event> {
    match *press {
        Event::KeyDown(code) => Some(Event::KeyUp(code)),
        Event::MouseDown(button) => Some(Event::MouseUp(button)),
        Event::PadDown(player, button) => Some(Event::PadUp(player, button)),
        _ => None,
    }
}
