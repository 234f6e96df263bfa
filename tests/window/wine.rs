//! The Windows package, under Wine. `scripts/test-targets` makes it and runs these.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use editpe::Image;

use crate::desktop::{Desktop, Process, wait_for, wait_until};
use crate::programs::*;
use crate::running::Running;
use crate::sound_card::SoundCard;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// A Windows of its own, with the package unpacked.
struct Wine<'a> {
    desktop: &'a Desktop,
    package: PathBuf,
}

impl<'a> Wine<'a> {
    fn new(desktop: &'a Desktop) -> Self {
        let wine = Self { desktop, package: desktop.unpack("windows-x86_64.zip") };
        // The server stays, or each command would start Windows anew.
        fs::create_dir(desktop.path("home/.wine")).unwrap();
        assert!(
            desktop
                .command("wineserver")
                .arg("--persistent")
                .stderr(Stdio::null())
                .status()
                .unwrap()
                .success()
        );
        assert!(
            wine.command("wineboot").stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success()
        );
        wine.compile(
            "bcryptprimitives",
            "home/.wine/drive_c/windows/system32/bcryptprimitives.dll",
            &["-shared"],
        );
        wine
    }

    fn compile(&self, source: &str, output: &str, flags: &[&str]) {
        let mut compiler = self.desktop.command("x86_64-w64-mingw32-gcc");
        compiler
            .args(["-Wall", "-Wextra", "-Werror", "-o", output])
            .arg(format!("{PROJECT}/tests/window/wine/{source}.c"));
        assert!(compiler.args(flags).status().unwrap().success());
    }

    fn prepare<'c>(&self, command: &'c mut Command, program: impl AsRef<OsStr>) -> &'c mut Command {
        // Without these Wine would offer to fetch .NET and a browser, and would add menu entries.
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=").env("WINEDEBUG", "-all");
        command.env("WINEPATH", format!("Z:{}", self.package.display()).replace('/', "\\")).arg(program)
    }

    fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = self.desktop.command("wine");
        self.prepare(&mut command, program);
        command
    }

    /// Runs these lines as cmd does, with the package on the path.
    fn batch(&self, lines: &str) -> String {
        self.desktop.write("run.bat", &format!("@echo off\n{lines}\n").replace('\n', "\r\n"));
        let Output { stdout, stderr, .. } = self.command("cmd").args(["/c", "run.bat"]).output().unwrap();
        String::from_utf8_lossy(&[stdout, stderr].concat()).replace('\r', "")
    }

    /// Starts a program, and waits until a window with this title has the keyboard.
    fn start(&self, words: &[&str], title: &str) -> Running<'a> {
        let desktop = self.desktop;
        let mut app = desktop
            .start_inside(desktop.root, "wine", |command| self.prepare(command, words[0]).args(&words[1..]));
        app.window = wait_for(title, || {
            desktop
                .active_window()
                .filter(|&window| desktop.property(window, "_NET_WM_NAME") == title.as_bytes())
        });
        app
    }

    /// A path in Bakebox's folder of the user's application data.
    fn stored(&self, path: &str) -> PathBuf {
        let users = fs::read_dir(self.desktop.path("home/.wine/drive_c/users")).unwrap();
        let mut folders = users.map(|user| user.unwrap().path().join("AppData/Roaming/bakebox"));
        folders.find(|folder| folder.exists()).unwrap().join(path)
    }
}

impl Drop for Wine<'_> {
    fn drop(&mut self) {
        // This is the server of this test's own home folder.
        _ = self.desktop.command("wineserver").arg("--kill").status();
    }
}

#[test]
#[ignore = "needs the packages; scripts/test-targets runs it"]
fn windows_plays_from_the_shelf_with_sound_states_and_a_remap() {
    let desktop = Desktop::new();
    let card = SoundCard::plug_in(&desktop);
    let wine = Wine::new(&desktop);
    let mut app = wine.start(&["bakebox.exe"], "Bakebox");
    app.wait_for_shot("the shelf", |shot| shot.count(0) < shot.pixels.len() / 2);
    app.tap("Return");
    wait_until("a game", || app.title() == "Bun Voyage - Bakebox");
    app.wait_for_shot("the bun", |shot| shot.count(BUN) > 0);
    assert!(app.quit().success());

    desktop.write("hum.basm", &hum(440));
    let mut app = wine.start(&["bakebox.exe", "hum.basm"], "hum - Bakebox");
    card.hears(440.0);
    assert!(app.quit().success());

    let latch =
        format!("{}while! not held(1, BUTTON_A)\npause\nend!\n{}loop!\npause\nend!", fill(BLUE), fill(GREEN));
    desktop.write("latch.basm", &program(&latch));
    let mut app = wine.start(&["bakebox.exe", "latch.basm"], "latch - Bakebox");
    app.shows(BLUE);
    let settings = wine.stored("config/config.ron");
    wine.compile("scanner", "scanner.exe", &[]);
    let mut scanner = wine.command(desktop.path("scanner.exe"));
    let mut scanner =
        Process::start(scanner.arg("config.ron").current_dir(wine.stored("config")).stdout(Stdio::piped()));
    assert_eq!(BufReader::new(scanner.0.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "holding");
    app.tap("Escape Up Up Up Up Up Return Down Down Down Down Down Return k");
    wait_until("the remap", || fs::read_to_string(&settings).unwrap().contains("A: [KeyK]"));
    app.tap("Escape Escape k");
    app.shows(GREEN);
    app.tap("F5");
    assert!(app.quit().success());

    let app = wine.start(&["bakebox.exe", "latch.basm"], "latch - Bakebox");
    app.shows(BLUE);
    app.tap("F9");
    app.shows(GREEN);
}

#[test]
#[ignore = "needs the packages; scripts/test-targets runs it"]
fn cmd_waits_for_the_command_and_a_replay_ends_on_linuxs_pixels() {
    let desktop = Desktop::new();
    let wine = Wine::new(&desktop);
    let subsystem =
        |name: &str| Image::parse(fs::read(wine.package.join(name)).unwrap()).unwrap().subsystem();
    assert_eq!([subsystem("bakebox.exe"), subsystem("bakebox.com")], [2, 3], "a window's, and a console's");

    desktop.write("fault.basm", "sig %print%, 6 * 7\nret");
    let said = wine.batch("bakebox fault.basm --headless\necho status %errorlevel%");
    assert!(said.starts_with("42\nstatus 3\n") && said.contains("fault.basm:2"), "{said}");

    fs::copy(format!("{PROJECT}/tests/playthroughs/bun-voyage.ron"), desktop.path("run.ron")).unwrap();
    let flags = |name| {
        format!(
            "bun-voyage --headless --input run.ron --frames 2000 --screenshot {name}.png --wav {name}.wav"
        )
    };
    assert_eq!(wine.batch(&format!("bakebox {}", flags("windows"))), "");
    assert!(desktop.bakebox().args(flags("linux").split(' ')).status().unwrap().success());
    for kind in ["png", "wav"] {
        let read = |name| fs::read(desktop.path(&format!("{name}.{kind}"))).unwrap();
        assert!(read("windows") == read("linux"), "{kind}");
    }
    assert_eq!(wine.batch("bakebox export paddles -o game.html"), "");
    assert!(desktop.read("game.html").contains("Paddles"));
}

#[test]
#[ignore = "needs the packages; scripts/test-targets runs it"]
fn on_windows_an_installed_cartridge_and_an_exported_game_play_on_a_double_click() {
    let desktop = Desktop::new();
    let wine = Wine::new(&desktop);
    desktop.write("game.basm", &format!("title! \"Jam Tart\"\n{}", plain(GREEN)));
    assert!(wine.batch("bakebox build game.basm -o tart.bakebox\nbakebox install").starts_with("Added"));
    // Windows lays the user's file types over the machine's, and Wine reads only the machine's.
    wine.batch(r"reg copy HKCU\Software\Classes HKLM\Software\Classes /s /f");
    let app = wine.start(&["start", "/wait", "tart.bakebox"], "Jam Tart - Bakebox");
    app.shows(GREEN);
    app.tap("ctrl+q");
    let said = wine.batch("bakebox install --remove\nreg query HKCU\\Software\\Classes /s");
    assert!(said.starts_with("Removed") && !said.contains("Bakebox.Cartridge"), "{said}");

    let mut export = desktop.bakebox();
    export.args(["export", "game.basm", "-o", "tart.exe", "--runtime"]).arg(wine.package.join("bakebox.exe"));
    assert!(export.status().unwrap().success());
    wine.start(&["tart.exe"], "Jam Tart").shows(GREEN);

    let details = |path: PathBuf| {
        let image = Image::parse(fs::read(path).unwrap()).unwrap();
        let resources = image.resource_directory().unwrap();
        let strings = resources.get_version_info().unwrap().unwrap().strings.remove(0).strings;
        (
            format!("{} {}", strings["ProductName"], strings["FileVersion"]),
            resources.get_main_icon().unwrap().unwrap().to_vec(),
        )
    };
    let (own, exported) = (details(wine.package.join("bakebox.exe")), details(desktop.path("tart.exe")));
    assert_eq!(
        [own.0, exported.0],
        ["Bakebox", "Jam Tart"].map(|name| format!("{name} {}", env!("CARGO_PKG_VERSION")))
    );
    assert!(own.1 != exported.1);
}
