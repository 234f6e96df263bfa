//! The running game. Every frame of its console goes through [`Game::step`].

mod saver;

use std::time::{Duration, Instant};

pub(super) use saver::Saver;

use super::controls::Controls;
use super::loader::Origin;
use super::screen::Size;
use super::shelf;
use super::ui::{About, Stats};
use super::window::Fit;
use crate::config::Machine;
use crate::{Cartridge, Console, Options, Picture};

/// The scale of a cartridge that has no wish.
const USUAL_SCALE: u32 = 4;

pub(super) struct Game {
    pub origin: Origin,
    pub about: About,
    pub controls: Controls,
    console: Console,
    frame_rate: u32,
    saver: Saver,
    /// The screen after the last frame that changed it.
    shown: Picture,
    frame_time: Duration,
    /// When the program began to wait in silence, after which no frames are run.
    idle_since: Option<Instant>,
    fault_was_taken: bool,
}

impl Game {
    pub fn new(origin: Origin, cartridge: &Cartridge, machine: Machine, seed: u64, saver: Saver) -> Self {
        let Machine { cycles_per_frame, frame_rate } = machine;
        let console = Console::new(
            cartridge,
            Options { seed, cycles_per_frame, frame_rate, saved_data: saver.latest().clone() },
        );
        Self {
            origin,
            about: shelf::about(cartridge.info()),
            controls: Controls::default(),
            shown: console.screen().clone(),
            console,
            frame_rate,
            saver,
            frame_time: Duration::ZERO,
            idle_since: None,
            fault_was_taken: false,
        }
    }

    /// The same game from its beginning, with what it has saved.
    pub fn restarted(self, machine: Machine, seed: u64) -> Self {
        Self::new(self.origin, self.console.cartridge(), machine, seed, self.saver)
    }

    pub fn console(&self) -> &Console {
        &self.console
    }

    pub fn cartridge(&self) -> &Cartridge {
        self.console.cartridge()
    }

    /// Whether another frame would do anything.
    pub fn has_work(&self) -> bool {
        self.controls.has_events() || !self.console.is_idle()
    }

    /// Runs a frame with the events that have come since the last, and says whether the screen changed.
    pub fn step(&mut self) -> bool {
        let start = Instant::now();
        if let Some(since) = self.idle_since {
            let frames = (start - since).as_secs_f64() * f64::from(self.frame_rate);
            self.console.pass_idle_frames((frames as u64).saturating_sub(1));
        }
        self.console.step(&self.controls.take_events());
        self.frame_time = start.elapsed();
        self.idle_since = self.console.is_idle().then_some(start);
        if self.console.saved_data_changed() {
            self.saver.save(self.console.saved_data());
        }
        let has_changed = self.shown != *self.console.screen();
        if has_changed {
            self.shown.clone_from(self.console.screen());
        }
        has_changed
    }

    /// Keeps the time in which the game is stopped out of its frame count.
    pub fn stop_clock(&mut self) {
        self.idle_since = None;
    }

    /// What went wrong, the first time that it is asked.
    pub fn take_fault(&mut self) -> Option<String> {
        let fault = self.console.fault().filter(|_| !self.fault_was_taken)?;
        self.fault_was_taken = true;
        Some(fault.to_string())
    }

    pub fn set_machine(&mut self, machine: Machine) {
        self.frame_rate = machine.frame_rate;
        self.console.set_pace(machine.cycles_per_frame, machine.frame_rate);
    }

    pub fn stats(&self) -> Stats {
        let load = self.console.load();
        Stats {
            cycles: load.cycles,
            budget: load.budget,
            frame_time: self.frame_time,
            stack_depth: load.stack_depth,
        }
    }

    /// The window that the cartridge wishes for.
    pub fn fit(&self) -> Fit {
        let info = self.cartridge().info();
        Fit { picture: Size::new(info.screen.0, info.screen.1), scale: info.scale.unwrap_or(USUAL_SCALE) }
    }

    pub fn hides_cursor(&self) -> bool {
        self.cartridge().info().hide_cursor
    }
}
