//! Keys, pad inputs and hotkeys by the names that players know.

use super::keycaps::Keycaps;
use super::text::shorten;
use super::{Context, Device, Press};
use crate::config::{Bindings, Hotkey, Key, KeyShortcut, PadInput, PadShortcut, Sign};
use crate::store::Preview;
use crate::{Button, StateError};

/// Every hotkey, in the order of the controls screen.
pub(super) const HOTKEYS: [(Hotkey, &str); 18] = [
    (Hotkey::Menu, "Menu"),
    (Hotkey::SaveState, "Save state"),
    (Hotkey::LoadState, "Load state"),
    (Hotkey::UndoLoad, "Undo load"),
    (Hotkey::NextSlot, "Next slot"),
    (Hotkey::Rewind, "Rewind"),
    (Hotkey::FastForward, "Fast-forward"),
    (Hotkey::SlowMotion, "Slow motion"),
    (Hotkey::Pause, "Pause"),
    (Hotkey::StepFrame, "Step a frame"),
    (Hotkey::Screenshot, "Screenshot"),
    (Hotkey::Gif, "Save a GIF"),
    (Hotkey::Record, "Record replay"),
    (Hotkey::Fullscreen, "Fullscreen"),
    (Hotkey::Stats, "Statistics"),
    (Hotkey::Open, "Open a file"),
    (Hotkey::Reset, "Reset"),
    (Hotkey::Quit, "Quit"),
];

/// An input that can be bound.
pub(super) trait Label {
    fn label(&self, keycaps: &Keycaps) -> String;
}

impl Label for Key {
    fn label(&self, keycaps: &Keycaps) -> String {
        if let Some(character) = keycaps.get(*self) {
            let capital = character.to_uppercase();
            return match Self::ALL.iter().find(|key| key.us_character() == Some(character)) {
                Some(twin) => twin.label(&Keycaps::default()),
                None if capital.len() == 1 => capital.to_string(),
                None => character.to_string(),
            };
        }
        let short = match self {
            Self::ArrowUp => "↑",
            Self::ArrowDown => "↓",
            Self::ArrowLeft => "←",
            Self::ArrowRight => "→",
            Self::Escape => "Esc",
            Self::ShiftLeft => "LShift",
            Self::ShiftRight => "RShift",
            Self::ControlLeft => "LCtrl",
            Self::ControlRight => "RCtrl",
            Self::AltLeft => "LAlt",
            Self::AltRight => "RAlt",
            Self::BracketLeft => "[",
            Self::BracketRight => "]",
            other => {
                return other.to_string().replace("Key", "").replace("Digit", "").replace("Numpad", "Num");
            }
        };
        short.to_owned()
    }
}

impl Label for KeyShortcut {
    fn label(&self, keycaps: &Keycaps) -> String {
        // With Ctrl a letter goes by its label already.
        let is_by_label =
            self.modifiers.ctrl && self.key.us_character().is_some_and(|key| key.is_ascii_lowercase());
        let key = if is_by_label { self.key.label(&Keycaps::default()) } else { self.key.label(keycaps) };
        let held =
            [(self.modifiers.ctrl, "Ctrl+"), (self.modifiers.alt, "Alt+"), (self.modifiers.shift, "Shift+")];
        held.iter().filter(|(is_held, _)| *is_held).map(|(_, name)| *name).collect::<String>() + &key
    }
}

impl Label for PadInput {
    fn label(&self, _: &Keycaps) -> String {
        let short = match self {
            Self::LeftTrigger => "L1",
            Self::LeftTrigger2 => "L2",
            Self::LeftThumb => "L3",
            Self::RightTrigger => "R1",
            Self::RightTrigger2 => "R2",
            Self::RightThumb => "R3",
            Self::DPadUp => "D-pad ↑",
            Self::DPadDown => "D-pad ↓",
            Self::DPadLeft => "D-pad ←",
            Self::DPadRight => "D-pad →",
            Self::LeftStickUp => "Stick ↑",
            Self::LeftStickDown => "Stick ↓",
            Self::LeftStickLeft => "Stick ←",
            Self::LeftStickRight => "Stick →",
            Self::RightStickUp => "R-stick ↑",
            Self::RightStickDown => "R-stick ↓",
            Self::RightStickLeft => "R-stick ←",
            Self::RightStickRight => "R-stick →",
            Self::Button(number) => return format!("Button {number}"),
            Self::Axis(number, Sign::Minus) => return format!("Axis {number}-"),
            Self::Axis(number, Sign::Plus) => return format!("Axis {number}+"),
            other => return other.to_string(),
        };
        short.to_owned()
    }
}

impl Label for PadShortcut {
    fn label(&self, keycaps: &Keycaps) -> String {
        match self {
            Self::One(input) => input.label(keycaps),
            Self::Both(first, second) => format!("{}+{}", first.label(keycaps), second.label(keycaps)),
        }
    }
}

/// The names of all the inputs that press `target`.
pub(super) fn bound<T: Ord, I: Label>(
    bindings: &Bindings<T, I>,
    target: T,
    context: &Context<'_>,
) -> Vec<String> {
    bindings.get(&target).into_iter().flatten().map(|input| input.label(context.keycaps)).collect()
}

/// The buttons of a seat's pad, with its profile.
pub(super) fn pad_bindings(seat: usize, context: &Context<'_>) -> Bindings<Button, PadInput> {
    let player = &context.settings.players[seat];
    let profile = context.seats[seat].profile.and_then(|profile| context.settings.profiles.get(profile));
    profile.map_or_else(|| player.gamepad.clone(), |profile| profile.over(player))
}

/// What presses a hotkey on the device in use. Of a pad's ways the last is named, as not all pads have Mode.
pub(super) fn hotkey(hotkey: Hotkey, context: &Context<'_>) -> Option<String> {
    match context.device {
        Device::Keyboard => bound(&context.settings.hotkeys.keyboard, hotkey, context).into_iter().next(),
        Device::Pad => bound(&context.settings.hotkeys.gamepad, hotkey, context).pop(),
    }
}

/// What a hint calls a press.
pub(super) fn press(press: Press, context: &Context<'_>) -> String {
    let name = match (press, context.device) {
        (Press::Confirm, Device::Keyboard) => "Enter",
        (Press::Confirm, Device::Pad) => "A",
        (Press::Back, Device::Keyboard) => "Esc",
        (Press::Back, Device::Pad) => "B",
        (Press::Secondary, Device::Keyboard) => {
            let keys = bound(&context.settings.players[0].keyboard, Button::X, context);
            return keys.into_iter().next().unwrap_or_else(|| "Del".to_owned());
        }
        (Press::Secondary, Device::Pad) => "X",
        (Press::Up | Press::PageUp, _) => "↑",
        (Press::Down | Press::PageDown, _) => "↓",
        (Press::Left, _) => "←",
        (Press::Right, _) => "→",
    };
    name.to_owned()
}

/// For a newcomer: the console's buttons and the menu, each with what player 1 presses for it.
pub(super) fn legend(context: &Context<'_>) -> Vec<(String, String)> {
    let pad = pad_bindings(0, context);
    let first = |button: Button| match context.device {
        Device::Keyboard => bound(&context.settings.players[0].keyboard, button, context).into_iter().next(),
        Device::Pad => bound(&pad, button, context).into_iter().next(),
    };
    let ways = [Button::Up, Button::Left, Button::Down, Button::Right].into_iter().filter_map(first);
    let movement = match context.device {
        Device::Keyboard => Some(ways.collect::<String>()).filter(|keys| !keys.is_empty()),
        Device::Pad => None,
    };
    let buttons = [Button::A, Button::B, Button::X, Button::Y, Button::Start];
    [("Menu".to_owned(), hotkey(Hotkey::Menu, context)), ("Move".to_owned(), movement)]
        .into_iter()
        .chain(buttons.map(|button| (format!("{button:?}"), first(button))))
        .filter_map(|(name, input)| Some((name, shorten(&input?, 12))))
        .filter(|(name, input)| name != "Start" || input != name)
        .collect()
}

/// `1 player`, `1-4 players`, or nothing if it is not known.
pub(super) fn players(most: u8) -> String {
    match most {
        0 => String::new(),
        1 => "1 player".to_owned(),
        _ => format!("1-{most} players"),
    }
}

/// When a state was saved, or why that is not known.
pub(crate) fn describe_state(state: &Preview) -> String {
    let seconds = match state.age {
        Ok(seconds) => seconds,
        Err(StateError::Newer(_)) => return "From a newer Bakebox".into(),
        Err(_) => return "Damaged".into(),
    };
    let units = [("year", 365 * 86_400), ("day", 86_400), ("hour", 3600), ("minute", 60)];
    match units.into_iter().map(|(unit, length)| (unit, seconds / length)).find(|&(_, count)| count > 0) {
        None => "Just now".into(),
        Some((unit, 1)) => format!("1 {unit} ago"),
        Some((unit, count)) => format!("{count} {unit}s ago"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Modifiers;

    #[test]
    fn an_age_is_told_in_its_largest_unit() {
        assert_eq!(
            [59, 60, 7300, 86_400 * 40].map(|age| describe_state(&Preview { thumbnail: None, age: Ok(age) })),
            ["Just now", "1 minute ago", "2 hours ago", "40 days ago"]
        );
    }

    #[test]
    fn a_key_is_called_what_is_printed_on_it() {
        let mut keycaps = Keycaps::default();
        let layout = [
            (Key::KeyQ, 'a'),
            (Key::KeyM, ','),
            (Key::Quote, 'ä'),
            (Key::Minus, 'ß'),
            (Key::Digit1, '&'),
            (Key::KeyZ, 'я'),
        ];
        for (key, character) in layout {
            keycaps.set(key, character);
        }
        assert_eq!(layout.map(|(key, _)| key.label(&keycaps)), ["A", "Comma", "Ä", "ß", "1", "Z"]);
        let quit =
            KeyShortcut { modifiers: Modifiers { ctrl: true, ..Modifiers::default() }, key: Key::KeyQ };
        assert_eq!(quit.label(&keycaps), "Ctrl+Q");
    }
}
