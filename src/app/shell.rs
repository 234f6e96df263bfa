//! Everything that the app is and does, short of the window itself.

mod captures;
mod commands;
mod frames;
mod input;
mod loading;
mod replays;
mod slots;
#[cfg(test)]
mod tests;
mod view;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::clerk::Clerk;
use super::controls::Source;
use super::folders::{self, Folders};
use super::game::{Game, Motion};
use super::gamepads::{self, Gamepads};
use super::loader::{Found, Loaded, Loader, Origin};
use super::navigation::Repeat;
use super::notices::Notices;
use super::outlet::Outlet;
use super::pacer::Pacer;
use super::screen::Size;
use super::settings_file::SettingsFile;
use super::shelf::Shelf;
use super::speaker::Speaker;
use super::ui::{Capture, Device, Input, Message, SLOTS, Slot, Ui};
use super::watcher::Watcher;
use super::window::{Fit, MENUS};
use crate::config::{Key, Settings};
use crate::source::{ProgramOutput, Report};
use replays::Recording;

/// What the other threads have to say.
pub(super) enum Wake {
    Pad(gamepads::Report),
    SettingsSaved,
    SourcesSaved,
    Found(Box<Found>),
    ShelfFilled(Shelf),
    FileChosen(Option<PathBuf>),
    /// Confirms what the player asked for.
    Done(String),
    /// Something that the player should know, and that stops nothing.
    Trouble(String),
}

/// Hands a [`Wake`] to the shell, from any thread.
pub(super) type Waker = Arc<dyn Fn(Wake) + Send + Sync>;

/// What the shell asks of the window.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Request {
    Fit(Fit),
    Quit,
}

pub(super) struct Shell {
    game: Option<Game>,
    /// The cartridge whose refusal is on show. Saving one of its files tries it again.
    refused: Option<Origin>,
    shelf: Shelf,
    ui: Ui,
    notices: Notices,
    shows_stats: bool,
    /// The slot that the hotkeys use, and what the menus show of each.
    slot: usize,
    slots: [Option<Slot>; SLOTS],
    recording: Option<Recording>,

    settings: SettingsFile,
    /// The settings file's path as the controls screen shows it.
    settings_label: Option<String>,
    folders: Folders,
    /// The command line's; without it every run has its own.
    seed: Option<u64>,

    gamepads: Gamepads,
    held_keys: Vec<(Source, Key)>,
    last_used: Device,
    repeat: Option<Repeat>,
    /// When "press a button" has waited another second.
    capture_tick: Option<Instant>,
    pointer: Option<(f64, f64)>,
    /// Turns of the wheel that do not yet make a notch.
    scrolled: f32,

    window: Size,
    is_focused: bool,
    file_hovers: bool,
    is_choosing_file: bool,
    needs_redraw: bool,
    requests: Vec<Request>,

    pacer: Pacer,
    was_busy: bool,
    speaker: Speaker,
    loader: Loader,
    /// Writes states and replays.
    scribe: Clerk,
    /// Makes screenshots and GIFs, which can take seconds.
    painter: Clerk,
    settings_watcher: Watcher,
    source_watcher: Watcher,
    stdout: Outlet,
    stderr: Outlet,
    waker: Waker,
}

impl Shell {
    pub fn new(
        settings: SettingsFile,
        folders: Folders,
        seed: Option<u64>,
        speaker: Speaker,
        waker: Waker,
    ) -> Self {
        let watcher = |wake: fn() -> Wake| {
            let waker = Arc::clone(&waker);
            Watcher::new(move || waker(wake()))
        };
        let (loader_waker, mut program_output) = (Arc::clone(&waker), ProgramOutput::new());
        Self {
            game: None,
            refused: None,
            shelf: Shelf::default(),
            ui: Ui::default(),
            notices: Notices::default(),
            shows_stats: false,
            slot: 0,
            slots: Default::default(),
            recording: None,
            settings_label: settings.path().map(folders::label),
            folders,
            seed,
            gamepads: Gamepads::default(),
            held_keys: Vec::new(),
            last_used: Device::Keyboard,
            repeat: None,
            capture_tick: None,
            pointer: None,
            scrolled: 0.0,
            window: MENUS,
            is_focused: true,
            file_hovers: false,
            is_choosing_file: false,
            needs_redraw: true,
            requests: Vec::new(),
            pacer: Pacer::new(settings.current.machine.frame_rate, Instant::now()),
            was_busy: false,
            speaker,
            loader: Loader::new(move |found| loader_waker(Wake::Found(Box::new(found)))),
            scribe: Clerk::new(),
            painter: Clerk::new(),
            settings_watcher: watcher(|| Wake::SettingsSaved),
            source_watcher: watcher(|| Wake::SourcesSaved),
            stdout: Outlet::new(move |bytes| program_output.write(bytes)),
            stderr: Outlet::new(|bytes| io::stderr().write_all(bytes)),
            settings,
            waker,
        }
    }

    /// Starts with the command line's cartridge or else the shelf, and tells of a `mistake` in the settings.
    pub fn begin(&mut self, cartridge: Option<Loaded>, mistake: Option<Report>) {
        self.settings_watcher.watch(self.settings.path().map(PathBuf::from).as_slice());
        if let Some(loaded) = cartridge {
            self.finish_loading(loaded);
        }
        if self.game.is_none() {
            self.fill_shelf();
        }
        if let Some(mistake) = mistake {
            self.tell_of_settings(&mistake);
        }
        // The window is yet to open, and will do so at the right size.
        self.requests.clear();
    }

    pub fn settings(&self) -> &Settings {
        &self.settings.current
    }

    pub fn wake(&mut self, wake: Wake) {
        match wake {
            Wake::Pad(report) => self.hear_pad(report),
            Wake::SettingsSaved => self.reload_settings(),
            Wake::SourcesSaved => self.rebuild(),
            Wake::Found(found) => self.receive(*found),
            Wake::ShelfFilled(shelf) => {
                self.shelf = shelf;
                self.needs_redraw = true;
            }
            Wake::FileChosen(path) => {
                self.is_choosing_file = false;
                path.into_iter().for_each(|path| self.open(Origin::Disk(path)));
            }
            Wake::Done(text) => self.tell(text),
            Wake::Trouble(text) => self.warn(text),
        }
    }

    /// Does all that is due at `now`.
    pub fn advance(&mut self, now: Instant) {
        self.needs_redraw |= self.notices.expire(now);
        if let Some(press) = self.repeat.as_mut().and_then(|repeat| repeat.take_press(now)) {
            self.navigate(Input::Press(press));
        }
        if self.capture_tick.take_if(|tick| *tick <= now).is_some() {
            self.navigate(Input::Capture(Capture::Second));
        }
        self.capture_tick =
            self.ui.is_capturing().then(|| self.capture_tick.unwrap_or(now + Duration::from_secs(1)));
        if self.is_stopped() || self.motion() == Some(Motion::Paused) {
            self.game.iter_mut().for_each(Game::stop_clock);
        }
        if !self.was_busy {
            self.pacer.resume(now);
        }
        self.pacer.set_rate(self.frame_rate());
        while self.is_busy() && self.pacer.take_frame(now) {
            self.tick();
        }
        self.show_fault();
        self.update_recording(now);
        self.was_busy = self.is_busy();
    }

    /// When [`Self::advance`] next has something to do. Without a deadline the app sleeps until an event.
    pub fn deadline(&self) -> Option<Instant> {
        let frame = self.is_busy().then(|| self.pacer.next_frame());
        let repeat = self.repeat.as_ref().map(|repeat| repeat.due);
        let recording = self.recording.as_ref().and_then(|recording| recording.due);
        [frame, repeat, recording, self.capture_tick, self.notices.next_expiry()].into_iter().flatten().min()
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn take_redraw(&mut self) -> bool {
        std::mem::take(&mut self.needs_redraw)
    }

    fn shows_menus(&self) -> bool {
        self.game.is_none() || self.ui.is_open()
    }

    fn is_stopped(&self) -> bool {
        self.shows_menus()
            || self.is_choosing_file
            || (!self.is_focused && self.settings().pause_when_unfocused)
    }

    fn is_busy(&self) -> bool {
        self.speaker.is_busy() || self.game_has_work()
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notices.add(text);
        self.needs_redraw = true;
    }

    fn warn(&mut self, text: String) {
        self.stderr.line(format_args!("warning: {text}"));
        self.tell(text);
    }

    fn show_message(&mut self, message: Message) {
        self.ui.show_message(message);
        self.needs_redraw = true;
    }
}

/// A report's line number and summary, without the excerpt.
fn in_one_line(report: &Report) -> String {
    let text = report.to_string();
    let summary = text.lines().next().unwrap_or_default();
    let place = text.lines().find_map(|line| line.trim_start().strip_prefix("--> "));
    match place.and_then(|place| place.rsplit(':').nth(1)) {
        Some(line) => format!("line {line}: {summary}"),
        None => summary.to_owned(),
    }
}
