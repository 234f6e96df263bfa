//! A cartridge, its CPU and the devices, stepped one frame at a time.

mod animation;
#[cfg(any(feature = "app", test))]
mod clip;
mod format_error;
#[cfg(test)]
mod game_tests;
mod history;
mod replay;
mod saved_data;
mod state;
#[cfg(test)]
mod tests;
mod timeline;

use std::cell::OnceCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::cartridge::Cartridge;
use crate::cpu::{Cpu, Fault};
use crate::device::analog::Analog;
use crate::device::audio::{self, SAMPLE_RATE};
use crate::device::event::Event;
use crate::device::input::Rumble;
use crate::device::picture::{Color, Picture};
use crate::device::{Awaited, Bus, Devices, Outbox, Stop};
use crate::source::limits::USUAL_CYCLES_PER_FRAME;

pub(crate) use animation::Animation;
pub use format_error::FormatError;
pub(crate) use replay::Flags;
pub use replay::Replay;
pub use saved_data::SavedData;
pub use state::StateError;
#[cfg(any(feature = "app", test, fuzzing))]
pub(crate) use state::StateFile;
pub use timeline::Timeline;

/// No count of frames that comes from a file is taken past this, so that counting on cannot overflow.
pub(crate) const MAX_FRAMES: u64 = 1 << 60;

/// All that a run depends on, besides its cartridge and its events.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where the random numbers start.
    pub seed: u64,
    /// How long the CPU may run in a frame: at least 1. [`Cartridge::cycles_per_frame`] is what a game wishes for.
    pub cycles_per_frame: u64,
    /// Frames a second, from 1 to 1,000. It sets how many samples a frame makes.
    pub frame_rate: u32,
    /// What the game saved in earlier runs.
    pub saved_data: SavedData,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            cycles_per_frame: USUAL_CYCLES_PER_FRAME,
            frame_rate: 60,
            saved_data: SavedData::default(),
        }
    }
}

/// What the program is doing between two frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It goes on in the next frame.
    Running,
    /// It waits for an event or for typed text.
    Waiting,
    /// It has ended.
    Halted,
    /// It did something impossible, which [`Console::fault`] describes.
    Faulted,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Activity {
    #[serde(rename = "Running")]
    Running,
    #[serde(rename = "Waiting")]
    Waiting(Awaited),
    #[serde(rename = "Halted")]
    Halted,
    #[serde(rename = "Faulted")]
    Faulted(Fault),
}

/// How hard the last frame worked.
#[cfg(any(feature = "app", test))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CpuUsage {
    pub cycles: u64,
    pub budget: u64,
    pub stack_depth: usize,
}

/// The whole machine.
pub struct Console {
    cartridge: Cartridge,
    options: Options,
    cpu: Box<dyn Cpu>,
    devices: Devices,
    activity: Activity,
    instructions: u64,
    cycles_spent: u64,
    outbox: Outbox,
    stereo_samples: Vec<[i16; 2]>,
    samples: Vec<i16>,
    /// The screen before the first flip, drawn when someone looks.
    unflipped: OnceCell<Picture>,
}

impl Console {
    /// Switches a console on. Options outside their range are brought inside it.
    pub fn new(cartridge: &Cartridge, mut options: Options) -> Self {
        options.cycles_per_frame = options.cycles_per_frame.max(1);
        options.frame_rate = options.frame_rate.clamp(1, 1000);
        let screen = cartridge.info().screen;
        Self {
            cartridge: cartridge.clone(),
            cpu: Arc::clone(cartridge.program()).boot(screen),
            devices: Devices::new(screen, options.seed),
            options,
            activity: Activity::Running,
            instructions: 0,
            cycles_spent: 0,
            outbox: Outbox::default(),
            stereo_samples: Vec::new(),
            samples: Vec::new(),
            unflipped: OnceCell::new(),
        }
    }

    /// Runs one frame: the events, then the CPU, then the sound chip.
    pub fn step(&mut self, events: &[Event]) {
        self.outbox.clear();
        let events = if self.cartridge.info().input_enabled { events } else { &[] };
        let notice = |event: &Event, input: &_| self.cpu.notice(event, input);
        let wakes = self.devices.input.begin_frame(self.devices.frame, events, notice);

        let stop = self.run_cpu(wakes);
        self.devices.input.end_frame(stop != Some(Stop::OutOfCycles));
        if stop == Some(Stop::Flip) {
            self.devices.input.note_flip();
        }
        if stop == Some(Stop::Halt) {
            self.show_final_values();
        }
        if stop == Some(Stop::Halt) || !self.outbox.text.is_empty() {
            self.unflipped.take();
        }

        self.make_samples();
        self.devices.frame += 1;
    }

    /// Returns the CPU's last stop, if it ran and did not fault.
    fn run_cpu(&mut self, mut wakes: usize) -> Option<Stop> {
        let mut bus = Bus {
            devices: &mut self.devices,
            assets: self.cartridge.assets(),
            storage: &mut self.options.saved_data.0,
            outbox: &mut self.outbox,
            cycles_left: self.options.cycles_per_frame,
            instructions: 0,
        };
        let mut last_stop = None;
        while !matches!(last_stop, Some(Stop::Flip | Stop::OutOfCycles)) {
            match self.activity {
                Activity::Running => {}
                Activity::Waiting(Awaited::Event) if wakes > 0 => wakes -= 1,
                Activity::Waiting(Awaited::Text) if bus.devices.input.has_typed() => {}
                _ => break,
            }
            let result = self.cpu.run(&mut bus);
            last_stop = result.as_ref().ok().copied();
            self.activity = match result {
                Ok(Stop::Flip | Stop::OutOfCycles) => Activity::Running,
                Ok(Stop::Wait(awaited)) => Activity::Waiting(awaited),
                Ok(Stop::Halt) => Activity::Halted,
                Err(fault) => {
                    bus.devices.audio.stop_endless_sounds();
                    Activity::Faulted(fault)
                }
            };
        }
        self.instructions += bus.instructions;
        self.cycles_spent = self.options.cycles_per_frame - bus.cycles_left;
        last_stop
    }

    /// A program that only calculates would otherwise leave a black window.
    fn show_final_values(&mut self) {
        let shown_nothing = self.devices.terminal.is_empty() && self.devices.display.screen().is_none();
        if shown_nothing && self.cpu.shows_final_values() {
            let text = match self.cpu.values().as_slice() {
                [] => "The program ended with an empty stack.".to_owned(),
                values => format!("The program ended with this stack, top last:\n\n{}", values.join("\n")),
            };
            self.devices.terminal.write(text.as_bytes());
        }
    }

    fn make_samples(&mut self) {
        // Where the rates do not divide, frames differ by a sample so that every second is exact.
        let (rate, frame) = (u64::from(self.options.frame_rate), self.devices.frame);
        let samples_before = |frame: u64| frame * u64::from(SAMPLE_RATE) / rate;
        let length = samples_before(frame % rate + 1) - samples_before(frame % rate);
        self.stereo_samples.resize(length as usize, [0; 2]);
        self.devices.audio.render(
            &self.cartridge.assets().sounds,
            self.options.frame_rate,
            &mut self.stereo_samples,
        );
        self.samples.clear();
        self.samples.extend(self.stereo_samples.iter().copied().map(audio::mono));
    }

    /// What a player sees. Until the first flip it is the terminal, if that has text, which has a size of its own.
    pub fn screen(&self) -> &Picture {
        self.devices.display.screen().unwrap_or_else(|| {
            self.unflipped.get_or_init(|| {
                let ((width, height), terminal) = (self.cartridge.info().screen, &self.devices.terminal);
                if terminal.is_empty() { Picture::new(width, height) } else { terminal.picture() }
            })
        })
    }

    /// The last frame's sound: one channel, at [`SAMPLE_RATE`]. It is the mean of [`Self::stereo_samples`].
    pub fn samples(&self) -> &[i16] {
        &self.samples
    }

    /// The last frame's sound as pairs of a left and a right sample, at [`SAMPLE_RATE`].
    pub fn stereo_samples(&self) -> &[[i16; 2]] {
        &self.stereo_samples
    }

    /// What the program wrote to the terminal in the last frame. It may be any bytes.
    pub fn output(&self) -> &[u8] {
        &self.outbox.text
    }

    /// What the program is doing.
    pub fn status(&self) -> Status {
        match self.activity {
            Activity::Running => Status::Running,
            Activity::Waiting(_) => Status::Waiting,
            Activity::Halted => Status::Halted,
            Activity::Faulted(_) => Status::Faulted,
        }
    }

    /// What went wrong, once the status is [`Status::Faulted`].
    pub fn fault(&self) -> Option<&Fault> {
        if let Activity::Faulted(fault) = &self.activity { Some(fault) } else { None }
    }

    /// How many frames have run.
    pub fn frames(&self) -> u64 {
        self.devices.frame
    }

    /// How many instructions have run.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// What the game has saved, for the [`Options`] of its next run.
    pub fn saved_data(&self) -> &SavedData {
        &self.options.saved_data
    }

    /// The cartridge that it runs.
    pub fn cartridge(&self) -> &Cartridge {
        &self.cartridge
    }

    /// How many times a second a host should call [`Self::step`].
    pub fn frame_rate(&self) -> u32 {
        self.options.frame_rate
    }

    /// The keys and buttons that the program believes to be down, each as the event that pressed it.
    ///
    /// After a load or a rewind, a host sends the releases of those that its player no longer holds.
    pub fn held(&self) -> Vec<Event> {
        self.devices.input.held_in_the_end().into_iter().map(|control| control.event(true)).collect()
    }

    /// The events that tell the program where the sticks and triggers of player 1 to 4 are `now`.
    ///
    /// They follow from what the program believes, so nothing stays leaning after a load or a rewind.
    pub fn analog_events(&self, player: u8, now: Analog) -> Vec<Event> {
        let believed = self.devices.input.analog(player).filter(|_| self.cartridge.info().input_enabled);
        believed.map_or_else(Vec::new, |believed| believed.events_to(now, player))
    }

    /// Changes two of the [`Options`] from the next frame on.
    pub(crate) fn set_pace(&mut self, cycles_per_frame: u64, frame_rate: u32) {
        self.options.cycles_per_frame = cycles_per_frame.max(1);
        self.options.frame_rate = frame_rate.clamp(1, 1000);
    }

    /// Whether the last frame changed [`Self::saved_data`], which a host should then store.
    pub fn saved_data_changed(&self) -> bool {
        self.outbox.storage_changed
    }

    /// Whether the program cannot go on without a new event.
    pub(crate) fn needs_event(&self) -> bool {
        self.activity != Activity::Running && !self.devices.input.has_postponed_events()
    }

    /// Whether frames without events would change nothing but the frame count, so that a host may sleep.
    pub fn is_idle(&self) -> bool {
        self.needs_event() && self.devices.audio.is_silent()
    }

    /// The same as stepping that many frames without events, at no cost. Does nothing unless [`Self::is_idle`].
    pub fn pass_idle_frames(&mut self, frames: u64) {
        // The first of them brings the sound chip to rest.
        if let Some(others) = frames.checked_sub(1).filter(|_| self.is_idle()) {
            self.step(&[]);
            self.devices.frame += others.min(MAX_FRAMES.saturating_sub(self.devices.frame));
        }
    }

    /// After a jump in time there is no last frame.
    fn forget_output(&mut self) {
        self.outbox.clear();
        self.stereo_samples.clear();
        self.samples.clear();
        self.cycles_spent = 0;
    }

    /// Whether the program has drawn something, and never flipped or printed.
    pub(crate) fn has_unshown_drawing(&self) -> bool {
        let Devices { display, terminal, .. } = &self.devices;
        let is_blank = display.screen().is_none() && terminal.is_empty();
        is_blank && display.framebuffer().pixels().iter().any(|&color| color != Color::BLACK)
    }

    /// Whether the program waits for typed text or keeps asking for it, so that a host should take no letter as a
    /// hotkey, and let a held key repeat.
    pub fn is_reading_line(&self) -> bool {
        match self.activity {
            Activity::Waiting(Awaited::Text) => true,
            Activity::Running | Activity::Waiting(Awaited::Event) => self.devices.input.wants_text(),
            Activity::Halted | Activity::Faulted(_) => false,
        }
    }

    /// What the last frame asked of the pad of player 1 to 4.
    pub fn rumble(&self, player: u8) -> Option<Rumble> {
        *self.outbox.rumbles.get(usize::from(player).checked_sub(1)?)?
    }

    #[cfg(any(feature = "app", test))]
    pub(crate) fn cpu_usage(&self) -> CpuUsage {
        CpuUsage {
            cycles: self.cycles_spent,
            budget: self.options.cycles_per_frame,
            stack_depth: self.cpu.stack_depth(),
        }
    }

    /// The CPU's stack, bottom first, or its registers.
    pub(crate) fn values(&self) -> Vec<String> {
        self.cpu.values()
    }

    #[cfg(test)]
    pub(crate) fn heap_mut(&mut self) -> &mut crate::device::heap::Heap {
        &mut self.devices.heap
    }
}
