//! Keys, the mouse and the picture.

use crate::desktop::{Desktop, wait_until};
use crate::programs::*;
use crate::running::SETTINGS;

const RENDERERS: [&str; 2] = ["Gpu", "Software"];

#[test]
fn a_key_changes_the_picture() {
    let desktop = Desktop::new();
    let mut app = desktop.play(&key_lamp(1073741903));
    app.shows(BLUE);
    assert!(app.title().ends_with(" - Bakebox"), "{}", app.title());
    desktop.act("keydown Right");
    app.shows(GREEN);
    desktop.act("keyup Right");
    app.shows(BLUE);
    assert!(app.quit().success());
    assert_eq!(app.errors(), "");
}

#[test]
fn the_second_player_shares_the_keyboard() {
    let desktop = Desktop::new();
    let app = desktop.play(&pad_lamp(2, 1 + 16));
    desktop.act("keydown w keydown f keydown Down");
    app.shows(GREEN);
}

#[test]
fn each_change_of_a_key_wakes_one_pause() {
    let desktop = Desktop::new();
    let steps = [fill(BLUE), fill(GREEN), fill(RED)].join("pause\n");
    let app = desktop.play(&program(&steps));
    app.shows(BLUE);
    desktop.act("keydown z");
    app.shows(GREEN);
    desktop.act("keyup z");
    app.shows(RED);
}

#[test]
fn a_window_that_opens_under_the_mouse_wakes_no_pause_until_the_mouse_moves() {
    let desktop = Desktop::new();
    let app = desktop.play("pause\nsig %print%, $vi(3)");
    desktop.act("sleep 1");
    assert_eq!(app.output(), "");
    desktop.act(&format!("mousemove 0 0 mousemove --window {} 41 41", app.window));
    wait_until("the move", || app.output() == "@10\n");
}

#[test]
fn the_mouse_is_in_screen_pixels_in_a_resized_window() {
    let desktop = Desktop::new();
    let report =
        ".again\npause\ndup $vi(3)\nsig %print%\ndup $vi(4)\nsig %print%\ndup $vi(5)\nsig %print%\njmp again";
    let app = desktop.play(&program(&(fill(BLUE) + report)));
    app.resize(520, 330);
    app.wait_for_shot("three times the size", |shot| shot.count(BLUE) == 480 * 300);
    desktop.act(&format!(
        "mousemove --window {} {} {} mousedown 1",
        app.window,
        20 + 3 * 40 + 1,
        15 + 3 * 25 + 1
    ));
    wait_until("the click", || app.output().ends_with("@40\n@25\ntrue\n"));
}

#[test]
fn pixels_are_exact_and_even_at_odd_window_sizes() {
    const ODD: u32 = 0x12_80fe;
    for renderer in RENDERERS {
        let desktop = Desktop::new();
        desktop.write(SETTINGS, &format!("(video: (renderer: {renderer}))"));
        let app = desktop
            .play(&program(&format!("{}push $vi(0), @161\npush $fb, #ff0000\nsig %flush_frame%", fill(ODD))));
        app.wait_for_shot("the default scale", |shot| {
            (shot.width, shot.height, shot.at(4, 4)) == (640, 400, RED)
        });
        for (width, height) in [(1, 1), (20_000, 40), (37, 500), (701, 333)] {
            app.resize(width, height);
        }
        desktop.act(&format!("windowmove {} 0 0", app.window));
        let shot = app
            .wait_for_shot("a scale of 3", |shot| shot.count(RED) == 9 && shot.count(ODD) == 480 * 300 - 9);
        assert_eq!(
            [shot.at(109, 16), shot.at(110, 15), shot.at(110, 16), shot.at(113, 19)],
            [0, 0, ODD, RED]
        );
        assert_eq!(app.errors(), "", "{renderer}");
    }
}

#[test]
fn dragging_the_windows_edge_does_not_stop_the_game() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(video: (renderer: Gpu))");
    let flicker = format!(".again\n{}{}jmp again", fill(BLUE), fill(GREEN));
    let app = desktop.play(&program(&flicker));
    app.shows(BLUE);
    for step in 0..40 {
        app.resize(400 + 7 * step, 300 + 3 * step);
    }
    app.resize(800, 500);
    app.wait_for_shot("a full window", |shot| shot.count(GREEN) == 800 * 500);
    app.shows(BLUE);
}

#[test]
fn a_flag_outranks_the_file_and_the_monitor_outranks_both() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(video: (scale: 2))");
    let game = desktop.write("game.basm", &plain(BLUE));
    for (flags, density, scale) in
        [(&[][..], "1", 2), (&[], "1.5", 3), (&["--scale", "5"], "1", 5), (&["--scale", "30"], "1", 7)]
    {
        let app =
            desktop.start(|command| command.arg(&game).args(flags).env("WINIT_X11_SCALE_FACTOR", density));
        app.wait_for_shot("the scale", |shot| {
            shot.width == 160 * scale && shot.count(BLUE) == shot.pixels.len()
        });
    }
}

#[test]
fn f11_fills_the_monitor_and_f3_shows_figures() {
    let desktop = Desktop::new();
    let app = desktop.play(&key_lamp(32));
    app.tap("F11");
    app.wait_for_shot("fullscreen", |shot| shot.count(BLUE) == 1280 * 800);
    app.tap("F11 F3");
    app.wait_for_shot("the figures", |shot| {
        shot.width == 640 && shot.at(20, 8) != BLUE && shot.at(600, 8) == BLUE
    });
}

#[test]
fn a_tiny_window_grows_for_the_menu_and_shrinks_back() {
    let desktop = Desktop::new();
    let app =
        desktop.start(|command| command.arg(desktop.write("game.basm", &plain(BLUE))).args(["--scale", "1"]));
    app.shows(BLUE);
    app.tap("Escape");
    app.wait_for_shot("room for the menu", |shot| (shot.width, shot.height) == (480, 270));
    app.tap("Escape");
    app.wait_for_shot("the game alone", |shot| shot.width == 160 && shot.count(BLUE) == 160 * 100);
}

#[test]
fn a_key_released_in_the_menu_does_not_stick() {
    let desktop = Desktop::new();
    let app = desktop.play(&pad_lamp(1, 4));
    desktop.act("keydown Left");
    app.shows(GREEN);
    app.tap("Escape");
    app.covers(GREEN);
    desktop.act("keyup Left key Escape");
    app.shows(BLUE);
}

#[test]
fn an_answer_is_typed_into_an_asmx_program_in_the_keyboards_layout() {
    let desktop = Desktop::new();
    desktop.write(SETTINGS, "(hotkeys: (keyboard: {Quit: [KeyB]}))");
    let echo = "IO CONFIG #0 #0 #100 #10\nIO TEXT #100 \"name?\"\nIO INPUT #200\nSET u1 #1\nSTORE #1 u1\nHARDCALL #100\n";
    let app = desktop.start(|command| command.arg(desktop.write("echo.asm", echo)));
    wait_until("the question", || app.output() == "NAME?\n");
    assert!(desktop.command("setxkbmap").arg("de").status().unwrap().success());
    app.tap("z e b x BackSpace r a exclam Return");
    wait_until("the answer", || app.output() == "NAME?\nZEBRA!\n");
}
