//! Files that version 1 wrote. They are never written again: every later release must play them the same.

use super::*;

fn checksum(frames: &[Seen]) -> String {
    let text: String =
        frames.iter().map(|frame| format!("{:?} {}", frame.screen, frame.samples_checksum)).collect();
    format!("{:08x}", crc32fast::hash(text.as_bytes()))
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
    assert_eq!(checksums.collect::<Vec<_>>(), ["A", "B", "C", "D"]);
}

#[test]
fn a_replay_of_version_1_plays_as_it_did() {
    let cartridge = Cartridge::open(format_sample("state-1/baker.cart.png")).unwrap();
    let replay = Replay::read(&format_sample("replay-1.ron")).unwrap();
    assert_eq!(replay.mismatch(&cartridge), None);
    assert_eq!(checksum(&watch(&replay, &cartridge)), "E");
}

// GEN
#[test]
#[ignore]
fn generate() {
    use Event::*;
    for (name, cartridge) in sample_cartridges() {
        let mut console = Console::new(&cartridge, Options { seed: 3, ..Options::default() });
        for frame in 0..12 {
            console.step(&match frame {
                4 => vec![PadDown(1, Button::A), MouseMove(3, 4)],
                11 => vec![KeyDown(32), KeyUp(32)],
                _ => vec![],
            });
        }
        assert_eq!(console.status(), Status::Running, "{:?}", console.fault());
        std::fs::write(format_sample(&format!("state-1/{name}.state")), console.save_state_at(1_790_000_000))
            .unwrap();
        std::fs::write(format!("/tmp/team/states/target/{name}.png"), console.screen().to_png()).unwrap();
        if name == "baker" {
            let mut t = Timeline::new(&cartridge, Options { seed: 5, ..Options::default() });
            t.start_recording();
            for (frame, events) in random_input(&mut Random::new(2), 60).iter().enumerate() {
                match frame {
                    10 => t.rewind(3),
                    15 => t.set_pace(500_000, 50),
                    20 => t.load_state(&console.save_state()).unwrap(),
                    _ => {}
                }
                t.step(events);
            }
            std::fs::write(format_sample("replay-1.ron"), t.recording().unwrap().to_text()).unwrap();
        }
    }
}
