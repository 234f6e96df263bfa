//! What the fuzzer feeds to each parser, and what must hold afterwards. `scripts/fuzz` drives it.

mod levels;
mod seeds;

use std::path::PathBuf;
use std::sync::LazyLock;

use crate::cartridge::png_around;
use crate::config::{Change, Key, edited};
use crate::console::{Flags, Replay, Timeline};
use crate::{Button, Cartridge, Console, Event, LoadError, Options};

pub use seeds::seeds;

/// The sources and images go by their extensions.
pub const TARGETS: [&str; 19] = [
    "yeast",
    "basm",
    "copper",
    "asm",
    "vkasm",
    "img",
    "vm",
    "vkbc",
    "cartridge",
    "sound",
    "sample",
    "map",
    "font",
    "aseprite",
    "level",
    "graphics",
    "state",
    "replay",
    "settings",
];

/// Words from the faults of a wrong type, a wrong stack or a freed object.
const MACHINE_FAULTS: [&str; 8] = [
    " is not a ",
    "of one type",
    "be compared",
    "$vi",
    "the stack is",
    "from the stack",
    "no loop",
    "part of a key",
];

/// A program for each CPU that uses every device.
static SAMPLES: LazyLock<[Cartridge; 4]> = LazyLock::new(|| {
    seeds::CPUS
        .map(|cpu| Cartridge::open(seeds::path(&format!("tests/formats/state-1/{cpu}.cart.png"))).unwrap())
});

/// Panics if `bytes` make one of the [`TARGETS`] misbehave.
pub fn feed(target: &str, bytes: &[u8]) {
    match target {
        "cartridge" if bytes.starts_with(b"\x89PNG") => check(Cartridge::from_bytes("a.png", bytes)),
        "cartridge" => check(Cartridge::from_bytes("a.png", &png_around(bytes))),
        "yeast" => feed_yeast(bytes),
        "sound" => feed_sound(bytes),
        "sample" => feed_asset("a.wav", bytes, r#"samples: [(name: "S", file: "a.wav")]"#, "sig %music%, S"),
        "map" => feed_map(bytes),
        "font" => feed_font(bytes),
        "aseprite" => levels::feed_aseprite(bytes),
        "level" => levels::feed_level(bytes),
        "graphics" => levels::feed_packed_graphics(bytes),
        "state" => feed_state(bytes),
        "replay" => feed_replay(bytes),
        "settings" => feed_settings(bytes),
        extension => feed_program(extension, bytes),
    }
}

/// A cartridge that loads must run, and one that does not must say why in printable text.
pub(crate) fn check(loaded: Result<Cartridge, LoadError>) {
    check_with(frugal(), loaded);
}

fn check_with(options: Options, loaded: Result<Cartridge, LoadError>) {
    match loaded {
        Ok(cartridge) => play(&mut Console::new(&cartridge, options)),
        Err(error) => check_message(&error.to_string()),
    }
}

fn frugal() -> Options {
    Options { cycles_per_frame: 5000, ..Options::default() }
}

fn play(console: &mut Console) {
    for key in 0..4 {
        console.step(&[Event::KeyDown(key), Event::Text("1\n".into())]);
    }
    assert_eq!(console.samples().len(), 800);
    if let Some(fault) = console.fault() {
        check_message(&fault.to_string());
    }
}

fn check_message(message: &str) {
    assert!(!message.is_empty() && !message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}

fn feed_program(extension: &str, bytes: &[u8]) {
    let loaded = Cartridge::from_bytes(&format!("a.{extension}"), bytes);
    // ASMX has no image, and so nothing to disassemble.
    if let Some(cartridge) = loaded.as_ref().ok().filter(|cartridge| cartridge.program().image().is_ok()) {
        let name = format!("a.{}", crate::compiler::source_extension(cartridge.model()));
        let source = cartridge.program().disassemble();
        let again = Cartridge::from_bytes(&name, source.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
        assert!(again.program().identity() == cartridge.program().identity(), "{source}");
    }
    check(loaded);
}

/// What the checker accepts must meet no fault but those that the language has.
fn feed_yeast(bytes: &[u8]) {
    let Ok(cartridge) =
        Cartridge::from_bytes("a.yeast", bytes).map_err(|error| check_message(&error.to_string()))
    else {
        return;
    };
    let mut console = Console::new(&cartridge, frugal());
    play(&mut console);
    let fault = console.fault().map(ToString::to_string).unwrap_or_default();
    let cause = fault.lines().next().unwrap_or("");
    let is_the_machines = MACHINE_FAULTS.iter().any(|words| cause.contains(words));
    assert!(!is_the_machines || String::from_utf8_lossy(bytes).contains("fault"), "{fault}");
}

fn feed_asset(name: &str, bytes: &[u8], fields: &str, program: &str) {
    static TILES: LazyLock<Vec<u8>> = LazyLock::new(|| seeds::read("tests/formats/folder-1/sprites.png"));
    let manifest = format!("(screen: (40, 40), {fields})");
    let files = [
        ("cart.ron", manifest.as_bytes()),
        ("main.basm", program.as_bytes()),
        ("tiles.png", &TILES),
        (name, bytes),
    ];
    check(Cartridge::from_files(files.map(|(name, bytes)| (PathBuf::from(name), bytes.to_vec()))));
}

/// The file's length picks what is played.
fn feed_sound(bytes: &[u8]) {
    let program = format!("sig %{}%, {}", ["sfx", "music"][bytes.len() % 2], 1 + bytes.len() / 2 % 3);
    feed_asset("a.sound", bytes, r#"sounds: ["a.sound"]"#, &program);
}

fn feed_map(bytes: &[u8]) {
    let (name, legend) = match bytes.first() {
        Some(b'<') => ("a.tmx", ""),
        Some(b'{') => ("a.tmj", ""),
        _ => ("a.txt", "'u': 0, 'o': 1"),
    };
    let sheet = r#"sprites: [(name: "T", file: "tiles.png", size: (16, 16))]"#;
    let map = format!(r#"maps: [(name: "M", file: "{name}", sheet: "T", legend: {{{legend}}})]"#);
    feed_asset(name, bytes, &format!("{sheet}, {map}"), "sig %map%, M, 0, 0");
}

fn feed_font(bytes: &[u8]) {
    let size = if bytes.starts_with(b"\x89PNG") { "size: (8, 9), proportional: true" } else { "" };
    let program = "sig %font%, F\nsig %text_box%, \"Fresh buns!\", 0, 0, 40, #ffffff, ALL_LETTERS";
    feed_asset("font", bytes, &format!(r#"fonts: [(name: "F", file: "font", {size})]"#), program);
}

/// The first byte picks the CPU, and the rest is its unpacked machine, so that no checksum stands in the way.
fn feed_state(bytes: &[u8]) {
    let Some((&cpu, machine)) = bytes.split_first() else { return };
    let mut console = Console::new(&SAMPLES[usize::from(cpu) % SAMPLES.len()], frugal());
    if console.load_state(&console.state_around(machine)).is_ok() {
        play(&mut console);
        let state = console.save_state();
        assert_eq!(console.load_state(&state), Ok(()));
    }
}

fn feed_replay(bytes: &[u8]) {
    let cartridge = &SAMPLES[0];
    match Replay::parse("a.ron", bytes).and_then(|replay| replay.check_states(cartridge).map(|()| replay)) {
        Ok(mut replay) => {
            Replay::parse("a.ron", replay.to_text().as_bytes()).unwrap();
            let options = replay.settle_options(frugal(), Flags { seed: None, cycles_per_frame: Some(5000) });
            let mut timeline = Timeline::playing_checked(cartridge, options, replay);
            for _ in 0..6 {
                timeline.step(&[]);
            }
            timeline.rewind(3);
        }
        Err(report) => check_message(&report.to_string()),
    }
}

/// Settings that can be read must also take the menus' changes.
fn feed_settings(bytes: &[u8]) {
    if let Err(report) = edited("a.ron", bytes, &[]) {
        return check_message(&report.to_string());
    }
    let changes = [Change::Volume(0.5), Change::Keys { seat: 2, button: Button::A, keys: vec![Key::KeyJ] }];
    let (_, settings) = edited("a.ron", bytes, &changes).unwrap_or_else(|report| panic!("{report}"));
    assert!(settings.audio.volume == 0.5 && settings.players[2].keyboard[&Button::A] == [Key::KeyJ]);
}

#[test]
fn every_target_takes_its_seeds_and_what_the_fuzzer_once_found() {
    for target in TARGETS {
        let seeds = seeds(target);
        assert!(!seeds.is_empty(), "{target}");
        for bytes in seeds.iter() {
            feed(target, bytes);
        }
    }
}
