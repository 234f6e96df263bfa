//! Mark and sweep, and when it is due.
//!
//! It prefers the end of a frame, when the cycles that are left would go unused. Only a frame that makes a great deal
//! of garbage is interrupted.

use super::pace::{MAX_ALLOWANCE, MIN_ALLOWANCE, OBJECT_WEIGHT, Pace};
use super::string::BYTES_PER_VALUE;
use super::{Fallible, Heap, HeapError, MAX_ALIVE, Reference};
use crate::device::Value;

impl Heap {
    /// Whether the CPU should call [`Self::collect`] after the signal that it has just raised.
    #[inline(always)]
    pub fn is_due(&self, frame_is_over: bool) -> bool {
        self.pace.debt > self.pace.allowance >> u32::from(frame_is_over)
    }

    /// Frees all that no root and no open loop leads to. It fails, and frees everything, if too much is alive.
    pub fn collect(&mut self, roots: impl IntoIterator<Item = Value>) -> Fallible {
        let (roots, values, objects) = self.mark(roots);
        let allowance = (2 * (values + OBJECT_WEIGHT * objects) + roots).clamp(MIN_ALLOWANCE, MAX_ALLOWANCE);
        #[cfg(test)]
        let allowance = self.fixed_allowance.unwrap_or(allowance);
        let spare = allowance / OBJECT_WEIGHT;
        let extent = self.blocks.sweep(spare) + self.dictionaries.sweep(spare) + self.strings.sweep(spare);
        self.scan(roots + values + objects + extent + self.pace.debt / OBJECT_WEIGHT);
        self.pace = Pace { debt: 0, allowance, collections: self.pace.collections.wrapping_add(1) };
        if values > MAX_ALIVE {
            // The program ends here, and its states must stay within their limit.
            *self = Self { work: self.work, ..Self::default() };
            return Err(HeapError::OutOfMemory);
        }
        Ok(())
    }

    /// Returns how many roots, values and objects it came by.
    fn mark(&mut self, roots: impl IntoIterator<Item = Value>) -> (usize, usize, usize) {
        let (mut root_count, mut values, mut objects) = (0, 0, 0);
        let loops = self.cursors.iter().map(|cursor| Value::Addr(cursor.target));
        let roots = roots.into_iter().chain(loops).inspect(|_| root_count += 1);
        let mut waiting: Vec<Reference> = roots.filter_map(Reference::of).collect();
        while let Some(reference) = waiting.pop() {
            let size = match reference {
                Reference::Block(index) => self.blocks.mark(index).map(|block| {
                    waiting.extend(block.values.iter().filter_map(|&value| Reference::of(value)));
                    block.values.len()
                }),
                Reference::Dictionary(index) => self.dictionaries.mark(index).map(|dictionary| {
                    let held = dictionary.iter().flat_map(|entry| [entry.key, entry.value]);
                    waiting.extend(held.filter_map(Reference::of));
                    2 * dictionary.len()
                }),
                Reference::String(index) => {
                    self.strings.mark(index).map(|string| string.text.len() / BYTES_PER_VALUE)
                }
                Reference::Letter(_) => None,
            };
            values += size.unwrap_or(0);
            objects += usize::from(size.is_some());
        }
        (root_count, values, objects)
    }

    /// Makes each collection come after this much growth, to shake out what a program fails to keep alive.
    #[cfg(test)]
    pub fn collect_after(&mut self, weight: usize) {
        (self.pace.allowance, self.fixed_allowance) = (weight, Some(weight));
    }

    #[cfg(test)]
    pub fn collections(&self) -> u64 {
        self.pace.collections
    }
}
