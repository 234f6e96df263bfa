//! Expands each statement to plain instructions.

use super::code::Label;
use super::evaluate::target_of;
use super::resolve::at;
use super::scope::Meaning;
use super::syntax::{Action, Binding, Block, Branch, Count, Expression, Relation, Statement};
use super::term::{Shape, Term};
use super::{Checked, Generator, error, too_deep};
use crate::cpu::baker::instruction::{Instruction, Opcode, Operator, Type};
use crate::device::Value;
use crate::source::Span;
use crate::source::limits::NESTING;

/// Where `continue!` and `break!` go.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    again: Label,
    done: Label,
}

impl<'s> Generator<'s> {
    pub(super) fn statements(&mut self, block: &'s Block) {
        for statement in block {
            if self.code.is_past_limit() || self.diagnostics.is_full() || self.expansions.are_spent() {
                return;
            }
            self.code.origin.span = statement.span;
            let written = self.expansions.spend(statement.span).and_then(|()| self.statement(statement));
            self.report(written);
        }
    }

    /// Runs `write`, and then forgets the locals that it made.
    pub(super) fn in_block(&mut self, write: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let (locals, slots) = (self.scope.locals.len(), self.frame.as_ref().map(|frame| frame.slots_in_use));
        let written = write(self);
        self.scope.locals.truncate(locals);
        if let Some((frame, slots)) = self.frame.as_mut().zip(slots) {
            frame.slots_in_use = slots;
        }
        written
    }

    pub(super) fn block(&mut self, block: &'s Block) -> Checked {
        let origin = self.code.origin;
        if self.block_depth == NESTING {
            return too_deep(origin.span, "blocks");
        }
        self.block_depth += 1;
        let written = self.in_block(|generator| {
            generator.statements(block);
            Ok(())
        });
        self.block_depth -= 1;
        self.code.origin = origin;
        written
    }

    fn statement(&mut self, statement: &'s Statement) -> Checked {
        let span = statement.span;
        match &statement.action {
            Action::Label(name) => self.label(*name).map(|callee| self.code.place(callee.label)),
            Action::Plain(Instruction::Ret) if self.frame.is_some() => self.leave_routine(),
            Action::Plain(instruction) => self.code.emit(*instruction),
            Action::Jump(condition, name) => self.code.jump(*condition, self.label(*name)?.label),
            Action::Operation(opcode, operands) => self.operation(*opcode, &operands[0], &operands[1]),
            Action::Cast(operand, to) => match *self.operand(operand)?.shape {
                Shape::Raw(target) => self.code.emit(Instruction::Cast(target, *to)),
                _ => error(
                    operand.span,
                    format!("`cast` takes a $ target; elsewhere write {}(...)", to.name()),
                ),
            },
            Action::Dup(operand) => {
                let term = self.operand(operand)?;
                match target_of(&term) {
                    Some(target) => self.code.emit(Instruction::Dup(target)),
                    None => self.push(&term),
                }
            }
            Action::Call(name, arguments) => self.call(span, *name, arguments),
            Action::Sig(signal, arguments) => {
                if !arguments.is_empty() {
                    let arguments = self.signal_arguments(span, *signal, arguments)?;
                    self.push_all(&arguments)?;
                }
                self.code.emit(Instruction::Sig(*signal))
            }
            Action::If(branches) => self.conditional(branches),
            Action::Loop(branch) => self.repeat(branch),
            Action::For(count) => self.in_block(|generator| generator.count_through(count)),
            Action::Break => self.code.leave_for(self.innermost_loop(span)?.done),
            Action::Continue => self.code.leave_for(self.innermost_loop(span)?.again),
            Action::Local(bindings) => bindings.iter().try_for_each(|binding| self.local_binding(binding)),
            Action::Return(value) => self.return_value(span, value.as_deref()),
            Action::UseMacro(name, arguments) => self.expand(span, *name, arguments),
            Action::Routine(_) | Action::Macro(_) | Action::Declare(_) if !self.scope.is_outermost() => {
                error(span, "this belongs outside any routine or macro; is an `end!` missing above?")
            }
            Action::Routine(routine) => self.routine(routine),
            Action::Macro(_) | Action::Declare(_) | Action::Unreadable(_) => Ok(()),
        }
    }

    fn operation(&mut self, opcode: Opcode, first: &Expression, second: &Expression) -> Checked {
        let (a, b) = (self.operand(first)?, self.operand(second)?);
        match opcode {
            Opcode::Cmp => {
                let (a, b, _) =
                    Term::matched(a, b).or_else(|cause| error(first.span.to(second.span), cause))?;
                self.compare(&a, &b)
            }
            Opcode::Swp => match target_of(&a).zip(target_of(&b)) {
                Some((a, b)) => self.code.emit(Instruction::Swp(a, b)),
                None => self.swap(first, second),
            },
            Opcode::Arithmetic(operator) => {
                let source = at(second.span, b.number().and_then(|source| source.fit(a.known)))?;
                self.assign(&at(first.span, a.number())?, Some(operator), &source)
            }
            _ => self.assign(&a, None, &at(second.span, b.fit(a.known))?),
        }
    }

    fn swap(&mut self, first: &Expression, second: &Expression) -> Checked {
        let (a, b) = (self.term(first)?, self.term(second)?);
        self.push(&a)?;
        self.assign(&a, None, &b)?;
        self.assign(&b, None, &Term::stack())
    }

    fn call(&mut self, span: Span, name: Span, arguments: &[Expression]) -> Checked {
        let with_commas = arguments.last().map_or(name, |last| name.to(last.span));
        if let Some(callee) = self.find_label(self.text(with_commas)) {
            return self.code.call(callee.label);
        }
        let callee = self.label(name)?;
        let arguments = self.call_arguments(span, callee, arguments)?;
        self.push_all(&arguments)?;
        self.code.call(callee.label)
    }

    fn local_binding(&mut self, Binding { name, length, value }: &Binding) -> Checked {
        if let Some(length) = length {
            return error(length.span, "an array cannot be local; declare it with `var!`");
        }
        let value = value.as_ref().map(|value| self.operand(value)).transpose();
        // A local whose value is wrong is still defined, so that its uses are not errors too.
        let value = self.report(value).flatten();
        let local = self.new_local(*name, value.as_ref().and_then(|value| value.known))?;
        self.assign(&local, None, &value.unwrap_or(Term::int(0)))?;
        self.define_local(*name, Meaning::Term(local))
    }

    /// Jumps to `label` unless `condition` holds. A wrong condition is reported, and its block is still checked.
    fn unless(&mut self, condition: Option<&Expression>, label: Label) -> Checked {
        let Some(condition) = condition else { return Ok(()) };
        self.code.origin.span = condition.span;
        let term = self.condition(condition);
        self.report(term).map_or(Ok(()), |term| self.branch(&term, false, label))
    }

    fn conditional(&mut self, branches: &'s [Branch]) -> Checked {
        let done = self.code.label();
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            let skip = self.code.label();
            self.unless(condition.as_ref(), skip)?;
            self.block(body)?;
            if index + 1 < branches.len() {
                self.code.leave_for(done)?;
            }
            self.code.place(skip);
        }
        self.code.place(done);
        Ok(())
    }

    fn repeat(&mut self, Branch { condition, body }: &'s Branch) -> Checked {
        let exits = Loop { again: self.code.label(), done: self.code.label() };
        self.code.place(exits.again);
        self.unless(condition.as_ref(), exits.done)?;
        self.loop_body(exits, body)?;
        self.code.leave_for(exits.again)?;
        self.code.place(exits.done);
        Ok(())
    }

    fn count_through(&mut self, count: &'s Count) -> Checked {
        let stride = match &count.stride {
            None => 1,
            Some(stride) => match self.constant(stride)? {
                Value::Int(stride) if stride != 0 => stride,
                _ => return error(stride.span, "a step is an int other than 0"),
            },
        };
        let first = at(count.first.span, self.term(&count.first)?.fit(Some(Type::Int)))?;
        let mut bound = at(count.bound.span, self.term(&count.bound)?.fit(Some(Type::Int)))?;
        let counter = self.new_local(count.name, Some(Type::Int))?;
        self.assign(&counter, None, &first)?;
        if bound.value().is_none() {
            let fixed = self.new_local(count.name, Some(Type::Int))?;
            self.assign(&fixed, None, &bound)?;
            bound = fixed;
        }
        self.define_local(count.name, Meaning::Term(counter.clone()))?;
        let relation = match (stride > 0, count.inclusive) {
            (true, false) => Relation::Less,
            (true, true) => Relation::LessOrEqual,
            (false, false) => Relation::Greater,
            (false, true) => Relation::GreaterOrEqual,
        };

        let (test, exits) = (self.code.label(), Loop { again: self.code.label(), done: self.code.label() });
        self.code.place(test);
        self.branch(&at(count.name, Term::compare(relation, counter.clone(), bound))?, false, exits.done)?;
        self.loop_body(exits, &count.body)?;
        self.code.place(exits.again);
        self.assign(&counter, Some(Operator::Add), &Term::int(stride))?;
        self.code.leave_for(test)?;
        self.code.place(exits.done);
        Ok(())
    }

    fn loop_body(&mut self, exits: Loop, body: &'s Block) -> Checked {
        self.loops.push(exits);
        let written = self.block(body);
        self.loops.pop();
        written
    }

    fn innermost_loop(&self, span: Span) -> Checked<Loop> {
        self.loops.last().copied().map_or_else(|| error(span, "this is not inside a loop"), Ok)
    }
}
