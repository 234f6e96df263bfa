//! The instructions that work out a [`Term`], store into one, or jump on one.

use super::code::Label;
use super::layout::SCRATCH;
use super::scope::BIN;
use super::syntax::Relation;
use super::term::{Array, Shape, Term, builtin_signal};
use super::{Checked, Generator, error};
use crate::cpu::baker::instruction::Target::Stack;
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Target};
use crate::device::Value;

const SWAP: Instruction = Instruction::Swp(Stack, Stack);

/// The target that `term` stands for, if it is a single one.
pub(super) fn target_of(term: &Term) -> Option<Target> {
    if let Shape::Raw(target) | Shape::Variable(target) = *term.shape { Some(target) } else { None }
}

/// The target that an instruction may take `term` from as it is.
fn takeable(term: &Term) -> Option<Target> {
    target_of(term).filter(|_| !matches!(*term.shape, Shape::Variable(Target::Slot(_))))
}

impl Generator<'_> {
    /// Leaves the value of `term` on the stack, and its sources as they were.
    pub(super) fn push(&mut self, term: &Term) -> Checked {
        match &*term.shape {
            Shape::Constant(value) => self.code.emit(Instruction::Push(Stack, *value)),
            // Only a whole operand can be `$st`, so its value is on top already.
            Shape::Raw(Stack) => Ok(()),
            Shape::Raw(target @ Target::Slot(_)) | Shape::Variable(target @ Target::Slot(_)) => {
                self.code.emit(Instruction::Dup(*target))
            }
            Shape::Raw(target) | Shape::Variable(target) => self.code.emit(Instruction::Mov(Stack, *target)),
            Shape::Item(_, place) | Shape::Cell(place) => {
                self.push(place)?;
                self.access(term, "load")
            }
            Shape::Call(label, arguments) => {
                self.push_all(arguments)?;
                self.code.call(*label)
            }
            Shape::Signal(signal, arguments) => {
                self.push_all(arguments)?;
                self.code.emit(Instruction::Sig(*signal))
            }
            Shape::Cast(to, inner) => {
                self.push(inner)?;
                self.code.emit(Instruction::Cast(Stack, *to))
            }
            Shape::Arithmetic(operator, left, right) => {
                self.push(left)?;
                self.apply(*operator, right)
            }
            Shape::Negate(inner) => {
                self.push(inner)?;
                self.negate_top()
            }
            Shape::Abs(inner) => {
                self.push(inner)?;
                self.code.emit(Instruction::Dup(Stack))?;
                self.negate_top()?;
                self.keep_one(Relation::Greater)
            }
            Shape::Choose(relation, a, b) => {
                self.push(a)?;
                self.push(b)?;
                self.keep_one(*relation)
            }
            Shape::Compare(..) | Shape::Not(_) | Shape::And(..) | Shape::Or(..) => self.push_truth(term),
        }
    }

    pub(super) fn push_all(&mut self, terms: &[Term]) -> Checked {
        terms.iter().try_for_each(|term| self.push(term))
    }

    /// Replaces the top of the stack with `top operator right`.
    fn apply(&mut self, operator: Operator, right: &Term) -> Checked {
        let source = match *right.shape {
            Shape::Variable(cell @ Target::Ram(_)) => cell,
            _ => self.push(right).map(|()| Stack)?,
        };
        self.code.emit(Instruction::Arithmetic(operator, Stack, source))
    }

    /// Works for any type of number, by making its zero as `x - x`.
    fn negate_top(&mut self) -> Checked {
        let subtract = Instruction::Arithmetic(Operator::Sub, Stack, Stack);
        let steps = [Instruction::Dup(Stack), Instruction::Dup(Stack), subtract, SWAP, subtract];
        steps.into_iter().try_for_each(|step| self.code.emit(step))
    }

    /// Of the top two values, keeps the lower if it stands in `relation` to the top, or else the top.
    fn keep_one(&mut self, relation: Relation) -> Checked {
        let ordered = self.code.label();
        self.code.emit(Instruction::Cmp(Stack, Stack))?;
        self.jump_on(relation, ordered)?;
        self.code.emit(SWAP)?;
        self.code.place(ordered);
        self.code.emit(Instruction::Mov(BIN, Stack))
    }

    fn push_truth(&mut self, condition: &Term) -> Checked {
        let (fails, done) = (self.code.label(), self.code.label());
        self.branch(condition, false, fails)?;
        self.code.emit(Instruction::Push(Stack, Value::Bool(true)))?;
        self.code.jump(Condition::Always, done)?;
        self.code.place(fails);
        self.code.emit(Instruction::Push(Stack, Value::Bool(false)))?;
        self.code.place(done);
        Ok(())
    }

    /// Raises `load` or `store` for a place whose index or address is already on the stack.
    fn access(&mut self, place: &Term, verb: &str) -> Checked {
        let Shape::Item(Array { first, length, .. }, _) = *place.shape else {
            return self.code.emit(Instruction::Sig(builtin_signal(verb)));
        };
        self.push_all(&[Term::int(first), Term::int(length)])?;
        self.code.emit(Instruction::Sig(builtin_signal(&format!("{verb}_item"))))
    }

    /// `mov place, source`, or with an operator, `add place, source` and the like.
    pub(super) fn assign(&mut self, place: &Term, operator: Option<Operator>, source: &Term) -> Checked {
        if let Some(dest) = target_of(place) {
            if let (None, Some(value)) = (operator, source.value()) {
                return self.code.emit(Instruction::Push(dest, value));
            }
            let src = takeable(source).map_or_else(|| self.push(source).map(|()| Stack), Ok)?;
            return match operator {
                Some(operator) => self.code.emit(Instruction::Arithmetic(operator, dest, src)),
                None if (dest, src) == (Stack, Stack) => Ok(()),
                None => self.code.emit(Instruction::Mov(dest, src)),
            };
        }
        let (Shape::Item(_, index) | Shape::Cell(index)) = &*place.shape else {
            return error(
                self.code.origin.span,
                "the first operand must be a target, a variable or an array's item",
            );
        };
        if reads_stack(source) {
            return self.assign_from_stack(place, operator, source);
        }
        self.push(index)?;
        if operator.is_some() {
            self.code.emit(Instruction::Dup(Stack))?;
            self.access(place, "load")?;
        }
        self.assign(&Term::stack(), operator, source)?;
        self.access(place, "store")
    }

    /// The index would bury the value, so the value waits in a local meanwhile.
    fn assign_from_stack(&mut self, place: &Term, operator: Option<Operator>, source: &Term) -> Checked {
        self.in_block(|generator| {
            let waiting = generator.new_local(generator.code.origin.span, None)?;
            generator.assign(&waiting, None, source)?;
            generator.assign(place, operator, &waiting)
        })
    }

    /// Records how `a` compares with `b`.
    pub(super) fn compare(&mut self, a: &Term, b: &Term) -> Checked {
        let mut targets = [target_of(a), target_of(b)];
        // `cmp` takes both sides before it puts them back, so one slot cannot be both.
        if targets[0] == targets[1] && matches!(targets[0], Some(Target::Slot(_))) {
            targets[1] = None;
        }
        let sides = [(a, targets[0], SCRATCH[0]), (b, targets[1], SCRATCH[1])];
        let homeless = sides.into_iter().filter(|(_, target, _)| target.is_none());
        // Working out one side may itself compare, so the scratch cells are filled last.
        for (side, ..) in homeless.clone().filter(|(side, ..)| side.value().is_none()) {
            self.push(side)?;
        }
        for (side, _, cell) in homeless.rev() {
            self.code.emit(
                side.value().map_or(Instruction::Mov(cell, Stack), |value| Instruction::Push(cell, value)),
            )?;
        }
        self.code.emit(Instruction::Cmp(targets[0].unwrap_or(SCRATCH[0]), targets[1].unwrap_or(SCRATCH[1])))
    }

    /// Jumps to `label` if `condition`, a [`Term::truth`], comes out as `when`.
    pub(super) fn branch(&mut self, condition: &Term, when: bool, label: Label) -> Checked {
        match (&*condition.shape, when) {
            (Shape::Not(inner), _) => self.branch(inner, !when, label),
            (Shape::And(a, b), false) | (Shape::Or(a, b), true) => {
                self.branch(a, when, label)?;
                self.branch(b, when, label)
            }
            (Shape::And(a, b), true) | (Shape::Or(a, b), false) => {
                let settled = self.code.label();
                self.branch(a, !when, settled)?;
                self.branch(b, when, label)?;
                self.code.place(settled);
                Ok(())
            }
            (Shape::Compare(relation, a, b), _) => {
                self.compare(a, b)?;
                self.jump_on(if when { *relation } else { relation.opposite() }, label)
            }
            _ if condition.value() == Some(Value::Bool(when)) => self.code.leave_for(label),
            _ => Ok(()),
        }
    }

    fn jump_on(&mut self, relation: Relation, label: Label) -> Checked {
        relation.conditions().iter().try_for_each(|&condition| self.code.jump(condition, label))
    }
}

/// Whether `source` is `$st`, perhaps cast to fit its place.
fn reads_stack(source: &Term) -> bool {
    match &*source.shape {
        Shape::Cast(_, inner) => reads_stack(inner),
        other => matches!(other, Shape::Raw(Stack)),
    }
}
