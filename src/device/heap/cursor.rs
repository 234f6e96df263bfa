//! Loops through a list or a dictionary, which keep their place while it changes.

use super::{Fallible, Heap, HeapError, Reference};
use crate::device::Value;

/// Loops nest across calls, so this is several times the deepest recursion.
pub(super) const MAX_LOOPS: usize = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    /// The `addr` of a list or a dictionary.
    pub target: u64,
    /// The place after the current item.
    pub next: usize,
    /// The place after the last item that was there when the loop began.
    pub end: usize,
    /// What `end` was then.
    pub first_end: usize,
}

impl Heap {
    pub fn begin_loop(&mut self, object: Value) -> Fallible {
        if self.cursors.len() == MAX_LOOPS {
            return Err(HeapError::TooManyLoops(MAX_LOOPS));
        }
        let end = match Reference::of(object) {
            Some(Reference::Dictionary(_)) => self.dictionary(object)?.entries.len(),
            _ => {
                let list = self.list_mut(object)?;
                list.loops += 1;
                list.values.len()
            }
        };
        self.cursors.push(Cursor { target: object.code() as u64, next: 0, end, first_end: end });
        Ok(())
    }

    pub fn end_loop(&mut self) -> Fallible {
        let Cursor { target, .. } = self.cursors.pop().ok_or(HeapError::NoLoop)?;
        if let Some(list) = self.blocks.get_or_empty_mut(target) {
            list.loops -= 1;
        }
        Ok(())
    }

    /// Whether the innermost loop goes through a list.
    pub fn is_in_list_loop(&self) -> bool {
        self.cursors.last().is_some_and(Cursor::is_in_list)
    }

    /// As [`Self::step_loop`], for a list.
    #[inline(always)]
    pub fn try_step_loop(&mut self) -> Option<bool> {
        let cursor = self.cursors.last_mut().filter(|cursor| cursor.is_in_list())?;
        let has_next = cursor.next < cursor.end;
        cursor.next += usize::from(has_next);
        Some(has_next)
    }

    /// Goes to the next item, and returns whether there is one.
    pub fn step_loop(&mut self) -> Fallible<bool> {
        if let Some(has_next) = self.try_step_loop() {
            return Ok(has_next);
        }
        let cursor = *self.cursors.last().ok_or(HeapError::NoLoop)?;
        let entries = &self.dictionary(Value::Addr(cursor.target))?.entries[cursor.next..cursor.end];
        let gaps = entries.iter().position(Option::is_some);
        let passed = gaps.map_or(entries.len(), |gaps| gaps + 1);
        self.scan(passed);
        self.cursors.last_mut().ok_or(HeapError::NoLoop)?.next += passed;
        Ok(gaps.is_some())
    }

    /// As [`Self::loop_entry`], for a list's item.
    #[inline(always)]
    pub fn try_loop_value(&self) -> Option<&Value> {
        let cursor = self.cursors.last()?;
        self.try_item(cursor.target, (cursor.next as u64).wrapping_sub(1))
    }

    /// The current index and item, or key and value.
    pub fn loop_entry(&self) -> Fallible<(Value, Value)> {
        let cursor = self.cursors.last().ok_or(HeapError::NoLoop)?;
        let (target, place) =
            (Value::Addr(cursor.target), cursor.next.checked_sub(1).ok_or(HeapError::NoLoop)?);
        if cursor.is_in_list() {
            return Ok((Value::Int(place as i64), self.item(target, place as i64)?));
        }
        let entry = self.dictionary(target)?.entries[place].ok_or(HeapError::NoLoop)?;
        Ok((entry.key, entry.value))
    }

    /// Removes from the innermost loop's list the items whose indices that loop has gathered.
    pub fn remove_looped(&mut self, indices: Value) -> Fallible {
        let cursor = *self.cursors.last().ok_or(HeapError::NoLoop)?;
        if cursor.end != cursor.first_end {
            return Err(HeapError::Changed);
        }
        let places =
            self.block(indices)?.values.iter().map(|index| index.code().try_into().unwrap_or(usize::MAX));
        let places: Vec<usize> = places.collect();
        if !places.is_sorted_by(|a, b| a < b) || places.last().is_some_and(|&last| last >= cursor.end) {
            return Err(HeapError::NotA("list of ascending indices", indices));
        }
        self.remove_all(Value::Addr(cursor.target), &places)
    }

    /// Keeps the loops through `object` in step with a removal, after which each place has become `moved(place)`.
    pub(super) fn move_cursors(&mut self, object: Value, moved: impl Fn(usize) -> usize) {
        self.scan(self.cursors.len());
        for cursor in self.cursors.iter_mut().filter(|cursor| Value::Addr(cursor.target) == object) {
            (cursor.next, cursor.end) = (moved(cursor.next), moved(cursor.end));
        }
    }
}

impl Cursor {
    #[inline(always)]
    fn is_in_list(&self) -> bool {
        matches!(Reference::of(Value::Addr(self.target)), Some(Reference::Block(_)))
    }
}
