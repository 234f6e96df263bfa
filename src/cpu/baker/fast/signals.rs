//! Signals in a recording. The shortest become operations; the rest are raised as the interpreter raises them.

use std::ops::Range;

use super::op::{Op, Operand, ZERO};
use super::operations::Code;
use super::recorder::Recorder;
use super::shadow::Place;
use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::memory::{MEMORY_CELLS, Memory};
use crate::device::signal::{CellUse, Intrinsic, Signal};

const EVERY_CELL: Range<i32> = 0..MEMORY_CELLS as i32;

fn is_among(place: Place, cells: &Range<i32>) -> bool {
    matches!(place, Place::Cell(cell) if cells.contains(&cell))
}

impl Recorder<'_> {
    pub fn signal(&mut self, signal: Signal, memory: &Memory) {
        let next = self.shadow.next + 1;
        if let Some(result) = self.inline(signal, memory) {
            self.shadow.stack.truncate(self.shadow.stack.len() - signal.parameters().len());
            self.shadow.stack.extend(result);
            return self.advance(next);
        }
        match signal.effects().cells {
            CellUse::None => {}
            CellUse::Reads => self.store(|place| is_among(place, &EVERY_CELL)),
            CellUse::Writes => self.release(|place| is_among(place, &EVERY_CELL)),
        }
        self.release_stack(0);
        self.advance(next);
        let number = std::mem::take(&mut self.shadow.unpaid);
        let (a, exit) = (self.cache.constant(signal.number().into()), self.snapshot());
        self.emit(Op { a, number, exit, ..Op::new(Code::Signal) });
    }

    /// Does the signal's work, if there is an operation for it with these arguments, and gives its result, if any.
    fn inline(&mut self, signal: Signal, memory: &Memory) -> Option<Option<Operand>> {
        let result = match signal.effects().intrinsic? {
            Intrinsic::BitAnd => self.bitwise(Code::And)?,
            Intrinsic::BitOr => self.bitwise(Code::Or)?,
            Intrinsic::BitXor => self.bitwise(Code::Xor)?,
            Intrinsic::ShiftLeft => self.shift(Code::ShiftLeft)?,
            Intrinsic::ShiftRight => self.shift(Code::ShiftRight)?,
            Intrinsic::Sqrt => self.of_float(Code::Sqrt, Type::Float)?,
            Intrinsic::Floor => self.of_float(Code::Floor, Type::Int)?,
            Intrinsic::Load => self.load_item(0, EVERY_CELL, memory)?,
            Intrinsic::LoadItem => self.array().and_then(|cells| self.load_item(2, cells, memory))?,
            Intrinsic::Store => return self.store_item(1, EVERY_CELL).map(|()| None),
            Intrinsic::StoreItem => {
                return self.array().and_then(|cells| self.store_item(3, cells)).map(|()| None);
            }
            Intrinsic::Pixel => return self.plot().map(|()| None),
        };
        Some(Some(result))
    }

    /// The argument with `depth` others after it, and its value in the example, if it is an `int` or an `addr`.
    fn whole(&mut self, depth: usize) -> Option<(Operand, u64)> {
        let example = match *self.machine.stack.iter().rev().nth(depth)? {
            Value::Int(int) => int as u64,
            Value::Addr(addr) => addr,
            _ => return None,
        };
        Some((self.load_stacked(depth)?, example))
    }

    fn bitwise(&mut self, code: Code) -> Option<Operand> {
        let ((a, _), (b, _)) = (self.whole(1)?, self.whole(0)?);
        Some(self.compute(code, Type::Int, a.register, b.register))
    }

    fn shift(&mut self, code: Code) -> Option<Operand> {
        let ((value, _), (places, example)) = (self.whole(1)?, self.whole(0)?);
        u32::try_from(example).ok()?;
        Some(if places.is_constant() {
            self.compute(code, Type::Int, value.register, places.register)
        } else {
            self.compute_guarded(Op { a: value.register, b: places.register, ..Op::new(code) }, Type::Int)
        })
    }

    fn of_float(&mut self, code: Code, result: Type) -> Option<Operand> {
        let value = self.load_stacked(0).filter(|value| value.kind == Type::Float)?;
        Some(self.compute(code, result, value.register, ZERO))
    }

    fn plot(&mut self) -> Option<()> {
        let ((x, _), (y, _)) = (self.whole(2)?, self.whole(1)?);
        let color = self
            .load_stacked(0)
            .filter(|color| matches!(color.kind, Type::Color | Type::Int | Type::Addr))?;
        self.emit(Op { b: x.register, c: y.register, ..Op::storing(Code::Plot, color) });
        Some(())
    }

    /// The cells that the last two arguments describe, if both are constants and all the cells exist.
    fn array(&mut self) -> Option<Range<i32>> {
        let ((array, first), (items, length)) = (self.whole(1)?, self.whole(0)?);
        let end = first.checked_add(length).filter(|&end| end <= MEMORY_CELLS as u64)?;
        (array.is_constant() && items.is_constant()).then_some(first as i32..end as i32)
    }

    fn load_item(&mut self, index_depth: usize, cells: Range<i32>, memory: &Memory) -> Option<Operand> {
        let (index, example) = self.whole(index_depth).filter(|&(_, index)| index < cells.len() as u64)?;
        let cell = cells.start + example as i32;
        if index.is_constant() {
            return self.load(Place::Cell(cell), memory);
        }
        self.store(|place| is_among(place, &cells));
        let length = self.cache.constant(cells.len() as u64);
        let op = Op { b: index.register, c: length, number: cells.start, ..Op::new(Code::LoadItem) };
        Some(self.compute_guarded(op, Type::of(*memory.cell(cell as usize))))
    }

    fn store_item(&mut self, index_depth: usize, cells: Range<i32>) -> Option<()> {
        let (index, example) = self.whole(index_depth).filter(|&(_, index)| index < cells.len() as u64)?;
        let value = self.load_stacked(index_depth - 1)?;
        if index.is_constant() {
            self.shadow.hold(Place::Cell(cells.start + example as i32), Some(value), true);
            return Some(());
        }
        self.release(|place| is_among(place, &cells));
        let length = self.cache.constant(cells.len() as u64);
        self.guard(Op {
            b: index.register,
            c: length,
            number: cells.start,
            ..Op::storing(Code::StoreItem, value)
        });
        Some(())
    }
}
