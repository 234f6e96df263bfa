//! Desktops and cartridges that are not as they should be.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use crate::desktop::{Desktop, wait_until};
use crate::programs::*;
use crate::running::SETTINGS;

const LOG: &str = "home/.local/share/bakebox/bakebox.log";

/// Puts a `zenity` first on the path that keeps its arguments in `dialog` and prints `answer`.
fn path_with_dialog(desktop: &Desktop, answer: &str) -> String {
    let script =
        format!("#!/bin/sh\necho \"$@\" > '{}'\necho '{answer}'\n", desktop.path("dialog").display());
    fs::set_permissions(desktop.write("bin/zenity", &script), fs::Permissions::from_mode(0o755)).unwrap();
    format!("{}:/usr/bin:/bin", desktop.path("bin").display())
}

#[test]
fn without_a_gpu_adapter_the_game_is_drawn_in_software() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(video: (renderer: Gpu))");
    let game = desktop.write("game.basm", &key_lamp(32));
    let with_gpu = desktop.start(|command| command.arg(&game));
    with_gpu.shows(BLUE);
    assert!(with_gpu.uses_library("libvulkan_lvp"));
    let app = desktop
        .start(|command| command.arg(&game).env("WGPU_BACKEND", "vulkan").env("VK_ICD_FILENAMES", "/none"));
    desktop.act("keydown space");
    app.shows(GREEN);
    assert!(!app.uses_library("libvulkan_lvp"));
}

#[test]
fn two_copies_run_at_once_and_the_one_that_loses_focus_lets_go() {
    let desktop = Desktop::new();
    let first = desktop.play(&pad_lamp(1, 16));
    desktop.act(&format!("windowmove {} 0 0 keydown z", first.window));
    first.shows(GREEN);
    let game = desktop.write("second.basm", &plain(RED));
    let second = desktop.start(|command| command.arg(game).args(["--scale", "1"]));
    desktop.act(&format!("windowmove {} 1000 600", second.window));
    second.shows(RED);
    first.shows(BLUE);
}

#[test]
fn a_minimised_game_stops_if_the_settings_say_so_and_comes_back() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(pause_when_unfocused: true)");
    let app = desktop.play(&program(&format!(
        "{}.again\npush $st, 1\nsig %print%\nsig %flush_frame%\njmp again",
        fill(BLUE)
    )));
    app.shows(BLUE);
    desktop.act(&format!("windowminimize --sync {}", app.window));
    wait_until("the game to stop", || {
        let before = app.output();
        desktop.act("sleep 1");
        app.output() == before
    });
    let stopped_at = app.output().len();
    desktop.act(&format!("windowactivate {}", app.window));
    wait_until("the game to go on", || app.output().len() > stopped_at);
    app.shows(BLUE);
}

#[test]
fn a_flood_into_a_blocked_or_closed_pipe_leaves_the_menu_working() {
    let desktop = Desktop::new();
    let game = desktop.write(
        "flood.basm",
        &program(&format!("{}.again\npush $st, 1234567\nsig %print%\njmp again", fill(BLUE))),
    );
    for is_closed in [false, true] {
        let mut app = desktop.start(|command| command.arg(&game).stdout(Stdio::piped()));
        app.process.0.stdout.take_if(|_| is_closed);
        app.shows(BLUE);
        desktop.act("sleep 1 key Escape");
        app.covers(BLUE);
        assert!(app.quit().success());
    }
}

#[test]
fn a_missing_home_or_read_only_settings_still_play_and_say_what_is_not_saved() {
    let desktop = Desktop::new();
    let game = desktop.write("game.basm", &plain(BLUE));
    // Not even the superuser can make a folder inside a file.
    let impossible = desktop.write("a file", "").join("home");
    let locked = desktop.write(SETTINGS, "()");
    fs::set_permissions(locked, fs::Permissions::from_mode(0o444)).unwrap();
    for home in [impossible, desktop.path("home")] {
        let mut app = desktop.start(|command| command.arg(&game).env("HOME", home));
        app.shows(BLUE);
        app.tap("Escape Up Up Up Up Return Left");
        app.reports("not saved");
        assert!(app.quit().success());
    }
}

#[test]
fn no_display_points_to_headless() {
    let desktop = Desktop::new();
    let output = desktop.bakebox().env_remove("DISPLAY").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--headless"), "{output:?}");
}

#[test]
fn a_bad_cartridge_or_settings_file_ends_a_run_from_the_command_line() {
    let desktop = Desktop::new();
    desktop.write("bad.basm", "jmp nowhere");
    desktop.write("bad.ron", "(vidoe: ())");
    for (arguments, cause) in [
        (&["bad.basm"][..], "nowhere"),
        (&["--config", "bad.ron"], "`video`"),
        (&["--config", "no.ron"], "no.ron"),
    ] {
        let output = desktop.bakebox().args(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn a_double_clicked_bad_cartridge_is_explained_in_the_window() {
    let desktop = Desktop::new();
    let game = desktop.write("bad.basm", "jmp nowhere");
    let app = desktop.start(|command| command.arg(game).stderr(Stdio::null()));
    assert!(desktop.read(LOG).contains("nowhere"));
    let message = app.wait_for_shot("a message", |shot| shot.at(480, 270) != 0);
    app.tap("Return");
    app.wait_for_shot("the shelf", |shot| *shot != message);
    assert_eq!(app.title(), "Bakebox");
}

#[test]
fn a_double_click_that_cannot_open_a_window_shows_a_dialog_and_leaves_a_log() {
    let desktop = Desktop::new();
    let mut command = desktop.bakebox();
    command.env_remove("DISPLAY").env("PATH", path_with_dialog(&desktop, "")).stderr(Stdio::null());
    assert_eq!(command.status().unwrap().code(), Some(1));
    assert!(desktop.read("dialog").contains("no display") && desktop.read(LOG).contains("no display"));
}

#[test]
fn ctrl_o_plays_what_the_file_dialog_answers() {
    let desktop = Desktop::new();
    let path = path_with_dialog(&desktop, desktop.write("chosen.basm", &plain(GREEN)).to_str().unwrap());
    let app = desktop.start(|command| command.env("PATH", path));
    app.tap("ctrl+o");
    app.shows(GREEN);
}
