//! Where a pad's sticks and triggers are.

use serde::{Deserialize, Serialize};

use super::event::{Event, Side};

/// The share of a player's dead zone for buttons in which an analog reading is 0. It is small, so that a stick
/// which presses a direction always reads as moved too.
const REST_SHARE: f32 = 0.375;
/// A worn stick or trigger falls short of its end, so this far counts as all the way.
const FULL_TRAVEL: f32 = 0.95;

/// The two sticks and the two triggers of one pad. By default they are at rest.
///
/// A host makes one from its readings in each frame, and gets the events from
/// [`Console::analog_events`](crate::Console::analog_events).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analog {
    /// In percent, to the right and down.
    #[serde(rename = "sticks")]
    sticks: [[i8; 2]; 2],
    #[serde(rename = "triggers")]
    triggers: [u8; 2],
}

impl Analog {
    /// Takes out the dead zone, and spreads the rest of the travel over the whole range.
    ///
    /// The left one of each comes first. A stick reads from -1 to 1, to the right and then down, and a trigger from 0
    /// to 1. `dead_zone` is how far a stick must move to press a direction, usually 0.4.
    pub fn from_readings(sticks: [[f32; 2]; 2], triggers: [f32; 2], dead_zone: f32) -> Self {
        let rest = dead_zone.clamp(0.0, 1.0) * REST_SHARE;
        let percent = |travel: f32| ((travel - rest) / (FULL_TRAVEL - rest)).clamp(0.0, 1.0) * 100.0;
        // A stick's dead zone is round, so that it keeps its direction.
        let stick = |[x, y]: [f32; 2]| {
            let travel = (x * x + y * y).sqrt();
            [x, y].map(|part| (part / travel.max(f32::EPSILON) * percent(travel)).round() as i8)
        };
        Self { sticks: sticks.map(stick), triggers: triggers.map(|travel| percent(travel).round() as u8) }
    }

    pub(crate) fn stick(self, side: Side) -> [i8; 2] {
        self.sticks[side as usize]
    }

    pub(crate) fn trigger(self, side: Side) -> u8 {
        self.triggers[side as usize]
    }

    pub(super) fn set_stick(&mut self, side: Side, lean: [i8; 2]) {
        self.sticks[side as usize] = lean.map(|part| part.clamp(-100, 100));
    }

    pub(super) fn set_trigger(&mut self, side: Side, pull: u8) {
        self.triggers[side as usize] = pull.min(100);
    }

    /// The events that take a player's pad from this to `next`.
    pub(crate) fn events_to(self, next: Self, player: u8) -> Vec<Event> {
        let mut events = Vec::new();
        for side in Side::ALL {
            if self.stick(side) != next.stick(side) {
                let [x, y] = next.stick(side);
                events.push(Event::Stick(player, side, x, y));
            }
            if self.trigger(side) != next.trigger(side) {
                events.push(Event::Trigger(player, side, next.trigger(side)));
            }
        }
        events
    }

    pub(super) fn is_valid(self) -> bool {
        let travels = self.sticks.as_flattened().iter().map(|part| part.unsigned_abs());
        travels.chain(self.triggers).all(|travel| travel <= 100)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stick(x: f32, y: f32, dead_zone: f32) -> [i8; 2] {
        Analog::from_readings([[x, y], [0.0; 2]], [0.0; 2], dead_zone).stick(Side::Left)
    }

    #[test]
    fn a_stick_rests_in_a_round_dead_zone_and_keeps_its_direction_outside_it() {
        let readings = [(0.1, -0.1), (0.16, 0.0), (0.33, -0.44), (-0.96, 0.0), (1.0, 1.0), (f32::NAN, 1.0)];
        let expected = [[0, 0], [1, 0], [30, -40], [-100, 0], [71, 71], [0, 0]];
        assert_eq!(readings.map(|(x, y)| stick(x, y, 0.4)), expected);
    }

    #[test]
    fn a_stick_that_may_be_pressing_a_direction_never_reads_as_at_rest() {
        for dead_zone in [0.05, 0.4, 0.95] {
            assert!(stick(dead_zone * 0.8, 0.0, dead_zone)[0] > 0);
        }
    }
}
