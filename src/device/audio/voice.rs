//! Plays one note at a time, and passes from one to the next without a click.

use serde::{Deserialize, Serialize};

use super::note::Note;
use super::oscillator::Oscillator;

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
}

impl Voice {
    /// The new note takes over the phase and the gain of the old one.
    pub fn play(&mut self, note: Note) {
        let oscillator = self.0.as_ref().map_or_else(|| Oscillator::new(&note.timbre), |old| old.oscillator);
        self.0 = Some(Sounding { note, age: 0, is_cut: false, oscillator });
    }

    /// Fades out at once, without the note's release.
    pub fn cut(&mut self) {
        if let Some(sounding) = &mut self.0 {
            sounding.is_cut = true;
        }
    }

    pub fn add_to(&mut self, mix: &mut [f32]) {
        for block in mix.chunks_mut(BLOCK) {
            let Some(sounding) = &mut self.0 else { return };
            sounding.add_to(block);
            if sounding.oscillator.gain() == 0.0 && (sounding.is_cut || sounding.note.is_over(sounding.age)) {
                self.0 = None;
            }
        }
    }

    pub fn is_silent(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_valid(&self) -> bool {
        self.0.as_ref().is_none_or(|sounding| sounding.note.is_valid() && sounding.oscillator.is_valid())
    }
}

impl Sounding {
    fn add_to(&mut self, block: &mut [f32]) {
        let Self { note, age, is_cut, oscillator } = self;
        let (gain, length) = (oscillator.gain(), block.len() as u32);
        // The wave of an earlier note has to fade before it can be swapped.
        if gain == 0.0 && oscillator.wave() != note.timbre.wave {
            *oscillator = Oscillator::new(&note.timbre);
        }
        let hertz = note.hertz_at(age.saturating_add(length / 2)) as f32;
        *age = age.saturating_add(length);
        let is_heard = !*is_cut && oscillator.wave() == note.timbre.wave && oscillator.tune(hertz);
        let wanted = if is_heard { note.level(*age) } else { 0.0 };
        let reach = note.volume().max(gain).max(0.01) * length as f32 / RAMP;
        oscillator.add_to(block, wanted.clamp(gain - reach, gain + reach), note.timbre.duty);
    }
}
