//! The chip is tested by measuring its samples.

mod messages;
mod pieces;
mod robustness;
mod samples;
mod tones;
mod waves;

use std::f64::consts::TAU;

use super::*;

const FRAME: usize = 800;
const SECOND: usize = SAMPLE_RATE as usize;

/// A chip with a bank.
struct Rig {
    audio: Audio,
    bank: SoundBank,
}

impl Rig {
    fn new(notation: &str) -> Self {
        Self { audio: Audio::new(), bank: parse(notation).unwrap_or_else(|report| panic!("{report}")) }
    }

    /// With the first effect or tune started.
    fn playing(notation: &str) -> Self {
        let mut rig = Self::new(notation);
        rig.play(1);
        rig
    }

    fn play(&mut self, number: usize) {
        let Self { audio, bank } = self;
        audio
            .play_effect(bank, number, Adjustment::default())
            .or_else(|| audio.play_music(bank, number))
            .unwrap();
    }

    fn run_at(&mut self, frame_rate: u32, frames: usize) -> Vec<i16> {
        self.run_in_stereo(frame_rate, frames).into_iter().map(mono).collect()
    }

    fn run_in_stereo(&mut self, frame_rate: u32, frames: usize) -> Vec<[i16; 2]> {
        let length = SECOND / frame_rate as usize;
        let mut samples = vec![[1; 2]; frames * length];
        for frame in samples.chunks_mut(length) {
            self.audio.render(&self.bank, frame_rate, frame);
        }
        assert!(self.audio.is_valid(&self.bank));
        samples
    }

    fn run(&mut self, frames: usize) -> Vec<i16> {
        self.run_at(60, frames)
    }
}

fn parse(notation: &str) -> Result<SoundBank, String> {
    SoundBank::parse(vec![("game.sound".into(), notation.into())]).map_err(|report| report.to_string())
}

fn manual_examples() -> Vec<&'static str> {
    let manual = include_str!("../../../docs/sound.md");
    let examples = manual.split("```sound").skip(1).map(|rest| rest.split("```").next().unwrap());
    // Those with samples need a cartridge, and run with the manual's programs.
    examples.filter(|example| !example.contains(" sample ")).collect()
}

fn peak(samples: &[i16]) -> i32 {
    samples.iter().map(|&sample| i32::from(sample).abs()).max().unwrap()
}

fn loudness(samples: &[i16]) -> f64 {
    (samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64).sqrt()
}

fn largest_step(samples: &[i16]) -> i32 {
    samples.windows(2).map(|pair| (i32::from(pair[1]) - i32::from(pair[0])).abs()).max().unwrap()
}

/// In hertz, from the rising zero crossings.
fn pitch(samples: &[i16]) -> f64 {
    let crossings: Vec<f64> = (samples.windows(2).enumerate())
        .filter(|(_, pair)| pair[0] < 0 && pair[1] >= 0)
        .map(|(at, pair)| at as f64 + f64::from(pair[0]) / (f64::from(pair[0]) - f64::from(pair[1])))
        .collect();
    (crossings.len() - 1) as f64 * SECOND as f64 / (crossings[crossings.len() - 1] - crossings[0])
}

#[track_caller]
fn assert_pitch(samples: &[i16], hertz: f64, cents: f64) {
    let heard = pitch(samples);
    assert!((1200.0 * libm::log2(heard / hertz)).abs() < cents, "heard {heard} Hz, not {hertz}");
}

/// The mean square of the part of the sound that is at one frequency.
fn power_at(samples: &[i16], hertz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (at, &sample) in samples.iter().enumerate() {
        let (sine, cosine) = libm::sincos(TAU * hertz * at as f64 / SECOND as f64);
        real += f64::from(sample) * cosine;
        imaginary += f64::from(sample) * sine;
    }
    2.0 * (real * real + imaginary * imaginary) / (samples.len() as f64).powi(2)
}
