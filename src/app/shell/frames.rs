//! Runs the game's frames at the speed that is asked for, and passes on what they make.

use std::time::{Duration, Instant};

use super::Shell;
use crate::Status;
use crate::app::controls::Source;
use crate::app::game::{Game, Motion};
use crate::app::speaker::News;
use crate::app::ui::Message;

/// Machine frames undone in each of the app's.
const REWIND_SPEED: u64 = 2;
/// Fast-forward gives up the rest of its frames after this long, so that the window keeps answering.
const MOST_HURRY: Duration = Duration::from_millis(10);
/// A program that has drawn for this many frames without a flip has probably forgotten it.
const PATIENCE: u64 = 120;

impl Shell {
    /// A replay has a rate of its own.
    pub(super) fn frame_rate(&self) -> u32 {
        self.game.as_ref().map_or(self.settings().machine.frame_rate, |game| game.console().frame_rate())
    }

    pub(super) fn motion(&self) -> Option<Motion> {
        Some(self.game.as_ref()?.transport.motion())
    }

    pub(super) fn game_has_work(&self) -> bool {
        !self.is_stopped() && self.game.as_ref().is_some_and(Game::has_work)
    }

    /// One of the app's frames.
    pub(super) fn tick(&mut self) {
        let (frame_rate, volume) = (self.frame_rate(), self.settings().audio.volume);
        let sound = match self.motion().filter(|_| self.game_has_work()) {
            None => None,
            Some(Motion::Rewind) => {
                self.rewind(REWIND_SPEED);
                None
            }
            Some(_) => self.run_due_frames(),
        };
        let news = match sound {
            Some(sound) => self.speaker.play(&sound, volume),
            None if self.speaker.is_busy() => self.speaker.play_rest(frame_rate, volume),
            None => None,
        };
        match news {
            Some(News::NoDevice) => self.warn("No sound device: playing on without sound".into()),
            Some(News::DeviceIsBack) => self.tell("Sound is back"),
            None => {}
        }
    }

    /// Returns their sound.
    fn run_due_frames(&mut self) -> Option<Vec<i16>> {
        let (start, due) = (Instant::now(), self.game.as_ref()?.transport.frames_due());
        let (mut samples, mut frames) = (Vec::new(), 0);
        while frames < due && (frames == 0 || start.elapsed() < MOST_HURRY) {
            self.run_frame();
            samples.extend_from_slice(self.game.as_ref()?.console().samples());
            frames += 1;
        }
        Some(self.game.as_mut()?.transport.sound(&samples, frames))
    }

    pub(super) fn run_frame(&mut self) {
        let Some(game) = &mut self.game else { return };
        self.needs_redraw |= game.step() || self.shows_stats;
        let console = game.console();
        self.stdout.write(console.output());
        for (seat, rumble) in console.rumbles().into_iter().enumerate() {
            let Some(rumble) = rumble else { continue };
            let length = Duration::from_secs(rumble.frames.into()) / console.frame_rate();
            self.gamepads.rumble(seat, f32::from(rumble.percent) / 100.0, length);
        }
        let has_had_time = console.status() == Status::Halted || console.frames() == PATIENCE;
        let is_blind = has_had_time && console.has_unshown_drawing();
        if game.timeline().replay().is_some() && !game.timeline().is_playing() {
            game.take_over();
            self.tell("The replay is over: your turn");
        }
        if is_blind {
            self.tell("The program draws, but nothing shows until it raises the signal flush_frame");
        }
        self.note_recorded_frame();
    }

    /// Waits until nothing else is on show, and no rewind is on its way out of the fault.
    pub(super) fn show_fault(&mut self) {
        let is_time = !self.shows_menus() && self.motion() != Some(Motion::Rewind);
        if let Some(fault) = self.game.as_mut().filter(|_| is_time).and_then(Game::take_fault) {
            self.stderr.line(format_args!("error: {fault}"));
            self.look_at_slots();
            self.show_message(Message::fault(&fault));
        }
    }

    pub(super) fn rewind(&mut self, frames: u64) {
        self.game.iter_mut().for_each(|game| game.rewind(frames));
        self.needs_redraw = true;
    }

    /// Runs in this way until `source` is let go.
    pub(super) fn hold_motion(&mut self, source: Source, motion: Motion) {
        if let Some(game) = &mut self.game {
            game.transport.hold(source, motion);
            self.ui.close();
        }
    }

    pub(super) fn switch_motion(&mut self, motion: Motion) {
        self.game.iter_mut().for_each(|game| game.transport.switch(motion));
    }

    pub(super) fn set_paused(&mut self, is_paused: impl Fn(bool) -> bool) {
        self.game.iter_mut().for_each(|game| game.set_paused(is_paused(game.transport.is_paused)));
    }
}
