//! Instruction selection: the code for one of the 23 mnemonics, whose operands may be any expressions.

use super::analysis::{Analysis, SpannedTerm};
use super::macros::Macros;
use super::resolve::{ON_THE_STACK, Resolver};
use super::scopes::{Callee, Scopes};
use super::syntax::{Expression, InstructionLine};
use super::types::{self, at};
use super::{Checked, error};
use crate::compiler::emitter::{Emitter, Term, TermKind};
use crate::cpu::baker::instruction::{Instruction, Opcode, Operator, Target};
use crate::device::signal::Signal;
use crate::source::Span;

pub(super) struct Selector<'a, 's> {
    pub scopes: &'a Scopes<'s>,
    pub macros: &'a mut Macros<'s>,
    pub emitter: &'a mut Emitter,
    pub analysis: &'a mut Analysis,
}

impl<'s> Selector<'_, 's> {
    /// `pushed` holds what the commands just before this one put on the stack, and is brought up to date.
    pub fn write(mut self, span: Span, command: &InstructionLine, pushed: &mut Vec<SpannedTerm>) -> Checked {
        let mut on_stack = std::mem::take(pushed);
        let pushes = match command {
            InstructionLine::Plain(instruction) => self.plain(span, *instruction)?,
            InstructionLine::Operation(opcode, operands) => self.operation(*opcode, operands)?,
            InstructionLine::Dup(operand) => Some(self.dup(operand)?),
            InstructionLine::Jump(condition, name) => {
                let callee = self.scopes.label(*name)?;
                self.analysis.call(callee, &taken_from(&[], parameter_count(callee), span));
                return self.emitter.code.jump(*condition, callee.label);
            }
            InstructionLine::Cast(operand, to) => {
                let TermKind::Raw(target) = *self.operand(operand)?.term.kind else {
                    return error(
                        operand.span,
                        format!("`cast` takes a $ target; elsewhere write {}(...)", to.name()),
                    );
                };
                self.plain(span, Instruction::Cast(target, *to))?
            }
            InstructionLine::Call(name, arguments) => return self.call(span, *name, arguments, &on_stack),
            InstructionLine::Sig(signal, arguments) => {
                return self.signal(span, *signal, arguments, &on_stack);
            }
        };
        if let Some(operand) = pushes {
            on_stack.push(operand);
            *pushed = on_stack;
        }
        Ok(())
    }

    fn resolver(&mut self) -> Resolver<'_, 's> {
        Resolver {
            scopes: self.scopes,
            macros: self.macros,
            layout: &mut self.emitter.layout,
            analysis: self.analysis,
        }
    }

    fn operand(&mut self, expression: &Expression) -> Checked<SpannedTerm> {
        Ok(SpannedTerm { term: self.resolver().operand(expression)?, span: expression.span })
    }

    /// Returns the constant that it pushes, if that is what it does.
    fn plain(&mut self, span: Span, instruction: Instruction) -> Checked<Option<SpannedTerm>> {
        self.analysis.flow.execute(instruction);
        self.emitter.code.emit(instruction)?;
        Ok(match instruction {
            Instruction::Push(Target::Stack, value) => {
                Some(SpannedTerm { term: Term::constant(value), span })
            }
            _ => None,
        })
    }

    fn dup(&mut self, operand: &Expression) -> Checked<SpannedTerm> {
        let operand = self.operand(operand)?;
        self.analysis.flow.assign(&Term::stack(), None, &operand.term);
        match operand.term.target() {
            Some(target) => self.emitter.code.emit(Instruction::Dup(target))?,
            None => self.emitter.push(&operand.term)?,
        }
        Ok(operand)
    }

    /// Returns the operand that it pushes, if that is what it does.
    fn operation(&mut self, opcode: Opcode, operands: &[Expression; 2]) -> Checked<Option<SpannedTerm>> {
        let (a, b) = (self.operand(&operands[0])?, self.operand(&operands[1])?);
        match opcode {
            Opcode::Cmp => self.compare(a, b)?,
            Opcode::Swp => self.swap(&a, &b)?,
            Opcode::Arithmetic(operator) => self.update(operator, a, b)?,
            _ => {
                let source = SpannedTerm { term: at(b.span, types::fit(b.term, a.term.known))?, ..b };
                require_place(&a)?;
                self.analysis.assignment(&a, None, &source);
                self.emitter.assign(&a.term, None, &source.term)?;
                return Ok((a.term.reads_stack() && !source.term.reads_stack()).then_some(source));
            }
        }
        Ok(None)
    }

    /// `add place, source` and the like.
    fn update(&mut self, operator: Operator, place: SpannedTerm, source: SpannedTerm) -> Checked {
        let fitted = types::number(source.term).and_then(|term| types::fit(term, place.term.known));
        let source = SpannedTerm { term: at(source.span, fitted)?, ..source };
        let place = SpannedTerm { term: at(place.span, types::number(place.term))?, ..place };
        require_place(&place)?;
        self.analysis.assignment(&place, Some(operator), &source);
        if place.term.index().is_some() && !self.analysis.may_change_an_item(&place.term, &source.term) {
            // It makes no difference when this item is read, and reading it first is shorter.
            return self.emitter.assign(&place.term, Some(operator), &source.term);
        }
        self.emitter.accumulate(&place.term, operator, &source.term)
    }

    fn compare(&mut self, a: SpannedTerm, b: SpannedTerm) -> Checked {
        let first = self.analysis.before(a.term, &b.term);
        let (first, second, known) = at(a.span.to(b.span), types::matched(first, b.term))?;
        if !self.analysis.buries_the_stack(&first, &second) {
            return self.emitter.compare(&first, &second);
        }
        let block = self.emitter.open_block();
        let waiting = self.emitter.local(b.span, known)?;
        self.emitter.assign(&waiting, None, &second)?;
        self.emitter.compare(&first, &waiting)?;
        self.emitter.close_block(block);
        Ok(())
    }

    fn swap(&mut self, a: &SpannedTerm, b: &SpannedTerm) -> Checked {
        for (operand, other) in [(a, b), (b, a)] {
            require_place(operand)?;
            if operand.term.reads_stack() && other.term.target().is_none() {
                return error(operand.span, ON_THE_STACK);
            }
            self.analysis.assignment(operand, None, other);
        }
        if self.analysis.may_disturb_a_swap(&a.term, &b.term) {
            self.emitter.swap(&a.term, &b.term)
        } else {
            self.emitter.swap_stable(&a.term, &b.term)
        }
    }

    fn call(
        &mut self,
        span: Span,
        name: Span,
        arguments: &[Expression],
        on_stack: &[SpannedTerm],
    ) -> Checked {
        // A label may hold commas, so what looks like arguments may be the rest of its name.
        let with_commas = arguments.last().map_or(name, |last| name.to(last.span));
        let (callee, has_own_arguments) = match self.scopes.find_label(self.scopes.text(with_commas)) {
            Some(callee) => {
                self.analysis.call(callee, &taken_from(on_stack, parameter_count(callee), span));
                (callee, on_stack.len() >= parameter_count(callee))
            }
            None => {
                let callee = self.scopes.label(name)?;
                let arguments = self.resolver().call_arguments(span, callee, arguments)?;
                self.emitter.push_all(&arguments)?;
                (callee, true)
            }
        };
        self.emitter.code.call(callee.label)?;
        if let Some(signature) = callee.routine.filter(|signature| signature.returns_value) {
            let result = Term::stack().tagged(self.analysis.result_of(callee));
            self.analysis.flow.assign(&Term::stack(), None, &result);
            if has_own_arguments {
                let name = self.scopes.text(signature.definition.name);
                self.analysis.result_on_stack(span, name, self.emitter.code.position());
            }
        }
        Ok(())
    }

    fn signal(
        &mut self,
        span: Span,
        signal: Signal,
        arguments: &[Expression],
        on_stack: &[SpannedTerm],
    ) -> Checked {
        let count = signal.parameters().len();
        let terms = if arguments.is_empty() {
            let operands = taken_from(on_stack, count, span);
            self.analysis.signal(span, signal, &operands);
            operands.into_iter().map(|operand| operand.term).collect()
        } else {
            let terms = self.resolver().signal_arguments(span, signal, arguments)?;
            self.emitter.push_all(&terms)?;
            terms
        };
        self.emitter.code.emit(Instruction::Sig(signal))?;
        if signal.result().is_some() {
            let result = Term::new(TermKind::Signal(signal, terms), None);
            self.analysis.flow.assign(&Term::stack(), None, &result);
            if !arguments.is_empty() || on_stack.len() >= count {
                self.analysis.result_on_stack(span, signal.name(), self.emitter.code.position());
            }
        }
        Ok(())
    }
}

fn parameter_count(callee: Callee<'_>) -> usize {
    callee.routine.map_or(0, |signature| signature.definition.parameters.len())
}

/// The top `count` values of the stack, of which the last are known to be `pushed`.
fn taken_from(pushed: &[SpannedTerm], count: usize, span: Span) -> Vec<SpannedTerm> {
    let known = &pushed[pushed.len().saturating_sub(count)..];
    let mut operands = vec![SpannedTerm { term: Term::stack(), span }; count - known.len()];
    operands.extend_from_slice(known);
    operands
}

fn require_place(operand: &SpannedTerm) -> Checked {
    if operand.term.is_place() {
        return Ok(());
    }
    error(operand.span, "this must be a target, a variable or an array's item")
}
