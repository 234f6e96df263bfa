//! Signals in a recording. Intrinsics become operations; the rest are raised as the interpreter raises them.
//!
//! A function here that returns `None` has no operation for the arguments that it found, so the signal is raised.

mod heap;

use std::ops::Range;

use super::builder::Builder;
use super::op::{Binary, Checked, Exit, Item, Op, Unary};
use super::register::Operand;
use super::snapshot::Place;
use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::heap::NONE;
use crate::device::math::fits_int;
use crate::device::memory::MEMORY_CELLS;
use crate::device::signal::{CellUse, Intrinsic, Signal};

const EVERY_CELL: Range<u32> = 0..MEMORY_CELLS as u32;

pub(super) fn signal(builder: &mut Builder<'_, '_>, signal: Signal) {
    let (next, effects) = (builder.snapshot.next + 1, signal.effects());
    if let Some(intrinsic) = effects.intrinsic
        && let Some(result) = inline(builder, intrinsic)
    {
        let stack = &mut builder.snapshot.stack;
        stack.truncate(stack.len() - signal.parameters().len());
        stack.extend(result);
        builder.snapshot.advance(next);
        return;
    }
    match effects.cells {
        CellUse::None => {}
        CellUse::Reads => builder.write_back(|place| is_among(place, &EVERY_CELL)),
        CellUse::Writes => builder.spill(|place| is_among(place, &EVERY_CELL)),
    }
    builder.spill_stack(0);
    builder.snapshot.advance(next);
    let cost = std::mem::take(&mut builder.snapshot.unpaid);
    let side_exit = builder.side_exit();
    builder.emit(Op::Raise { signal, cost, side_exit });
}

/// Does the signal's work, and gives its result if it has one.
fn inline(builder: &mut Builder<'_, '_>, intrinsic: Intrinsic) -> Option<Option<Operand>> {
    Some(match intrinsic {
        Intrinsic::BitAnd => Some(bitwise(builder, Binary::And)?),
        Intrinsic::BitOr => Some(bitwise(builder, Binary::Or)?),
        Intrinsic::BitXor => Some(bitwise(builder, Binary::Xor)?),
        Intrinsic::ShiftLeft => Some(shift(builder, Checked::ShiftLeft)?),
        Intrinsic::ShiftRight => Some(shift(builder, Checked::ShiftRight)?),
        Intrinsic::Sqrt => Some(of_float(builder, Unary::Sqrt, Type::Float)?),
        Intrinsic::Floor => Some(of_float(builder, Unary::Floor, Type::Int)?),
        Intrinsic::Load => Some(load_item(builder, 0, EVERY_CELL)?),
        Intrinsic::LoadItem => {
            let cells = array(builder)?;
            Some(load_item(builder, 2, cells)?)
        }
        Intrinsic::Store => {
            store_item(builder, 1, EVERY_CELL)?;
            None
        }
        Intrinsic::StoreItem => {
            let cells = array(builder)?;
            store_item(builder, 3, cells)?;
            None
        }
        Intrinsic::Pixel => {
            plot(builder)?;
            None
        }
        Intrinsic::DivideDown => Some(divide_down(builder, Checked::DivideDown)?),
        Intrinsic::Modulo => Some(divide_down(builder, Checked::Modulo)?),
        Intrinsic::CheckedFloor => Some(checked_floor(builder)?),
        Intrinsic::NewBlock(kind) => Some(heap::new_block(builder, kind)?),
        Intrinsic::Append => Some(heap::append(builder)?),
        Intrinsic::HeapItem => Some(heap::item(builder)?),
        Intrinsic::SetHeapItem => {
            heap::set_item(builder)?;
            None
        }
        Intrinsic::Length => Some(heap::length(builder)?),
        Intrinsic::Entry => Some(heap::entry(builder, false)?),
        Intrinsic::GetEntry => Some(heap::entry(builder, true)?),
        Intrinsic::SetEntry => {
            heap::set_entry(builder)?;
            None
        }
        Intrinsic::Rgb => Some(rgb(builder)?),
        Intrinsic::IsNone => {
            let is_none = builder.load_stacked(0)?.kind == Type::of(NONE);
            Some(builder.constant(Value::Bool(is_none)))
        }
        Intrinsic::Unwrap => Some(builder.load_stacked(0).filter(|value| value.kind != Type::of(NONE))?),
        Intrinsic::StepLoop => Some(heap::step_loop(builder)?),
        Intrinsic::LoopValue => Some(heap::loop_value(builder)?),
    })
}

/// The argument with `depth` others after it, and its observed value, if it is an `int` or an `addr`.
fn whole(builder: &mut Builder<'_, '_>, depth: usize) -> Option<(Operand, u64)> {
    let observed = match builder.observed_stacked(depth)? {
        Value::Int(int) => int as u64,
        Value::Addr(addr) => addr,
        _ => return None,
    };
    Some((builder.load_stacked(depth)?, observed))
}

fn bitwise(builder: &mut Builder<'_, '_>, function: Binary) -> Option<Operand> {
    let (a, _) = whole(builder, 1)?;
    let (b, _) = whole(builder, 0)?;
    Some(builder.binary(function, Type::Int, a.register, b.register))
}

fn shift(builder: &mut Builder<'_, '_>, function: Checked) -> Option<Operand> {
    let (value, _) = whole(builder, 1)?;
    let (count, observed) = whole(builder, 0)?;
    if observed > u32::MAX.into() {
        return None;
    }
    let exit = if count.is_constant() { Exit::NEVER } else { builder.guard_exit() };
    Some(builder.checked(function, Type::Int, value.register, count.register, exit))
}

fn divide_down(builder: &mut Builder<'_, '_>, function: Checked) -> Option<Operand> {
    let (a, _) = whole(builder, 1)?;
    let (b, observed) = whole(builder, 0).filter(|&(_, observed)| observed != 0)?;
    if !b.is_constant() {
        let exit = builder.guard_exit();
        return Some(builder.checked(function, Type::Int, a.register, b.register, exit));
    }
    Some(match (function, observed.is_power_of_two() && observed as i64 > 0) {
        (Checked::Modulo, true) => {
            let mask = builder.cache.constant(observed - 1);
            builder.binary(Binary::And, Type::Int, a.register, mask)
        }
        (_, true) => {
            let places = builder.cache.constant(observed.ilog2().into());
            builder.checked(Checked::ShiftRight, Type::Int, a.register, places, Exit::NEVER)
        }
        (_, false) => builder.checked(function, Type::Int, a.register, b.register, Exit::NEVER),
    })
}

fn checked_floor(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    builder.observed_stacked(0)?.float().filter(|&observed| fits_int(observed))?;
    let value = builder.load_stacked(0).filter(|value| value.kind == Type::Float)?.register;
    let exit = builder.guard_exit();
    Some(builder.checked(Checked::FloorInRange, Type::Int, value, value, exit))
}

fn of_float(builder: &mut Builder<'_, '_>, function: Unary, result: Type) -> Option<Operand> {
    let value = builder.load_stacked(0).filter(|value| value.kind == Type::Float)?;
    Some(builder.unary(function, result, value.register))
}

fn rgb(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    let channels = [whole(builder, 2)?, whole(builder, 1)?, whole(builder, 0)?];
    channels.iter().all(|&(_, observed)| observed <= 0xff).then_some(())?;
    let ([red, green, blue], exit) = (channels.map(|(channel, _)| channel.register), builder.guard_exit());
    Some(builder.compute(Type::Color, |to| Op::Rgb { to, red, green, blue, exit }))
}

fn plot(builder: &mut Builder<'_, '_>) -> Option<()> {
    let (x, _) = whole(builder, 2)?;
    let (y, _) = whole(builder, 1)?;
    let color = builder.load_stacked(0)?;
    if !matches!(color.kind, Type::Color | Type::Int | Type::Addr) {
        return None;
    }
    builder.emit(Op::Plot { x: x.register, y: y.register, color: color.register });
    Some(())
}

/// The cells that the last two arguments describe, if both are constants and all the cells exist.
fn array(builder: &mut Builder<'_, '_>) -> Option<Range<u32>> {
    let (array, first) = whole(builder, 1)?;
    let (items, length) = whole(builder, 0)?;
    let end = first.checked_add(length).filter(|&end| end <= MEMORY_CELLS as u64)?;
    (array.is_constant() && items.is_constant()).then_some(first as u32..end as u32)
}

/// The argument at `depth` as an index into `cells`, and the cell that it is observed to name.
fn index_into(builder: &mut Builder<'_, '_>, depth: usize, cells: &Range<u32>) -> Option<(Operand, Place)> {
    let (index, observed) = whole(builder, depth)?;
    (observed < cells.len() as u64).then(|| (index, Place::Cell(cells.start + observed as u32)))
}

fn item(builder: &mut Builder<'_, '_>, index: Operand, cells: &Range<u32>) -> Item {
    Item {
        index: index.register,
        length: builder.cache.constant(cells.len() as u64),
        first_cell: cells.start,
    }
}

fn load_item(builder: &mut Builder<'_, '_>, index_depth: usize, cells: Range<u32>) -> Option<Operand> {
    let (index, cell) = index_into(builder, index_depth, &cells)?;
    if index.is_constant() {
        return builder.load(cell);
    }
    let kind = builder.observed_type(cell)?;
    builder.write_back(|place| is_among(place, &cells));
    let (item, exit) = (item(builder, index, &cells), builder.guard_exit());
    Some(builder.compute(kind, |to| Op::LoadItem { kind, to, item, exit }))
}

/// The value is the argument after the index.
fn store_item(builder: &mut Builder<'_, '_>, index_depth: usize, cells: Range<u32>) -> Option<()> {
    let (index, cell) = index_into(builder, index_depth, &cells)?;
    let value = builder.load_stacked(index_depth - 1)?;
    if index.is_constant() {
        builder.snapshot.assign(cell, Some(value));
        return Some(());
    }
    builder.spill(|place| is_among(place, &cells));
    let (item, exit) = (item(builder, index, &cells), builder.guard_exit());
    builder.emit(Op::StoreItem { kind: value.kind, item, value: value.register, exit });
    Some(())
}

fn is_among(place: Place, cells: &Range<u32>) -> bool {
    matches!(place, Place::Cell(cell) if cells.contains(&cell))
}
