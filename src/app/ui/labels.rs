//! Keys, pad inputs and hotkeys by the names that players know.

use super::text::shorten;
use super::{Context, Device, Press};
use crate::config::{Bindings, Hotkey, Key, KeyShortcut, PadInput, PadShortcut};
use crate::device::event::Button;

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
    fn label(&self) -> String;
}

impl Label for Key {
    fn label(&self) -> String {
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
    fn label(&self) -> String {
        let held =
            [(self.modifiers.ctrl, "Ctrl+"), (self.modifiers.alt, "Alt+"), (self.modifiers.shift, "Shift+")];
        held.iter().filter(|(is_held, _)| *is_held).map(|(_, name)| *name).collect::<String>()
            + &self.key.label()
    }
}

impl Label for PadInput {
    fn label(&self) -> String {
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
            other => return other.to_string(),
        };
        short.to_owned()
    }
}

impl Label for PadShortcut {
    fn label(&self) -> String {
        match self {
            Self::One(input) => input.label(),
            Self::Both(first, second) => format!("{}+{}", first.label(), second.label()),
        }
    }
}

/// The names of all the inputs that press `target`.
pub(super) fn bound<T: Ord, I: Label>(bindings: &Bindings<T, I>, target: T) -> Vec<String> {
    bindings.get(&target).into_iter().flatten().map(Label::label).collect()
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
        Device::Keyboard => bound(&context.settings.hotkeys.keyboard, hotkey).into_iter().next(),
        Device::Pad => bound(&context.settings.hotkeys.gamepad, hotkey).pop(),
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
            let keys = bound(&context.settings.players[0].keyboard, Button::X);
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
        Device::Keyboard => bound(&context.settings.players[0].keyboard, button).into_iter().next(),
        Device::Pad => bound(&pad, button).into_iter().next(),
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
