//! The instructions that work out a [`Term`], store into one, or jump on one.

use super::{Array, DISCARD, Domain, Emitted, Emitter, Label, Relation, SCRATCH, Term, TermKind};
use crate::cpu::baker::instruction::Instruction::{Arithmetic, Cast, Cmp, Dup, Mov, Push, Sig, Swp};
use crate::cpu::baker::instruction::Target::Stack;
use crate::cpu::baker::instruction::{Condition, Instruction, Operator, Target};
use crate::device::Value;
use crate::device::signal::Signal;
use crate::source::Diagnostic;

const SWAP: Instruction = Swp(Stack, Stack);
const SUBTRACT: Instruction = Arithmetic(Operator::Sub, Stack, Stack);
/// Pushes the zero of the type of a finite `x`, as `x - x`.
const FINITE_ZERO: [Instruction; 3] = [Dup(Stack), Dup(Stack), SUBTRACT];

#[derive(Clone, Copy)]
enum Access {
    Load,
    Store,
}

impl Emitter {
    /// Leaves the value of `term` on the stack, and its sources as they were.
    pub fn push(&mut self, term: &Term) -> Emitted {
        match &*term.kind {
            TermKind::Constant(value) => self.code.emit(Push(Stack, *value)),
            TermKind::Raw(Stack) => Ok(()),
            TermKind::Raw(target @ Target::Slot(_)) | TermKind::Variable(target @ Target::Slot(_)) => {
                self.code.emit(Dup(*target))
            }
            TermKind::Raw(target) | TermKind::Variable(target) => self.code.emit(Mov(Stack, *target)),
            TermKind::Item(_, index) | TermKind::Cell(index) => {
                self.push(index)?;
                self.access(term, Access::Load)
            }
            TermKind::Call(label, arguments) => {
                self.push_all(arguments)?;
                self.code.call(*label)
            }
            TermKind::Signal(signal, arguments) => {
                self.push_all(arguments)?;
                self.code.emit(Sig(*signal))
            }
            TermKind::Cast(to, inner) => {
                self.push(inner)?;
                self.code.emit(Cast(Stack, *to))
            }
            TermKind::Arithmetic(operator, left, right) => {
                self.push(left)?;
                self.apply(*operator, right)
            }
            TermKind::Negate(domain, inner) => {
                self.push(inner)?;
                self.negate_top(*domain)
            }
            TermKind::Abs(domain, inner) => {
                self.push(inner)?;
                self.abs_of_top(*domain)
            }
            TermKind::Choose(relation, a, b) => {
                self.push(a)?;
                self.push(b)?;
                self.keep_one(*relation)
            }
            TermKind::Compare(..) | TermKind::Not(_) | TermKind::And(..) | TermKind::Or(..) => {
                self.push_truth(term)
            }
        }
    }

    pub fn push_all(&mut self, terms: &[Term]) -> Emitted {
        terms.iter().try_for_each(|term| self.push(term))
    }

    fn emit_all(&mut self, instructions: &[Instruction]) -> Emitted {
        instructions.iter().try_for_each(|&instruction| self.code.emit(instruction))
    }

    /// Replaces the top of the stack with `top operator right`.
    fn apply(&mut self, operator: Operator, right: &Term) -> Emitted {
        if let TermKind::Variable(cell @ Target::Ram(_)) = *right.kind {
            return self.code.emit(Arithmetic(operator, Stack, cell));
        }
        self.push(right)?;
        self.code.emit(Arithmetic(operator, Stack, Stack))
    }

    /// Pushes the zero of the type of the number on top, which may be infinite. It overwrites `spare`, and compares.
    fn push_zero(&mut self, spare: Target) -> Emitted {
        let (finite, discard) = (self.code.label(), Mov(spare, Stack));
        // For an infinity `x - x` is NaN, the one value whose `cmp` with itself leaves this "less" on record.
        self.emit_all(&[Push(spare, Value::Int(0)), Push(Stack, Value::Int(1)), Cmp(spare, Stack), discard])?;
        self.emit_all(&FINITE_ZERO)?;
        self.emit_all(&[Dup(Stack), Cmp(Stack, Stack), discard])?;
        self.code.jump(Condition::Equal, finite)?;
        self.emit_all(&[discard, Push(Stack, Value::Float(0.0))])?;
        self.code.place(finite);
        Ok(())
    }

    fn negate_top(&mut self, domain: Domain) -> Emitted {
        if domain == Domain::Ordinary {
            self.emit_all(&FINITE_ZERO)?;
            return self.emit_all(&[SWAP, SUBTRACT]);
        }
        // Arithmetic may stand between a `cmp` and its jump, so the record is kept as -1, 0 or 1, and made again.
        let [spare, record] = SCRATCH;
        let kept = self.code.label();
        for (sign, condition) in [(-1, Condition::Less), (1, Condition::Greater)] {
            self.code.emit(Push(record, Value::Int(sign)))?;
            self.code.jump(condition, kept)?;
        }
        self.code.emit(Push(record, Value::Int(0)))?;
        self.code.place(kept);
        self.push_zero(spare)?;
        self.emit_all(&[SWAP, SUBTRACT, Push(spare, Value::Int(0)), Cmp(record, spare)])
    }

    fn abs_of_top(&mut self, domain: Domain) -> Emitted {
        if domain == Domain::Ordinary {
            self.code.emit(Dup(Stack))?;
            self.negate_top(domain)?;
            return self.keep_one(Relation::Greater);
        }
        let (positive, done) = (self.code.label(), self.code.label());
        self.push_zero(DISCARD)?;
        self.code.emit(Cmp(Stack, Stack))?;
        self.code.jump(Condition::Greater, positive)?;
        self.emit_all(&[SWAP, SUBTRACT])?;
        self.code.jump(Condition::Always, done)?;
        self.code.place(positive);
        self.code.emit(Mov(DISCARD, Stack))?;
        self.code.place(done);
        Ok(())
    }

    /// Of the top two values, keeps the lower if it stands in `relation` to the top, or else the top.
    fn keep_one(&mut self, relation: Relation) -> Emitted {
        let ordered = self.code.label();
        self.code.emit(Cmp(Stack, Stack))?;
        self.jump_on(relation, ordered)?;
        self.code.emit(SWAP)?;
        self.code.place(ordered);
        self.code.emit(Mov(DISCARD, Stack))
    }

    fn push_truth(&mut self, condition: &Term) -> Emitted {
        let (fails, done) = (self.code.label(), self.code.label());
        self.branch(condition, false, fails)?;
        self.code.emit(Push(Stack, Value::Bool(true)))?;
        self.code.jump(Condition::Always, done)?;
        self.code.place(fails);
        self.code.emit(Push(Stack, Value::Bool(false)))?;
        self.code.place(done);
        Ok(())
    }

    /// Loads or stores a place whose index or address, and then any new value, are already on the stack.
    fn access(&mut self, place: &Term, access: Access) -> Emitted {
        let (by_address, by_index) = match access {
            Access::Load => (Signal::LOAD, Signal::LOAD_ITEM),
            Access::Store => (Signal::STORE, Signal::STORE_ITEM),
        };
        let TermKind::Item(Array { first, length, .. }, _) = *place.kind else {
            return self.code.emit(Sig(by_address));
        };
        self.push_all(&[Term::int(first), Term::int(length)])?;
        self.code.emit(Sig(by_index))
    }

    /// `place = source`, or with an operator, `place = place operator source`. An index is worked out once, first,
    /// and the place is read before the source runs.
    pub fn assign(&mut self, place: &Term, operator: Option<Operator>, source: &Term) -> Emitted {
        if let Some(dest) = place.target() {
            return match operator {
                Some(operator) if place.is_at_risk_from(source) => {
                    self.push(place)?;
                    self.apply(operator, source)?;
                    self.code.emit(Mov(dest, Stack))
                }
                _ => self.assign_target(dest, operator, source),
            };
        }
        let Some(index) = place.index() else {
            return Err(Diagnostic::new(
                self.code.origin.span,
                "this assigns to something that holds no value",
            ));
        };
        if source.reads_stack() {
            // The index would bury the value, so the value waits in a local meanwhile.
            let block = self.open_block();
            let waiting = self.local(self.code.origin.span, None)?;
            self.assign(&waiting, None, source)?;
            self.assign(place, operator, &waiting)?;
            self.close_block(block);
            return Ok(());
        }
        self.push(index)?;
        if operator.is_some() {
            self.code.emit(Dup(Stack))?;
            self.access(place, Access::Load)?;
        }
        self.assign_target(Stack, operator, source)?;
        self.access(place, Access::Store)
    }

    /// As [`Self::assign`] with an operator, but the place is read after the source has run, as `add` reads it.
    pub fn accumulate(&mut self, place: &Term, operator: Operator, source: &Term) -> Emitted {
        let Some(index) = place.index().filter(|_| source.may_write()) else {
            return self.assign(&place.clone().stable(), Some(operator), source);
        };
        self.push(index)?;
        self.push(source)?;
        self.emit_all(&[Mov(SCRATCH[0], Stack), Dup(Stack)])?;
        self.access(place, Access::Load)?;
        self.code.emit(Arithmetic(operator, Stack, SCRATCH[0]))?;
        self.access(place, Access::Store)
    }

    fn assign_target(&mut self, dest: Target, operator: Option<Operator>, source: &Term) -> Emitted {
        let src = match *source.kind {
            TermKind::Constant(value) if operator.is_none() => return self.code.emit(Push(dest, value)),
            // A variable in a slot is not among these, since taking its value would empty it.
            TermKind::Raw(target) | TermKind::Variable(target @ Target::Ram(_)) => target,
            _ => {
                self.push(source)?;
                Stack
            }
        };
        match operator {
            Some(operator) => self.code.emit(Arithmetic(operator, dest, src)),
            None if (dest, src) == (Stack, Stack) => Ok(()),
            None => self.code.emit(Mov(dest, src)),
        }
    }

    /// Finds two places, from left to right, and then exchanges their values.
    pub fn swap(&mut self, a: &Term, b: &Term) -> Emitted {
        if matches!(a.target(), Some(Target::Slot(_))) && a.target() == b.target() {
            // `swp` would find the slot empty when it took from it the second time.
            return Ok(());
        }
        for index in [a, b].into_iter().filter_map(Term::index) {
            self.push(index)?;
        }
        let b = self.pop_index(b, SCRATCH[1])?;
        let a = self.pop_index(a, SCRATCH[0])?;
        self.swap_stable(&a, &b)
    }

    /// The same place as `place`, whose index moves from the stack to `cell`.
    fn pop_index(&mut self, place: &Term, cell: Target) -> Emitted<Term> {
        let index = Term::variable(cell, None);
        let kind = match *place.kind {
            TermKind::Item(array, _) => TermKind::Item(array, index),
            TermKind::Cell(_) => TermKind::Cell(index),
            _ => return Ok(place.clone()),
        };
        self.code.emit(Mov(cell, Stack))?;
        Ok(Term::new(kind, place.known))
    }

    /// As [`Self::swap`], for places whose indices may be worked out twice, before and after `a` changes.
    pub fn swap_stable(&mut self, a: &Term, b: &Term) -> Emitted {
        if let Some((a, b)) = a.target().zip(b.target()) {
            return self.code.emit(Swp(a, b));
        }
        self.push(a)?;
        self.assign(a, None, b)?;
        self.assign(b, None, &Term::stack())
    }

    /// Records how `a` compares with `b`.
    pub fn compare(&mut self, a: &Term, b: &Term) -> Emitted {
        let mut targets = [a.target().filter(|_| !a.is_at_risk_from(b)), b.target()];
        // `cmp` takes both sides before it puts them back, so one slot cannot be both.
        if targets[0] == targets[1] && matches!(targets[0], Some(Target::Slot(_))) {
            targets[1] = None;
        }
        let sides = [(a, targets[0], SCRATCH[0]), (b, targets[1], SCRATCH[1])];
        // Working out one side may itself compare, so the scratch cells are filled last.
        for (side, target, _) in sides {
            if target.is_none() && side.value().is_none() {
                self.push(side)?;
            }
        }
        for (side, target, cell) in sides.into_iter().rev() {
            match (target, side.value()) {
                (Some(_), _) => {}
                (None, Some(value)) => self.code.emit(Push(cell, value))?,
                (None, None) => self.code.emit(Mov(cell, Stack))?,
            }
        }
        self.code.emit(Cmp(targets[0].unwrap_or(SCRATCH[0]), targets[1].unwrap_or(SCRATCH[1])))
    }

    /// Jumps to `label` if `condition`, a bool, comes out as `when`.
    pub fn branch(&mut self, condition: &Term, when: bool, label: Label) -> Emitted {
        match (&*condition.kind, when) {
            (TermKind::Not(inner), _) => self.branch(inner, !when, label),
            (TermKind::And(a, b), false) | (TermKind::Or(a, b), true) => {
                self.branch(a, when, label)?;
                self.branch(b, when, label)
            }
            (TermKind::And(a, b), true) | (TermKind::Or(a, b), false) => {
                let settled = self.code.label();
                self.branch(a, !when, settled)?;
                self.branch(b, when, label)?;
                self.code.place(settled);
                Ok(())
            }
            (TermKind::Compare(relation, a, b), _) => {
                self.compare(a, b)?;
                self.jump_on(if when { *relation } else { relation.opposite() }, label)
            }
            (&TermKind::Constant(value), _) if value == Value::Bool(when) => self.code.leave_for(label),
            (TermKind::Constant(_), _) => Ok(()),
            // Any other term is a bool. Unlike `==`, both this relation and its opposite are one jump.
            _ => {
                self.compare(condition, &Term::constant(Value::Bool(true)))?;
                self.jump_on(if when { Relation::GreaterOrEqual } else { Relation::Less }, label)
            }
        }
    }

    fn jump_on(&mut self, relation: Relation, label: Label) -> Emitted {
        relation.conditions().iter().try_for_each(|&condition| self.code.jump(condition, label))
    }
}
