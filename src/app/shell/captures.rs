//! Screenshots and GIFs.

use std::fs;
use std::sync::Arc;

use super::{Shell, Wake};
use crate::app::folders;
use crate::source::{Report, write_atomically};

const GIF_SECONDS: u64 = 10;

impl Shell {
    pub(super) fn save_screenshot(&mut self) {
        if let Some(screen) = self.game.as_ref().map(|game| game.console().screen().clone()) {
            self.capture("png", move || screen.to_png());
        }
    }

    pub(super) fn save_gif(&mut self) {
        if let Some(clip) = self.game.as_mut().map(|game| game.clip(GIF_SECONDS)) {
            self.tell("Baking a GIF…");
            self.capture("gif", move || clip.to_gif());
        }
    }

    fn capture(&self, extension: &'static str, encode: impl FnOnce() -> Vec<u8> + Send + 'static) {
        let Some(cartridge) = self.game.as_ref().map(|game| game.cartridge().clone()) else { return };
        let (folders, waker) = (self.folders.clone(), Arc::clone(&self.waker));
        self.painter.give(move || {
            let bytes = encode();
            let saved = folders.new_capture(&cartridge, extension).and_then(|path| {
                write_atomically(&path, &bytes).map(|()| folders::label(&path)).map_err(|cause| {
                    _ = fs::remove_file(&path);
                    Report::about(path.display(), cause)
                })
            });
            waker(match saved {
                Ok(label) => Wake::Done(format!("Saved {label}")),
                Err(report) => Wake::Trouble(format!("The picture is not saved: {report}")),
            });
        });
    }
}
