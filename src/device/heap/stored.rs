//! The heap in a save state: one run of bytes, since millions of values would be slow and large with their names.
//!
//! `docs/heap.md` describes the layout. References are read back as they are, and checked when they are used.

use std::hash::BuildHasher;

use rmp::decode::{read_f64, read_int};
use rmp::encode::{write_f64, write_sint};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;

use super::block::Block;
use super::cursor::MAX_LOOPS;
use super::pace::{MAX_DEBT, OBJECT_WEIGHT, Pace};
use super::pool::{Object, Pool};
use super::string::{BYTES_PER_VALUE, Text};
use super::{BlockKind, Heap, MAX_ALIVE, MAX_VALUES};
use crate::device::Value;
use crate::device::math::portable;
use crate::device::picture::Color;

const VERSION: i64 = 1;
/// Each live object is held by a value, or by one of a CPU's slots, cells and stacked values.
const MAX_LIVE_OBJECTS: usize = MAX_VALUES + MAX_VALUES / 2;
const MAX_SLOTS: usize = MAX_LIVE_OBJECTS + MAX_DEBT / OBJECT_WEIGHT;

// A value is a MessagePack integer or float, or one of these bytes, which MessagePack has for what is not used here.
const ADDR: u8 = 0x80;
const COLOR: u8 = 0x81;
const CHAR: u8 = 0x82;
const FALSE: u8 = 0xc2;
const TRUE: u8 = 0xc3;
const FLOAT: u8 = 0xcb;

impl Serialize for Heap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut out = Writer(Vec::new());
        out.heap(self);
        serializer.serialize_bytes(&out.0)
    }
}

impl<'de> Deserialize<'de> for Heap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = ByteBuf::deserialize(deserializer)?;
        Reader { rest: &bytes, room: 0, object_room: 0 }
            .heap()
            .ok_or_else(|| D::Error::custom("the heap is damaged"))
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn heap(&mut self, heap: &Heap) {
        let Pace { debt, allowance, collections } = heap.pace;
        for number in [VERSION, debt as i64, allowance as i64, collections as i64] {
            self.int(number);
        }
        self.pool(&heap.strings, |out, string| {
            out.flag(string.hash.is_some());
            out.count(string.text.len());
            out.0.extend_from_slice(string.text.as_bytes());
        });
        self.pool(&heap.blocks, |out, block| {
            out.count(block.kind as usize);
            out.flag(block.is_sealed);
            out.count(block.values.len());
            for &value in &block.values {
                out.value(value);
            }
        });
        self.pool(&heap.dictionaries, |out, dictionary| {
            out.count(dictionary.entries.len());
            for entry in &dictionary.entries {
                out.flag(entry.is_some());
                for value in entry.iter().flat_map(|entry| [entry.key, entry.value]) {
                    out.value(value);
                }
            }
        });
        self.count(heap.cursors.len());
        for cursor in &heap.cursors {
            self.value(Value::Addr(cursor.target));
            for place in [cursor.next, cursor.end, cursor.first_end] {
                self.count(place);
            }
        }
    }

    fn pool<T: Object>(&mut self, pool: &Pool<T>, write: impl Fn(&mut Self, &T)) {
        self.count(pool.slots().len());
        for slot in pool.slots() {
            self.flag(slot.is_some());
            if let Some(object) = slot {
                write(self, object);
            }
        }
    }

    fn value(&mut self, value: Value) {
        let marker = match value {
            Value::Int(int) => return self.int(int),
            Value::Bool(truth) => return self.flag(truth),
            Value::Float(float) => return self.float(float),
            Value::Addr(_) => ADDR,
            Value::Color(_) => COLOR,
            Value::Char(_) => CHAR,
        };
        self.0.push(marker);
        self.int(value.code());
    }

    fn flag(&mut self, truth: bool) {
        self.0.push(if truth { TRUE } else { FALSE });
    }

    fn count(&mut self, count: usize) {
        self.int(count as i64);
    }

    fn float(&mut self, float: f64) {
        // Writing to memory cannot fail.
        _ = write_f64(&mut self.0, float);
    }

    fn int(&mut self, int: i64) {
        _ = write_sint(&mut self.0, int);
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    /// How many more values there may be.
    room: usize,
    object_room: usize,
}

impl Reader<'_> {
    fn heap(&mut self) -> Option<Heap> {
        (self.int()? == VERSION).then_some(())?;
        let pace = Pace { debt: self.count()?, allowance: self.count()?, collections: self.int()? as u64 };
        let mut heap = Heap { pace: Some(pace).filter(Pace::is_valid)?, ..Heap::default() };
        // What was alive at the last collection, and what was made since. Running on keeps a heap within these.
        (self.room, self.object_room) = (MAX_ALIVE + pace.debt, MAX_LIVE_OBJECTS + pace.debt / OBJECT_WEIGHT);
        heap.strings = self.pool(|reader| {
            let (is_sealed, length) = (reader.flag()?, reader.count()?);
            reader.room = reader.room.checked_sub(length / BYTES_PER_VALUE)?;
            let text = str::from_utf8(reader.rest.split_off(..length)?).ok()?;
            let hash = is_sealed.then(|| heap.hasher.hash_one(text));
            Some(Text { text: text.into(), letters: text.chars().count(), hash })
        })?;
        heap.blocks = self.pool(|reader| {
            let (kind, is_sealed) = (*BlockKind::ALL.get(reader.count()?)?, reader.flag()?);
            Some(Block { values: reader.list(Self::value)?, kind, is_sealed, loops: 0 })
        })?;
        heap.dictionaries = self.pool(|reader| {
            let entry = |reader: &mut Self| match reader.flag()? {
                true => Some(Some((reader.value()?, reader.value()?))),
                false => Some(None),
            };
            let room = reader.room;
            let dictionary = heap.rebuild_dictionary(reader.list(entry)?)?;
            reader.room = room.checked_sub(2 * dictionary.len())?;
            Some(dictionary)
        })?;
        for _ in 0..self.count().filter(|&loops| loops <= MAX_LOOPS)? {
            heap.begin_loop(self.value()?).ok()?;
            let cursor = heap.cursors.last_mut()?;
            let length = cursor.end;
            (cursor.next, cursor.end, cursor.first_end) = (self.count()?, self.count()?, self.count()?);
            (cursor.next <= cursor.end && cursor.end <= length).then_some(())?;
        }
        heap.work = 0;
        self.rest.is_empty().then_some(heap)
    }

    fn pool<T: Object>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Pool<T>> {
        let mut pool = Pool::default();
        for _ in 0..self.count().filter(|&slots| slots <= MAX_SLOTS)? {
            let is_used = self.flag()?;
            self.object_room = self.object_room.checked_sub(is_used.into())?;
            pool.push(if is_used { Some(read(self)?) } else { None });
        }
        Some(pool)
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let length = self.count().filter(|&length| length <= self.rest.len())?;
        self.room = self.room.checked_sub(length)?;
        let mut items = Vec::with_capacity(length);
        for _ in 0..length {
            items.push(read(self)?);
        }
        Some(items)
    }

    fn value(&mut self) -> Option<Value> {
        let marker = *self.rest.first()?;
        if matches!(marker, ADDR | COLOR | CHAR) {
            self.rest = &self.rest[1..];
        }
        Some(match marker {
            ADDR => Value::Addr(self.int()? as u64),
            COLOR => Value::Color(Color::from_hex(self.int()? as u32)),
            CHAR => Value::Char(char::from_u32(self.int()?.try_into().ok()?)?),
            FALSE | TRUE => Value::Bool(self.flag()?),
            FLOAT => Value::Float(portable(read_f64(&mut self.rest).ok()?)),
            _ => Value::Int(self.int()?),
        })
    }

    fn flag(&mut self) -> Option<bool> {
        match *self.rest.split_off_first()? {
            FALSE => Some(false),
            TRUE => Some(true),
            _ => None,
        }
    }

    fn count(&mut self) -> Option<usize> {
        self.int()?.try_into().ok()
    }

    fn int(&mut self) -> Option<i64> {
        read_int(&mut self.rest).ok()
    }
}
