//! Plays one effect or tune, with a voice for each of its tracks.

use serde::{Deserialize, Serialize};

use super::bank::SoundBank;
use super::piece::{Cue, MAX_TRACKS};
use super::voice::Voice;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Sequencer {
    #[serde(rename = "playhead")]
    playhead: Option<Playhead>,
    #[serde(rename = "voices")]
    voices: [Voice; MAX_TRACKS],
}

/// The place in a piece. All tracks share one, so they cannot drift apart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Playhead {
    #[serde(rename = "piece")]
    piece: usize,
    #[serde(rename = "sample")]
    sample: u32,
}

impl Sequencer {
    pub fn start(&mut self, piece: usize) {
        self.stop();
        self.playhead = Some(Playhead { piece, sample: 0 });
    }

    pub fn stop(&mut self) {
        self.playhead = None;
        for voice in &mut self.voices {
            voice.cut();
        }
    }

    /// The number of the piece that is playing.
    pub fn piece(&self) -> Option<usize> {
        self.playhead.map(|playhead| playhead.piece)
    }

    /// How many samples into it the sequencer is.
    pub fn position(&self) -> Option<u32> {
        self.playhead.map(|playhead| playhead.sample)
    }

    pub fn add_to(&mut self, bank: &SoundBank, mut mix: &mut [f32]) {
        while !mix.is_empty()
            && let Some(playhead) = self.playhead.take()
            && let Some(piece) = bank.piece(playhead.piece)
        {
            let length = mix.len().min(piece.length.saturating_sub(playhead.sample) as usize);
            let (now, later) = mix.split_at_mut(length);
            for (track, voice) in self.voices.iter_mut().enumerate() {
                play_track(piece.tracks.get(track).map_or(&[], Vec::as_slice), playhead.sample, voice, now);
            }
            let reached = playhead.sample + length as u32;
            let next = if reached < piece.length { Some(reached) } else { piece.loop_start };
            self.playhead = next.map(|sample| Playhead { sample, ..playhead });
            mix = later;
        }
        // The last notes ring on after the end.
        for voice in &mut self.voices {
            voice.add_to(mix);
        }
    }

    pub fn is_silent(&self) -> bool {
        self.playhead.is_none() && self.voices.iter().all(Voice::is_silent)
    }

    pub fn is_valid(&self, bank: &SoundBank) -> bool {
        let is_inside = |at: Playhead| bank.piece(at.piece).is_some_and(|piece| at.sample < piece.length);
        self.playhead.is_none_or(is_inside) && self.voices.iter().all(Voice::is_valid)
    }
}

/// Adds the stretch of a track that begins at the sample `from`.
fn play_track(cues: &[Cue], from: u32, voice: &mut Voice, mix: &mut [f32]) {
    let mut done = 0;
    for cue in &cues[cues.partition_point(|cue| cue.start < from)..] {
        let offset = (cue.start - from) as usize;
        if offset >= mix.len() {
            break;
        }
        voice.add_to(&mut mix[done..offset]);
        voice.play(cue.note);
        done = offset;
    }
    voice.add_to(&mut mix[done..]);
}
