//! Finds what a call calls: a function, a method, a record, a case, a value or the library.

use super::arguments::{Accepts, Call, Formal};
use super::conversions::{MAY_BE_NONE, settle};
use super::lookup::{self, Meaning};
use super::{Checker, expressions, items, library};
use crate::compiler::yeast::ir::{Expr, FunctionId, Node};
use crate::compiler::yeast::names::{Item, Member, ParameterId};
use crate::compiler::yeast::syntax::{Argument, Expression, ExpressionKind, Name};
use crate::compiler::yeast::types::{EnumId, Type};
use crate::device::heap::BlockKind;
use crate::source::Span;

pub(super) fn call(
    checker: &mut Checker<'_>,
    callee: &Expression,
    arguments: &[Argument],
    span: Span,
    wanted: Option<&Type>,
) -> Expr {
    match &callee.kind {
        ExpressionKind::Name(name) => {
            by_name(checker, callee, name, &Call { name: &name.text, arguments, span, wanted })
        }
        ExpressionKind::Member(owner, name) => {
            // A chain of calls may go over several lines, and a fault should name this one's.
            let call = Call { name: &name.text, arguments, span: name.span.to(span), wanted };
            let checked = match (lookup::named_item(checker, callee), lookup::named_item(checker, owner)) {
                (Some(item), _) => of_item(checker, item, callee, &call),
                (None, Some(Item::Enum(id))) => case(checker, id, name, &call),
                (None, _) => method(checker, owner, name, &call),
            };
            checked.at(call.span)
        }
        _ => {
            let checked = settle(checker, callee);
            of_value(checker, checked, callee.span, &Call { name: "fn", arguments, span, wanted })
        }
    }
}

fn by_name(checker: &mut Checker<'_>, callee: &Expression, name: &Name, call: &Call<'_>) -> Expr {
    let value = match lookup::callable(checker, &name.text) {
        Some(Meaning::BuiltIn(function)) => return function.call(checker, call),
        Some(Meaning::Item(item)) => return of_item(checker, item, callee, call),
        Some(Meaning::Local(local)) => lookup::read_local(checker, local),
        Some(Meaning::Constant(constant)) => constant,
        None => lookup::unknown(checker, name, "function"),
    };
    of_value(checker, value, name.span, call)
}

fn of_item(checker: &mut Checker<'_>, item: Item, callee: &Expression, call: &Call<'_>) -> Expr {
    match item {
        Item::Function(id) => function(checker, id, None, call),
        Item::Record(id) => {
            let record = &checker.declarations.records[id.0];
            if record.syntax.is_broken {
                return Expr { ty: Type::Record(id), ..call.skim(checker) };
            }
            let formals = formals(checker, &record.fields, call.span);
            call.arrange(checker, None, formals, |fields| {
                Expr::new(Node::Block(BlockKind::Record, fields), Type::Record(id))
            })
        }
        _ => {
            let value = expressions::item_value(checker, item, callee, None);
            of_value(checker, value, callee.span, call)
        }
    }
}

fn function(checker: &mut Checker<'_>, id: FunctionId, receiver: Option<Expr>, call: &Call<'_>) -> Expr {
    let formals = formals(checker, &checker.declarations.named_function(id).parameters, call.span);
    let result = items::result_type(checker, id);
    call.arrange(checker, receiver, formals, |arguments| Expr::new(Node::Call(id, arguments), result))
}

fn formals<'a>(checker: &mut Checker<'a>, parameters: &[ParameterId], span: Span) -> Vec<Formal<'a>> {
    let formal = |&id: &ParameterId| {
        let (parameter, ty) =
            (&checker.declarations.parameters[id.0], items::parameter_type(checker, id, span));
        let default =
            parameter.default.map(|function| Expr::new(Node::Call(function, Vec::new()), ty.clone()));
        Formal { name: &parameter.syntax.name.text, accepts: Accepts::Type(ty), default }
    };
    let formals: Vec<Formal<'a>> = parameters.iter().map(formal).collect();
    checker.spend(formals.len(), span);
    formals
}

/// Formals that have only their types. No argument can be given these names.
fn nameless<'a>(types: &[Type], names: &'a [String]) -> Vec<Formal<'a>> {
    types
        .iter()
        .zip(names)
        .map(|(ty, name)| Formal { name, accepts: Accepts::Type(ty.clone()), default: None })
        .collect()
}

fn spelt(checker: &Checker<'_>, types: &[Type]) -> Vec<String> {
    types.iter().map(|ty| format!("<{}>", checker.program.definitions.spell(ty))).collect()
}

fn case(checker: &mut Checker<'_>, id: EnumId, name: &Name, call: &Call<'_>) -> Expr {
    let Some(case) = expressions::find_case(checker, id, name) else { return call.skim(checker) };
    let types = checker.program.definitions.enums[id.0].cases[case].1.clone();
    if types.is_empty() {
        call.skim(checker);
        return checker.error(
            call.span,
            format!("`{}` carries nothing", name.text),
            "write it without brackets",
        );
    }
    let names = spelt(checker, &types);
    call.arrange(checker, Some(Expr::int(case)), nameless(&types, &names), |parts| {
        Expr::new(Node::Block(BlockKind::Tuple, parts), Type::Enum(id))
    })
}

fn method(checker: &mut Checker<'_>, owner: &Expression, name: &Name, call: &Call<'_>) -> Expr {
    let receiver = settle(checker, owner);
    match expressions::members(checker, &receiver.ty).and_then(|members| members.get(&*name.text)) {
        Some(&(Member::Method(id), _)) => {
            lookup::check_access(checker, checker.declarations.named_function(id).module, name);
            function(checker, id, Some(receiver), call)
        }
        Some((Member::Part(_), _)) => {
            let field = expressions::field(checker, receiver, name);
            of_value(checker, field, name.span, call)
        }
        None if matches!(receiver.ty, Type::Tuple(_)) && name.text.parse::<usize>().is_ok() => {
            let part = expressions::field(checker, receiver, name);
            of_value(checker, part, name.span, call)
        }
        None if library::methods(&receiver.ty).any(|method| method == call.name) => {
            library::call_method(checker, receiver, call).unwrap_or_else(Expr::broken)
        }
        None => {
            expressions::no_member(checker, &receiver.ty, name, "method");
            call.skim(checker)
        }
    }
}

fn of_value(checker: &mut Checker<'_>, callee: Expr, span: Span, call: &Call<'_>) -> Expr {
    let hint = match callee.ty.clone() {
        Type::Function(signature) => {
            let (mut setup, names) = (Vec::new(), spelt(checker, &signature.parameters));
            let callee = checker.temporary(callee, &mut setup);
            let called = call.arrange(checker, None, nameless(&signature.parameters, &names), |arguments| {
                Expr::new(Node::CallValue(callee, arguments), signature.result.clone())
            });
            return Expr::with(setup, called);
        }
        Type::Broken => return call.skim(checker),
        Type::Optional(_) => MAY_BE_NONE,
        Type::List(_) | Type::Map(..) => "an item is read with `[ ]`",
        _ => "remove the brackets, or add the operator that is missing",
    };
    checker.error(span, format!("this is {}, and no function", checker.describe(&callee.ty)), hint);
    call.skim(checker)
}
