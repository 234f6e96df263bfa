use std::time::Duration;

use super::*;
use crate::device::event::Button;
use crate::device::picture::snapshot;

const BUILD_ERROR: &str = "unknown label `game_ovr`
  --> games/snake/main.basm:41:9
   |
41 |   jmpeq game_ovr
   |         ^^^^^^^^ did you mean `game_over`?

error: unknown name `SKY_BLEU`
  --> games/snake/draw.basm:7:77
   |
 7 |   sig %fill_rect%, BOARD_LEFT + column * CELL, BOARD_TOP + row * CELL, 8, 8, SKY_BLEU
   |                                                                              ^^^^^^^^ did you mean `SKY_BLUE`?
";

fn check_after(name: &str, mut bench: Bench, presses: &str) {
    bench.press(presses);
    snapshot::check(name, &bench.picture());
}

fn hostile() -> Bench {
    let mut bench = Bench::in_menu();
    let noise = format!("\u{1b}[2J日本語のゲーム\n\n{} and so on ", "W".repeat(90)).repeat(2000);
    let controls = vec![(noise.clone(), noise.clone()); 40];
    let about =
        About { title: noise.clone(), author: noise.clone(), description: noise, controls, players: 255 };
    bench.shelf[0] = Entry { about, ..Entry::default() };
    bench
}

#[test]
fn the_shelf_matches_its_snapshots() {
    check_after("shelf", Bench::at_shelf(), "");
    check_after("shelf-end", Bench { device: Device::Pad, ..Bench::at_shelf() }, "<^>");
    check_after("shelf-continue", Bench::at_shelf(), ">A");
    check_after("shelf-about", Bench::at_shelf(), "X");
}

#[test]
fn the_menus_match_their_snapshots() {
    check_after("menu", Bench::in_menu(), "");
    check_after("menu-load", Bench::in_menu(), "vvA");
    check_after("menu-rewind", Bench::in_menu(), "vvvA");
    check_after("menu-settings", Bench::in_menu(), "vvvvvvAv");
}

#[test]
fn the_controls_match_their_snapshots() {
    let mut bench = Bench::in_menu();
    bench.seats[0] =
        Seat { pad: Some("Wireless Controller".into()), profile: None, held: vec![Button::Right] };
    check_after("controls", bench, "vvvvvAvvvvv");
    check_after("controls-hotkeys", Bench::at_shelf(), "^>A<");
    let mut bench = Bench::at_shelf();
    bench.seats[1].held = vec![Button::Up, Button::B];
    check_after("controls-trying", bench, "^>A>A");
    check_after("controls-waiting", Bench::at_shelf(), "^>AvA");
}

#[test]
fn messages_match_their_snapshots() {
    let mut bench = Bench::in_menu();
    bench.ui.show_message(Message::problem("This game does not build", &[BUILD_ERROR; 2].join("\nerror: ")));
    snapshot::check("message-build", &bench.picture());
    bench.ui.show_message(Message::fault("the stack is empty\n  --> main.basm:12", false));
    snapshot::check("message-fault", &bench.picture());
}

#[test]
fn hostile_text_stays_in_its_place() {
    check_after("hostile-menu", hostile(), "");
    check_after("hostile-shelf", Bench { screen: None, ui: Ui::default(), ..hostile() }, "");
}

#[test]
fn overlays_match_their_snapshots() {
    let stats =
        Stats { cycles: 312_450, budget: 1_000_000, frame_time: Duration::from_micros(1840), stack_depth: 3 };
    let overlay = Overlay {
        notices: vec!["Saved in slot 1".into(), "No sound device; the game goes on without one".into()],
        drop_hint: true,
        stats: Some(stats),
        badges: vec![Badge::FastForward, Badge::Recording],
    };
    let mut picture = landscape(WIDTH, HEIGHT, 0x6fb7e8);
    overlay.draw(&mut picture);
    snapshot::check("overlay", &picture);
    let mut small = landscape(240, 160, 0x33306b);
    Overlay { drop_hint: false, ..overlay.clone() }.draw(&mut small);
    snapshot::check("overlay-small", &small);
    overlay.draw(&mut Picture::new(1, 1));
}
