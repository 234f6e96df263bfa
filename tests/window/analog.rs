//! Sticks, triggers, the wheel and typed text, from the system's events to the game and its replay.

use crate::desktop::{Desktop, wait_until};
use crate::pad_ports::Input::Axis;
use crate::programs::*;
use crate::running::Running;

/// Prints player 1's sticks and triggers in percent, whenever it is woken.
const ANALOG_WATCH: &str = "
loop!
  sig %print%, int(100.0 * stick_x(1, LEFT_STICK))
  sig %print%, int(100.0 * stick_y(1, LEFT_STICK))
  sig %print%, int(100.0 * stick_x(1, RIGHT_STICK))
  sig %print%, int(100.0 * stick_y(1, RIGHT_STICK))
  sig %print%, int(100.0 * trigger(1, LEFT_TRIGGER))
  sig %print%, int(100.0 * trigger(1, RIGHT_TRIGGER))
  sig %flush_frame%
  pause
end!";

/// Prints each turn of the wheel, and all that is typed.
const ECHO: &str = "
var! letters[64] = 0
loop!
  if! mouse_wheel() != 0 then sig %print%, mouse_wheel()
  if! typed_text(letters) > 0 then sig %print_text%, letters
  sig %clear%, #0000ff
  sig %flush_frame%
end!";

#[track_caller]
fn reads(app: &Running<'_>, percentages: [i8; 6]) {
    let lines: String = percentages.iter().map(|percent| format!("\n{percent}")).collect();
    wait_until(&format!("{percentages:?}"), || {
        format!("\n{}", app.output()).ends_with(&format!("{lines}\n"))
    });
}

#[test]
fn each_stick_and_trigger_reads_as_far_as_it_has_gone() {
    // Each has the values of a stick a quarter up or left and all the way down or right, past its dead zone.
    for (model, [quarter, whole]) in [("xbox-360", [-11_469, 32_767]), ("dualshock-4", [83, 255])] {
        let desktop = Desktop::new();
        let pad = desktop.plug(0, model);
        desktop.write("game.basm", ANALOG_WATCH);
        let app = desktop.start_with_pads(&["game.basm"]);
        reads(&app, [0; 6]);
        pad.press(Axis(0, quarter, 0));
        reads(&app, [-25, 0, 0, 0, 0, 0]);
        pad.press(Axis(4, whole, 0));
        reads(&app, [-25, 0, 0, 100, 0, 0]);
        pad.press(Axis(2, 140, 0));
        pad.press(Axis(5, 255, 0));
        reads(&app, [-25, 0, 0, 100, 50, 100]);
        pad.press(Axis(1, quarter, 0));
        pad.press(Axis(3, whole, 0));
        reads(&app, [-30, -30, 71, 71, 50, 100]);
        pad.unplug();
        reads(&app, [0; 6]);
        desktop.act("keydown Left");
        reads(&app, [-100, 0, 0, 0, 0, 0]);
    }
}

#[test]
fn a_stick_that_was_let_go_in_the_menu_is_at_rest_after_it_and_a_replay_has_it_all() {
    let desktop = Desktop::new();
    let pad = desktop.plug(0, "xbox-360");
    desktop.write("game.basm", &format!("sig %clear%, #0000ff\n{ANALOG_WATCH}"));
    let mut app = desktop.start_with_pads(&["game.basm", "--record", "run.ron"]);
    app.shows(BLUE);
    let lean = Axis(3, -11_469, 0);
    pad.press(lean);
    reads(&app, [0, 0, -25, 0, 0, 0]);
    app.tap("Escape");
    app.covers(BLUE);
    pad.release(lean);
    app.tap("Escape");
    reads(&app, [0; 6]);
    assert!(app.quit().success());
    assert_eq!(replayed(&desktop), app.output());
}

#[test]
fn the_wheel_and_typing_reach_the_game_and_its_replay() {
    let desktop = Desktop::new();
    desktop.write("game.basm", ECHO);
    let mut app = desktop.start(|command| command.args(["game.basm", "--record", "run.ron"]));
    app.shows(BLUE);
    desktop.act(&format!("mousemove --window {} 50 50", app.window));
    let mut expected = String::new();
    for (action, printed) in
        [("click 4", "1\n"), ("click 5", "-1\n"), ("key shift+h i Left BackSpace Return", "Hi\u{8}\n")]
    {
        desktop.act(action);
        expected += printed;
        wait_until(action, || app.output() == expected);
    }
    desktop.act("keydown a");
    wait_until("a held key to repeat", || app.output().ends_with("aaa"));
    desktop.act("keyup a");
    assert!(app.quit().success());
    assert_eq!(replayed(&desktop), app.output());
}

fn replayed(desktop: &Desktop) -> String {
    let run = desktop.bakebox().args(["game.basm", "--headless", "--input", "run.ron"]).output().unwrap();
    String::from_utf8(run.stdout).unwrap()
}
