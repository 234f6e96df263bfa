//! An effect or a tune, as the notes to play and their times.

use super::note::Note;

/// The most tracks in a tune or an effect.
pub(super) const MAX_TRACKS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    Effect,
    Tune,
}

/// A note, and the sample of its piece at which it starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cue {
    pub start: u32,
    pub note: Note,
}

/// An effect or a tune. Times are in samples.
#[derive(Debug)]
pub(super) struct Piece {
    pub name: String,
    pub kind: PieceKind,
    /// Each track is in the order of time.
    pub tracks: Vec<Vec<Cue>>,
    pub length: u32,
    /// Where it goes on after its end. Always less than `length`.
    pub loop_start: Option<u32>,
}
