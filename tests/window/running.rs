//! The real executable, running on a private desktop.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicUsize, Ordering};

use x11rb::protocol::xproto::{ConnectionExt, ImageFormat, Window};

use crate::desktop::{Desktop, Process, wait_for, wait_until};

pub const BAKEBOX: &str = env!("CARGO_BIN_EXE_bakebox");
pub const SETTINGS: &str = "home/.config/bakebox/config.ron";

/// What a window shows.
#[derive(PartialEq)]
pub struct Shot {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<u32>,
}

impl Shot {
    pub fn at(&self, x: u32, y: u32) -> u32 {
        self.pixels[(y * self.width + x) as usize]
    }

    pub fn count(&self, color: u32) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == color).count()
    }
}

pub struct Running<'a> {
    pub desktop: &'a Desktop,
    pub process: Process,
    pub window: Window,
    name: String,
}

impl Desktop {
    pub fn bakebox(&self) -> Command {
        self.command(BAKEBOX)
    }

    /// Plays this bakerVM source, saved as `game.basm`.
    pub fn play(&self, source: &str) -> Running<'_> {
        self.start(|command| command.arg(self.write("game.basm", source)))
    }

    /// Plays or continues the shelf's last cartridge. The shelf fills in the background, so a try that was too
    /// early, and chose another, is followed by a slower one.
    #[track_caller]
    pub fn last_of_the_shelf_shows(&self, color: u32) {
        let shows_it = |seconds: u32| {
            let app = self.start(|command| command);
            self.act(&format!("sleep {seconds} key Left Return Return"));
            wait_until("a game", || app.title() != "Bakebox");
            self.act(&format!("sleep {seconds}"));
            app.shot().is_some_and(|shot| shot.at(shot.width / 2, shot.height / 2) == color)
        };
        assert!([1, 2, 4, 8, 16].into_iter().any(shows_it), "the last cartridge never showed #{color:06x}");
    }

    /// Starts Bakebox, and waits until its window has the keyboard.
    pub fn start(&self, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Running<'_> {
        self.start_program(BAKEBOX, prepare)
    }

    /// As [`Self::start`], with another executable.
    pub fn start_program(
        &self,
        program: impl AsRef<OsStr>,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Running<'_> {
        let mut app = self.start_inside(self.root, program, prepare);
        app.window = wait_for("a window", || {
            assert_eq!(app.process.0.try_wait().unwrap(), None);
            self.active_window().filter(|&active| self.numbers(active, "_NET_WM_PID") == [app.process.0.id()])
        });
        app
    }

    /// Starts Bakebox where it will show inside another's `window`, such as a compositor's.
    pub fn start_inside(
        &self,
        window: Window,
        program: impl AsRef<OsStr>,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Running<'_> {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        let name = format!("bakebox-{}", STARTED.fetch_add(1, Ordering::Relaxed));
        let log = |stream: &str| File::create(self.path(&format!("{name}.{stream}"))).unwrap();
        let process = Process::start(prepare(self.command(program).stdout(log("out")).stderr(log("err"))));
        Running { desktop: self, process, window, name }
    }
}

impl Running<'_> {
    pub fn shot(&self) -> Option<Shot> {
        let x = &self.desktop.x;
        let size = x.get_geometry(self.window).ok()?.reply().ok()?;
        let image = x.get_image(ImageFormat::Z_PIXMAP, self.window, 0, 0, size.width, size.height, !0);
        let bytes = image.ok()?.reply().ok()?.data;
        let pixels = bytes.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes) & 0xff_ffff).collect();
        Some(Shot { width: size.width.into(), height: size.height.into(), pixels })
    }

    #[track_caller]
    pub fn wait_for_shot(&self, what: &str, is_right: impl Fn(&Shot) -> bool) -> Shot {
        wait_for(what, || self.shot().filter(&is_right))
    }

    /// Waits until the middle of the window has this colour.
    #[track_caller]
    pub fn shows(&self, color: u32) {
        self.wait_for_shot(&format!("#{color:06x}"), |shot| {
            shot.at(shot.width / 2, shot.height / 2) == color
        });
    }

    /// Waits until a menu or a message lies over a game of this colour.
    #[track_caller]
    pub fn covers(&self, color: u32) {
        self.wait_for_shot("a panel", |shot| shot.at(shot.width / 2, shot.height / 2) != color);
    }

    pub fn title(&self) -> String {
        String::from_utf8(self.desktop.property(self.window, "_NET_WM_NAME")).unwrap()
    }

    /// Taps keys, by their X names.
    pub fn tap(&self, keys: &str) {
        self.desktop.act(&format!("key {keys}"));
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.desktop.act(&format!("windowsize {} {width} {height}", self.window));
        wait_until("the new size", || {
            let size = self.desktop.x.get_geometry(self.window).unwrap().reply().unwrap();
            (size.width.into(), size.height.into()) == (width, height)
        });
    }

    pub fn output(&self) -> String {
        self.desktop.read(&format!("{}.out", self.name))
    }

    /// Waits until a program that is [`BUTTON_WATCH`](crate::programs::BUTTON_WATCH) sees these players' buttons.
    #[track_caller]
    pub fn holds(&self, buttons: [u16; 4]) {
        let packed =
            buttons.iter().rev().fold(0, |packed, &held| packed * 1024 + u64::from(held)).to_string();
        wait_until(&format!("the buttons {buttons:?}"), || self.output().lines().last() == Some(&packed));
    }

    pub fn errors(&self) -> String {
        self.desktop.read(&format!("{}.err", self.name))
    }

    #[track_caller]
    pub fn reports(&self, words: &str) {
        wait_until(words, || self.errors().contains(words));
    }

    /// Whether the process has loaded a library with this in its name.
    pub fn uses_library(&self, name: &str) -> bool {
        fs::read_to_string(format!("/proc/{}/maps", self.process.0.id())).unwrap().contains(name)
    }

    pub fn quit(&mut self) -> ExitStatus {
        self.tap("ctrl+q");
        wait_for("the end", || self.process.0.try_wait().unwrap())
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("Bakebox's output:\n{:.500}\nIts standard error:\n{}", self.output(), self.errors());
        }
    }
}
