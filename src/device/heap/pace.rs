//! How much a program has made since the last collection, and how much it may make before the next.

use super::{Fallible, HeapError, MAX_VALUES};

/// How many values an empty object weighs, for pacing. Towards the limit only its contents count.
pub(super) const OBJECT_WEIGHT: usize = 4;
/// Small enough that a game's garbage stays in the processor's cache.
pub(super) const MIN_ALLOWANCE: usize = 1 << 15;
pub(super) const MAX_ALLOWANCE: usize = MAX_VALUES / 4;
/// One signal may make a whole heap's worth. More than this is reached only by a CPU that never collects.
pub(super) const MAX_DEBT: usize = MAX_ALLOWANCE + 2 * MAX_VALUES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pace {
    /// The weight of all that was made since the last collection.
    pub debt: usize,
    /// How much debt calls for a collection at once. Half of it calls for one at the end of the frame.
    pub allowance: usize,
    pub collections: u64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { debt: 0, allowance: MIN_ALLOWANCE, collections: 0 }
    }
}

impl Pace {
    #[inline(always)]
    pub fn allows(&self, weight: usize) -> bool {
        self.debt + weight <= self.allowance
    }

    /// Notes growth, unless it would make a collection due.
    #[inline(always)]
    pub fn try_grow(&mut self, weight: usize) -> Option<()> {
        self.allows(weight).then(|| self.debt += weight)
    }

    #[inline]
    pub fn grow(&mut self, weight: usize) -> Fallible {
        if self.debt + weight > MAX_DEBT {
            return Err(HeapError::OutOfMemory);
        }
        self.debt += weight;
        Ok(())
    }

    pub fn is_valid(&self) -> bool {
        self.debt <= MAX_DEBT && self.allowance <= MAX_ALLOWANCE
    }
}
