//! What a program changes of a sound as it plays it: the pitch, the volume and the pan.

use serde::{Deserialize, Serialize};

/// A pan is from minus this, all left, to this, all right.
pub(super) const MAX_PAN: i8 = 100;
const MAX_SEMITONES: f64 = 96.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Adjustment {
    /// What each pitch is multiplied by.
    #[serde(rename = "ratio")]
    ratio: f64,
    /// In percent.
    #[serde(rename = "volume")]
    volume: u8,
    #[serde(rename = "pan")]
    pan: i8,
}

/// The sound as it was written.
impl Default for Adjustment {
    fn default() -> Self {
        Self { ratio: 1.0, volume: 100, pan: 0 }
    }
}

impl Adjustment {
    /// Games work these out from speeds and places, so one that is out of range is brought into it.
    pub fn new(semitones: f64, volume: i64, pan: i64) -> Self {
        let semitones = if semitones.is_nan() { 0.0 } else { semitones.clamp(-MAX_SEMITONES, MAX_SEMITONES) };
        Self {
            ratio: libm::exp2(semitones / 12.0),
            volume: volume.clamp(0, 100) as u8,
            pan: pan.clamp((-MAX_PAN).into(), MAX_PAN.into()) as i8,
        }
    }

    pub(super) fn transpose(self, hertz: f64) -> f64 {
        hertz * self.ratio
    }

    /// The left and the right gain of a note with a pan of its own. Their power is the same at any pan, and both
    /// are exactly 1 in the middle.
    pub(super) fn sides(self, own_pan: i8) -> [f32; 2] {
        let pan = ((f32::from(self.pan) + f32::from(own_pan)) / f32::from(MAX_PAN)).clamp(-1.0, 1.0);
        [1.0 - pan, 1.0 + pan].map(|power| power.sqrt() * (f32::from(self.volume) / 100.0))
    }

    pub(super) fn is_valid(self) -> bool {
        (0.0..=libm::exp2(MAX_SEMITONES / 12.0)).contains(&self.ratio)
            && self.volume <= 100
            && (-MAX_PAN..=MAX_PAN).contains(&self.pan)
    }
}
