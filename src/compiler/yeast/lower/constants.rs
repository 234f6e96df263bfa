//! The strings, shapes and tags that a program makes once, at its start, and keeps in cells.

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowered;
use crate::compiler::emitter::{DISCARD, Emitter, Term};
use crate::compiler::yeast::types::{Definitions, Type};
use crate::cpu::baker::instruction::{Instruction, Target};
use crate::device::Value;
use crate::device::heap::{CODES_PER_WORD, ShapeKind, pack_codes};
use crate::device::signal::HeapSignal;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Constant {
    Text(Rc<str>),
    Tag(usize),
    Shape(Type),
}

#[derive(Default)]
pub(super) struct Constants {
    /// In the order in which they were first needed.
    all: Vec<(Constant, Term)>,
    cells: HashMap<Constant, Term>,
    text_buffer: Option<Term>,
}

impl Constants {
    pub fn text(&mut self, emitter: &mut Emitter, text: &Rc<str>) -> Lowered<Term> {
        self.cell(emitter, Constant::Text(text.clone()))
    }

    /// A tuple of one number.
    pub fn tag(&mut self, emitter: &mut Emitter, number: usize) -> Lowered<Term> {
        self.cell(emitter, Constant::Tag(number))
    }

    pub fn shape(&mut self, emitter: &mut Emitter, ty: &Type) -> Lowered<Term> {
        self.cell(emitter, Constant::Shape(ty.clone()))
    }

    /// The number of the cell from which signals write text. It comes after all others, so the text has the rest.
    pub fn text_buffer(&mut self, emitter: &mut Emitter) -> Lowered<Term> {
        let pointer = self.text_buffer.take().map_or_else(|| new_cell(emitter), Ok)?;
        Ok(self.text_buffer.insert(pointer).clone())
    }

    fn cell(&mut self, emitter: &mut Emitter, constant: Constant) -> Lowered<Term> {
        if let Some(cell) = self.cells.get(&constant) {
            return Ok(cell.clone());
        }
        let cell = new_cell(emitter)?;
        self.all.push((constant.clone(), cell.clone()));
        self.cells.insert(constant, cell.clone());
        Ok(cell)
    }

    /// Writes the code that makes them all. Shapes may refer to each other, so they are filled in last.
    pub fn write(mut self, emitter: &mut Emitter, definitions: &Definitions) -> Lowered {
        let (mut shapes, mut written) = (Vec::new(), 0);
        while let Some((constant, cell)) = self.all.get(written).cloned() {
            match constant {
                Constant::Text(text) => {
                    let letters: Vec<char> = text.chars().collect();
                    let words = letters.chunks(CODES_PER_WORD).map(|word| Term::int(pack_codes(word)));
                    raise(emitter, HeapSignal::string_new)?;
                    add_each(emitter, HeapSignal::string_add_codes, words)?;
                }
                Constant::Tag(number) => {
                    raise(emitter, HeapSignal::tuple_new)?;
                    add_each(emitter, HeapSignal::heap_append, [Term::int(number)])?;
                }
                Constant::Shape(ty) => {
                    shapes.push((cell.clone(), self.describe(emitter, &ty, definitions)?));
                    raise(emitter, HeapSignal::record_new)?;
                }
            }
            emitter.assign(&cell, None, &Term::stack())?;
            written += 1;
        }
        for (cell, values) in shapes {
            emitter.push(&cell)?;
            add_each(emitter, HeapSignal::heap_append, values)?;
            emitter.code.emit(Instruction::Mov(DISCARD, Target::Stack))?;
        }
        if let Some(pointer) = self.text_buffer {
            let first = emitter.layout.filled(emitter.code.origin.span, 1, Value::ZERO)?;
            emitter.assign(&pointer, None, &Term::int(first))?;
        }
        Ok(())
    }

    /// The values of a type's shape.
    fn describe(
        &mut self,
        emitter: &mut Emitter,
        ty: &Type,
        definitions: &Definitions,
    ) -> Lowered<Vec<Term>> {
        let shape = |ty: &Type| Constant::Shape(ty.clone());
        let text = |name: &Rc<str>| Constant::Text(name.clone());
        let (kind, parts) = match ty {
            Type::Float => (ShapeKind::Float, Vec::new()),
            Type::Bool => (ShapeKind::Bool, Vec::new()),
            Type::Color => (ShapeKind::Color, Vec::new()),
            Type::String => (ShapeKind::String, Vec::new()),
            Type::Function(_) => (ShapeKind::Function, Vec::new()),
            Type::List(item) => (ShapeKind::List, vec![shape(item)]),
            Type::Map(key, value) => (ShapeKind::Dictionary, vec![shape(key), shape(value)]),
            Type::Tuple(parts) => (ShapeKind::Tuple, parts.iter().map(shape).collect()),
            Type::Optional(present) => (ShapeKind::Optional, vec![shape(present)]),
            Type::Record(id) => {
                let record = &definitions.records[id.0];
                let fields = record.fields.iter().flat_map(|(name, ty)| [text(name), shape(ty)]);
                (ShapeKind::Record, std::iter::once(text(&record.name)).chain(fields).collect())
            }
            Type::Enum(id) if definitions.enums[id.0].is_plain => (
                ShapeKind::PlainEnum,
                definitions.enums[id.0].cases.iter().map(|(name, _)| text(name)).collect(),
            ),
            Type::Enum(id) => {
                let case = |(name, carried): &(Rc<str>, Vec<Type>)| {
                    [text(name), shape(&Type::Tuple(carried[..].into()))]
                };
                (ShapeKind::Enum, definitions.enums[id.0].cases.iter().flat_map(case).collect())
            }
            // No value has any of the others, so any shape will do for them.
            Type::Int | Type::Open | Type::Nothing | Type::Never | Type::Broken => {
                (ShapeKind::Int, Vec::new())
            }
        };
        let parts = parts.into_iter().map(|part| self.cell(emitter, part));
        std::iter::once(Ok(Term::int(kind as u8))).chain(parts).collect()
    }
}

fn new_cell(emitter: &mut Emitter) -> Lowered<Term> {
    Ok(Term::variable(Target::Ram(emitter.layout.filled(emitter.code.origin.span, 1, Value::ZERO)?), None))
}

fn raise(emitter: &mut Emitter, signal: HeapSignal) -> Lowered {
    emitter.code.emit(Instruction::Sig(signal.into()))
}

/// Adds each of `values` to the object on top of the stack, which stays there.
fn add_each(emitter: &mut Emitter, signal: HeapSignal, values: impl IntoIterator<Item = Term>) -> Lowered {
    for value in values {
        emitter.push(&value)?;
        raise(emitter, signal)?;
    }
    Ok(())
}
