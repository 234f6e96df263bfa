//! Keeps the file of a replay that is being recorded.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::game::Game;
use crate::app::worker::Worker;
use crate::source::Report;
use crate::store::{Builds, replays};
use crate::{Replay, Timeline};

pub(super) struct Recorder {
    path: PathBuf,
    /// When the file is next brought up to date, so that a kill loses only the last moments.
    due: Option<Instant>,
    replay_writer: Worker,
}

impl Recorder {
    /// Writes the file at once, so that a bad path is told of before there is anything to lose.
    pub fn start(path: PathBuf, game: &mut Game, builds: &Builds) -> Result<Self, Report> {
        let timeline = game.timeline_up_to_now();
        timeline.start_recording();
        if let Some(Err(report)) = timeline.recording().map(|replay| replays::write(&path, replay)) {
            timeline.stop_recording();
            return Err(report);
        }
        let (replay_writer, builds, build) = (Worker::new(), builds.clone(), game.build().clone());
        // Without its build the replay still plays for as long as the game is unchanged.
        replay_writer.give(move || _ = builds.keep_for_replays(&build));
        Ok(Self { path, due: None, replay_writer })
    }

    /// Writes the whole replay, and says where.
    pub fn stop(self, game: &mut Game) -> Result<PathBuf, Report> {
        self.replay_writer.wait();
        if let Some(replay) = game.timeline_up_to_now().stop_recording() {
            replays::write(&self.path, &replay)?;
        }
        Ok(self.path)
    }

    pub fn note_frame(&mut self, timeline: &Timeline, now: Instant) {
        // A longer recording takes longer to write, so it is written less often.
        let minutes = timeline.recording().and_then(Replay::length).unwrap_or(0) / 3600;
        self.due.get_or_insert(now + Duration::from_secs(1 + minutes.min(60)));
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.due
    }

    /// Writes the file if that is due, and says whether the recording has room to go on.
    pub fn update(&mut self, timeline: &Timeline, now: Instant) -> bool {
        let Some(replay) = self.due.take_if(|due| *due <= now).and(timeline.recording()) else { return true };
        if replay.is_full() {
            return false;
        }
        let (path, replay) = (self.path.clone(), replay.clone());
        // The last write, when the recording stops, tells of any trouble.
        self.replay_writer.give(move || _ = replays::write(&path, &replay));
        true
    }
}
