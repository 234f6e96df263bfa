//! What each instruction does to the snapshot, and the operations that it leaves.
//!
//! An instruction first reads its operands and emits its guards, none of which changes what the snapshot means, and
//! only then takes and puts. So a failed guard, like a `None` here, leaves the whole instruction to the interpreter.

use super::builder::{Builder, Flow};
use super::op::{Binary, Exit, Op, RecordSet, Unary};
use super::register::{Operand, Register};
use super::snapshot::{Place, Snapshot};
use super::{link, numbers, signals};
use crate::cpu::baker::arithmetic;
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Target, Type};
use crate::cpu::baker::machine::{CURSOR_SLOT, FIRST_FRAME_SLOT, MAX_SLOTS};
use crate::device::Value;
use crate::device::memory::MEMORY_CELLS;

/// How many calls deep a recording follows without touching the real call stack.
const MAX_INLINED_CALLS: usize = 4;
const CURSOR: Place = Place::Slot(CURSOR_SLOT as i32);

pub(super) fn instruction(builder: &mut Builder<'_, '_>, instruction: Instruction) -> Option<Flow> {
    match instruction {
        Instruction::Arithmetic(operator, dest, src) => arithmetic(builder, operator, dest, src)?,
        Instruction::Cmp(a, b) => compare(builder, a, b)?,
        Instruction::Cast(target, to) => {
            let value = read(builder, target, 0)?;
            let result = numbers::cast(builder, value, to);
            transfer(builder, target, result, Some(target))?;
        }
        Instruction::Push(target, value) => {
            let value = builder.constant(value);
            transfer(builder, target, value, None)?;
        }
        Instruction::Mov(dest, src) if moves_cursor(dest, src) => return None,
        Instruction::Mov(dest, src) => {
            let value = read(builder, src, 0)?;
            transfer(builder, dest, value, Some(src))?;
        }
        Instruction::Swp(a, b) => swap(builder, a, b)?,
        Instruction::Dup(target) => {
            let value = read(builder, target, 0)?;
            transfer(builder, Target::Stack, value, None)?;
        }
        Instruction::Nop => {}
        Instruction::Jump(condition, to) => {
            jump(builder, condition, to);
            return Some(Flow::Onward);
        }
        Instruction::Call(to) => return call(builder, to),
        Instruction::Ret => return ret(builder),
        Instruction::Sig(signal) => {
            signals::signal(builder, signal);
            return Some(Flow::Onward);
        }
        Instruction::Halt | Instruction::Pause => return None,
    }
    builder.snapshot.advance(builder.snapshot.next + 1);
    Some(Flow::Onward)
}

fn arithmetic(builder: &mut Builder<'_, '_>, operator: Operator, dest: Target, src: Target) -> Option<()> {
    if dest == Target::BasePointer {
        let right = read(builder, src, 0)?;
        if let Some(by) = base_movement(builder, operator, right) {
            take(builder, src);
            builder.snapshot.move_base(by);
            return Some(());
        }
    }
    let (right, left) = read_both(builder, src, dest)?;
    let result = numbers::calculate(builder, operator, left, right)?;
    take(builder, src);
    take(builder, dest);
    put(builder, dest, result);
    Some(())
}

/// What `operator` adds to `$bp`, if that is a constant and keeps the snapshot's offset small.
fn base_movement(builder: &Builder<'_, '_>, operator: Operator, right: Operand) -> Option<i32> {
    let by = match (operator, builder.value_of(right)?) {
        (Operator::Add, Value::Addr(by)) => by as i64,
        (Operator::Sub, Value::Addr(by)) => by.wrapping_neg() as i64,
        _ => return None,
    };
    let offset = by.saturating_add(builder.snapshot.base_offset.into());
    (offset.unsigned_abs() < MAX_SLOTS as u64).then_some(by as i32)
}

fn compare(builder: &mut Builder<'_, '_>, a: Target, b: Target) -> Option<()> {
    let (second, first) = read_both(builder, b, a)?;
    let kind = match first.kind {
        kind if kind != second.kind => return None,
        kind @ (Type::Int | Type::Float) => kind,
        // The bits of all these are ordered alike, so they share the superinstructions for `addr`.
        Type::Addr | Type::Bool | Type::Color | Type::Char => Type::Addr,
    };
    let (a, b) = (first.register, second.register);
    let (fails_on, exit) = (RecordSet::EMPTY, Exit::NEVER);
    match builder.last_op().copied() {
        // The record is already this one.
        Some(Op::Compare { kind: last_kind, a: last_a, b: last_b, .. })
            if (last_kind, last_a, last_b) == (kind, a, b) => {}
        Some(last)
            if kind == Type::Float
                && let Some(unordered) = fixed_record(builder, last) =>
        {
            *builder.last_op()? = Op::CompareFloats { a, b, fails_on, unordered, exit };
        }
        _ => builder.emit(Op::Compare { kind, a, b, fails_on, exit }),
    }
    Some(())
}

/// What `op` records, if it only compares two constants. A compiler puts that before floats, to decide what a NaN gives.
fn fixed_record(builder: &Builder<'_, '_>, op: Op) -> Option<RecordSet> {
    let Op::Compare { kind, a, b, fails_on: RecordSet::EMPTY, .. } = op else { return None };
    let [a, b] = [a, b].map(|register| builder.value_of(Operand { kind, register }));
    arithmetic::compare(a?, b?).ok()?.map(|record| RecordSet::of(Some(record)))
}

fn swap(builder: &mut Builder<'_, '_>, a: Target, b: Target) -> Option<()> {
    // The second put would go to another slot than the one that was read.
    if b == Target::BasePointer && matches!(place_of(a), Some(Place::Frame(_))) {
        return None;
    }
    let (first, second) = read_both(builder, a, b)?;
    let (first, second) = (apart_from_base(builder, first), apart_from_base(builder, second));
    check_put(builder, b, first)?;
    check_put(builder, a, second)?;
    take(builder, a);
    take(builder, b);
    put(builder, b, first);
    put(builder, a, second);
    Some(())
}

/// Follows the jump the way that it goes now, and guards that it does.
fn jump(builder: &mut Builder<'_, '_>, condition: Condition, to: u32) {
    let taken = condition.holds(builder.machine.comparison);
    let following = builder.snapshot.next + 1;
    let (next, otherwise) = if taken { (to, following) } else { (following, to) };
    builder.snapshot.advance(next);
    if condition == Condition::Always {
        return;
    }
    // A comparison just before the jump can be its guard too.
    let last = builder.last_op();
    if !matches!(
        last,
        Some(
            Op::Compare { fails_on: RecordSet::EMPTY, .. }
                | Op::CompareFloats { fails_on: RecordSet::EMPTY, .. }
        )
    ) {
        builder.emit(Op::Test { fails_on: RecordSet::EMPTY, exit: Exit::NEVER });
    }
    let guard = builder.cache.ops.len() - 1;
    let side_exit =
        builder.cache.add_side_exit(Snapshot { next: otherwise, ..builder.snapshot.clone() }, guard);
    if let Op::Compare { fails_on, exit, .. }
    | Op::CompareFloats { fails_on, exit, .. }
    | Op::Test { fails_on, exit } = &mut builder.cache.ops[guard]
    {
        *fails_on = RecordSet::matching(|record| condition.holds(record) != taken);
        *exit = Exit::to_side_exit(side_exit);
    }
}

fn call(builder: &mut Builder<'_, '_>, to: u32) -> Option<Flow> {
    if to as usize >= builder.program.len() {
        return None;
    }
    let snapshot = &mut builder.snapshot;
    let returns_to = snapshot.next + 1;
    let is_inlined = snapshot.calls.len() < MAX_INLINED_CALLS && !snapshot.calls.contains(&returns_to);
    snapshot.calls.push(returns_to);
    snapshot.advance(to);
    Some(if is_inlined { Flow::Onward } else { link::go_to_entry(builder) })
}

fn ret(builder: &mut Builder<'_, '_>) -> Option<Flow> {
    if let Some(returns_to) = builder.snapshot.calls.pop() {
        builder.snapshot.advance(returns_to);
        return Some(Flow::Onward);
    }
    if builder.machine.calls.is_empty() {
        return None;
    }
    builder.spill_all();
    let exit = builder.guard_exit();
    builder.emit(Op::Return { cost: builder.snapshot.unpaid + 1, exit });
    Some(Flow::Ended)
}

/// Returns `None` for a target that is no slot or cell, or is past the limit.
fn place_of(target: Target) -> Option<Place> {
    match target {
        Target::Slot(slot) if slot < FIRST_FRAME_SLOT => Some(Place::Slot(slot as i32)),
        Target::Slot(slot) if slot < MAX_SLOTS as u64 => {
            Some(Place::Frame(2 * FIRST_FRAME_SLOT as i32 - 1 - slot as i32))
        }
        Target::Ram(cell) if cell < MEMORY_CELLS as u64 => Some(Place::Cell(cell as u32)),
        _ => None,
    }
}

/// Whether using one of the targets can move the other.
fn moves_cursor(a: Target, b: Target) -> bool {
    [a, b].contains(&Target::Framebuffer) && [a, b].map(place_of).contains(&Some(CURSOR))
}

/// What taking from `target` would give, with `depth` values above it if it is the stack.
fn read(builder: &mut Builder<'_, '_>, target: Target, depth: usize) -> Option<Operand> {
    match target {
        Target::Stack => builder.load_stacked(depth),
        Target::Slot(_) | Target::Ram(_) => builder.load(place_of(target)?),
        Target::BasePointer if builder.snapshot.base_offset == 0 => {
            Some(Operand { kind: Type::Addr, register: Register::BASE })
        }
        Target::BasePointer => {
            let offset = builder.cache.constant(i64::from(builder.snapshot.base_offset) as u64);
            Some(builder.binary(Binary::Add, Type::Addr, Register::BASE, offset))
        }
        Target::Framebuffer => {
            let cursor = cursor(builder)?.register;
            let exit = builder.guard_exit();
            Some(builder.compute(Type::Color, |to| Op::LoadPixel { to, cursor, exit }))
        }
        Target::Key(code) => {
            let code = builder.cache.constant(code);
            Some(builder.unary(Unary::KeyIsHeld, Type::Bool, code))
        }
    }
}

/// What taking from `a` and then from `b` would give.
fn read_both(builder: &mut Builder<'_, '_>, a: Target, b: Target) -> Option<(Operand, Operand)> {
    if moves_cursor(a, b) || (a == b && matches!(a, Target::Slot(_))) {
        return None;
    }
    Some((read(builder, a, 0)?, read(builder, b, usize::from(a == Target::Stack))?))
}

fn cursor(builder: &mut Builder<'_, '_>) -> Option<Operand> {
    builder.load(CURSOR).filter(|cursor| cursor.kind == Type::Addr)
}

/// Copies a value out of [`Register::BASE`], which may change while the value is still held.
fn apart_from_base(builder: &mut Builder<'_, '_>, value: Operand) -> Operand {
    if value.register == Register::BASE { builder.copy(value) } else { value }
}

/// Makes sure that a put cannot fault, given that a frame slot is allowed.
fn check_put(builder: &mut Builder<'_, '_>, target: Target, value: Operand) -> Option<()> {
    let is_safe = match target {
        Target::Stack | Target::Key(_) => true,
        Target::Slot(_) | Target::Ram(_) => place_of(target).is_some(),
        Target::BasePointer => value.kind == Type::Addr,
        Target::Framebuffer => cursor(builder).is_some() && value.kind == Type::Color,
    };
    is_safe.then_some(())
}

/// Takes from `source`, which has been read, and puts `value` into `dest`.
fn transfer(
    builder: &mut Builder<'_, '_>,
    dest: Target,
    value: Operand,
    source: Option<Target>,
) -> Option<()> {
    check_put(builder, dest, value)?;
    let value = apart_from_base(builder, value);
    // A frame slot may need a guard, which may as well store.
    let mut stored = None;
    if let Some(Place::Frame(offset)) = place_of(dest)
        && !builder.snapshot.allows_frame(offset)
    {
        builder.observed_index(offset)?;
        let (slot, exit) = (builder.frame_slot(offset), builder.guard_exit());
        builder.emit(Op::StoreFrame { kind: value.kind, slot, value: value.register, exit });
        builder.snapshot.note_checked(offset);
        stored = Some(Place::Frame(offset));
    }
    if let Some(source) = source {
        take(builder, source);
    }
    match stored {
        Some(place) => builder.snapshot.remember(place, value),
        None => put(builder, dest, value),
    }
    Some(())
}

fn take(builder: &mut Builder<'_, '_>, target: Target) {
    match (target, place_of(target)) {
        (Target::Stack, _) => _ = builder.snapshot.stack.pop(),
        (Target::Slot(_), Some(place)) => builder.snapshot.assign(place, None),
        _ => {}
    }
}

fn put(builder: &mut Builder<'_, '_>, target: Target, value: Operand) {
    match (target, place_of(target)) {
        (_, Some(place)) => builder.snapshot.assign(place, Some(value)),
        (Target::Stack, _) => builder.snapshot.stack.push(value),
        (Target::BasePointer, _) => set_base(builder, value.register),
        (Target::Framebuffer, _) => {
            let cursor = builder.snapshot.held(CURSOR).and_then(|held| held.value);
            let cursor = cursor.expect("`check_put` has loaded the cursor").register;
            builder.emit(Op::StorePixel { cursor, color: value.register });
        }
        _ => {}
    }
}

fn set_base(builder: &mut Builder<'_, '_>, value: Register) {
    builder.spill(|place| matches!(place, Place::Frame(_)));
    builder.snapshot.base_offset = 0;
    builder.snapshot.checked = None;
    // If nothing else needs the value, the operation that just made it can write to the base instead.
    let is_dead = !value.is_constant() && !builder.snapshot.uses(value);
    match builder.last_op().and_then(Op::output_mut) {
        Some(output) if is_dead && *output == value => *output = Register::BASE,
        _ => builder.emit(Op::Unary { function: Unary::Move, to: Register::BASE, a: value }),
    }
}
