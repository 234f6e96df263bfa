//! What a Yeast game leaves on disk: its states and its saved data.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{build, finish};
use crate::console::StateFile;
use crate::{Cartridge, Console, Options, SavedData, Status, Timeline};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/yeast-1");

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{SAMPLES}/{name}")).unwrap()
}

/// It flips from inside two loops, with every kind of object alive.
fn pantry() -> Cartridge {
    Cartridge::from_bytes("pantry.yeast", &sample("pantry.yeast")).unwrap()
}

fn after(cartridge: &Cartridge, frames: u64) -> Console {
    let mut console = Console::new(cartridge, Options::default());
    while console.frames() < frames {
        console.step(&[]);
    }
    console
}

#[test]
fn a_state_from_any_frame_goes_on_as_the_game_would_have() {
    let cartridge = pantry();
    for frame in 0..12 {
        let (mut original, mut restored) =
            (after(&cartridge, frame), Console::new(&cartridge, Options::default()));
        restored.load_state(&original.save_state()).unwrap();
        assert_eq!(finish(&mut restored), finish(&mut original));
        assert!(restored.save_state() == original.save_state(), "frame {frame}");
    }
}

#[test]
fn rewinding_brings_the_heap_back() {
    let mut timeline = Timeline::new(&pantry(), Options::default());
    for _ in 0..10 {
        timeline.step(&[]);
    }
    timeline.rewind(7);
    assert!(timeline.console().save_state() == after(&pantry(), 3).save_state());
}

#[test]
fn a_cartridge_a_state_and_saved_data_from_the_first_release_of_yeast_open() {
    let cartridge = Cartridge::from_packed("pantry.cart.png", &sample("pantry.cart.png")).unwrap();
    let saved_data = SavedData::from_bytes("pantry.ron", &sample("pantry.ron")).unwrap();
    let mut console = Console::new(&cartridge, Options { saved_data, ..Options::default() });
    console.load_state(&sample("pantry.state")).unwrap();
    assert_eq!(finish(&mut console).as_bytes(), sample("pantry.txt"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_state_with_a_damaged_heap_is_refused_or_runs(damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4)) {
        static START: std::sync::LazyLock<(Cartridge, Vec<u8>)> = std::sync::LazyLock::new(|| {
            let cartridge = Cartridge::from_packed("pantry.cart.png", &sample("pantry.cart.png")).unwrap();
            (cartridge, StateFile::open(&sample("pantry.state")).unwrap().unpacked_machine())
        });
        let (cartridge, mut machine) = START.clone();
        let find = |key: &[u8]| machine.windows(key.len()).position(|bytes| bytes == key).unwrap();
        let heap = find(b"\xa4heap") + 8..find(b"\xa6random");
        for (place, byte) in damage {
            // Small numbers are the likeliest to pass for a count or a reference.
            machine[heap.start + place.index(heap.len())] = if byte < 160 { byte % 16 } else { byte };
        }
        let mut console = Console::new(&cartridge, Options { cycles_per_frame: 20_000, ..Options::default() });
        if console.load_state(&console.state_around(&machine)).is_ok() {
            for _ in 0..3 {
                console.step(&[]);
            }
            prop_assert!(console.load_state(&console.save_state()).is_ok());
        }
    }
}

/// Runs each program in turn, with the saved data's file carried from one to the next.
fn in_turn(sources: &[&str]) -> Vec<String> {
    let mut file = SavedData::default().to_bytes();
    let run = |source: &&str| {
        let saved_data = SavedData::from_bytes("a.ron", &file).unwrap();
        let mut console = Console::new(&build(source), Options { saved_data, ..Options::default() });
        let output = finish(&mut console);
        file = console.saved_data().to_bytes();
        output
    };
    sources.iter().map(run).collect()
}

#[test]
fn any_value_without_a_function_is_saved_and_read_back() {
    let types = "enum Item { Key, Coins(int, float) }\nenum Size { Small, Large }
        record Hero { name: string; bag: [(int, bool): [Item]]; size: Size?; tint = #102030; pal: Hero? = none }\n";
    let hero = r#"Hero("q\"\\\n\{é none", [(-1, true): [Item.Key, Item.Coins(3, -0.0), Item.Coins(0, 1 / 0)]], none, pal: Hero("", [:], Size.Large))"#;
    let outputs = in_turn(&[
        &format!("{types}save(\"hero\", {hero})\nprint({hero})"),
        &format!("{types}print(saved(\"hero\", Hero(\"nobody\", [:], none)))"),
    ]);
    assert!(outputs[0].starts_with("Hero(name: \"q"), "{outputs:?}");
    assert_eq!(outputs[0], outputs[1]);
}

#[test]
fn what_no_longer_fits_reads_as_the_default_and_stays() {
    let outputs = in_turn(&[
        "record A { x: int; y: int }\nsave(\"a\", [A(1, 2)])",
        "record A { x: int; y: int; z: int }\nlet none_yet: [A] = []\nprint(saved(\"a\", none_yet))",
        "print(saved(\"a\", \"text\")); print(saved(\"a\", [(0, 0)])); print(saved(\"b\", 7))",
        "record B { y: float; x: int? }\nlet read: [B] = saved(\"a\", [])\nprint(read)",
    ]);
    assert_eq!(outputs[1..], ["[]\n", "text\n[(0, 0)]\n7\n", "[B(y: 2.0, x: 1)]\n"]);
}

#[test]
fn what_cannot_be_saved_is_a_fault_that_loses_nothing() {
    let outputs = in_turn(&[
        "save(\"a\", 1)",
        "save(\"a\", \"x\".repeat(300000))",
        "record Ring { next: Ring? }\nlet ring = Ring(none)\nring.next = ring\nprint(ring)\nsave(\"a\", ring)",
        "print(saved(\"a\", 0))",
    ]);
    assert!(outputs[1].starts_with("the saved data is past the limit of 256 KiB"), "{outputs:?}");
    assert!(outputs[2].starts_with("Ring(next: Ring(...))\na value that holds itself"), "{outputs:?}");
    assert_eq!(outputs[3], "1\n");
}

#[test]
fn only_saved_data_with_names_needs_version_2() {
    let mut console = Console::new(&build("save(\"best\", [3])"), Options::default());
    assert_eq!(console.saved_data().to_bytes(), b"(version:1,cells:[])");
    console.step(&[]);
    assert!(console.status() == Status::Halted && console.saved_data_changed());
    assert_eq!(console.saved_data().to_bytes(), br#"(version:2,cells:[Named("best","[3]")])"#);
}
