//! Sticks, triggers, the wheel and typed text, through the library.

use bakebox::Event::{PadDown, Stick, Text, Trigger, Wheel};
use bakebox::Side::{Left, Right};
use bakebox::{Analog, Button, Cartridge, Console, Event, Options, Replay, Timeline};

use crate::rig::boot;

fn printed(console: &mut Console, events: &[Event]) -> String {
    console.step(events);
    assert_eq!(console.fault(), None);
    String::from_utf8_lossy(console.output()).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn printing(values: &[&str]) -> String {
    let lines: String = values.iter().map(|value| format!("sig %print%, {value}\n")).collect();
    format!("loop!\n{lines}sig %flush_frame%\nend!")
}

#[test]
fn each_cpu_reads_them_all() {
    let events = [Stick(2, Right, -25, 50), Trigger(2, Left, 75), Wheel(-1), Wheel(-2), Text("éab".into())];
    let calls: [(&str, &[u8], f64); 6] = [
        ("stick_x", &[2, 1], -0.25),
        ("stick_y", &[2, 1], 0.5),
        ("trigger", &[2, 0], 0.75),
        ("mouse_wheel", &[], -3.0),
        ("typed_letter", &[], 233.0),
        ("typed_text", &[50], 3.0),
    ];
    for (name, arguments, expected) in calls {
        let each =
            |before: &str| arguments.iter().map(|value| format!("{before}{value}")).collect::<String>();
        let (pushes, log) = (each("\npush "), if expected.fract() == 0.0 { "logi" } else { "logf" });
        // Copper prints only whole numbers, so it prints hundredths.
        for (file, source, scale) in [
            ("a.basm", format!("sig %{name}%{}\nsig %print%", each(", ")), 1.0),
            ("a.asm", format!("SIG {name}{}\nLOAD u1 #RESULT\nSIG print u1", each(" #")), 1.0),
            ("a.vkasm", format!("{pushes}\nsig {name}\n{log}"), 1.0),
            ("a.copper", format!("{pushes}\nsig {name}\npush 100.0\nfmul\nsig print\nhalt"), 100.0),
        ] {
            assert_eq!(
                printed(&mut boot(file, &source), &events),
                (expected * scale).to_string(),
                "{source}"
            );
        }
    }
}

#[test]
fn direction_buttons_stand_in_for_a_left_stick_at_rest() {
    let mut console = boot("a.basm", &printing(&["stick_x(1, 0)", "stick_y(1, 0)", "stick_x(1, 1)"]));
    assert_eq!(printed(&mut console, &[PadDown(1, Button::Right), PadDown(1, Button::Up)]), "1.0 -1.0 0.0");
    assert_eq!(printed(&mut console, &[Stick(1, Left, 45, 0)]), "0.45 0.0 0.0");
}

#[test]
fn any_player_is_the_one_that_has_gone_furthest_and_no_event_goes_past_the_end() {
    let mut console = boot("a.basm", &printing(&["stick_x(ANY_PLAYER, 0)", "trigger(ANY_PLAYER, 1)"]));
    let events =
        [Stick(1, Left, 20, 0), Stick(3, Left, -30, 0), Trigger(4, Right, 10), Trigger(2, Right, 60)];
    assert_eq!(printed(&mut console, &events), "-0.3 0.6");
    let events = [Stick(1, Left, -128, 0), Trigger(1, Right, 255), Stick(0, Left, 1, 1), Trigger(5, Left, 1)];
    assert_eq!(printed(&mut console, &events), "-1.0 1.0");
}

#[test]
fn the_wheel_and_typing_last_until_a_slow_program_flips() {
    let source = "mov _, typed_letter()\nfor! n in 0..50\nend!\n".to_owned()
        + &printing(&["mouse_wheel()", "typed_letter()"]);
    let mut options = Options::default();
    options.cycles_per_frame = 100;
    let cartridge = Cartridge::from_bytes("a.basm", source.as_bytes()).unwrap();
    let mut console = Console::new(&cartridge, options.clone());
    assert_eq!(printed(&mut console, &[Wheel(2), Text("abc".into())]), "");
    let mut loaded = Console::new(&cartridge, options);
    loaded.load_state(&console.save_state()).unwrap();
    let seen = (0..20).map(|_| printed(&mut loaded, &[])).filter(|text| !text.is_empty());
    assert!(seen.collect::<Vec<_>>().join(" ").starts_with("2 98 0 0"));
}

#[test]
fn typed_text_fills_at_most_64_cells_and_has_no_stray_control_characters() {
    let take = "sig %print%, typed_text(0)\nsig %print%, load(0)\n";
    let mut console = boot("a.basm", &format!("sig %store%, 64, 7\n{}sig %print%, load(64)", take.repeat(3)));
    let typed = format!("\0\u{1b}{}\u{8}\n", "x".repeat(63));
    assert_eq!(printed(&mut console, &[Text(typed)]), "63 120 2 8 0 0 7");
}

#[test]
fn only_what_a_program_has_asked_about_wakes_it() {
    let news = [Stick(1, Left, 9, 9), Wheel(1), Text("a".into())];
    for (asked, question) in ["trigger(1, 0)", "mouse_wheel()", "typed_letter()"].into_iter().enumerate() {
        let mut console = boot("a.basm", &format!("loop!\nmov _, {question}\npause\nsig %print%, 1\nend!"));
        console.step(&[]);
        let woke = news.clone().map(|event| printed(&mut console, &[event]) == "1");
        assert_eq!(woke, [0, 1, 2].map(|kind| kind == asked), "{question}");
    }
}

#[test]
fn a_program_is_reading_a_line_for_as_long_as_it_keeps_asking() {
    let source =
        "loop!\nif! not held(1, BUTTON_A) then mov _, typed_letter()\nsig %flush_frame%\npause\nend!";
    let mut console = boot("a.basm", source);
    let frames = [vec![], vec![], vec![PadDown(1, Button::A)]];
    let reading = frames.map(|events| {
        console.step(&events);
        console.is_reading_line()
    });
    assert_eq!(reading, [true, true, false]);
}

#[test]
fn a_host_is_told_only_what_the_console_does_not_yet_believe() {
    let mut console = boot("a.basm", "pause");
    let now = Analog::from_readings([[0.05, 0.0], [0.0, -1.0]], [0.55, 0.0], 0.4);
    let events = console.analog_events(3, now);
    assert_eq!(events, [Trigger(3, Left, 50), Stick(3, Right, 0, -100)]);
    console.step(&events);
    assert_eq!((console.analog_events(3, now), console.analog_events(5, now)), (vec![], vec![]));
    let mut loaded = boot("a.basm", "pause");
    loaded.load_state(&console.save_state()).unwrap();
    assert_eq!(loaded.analog_events(3, Analog::default()), [Trigger(3, Left, 0), Stick(3, Right, 0, 0)]);
}

#[test]
fn a_replay_holds_them_and_only_then_needs_the_second_version() {
    let source = printing(&["stick_y(1, 1)", "trigger(1, 0)", "mouse_wheel()", "typed_letter()"]);
    let cartridge = Cartridge::from_bytes("a.basm", source.as_bytes()).unwrap();
    let mut timeline = Timeline::new(&cartridge, Options::default());
    timeline.start_recording();
    timeline.step(&[Text("a".into())]);
    assert!(timeline.recording().unwrap().to_text().contains("version: 1,"));
    timeline.step(&[Stick(1, Right, 0, -7), Trigger(1, Left, 99), Wheel(4), Text("b".into())]);
    let text = timeline.recording().unwrap().to_text();
    assert!(text.contains("version: 2,"));
    let mut again =
        Timeline::playing(&cartridge, Replay::from_bytes("a.ron", text.as_bytes()).unwrap()).unwrap();
    again.step(&[]);
    again.step(&[]);
    assert_eq!(again.console().output(), b"-0.07\n0.99\n4\n98\n");
}
