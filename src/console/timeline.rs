//! A console that remembers: it can go back, record a replay, and play one.

use super::history::{History, Passed};
use super::replay::{Change, Flags};
use super::{Console, FormatError, Options, Replay, SavedData, StateError};
use crate::cartridge::Cartridge;
use crate::device::event::Event;

/// A [`Console`] that can go back up to two minutes, record a [`Replay`], and play one.
///
/// Frames count from power-on, and go on counting through loads and resets, which a rewind can therefore undo.
pub struct Timeline {
    console: Console,
    history: History,
    /// Whether the console is as it was switched on.
    is_fresh: bool,
    /// The frame at which the recording starts, and the recording.
    recording: Option<(u64, Replay)>,
    /// The replay that this run began as.
    replay: Option<Replay>,
}

impl Timeline {
    /// Switches a console on.
    pub fn new(cartridge: &Cartridge, options: Options) -> Self {
        let console = Console::new(cartridge, options);
        Self { history: History::new(&console), console, is_fresh: true, recording: None, replay: None }
    }

    /// Plays `replay` from its start, with the options that it was recorded with. One from another game or
    /// build is refused.
    pub fn playing(cartridge: &Cartridge, mut replay: Replay) -> Result<Self, FormatError> {
        replay.check(cartridge).map_err(FormatError)?;
        let options = replay.settle_options(Options::default(), Flags::default());
        Ok(Self::playing_checked(cartridge, options, replay))
    }

    /// A run of a replay that has passed [`Replay::check_states`].
    pub(crate) fn playing_checked(cartridge: &Cartridge, options: Options, replay: Replay) -> Self {
        Self { replay: Some(replay), ..Self::new(cartridge, options) }
    }

    /// The console as it is now.
    pub fn console(&self) -> &Console {
        &self.console
    }

    /// How many frames lie between power-on and now, however many loads and resets came between.
    pub fn now(&self) -> u64 {
        self.history.now()
    }

    /// Runs a frame. While a replay plays, its events take the place of these.
    pub fn step(&mut self, events: &[Event]) {
        let now = self.now();
        let Some(replay) = self.replay.as_ref().filter(|_| self.is_playing()) else {
            return self.run(events);
        };
        let (changes, events): (Vec<_>, _) =
            (replay.changes_before(now).cloned().collect(), replay.events_in(now).to_vec());
        for change in changes {
            _ = self.change(change);
        }
        self.run(&events);
    }

    fn run(&mut self, events: &[Event]) {
        let is_idle = events.is_empty() && self.console.is_idle();
        self.console.step(events);
        self.note(if is_idle { Passed::Idle(1) } else { Passed::Frame(events) });
    }

    /// Whether frames without events would change nothing.
    pub fn is_idle(&self) -> bool {
        self.console.is_idle() && !self.is_playing()
    }

    /// As [`Console::pass_idle_frames`].
    pub fn pass_idle_frames(&mut self, frames: u64) {
        if self.is_idle() {
            let frames = frames.min(super::MAX_FRAMES.saturating_sub(self.now()));
            self.console.pass_idle_frames(frames);
            self.note(Passed::Idle(frames));
        }
    }

    fn note(&mut self, passed: Passed<'_>) {
        self.is_fresh = false;
        self.history.note(&self.console, passed);
        if let Some((_, recording)) = &mut self.recording {
            recording
                .add_frames(passed.frames(), if let Passed::Frame(events) = passed { events } else { &[] });
        }
    }

    fn change(&mut self, change: Change) -> Result<(), StateError> {
        change.apply(&mut self.console)?;
        self.is_fresh &= !matches!(change, Change::State(_));
        self.history.note_change(&self.console);
        if let Some((_, recording)) = &mut self.recording {
            recording.add_change(change);
        }
        Ok(())
    }

    /// As [`Console::load_state`].
    pub fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        self.change(Change::State(state.into()))
    }

    /// Starts the game again, with the saved data that it has now.
    pub fn reset(&mut self, seed: u64) {
        let fresh = Console::new(&self.console.cartridge, Options { seed, ..Options::default() });
        _ = self.load_state(&fresh.save_state());
    }

    /// Changes two of the [`Options`] from the next frame on.
    pub fn set_pace(&mut self, cycles_per_frame: u64, frame_rate: u32) {
        let options = &self.console.options;
        if (options.cycles_per_frame, options.frame_rate) != (cycles_per_frame, frame_rate) {
            _ = self.change(Change::Pace { cycles_per_frame, frame_rate });
        }
    }

    /// Replaces the game's saved data, such as with what another run has stored meanwhile.
    pub fn set_saved_data(&mut self, data: SavedData) {
        if data != self.console.options.saved_data {
            _ = self.change(Change::SavedData(data));
        }
    }

    /// Whether there is an earlier frame to go back to.
    pub fn can_rewind(&self) -> bool {
        self.history.earliest() < self.now()
    }

    /// Goes back by `frames`, after passing over all but half a second of any silent wait.
    pub fn rewind(&mut self, frames: u64) {
        let from = self.now().min(self.history.idle_since() + u64::from(self.console.frame_rate() / 2));
        self.rewind_to(from.saturating_sub(frames));
    }

    /// Goes back to `frame`, or as near as is kept. The saved data and the pace stay, unless they are a replay's.
    pub(super) fn rewind_to(&mut self, frame: u64) {
        let frame = frame.clamp(self.history.earliest(), self.now());
        let Options { cycles_per_frame, frame_rate, saved_data, .. } = self.console.options.clone();
        self.history.go_back(&mut self.console, frame);
        match &mut self.recording {
            Some((start, recording)) if *start < frame => recording.end_at(frame - *start),
            Some(_) => self.start_recording(),
            None => {}
        }
        if !self.is_playing() {
            self.set_pace(cycles_per_frame, frame_rate);
            self.set_saved_data(saved_data);
        }
    }

    #[cfg(any(feature = "app", test))]
    pub(super) fn history(&self) -> &History {
        &self.history
    }

    /// Starts a replay from here, which follows any later rewind or load.
    pub fn start_recording(&mut self) {
        self.recording = Some((self.now(), Replay::starting_from(&self.console, self.is_fresh)));
    }

    /// What has been recorded so far.
    pub fn recording(&self) -> Option<&Replay> {
        self.recording.as_ref().map(|(_, recording)| recording)
    }

    /// Ends the recording, and hands it over.
    pub fn stop_recording(&mut self) -> Option<Replay> {
        self.recording.take().map(|(_, recording)| recording)
    }

    /// The replay that this run began as, even after its end. The saved data is then not the player's.
    pub fn replay(&self) -> Option<&Replay> {
        self.replay.as_ref()
    }

    /// Whether a replay has frames left.
    pub fn is_playing(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| match replay.length() {
            Some(length) => self.now() < length,
            None => replay.next_frame_from(self.now()).is_some(),
        })
    }

    /// Ends any replay, and makes the run the player's, with their `own` saved data.
    pub fn leave_replay(&mut self, own: SavedData) {
        self.replay = None;
        self.set_saved_data(own);
    }
}
