//! A private X server and home folder, in which RetroArch runs with nothing online.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// Long enough for a machine that is busy with other work.
const PATIENCE: Duration = Duration::from_secs(60);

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

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A process that ends with its test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // An X server removes its socket only if it is asked to leave.
        if let Ok(None) = self.0.try_wait() {
            _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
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
    display: String,
    _server: Process,
    home: TempDir,
}

impl Desktop {
    pub fn new() -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "640x400x24", "-nolisten", "tcp", "-noreset"]);
        let mut server = Process(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let desktop =
            Self { display: format!(":{}", number.trim()), _server: server, home: TempDir::new().unwrap() };
        desktop.write("options.cfg", "bakebox_seed = \"same\"\n");
        desktop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        let no_bus = format!("unix:path={}", self.path("no-bus").display());
        command
            .current_dir(self.home.path())
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap())
            .envs([("HOME", self.home.path()), ("XDG_RUNTIME_DIR", self.home.path())])
            .envs([("DBUS_SESSION_BUS_ADDRESS", &no_bus), ("DBUS_SYSTEM_BUS_ADDRESS", &no_bus)])
            .envs([("DISPLAY", &*self.display), ("LANG", "C.UTF-8")]);
        command
    }

    #[track_caller]
    fn run(&self, program: impl AsRef<Path>, arguments: &[&str]) {
        let output = self.command(program).args(arguments).output().expect("hosts/libretro/test provides it");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    #[track_caller]
    pub fn bakebox(&self, arguments: &[&str]) {
        self.run(project("target/release/bakebox"), arguments);
    }

    #[track_caller]
    pub fn xdotool(&self, words: &str) {
        self.run("xdotool", &words.split(' ').collect::<Vec<_>>());
    }

    /// Starts RetroArch on a file, with more lines of `settings`.
    pub fn open(&self, file: &str, settings: &str, arguments: &[&str]) -> RetroArch {
        self.write("retroarch.cfg", include_str!("retroarch.cfg"));
        let cores = project("target/libretro").canonicalize().unwrap();
        let folders = format!("libretro_directory = \"{0}\"\nlibretro_info_path = \"{0}\"", cores.display());
        self.write("more.cfg", &format!("{folders}\n{settings}"));
        let log = File::create(self.path("log")).unwrap();
        let mut command = self.command("retroarch");
        command
            .args(["--verbose", "--config=retroarch.cfg", "--appendconfig=more.cfg", "--libretro"])
            .arg(cores.join("bakebox_libretro.so"))
            .args(arguments)
            .arg(self.path(file))
            .stdin(Stdio::piped())
            .stdout(log.try_clone().unwrap())
            .stderr(log);
        RetroArch { process: Process(command.spawn().expect("retroarch")), log: self.path("log") }
    }

    /// Starts RetroArch on a program, and waits for its first line.
    pub fn play(&self, source: &str, settings: &str) -> RetroArch {
        self.write("game.basm", source);
        let retroarch = self.open("game.basm", settings, &[]);
        wait_for("the first line", || retroarch.printed().pop());
        retroarch
    }
}

pub struct RetroArch {
    process: Process,
    log: PathBuf,
}

impl RetroArch {
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.log).unwrap()).into_owned()
    }

    /// The whole lines that the core has logged.
    pub fn printed(&self) -> Vec<String> {
        let line = |line: &str| Some(line.split_once("[Bakebox] ")?.1.strip_suffix('\n')?.to_owned());
        self.log().split_inclusive('\n').filter_map(line).collect()
    }

    #[track_caller]
    pub fn prints_last(&self, line: &str) {
        wait_for(&format!("`{line}`"), || self.printed().pop().filter(|last| last == line));
    }

    pub fn send(&mut self, command: &str) {
        writeln!(self.process.0.stdin.as_mut().unwrap(), "{command}").unwrap();
    }

    /// Waits for the end, and returns whether it was a good one.
    pub fn ends_well(&mut self) -> bool {
        wait_for("RetroArch to end", || self.process.0.try_wait().unwrap()).success()
    }

    #[track_caller]
    pub fn quit(mut self) {
        self.send("QUIT");
        assert!(self.ends_well());
    }
}

impl Drop for RetroArch {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let log = self.log();
            let lines: Vec<&str> = log.lines().collect();
            eprintln!("{}", lines[lines.len().saturating_sub(40)..].join("\n"));
        }
    }
}
