//! Maps from keys to values, in the order in which the keys were added. A tile map has the shorter name.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use super::pace::OBJECT_WEIGHT;
use super::pool::Object;
use super::string::BYTES_PER_CYCLE;
use super::{BlockKind, Fallible, Heap, HeapError, NONE, Reference};
use crate::device::Value;

/// Tuples and values in one key.
const MAX_KEY_PARTS: usize = 256;
/// What moving an entry to another table costs. Finding a short key costs only its instructions.
const REHASH: u64 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub key: Value,
    pub value: Value,
    hash: u64,
}

/// A key that the fast path can hold in registers: an int, or the `addr` of a short string that has been a key before.
#[derive(Clone, Copy)]
pub(crate) enum QuickKey {
    Int(i64),
    String(u64),
}

impl QuickKey {
    pub fn of(key: Value) -> Option<Self> {
        match key {
            Value::Int(int) => Some(Self::Int(int)),
            Value::Addr(addr) => Some(Self::String(addr)),
            _ => None,
        }
    }
}

impl From<QuickKey> for Value {
    fn from(key: QuickKey) -> Self {
        match key {
            QuickKey::Int(int) => Self::Int(int),
            QuickKey::String(addr) => Self::Addr(addr),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dictionary {
    /// Removing leaves a gap, until the gaps outnumber the entries.
    pub entries: Vec<Option<Entry>>,
    places: HashTable<u32>,
}

impl Dictionary {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }

    #[inline(always)]
    fn find(&self, hash: u64, is_match: impl Fn(&Entry) -> bool) -> Option<usize> {
        let place =
            self.places.find(hash, |&place| self.entries[place as usize].as_ref().is_some_and(&is_match))?;
        Some(*place as usize)
    }

    /// Adds an entry whose key is not yet there, and returns its place.
    fn push(&mut self, entry: Entry) -> usize {
        let Self { entries, places } = self;
        let hash_at = |&place: &u32| entries[place as usize].map_or(0, |entry| entry.hash);
        places.insert_unique(entry.hash, entries.len() as u32, hash_at);
        entries.push(Some(entry));
        entries.len() - 1
    }
}

impl FromIterator<Entry> for Dictionary {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let mut dictionary = Self::default();
        for entry in entries {
            dictionary.push(entry);
        }
        dictionary
    }
}

impl Object for Dictionary {
    fn reset(&mut self) {
        *self = Self::default();
    }

    /// Closing the gaps has done that.
    fn trim(&mut self) {}
}

impl Heap {
    pub fn new_dictionary(&mut self) -> Fallible<Value> {
        self.pace.grow(OBJECT_WEIGHT)?;
        Ok(Reference::Dictionary(self.dictionaries.add().0).value())
    }

    #[inline]
    pub fn get(&mut self, dictionary: Value, key: Value) -> Fallible<Option<Value>> {
        let hash = self.hash_key(key)?;
        let dictionary = self.dictionary(dictionary)?;
        let found = self.find(dictionary, key, hash).and_then(|place| dictionary.entries[place]);
        Ok(found.map(|entry| entry.value))
    }

    /// The hash of a key and its entry's place, if finding those costs no cycles and seals nothing.
    #[inline(always)]
    fn try_find(&self, dictionary: &Dictionary, key: QuickKey) -> Option<(u64, Option<usize>)> {
        Some(match key {
            QuickKey::Int(int) => {
                let hash = self.hasher.hash_one(int);
                (hash, dictionary.find(hash, |entry| matches!(entry.key, Value::Int(other) if other == int)))
            }
            QuickKey::String(addr) => {
                let Reference::String(index) = Reference::of(Value::Addr(addr))? else { return None };
                let hash =
                    self.strings.get(index).filter(|string| string.text.len() < BYTES_PER_CYCLE)?.hash?;
                let is_match = |entry: &Entry| {
                    matches!(entry.key, Value::Addr(other) if other == addr)
                        || (entry.hash == hash && self.is_same_key(entry.key, Value::Addr(addr)))
                };
                (hash, dictionary.find(hash, is_match))
            }
        })
    }

    /// As [`Self::get`] for the fast path, which has [`NONE`] for a missing key.
    #[inline(never)]
    pub fn try_get(&self, addr: u64, key: QuickKey) -> Option<&Value> {
        let dictionary = self.dictionary(Value::Addr(addr)).ok()?;
        Some(match self.try_find(dictionary, key)?.1 {
            Some(place) => &dictionary.entries[place].as_ref()?.value,
            None => &NONE,
        })
    }

    /// Where the fast path puts a key's value. It adds a missing key, or else changes nothing.
    #[inline(never)]
    pub fn try_entry(&mut self, addr: u64, key: QuickKey) -> Option<&mut Value> {
        let (hash, found) = self.try_find(self.dictionary(Value::Addr(addr)).ok()?, key)?;
        if found.is_none() {
            self.pace.try_grow(2)?;
        }
        let dictionary = self.dictionary_mut(Value::Addr(addr)).ok()?;
        let place = found.unwrap_or_else(|| dictionary.push(Entry { key: key.into(), value: NONE, hash }));
        Some(&mut dictionary.entries[place].as_mut()?.value)
    }

    /// As [`Self::get`], for a key that must be there.
    #[inline]
    pub fn look_up(&mut self, dictionary: Value, key: Value) -> Fallible<Value> {
        self.get(dictionary, key)?.ok_or_else(|| HeapError::MissingKey(self.describe_key(key).into()))
    }

    #[inline]
    pub fn set(&mut self, dictionary: Value, key: Value, value: Value) -> Fallible {
        let hash = self.hash_key(key)?;
        let entry = Entry { key, value, hash };
        if let Some(place) = self.find(self.dictionary(dictionary)?, entry.key, entry.hash) {
            if let Some(found) = &mut self.dictionary_mut(dictionary)?.entries[place] {
                found.value = entry.value;
            }
            return Ok(());
        }
        self.pace.grow(2)?;
        self.dictionary_mut(dictionary)?.push(entry);
        Ok(())
    }

    pub fn remove_key(&mut self, object: Value, key: Value) -> Fallible {
        let hash = self.hash_key(key)?;
        let Some(place) = self.find(self.dictionary(object)?, key, hash) else { return Ok(()) };
        let dictionary = self.dictionary_mut(object)?;
        if let Ok(found) = dictionary.places.find_entry(hash, |&other| other as usize == place) {
            found.remove();
        }
        dictionary.entries[place] = None;
        if dictionary.entries.len() <= 2 * dictionary.len() {
            return Ok(());
        }
        let gaps: Vec<usize> =
            (0..dictionary.entries.len()).filter(|&at| dictionary.entries[at].is_none()).collect();
        *dictionary = dictionary.iter().copied().collect();
        self.work += REHASH * gaps.len() as u64;
        self.move_cursors(object, |place| place - gaps.partition_point(|&gap| gap < place));
        Ok(())
    }

    pub fn keys(&mut self, dictionary: Value) -> Fallible<Value> {
        let keys = self.dictionary(dictionary)?.iter().map(|entry| entry.key).collect();
        self.add_block(BlockKind::List, keys)
    }

    pub fn values(&mut self, dictionary: Value) -> Fallible<Value> {
        let values = self.dictionary(dictionary)?.iter().map(|entry| entry.value).collect();
        self.add_block(BlockKind::List, values)
    }

    pub(super) fn copy_dictionary(&mut self, dictionary: Value) -> Fallible<Value> {
        let copy: Dictionary = self.dictionary(dictionary)?.iter().copied().collect();
        self.pace.grow(OBJECT_WEIGHT + 2 * copy.len())?;
        self.work += REHASH * copy.len() as u64;
        let (index, new) = self.dictionaries.add();
        *new = copy;
        Ok(Reference::Dictionary(index).value())
    }

    pub(super) fn clear_dictionary(&mut self, dictionary: Value) -> Fallible {
        self.dictionary_mut(dictionary)?.reset();
        Ok(())
    }

    /// A dictionary of a state's entries and gaps. Returns `None` if a key is bad or stands twice.
    pub(super) fn rebuild_dictionary(&mut self, entries: Vec<Option<(Value, Value)>>) -> Option<Dictionary> {
        let mut dictionary = Dictionary::default();
        for entry in entries {
            let Some((key, value)) = entry else {
                dictionary.entries.push(None);
                continue;
            };
            let hash = self.hash_key(key).ok()?;
            if self.find(&dictionary, key, hash).is_some() {
                return None;
            }
            dictionary.push(Entry { key, value, hash });
        }
        (dictionary.entries.len() <= 2 * dictionary.len()).then_some(dictionary)
    }

    #[inline]
    pub(super) fn dictionary(&self, value: Value) -> Fallible<&Dictionary> {
        let found = match Reference::of(value) {
            Some(Reference::Dictionary(index)) => self.dictionaries.get(index),
            _ => None,
        };
        found.ok_or_else(|| HeapError::not_a("map", value))
    }

    #[inline]
    fn dictionary_mut(&mut self, value: Value) -> Fallible<&mut Dictionary> {
        let found = match Reference::of(value) {
            Some(Reference::Dictionary(index)) => self.dictionaries.get_mut(index),
            _ => None,
        };
        found.ok_or_else(|| HeapError::not_a("map", value))
    }

    #[inline(always)]
    fn find(&self, dictionary: &Dictionary, key: Value, hash: u64) -> Option<usize> {
        dictionary
            .find(hash, |entry| entry.hash == hash && (entry.key == key || self.is_same_key(entry.key, key)))
    }

    /// Both keys have been hashed, so neither nests deeply.
    fn is_same_key(&self, a: Value, b: Value) -> bool {
        match self.find_block(a).zip(self.find_block(b)) {
            Some((a, b)) => {
                a.values.len() == b.values.len()
                    && a.values.iter().zip(&b.values).all(|(&a, &b)| self.is_same_key(a, b))
            }
            None => a == b || self.find_text(a).is_some_and(|text| Some(text) == self.find_text(b)),
        }
    }

    /// Checks that `key` can be one, seals its parts, and pays for finding it.
    #[inline]
    fn hash_key(&mut self, key: Value) -> Fallible<u64> {
        match key {
            Value::Int(int) => Ok(self.hasher.hash_one(int)),
            _ => self.hash_parts(key, &mut 0),
        }
    }

    fn hash_parts(&mut self, key: Value, parts: &mut usize) -> Fallible<u64> {
        *parts += 1;
        if *parts > MAX_KEY_PARTS {
            return Err(HeapError::KeyTooLarge(MAX_KEY_PARTS));
        }
        let not_a_key = || HeapError::NotA("key", key);
        match (key, Reference::of(key)) {
            (Value::Int(_) | Value::Bool(_) | Value::Color(_), _) => Ok(self.hasher.hash_one(key.code())),
            (_, Some(Reference::Letter(_))) => Ok(self.hasher.hash_one(self.text(key)?)),
            (_, Some(Reference::String(index))) => {
                let string = self.strings.get_mut(index).ok_or_else(not_a_key)?;
                self.work += (string.text.len() / BYTES_PER_CYCLE) as u64;
                Ok(*string.hash.get_or_insert_with(|| self.hasher.hash_one(&*string.text)))
            }
            (_, Some(Reference::Block(index))) => {
                let tuple = self.blocks.get_mut(index).filter(|block| block.kind == BlockKind::Tuple);
                let tuple = tuple.ok_or_else(not_a_key)?;
                tuple.is_sealed = true;
                let length = tuple.values.len();
                let mut hash = length as u64;
                for place in 0..length {
                    let part = self.hash_parts(self.item(key, place as i64)?, parts)?;
                    hash = self.hasher.hash_one((hash, part));
                    self.work += 2;
                }
                Ok(hash)
            }
            _ => Err(not_a_key()),
        }
    }

    /// A key that has been hashed, for a message. Without its shape, a case of an enum shows as its number.
    #[cold]
    fn describe_key(&self, key: Value) -> String {
        if let Some(text) = self.find_text(key) {
            return format!("{:?}", text.chars().take(60).collect::<String>());
        }
        let Some(tuple) = self.find_block(key) else { return key.to_string() };
        let parts: Vec<String> = tuple.values.iter().map(|&part| self.describe_key(part)).collect();
        format!("({})", parts.join(", "))
    }
}
