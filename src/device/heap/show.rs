//! Any value as text, much as a program would write it.

use std::fmt::Write;

use hashbrown::HashSet;

use super::dictionary::Entry;
use super::parse::MAX_DEPTH;
use super::string::check_size;
use super::{Fallible, Heap, HeapError, ShapeKind, is_none};
use crate::device::Value;

impl Heap {
    /// Adds `value` to a string. Only a string inside something else has quotes.
    pub fn add_shown(&mut self, string: Value, value: Value, shape: Value) -> Fallible {
        self.extend_slowly(string, |heap, out| Writer::new(heap, out, Purpose::Display).show(value, shape))
    }

    pub fn join(&mut self, list: Value, between: Value, item_shape: Value) -> Fallible<Value> {
        let string = self.new_string()?;
        self.scan(self.length(list)?);
        self.extend_slowly(string, |heap, out| {
            let (between, mut writer) = (heap.text(between)?, Writer::new(heap, out, Purpose::Display));
            for (place, &item) in heap.block(list)?.values.iter().enumerate() {
                writer.out.push_str(if place > 0 { between } else { "" });
                writer.show(item, item_shape)?;
            }
            Ok(())
        })?;
        Ok(string)
    }

    /// The text that [`Self::parse`] reads back.
    pub fn write_saved(&mut self, value: Value, shape: Value) -> Fallible<String> {
        let mut text = String::new();
        Writer::new(self, &mut text, Purpose::Saving).write(value, shape)?;
        self.work += text.len() as u64;
        Ok(text)
    }

    fn extend_slowly(
        &mut self,
        string: Value,
        write: impl FnOnce(&Self, &mut String) -> Fallible,
    ) -> Fallible {
        let before = self.text(string)?.len();
        self.extend(string, write)?;
        self.work += (self.text(string)?.len() - before) as u64;
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Display,
    Saving,
}

/// It keeps its own stack, because values can nest as deeply as memory allows.
struct Writer<'a> {
    heap: &'a Heap,
    out: &'a mut String,
    purpose: Purpose,
    open: Vec<Container<'a>>,
    /// The `addr`s of the open containers, one of which a value may lead back to.
    ancestors: HashSet<i64>,
}

/// An object whose opening bracket has been written.
struct Container<'a> {
    addr: i64,
    parts: Parts<'a>,
    written: usize,
    closer: char,
}

/// What remains to be written of a container.
enum Parts<'a> {
    Items(&'a [Value], Value),
    Tuple(&'a [Value], &'a [Value]),
    /// With each field's name and shape.
    Fields(&'a [Value], &'a [Value]),
    Entries {
        entries: &'a [Option<Entry>],
        key_shape: Value,
        value_shape: Value,
        value: Option<Value>,
    },
}

impl<'a> Writer<'a> {
    fn new(heap: &'a Heap, out: &'a mut String, purpose: Purpose) -> Self {
        Self { heap, out, purpose, open: Vec::new(), ancestors: HashSet::new() }
    }

    fn show(&mut self, value: Value, shape: Value) -> Fallible {
        let Some(text) = self.heap.find_text(value) else { return self.write(value, shape) };
        self.out.push_str(text);
        check_size(self.out.len())
    }

    fn write(&mut self, value: Value, shape: Value) -> Fallible {
        self.begin(value, shape)?;
        while let Some(mut container) = self.open.pop() {
            check_size(self.out.len())?;
            if let Some((part, shape)) = self.next_part(&mut container)? {
                self.open.push(container);
                self.begin(part, shape)?;
            } else {
                self.out.push(container.closer);
                self.ancestors.remove(&container.addr);
            }
        }
        check_size(self.out.len())
    }

    /// Writes what comes before a container's next part, and returns that with its shape.
    fn next_part(&mut self, container: &mut Container<'a>) -> Fallible<Option<(Value, Value)>> {
        let mut name = None;
        let next = match &mut container.parts {
            Parts::Items(items, shape) => items.split_off_first().map(|&item| (item, *shape)),
            Parts::Tuple(parts, shapes) => {
                parts.split_off_first().copied().zip(shapes.split_off_first().copied())
            }
            Parts::Fields(values, fields) => {
                name = fields.split_off_first();
                values.split_off_first().copied().zip(fields.split_off_first().copied())
            }
            Parts::Entries { entries, key_shape, value_shape, value } => {
                if let Some(value) = value.take() {
                    self.out.push_str(": ");
                    return Ok(Some((value, *value_shape)));
                }
                let entry = std::iter::from_fn(|| entries.split_off_first()).flatten().next();
                *value = entry.map(|entry| entry.value);
                entry.map(|entry| (entry.key, *key_shape))
            }
        };
        if next.is_some() {
            self.out.push_str(if container.written > 0 { ", " } else { "" });
            container.written += 1;
            if let Some(&name) = name {
                _ = write!(self.out, "{}: ", self.heap.text(name)?);
            }
        }
        Ok(next)
    }

    /// Writes a simple value, or opens a container.
    fn begin(&mut self, value: Value, shape: Value) -> Fallible {
        let heap = self.heap;
        let misfit = || HeapError::NotA("value of this shape", value);
        let number =
            |case: Value| usize::try_from(case.code()).ok().filter(|&case| case <= u32::MAX as usize / 4);
        match heap.shape(shape)? {
            (ShapeKind::Optional, _) if is_none(value) => self.out.push_str("none"),
            (ShapeKind::Optional, _) => self.begin(value, heap.present_shape(shape)?)?,
            (ShapeKind::Int | ShapeKind::Float | ShapeKind::Bool | ShapeKind::Color, _) => {
                _ = write!(self.out, "{value}")
            }
            (ShapeKind::String, _) => self.quote(heap.text(value)?),
            (ShapeKind::Function, _) => self.out.push_str("fn"),
            (ShapeKind::List, &[item]) => {
                self.open(value, ['[', ']'], Parts::Items(&heap.block(value)?.values, item))?
            }
            (ShapeKind::Dictionary, _) if heap.dictionary(value)?.len() == 0 => self.out.push_str("[:]"),
            (ShapeKind::Dictionary, &[key_shape, value_shape]) => {
                let entries = &heap.dictionary(value)?.entries;
                self.open(
                    value,
                    ['[', ']'],
                    Parts::Entries { entries, key_shape, value_shape, value: None },
                )?;
            }
            (ShapeKind::Tuple, shapes) => {
                self.open(value, ['(', ')'], Parts::Tuple(&heap.block(value)?.values, shapes))?
            }
            (ShapeKind::Record, [name, fields @ ..]) => {
                self.out.push_str(heap.text(*name)?);
                self.open(value, ['(', ')'], Parts::Fields(&heap.block(value)?.values, fields))?;
            }
            (ShapeKind::PlainEnum, names) => {
                let name = number(value).and_then(|case| names.get(case)).ok_or_else(misfit)?;
                self.out.push_str(heap.text(*name)?);
            }
            (ShapeKind::Enum, cases) => {
                let (&case, carried) = heap.block(value)?.values.split_first().ok_or_else(misfit)?;
                let &[name, shapes] =
                    number(case).and_then(|case| cases.as_chunks().0.get(case)).ok_or_else(misfit)?;
                self.out.push_str(heap.text(name)?);
                if !carried.is_empty() {
                    self.open(value, ['(', ')'], Parts::Tuple(carried, heap.shape(shapes)?.1))?;
                }
            }
            _ => return Err(HeapError::NotA("shape", shape)),
        }
        Ok(())
    }

    fn open(&mut self, object: Value, [opener, closer]: [char; 2], parts: Parts<'a>) -> Fallible {
        let is_new = self.ancestors.insert(object.code());
        if self.purpose == Purpose::Saving && (!is_new || self.open.len() == MAX_DEPTH) {
            return Err(HeapError::TooDeepToSave(MAX_DEPTH));
        }
        self.out.push(opener);
        if is_new {
            self.open.push(Container { addr: object.code(), parts, written: 0, closer });
        } else {
            self.out.extend(['.', '.', '.', closer]);
        }
        Ok(())
    }

    fn quote(&mut self, text: &str) {
        self.out.push('"');
        for letter in text.chars() {
            match letter {
                '"' | '\\' => self.out.extend(['\\', letter]),
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                _ => self.out.push(letter),
            }
        }
        self.out.push('"');
    }
}
