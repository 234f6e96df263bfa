//! A cartridge's effects, tunes and samples, ready to play.

use super::notation;
use super::note::{Note, Timbre, Wave};
use super::piece::{Cue, Piece, PieceKind};
use super::sample::Sample;
use super::wavetable::DrawnWave;
use crate::source::Report;

/// Effects and tunes, and then samples, share one run of numbers from 1, so that none is ever taken for another.
#[derive(Debug, Default)]
pub(crate) struct SoundBank {
    pieces: Vec<Piece>,
    drawn_waves: Vec<DrawnWave>,
    samples: Vec<Sample>,
}

impl SoundBank {
    /// As [`Self::new`], with no samples.
    #[cfg(any(feature = "app", test))]
    pub fn parse(files: Vec<(String, String)>) -> Result<Self, Report> {
        Self::new(files, Vec::new())
    }

    /// Reads `.sound` files, each given as its name and its text, and reports all their mistakes.
    pub fn new(files: Vec<(String, String)>, samples: Vec<Sample>) -> Result<Self, Report> {
        let (pieces, drawings) = notation::parse(files, &samples)?;
        Ok(Self { pieces, drawn_waves: drawings.into_iter().map(DrawnWave::new).collect(), samples })
    }

    /// The name and the number of each sound.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, i64)> {
        let samples = self.samples.iter().map(|sample| sample.name.as_str());
        self.pieces.iter().map(|piece| piece.name.as_str()).chain(samples).zip(1..)
    }

    /// All that can be heard, but for the samples' recordings. Fingerprints hash these bytes, so their layout is fixed.
    pub fn canonical_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut put = |words: &[u64]| bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        for Piece { name: _, kind, tracks, length, loop_start } in &self.pieces {
            let loop_start = loop_start.map_or(u64::MAX, u64::from);
            put(&[(*kind == PieceKind::Tune).into(), (*length).into(), loop_start, tracks.len() as u64]);
            for track in tracks {
                put(&[track.len() as u64]);
                for Cue { start, note } in track {
                    put(&[(*start).into()]);
                    put(&note.canonical_words());
                }
            }
        }
        for DrawnWave { heights, .. } in &self.drawn_waves {
            put(&[2, heights.len() as u64]);
            put(&heights.iter().map(|height| height.to_bits()).collect::<Vec<_>>());
        }
        for Sample { name: _, pcm: _, hertz, volume, repeat } in &self.samples {
            let repeat = repeat.clone().unwrap_or_default();
            put(&[3, hertz.to_bits(), (*volume).into(), repeat.start.into(), repeat.end.into()]);
        }
        bytes
    }

    pub(super) fn piece(&self, number: usize) -> Option<&Piece> {
        self.pieces.get(number.checked_sub(1)?)
    }

    pub fn is_effect(&self, number: usize) -> bool {
        self.serves_as(number, PieceKind::Effect)
    }

    /// Whether the sound can be played as `kind`. A sample can be played as either.
    pub(super) fn serves_as(&self, number: usize, kind: PieceKind) -> bool {
        self.is_sample(number) || self.piece(number).is_some_and(|piece| piece.kind == kind)
    }

    pub(super) fn is_sample(&self, number: usize) -> bool {
        self.sample_index(number).is_some()
    }

    /// The endless note that plays a sample as it was recorded.
    pub(super) fn sample_as_note(&self, number: usize, loops: bool) -> Option<Note> {
        let index = self.sample_index(number)?;
        let timbre = Timbre::plain(Wave::Sample { index, loops });
        Some(Note { timbre, hertz: self.sample(index).hertz, length: u32::MAX })
    }

    /// The wave of a sample as an instrument, or of a piece's first note.
    pub(super) fn wave_of(&self, number: usize) -> Option<Wave> {
        match self.sample_index(number) {
            Some(index) => Some(Wave::Sample { index, loops: self.sample(index).repeat.is_some() }),
            None => Some(self.piece(number)?.tracks.iter().flatten().next()?.note.timbre.wave),
        }
    }

    /// Whether [`Self::drawn_wave`] or [`Self::sample`] can give what `wave` names.
    pub(super) fn has(&self, wave: Wave) -> bool {
        match wave {
            Wave::Pulse | Wave::Triangle | Wave::Noise => true,
            Wave::Drawn(index) => usize::from(index) < self.drawn_waves.len(),
            Wave::Sample { index, .. } => usize::from(index) < self.samples.len(),
        }
    }

    pub(super) fn drawn_wave(&self, index: u8) -> &DrawnWave {
        &self.drawn_waves[usize::from(index)]
    }

    pub(super) fn sample(&self, index: u16) -> &Sample {
        &self.samples[usize::from(index)]
    }

    fn sample_index(&self, number: usize) -> Option<u16> {
        let index = number.checked_sub(self.pieces.len() + 1).filter(|&index| index < self.samples.len())?;
        index.try_into().ok()
    }
}
