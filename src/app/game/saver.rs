//! Keeps a game's saved data on disk, without making a frame wait for it.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::console::{SaveFile, SavedData};
use crate::source::Report;

/// A game that saves in every frame is written no more often than this.
const REST: Duration = Duration::from_millis(500);

/// Dropping it waits for the last write.
#[derive(Default)]
pub(in crate::app) struct Saver {
    latest: SavedData,
    writer: Option<(Sender<SavedData>, JoinHandle<()>)>,
}

impl Saver {
    /// Reads `file`. The first of a run of failed writes goes to `complain`.
    pub fn open(file: SaveFile, complain: impl Fn(Report) + Send + 'static) -> Result<Self, Report> {
        let latest = file.read()?;
        let (sender, changes) = mpsc::channel();
        Ok(Self {
            latest,
            writer: Some((sender, thread::spawn(move || keep_writing(&file, &changes, complain)))),
        })
    }

    pub fn latest(&self) -> &SavedData {
        &self.latest
    }

    pub fn save(&mut self, data: &SavedData) {
        self.latest.clone_from(data);
        if let Some((sender, _)) = &self.writer {
            _ = sender.send(data.clone());
        }
    }
}

impl Drop for Saver {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.writer.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}

fn keep_writing(file: &SaveFile, changes: &Receiver<SavedData>, complain: impl Fn(Report)) {
    let (mut rested, mut is_failing) = (Instant::now(), false);
    while let Ok(mut data) = changes.recv() {
        while let Ok(newer) = changes.recv_timeout(rested.saturating_duration_since(Instant::now())) {
            data = newer;
        }
        let failure = file.write(&data).err();
        let was_failing = std::mem::replace(&mut is_failing, failure.is_some());
        failure.into_iter().filter(|_| !was_failing).for_each(&complain);
        rested = Instant::now() + REST;
    }
}
