//! The window among the desktop's others: its place, the screen saver, the wheel, and Wayland.

use std::fs::File;
use std::process::Stdio;

use x11rb::connection::Connection;
use x11rb::protocol::screensaver::{ConnectionExt as _, State};
use x11rb::protocol::xproto::{Blanking, ClientMessageEvent, ConnectionExt as _, EventMask, Exposures};

use crate::desktop::{Desktop, Process, wait_for, wait_until};
use crate::programs::*;
use crate::running::{BAKEBOX, Running, SETTINGS, Shot};

fn is_blanked(desktop: &Desktop) -> bool {
    desktop.x.screensaver_query_info(desktop.root).unwrap().reply().unwrap().state == u8::from(State::ON)
}

#[test]
fn the_screen_blanks_in_a_menu_but_not_in_play() {
    let desktop = Desktop::new();
    let app = desktop.play(&key_lamp(32));
    app.shows(BLUE);
    desktop.x.set_screen_saver(1, 0, Blanking::PREFERRED, Exposures::DEFAULT).unwrap().check().unwrap();
    app.tap("Escape");
    wait_until("the saver", || is_blanked(&desktop));
    app.tap("Escape");
    wait_until("three seconds without the saver", || {
        desktop.act("sleep 3");
        !is_blanked(&desktop)
    });
}

/// GNOME, KDE and Xfce lock the screen themselves, and are asked over the session's bus.
#[test]
fn a_desktops_own_locker_is_asked_to_wait_during_play() {
    let desktop = Desktop::new();
    let address = format!("unix:path={}", desktop.path("bus").display());
    let policy = r#"<policy context="default"><allow user="*"/><allow send_destination="*" eavesdrop="true"/>
                    <allow eavesdrop="true"/></policy>"#;
    desktop.write("bus.conf", &format!("<busconfig><listen>{address}</listen>{policy}</busconfig>"));
    let _bus = Process::start(
        desktop.command("dbus-daemon").args(["--config-file=bus.conf", "--nofork"]).stderr(Stdio::null()),
    );
    wait_until("the bus", || desktop.path("bus").exists());
    let log = File::create(desktop.path("calls")).unwrap();
    let _monitor = Process::start(desktop.command("dbus-monitor").args(["--address", &address]).stdout(log));
    wait_until("its monitor", || desktop.read("calls").contains("NameLost"));

    let _app = desktop.start(|command| command.arg("paddles").env("DBUS_SESSION_BUS_ADDRESS", &address));
    wait_until("the request", || {
        desktop.read("calls").contains("org.freedesktop.ScreenSaver; member=Inhibit")
    });
}

fn place(app: &Running<'_>) -> (i16, i16, u16, u16) {
    let x = &app.desktop.x;
    let corner = x.translate_coordinates(app.window, app.desktop.root, 0, 0).unwrap().reply().unwrap();
    let size = x.get_geometry(app.window).unwrap().reply().unwrap();
    (corner.dst_x, corner.dst_y, size.width, size.height)
}

/// A blue game that the player has moved. Only a move after Bakebox has heard that it has the keyboard counts as the
/// player's, and a key that it answers proves that it has.
fn moved_to(desktop: &Desktop, x: u32, y: u32) -> Running<'_> {
    let app = desktop.play(&key_lamp(32));
    app.shows(BLUE);
    desktop.act("keydown space");
    app.shows(GREEN);
    desktop.act(&format!("windowmove --sync {} {x} {y} keyup space", app.window));
    app.shows(BLUE);
    app
}

#[test]
fn the_window_comes_back_where_it_was_left_even_from_fullscreen() {
    let desktop = Desktop::new();
    let mut app = moved_to(&desktop, 123, 77);
    app.resize(800, 500);
    app.wait_for_shot("the new size", |shot| shot.count(BLUE) == 800 * 500);
    let left_at = place(&app);
    app.tap("F11");
    app.wait_for_shot("fullscreen", |shot| shot.count(BLUE) == 1280 * 800);
    assert!(app.quit().success());
    for _ in 0..2 {
        let mut app = desktop.play(&plain(BLUE));
        app.shows(BLUE);
        assert_eq!(place(&app), left_at);
        assert!(app.quit().success());
    }
}

#[test]
fn a_larger_window_opens_wholly_on_the_monitor() {
    let desktop = Desktop::new();
    assert!(moved_to(&desktop, 600, 350).quit().success());
    let shelf = desktop.start(|command| command);
    wait_until("the shelf in the monitor's corner", || {
        let (left, top, width, height) = place(&shelf);
        (1270..=1280).contains(&(left + width as i16)) && (760..=800).contains(&(top + height as i16))
    });
}

#[test]
fn one_f11_leaves_a_fullscreen_that_the_desktop_made() {
    let desktop = Desktop::new();
    let app = desktop.play(&plain(BLUE));
    let add_fullscreen = [1, desktop.atom("_NET_WM_STATE_FULLSCREEN"), 0, 2, 0];
    let wish = ClientMessageEvent::new(32, app.window, desktop.atom("_NET_WM_STATE"), add_fullscreen);
    let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
    desktop.x.send_event(false, desktop.root, mask, wish).unwrap();
    desktop.x.flush().unwrap();
    app.wait_for_shot("fullscreen", |shot| shot.count(BLUE) == 1280 * 800);
    app.tap("F11");
    app.wait_for_shot("a window", |shot| shot.width == 640);
}

#[test]
fn one_notch_of_the_wheel_moves_as_far_as_one_key() {
    let chosen_after = |action: &str| {
        let desktop = Desktop::new();
        let app = desktop.start(|command| command);
        desktop.act(&format!("mousemove --window {} 5 5", app.window));
        app.wait_for_shot("the shelf", |shot| shot.count(0) < shot.pixels.len() / 2);
        desktop.act(&format!("{action} key Return"));
        wait_for("a game", || Some(app.title()).filter(|title| title != "Bakebox"))
    };
    assert_eq!(chosen_after("click 5"), chosen_after("key Right"));
}

#[test]
fn the_fill_setting_reaches_the_edges_with_sharp_pixels() {
    for renderer in ["Gpu", "Software"] {
        let desktop = Desktop::new();
        desktop.write(SETTINGS, &format!("(video: (fill: true, renderer: {renderer}))"));
        let app = desktop.play(&program(&format!(
            "{}push $vi(0), @161\npush $fb, #ff0000\nsig %flush_frame%",
            fill(BLUE)
        )));
        app.resize(720, 450);
        // At 4.5 times the size, only the row and the column that two pixels share are a mix.
        app.wait_for_shot(renderer, |shot| (shot.count(RED), shot.count(BLUE)) == (4 * 4, 720 * 450 - 5 * 5));
    }
}

#[test]
fn the_game_keeps_its_size_behind_the_menu() {
    let desktop = Desktop::new();
    let app = desktop.play(&plain(BLUE));
    app.resize(900, 500);
    app.wait_for_shot("a scale of 5", |shot| shot.count(BLUE) == 800 * 500);
    app.tap("Escape");
    app.covers(BLUE);
    let shot = app.shot().unwrap();
    assert_ne!(shot.at(49, 5), shot.at(50, 5));
    assert_eq!([shot.at(50, 5), shot.at(849, 5)], [shot.at(450, 5); 2]);
}

/// The left, top, width and height of all that has this colour.
fn extent(shot: &Shot, color: u32) -> Option<(u32, u32, u32, u32)> {
    let first = shot.pixels.iter().position(|&pixel| pixel == color)? as u32;
    let last = shot.pixels.iter().rposition(|&pixel| pixel == color)? as u32;
    let (left, top) = (first % shot.width, first / shot.width);
    Some((left, top, (last % shot.width + 1).checked_sub(left)?, last / shot.width + 1 - top))
}

#[test]
fn on_wayland_clicks_land_right_after_the_window_has_resized_itself() {
    let desktop = Desktop::new();
    // Without a panel or animations, a picture's place is final as soon as it shows.
    desktop.write("home/.config/weston.ini", "[shell]\npanel-position=none\nstartup-animation=none\n");
    let mut weston = desktop.command("weston");
    weston.args(["--backend=x11-backend.so", "--use-pixman", "--socket=wayland"]);
    weston.args(["--width=1200", "--height=740"]).stdout(Stdio::null()).stderr(Stdio::null());
    let _weston = Process::start(&mut weston);
    wait_until("the compositor", || desktop.path("wayland").exists());
    let screen = wait_for("its window", || desktop.active_window());

    let clicks =
        "while! not mouse_pressed(MOUSE_LEFT)\npause\nend!\nsig %print%, mouse_x() * 1000 + mouse_y()";
    let game = desktop.write("game.basm", &program(&(fill(BLUE) + clicks)));
    desktop.write(SETTINGS, "(video: (scale: 3))");
    let mut app = desktop.start_inside(screen, BAKEBOX, |command| {
        command.arg(game).env_remove("DISPLAY").env("WAYLAND_DISPLAY", "wayland")
    });
    let at_scale = |scale: u32| {
        let shot = app.shot()?;
        extent(&shot, BLUE).filter(|&(.., width, height)| (width, height) == (160 * scale, 100 * scale))
    };
    wait_for("a scale of 3", || at_scale(3));
    desktop.write(SETTINGS, "(video: (scale: 2))");
    let (left, top, ..) = wait_for("a scale of 2", || at_scale(2));
    // Weston learns where the mouse is when that enters its window, and from then on only adds up its moves.
    desktop.act("mousemove 0 0 sleep 0.2");
    desktop.act(&format!("mousemove --window {screen} {} {} sleep 0.2 click 1", left + 2 * 40, top + 2 * 25));
    wait_until("the click", || !app.output().is_empty());
    assert_eq!(app.output(), "40025\n");
    assert!(app.quit().success());
}
