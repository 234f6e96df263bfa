//! Records replays, and plays them.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Shell;
use crate::Options;
use crate::app::folders;
use crate::config::Machine;
use crate::console::{Flags, Replay};
use crate::source::{Report, write_atomically};

/// A replay may ask for this many cycles a frame, or the player's own number. More would freeze the window.
const MOST_BUDGET: u64 = 20_000_000;

/// The file that a recording goes to.
pub(super) struct Recording {
    path: PathBuf,
    /// When it is next brought up to date, so that a kill loses only the last moments.
    pub due: Option<Instant>,
}

impl Shell {
    /// Restarts the game with a replay that has passed [`Replay::check_states`].
    pub fn play_replay(&mut self, mut replay: Replay) -> Result<(), Report> {
        let Machine { cycles_per_frame, frame_rate } = self.settings().machine;
        let flags = Flags { seed: self.seed, cycles_per_frame: self.settings.cycles_flag() };
        if flags.cycles_per_frame.is_none() {
            replay.check_budget(cycles_per_frame.max(MOST_BUDGET))?;
        }
        let options =
            replay.settle_options(Options { cycles_per_frame, frame_rate, ..Options::default() }, flags);
        self.put_game_away();
        if let Some(game) = &mut self.game {
            game.play(replay, options);
        }
        self.ui.close();
        self.needs_redraw = true;
        Ok(())
    }

    pub fn record_to(&mut self, path: PathBuf) -> Result<(), Report> {
        let Some(game) = &mut self.game else { return Ok(()) };
        game.cartridge().check_output(&path)?;
        game.start_recording();
        if let Some(Err(report)) = game.timeline().recording().map(|replay| write(&path, replay)) {
            game.stop_recording();
            return Err(report);
        }
        self.recording = Some(Recording { path, due: None });
        Ok(())
    }

    pub(super) fn toggle_recording(&mut self) {
        if self.recording.is_some() {
            self.stop_recording();
        } else if let Some(game) = &self.game {
            let path = self.folders.new_capture(game.cartridge(), "replay.ron");
            if let Err(report) = path.and_then(|path| self.record_to(path)) {
                self.warn(format!("Cannot record: {report}"));
            }
        }
    }

    pub(super) fn stop_recording(&mut self) {
        let Some(Recording { path, .. }) = self.recording.take() else { return };
        self.scribe.wait();
        match self.game.as_mut().and_then(|game| game.stop_recording()).map(|replay| write(&path, &replay)) {
            Some(Err(report)) => self.warn(format!("The replay is not saved: {report}")),
            _ => self.tell(format!("Saved {}", folders::label(&path))),
        }
    }

    pub(super) fn note_recorded_frame(&mut self) {
        if let Some(Recording { due: due @ None, .. }) = &mut self.recording {
            // A longer recording takes longer to write, so it is written less often.
            let frames = self.game.as_ref().and_then(|game| game.timeline().recording()?.length());
            *due = Some(Instant::now() + Duration::from_secs(1 + (frames.unwrap_or(0) / 3600).min(60)));
        }
    }

    pub(super) fn update_recording(&mut self, now: Instant) {
        let (Some(Recording { path, due }), Some(game)) = (&mut self.recording, &self.game) else { return };
        let Some(replay) = due.take_if(|due| *due <= now).and(game.timeline().recording()) else { return };
        if replay.is_full() {
            self.stop_recording();
            self.warn("The recording has reached its limit of 64 MiB".into());
        } else {
            let (path, replay) = (path.clone(), replay.clone());
            // The last write, when the recording stops, tells of any trouble.
            self.scribe.give(move || _ = write(&path, &replay));
        }
    }
}

fn write(path: &Path, replay: &Replay) -> Result<(), Report> {
    write_atomically(path, replay.to_text().as_bytes()).map_err(|cause| Report::about(path.display(), cause))
}
