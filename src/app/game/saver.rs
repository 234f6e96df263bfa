//! Keeps a game's saved data on disk, without making a frame wait for it.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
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
    disk: Option<Arc<Mutex<Disk>>>,
    writer: Option<(Sender<SavedData>, JoinHandle<()>)>,
}

struct Disk {
    file: SaveFile,
    /// What this copy of the app last read or wrote.
    known: SavedData,
}

impl Saver {
    /// Reads `file`. The first of a run of failed writes goes to `complain`.
    pub fn open(file: SaveFile, complain: impl Fn(Report) + Send + 'static) -> Result<Self, Report> {
        let latest = file.read()?;
        let (sender, changes) = mpsc::channel();
        let disk = Arc::new(Mutex::new(Disk { file, known: latest.clone() }));
        let shared = Arc::clone(&disk);
        let thread = thread::spawn(move || keep_writing(&shared, &changes, complain));
        Ok(Self { latest, disk: Some(disk), writer: Some((sender, thread)) })
    }

    /// Takes on what another copy of the app has saved meanwhile, and says whether there was any.
    pub fn refresh(&mut self) -> bool {
        let Some(mut disk) = self.disk.as_ref().and_then(|disk| disk.try_lock().ok()) else { return false };
        let Some(newer) = disk.file.read().ok().filter(|found| *found != disk.known) else { return false };
        (self.latest, disk.known) = (newer.clone(), newer);
        true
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

fn keep_writing(disk: &Mutex<Disk>, changes: &Receiver<SavedData>, complain: impl Fn(Report)) {
    let (mut rested, mut is_failing) = (Instant::now(), false);
    while let Ok(mut data) = changes.recv() {
        while let Ok(newer) = changes.recv_timeout(rested.saturating_duration_since(Instant::now())) {
            data = newer;
        }
        let Ok(mut disk) = disk.lock() else { return };
        let failure = disk.file.write(&data).map(|()| disk.known = data).err();
        let was_failing = std::mem::replace(&mut is_failing, failure.is_some());
        failure.into_iter().filter(|_| !was_failing).for_each(&complain);
        rested = Instant::now() + REST;
    }
}
