//! The running game. Every frame of its console goes through [`Game::step`].

mod saver;
mod transport;

use std::time::{Duration, Instant};

pub(super) use saver::Saver;
pub(super) use transport::{Motion, Transport};

use super::controls::Controls;
use super::loader::Origin;
use super::screen::Size;
use super::shelf;
use super::states::States;
use super::ui::{About, Stats};
use super::window::Fit;
use crate::config::Machine;
use crate::console::{Clip, Replay, Timeline};
use crate::{Cartridge, Console, Event, Options, Picture, StateError};

/// The scale of a cartridge that has no wish.
const USUAL_SCALE: u32 = 4;

pub(super) struct Game {
    pub origin: Origin,
    pub about: About,
    pub controls: Controls,
    pub transport: Transport,
    pub states: States,
    timeline: Timeline,
    /// The player's own pace, which a replay's outranks while it plays.
    machine: Machine,
    saver: Saver,
    /// The state that the last load replaced.
    before_load: Option<Vec<u8>>,
    /// The screen after the last frame that changed it.
    shown: Picture,
    frame_time: Duration,
    /// When the program began to wait in silence, after which no frames are run.
    idle_since: Option<Instant>,
    fault_was_taken: bool,
    /// Whether the player has done more than look.
    was_played: bool,
}

impl Game {
    pub fn new(
        origin: Origin,
        cartridge: &Cartridge,
        machine: Machine,
        seed: u64,
        saver: Saver,
        states: States,
    ) -> Self {
        let Machine { cycles_per_frame, frame_rate } = machine;
        let options = Options { seed, cycles_per_frame, frame_rate, saved_data: saver.latest().clone() };
        let timeline = Timeline::new(cartridge, options);
        Self {
            origin,
            about: shelf::about(cartridge.info()),
            controls: Controls::default(),
            transport: Transport::default(),
            states,
            shown: timeline.console().screen().clone(),
            timeline,
            machine,
            saver,
            before_load: None,
            frame_time: Duration::ZERO,
            idle_since: None,
            fault_was_taken: false,
            was_played: false,
        }
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn console(&self) -> &Console {
        self.timeline.console()
    }

    pub fn cartridge(&self) -> &Cartridge {
        self.console().cartridge()
    }

    /// Whether another of the app's frames would do anything.
    pub fn has_work(&self) -> bool {
        match self.transport.motion() {
            Motion::Paused => false,
            Motion::Rewind => self.timeline.can_rewind(),
            _ => self.controls.has_events() || !self.timeline.is_idle(),
        }
    }

    /// Runs a frame with the events that have come since the last, and says whether the screen changed.
    pub fn step(&mut self) -> bool {
        let start = Instant::now();
        self.count_idle_frames();
        let events = self.controls.take_events();
        // A bare key is no sign of play: it may be the Ctrl of Ctrl+Q.
        self.was_played |= events
            .iter()
            .any(|event| matches!(event, Event::PadDown(..) | Event::MouseDown(_) | Event::Text(_)));
        self.timeline.step(&events);
        self.frame_time = start.elapsed();
        self.idle_since = self.timeline.is_idle().then_some(start);
        let console = self.timeline.console();
        if console.saved_data_changed() && self.timeline.replay().is_none() {
            self.saver.save(console.saved_data());
        }
        let has_changed = self.shown != *console.screen();
        if has_changed {
            self.shown.clone_from(console.screen());
        }
        has_changed
    }

    fn count_idle_frames(&mut self) {
        if let Some(since) = &mut self.idle_since {
            let waited = std::mem::replace(since, Instant::now()).elapsed();
            let frames = waited.as_secs_f64() * f64::from(self.timeline.console().frame_rate());
            self.timeline.pass_idle_frames((frames as u64).saturating_sub(1));
        }
    }

    pub fn was_played(&self) -> bool {
        self.was_played
    }

    /// Taps made during a pause are for stepping, and do not go off when it ends.
    pub fn set_paused(&mut self, is_paused: bool) {
        if std::mem::replace(&mut self.transport.is_paused, is_paused) && !is_paused {
            self.controls.start_over(&self.timeline.console().held());
        }
    }

    /// Keeps the time in which the game is stopped out of its frame count.
    pub fn stop_clock(&mut self) {
        self.idle_since = None;
    }

    /// What went wrong, the first time that it is asked.
    pub fn take_fault(&mut self) -> Option<String> {
        let fault = self.timeline.console().fault().filter(|_| !self.fault_was_taken)?;
        self.fault_was_taken = true;
        Some(fault.to_string())
    }

    pub fn set_machine(&mut self, machine: Machine) {
        self.machine = machine;
        if self.timeline.replay().is_none() {
            self.timeline.set_pace(machine.cycles_per_frame, machine.frame_rate);
        }
    }

    /// Picks up a high score that another window has set, so that a worse one here does not replace it.
    pub fn refresh_saved_data(&mut self) {
        if self.saver.refresh() && self.timeline.replay().is_none() {
            self.timeline.set_saved_data(self.saver.latest().clone());
        }
    }

    /// Starts from the beginning, with what the game has saved.
    pub fn reset(&mut self, seed: u64) {
        self.timeline.reset(seed);
        self.transport.is_paused = false;
        self.take_over();
    }

    pub fn rewind(&mut self, frames: u64) {
        self.timeline.rewind(frames);
        self.settle();
    }

    pub fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        let before = self.console().save_state();
        self.timeline.load_state(state)?;
        (self.before_load, self.was_played) = (Some(before), true);
        self.take_over();
        Ok(())
    }

    pub fn can_undo_load(&self) -> bool {
        self.before_load.is_some()
    }

    /// Says whether there was a load to undo. The undoing is a load too.
    pub fn undo_load(&mut self) -> bool {
        self.before_load.take().is_some_and(|state| self.load_state(&state).is_ok())
    }

    /// Plays a replay from its start, which can be undone as a load can.
    pub fn play(&mut self, replay: Replay, options: Options) {
        self.before_load = Some(self.console().save_state());
        self.timeline = Timeline::playing(self.cartridge(), options, replay);
        self.transport.is_paused = false;
        self.settle();
    }

    /// Gives the player the controls, and in place of a replay's their own saved data and pace.
    pub fn take_over(&mut self) {
        self.timeline.leave_replay(self.saver.latest().clone());
        self.set_machine(self.machine);
        self.settle();
    }

    /// After a jump in time, what the app believed of the console no longer holds.
    fn settle(&mut self) {
        let console = self.timeline.console();
        self.controls.start_over(&console.held());
        self.shown.clone_from(console.screen());
        (self.idle_since, self.fault_was_taken) = (None, false);
    }

    pub fn start_recording(&mut self) {
        self.count_idle_frames();
        self.timeline.start_recording();
    }

    pub fn stop_recording(&mut self) -> Option<Replay> {
        self.count_idle_frames();
        self.timeline.stop_recording()
    }

    pub fn clip(&mut self, seconds: u64) -> Clip {
        self.count_idle_frames();
        self.timeline.clip(seconds)
    }

    pub fn stats(&self) -> Stats {
        let load = self.console().load();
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
