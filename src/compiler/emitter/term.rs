//! Expressions with no names left in them. Their parts are worked out from left to right, once each.
//!
//! The emitter converts nothing, so a front end puts a [`TermKind::Cast`] wherever two types would clash.

use std::rc::Rc;

use super::Label;
use crate::cpu::baker::instruction::{Condition, Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::Signal;

#[derive(Clone)]
pub(in crate::compiler) struct Term {
    pub kind: Rc<TermKind>,
    /// `None` when only the running program knows the type.
    pub known: Option<Type>,
    pub tag: Option<Tag>,
    height: u32,
    may_write: bool,
    is_stable: bool,
}

/// A number by which a front end knows a term. The emitter ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::compiler) struct Tag(pub u32);

/// A run of `$ram` cells.
#[derive(Clone, Copy)]
pub(in crate::compiler) struct Array {
    pub first: u64,
    pub length: u64,
    pub holds: Option<Type>,
}

pub(in crate::compiler) enum TermKind {
    Constant(Value),
    /// A target as the machine has it: an assignment from a slot empties it, and `$st` is what was pushed last.
    Raw(Target),
    /// A cell or a slot that reading never empties.
    Variable(Target),
    /// An item, whose index is checked.
    Item(Array, Term),
    /// The cell at an address that the program works out.
    Cell(Term),
    Call(Label, Vec<Term>),
    Signal(Signal, Vec<Term>),
    Cast(Type, Term),
    Arithmetic(Operator, Term, Term),
    /// Zero less the term, for a number of any type.
    Negate(Domain, Term),
    Abs(Domain, Term),
    /// The first term if it stands in this relation to the second, or else the second.
    Choose(Relation, Term, Term),
    /// As `cmp` decides, which at a NaN is by the comparison before.
    Compare(Relation, Term, Term),
    Not(Term),
    And(Term, Term),
    Or(Term, Term),
}

/// The numbers that an operation must be right for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::compiler) enum Domain {
    All,
    /// No infinity, and for [`TermKind::Abs`] no addr. This takes fewer instructions.
    Ordinary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::compiler) enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The jumps of which one is taken when the relation holds.
    pub fn conditions(self) -> &'static [Condition] {
        match self {
            Self::Equal => &[Condition::Equal],
            Self::NotEqual => &[Condition::Less, Condition::Greater],
            Self::Less => &[Condition::Less],
            Self::LessOrEqual => &[Condition::LessOrEqual],
            Self::Greater => &[Condition::Greater],
            Self::GreaterOrEqual => &[Condition::GreaterOrEqual],
        }
    }
}

impl TermKind {
    /// The terms directly inside this one, from left to right.
    pub fn parts(&self) -> Vec<&Term> {
        match self {
            Self::Constant(_) | Self::Raw(_) | Self::Variable(_) => Vec::new(),
            Self::Item(_, a) | Self::Cell(a) | Self::Cast(_, a) => vec![a],
            Self::Negate(_, a) | Self::Abs(_, a) | Self::Not(a) => vec![a],
            Self::Arithmetic(_, a, b) | Self::Choose(_, a, b) | Self::Compare(_, a, b) => vec![a, b],
            Self::And(a, b) | Self::Or(a, b) => vec![a, b],
            Self::Call(_, all) | Self::Signal(_, all) => all.iter().collect(),
        }
    }
}

impl Term {
    pub fn new(kind: TermKind, known: Option<Type>) -> Self {
        let parts = kind.parts();
        let height = parts.iter().map(|part| part.height + 1).max().unwrap_or(0);
        // `Abs` and `Choose` throw a value into `DISCARD`, which is a slot like any other.
        let may_write = matches!(kind, TermKind::Call(..) | TermKind::Abs(..) | TermKind::Choose(..))
            || parts.iter().any(|part| part.may_write);
        Self { kind: Rc::new(kind), known, tag: None, height, may_write, is_stable: false }
    }

    pub fn constant(value: Value) -> Self {
        Self::new(TermKind::Constant(value), Some(Type::of(value)))
    }

    pub fn int(int: impl TryInto<i64>) -> Self {
        Self::constant(Value::Int(int.try_into().unwrap_or(i64::MAX)))
    }

    pub fn raw(target: Target) -> Self {
        Self::new(TermKind::Raw(target), None)
    }

    pub fn stack() -> Self {
        Self::raw(Target::Stack)
    }

    pub fn variable(target: Target, holds: Option<Type>) -> Self {
        Self::new(TermKind::Variable(target), holds)
    }

    pub fn tagged(self, tag: Tag) -> Self {
        Self { tag: Some(tag), ..self }
    }

    /// Promises that nothing to the right of this term changes it, so that it need not be copied first.
    pub fn stable(self) -> Self {
        Self { is_stable: true, ..self }
    }

    /// How deeply terms nest in this one. Emitting recurses as deeply, so a front end must set a limit.
    pub fn height(&self) -> usize {
        self.height as usize
    }

    pub fn value(&self) -> Option<Value> {
        if let TermKind::Constant(value) = *self.kind { Some(value) } else { None }
    }

    /// The target that this term stands for, if it is a single one.
    pub fn target(&self) -> Option<Target> {
        if let TermKind::Raw(target) | TermKind::Variable(target) = *self.kind { Some(target) } else { None }
    }

    /// The index of an item, or the address of a cell.
    pub fn index(&self) -> Option<&Term> {
        if let TermKind::Item(_, index) | TermKind::Cell(index) = &*self.kind { Some(index) } else { None }
    }

    /// Whether working out this term may change a variable.
    pub fn may_write(&self) -> bool {
        self.may_write
    }

    pub fn is_place(&self) -> bool {
        self.target().is_some() || self.index().is_some()
    }

    /// Whether this is `$st`, perhaps cast.
    pub fn reads_stack(&self) -> bool {
        match &*self.kind {
            TermKind::Cast(_, inner) => inner.reads_stack(),
            other => matches!(other, TermKind::Raw(Target::Stack)),
        }
    }

    /// Whether this is a target that working out `later` may change, so that its value must be copied first.
    pub fn is_at_risk_from(&self, later: &Term) -> bool {
        later.may_write && !self.is_stable && self.target().is_some_and(|target| target != Target::Stack)
    }
}
