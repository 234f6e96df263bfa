//! What changes a list's length or order, and what searches one.

use std::cmp::Ordering;

use super::block::Block;
use super::{BlockKind, Fallible, Heap, HeapError, place, places};
use crate::device::Value;
use crate::device::random::Random;

/// Moving values along within a list is quicker than looking at each.
const MOVES_PER_CYCLE: usize = 16;

impl Heap {
    pub(super) fn list_mut(&mut self, list: Value) -> Fallible<&mut Block> {
        let block = self.block_mut(list)?;
        if block.kind == BlockKind::List { Ok(block) } else { Err(HeapError::NotA("list", list)) }
    }

    /// The values of a list that is about to be changed in a way that no loop could follow.
    fn unlooped(&mut self, list: Value, change: &'static str) -> Fallible<&mut Vec<Value>> {
        let block = self.list_mut(list)?;
        if block.loops == 0 { Ok(&mut block.values) } else { Err(HeapError::InLoop(change)) }
    }

    pub fn pop(&mut self, list: Value) -> Fallible<Value> {
        let last = self.list_mut(list)?.values.len().checked_sub(1).ok_or(HeapError::EmptyList)?;
        self.remove_at(list, last as i64)
    }

    pub fn insert(&mut self, list: Value, index: i64, value: Value) -> Fallible {
        self.pace.grow(1)?;
        let values = self.unlooped(list, "inserted into")?;
        let index = place(index, values.len() + 1, "list", values.len())?;
        values.insert(index, value);
        let moved = values.len() - index;
        self.work += (moved / MOVES_PER_CYCLE) as u64;
        Ok(())
    }

    pub fn remove_at(&mut self, list: Value, index: i64) -> Fallible<Value> {
        let Block { values, loops, .. } = self.list_mut(list)?;
        let index = place(index, values.len(), "list", values.len())?;
        let (removed, moved) = (values.remove(index), values.len() - index);
        if *loops > 0 {
            self.move_cursors(list, |place| place - usize::from(index < place));
        }
        self.work += (moved / MOVES_PER_CYCLE) as u64;
        Ok(removed)
    }

    /// Removes the items at `indices`, which ascend, in one pass.
    pub(super) fn remove_all(&mut self, list: Value, indices: &[usize]) -> Fallible {
        let values = &mut self.list_mut(list)?.values;
        let (length, mut doomed, mut index) = (values.len(), indices.iter().peekable(), 0);
        values.retain(|_| {
            index += 1;
            doomed.next_if_eq(&&(index - 1)).is_none()
        });
        self.scan(length);
        self.move_cursors(list, |place| place - indices.partition_point(|&index| index < place));
        Ok(())
    }

    /// The place of the first item that equals `value`.
    pub fn index_of(&mut self, list: Value, value: Value) -> Fallible<Option<usize>> {
        let mut steps = 0;
        let mut found = None;
        for (index, &item) in self.block(list)?.values.iter().enumerate() {
            if self.are_equal(item, value, &mut steps)? {
                found = Some(index);
                break;
            }
        }
        self.work += steps as u64 / 2;
        Ok(found)
    }

    pub fn slice_list(&mut self, list: Value, from: i64, to: i64) -> Fallible<Value> {
        let values = &self.block(list)?.values;
        self.add_block(BlockKind::List, values[places(from, to, "list", values.len())?].to_vec())
    }

    pub fn reverse(&mut self, list: Value) -> Fallible {
        let values = self.unlooped(list, "reversed")?;
        values.reverse();
        let length = values.len();
        self.scan(length);
        Ok(())
    }

    pub fn shuffle(&mut self, list: Value, random: &mut Random) -> Fallible {
        let values = self.unlooped(list, "shuffled")?;
        let length = values.len();
        for last in (1..length).rev() {
            values.swap(last, random.between(0, last as i64) as usize);
        }
        self.work += length as u64;
        Ok(())
    }

    /// Sorts stably by the items of `keys`, which may be the list itself. A NaN comes last.
    pub fn sort(&mut self, list: Value, keys: Value) -> Fallible {
        self.unlooped(list, "sorted")?;
        let (values, keys) = (&self.block(list)?.values, &self.block(keys)?.values);
        if values.len() != keys.len() {
            return Err(HeapError::Changed);
        }
        let mut letters = 0;
        let sorted = match keys.first() {
            Some(Value::Addr(_)) => {
                let texts: Vec<&str> = keys.iter().map(|&key| self.text(key)).collect::<Fallible<_>>()?;
                letters = texts.iter().map(|text| text.len() as u64).sum();
                // Many references to one long string would make each comparison as long as it.
                if letters > 16 * super::string::MAX_BYTES as u64 {
                    return Err(HeapError::TooLargeToCompare);
                }
                sorted_by(values, texts, Ord::cmp)
            }
            Some(Value::Float(_)) => {
                let floats = keys.iter().map(|&key| key.float().ok_or(HeapError::NotA("number", key)));
                sorted_by(values, floats.collect::<Fallible<_>>()?, |a: &f64, b| {
                    a.partial_cmp(b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
                })
            }
            _ => sorted_by(values, keys.iter().map(|key| key.code()).collect(), Ord::cmp),
        };
        let rounds = u64::from(sorted.len().max(1).ilog2());
        self.work += (sorted.len() as u64 + letters / 64) * rounds / 2;
        self.list_mut(list)?.values = sorted;
        Ok(())
    }
}

fn sorted_by<K>(values: &[Value], keys: Vec<K>, compare: impl Fn(&K, &K) -> Ordering) -> Vec<Value> {
    let mut order: Vec<(K, u32)> = keys.into_iter().zip(0..).collect();
    order.sort_by(|(a, _), (b, _)| compare(a, b));
    order.into_iter().map(|(_, index)| values[index as usize]).collect()
}
