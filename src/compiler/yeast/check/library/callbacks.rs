//! What calls a function for each item. Each becomes a loop in place, so it follows the rules of a `for`.

use crate::compiler::emitter::Relation;
use crate::compiler::yeast::check::arguments::Call;
use crate::compiler::yeast::check::conversions::{convert, converted, value, value_as};
use crate::compiler::yeast::check::functions::{self, Wanted};
use crate::compiler::yeast::check::{Checker, lookup, loops, operators};
use crate::compiler::yeast::ir::{Expr, Node, Range};
use crate::compiler::yeast::names::Item;
use crate::compiler::yeast::syntax::{Expression, ExpressionKind};
use crate::compiler::yeast::types::Type;
use crate::device::heap::BlockKind;
use crate::device::signal::HeapSignal;

pub(super) const METHODS: [&str; 7] = ["remove_if", "find", "any", "all", "map", "filter", "sort_by"];

/// Has `setup` work out `function`, and returns its call with `argument`.
fn callback(
    checker: &mut Checker<'_>,
    function: &Expression,
    mut argument: Expr,
    result: Option<Type>,
    setup: &mut Vec<Expr>,
) -> Option<Expr> {
    let wanted =
        Wanted { parameters: Some(vec![argument.ty.clone()]), result: result.clone(), is_broken: false };
    let callee = match &function.kind {
        ExpressionKind::Function(syntax) => functions::unnamed(checker, syntax, &wanted),
        _ if needs_wrapping(checker, function) => functions::wrapping(checker, function, &wanted),
        _ => value(checker, function, None),
    };
    let signature = match &callee.ty {
        ty if ty.is_broken() => return None,
        Type::Function(signature)
            if signature.parameters.len() == 1 && convert(&mut argument, &signature.parameters[0]) =>
        {
            signature.clone()
        }
        other => {
            let message = format!(
                "this is {}, but it will be called with {}",
                checker.describe(other),
                checker.describe(&argument.ty)
            );
            checker.error(function.span, message, "write `fn(x) => …`");
            return None;
        }
    };
    if !signature.result.is_value() {
        checker.error(
            function.span,
            "this function must give a value",
            "a `for` does something for each item",
        );
        return None;
    }
    let kind = match callee.kind {
        Node::Closure(id) if checker.program.functions[id.0].captures.is_empty() => {
            Node::Call(id, vec![argument])
        }
        Node::Closure(id) => Node::Call(id, vec![argument, checker.hold(callee, setup)]),
        _ => Node::CallValue(checker.temporary(callee, setup), vec![argument]),
    };
    let called = Expr::new(kind, signature.result.clone());
    Some(match result {
        Some(result) => converted(checker, called, &result, function.span),
        None => called,
    })
}

/// Whether it names a built-in function, a record or a case.
fn needs_wrapping(checker: &mut Checker<'_>, function: &Expression) -> bool {
    match &function.kind {
        ExpressionKind::Name(name)
            if matches!(lookup::meaning(checker, &name.text), Some(lookup::Meaning::BuiltIn(_))) =>
        {
            true
        }
        ExpressionKind::Member(owner, _)
            if matches!(lookup::named_item(checker, owner), Some(Item::Enum(_))) =>
        {
            true
        }
        _ => matches!(lookup::named_item(checker, function), Some(Item::Record(_))),
    }
}

fn wanted_item(call: &Call<'_>) -> Option<Type> {
    match call.wanted.map(Type::present) {
        Some(Type::List(item)) => Some(Type::clone(item)),
        Some(Type::Broken) => Some(Type::Broken),
        _ => None,
    }
}

fn new_list(checker: &mut Checker<'_>, item: Type, setup: &mut Vec<Expr>) -> Expr {
    checker.hold(Expr::new(Node::Block(BlockKind::List, Vec::new()), Type::list(item)), setup)
}

fn push(list: &Expr, item: Expr) -> Expr {
    Expr::signal(HeapSignal::heap_append, [list.clone(), item], Type::Nothing)
}

pub(super) fn generate(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [count, function] = call.exactly(checker, ["n", "f"])?;
    let (mut setup, count) = (Vec::new(), value_as(checker, count, &Type::Int));
    let (count, counter) = (checker.hold(count, &mut setup), checker.new_local(Type::Int));
    let item = callback(checker, function, checker.local(counter), wanted_item(call), &mut setup)?;
    let list = new_list(checker, item.ty.clone(), &mut setup);
    let is_negative = count.clone().compare(Relation::Less, Expr::int(0));
    setup.push(Expr::when(is_negative, Expr::fault("`generate` cannot make fewer than 0 items")));
    let range = Range {
        counter,
        from: Expr::int(0),
        to: count,
        is_inclusive: false,
        step: Expr::int(1),
        body: push(&list, item),
    };
    setup.push(Expr::new(Node::Range(range.into()), Type::Nothing));
    Some(Expr::with(setup, list))
}

pub(super) fn method(
    checker: &mut Checker<'_>,
    list: Expr,
    item_type: &Type,
    call: &Call<'_>,
) -> Option<Expr> {
    let [function] = call.exactly(checker, [if call.name == "sort_by" { "key" } else { "f" }])?;
    let mut setup = Vec::new();
    let (list, item) = (checker.hold(list, &mut setup), checker.new_local(item_type.clone()));
    let result = match call.name {
        "map" => wanted_item(call),
        "sort_by" => None,
        _ => Some(Type::Bool),
    };
    let called = callback(checker, function, checker.local(item), result, &mut setup)?;
    let (item_value, mut last) = (checker.local(item), Expr::default());
    let (round, result) = match call.name {
        "map" | "sort_by" => {
            let results = new_list(checker, called.ty.clone(), &mut setup);
            if call.name == "map" {
                (push(&results, called), results)
            } else {
                operators::check_ordered(checker, &called.ty, function.span);
                // Removing nothing still faults if the list has lost an item, whose key would go to another.
                let nothing = Expr::new(Node::Block(BlockKind::List, Vec::new()), Type::list(Type::Int));
                last = Expr::signal(HeapSignal::loop_remove, [nothing], Type::Nothing);
                (
                    push(&results, called),
                    Expr::signal(HeapSignal::list_sort, [list.clone(), results], Type::Nothing),
                )
            }
        }
        "filter" => {
            let kept = new_list(checker, item_type.clone(), &mut setup);
            (Expr::when(called, push(&kept, item_value)), kept)
        }
        "remove_if" => {
            let (doomed, mut before) = (new_list(checker, Type::Int, &mut setup), Vec::new());
            let index = checker.hold(Expr::signal(HeapSignal::loop_key, [], Type::Int), &mut before);
            last = Expr::signal(HeapSignal::loop_remove, [doomed.clone()], Type::Nothing);
            (Expr::with(before, Expr::when(called, push(&doomed, index))), Expr::default())
        }
        search => {
            let (test, otherwise, found) = match search {
                "find" => (called, Expr::none(item_type.clone()), item_value),
                "any" => (called, Expr::bool(false), Expr::bool(true)),
                _ => (called.negated(), Expr::bool(true), Expr::bool(false)),
            };
            let answer = checker.temporary(otherwise, &mut setup);
            (
                Expr::when(test, Expr::statements([Expr::set(answer, found), loops::leave()])),
                checker.local(answer),
            )
        }
    };
    let current = Expr::declare(item, Expr::signal(HeapSignal::loop_value, [], item_type.clone()));
    setup.push(loops::iterate(list, Expr::with([current], round), last));
    Some(Expr::with(setup, result))
}
