//! Save states, rewind, replays and captures.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use crate::desktop::{Desktop, wait_for, wait_until};
use crate::drag::Drag;
use crate::programs::*;

/// Blue, then green, then red, with a whole tap of a key between them.
fn three_colors() -> String {
    program(&([BLUE, GREEN, RED].map(fill).join("pause\npause\n") + "pause\npause"))
}

fn has_file(desktop: &Desktop, folder: &str, name: &str) -> bool {
    let mut games = fs::read_dir(desktop.path(folder)).into_iter().flatten();
    games.any(|game| game.unwrap().path().join(name).exists())
}

#[test]
fn a_state_outlives_a_kill_and_the_command_line_starts_afresh() {
    let desktop = Desktop::new();
    let app = desktop.play(&three_colors());
    app.shows(BLUE);
    app.tap("x");
    app.shows(GREEN);
    app.tap("F5");
    wait_until("the state", || has_file(&desktop, "home/.local/share/bakebox/states", "1.state"));
    app.process.signal("KILL");

    let app = desktop.play(&three_colors());
    app.shows(BLUE);
    app.tap("F9");
    app.shows(GREEN);
    app.tap("x");
    app.shows(RED);
}

#[test]
fn the_launcher_continues_a_game_after_a_restart() {
    let desktop = Desktop::new();
    let lamp = program(&format!("{}pause\n{}.wait\npause\njmp wait", fill(BLUE), fill(GREEN)));
    let mut app = desktop.play(&lamp);
    app.shows(BLUE);
    app.tap("x");
    app.shows(GREEN);
    assert!(app.quit().success());
    desktop.last_of_the_shelf_shows(GREEN);
}

#[test]
fn a_shutdown_ctrl_c_and_a_closed_terminal_keep_the_players_place() {
    for (signal, number) in [("TERM", 15), ("INT", 2), ("HUP", 1)] {
        let desktop = Desktop::new();
        let mut app = desktop.play(&three_colors());
        app.shows(BLUE);
        app.tap("x");
        app.shows(GREEN);
        app.process.signal(signal);
        assert_eq!(wait_for("the end", || app.process.0.try_wait().unwrap()).signal(), Some(number));

        let mut folders = fs::read_dir(desktop.path("home/.local/share/bakebox/states")).unwrap();
        let kept = folders.next().unwrap().unwrap().path().join("kept.state");
        let app = desktop.play(&three_colors());
        app.shows(BLUE);
        Drag::over(&app, &kept).release();
        app.shows(GREEN);
    }
}

#[test]
fn a_slot_and_a_replay_outlive_an_edit_of_their_game() {
    let desktop = Desktop::new();
    let old = program(&format!("{}pause\n{}sig %print%, 1\nloop!\npause\nend!", fill(BLUE), fill(GREEN)));
    desktop.write("game.basm", &old);
    let mut app = desktop.start(|command| command.args(["game.basm", "--record", "run.ron"]));
    app.shows(BLUE);
    app.tap("x");
    app.shows(GREEN);
    app.tap("F5");
    assert!(app.quit().success());

    let app = desktop.play(&program(&format!("{}pause\nsig %print%, 2\nloop!\npause\nend!", fill(RED))));
    app.shows(RED);
    app.tap("F9");
    app.shows(GREEN);
    app.reports("earlier build");
    app.tap("ctrl+r");
    app.shows(RED);
    for (flags, printed) in [(&[][..], "1\n"), (&["--this-build"], "2\n")] {
        let mut headless = desktop.bakebox();
        headless.args(["game.basm", "--headless", "--input", "run.ron"]).args(flags);
        assert_eq!(String::from_utf8_lossy(&headless.output().unwrap().stdout), printed);
    }
}

#[test]
fn a_held_key_rewinds_out_of_a_fault() {
    let desktop = Desktop::new();
    let app = desktop.play(&program(&format!("{}pause\n{}ret", fill(BLUE), fill(RED))));
    app.shows(BLUE);
    app.tap("x");
    app.reports("game.basm");
    desktop.act("keydown F1");
    app.wait_for_shot("the past", |shot| [BLUE, 0].contains(&shot.at(320, 200)));
    desktop.act("keyup F1");
    app.shows(BLUE);
}

#[test]
fn a_run_recorded_in_the_window_plays_the_same_headless_by_flag_and_by_drop() {
    let desktop = Desktop::new();
    let source = "for! turn in 0..4\npause\nsig %print%, frame() * 1000 + random(0, 999)\nend!\npause";
    let game = desktop.write("game.basm", source);
    let mut app = desktop.start(|command| command.arg(&game).args(["--record", "run.ron"]));
    app.tap("x c");
    wait_until("four lines", || app.output().lines().count() == 4);
    let played = app.output();
    assert!(app.quit().success());

    let headless = desktop.bakebox().arg(&game).args(["--headless", "--input", "run.ron"]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&headless.stdout), played);
    let app = desktop.start(|command| command.arg(&game).args(["--input", "run.ron"]));
    wait_until("the replay", || app.output() == played);
    Drag::over(&app, &desktop.path("run.ron")).release();
    wait_until("the dropped replay", || app.output() == played.repeat(2));
}

#[test]
fn f12_saves_a_picture_and_with_shift_a_gif() {
    let desktop = Desktop::new();
    let app = desktop.play(&plain(BLUE));
    app.shows(BLUE);
    app.tap("F12 shift+F12");
    for (name, signature) in [("bakebox-game-001.png", &b"\x89PNG"[..]), ("bakebox-game-001.gif", b"GIF89a")]
    {
        let path = desktop.path("home/Pictures").join(name);
        wait_until(name, || fs::read(&path).is_ok_and(|bytes| bytes.starts_with(signature)));
    }
}
