//! What can only be judged once the whole program is known: its warnings, and which of its code needs correcting.
//!
//! The assembler tells an [`Analysis`] of each value that it moves. Afterwards [`flow`] works out what each variable
//! may hold, [`effects`] what each call may touch, and [`leaks`] which results stay on the stack.

mod corrections;
mod effects;
mod flow;
mod leaks;
mod values;
mod warnings;

use super::scopes::Callee;
use crate::compiler::emitter::{Domain, Label, Linked, Position, Term};
use crate::cpu::Origin;
use crate::cpu::baker::instruction::{Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::{Role, Signal};
use crate::source::{Diagnostics, Span};
use corrections::Hazard;
use flow::{Node, ValueFlow};
use warnings::{Lints, Usage};

pub(super) use corrections::Corrections;

/// A term, and where it was written.
#[derive(Clone)]
pub(super) struct SpannedTerm {
    pub term: Term,
    pub span: Span,
}

pub(super) struct Analysis {
    pub flow: ValueFlow,
    /// The line that used the macro being expanded, if any.
    pub macro_use: Option<Span>,
    corrections: Corrections,
    lints: Lints,
}

pub(super) struct Findings {
    pub warnings: Diagnostics,
    /// What a second pass must correct, if anything.
    pub corrections: Option<Corrections>,
}

/// Notes on what the program does.
impl Analysis {
    pub fn new(corrections: Corrections) -> Self {
        Self { flow: ValueFlow::new(), macro_use: None, corrections, lints: Lints::default() }
    }

    pub fn conclude(self, program: &Linked) -> Findings {
        let solution = self.flow.solve();
        Findings {
            warnings: self.lints.check(&solution, program),
            corrections: self.corrections.check(&solution, program),
        }
    }

    fn origin(&self, span: Span) -> Origin {
        Origin { span, macro_use: self.macro_use }
    }

    fn used_for(&mut self, usage: Usage, term: &Term, span: Span) {
        let node = self.flow.node(term);
        self.lints.note_use(usage, node, term.known, self.origin(span));
    }

    /// `value` goes where the program keeps values of the type `holds`.
    fn stored_as(&mut self, holds: Option<Type>, value: &Term, span: Span) {
        if let Some(holds) = holds.filter(|&holds| value.known != Some(holds)) {
            self.used_for(Usage::StoredAs(holds), value, span);
        }
    }

    fn written_through(&mut self, address: &Term, span: Span) {
        let base = self.flow.base_of(address);
        self.lints.note_use(Usage::WrittenThrough, base, None, self.origin(span));
    }

    /// `mov place, source`, or with an operator, `add place, source` and the like.
    pub fn assignment(&mut self, place: &SpannedTerm, operator: Option<Operator>, source: &SpannedTerm) {
        self.flow.assign(&place.term, operator, &source.term);
        if let Some(address) = flow::address_in(&place.term) {
            self.written_through(address, place.span);
        }
        match (operator, place.term.tag) {
            (None, variable) => {
                self.stored_as(self.flow.type_held_by(&place.term), &source.term, source.span);
                if let Some(variable) = variable {
                    self.lints.note_overwritten(variable);
                }
            }
            (Some(Operator::Add), _) => self.used_for(Usage::Added, &source.term, source.span),
            (Some(_), _) => {}
        }
    }

    pub fn signal(&mut self, span: Span, signal: Signal, arguments: &[SpannedTerm]) {
        let terms: Vec<Term> = arguments.iter().map(|argument| argument.term.clone()).collect();
        let copied = self.flow.raise(signal, &terms);
        for (parameter, SpannedTerm { term, span: own_span }) in signal.parameters().iter().zip(arguments) {
            match parameter.role {
                Role::Plain | Role::Stored => {}
                Role::Whole => self.used_for(Usage::Whole(signal), term, span),
                Role::Shown => self.used_for(Usage::Shown(signal), term, *own_span),
                Role::Letter => self.used_for(Usage::Letter, term, *own_span),
                Role::Text => self.lints.note_passed(self.flow.node(term)),
                Role::Source => self.lints.note_address(self.flow.node(term)),
                Role::Destination => {
                    self.lints.note_address(self.flow.node(term));
                    self.written_through(term, *own_span);
                    if let Some(value) = &copied {
                        let value_span =
                            signal.argument(Role::Stored, arguments).map_or(span, |value| value.span);
                        self.stored_as(self.flow.type_held_at(term), value, value_span);
                    }
                }
            }
        }
    }

    pub fn call(&mut self, callee: Callee<'_>, arguments: &[SpannedTerm]) {
        for (index, SpannedTerm { term, span }) in arguments.iter().enumerate() {
            let Some(signature) = callee.routine else {
                self.flow.assign(&Term::stack(), None, term);
                continue;
            };
            let argument = self.flow.node(term);
            let parameter = self.flow.pass(callee.label, index, argument);
            self.lints.note_argument(parameter, argument, self.origin(*span));
            self.stored_as(signature.definition.parameters[index].1, term, *span);
        }
    }

    pub fn result(&mut self, routine: Label, declared: Option<Type>, value: &SpannedTerm) {
        self.flow.give_result(routine, &value.term);
        self.stored_as(declared, &value.term, value.span);
    }

    pub fn result_of(&mut self, callee: Callee<'_>) -> Node {
        if callee.routine.is_some() { self.flow.result(callee.label) } else { self.flow.node(&Term::stack()) }
    }

    /// The `call` or `sig` that ends at `end` has left the result of `name` on the stack.
    pub fn result_on_stack(&mut self, span: Span, name: &str, end: Position) {
        self.lints.note_result(name, end, self.origin(span));
    }

    /// `a + b` was written, and came to `sum`.
    pub fn sum(&mut self, span: Span, operands: &[SpannedTerm; 2], sum: &Term) {
        let sides =
            [0, 1].map(|side| (self.flow.node(&operands[side].term), operands[side].term.value().is_some()));
        self.lints.note_sum(sides, self.flow.node(sum), self.origin(span));
    }

    /// Something like `2 ^ 8` was written, and came to `result`.
    pub fn power(&mut self, span: Span, result: &Term) {
        if let Some(value) = result.value() {
            self.lints.note_power(value, self.origin(span));
        }
    }
}

/// The choices between the release's code and the corrected code. See [`Corrections`].
impl Analysis {
    /// `first`, ready to be an operand that is worked out before `later`.
    pub fn before(&mut self, first: Term, later: &Term) -> Term {
        let hazard = first.is_at_risk_from(later).then(|| Hazard::Overwritten(first.clone(), later.clone()));
        if self.corrections.applies(hazard) { first } else { first.stable() }
    }

    /// Whether working out `source` may change the `item` that it is to be added to.
    pub fn may_change_an_item(&mut self, item: &Term, source: &Term) -> bool {
        self.corrections
            .applies(source.may_write().then(|| Hazard::Overwritten(item.clone(), source.clone())))
    }

    pub fn may_disturb_a_swap(&mut self, a: &Term, b: &Term) -> bool {
        self.corrections.applies(match (a.target(), b.target()) {
            (Some(one @ Target::Slot(_)), Some(other)) if one == other => Some(Hazard::Certain),
            (Some(_), Some(_)) => None,
            _ => Some(Hazard::Swap(a.clone(), b.clone())),
        })
    }

    /// Whether working out the `first` side of a `cmp` would bury the `$st` that the `second` converts.
    pub fn buries_the_stack(&mut self, first: &Term, second: &Term) -> bool {
        let is_pushed = first.target().is_none() && first.value().is_none();
        let is_converted = second.reads_stack() && second.target().is_none();
        self.corrections.applies((is_pushed && is_converted).then_some(Hazard::Certain))
    }

    /// Whether `value` is declared to be of the type `to`, and yet a cast to that may change it.
    pub fn may_have_another_type(&mut self, value: &Term, to: Type) -> bool {
        let is_declared = value.known == Some(to) && value.value().is_none();
        self.corrections.applies(is_declared.then(|| Hazard::OtherType(self.flow.node(value), to)))
    }

    pub fn domain_of_negation(&mut self, value: &Term) -> Domain {
        let hazard = value.known.is_none().then(|| Hazard::Infinite(self.flow.node(value)));
        self.domain(hazard)
    }

    pub fn domain_of_abs(&mut self, value: &Term) -> Domain {
        let hazard = match value.value() {
            // The release made -0.0 of this zero, and of an addr its negation.
            Some(Value::Float(zero)) if zero.to_bits() == 0 => Some(Hazard::Certain),
            Some(Value::Addr(_)) => Some(Hazard::Certain),
            Some(_) => None,
            None => Some(Hazard::InfiniteOrAddr(self.flow.node(value))),
        };
        self.domain(hazard)
    }

    fn domain(&mut self, hazard: Option<Hazard>) -> Domain {
        if self.corrections.applies(hazard) { Domain::All } else { Domain::Ordinary }
    }
}
