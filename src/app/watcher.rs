//! Notices that files have been saved.
//!
//! It looks at the files a few times a second. Unlike the systems' change events, that works alike for saving
//! by rename, links, network drives and files or folders that do not exist yet.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, SystemTime};

const LOOK_EVERY: Duration = Duration::from_millis(150);

pub(super) struct Watcher(Arc<Mutex<Watched>>);

impl Watcher {
    pub fn new(on_save: impl Fn() + Send + 'static) -> Self {
        let watched = Arc::new(Mutex::new(Watched::default()));
        let shared = Arc::downgrade(&watched);
        thread::spawn(move || {
            while let Some(watched) = shared.upgrade() {
                if watched.lock().is_ok_and(|mut watched| watched.were_saved()) {
                    on_save();
                }
                thread::sleep(LOOK_EVERY);
            }
        });
        Self(watched)
    }

    /// Watches these files in place of the earlier ones.
    pub fn watch(&self, files: &[PathBuf]) {
        if let Ok(mut watched) = self.0.lock() {
            watched.replace(files);
        }
    }
}

#[derive(Default)]
struct Watched {
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    is_changing: bool,
}

impl Watched {
    /// A file that stays keeps its stamp, so a save in the middle of a build is not missed.
    fn replace(&mut self, files: &[PathBuf]) {
        let stamp = |file: &PathBuf| self.stamps.get(file).copied().unwrap_or_else(|| Stamp::of(file));
        self.stamps = files.iter().map(|file| (file.clone(), stamp(file))).collect();
    }

    /// Whether files changed and have since been still, as they are when an editor has finished.
    fn were_saved(&mut self) -> bool {
        let was_changing = std::mem::take(&mut self.is_changing);
        for (file, known) in &mut self.stamps {
            let stamp = Stamp::of(file);
            self.is_changing |= std::mem::replace(known, stamp) != stamp;
        }
        was_changing && !self.is_changing
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
}

impl Stamp {
    fn of(file: &Path) -> Option<Self> {
        let metadata = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
        Some(Self {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_in_several_steps_is_reported_once_when_it_is_over() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("main.basm");
        let mut watched = Watched::default();
        watched.replace(std::slice::from_ref(&file));
        for text in ["", "halt"] {
            fs::write(&file, text).unwrap();
            assert!(!watched.were_saved());
        }
        assert_eq!([watched.were_saved(), watched.were_saved()], [true, false]);
    }
}
