//! Plays one effect, tune or sample, with a voice for each of its tracks.

use serde::{Deserialize, Serialize};

use super::adjustment::Adjustment;
use super::bank::SoundBank;
use super::note::Note;
use super::piece::{MAX_TRACKS, Piece};
use super::voice::Voice;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Sequencer {
    #[serde(rename = "playhead")]
    playhead: Option<Playhead>,
    #[serde(rename = "voices")]
    voices: [Voice; MAX_TRACKS],
    #[serde(rename = "adjustment", default)]
    pub adjustment: Adjustment,
    /// Whether a sound with no loop of its own starts again at its end.
    #[serde(rename = "repeats", default)]
    repeats: bool,
    /// The sound that has played to its end, and whose last notes may yet ring.
    #[serde(rename = "ended", default)]
    ended: Option<usize>,
}

/// The place in a sound. All tracks share one, so they cannot drift apart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Playhead {
    #[serde(rename = "piece")]
    sound: usize,
    #[serde(rename = "sample")]
    sample: u32,
}

impl Sequencer {
    pub fn start(&mut self, sound: usize, repeats: bool) {
        self.stop();
        (self.playhead, self.repeats) = (Some(Playhead { sound, sample: 0 }), repeats);
    }

    pub fn stop(&mut self) {
        (self.playhead, self.ended) = (None, None);
        for voice in &mut self.voices {
            voice.cut();
        }
    }

    /// The number of the sound that is playing.
    pub fn playing(&self) -> Option<usize> {
        self.playhead.map(|playhead| playhead.sound)
    }

    /// The number of the sound that is playing, or whose last notes ring.
    pub fn sounding(&self) -> Option<usize> {
        self.playing().or(self.ended.filter(|_| !self.is_silent()))
    }

    /// How many samples into it the sequencer is.
    pub fn position(&self) -> Option<u32> {
        self.playhead.map(|playhead| playhead.sample)
    }

    pub fn add_to(&mut self, bank: &SoundBank, mut mix: &mut [[f32; 2]]) {
        if let Some(playhead) = self.playhead
            && let Some(note) = bank.sample_as_note(playhead.sound, self.repeats)
        {
            return self.play_sample(bank, note, playhead, mix);
        }
        while !mix.is_empty()
            && let Some(playhead) = self.playhead.take()
            && let Some(piece) = bank.piece(playhead.sound)
        {
            let length = mix.len().min(piece.length.saturating_sub(playhead.sample) as usize);
            let (now, later) = mix.split_at_mut(length);
            self.play_tracks(bank, piece, playhead.sample, now);
            let reached = playhead.sample + length as u32;
            let again = piece.loop_start.or(self.repeats.then_some(0));
            let next = if reached < piece.length { Some(reached) } else { again };
            self.playhead = next.map(|sample| Playhead { sample, ..playhead });
            self.ended = next.is_none().then_some(playhead.sound);
            mix = later;
        }
        // The last notes ring on after the end.
        self.add_voices(bank, mix);
    }

    /// A sample is one note, whose end depends on the speed at which it has been played.
    fn play_sample(&mut self, bank: &SoundBank, note: Note, playhead: Playhead, mix: &mut [[f32; 2]]) {
        if playhead.sample == 0 {
            self.voices[0].play(note);
        }
        self.add_voices(bank, mix);
        let sample = playhead.sample.saturating_add(mix.len() as u32);
        self.playhead = (!self.voices[0].is_silent()).then_some(Playhead { sample, ..playhead });
    }

    /// Adds the stretch of a piece that begins at the sample `from`.
    fn play_tracks(&mut self, bank: &SoundBank, piece: &Piece, from: u32, mix: &mut [[f32; 2]]) {
        for (track, voice) in self.voices.iter_mut().enumerate() {
            let cues = piece.tracks.get(track).map_or(&[][..], Vec::as_slice);
            let mut done = 0;
            for cue in &cues[cues.partition_point(|cue| cue.start < from)..] {
                let offset = (cue.start - from) as usize;
                if offset >= mix.len() {
                    break;
                }
                voice.add_to(bank, self.adjustment, &mut mix[done..offset]);
                voice.play(cue.note);
                done = offset;
            }
            voice.add_to(bank, self.adjustment, &mut mix[done..]);
        }
    }

    fn add_voices(&mut self, bank: &SoundBank, mix: &mut [[f32; 2]]) {
        for voice in &mut self.voices {
            voice.add_to(bank, self.adjustment, mix);
        }
    }

    pub fn is_silent(&self) -> bool {
        self.playhead.is_none() && self.voices.iter().all(Voice::is_silent)
    }

    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        let is_inside = |at: Playhead| {
            bank.is_sample(at.sound) || bank.piece(at.sound).is_some_and(|piece| at.sample < piece.length)
        };
        self.playhead.is_none_or(is_inside)
            && self.voices.iter().all(|voice| voice.is_valid(bank))
            && self.adjustment.is_valid()
    }
}
