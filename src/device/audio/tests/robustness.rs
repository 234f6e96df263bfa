use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;

/// Part of the way into a tune, an effect and a tone.
fn busy() -> Rig {
    let mut rig = Rig::playing(&manual_examples().concat());
    rig.play(5);
    rig.run(50);
    rig.play(4);
    rig.audio.set_slide(Channel::SecondPulse, 7.0);
    rig.audio.tone(Channel::SecondPulse, 330.0, 30, 70);
    rig.run(5);
    rig.audio.tone(Channel::Noise, 900.0, 9, 70);
    rig
}

#[test]
fn a_saved_state_is_small_and_goes_on_with_the_same_samples() {
    let mut rig = busy();
    let saved = rmp_serde::to_vec(&rig.audio).unwrap();
    assert!(saved.len() < 1024, "{}", saved.len());
    let expected = rig.run(100);
    rig.audio = rmp_serde::from_slice(&saved).unwrap();
    assert!(rig.run(100) == expected);
    assert!(!rig.audio.is_valid(&SoundBank::default()));
}

#[test]
fn a_tune_gives_the_same_samples_wherever_it_is_played() {
    let mut rig = Rig::playing(
        "instrument p duty 25 vibrato 0.3 6 envelope 2 5 50 3\ninstrument t triangle slide -5\ndrum d\n\
         tune T tempo 133\np: c4 e5 g6>c3 .\nt: c2:2 g2:2\nx: d*4",
    );
    let bytes: Vec<u8> = rig.run(120).into_iter().flat_map(i16::to_le_bytes).collect();
    assert_eq!(crc32fast::hash(&bytes), 2_318_717_482);
}

const SCRAPS: [&str; 24] = [
    "",
    "(",
    ")",
    ")*1024",
    ")+96",
    "|",
    ":",
    ":4096",
    "*",
    "-",
    ".",
    ">",
    "@",
    "%",
    "é",
    "\"",
    "hz",
    "\n",
    " ",
    "0",
    "99999999999",
    "\nloop\n",
    "\npart\n",
    " nan ",
];

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn damaged_notation_is_refused_or_plays(
        example in select(manual_examples()),
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(&SCRAPS[..])), 1..4),
    ) {
        let mut text: Vec<char> = example.chars().collect();
        for (at, removed, scrap) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), scrap.chars());
        }
        match parse(&String::from_iter(text)) {
            Err(report) => prop_assert!(report.contains("game.sound")),
            Ok(bank) => {
                let mut rig = Rig { audio: Audio::new(), bank };
                for number in 1..=rig.bank.symbols().count() {
                    rig.play(number);
                }
                prop_assert!(peak(&rig.run(10)) <= 32_000);
            }
        }
    }

    #[test]
    fn a_damaged_state_is_refused_or_plays(at in any::<Index>(), byte in any::<u8>()) {
        let mut rig = busy();
        let mut saved = rmp_serde::to_vec(&rig.audio).unwrap();
        *at.get_mut(&mut saved) = byte;
        if let Some(audio) = rmp_serde::from_slice(&saved).ok().filter(|audio| Audio::is_valid(audio, &rig.bank)) {
            rig.audio = audio;
            prop_assert!(peak(&rig.run(3)) <= 32_000);
        }
    }

    #[test]
    fn any_tone_leaves_a_state_that_can_be_loaded(
        channel in select(&Channel::ALL[..]),
        (hertz, slide) in (prop::num::f64::ANY, prop::num::f64::ANY),
        [frames, attack, decay, release] in prop::array::uniform4(select(&[0, 1, 5, u32::MAX][..])),
        [volume, sustain, duty] in any::<[u8; 3]>(),
        frame_rate in 20..=1000_u32,
    ) {
        let mut rig = Rig::new("");
        rig.audio.set_envelope(channel, Envelope { attack, decay, sustain, release });
        rig.audio.set_slide(channel, slide);
        rig.audio.set_duty(channel, duty);
        rig.audio.tone(channel, hertz, frames, volume);
        prop_assert!(rig.audio.is_valid(&rig.bank));
        prop_assert!(peak(&rig.run_at(frame_rate, 3)) < 16_000);
    }
}
