//! One connected pad, which of its inputs are held, and where its sticks and triggers are.

use std::collections::BTreeMap;

use super::mapping::{
    Element, LEFT_STICK_X, LEFT_STICK_Y, Mapping, RIGHT_STICK_X, RIGHT_STICK_Y, Stroke, Ways,
};
use super::motor::Motor;
use crate::config::{Bindings, PadInput, Profile, Settings, Sign};
use crate::{Analog, Button};

/// An input is let go this far inside the dead zone, so that one resting on the edge does not chatter.
const RELEASE_SHARE: f32 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) struct PadId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::app) struct Identity {
    pub id: PadId,
    /// What its database calls it, or else the system.
    pub name: String,
    pub system_name: String,
    pub guid: String,
}

pub(in crate::app) struct Pad {
    pub identity: Identity,
    /// From 0. A fifth pad waits for one.
    pub seat: Option<usize>,
    pub(super) motor: Option<Motor>,
    mapping: Mapping,
    /// For each axis outside the mapping that has moved, whether it seems to rest at its low end.
    is_trigger: BTreeMap<Element, bool>,
    /// A release undoes what its press did, whatever has become of the settings.
    held: BTreeMap<(Element, Sign), PadInput>,
    /// How far each named input has gone, from 0 to 1.
    travels: BTreeMap<PadInput, f32>,
}

impl Pad {
    pub(super) fn new(identity: Identity, mapping: Mapping, motor: Option<Motor>) -> Self {
        Self {
            identity,
            seat: None,
            motor,
            mapping,
            is_trigger: BTreeMap::new(),
            held: BTreeMap::new(),
            travels: BTreeMap::new(),
        }
    }

    /// The first profile that fits this pad, and its place among the profiles.
    pub fn profile<'a>(&self, settings: &'a Settings) -> Option<(usize, &'a Profile)> {
        let Identity { name, system_name, guid, .. } = &self.identity;
        let fits = |profile: &Profile| profile.fits(name, guid) || profile.fits(system_name, guid);
        settings.profiles.iter().enumerate().find(|(_, profile)| fits(profile))
    }

    pub fn bindings(&self, settings: &Settings) -> Bindings<Button, PadInput> {
        let player = &settings.players[self.seat.unwrap_or(0)];
        self.profile(settings).map_or_else(|| player.gamepad.clone(), |(_, profile)| profile.over(player))
    }

    pub fn held(&self) -> impl Iterator<Item = PadInput> {
        self.held.values().copied()
    }

    pub fn analog(&self, settings: &Settings) -> Analog {
        let travel = |input| self.travels.get(&input).copied().unwrap_or(0.0);
        let axis = |[minus, plus]: Ways| travel(plus) - travel(minus);
        let sticks =
            [[LEFT_STICK_X, LEFT_STICK_Y], [RIGHT_STICK_X, RIGHT_STICK_Y]].map(|stick| stick.map(axis));
        Analog::from_readings(
            sticks,
            [PadInput::LeftTrigger2, PadInput::RightTrigger2].map(travel),
            self.dead_zone(settings),
        )
    }

    fn dead_zone(&self, settings: &Settings) -> f32 {
        let own = self.profile(settings).and_then(|(_, profile)| profile.dead_zone);
        own.unwrap_or(settings.players[self.seat.unwrap_or(0)].dead_zone)
    }

    /// The inputs that are released (`false`), then those that are pressed, now that `element` is at `value`.
    pub fn update(&mut self, element: Element, value: f32, settings: &Settings) -> Vec<(PadInput, bool)> {
        let dead_zone = self.dead_zone(settings);
        let mut changes = Vec::new();
        for (stroke, name) in self.strokes(element, value) {
            let (travel, key) = (stroke.travel(value), (element, stroke.sign()));
            self.travels.extend(name.map(|name| (name, travel.max(0.0))));
            if travel > dead_zone && !self.held.contains_key(&key) {
                let number = numbered(element, stroke.sign());
                let input = name.filter(|_| !self.is_bound(number, settings)).unwrap_or(number);
                self.held.insert(key, input);
                changes.push((input, true));
            } else if travel < dead_zone * RELEASE_SHARE {
                changes.extend(self.held.remove(&key).map(|input| (input, false)));
            }
        }
        changes.sort_by_key(|&(_, is_down)| is_down);
        changes
    }

    /// The ways in which `element` can be pressed, each with its name if it has one.
    fn strokes(&mut self, element: Element, value: f32) -> Vec<(Stroke, Option<PadInput>)> {
        let mapped: Vec<_> =
            self.mapping.routes_from(element).map(|route| (route.stroke, Some(route.input))).collect();
        if !mapped.is_empty() {
            return mapped;
        }
        // Nothing tells where an axis rests. A trigger's first move is to just above its low end, whereas a
        // stick's is to near its middle, and a digital axis goes straight to an end.
        if *self.is_trigger.entry(element).or_insert(-1.0 < value && value < -0.6) {
            vec![(Stroke::Whole(Sign::Plus), None)]
        } else {
            vec![(Stroke::Half(Sign::Minus), None), (Stroke::Half(Sign::Plus), None)]
        }
    }

    fn is_bound(&self, input: PadInput, settings: &Settings) -> bool {
        self.bindings(settings).values().flatten().any(|&bound| bound == input)
            || settings.hotkeys.gamepad.values().flatten().any(|shortcut| shortcut.has(input))
    }
}

/// An element goes by its number if it has no name, and also if the settings bind that number.
fn numbered(element: Element, sign: Sign) -> PadInput {
    match element {
        Element::Button(index) => PadInput::Button(index.saturating_add(1)),
        Element::Axis(index) => PadInput::Axis(index.saturating_add(1), sign),
    }
}
