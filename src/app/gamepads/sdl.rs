//! SDL's text for a mapping, such as `a:b0,dpup:h0.1,dpleft:-a0,lefty:a1~`.
//!
//! gilrs reads this text too, but drops the signs of half axes and the `~` of reversed ones.

use super::mapping::{
    Element, LEFT_STICK_X, LEFT_STICK_Y, Mapping, RIGHT_STICK_X, RIGHT_STICK_Y, Shape, Stroke, Ways,
};
use crate::config::{PadInput, Sign};

#[rustfmt::skip]
const BUTTONS: [(&str, PadInput); 19] = [
    ("a", PadInput::South), ("b", PadInput::East), ("x", PadInput::West), ("y", PadInput::North),
    ("c", PadInput::C), ("z", PadInput::Z),
    ("back", PadInput::Select), ("start", PadInput::Start), ("guide", PadInput::Mode),
    ("leftshoulder", PadInput::LeftTrigger), ("rightshoulder", PadInput::RightTrigger),
    ("lefttrigger", PadInput::LeftTrigger2), ("righttrigger", PadInput::RightTrigger2),
    ("leftstick", PadInput::LeftThumb), ("rightstick", PadInput::RightThumb),
    ("dpup", PadInput::DPadUp), ("dpdown", PadInput::DPadDown),
    ("dpleft", PadInput::DPadLeft), ("dpright", PadInput::DPadRight),
];
const STICKS: [(&str, Ways); 4] =
    [("leftx", LEFT_STICK_X), ("lefty", LEFT_STICK_Y), ("rightx", RIGHT_STICK_X), ("righty", RIGHT_STICK_Y)];

const PLATFORM: &str = match () {
    _ if cfg!(windows) => "Windows",
    _ if cfg!(target_os = "macos") => "Mac OS X",
    _ => "Linux",
};

/// The name and the fields of the last line of `database` that is for the pad with `guid` on this system.
pub(super) fn find<'a>(database: &'a str, guid: &str) -> Option<(&'a str, &'a str)> {
    database.lines().rev().find_map(|line| {
        let (own_guid, rest) = line.split_once(',')?;
        let (name, fields) = rest.split_once(',')?;
        let platform = fields.split(',').find_map(|field| field.trim().strip_prefix("platform:"));
        let is_for_here = platform.is_none_or(|platform| platform.eq_ignore_ascii_case(PLATFORM));
        (is_for_here && is_same_model(own_guid.trim(), guid)).then_some((name.trim(), fields))
    })
}

/// Newer SDL tools put a checksum of the pad's name in the third and fourth bytes, which gilrs leaves at zero.
fn is_same_model(first: &str, second: &str) -> bool {
    fn without_checksum(guid: &str) -> Option<String> {
        Some([guid.get(..4)?, guid.get(8..)?].concat().to_ascii_lowercase())
    }
    without_checksum(first).is_some_and(|first| Some(first) == without_checksum(second))
}

/// Adds the `fields` to `mapping`. Those that name nothing on a pad of this `shape` are passed over, as SDL does.
pub(super) fn apply(fields: &str, shape: &Shape, mapping: &mut Mapping) {
    for field in fields.to_ascii_lowercase().split(',') {
        let Some((target, source)) = field.split_once(':') else { continue };
        let Some((element, stroke)) = read_source(source.trim(), shape) else { continue };
        let (half, name) = split_sign(target.trim());
        if let Some(&(_, input)) = BUTTONS.iter().find(|(known, _)| *known == name) {
            mapping.set(element, stroke, input);
        } else if let Some(&(_, [minus, plus])) = STICKS.iter().find(|(known, _)| *known == name) {
            match (half, stroke) {
                (Some(Sign::Minus), _) => mapping.set(element, stroke, minus),
                (Some(Sign::Plus), _) => mapping.set(element, stroke, plus),
                (None, Stroke::Whole(Sign::Plus)) => mapping.set_axis(element, [minus, plus]),
                (None, Stroke::Whole(Sign::Minus)) => mapping.set_axis(element, [plus, minus]),
                (None, Stroke::Half(_)) => {}
            }
        }
    }
}

fn read_source(source: &str, shape: &Shape) -> Option<(Element, Stroke)> {
    if let Some(number) = source.strip_prefix('b') {
        let index: u16 = number.parse().ok()?;
        return (usize::from(index) < shape.buttons)
            .then_some((Element::Button(index), Stroke::Half(Sign::Plus)));
    }
    if let Some(way) = source.strip_prefix("h0.") {
        let [across, down] = shape.hat?;
        return match way {
            "1" => Some((down, Stroke::Half(Sign::Minus))),
            "2" => Some((across, Stroke::Half(Sign::Plus))),
            "4" => Some((down, Stroke::Half(Sign::Plus))),
            "8" => Some((across, Stroke::Half(Sign::Minus))),
            _ => None,
        };
    }
    let (half, axis) = split_sign(source);
    let index: usize = axis.strip_prefix('a')?.trim_end_matches('~').parse().ok()?;
    let stroke = half.map_or(Stroke::Whole(Sign::Plus), Stroke::Half);
    Some((*shape.axes.get(index)?, if axis.ends_with('~') { stroke.reversed() } else { stroke }))
}

fn split_sign(text: &str) -> (Option<Sign>, &str) {
    match text.split_at_checked(1) {
        Some(("+", rest)) => (Some(Sign::Plus), rest),
        Some(("-", rest)) => (Some(Sign::Minus), rest),
        _ => (None, text),
    }
}
