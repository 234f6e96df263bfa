//! The waves. Pitch, width and gain can change at any sample without a break in the wave.

use std::f32::consts::TAU;

use serde::{Deserialize, Serialize};

use super::SAMPLE_RATE;
use super::bank::SoundBank;
use super::note::{Timbre, Wave};
use super::wavetable::Wavetable;

/// The lowest pitch that sounds. A slower wave would be heard as thumps.
const MIN_HERTZ: f32 = 8.0;
const NYQUIST: f32 = SAMPLE_RATE as f32 / 2.0;
/// The phase of one whole cycle.
const CYCLE: f64 = (1u64 << 32) as f64;
/// The most that a pulse's width changes from one sample to the next.
const WIDTH_SLEW: i64 = 1 << 24;
/// A change of volume or pan is two thirds done after this many samples: 5 ms.
const GLIDE: f32 = 240.0;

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
    #[serde(rename = "Drawn")]
    Drawn(u8),
    #[serde(rename = "Sample")]
    Sample {
        #[serde(rename = "index")]
        index: u16,
        #[serde(rename = "loops")]
        loops: bool,
        #[serde(rename = "position")]
        position: u64,
    },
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
    /// The further gain of the left and the right side.
    #[serde(rename = "sides", default = "centred")]
    sides: [f32; 2],
}

fn centred() -> [f32; 2] {
    [1.0; 2]
}

/// Where an oscillator should be at the end of a block of samples.
pub(super) struct Target {
    pub gain: f32,
    pub sides: [f32; 2],
    pub duty: u8,
}

impl Oscillator {
    /// A silent oscillator at the start of its cycle.
    pub fn new(timbre: &Timbre) -> Self {
        let generator = match timbre.wave {
            Wave::Pulse => Generator::Pulse { width: width_of(timbre.duty) },
            Wave::Triangle => Generator::Triangle,
            Wave::Noise => Generator::Noise(Noise { register: 0x9e37_79b9, smoothed: 0.0, drift: 0.0 }),
            Wave::Drawn(index) => Generator::Drawn(index),
            Wave::Sample { index, loops } => Generator::Sample { index, loops, position: 0 },
        };
        Self { generator, phase: 0, hertz: MIN_HERTZ, gain: 0.0, sides: centred() }
    }

    pub fn wave(&self) -> Wave {
        match self.generator {
            Generator::Pulse { .. } => Wave::Pulse,
            Generator::Triangle => Wave::Triangle,
            Generator::Noise(_) => Wave::Noise,
            Generator::Drawn(index) => Wave::Drawn(index),
            Generator::Sample { index, loops, .. } => Wave::Sample { index, loops },
        }
    }

    pub fn gain(&self) -> f32 {
        self.gain
    }

    /// Takes the pitch and returns true, if it is one that can be played.
    pub fn tune(&mut self, hertz: f32) -> bool {
        let playable =
            matches!(self.wave(), Wave::Noise | Wave::Sample { .. }) || (MIN_HERTZ..NYQUIST).contains(&hertz);
        if playable {
            self.hertz = hertz.clamp(MIN_HERTZ, NYQUIST);
        }
        playable
    }

    /// Whether it is a sample that has not begun.
    pub fn is_cued(&self) -> bool {
        matches!(self.generator, Generator::Sample { position: 0, .. })
    }

    /// Takes a gain without the ramp that would blunt a recording's own attack.
    pub fn jump_to(&mut self, gain: f32, sides: [f32; 2]) {
        (self.gain, self.sides) = (gain, sides);
    }

    /// Adds the wave to a `mix` that is not empty. Returns whether there is any more of it.
    pub fn add_to(&mut self, bank: &SoundBank, mix: &mut [[f32; 2]], target: Target) -> bool {
        let Target { gain, duty, sides: wanted } = target;
        let from = if self.gain == 0.0 { wanted } else { self.sides };
        self.sides = [0, 1].map(|side| glide(from[side], wanted[side], mix.len()));
        let ramp = Ramp { gain: (self.gain, gain), sides: (from, self.sides) };
        let mut goes_on = true;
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
                    [sawtooth.at(phase) - sawtooth.at(phase.wrapping_sub(lag)); 2]
                });
                *width = lag;
            }
            Generator::Triangle => {
                let triangle = Wavetable::triangle(hertz);
                ramp.add(mix, || {
                    phase = phase.wrapping_add(step);
                    [triangle.at(phase) * TRIANGLE_LEVEL; 2]
                });
            }
            Generator::Noise(noise) => {
                let (smoothing, drifting) = (filter_weight(hertz * 8.0), filter_weight(hertz / 4.0));
                ramp.add(mix, || {
                    let is_due;
                    (phase, is_due) = phase.overflowing_add(step.saturating_mul(8));
                    [noise.next(is_due, smoothing, drifting) * NOISE_LEVEL; 2]
                });
            }
            Generator::Drawn(index) => {
                let table = bank.drawn_wave(*index).table(hertz);
                ramp.add(mix, || {
                    phase = phase.wrapping_add(step);
                    [table.at(phase); 2]
                });
            }
            Generator::Sample { index, loops, position } => {
                let mut reader = bank.sample(*index).reader(*position, hertz, *loops);
                ramp.add(mix, || reader.read());
                (*position, goes_on) = (reader.position, !reader.has_ended());
            }
        }
        (self.phase, self.gain) = (phase, if goes_on { gain } else { 0.0 });
        goes_on
    }

    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        let is_bounded = match self.generator {
            Generator::Noise(noise) => noise.smoothed.abs() <= 2.0 && noise.drift.abs() <= 2.0,
            _ => true,
        };
        is_bounded
            && bank.has(self.wave())
            && self.sides.iter().all(|side| (0.0..=2.0).contains(side))
            && (MIN_HERTZ..=NYQUIST).contains(&self.hertz)
            && (0.0..=1.0).contains(&self.gain)
    }
}

/// Where a gain that is on its way to `wanted` is after some samples.
fn glide(from: f32, wanted: f32, samples: usize) -> f32 {
    if (wanted - from).abs() < 1e-4 { wanted } else { from + (wanted - from) * (samples as f32 / GLIDE) }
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

/// Gains that change evenly across a block of samples, each from its first value to its second.
struct Ramp {
    gain: (f32, f32),
    sides: ([f32; 2], [f32; 2]),
}

impl Ramp {
    #[inline]
    fn add(self, mix: &mut [[f32; 2]], mut wave: impl FnMut() -> [f32; 2]) {
        let (mut gain, mut sides, length) = (self.gain.0, self.sides.0, mix.len() as f32);
        let rise = (self.gain.1 - gain) / length;
        let side_rises = [0, 1].map(|side| (self.sides.1[side] - sides[side]) / length);
        for pair in mix {
            gain += rise;
            let values = wave();
            for side in 0..2 {
                sides[side] += side_rises[side];
                pair[side] += values[side] * gain * sides[side];
            }
        }
    }
}
