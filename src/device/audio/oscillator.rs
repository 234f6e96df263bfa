//! The three waves. Pitch, width and gain can change at any sample without a break in the wave.

use std::f32::consts::TAU;

use serde::{Deserialize, Serialize};

use super::SAMPLE_RATE;
use super::note::{Timbre, Wave};
use super::wavetable::Wavetable;

/// The lowest pitch that sounds. A slower wave would be heard as thumps.
const MIN_HERTZ: f32 = 8.0;
const NYQUIST: f32 = SAMPLE_RATE as f32 / 2.0;
/// The phase of one whole cycle.
const CYCLE: f64 = (1u64 << 32) as f64;
/// The most that a pulse's width changes from one sample to the next.
const WIDTH_SLEW: i64 = 1 << 24;

// These make the three waves about equally loud.
const TRIANGLE_LEVEL: f32 = 1.4;
const NOISE_LEVEL: f32 = 1.1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Generator {
    /// `width` is a share of the cycle, like the phase.
    #[serde(rename = "Pulse")]
    Pulse {
        #[serde(rename = "width")]
        width: u32,
    },
    #[serde(rename = "Triangle")]
    Triangle,
    #[serde(rename = "Noise")]
    Noise(Noise),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Oscillator {
    #[serde(rename = "generator")]
    generator: Generator,
    #[serde(rename = "phase")]
    phase: u32,
    #[serde(rename = "hertz")]
    hertz: f32,
    #[serde(rename = "gain")]
    gain: f32,
}

impl Oscillator {
    /// A silent oscillator at the start of its cycle.
    pub fn new(timbre: &Timbre) -> Self {
        let generator = match timbre.wave {
            Wave::Pulse => Generator::Pulse { width: width_of(timbre.duty) },
            Wave::Triangle => Generator::Triangle,
            Wave::Noise => Generator::Noise(Noise { register: 0x9e37_79b9, smoothed: 0.0, drift: 0.0 }),
        };
        Self { generator, phase: 0, hertz: MIN_HERTZ, gain: 0.0 }
    }

    pub fn wave(&self) -> Wave {
        match self.generator {
            Generator::Pulse { .. } => Wave::Pulse,
            Generator::Triangle => Wave::Triangle,
            Generator::Noise(_) => Wave::Noise,
        }
    }

    pub fn gain(&self) -> f32 {
        self.gain
    }

    /// Takes the pitch and returns true, if it is one that can be played.
    pub fn tune(&mut self, hertz: f32) -> bool {
        let playable = self.wave() == Wave::Noise || (MIN_HERTZ..NYQUIST).contains(&hertz);
        if playable {
            self.hertz = hertz.clamp(MIN_HERTZ, NYQUIST);
        }
        playable
    }

    /// Adds the wave to a `mix` that is not empty, while moving to `gain` and towards `duty`.
    pub fn add_to(&mut self, mix: &mut [f32], gain: f32, duty: u8) {
        let ramp = Ramp { from: self.gain, to: gain };
        let (hertz, mut phase) = (self.hertz, self.phase);
        let step = (f64::from(hertz) * (CYCLE / f64::from(SAMPLE_RATE))) as u32;
        match &mut self.generator {
            Generator::Pulse { width } => {
                let widening = (i64::from(width_of(duty)) - i64::from(*width)) / mix.len() as i64;
                let widening = widening.clamp(-WIDTH_SLEW, WIDTH_SLEW) as i32;
                let sawtooth = Wavetable::sawtooth(hertz);
                let mut lag = *width;
                // The difference of two sawtooth waves is a pulse whose mean is zero at any width.
                ramp.add(mix, || {
                    phase = phase.wrapping_add(step);
                    lag = lag.wrapping_add_signed(widening);
                    sawtooth.at(phase) - sawtooth.at(phase.wrapping_sub(lag))
                });
                *width = lag;
            }
            Generator::Triangle => {
                let triangle = Wavetable::triangle(hertz);
                ramp.add(mix, || {
                    phase = phase.wrapping_add(step);
                    triangle.at(phase) * TRIANGLE_LEVEL
                });
            }
            Generator::Noise(noise) => {
                let (smoothing, drifting) = (filter_weight(hertz * 8.0), filter_weight(hertz / 4.0));
                ramp.add(mix, || {
                    let is_due;
                    (phase, is_due) = phase.overflowing_add(step.saturating_mul(8));
                    noise.next(is_due, smoothing, drifting) * NOISE_LEVEL
                });
            }
        }
        (self.phase, self.gain) = (phase, gain);
    }

    pub fn is_valid(&self) -> bool {
        let is_bounded = match self.generator {
            Generator::Noise(noise) => noise.smoothed.abs() <= 2.0 && noise.drift.abs() <= 2.0,
            _ => true,
        };
        is_bounded && (MIN_HERTZ..=NYQUIST).contains(&self.hertz) && (0.0..=1.0).contains(&self.gain)
    }
}

fn width_of(duty: u8) -> u32 {
    ((u64::from(duty) << 32) / 100) as u32
}

/// How much of the distance to its input a one-pole filter covers in a sample.
fn filter_weight(cutoff_hertz: f32) -> f32 {
    let angle = TAU * cutoff_hertz / SAMPLE_RATE as f32;
    angle / (1.0 + angle)
}

/// Random bits at eight times the pitch, with their corners and their rumble filtered off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Noise {
    #[serde(rename = "register")]
    register: u32,
    #[serde(rename = "smoothed")]
    smoothed: f32,
    #[serde(rename = "drift")]
    drift: f32,
}

impl Noise {
    #[inline]
    fn next(&mut self, new_bit_is_due: bool, smoothing: f32, drifting: f32) -> f32 {
        if new_bit_is_due {
            self.register ^= self.register << 13;
            self.register ^= self.register >> 17;
            self.register ^= self.register << 5;
        }
        let bit = (self.register & 2) as f32 - 1.0;
        self.smoothed += (bit - self.smoothed) * smoothing;
        self.drift += (self.smoothed - self.drift) * drifting;
        self.smoothed - self.drift
    }
}

/// A gain that changes evenly across a block of samples.
struct Ramp {
    from: f32,
    to: f32,
}

impl Ramp {
    #[inline]
    fn add(self, mix: &mut [f32], mut wave: impl FnMut() -> f32) {
        let rise = (self.to - self.from) / mix.len() as f32;
        let mut gain = self.from;
        for sample in mix {
            gain += rise;
            *sample += wave() * gain;
        }
    }
}
