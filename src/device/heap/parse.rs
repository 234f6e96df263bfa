//! Reads a saved value back from its text, if it still fits the shape that the program now has for it.

use super::{BlockKind, Fallible, Heap, HeapError, NONE, ShapeKind};
use crate::device::Value;
use crate::device::math::portable;
use crate::device::picture::Color;

/// How deeply a saved value may nest.
pub(super) const MAX_DEPTH: usize = 64;
/// Names compared, and parts of shapes looked at, in reading one value.
const MAX_STEPS: usize = 1 << 26;

/// Why reading stopped.
enum Stopped {
    Misfit,
    Failed(HeapError),
}

impl From<HeapError> for Stopped {
    fn from(error: HeapError) -> Self {
        Self::Failed(error)
    }
}

type Parsed<T = Value> = Result<T, Stopped>;

impl Heap {
    /// Gives `None` for text of another shape. A record fits if it has the same fields, in any order and by any name.
    pub fn parse(&mut self, text: &str, shape: Value) -> Fallible<Option<Value>> {
        let mut parser = Parser { heap: self, rest: text, steps: 0 };
        let parsed = parser.value(shape, 0);
        let (is_finished, steps) = (parser.rest.trim().is_empty(), parser.steps);
        self.work += text.len() as u64;
        self.scan(steps);
        match parsed {
            Ok(value) => Ok(is_finished.then_some(value)),
            Err(Stopped::Misfit) => Ok(None),
            Err(Stopped::Failed(error)) => Err(error),
        }
    }
}

struct Parser<'a> {
    heap: &'a mut Heap,
    rest: &'a str,
    steps: usize,
}

impl<'a> Parser<'a> {
    fn value(&mut self, shape: Value, depth: usize) -> Parsed {
        let (kind, parts) = self.parts(shape)?;
        if depth > MAX_DEPTH {
            return Err(Stopped::Misfit);
        }
        let depth = depth + 1;
        match (kind, &parts[..]) {
            (ShapeKind::Int, _) => fitting(self.word().parse().ok().map(Value::Int)),
            (ShapeKind::Float, _) => {
                fitting(self.word().parse().ok().map(|float| Value::Float(portable(float))))
            }
            (ShapeKind::Bool, _) => fitting(self.word().parse().ok().map(Value::Bool)),
            (ShapeKind::Color, _) => {
                let hex = self.word().strip_prefix('#').and_then(|hex| u32::from_str_radix(hex, 16).ok());
                fitting(hex.map(|hex| Value::Color(Color::from_hex(hex))))
            }
            (ShapeKind::String, _) => self.string(),
            (ShapeKind::Optional, _) => {
                let before = self.rest;
                if self.word() == "none" {
                    return Ok(NONE);
                }
                self.rest = before;
                self.value(self.heap.present_shape(shape)?, depth - 1)
            }
            (ShapeKind::List, &[item]) => {
                let mut items = Vec::new();
                self.sequence(['[', ']'], |parser| parser.value(item, depth).map(|item| items.push(item)))?;
                Ok(self.heap.add_block(BlockKind::List, items)?)
            }
            (ShapeKind::Dictionary, &[key, value]) => self.dictionary(key, value, depth),
            (ShapeKind::Tuple, shapes) => self.tuple(Vec::new(), shapes, depth),
            (ShapeKind::Record, [_, fields @ ..]) => self.record(fields.as_chunks().0, depth),
            (ShapeKind::PlainEnum, names) => Ok(Value::Int(self.name_among(names.iter().copied())? as i64)),
            (ShapeKind::Enum, cases) => {
                let cases = cases.as_chunks::<2>().0;
                let case = self.name_among(cases.iter().map(|case| case[0]))?;
                let (head, (_, carried)) = (vec![Value::Int(case as i64)], self.parts(cases[case][1])?);
                if carried.is_empty() {
                    return Ok(self.heap.add_block(BlockKind::Tuple, head)?);
                }
                self.tuple(head, &carried, depth)
            }
            _ => Err(Stopped::Misfit),
        }
    }

    fn parts(&mut self, shape: Value) -> Parsed<(ShapeKind, Vec<Value>)> {
        let (kind, parts) = self.heap.shape(shape)?;
        let parts = parts.to_vec();
        self.step(parts.len())?;
        Ok((kind, parts))
    }

    fn step(&mut self, steps: usize) -> Parsed<()> {
        self.steps += steps;
        if self.steps > MAX_STEPS { Err(HeapError::TooLargeToCompare.into()) } else { Ok(()) }
    }

    fn dictionary(&mut self, key: Value, value: Value, depth: usize) -> Parsed {
        let dictionary = self.heap.new_dictionary()?;
        if let Some(rest) = self.rest.trim_start().strip_prefix("[:]") {
            self.rest = rest;
            return Ok(dictionary);
        }
        self.sequence(['[', ']'], |parser| {
            let key = parser.value(key, depth)?;
            parser.expect(':')?;
            let value = parser.value(value, depth)?;
            Ok(parser.heap.set(dictionary, key, value)?)
        })?;
        // `[]` was a list.
        fitting((self.heap.length(dictionary)? > 0).then_some(dictionary))
    }

    fn tuple(&mut self, mut values: Vec<Value>, mut shapes: &[Value], depth: usize) -> Parsed {
        self.sequence(['(', ')'], |parser| {
            let shape = *fitting(shapes.split_off_first())?;
            parser.value(shape, depth).map(|part| values.push(part))
        })?;
        fitting(shapes.is_empty().then_some(()))?;
        Ok(self.heap.add_block(BlockKind::Tuple, values)?)
    }

    fn record(&mut self, fields: &[[Value; 2]], depth: usize) -> Parsed {
        fitting((!self.word().is_empty()).then_some(()))?;
        let mut values = vec![None; fields.len()];
        self.sequence(['(', ')'], |parser| {
            let place = parser.name_among(fields.iter().map(|field| field[0]))?;
            parser.expect(':')?;
            values[place] = Some(parser.value(fields[place][1], depth)?);
            Ok(())
        })?;
        let values = fitting(values.into_iter().collect())?;
        Ok(self.heap.add_block(BlockKind::Record, values)?)
    }

    fn string(&mut self) -> Parsed {
        self.expect('"')?;
        let (mut text, mut letters) = (String::new(), self.rest.chars());
        loop {
            text.push(match fitting(letters.next())? {
                '"' => break,
                '\\' => match fitting(letters.next())? {
                    'n' => '\n',
                    't' => '\t',
                    other => other,
                },
                other => other,
            });
        }
        self.rest = letters.as_str();
        Ok(self.heap.add_string(&text)?)
    }

    /// Reads parts between brackets, with commas between them.
    fn sequence(
        &mut self,
        [opener, closer]: [char; 2],
        mut part: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.expect(opener)?;
        if self.expect(closer).is_ok() {
            return Ok(());
        }
        loop {
            part(self)?;
            if self.expect(',').is_err() {
                return self.expect(closer);
            }
        }
    }

    /// Reads a word, and returns its place among `names`.
    fn name_among(&mut self, names: impl ExactSizeIterator<Item = Value>) -> Parsed<usize> {
        let word = self.word();
        self.step(names.len())?;
        fitting(names.into_iter().position(|name| self.heap.find_text(name) == Some(word)))
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let end = rest.find([' ', ',', ':', '"', '(', ')', '[', ']']).unwrap_or(rest.len());
        self.rest = &rest[end..];
        &rest[..end]
    }

    fn expect(&mut self, mark: char) -> Parsed<()> {
        self.rest = fitting(self.rest.trim_start().strip_prefix(mark))?;
        Ok(())
    }
}

fn fitting<T>(found: Option<T>) -> Parsed<T> {
    found.ok_or(Stopped::Misfit)
}
