//! Recordings as effects, music and instruments.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;

/// A sine of height 16,000 that is taken for an a4.
fn sine(hertz: f64, rate: u32, frames: u32, repeat: Option<Range<u32>>) -> Sample {
    let value = |at| (16_000.0 * libm::sin(TAU * hertz * f64::from(at) / f64::from(rate))).round() as i16;
    let pcm = Pcm { rate, is_stereo: false, values: (0..frames).map(value).collect() };
    Sample { name: "SINE".into(), pcm, hertz: 440.0, volume: 100, repeat }
}

fn rig(notation: &str, sample: Sample) -> Rig {
    let bank = SoundBank::new(vec![("game.sound".into(), notation.into())], vec![sample]);
    Rig { audio: Audio::new(), bank: bank.unwrap_or_else(|report| panic!("{report}")) }
}

fn as_music(sample: Sample, semitones: f64) -> Vec<i16> {
    let mut rig = rig("", sample);
    rig.audio.adjust_music(Adjustment::new(semitones, 100, 0));
    rig.audio.play_music(&rig.bank, 1).unwrap();
    rig.run(61).split_off(FRAME)
}

fn length_heard(samples: &[i16]) -> usize {
    samples.iter().rposition(|&sample| sample.abs() > 100).unwrap() + 1
}

#[test]
fn a_sample_at_the_chips_rate_comes_out_as_it_went_in_from_its_first_value() {
    let values: Vec<i16> =
        (0..2000).map(|at| (20_000 + at * 7919 % 9001) as i16 * [1, -1][at as usize % 2]).collect();
    let pcm = Pcm { rate: SAMPLE_RATE, is_stereo: true, values: values.clone() };
    let mut rig = rig("", Sample { pcm, ..sine(1.0, 1, 1, None) });
    rig.play(1);
    let heard = rig.run_in_stereo(60, 2);
    assert!(heard.as_flattened().iter().zip(&values).all(|(heard, value)| heard.abs_diff(*value) <= 1));
    assert!(heard[1000..].iter().all(|&pair| pair == [0; 2]) && rig.audio.is_silent());
}

#[test]
fn any_rate_plays_in_tune_and_clean_across_the_seam_of_its_loop() {
    for rate in [8000, 22_050, 44_100, 96_000] {
        for (semitones, hertz) in [(0.0, 1000.0), (-12.0, 500.0), (12.0, 2000.0)] {
            let samples = as_music(sine(1000.0, rate, rate / 10, None), semitones);
            let impurity = 1.0 - power_at(&samples, hertz) / loudness(&samples).powi(2);
            assert!(impurity < 1e-6, "{impurity} at {rate} Hz and {semitones}");
            assert!((loudness(&samples) / 11_314.0 - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn what_a_higher_pitch_takes_past_hearing_does_not_alias() {
    assert!(peak(&as_music(sine(18_000.0, 48_000, 4800, None), 12.0)) < 16);
}

#[test]
fn music_plays_its_introduction_once_and_an_effect_ignores_the_loop() {
    let introduced = || {
        let mut sample = sine(500.0, 48_000, 14_400, Some(4800..9600));
        sample.pcm.values[..4800].copy_from_slice(&sine(1000.0, 48_000, 4800, None).pcm.values);
        sample.pcm.values[9600..].fill(9000);
        sample
    };
    let music = as_music(introduced(), 0.0);
    assert_pitch(&music[..3900], 1000.0, 0.1);
    assert_pitch(&music[4100..], 500.0, 0.1);
    let mut rig = rig("", introduced());
    rig.play(1);
    assert_eq!(length_heard(&rig.run(30)), 14_400);
}

#[test]
fn an_instrument_transposes_its_sample_and_holds_it_by_its_loop() {
    let mut rig = rig("effect E sample sine\ne5:30 a3:30", sine(440.0, 44_100, 2205, Some(0..2205)));
    rig.play(1);
    let samples = rig.run(62);
    assert_pitch(&samples[..23_000], 659.255, 0.1);
    assert_pitch(&samples[25_000..47_000], 220.0, 0.1);
    assert!((7900..=8010).contains(&peak(&samples)) && largest_step(&samples) < 750);
    assert!(rig.audio.is_silent());
}

#[test]
fn a_drum_plays_its_whole_sample_and_each_hit_starts_it_again() {
    let mut rig = rig("drum d sample SINE\neffect E\nd:10 d", sine(440.0, 48_000, 24_000, None));
    rig.play(1);
    let samples = rig.run(20);
    assert!(rig.audio.is_effect_sounding(1));
    let samples = [samples, rig.run(30)].concat();
    assert_pitch(&samples[9000..30_000], 440.0, 0.1);
    assert!((32_000..32_200).contains(&length_heard(&samples)) && largest_step(&samples) < 500);
    assert!(rig.audio.is_silent());
}

/// Part of the way into a sample as music, as a loop and as a tone, and a drawn wave as an effect.
fn busy() -> Rig {
    let mut rig = rig("effect E wave 04f9 pan 30\nc4:60", sine(440.0, 22_050, 900, Some(10..800)));
    let Rig { audio, bank } = &mut rig;
    audio.play_music(bank, 2).unwrap();
    audio.play_effect(bank, 1, Adjustment::new(3.0, 70, -20)).unwrap();
    audio.loop_effect(bank, 5, 2, Adjustment::new(-7.5, 60, 90)).unwrap();
    audio.set_wave(bank, Channel::Noise, 2).unwrap();
    audio.tone(Channel::Noise, 900.0, 9, 70);
    rig.run(1);
    rig.audio.adjust_effect(1, Adjustment::new(0.0, 10, 100));
    rig
}

#[test]
fn a_saved_state_goes_on_with_the_same_samples() {
    let mut rig = busy();
    let saved = rmp_serde::to_vec_named(&rig.audio).unwrap();
    let expected = rig.run_in_stereo(60, 20);
    rig.audio = rmp_serde::from_slice(&saved).unwrap();
    assert!(rig.run_in_stereo(60, 20) == expected);
    assert!(!rig.audio.is_valid(&parse("effect E\nc4:60\neffect F\nc4:60").unwrap()));
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn a_damaged_state_is_refused_or_plays(at in any::<Index>(), byte in any::<u8>()) {
        static BUSY: std::sync::LazyLock<Rig> = std::sync::LazyLock::new(busy);
        let mut saved = rmp_serde::to_vec(&BUSY.audio).unwrap();
        *at.get_mut(&mut saved) = byte;
        if let Some(mut audio) = rmp_serde::from_slice(&saved).ok().filter(|audio| Audio::is_valid(audio, &BUSY.bank)) {
            let mut samples = [[0; 2]; FRAME];
            audio.render(&BUSY.bank, 60, &mut samples);
            prop_assert!(audio.is_valid(&BUSY.bank) && peak(samples.as_flattened()) <= 32_000);
        }
    }

    #[test]
    fn any_speed_of_any_loop_leaves_a_state_that_can_be_loaded(
        (frames, start) in (1..40_u32).prop_flat_map(|frames| (Just(frames), 0..frames)),
        rate in 1000..=192_000_u32,
        semitones in prop_oneof![-100.0..100.0, prop::num::f64::ANY],
        [volume, pan] in any::<[i64; 2]>(),
    ) {
        let mut rig = rig("", sine(300.0, rate, frames, Some(start..frames)));
        rig.audio.loop_effect(&rig.bank, 0, 1, Adjustment::new(semitones, volume, pan)).unwrap();
        prop_assert!(peak(&rig.run(1)) <= 32_000);
    }
}
