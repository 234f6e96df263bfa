//! Plays one note at a time, and passes from one to the next without a click.

use serde::{Deserialize, Serialize};

use super::adjustment::Adjustment;
use super::bank::SoundBank;
use super::note::{Note, Wave};
use super::oscillator::{Oscillator, Target};

/// The envelope and the pitch are worked out once in this many samples.
const BLOCK: usize = 32;
/// The fewest samples between silence and a note's full volume: 3 ms.
const RAMP: f32 = 144.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Voice(Option<Sounding>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Sounding {
    #[serde(rename = "note")]
    note: Note,
    /// Samples since the note began.
    #[serde(rename = "age")]
    age: u32,
    /// Whether the note was stopped, and so only fades.
    #[serde(rename = "is_cut")]
    is_cut: bool,
    #[serde(rename = "oscillator")]
    oscillator: Oscillator,
    /// Whether the oscillator is still in an earlier note's sample, which this note must play from its start.
    #[serde(rename = "restarts", default)]
    restarts: bool,
}

impl Voice {
    /// The new note takes over the phase and the gain of the old one.
    pub fn play(&mut self, note: Note) {
        let oscillator = self.0.as_ref().map_or_else(|| Oscillator::new(&note.timbre), |old| old.oscillator);
        let restarts = matches!(note.timbre.wave, Wave::Sample { .. });
        self.0 = Some(Sounding { note, age: 0, is_cut: false, oscillator, restarts });
    }

    /// Fades out at once, without the note's release.
    pub fn cut(&mut self) {
        if let Some(sounding) = &mut self.0 {
            sounding.is_cut = true;
        }
    }

    pub fn add_to(&mut self, bank: &SoundBank, adjustment: Adjustment, mix: &mut [[f32; 2]]) {
        for block in mix.chunks_mut(BLOCK) {
            let Some(sounding) = &mut self.0 else { return };
            let goes_on = sounding.add_to(bank, adjustment, block);
            if sounding.oscillator.gain() == 0.0
                && (!goes_on || sounding.is_cut || sounding.note.is_over(sounding.age))
            {
                self.0 = None;
            }
        }
    }

    pub fn is_silent(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        self.0.as_ref().is_none_or(|sounding| {
            sounding.note.is_valid()
                && bank.has(sounding.note.timbre.wave)
                && sounding.oscillator.is_valid(bank)
        })
    }
}

impl Sounding {
    /// Returns whether the note's wave goes on, as all do but a sample at its end.
    fn add_to(&mut self, bank: &SoundBank, adjustment: Adjustment, block: &mut [[f32; 2]]) -> bool {
        let Self { note, age, is_cut, oscillator, restarts } = self;
        let mut is_outdated = *restarts || oscillator.wave() != note.timbre.wave;
        // The wave of an earlier note has to fade before it can be swapped.
        if is_outdated && oscillator.gain() == 0.0 {
            (*oscillator, *restarts, is_outdated) = (Oscillator::new(&note.timbre), false, false);
        }
        let (length, sides) = (block.len() as u32, adjustment.sides(note.timbre.pan));
        let hertz = adjustment.transpose(note.hertz_at(age.saturating_add(length / 2))) as f32;
        let is_heard = !*is_cut && !is_outdated && oscillator.tune(hertz);
        if is_heard && oscillator.is_cued() {
            oscillator.jump_to(note.level(*age), sides);
        }
        *age = age.saturating_add(length);
        let (gain, wanted) = (oscillator.gain(), if is_heard { note.level(*age) } else { 0.0 });
        let reach = note.volume().max(gain).max(0.01) * length as f32 / RAMP;
        let target = Target { gain: wanted.clamp(gain - reach, gain + reach), sides, duty: note.timbre.duty };
        oscillator.add_to(bank, block, target) || is_outdated
    }
}
