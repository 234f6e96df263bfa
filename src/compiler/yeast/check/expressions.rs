//! Literals, names, members and items. Operators, calls and branches have files of their own.

use super::conversions::{MAY_BE_NONE, settle, skim, unify, value, value_as};
use super::lookup::{self, Meaning};
use super::{Checker, branches, calls, functions, items, operators, strings};
use crate::compiler::yeast::habits;
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::names::{Item, Member, Members};
use crate::compiler::yeast::syntax::{Expression, ExpressionKind, MAX_DEPTH, Name};
use crate::compiler::yeast::types::{EnumId, Type};
use crate::cpu::baker::instruction;
use crate::device::Value;
use crate::device::heap::BlockKind;
use crate::device::signal::{HeapSignal, Signal};
use crate::source::{Diagnostic, Span};

/// Checks any expression, also a call without a result. `wanted` only guides it.
pub(super) fn expression(checker: &mut Checker<'_>, expression: &Expression, wanted: Option<&Type>) -> Expr {
    if checker.must_stop() {
        return Expr::broken();
    }
    if checker.depth > MAX_DEPTH {
        let message = format!(
            "first values that need the types of later ones nest past the limit of {MAX_DEPTH} levels"
        );
        return checker.error(expression.span, message, "give this declaration a type");
    }
    checker.depth += 1;
    let checked = by_kind(checker, expression, wanted);
    checker.depth -= 1;
    if checked.ty.is_broken() || items::is_too_large(checker, &checked.ty, expression.span) {
        Expr::broken()
    } else {
        checked.at(expression.span)
    }
}

fn by_kind(checker: &mut Checker<'_>, expression: &Expression, wanted: Option<&Type>) -> Expr {
    let present = wanted.map(Type::present);
    match &expression.kind {
        ExpressionKind::Int(int) => Expr::int(*int),
        ExpressionKind::Float(float) => Expr::float(*float),
        ExpressionKind::Bool(truth) => Expr::bool(*truth),
        ExpressionKind::Color(color) => Expr::new(Node::Constant(Value::Color(*color)), Type::Color),
        ExpressionKind::None => Expr::none(Type::Open),
        ExpressionKind::String(pieces) => strings::interpolate(checker, pieces),
        ExpressionKind::Name(name) => named(checker, expression, name, present),
        ExpressionKind::List(items) => list(checker, items, present),
        ExpressionKind::Map(entries) => map(checker, entries, present),
        ExpressionKind::Tuple(parts) => tuple(checker, parts, present),
        ExpressionKind::Function(function) => {
            functions::unnamed(checker, function, &functions::Wanted::of(present))
        }
        ExpressionKind::Negate(operand) => operators::negate(checker, operand),
        ExpressionKind::Not(operand) => value_as(checker, operand, &Type::Bool).negated(),
        ExpressionKind::Binary(operator, span, left, right) => {
            operators::binary(checker, *operator, *span, left, right)
        }
        ExpressionKind::Call(callee, arguments) => {
            calls::call(checker, callee, arguments, expression.span, wanted)
        }
        ExpressionKind::Index(owner, index) => item(checker, owner, index).at(expression.last_link()),
        ExpressionKind::Member(owner, name) => member(checker, expression, owner, name, present),
        ExpressionKind::Unwrap(operand) => unwrap(checker, operand).at(expression.last_link()),
        ExpressionKind::Let(pattern, _) => {
            for name in pattern.names() {
                checker.declare(name, Type::Broken, true);
            }
            checker.error(
                expression.span,
                "this `let` may not have run",
                "only `and` may join it to a condition",
            )
        }
        ExpressionKind::If(..) | ExpressionKind::Match(_) => branches::as_value(checker, expression, wanted),
        ExpressionKind::Broken => Expr::broken(),
    }
}

fn named(checker: &mut Checker<'_>, expression: &Expression, name: &Name, wanted: Option<&Type>) -> Expr {
    match lookup::meaning(checker, &name.text) {
        Some(Meaning::Local(local)) => lookup::read_local(checker, local),
        Some(Meaning::Item(item)) => item_value(checker, item, expression, wanted),
        Some(Meaning::Constant(constant)) => constant,
        Some(Meaning::BuiltIn(_)) => functions::wrapping(checker, expression, &functions::Wanted::of(wanted)),
        None => lookup::unknown(checker, name, "name"),
    }
}

pub(super) fn item_value(
    checker: &mut Checker<'_>,
    item: Item,
    expression: &Expression,
    wanted: Option<&Type>,
) -> Expr {
    match item {
        Item::Global(id) => lookup::read_global(checker, id, expression.span),
        Item::Function(id) => {
            checker.uses.callbacks.insert(id);
            Expr::new(Node::Closure(id), Type::Function(items::signature(checker, id)))
        }
        Item::Record(_) => functions::wrapping(checker, expression, &functions::Wanted::of(wanted)),
        Item::Enum(id) => {
            let definition = &checker.program.definitions.enums[id.0];
            let case = definition.cases.first().map_or("…", |(case, _)| case);
            let hint = format!("name a case, as in `{}.{case}`", definition.name);
            checker.error(expression.span, "an enum is a type, and no value", hint)
        }
        Item::Module(_) => {
            checker.error(expression.span, "a file is no value", "name something in it, after a dot")
        }
        Item::Broken => Expr::broken(),
    }
}

/// Checks the values of a literal, as `wanted` if that is known, and returns them with their one type.
fn alike<'e>(
    checker: &mut Checker<'_>,
    expressions: impl Iterator<Item = &'e Expression>,
    wanted: Option<&Type>,
    what: &str,
) -> (Vec<Expr>, Type) {
    if let Some(wanted) = wanted {
        return (
            expressions.map(|expression| value_as(checker, expression, wanted)).collect(),
            wanted.clone(),
        );
    }
    let (mut values, mut spans) = (Vec::<Expr>::new(), Vec::new());
    for expression in expressions {
        let function =
            values.first().map(|first| first.ty.clone()).filter(|ty| matches!(ty, Type::Function(_)));
        values.push(value(checker, expression, function.as_ref()));
        spans.push(expression.span);
    }
    let ty = unify(checker, &mut values.iter_mut().zip(spans).collect::<Vec<_>>(), what);
    (values, if ty == Type::Never { Type::Open } else { ty })
}

fn list(checker: &mut Checker<'_>, items: &[Expression], wanted: Option<&Type>) -> Expr {
    let wanted = match wanted {
        Some(Type::List(item)) => Some(&**item),
        other => other.filter(|ty| **ty == Type::Broken),
    };
    let (items, item) = alike(checker, items.iter(), wanted, "item");
    Expr::new(Node::Block(BlockKind::List, items), Type::list(item))
}

fn map(checker: &mut Checker<'_>, entries: &[(Expression, Expression)], wanted: Option<&Type>) -> Expr {
    let (key, value) = match wanted {
        Some(Type::Map(key, value)) => (Some(&**key), Some(&**value)),
        Some(Type::Broken) => (wanted, wanted),
        _ => (None, None),
    };
    let is_stated = key.is_some();
    let (keys, key) = alike(checker, entries.iter().map(|(key, _)| key), key, "key");
    let (values, value) = alike(checker, entries.iter().map(|(_, value)| value), value, "value");
    if let Some((first, _)) = entries.first().filter(|_| !is_stated) {
        items::check_key(checker, &key, first.span);
    }
    let parts = keys.into_iter().zip(values).flat_map(<[Expr; 2]>::from).collect();
    Expr::new(Node::Map(parts), Type::Map(key.into(), value.into()))
}

fn tuple(checker: &mut Checker<'_>, parts: &[Expression], wanted: Option<&Type>) -> Expr {
    let check = |(place, part)| match wanted {
        Some(Type::Tuple(types)) if types.len() == parts.len() => value_as(checker, part, &types[place]),
        _ => value(checker, part, wanted.filter(|ty| **ty == Type::Broken)),
    };
    let parts: Vec<Expr> = parts.iter().enumerate().map(check).collect();
    let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
    Expr::new(Node::Block(BlockKind::Tuple, parts), ty)
}

fn item(checker: &mut Checker<'_>, owner: &Expression, index: &Expression) -> Expr {
    let checked = settle(checker, owner);
    let Some((signal, index_type, item)) = indexing(checker, &checked.ty, owner.span) else {
        skim(checker, index);
        return Expr::broken();
    };
    Expr::signal(signal, [checked, value_as(checker, index, &index_type)], item)
}

/// The signal that reads an item of `owner`, the index's type and the item's.
pub(super) fn indexing(
    checker: &mut Checker<'_>,
    owner: &Type,
    span: Span,
) -> Option<(HeapSignal, Type, Type)> {
    let hint = match owner {
        Type::List(item) => return Some((HeapSignal::heap_item, Type::Int, Type::clone(item))),
        Type::Map(key, value) => return Some((HeapSignal::dict_item, Type::clone(key), Type::clone(value))),
        Type::String => return Some((HeapSignal::string_letter, Type::Int, Type::String)),
        Type::Broken => return None,
        Type::Optional(_) => MAY_BE_NONE,
        Type::Tuple(_) => "a tuple's parts are `.0` and `.1`",
        Type::Record(_) => "a field is written with a dot, as in `rock.x`",
        _ => "lists, maps and strings have",
    };
    checker.error(span, format!("{} has no items", checker.describe(owner)), hint);
    None
}

fn member(
    checker: &mut Checker<'_>,
    whole: &Expression,
    owner: &Expression,
    name: &Name,
    wanted: Option<&Type>,
) -> Expr {
    if let Some(item) = lookup::named_item(checker, whole) {
        return item_value(checker, item, whole, wanted);
    }
    if let Some(Item::Enum(id)) = lookup::named_item(checker, owner) {
        return match find_case(checker, id, name) {
            None => Expr::broken(),
            Some(case) if checker.program.definitions.enums[id.0].cases[case].1.is_empty() => {
                bare_case(checker, id, case)
            }
            Some(_) => functions::wrapping(checker, whole, &functions::Wanted::of(wanted)),
        };
    }
    let checked = settle(checker, owner);
    field(checker, checked, name)
}

pub(super) fn find_case(checker: &mut Checker<'_>, id: EnumId, name: &Name) -> Option<usize> {
    let declared = &checker.declarations.enums[id.0];
    if let Some(&(Member::Part(case), _)) = declared.members.get(&*name.text) {
        return Some(case);
    }
    if !declared.syntax.is_broken {
        let cases = || declared.syntax.cases.iter().map(|(case, _)| &*case.text);
        let error = Diagnostic::unknown(name.span, "case", &name.text, cases());
        let help = error
            .help
            .clone()
            .or_else(|| Some(format!("the cases are {}", cases().collect::<Vec<_>>().join(", "))));
        let message = format!("`{}` has no case `{}`", declared.syntax.name.text, name.text);
        checker.fail(Diagnostic { message, help, ..error });
    }
    None
}

/// A case that carries nothing.
pub(super) fn bare_case(checker: &Checker<'_>, id: EnumId, case: usize) -> Expr {
    let kind =
        if checker.program.definitions.enums[id.0].is_plain { Expr::int(case).kind } else { Node::Tag(case) };
    Expr::new(kind, Type::Enum(id))
}

/// The fields and methods of a record, or the cases and methods of an enum.
pub(super) fn members<'a>(checker: &Checker<'a>, ty: &Type) -> Option<&'a Members<'a>> {
    match ty {
        Type::Record(id) => Some(&checker.declarations.records[id.0].members),
        Type::Enum(id) => Some(&checker.declarations.enums[id.0].members),
        _ => None,
    }
}

/// The place and the type of a record's field.
pub(super) fn find_field(checker: &mut Checker<'_>, owner: &Type, name: &Name) -> Option<(usize, Type)> {
    let Type::Record(id) = owner else { return None };
    let record = &checker.declarations.records[id.0];
    let &(Member::Part(place), _) = record.members.get(&*name.text)? else { return None };
    lookup::check_access(checker, record.module, name);
    Some((place, items::parameter_type(checker, record.fields[place], name.span)))
}

pub(super) fn field(checker: &mut Checker<'_>, owner: Expr, name: &Name) -> Expr {
    if let Some((place, ty)) = find_field(checker, &owner.ty, name) {
        return owner.part(place, ty);
    }
    match (
        &owner.ty,
        name.text.parse::<usize>(),
        ["b", "g", "r"].iter().position(|channel| *channel == &*name.text),
    ) {
        (Type::Tuple(parts), Ok(place), _) if place < parts.len() => {
            let ty = parts[place].clone();
            owner.part(place, ty)
        }
        (Type::Color, _, Some(byte)) => {
            let bits = owner.cast(instruction::Type::Int, Type::Int);
            let shifted = Expr::signal(Signal::SHIFT_RIGHT, [bits, Expr::int(8 * byte)], Type::Int);
            Expr::signal(Signal::BIT_AND, [shifted, Expr::int(0xff)], Type::Int)
        }
        _ => no_member(checker, &owner.ty, name, "field"),
    }
}

pub(super) fn no_member(checker: &mut Checker<'_>, owner: &Type, name: &Name, kind: &str) -> Expr {
    let is_broken = match owner {
        Type::Record(id) => checker.declarations.records[id.0].syntax.is_broken,
        Type::Enum(id) => checker.declarations.enums[id.0].syntax.is_broken,
        _ => *owner == Type::Broken,
    };
    if is_broken {
        return Expr::broken();
    }
    let (text, own) = (&*name.text, members(checker, owner));
    let mut known: Vec<&str> = super::library::methods(owner).collect();
    known.extend(own.into_iter().flat_map(Members::keys));
    let error = Diagnostic::unknown(name.span, kind, text, known.iter().copied());
    let help = match owner {
        Type::Optional(_) => Some(MAY_BE_NONE.into()),
        Type::Enum(_) if !matches!(own.and_then(|own| own.get(text)), Some((Member::Method(_), _))) => {
            Some("a `match` tells the case, and what it carries".into())
        }
        _ if known.contains(&text) => Some(format!("it is a method: write `.{text}()`")),
        Type::Tuple(parts) => Some(format!("its parts are `.0` to `.{}`", parts.len() - 1)),
        Type::Color => Some("a colour has `.r`, `.g` and `.b`".into()),
        Type::Int | Type::Float if super::library::find(text).is_some() => Some(format!("write `{text}(x)`")),
        Type::Map(key, _) if kind == "field" && **key == Type::String => {
            Some(format!("write `[\"{text}\"]`"))
        }
        Type::Record(_) => {
            error.help.clone().or_else(|| Some("a record has only what its declaration lists".into()))
        }
        _ => habits::for_member(text).map(String::from).or(error.help.clone()),
    };
    checker.fail(Diagnostic {
        message: format!("{} has no {kind} `{text}`", checker.describe(owner)),
        help,
        ..error
    })
}

fn unwrap(checker: &mut Checker<'_>, operand: &Expression) -> Expr {
    let checked = settle(checker, operand);
    match checked.ty.clone() {
        Type::Optional(present) => Expr::signal(HeapSignal::heap_unwrap, [checked], Type::clone(&present)),
        other => never_none(checker, &other, operand.span, "remove the `!`"),
    }
}

/// Reports a value that is treated as optional, and is not.
pub(super) fn never_none(checker: &mut Checker<'_>, ty: &Type, span: Span, hint: &str) -> Expr {
    if ty.is_broken() {
        return Expr::broken();
    }
    checker.error(span, format!("this is {}, which is never `none`", checker.describe(ty)), hint)
}
