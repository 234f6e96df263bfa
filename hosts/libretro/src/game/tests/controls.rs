use libretro_sys::{self as sys, Key};

use super::*;

fn pad(port: u32, id: u32) -> (Control, i16) {
    (Control::Joypad { port, id }, 1)
}

fn stick(index: u32, x: i16, y: i16) -> [(Control, i16); 2] {
    [(0, x), (1, y)].map(|(axis, value)| (Control::Stick { port: 0, index, axis }, value))
}

#[test]
fn each_port_is_a_player_and_face_buttons_go_by_their_place() {
    let mut rig = Rig::new(&each_frame("for! player in 1..=4\nsig %print%, poll_input(player)\nend!"));
    let faces =
        [sys::DEVICE_ID_JOYPAD_B, sys::DEVICE_ID_JOYPAD_A, sys::DEVICE_ID_JOYPAD_Y, sys::DEVICE_ID_JOYPAD_X];
    let held: Vec<_> = (0..).zip(faces).map(|(port, id)| pad(port, id)).collect();
    assert_eq!(rig.hold(&held, 1), "16 32 64 128");
    assert_eq!(rig.run(1), "0 0 0 0");
}

#[test]
fn a_stick_steers_beyond_its_dead_zone() {
    let mut rig = Rig::new(&each_frame("sig %print%, poll_input(1)"));
    let leans = [(9000, -9000), (i16::MIN, 0), (20_000, -20_000), (0, i16::MAX)];
    assert_eq!(leans.map(|(x, y)| rig.hold(&stick(0, x, y), 1)), ["0", "4", "9", "2"]);
}

#[test]
fn pads_also_press_keys_and_a_key_stays_down_until_both_let_go() {
    let mut rig = Rig::new(&each_frame("sig %print%, key_held(32)\nsig %print%, key_held(119)"));
    let space = (Control::Key(Key::Space as u32), 1);
    assert_eq!(rig.hold(&[pad(1, sys::DEVICE_ID_JOYPAD_UP)], 1), "false true");
    assert_eq!(rig.hold(&[pad(0, sys::DEVICE_ID_JOYPAD_B), space], 1), "true false");
    assert_eq!(rig.hold(&[space], 1), "true false");
    assert_eq!(rig.hold(&[pad(2, sys::DEVICE_ID_JOYPAD_B)], 1), "false false");
}

#[test]
fn a_resting_pointer_wakes_nothing_and_a_moving_one_reaches_each_corner() {
    let mut rig = Rig::new("loop!\npause\nsig %print%, mouse_x()\nsig %print%, mouse_y()\nend!");
    let places = [(0, 0), (-0x7fff, 0x7fff), (0x7fff, -0x7fff), (i16::MIN, i16::MIN)];
    let seen = places.map(|(x, y)| rig.hold(&[(Control::Pointer(0), x), (Control::Pointer(1), y)], 2));
    assert_eq!(seen, ["", "0 99", "159 0", ""]);
}

#[test]
fn a_load_leaves_down_exactly_what_the_player_holds() {
    let mut rig = Rig::new(&each_frame("sig %print%, poll_input(1)\nsig %print%, pressed(1, BUTTON_A)"));
    let (a, up) = (pad(0, sys::DEVICE_ID_JOYPAD_B), pad(0, sys::DEVICE_ID_JOYPAD_UP));
    rig.hold(&[a], 2);
    let state = rig.save().unwrap();
    rig.hold(&[up], 2);
    assert!(rig.load(&state));
    assert_eq!(rig.hold(&[up], 1), "1 false");
    assert!(rig.load(&state));
    assert_eq!(rig.hold(&[a], 1), "16 false");
}

#[test]
fn rumble_lasts_its_frames_and_a_load_ends_it() {
    let mut rig = Rig::new(&format!("sig %rumble%, 3, 100, 5\n{}", each_frame("")));
    let start = rig.save().unwrap();
    rig.run(5);
    assert_eq!(rig.notes.rumbles, [(2, u16::MAX)]);
    rig.run(1);
    assert_eq!(rig.notes.rumbles[1..], [(2, 0)]);
    rig.load(&start);
    rig.run(1);
    rig.load(&start);
    assert_eq!(rig.notes.rumbles[2..], [(2, u16::MAX), (2, 0)]);
}

#[test]
fn sticks_and_triggers_are_analog_and_a_load_leaves_none_leaning() {
    let body = "sig %print%, stick_x(1, LEFT_STICK)\nsig %print%, stick_y(1, RIGHT_STICK)\n\
                sig %print%, trigger(1, LEFT_TRIGGER)\nsig %print%, trigger(2, RIGHT_TRIGGER)";
    let mut rig = Rig::new(&each_frame(body));
    let pressure = (Control::Pressure { port: 0, id: sys::DEVICE_ID_JOYPAD_L2 }, 18_022);
    let triggers = [pressure, pad(0, sys::DEVICE_ID_JOYPAD_L2), pad(1, sys::DEVICE_ID_JOYPAD_R2)];
    let held = [&stick(0, -11_468, 0)[..], &stick(1, 0, i16::MAX), &triggers].concat();
    assert_eq!(rig.hold(&held, 1), "-0.25 1.0 0.5 1.0");
    let state = rig.save().unwrap();
    rig.run(1);
    assert!(rig.load(&state));
    assert_eq!(rig.run(1), "0.0 0.0 0.0 0.0");
}

#[test]
fn the_wheel_and_typing_reach_the_game() {
    let mut rig = Rig::new(&each_frame("sig %print%, mouse_wheel()\nsig %print%, typed_letter()"));
    rig.notes.typed = "é".into();
    assert_eq!(rig.hold(&[(Control::Mouse(sys::DEVICE_ID_MOUSE_WHEELUP), 1)], 1), "1 233");
    assert_eq!(rig.hold(&[(Control::Mouse(sys::DEVICE_ID_MOUSE_WHEELDOWN), 1)], 1), "-1 0");
    assert_eq!(rig.run(1), "0 0");
}
