//! Whether a run is worth the player's Continue.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// Nothing was pressed, as in a glance at the title screen. It is kept only where nothing else is.
    Glanced,
    Played,
    /// It began as a replay, so it is not the player's place even after they take over.
    Watched,
}

/// Each change of standing with its frame on the timeline, so that a rewind takes it back too.
pub(super) struct Standings(Vec<(u64, Standing)>);

impl Standings {
    pub fn new(first: Standing) -> Self {
        Self(vec![(0, first)])
    }

    pub fn now(&self) -> Standing {
        self.0.last().map_or(Standing::Glanced, |&(_, standing)| standing)
    }

    pub fn change(&mut self, frame: u64, standing: Standing) {
        self.0.push((frame, standing));
    }

    pub fn rewind_to(&mut self, frame: u64) {
        self.0.retain(|&(since, _)| since <= frame);
    }
}
