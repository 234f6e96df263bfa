//! Which pad sits in which seat, and which of its inputs are held.

mod driver;

use std::collections::BTreeSet;
use std::time::Duration;

use gilrs::{Axis, EventType};

use driver::Motor;
pub(super) use driver::listen;

use crate::Button;
use crate::config::{Bindings, PadInput, Profile, Settings};
use crate::device::event::PLAYERS;

/// An input is let go this far inside the dead zone, so that one resting on the edge does not chatter.
const RELEASE_SHARE: f32 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PadId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Identity {
    pub id: PadId,
    pub name: String,
    pub guid: String,
}

/// What the system says about gamepads.
pub(super) enum Report {
    Connected(Identity, Option<Motor>),
    Event(PadId, EventType),
    Unsupported(String),
}

pub(super) struct Pad {
    pub identity: Identity,
    /// From 0. A fifth pad waits for one.
    pub seat: Option<usize>,
    pub held: BTreeSet<PadInput>,
    motor: Option<Motor>,
}

impl Pad {
    /// The first profile that fits this pad, and its place among the profiles.
    pub fn profile<'a>(&self, settings: &'a Settings) -> Option<(usize, &'a Profile)> {
        let Identity { name, guid, .. } = &self.identity;
        settings.profiles.iter().enumerate().find(|(_, profile)| profile.fits(name, guid))
    }

    pub fn bindings(&self, settings: &Settings) -> Bindings<Button, PadInput> {
        let player = &settings.players[self.seat.unwrap_or(0)];
        self.profile(settings).map_or_else(|| player.gamepad.clone(), |(_, profile)| profile.over(player))
    }

    /// The inputs that `event` presses (`true`) or releases.
    pub fn update(&mut self, event: EventType, settings: &Settings) -> Vec<(PadInput, bool)> {
        let own = self.profile(settings).and_then(|(_, profile)| profile.dead_zone);
        let dead_zone = own.unwrap_or(settings.players[self.seat.unwrap_or(0)].dead_zone);
        let changed = |(input, travel): (PadInput, f32)| match travel {
            _ if travel > dead_zone => self.held.insert(input).then_some((input, true)),
            _ if travel < dead_zone * RELEASE_SHARE => self.held.remove(&input).then_some((input, false)),
            _ => None,
        };
        let mut changes: Vec<_> = travels(event).into_iter().filter_map(changed).collect();
        changes.sort_by_key(|&(_, is_down)| is_down);
        changes
    }
}

/// How far `event` says that inputs are pressed. gilrs follows every press and release with `ButtonChanged`.
fn travels(event: EventType) -> Vec<(PadInput, f32)> {
    use PadInput::*;
    let (less, more, value) = match event {
        EventType::ButtonChanged(button, value, _) => {
            return PadInput::named(&format!("{button:?}")).map(|input| (input, value)).into_iter().collect();
        }
        EventType::AxisChanged(axis, value, _) => match axis {
            Axis::LeftStickX => (LeftStickLeft, LeftStickRight, value),
            Axis::LeftStickY => (LeftStickDown, LeftStickUp, value),
            Axis::RightStickX => (RightStickLeft, RightStickRight, value),
            Axis::RightStickY => (RightStickDown, RightStickUp, value),
            Axis::DPadX => (DPadLeft, DPadRight, value),
            Axis::DPadY => (DPadDown, DPadUp, value),
            Axis::LeftZ => return vec![(LeftTrigger2, value)],
            Axis::RightZ => return vec![(RightTrigger2, value)],
            Axis::Unknown => return Vec::new(),
        },
        _ => return Vec::new(),
    };
    vec![(less, -value), (more, value)]
}

#[derive(Default)]
pub(super) struct Gamepads {
    connected: Vec<Pad>,
    /// Pads that were unplugged, and the seats that they get back.
    away: Vec<(Identity, usize)>,
}

impl Gamepads {
    pub fn connect(&mut self, identity: Identity, motor: Option<Motor>) {
        if self.get(identity.id).is_some() {
            return;
        }
        // A pad that comes back through another port may have a new id.
        let same = self.away.iter().position(|(known, _)| *known == identity);
        let alike = || self.away.iter().position(|(known, _)| known.guid == identity.guid);
        let seat = same.or_else(alike).map(|index| self.away.remove(index).1);
        for stand_in in self.connected.iter_mut().filter(|pad| pad.seat == seat) {
            stand_in.seat = None;
        }
        self.connected.push(Pad { identity, seat, held: BTreeSet::new(), motor });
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

    pub fn rumble(&self, seat: usize, strength: f32, length: Duration) {
        if let Some(motor) = self.in_seat(seat).and_then(|pad| pad.motor.as_ref()) {
            motor.run(strength, length);
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use gilrs::Button::{DPadUp, RightTrigger2, South};

    use super::*;

    pub fn identity(id: usize, name: &str) -> Identity {
        Identity { id: PadId(id), name: name.into(), guid: format!("{name:0>32}") }
    }

    pub fn button(button: gilrs::Button, value: f32) -> EventType {
        EventType::ButtonChanged(button, value, South.to_nec().unwrap())
    }

    fn axis(axis: Axis, value: f32) -> EventType {
        EventType::AxisChanged(axis, value, South.to_nec().unwrap())
    }

    fn changes(settings: &str, events: &[EventType]) -> Vec<(PadInput, bool)> {
        let settings = Settings::parse("config.ron", settings.as_bytes()).unwrap();
        let mut pads = Gamepads::default();
        pads.connect(identity(0, "Arcade"), None);
        events.iter().flat_map(|&event| pads.get(PadId(0)).unwrap().update(event, &settings)).collect()
    }

    fn seated(pads: &Gamepads) -> [&str; PLAYERS] {
        std::array::from_fn(|seat| pads.in_seat(seat).map_or("", |pad| &pad.identity.name))
    }

    #[test]
    fn the_settings_know_every_button_of_gilrs() {
        let refusal = ron::from_str::<gilrs::Button>("Nothing").unwrap_err().code;
        let ron::Error::NoSuchEnumVariant { expected, .. } = refusal else { panic!("{refusal}") };
        let unnamed: Vec<_> = expected.iter().filter(|name| PadInput::named(name).is_none()).collect();
        assert_eq!(unnamed, [&"Unknown"]);
    }

    #[test]
    fn a_stick_counts_past_the_dead_zone_and_does_not_chatter() {
        let moves = [0.2, 0.41, 0.39, 0.42, -0.9, 0.0].map(|value| axis(Axis::LeftStickX, value));
        let (left, right) = (PadInput::LeftStickLeft, PadInput::LeftStickRight);
        assert_eq!(changes("()", &moves), [(right, true), (right, false), (left, true), (left, false)]);
    }

    #[test]
    fn a_d_pad_works_as_buttons_or_as_axes() {
        let expected = [(PadInput::DPadUp, true), (PadInput::DPadUp, false)];
        assert_eq!(changes("()", &[button(DPadUp, 1.0), button(DPadUp, 0.0)]), expected);
        assert_eq!(changes("()", &[axis(Axis::DPadY, 1.0), axis(Axis::DPadY, 0.0)]), expected);
    }

    #[test]
    fn a_trigger_obeys_the_dead_zone_of_its_pads_profile() {
        let squeeze = [button(RightTrigger2, 0.2)];
        assert_eq!(changes("()", &squeeze), []);
        let profile = r#"(profiles: [(name: "arcade", dead_zone: 0.1)])"#;
        assert_eq!(changes(profile, &squeeze), [(PadInput::RightTrigger2, true)]);
    }

    #[test]
    fn a_pad_gets_its_seat_back_even_from_a_stand_in() {
        let mut pads = Gamepads::default();
        pads.connect(identity(0, "red"), None);
        pads.connect(identity(1, "blue"), None);
        pads.disconnect(PadId(0));
        assert_eq!(seated(&pads), ["", "blue", "", ""]);
        pads.connect(identity(2, "green"), None);
        assert_eq!(seated(&pads), ["green", "blue", "", ""]);
        pads.connect(identity(3, "red"), None);
        assert_eq!(seated(&pads), ["red", "blue", "green", ""]);
    }

    #[test]
    fn a_fifth_pad_waits_for_a_seat() {
        let mut pads = Gamepads::default();
        for (id, name) in ["a", "b", "c", "d", "e"].into_iter().enumerate() {
            pads.connect(identity(id, name), None);
        }
        assert_eq!(seated(&pads), ["a", "b", "c", "d"]);
        pads.disconnect(PadId(1));
        assert_eq!(seated(&pads), ["a", "e", "c", "d"]);
    }
}
