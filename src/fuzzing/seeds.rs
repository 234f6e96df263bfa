//! The files that fuzzing starts from.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Cartridge;
use crate::console::StateFile;

pub(super) const CPUS: [&str; 4] = ["baker", "copper", "asmx", "vack"];

/// Good files for `target`, and the findings under `tests/findings/TARGET/`.
pub fn seeds(target: &str) -> Vec<Vec<u8>> {
    let good = match target {
        "img" => images("basm"),
        "vm" => images("copper"),
        "vkbc" => images("vkasm"),
        "cartridge" => {
            let packed = CPUS.map(|cpu| read(&format!("tests/formats/state-1/{cpu}.cart.png")));
            packed.iter().map(|png| crate::cartridge::archive_in(png)).chain(packed.clone()).collect()
        }
        "sound" => files_in(&path("games"), "sound"),
        "sample" => {
            let files = ["pluck.wav", "theme.ogg"].map(|name| read(&format!("tests/recordings/{name}")));
            let packed = files.iter().map(|file| crate::cartridge::packed_sample(file));
            packed.chain(files.clone()).collect()
        }
        "map" => {
            ["txt", "tmx", "tmj"].iter().flat_map(|kind| files_in(&path("tests/formats"), kind)).collect()
        }
        "font" => vec![read("tests/drawing/slant.bdf"), read("tests/drawing/digits.png")],
        "aseprite" => files_in(&path("tests/levels"), ".aseprite"),
        "level" => ["tmx", "tmj", "tsx", "tx", "ldtk"]
            .iter()
            .flat_map(|kind| files_in(&path("tests/levels"), kind))
            .collect(),
        "graphics" => {
            let game = Cartridge::open(path("tests/formats/levels.cart.png")).unwrap();
            vec![crate::cartridge::graphics::pack(&game.assets().graphics)]
        }
        "state" => (0..).zip(CPUS).map(|(number, cpu)| unpacked_state(number, cpu)).collect(),
        "replay" => {
            vec![
                read("tests/formats/replay-1.ron"),
                read("tests/formats/replay-2.ron"),
                b"[(1, KeyDown(32)), (2, Text(\"a\"))]".to_vec(),
            ]
        }
        "settings" => vec![read("config/default.ron"), read("tests/formats/settings-1.ron"), b"()".to_vec()],
        extension => sources(extension),
    };
    [good, files_in(&path("tests/findings").join(target), "")].concat()
}

pub(super) fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub(super) fn read(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap()
}

fn files_in(folder: &Path, ending: &str) -> Vec<Vec<u8>> {
    let contents = |path: PathBuf| match path.is_dir() {
        true => files_in(&path, ending),
        false => Vec::from_iter(path.to_string_lossy().ends_with(ending).then(|| fs::read(&path).unwrap())),
    };
    fs::read_dir(folder).into_iter().flatten().flat_map(|entry| contents(entry.unwrap().path())).collect()
}

fn sources(extension: &str) -> Vec<Vec<u8>> {
    #[derive(serde::Deserialize)]
    struct Case {
        file: String,
        source: String,
    }
    let (ending, lists) = (format!(".{extension}"), files_in(&path("tests/conformance"), ".jsonl"));
    let cases = lists.iter().flat_map(|list| serde_json::Deserializer::from_slice(list).into_iter::<Case>());
    let cases =
        cases.flatten().filter(|case| case.file.ends_with(&ending)).map(|case| case.source.into_bytes());
    cases
        .chain(
            ["assets", "games", "examples"].into_iter().flat_map(|folder| files_in(&path(folder), &ending)),
        )
        .collect()
}

fn images(extension: &str) -> Vec<Vec<u8>> {
    let name = format!("a.{extension}");
    let image = |source: &Vec<u8>| Cartridge::from_bytes(&name, source).ok()?.program().image().ok();
    sources(extension).iter().filter_map(image).collect()
}

fn unpacked_state(number: u8, cpu: &str) -> Vec<u8> {
    let state = read(&format!("tests/formats/state-1/{cpu}.state"));
    [vec![number], StateFile::open(&state).unwrap().unpacked_machine()].concat()
}
