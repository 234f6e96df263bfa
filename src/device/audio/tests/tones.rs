use super::*;
use Channel::{FirstPulse, Noise, Triangle};

/// A second of a tone, after its start.
fn steady(channel: Channel, hertz: f64, duty: u8) -> Vec<i16> {
    let mut rig = Rig::new("");
    rig.audio.set_duty(channel, duty);
    rig.audio.tone(channel, hertz, 100, 100);
    rig.run(1);
    rig.run(60)
}

#[test]
fn tones_are_in_tune_to_a_tenth_of_a_cent() {
    for channel in &Channel::ALL[..3] {
        for hertz in [27.5, 261.63, 440.0, 4186.01, 15_000.0] {
            assert_pitch(&steady(*channel, hertz, 50), hertz, 0.1);
        }
    }
}

#[test]
fn all_that_is_not_a_harmonic_is_70_decibels_down() {
    for (channel, duty) in [(FirstPulse, 50), (FirstPulse, 12), (Triangle, 50)] {
        for hertz in [443, 1763, 3517, 7039, 13_001, 23_003] {
            let samples = steady(channel, hertz as f64, duty);
            let harmonics: f64 =
                (hertz..SECOND / 2).step_by(hertz).map(|at| power_at(&samples, at as f64)).sum();
            let decibels = 10.0 * libm::log10((1.0 - harmonics / loudness(&samples).powi(2)).abs());
            println!("{channel:?} duty {duty} at {hertz} Hz: {decibels:.1} dB");
            assert!(decibels < -70.0, "{channel:?} at {hertz} Hz: {decibels} dB");
        }
    }
}

#[test]
fn a_pitch_that_cannot_be_played_is_silent() {
    for hertz in [24_000.0, 47_560.0, 1e300, f64::INFINITY, f64::NAN, -440.0, 0.0, 1e-300] {
        assert_eq!(peak(&steady(FirstPulse, hertz, 50)), 0, "{hertz}");
        assert!(peak(&steady(Noise, hertz, 50)) < 16_000, "{hertz}");
    }
}

#[test]
fn a_pulse_has_its_duty_and_no_offset() {
    for duty in [1, 12, 25, 50, 75, 99] {
        let samples = steady(FirstPulse, 100.0, duty);
        let high = samples.iter().filter(|&&sample| sample > 0).count() * 100;
        let sum: i64 = samples.iter().map(|&sample| i64::from(sample)).sum();
        assert!(sum.abs() < SECOND as i64, "duty {duty}: {sum}");
        assert!(!(12..=75).contains(&duty) || high.abs_diff(usize::from(duty) * SECOND) < SECOND, "{duty}");
    }
}

#[test]
fn a_note_starts_changes_and_ends_without_a_click() {
    for frames in 1..8 {
        let mut rig = Rig::new("");
        let mut samples = vec![0];
        for (hertz, length, volume) in [(110.0, 99, 100), (97.0, 99, 20), (0.0, 0, 0), (83.0, 1, 100)] {
            rig.audio.tone(Triangle, hertz, length, volume);
            samples.extend(rig.run(frames));
        }
        samples.extend(rig.run(1));
        // The wave's own slope is 83 a sample, and a click would be thousands.
        assert!(largest_step(&samples) < 160, "{}", largest_step(&samples));
        assert!(rig.audio.is_silent());
    }
}

#[test]
fn a_pulse_fades_in_and_out() {
    let mut rig = Rig::new("");
    rig.audio.tone(FirstPulse, 440.0, 2, 100);
    let samples = rig.run(3);
    let last = samples.iter().rposition(|&sample| sample != 0).unwrap();
    assert!(peak(&samples[..8]) < 500 && peak(&samples[last - 8..]) < 500);
    assert!((2 * FRAME..2 * FRAME + 170).contains(&last));
}

#[test]
fn a_tone_played_again_every_frame_is_one_unbroken_tone() {
    for (channel, frame_rate) in Channel::ALL.into_iter().zip([60, 1000, 50, 60]) {
        let (mut held, mut repeated) = (Rig::new(""), Rig::new(""));
        held.audio.tone(channel, 437.0, 1000, 80);
        for _ in 0..20 {
            repeated.audio.tone(channel, 437.0, 1, 80);
            assert_eq!(repeated.run_at(frame_rate, 1), held.run_at(frame_rate, 1));
        }
    }
}

#[test]
fn a_tone_lasts_its_frames_at_any_frame_rate() {
    for frame_rate in [1, 30, 60, 240] {
        let mut rig = Rig::new("");
        rig.audio.tone(FirstPulse, 1000.0, 3, 100);
        assert!(peak(rig.run_at(frame_rate, 3).last_chunk::<48>().unwrap()) > 6000);
        rig.run_at(frame_rate, 1);
        assert!(rig.audio.is_silent());
        assert_eq!(peak(&rig.run_at(frame_rate, 1)), 0);
    }
}

#[test]
fn an_envelope_rises_falls_holds_and_dies() {
    let mut rig = Rig::new("");
    rig.audio.set_envelope(Triangle, Envelope { attack: 10, decay: 10, sustain: 40, release: 10 });
    rig.audio.tone(Triangle, 1000.0, 30, 100);
    let (samples, full) = (rig.run(42), loudness(&steady(Triangle, 1000.0, 50)));
    for (frame, level) in [(5, 0.5), (10, 1.0), (15, 0.7), (25, 0.4), (35, 0.2), (41, 0.0)] {
        let heard = loudness(&samples[frame * FRAME - 48..][..96]) / full;
        assert!((heard - level).abs() < 0.01, "frame {frame}: {heard}");
    }
    assert!(rig.audio.is_silent());
}

#[test]
fn a_long_tone_that_has_decayed_lets_the_console_sleep() {
    let mut rig = Rig::new("");
    rig.audio.set_envelope(Noise, Envelope { attack: 0, decay: 5, sustain: 0, release: u32::MAX });
    rig.audio.tone(Noise, 1000.0, u32::MAX, 100);
    assert!(peak(&rig.run(6)) > 3000 && rig.audio.is_silent());
}

#[test]
fn a_slide_glides_evenly_over_the_tone() {
    let mut rig = Rig::new("");
    rig.audio.set_slide(Triangle, -24.0);
    rig.audio.tone(Triangle, 2000.0, 60, 100);
    let samples = rig.run(60);
    assert_pitch(&samples[SECOND / 2 - 400..][..800], 1000.0, 5.0);
    assert_pitch(&samples[SECOND - 400..], 503.0, 5.0);
}

#[test]
fn noise_is_brighter_at_a_higher_pitch_and_about_as_loud() {
    let noises = [100.0, 400.0, 1600.0, 6400.0, 12_800.0].map(|hertz| steady(Noise, hertz, 50));
    // How much a sample differs from the one before, for the sound's size.
    let brightness = noises.each_ref().map(|noise| {
        let changes: Vec<i16> = noise.windows(2).map(|pair| pair[1] - pair[0]).collect();
        loudness(&changes) / loudness(noise)
    });
    assert!(brightness.windows(2).all(|pair| pair[1] > pair[0] * 1.04), "{brightness:?}");
    let levels = noises.map(|noise| loudness(&noise));
    assert!(levels.iter().all(|level| (3500.0..7000.0).contains(level)), "{levels:?}");
}

#[test]
fn one_channel_is_loud_and_everything_together_does_not_clip() {
    assert!(loudness(&steady(FirstPulse, 440.0, 50)) > 6000.0);
    let tracks: String = (0..5).map(|track| format!("t{track}: @loud a3:64\n")).collect();
    let effects: String = (0..4).map(|effect| format!("effect E{effect} loud\na3:64\n{tracks}")).collect();
    let mut rig = Rig::new(&format!("instrument loud volume 100\ntune T\n{tracks}{effects}"));
    for number in 1..=5 {
        rig.play(number);
    }
    for channel in Channel::ALL {
        rig.audio.tone(channel, 220.0, 60, 100);
    }
    let samples = rig.run(60);
    assert!((30_000..=32_000).contains(&peak(&samples)));
    assert!(samples.iter().filter(|sample| sample.abs() > 31_990).count() < SECOND / 100);
}
