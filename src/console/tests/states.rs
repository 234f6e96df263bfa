use super::*;
use crate::console::{StateError, StateFile};

const CHECKSUM: std::ops::Range<usize> = 12..16;
const THUMBNAIL_LENGTH: usize = 56;

/// Alters the unpacked machine of a state, and repairs the checksum.
fn forged(state: &[u8], alter: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let thumbnail = u32::from_le_bytes(*state[THUMBNAIL_LENGTH..].first_chunk().unwrap()) as usize;
    let (head, packed) = state.split_at(THUMBNAIL_LENGTH + 4 + thumbnail);
    let mut machine = lz4_flex::decompress_size_prepended(packed).unwrap();
    alter(&mut machine);
    repaired([head, &lz4_flex::compress_prepend_size(&machine)].concat())
}

fn repaired(mut state: Vec<u8>) -> Vec<u8> {
    let checksum = crc32fast::hash(&state[CHECKSUM.end..]);
    state[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
    state
}

fn replacing(state: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    forged(state, |machine| {
        let at = machine.windows(old.len()).position(|bytes| bytes == old).unwrap();
        machine.splice(at..at + old.len(), new.iter().copied());
    })
}

#[test]
fn a_state_from_any_frame_goes_on_in_a_new_console_as_if_never_stopped() {
    for seed in 0..2 {
        for (cartridge, options) in every_cartridge(seed) {
            let mut random = Random::new(seed);
            let input = random_input(&mut random, 240);
            let (mut console, mut expected, mut states) =
                (Console::new(&cartridge, options.clone()), vec![], vec![]);
            for (frame, events) in input.iter().enumerate() {
                if frame == 0 || random.between(0, 40) == 0 {
                    states.push((frame, console.save_state(), console.saved_data().clone()));
                }
                console.step(events);
                expected.push(seen(&console));
            }
            for (frame, state, saved_data) in states {
                let mut other = Console::new(&cartridge, Options { seed: 99, saved_data, ..options.clone() });
                other.load_state(&state).unwrap();
                let (title, later) = (cartridge.title(), frame..input.len().min(frame + 60));
                assert!(
                    frame == 0 || *other.screen() == expected[frame - 1].screen,
                    "{title}, frame {frame}"
                );
                assert!(play(&mut other, &input[later.clone()]) == expected[later], "{title}, frame {frame}");
            }
        }
    }
}

#[test]
fn passing_idle_frames_is_the_same_as_stepping_them() {
    let mut waits = 0;
    for (cartridge, options) in every_cartridge(3) {
        let [mut stepped, mut passed] = [(); 2].map(|()| Console::new(&cartridge, options.clone()));
        let mut random = Random::new(3);
        for events in random_input(&mut random, 120) {
            if passed.is_idle() {
                let frames = random.between(0, 5) as usize;
                play(&mut stepped, &vec![Vec::new(); frames]);
                passed.pass_idle_frames(frames as u64);
                assert!(passed.save_state() == stepped.save_state(), "{}", cartridge.title());
                waits += 1;
            }
            assert_eq!(play(&mut passed, std::slice::from_ref(&events)), play(&mut stepped, &[events]));
        }
    }
    assert!(waits > 10);
}

#[test]
fn a_load_leaves_the_saved_data_alone() {
    let mut console = Console::new(&program("sig %save%, 0, 1\npause\nsig %save%, 0, 2"), Options::default());
    console.step(&[]);
    let state = console.save_state();
    console.step(&[Event::KeyDown(32)]);
    let latest = console.saved_data().clone();
    console.load_state(&state).unwrap();
    assert_eq!((console.saved_data(), console.saved_data_changed()), (&latest, false));
}

#[test]
fn a_state_tells_its_time_and_shows_its_screen_without_a_console() {
    let mut console = Console::new(&program("sig %print%, 1"), Options::default());
    console.step(&[]);
    let state = console.save_state_at(1234);
    let file = StateFile::open(&state).unwrap();
    let thumbnail = file.thumbnail().unwrap();
    assert_eq!((file.time, thumbnail.width(), thumbnail.height()), (1234, 240, 150));
}

#[test]
fn each_refusal_has_its_reason_and_changes_nothing() {
    let mut console = Console::new(&program("sig %print%, 1\npause\nret"), Options::default());
    play(&mut console, &[vec![], vec![Event::PadDown(1, Button::A)]]);
    let state = console.save_state();
    let altered = |at: usize, byte| [&state[..at], &[byte], &state[at + 1..]].concat();
    let long_list = [&b"memory\xdd\x00\x30\x00\x00"[..], &vec![0xc0; 3 << 20]].concat();
    let damaged = [
        altered(20, !state[20]),
        state[..state.len() - 1].to_vec(),
        state[..10].to_vec(),
        replacing(&state, b"frame\x02", b"frame\xcf\xff\xff\xff\xff\xff\xff\xff\xff"),
        replacing(&state, b"frame\x02", b"frame\x00"),
        replacing(&state, b"Pad\x92\x01", b"Pad\x92\x09"),
        replacing(&state, b"postponed\x90", b"postponed\x91\x81\xa4Text\xa1a"),
        replacing(
            &state,
            b"terminal\xc4\x021\n",
            &[&b"terminal\xc6\x00\x10\x00\x00"[..], &[b'a'; 1 << 20]].concat(),
        ),
        replacing(&state, b"no call", b"\x1b[2Jall"),
        replacing(&state, b"memory\x90", &long_list),
        forged(&state, |machine| machine.resize(129 << 20, 0)),
    ];
    let others = [
        (b"[(1, KeyDown(32))]".to_vec(), StateError::NotAState),
        (altered(8, 2), StateError::Newer(2)),
        (Console::new(&program("halt"), Options::default()).save_state(), StateError::OtherCartridge),
    ];
    let cases = damaged.into_iter().map(|state| (state, StateError::Damaged)).chain(others);
    for (case, (bad, reason)) in cases.enumerate() {
        assert_eq!(console.load_state(&bad), Err(reason), "case {case}");
        assert!(console.save_state() == state, "case {case}");
    }
    assert_eq!(console.load_state(&state), Ok(()));
}

#[test]
fn a_forged_state_is_refused_or_runs_but_never_panics() {
    let mut random = Random::new(7);
    for (name, cartridge) in sample_cartridges() {
        let state = std::fs::read(format_sample(&format!("state-1/{name}.state"))).unwrap();
        let mut console = Console::new(&cartridge, Options { cycles_per_frame: 5000, ..Options::default() });
        let mut loaded = 0;
        for round in 0..1000 {
            let mut bad = state.clone();
            match round % 8 {
                0 => damage(&mut bad, &mut random),
                _ => bad = forged(&state, |machine| damage(machine, &mut random)),
            }
            let bad = repaired(bad);
            _ = StateFile::open(&bad).map(|file| file.thumbnail());
            if console.load_state(&bad).is_ok() {
                play(&mut console, &random_input(&mut random, 4));
                loaded += 1;
            }
        }
        assert!((50..950).contains(&loaded), "{name}: {loaded}");
    }
}

#[test]
fn a_state_without_a_thumbnail_holds_the_same_machine() {
    for (_, cartridge) in sample_cartridges() {
        let [mut console, mut other] = [(); 2].map(|()| Console::new(&cartridge, Options::default()));
        play(&mut console, &vec![Vec::new(); 20]);
        let state = console.save_state_without_thumbnail();
        assert_eq!(StateFile::open(&state).unwrap().thumbnail(), None);
        other.load_state(&state).unwrap();
        assert_eq!(other.save_state(), console.save_state());
    }
}
