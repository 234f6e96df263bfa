//! The heap's signals in a recording. Each becomes an operation only if that operation's guard would pass now.

use super::whole;
use crate::cpu::baker::fast::builder::Builder;
use crate::cpu::baker::fast::op::Op;
use crate::cpu::baker::fast::register::{Operand, Register};
use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::heap::{BlockKind, QuickKey, is_none};

pub(super) fn new_block(builder: &mut Builder<'_, '_>, of: BlockKind) -> Option<Operand> {
    builder.bus.devices.heap.has_room().then_some(())?;
    let exit = builder.guard_exit();
    Some(builder.compute(Type::Addr, |to| Op::NewBlock { to, of, exit }))
}

pub(super) fn append(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    builder.bus.devices.heap.has_room().then_some(())?;
    let ((block, _), value) = (reference(builder, 1)?, builder.load_stacked(0)?);
    let exit = builder.guard_exit();
    builder.emit(Op::Append { kind: value.kind, block, value: value.register, exit });
    Some(Operand { kind: Type::Addr, register: block })
}

pub(super) fn item(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    let ((block, addr), (index, place)) = (reference(builder, 1)?, whole(builder, 0)?);
    let kind = Type::of(*builder.bus.devices.heap.try_item(addr, place)?);
    let exit = builder.guard_exit();
    Some(builder.compute(kind, |to| Op::LoadField { kind, to, block, index: index.register, exit }))
}

pub(super) fn set_item(builder: &mut Builder<'_, '_>) -> Option<()> {
    let ((block, addr), (index, place)) = (reference(builder, 2)?, whole(builder, 1)?);
    builder.bus.devices.heap.try_item_mut(addr, place)?;
    let value = builder.load_stacked(0)?;
    let exit = builder.guard_exit();
    builder.emit(Op::StoreField {
        kind: value.kind,
        block,
        index: index.register,
        value: value.register,
        exit,
    });
    Some(())
}

pub(super) fn length(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    let (object, addr) = reference(builder, 0)?;
    builder.bus.devices.heap.try_length(Value::Addr(addr))?;
    let exit = builder.guard_exit();
    Some(builder.compute(Type::Int, |to| Op::Length { to, object, exit }))
}

pub(super) fn entry(builder: &mut Builder<'_, '_>, may_be_missing: bool) -> Option<Operand> {
    let ((dictionary, addr), key) = (reference(builder, 1)?, builder.load_stacked(0)?);
    let found = *builder.bus.devices.heap.try_get(addr, QuickKey::of(builder.observed_stacked(0)?)?)?;
    (may_be_missing || !is_none(found)).then_some(())?;
    let (kind, exit) = (Type::of(found), builder.guard_exit());
    Some(builder.compute(kind, |to| Op::LoadEntry {
        kind,
        to,
        dictionary,
        key: key.register,
        of: key.kind,
        exit,
    }))
}

pub(super) fn set_entry(builder: &mut Builder<'_, '_>) -> Option<()> {
    let ((dictionary, addr), key, value) =
        (reference(builder, 2)?, builder.load_stacked(1)?, builder.load_stacked(0)?);
    let heap = &builder.bus.devices.heap;
    heap.try_get(addr, QuickKey::of(builder.observed_stacked(1)?)?).filter(|_| heap.has_room())?;
    let (kind, exit) = (value.kind, builder.guard_exit());
    builder.emit(Op::StoreEntry {
        kind,
        dictionary,
        key: key.register,
        value: value.register,
        of: key.kind,
        exit,
    });
    Some(())
}

pub(super) fn step_loop(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    builder.bus.devices.heap.is_in_list_loop().then_some(())?;
    let exit = builder.guard_exit();
    Some(builder.compute(Type::Bool, |to| Op::StepLoop { to, exit }))
}

pub(super) fn loop_value(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    let kind = Type::of(*builder.bus.devices.heap.try_loop_value()?);
    let exit = builder.guard_exit();
    Some(builder.compute(kind, |to| Op::LoopValue { kind, to, exit }))
}

/// The argument with `depth` others after it, and its observed value, if it is an `addr`.
fn reference(builder: &mut Builder<'_, '_>, depth: usize) -> Option<(Register, u64)> {
    let (operand, addr) = whole(builder, depth)?;
    (operand.kind == Type::Addr).then_some((operand.register, addr))
}
