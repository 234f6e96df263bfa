//! One game, from its start until it is left: its frames, its states and its recording.

mod game;
mod recorder;
mod saver;
mod slots;
mod standing;
mod transport;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) use game::Game;
pub(super) use slots::Slots;
pub(super) use transport::Motion;

use super::background_writer::BackgroundWriter;
use super::clock::Clock;
use super::gamepads::Gamepads;
use super::notices::{Notices, in_one_line};
use super::wake::{Wake, Waker};
use crate::config::Pace;
use crate::console::Flags;
use crate::device::event::PLAYERS;
use crate::source::Report;
use crate::source::limits::MAX_CYCLES_PER_FRAME;
use crate::store::{self, Builds, Folders, NotLoaded, Origin, SaveFile, Slot, States, StoredState};
use crate::ui::About;
use crate::{Cartridge, Replay, Status};
use recorder::Recorder;
use saver::Saver;

/// Machine frames undone in each of the app's.
const REWIND_SPEED: u64 = 2;
/// Fast-forward gives up the rest of its frames after this long, so that the window keeps answering.
const MAX_HURRY: Duration = Duration::from_millis(10);
/// A program that has drawn for this many frames without a flip has probably forgotten it.
const FRAMES_TO_FLIP: u64 = 120;

/// What every session needs of the app.
#[derive(Clone)]
pub(super) struct Services {
    pub folders: Folders,
    pub clock: Clock,
    pub waker: Waker,
}

/// Where a frame's rumble, text and remarks go.
pub(super) struct Outputs<'a> {
    pub gamepads: &'a Gamepads,
    pub stdout: &'a BackgroundWriter,
    pub notices: &'a mut Notices,
}

/// Dropping it waits for all its writes.
pub(super) struct Session {
    pub origin: Origin,
    pub about: About,
    pub game: Game,
    pub slots: Slots,
    recorder: Option<Recorder>,
    services: Services,
}

impl Session {
    pub fn start(
        origin: Origin,
        cartridge: &Cartridge,
        pace: Pace,
        seed: u64,
        services: Services,
        notices: &mut Notices,
    ) -> Self {
        let states = States::new(Builds::of(cartridge, &origin, &services.folders));
        let saver = open_saver(cartridge, &services, notices);
        Self {
            origin,
            about: About::of(cartridge.info()),
            game: Game::new(cartridge, pace, seed, saver, services.clock.clone()),
            slots: Slots::new(states, Arc::clone(&services.waker)),
            recorder: None,
            services,
        }
    }

    /// The cartridge as it was opened. A state or a replay may have put the game on an earlier build.
    pub fn cartridge(&self) -> &Cartridge {
        self.slots.states().builds().latest()
    }

    /// One of the app's frames. Returns its sound, if it has any.
    pub fn tick(&mut self, outputs: &mut Outputs<'_>) -> Option<Vec<[i16; 2]>> {
        if self.game.transport.motion() == Motion::Rewind {
            self.game.rewind(REWIND_SPEED);
            return None;
        }
        let (end, due) = (self.services.clock.now() + MAX_HURRY, self.game.transport.frames_due());
        let (mut samples, mut frames) = (Vec::new(), 0);
        while frames < due && (frames == 0 || self.services.clock.now() < end) {
            self.run_frame(outputs);
            samples.extend_from_slice(self.game.console().stereo_samples());
            frames += 1;
        }
        Some(self.game.transport.sound(&samples, frames))
    }

    /// One of the machine's frames.
    pub fn run_frame(&mut self, outputs: &mut Outputs<'_>) {
        self.game.step();
        let console = self.game.console();
        outputs.stdout.write(console.output());
        for seat in 0..PLAYERS {
            if let Some(rumble) = console.rumble(seat as u8 + 1) {
                let length = Duration::from_secs(rumble.frames.into()) / console.frame_rate();
                outputs.gamepads.rumble(seat, f32::from(rumble.percent) / 100.0, length);
            }
        }
        let has_had_time = console.status() == Status::Halted || console.frames() == FRAMES_TO_FLIP;
        if has_had_time && console.has_unshown_drawing() {
            outputs
                .notices
                .tell("The program draws, but nothing shows until it raises the signal flush_frame");
        }
        if self.game.timeline().replay().is_some() && !self.game.timeline().is_playing() {
            self.game.take_over();
            outputs.notices.tell("The replay is over: your turn");
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.note_frame(self.game.timeline(), self.services.clock.now());
        }
    }

    pub fn load_slot(&mut self, slot: usize, notices: &mut Notices) -> bool {
        let state = self.slots.choose_and_read(slot);
        self.load(&format!("Slot {}", slot + 1), state, notices)
    }

    /// Goes on from where the game was last left.
    pub fn load_kept(&mut self, notices: &mut Notices) -> bool {
        self.load("Your last game", self.slots.states().read(Slot::Continue), notices)
    }

    /// As [`Self::load_kept`], for a game that has only just been switched on for that.
    pub fn resume_kept(&mut self, notices: &mut Notices) {
        if self.load_kept(notices) {
            self.game.forget_power_on();
        }
    }

    /// Says whether the state, which notices call `name`, was loaded.
    pub fn load(&mut self, name: &str, state: Result<StoredState, NotLoaded>, notices: &mut Notices) -> bool {
        let loaded = state.and_then(|state| {
            self.leave_build_for(&state.build, notices);
            Ok(self.game.load_state(&state)?)
        });
        match &loaded {
            Ok(()) => {
                notices.tell(format!("{name} is loaded"));
                self.tell_of_build(notices);
            }
            Err(NotLoaded::Empty) => notices.tell(format!("{name} is empty")),
            Err(cause) => notices.warn(format!("{name} is not loaded: {cause}")),
        }
        loaded.is_ok()
    }

    pub fn undo_load(&mut self, notices: &mut Notices) -> bool {
        let Some(build) = self.game.build_before_load().cloned() else {
            notices.tell("There is no load to undo");
            return false;
        };
        self.leave_build_for(&build, notices);
        self.game.undo_load();
        notices.tell("The load is undone");
        true
    }

    /// Starts from the beginning, on the latest build.
    pub fn reset(&mut self, seed: u64, notices: &mut Notices) {
        let latest = self.cartridge().clone();
        self.leave_build_for(&latest, notices);
        self.game.reset(&latest, seed);
        notices.tell("Reset");
    }

    /// Restarts the game with a replay that has passed [`Replay::check_states`] on `build`.
    pub fn play_replay(
        &mut self,
        mut replay: Replay,
        build: &Cartridge,
        flags: Flags,
        notices: &mut Notices,
    ) -> Result<(), Report> {
        let usual = self.game.pace().options(build);
        if flags.cycles_per_frame.is_none() {
            replay.check_budget(usual.cycles_per_frame.max(MAX_CYCLES_PER_FRAME))?;
        }
        let options = replay.settle_options(usual, flags);
        self.put_away(notices);
        self.game.play(build, replay, options);
        self.tell_of_build(notices);
        Ok(())
    }

    /// A recording holds one build, so it ends where the game moves to another.
    fn leave_build_for(&mut self, build: &Cartridge, notices: &mut Notices) {
        if !self.game.is_on(build) {
            self.stop_recording(notices);
        }
    }

    fn tell_of_build(&self, notices: &mut Notices) {
        if !self.game.is_on(self.cartridge()) {
            let text =
                "This runs on the earlier build of the game that it was made with; Reset starts the new one";
            notices.log(format_args!("note: {text}"));
            notices.tell(text);
        }
    }

    pub fn is_recording(&self) -> bool {
        self.recorder.is_some()
    }

    pub fn record_to(&mut self, path: PathBuf) -> Result<(), Report> {
        self.cartridge().check_output(&path)?;
        self.recorder = Some(Recorder::start(path, &mut self.game, self.slots.states().builds())?);
        Ok(())
    }

    pub fn toggle_recording(&mut self, notices: &mut Notices) {
        if self.is_recording() {
            return self.stop_recording(notices);
        }
        let path = store::captures::claim(&self.services.folders, self.cartridge(), "replay.ron");
        if let Err(report) = path.and_then(|path| self.record_to(path)) {
            notices.warn(format!("Cannot record: {report}"));
        }
    }

    pub fn stop_recording(&mut self, notices: &mut Notices) {
        match self.recorder.take().map(|recorder| recorder.stop(&mut self.game)) {
            Some(Ok(path)) => notices.tell(format!("Saved {}", store::short_path(&path))),
            Some(Err(report)) => notices.warn(format!("The replay is not saved: {report}")),
            None => {}
        }
    }

    /// When [`Self::update_recording`] next has something to do.
    pub fn recording_deadline(&self) -> Option<Instant> {
        self.recorder.as_ref()?.deadline()
    }

    pub fn update_recording(&mut self, notices: &mut Notices) {
        let now = self.services.clock.now();
        if self.recorder.as_mut().is_some_and(|recorder| !recorder.update(self.game.timeline(), now)) {
            self.stop_recording(notices);
            notices.warn("The recording has reached its limit of 64 MiB".into());
        }
    }

    /// Writes what must outlast this run: its recording, and a state to continue from.
    pub fn put_away(&mut self, notices: &mut Notices) {
        self.stop_recording(notices);
        if let Err(report) = self.slots.keep_place(&self.game) {
            notices.warn(format!("Your place in the game is not kept: {report}"));
        }
    }

    /// Makes the last try at any saved data that is not yet written.
    pub fn end(self, notices: &mut Notices) {
        if let Err(report) = self.game.end() {
            notices.warn(format!("The game's saved data is lost: {report}"));
        }
    }
}

/// Saved data that cannot be read is left as it is, and the game plays without.
fn open_saver(cartridge: &Cartridge, services: &Services, notices: &mut Notices) -> Saver {
    let Some(file) = SaveFile::of(cartridge, &services.folders) else { return Saver::default() };
    let waker = Arc::clone(&services.waker);
    let complain = move |report| waker(Wake::Trouble(format!("The game could not save: {report}")));
    Saver::open(file, complain).unwrap_or_else(|report| {
        notices.log(format_args!("error: {report}"));
        notices.tell(format!("Playing without saved data: {}", in_one_line(&report)));
        Saver::default()
    })
}
