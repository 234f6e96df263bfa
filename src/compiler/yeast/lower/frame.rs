//! A function's frame: its locals, and all that must be undone on the way out of a block.

use std::collections::HashMap;

use super::{Lowered, Lowering, values};
use crate::compiler::emitter::{Label, Term};
use crate::compiler::yeast::ir::{Expr, FunctionId, LocalId};
use crate::cpu::baker::instruction::{Instruction, Target};
use crate::device::signal::HeapSignal;

#[derive(Default)]
pub(super) struct Frame {
    slots: HashMap<LocalId, Term>,
    /// The open slots that may hold a reference, innermost last.
    references: Vec<Term>,
    /// How many values wait on the stack for the rest of their expression.
    pub stacked: usize,
    /// How many of the heap's loops are open.
    pub cursors: usize,
    pub loops: Vec<Loop>,
}

/// How much of a frame was in use at some point.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    references: usize,
    stacked: usize,
    cursors: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub next_round: Label,
    pub done: Label,
    pub level: Level,
}

impl Frame {
    pub fn slot(&self, local: LocalId) -> Term {
        self.slots[&local].clone()
    }

    pub fn level(&self) -> Level {
        Level { references: self.references.len(), stacked: self.stacked, cursors: self.cursors }
    }
}

pub(super) fn function(lowering: &mut Lowering<'_>, id: FunctionId, entry: Label) -> Lowered {
    let function = &lowering.program.functions[id.0];
    lowering.frame = Frame::default();
    lowering.emitter.code.origin = function.span.into();
    lowering.emitter.begin_routine(function.span, entry)?;
    for (place, &captured) in (1..).zip(&function.captures) {
        if place < function.captures.len() {
            lowering.emit(Instruction::Dup(Target::Stack))?;
        }
        lowering.take_part(place)?;
        receive(lowering, captured)?;
    }
    for &parameter in function.parameters.iter().rev() {
        receive(lowering, parameter)?;
    }
    values::run(lowering, &function.body)?;
    if lowering.emitter.code.is_reachable() {
        leave_function(lowering, None)?;
    }
    lowering.emitter.end_routine();
    Ok(())
}

/// Opens a slot for `local`, and moves the top of the stack there.
pub(super) fn receive(lowering: &mut Lowering<'_>, local: LocalId) -> Lowered {
    let slot = open_slot(lowering, local)?;
    lowering.emitter.assign(&slot, None, &Term::stack())?;
    name_slot(lowering, local, &slot);
    Ok(())
}

pub(super) fn declare(lowering: &mut Lowering<'_>, local: LocalId, value: &Expr) -> Lowered {
    if lowering.program.locals[local.0].is_boxed {
        lowering.raise(HeapSignal::record_new)?;
        values::push_above(lowering, 1, value)?;
        lowering.raise(HeapSignal::heap_append)?;
    } else if let Some(leaf) = lowering.leaf(value)? {
        let slot = open_slot(lowering, local)?;
        lowering.emitter.assign(&slot, None, &leaf)?;
        name_slot(lowering, local, &slot);
        return Ok(());
    } else {
        values::push(lowering, value)?;
    }
    receive(lowering, local)
}

fn open_slot(lowering: &mut Lowering<'_>, local: LocalId) -> Lowered<Term> {
    let variable = &lowering.program.locals[local.0];
    let holds = lowering.machine_type(&variable.ty).filter(|_| !variable.is_boxed);
    let slot = lowering.emitter.local(lowering.emitter.code.origin.span, holds)?;
    if variable.is_boxed || lowering.program.definitions.is_reference(&variable.ty) {
        lowering.frame.references.push(slot.clone());
    }
    lowering.frame.slots.insert(local, slot.clone());
    Ok(slot)
}

fn name_slot(lowering: &mut Lowering<'_>, local: LocalId, slot: &Term) {
    if let Some((_, span)) = lowering.program.locals[local.0].name {
        lowering.emitter.name_local(span, slot);
    }
}

/// Has `lower` write a block, whose locals end with it.
pub(super) fn scope(
    lowering: &mut Lowering<'_>,
    lower: impl FnOnce(&mut Lowering<'_>) -> Lowered,
) -> Lowered {
    let (block, level) = (lowering.emitter.open_block(), lowering.frame.level());
    lower(lowering)?;
    clear_since(lowering, level)?;
    lowering.frame.references.truncate(level.references);
    lowering.emitter.close_block(block);
    Ok(())
}

/// The slots that have been opened for references since `level`.
pub(super) fn references_since(lowering: &Lowering<'_>, level: Level) -> Vec<Term> {
    lowering.frame.references[level.references..].to_vec()
}

pub(super) fn clear(lowering: &mut Lowering<'_>, slots: &[Term]) -> Lowered {
    if !lowering.emitter.code.is_reachable() {
        return Ok(());
    }
    slots.iter().try_for_each(|slot| lowering.emitter.assign(slot, None, &Term::int(0)))
}

fn clear_since(lowering: &mut Lowering<'_>, level: Level) -> Lowered {
    if !lowering.emitter.code.is_reachable() {
        return Ok(());
    }
    clear(lowering, &references_since(lowering, level))
}

/// Undoes all that was opened since `level`, before a jump out. A result on top of the stack stays there.
pub(super) fn unwind(lowering: &mut Lowering<'_>, level: Level, has_result: bool) -> Lowered {
    for _ in level.stacked..lowering.frame.stacked {
        if has_result {
            lowering.emit(Instruction::Swp(Target::Stack, Target::Stack))?;
        }
        lowering.discard()?;
    }
    for _ in level.cursors..lowering.frame.cursors {
        lowering.raise(HeapSignal::loop_end)?;
    }
    clear_since(lowering, level)
}

pub(super) fn leave_function(lowering: &mut Lowering<'_>, result: Option<&Expr>) -> Lowered {
    if let Some(result) = result {
        values::push(lowering, result)?;
    }
    unwind(lowering, Level::default(), result.is_some())?;
    lowering.emitter.leave_routine()
}
