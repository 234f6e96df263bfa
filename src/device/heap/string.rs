//! Strings. One is built by adding to it, and a typed program never changes it once it is built.

use std::cmp::Ordering;
use std::fmt::Write;

use super::pace::OBJECT_WEIGHT;
use super::pool::Object;
use super::{BlockKind, Fallible, Heap, HeapError, MAX_VALUES, Reference, place, places};
use crate::device::Value;
use crate::device::memory::character;

pub(super) const BYTES_PER_VALUE: usize = 8;
pub(super) const MAX_BYTES: usize = MAX_VALUES * BYTES_PER_VALUE;
/// How many bytes are copied or compared for one cycle.
pub(super) const BYTES_PER_CYCLE: usize = 32;
/// How many are decoded, searched or converted.
const SLOW_BYTES_PER_CYCLE: usize = 4;
/// What writing a float costs.
const FLOAT_WORK: u64 = 16;
/// A freed string keeps a buffer of up to this many bytes.
const KEPT_CAPACITY: usize = 64;

/// A program has no data but its instructions, so it spells a string out in `int`s of this many letters.
pub(crate) const CODES_PER_WORD: usize = 3;
const BITS_PER_CODE: usize = 21;
/// The greatest width, and the most decimals.
pub(crate) const MAX_PADDING: u32 = 100;

static ASCII: &str = {
    const CODES: [u8; 128] = {
        let (mut codes, mut code) = ([0; 128], 0);
        while code < 128 {
            codes[code] = code as u8;
            code += 1;
        }
        codes
    };
    match str::from_utf8(&CODES) {
        Ok(letters) => letters,
        Err(_) => unreachable!(),
    }
};

#[derive(Clone, Debug, Default)]
pub(super) struct Text {
    pub text: String,
    /// Its length in code points.
    pub letters: usize,
    /// It has one once it has been part of a key, and then never changes.
    pub hash: Option<u64>,
}

impl Object for Text {
    fn reset(&mut self) {
        self.text.clear();
        if self.text.capacity() > KEPT_CAPACITY {
            self.text = String::new();
        }
        (self.letters, self.hash) = (0, None);
    }

    fn trim(&mut self) {
        self.text.shrink_to(KEPT_CAPACITY.max(2 * self.text.len()));
    }
}

/// How a number is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Padding {
    pub width: u32,
    pub with_zeros: bool,
    /// Without it, as many as the number needs.
    pub decimals: Option<u32>,
}

/// Up to [`CODES_PER_WORD`] letters, the first in the lowest bits. Each is one more than its code, so 0 is the end.
pub(crate) fn pack_codes(letters: &[char]) -> i64 {
    letters.iter().rev().fold(0, |word, &letter| word << BITS_PER_CODE | (i64::from(u32::from(letter)) + 1))
}

impl Heap {
    #[inline]
    pub fn find_text(&self, value: Value) -> Option<&str> {
        match Reference::of(value)? {
            Reference::String(index) => Some(&self.strings.get(index)?.text),
            Reference::Letter(code) => Some(&ASCII[code.into()..=code.into()]),
            Reference::Block(_) | Reference::Dictionary(_) => None,
        }
    }

    #[inline]
    pub fn text(&self, string: Value) -> Fallible<&str> {
        self.find_text(string).ok_or_else(|| HeapError::not_a("string", string))
    }

    /// An empty string, to add to.
    #[inline]
    pub fn new_string(&mut self) -> Fallible<Value> {
        self.pace.grow(OBJECT_WEIGHT)?;
        Ok(Reference::String(self.strings.add().0).value())
    }

    /// A finished string.
    pub fn add_string(&mut self, text: &str) -> Fallible<Value> {
        if let &[code] = text.as_bytes() {
            return Ok(Reference::Letter(code).value());
        }
        let string = self.new_string()?;
        self.extend(string, |_, out| {
            out.push_str(text);
            Ok(())
        })?;
        Ok(string)
    }

    /// Has `write` add to a string, and accounts for what it added.
    #[inline]
    pub(super) fn extend(
        &mut self,
        string: Value,
        write: impl FnOnce(&Self, &mut String) -> Fallible,
    ) -> Fallible {
        let target = self.unsealed(string)?;
        // It is taken out, so that `write` may read the rest of the heap.
        let mut text = std::mem::take(&mut target.text);
        let before = text.len();
        let written = write(self, &mut text).and_then(|()| {
            check_size(text.len())?;
            self.pace.grow(text.len() / BYTES_PER_VALUE - before / BYTES_PER_VALUE)
        });
        self.work += ((text.len() - before) / BYTES_PER_CYCLE) as u64;
        if written.is_err() {
            text.truncate(before);
        }
        let added = &text[before..];
        let letters = if added.is_ascii() { added.len() } else { added.chars().count() };
        let target = self.unsealed(string)?;
        target.letters += letters;
        target.text = text;
        written
    }

    #[inline]
    fn unsealed(&mut self, string: Value) -> Fallible<&mut Text> {
        let found = match Reference::of(string) {
            Some(Reference::String(index)) => self.strings.get_mut(index),
            _ => None,
        };
        match found {
            Some(Text { hash: Some(_), .. }) => Err(HeapError::Sealed(string)),
            Some(text) => Ok(text),
            None => Err(HeapError::NotA("string that is being built", string)),
        }
    }

    /// Adds what [`pack_codes`] made.
    pub fn add_codes(&mut self, string: Value, word: i64) -> Fallible {
        let codes =
            (0..CODES_PER_WORD).map(|place| word >> (place * BITS_PER_CODE) & ((1 << BITS_PER_CODE) - 1));
        self.extend(string, |_, out| {
            out.extend(codes.take_while(|&code| code != 0).map(|code| character(code - 1)));
            Ok(())
        })
    }

    /// Adds another string, or a value that is no object.
    #[inline]
    pub fn add_value(&mut self, string: Value, value: Value) -> Fallible {
        self.work += if matches!(value, Value::Float(_)) { FLOAT_WORK } else { 1 };
        self.extend(string, |heap, out| {
            match value {
                Value::Addr(_) => out.push_str(heap.text(value)?),
                Value::Int(int) => out.push_str(itoa::Buffer::new().format(int)),
                _ => _ = write!(out, "{value}"),
            }
            Ok(())
        })
    }

    pub fn add_padded(&mut self, string: Value, number: Value, padding: Padding) -> Fallible {
        let Padding { width, with_zeros, decimals } = padding;
        let digits = match (number, decimals) {
            (Value::Int(_) | Value::Float(_), None) | (Value::Int(_), Some(0)) => number.to_string(),
            (Value::Int(int), Some(decimals)) => format!("{int}.{}", "0".repeat(decimals as usize)),
            (Value::Float(float), Some(decimals)) => format!("{float:.*}", decimals as usize),
            _ => return Err(HeapError::NotA("number", number)),
        };
        self.work += FLOAT_WORK + digits.len() as u64;
        let missing = (width as usize).saturating_sub(digits.len());
        let with_zeros = with_zeros && number.float().is_some_and(f64::is_finite);
        let (sign, digits) = digits.split_at(usize::from(with_zeros && digits.starts_with('-')));
        self.extend(string, |_, out| {
            out.push_str(sign);
            out.extend(std::iter::repeat_n(if with_zeros { '0' } else { ' ' }, missing));
            out.push_str(digits);
            Ok(())
        })
    }

    #[inline]
    pub fn letter(&mut self, string: Value, index: i64) -> Fallible<Value> {
        let (text, letters) = (self.text(string)?, self.length(string)?);
        let place = place(index, letters, "string", letters)?;
        if text.len() == letters {
            return Ok(Reference::Letter(text.as_bytes()[place]).value());
        }
        self.slice_string(string, index, index + 1)
    }

    pub fn slice_string(&mut self, string: Value, from: i64, to: i64) -> Fallible<Value> {
        let (text, letters) = (self.text(string)?, self.length(string)?);
        let mut range = places(from, to, "string", letters)?;
        if text.len() != letters {
            let offset =
                |place: usize| text.char_indices().nth(place).map_or(text.len(), |(offset, _)| offset);
            range = offset(range.start)..offset(range.end);
            self.scan_slowly(range.end);
        }
        self.add_part(string, range)
    }

    /// A string of these bytes of another.
    fn add_part(&mut self, string: Value, bytes: std::ops::Range<usize>) -> Fallible<Value> {
        if let [code] = self.text(string)?.as_bytes()[bytes.clone()] {
            return Ok(Reference::Letter(code).value());
        }
        let part = self.new_string()?;
        self.extend(part, |heap, out| {
            out.push_str(&heap.text(string)?[bytes]);
            Ok(())
        })?;
        Ok(part)
    }

    /// By code points, which is the order of the bytes.
    pub fn compare_strings(&mut self, a: Value, b: Value) -> Fallible<Ordering> {
        let (a, b) = (self.text(a)?, self.text(b)?);
        let (ordering, shorter) = (a.cmp(b), a.len().min(b.len()));
        self.work += (shorter / BYTES_PER_CYCLE) as u64;
        Ok(ordering)
    }

    /// Gives `search` two strings, and pays for reading as much of the first as it says that it read.
    pub fn search<T>(
        &mut self,
        a: Value,
        b: Value,
        search: impl FnOnce(&str, &str) -> (T, usize),
    ) -> Fallible<T> {
        let (found, bytes_read) = search(self.text(a)?, self.text(b)?);
        self.scan_slowly(bytes_read);
        Ok(found)
    }

    /// A string that `change` makes of another, and that is no more than a few times as long.
    pub fn convert(&mut self, string: Value, change: impl FnOnce(&str) -> String) -> Fallible<Value> {
        let text = self.text(string)?;
        let (changed, length) = (change(text), text.len());
        self.scan_slowly(length);
        self.add_string(&changed)
    }

    /// With nothing `between`, the pieces are the letters.
    pub fn split(&mut self, string: Value, between: Value) -> Fallible<Value> {
        let (text, between) = (self.text(string)?, self.text(between)?);
        let mut ends: Vec<usize> = if between.is_empty() {
            text.char_indices().map(|(at, letter)| at + letter.len_utf8()).take(MAX_VALUES + 1).collect()
        } else {
            text.match_indices(between).map(|(at, _)| at).take(MAX_VALUES).collect()
        };
        ends.extend((!between.is_empty()).then_some(text.len()));
        if ends.len() > MAX_VALUES {
            return Err(HeapError::OutOfMemory);
        }
        let (gap, mut start) = (between.len(), 0);
        self.scan_slowly(text.len() + gap + SLOW_BYTES_PER_CYCLE * ends.len());
        let pieces =
            ends.into_iter().map(|end| self.add_part(string, std::mem::replace(&mut start, end + gap)..end));
        let pieces = pieces.collect::<Fallible<_>>()?;
        self.add_block(BlockKind::List, pieces)
    }

    pub fn replace(&mut self, string: Value, old: Value, new: Value) -> Fallible<Value> {
        let (text, old, new) = (self.text(string)?, self.text(old)?, self.text(new)?);
        let count = text.matches(old).count();
        check_size((text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))?;
        let (replaced, bytes_read) = (text.replace(old, new), text.len() + old.len());
        self.scan_slowly(bytes_read + SLOW_BYTES_PER_CYCLE * count);
        self.add_string(&replaced)
    }

    pub fn repeat(&mut self, string: Value, times: i64) -> Fallible<Value> {
        if times < 0 {
            return Err(HeapError::NegativeCount(times));
        }
        let (text, times) = (self.text(string)?, usize::try_from(times).unwrap_or(usize::MAX));
        check_size(text.len().saturating_mul(times))?;
        self.add_string(&text.repeat(if text.is_empty() { 0 } else { times }))
    }

    pub fn add_letter(&mut self, code: i64) -> Fallible<Value> {
        let letter =
            u32::try_from(code).ok().and_then(char::from_u32).ok_or(HeapError::NoSuchLetter(code))?;
        self.add_string(letter.encode_utf8(&mut [0; 4]))
    }

    pub(super) fn scan_slowly(&mut self, bytes: usize) {
        self.work += (bytes / SLOW_BYTES_PER_CYCLE) as u64;
    }
}

pub(super) fn check_size(bytes: usize) -> Fallible {
    if bytes <= MAX_BYTES { Ok(()) } else { Err(HeapError::OutOfMemory) }
}
