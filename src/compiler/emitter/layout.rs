//! Where variables, arrays and strings lie in `$ram`, and the instructions that give them their first values.

use std::collections::HashMap;

use super::Emitted;
use crate::cpu::Origin;
use crate::cpu::baker::instruction::{Instruction, Target};
use crate::device::Value;
use crate::device::memory::MEMORY_CELLS;
use crate::device::signal::Signal;
use crate::source::{Diagnostic, Span};

/// Cells below this are left to the program's own `$ram(n)`.
const FIRST_CELL: u64 = 256;
/// The slot that unwanted values are moved to, since bakerVM has no `pop`.
pub(in crate::compiler) const DISCARD: Target = Target::Slot(19);
/// Where two values wait for a moment, while no other term is worked out.
pub(in crate::compiler) const SCRATCH: [Target; 2] = [Target::Ram(FIRST_CELL), Target::Ram(FIRST_CELL + 1)];
/// Arrays up to this long are set cell by cell, which takes no more instructions than `%fill%`.
const SHORT_ARRAY: u64 = 4;

#[derive(Default)]
pub(in crate::compiler) struct RamLayout {
    cells_used: u64,
    strings: HashMap<String, u64>,
    setup: Vec<(Instruction, Origin)>,
}

impl RamLayout {
    /// The first of `length` new cells that hold `value`.
    pub fn filled(&mut self, span: Span, length: u64, value: Value) -> Emitted<u64> {
        let first = self.allocate(span, length)?;
        if length <= SHORT_ARRAY {
            for cell in first..first + length {
                self.set(span, cell, value);
            }
        } else if value != Value::ZERO {
            let arguments = [Value::Int(first as i64), Value::Int(length as i64), value];
            let pushes = arguments.map(|argument| Instruction::Push(Target::Stack, argument));
            let fill = pushes.into_iter().chain([Instruction::Sig(Signal::FILL)]);
            self.setup.extend(fill.map(|instruction| (instruction, span.into())));
        }
        Ok(first)
    }

    /// The first of the new cells that hold `values`.
    pub fn table(&mut self, span: Span, values: &[Value]) -> Emitted<u64> {
        let first = self.allocate(span, values.len() as u64)?;
        for (cell, &value) in (first..).zip(values) {
            self.set(span, cell, value);
        }
        Ok(first)
    }

    /// The first cell of `text`, as character codes with a 0 after them. Equal strings share their cells.
    pub fn string(&mut self, span: Span, text: &str) -> Emitted<u64> {
        if let Some(&first) = self.strings.get(text) {
            return Ok(first);
        }
        let first = self.allocate(span, text.chars().count() as u64 + 1)?;
        for (cell, letter) in (first..).zip(text.chars()) {
            self.set(span, cell, Value::Int(letter as i64));
        }
        self.strings.insert(text.to_owned(), first);
        Ok(first)
    }

    pub(super) fn into_setup(self) -> Vec<(Instruction, Origin)> {
        self.setup
    }

    fn allocate(&mut self, span: Span, length: u64) -> Emitted<u64> {
        let first = FIRST_CELL + SCRATCH.len() as u64 + self.cells_used;
        if first.saturating_add(length) > MEMORY_CELLS as u64 {
            let message = format!("variables, arrays and strings are past the limit of {MEMORY_CELLS} cells");
            return Err(Diagnostic::new(span, message));
        }
        self.cells_used += length;
        Ok(first)
    }

    fn set(&mut self, span: Span, cell: u64, value: Value) {
        if value != Value::ZERO {
            self.setup.push((Instruction::Push(Target::Ram(cell), value), span.into()));
        }
    }
}
