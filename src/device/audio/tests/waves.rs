//! Drawn waves, and the notation's pan.

use super::*;

fn held(settings: &str, pitch: &str) -> Vec<i16> {
    Rig::playing(&format!("effect E {settings}\n{pitch}:70")).run(61).split_off(FRAME)
}

#[test]
fn a_wave_drawn_as_a_pulse_is_that_pulse() {
    for (drawn, duty) in [("f0", 50), ("100,-100,-100,-100", 25)] {
        let (drawn, pulse) = (held(&format!("wave {drawn}"), "a4"), held(&format!("duty {duty}"), "a4"));
        let difference: Vec<i16> = drawn.iter().zip(&pulse).map(|(one, other)| one - other).collect();
        assert!(peak(&pulse) > 3000 && peak(&difference) <= 1, "{}", peak(&difference));
    }
}

#[test]
fn a_drawn_wave_has_its_steps_in_order_and_no_offset() {
    let samples = held("volume 100 wave 100,50,0,50", "60hz");
    assert_eq!(
        [100, 300, 500, 700].map(|at| (f64::from(samples[at]) / 325.0).round()),
        [10.0, 0.0, -10.0, 0.0]
    );
}

#[test]
fn a_high_drawn_wave_does_not_alias() {
    let samples = held("volume 100 wave 0f3c18e29a47", "3111hz");
    let harmonics: f64 = (1..=7).map(|harmonic| power_at(&samples, 3111.0 * f64::from(harmonic))).sum();
    assert!(1.0 - harmonics / loudness(&samples).powi(2) < 1e-6);
}

#[test]
fn each_track_has_its_own_pan() {
    let mut rig = Rig::playing(
        "instrument l triangle pan -100\ninstrument r triangle pan 100\ntune T\nl: a4:8\nr: e5:8",
    );
    let (left, right): (Vec<i16>, Vec<i16>) =
        rig.run_in_stereo(60, 30).into_iter().map(<(i16, i16)>::from).unzip();
    assert_pitch(&left, 440.0, 1.0);
    assert_pitch(&right, 659.26, 1.0);
}

#[test]
fn a_games_own_names_outrank_the_later_settings() {
    let named = |[wave, pan, sample]: [&str; 3]| {
        let notation = format!(
            "instrument {wave} triangle\ndrum {pan}\npattern {sample} c4 {pan}\neffect E {wave} volume 70\n{sample}"
        );
        parse(&notation).unwrap().canonical_bytes()
    };
    assert_eq!(named(["wave", "pan", "sample"]), named(["one", "two", "three"]));
}
