//! The running game. Every frame of its console goes through [`Game::step`].

use std::time::{Duration, Instant};

use super::saver::Saver;
use super::standing::{Standing, Standings};
use super::transport::{Motion, Transport};
use crate::app::clock::Clock;
use crate::app::controls::Controls;
use crate::config::Pace;
use crate::source::Report;
use crate::store::StoredState;
use crate::ui::Stats;
use crate::{Button, Cartridge, Console, Event, Options, Picture, Replay, StateError, Timeline};

pub(in crate::app) struct Game {
    pub controls: Controls,
    pub transport: Transport,
    timeline: Timeline,
    standings: Standings,
    /// The player's own, which a replay's outranks while it plays.
    pace: Pace,
    saver: Saver,
    /// What the last load replaced.
    before_load: Option<(StoredState, Standing)>,
    /// The screen after the last frame that changed it.
    shown: Picture,
    needs_redraw: bool,
    frame_time: Duration,
    /// When the program began to wait in silence, after which no frames are run.
    idle_since: Option<Instant>,
    fault_was_taken: bool,
    clock: Clock,
}

impl Game {
    pub(super) fn new(cartridge: &Cartridge, pace: Pace, seed: u64, saver: Saver, clock: Clock) -> Self {
        let timeline = switch_on(cartridge, pace, seed, &saver);
        Self {
            controls: Controls::default(),
            transport: Transport::default(),
            shown: timeline.console().screen().clone(),
            timeline,
            standings: Standings::new(Standing::Glanced),
            pace,
            saver,
            before_load: None,
            needs_redraw: true,
            frame_time: Duration::ZERO,
            idle_since: None,
            fault_was_taken: false,
            clock,
        }
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The timeline, with the frames that a silent wait has skipped so far.
    pub fn timeline_up_to_now(&mut self) -> &mut Timeline {
        if let Some(since) = &mut self.idle_since {
            let now = self.clock.now();
            let waited = now - std::mem::replace(since, now);
            let frames = waited.as_secs_f64() * f64::from(self.timeline.console().frame_rate());
            self.timeline.pass_idle_frames((frames as u64).saturating_sub(1));
        }
        &mut self.timeline
    }

    pub fn console(&self) -> &Console {
        self.timeline.console()
    }

    /// The build of the game that is running.
    pub fn build(&self) -> &Cartridge {
        self.console().cartridge()
    }

    pub(super) fn is_on(&self, build: &Cartridge) -> bool {
        self.build().fingerprint() == build.fingerprint()
    }

    pub(super) fn standing(&self) -> Standing {
        self.standings.now()
    }

    /// Whether another of the app's frames would do anything.
    pub fn has_work(&self) -> bool {
        match self.transport.motion() {
            Motion::Paused => false,
            Motion::Rewind => self.timeline.can_rewind(),
            _ => {
                self.controls.has_events()
                    || !self.timeline.is_idle()
                    || !self.controls.analog_events(self.console()).is_empty()
            }
        }
    }

    /// Runs a frame with the events that have come since the last.
    pub(super) fn step(&mut self) {
        let (start, mut events) = (self.clock.now(), self.controls.take_events());
        events.extend(self.controls.analog_events(self.console()));
        self.timeline_up_to_now().step(&events);
        self.frame_time = self.clock.now() - start;
        self.idle_since = self.timeline.is_idle().then_some(start);
        if self.standing() == Standing::Glanced && events.iter().any(is_play) {
            self.standings.change(self.timeline.now(), Standing::Played);
        }
        let console = self.timeline.console();
        if console.saved_data_changed() && self.timeline.replay().is_none() {
            self.saver.save(console.saved_data());
        }
        if self.shown != *console.screen() {
            self.shown.clone_from(console.screen());
            self.needs_redraw = true;
        }
    }

    /// Whether the screen has changed since this was last asked.
    pub fn take_redraw(&mut self) -> bool {
        std::mem::take(&mut self.needs_redraw)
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

    pub(super) fn pace(&self) -> Pace {
        self.pace
    }

    pub fn set_pace(&mut self, pace: Pace) {
        self.pace = pace;
        if self.timeline.replay().is_none() {
            let Options { cycles_per_frame, frame_rate, .. } = pace.options(self.build());
            self.timeline.set_pace(cycles_per_frame, frame_rate);
        }
    }

    /// Picks up a high score that another window has set, so that a worse one here does not replace it.
    pub fn refresh_saved_data(&mut self) {
        if self.saver.refresh() && self.timeline.replay().is_none() {
            self.timeline.set_saved_data(self.saver.latest().clone());
        }
    }

    /// Starts `build` from the beginning, with what the game has saved.
    pub(super) fn reset(&mut self, build: &Cartridge, seed: u64) {
        if self.is_on(build) {
            self.timeline.reset(seed);
        } else {
            // No rewind leads back to another build, so this can be undone as a load can.
            self.before_load = Some(self.here());
            self.begin(switch_on(build, self.pace, seed, &self.saver));
        }
        self.standings.change(self.timeline.now(), Standing::Glanced);
        self.transport.is_paused = false;
        self.take_over();
    }

    pub fn rewind(&mut self, frames: u64) {
        self.timeline.rewind(frames);
        self.standings.rewind_to(self.timeline.now());
        self.settle();
    }

    pub(super) fn load_state(&mut self, state: &StoredState) -> Result<(), StateError> {
        self.jump_to(state, Standing::Played)
    }

    /// Makes the state that was just loaded the start of this run, as if the game had never been left.
    pub(super) fn forget_power_on(&mut self) {
        (self.before_load, self.standings) = (None, Standings::new(Standing::Glanced));
    }

    pub fn build_before_load(&self) -> Option<&Cartridge> {
        self.before_load.as_ref().map(|(state, _)| &state.build)
    }

    /// The undoing is a load too, and can be undone in its turn.
    pub(super) fn undo_load(&mut self) {
        if let Some((state, standing)) = self.before_load.take() {
            // This process has made the state, so it loads.
            _ = self.jump_to(&state, standing);
        }
    }

    fn jump_to(&mut self, state: &StoredState, standing: Standing) -> Result<(), StateError> {
        let before = self.here();
        if self.is_on(&state.build) {
            self.timeline.load_state(&state.bytes)?;
        } else {
            let mut timeline = switch_on(&state.build, self.pace, 0, &self.saver);
            timeline.load_state(&state.bytes)?;
            self.begin(timeline);
        }
        self.before_load = Some(before);
        self.standings.change(self.timeline.now(), standing);
        self.take_over();
        Ok(())
    }

    /// Plays a replay from its start, which can be undone as a load can.
    pub(super) fn play(&mut self, build: &Cartridge, replay: Replay, options: Options) {
        self.before_load = Some(self.here());
        self.begin(Timeline::playing_checked(build, options, replay));
        self.standings.change(0, Standing::Watched);
        self.transport.is_paused = false;
        self.settle();
    }

    fn here(&self) -> (StoredState, Standing) {
        (StoredState { bytes: self.console().save_state(), build: self.build().clone() }, self.standing())
    }

    fn begin(&mut self, timeline: Timeline) {
        (self.timeline, self.standings) = (timeline, Standings::new(Standing::Glanced));
    }

    /// Gives the player the controls, and in place of a replay's their own saved data and pace.
    pub(super) fn take_over(&mut self) {
        self.timeline.leave_replay(self.saver.latest().clone());
        self.set_pace(self.pace);
        self.settle();
    }

    /// After a jump in time, what the app believed of the console no longer holds.
    fn settle(&mut self) {
        let console = self.timeline.console();
        self.controls.start_over(&console.held());
        self.shown.clone_from(console.screen());
        (self.idle_since, self.fault_was_taken, self.needs_redraw) = (None, false, true);
    }

    pub fn stats(&self) -> Stats {
        let usage = self.console().cpu_usage();
        Stats {
            cycles: usage.cycles,
            budget: usage.budget,
            frame_time: self.frame_time,
            stack_depth: usage.stack_depth,
        }
    }

    pub(super) fn end(self) -> Result<(), Report> {
        self.saver.finish()
    }
}

/// A bare key may be the Ctrl of Ctrl+Q, and Start or Select may be half of the way to the menu.
fn is_play(event: &Event) -> bool {
    match event {
        Event::PadDown(_, button) => !matches!(button, Button::Start | Button::Select),
        other => matches!(other, Event::MouseDown(_) | Event::Text(_) | Event::Trigger(_, _, 50..)),
    }
}

fn switch_on(build: &Cartridge, pace: Pace, seed: u64, saver: &Saver) -> Timeline {
    Timeline::new(build, Options { seed, saved_data: saver.latest().clone(), ..pace.options(build) })
}
