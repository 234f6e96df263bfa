//! Expressions with their names looked up, their constants folded and their types worked out where possible.
//!
//! bakerVM never mixes types. So where one side is known to be a float, the other is cast to one, and where two
//! known types clash, the build fails instead of the game.

use std::rc::Rc;

use super::code::Label;
use super::expression::MAX_OPERATORS;
use super::syntax::{BitOperator, Relation};
use crate::cpu::baker::arithmetic::{self, calculate, compare};
use crate::cpu::baker::instruction::{Operator, Target, Type};
use crate::device::signal::{Kind, Signal};
use crate::device::{Value, math};
use crate::source::limits::NESTING;

/// A term, or why there can be none.
pub(super) type Built = Result<Term, String>;

#[derive(Clone)]
pub(super) struct Term {
    pub shape: Rc<Shape>,
    /// `None` when only the running program knows.
    pub known: Option<Type>,
    height: usize,
}

/// A run of `$ram` cells.
#[derive(Clone, Copy)]
pub(super) struct Array {
    pub first: u64,
    pub length: u64,
    pub holds: Option<Type>,
}

pub(super) enum Shape {
    Constant(Value),
    /// Written with a `$`. As an instruction's whole operand, it is taken from as in plain source.
    Raw(Target),
    /// A named cell or slot. Reading it never empties it.
    Variable(Target),
    Item(Array, Term),
    /// The cell at an address that the program works out.
    Cell(Term),
    Call(Label, Vec<Term>),
    Signal(Signal, Vec<Term>),
    Cast(Type, Term),
    Arithmetic(Operator, Term, Term),
    Negate(Term),
    Abs(Term),
    /// The first term if it stands in this relation to the second, or else the second.
    Choose(Relation, Term, Term),
    Compare(Relation, Term, Term),
    Not(Term),
    And(Term, Term),
    Or(Term, Term),
}

pub(super) fn builtin_signal(name: &str) -> Signal {
    Signal::named(name).expect("the assembler only uses signals from the table")
}

impl Term {
    pub fn constant(value: Value) -> Self {
        Self::leaf(Shape::Constant(value), Some(Type::of(value)))
    }

    pub fn int(int: impl TryInto<i64>) -> Self {
        Self::constant(Value::Int(int.try_into().unwrap_or(i64::MAX)))
    }

    /// `$st`.
    pub fn stack() -> Self {
        Self::leaf(Shape::Raw(Target::Stack), None)
    }

    /// Stands in for a name whose definition is wrong.
    pub fn unknown() -> Self {
        Self::leaf(Shape::Variable(Target::Ram(0)), None)
    }

    pub fn leaf(shape: Shape, known: Option<Type>) -> Self {
        Self { shape: Rc::new(shape), known, height: 0 }
    }

    pub fn new(shape: Shape, known: Option<Type>) -> Built {
        let height = 1 + match &shape {
            Shape::Constant(_) | Shape::Raw(_) | Shape::Variable(_) => 0,
            Shape::Item(_, a) | Shape::Cell(a) | Shape::Cast(_, a) => a.height,
            Shape::Negate(a) | Shape::Abs(a) | Shape::Not(a) => a.height,
            Shape::Arithmetic(_, a, b) | Shape::Choose(_, a, b) | Shape::Compare(_, a, b) => {
                a.height.max(b.height)
            }
            Shape::And(a, b) | Shape::Or(a, b) => a.height.max(b.height),
            Shape::Call(_, all) | Shape::Signal(_, all) => {
                all.iter().map(|term| term.height).max().unwrap_or(0)
            }
        };
        // Macro arguments can pile up higher than any one line may.
        if height > MAX_OPERATORS + 2 * NESTING {
            return Err(format!(
                "after macros, this expression is past the limit of {MAX_OPERATORS} operators"
            ));
        }
        Ok(Self { shape: Rc::new(shape), known, height })
    }

    pub fn value(&self) -> Option<Value> {
        if let Shape::Constant(value) = *self.shape { Some(value) } else { None }
    }

    pub fn cast(self, to: Type) -> Built {
        use Type::{Addr, Char, Color, Float, Int};
        match (self.value(), self.known, to) {
            (_, Some(from), _) if from == to => Ok(self),
            (Some(value), ..) if Type::of(arithmetic::cast(value, to)) == to => {
                Ok(Self::constant(arithmetic::cast(value, to)))
            }
            (_, None, _)
            | (_, Some(Int | Addr), Int | Addr | Float | Color | Char)
            | (_, Some(Float | Color), Int | Addr)
            | (_, Some(Char), Int) => Self::new(Shape::Cast(to, self), Some(to)),
            (_, Some(from), _) => Err(format!("`cast` cannot turn a {} into a {}", from.name(), to.name())),
        }
    }

    /// This term as a value for a place that holds `wanted`.
    pub fn fit(self, wanted: Option<Type>) -> Built {
        match (self.known, wanted) {
            (None | Some(Type::Int | Type::Addr), Some(Type::Float)) => self.cast(Type::Float),
            (Some(Type::Float), Some(Type::Int)) => {
                Err("an int is wanted here, and this is a float; round it with \
                 int(...) or floor(...), or start the variable at 0.0"
                    .into())
            }
            (Some(known), Some(wanted)) if known != wanted => Err(format!(
                "the type wanted here is {}, and this is of type {}",
                wanted.name(),
                known.name()
            )),
            _ => Ok(self),
        }
    }

    /// Both terms with one type, and that type.
    pub fn matched(a: Self, b: Self) -> Result<(Self, Self, Option<Type>), String> {
        match (a.known, b.known) {
            (Some(Type::Float), _) | (_, Some(Type::Float)) => {
                Ok((a.fit(Some(Type::Float))?, b.fit(Some(Type::Float))?, Some(Type::Float)))
            }
            (Some(one), Some(other)) if one != other => {
                Err(format!("one side is of type {} and the other {}", one.name(), other.name()))
            }
            (one, other) => Ok((a, b, one.or(other))),
        }
    }

    pub fn number(self) -> Built {
        match self.known {
            Some(other @ (Type::Bool | Type::Color | Type::Char)) => {
                Err(format!("arithmetic needs numbers, and this is a {}", other.name()))
            }
            _ => Ok(self),
        }
    }

    pub fn arithmetic(operator: Operator, a: Self, b: Self) -> Built {
        let (a, b, known) = Self::matched(a.number()?, b.number()?)?;
        match (a.value(), b.value()) {
            (Some(a), Some(b)) => {
                calculate(operator, a, b).map(Self::constant).map_err(|error| error.to_string())
            }
            _ => Self::new(Shape::Arithmetic(operator, a, b), known),
        }
    }

    pub fn negate(self) -> Built {
        match self.known {
            None | Some(Type::Addr) => Self::new(Shape::Negate(self.clone()), self.known),
            Some(_) => Self::arithmetic(Operator::Mul, self, Self::int(-1)),
        }
    }

    pub fn abs(self) -> Built {
        match self.value() {
            Some(_) => Self::choose(Relation::Greater, self.clone(), self.negate()?),
            None => Self::new(Shape::Abs(self.clone().number()?), self.known),
        }
    }

    pub fn choose(relation: Relation, a: Self, b: Self) -> Built {
        let (a, b, known) = Self::matched(a, b)?;
        match Self::compare(relation, a.clone(), b.clone())?.value() {
            Some(holds) => Ok(if holds == Value::Bool(true) { a } else { b }),
            None => Self::new(Shape::Choose(relation, a, b), known),
        }
    }

    pub fn compare(relation: Relation, a: Self, b: Self) -> Built {
        let (a, b, _) = Self::matched(a, b)?;
        match a.value().zip(b.value()).and_then(|(a, b)| compare(a, b).ok()) {
            Some(record) => {
                Ok(Self::constant(Value::Bool(relation.conditions().iter().any(|jump| jump.holds(record)))))
            }
            None => Self::new(Shape::Compare(relation, a, b), Some(Type::Bool)),
        }
    }

    /// This term as a condition: a bool, or an int that is not 0.
    pub fn truth(self) -> Built {
        match (&*self.shape, self.known) {
            (Shape::Compare(..) | Shape::Not(_) | Shape::And(..) | Shape::Or(..), _) => Ok(self),
            (_, Some(Type::Int)) => Self::compare(Relation::NotEqual, self, Self::int(0)),
            // Unlike `==`, both this and its opposite are one jump.
            (_, Some(Type::Bool) | None) => {
                Self::compare(Relation::GreaterOrEqual, self, Self::constant(Value::Bool(true)))
            }
            (_, Some(other)) => Err(format!("a {} is no condition; compare it with something", other.name())),
        }
    }

    pub fn not(self) -> Built {
        let truth = self.truth()?;
        match truth.value() {
            Some(value) => Ok(Self::constant(Value::Bool(value == Value::Bool(false)))),
            None => Self::new(Shape::Not(truth), Some(Type::Bool)),
        }
    }

    /// `and` when `decisive` is false, `or` when it is true: a first term of that value settles the matter.
    pub fn logic(decisive: bool, a: Self, b: Self) -> Built {
        let (a, b) = (a.truth()?, b.truth()?);
        match a.value() {
            Some(value) => Ok(if value == Value::Bool(decisive) { a } else { b }),
            None => Self::new(if decisive { Shape::Or(a, b) } else { Shape::And(a, b) }, Some(Type::Bool)),
        }
    }

    pub fn bits(operator: BitOperator, a: Self, b: Self) -> Built {
        type Fold = fn(i64, i64) -> Option<i64>;
        let (name, fold): (&str, Fold) = match operator {
            BitOperator::And => ("bit_and", |a, b| Some(a & b)),
            BitOperator::Or => ("bit_or", |a, b| Some(a | b)),
            BitOperator::Xor => ("bit_xor", |a, b| Some(a ^ b)),
            BitOperator::ShiftLeft => ("shift_left", |a, b| Some(math::shift_left(a, b.try_into().ok()?))),
            BitOperator::ShiftRight => ("shift_right", |a, b| Some(math::shift_right(a, b.try_into().ok()?))),
        };
        if let (Some(Value::Int(a)), Some(Value::Int(b))) = (a.value(), b.value())
            && let Some(folded) = fold(a, b)
        {
            return Ok(Self::int(folded));
        }
        Self::signal(builtin_signal(name), vec![a.number()?, b.number()?])
    }

    pub fn signal(signal: Signal, arguments: Vec<Self>) -> Built {
        let known = signal.result().and_then(|kind| match kind {
            Kind::Whole => Some(Type::Int),
            Kind::Float => Some(Type::Float),
            Kind::Color => Some(Type::Color),
            Kind::Bool => Some(Type::Bool),
            Kind::Any => None,
        });
        Self::new(Shape::Signal(signal, arguments), known)
    }

    pub fn item(array: Array, index: Self) -> Built {
        let index = index.number()?;
        match index.value().map(Value::code) {
            None => Self::new(Shape::Item(array, index), array.holds),
            Some(at) if (0..array.length as i64).contains(&at) => {
                Ok(Self::leaf(Shape::Variable(Target::Ram(array.first + at as u64)), array.holds))
            }
            Some(at) => {
                Err(format!("the index is {at}, but the array has {} items, numbered from 0", array.length))
            }
        }
    }
}
