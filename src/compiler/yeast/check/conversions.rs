//! Making an expression the type that its place wants, and saying what to write when it cannot be.

use super::{Checker, expressions, items};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::syntax::Expression;
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction::{self, Operator};
use crate::device::heap::BlockKind;
use crate::source::{Diagnostic, Span};

/// Checks an expression that must give a value. `wanted` only guides it.
pub(super) fn value(checker: &mut Checker<'_>, expression: &Expression, wanted: Option<&Type>) -> Expr {
    let checked = expressions::expression(checker, expression, wanted);
    match checked.ty {
        Type::Nothing => {
            let hint = "a function gives one if it has `-> type`; `push`, `sort` and their like change the list itself";
            checker.error(expression.span, "this gives no value", hint)
        }
        Type::Never => checker.error(expression.span, "this never gives a value", "write it as a statement"),
        _ => checked,
    }
}

/// Checks a value whose place tells nothing, so that it must tell all of its type itself.
pub(super) fn settle(checker: &mut Checker<'_>, expression: &Expression) -> Expr {
    let checked = value(checker, expression, None);
    settled(checker, checked, expression.span)
}

pub(super) fn settled(checker: &mut Checker<'_>, checked: Expr, span: Span) -> Expr {
    if !checked.ty.mentions(&Type::Open) {
        return checked;
    }
    let example = match checked.ty {
        Type::Optional(_) => "var best: int? = none",
        Type::Map(..) => "var bag: [string: int] = [:]",
        _ => "var rocks: [Rock] = []",
    };
    checker.error(span, "nothing tells what this holds", format!("give it a type, as in `{example}`"))
}

pub(super) fn value_as(checker: &mut Checker<'_>, expression: &Expression, ty: &Type) -> Expr {
    let checked = value(checker, expression, Some(ty));
    converted(checker, checked, ty, expression.span)
}

/// Checks an expression only for the mistakes in it, where its place already has one.
pub(super) fn skim(checker: &mut Checker<'_>, expression: &Expression) {
    expressions::expression(checker, expression, Some(&Type::Broken));
}

pub(super) fn converted(checker: &mut Checker<'_>, mut checked: Expr, to: &Type, span: Span) -> Expr {
    let from = checked.ty.clone();
    if convert(&mut checked, to) {
        return checked;
    }
    let message = format!("this is {}, but {} is wanted here", checker.describe(&from), checker.describe(to));
    let help = match checked.kind {
        Node::Arithmetic(Operator::Div, ..) if *to.present() == Type::Int => {
            Some("`/` always gives a float; `div` divides ints, and `floor(…)` rounds down".into())
        }
        _ => advice(checker, &from, to),
    };
    checker.fail(Diagnostic { help, ..Diagnostic::new(span, message) })
}

pub(super) const MAY_BE_NONE: &str =
    "it may be `none`: use `if let x = …`, `?? default`, or `!` if you are sure";

fn advice(checker: &Checker<'_>, from: &Type, to: &Type) -> Option<String> {
    let spelt = checker.program.definitions.spell(to);
    let advice = match (from, to.present()) {
        (Type::Optional(inner), _) if **inner == Type::Open => {
            return Some(format!("only a `{spelt}?` can be `none`"));
        }
        (Type::Optional(_), Type::Bool) if *from.present() != Type::Bool => {
            "write `!= none`, or `if let x = …`"
        }
        (Type::Optional(_), _) if !matches!(to, Type::Optional(_)) => MAY_BE_NONE,
        (Type::Float, Type::Int) => "`floor(…)`, `round(…)` and `ceil(…)` give an int",
        (Type::Int, Type::Color) => {
            "there is no palette: write a colour as `#ffc857`, or `rgb(255, 200, 87)`"
        }
        (Type::String, Type::Color) => "a colour has no quotes: write `#ffc857`",
        (Type::String, Type::Int | Type::Float) => "`.to_int()` reads a number from a string",
        (Type::Int | Type::Float, Type::Bool) => "compare it, as in `!= 0`",
        (Type::List(_) | Type::Map(..) | Type::String, Type::Bool) => {
            "compare its length, as in `.len() > 0`"
        }
        (Type::Bool, Type::Int | Type::Float) => "write `if … { 1 } else { 0 }`",
        (Type::Function(signature), wanted) if signature.result == *wanted => "call it, with `()`",
        (Type::Function(_), Type::Function(_)) => {
            "wrap it in a function of the right type, as in `fn(x) => …`"
        }
        (_, Type::String) => "put it in a string, as in \"{value}\"",
        (Type::List(_), Type::Map(..)) => "a map is written `[\"rye\": 2]`, and an empty one `[:]`",
        (Type::List(_), Type::List(_))
        | (Type::Map(..), Type::Map(..))
        | (Type::Tuple(_), Type::Tuple(_)) => {
            return Some(format!("once made, it never changes its type; declare it as `: {spelt}`"));
        }
        _ => return None,
    };
    Some(advice.into())
}

/// Returns whether it could. Only a literal changes what it holds, so it follows branches down to those.
pub(super) fn convert(expr: &mut Expr, to: &Type) -> bool {
    if expr.ty == *to || expr.ty == Type::Never || expr.ty.is_broken() || to.is_broken() {
        return true;
    }
    let all = |parts: &mut [Expr], types: &mut dyn Iterator<Item = &Type>| {
        parts.iter_mut().zip(types).all(|(part, ty)| convert(part, ty))
    };
    let is_converted = match (&mut expr.kind, &expr.ty, to) {
        (Node::Scope(inner), ..) => convert(inner, to),
        (Node::Sequence(parts), ..) => parts.last_mut().is_some_and(|last| convert(last, to)),
        (Node::If(branches, otherwise), ..) => {
            branches.iter_mut().all(|(_, branch)| convert(branch, to)) && convert(otherwise, to)
        }
        (Node::Constant(_), Type::Optional(_), Type::Optional(_)) => true,
        (Node::Some(inner), _, Type::Optional(present)) => convert(inner, present),
        (_, Type::Optional(_), _) => false,
        (_, _, Type::Optional(present)) => {
            if !convert(expr, present) {
                return false;
            }
            *expr = Expr::new(Node::Some(std::mem::take(expr).into()), to.clone());
            true
        }
        (_, Type::Int, Type::Float) => {
            *expr = std::mem::take(expr).cast(instruction::Type::Float, Type::Float);
            true
        }
        (Node::Block(BlockKind::List, items), _, Type::List(item)) => {
            all(items, &mut std::iter::repeat(&**item))
        }
        (Node::Map(parts), _, Type::Map(key, value)) => {
            all(parts, &mut [&**key, &**value].into_iter().cycle())
        }
        (Node::Block(BlockKind::Tuple, parts), Type::Tuple(_), Type::Tuple(types)) => {
            parts.len() == types.len() && all(parts, &mut types.iter())
        }
        _ => false,
    };
    if is_converted {
        expr.ty = to.clone();
    }
    is_converted
}

/// Makes one type of several values, as in a list or the branches of an `if`. `what` names them in a message.
pub(super) fn unify(checker: &mut Checker<'_>, values: &mut [(&mut Expr, Span)], what: &str) -> Type {
    let mut common = Type::Never;
    for (expr, span) in values.iter() {
        let Some(joined) = common.join(&expr.ty) else {
            let (this, others) = (checker.describe(&expr.ty), checker.describe(&common));
            let message = format!("this is {this}, but the {what} before it is {others}");
            return checker
                .error(*span, message, "they need one type; an enum or a tuple can hold different ones")
                .ty;
        };
        if joined != common && items::is_too_large(checker, &joined, *span) {
            return Type::Broken;
        }
        common = joined;
    }
    for (expr, span) in values {
        **expr = converted(checker, std::mem::take(expr), &common, *span);
    }
    common
}

/// Checks a value that must be an `int` or a `float`.
pub(super) fn number(checker: &mut Checker<'_>, expression: &Expression) -> Expr {
    let checked = value(checker, expression, None);
    if checked.ty.is_number() { checked } else { converted(checker, checked, &Type::Float, expression.span) }
}

/// Makes all of some numbers floats, unless all are ints. Returns which they now are.
pub(super) fn balance(numbers: &mut [Expr]) -> Type {
    let ty =
        numbers.iter().try_fold(Type::Int, |common, number| common.join(&number.ty)).unwrap_or(Type::Broken);
    for number in numbers {
        convert(number, &ty);
    }
    ty
}
