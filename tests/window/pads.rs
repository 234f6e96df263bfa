//! Gamepads, from the system's events to the game.

use crate::desktop::{Desktop, wait_for, wait_until};
use crate::pad_ports::Input::{self, Axis, Key};
use crate::pad_ports::Pad;
use crate::programs::*;
use crate::running::{Running, SETTINGS};

const HAT: [Input; 4] = [Axis(17, -1, 0), Axis(17, 1, 0), Axis(16, -1, 0), Axis(16, 1, 0)];
const BYTE_STICK: [Input; 4] = [Axis(1, 0, 127), Axis(1, 255, 127), Axis(0, 0, 127), Axis(0, 255, 127)];
const XBOX_STICK: [Input; 4] = [Axis(1, -32768, 0), Axis(1, 32767, 0), Axis(0, -32768, 0), Axis(0, 32767, 0)];
const XBOX_A: Input = Key(304);
const XBOX_B: Input = Key(305);
const XBOX_RB: Input = Key(311);
const XBOX_GUIDE: Input = Key(316);
const XBOX_RT: Input = Axis(5, 255, 0);

fn watch_buttons(desktop: &Desktop) -> Running<'_> {
    desktop.write("game.basm", BUTTON_WATCH);
    let app = desktop.start_with_pads(&["game.basm"]);
    app.holds([0; 4]);
    app
}

/// Checks that `input` is player 1's `button` and nothing else, and that it comes up again.
#[track_caller]
fn presses(app: &Running<'_>, pad: &Pad, input: Input, button: u16) {
    pad.press(input);
    app.holds([button, 0, 0, 0]);
    pad.release(input);
    app.holds([0; 4]);
}

#[test]
fn each_model_steers_and_has_its_buttons_in_their_places() {
    let flight_stick = [Axis(1, 0, 512), Axis(1, 1023, 512), Axis(0, 0, 512), Axis(0, 1023, 512)];
    // Each has its ways to steer, then its codes for A, B, X, Y, Start and Select.
    let models = [
        ("xbox-360", &[HAT, XBOX_STICK][..], [304, 305, 307, 308, 315, 314]),
        ("dualshock-4", &[HAT, BYTE_STICK], [304, 305, 308, 307, 315, 314]),
        ("usb-snes", &[BYTE_STICK], [289, 290, 288, 291, 297, 296]),
        ("hat-as-stick", &[HAT], [304, 305, 307, 308, 315, 314]),
        ("unlisted-joystick", &[BYTE_STICK], [288, 289, 290, 291, 297, 296]),
        ("unlisted-flight-stick", &[HAT, flight_stick], [288, 289, 290, 291, 297, 296]),
    ];
    let desktop = Desktop::new();
    for (model, ways, buttons) in models {
        println!("{model}");
        let pad = desktop.plug(0, model);
        let app = watch_buttons(&desktop);
        for inputs in ways {
            for (&input, button) in inputs.iter().zip([UP, DOWN, LEFT, RIGHT]) {
                presses(&app, &pad, input, button);
            }
        }
        for (code, button) in buttons.into_iter().zip([A, B, X, Y, START, SELECT]) {
            presses(&app, &pad, Key(code), button);
        }
        pad.unplug();
    }
}

#[test]
fn a_stick_counts_beyond_its_dead_zone_and_flicks_straight_across() {
    let desktop = Desktop::new();
    let pad = desktop.plug(0, "xbox-360");
    let app = watch_buttons(&desktop);
    pad.press(Axis(0, 9000, 0));
    presses(&app, &pad, XBOX_A, A);
    pad.press(Axis(0, 20_000, 0));
    app.holds([RIGHT, 0, 0, 0]);
    presses(&app, &pad, Axis(0, -20_000, 0), LEFT);
}

#[test]
fn four_pads_plugged_in_together_all_play_and_one_that_returns_has_its_seat() {
    let desktop = Desktop::new();
    let app = watch_buttons(&desktop);
    let [first, second, third, fourth] = desktop.plug_together([0, 1, 2, 3].map(|port| (port, "xbox-360")));
    for (pad, way) in [&first, &second, &third, &fourth].into_iter().zip(HAT) {
        pad.press(way);
    }
    app.holds([UP, DOWN, LEFT, RIGHT]);
    second.unplug();
    app.holds([UP, 0, LEFT, RIGHT]);
    let second = desktop.plug(7, "xbox-360");
    second.press(XBOX_A);
    app.holds([UP, A, LEFT, RIGHT]);
    for pad in [first, second, third, fourth] {
        pad.unplug();
    }
    app.holds([0; 4]);
}

#[test]
fn a_pad_wakes_a_pause_and_rumbles() {
    let desktop = Desktop::new();
    desktop.write(
        "game.basm",
        &program(&format!("{}pause\nsig %rumble%, 1, 50, 30\n{}", fill(BLUE), fill(GREEN))),
    );
    let app = desktop.start_with_pads(&["game.basm"]);
    app.shows(BLUE);
    let pad = desktop.plug(0, "xbox-360");
    pad.press(XBOX_STICK[3]);
    app.shows(GREEN);
    app.reports("rumble 32767");
}

#[test]
fn a_profile_is_found_by_name_and_takes_an_xbox_pads_words() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, r#"(profiles: [(name: "xbox", gamepad: {A: RT, B: [a]})])"#);
    let (xbox, other) = (desktop.plug(0, "xbox-360"), desktop.plug(1, "dualshock-4"));
    let app = watch_buttons(&desktop);
    presses(&app, &xbox, XBOX_RT, A);
    presses(&app, &xbox, XBOX_A, B);
    other.press(Key(304));
    app.holds([0, A, 0, 0]);
}

#[test]
fn the_users_own_database_maps_an_unlisted_pad() {
    let desktop = Desktop::new();
    let line = "03000000341200007856000010010000,My stick,a:b5,b:b0,dpup:+a1,dpdown:-a1,platform:Linux,";
    desktop.write("home/.config/bakebox/gamecontrollerdb.txt", &format!("\u{feff}# mine\r\n{line}\r\n"));
    let pad = desktop.plug(0, "unlisted-joystick");
    let app = watch_buttons(&desktop);
    for (input, button) in [(Key(293), A), (Key(288), B), (BYTE_STICK[1], UP), (BYTE_STICK[0], DOWN)] {
        presses(&app, &pad, input, button);
    }
}

#[test]
fn any_input_of_an_unlisted_pad_is_bound_in_the_file_and_in_the_menu() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(players: [(gamepad: {X: [Button12], Y: [Axis3Minus]})])");
    let pad = desktop.plug(0, "unlisted-flight-stick");
    let app = watch_buttons(&desktop);
    presses(&app, &pad, Key(299), X);
    presses(&app, &pad, Axis(2, 0, 512), Y);

    let (select, start, confirm, back) = (Key(296), Key(297), Key(288), Key(289));
    pad.press(select);
    pad.tap(&[start]);
    pad.release(select);
    rebind_a(&pad, confirm, Key(298));
    wait_until("the file to change", || desktop.read(SETTINGS).contains("A: [Button11]"));
    pad.tap(&[back, back]);
    presses(&app, &pad, Key(298), A);
}

/// From the top of the game's menu, through the controls screen.
fn rebind_a(pad: &Pad, confirm: Input, to: Input) {
    let [up, down, _, right] = HAT;
    pad.tap(&[up, up, up, up, up, confirm]);
    pad.tap(&[down, down, down, down, down, right, right, right, confirm, to]);
}

/// Where in the window the bun's underside begins.
fn bun(app: &Running<'_>) -> Option<(u32, u32)> {
    let shot = app.shot()?;
    let index = shot.pixels.iter().position(|&pixel| pixel == BUN)? as u32;
    Some((index % shot.width, index / shot.width))
}

/// Presses `input` again and again until the bun is seen in a place, since a busy machine can miss a whole jump.
#[track_caller]
fn moves_bun(app: &Running<'_>, pad: &Pad, input: Input, is_there: impl Fn(u32, u32) -> bool) -> (u32, u32) {
    wait_for(&format!("the bun to answer {input:?}"), || {
        pad.press(input);
        app.desktop.act("sleep 0.2");
        let place = bun(app);
        pad.release(input);
        place.filter(|&(x, y)| is_there(x, y))
    })
}

#[test]
fn a_pad_alone_goes_from_the_shelf_into_a_game_and_rebinds_its_jump() {
    /// In the window's pixels: the bun starts left of the middle, and its underside rests below this height.
    const MIDDLE: u32 = 480;
    const ALOFT: u32 = 340;
    let desktop = Desktop::new();
    let pad = desktop.plug(0, "xbox-360");
    let app = desktop.start_with_pads(&[]);
    app.wait_for_shot("the shelf", |shot| shot.count(0) < shot.pixels.len() / 2);
    pad.tap(&[XBOX_A]);
    wait_until("the game", || app.title() == "Bun Voyage - Bakebox");

    let [_, _, stick_left, _] = XBOX_STICK;
    let [.., hat_right] = HAT;
    let (start, _) = moves_bun(&app, &pad, XBOX_A, |x, _| x < MIDDLE);
    let (turn, _) = moves_bun(&app, &pad, stick_left, |x, _| x + 60 < start);
    moves_bun(&app, &pad, hat_right, |x, _| x > turn + 60);
    wait_for("the bun to stand", || bun(&app).filter(|&(_, y)| y > ALOFT));
    moves_bun(&app, &pad, XBOX_A, |_, y| y < ALOFT);

    pad.tap(&[XBOX_GUIDE]);
    rebind_a(&pad, XBOX_A, XBOX_RB);
    wait_until("the file to change", || desktop.read(SETTINGS).contains("A: [RightTrigger], B: [East]"));
    pad.tap(&[XBOX_B, XBOX_B]);
    wait_for("the bun to land", || bun(&app).filter(|&(_, y)| y > ALOFT));
    moves_bun(&app, &pad, XBOX_RB, |_, y| y < ALOFT);
}
