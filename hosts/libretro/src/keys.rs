//! From libretro's keys to the machine's key codes, which are SDL2's.

use libretro_sys::Key;

/// A key that prints nothing has this plus its USB HID usage as its code.
const UNPRINTABLE: u32 = 1 << 30;

/// Runs of keys that follow one another in both numberings: the first, the last, and the first's code.
const RUNS: &[(Key, Key, u32)] = &[
    (Key::Backspace, Key::Tab, 8),
    (Key::Return, Key::Return, 13),
    (Key::Escape, Key::Escape, 27),
    (Key::Space, Key::At, 32),
    (Key::LeftBracket, Key::Z, 91),
    (Key::Delete, Key::Delete, 127),
    (Key::Capslock, Key::Capslock, UNPRINTABLE + 57),
    (Key::F1, Key::F12, UNPRINTABLE + 58),
    (Key::Print, Key::Print, UNPRINTABLE + 70),
    (Key::Scrollock, Key::Scrollock, UNPRINTABLE + 71),
    (Key::Pause, Key::Pause, UNPRINTABLE + 72),
    (Key::Insert, Key::Home, UNPRINTABLE + 73),
    (Key::PageUp, Key::PageUp, UNPRINTABLE + 75),
    (Key::End, Key::End, UNPRINTABLE + 77),
    (Key::PageDown, Key::PageDown, UNPRINTABLE + 78),
    (Key::Right, Key::Left, UNPRINTABLE + 79),
    (Key::Down, Key::Down, UNPRINTABLE + 81),
    (Key::Up, Key::Up, UNPRINTABLE + 82),
    (Key::Numlock, Key::Numlock, UNPRINTABLE + 83),
    (Key::KpDivide, Key::KpEnter, UNPRINTABLE + 84),
    (Key::Kp1, Key::Kp9, UNPRINTABLE + 89),
    (Key::Kp0, Key::Kp0, UNPRINTABLE + 98),
    (Key::KpPeriod, Key::KpPeriod, UNPRINTABLE + 99),
    (Key::Menu, Key::Menu, UNPRINTABLE + 101),
    (Key::KpEquals, Key::KpEquals, UNPRINTABLE + 103),
    (Key::F13, Key::F15, UNPRINTABLE + 104),
    (Key::LCtrl, Key::LCtrl, UNPRINTABLE + 224),
    (Key::LShift, Key::LShift, UNPRINTABLE + 225),
    (Key::LAlt, Key::LAlt, UNPRINTABLE + 226),
    (Key::LSuper, Key::LSuper, UNPRINTABLE + 227),
    (Key::RCtrl, Key::RCtrl, UNPRINTABLE + 228),
    (Key::RShift, Key::RShift, UNPRINTABLE + 229),
    (Key::RAlt, Key::RAlt, UNPRINTABLE + 230),
    (Key::RSuper, Key::RSuper, UNPRINTABLE + 231),
];

/// Every key, as libretro's number and the machine's code.
pub fn all() -> impl Iterator<Item = (u32, u32)> {
    RUNS.iter().flat_map(|&(first, last, code)| (first as u32..=last as u32).zip(code..))
}

pub fn code(key: Key) -> Option<u32> {
    all().find(|&(number, _)| number == key as u32).map(|(_, code)| code)
}

/// What a key press types into a line. Some frontends give no character for Enter and Backspace.
pub fn typed(key: u32, character: u32) -> Option<char> {
    if key == Key::Return as u32 || key == Key::KpEnter as u32 {
        Some('\n')
    } else if key == Key::Backspace as u32 {
        Some('\u{8}')
    } else {
        char::from_u32(character).filter(|character| !character.is_control())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_those_that_programs_expect() {
        use Key::*;
        let keys = [A, Number_7, Space, Return, Delete, Right, Up, F1, LShift, Kp0, KpEnter];
        let codes =
            [97, 55, 32, 13, 127, 1073741903, 1073741906, 1073741882, 1073742049, 1073741922, 1073741912];
        assert_eq!(keys.map(code), codes.map(Some));
    }
}
