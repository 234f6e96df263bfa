//! The targets for editors' files, each of which takes the place of one file of the game in `tests/levels/`.

use std::path::PathBuf;
use std::sync::LazyLock;

use super::{check_with, seeds};
use crate::{Cartridge, Options};

const FILES: [&str; 10] = [
    "cart.ron",
    "art/baker.aseprite",
    "art/earth.png",
    "art/lively.png",
    "art/tree.png",
    "garden.ldtk",
    "tiled/garden.tmx",
    "tiled/earth.tsx",
    "tiled/lively.tsx",
    "tiled/bat.tx",
];

/// Draws and searches the game's six maps, by their numbers.
const PROGRAM: &str = r#"sig %sprite%, animation_sprite(0, frame() + 99), 0, 0, 0
for! map in 0..6
  sig %map%, map, 0, 0
  mov _, touches_tile(map, 0, 0, 999, 999, "nothing")
  for! n in 0..min(object_count(map, ""), 9)
    sig %sprite%, max(object_sprite(find_object(map, "", n)), 0), 0, 0, 0
  end!
end!"#;

pub(super) fn feed_aseprite(bytes: &[u8]) {
    play_with(&[("art/baker.aseprite", bytes)]);
}

/// A word in the file tells its kind.
pub(super) fn feed_level(bytes: &[u8]) {
    let has = |word: &str| bytes.windows(word.len()).any(|window| window == word.as_bytes());
    if has("jsonVersion") {
        play_with(&[("garden.ldtk", bytes)]);
    } else if has("<map") {
        play_with(&[("tiled/garden.tmx", bytes)]);
    } else if has("<template") {
        play_with(&[("tiled/bat.tx", bytes)]);
    } else if has("<tileset") {
        play_with(&[("tiled/lively.tsx", bytes)]);
    } else {
        let manifest = String::from_utf8_lossy(&GAME[0].1).replace(".tmx", ".tmj");
        play_with(&[("cart.ron", manifest.as_bytes()), ("tiled/garden.tmj", bytes)]);
    }
}

pub(super) fn feed_packed_graphics(bytes: &[u8]) {
    play_with(&[("cart.ron", br#"(screen: (160, 96), packed_graphics: "graphics")"#), ("graphics", bytes)]);
}

static GAME: LazyLock<[(PathBuf, Vec<u8>); FILES.len()]> =
    LazyLock::new(|| FILES.map(|name| (name.into(), seeds::read(&format!("tests/levels/{name}")))));

fn play_with(changed: &[(&str, &[u8])]) {
    let own = [("main.basm", PROGRAM.as_bytes())];
    let changed = changed.iter().chain(&own).map(|&(name, bytes)| (name.into(), bytes.to_vec()));
    check_with(Options::default(), Cartridge::from_files(GAME.iter().cloned().chain(changed)));
}
