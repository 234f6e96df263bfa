//! The cartridges that can be played: the shelf, and loading from it, from a drop or from a dialog.

mod loader;
mod shelf;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

pub(super) use loader::{Found, Loaded, Purpose, Running};
pub(super) use shelf::Shelf;

use super::watcher::Watcher;
use crate::store::{Folders, Origin, recent};
use crate::ui::Entry;
use loader::Loader;

/// Nobody closes a dialog this fast, so there was none.
const NO_DIALOG: Duration = Duration::from_millis(200);

/// What the library's threads report.
pub(super) enum LibraryEvent {
    SourcesSaved,
    Found(Box<Found>),
    ShelfFilled(Shelf),
    FileChosen(Option<PathBuf>),
    Trouble(String),
}

type Reporter = Arc<dyn Fn(LibraryEvent) + Send + Sync>;

pub(super) struct Library {
    shelf: Shelf,
    /// The cartridge whose refusal is on show. Saving one of its files tries it again.
    refused: Option<Origin>,
    is_choosing_file: bool,
    loader: Loader,
    source_watcher: Watcher,
    folders: Folders,
    report: Reporter,
}

impl Library {
    pub fn new(folders: Folders, report: impl Fn(LibraryEvent) + Send + Sync + 'static) -> Self {
        let report: Reporter = Arc::new(report);
        let (from_loader, from_watcher) = (Arc::clone(&report), Arc::clone(&report));
        Self {
            shelf: Shelf::default(),
            refused: None,
            is_choosing_file: false,
            loader: Loader::new(move |found| from_loader(LibraryEvent::Found(Box::new(found)))),
            source_watcher: Watcher::new(move || from_watcher(LibraryEvent::SourcesSaved)),
            folders,
            report,
        }
    }

    pub fn entries(&self) -> &[Entry] {
        self.shelf.entries()
    }

    /// The bundled games are there at once. The rest, which may be on a slow disk, follow as an event.
    pub fn fill_shelf(&mut self, shelf_folders: Vec<PathBuf>) {
        if self.entries().is_empty() {
            self.shelf = Shelf::bundled();
        }
        let (folders, report) = (self.folders.clone(), Arc::clone(&self.report));
        thread::spawn(move || {
            let recent = recent::read(&folders).unwrap_or_else(|cause| {
                report(LibraryEvent::Trouble(cause.to_string()));
                Vec::new()
            });
            report(LibraryEvent::ShelfFilled(
                Shelf::gather(recent, &shelf_folders).with_kept_states(&folders),
            ));
        });
    }

    pub fn set_shelf(&mut self, shelf: Shelf) {
        self.shelf = shelf;
    }

    /// Starts loading a cartridge, or a state or replay for the `running` game.
    pub fn open(&self, path: PathBuf, running: Option<Running>) {
        self.loader.load(Origin::Disk(path), Purpose::Open, running);
    }

    pub fn open_entry(&self, entry: usize, purpose: Purpose) {
        if let Some(origin) = self.shelf.origin(entry) {
            self.loader.load(origin, purpose, None);
        }
    }

    /// Builds again whatever the watched files belong to.
    pub fn rebuild(&self, running: Option<Running>) {
        match (self.refused.clone(), running) {
            (Some(origin), running) => self.loader.load(origin, Purpose::Open, running),
            (None, Some(running)) => self.loader.load(running.origin, Purpose::Rebuild, None),
            (None, None) => {}
        }
    }

    /// Opens the system's dialog, whose answer comes as an event.
    pub fn choose_file(&mut self) {
        if std::mem::replace(&mut self.is_choosing_file, true) {
            return;
        }
        let report = Arc::clone(&self.report);
        thread::spawn(move || {
            let start = Instant::now();
            let path = rfd::FileDialog::new().set_title("Open a cartridge").pick_file();
            if path.is_none() && start.elapsed() < NO_DIALOG {
                report(LibraryEvent::Trouble(
                    "This desktop has no file dialog: drop the file on the window".into(),
                ));
            }
            report(LibraryEvent::FileChosen(path));
        });
    }

    pub fn is_choosing_file(&self) -> bool {
        self.is_choosing_file
    }

    pub fn stop_choosing(&mut self) {
        self.is_choosing_file = false;
    }

    /// Watches the `files` of the running game, or of a cartridge that was `refused`.
    pub fn watch(&mut self, files: &[PathBuf], refused: Option<Origin>) {
        self.source_watcher.watch(files);
        self.refused = refused;
    }

    pub fn watches_a_refusal(&self) -> bool {
        self.refused.is_some()
    }

    /// Puts a cartridge first among those that were opened lately.
    pub fn remember(&self, origin: &Origin) {
        if let Origin::Disk(path) = origin {
            // Not worth a warning at every start on a read-only home.
            _ = recent::add(&self.folders, path);
        }
    }
}
