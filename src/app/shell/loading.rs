//! Opens, rebuilds, resets and leaves games.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::{Request, Shell, Wake, in_one_line};
use crate::app::game::{Game, Saver};
use crate::app::loader::{Found, Loaded, Origin, Purpose};
use crate::app::recent;
use crate::app::shelf::Shelf;
use crate::app::states::States;
use crate::app::ui::{self, Message};
use crate::cartridge::{Cartridge, LoadError};
use crate::console::SaveFile;

/// Nobody closes a dialog this fast, so there was none.
const NO_DIALOG: Duration = Duration::from_millis(200);
const CANNOT_PLAY: &str = "This cannot be played";

impl Shell {
    pub fn hover(&mut self, file_hovers: bool) {
        self.file_hovers = file_hovers;
        self.needs_redraw = true;
    }

    pub fn drop_file(&mut self, path: PathBuf) {
        self.hover(false);
        self.open(Origin::Disk(path));
    }

    pub(super) fn open(&mut self, origin: Origin) {
        self.loader.load(origin, Purpose::Open, self.game.as_ref().map(|game| game.cartridge().clone()));
    }

    pub(super) fn open_entry(&mut self, entry: usize, purpose: Purpose) {
        self.shelf.origin(entry).into_iter().for_each(|origin| self.loader.load(origin, purpose, None));
    }

    pub(super) fn choose_file(&mut self) {
        if std::mem::replace(&mut self.is_choosing_file, true) {
            return;
        }
        let waker = Arc::clone(&self.waker);
        thread::spawn(move || {
            let start = Instant::now();
            let path = rfd::FileDialog::new().set_title("Open a cartridge").pick_file();
            if path.is_none() && start.elapsed() < NO_DIALOG {
                waker(Wake::Trouble("This desktop has no file dialog: drop the file on the window".into()));
            }
            waker(Wake::FileChosen(path));
        });
    }

    pub(super) fn rebuild(&mut self) {
        match (self.refused.clone(), &self.game) {
            (Some(origin), _) => self.open(origin),
            (None, Some(game)) => self.loader.load(game.origin.clone(), Purpose::Rebuild, None),
            (None, None) => {}
        }
    }

    pub(super) fn receive(&mut self, found: Found) {
        let running = self.game.as_ref().map(|game| game.cartridge().fingerprint());
        let refusal = match found {
            Found::Cartridge(loaded) => return self.finish_loading(loaded),
            Found::State(state) => return self.take_state("The dropped state", Ok(state)),
            // The player left its game while it was being read.
            Found::Replay(_, cartridge) if running != Some(cartridge.fingerprint()) => None,
            Found::Replay(replay, _) => self.play_replay(replay).err(),
            Found::Useless(report) => Some(report),
        };
        if let Some(report) = refusal {
            self.stderr.line(format_args!("error: {report}"));
            self.show_message(Message::problem(CANNOT_PLAY, &report.to_string()));
        }
    }

    pub(super) fn finish_loading(&mut self, Loaded { origin, purpose, result }: Loaded) {
        let is_running = self.game.as_ref().is_some_and(|game| game.origin == origin);
        match (result, purpose) {
            // The player left the game while it was building.
            (_, Purpose::Rebuild) if !is_running => {}
            (Ok(cartridge), Purpose::Rebuild) => {
                self.stop_recording();
                self.start(origin, cartridge);
                self.tell("Reloaded");
            }
            (Ok(cartridge), Purpose::Open | Purpose::Continue) => {
                self.remember(&origin);
                self.put_game_away();
                self.slot = 0;
                let is_from_shelf = self.game.is_none() && !self.shelf.entries().is_empty();
                let names_a = cartridge
                    .info()
                    .controls
                    .iter()
                    .any(|(input, _)| input.split(' ').any(|word| word == "A"));
                self.start(origin, cartridge);
                if let Some(reminder) =
                    self.with_context(ui::key_reminder).filter(|_| is_from_shelf && names_a)
                {
                    self.tell(reminder);
                }
                if purpose == Purpose::Continue {
                    self.continue_game();
                }
            }
            (Err(error), _) => self.refuse(origin, is_running, &error),
        }
    }

    fn start(&mut self, origin: Origin, cartridge: Cartridge) {
        // The old game writes its saved data as it goes, and the new one may be about to read the same.
        let old_fit = self.game.take().map(|game| game.fit());
        self.source_watcher.watch(cartridge.files());
        let (saver, states) = (self.saver(&cartridge), States::of(&cartridge, &self.folders));
        let game = Game::new(origin, &cartridge, self.settings().machine, self.seed(), saver, states);
        // A window that serves the game stays as the player has it.
        let is_too_small = game.fit().is_lost_in(self.window);
        let must_fit = old_fit != Some(game.fit()) && (is_too_small || self.settings().video.scale.is_some());
        self.game = Some(game);
        if must_fit {
            self.requests.push(Request::Fit(self.fit()));
        }
        self.refused = None;
        self.ui.close();
        self.needs_redraw = true;
    }

    /// Saved data that cannot be read is left as it is, and the game plays without.
    fn saver(&mut self, cartridge: &Cartridge) -> Saver {
        let Some(folder) = self.folders.in_data("saves") else { return Saver::default() };
        let waker = Arc::clone(&self.waker);
        let complain = move |report| waker(Wake::Trouble(format!("The game could not save: {report}")));
        Saver::open(SaveFile::of(cartridge, &folder), complain).unwrap_or_else(|report| {
            self.stderr.line(format_args!("error: {report}"));
            self.tell(format!("Playing without saved data: {}", in_one_line(&report)));
            Saver::default()
        })
    }

    fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    fn refuse(&mut self, origin: Origin, is_running: bool, error: &LoadError) {
        self.stderr.line(format_args!("error: {error}"));
        let running_files = self.game.as_ref().map_or(&[][..], |game| game.cartridge().files());
        self.source_watcher.watch(&[error.files(), if is_running { running_files } else { &[] }].concat());
        self.refused = (!is_running).then_some(origin);
        let title = if is_running { "The game did not build" } else { CANNOT_PLAY };
        self.show_message(Message::problem(title, &error.to_string()));
    }

    /// Goes back to watching the running game once the player has closed another cartridge's refusal.
    pub(super) fn forget_dismissed_refusal(&mut self) {
        if self.refused.take_if(|_| !self.ui.is_open()).is_some() {
            self.source_watcher.watch(self.game.as_ref().map_or(&[], |game| game.cartridge().files()));
        }
    }

    pub(super) fn reset(&mut self) {
        let seed = self.seed();
        if let Some(game) = &mut self.game {
            game.reset(seed);
            self.ui.close();
            self.tell("Reset");
        }
    }

    /// Writes what must outlast the running game.
    pub fn put_game_away(&mut self) {
        self.stop_recording();
        self.keep_state();
    }

    pub(super) fn leave_game(&mut self) {
        self.put_game_away();
        self.game = None;
        self.source_watcher.watch(&[]);
        self.fill_shelf();
        let fit = self.fit();
        if fit.picture.scale_in(self.window) < fit.scale {
            self.requests.push(Request::Fit(fit));
        }
    }

    /// The bundled games are there at once; the rest, which may be on a slow disk, follow.
    pub(super) fn fill_shelf(&mut self) {
        if self.shelf.entries().is_empty() {
            self.shelf = Shelf::bundled();
        }
        let (list, folders, waker) = (self.recent_list(), self.settings.folders(), Arc::clone(&self.waker));
        let own_folders = self.folders.clone();
        thread::spawn(move || {
            let recent = list.map_or(Ok(Vec::new()), |list| recent::read(&list)).unwrap_or_else(|report| {
                waker(Wake::Trouble(report.to_string()));
                Vec::new()
            });
            waker(Wake::ShelfFilled(Shelf::gather(recent, &folders).with_kept_states(&own_folders)));
        });
    }

    fn remember(&self, origin: &Origin) {
        if let (Origin::Disk(path), Some(list)) = (origin, self.recent_list()) {
            // Not worth a warning at every start on a read-only home.
            _ = recent::add(&list, path);
        }
    }

    fn recent_list(&self) -> Option<PathBuf> {
        self.folders.in_data("recent.ron")
    }
}
