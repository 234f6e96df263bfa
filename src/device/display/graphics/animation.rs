//! Sprites that follow one another in time: Aseprite's tags and Tiled's animated tiles.

use serde::{Deserialize, Serialize};

/// Editors count in milliseconds and programs in frames, of which there are this many in a second.
const FRAMES_PER_SECOND: u64 = 60;

/// Steps that are played in order, over and over.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Animation {
    /// Each step's sprite, and the millisecond at which the step ends.
    steps: Vec<(u32, u64)>,
    /// The millisecond from which the last sprite shown stays, if it does not loop for ever.
    end: Option<u64>,
}

impl Animation {
    /// Each step is a sprite and how many milliseconds it lasts. `None` if no time passes in them.
    pub fn looping(steps: impl IntoIterator<Item = (u32, u32)>) -> Option<Self> {
        let mut elapsed = 0;
        let ending = |(sprite, duration): (u32, u32)| {
            elapsed += u64::from(duration);
            (sprite, elapsed)
        };
        let steps = steps.into_iter().map(ending).collect();
        (elapsed > 0).then_some(Self { steps, end: None })
    }

    /// The same, but it stops when `count` steps have been shown, however many rounds that takes.
    pub fn stopping_after(self, count: u64) -> Self {
        let (last, length) = (count.saturating_sub(1), self.steps.len() as u64);
        let end = last / length * self.period() + self.steps[(last % length) as usize].1;
        Self { end: Some(end.max(1)), ..self }
    }

    /// The sprite that shows `frames` after the start.
    #[inline]
    pub fn sprite(&self, frames: u64) -> u32 {
        let elapsed = frames.saturating_mul(1000) / FRAMES_PER_SECOND;
        let in_round = self.end.map_or(elapsed, |end| elapsed.min(end - 1)) % self.period();
        self.steps[self.steps.partition_point(|&(_, end)| end <= in_round)].0
    }

    /// How many frames pass until it stops or starts again.
    pub fn length(&self) -> u64 {
        self.end.unwrap_or(self.period()).saturating_mul(FRAMES_PER_SECOND).div_ceil(1000)
    }

    fn period(&self) -> u64 {
        self.steps.last().map_or(0, |&(_, end)| end)
    }

    /// Whether one that was read from a file can be played, with sprites numbered below `sprites`.
    pub(super) fn is_valid(&self, sprites: usize) -> bool {
        self.period() > 0
            && self.end != Some(0)
            && self.steps.is_sorted_by_key(|&(_, end)| end)
            && self.steps.iter().all(|&(sprite, _)| (sprite as usize) < sprites)
    }
}
