//! `while`, `loop` and `for`.

use super::conversions::{MAY_BE_NONE, settle, value_as};
use super::patterns::{self, Binder};
use super::{Checker, branches, statements};
use crate::compiler::yeast::ir::{Expr, Node, Range};
use crate::compiler::yeast::syntax::{Block, Expression, For, PatternKind, RangeEnd};
use crate::compiler::yeast::types::Type;
use crate::device::Value;
use crate::device::signal::HeapSignal;
use crate::source::Span;

/// A loop often counts with a variable that it has no use for.
const LOOP_VARIABLE: Binder = Binder { warns: false, ..Binder::LOCAL };

pub(super) fn jump(checker: &mut Checker<'_>, jump: Node, span: Span) -> Expr {
    let is_break = matches!(jump, Node::Break);
    let is_in_closure = checker.context.frames.iter().any(|frame| !frame.loops.is_empty());
    match checker.frame().loops.last_mut() {
        Some(has_break) => *has_break |= is_break,
        None => {
            let hint = if is_in_closure {
                "a function cannot leave the loop around it"
            } else {
                "`return` leaves a function"
            };
            checker.error(
                span,
                format!("this `{}` is in no loop", if is_break { "break" } else { "continue" }),
                hint,
            );
        }
    }
    Expr::new(jump, Type::Never)
}

/// Checks what a loop repeats, and returns it with whether it has a `break`.
fn round(checker: &mut Checker<'_>, check: impl FnOnce(&mut Checker<'_>) -> Expr) -> (Expr, bool) {
    checker.frame().loops.push(false);
    let body = checker.in_scope(check).scoped();
    (body, checker.frame().loops.pop() == Some(true))
}

pub(super) fn leave() -> Expr {
    Expr::new(Node::Break, Type::Never)
}

pub(super) fn repeat(checker: &mut Checker<'_>, condition: Option<&Expression>, body: &Block) -> Expr {
    let mut can_end = false;
    let (round, has_break) = round(checker, |checker| {
        let Some(condition) = condition else { return statements::block(checker, body) };
        let condition = branches::condition(checker, condition);
        can_end = condition.constant() != Some(Value::Bool(true));
        Expr::choose(condition, statements::block(checker, body), leave())
    });
    Expr::new(Node::Loop(round.into()), if can_end || has_break { Type::Nothing } else { Type::Never })
}

pub(super) fn for_each(checker: &mut Checker<'_>, syntax: &For) -> Expr {
    if let Some(range) = &syntax.range {
        return count(checker, syntax, range);
    }
    let mut source = settle(checker, &syntax.source);
    let (key, item) = match source.ty.clone() {
        Type::List(item) => (Type::Int, Type::clone(&item)),
        Type::Map(key, value) => (Type::clone(&key), Type::clone(&value)),
        Type::String => {
            source =
                Expr::signal(HeapSignal::string_split, [source, Expr::text("")], Type::list(Type::String));
            (Type::Int, Type::String)
        }
        other => (not_a_collection(checker, &other, syntax.source.span), Type::Broken),
    };
    let (key, item) =
        (Expr::signal(HeapSignal::loop_key, [], key), Expr::signal(HeapSignal::loop_value, [], item));
    let variables = match &syntax.second {
        Some(second) => vec![(&syntax.first, key), (second, item)],
        None => vec![(&syntax.first, if matches!(source.ty, Type::Map(..)) { key } else { item })],
    };
    let (round, _) = round(checker, |checker| {
        let mut parts = Vec::new();
        for (pattern, value) in variables {
            patterns::bind(checker, pattern, value, LOOP_VARIABLE, &mut parts);
        }
        parts.push(statements::block(checker, &syntax.body));
        Expr::statements(parts)
    });
    iterate(source, round, Expr::default())
}

/// Runs `round` for each item of `source`, and then `last` while the heap's loop is still open.
pub(super) fn iterate(source: Expr, round: Expr, last: Expr) -> Expr {
    let step =
        Expr::choose(Expr::signal(HeapSignal::loop_step, [], Type::Bool), Expr::statements([round]), leave());
    let body = Expr::statements([Expr::new(Node::Loop(step.into()), Type::Nothing), last]);
    Expr::new(Node::Iterate(source.into(), body.into()), Type::Nothing)
}

fn not_a_collection(checker: &mut Checker<'_>, ty: &Type, span: Span) -> Type {
    let hint = match ty {
        Type::Broken => return Type::Broken,
        Type::Int => "write a range, as in `0..n`",
        Type::Optional(_) => MAY_BE_NONE,
        _ => "it goes through a range, a list, a map or a string",
    };
    checker.error(span, format!("a `for` cannot go through {}", checker.describe(ty)), hint).ty
}

fn count(checker: &mut Checker<'_>, syntax: &For, range: &RangeEnd) -> Expr {
    let (from, to) =
        (value_as(checker, &syntax.source, &Type::Int), value_as(checker, &range.to, &Type::Int));
    let step = range.step.as_ref().map_or(Expr::int(1), |step| value_as(checker, step, &Type::Int));
    if let (Some(Value::Int(from)), Some(Value::Int(to)), None) =
        (from.constant(), to.constant(), &range.step)
        && from > to
    {
        checker.warn(
            syntax.source.span.to(range.to.span),
            "this range is empty",
            "add `step -1` to count down",
        );
    }
    let mut counter = checker.new_local(Type::Int);
    let (body, _) = round(checker, |checker| {
        match (&syntax.first.kind, &syntax.second) {
            (PatternKind::Name(name), None) => counter = checker.declare(name, Type::Int, false),
            (PatternKind::Wildcard, None) => {}
            _ => {
                checker.error(
                    syntax.first.span,
                    "a range gives one number at a time",
                    "write `for i in 0..10`",
                );
                for name in syntax.second.iter().chain([&syntax.first]).flat_map(|pattern| pattern.names()) {
                    checker.declare(name, Type::Broken, false);
                }
            }
        }
        statements::block(checker, &syntax.body)
    });
    let range = Range { counter, from, to, is_inclusive: range.is_inclusive, step, body };
    Expr::new(Node::Range(range.into()), Type::Nothing)
}
