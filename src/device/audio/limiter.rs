//! Turns the mix into 16-bit samples, and turns it down where it would clip.

use serde::{Deserialize, Serialize};

/// The height of a square wave at volume 100.
pub(super) const FULL_VOLUME: f32 = 6500.0;
const CEILING: f32 = 32_000.0;
/// The gain comes back so slowly that it does not bend the wave: by a tenth in 0.2 s.
const RECOVERY: f32 = 1e-5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Limiter {
    #[serde(rename = "gain")]
    gain: f32,
}

impl Limiter {
    pub fn new() -> Self {
        Self { gain: 1.0 }
    }

    /// Both sides are turned down together, so that no sound moves.
    pub fn convert(&mut self, mix: &[[f32; 2]], samples: &mut [[i16; 2]]) {
        for (pair, mixed) in samples.iter_mut().zip(mix) {
            let values = mixed.map(|side| side * FULL_VOLUME);
            let height = values[0].abs().max(values[1].abs());
            if self.gain < 1.0 {
                self.gain = (self.gain + RECOVERY).min(1.0);
            }
            if height * self.gain > CEILING {
                self.gain = CEILING / height;
            }
            *pair = values.map(|value| (value * self.gain) as i16);
        }
    }

    pub fn is_valid(&self) -> bool {
        (0.0..=1.0).contains(&self.gain)
    }
}
