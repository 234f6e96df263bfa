//! The settings file, as a user and the menus change it.

use std::fs;

use crate::desktop::{Desktop, wait_until};
use crate::programs::*;
use crate::running::{Running, SETTINGS};

const DEFAULTS: &str = include_str!("../../config/default.ron");

fn binding_a_to(key: &str) -> String {
    format!("// my own words\n(\n    players: [(keyboard: {{A: [{key}]}})],\n)\n")
}

/// Presses `key` again and again until it lights the lamp, since new settings take a moment.
#[track_caller]
fn lights_the_lamp(app: &Running<'_>, key: &str) {
    wait_until(key, || {
        app.desktop.act(&format!("keyup {key} keydown {key} sleep 0.2"));
        app.shot().is_some_and(|shot| shot.at(5, 5) == GREEN)
    });
    app.desktop.act(&format!("keyup {key}"));
    app.shows(BLUE);
}

#[test]
fn a_key_remapped_in_a_named_file_works() {
    let desktop = Desktop::new();
    let (game, settings) =
        (desktop.write("game.basm", &pad_lamp(1, 16)), desktop.write("my.ron", &binding_a_to("KeyJ")));
    let app = desktop.start(|command| command.arg(game).arg("--config").arg(settings));
    desktop.act("keydown j");
    app.shows(GREEN);
    desktop.act("keydown z keyup j");
    app.shows(BLUE);
}

#[test]
fn the_first_run_writes_the_defaults_and_every_save_applies_in_play() {
    let desktop = Desktop::new();
    let app = desktop.play(&pad_lamp(1, 16));
    assert_eq!(desktop.read(SETTINGS), DEFAULTS);
    desktop.write(SETTINGS, &binding_a_to("KeyJ"));
    lights_the_lamp(&app, "j");
    for (name, key) in [("KeyK", "k"), ("KeyL", "l")] {
        fs::rename(desktop.write("draft", &binding_a_to(name)), desktop.path(SETTINGS)).unwrap();
        lights_the_lamp(&app, key);
    }
}

#[test]
fn a_broken_file_is_shown_and_kept_while_the_last_good_settings_hold() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, &binding_a_to("KeyJ"));
    let mut app = desktop.play(&pad_lamp(1, 16));
    app.shows(BLUE);
    desktop.write(SETTINGS, &binding_a_to("Kay"));
    app.reports("config.ron:3:");
    app.wait_for_shot("a notice", |shot| shot.count(BLUE) < shot.pixels.len());
    lights_the_lamp(&app, "j");
    app.quit();
    assert_eq!(desktop.read(SETTINGS), binding_a_to("Kay"));
}

#[test]
fn a_rebind_from_the_menu_works_and_is_saved_among_the_users_comments() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, &binding_a_to("KeyJ"));
    let app = desktop.play(&pad_lamp(1, 16));
    app.shows(BLUE);
    let (to_controls, to_button_a) = ("Escape Up Up Up Up Up Return", "Down Down Down Down Down");
    app.tap(&format!("{to_controls} {to_button_a} Return k"));
    wait_until("the file to change", || desktop.read(SETTINGS) == binding_a_to("KeyK"));
    app.tap("Escape Escape");
    lights_the_lamp(&app, "k");
}
