//! The shelf, dropped files, live reload and saved data.

use std::fs;

use crate::desktop::{Desktop, wait_until};
use crate::drag::Drag;
use crate::programs::*;
use crate::running::SETTINGS;

const BACK_TO_THE_SHELF: &str = "Escape Up Up Return";

#[test]
fn the_launcher_starts_a_game_and_the_menu_leads_back() {
    let desktop = Desktop::new();
    let app = desktop.start(|command| command);
    assert_eq!(app.title(), "Bakebox");
    let shelf = app.wait_for_shot("the shelf", |shot| shot.count(0) < shot.pixels.len() / 2);
    app.tap("Return");
    wait_until("a game", || app.title().ends_with(" - Bakebox"));
    app.wait_for_shot("its picture", |shot| *shot != shelf);
    app.tap(BACK_TO_THE_SHELF);
    wait_until("the launcher", || app.title() == "Bakebox");
    app.wait_for_shot("the sign above the shelf", |shot| shot.pixels[..960 * 40] == shelf.pixels[..960 * 40]);
}

#[test]
fn recent_cartridges_and_those_in_named_folders_end_the_shelf() {
    let desktop = Desktop::new();
    desktop.play(&plain(BLUE)).shows(BLUE);
    for color in [BLUE, GREEN] {
        desktop.last_of_the_shelf_shows(color);
        desktop.write("home/Games/green.basm", &plain(GREEN));
        desktop.write("home/Games/notes.txt", "not a game");
        desktop.write(SETTINGS, r#"(folders: ["~/Games"])"#);
    }
}

#[test]
fn a_dropped_file_or_folder_plays_after_a_hint() {
    let desktop = Desktop::new();
    let app = desktop.start(|command| command);
    Drag::over(&app, &desktop.write("Crème brûlée 2.BASM", &plain(GREEN))).release();
    app.shows(GREEN);

    desktop.write("my game/main.basm", &plain(RED));
    desktop.write("my game/cart.ron", r#"(version: 1, title: "Jam Tart", entry: "main.basm")"#);
    let drag = Drag::over(&app, &desktop.path("my game"));
    app.covers(GREEN);
    drag.leave();
    app.shows(GREEN);
    Drag::over(&app, &desktop.path("my game")).release();
    app.shows(RED);
    assert_eq!(app.title(), "Jam Tart - Bakebox");
}

#[test]
fn a_bad_drop_says_why_and_the_game_is_still_there() {
    let desktop = Desktop::new();
    let app =
        desktop.play(&program(&format!("{}pause\n{}pause\npause\n{}", fill(BLUE), fill(GREEN), fill(RED))));
    app.shows(BLUE);
    desktop.act("keydown x");
    app.shows(GREEN);
    Drag::over(&app, &desktop.write("holiday.jpg", "\0\u{1}\u{2} not a cartridge")).release();
    app.reports("holiday.jpg");
    app.covers(GREEN);
    app.tap("Return");
    app.shows(GREEN);
    desktop.act("keyup x sleep 0.2 keydown c");
    app.shows(RED);
}

#[test]
fn a_saved_source_reloads_and_the_next_good_save_mends_a_build_error() {
    let desktop = Desktop::new();
    desktop.write("paint.basm", &fill(BLUE));
    let app = desktop.play(&program("include! paint"));
    app.shows(BLUE);
    desktop.write("paint.basm", &fill(GREEN));
    app.shows(GREEN);
    desktop.write("paint.basm", "call fil");
    app.reports("paint.basm:1:");
    app.covers(GREEN);
    fs::rename(desktop.write("draft", &fill(RED)), desktop.path("paint.basm")).unwrap();
    app.shows(RED);
}

#[test]
fn a_fault_is_shown_and_the_app_goes_on() {
    let desktop = Desktop::new();
    let app = desktop.play(&program(&format!("{}pause\nret", fill(BLUE))));
    app.shows(BLUE);
    app.tap("x");
    app.reports("game.basm:4");
    app.covers(BLUE);
    app.tap("ctrl+r");
    app.shows(BLUE);
}

#[test]
fn saved_data_outlives_a_reset_and_a_restart() {
    let desktop = Desktop::new();
    let count_runs = "push $st, 0\npush $st, 0\nsig %saved%\npush $vi(9), 1\nadd $st, $vi(9)\ndup $st\nsig %print%\nsig %save%";
    let mut app = desktop.play(count_runs);
    wait_until("the first run", || app.output() == "1\n");
    app.tap("ctrl+r");
    wait_until("the second run", || app.output() == "1\n2\n");
    app.quit();
    let app = desktop.play(count_runs);
    wait_until("the third run", || app.output() == "3\n");
}

#[test]
fn an_exported_game_starts_straight_away_as_itself_and_can_be_continued() {
    let desktop = Desktop::new();
    let source = format!("title! \"Jam Tart\"\n{}pause\n{}loop!\npause\nend!", fill(BLUE), fill(GREEN));
    let source = desktop.write("tart.basm", &program(&source));
    assert!(desktop.bakebox().args(["export", "tart.basm", "-o", "tart"]).status().unwrap().success());
    fs::remove_file(source).unwrap();

    let mut app = desktop.start_program(desktop.path("tart"), |command| command);
    app.shows(BLUE);
    assert_eq!(app.title(), "Jam Tart");
    assert!(desktop.numbers(app.window, "_NET_WM_ICON").contains(&0xfff6cd61), "its initial, in gold");
    Drag::over(&app, &desktop.write("other.basm", &plain(RED))).release();
    app.tap("x");
    app.shows(GREEN);
    assert!(app.quit().success());

    let app = desktop.start_program(desktop.path("tart"), |command| command);
    app.shows(BLUE);
    app.tap("Escape Down Return");
    app.shows(GREEN);
}
