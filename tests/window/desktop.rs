//! A private desktop: an X server, a window manager and a home folder.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, Window};
use x11rb::rust_connection::RustConnection;

/// Long enough for a machine that is busy with other work.
const PATIENCE: Duration = Duration::from_secs(60);

/// Asks until there is an answer, and fails the test if none comes.
#[track_caller]
pub fn wait_for<T>(what: &str, mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        sleep(Duration::from_millis(25));
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut is_true: impl FnMut() -> bool) {
    wait_for(what, || is_true().then_some(()));
}

/// A process that ends with its test.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let program = command.get_program().to_owned();
        Self(
            command
                .spawn()
                .unwrap_or_else(|error| panic!("{program:?} is needed (scripts/test installs it): {error}")),
        )
    }

    pub fn signal(&self, name: &str) {
        _ = Command::new("sh").args(["-c", &format!("kill -{name} {}", self.0.id())]).status();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Servers remove their sockets only if they are asked to leave.
        if let Ok(None) = self.0.try_wait() {
            self.signal("TERM");
        }
        let start = Instant::now();
        while matches!(self.0.try_wait(), Ok(None)) && start.elapsed() < Duration::from_secs(3) {
            sleep(Duration::from_millis(10));
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    pub x: RustConnection,
    pub root: Window,
    display: String,
    /// In the order in which they end.
    servers: Vec<Process>,
    folder: TempDir,
}

impl Desktop {
    pub fn new() -> Self {
        let arguments = ["-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"];
        let mut server =
            Process::start(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.trim().is_empty(), "Xvfb did not start");
        let display = format!(":{}", number.trim());
        let (x, screen) = x11rb::connect(Some(&display)).unwrap();
        let root = x.setup().roots[screen].root;
        let mut desktop = Self { x, root, display, servers: vec![server], folder: TempDir::new().unwrap() };
        // Whatever the machine has, the app's only sound device is the one that a test starts.
        desktop.write("home/.asoundrc", "pcm.!default { type pulse }\n");
        let ready = desktop.path("ready");
        let mut openbox = desktop.command("openbox");
        openbox.args(["--sm-disable", "--startup"]).arg(format!("touch '{}'", ready.display()));
        desktop.servers.insert(0, Process::start(openbox.stdout(Stdio::null()).stderr(Stdio::null())));
        wait_until("the window manager", || ready.exists());
        desktop
    }

    /// A command that knows this desktop and nothing of the real one.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .envs(std::env::vars_os().filter(|(name, _)| name == "PATH"))
            .env("LANG", "C.UTF-8")
            .env("DISPLAY", &self.display)
            .env("HOME", self.path("home"))
            .env("XDG_RUNTIME_DIR", self.folder.path())
            .env("PULSE_SERVER", format!("unix:{}", self.path("sound").display()))
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:")
            .current_dir(self.folder.path())
            .stdin(Stdio::null());
        command
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: &str) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// A file's text, which is empty while there is no such file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Runs `xdotool` with these words.
    pub fn act(&self, words: &str) {
        let status = self.command("xdotool").args(words.split(' ')).status().expect("xdotool is needed");
        assert!(status.success(), "xdotool {words}");
    }

    pub fn active_window(&self) -> Option<Window> {
        self.numbers(self.root, "_NET_ACTIVE_WINDOW").first().copied().filter(|&window| window != 0)
    }

    pub fn atom(&self, name: &str) -> Atom {
        self.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    pub fn property(&self, window: Window, name: &str) -> Vec<u8> {
        let request = self.x.get_property(false, window, self.atom(name), AtomEnum::ANY, 0, 1024).unwrap();
        request.reply().map(|reply| reply.value).unwrap_or_default()
    }

    pub fn numbers(&self, window: Window, name: &str) -> Vec<u32> {
        self.property(window, name).as_chunks().0.iter().map(|&bytes| u32::from_ne_bytes(bytes)).collect()
    }
}
