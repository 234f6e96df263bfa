//! What reaches the sound device.

use std::fs;

use crate::desktop::{Desktop, wait_until};
use crate::programs::*;
use crate::sound_card::SoundCard;

#[test]
fn a_tone_is_heard_at_its_pitch() {
    let desktop = Desktop::new();
    let card = SoundCard::plug_in(&desktop);
    let _app = desktop.play(&hum(440));
    card.hears(440.0);
}

#[test]
fn a_recording_is_heard_in_stereo_and_reloads_when_it_is_saved() {
    let recordings = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/recordings");
    let desktop = Desktop::new();
    let card = SoundCard::plug_in(&desktop);
    desktop.write(
        "game/cart.ron",
        r#"(cycles_per_frame: 3_000_000, samples: [(name: "THEME", file: "theme")])"#,
    );
    let work = "for! n in 0..100\nsig %fill%, 1000, 60000, 0\nend!\nsig %print%, frame()";
    desktop.write("game/main.basm", &format!("{work}\nsig %music%, THEME\npause"));
    fs::copy(format!("{recordings}/theme.ogg"), desktop.path("game/theme")).unwrap();
    let app = desktop.start(|command| command.arg("game"));
    card.hears_on_each_side([440.0, 660.0]);
    assert_eq!(app.output(), "0\n", "the game has the budget that it wishes for");
    fs::copy(format!("{recordings}/pluck.wav"), desktop.path("game/theme")).unwrap();
    card.hears(440.0);
}

#[test]
fn a_waiting_program_lets_go_of_the_device_and_is_heard_when_it_wakes() {
    let desktop = Desktop::new();
    let card = SoundCard::plug_in(&desktop);
    let app = desktop.play(&format!("sig %tone%, 2, 330, 120, 80\npause\n{}", hum(880)));
    wait_until("the device to open", || card.is_in_use());
    wait_until("the device to close", || !card.is_in_use());
    app.tap("x");
    card.hears(880.0);
}

#[test]
fn a_game_goes_on_without_a_device_and_sound_comes_with_one() {
    let desktop = Desktop::new();
    let app = desktop.play(&hum(660));
    app.reports("No sound device");
    app.shows(BLUE);
    SoundCard::plug_in(&desktop).hears(660.0);
    assert!(app.errors().starts_with("warning: No sound device"), "{}", app.errors());
    wait_until("the loss to be told", || app.errors().matches("No sound device").count() == 2);
    SoundCard::plug_in(&desktop).hears(660.0);
}

#[test]
fn a_stalled_device_stops_nothing_and_is_heard_again_when_it_recovers() {
    let desktop = Desktop::new();
    let card = SoundCard::plug_in(&desktop);
    let app = desktop.play(&hum(550));
    card.hears(550.0);
    card.server.signal("STOP");
    app.reports("No sound device");
    app.tap("Escape");
    app.covers(BLUE);
    card.server.signal("CONT");
    app.tap("Escape");
    card.hears(550.0);
}
