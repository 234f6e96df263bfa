//! Keyboards with other layouts than the US one. Keys are pressed by their X codes, which name places.

use crate::desktop::{Desktop, wait_until};
use crate::programs::*;
use crate::running::{Running, SETTINGS, Shot};

/// Where a US keyboard has Z.
const BOTTOM_LEFT_LETTER: u8 = 52;
const DIGIT_1: u8 = 10;
const CAPS_LOCK: u8 = 66;
const KEYPAD_ENTER: u8 = 104;

impl Desktop {
    fn set_layout(&self, arguments: &str) {
        // The first key that XTEST presses replaces the server's layout with its own.
        self.act("key Shift_L");
        assert!(self.command("setxkbmap").args(arguments.split(' ')).status().unwrap().success());
    }
}

fn shows_menu(app: &Running<'_>, what: &str, is_right: impl Fn(&Shot) -> bool) -> Shot {
    app.wait_for_shot(what, |shot| shot.at(shot.width / 2, shot.height / 2) != BLUE && is_right(shot))
}

/// The game's menu on a US keyboard, with A bound to `key` alone.
fn menu_that_names(desktop: &Desktop, key: &str) -> Shot {
    desktop.set_layout("us");
    bind_a(desktop, key);
    let app = desktop.play(&pad_lamp(1, A));
    app.shows(BLUE);
    app.tap("Escape");
    shows_menu(&app, "the menu", |shot| app.shot().as_ref() == Some(shot))
}

fn bind_a(desktop: &Desktop, key: &str) {
    desktop.write(SETTINGS, &format!("(players: [(keyboard: {{A: {key}}})])"));
}

#[test]
fn the_menu_shows_the_label_of_the_players_own_key() {
    let desktop = Desktop::new();
    let [y, z] = ["Y", "Z"].map(|key| menu_that_names(&desktop, key));
    let w = menu_that_names(&desktop, "W");
    assert!(y != z && w != z);

    bind_a(&desktop, "KeyZ");
    desktop.set_layout("de");
    let app = desktop.play(&pad_lamp(1, A));
    app.shows(BLUE);
    app.tap("Escape");
    shows_menu(&app, "a German Y", |shot| *shot == y);
    desktop.set_layout("fr");
    shows_menu(&app, "a French W", |shot| *shot == w);
    app.tap("Escape");
    desktop.act(&format!("keydown {BOTTOM_LEFT_LETTER}"));
    app.shows(GREEN);
}

#[test]
fn keypad_enter_is_start_and_a_remapped_caps_lock_opens_the_menu() {
    let desktop = Desktop::new();
    desktop.set_layout("us -option caps:escape");
    let app = desktop.play(&pad_lamp(1, START));
    desktop.act(&format!("keydown {KEYPAD_ENTER}"));
    app.shows(GREEN);
    desktop.act(&format!("keyup {KEYPAD_ENTER}"));
    app.shows(BLUE);
    app.tap(&CAPS_LOCK.to_string());
    app.covers(BLUE);
    app.tap(&CAPS_LOCK.to_string());
    app.shows(BLUE);
}

#[test]
fn the_top_row_of_a_french_keyboard_gives_the_digits() {
    let desktop = Desktop::new();
    desktop.set_layout("fr");
    let app = desktop.play("pause\nsig %print%, $key(49)");
    desktop.act(&format!("keydown {DIGIT_1}"));
    wait_until("the digit", || app.output() == "true\n");
}
