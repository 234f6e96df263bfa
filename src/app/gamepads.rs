//! Gamepads: what the system says of them, and which sits in which seat.

mod database;
mod driver;
mod mapping;
mod motor;
mod pad;
mod sdl;
#[cfg(test)]
pub(super) mod tests;

use std::time::Duration;

pub(super) use driver::{PadEvent, listen};
use pad::Identity;
pub(super) use pad::{Pad, PadId};

use crate::Analog;
use crate::config::Settings;
use crate::device::event::PLAYERS;

#[derive(Default)]
pub(super) struct Gamepads {
    connected: Vec<Pad>,
    /// Pads that were unplugged, and the seats that they get back.
    away: Vec<(Identity, usize)>,
}

impl Gamepads {
    pub fn connect(&mut self, mut pad: Pad) {
        // A pad that comes back through another port may have a new id.
        let same = self.away.iter().position(|(known, _)| *known == pad.identity);
        let alike = || self.away.iter().position(|(known, _)| known.guid == pad.identity.guid);
        pad.seat = same.or_else(alike).map(|index| self.away.remove(index).1);
        for stand_in in self.connected.iter_mut().filter(|other| other.seat == pad.seat) {
            stand_in.seat = None;
        }
        self.connected.push(pad);
        self.fill_seats();
    }

    pub fn disconnect(&mut self, id: PadId) -> Option<Pad> {
        let pad = self.connected.remove(self.connected.iter().position(|pad| pad.identity.id == id)?);
        if let Some(seat) = pad.seat {
            self.away.retain(|&(_, kept)| kept != seat);
            self.away.push((pad.identity.clone(), seat));
        }
        self.fill_seats();
        Some(pad)
    }

    fn fill_seats(&mut self) {
        for seat in 0..PLAYERS {
            if self.in_seat(seat).is_none()
                && let Some(waiting) = self.connected.iter_mut().find(|pad| pad.seat.is_none())
            {
                waiting.seat = Some(seat);
            }
        }
    }

    pub fn get(&mut self, id: PadId) -> Option<&mut Pad> {
        self.connected.iter_mut().find(|pad| pad.identity.id == id)
    }

    pub fn in_seat(&self, seat: usize) -> Option<&Pad> {
        self.connected.iter().find(|pad| pad.seat == Some(seat))
    }

    /// Each seat's sticks and triggers. An empty seat's are at rest.
    pub fn analog(&self, settings: &Settings) -> [Analog; PLAYERS] {
        std::array::from_fn(|seat| self.in_seat(seat).map(|pad| pad.analog(settings)).unwrap_or_default())
    }

    pub fn rumble(&self, seat: usize, strength: f32, length: Duration) {
        if let Some(motor) = self.in_seat(seat).and_then(|pad| pad.motor.as_ref()) {
            motor.run(strength, length);
        }
    }
}
