//! Type checking: builds each operation's [`Term`] from its operands, and folds what is constant.
//!
//! bakerVM never mixes types. So where one side is known to be a float, the other is cast to one, and where two
//! known types clash, the build fails instead of the game.

use super::Checked;
use super::expression::MAX_OPERATORS;
use super::syntax::BitOperator;
use crate::compiler::emitter::{Array, Domain, Relation, Term, TermKind};
use crate::cpu::baker::arithmetic::{self, calculate};
use crate::cpu::baker::instruction::{Operator, Target, Type};
use crate::device::signal::{Kind, Signal};
use crate::device::{Value, math};
use crate::source::limits::MAX_NESTING;
use crate::source::{Diagnostic, Span};

/// A term, or why there can be none.
pub(super) type Built<T = Term> = Result<T, String>;

/// Gives the reason why a term cannot be built its place in the source.
pub(super) fn at<T>(span: Span, built: Built<T>) -> Checked<T> {
    built.map_err(|message| Diagnostic::new(span, message))
}

/// "an int", "a float".
pub(super) fn with_article(kind: Type) -> String {
    format!("{} {}", if matches!(kind, Type::Int | Type::Addr) { "an" } else { "a" }, kind.name())
}

pub(super) fn build(kind: TermKind, known: Option<Type>) -> Built {
    let term = Term::new(kind, known);
    // Macro arguments can pile up higher than any one line may.
    if term.height() > MAX_OPERATORS + 2 * MAX_NESTING {
        return Err(format!("after macros, this expression is past the limit of {MAX_OPERATORS} operators"));
    }
    Ok(term)
}

/// Stands in for a name whose definition is wrong.
pub(super) fn placeholder() -> Term {
    Term::variable(Target::Ram(0), None)
}

/// A term that is known to have the type already is left as it is.
pub(super) fn cast(term: Term, to: Type) -> Built {
    use Type::{Addr, Char, Color, Float, Int};
    match (term.value(), term.known, to) {
        (_, Some(from), _) if from == to => Ok(term),
        (Some(value), ..) if Type::of(arithmetic::cast(value, to)) == to => {
            Ok(Term::constant(arithmetic::cast(value, to)))
        }
        (_, None, _)
        | (_, Some(Int | Addr), Int | Addr | Float | Color | Char)
        | (_, Some(Float | Color), Int | Addr)
        | (_, Some(Char), Int) => build(TermKind::Cast(to, term), Some(to)),
        (_, Some(from), _) => {
            Err(format!("`cast` cannot turn {} into {}", with_article(from), with_article(to)))
        }
    }
}

/// `term` as a value for a place that holds `wanted`.
pub(super) fn fit(term: Term, wanted: Option<Type>) -> Built {
    match (term.known, wanted) {
        (None | Some(Type::Int | Type::Addr), Some(Type::Float)) => cast(term, Type::Float),
        (Some(Type::Float), Some(Type::Int)) => {
            Err("an int is wanted here, and this is a float; round it with \
                                                     int(...) or floor(...), or start the variable at 0.0"
                .into())
        }
        (Some(known), Some(wanted)) if known != wanted => {
            Err(format!("the type wanted here is {}, and this is of type {}", wanted.name(), known.name()))
        }
        _ => Ok(term),
    }
}

/// Both terms with one type, and that type.
pub(super) fn matched(a: Term, b: Term) -> Built<(Term, Term, Option<Type>)> {
    match (a.known, b.known) {
        (Some(Type::Float), _) | (_, Some(Type::Float)) => {
            Ok((fit(a, Some(Type::Float))?, fit(b, Some(Type::Float))?, Some(Type::Float)))
        }
        (Some(one), Some(other)) if one != other => {
            Err(format!("one side is of type {} and the other {}", one.name(), other.name()))
        }
        (one, other) => Ok((a, b, one.or(other))),
    }
}

pub(super) fn number(term: Term) -> Built {
    number_for("arithmetic needs numbers", term)
}

/// `term`, unless it is known to be no number, which breaks `rule`.
pub(super) fn number_for(rule: &str, term: Term) -> Built {
    match term.known {
        Some(other @ (Type::Bool | Type::Color | Type::Char)) => {
            Err(format!("{rule}, and this is a {}", other.name()))
        }
        _ => Ok(term),
    }
}

pub(super) fn arithmetic(operator: Operator, a: Term, b: Term) -> Built {
    let (a, b, known) = matched(number(a)?, number(b)?)?;
    match (a.value(), b.value()) {
        (Some(a), Some(b)) => {
            calculate(operator, a, b).map(Term::constant).map_err(|error| error.to_string())
        }
        _ => build(TermKind::Arithmetic(operator, a, b), known),
    }
}

pub(super) fn negate(term: Term, domain: Domain) -> Built {
    match term.known {
        known @ (None | Some(Type::Addr)) => build(TermKind::Negate(domain, term), known),
        Some(_) => arithmetic(Operator::Mul, term, Term::int(-1)),
    }
}

pub(super) fn abs(term: Term, domain: Domain) -> Built {
    match (term.value(), domain) {
        (Some(Value::Float(float)), Domain::All) => Ok(Term::constant(Value::Float(float.abs()))),
        (Some(Value::Addr(_)), Domain::All) => Ok(term),
        (Some(_), _) => choose(Relation::Greater, term.clone(), negate(term, domain)?),
        (None, _) => build(TermKind::Abs(domain, number(term.clone())?), term.known),
    }
}

pub(super) fn choose(relation: Relation, a: Term, b: Term) -> Built {
    let (a, b, known) = matched(a, b)?;
    match compare(relation, a.clone(), b.clone())?.value() {
        Some(holds) => Ok(if holds == Value::Bool(true) { a } else { b }),
        None => build(TermKind::Choose(relation, a, b), known),
    }
}

pub(super) fn compare(relation: Relation, a: Term, b: Term) -> Built {
    let (a, b, _) = matched(a, b)?;
    match a.value().zip(b.value()).and_then(|(a, b)| arithmetic::compare(a, b).ok()) {
        Some(record) => {
            Ok(Term::constant(Value::Bool(relation.conditions().iter().any(|jump| jump.holds(record)))))
        }
        None => build(TermKind::Compare(relation, a, b), Some(Type::Bool)),
    }
}

/// `term` as a condition: a bool, or an int that is not 0.
pub(super) fn truth(term: Term) -> Built {
    match (&*term.kind, term.known) {
        (TermKind::Compare(..) | TermKind::Not(_) | TermKind::And(..) | TermKind::Or(..), _) => Ok(term),
        (_, Some(Type::Int)) => compare(Relation::NotEqual, term, Term::int(0)),
        // As a comparison, the term is a bool even where `and` or `or` folds away around it.
        (_, Some(Type::Bool) | None) => {
            compare(Relation::GreaterOrEqual, term, Term::constant(Value::Bool(true)))
        }
        (_, Some(other)) => {
            Err(format!("{} is no condition; compare it with something", with_article(other)))
        }
    }
}

pub(super) fn not(term: Term) -> Built {
    let truth = truth(term)?;
    match truth.value() {
        Some(value) => Ok(Term::constant(Value::Bool(value == Value::Bool(false)))),
        None => build(TermKind::Not(truth), Some(Type::Bool)),
    }
}

pub(super) fn and(a: Term, b: Term) -> Built {
    logic(TermKind::And, false, a, b)
}

pub(super) fn or(a: Term, b: Term) -> Built {
    logic(TermKind::Or, true, a, b)
}

/// A first term whose value is `decisive` is the answer, without the second.
fn logic(kind: fn(Term, Term) -> TermKind, decisive: bool, a: Term, b: Term) -> Built {
    let (a, b) = (truth(a)?, truth(b)?);
    match a.value() {
        Some(value) => Ok(if value == Value::Bool(decisive) { a } else { b }),
        None => build(kind(a, b), Some(Type::Bool)),
    }
}

impl BitOperator {
    pub fn signal(self) -> Signal {
        match self {
            Self::And => Signal::BIT_AND,
            Self::Or => Signal::BIT_OR,
            Self::Xor => Signal::BIT_XOR,
            Self::ShiftLeft => Signal::SHIFT_LEFT,
            Self::ShiftRight => Signal::SHIFT_RIGHT,
        }
    }

    /// `None` where the signal would fault.
    fn fold(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => math::shift_left(a, b.try_into().ok()?),
            Self::ShiftRight => math::shift_right(a, b.try_into().ok()?),
        })
    }
}

pub(super) fn bits(operator: BitOperator, a: Term, b: Term) -> Built {
    if let (Some(Value::Int(a)), Some(Value::Int(b))) = (a.value(), b.value())
        && let Some(folded) = operator.fold(a, b)
    {
        return Ok(Term::int(folded));
    }
    signal(operator.signal(), vec![number(a)?, number(b)?])
}

pub(super) fn signal(signal: Signal, arguments: Vec<Term>) -> Built {
    build(TermKind::Signal(signal, arguments), result_type(signal))
}

/// `None` for a signal with no result, or a result of any type.
pub(super) fn result_type(signal: Signal) -> Option<Type> {
    match signal.result()? {
        Kind::Whole => Some(Type::Int),
        Kind::Float => Some(Type::Float),
        Kind::Color => Some(Type::Color),
        Kind::Bool => Some(Type::Bool),
        Kind::Any => None,
    }
}

pub(super) fn item(array: Array, index: Term) -> Built {
    match index.value().map(Value::code) {
        None => build(TermKind::Item(array, index), array.holds),
        Some(at) if (0..array.length as i64).contains(&at) => {
            Ok(Term::variable(Target::Ram(array.first + at as u64), array.holds))
        }
        Some(at) => {
            Err(format!("the index is {at}, but the array has {} items, numbered from 0", array.length))
        }
    }
}

/// The cell that lies `index` cells after `address`.
pub(super) fn cell(address: Term, index: Term) -> Built {
    build(TermKind::Cell(arithmetic(Operator::Add, address, index)?), None)
}
