//! Signals from 300: sticks, triggers, the wheel and typed text.

use crate::device::Value;
use crate::device::event::Side;
use crate::device::input::Seat;
use crate::device::signal::CellUse;

/// The cells that `typed_text` may write, with the 0 at the end.
const TYPED_TEXT_CELLS: i64 = 64;

rows! { bus;
    stick_x(player: Seat = 1, side: Side = 0) -> f64 { share(bus.devices.input.ask_stick(player, side)[0]) }
    stick_y(player: Seat = 1, side: Side = 0) -> f64 { share(bus.devices.input.ask_stick(player, side)[1]) }
    trigger(player: Seat = 1, side: Side = 1) -> f64 { share(bus.devices.input.ask_trigger(player, side)) }
    mouse_wheel() -> i64 { bus.devices.input.ask_wheel().into() }
    typed_letter() -> i64 { bus.devices.input.ask_typed().map_or(0, code) }
    #[cells = CellUse::Writes]
    typed_text(cell: i64 as Destination) -> i64 {
        let mut length = 0;
        while length < TYPED_TEXT_CELLS - 1
            && let Some(typed) = bus.devices.input.ask_typed()
        {
            bus.devices.memory.store(cell.saturating_add(length), Value::Int(code(typed)))?;
            length += 1;
        }
        bus.devices.memory.store(cell.saturating_add(length), Value::ZERO)?;
        bus.charge(length as u64);
        length
    }
}

pub(super) const CONSTANTS: &[(&str, i64)] = &[
    ("LEFT_STICK", 0),
    ("RIGHT_STICK", 1),
    ("LEFT_TRIGGER", 0),
    ("RIGHT_TRIGGER", 1),
    ("TYPED_BACKSPACE", 8),
    ("TYPED_ENTER", 10),
];

fn share(percent: impl Into<f64>) -> f64 {
    percent.into() / 100.0
}

fn code(character: char) -> i64 {
    u32::from(character).into()
}
