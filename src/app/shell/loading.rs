//! Begins and ends sessions with what the library has loaded.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use super::{Request, Shell};
use crate::app::library::{Found, LibraryEvent, Loaded, Purpose, Running};
use crate::app::notices::in_one_line;
use crate::app::session::Session;
use crate::app::window::Fit;
use crate::console::Flags;
use crate::source::Report;
use crate::store::Origin;
use crate::ui::{self, Message};
use crate::{Cartridge, LoadError, Replay};

const CANNOT_PLAY: &str = "This cannot be played";

impl Shell {
    /// Starts on a cartridge, or on a state or replay for the running game.
    pub fn open(&mut self, path: PathBuf) {
        self.hover(false);
        self.library.open(path, self.running());
    }

    /// Restarts the game with a replay that has passed [`Replay::check_states`] on `build`.
    pub fn play_replay(&mut self, replay: Replay, build: &Cartridge) -> Result<(), Report> {
        if let Some(session) = &mut self.session {
            let flags = Flags { seed: self.seed, cycles_per_frame: self.settings.cycles_flag() };
            session.play_replay(replay, build, flags, &mut self.notices)?;
            self.ui.close();
        }
        Ok(())
    }

    pub fn record_to(&mut self, path: PathBuf) -> Result<(), Report> {
        self.session.as_mut().map_or(Ok(()), |session| session.record_to(path))
    }

    fn running(&self) -> Option<Running> {
        let session = self.session.as_ref()?;
        Some(Running { origin: session.origin.clone(), states: session.slots.states().clone() })
    }

    fn is_running(&self, origin: &Origin) -> bool {
        self.session.as_ref().is_some_and(|session| session.origin == *origin)
    }

    pub(super) fn hear_library(&mut self, event: LibraryEvent) {
        match event {
            LibraryEvent::SourcesSaved => self.library.rebuild(self.running()),
            LibraryEvent::Found(found) => self.receive(*found),
            LibraryEvent::ShelfFilled(shelf) => {
                self.library.set_shelf(shelf);
                self.window.needs_redraw = true;
            }
            LibraryEvent::FileChosen(path) => {
                self.library.stop_choosing();
                if let Some(path) = path {
                    self.open(path);
                }
            }
            LibraryEvent::Trouble(text) => self.notices.warn(text),
        }
    }

    fn receive(&mut self, found: Found) {
        let mut refusal = None;
        match found {
            Found::Cartridge(loaded) if self.is_stand_alone && !self.is_running(&loaded.origin) => {
                self.notices.tell("This plays only its own game");
            }
            Found::Cartridge(loaded) => self.finish_loading(loaded),
            // The player left its game while it was being read.
            Found::State(origin, _) | Found::Replay(origin, ..) if !self.is_running(&origin) => {}
            Found::State(_, state) => {
                if self
                    .session
                    .as_mut()
                    .is_some_and(|session| session.load("The dropped state", state, &mut self.notices))
                {
                    self.ui.close();
                }
            }
            Found::Replay(_, replay, build) => refusal = self.play_replay(*replay, &build).err(),
            Found::Useless(report) => refusal = Some(report),
        }
        if let Some(report) = refusal {
            self.notices.log(format_args!("error: {report}"));
            self.show_message(Message::problem(CANNOT_PLAY, &report.to_string()));
        }
    }

    pub(super) fn finish_loading(&mut self, Loaded { origin, purpose, result }: Loaded) {
        let old_fit = self.game().map(|game| Fit::of(game.build()));
        match (result, purpose) {
            // The player left the game while it was building.
            (_, Purpose::Rebuild) if !self.is_running(&origin) => {}
            (Ok(cartridge), Purpose::Rebuild) => {
                let slot = self.session.as_ref().map_or(0, |session| session.slots.current);
                self.end_session();
                self.notices.tell("Reloaded");
                self.start(origin, &cartridge, old_fit).slots.current = slot;
            }
            (Ok(cartridge), Purpose::Open | Purpose::Continue) => {
                if !self.is_stand_alone {
                    self.library.remember(&origin);
                }
                if self.session.is_none() && (self.is_stand_alone || !self.library.entries().is_empty()) {
                    self.remind_of_keys(&cartridge);
                }
                self.end_session();
                self.start(origin, &cartridge, old_fit);
                if let Some(session) = self.session.as_mut().filter(|_| purpose == Purpose::Continue) {
                    session.resume_kept(&mut self.notices);
                }
            }
            (Err(error), _) => self.refuse(origin, &error),
        }
    }

    fn remind_of_keys(&mut self, cartridge: &Cartridge) {
        let names_a =
            cartridge.info().controls.iter().any(|(input, _)| input.split(' ').any(|word| word == "A"));
        if let Some(reminder) = self.with_context(ui::key_reminder).filter(|_| names_a) {
            self.notices.tell(reminder);
        }
    }

    /// The last session must have ended, because this one may read the saved data that it writes.
    fn start(&mut self, origin: Origin, cartridge: &Cartridge, old_fit: Option<Fit>) -> &mut Session {
        self.library.watch(cartridge.files(), None);
        self.tell_of_warnings(cartridge);
        // A window that serves the game stays as the player has it.
        let (wish, scale) = (Fit::of(cartridge), self.settings().video.scale);
        if old_fit != Some(wish) && (wish.is_lost_in(self.window.size) || scale.is_some()) {
            self.window.requests.push(Request::Fit(Fit { scale: scale.unwrap_or(wish.scale), ..wish }));
        }
        self.ui.close();
        let (pace, seed, services) = (self.settings().machine, self.seed(), self.services.clone());
        self.session.insert(Session::start(origin, cartridge, pace, seed, services, &mut self.notices))
    }

    fn tell_of_warnings(&mut self, cartridge: &Cartridge) {
        for warning in cartridge.warnings() {
            self.notices.log(format_args!("warning: {warning}"));
        }
        if let [first, others @ ..] = cartridge.warnings() {
            let more =
                if others.is_empty() { String::new() } else { format!(" (and {} more)", others.len()) };
            self.notices.tell(format!("Warning{more}, {}", in_one_line(first)));
        }
    }

    pub(super) fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    fn refuse(&mut self, origin: Origin, error: &LoadError) {
        self.notices.log(format_args!("error: {error}"));
        let title = if self.is_running(&origin) {
            self.library.watch(&[error.files(), &self.running_files()].concat(), None);
            "The game did not build"
        } else {
            self.library.watch(error.files(), Some(origin));
            CANNOT_PLAY
        };
        self.show_message(Message::problem(title, &error.to_string()));
    }

    /// Goes back to watching the running game once the player has closed another cartridge's refusal.
    pub(super) fn forget_dismissed_refusal(&mut self) {
        if self.library.watches_a_refusal() && !self.ui.is_open() {
            self.library.watch(&self.running_files(), None);
        }
    }

    fn running_files(&self) -> Vec<PathBuf> {
        self.session.as_ref().map(|session| session.cartridge().files().to_vec()).unwrap_or_default()
    }

    pub(super) fn end_session(&mut self) {
        if let Some(mut session) = self.session.take() {
            session.put_away(&mut self.notices);
            session.end(&mut self.notices);
        }
    }

    pub(super) fn go_back_to_shelf(&mut self) {
        self.end_session();
        self.library.watch(&[], None);
        self.library.fill_shelf(self.settings.shelf_folders());
        let fit = self.fit();
        if fit.picture.scale_in(self.window.size) < fit.scale {
            self.window.requests.push(Request::Fit(fit));
        }
    }
}
