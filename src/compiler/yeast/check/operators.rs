//! Arithmetic, comparisons, and `??`.

use super::conversions::{
    MAY_BE_NONE, balance, convert, converted, number, settled, skim, unify, value, value_as,
};
use super::expressions::never_none;
use super::{Checker, strings};
use crate::compiler::emitter::Relation;
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::syntax::{Binary, Expression};
use crate::compiler::yeast::types::{Definitions, Type};
use crate::cpu::baker::instruction::Operator;
use crate::device::Value;
use crate::device::signal::{HeapSignal, NumberSignal, Signal};
use crate::source::{Diagnostic, Span};

pub(super) fn negate(checker: &mut Checker<'_>, operand: &Expression) -> Expr {
    // Unlike taking it from 0, this gives -0.0 for 0.0.
    let mut factors = [number(checker, operand), Expr::int(-1)];
    balance(&mut factors);
    let [number, minus_one] = factors;
    number.arithmetic(Operator::Mul, minus_one)
}

pub(super) fn binary(
    checker: &mut Checker<'_>,
    operator: Binary,
    span: Span,
    left: &Expression,
    right: &Expression,
) -> Expr {
    match operator {
        Binary::And => value_as(checker, left, &Type::Bool).and(value_as(checker, right, &Type::Bool)),
        Binary::Or => either(checker, left, right),
        Binary::OrElse => or_else(checker, left, right),
        _ => {
            let operands = [value(checker, left, None), value(checker, right, None)];
            apply(checker, operator, span, operands)
        }
    }
}

fn either(checker: &mut Checker<'_>, left: &Expression, right: &Expression) -> Expr {
    let first = value(checker, left, None);
    if matches!(&first.ty, Type::Optional(present) if **present != Type::Bool) {
        skim(checker, right);
        return checker.error(left.span, "`or` takes bools", "`a ?? b` gives `b` where `a` is `none`");
    }
    converted(checker, first, &Type::Bool, left.span).or(value_as(checker, right, &Type::Bool))
}

fn or_else(checker: &mut Checker<'_>, left: &Expression, right: &Expression) -> Expr {
    let mut setup = Vec::new();
    let first = value(checker, left, None);
    let Type::Optional(present) = first.ty.clone() else {
        skim(checker, right);
        return never_none(
            checker,
            &first.ty,
            left.span,
            "remove the `??`; for a map, `.get(key)` may give `none`",
        );
    };
    if *present == Type::Open {
        return Expr::after([first], value(checker, right, None));
    }
    let first = settled(checker, first, left.span);
    let held = checker.temporary(first, &mut setup);
    let mut kept = Expr::new(Node::Local(held), Type::clone(&present));
    // Only an unnamed function needs telling. Any other right side may widen the type.
    let wanted = Some(&*present).filter(|ty| ty.mentions_function());
    let mut otherwise = super::expressions::expression(checker, right, wanted);
    unify(checker, &mut [(&mut kept, left.span), (&mut otherwise, right.span)], "value");
    Expr::with(setup, Expr::choose(checker.local(held).lacks_value(), otherwise, kept))
}

/// Any operator that works out both its sides.
pub(super) fn apply(
    checker: &mut Checker<'_>,
    operator: Binary,
    span: Span,
    mut operands: [Expr; 2],
) -> Expr {
    let types = [operands[0].ty.clone(), operands[1].ty.clone()];
    let relation = relation(operator);
    if types.iter().any(Type::is_broken) {
        return if relation.is_some() { Expr::bool(false) } else { Expr::broken() };
    }
    let applied = match (&types, relation) {
        (_, Some(relation @ (Relation::Equal | Relation::NotEqual))) => {
            return equality(checker, relation, span, operands);
        }
        ([Type::String, Type::String], Some(relation)) => Some(
            Expr::signal(HeapSignal::string_compare, operands, Type::Int).compare(relation, Expr::int(0)),
        ),
        ([Type::String, Type::String], _) if operator == Binary::Add => Some(strings::concatenate(operands)),
        _ if types.iter().all(Type::is_number) => {
            warn_of_power(checker, operator, span, &operands);
            balance(&mut operands);
            of_numbers(operator, operands)
        }
        _ => None,
    };
    applied.unwrap_or_else(|| refuse(checker, operator, span, &types))
}

fn relation(operator: Binary) -> Option<Relation> {
    Some(match operator {
        Binary::Equal => Relation::Equal,
        Binary::NotEqual => Relation::NotEqual,
        Binary::Less => Relation::Less,
        Binary::LessOrEqual => Relation::LessOrEqual,
        Binary::Greater => Relation::Greater,
        Binary::GreaterOrEqual => Relation::GreaterOrEqual,
        _ => return None,
    })
}

/// Of two ints or two floats.
fn of_numbers(operator: Binary, [mut left, mut right]: [Expr; 2]) -> Option<Expr> {
    let signal: Signal = match (operator, left.ty == Type::Int) {
        (Binary::Add, _) => return Some(left.arithmetic(Operator::Add, right)),
        (Binary::Subtract, _) => return Some(left.arithmetic(Operator::Sub, right)),
        (Binary::Multiply, _) => return Some(left.arithmetic(Operator::Mul, right)),
        (Binary::Divide, _) => {
            convert(&mut left, &Type::Float);
            convert(&mut right, &Type::Float);
            return Some(left.arithmetic(Operator::Div, right));
        }
        (Binary::Modulo, false) => NumberSignal::modulo_float.into(),
        (Binary::Modulo, true) => NumberSignal::modulo.into(),
        (Binary::DivideDown, true) => NumberSignal::divide_down.into(),
        (Binary::BitAnd, true) => Signal::BIT_AND,
        (Binary::BitOr, true) => Signal::BIT_OR,
        (Binary::BitXor, true) => Signal::BIT_XOR,
        (Binary::ShiftLeft, true) => Signal::SHIFT_LEFT,
        (Binary::ShiftRight, true) => Signal::SHIFT_RIGHT,
        _ => return Some(left.compare(relation(operator)?, right)),
    };
    let ty = left.ty.clone();
    Some(Expr::signal(signal, [left, right], ty))
}

fn warn_of_power(checker: &mut Checker<'_>, operator: Binary, span: Span, [left, right]: &[Expr; 2]) {
    let is_power =
        right.constant() == Some(Value::Int(2)) || matches!(left.constant(), Some(Value::Int(2 | 10)));
    if operator == Binary::BitXor && is_power {
        checker.warn(span, "`^` is exclusive or, and no power", "write `x * x`, `1 << n` or `pow(x, y)`");
    }
}

fn refuse(checker: &mut Checker<'_>, operator: Binary, span: Span, types: &[Type; 2]) -> Expr {
    let any = |test: fn(&Type) -> bool| types.iter().any(test);
    let help = match operator {
        _ if any(|ty| matches!(ty, Type::Optional(_))) => Some(MAY_BE_NONE),
        _ if any(|ty| matches!(ty, Type::Function(_))) => Some("call the function, with `()`"),
        Binary::Add | Binary::Modulo if any(|ty| *ty == Type::String) => {
            Some("put the value inside the string, as in \"Score: {score}\"")
        }
        Binary::Multiply if any(|ty| *ty == Type::String) => Some("write `text.repeat(n)`"),
        Binary::Multiply if any(|ty| matches!(ty, Type::List(_))) => Some("write `generate(n, fn(i) => 0)`"),
        Binary::Add if any(|ty| matches!(ty, Type::List(_))) => Some("`list.push(x)` adds an item"),
        Binary::BitXor if any(|ty| *ty == Type::Bool) => Some("write `!=`"),
        Binary::BitXor => Some("`^` is exclusive or, on ints; for a power write `x * x` or `pow(x, y)`"),
        Binary::BitAnd | Binary::BitOr if any(|ty| *ty == Type::Bool) => Some("write `and` or `or`"),
        Binary::DivideDown => Some("`div` takes ints; write `floor(a / b)`"),
        _ if types.iter().all(Type::is_number) => Some("it takes ints; `floor(…)` gives one"),
        _ if any(|ty| matches!(ty, Type::Tuple(_))) => Some("work on its parts, `.0` and `.1`"),
        _ if relation(operator).is_some() => Some("only numbers and strings have an order"),
        _ => None,
    };
    let [left, right] = [&types[0], &types[1]].map(|ty| checker.describe(ty));
    let message = format!("`{}` cannot take {left} and {right}", operator.spelling());
    checker.fail(Diagnostic { help: help.map(String::from), ..Diagnostic::new(span, message) })
}

fn equality(checker: &mut Checker<'_>, relation: Relation, span: Span, mut operands: [Expr; 2]) -> Expr {
    let is_bare_none =
        |operand: &Expr| operand.constant().is_some() && matches!(operand.ty, Type::Optional(_));
    let equal = if let Some(place) = operands.iter().position(is_bare_none) {
        let other = std::mem::take(&mut operands[1 - place]);
        if !matches!(other.ty, Type::Optional(_)) {
            return never_none(checker, &other.ty, other.span.unwrap_or(span), "only a type with `?` can be");
        }
        other.lacks_value()
    } else {
        let Some(common) = operands[0].ty.join(&operands[1].ty) else {
            let [left, right] = [&operands[0].ty, &operands[1].ty].map(|ty| checker.describe(ty));
            return checker.error(span, format!("{left} never equals {right}"), "both sides need one type");
        };
        check_comparable(checker, &common, span);
        if common.is_number() {
            balance(&mut operands);
        }
        let is_simple =
            matches!(common, Type::Record(_)) || !checker.program.definitions.is_reference(&common);
        if is_simple && !matches!(common, Type::Optional(_)) {
            let [left, right] = operands;
            return left.compare(relation, right);
        }
        // The heap compares an int with a float by value, so nothing needs converting.
        Expr::signal(HeapSignal::heap_equal, operands, Type::Bool)
    };
    if relation == Relation::Equal { equal } else { equal.negated() }
}

pub(super) fn check_comparable(checker: &mut Checker<'_>, ty: &Type, span: Span) {
    if let Some(part) = checker.search(ty, span, Definitions::find_incomparable) {
        let hint = match part {
            Type::Function(_) => "call the function, or keep an enum that says which it is",
            _ => "compare `.len()` or the items; a place on a grid is a tuple, `(x, y)`",
        };
        checker.error(span, format!("{} cannot be compared", checker.describe(&part)), hint);
    }
}

pub(super) fn check_ordered(checker: &mut Checker<'_>, ty: &Type, span: Span) {
    if !ty.is_number() && !matches!(ty, Type::String | Type::Broken) {
        let message = format!("{} has no order to sort by", checker.describe(ty));
        checker.error(span, message, "`sort_by(fn(x) => …)` sorts by a number or a string");
    }
}
