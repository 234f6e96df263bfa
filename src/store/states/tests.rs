use super::*;
use crate::store::Origin;
use crate::{Console, Options};

const FIRST: Slot = Slot::Numbered(0);
const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/release-0.1.0");

/// A user's disk.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// As the app does when it starts a game.
    fn open(&self, origin: Origin) -> States {
        let folders = Folders { data: Some(self.0.path().into()), ..Folders::default() };
        let states = States::new(Builds::of(&origin.load().unwrap(), &origin, &folders));
        states.tidy();
        states
    }

    fn game(&self, name: &str, source: &str) -> States {
        self.open(Origin::Disk(self.write(name, source)))
    }

    /// Puts a state where release 0.1.0 put it.
    fn store_as_released(&self, identity: &str, name: &str, state: &[u8]) -> PathBuf {
        let fingerprint = StateFile::open(state).unwrap().fingerprint;
        let ending: String = fingerprint[..12].iter().map(|byte| format!("{byte:02x}")).collect();
        self.write(&format!("states/{identity}-{ending}/{name}"), state)
    }
}

/// Saves the latest build at this frame.
fn save(states: &States, frames: u64) {
    let build = states.builds().latest();
    let mut console = Console::new(build, Options::default());
    for _ in 0..frames {
        console.step(&[]);
    }
    states.write(FIRST, &console.save_state(), build).unwrap();
}

fn frames_in(states: &States, slot: Slot) -> u64 {
    let StoredState { bytes, build } = states.read(slot).unwrap();
    let mut console = Console::new(&build, Options::default());
    console.load_state(&bytes).unwrap();
    console.frames()
}

#[test]
fn a_renamed_file_keeps_its_states_through_a_later_edit() {
    let home = Home::new();
    save(&home.game("old.basm", "title! \"Tart\"\npause"), 3);
    assert_eq!(frames_in(&home.game("new.basm", "title! \"Tart\"\npause"), FIRST), 3);
    assert_eq!(frames_in(&home.game("new.basm", "title! \"Tart\"\nnop\npause"), FIRST), 3);
}

#[test]
fn two_programs_with_one_file_name_are_two_games() {
    let home = Home::new();
    let (first, second) = (home.game("a/main.basm", "pause"), home.game("b/main.basm", "nop\npause"));
    save(&first, 3);
    assert!(second.is_empty(FIRST));
    save(&second, 5);
    assert_eq!([frames_in(&first, FIRST), frames_in(&second, FIRST)], [3, 5]);
}

#[test]
fn a_new_download_opens_the_old_ones_states_and_replaces_none() {
    let home = Home::new();
    let old = home.game("tart.basm", "title! \"Tart\"\npause");
    save(&old, 3);
    let new = home.game("tart (1).basm", "title! \"Tart\"\nnop\npause");
    assert_eq!(frames_in(&new, FIRST), 3);
    save(&new, 5);
    assert_eq!([frames_in(&old, FIRST), frames_in(&new, FIRST)], [3, 5]);
}

#[test]
fn two_games_that_begin_as_the_same_program_keep_their_own_states() {
    let home = Home::new();
    let one = home.game("one.basm", "title! \"One\"\npause");
    save(&one, 3);
    save(&home.game("two.basm", "title! \"Two\"\npause"), 5);
    let two = home.game("two.basm", "title! \"Two\"\nnop\npause");
    assert_eq!([frames_in(&one, FIRST), frames_in(&two, FIRST)], [3, 5]);
}

#[test]
fn a_source_that_is_retitled_and_edited_keeps_its_states_but_another_download_gets_none() {
    let home = Home::new();
    let sources = ["title! \"Tart\"\npause", "title! \"Flan\"\nnop\npause"];
    save(&home.game("game.basm", sources[0]), 3);
    assert_eq!(frames_in(&home.game("game.basm", sources[1]), FIRST), 3);

    let home = Home::new();
    let download = |source: &str| {
        let packed = Cartridge::from_bytes("game.basm", source.as_bytes()).unwrap().pack();
        home.open(Origin::Disk(home.write("game.cart.png", packed)))
    };
    save(&download(sources[0]), 3);
    assert!(download(sources[1]).is_empty(FIRST));
}

#[test]
fn an_edited_copy_of_a_game_replaces_none_of_the_originals_states() {
    let home = Home::new();
    let original = home.game("a/tart.basm", "title! \"Tart\"\npause");
    save(&original, 3);
    home.game("b/tart.basm", "title! \"Tart\"\npause");
    let copy = home.game("b/tart.basm", "title! \"Tart\"\nnop\npause");
    assert_eq!(frames_in(&copy, FIRST), 3);
    save(&copy, 5);
    assert_eq!([frames_in(&original, FIRST), frames_in(&copy, FIRST)], [3, 5]);
}

#[test]
fn a_state_from_a_newer_release_is_never_overwritten() {
    let home = Home::new();
    let states = home.game("game.basm", "pause");
    save(&states, 3);
    let path = states.locate(FIRST).unwrap();
    let mut newer = fs::read(&path).unwrap();
    newer[8] += 1;
    fs::write(&path, &newer).unwrap();
    assert!(matches!(states.read(FIRST), Err(NotLoaded::Refused(StateError::Newer(_)))));
    save(&states, 5);
    assert_eq!(frames_in(&states, FIRST), 5);
    save(&home.game("game.basm", "nop\npause"), 7);
    assert_eq!(fs::read(&path).unwrap(), newer);
}

#[test]
fn the_releases_slots_and_continue_open_for_every_bundled_game() {
    let home = Home::new();
    for name in crate::cartridge::bundled_names() {
        // A game that came after the release has no state from it.
        let Ok(state) = fs::read(format!("{RELEASE}/games/{name}.state")) else { continue };
        for file in ["1.state", "kept.state"] {
            home.store_as_released(&Cartridge::bundled(name).unwrap().identity(), file, &state);
        }
        let states = home.open(Origin::Bundled(name.into()));
        assert!(frames_in(&states, FIRST) > 0 && frames_in(&states, Slot::Continue) > 0, "{name}");
    }
    assert_eq!(fs::read_dir(home.0.path().join("states")).unwrap().count(), 9);
}

#[test]
fn a_released_state_of_a_users_game_gets_its_build_and_then_outlives_an_edit() {
    let home = Home::new();
    for file in fs::read_dir(format!("{RELEASE}/pantry")).unwrap().map(Result::unwrap) {
        home.write(&format!("pantry/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    let state = fs::read(format!("{RELEASE}/pantry-crlf.state")).unwrap();
    home.store_as_released("pantry-966394176d4fbd42", "kept.state", &state);
    let open = || home.open(Origin::Disk(home.0.path().join("pantry")));
    let frames = frames_in(&open(), Slot::Continue);
    home.write("pantry/main.basm", "pause");
    assert_eq!(frames_in(&open(), Slot::Continue), frames);
}

#[test]
fn a_released_state_whose_build_is_gone_says_so_and_stays() {
    let home = Home::new();
    let old = Cartridge::from_bytes("game.basm", b"pause").unwrap();
    let path = home.store_as_released(
        &old.identity(),
        "1.state",
        &Console::new(&old, Options::default()).save_state(),
    );
    let states = home.game("game.basm", "nop\npause");
    assert!(matches!(states.read(FIRST), Err(NotLoaded::Refused(StateError::OtherCartridge))));
    save(&states, 5);
    assert_eq!(frames_in(&states, FIRST), 5);
    assert!(path.exists());
}

#[test]
fn a_builds_record_is_written_as_version_1_and_keeps_the_build_for_its_replays() {
    let home = Home::new();
    let states = home.open(Origin::Bundled("paddles".into()));
    let builds = states.builds();
    builds.keep_for_replays(builds.latest()).unwrap();
    states.tidy();
    let record = builds.folder(&builds.latest().fingerprint()).unwrap().join("build.ron");
    assert_eq!(fs::read_to_string(record).unwrap(), include_str!("../../../tests/formats/build-1.ron"));
}
