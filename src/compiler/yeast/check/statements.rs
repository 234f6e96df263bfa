//! Blocks, and the statements in them.

use super::conversions::{self, converted, settle, skim, value_as};
use super::patterns::{self, Binder};
use super::{Checker, assignments, branches, expressions, functions, items, loops};
use crate::compiler::yeast::habits;
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::syntax::{
    Binary, Block, Expression, ExpressionKind, Let, Name, PatternKind, Statement, StatementKind,
};
use crate::compiler::yeast::types::Type;
use crate::source::Span;

/// Where a `let` keeps its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Local,
    Global,
}

/// Gathers checked statements, and warns of the first that nothing can reach.
#[derive(Default)]
pub(super) struct Lines {
    checked: Vec<Expr>,
    has_left: bool,
}

impl Lines {
    pub fn add(&mut self, checker: &mut Checker<'_>, statement: Expr, span: Span) {
        if !self.has_left && self.checked.last().is_some_and(|last| last.ty == Type::Never) {
            self.has_left = true;
            checker.warn(span, "this can never run", "what comes before it always leaves, or never ends");
        }
        self.checked.push(statement.at(span));
    }

    pub fn finish(self) -> Expr {
        Expr::statements(self.checked)
    }
}

pub(super) fn block(checker: &mut Checker<'_>, block: &Block) -> Expr {
    checker.depth += 1;
    let checked = checker.in_scope(|checker| lines(checker, &block.statements)).scoped();
    checker.depth -= 1;
    if block.is_broken { leaves() } else { checked }
}

/// Stands for what could not be read. It may have been a `return`, so no error may say that one is missing.
fn leaves() -> Expr {
    Expr::new(Node::Return(None), Type::Never)
}

pub(super) fn lines(checker: &mut Checker<'_>, statements: &[Statement]) -> Expr {
    let mut lines = Lines::default();
    for line in statements {
        let checked = statement(checker, line);
        lines.add(checker, checked, line.span);
    }
    lines.finish()
}

pub(super) fn statement(checker: &mut Checker<'_>, statement: &Statement) -> Expr {
    let span = statement.span;
    let checked = match &statement.kind {
        StatementKind::Use(syntax) => misplaced(checker, &syntax.name, "a `use`", span),
        StatementKind::Record(syntax) => misplaced(checker, &syntax.name, "a record", span),
        StatementKind::Enum(syntax) => misplaced(checker, &syntax.name, "an enum", span),
        StatementKind::Function(name, function) => functions::local(checker, name, function),
        StatementKind::Let(syntax) => declaration(checker, syntax, Home::Local),
        StatementKind::Assign { target, operator, value } => {
            assignments::assign(checker, target, *operator, value)
        }
        StatementKind::While(condition, body) => loops::repeat(checker, Some(condition), body),
        StatementKind::Loop(body) => loops::repeat(checker, None, body),
        StatementKind::For(syntax) => loops::for_each(checker, syntax),
        StatementKind::Break => loops::jump(checker, Node::Break, span),
        StatementKind::Continue => loops::jump(checker, Node::Continue, span),
        StatementKind::Return(value) => functions::return_statement(checker, value.as_deref(), span),
        StatementKind::Block(inner) => block(checker, inner),
        StatementKind::Expression(expression) => standing_alone(checker, expression),
        StatementKind::Broken(name) => {
            if let Some(name) = name {
                checker.uses.undeclared.insert((checker.context.module, name.text.clone()));
            }
            leaves()
        }
    };
    checked.at(span)
}

fn misplaced(checker: &mut Checker<'_>, name: &Name, what: &str, span: Span) -> Expr {
    checker.uses.undeclared.insert((checker.context.module, name.text.clone()));
    checker.error(span, format!("{what} cannot be inside a block"), "move it outside all braces")
}

pub(super) fn can_stand_alone(expression: &Expression) -> bool {
    use ExpressionKind::{Broken, Call, If, Match};
    matches!(expression.kind, Call(..) | If(..) | Match(_) | Broken)
}

fn standing_alone(checker: &mut Checker<'_>, expression: &Expression) -> Expr {
    let hint = match &expression.kind {
        ExpressionKind::If(..) | ExpressionKind::Match(_) => {
            return branches::as_statement(checker, expression);
        }
        ExpressionKind::Call(..) | ExpressionKind::Broken => {
            return Expr::statements([expressions::expression(checker, expression, None)]);
        }
        ExpressionKind::Binary(Binary::Equal, ..) => "`=` assigns, and `==` only compares",
        ExpressionKind::Negate(_) => "to go on with the line before, put the `-` at its end",
        ExpressionKind::Name(name) => habits::for_name(&name.text).unwrap_or("a call needs its `()`"),
        ExpressionKind::Member(..) => "a call needs its `()`",
        _ => "assign it, return it or print it",
    };
    let errors = checker.errors.count();
    if !matches!(expression.kind, ExpressionKind::Name(_) | ExpressionKind::Member(..)) {
        skim(checker, expression);
    }
    if checker.errors.count() == errors {
        checker.error(expression.span, "nothing is done with this value", hint);
    }
    leaves()
}

pub(super) fn declaration(checker: &mut Checker<'_>, syntax: &Let, home: Home) -> Expr {
    let Let { is_mutable, pattern, type_name, value, otherwise } = syntax;
    let stated = type_name.as_ref().map(|type_name| items::resolve_type(checker, type_name));
    let binder = Binder { home, is_mutable: *is_mutable, warns: true };
    let mut parts = Vec::new();
    let mut checked = match (&stated, otherwise) {
        (Some(ty), None) => value_as(checker, value, ty),
        _ if matches!(pattern.kind, PatternKind::Wildcard) => conversions::value(checker, value, None),
        _ => settle(checker, value),
    };
    if let Some(otherwise) = otherwise {
        let (is_none, present) = patterns::unwrapped(checker, checked, value.span, &mut parts);
        let leaving = block(checker, otherwise);
        if leaving.ty != Type::Never {
            checker.error(
                otherwise.span,
                "this block must leave",
                "end it with `return`, `break` or `continue`",
            );
        }
        parts.push(Expr::when(is_none, leaving));
        checked = match &stated {
            Some(ty) => converted(checker, present, ty, value.span),
            None => present,
        };
    }
    // A name with a stated type keeps it after a mistake in its value.
    checked.ty = stated.unwrap_or(checked.ty);
    patterns::bind(checker, pattern, checked, binder, &mut parts);
    Expr::statements(parts)
}
