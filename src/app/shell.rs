//! Everything that the app is and does, short of the window itself.

mod commands;
mod input;
mod loading;
#[cfg(test)]
mod tests;
mod view;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::controls::Source;
use super::game::Game;
use super::gamepads::{self, Gamepads};
use super::loader::{Loaded, Loader, Origin};
use super::navigation::Repeat;
use super::notices::Notices;
use super::outlet::Outlet;
use super::pacer::Pacer;
use super::screen::Size;
use super::settings_file::SettingsFile;
use super::shelf::Shelf;
use super::speaker::{News, Speaker};
use super::ui::{Capture, Device, Input, Message, Ui};
use super::watcher::Watcher;
use super::window::{Fit, MENUS};
use crate::config::{Key, Settings};
use crate::source::Report;

/// What the other threads have to say.
pub(super) enum Wake {
    Pad(gamepads::Report),
    SettingsSaved,
    SourcesSaved,
    Loaded(Box<Loaded>),
    ShelfFilled(Shelf),
    FileChosen(Option<PathBuf>),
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

    settings: SettingsFile,
    /// The settings file's path as the controls screen shows it.
    settings_label: Option<String>,
    data_folder: Option<PathBuf>,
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
    settings_watcher: Watcher,
    source_watcher: Watcher,
    stdout: Outlet,
    stderr: Outlet,
    waker: Waker,
}

impl Shell {
    pub fn new(
        settings: SettingsFile,
        data_folder: Option<PathBuf>,
        seed: Option<u64>,
        speaker: Speaker,
        waker: Waker,
    ) -> Self {
        let watcher = |wake: fn() -> Wake| {
            let waker = Arc::clone(&waker);
            Watcher::new(move || waker(wake()))
        };
        let loader_waker = Arc::clone(&waker);
        Self {
            game: None,
            refused: None,
            shelf: Shelf::default(),
            ui: Ui::default(),
            notices: Notices::default(),
            shows_stats: false,
            settings_label: settings.label(),
            data_folder,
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
            loader: Loader::new(move |loaded| loader_waker(Wake::Loaded(Box::new(loaded)))),
            settings_watcher: watcher(|| Wake::SettingsSaved),
            source_watcher: watcher(|| Wake::SourcesSaved),
            stdout: Outlet::new(io::stdout()),
            stderr: Outlet::new(io::stderr()),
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
            Wake::Loaded(loaded) => self.finish_loading(*loaded),
            Wake::ShelfFilled(shelf) => {
                self.shelf = shelf;
                self.needs_redraw = true;
            }
            Wake::FileChosen(path) => {
                self.is_choosing_file = false;
                path.into_iter().for_each(|path| self.open(Origin::Disk(path)));
            }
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
        if self.is_stopped() {
            self.game.iter_mut().for_each(Game::stop_clock);
        }
        if !self.was_busy {
            self.pacer.resume(now);
        }
        while self.is_busy() && self.pacer.take_frame(now) {
            self.run_frame();
        }
        self.was_busy = self.is_busy();
    }

    /// When [`Self::advance`] next has something to do. Without a deadline the app sleeps until an event.
    pub fn deadline(&self) -> Option<Instant> {
        let frame = self.is_busy().then(|| self.pacer.next_frame());
        let repeat = self.repeat.as_ref().map(|repeat| repeat.due);
        [frame, repeat, self.capture_tick, self.notices.next_expiry()].into_iter().flatten().min()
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
        self.speaker.is_busy() || (!self.is_stopped() && self.game.as_ref().is_some_and(Game::has_work))
    }

    fn run_frame(&mut self) {
        let Settings { machine, audio, .. } = self.settings.current;
        let is_stopped = self.is_stopped();
        let Some(game) = self.game.as_mut().filter(|game| !is_stopped && game.has_work()) else {
            let news = self.speaker.play_rest(machine.frame_rate, audio.volume);
            return self.tell_of_sound(news);
        };
        self.needs_redraw |= game.step() || self.shows_stats;
        let console = game.console();
        self.stdout.write(console.output());
        for (seat, rumble) in console.rumbles().into_iter().enumerate() {
            let Some(rumble) = rumble else { continue };
            let length = Duration::from_secs(rumble.frames.into()) / machine.frame_rate;
            self.gamepads.rumble(seat, f32::from(rumble.percent) / 100.0, length);
        }
        let news = self.speaker.play(console.samples(), audio.volume);
        if let Some(fault) = game.take_fault() {
            self.stderr.line(format_args!("error: {fault}"));
            self.show_message(Message::fault(&fault));
        }
        self.tell_of_sound(news);
    }

    fn tell_of_sound(&mut self, news: Option<News>) {
        match news {
            Some(News::NoDevice) => self.warn("No sound device: playing on without sound".into()),
            Some(News::DeviceIsBack) => self.tell("Sound is back"),
            None => {}
        }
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
