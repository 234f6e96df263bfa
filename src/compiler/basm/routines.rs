//! Routines, which keep their arguments and locals in a frame of slots, and macros, which expand in place.

use std::collections::HashSet;

use super::parser::DIRECTIVES;
use super::resolve::{at, check_count};
use super::scope::{Meaning, Signature};
use super::syntax::{Expression, Form, Routine};
use super::term::Term;
use super::{Checked, Generator, error, too_deep};
use crate::cpu::baker::FIRST_FRAME_SLOT;
use crate::cpu::baker::instruction::{Instruction, Operator, Target};
use crate::device::Value;
use crate::source::limits::{INSTRUCTIONS, NESTING};
use crate::source::{Diagnostic, Span};

/// How many statements and operands macros may expand to. It stops those that explode without making instructions.
const MAX_EXPANDED: usize = 4 * INSTRUCTIONS;

/// The routine being written.
pub(super) struct Frame<'s> {
    signature: Signature<'s>,
    pub slots_in_use: u64,
    size: u64,
    /// The places kept for moving `$bp`, since the size is known only at the routine's end.
    moves: Vec<(usize, Operator)>,
}

impl Frame<'_> {
    pub fn take_slot(&mut self) -> Target {
        self.slots_in_use += 1;
        self.size = self.size.max(self.slots_in_use);
        Target::Slot(FIRST_FRAME_SLOT + self.slots_in_use - 1)
    }
}

#[derive(Default)]
pub(super) struct Expansions {
    /// The names of the macros being expanded, outermost first.
    open: Vec<Span>,
    /// Macros that gave an error, which are not expanded again.
    broken: HashSet<Span>,
    spent: usize,
}

impl Expansions {
    pub fn spend(&mut self, span: Span) -> Checked {
        self.spent += usize::from(!self.open.is_empty());
        match self.are_spent() {
            true => error(span, format!("macros expand past the limit of {INSTRUCTIONS} instructions")),
            false => Ok(()),
        }
    }

    pub fn are_spent(&self) -> bool {
        self.spent > MAX_EXPANDED
    }

    pub fn note_error(&mut self) {
        self.broken.extend(&self.open);
    }
}

impl<'s> Generator<'s> {
    pub(super) fn routine(&mut self, routine: &'s Routine) -> Checked {
        let callee = self.label(routine.name)?;
        // Otherwise the name is defined twice, which is already reported.
        let Some(signature) = callee.routine.filter(|found| std::ptr::eq(found.definition, routine)) else {
            return Ok(());
        };
        let after = self.code.label();
        self.code.leave_for(after)?;
        self.code.place(callee.label);

        self.frame = Some(Frame { signature, slots_in_use: 0, size: 0, moves: Vec::new() });
        let outer_loops = std::mem::take(&mut self.loops);
        let written = self.in_own_scope(&routine.body, |generator| generator.routine_body(signature));
        self.loops = outer_loops;
        if let Some(frame) = self.frame.take().filter(|frame| frame.size > 0) {
            for (position, operator) in frame.moves {
                self.code.fill(position, Instruction::Push(Target::Stack, Value::Addr(frame.size)));
                self.code.fill(
                    position + 1,
                    Instruction::Arithmetic(operator, Target::BasePointer, Target::Stack),
                );
            }
        }
        self.code.place(after);
        written
    }

    fn routine_body(&mut self, Signature { definition, returns_value }: Signature<'s>) -> Checked {
        self.move_base(Operator::Add)?;
        let mut arguments: Vec<Term> = Vec::new();
        for &(name, holds) in &definition.parameters {
            let argument = self.new_local(name, holds)?;
            self.define_local(name, Meaning::Term(argument.clone()))?;
            arguments.push(argument);
        }
        for argument in arguments.iter().rev() {
            self.assign(argument, None, &Term::stack())?;
        }
        let errors_before = self.diagnostics.count();
        self.block(&definition.body)?;
        if !self.code.is_reachable() || self.diagnostics.count() > errors_before {
            Ok(())
        } else if returns_value {
            error(definition.name, "this routine can reach its `end!` without a `return!` that gives a value")
        } else {
            self.leave_routine()
        }
    }

    fn move_base(&mut self, operator: Operator) -> Checked {
        let position = self.code.reserve()?;
        self.code.reserve()?;
        self.frame.iter_mut().for_each(|frame| frame.moves.push((position, operator)));
        Ok(())
    }

    pub(super) fn leave_routine(&mut self) -> Checked {
        self.move_base(Operator::Sub)?;
        self.code.emit(Instruction::Ret)
    }

    pub(super) fn return_value(&mut self, span: Span, value: Option<&Expression>) -> Checked {
        let Some(signature) = self.frame.as_ref().map(|frame| frame.signature) else {
            return error(span, "`return!` belongs in a `routine!`; after a plain label, use `ret`");
        };
        match (value, signature.returns_value) {
            (Some(value), true) => {
                let result = at(value.span, self.operand(value)?.fit(signature.definition.result))?;
                self.assign(&Term::stack(), None, &result)?;
            }
            (None, false) => {}
            (None, true) => return error(span, "this routine returns a value, so `return!` needs one"),
            (Some(_), false) => {
                return error(span, "to return a value from a macro, give the routine a `-> type`");
            }
        }
        self.leave_routine()
    }

    pub(super) fn expand(&mut self, span: Span, name: Span, arguments: &[Expression]) -> Checked {
        let text = self.text(name);
        let Some(&definition) = self.macros.get(text) else {
            return Err(Diagnostic::unknown(
                name,
                "directive or macro",
                text,
                self.macros.names().chain(DIRECTIVES),
            ));
        };
        check_count(
            span,
            text,
            definition.parameters.iter().map(|&parameter| self.text(parameter)),
            arguments,
        )?;
        let meanings: Vec<Meaning<'s>> =
            arguments.iter().map(|argument| self.macro_argument(argument)).collect::<Checked<_>>()?;
        if self.expansions.broken.contains(&definition.name) {
            return Ok(());
        }
        if self.expansions.open.len() == NESTING {
            return too_deep(span, "macros");
        }

        let origin = self.code.origin;
        self.code.origin.macro_use.get_or_insert(span);
        self.expansions.open.push(definition.name);
        let written = self.in_own_scope(&definition.body, |generator| {
            for (&parameter, meaning) in definition.parameters.iter().zip(meanings) {
                generator.define_local(parameter, meaning)?;
            }
            generator.in_block(|generator| {
                generator.statements(&definition.body);
                Ok(())
            })
        });
        self.expansions.open.pop();
        self.code.origin = origin;
        written
    }

    /// An argument keeps the meaning that it has where the macro is used.
    fn macro_argument(&mut self, argument: &Expression) -> Checked<Meaning<'s>> {
        if let Form::Name(name) = argument.form {
            let name = self.text(name);
            if let Some(meaning) = self.find(name).or_else(|| self.find_label(name).map(Meaning::Label)) {
                return Ok(meaning);
            }
        }
        self.operand(argument).map(Meaning::Term)
    }
}
