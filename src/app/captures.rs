//! Screenshots and GIFs, which can take seconds and may outlast their game.

use std::sync::Arc;

use super::session::Game;
use super::wake::{Wake, Waker};
use super::worker::Worker;
use crate::store::{self, Folders, short_path};

const GIF_SECONDS: u64 = 10;

/// Dropping it waits for the last capture.
pub(super) struct Captures {
    capture_worker: Worker,
    folders: Folders,
    waker: Waker,
}

impl Captures {
    pub fn new(folders: Folders, waker: Waker) -> Self {
        Self { capture_worker: Worker::new(), folders, waker }
    }

    pub fn save_screenshot(&self, game: &Game) {
        let screen = game.console().screen().clone();
        self.save(game, "png", move || screen.to_png());
    }

    pub fn save_gif(&self, game: &mut Game) {
        let clip = game.timeline_up_to_now().clip(GIF_SECONDS);
        self.save(game, "gif", move || clip.to_gif());
    }

    fn save(&self, game: &Game, extension: &'static str, encode: impl FnOnce() -> Vec<u8> + Send + 'static) {
        let (cartridge, folders, waker) =
            (game.build().clone(), self.folders.clone(), Arc::clone(&self.waker));
        self.capture_worker.give(move || {
            waker(match store::captures::save(&folders, &cartridge, extension, &encode()) {
                Ok(path) => Wake::Done(format!("Saved {}", short_path(&path))),
                Err(report) => Wake::Trouble(format!("The picture is not saved: {report}")),
            });
        });
    }
}
