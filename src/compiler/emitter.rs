//! Writes bakerVM code for any language. It knows variables, routines and [`Term`]s, and no syntax.
//!
//! A front end sets [`Code::origin`] to the source that it is translating, asks for labels and variables, and has
//! terms pushed, assigned or branched on. [`Emitter::finish`] then gives the instructions and their debug information.

mod code;
mod evaluate;
mod layout;
mod term;
#[cfg(test)]
mod tests;

use super::debug_info::{DebugInfo, RoutineInfo, Variable, VariableLocation};
use crate::cpu::Origin;
use crate::cpu::baker::FIRST_FRAME_SLOT;
use crate::cpu::baker::instruction::{Instruction, Operator, Target, Type};
use crate::device::Value;
use crate::source::{Diagnostic, Span};

pub(super) use code::{Addresses, Code, Label, Position};
pub(super) use layout::{DISCARD, RamLayout, SCRATCH};
pub(super) use term::{Array, Domain, Relation, Tag, Term, TermKind};

/// Emitting fails only where the program goes past a limit, or assigns to what is no place.
type Emitted<T = ()> = Result<T, Diagnostic>;

#[derive(Default)]
pub(super) struct Emitter {
    pub code: Code,
    pub layout: RamLayout,
    /// The routine being written, if any.
    frame: Option<Frame>,
    /// Its code ranges are [`Position`]s until [`Self::finish`].
    debug_info: DebugInfo<Position>,
    /// The locals whose blocks are still open, as indices into the debug information.
    open_locals: Vec<usize>,
}

/// A routine keeps its arguments and locals in slots, which it opens by adding to `$bp`.
struct Frame {
    name: Span,
    start: Position,
    /// Where the code around the routine goes on.
    after: Label,
    slots_in_use: u64,
    size: u64,
    /// The two instructions kept for each move of `$bp`, since the size is known only at the routine's end.
    base_moves: Vec<([Position; 2], Operator)>,
}

/// What was in use when a block opened.
pub(super) struct OpenBlock {
    slots_in_use: u64,
    locals: usize,
}

/// A finished program.
pub(super) struct Linked {
    pub instructions: Vec<Instruction>,
    pub origins: Vec<Origin>,
    pub addresses: Addresses,
    pub debug_info: DebugInfo,
}

impl Emitter {
    /// A cell that starts with `value`.
    pub fn global(&mut self, name: Span, holds: Option<Type>, value: Value) -> Emitted<Term> {
        let cell = self.layout.filled(name, 1, value)?;
        self.debug_info.variables.push(Variable::global(name, holds, VariableLocation::Cell(cell)));
        Ok(Term::variable(Target::Ram(cell), holds))
    }

    /// Gives an array from the [`RamLayout`] a name in the debug information.
    pub fn name_array(&mut self, name: Span, Array { first, length, holds }: Array) {
        self.debug_info.variables.push(Variable::global(
            name,
            holds,
            VariableLocation::Cells { first, length },
        ));
    }

    /// A variable that lasts to the end of its block: a slot of the routine's frame, or else a cell.
    pub fn local(&mut self, span: Span, holds: Option<Type>) -> Emitted<Term> {
        let target = match &mut self.frame {
            Some(frame) => {
                frame.slots_in_use += 1;
                frame.size = frame.size.max(frame.slots_in_use);
                Target::Slot(FIRST_FRAME_SLOT + frame.slots_in_use - 1)
            }
            None => Target::Ram(self.layout.filled(span, 1, Value::ZERO)?),
        };
        Ok(Term::variable(target, holds))
    }

    /// Gives a [`Self::local`] a name in the debug information, from here to the end of its block.
    pub fn name_local(&mut self, name: Span, local: &Term) {
        let location = match local.target() {
            Some(Target::Slot(slot)) => VariableLocation::Slot(slot),
            Some(Target::Ram(cell)) => VariableLocation::Cell(cell),
            _ => return,
        };
        let here = self.code.position();
        let routine = self.frame.is_some().then_some(self.debug_info.routines.len());
        self.open_locals.push(self.debug_info.variables.len());
        self.debug_info.variables.push(Variable {
            name,
            holds: local.known,
            location,
            routine,
            scope: Some(here..here),
        });
    }

    pub fn open_block(&self) -> OpenBlock {
        let slots_in_use = self.frame.as_ref().map_or(0, |frame| frame.slots_in_use);
        OpenBlock { slots_in_use, locals: self.open_locals.len() }
    }

    /// Ends the locals that were made since `block` opened, and frees their slots.
    pub fn close_block(&mut self, block: OpenBlock) {
        if let Some(frame) = &mut self.frame {
            frame.slots_in_use = block.slots_in_use;
        }
        for local in self.open_locals.drain(block.locals..) {
            if let Some(scope) = &mut self.debug_info.variables[local].scope {
                scope.end = self.code.position();
            }
        }
    }

    /// Starts a routine at `entry`, which code that runs into it from above skips. Routines do not nest.
    pub fn begin_routine(&mut self, name: Span, entry: Label) -> Emitted {
        let after = self.code.label();
        self.code.leave_for(after)?;
        self.code.place(entry);
        let start = self.code.position();
        self.frame = Some(Frame { name, start, after, slots_in_use: 0, size: 0, base_moves: Vec::new() });
        self.move_base(Operator::Add)
    }

    /// Moves the arguments of the routine just begun from the stack to locals, and names and returns those.
    pub fn receive_arguments(&mut self, parameters: &[(Span, Option<Type>)]) -> Emitted<Vec<Term>> {
        let locals: Vec<Term> =
            parameters.iter().map(|&(name, holds)| self.local(name, holds)).collect::<Emitted<_>>()?;
        for local in locals.iter().rev() {
            self.assign(local, None, &Term::stack())?;
        }
        for (&(name, _), local) in parameters.iter().zip(&locals) {
            self.name_local(name, local);
        }
        Ok(locals)
    }

    /// Closes the frame and returns. A result must be on the stack already.
    pub fn leave_routine(&mut self) -> Emitted {
        self.move_base(Operator::Sub)?;
        self.code.emit(Instruction::Ret)
    }

    pub fn end_routine(&mut self) {
        let Some(Frame { name, start, after, size, base_moves, .. }) = self.frame.take() else { return };
        if size > 0 {
            for ([push, change], operator) in base_moves {
                self.code.fill(push, Instruction::Push(Target::Stack, Value::Addr(size)));
                self.code.fill(change, Instruction::Arithmetic(operator, Target::BasePointer, Target::Stack));
            }
        }
        let routine = Some(self.debug_info.routines.len());
        let variables = &self.debug_info.variables;
        let locals = self.open_locals.partition_point(|&local| variables[local].routine != routine);
        self.close_block(OpenBlock { slots_in_use: 0, locals });
        self.debug_info.routines.push(RoutineInfo {
            name,
            code: start..self.code.position(),
            frame_size: size,
        });
        self.code.place(after);
    }

    fn move_base(&mut self, operator: Operator) -> Emitted {
        if let Some(frame) = &mut self.frame {
            frame.base_moves.push(([self.code.reserve()?, self.code.reserve()?], operator));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Emitted<Linked> {
        self.close_block(OpenBlock { slots_in_use: 0, locals: 0 });
        let (instructions, origins, addresses) = self.code.link(self.layout.into_setup())?;
        let debug_info = self.debug_info.relocate(|position| addresses.of(position));
        Ok(Linked { instructions, origins, addresses, debug_info })
    }
}
