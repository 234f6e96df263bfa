//! IOKit, the device behind `HARDCALL #100`: it writes text and reads lines.

use serde::{Deserialize, Serialize};

use super::letter::Letter;
use super::pen::Pen;
use super::ram;
use super::trap::Trap;
use crate::device::picture::Color;
use crate::device::{Awaited, Bus, Stop};

pub(super) const MODE_CELL: u32 = 1;
pub(super) const TEXT_CELL: u32 = 5;
/// X, y, size and spacing.
pub(super) const CONFIG_CELLS: [u32; 4] = [2, 3, 4, 6];
pub(super) const WRITE_MODE: f64 = 1.0;
pub(super) const READ_MODE: f64 = 2.0;

const MAX_LINE_LENGTH: usize = 255;
const DEFAULT_INK: Color = Color::from_hex(0xf4e4c1);
const CURSOR: char = '_';
const BACKSPACE: char = '\u{8}';
const COPIED_PIXELS_PER_CYCLE: u64 = 32;

/// Save states hold exactly these fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct IoKit {
    #[serde(rename = "ink")]
    pub ink: Color,
    /// What has been typed so far, while a line is being read.
    #[serde(rename = "line")]
    line: Option<Vec<Letter>>,
}

impl Default for IoKit {
    fn default() -> Self {
        Self { ink: DEFAULT_INK, line: None }
    }
}

impl IoKit {
    pub fn is_reading(&self) -> bool {
        self.line.is_some()
    }

    pub fn is_valid(&self) -> bool {
        self.line.as_ref().is_none_or(|line| line.len() <= MAX_LINE_LENGTH)
    }

    pub fn call(&mut self, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        match ram::load(&bus.devices.memory, MODE_CELL)? {
            WRITE_MODE => {
                let text = Letter::spell(&ram::load_text(&bus.devices.memory, text_cell(bus)?));
                bus.print(format_args!("{text}\n"));
                self.show(bus, text.chars()).map(|()| None)
            }
            READ_MODE => self.read_line(bus),
            mode => Err(Trap::NoMode(mode)),
        }
    }

    /// Takes what was typed, up to an Enter. Without one, the CPU must wait and then call this again.
    pub fn read_line(&mut self, bus: &mut Bus<'_>) -> Result<Option<Stop>, Trap> {
        let (first, mut line) = (text_cell(bus)?, self.line.take().unwrap_or_default());
        while let Some(typed) = bus.devices.input.take_typed() {
            match typed {
                '\n' => {
                    self.show(bus, Letter::spell(&line).chars())?;
                    return ram::store_text(&mut bus.devices.memory, first, &line).map(|()| None);
                }
                BACKSPACE => _ = line.pop(),
                _ if typed.is_control() || line.len() >= MAX_LINE_LENGTH => {}
                _ => line.push(typed.into()),
            }
        }
        // An unfinished line is only on the screen, so whatever Backspace uncovers is still in the framebuffer.
        let underneath = bus.devices.display.framebuffer().clone();
        bus.charge(copy_cycles(bus));
        self.show(bus, Letter::spell(&line).chars().chain([CURSOR]))?;
        *bus.devices.display.framebuffer_mut() = underneath;
        self.line = Some(line);
        Ok(Some(Stop::Wait(Awaited::Text)))
    }

    /// Draws, and flips the display without ending the frame.
    fn show(&self, bus: &mut Bus<'_>, text: impl Iterator<Item = char>) -> Result<(), Trap> {
        let [x, y, size, spacing] = CONFIG_CELLS.map(|cell| ram::load(&bus.devices.memory, cell));
        let work =
            Pen::new([x?, y?, size?, spacing?], self.ink).write(bus.devices.display.framebuffer_mut(), text);
        bus.devices.display.flip();
        bus.charge(work + copy_cycles(bus));
        Ok(())
    }
}

fn text_cell(bus: &Bus<'_>) -> Result<u32, Trap> {
    ram::cell(ram::load(&bus.devices.memory, TEXT_CELL)?)
}

fn copy_cycles(bus: &Bus<'_>) -> u64 {
    bus.devices.display.framebuffer().pixels().len() as u64 / COPIED_PIXELS_PER_CYCLE
}
