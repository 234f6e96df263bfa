//! What the core asks of the program that has loaded it.

use std::ffi::CStr;

use libretro_sys::LogLevel;

/// How much of a message's first line goes on the screen.
const MAX_SHOWN_CHARACTERS: usize = 200;

/// A button or an axis, by libretro's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Joypad {
        port: u32,
        id: u32,
    },
    Stick {
        port: u32,
        index: u32,
        axis: u32,
    },
    /// How far a button of the joypad is pressed.
    Pressure {
        port: u32,
        id: u32,
    },
    Key(u32),
    Mouse(u32),
    Pointer(u32),
}

pub trait Frontend {
    /// Brings the controls up to date, and returns what was typed since the last call.
    fn poll(&mut self) -> String;
    fn read(&self, control: Control) -> i16;
    fn rumble(&mut self, port: u32, strength: u16);
    /// Announces the size of the pictures to come.
    fn resize(&mut self, size: (u32, u32));
    /// Shows rows of `0xRRGGBB` pixels.
    fn draw(&mut self, pixels: &[u32], size: (u32, u32));
    /// Plays pairs of a left and a right sample.
    fn play(&mut self, samples: &[[i16; 2]]);
    /// The value of a core option.
    fn option(&self, key: &CStr) -> Option<String>;
    /// Whether the state being loaded undoes frames that were only a guess, as in run-ahead.
    fn is_rolling_back(&self) -> bool;
    fn log(&mut self, level: LogLevel, line: &str);
    fn show(&mut self, line: &str);

    /// Logs text that may come from a cartridge.
    fn log_text(&mut self, level: LogLevel, text: &str) {
        for line in text.lines() {
            self.log(level, &printable(line).collect::<String>());
        }
    }

    /// Shows the first line of a message, and logs all of it.
    fn report(&mut self, level: LogLevel, message: &str) {
        self.log_text(level, message);
        let summary = message.lines().next().unwrap_or_default();
        self.show(&printable(summary).take(MAX_SHOWN_CHARACTERS).collect::<String>());
    }
}

/// The log may be a terminal, which control characters could steer.
fn printable(line: &str) -> impl Iterator<Item = char> {
    line.chars().map(|character| match character {
        '\t' => ' ',
        control if control.is_control() => char::REPLACEMENT_CHARACTER,
        visible => visible,
    })
}
