//! Joins the app's parts: the input router, the menus, the library and the session. It knows no window.

mod commands;
mod loading;
#[cfg(test)]
mod tests;
mod view;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::background_writer::BackgroundWriter;
use super::captures::Captures;
use super::input::{InputEvent, InputRouter, Listener, Receivers, Routed};
use super::library::{Library, Loaded};
use super::notices::Notices;
use super::pacer::Pacer;
use super::screen::{Size, Viewport};
use super::session::{Game, Motion, Outputs, Services, Session};
use super::speaker::{News, Speaker};
use super::wake::Wake;
use super::watcher::Watcher;
use super::window::{Fit, MENUS};
use crate::config::Settings;
use crate::source::Report;
use crate::store::{ProgramOutput, SettingsFile};
use crate::ui::{Message, Ui};

/// What the shell asks of the window.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Request {
    Fit(Fit),
    Quit,
}

/// What the shell knows of the window, and wants from it.
struct WindowState {
    size: Size,
    is_focused: bool,
    file_hovers: bool,
    shows_stats: bool,
    needs_redraw: bool,
    requests: Vec<Request>,
}

pub(super) struct Shell {
    session: Option<Session>,
    library: Library,
    input: InputRouter,
    ui: Ui,
    window: WindowState,
    settings: SettingsFile,
    settings_watcher: Watcher,
    /// The command line's; without it every run has its own.
    seed: Option<u64>,
    /// A stand-alone game has no shelf, and opens no other game.
    is_stand_alone: bool,
    pacer: Pacer,
    was_busy: bool,
    speaker: Speaker,
    captures: Captures,
    stdout: BackgroundWriter,
    notices: Notices,
    services: Services,
}

impl Shell {
    pub fn new(settings: SettingsFile, seed: Option<u64>, speaker: Speaker, services: Services) -> Self {
        let Services { folders, clock, waker } = services.clone();
        let (library_waker, mut program_output) = (Arc::clone(&waker), ProgramOutput::new());
        Self {
            session: None,
            library: Library::new(folders.clone(), move |event| library_waker(Wake::Library(event))),
            input: InputRouter::new(clock.clone()),
            ui: Ui::default(),
            window: WindowState {
                size: MENUS,
                is_focused: true,
                file_hovers: false,
                shows_stats: false,
                needs_redraw: true,
                requests: Vec::new(),
            },
            seed,
            is_stand_alone: false,
            pacer: Pacer::new(settings.current.machine.frame_rate, clock.now()),
            was_busy: false,
            speaker,
            captures: Captures::new(folders, Arc::clone(&waker)),
            settings_watcher: Watcher::new(move || waker(Wake::SettingsSaved)),
            settings,
            stdout: BackgroundWriter::new(move |bytes| program_output.write(bytes)),
            notices: Notices::new(clock),
            services,
        }
    }

    /// Starts with the command line's cartridge or else the shelf, and tells of a `mistake` in the settings.
    pub fn begin(&mut self, cartridge: Option<Loaded>, is_stand_alone: bool, mistake: Option<Report>) {
        self.is_stand_alone = is_stand_alone;
        self.settings_watcher.watch(self.settings.path().map(PathBuf::from).as_slice());
        if let Some(loaded) = cartridge {
            self.finish_loading(loaded);
        }
        if self.session.is_none() {
            self.library.fill_shelf(self.settings.shelf_folders());
        }
        if let Some(Session { slots, .. }) = self.session.as_mut().filter(|_| is_stand_alone) {
            slots.refresh();
            if slots.has_kept_place() {
                self.notices.tell("To go on with your last game, choose Continue in the menu");
            }
        }
        if let Some(mistake) = mistake {
            self.tell_of_settings(&mistake);
        }
        // The window is yet to open, and will do so at the right size.
        self.window.requests.clear();
    }

    /// Keeps the player's place, and returns once all that the app has begun to write is written.
    pub fn shut_down(mut self) {
        self.end_session();
    }

    pub fn settings(&self) -> &Settings {
        &self.settings.current
    }

    pub fn wake(&mut self, wake: Wake) {
        match wake {
            Wake::Pad(event) => self.hear(InputEvent::Pad(event)),
            Wake::Keycaps(keycaps) => {
                self.input.keycaps = keycaps;
                self.window.needs_redraw = true;
            }
            Wake::SettingsSaved => self.reload_settings(),
            Wake::Library(event) => self.hear_library(event),
            Wake::Done(text) => self.notices.tell(text),
            Wake::Trouble(text) => self.notices.warn(text),
            #[cfg(unix)]
            Wake::Terminate => self.window.requests.push(Request::Quit),
        }
    }

    pub fn hear(&mut self, event: InputEvent) {
        let mut receivers = Receivers {
            listener: self.listener(),
            viewport: self.viewport(),
            game: self.session.as_mut().map(|session| &mut session.game),
            settings: &self.settings.current,
            is_focused: self.window.is_focused,
        };
        for routed in self.input.route(event, &mut receivers) {
            match routed {
                Routed::Menus(input) => self.navigate(input),
                Routed::Hotkey(hotkey, source) => self.obey_hotkey(hotkey, source),
                Routed::Notice(text) => self.notices.tell(text),
                Routed::Log(text) => self.notices.log(text),
                Routed::Redraw => self.window.needs_redraw = true,
            }
        }
    }

    pub fn focus(&mut self, is_focused: bool) {
        (self.window.is_focused, self.window.needs_redraw) = (is_focused, true);
        if !is_focused {
            self.hear(InputEvent::FocusLost);
        } else if let Some(session) = &mut self.session {
            session.game.refresh_saved_data();
        }
    }

    pub fn resized(&mut self, size: Size) {
        self.window.size = Size::new(size.width.max(1), size.height.max(1));
        self.window.needs_redraw = true;
    }

    /// The desktop itself has made the window fullscreen, or has undone that.
    pub fn follow_fullscreen(&mut self, is_fullscreen: bool) {
        self.settings.set_fullscreen(is_fullscreen);
    }

    pub fn hover(&mut self, file_hovers: bool) {
        (self.window.file_hovers, self.window.needs_redraw) = (file_hovers, true);
    }

    /// Does all that is due.
    pub fn advance(&mut self) {
        let now = self.services.clock.now();
        if let Some(input) = self.input.take_due(self.listener()) {
            self.navigate(input);
        }
        if let Some(session) = &mut self.session {
            session.game.controls.analog = self.input.gamepads.analog(&self.settings.current);
        }
        let is_stopped = self.listener() != Listener::Game;
        if let Some(Session { game, .. }) = &mut self.session
            && (is_stopped || game.transport.motion() == Motion::Paused)
        {
            game.stop_clock();
        }
        if !self.was_busy {
            self.pacer.resume(now);
        }
        self.pacer.set_rate(self.frame_rate());
        while self.is_busy() && self.pacer.take_frame(now) {
            self.tick();
        }
        self.show_fault();
        if let Some(session) = &mut self.session {
            session.update_recording(&mut self.notices);
            self.window.needs_redraw |= session.game.take_redraw();
        }
        self.window.needs_redraw |= self.notices.update();
        self.was_busy = self.is_busy();
    }

    /// When [`Self::advance`] next has something to do. Without a deadline the app sleeps until an event.
    pub fn deadline(&self) -> Option<Instant> {
        let frame = self.is_busy().then(|| self.pacer.next_frame());
        let recording = self.session.as_ref().and_then(Session::recording_deadline);
        [frame, recording, self.input.deadline(), self.notices.next_expiry()].into_iter().flatten().min()
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.window.requests)
    }

    pub fn take_redraw(&mut self) -> bool {
        std::mem::take(&mut self.window.needs_redraw)
    }

    /// One of the app's frames.
    fn tick(&mut self) {
        let (frame_rate, volume, has_work) =
            (self.frame_rate(), self.settings().audio.volume, self.game_has_work());
        let mut outputs =
            Outputs { gamepads: &self.input.gamepads, stdout: &self.stdout, notices: &mut self.notices };
        let news =
            match self.session.as_mut().filter(|_| has_work).and_then(|session| session.tick(&mut outputs)) {
                Some(sound) => self.speaker.play(&sound, volume),
                None if self.speaker.is_busy() => self.speaker.play_rest(frame_rate, volume),
                None => None,
            };
        match news {
            Some(News::NoDevice) => self.notices.warn("No sound device: playing on without sound".into()),
            Some(News::DeviceIsBack) => self.notices.tell("Sound is back"),
            None => {}
        }
        self.window.needs_redraw |= has_work && self.window.shows_stats;
    }

    /// Waits until nothing else is on show, and no rewind is on its way out of the fault.
    fn show_fault(&mut self) {
        let Some(session) = self.session.as_mut().filter(|_| !self.ui.is_open()) else { return };
        if session.game.transport.motion() != Motion::Rewind
            && let Some(fault) = session.game.take_fault()
        {
            session.slots.refresh();
            self.notices.log(format_args!("error: {fault}"));
            self.show_message(Message::fault(&fault, self.is_stand_alone));
        }
    }

    fn show_message(&mut self, message: Message) {
        self.ui.show_message(message);
        self.window.needs_redraw = true;
    }

    fn game(&self) -> Option<&Game> {
        self.session.as_ref().map(|session| &session.game)
    }

    fn listener(&self) -> Listener {
        let waits_for_focus = !self.window.is_focused && self.settings().pause_when_unfocused;
        if self.ui.is_capturing() {
            Listener::Capture
        } else if self.shows_menus() {
            Listener::Menus
        } else if self.library.is_choosing_file() || waits_for_focus {
            Listener::Nobody
        } else {
            Listener::Game
        }
    }

    fn shows_menus(&self) -> bool {
        self.session.is_none() || self.ui.is_open()
    }

    fn viewport(&self) -> Viewport {
        Viewport { size: self.window.size, fills: self.settings().video.fill }
    }

    /// A replay has a rate of its own.
    fn frame_rate(&self) -> u32 {
        self.game().map_or(self.settings().machine.frame_rate, |game| game.console().frame_rate())
    }

    fn game_has_work(&self) -> bool {
        self.listener() == Listener::Game && self.game().is_some_and(Game::has_work)
    }

    fn is_busy(&self) -> bool {
        self.speaker.is_busy() || self.game_has_work()
    }
}
