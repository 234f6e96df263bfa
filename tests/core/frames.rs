//! The frame rules and the signals, through the library.

use bakebox::{Button, Cartridge, Color, Console, Event, MouseButton, Options, SAMPLE_RATE, Status};

use crate::rig::{assert_mentions, boot};

fn printed(console: &mut Console, events: &[Event]) -> String {
    console.step(events);
    String::from_utf8_lossy(console.output()).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn configured(source: &str, change: impl FnOnce(&mut Options)) -> Console {
    let mut options = Options::default();
    change(&mut options);
    Console::new(&Cartridge::from_bytes("a.basm", source.as_bytes()).unwrap(), options)
}

#[test]
fn a_pad_press_resumes_a_paused_program() {
    let mut console = boot("a.basm", "pause\npush $fb, #ff0000\nsig %flush_frame%");
    console.step(&[]);
    assert_eq!(console.screen().pixel(0, 0), Color::BLACK);
    console.step(&[Event::PadDown(1, Button::A)]);
    assert_eq!(console.screen().pixel(0, 0), Color::from_hex(0xff0000));
}

#[test]
fn each_change_satisfies_one_pause_and_a_bound_key_counts_once() {
    let mut console = boot("a.basm", "loop!\npause\nsig %print%, 1\nend!");
    assert_eq!(printed(&mut console, &[Event::KeyDown(1), Event::PadDown(1, Button::A)]), "1");
    assert_eq!(
        printed(&mut console, &[Event::KeyDown(2), Event::MouseMove(1, 1), Event::PadUp(1, Button::A)]),
        "1 1"
    );
    let no_changes = [Event::KeyDown(2), Event::KeyUp(9), Event::MouseMove(1, 1), Event::Text("a".into())];
    assert_eq!(printed(&mut console, &no_changes), "");
}

#[test]
fn quick_taps_are_spread_over_frames_in_order() {
    let mut console = boot("a.basm", "loop!\nsig %print%, poll_input(1)\nsig %flush_frame%\nend!");
    let (down, up) = (Event::PadDown(1, Button::A), Event::PadUp(1, Button::A));
    let first = printed(&mut console, &[down.clone(), up.clone(), down, up, Event::PadDown(1, Button::Up)]);
    assert_eq!([first, printed(&mut console, &[]), printed(&mut console, &[])], ["17", "17", "1"]);
}

#[test]
fn a_press_lasts_one_frame_and_a_hold_is_counted() {
    let show = "sig %print%, pressed(ANY_PLAYER, BUTTON_A | BUTTON_B)\nsig %print%, held_for(3, BUTTON_B)";
    let mut console = boot("a.basm", &format!("loop!\n{show}\nsig %flush_frame%\nend!"));
    assert_eq!(printed(&mut console, &[Event::PadDown(3, Button::B)]), "true 1");
    assert_eq!(printed(&mut console, &[]), "false 2");
    assert_eq!(printed(&mut console, &[Event::PadUp(3, Button::B)]), "false 0");
}

#[test]
fn a_press_waits_for_a_program_that_ran_out_of_cycles() {
    let source = "for! i in 0..10\nend!\nsig %print%, mouse_pressed(MOUSE_RIGHT)";
    let mut console = configured(source, |options| options.cycles_per_frame = 10);
    console.step(&[Event::MouseDown(MouseButton::Right)]);
    assert_eq!((0..10).map(|_| printed(&mut console, &[])).collect::<String>(), "true");
}

#[test]
fn a_program_that_disables_input_gets_no_events() {
    let mut console = boot("a.basm", "input_enabled! false\npause");
    console.step(&[Event::KeyDown(32)]);
    assert_eq!(console.status(), Status::Waiting);
}

#[test]
fn costly_signals_use_up_a_frame_sooner() {
    let instructions_in_a_frame = |line: &str| {
        let mut console = boot("a.basm", &format!("screen! 1024, 1024\nloop!\n{line}\nend!"));
        console.step(&[]);
        console.instructions()
    };
    assert_eq!(instructions_in_a_frame("nop"), 1_000_000);
    for line in ["sig %clear%, 0", "sig %fill_circle%, 0, 0, 9999, 0", "sig %fill%, 0, 65536, 1"] {
        assert!(instructions_in_a_frame(line) < 1000, "{line}");
    }
    assert!(instructions_in_a_frame("sig %print%, 123456789") < 20_000);
}

#[test]
fn the_terminal_is_the_screen_until_the_first_flip() {
    let mut console = boot("a.basm", "sig %print%, 42\npause\nsig %flush_frame%\nsig %print%, 43");
    console.step(&[]);
    assert!(console.screen().pixels().iter().any(|&pixel| pixel != Color::BLACK));
    console.step(&[Event::KeyDown(32)]);
    console.step(&[]);
    assert_eq!(console.screen().pixels(), [Color::BLACK; 160 * 100]);
}

#[test]
fn a_second_has_all_its_samples_and_the_pitch_at_any_frame_rate() {
    for rate in [7, 50, 60, 144] {
        let mut console = configured("sig %tone%, 0, 440, 1000, 80", |options| options.frame_rate = rate);
        let mut samples = Vec::new();
        for _ in 0..rate {
            console.step(&[]);
            samples.extend_from_slice(console.samples());
        }
        assert_eq!(samples.len(), SAMPLE_RATE as usize);
        let falls = samples.windows(2).filter(|pair| pair[0] > 0 && pair[1] <= 0).count();
        assert!(falls.abs_diff(440) <= 1, "{falls} Hz at {rate} frames a second");
    }
}

#[test]
fn random_numbers_and_mathematics_never_change() {
    let source = "sig %print%, random(1, 1000000)\nsig %print%, random_float()\nsig %print%, sin(1)\nsig %print%, cos(1)\n\
                  sig %print%, sqrt(2)\nsig %print%, atan2(1, -1)\nsig %print%, shift_right(-8, 99)";
    let run = |seed| printed(&mut configured(source, |options| options.seed = seed), &[]);
    assert_eq!(
        run(0),
        "764696 0.1468645089722902 0.8414709848078965 0.5403023058681398 1.4142135623730951 2.356194490192345 -1"
    );
    assert_ne!(run(1), run(0));
}

#[test]
fn format_draws_what_text_would() {
    let drawn = |line: &str| {
        let mut console = boot("a.basm", &format!("{line}, 2, 2, #ffffff\nsig %flush_frame%"));
        console.step(&[]);
        assert!(console.screen().pixels().contains(&Color::from_hex(0xffffff)));
        console.screen().clone()
    };
    assert_eq!(drawn(r#"sig %format%, "é{x} {0000}!", 42"#), drawn(r#"sig %text%, "é{x} 0042!""#));
    assert_eq!(drawn("sig %number%, -1.5"), drawn(r#"sig %text%, "-1.5""#));
    assert_eq!(drawn("sig %letter%, 'Q'"), drawn(r#"sig %text%, "Q""#));
}

#[test]
fn memory_is_filled_and_copied_within_its_limit() {
    let source = "sig %fill%, 0, 2, 1.5\nsig %store%, 2, 7\nsig %copy%, 1, 0, 3\nfor! i in 0..5\nsig %print%, load(i)\nend!\n\
                  sig %copy%, 65535, 0, 2";
    let mut console = boot("a.basm", source);
    assert_eq!(printed(&mut console, &[]), "1.5 1.5 1.5 7 0");
    assert_mentions(&console.fault().unwrap().to_string(), &["%copy%", "cell 65536"]);
}
