use proptest::prelude::*;

use super::*;
use crate::Button;

fn settings(text: &str) -> Settings {
    Settings::parse("config.ron", text.as_bytes()).unwrap()
}

fn refusal(text: &str) -> String {
    Settings::parse("config.ron", text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn the_documented_example_is_the_defaults_with_a_scale() {
    let example = "(
        machine: (cycles_per_frame: 1_000_000, frame_rate: 60),
        video: (scale: 4),
        audio: (volume: 0.8),
        players: [
            (keyboard: {Up: [ArrowUp], A: [KeyZ, Space], Start: [Enter]}, gamepad: {A: [South]}),
        ],
    )";
    let mut expected = Settings::default();
    expected.video.scale = Some(4);
    assert_eq!(settings(example), expected);
}

#[test]
fn the_written_defaults_and_an_empty_file_change_nothing() {
    for text in [DEFAULT_TEXT, "()", "", "// later\n"] {
        assert_eq!(settings(text), Settings::default());
    }
}

#[test]
fn a_list_replaces_its_default_and_all_else_stays() {
    let mut expected = Settings::default();
    expected.players[1].keyboard.insert(Button::A, vec![Key::KeyJ]);
    assert_eq!(settings("(players: [(), (keyboard: {A: [KeyJ]})])"), expected);
}

#[test]
fn a_chosen_key_is_taken_from_other_players_and_hotkeys() {
    let sparse = "(players: [(keyboard: {Up: [KeyW, F3]})])".to_owned();
    for text in [sparse, DEFAULT_TEXT.replacen("Up: [ArrowUp]", "Up: [KeyW, F3]", 1)] {
        let settings = settings(&text);
        assert_eq!(settings.players[0].keyboard[&Button::Up], [Key::KeyW, Key::F3]);
        assert_eq!(settings.players[1].keyboard[&Button::Up], []);
        assert_eq!(settings.hotkeys.keyboard[&Hotkey::Stats], []);
    }
}

#[test]
fn a_chosen_hotkey_is_taken_from_players_and_other_hotkeys() {
    let settings = settings(&DEFAULT_TEXT.replace("Menu: [Escape]", "Menu: [Space, F11]"));
    assert_eq!(settings.players[0].keyboard[&Button::A], [Key::KeyZ]);
    assert!(!settings.hotkeys.keyboard[&Hotkey::Fullscreen].contains(&Key::F11.into()));
}

#[test]
fn two_buttons_share_a_key_only_if_the_file_says_so() {
    let up = |text| settings(text).players[0].keyboard[&Button::Up].clone();
    assert_eq!(up("(players: [(keyboard: {A: [ArrowUp]})])"), []);
    assert_eq!(up("(players: [(keyboard: {A: [ArrowUp], Up: [ArrowUp]})])"), [Key::ArrowUp]);
}

#[test]
fn what_can_mean_only_one_thing_is_taken() {
    for (casual, strict) in [
        (
            "players: [(keyboard: {a: [j, \"keyk\", 'L', “m”]})]",
            "players: [(keyboard: {A: [KeyJ, KeyK, KeyL, KeyM]})]",
        ),
        (
            "players: [(keyboard: {\"A\": J, B: 1, X: None})]",
            "players: [(keyboard: {A: [KeyJ], B: [Digit1], X: []})]",
        ),
        (
            "Players: (Keyboard: (A: [up, esc, lshift, num1, ;]))",
            "players: [(keyboard: {A: [ArrowUp, Escape, ShiftLeft, Numpad1, Semicolon]})]",
        ),
        (
            "players: [(gamepad: {A: [B, lb], B: [A, RT], X: Y})]",
            "players: [(gamepad: {A: [East, LeftTrigger], B: [South, RightTrigger2], X: [North]})]",
        ),
        (
            "players: [(gamepad: {A: [cross, \"D-pad up\", \"axis 3-\"]})]",
            "players: [(gamepad: {A: [South, DPadUp, Axis3Minus]})]",
        ),
        (
            "hotkeys: (keyboard: {save_state: ctrl + shift+S})",
            "hotkeys: (keyboard: {SaveState: [Ctrl(Shift(KeyS))]})",
        ),
        (
            "hotkeys: (gamepad: {gif: [Back+Y, both(ls, rs)]})",
            "hotkeys: (gamepad: {Gif: [Both(Select, North), Both(LeftThumb, RightThumb)]})",
        ),
        (
            "VIDEO: (Look: \"scanlines\", fullscreen: Yes, scale: 3.0)",
            "video: (look: Scanlines, fullscreen: true, scale: 3)",
        ),
        ("folders: \"~/games\"", "folders: [\"~/games\"]"),
    ] {
        let strict = settings(&format!("({strict})"));
        assert_eq!(settings(&format!("({casual})")), strict, "{casual}");
        assert_ne!(strict, Settings::default());
    }
}

#[test]
fn all_of_rons_own_spellings_are_taken() {
    let fancy = r##"#![enable(implicit_some)] Settings ( /* a /* b */ */ version: 1u32, folders: [r#"a"b"#, "\u{e9}\\"],
        machine: machine(cycles_per_frame: Some(0x1_0), frame_rate: +30), audio: (volume: .5e0,),
        video: (scale: None, r#look: r#Scanlines), players: [player(keyboard: {A: [KeyK], A: [KeyJ,],})],)"##;
    let plain = r#"(folders: ["a\"b", "é\\"], machine: (cycles_per_frame: 16, frame_rate: 30), audio: (volume: 0.5),
        video: (look: Scanlines), players: [(keyboard: {A: [KeyJ]})])"#;
    assert_eq!(settings(fancy), settings(plain));
}

#[test]
fn every_name_reads_back_as_it_is_written() {
    for &key in Key::ALL {
        assert_eq!(
            settings(&format!("(players: (pad_keys: {{A: {key}}}))")).players[0].pad_keys[&Button::A],
            [key]
        );
    }
    for (input, names) in PadInput::NAMES {
        for name in names {
            assert_eq!(
                settings(&format!("(players: (gamepad: {{A: {name}}}))")).players[0].gamepad[&Button::A],
                [input]
            );
        }
    }
}

#[test]
fn a_mistake_is_reported_with_its_line_and_what_to_write() {
    for (mistake, help) in [
        ("audio: (volume: 0,5)", "`volume: 0.5`"),
        ("machine: (cycles_per_frame: 500,000)", "`cycles_per_frame: 500000`"),
        ("volume: 0.5", "`audio: (volume: …)`"),
        ("audio: (volume = 0.5)", "`volume: 0.5`"),
        ("audio: 0.5", "`audio: (volume: 0.5)`"),
        ("audio: (volume: )", "a value is missing"),
        ("audio: (volume: 1) video: ()", "a comma is missing"),
        ("audio: (volume: 1]", "closing )"),
        ("audio: (), audio: ()", "set twice"),
        ("# loud", "starts with //"),
        ("folders: [\"C:\\Games\"]", "C:/Games"),
        ("players: [(keyboard: {A: J, K})]", "`A: [J, K]`"),
        ("players: [(keyboard: {A: [Shift]})]", "`ShiftLeft` or `ShiftRight`"),
        ("players: [(keyboard: {A: [Ö]})]", "`Semicolon`"),
        ("players: [(gamepad: {A: [Q]})]", "`LB`"),
        ("players: [(gamepad: {Jump: [South]})]", "`Select`"),
        ("hotkeys: (keyboard: {Menu: [Ctrl(Escpae)]})", "did you mean `Escape`"),
        ("hotkeys: (keyboard: {Menu: [A+B]})", "`Ctrl+O`"),
        ("hotkeys: (gamepad: {Menu: [Both(A)]})", "`Select+Start`"),
        ("video: (scael: 2)", "`scale`"),
        ("video: (look: Blurry)", "`Pixels`, `Scanlines`"),
        ("video: (fullscreen: 2)", "true or false"),
        ("audio: (volume: 80)", "from 0 to 1"),
        ("audio: (volume: NaN)", "from 0 to 1"),
        ("machine: (frame_rate: 0)", "from 1 to 1000"),
        ("players: [(), (), (), (), ()]", "has 4"),
        ("profiles: [(dead_zone: 0.5)]", "`guid`"),
    ] {
        let message = refusal(&format!("(\n{mistake},\n)"));
        assert!(message.contains("config.ron:2:") && message.contains(help), "{message}");
    }
}

#[test]
fn a_file_without_its_outer_brackets_is_told_so() {
    let inside = DEFAULT_TEXT.replacen("\n(\n", "\n", 1);
    for text in ["audio: (volume: 0.5)", inside.trim_end().trim_end_matches(')')] {
        assert!(refusal(text).contains("between an outer ( and )"), "{}", refusal(text));
    }
    assert!(refusal(&"(".repeat(1 << 20)).contains("past the limit"));
}

#[test]
fn a_newer_version_is_refused_in_words() {
    assert!(refusal("(holograms: [On], version: 2)").contains("newer Bakebox"));
}

#[test]
fn version_1_still_opens() {
    let settings = settings(include_str!("../../tests/formats/settings-1.ron"));
    assert_eq!(settings.machine, Pace { cycles_per_frame: Some(5_000), frame_rate: 30 });
    assert_eq!(settings.hotkeys.keyboard[&Hotkey::Menu][0].to_string(), "Ctrl(Shift(KeyM))");
    let profile = &settings.profiles[0];
    assert!(profile.fits("8BitDo SN30", "00") && !profile.fits("Arcade Stick", "00"));
    let bindings = profile.over(&settings.players[0]);
    assert_eq!((&bindings[&Button::A][..], &bindings[&Button::B][..]), (&[PadInput::East][..], &[][..]));
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn a_damaged_file_loads_or_is_refused_by_name(at in 0..DEFAULT_TEXT.len(), cut in 0..9usize, junk: [u8; 2]) {
        let mut bytes = DEFAULT_TEXT.as_bytes().to_vec();
        bytes.splice(at..(at + cut).min(DEFAULT_TEXT.len()), junk);
        if let Err(report) = Settings::parse("config.ron", &bytes) {
            let message = report.to_string();
            prop_assert!(message.contains("config.ron"));
            prop_assert!(!["variant", "enum", "identifier", "struct"].iter().any(|word| message.contains(word)));
        }
    }
}
