//! The bodies of functions, named and unnamed.

use std::rc::Rc;

use super::conversions::{converted, settled, skim, value_as};
use super::{Checker, Frame, Returns, branches, expressions, items, statements};
use crate::compiler::yeast::ir::{Expr, Function, FunctionId, Node};
use crate::compiler::yeast::names::NamedFunction;
use crate::compiler::yeast::syntax::{
    self, Argument, Body, Expression, ExpressionKind, Name, Parameter, Statement, StatementKind,
};
use crate::compiler::yeast::types::{Signature, Type};
use crate::source::{Diagnostic, Span};

/// What an unnamed function's place tells of it.
#[derive(Default)]
pub(super) struct Wanted {
    pub parameters: Option<Vec<Type>>,
    pub result: Option<Type>,
    /// Whether its place has a mistake, so that no types are asked for.
    pub is_broken: bool,
}

impl Wanted {
    pub fn of(ty: Option<&Type>) -> Self {
        match ty {
            Some(Type::Function(signature)) => Self {
                parameters: Some(signature.parameters.clone()),
                result: Some(signature.result.clone()),
                is_broken: false,
            },
            _ => Self { is_broken: ty.is_some(), ..Self::default() },
        }
    }
}

pub(super) fn named(
    checker: &mut Checker<'_>,
    function: &NamedFunction<'_>,
    signature: &Signature,
) -> Function {
    let receiver = Name { text: "self".into(), span: function.name.span };
    let names = function.parameters.iter().map(|id| &checker.declarations.parameters[id.0].syntax.name);
    let parameters = function.receiver.clone().map(|ty| (&receiver, ty)).into_iter();
    let parameters = parameters.chain(names.zip(signature.parameters.iter().cloned())).collect();
    let (checked, _) = body(checker, function.syntax, parameters, Some(signature.result.clone()));
    Function { span: function.name.span, ..checked }
}

/// A function inside a block, which is a closure that can call itself.
pub(super) fn local(checker: &mut Checker<'_>, name: &Name, syntax: &syntax::Function) -> Expr {
    let parameters = parameter_types(checker, syntax, &Wanted::default());
    let result = syntax.result.as_ref().map_or(Type::Nothing, |result| items::resolve_type(checker, result));
    let ty = Type::function(parameters, result);
    let local = checker.declare(name, ty.clone(), false);
    checker.uses.unread.insert(local, checker.context.module);
    checker.uses.recursive.insert(local);
    let closure = unnamed(checker, syntax, &Wanted::of(Some(&ty)));
    Expr::statements([Expr::declare(local, Expr::int(0)), Expr::set(local, closure)])
}

pub(super) fn unnamed(checker: &mut Checker<'_>, syntax: &syntax::Function, wanted: &Wanted) -> Expr {
    let (given, needed) = (syntax.parameters.len(), wanted.parameters.as_ref().map(Vec::len));
    if let Some(needed) = needed.filter(|&needed| needed != given) {
        let hint = format!("write `fn({})`; call one `_` if it is not needed", vec!["x"; needed].join(", "));
        checker.error(
            syntax.keyword,
            format!("this function takes {}, but is given {needed}", arguments(given)),
            hint,
        );
        unnamed(checker, syntax, &Wanted { is_broken: true, ..Wanted::default() });
        return Expr::broken();
    }
    let types = parameter_types(checker, syntax, wanted);
    let stated = syntax.result.as_ref().map(|result| items::resolve_type(checker, result));
    let parameters =
        syntax.parameters.iter().map(|parameter| &parameter.name).zip(types.iter().cloned()).collect();
    let (function, result) = body(checker, syntax, parameters, stated.or(wanted.result.clone()));
    checker.program.functions.push(function);
    Expr::new(Node::Closure(FunctionId(checker.program.functions.len() - 1)), Type::function(types, result))
}

pub(super) fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".into(),
        1 => "1 argument".into(),
        _ => format!("{count} arguments"),
    }
}

fn parameter_types(checker: &mut Checker<'_>, syntax: &syntax::Function, wanted: &Wanted) -> Vec<Type> {
    let of_parameter = |(place, parameter): (usize, &Parameter)| {
        if let Some(default) = &parameter.default {
            let hint = "declare the function outside all blocks";
            return checker.error(default.span, "only a file's functions and methods have defaults", hint).ty;
        }
        match (&parameter.type_name, &wanted.parameters) {
            (Some(type_name), _) => items::resolve_type(checker, type_name),
            (None, Some(types)) => types[place].clone(),
            (None, None) if wanted.is_broken => Type::Broken,
            (None, None) => items::needs_type(checker, &parameter.name),
        }
    };
    syntax.parameters.iter().enumerate().map(of_parameter).collect()
}

/// A built-in function, a record or a case as a value, which is `fn(x) => callee(x)`.
pub(super) fn wrapping(checker: &mut Checker<'_>, callee: &Expression, wanted: &Wanted) -> Expr {
    let span = callee.span;
    let Some(types) = &wanted.parameters else {
        return checker.error(span, "this is not called", "add its arguments in `( )`");
    };
    // No program can write these names.
    let names = || (0..types.len()).map(|place| Name { text: Rc::from(format!("#{place}")), span });
    let argument =
        |name| Argument { name: None, value: Expression { kind: ExpressionKind::Name(name), span } };
    let call = Expression {
        kind: ExpressionKind::Call(callee.clone().into(), names().map(argument).collect()),
        span,
    };
    let syntax = syntax::Function {
        keyword: span,
        parameters: names().map(|name| Parameter { name, type_name: None, default: None }).collect(),
        result: None,
        body: Body::Short(Statement { kind: StatementKind::Expression(call.into()), span }.into()),
    };
    unnamed(checker, &syntax, wanted)
}

/// Returns the function with its result, which it decides itself if none is given.
fn body(
    checker: &mut Checker<'_>,
    syntax: &syntax::Function,
    parameters: Vec<(&Name, Type)>,
    result: Option<Type>,
) -> (Function, Type) {
    let returns = result.map_or(Returns::Undecided, Returns::Known);
    checker.context.frames.push(Frame::new(returns, checker.program.locals.len()));
    let (parameters, body) = checker.in_scope(|checker| {
        let parameters =
            parameters.into_iter().map(|(name, ty)| checker.declare(name, ty, false)).collect::<Vec<_>>();
        checker.uses.unread_parameters.extend(&parameters);
        let body = match &syntax.body {
            Body::Block(block) => block_body(checker, block, syntax.keyword),
            Body::Short(only) => short_body(checker, only, syntax.keyword),
        };
        (parameters, body)
    });
    let Frame { returns, captures, .. } = checker.context.frames.pop().expect("it was just pushed");
    let result = if let Returns::Known(result) = returns { result } else { Type::Nothing };
    (Function { span: syntax.keyword, parameters, captures, body }, result)
}

fn block_body(checker: &mut Checker<'_>, block: &syntax::Block, keyword: Span) -> Expr {
    let has_result = !matches!(checker.frame().returns, Returns::Known(Type::Nothing));
    if let Some((Statement { kind: StatementKind::Expression(last), .. }, others)) =
        block.statements.split_last()
        && has_result
        && !statements::can_stand_alone(last)
    {
        checker.in_scope(|checker| {
            statements::lines(checker, others);
            skim(checker, last);
        });
        checker.frame().returns = Returns::Known(Type::Broken);
        let error = Diagnostic::new(keyword, "this function does not return its last value");
        return checker.fail(error.hint("write `return` before it").related(last.span, "the value"));
    }
    let checked = statements::block(checker, block);
    require_return(checker, checked, keyword)
}

fn require_return(checker: &mut Checker<'_>, body: Expr, keyword: Span) -> Expr {
    match checker.frame().returns.clone() {
        Returns::Known(result) if result.is_value() && !result.is_broken() && body.ty != Type::Never => {
            let message = format!("this function can end without returning {}", checker.describe(&result));
            checker.error(keyword, message, "every path needs a `return`")
        }
        _ => body,
    }
}

fn short_body(checker: &mut Checker<'_>, only: &Statement, keyword: Span) -> Expr {
    let returns = checker.frame().returns.clone();
    let returned = match (&only.kind, returns) {
        (StatementKind::Block(block), _) => return block_body(checker, block, keyword),
        (StatementKind::Expression(value), Returns::Known(result)) if result.is_value() => {
            value_as(checker, value, &result)
        }
        (StatementKind::Expression(value), Returns::Undecided) if branches::may_give_value(value) => {
            let checked = expressions::expression(checker, value, None);
            if !checked.ty.is_value() {
                return require_return(checker, checked, keyword);
            }
            decide_result(checker, checked, value.span)
        }
        _ => {
            let checked = statements::statement(checker, only);
            return require_return(checker, checked, keyword);
        }
    };
    Expr::new(Node::Return(Some(returned.into())), Type::Never).at(only.span)
}

/// Makes the type of a returned value the function's, unless a `return` inside that value came first.
fn decide_result(checker: &mut Checker<'_>, checked: Expr, span: Span) -> Expr {
    if let Returns::Known(result) = checker.frame().returns.clone() {
        return converted(checker, checked, &result, span);
    }
    let checked = settled(checker, checked, span);
    checker.frame().returns = Returns::Known(checked.ty.clone());
    checked
}

pub(super) fn return_statement(checker: &mut Checker<'_>, value: Option<&Expression>, span: Span) -> Expr {
    let returned = match (checker.frame().returns.clone(), value) {
        (Returns::Refused, _) => {
            return checker.error(span, "this `return` is in no function", "use an `if`, or a `fn`");
        }
        (Returns::Known(Type::Nothing), Some(value)) => {
            let found = expressions::expression(checker, value, Some(&Type::Broken));
            if !found.ty.is_value() {
                return Expr::statements([found, Expr::new(Node::Return(None), Type::Never)]);
            }
            let hint = format!("add `-> {}` before its `{{`", checker.program.definitions.spell(&found.ty));
            Some(checker.error(value.span, "this function has no result", hint))
        }
        (Returns::Known(result), Some(value)) => Some(value_as(checker, value, &result)),
        (Returns::Undecided, Some(value)) => {
            let checked = super::conversions::value(checker, value, None);
            Some(decide_result(checker, checked, value.span))
        }
        (Returns::Known(result), None) if result.is_value() && !result.is_broken() => Some(checker.error(
            span,
            format!("this must return {}", checker.describe(&result)),
            "add the value",
        )),
        (Returns::Known(_), None) => None,
        (Returns::Undecided, None) => {
            checker.frame().returns = Returns::Known(Type::Nothing);
            None
        }
    };
    Expr::new(Node::Return(returned.map(Box::new)), Type::Never)
}
