//! Keeps a game's saved data on disk, without making a frame wait for it.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::SavedData;
use crate::source::Report;
use crate::store::SaveFile;

/// A game that saves in every frame is written no more often than this.
const REST: Duration = Duration::from_millis(500);
/// How long after a failed write it is tried again.
const RETRY: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Saver {
    latest: SavedData,
    disk: Option<Arc<Mutex<Disk>>>,
    writer: Option<Writer>,
}

struct Writer {
    sender: Sender<SavedData>,
    thread: JoinHandle<Result<(), Report>>,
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
        Ok(Self { latest, disk: Some(disk), writer: Some(Writer { sender, thread }) })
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
        if let Some(Writer { sender, .. }) = &self.writer {
            _ = sender.send(data.clone());
        }
    }

    /// Waits for the last write, which is tried even if earlier ones have failed.
    pub fn finish(self) -> Result<(), Report> {
        let Some(Writer { sender, thread }) = self.writer else { return Ok(()) };
        drop(sender);
        thread.join().unwrap_or(Ok(()))
    }
}

fn keep_writing(
    disk: &Mutex<Disk>,
    changes: &Receiver<SavedData>,
    complain: impl Fn(Report),
) -> Result<(), Report> {
    let (mut next_write, mut is_failing) = (Instant::now(), false);
    while let Ok(mut data) = changes.recv() {
        loop {
            let is_last = loop {
                match changes.recv_timeout(next_write.saturating_duration_since(Instant::now())) {
                    Ok(newer) => data = newer,
                    Err(end) => break end == RecvTimeoutError::Disconnected,
                }
            };
            let Ok(mut disk) = disk.lock() else { return Ok(()) };
            match disk.file.write(&data) {
                Ok(()) => {
                    (disk.known, next_write, is_failing) = (data, Instant::now() + REST, false);
                    break;
                }
                Err(report) if is_last => return Err(report),
                Err(report) if !is_failing => complain(report),
                Err(_) => {}
            }
            (next_write, is_failing) = (Instant::now() + RETRY, true);
        }
    }
    Ok(())
}
