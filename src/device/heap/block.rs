//! Blocks of values: lists, records and tuples.
//!
//! Each `try_` method does the usual case of its signal at no cost in cycles, or else changes nothing. The fast path
//! calls those.

use super::pace::OBJECT_WEIGHT;
use super::pool::Object;
use super::{Fallible, Heap, HeapError, Reference, place};
use crate::device::Value;

/// A freed block keeps a buffer of up to this many values.
const KEPT_CAPACITY: usize = 8;

/// States hold these numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum BlockKind {
    #[default]
    List = 0,
    /// It equals only itself.
    Record = 1,
    /// It equals any tuple with equal values, and may be a key.
    Tuple = 2,
}

impl BlockKind {
    pub const ALL: [Self; 3] = [Self::List, Self::Record, Self::Tuple];
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub values: Vec<Value>,
    pub kind: BlockKind,
    /// Whether it has been part of a key. It then never changes, so a dictionary that is read back finds the same keys.
    pub is_sealed: bool,
    /// How many open loops go through it.
    pub loops: u32,
}

impl Object for Block {
    fn reset(&mut self) {
        self.values.clear();
        if self.values.capacity() > KEPT_CAPACITY {
            self.values = Vec::new();
        }
        self.is_sealed = false;
    }

    fn trim(&mut self) {
        if self.values.capacity() > 4 * self.values.len() + KEPT_CAPACITY {
            self.values.shrink_to(2 * self.values.len());
        }
    }
}

impl Heap {
    #[inline]
    pub fn try_new_block(&mut self, kind: BlockKind) -> Option<u64> {
        self.pace.try_grow(OBJECT_WEIGHT)?;
        let (index, block) = self.blocks.add();
        block.kind = kind;
        Some(index.into())
    }

    pub fn new_block(&mut self, kind: BlockKind) -> Fallible<Value> {
        self.pace.grow(OBJECT_WEIGHT)?;
        let (index, block) = self.blocks.add();
        block.kind = kind;
        Ok(Reference::Block(index).value())
    }

    pub(super) fn add_block(&mut self, kind: BlockKind, values: Vec<Value>) -> Fallible<Value> {
        self.pace.grow(OBJECT_WEIGHT + values.len())?;
        self.scan(values.len());
        let (index, block) = self.blocks.add();
        (block.kind, block.values) = (kind, values);
        Ok(Reference::Block(index).value())
    }

    #[inline(always)]
    pub fn try_append(&mut self, addr: u64, value: Value) -> Option<()> {
        let block = self.blocks.get_mut(addr.try_into().ok()?).filter(|block| !block.is_sealed)?;
        self.pace.try_grow(1)?;
        block.values.push(value);
        Some(())
    }

    /// Whether [`Self::try_new_block`] and the others that grow the heap have room.
    pub fn has_room(&self) -> bool {
        self.pace.allows(OBJECT_WEIGHT)
    }

    pub fn append(&mut self, block: Value, value: Value) -> Fallible {
        self.pace.grow(1)?;
        self.block_mut(block)?.values.push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn try_item(&self, addr: u64, index: u64) -> Option<&Value> {
        self.blocks.get_or_empty(addr)?.values.get(usize::try_from(index).ok()?)
    }

    pub fn item(&self, block: Value, index: i64) -> Fallible<Value> {
        let values = &self.block(block)?.values;
        Ok(values[place(index, values.len(), "list", values.len())?])
    }

    #[inline(always)]
    pub fn try_item_mut(&mut self, addr: u64, index: u64) -> Option<&mut Value> {
        let block = self.blocks.get_or_empty_mut(addr).filter(|block| !block.is_sealed)?;
        block.values.get_mut(usize::try_from(index).ok()?)
    }

    pub fn set_item(&mut self, block: Value, index: i64, value: Value) -> Fallible {
        let values = &mut self.block_mut(block)?.values;
        let index = place(index, values.len(), "list", values.len())?;
        values[index] = value;
        Ok(())
    }

    #[inline]
    pub(super) fn find_block(&self, value: Value) -> Option<&Block> {
        let Reference::Block(index) = Reference::of(value)? else { return None };
        self.blocks.get(index)
    }

    #[inline]
    pub(super) fn block(&self, value: Value) -> Fallible<&Block> {
        self.find_block(value).ok_or_else(|| HeapError::not_a("list, record or tuple", value))
    }

    #[inline]
    pub(super) fn block_mut(&mut self, value: Value) -> Fallible<&mut Block> {
        let found = match Reference::of(value) {
            Some(Reference::Block(index)) => self.blocks.get_mut(index),
            _ => None,
        };
        match found {
            Some(block) if block.is_sealed => Err(HeapError::Sealed(value)),
            Some(block) => Ok(block),
            None => Err(HeapError::NotA("list, record or tuple", value)),
        }
    }
}
