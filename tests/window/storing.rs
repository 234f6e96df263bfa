//! What is stored survives a second copy and a kill.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use crate::desktop::{Desktop, wait_for, wait_until};
use crate::programs::*;
use crate::running::SETTINGS;

/// Counts the key changes of all its runs, and prints the count at each.
const TALLY: &str = "loop!\npause\nsig %save%, 0, saved(0) + 1\nsig %print%, saved(0)\nend!";

fn only_file(folder: PathBuf) -> PathBuf {
    wait_for("a file", || {
        let mut paths = fs::read_dir(&folder).ok()?.map(|entry| entry.unwrap().path());
        paths.find(|path| !path.file_name().unwrap().to_string_lossy().starts_with('.'))
    })
}

#[test]
fn two_copies_of_one_game_build_on_each_others_saved_data() {
    let desktop = Desktop::new();
    let first = desktop.play(TALLY);
    let second = desktop.start(|command| command.arg("game.basm"));
    second.tap("x");
    wait_until("the second copy", || second.output() == "1\n2\n");
    let saved = only_file(desktop.path("home/.local/share/bakebox/saves"));
    wait_until("its saved data", || fs::read_to_string(&saved).unwrap().contains("Int(2)"));
    desktop.act(&format!("windowactivate --sync {} key x", first.window));
    wait_until("the first copy", || first.output() == "3\n4\n");
}

/// A limit on the size of files kills the process in the middle of its next write.
#[test]
fn a_kill_during_a_write_leaves_the_old_settings_saved_data_and_state() {
    let desktop = Desktop::new();
    let source = &program(&(fill(BLUE) + "pause\nsig %save%, 0, saved(0) + 1\nloop!\npause\nend!"));
    let mut app = desktop.play(source);
    app.shows(BLUE);
    app.tap("x F5");
    let data = desktop.path("home/.local/share/bakebox");
    let (saved, state) = (only_file(data.join("saves")), only_file(data.join("states")).join("1.state"));
    app.quit();
    for (keys, file) in
        [("x", saved), ("F5", state), ("Escape Up Up Up Up Return Left", desktop.path(SETTINGS))]
    {
        let before = fs::read(&file).unwrap();
        // No other file may take the blow: not a log, nor the shared memory that PulseAudio makes each time that
        // the app looks for a sound device.
        let mut app = desktop.start(|command| {
            command.arg("game.basm").env("ALSA_CONFIG_PATH", "/dev/null").stderr(Stdio::piped())
        });
        app.shows(BLUE);
        let limits = ["--fsize=10", "--core=0", &format!("--pid={}", app.process.0.id())];
        assert!(desktop.command("prlimit").args(limits).status().unwrap().success());
        app.tap(keys);
        assert!(!wait_for("the kill", || app.process.0.try_wait().unwrap()).success());
        let has_draft = || {
            let mut neighbours = fs::read_dir(file.parent().unwrap()).unwrap();
            neighbours.any(|draft| draft.unwrap().metadata().is_ok_and(|draft| draft.len() == 10))
        };
        assert!(has_draft(), "{keys}");
        assert_eq!(fs::read(&file).unwrap(), before, "{keys}");
        let _next_run = desktop.start(|command| command);
        wait_until("the draft to be cleared", || !has_draft());
    }
}
