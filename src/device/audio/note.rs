//! What a voice is asked to play: a pitch and a loudness for every moment.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::SAMPLE_RATE;
use super::adjustment::MAX_PAN;

/// The highest pitch. It is far above hearing, and only keeps every pitch finite.
pub(super) const MAX_HERTZ: f64 = 1e6;
/// How far a note may slide up or down, in semitones.
pub(super) const MAX_SLIDE: f64 = 240.0;
/// How far a vibrato may reach to each side.
pub(super) const MAX_VIBRATO_SEMITONES: f64 = 12.0;
pub(super) const MAX_VIBRATO_HERTZ: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Wave {
    #[serde(rename = "Pulse")]
    Pulse,
    #[serde(rename = "Triangle")]
    Triangle,
    #[serde(rename = "Noise")]
    Noise,
    /// By its place among the bank's drawn waves.
    #[serde(rename = "Drawn")]
    Drawn(u8),
    #[serde(rename = "Sample")]
    Sample {
        /// Its place among the bank's samples.
        #[serde(rename = "index")]
        index: u16,
        #[serde(rename = "loops")]
        loops: bool,
    },
}

/// A note rises for `attack`, falls for `decay` to `sustain` percent, and dies for `release` after its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Envelope {
    #[serde(rename = "attack")]
    pub attack: u32,
    #[serde(rename = "decay")]
    pub decay: u32,
    #[serde(rename = "sustain")]
    pub sustain: u8,
    #[serde(rename = "release")]
    pub release: u32,
}

impl Envelope {
    /// The level while the note is held, from 0 to 1.
    fn held_level(self, age: u32) -> f32 {
        let sustain = f32::from(self.sustain) / 100.0;
        match age.checked_sub(self.attack) {
            None => age as f32 / self.attack as f32,
            Some(since) if since < self.decay => 1.0 - (1.0 - sustain) * (since as f32 / self.decay as f32),
            Some(_) => sustain,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Vibrato {
    #[serde(rename = "semitones")]
    pub semitones: f64,
    #[serde(rename = "hertz")]
    pub hertz: f64,
}

/// All of a note but its pitch and length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Timbre {
    #[serde(rename = "wave")]
    pub wave: Wave,
    /// The share of a pulse's cycle that is high, in percent.
    #[serde(rename = "duty")]
    pub duty: u8,
    /// The peak volume, in percent.
    #[serde(rename = "volume")]
    pub volume: u8,
    #[serde(rename = "envelope")]
    pub envelope: Envelope,
    /// How many semitones the pitch moves over the note's length.
    #[serde(rename = "slide")]
    pub slide: f64,
    #[serde(rename = "vibrato")]
    pub vibrato: Option<Vibrato>,
    #[serde(rename = "pan", default)]
    pub pan: i8,
}

impl Timbre {
    pub const fn plain(wave: Wave) -> Self {
        let envelope = Envelope { attack: 0, decay: 0, sustain: 100, release: 0 };
        Self { wave, duty: 50, volume: 100, envelope, slide: 0.0, vibrato: None, pan: 0 }
    }

    pub fn is_valid(self) -> bool {
        (1..=99).contains(&self.duty)
            && self.volume <= 100
            && self.envelope.sustain <= 100
            && (-MAX_PAN..=MAX_PAN).contains(&self.pan)
            && self.slide.abs() <= MAX_SLIDE
            && self.vibrato.is_none_or(|vibrato| {
                vibrato.semitones.abs() <= MAX_VIBRATO_SEMITONES && vibrato.hertz.abs() <= MAX_VIBRATO_HERTZ
            })
    }
}

/// One note. Its length, its envelope and every `age` are in samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Note {
    #[serde(rename = "timbre")]
    pub timbre: Timbre,
    #[serde(rename = "hertz")]
    pub hertz: f64,
    #[serde(rename = "length")]
    pub length: u32,
}

impl Note {
    /// Converts a note that is timed in frames.
    pub fn in_samples(mut self, frame_rate: u32) -> Self {
        let Envelope { attack, decay, release, .. } = &mut self.timbre.envelope;
        for time in [attack, decay, release, &mut self.length] {
            let samples = (u64::from(*time) * u64::from(SAMPLE_RATE)).div_ceil(frame_rate.max(1).into());
            *time = samples.try_into().unwrap_or(u32::MAX);
        }
        self
    }

    /// Every field as a number, for [`super::SoundBank::canonical_bytes`].
    pub fn canonical_words(&self) -> [u64; 12] {
        let Self { timbre: Timbre { wave, duty, volume, envelope, slide, vibrato, pan }, hertz, length } =
            *self;
        let Envelope { attack, decay, sustain, release } = envelope;
        let vibrato = vibrato.unwrap_or(Vibrato { semitones: 0.0, hertz: 0.0 });
        let wave = match wave {
            Wave::Pulse => 0,
            Wave::Triangle => 1,
            Wave::Noise => 2,
            Wave::Drawn(index) => 3 | u64::from(index) << 8,
            Wave::Sample { index, loops } => 4 | u64::from(index) << 8 | u64::from(loops) << 24,
        };
        [
            // The pan shares this word, so that a note without one has the words that it always had.
            wave | u64::from(pan.cast_unsigned()) << 32,
            duty.into(),
            volume.into(),
            attack.into(),
            decay.into(),
            sustain.into(),
            release.into(),
            slide.to_bits(),
            vibrato.semitones.to_bits(),
            vibrato.hertz.to_bits(),
            hertz.to_bits(),
            length.into(),
        ]
    }

    /// The peak volume, from 0 to 1.
    pub fn volume(&self) -> f32 {
        f32::from(self.timbre.volume) / 100.0
    }

    /// The volume as the envelope shapes it.
    pub fn level(&self, age: u32) -> f32 {
        let envelope = self.timbre.envelope;
        let left = match age.saturating_sub(self.length) {
            0 => 1.0,
            since if since < envelope.release => 1.0 - since as f32 / envelope.release as f32,
            _ => 0.0,
        };
        self.volume() * envelope.held_level(age.min(self.length)) * left
    }

    /// Whether the level is zero from here on.
    pub fn is_over(&self, age: u32) -> bool {
        (age > self.length || age > self.timbre.envelope.attack) && self.level(age) == 0.0
    }

    pub fn hertz_at(&self, age: u32) -> f64 {
        let Timbre { slide, vibrato, .. } = self.timbre;
        if slide == 0.0 && vibrato.is_none() {
            return self.hertz;
        }
        let slid = slide * f64::from(age.min(self.length)) / f64::from(self.length.max(1));
        let seconds = f64::from(age) / f64::from(SAMPLE_RATE);
        let sway = vibrato.map_or(0.0, |it| it.semitones * libm::sin(TAU * it.hertz * seconds));
        self.hertz * libm::exp2((slid + sway) / 12.0)
    }

    pub fn is_valid(self) -> bool {
        self.timbre.is_valid() && (0.0..=MAX_HERTZ).contains(&self.hertz)
    }
}
