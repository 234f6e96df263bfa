//! `if` and `match`, as statements and as values. Both become a chain of conditions.

use std::collections::HashSet;

use super::conversions::{converted, settle, unify, value_as};
use super::patterns::{self, Binder, Test};
use super::{Checker, expressions, statements};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::syntax::{
    Binary, Block, Expression, ExpressionKind, Match, Pattern, PatternKind, Statement, StatementKind,
};
use crate::compiler::yeast::types::Type;
use crate::source::Span;

/// How many missing cases a message lists.
const MAX_CASES_SHOWN: usize = 8;

/// What becomes of a branch's last line.
#[derive(Clone, Copy)]
enum Usage<'a> {
    Statement,
    /// With the type that its place wants, if that is known.
    Value(Option<&'a Type>),
}

/// Conditions with their branches, and the `else`. Each branch has the span of its value.
struct Chain {
    setup: Vec<Expr>,
    branches: Vec<(Expr, (Expr, Span))>,
    otherwise: (Expr, Span),
}

pub(super) fn as_statement(checker: &mut Checker<'_>, expression: &Expression) -> Expr {
    let chain = chain(checker, expression, Usage::Statement);
    let leaves = chain.otherwise.0.ty == Type::Never
        && chain.branches.iter().all(|(_, (body, _))| body.ty == Type::Never);
    chain.finish(if leaves { Type::Never } else { Type::Nothing })
}

pub(super) fn as_value(checker: &mut Checker<'_>, expression: &Expression, wanted: Option<&Type>) -> Expr {
    if matches!(expression.kind, ExpressionKind::If(_, None)) {
        return checker.error(
            expression.span,
            "an `if` that gives a value needs an `else`",
            "add `else { … }`",
        );
    }
    let mut chain = chain(checker, expression, Usage::Value(wanted));
    let bodies = chain.branches.iter_mut().map(|(_, branch)| branch).chain([&mut chain.otherwise]);
    let mut values: Vec<(&mut Expr, Span)> = bodies.map(|(body, span)| (body, *span)).collect();
    let ty = match wanted {
        _ if values.iter().all(|(body, _)| body.ty == Type::Never) => Type::Never,
        _ if values.iter().all(|(body, _)| !body.ty.is_value()) => Type::Nothing,
        _ if let Some(&(_, span)) = values.iter().find(|(body, _)| body.ty == Type::Nothing) => {
            checker.error(span, "this branch gives no value, and another does", "end it with one").ty
        }
        Some(wanted) => {
            for (body, span) in values {
                *body = converted(checker, std::mem::take(body), wanted, span);
            }
            wanted.clone()
        }
        None => unify(checker, &mut values, "branch"),
    };
    chain.finish(ty)
}

/// Whether it is worth checking as a value where a statement would do too.
pub(super) fn may_give_value(expression: &Expression) -> bool {
    !matches!(expression.kind, ExpressionKind::If(_, None))
}

impl Chain {
    fn finish(self, ty: Type) -> Expr {
        let branches = self.branches.into_iter().map(|(condition, (body, _))| (condition, body)).collect();
        Expr::with(self.setup, Expr::new(Node::If(branches, self.otherwise.0.into()), ty))
    }
}

fn chain(checker: &mut Checker<'_>, expression: &Expression, usage: Usage<'_>) -> Chain {
    match &expression.kind {
        ExpressionKind::If(branches, otherwise) => {
            let check = |(test, body): &(Expression, Block)| {
                checker.in_scope(|checker| (condition(checker, test), branch(checker, body, usage)))
            };
            let branches = branches.iter().map(check).collect();
            let otherwise = otherwise.as_ref().map(|body| branch(checker, body, usage));
            Chain {
                setup: Vec::new(),
                branches,
                otherwise: otherwise.unwrap_or((Expr::default(), expression.span)),
            }
        }
        ExpressionKind::Match(syntax) => arms(checker, syntax, usage),
        _ => unreachable!("only an `if` and a `match` branch"),
    }
}

/// A `bool`, in which `let` declares names for what follows.
pub(super) fn condition(checker: &mut Checker<'_>, expression: &Expression) -> Expr {
    match &expression.kind {
        ExpressionKind::Binary(Binary::And, _, left, right) => {
            condition(checker, left).and(condition(checker, right))
        }
        ExpressionKind::Let(pattern, value) => {
            let (mut setup, mut bindings, optional) = (Vec::new(), Vec::new(), settle(checker, value));
            let (is_none, present) = patterns::unwrapped(checker, optional, value.span, &mut setup);
            patterns::bind(checker, pattern, present, Binder::LOCAL, &mut bindings);
            Expr::after(setup, is_none.negated())
                .and(Expr::after(bindings, Expr::bool(true)))
                .at(expression.span)
        }
        _ => value_as(checker, expression, &Type::Bool),
    }
}

fn branch(checker: &mut Checker<'_>, block: &Block, usage: Usage<'_>) -> (Expr, Span) {
    match (usage, block.statements.split_last()) {
        (Usage::Value(wanted), Some((Statement { kind: StatementKind::Expression(last), .. }, others)))
            if may_give_value(last) && !block.is_broken =>
        {
            let checked = checker.in_scope(|checker| {
                let first = (!others.is_empty()).then(|| statements::lines(checker, others));
                Expr::with(Vec::from_iter(first), expressions::expression(checker, last, wanted))
            });
            (checked, last.span)
        }
        _ => (statements::block(checker, block), block.span),
    }
}

fn arms(checker: &mut Checker<'_>, syntax: &Match, usage: Usage<'_>) -> Chain {
    let (mut setup, mut subject) = (Vec::new(), settle(checker, &syntax.subject));
    if !matches!(subject.ty, Type::Enum(_) | Type::Int | Type::String | Type::Broken) {
        let hint = if matches!(subject.ty, Type::Optional(_)) { "use `if let` first" } else { "use `if`" };
        let message =
            format!("`match` takes an enum, an int or a string, not {}", checker.describe(&subject.ty));
        subject = checker.error(syntax.subject.span, message, hint);
    }
    let subject = checker.hold(subject, &mut setup);
    let mut coverage =
        Coverage { is_unknown: syntax.is_broken || subject.ty == Type::Broken, ..Coverage::default() };
    let mut branches = Vec::new();
    for (alternatives, body) in &syntax.arms {
        branches.push(checker.in_scope(|checker| {
            let (test, bindings) = any_of(checker, alternatives, &subject, &mut coverage);
            let (body, span) = branch(checker, body, usage);
            (test, (Expr::with(bindings, body), span))
        }));
    }
    coverage.require_all(checker, &subject.ty, syntax.keyword);
    // Every value is covered, so what is left goes to the last arm.
    let otherwise =
        branches.pop().map_or((Expr::new(Node::Return(None), Type::Never), syntax.keyword), |(_, last)| last);
    Chain { setup, branches, otherwise }
}

/// The condition of an arm, and what gives its names their values.
fn any_of(
    checker: &mut Checker<'_>,
    alternatives: &[Pattern],
    subject: &Expr,
    coverage: &mut Coverage,
) -> (Expr, Vec<Expr>) {
    let (mut conditions, mut all_bindings) = (Vec::new(), Vec::new());
    for pattern in alternatives {
        let check = |checker: &mut Checker<'_>| patterns::arm(checker, pattern, subject);
        let Some(test) = (if alternatives.len() > 1 { checker.in_scope(check) } else { check(checker) })
        else {
            coverage.is_unknown = true;
            continue;
        };
        coverage.add(checker, pattern, &test);
        if alternatives.len() > 1 && !test.bindings.is_empty() {
            checker
                .uses
                .undeclared
                .extend(pattern.names().into_iter().map(|name| (checker.context.module, name.text.clone())));
            checker.error(
                pattern.span,
                "an arm with several cases cannot name what they carry",
                "write `_`, or an arm for each",
            );
        }
        all_bindings.extend(test.bindings);
        conditions.push(balanced(test.conditions, Expr::and).unwrap_or(Expr::bool(true)));
    }
    (balanced(conditions, Expr::or).unwrap_or(Expr::bool(false)), all_bindings)
}

/// Joins conditions in their order, in a tree that stays shallow however many there are.
fn balanced(mut conditions: Vec<Expr>, join: fn(Expr, Expr) -> Expr) -> Option<Expr> {
    if conditions.len() < 2 {
        return conditions.pop();
    }
    let later = conditions.split_off(conditions.len() / 2);
    Some(join(balanced(conditions, join)?, balanced(later, join)?))
}

/// The values that the arms so far look for.
#[derive(Default)]
struct Coverage {
    cases: HashSet<usize>,
    ints: HashSet<i64>,
    has_wildcard: bool,
    /// Whether a mistake has hidden an arm.
    is_unknown: bool,
}

impl Coverage {
    fn add(&mut self, checker: &mut Checker<'_>, pattern: &Pattern, test: &Test) {
        let is_new = match (&pattern.kind, test.whole_case) {
            (_, Some(case)) => self.cases.insert(case),
            (PatternKind::Literal(literal), _) if let ExpressionKind::Int(int) = literal.kind => {
                self.ints.insert(int)
            }
            _ => true,
        };
        if self.has_wildcard || !is_new {
            checker.warn(pattern.span, "this arm can never run", "an earlier one takes its values");
        }
        self.has_wildcard |= test.conditions.is_empty();
    }

    fn require_all(&self, checker: &mut Checker<'_>, subject: &Type, keyword: Span) {
        let missing: Vec<String> = match subject {
            _ if self.has_wildcard || self.is_unknown => return,
            Type::Enum(id) => {
                let cases = checker.program.definitions.enums[id.0].cases.iter().enumerate();
                let missing = cases.filter(|(case, _)| !self.cases.contains(case));
                missing.map(|(_, (name, _))| format!("`{name}`")).take(MAX_CASES_SHOWN).collect()
            }
            _ => vec![format!("every other {}", checker.program.definitions.spell(subject))],
        };
        if !missing.is_empty() {
            let message = format!("this `match` has no arm for {}", missing.join(", "));
            checker.error(keyword, message, "add what is missing, or `_ => {}` for all the rest");
        }
    }
}
