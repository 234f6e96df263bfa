//! Files that version 1 wrote. They are never written again: every later release must play them the same.

use super::*;

pub(super) fn checksum(frames: &[Seen]) -> String {
    let bytes = |frame: &Seen| [frame.screen.to_rgb(), frame.samples_checksum.to_le_bytes().into()].concat();
    format!("{:08x}", crc32fast::hash(&frames.iter().flat_map(bytes).collect::<Vec<_>>()))
}

/// Each was taken during a tune, an effect and a tone, with a tile changed, a button held and a release postponed.
#[test]
fn states_of_version_1_go_on_as_they_did() {
    let checksums = sample_cartridges().map(|(name, cartridge)| {
        let mut console = Console::new(&cartridge, Options::default());
        console.load_state(&std::fs::read(format_sample(&format!("state-1/{name}.state"))).unwrap()).unwrap();
        assert_eq!((console.frames(), console.held().len()), (12, 1));
        checksum(&play(&mut console, &vec![Vec::new(); 60]))
    });
    assert_eq!(checksums.collect::<Vec<_>>(), ["2926561a", "95c6f460", "95c6f460", "95c6f460"]);
}

#[test]
fn a_replay_of_version_1_plays_as_it_did() {
    let cartridge = Cartridge::open(format_sample("state-1/baker.cart.png")).unwrap();
    let replay = Replay::read(&format_sample("replay-1.ron")).unwrap();
    assert_eq!(replay.mismatch(&cartridge), None);
    assert_eq!(checksum(&watch(&replay, &cartridge)), "5b4dc91b");
}

/// It has samples of both kinds and a drawn wave. The replay has sticks, a trigger, the wheel and typing.
#[test]
fn a_recorded_game_its_replay_of_version_2_and_its_state_play_as_they_did() {
    let cartridge = Cartridge::open(format_sample("recorded.cart.png")).unwrap();
    let replay = Replay::read(&format_sample("replay-2.ron")).unwrap();
    assert_eq!(replay.mismatch(&cartridge), None);
    let watched = watch(&replay, &cartridge);
    assert_eq!(checksum(&watched), "30da87e2");

    // The state is from that run, after its last event.
    let mut console = Console::new(&cartridge, Options::default());
    console.load_state(&std::fs::read(format_sample("recorded.state")).unwrap()).unwrap();
    assert!(play(&mut console, &vec![Vec::new(); 45]) == watched[15..]);
}
