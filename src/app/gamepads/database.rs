//! Finds a pad's mapping: in the user's text, in the database inside gilrs, or else by a guess.

use std::collections::BTreeMap;
use std::path::PathBuf;

use gilrs::{Axis, Button, GilrsBuilder};
use gilrs_core::{EvCode, Gamepad, native_ev_codes as native};

use super::mapping::{
    D_PAD_X, D_PAD_Y, Element, LEFT_STICK_X, LEFT_STICK_Y, Mapping, RIGHT_STICK_X, RIGHT_STICK_Y, Shape, Ways,
};
use super::sdl;
use crate::config::PadInput;
use crate::source::{decode, read_limited};

/// Each button as gilrs and as the system name it.
#[rustfmt::skip]
const BUTTONS: [(Button, EvCode, PadInput); 19] = [
    (Button::South, native::BTN_SOUTH, PadInput::South),
    (Button::East, native::BTN_EAST, PadInput::East),
    (Button::West, native::BTN_WEST, PadInput::West),
    (Button::North, native::BTN_NORTH, PadInput::North),
    (Button::LeftTrigger, native::BTN_LT, PadInput::LeftTrigger),
    (Button::RightTrigger, native::BTN_RT, PadInput::RightTrigger),
    (Button::LeftTrigger2, native::BTN_LT2, PadInput::LeftTrigger2),
    (Button::RightTrigger2, native::BTN_RT2, PadInput::RightTrigger2),
    (Button::Select, native::BTN_SELECT, PadInput::Select),
    (Button::Start, native::BTN_START, PadInput::Start),
    (Button::Mode, native::BTN_MODE, PadInput::Mode),
    (Button::LeftThumb, native::BTN_LTHUMB, PadInput::LeftThumb),
    (Button::RightThumb, native::BTN_RTHUMB, PadInput::RightThumb),
    (Button::C, native::BTN_C, PadInput::C),
    (Button::Z, native::BTN_Z, PadInput::Z),
    (Button::DPadUp, native::BTN_DPAD_UP, PadInput::DPadUp),
    (Button::DPadDown, native::BTN_DPAD_DOWN, PadInput::DPadDown),
    (Button::DPadLeft, native::BTN_DPAD_LEFT, PadInput::DPadLeft),
    (Button::DPadRight, native::BTN_DPAD_RIGHT, PadInput::DPadRight),
];
/// Most joysticks with numbered buttons have this many of [`BUTTONS`], in that order.
const USUAL_BUTTONS: usize = 10;

const AXES: [(Axis, EvCode, Ways); 6] = [
    (Axis::LeftStickX, native::AXIS_LSTICKX, LEFT_STICK_X),
    (Axis::LeftStickY, native::AXIS_LSTICKY, LEFT_STICK_Y),
    (Axis::RightStickX, native::AXIS_RSTICKX, RIGHT_STICK_X),
    (Axis::RightStickY, native::AXIS_RSTICKY, RIGHT_STICK_Y),
    (Axis::DPadX, native::AXIS_DPADX, D_PAD_X),
    (Axis::DPadY, native::AXIS_DPADY, D_PAD_Y),
];

/// Linux pads whose axes go another way than usual. gilrs's database says so, but gilrs does not pass it on.
const LOST_SIGNS: &str = "\
05000000503200000210000047010000,Atari VCS,lefttrigger:+a5,righttrigger:-a4
03000000260900008888000000010000,Cyber Gadget,righty:a3~
03000000a306000022f6000011010000,Cyborg V3,lefttrigger:+a3,righttrigger:-a3
030000000d0f00006d00000020010000,Hori EDGE,lefttrigger:+a2,righttrigger:+a5
03000000314100001935000000010000,LeadJoy,lefttrigger:+a2,righttrigger:+a5
030000008f0e00001330000010010000,Mayflash,rightx:a3~
030000005e0400002800000000010000,Dual Strike,righty:a1~
03000000790000004618000010010000,GameCube adapter,rightx:a5~,righty:a2~
030000007e0500006920000011010000,Switch 2 Pro,lefty:a1~,righty:a3~
050000007e0500000620000001800000,left Joy-Con,lefty:a0~
050000007e0500000720000001800000,right Joy-Con,leftx:a1~
030000007e0500007320000011010000,Switch GameCube,lefty:a1~,righty:a3~
03000000250900000017000010010000,N64 adapter,rightx:a2~
03000000401700007f05000001010000,Raphnet,lefttrigger:-a4,righttrigger:-a5";

/// A kind of pad.
#[derive(Clone)]
pub(super) struct Model {
    /// What its database calls it.
    pub name: Option<String>,
    pub mapping: Mapping,
}

pub(super) struct Database {
    /// The user's `gamecontrollerdb.txt`, which need not exist.
    file: Option<PathBuf>,
    /// What gilrs has answered, by GUID.
    listed: BTreeMap<String, Model>,
}

impl Database {
    pub fn new(file: Option<PathBuf>) -> Self {
        Self { file, listed: BTreeMap::new() }
    }

    pub fn model_of(&mut self, pad: &Gamepad, guid: &str) -> Model {
        let file = self.file.as_ref().and_then(|path| decode(&read_limited(path).ok()?)).unwrap_or_default();
        let own = file + "\n" + &std::env::var("SDL_GAMECONTROLLERCONFIG").unwrap_or_default();
        if let Some((name, fields)) = sdl::find(&own, guid) {
            let mut mapping = Mapping::default();
            sdl::apply(fields, &shape_of(pad), &mut mapping);
            return Model { name: Some(name.into()), mapping };
        }
        if !self.listed.contains_key(guid) {
            self.listed.extend(ask_gilrs(pad, guid).map(|model| (guid.to_owned(), model)));
        }
        self.listed.get(guid).cloned().unwrap_or_else(|| Model { name: None, mapping: guess(pad) })
    }
}

/// The button or axis that has this code.
pub(super) fn element_of(pad: &Gamepad, code: u32) -> Option<Element> {
    let index = |codes: &[EvCode]| u16::try_from(codes.iter().position(|own| own.into_u32() == code)?).ok();
    index(pad.buttons()).map(Element::Button).or_else(|| index(pad.axes()).map(Element::Axis))
}

fn shape_of(pad: &Gamepad) -> Shape {
    let hat = [native::AXIS_DPADX, native::AXIS_DPADY].map(|code| element_of(pad, code.into_u32()));
    let axes = (0..pad.axes().len() as u16).map(Element::Axis).filter(|axis| !hat.contains(&Some(*axis)));
    Shape { buttons: pad.buttons().len(), axes: axes.collect(), hat: hat[0].zip(hat[1]).map(Into::into) }
}

/// gilrs shows its database only through the pads that it has opened, so one is started just for the question.
fn ask_gilrs(pad: &Gamepad, guid: &str) -> Option<Model> {
    let gilrs = GilrsBuilder::new().with_force_feedback(false).add_env_mappings(false).build().ok()?;
    let (_, twin) = gilrs.gamepads().find(|(_, twin)| twin.uuid() == pad.uuid())?;
    let name = twin.map_name()?.to_owned();
    let mut mapping = Mapping::default();
    for (axis, _, ways) in AXES {
        if let Some(element @ Element::Axis(_)) =
            twin.axis_code(axis).and_then(|code| element_of(pad, code.into_u32()))
        {
            mapping.set_axis(element, ways);
        }
    }
    for (button, _, input) in BUTTONS {
        let Some(element) = twin.button_code(button).and_then(|code| element_of(pad, code.into_u32())) else {
            continue;
        };
        // Of a d-pad that is made of half axes, gilrs remembers only one way of each axis.
        match [D_PAD_X, D_PAD_Y].into_iter().find(|ways| ways.contains(&input)) {
            Some(ways) if matches!(element, Element::Axis(_)) => mapping.set_axis(element, ways),
            _ => mapping.set_button(element, input),
        }
    }
    let shape = shape_of(pad);
    if let Some((_, fields)) = sdl::find(LOST_SIGNS, guid).filter(|_| cfg!(target_os = "linux")) {
        sdl::apply(fields, &shape, &mut mapping);
    }
    steer_with_what_is_left(&shape, &mut mapping);
    Some(Model { name: Some(name), mapping })
}

/// For a pad in no database. It is taken at its word if it names its buttons, and is counted off if not.
fn guess(pad: &Gamepad) -> Mapping {
    let (mut mapping, shape) = (Mapping::default(), shape_of(pad));
    let element = |code: EvCode| element_of(pad, code.into_u32());
    if element(native::BTN_SOUTH).is_some() {
        let mut triggers =
            vec![(native::AXIS_LT2, PadInput::LeftTrigger2), (native::AXIS_RT2, PadInput::RightTrigger2)];
        // Without the usual right stick, these two axes are that stick.
        if element(native::AXIS_RSTICKX).is_some() {
            triggers.extend([
                (native::AXIS_LEFTZ, PadInput::LeftTrigger2),
                (native::AXIS_RIGHTZ, PadInput::RightTrigger2),
            ]);
        }
        for (code, input) in triggers.into_iter().chain(BUTTONS.map(|(_, code, input)| (code, input))) {
            if let Some(element) = element(code) {
                mapping.set_button(element, input);
            }
        }
        for (_, code, ways) in AXES {
            if let Some(element) = element(code).filter(|_| !mapping.has(ways[0])) {
                mapping.set_axis(element, ways);
            }
        }
    } else {
        for (index, (.., input)) in (0..).zip(BUTTONS).take(shape.buttons.min(USUAL_BUTTONS)) {
            mapping.set_button(Element::Button(index), input);
        }
    }
    steer_with_what_is_left(&shape, &mut mapping);
    mapping
}

/// A hat, and the first two axes, steer unless the mapping has another use for them or another way to steer.
fn steer_with_what_is_left(shape: &Shape, mapping: &mut Mapping) {
    let first_axes = shape.axes.first_chunk().copied();
    for (axes, [across, down]) in
        [(shape.hat, [D_PAD_X, D_PAD_Y]), (first_axes, [LEFT_STICK_X, LEFT_STICK_Y])]
    {
        let is_free = |axis: &Element| mapping.routes_from(*axis).next().is_none();
        if let Some([x, y]) = axes.filter(|axes| axes.iter().all(is_free) && !mapping.has(across[0])) {
            mapping.set_axis(x, across);
            mapping.set_axis(y, down);
        }
    }
}
