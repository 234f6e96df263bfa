//! Which of a pad's own buttons and axes is which input.

use crate::config::{PadInput, Sign};

/// A button or an axis, by its place from 0 in the pad's own list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::app) enum Element {
    /// Its value is 0 or 1.
    Button(u16),
    /// Its value goes from -1 to 1.
    Axis(u16),
}

/// The part of an element's travel that presses an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stroke {
    /// From the middle to one end. A button has only the plus half.
    Half(Sign),
    /// From one end to the other, as a trigger goes.
    Whole(Sign),
}

impl Stroke {
    /// How far an element at `value` has gone along this, where 1 is all the way.
    pub fn travel(self, value: f32) -> f32 {
        match self {
            Self::Half(Sign::Plus) => value,
            Self::Half(Sign::Minus) => -value,
            Self::Whole(Sign::Plus) => (1.0 + value) / 2.0,
            Self::Whole(Sign::Minus) => (1.0 - value) / 2.0,
        }
    }

    pub fn sign(self) -> Sign {
        let (Self::Half(sign) | Self::Whole(sign)) = self;
        sign
    }

    pub fn reversed(self) -> Self {
        let opposite = if self.sign() == Sign::Plus { Sign::Minus } else { Sign::Plus };
        if matches!(self, Self::Half(_)) { Self::Half(opposite) } else { Self::Whole(opposite) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Route {
    pub element: Element,
    pub stroke: Stroke,
    pub input: PadInput,
}

/// The two inputs that an axis lies between: left then right, or up then down.
pub(super) type Ways = [PadInput; 2];

pub(super) const LEFT_STICK_X: Ways = [PadInput::LeftStickLeft, PadInput::LeftStickRight];
pub(super) const LEFT_STICK_Y: Ways = [PadInput::LeftStickUp, PadInput::LeftStickDown];
pub(super) const RIGHT_STICK_X: Ways = [PadInput::RightStickLeft, PadInput::RightStickRight];
pub(super) const RIGHT_STICK_Y: Ways = [PadInput::RightStickUp, PadInput::RightStickDown];
pub(super) const D_PAD_X: Ways = [PadInput::DPadLeft, PadInput::DPadRight];
pub(super) const D_PAD_Y: Ways = [PadInput::DPadUp, PadInput::DPadDown];

/// An element that it leaves out is known by its number alone.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::app) struct Mapping(Vec<Route>);

impl Mapping {
    /// Gives `input` this source, in place of any earlier one.
    pub(super) fn set(&mut self, element: Element, stroke: Stroke, input: PadInput) {
        self.0.retain(|route| route.input != input);
        self.0.push(Route { element, stroke, input });
    }

    /// For a button, or for an axis that rests at its low end.
    pub(super) fn set_button(&mut self, element: Element, input: PadInput) {
        let is_axis = matches!(element, Element::Axis(_));
        self.set(element, if is_axis { Stroke::Whole(Sign::Plus) } else { Stroke::Half(Sign::Plus) }, input);
    }

    pub(super) fn set_axis(&mut self, element: Element, [minus, plus]: Ways) {
        self.set(element, Stroke::Half(Sign::Minus), minus);
        self.set(element, Stroke::Half(Sign::Plus), plus);
    }

    pub(super) fn routes_from(&self, element: Element) -> impl Iterator<Item = Route> {
        self.0.iter().copied().filter(move |route| route.element == element)
    }

    pub(super) fn has(&self, input: PadInput) -> bool {
        self.0.iter().any(|route| route.input == input)
    }
}

/// What a pad has, as SDL's mappings count it.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub buttons: usize,
    /// All but the hat's.
    pub axes: Vec<Element>,
    /// Across, then down.
    pub hat: Option<[Element; 2]>,
}
