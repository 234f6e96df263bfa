//! A cartridge's effects and tunes, ready to play.

use super::notation;
use super::piece::{Cue, Piece, PieceKind};
use crate::source::Report;

/// Effects and tunes share one run of numbers from 1, so that neither is ever taken for the other.
#[derive(Debug, Default)]
pub(crate) struct SoundBank {
    pieces: Vec<Piece>,
}

impl SoundBank {
    /// Reads `.sound` files, each given as its name and its text, and reports all their mistakes.
    pub fn parse(files: Vec<(String, String)>) -> Result<Self, Report> {
        notation::parse(files).map(|pieces| Self { pieces })
    }

    /// The name and the number of each effect and tune.
    pub fn symbols(&self) -> impl Iterator<Item = (&str, i64)> {
        self.pieces.iter().map(|piece| piece.name.as_str()).zip(1..)
    }

    /// All that can be heard of the pieces. Fingerprints hash these bytes, so their layout is fixed.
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
        bytes
    }

    pub(super) fn piece(&self, number: usize) -> Option<&Piece> {
        self.pieces.get(number.checked_sub(1)?)
    }
}
