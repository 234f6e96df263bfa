//! What players stored with release 0.1.0. It made every file and figure here, so none of them is ever rewritten.

use std::fs;

use super::formats::checksum;
use super::*;
use crate::cartridge::Fingerprint;
use crate::console::StateFile;

struct Game {
    name: &'static str,
    /// The name of its saved data.
    identity: &'static str,
    fingerprint: &'static str,
    /// The checksum of [`play_on`] from its state.
    sequel: &'static str,
}

const GAMES: [Game; 9] = [
    Game {
        name: "bun-voyage",
        identity: "bun-voyage-d7c05f0ef05bcb68",
        fingerprint: "82b2495908884fd86ed70b9a66c5b48b25a056f32a771436d1473d489360d092",
        sequel: "cd05850f",
    },
    Game {
        name: "cherry-bombs",
        identity: "cherry-bombs-2b85519417db9f10",
        fingerprint: "0bf2e80dc83b7a5f87bc11e2b65b8ce72f0ca3a92c076fef7877c4496a6bde9d",
        sequel: "6d323440",
    },
    Game {
        name: "crust-patrol",
        identity: "crust-patrol-5b22d606e0e6b283",
        fingerprint: "70f82fa5587020eb41817e430233c923477db4df1428066f523a56ba8a15b21c",
        sequel: "2d13ef46",
    },
    Game {
        name: "dough-boas",
        identity: "dough-boas-3240e639c16c326f",
        fingerprint: "3bf05aa11b002cda2da310faf8727a344c15f1c5afcd8525aa7bad3b6f68ab32",
        sequel: "10814972",
    },
    Game {
        name: "paddles",
        identity: "paddles-60fc3db94e59311a",
        fingerprint: "abd31fb54cca5330b4ad98d480a21af1430b1a49a9935f54ec07b7b8063e55d8",
        sequel: "afbda053",
    },
    Game {
        name: "traybake",
        identity: "traybake-69ab464dd8dabdc4",
        fingerprint: "1e392e6366bf1b5f038b16f32a185618012d63a1caa6036636941e11c213e611",
        sequel: "5ee67e99",
    },
    Game {
        name: "nan",
        identity: "nan-s-secret-1614abb86bdcfa87",
        fingerprint: "dc951de1f076943adfc773a454b8b607f73f075c2c4035b662ce9160e5bfdbea",
        sequel: "eef5d17c",
    },
    Game {
        name: "simmer",
        identity: "simmer-bb95718fe7739563",
        fingerprint: "0b38c15d280cf1d920832da21f29105a444a141e06fce471e964ca86b96b1512",
        sequel: "33209d45",
    },
    Game {
        name: "spunsugar",
        identity: "spun-sugar-131c01d869e8ce86",
        fingerprint: "9a5506f7b392e83f33d24557b86f9df4bb4c93728e97066483f2623c7d8f88f1",
        sequel: "32bdcc42",
    },
];

fn sample(name: &str) -> PathBuf {
    format_sample("release-0.1.0").join(name)
}

fn hex(fingerprint: &Fingerprint) -> String {
    fingerprint.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Loads a state, plays two seconds more, and returns a checksum of their pictures and sound.
fn play_on(build: &Cartridge, state: &[u8]) -> String {
    let mut console = Console::new(build, Options::default());
    console.load_state(state).unwrap();
    let mut input = vec![Vec::new(); 120];
    input[5] = vec![Event::PadDown(1, Button::Right)];
    input[40] = vec![Event::PadUp(1, Button::Right), Event::PadDown(1, Button::A)];
    input[50] = vec![Event::PadUp(1, Button::A), Event::Text("cafe\n".into())];
    let frames = play(&mut console, &input);
    assert_eq!(console.fault(), None);
    assert!(frames.iter().any(|frame| frame.screen != frames[0].screen), "the picture stands still");
    checksum(&frames)
}

#[test]
fn each_bundled_game_goes_on_from_a_released_state() {
    for Game { name, fingerprint, sequel, .. } in GAMES {
        let state = fs::read(sample(&format!("games/{name}.state"))).unwrap();
        let released = StateFile::open(&state).unwrap().fingerprint;
        assert_eq!(hex(&released), fingerprint, "the sample state of {name} was rewritten");
        let Some(build) = Cartridge::bundled(name).unwrap().build_for(&released) else {
            panic!(
                "{name} is no longer the game that was released, so its players would lose their states. \
                 Ship its released build, as docs/cartridges.md says. If the game's own files are unchanged, \
                 the assembler or `std` has changed what it makes of them, which strands users' games too."
            )
        };
        assert_eq!(play_on(&build, &state), sequel, "{name} does not go on as it did when released");
    }
}

#[test]
fn each_bundled_game_finds_its_released_saved_data() {
    for Game { name, identity, .. } in GAMES {
        assert_eq!(
            Cartridge::bundled(name).unwrap().identity(),
            identity,
            "saved data goes by title and author, so {name} must keep both"
        );
    }
}

#[test]
fn a_released_replay_that_began_in_mid_game_plays_as_it_did() {
    let path = sample("bun-voyage.replay.ron");
    let replay = Replay::read(&path).unwrap();
    assert!(replay.loads_a_state_from(0));
    let state = fs::read(sample("games/bun-voyage.state")).unwrap();
    let released = StateFile::open(&state).unwrap().fingerprint;
    let build = Cartridge::bundled("bun-voyage").unwrap().build_for(&released).unwrap();
    assert_eq!(replay.mismatch(&build), None);
    assert_eq!(checksum(&watch(&replay, &build)), "982edaa1");
}

/// A copy of a sample folder whose text files end their lines with `line_end`.
fn with_line_ends(folder: &str, line_end: &str) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    for file in fs::read_dir(sample(folder)).unwrap() {
        let file = file.unwrap();
        let bytes = match String::from_utf8(fs::read(file.path()).unwrap()) {
            Ok(text) => text.replace('\n', line_end).into_bytes(),
            Err(picture) => picture.into_bytes(),
        };
        fs::write(copy.path().join(file.file_name()), bytes).unwrap();
    }
    copy
}

/// The folder uses `std`, a text map, a Tiled map and a sound file.
#[test]
fn a_users_own_source_goes_on_from_a_released_state() {
    for line_end in ["\n", "\r\n"] {
        let cartridge = Cartridge::open(with_line_ends("pantry", line_end)).unwrap();
        assert_eq!(cartridge.identity(), "pantry-966394176d4fbd42");
        for state in ["pantry-lf.state", "pantry-crlf.state"] {
            let sequel = play_on(&cartridge, &fs::read(sample(state)).unwrap());
            assert_eq!(sequel, "9b98835c", "{state} with {line_end:?}");
        }
    }
}

/// The source has each thing that the release assembled wrongly, and draws what they come to.
#[test]
fn a_game_that_the_release_assembled_wrongly_goes_on_as_it_was() {
    let state = fs::read(sample("miscounted.state")).unwrap();
    let released = StateFile::open(&state).unwrap().fingerprint;
    let corrected = Cartridge::open(sample("miscounted.basm")).unwrap();
    assert!(!corrected.is_known_as(&released));
    let build = corrected.build_for(&released).unwrap();
    assert_eq!(play_on(&build, &state), "a79b1d91");
    let kept = Cartridge::from_bytes("kept.cart.png", &build.pack()).unwrap();
    assert_eq!(play_on(&kept, &state), "a79b1d91");

    let replay = Replay::read(&sample("miscounted.replay.ron")).unwrap();
    assert_eq!(replay.mismatch(&build), None);
    assert_eq!(checksum(&watch(&replay, &build)), "ca1c2359");
}

/// The folder's tileset has a margin, spacing and a transparent colour, all of which the release ignored.
#[test]
fn a_game_whose_tiles_the_release_cut_wrongly_goes_on_as_it_was() {
    let state = fs::read(sample("spaced.state")).unwrap();
    let released = StateFile::open(&state).unwrap().fingerprint;
    for game in ["spaced", "spaced.cart.png"] {
        let build = Cartridge::open(sample(game)).unwrap().build_for(&released).unwrap();
        assert_eq!(play_on(&build, &state), "79cb66a4", "{game}");
        let kept = Cartridge::from_bytes("kept.cart.png", &build.pack()).unwrap();
        assert_eq!(play_on(&kept, &state), "79cb66a4", "{game}, packed");
    }
}
