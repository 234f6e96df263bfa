//! The heap: lists, records, tuples, dictionaries and strings, which last for as long as something refers to them.
//!
//! A reference is an `addr`, and no other value is one, so the [`collector`] needs no map of the stack. Any program may
//! make up an `addr`, so every reference is checked where it is used.

mod block;
mod collector;
mod cursor;
mod dictionary;
mod equality;
mod error;
mod list;
mod pace;
mod parse;
mod pool;
mod shape;
mod show;
mod stored;
mod string;
#[cfg(test)]
mod tests;

use hashbrown::DefaultHashBuilder;

use super::Value;
use block::Block;
use cursor::Cursor;
use dictionary::Dictionary;
use pace::Pace;
use pool::Pool;
use string::Text;

pub(crate) use block::BlockKind;
pub(crate) use dictionary::QuickKey;
pub(crate) use error::HeapError;
pub(crate) use shape::ShapeKind;
pub(crate) use string::{CODES_PER_WORD, MAX_PADDING, Padding, pack_codes};

/// The most values that may be alive at a time: items, fields, keys, and a value for every 8 bytes of a string.
pub(crate) const MAX_VALUES: usize = 1 << 22;
/// With room for a program's constants, and for what it is in the middle of making.
const MAX_ALIVE: usize = MAX_VALUES + (1 << 16);
/// The absence of a value. Nothing else in a typed program is a `char`, so any value can stand in for it unboxed.
pub(crate) const NONE: Value = Value::Char('\0');

/// How many values are copied or scanned for one cycle.
const VALUES_PER_CYCLE: usize = 4;

type Fallible<T = ()> = Result<T, HeapError>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    blocks: Pool<Block>,
    dictionaries: Pool<Dictionary>,
    strings: Pool<Text>,
    /// The open loops, innermost last.
    cursors: Vec<Cursor>,
    pace: Pace,
    /// The cycles that the current signal has spent.
    work: u64,
    /// Its seed differs from run to run, so that no cartridge can pick keys that collide. Nothing observes a hash.
    hasher: DefaultHashBuilder,
    #[cfg(test)]
    fixed_allowance: Option<usize>,
}

/// What an `addr` refers to. A block's `addr` is its bare index, which makes items the quickest to reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reference {
    Block(u32),
    Dictionary(u32),
    String(u32),
    /// A string of one ASCII letter, which takes no memory.
    Letter(u8),
}

impl Reference {
    #[inline(always)]
    fn of(value: Value) -> Option<Self> {
        let Value::Addr(addr) = value else { return None };
        let index = addr as u32;
        match addr >> 32 {
            0 => Some(Self::Block(index)),
            1 => Some(Self::Dictionary(index)),
            2 => Some(Self::String(index)),
            3 if index < 0x80 => Some(Self::Letter(index as u8)),
            _ => None,
        }
    }

    #[inline(always)]
    fn value(self) -> Value {
        let (kind, index): (u64, u32) = match self {
            Self::Block(index) => (0, index),
            Self::Dictionary(index) => (1, index),
            Self::String(index) => (2, index),
            Self::Letter(code) => (3, code.into()),
        };
        Value::Addr(kind << 32 | u64::from(index))
    }
}

impl Heap {
    /// The cycles spent since the last call.
    #[inline]
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Whether no program has used it, so that a state can leave it out.
    pub fn is_unused(&self) -> bool {
        self.pace == Pace::default() && self.cursors.is_empty()
    }

    /// How many items, entries or letters an object has.
    #[inline(always)]
    pub fn try_length(&self, object: Value) -> Option<usize> {
        match Reference::of(object)? {
            Reference::Block(index) => Some(self.blocks.get(index)?.values.len()),
            Reference::Dictionary(index) => Some(self.dictionaries.get(index)?.len()),
            Reference::String(index) => Some(self.strings.get(index)?.letters),
            Reference::Letter(_) => Some(1),
        }
    }

    pub fn length(&self, object: Value) -> Fallible<usize> {
        self.try_length(object).ok_or(HeapError::NotA("heap object", object))
    }

    /// A new list, record or dictionary with the same contents.
    pub fn copy(&mut self, object: Value) -> Fallible<Value> {
        if let Some(Reference::Dictionary(_)) = Reference::of(object) {
            return self.copy_dictionary(object);
        }
        let Block { values, kind, .. } = self.block(object)?;
        self.add_block(*kind, values.clone())
    }

    /// Empties a list or a dictionary.
    pub fn clear(&mut self, object: Value) -> Fallible {
        if let Some(Reference::Dictionary(_)) = Reference::of(object) {
            self.clear_dictionary(object)?;
        } else {
            self.list_mut(object)?.values.clear();
        }
        self.move_cursors(object, |_| 0);
        Ok(())
    }

    fn scan(&mut self, values: usize) {
        self.work += (values / VALUES_PER_CYCLE) as u64;
    }
}

pub(crate) fn is_none(value: Value) -> bool {
    matches!(value, Value::Char(_))
}

/// `index` as a place below `end`, in something of `length`.
fn place(index: i64, end: usize, what: &'static str, length: usize) -> Fallible<usize> {
    usize::try_from(index).ok().filter(|&index| index < end).ok_or(HeapError::Index { index, what, length })
}

/// `from..to` as places in something of `length`.
fn places(from: i64, to: i64, what: &'static str, length: usize) -> Fallible<std::ops::Range<usize>> {
    if 0 <= from && from <= to && to <= length as i64 {
        Ok(from as usize..to as usize)
    } else {
        Err(HeapError::Slice { from, to, what, length })
    }
}
