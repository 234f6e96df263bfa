//! All that a CPU can reach while it runs.

use std::io::Write;

use serde::{Deserialize, Serialize};

use super::audio::{Audio, SoundBank};
use super::display::{Display, Fonts, Graphics};
use super::event::PLAYERS;
use super::heap::Heap;
use super::input::{Input, Rumble};
use super::memory::Memory;
use super::random::Random;
use super::storage::Storage;
use super::terminal::Terminal;

/// What a byte of terminal text costs, so that a flood of it cannot stall a frame.
const CYCLES_PER_PRINTED_BYTE: u64 = 16;

/// A cartridge's pictures and sounds, which never change.
#[derive(Debug, Default)]
pub(crate) struct Assets {
    pub graphics: Graphics,
    pub fonts: Fonts,
    pub sounds: SoundBank,
}

/// The state of every device: with the CPU's, the whole machine.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Devices {
    /// Frames finished since power-on.
    #[serde(rename = "frame")]
    pub frame: u64,
    #[serde(rename = "display")]
    pub display: Display,
    #[serde(rename = "audio")]
    pub audio: Audio,
    #[serde(rename = "input")]
    pub input: Input,
    #[serde(rename = "memory")]
    pub memory: Memory,
    #[serde(rename = "heap", default, skip_serializing_if = "Heap::is_unused")]
    pub heap: Heap,
    #[serde(rename = "random")]
    pub random: Random,
    #[serde(rename = "terminal")]
    pub terminal: Terminal,
}

impl Devices {
    pub fn new((width, height): (u32, u32), seed: u64) -> Self {
        Self {
            frame: 0,
            display: Display::new(width, height),
            audio: Audio::new(),
            input: Input::default(),
            memory: Memory::default(),
            heap: Heap::default(),
            random: Random::new(seed),
            terminal: Terminal::default(),
        }
    }

    /// Whether devices that were read from a file can be those of a cartridge with these assets and this screen.
    pub fn is_valid(&self, assets: &Assets, (width, height): (u32, u32)) -> bool {
        self.display.is_valid(&assets.graphics, width, height)
            && self.display.has_font_among(&assets.fonts)
            && self.audio.is_valid(&assets.sounds)
            && self.input.is_valid(self.frame)
            && self.terminal.is_valid()
    }
}

/// What a frame sends out besides its picture and its samples. The buffers are reused.
#[derive(Debug, Default)]
pub(crate) struct Outbox {
    pub text: Vec<u8>,
    pub rumbles: [Option<Rumble>; PLAYERS],
    pub storage_changed: bool,
    /// Where a signal gathers the text that it draws.
    pub(super) draft: String,
}

impl Outbox {
    pub fn clear(&mut self) {
        self.text.clear();
        self.rumbles = Default::default();
        self.storage_changed = false;
    }
}

/// Why a CPU stopped running, other than a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    OutOfCycles,
    Flip,
    /// The instruction is done, and the next one must not run before this arrives.
    Wait(Awaited),
    Halt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Awaited {
    /// A change of a key, the mouse or a pad.
    #[serde(rename = "Event")]
    Event,
    /// Typed text.
    #[serde(rename = "Text")]
    Text,
}

/// The devices and the cycle budget, for one frame.
pub(crate) struct Bus<'a> {
    pub devices: &'a mut Devices,
    pub assets: &'a Assets,
    pub storage: &'a mut Storage,
    pub outbox: &'a mut Outbox,
    pub cycles_left: u64,
    /// Instructions begun in this frame.
    pub instructions: u64,
}

impl Bus<'_> {
    /// Pays for one instruction, unless the frame's cycles are spent.
    #[inline]
    pub fn tick(&mut self) -> bool {
        let paid = self.cycles_left > 0;
        self.cycles_left -= u64::from(paid);
        self.instructions += u64::from(paid);
        paid
    }

    /// Pays for a device's work. Work once begun is finished, so this can only end the frame early.
    #[inline]
    pub fn charge(&mut self, cycles: u64) {
        self.cycles_left = self.cycles_left.saturating_sub(cycles);
    }

    /// Writes to standard output and the terminal screen.
    pub fn write(&mut self, bytes: &[u8]) {
        self.outbox.text.extend_from_slice(bytes);
        self.show_last(bytes.len());
    }

    /// As [`Self::write`], for formatted text.
    pub fn print(&mut self, text: std::fmt::Arguments<'_>) {
        let start = self.outbox.text.len();
        // Writing to memory cannot fail.
        let _ = self.outbox.text.write_fmt(text);
        self.show_last(self.outbox.text.len() - start);
    }

    fn show_last(&mut self, bytes: usize) {
        self.devices.terminal.write(&self.outbox.text[self.outbox.text.len() - bytes..]);
        self.charge(bytes as u64 * CYCLES_PER_PRINTED_BYTE);
    }
}
