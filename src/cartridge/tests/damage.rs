//! No file and no program can make the loader or the console panic.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::Cartridge;
use crate::device::signal::{Kind, Signal};
use crate::fuzzing::{check, feed, seeds};
use crate::seeded;

/// The sample folder that uses every field of a manifest, with the starter game's program.
fn game() -> Vec<(PathBuf, Vec<u8>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(root.join("tests/formats/folder-1")).unwrap().map(|file| file.unwrap());
    let mut files: Vec<_> =
        files.map(|file| (file.file_name().into(), std::fs::read(file.path()).unwrap())).collect();
    files.retain(|(name, _)| name != Path::new("start.basm"));
    let program = std::fs::read_to_string(root.join("assets/template/main.basm")).unwrap();
    files.push(("start.basm".into(), program.replace("SPRITES", "TILES").into()));
    files.sort();
    files
}

/// Overwrites, cuts and repeats parts of a file.
fn damaged(mut bytes: Vec<u8>, edits: &[(Index, Index, u8)]) -> Vec<u8> {
    for &(place, other, byte) in edits {
        let (place, other) = (place.index(bytes.len()), other.index(bytes.len()));
        let nearby = place..(place + usize::from(byte % 16)).min(bytes.len() - 1).max(place);
        match byte % 4 {
            0 => bytes[place] = byte,
            1 => bytes[place] = bytes[other],
            2 => drop(bytes.drain(nearby)),
            _ => drop(bytes.splice(other..other, bytes[nearby].to_vec())),
        }
    }
    bytes
}

fn edits() -> impl Strategy<Value = Vec<(Index, Index, u8)>> {
    prop::collection::vec(any::<(Index, Index, u8)>(), 1..4)
}

const EXTREMES: [&str; 20] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "16",
    "100",
    "65535",
    "2147483647",
    "-2147483648",
    "9223372036854775807",
    "-9223372036854775808",
    "@18446744073709551615",
    "0.5",
    "1.0e300",
    "-inf",
    "NaN",
    "#123456",
    "'x'",
    "\"a{0}\\n\"",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_folder_with_any_file_damaged(which: Index, program: bool, edits in edits()) {
        let mut files = game();
        let which = if program { files.len() - 1 } else { which.index(files.len()) };
        files[which].1 = damaged(std::mem::take(&mut files[which].1), &edits);
        check(Cartridge::from_files(files));
    }

    #[test]
    fn a_game_with_a_damaged_tileset(
        (map, file) in select(&[
            ("external.tmx", "tilesets/meadow.tsx"),
            ("external.tmj", "tilesets/meadow.tsj"),
            ("inline.tmx", "maps/inline.tmx"),
        ][..]),
        edits in edits(),
    ) {
        let folder = super::tilesets::meadow(map);
        let bytes = damaged(folder.bytes(file), &edits);
        check(folder.with(file, bytes).try_open());
    }

    #[test]
    fn a_game_with_a_damaged_font(file in select(&["slant.bdf", "digits.png", "cart.ron", "packed"][..]), edits in edits()) {
        let program = "for! n in 2..4\nsig %font%, n\nsig %text_box%, \"buns 12!\", 0, 0, 30, 1, 99\nend!";
        let mut folder = super::drawing::game(program);
        if file == "packed" {
            let packed = crate::cartridge::fonts::pack(&folder.open().assets().fonts.0[0].1);
            folder = folder.with(file, packed).edited("cart.ron", "slant.bdf", file);
        }
        let bytes = damaged(folder.bytes(file), &edits);
        check(folder.with(file, bytes).try_open());
    }

    #[test]
    fn a_game_with_a_damaged_sound_file(file in select(&["theme.ogg", "pluck.wav"][..]), mut edits in edits(), in_header: bool) {
        let folder = super::Folder::recorded().with("main.basm", "sig %music%, THEME\nsig %sfx%, PLUCK");
        let mut bytes = folder.bytes(file);
        let rest = bytes.split_off(if in_header { edits.truncate(1); 44 } else { bytes.len() });
        check(folder.with(file, [damaged(bytes, &edits), rest].concat()).try_open());
    }

    #[test]
    fn a_damaged_vorbis_stream(changes in prop::collection::vec(any::<(Index, u8)>(), 1..6)) {
        let folder = super::Folder::recorded().with("main.basm", "sig %music%, THEME");
        let mut bytes = crate::cartridge::packed_sample(&folder.bytes("theme.ogg"));
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        check(folder.with("theme.ogg", bytes).try_open());
    }

    #[test]
    fn a_damaged_file_of_an_editor(target in select(&["aseprite", "level", "graphics"][..]), seed: Index, edits in edits()) {
        static SEEDS: std::sync::LazyLock<BTreeMap<&str, Vec<Vec<u8>>>> =
            std::sync::LazyLock::new(|| ["aseprite", "level", "graphics"].map(|target| (target, seeds(target))).into());
        feed(target, &damaged(seed.get(&SEEDS[target]).clone(), &edits));
    }

    #[test]
    fn a_level_with_an_extreme_number(seed: Index, which: Index, number in select(&EXTREMES[..15])) {
        let text = String::from_utf8(seed.get(&seeds("level")).clone()).unwrap();
        // Tiles are most of the numbers, and are the least varied.
        let starts = Vec::from_iter(text.match_indices(['"', ' ']).map(|(at, _)| at + 1).filter(|&at| {
            text[at..].starts_with(|c: char| c.is_ascii_digit()) && !text[..at].ends_with(", ")
        }));
        let (before, rest) = text.split_at(*which.get(&starts));
        feed("level", [before, number, rest.trim_start_matches(|c: char| c.is_ascii_digit())].concat().as_bytes());
    }

    #[test]
    fn a_damaged_image_or_packed_cartridge(packed: bool, edits in edits()) {
        static WHOLE: std::sync::LazyLock<[Vec<u8>; 2]> = std::sync::LazyLock::new(|| {
            let cartridge = Cartridge::from_files(game()).unwrap();
            [cartridge.program().image().unwrap(), cartridge.pack()]
        });
        check(Cartridge::from_bytes("game.img", &damaged(WHOLE[usize::from(packed)].clone(), &edits)));
    }

    /// Most calls of the test below fault on a whole number, before their floats are used.
    #[test]
    fn drawing_with_extreme_floats(
        floats in prop::collection::vec(select(&["0.0", "1.0", "7.5", "-3.0", "5.0e-324", "1.0e-12", "2.0e9", "-inf"][..]), 128),
        is_inked: bool,
    ) {
        let mut floats = floats.into_iter().cycle();
        let mut program = format!("sig %opacity%, {}\n", if is_inked { 50 } else { 100 });
        for signal in Signal::all().filter(|signal| signal.number() / 100 == 1) {
            let arguments = signal.parameters().iter().map(|parameter| match (parameter.kind, parameter.name) {
                (_, "focal_length") => floats.find(|float| !float.starts_with(['-', '0'])).unwrap(),
                (Kind::Float, _) => floats.next().unwrap(),
                _ => "1",
            });
            if signal.parameters().iter().any(|parameter| parameter.kind == Kind::Float) {
                program += &format!("sig %{}%, {}\n", signal.name(), Vec::from_iter(arguments).join(", "));
            }
        }
        let folder = super::drawing::game(&(program + "sig %flush_frame%")).edited("cart.ron", "(320, 180)", "(16, 12)");
        super::first_picture(&folder.open());
    }

    #[test]
    fn every_signal_with_extreme_arguments(
        calls in prop::collection::vec((select(Vec::from_iter(Signal::all())), prop::array::uniform16(select(&EXTREMES[..]))), 8),
    ) {
        let line = |(signal, arguments): &(Signal, [&str; 16])| {
            let arguments: String = arguments[..signal.parameters().len()].iter().map(|value| format!(", {value}")).collect();
            format!("sig %{}%{arguments}\n", signal.name())
        };
        // A fault ends a program, so each call also gets a turn at being the first.
        for first in 0..calls.len() {
            let mut files = game();
            files.last_mut().unwrap().1 = calls[first..].iter().map(line).collect::<String>().into();
            check(Ok(Cartridge::from_files(files).unwrap()));
        }
    }
}
