//! `=`, and `+=` with its like.

use super::conversions::{converted, settle, skim, value, value_as};
use super::lookup::{self, Meaning};
use super::{Checker, expressions, operators};
use crate::compiler::yeast::ir::{Expr, GlobalId, LocalId, Node};
use crate::compiler::yeast::names::Item;
use crate::compiler::yeast::syntax::{Binary, Expression, ExpressionKind, Name};
use crate::compiler::yeast::types::Type;
use crate::device::signal::HeapSignal;
use crate::source::{Diagnostic, Span};

/// What can be assigned to.
struct Place {
    kind: PlaceKind,
    ty: Type,
    /// The declaration that gave it its type.
    declared: Option<Span>,
}

enum PlaceKind {
    Local(LocalId),
    Global(GlobalId),
    /// A field or an item, with the signals that read and write it, its owner and its index.
    Part {
        read: HeapSignal,
        write: HeapSignal,
        operands: [Expr; 2],
    },
    Tuple(Vec<Place>),
    /// `_`.
    Nowhere,
}

pub(super) fn assign(
    checker: &mut Checker<'_>,
    target: &Expression,
    operator: Option<Binary>,
    source: &Expression,
) -> Expr {
    let Some(mut place) = place(checker, target) else {
        skim(checker, source);
        return Expr::broken();
    };
    let mut setup = Vec::new();
    let new = match (operator, &place.kind) {
        (None, PlaceKind::Nowhere) => value(checker, source, None),
        (None, PlaceKind::Tuple(_)) => {
            pin(checker, &mut place, &mut setup);
            value_as(checker, source, &place.ty)
        }
        (None, _) => value(checker, source, Some(&place.ty)),
        (Some(_), PlaceKind::Tuple(_) | PlaceKind::Nowhere) => {
            return checker.error(target.span, "this has no one value to change", "write `=`");
        }
        (Some(operator), _) => {
            pin(checker, &mut place, &mut setup);
            let operands = [read(&place).at(target.last_link()), value(checker, source, None)];
            operators::apply(checker, operator, target.span.to(source.span), operands)
        }
    };
    let new = match place.declared {
        Some(declared) if (&place.ty, &new.ty) == (&Type::Int, &Type::Float) => {
            let error = Diagnostic::new(target.span.to(source.span), "this puts a float into an int").hint(
                "to keep the fraction, declare it as a float, as in `= 0.0`; to drop it, write `floor(…)`",
            );
            checker.fail(error.related(declared, "declared as an int"))
        }
        _ if matches!(place.kind, PlaceKind::Nowhere) => new,
        _ => converted(checker, new, &place.ty, source.span),
    };
    let stored = store(checker, place, new, &mut setup).at(target.last_link().to(source.span));
    Expr::with(setup, stored)
}

fn place(checker: &mut Checker<'_>, target: &Expression) -> Option<Place> {
    let hint = match &target.kind {
        ExpressionKind::Name(name) => return variable(checker, name),
        ExpressionKind::Member(owner, name) => match lookup::named_item(checker, target) {
            Some(item) => return global(checker, item, name),
            None => return field(checker, owner, name),
        },
        ExpressionKind::Index(owner, index) => return item(checker, owner, index),
        ExpressionKind::Tuple(parts) => {
            let places: Vec<Option<Place>> = parts.iter().map(|part| place(checker, part)).collect();
            let places: Vec<Place> = places.into_iter().collect::<Option<_>>()?;
            if !places.iter().any(|place| matches!(place.kind, PlaceKind::Nowhere)) {
                let ty = Type::Tuple(places.iter().map(|place| place.ty.clone()).collect());
                return Some(Place { kind: PlaceKind::Tuple(places), ty, declared: None });
            }
            "to pass over a part, write `let (x, _) = …`"
        }
        ExpressionKind::Broken => return None,
        ExpressionKind::Unwrap(_) => "leave out the `!` on the left, as in `x = x! + 1`",
        _ => "assign to a `var`, a field or an item",
    };
    checker.error(target.span, "this cannot be assigned to", hint);
    None
}

fn variable(checker: &mut Checker<'_>, name: &Name) -> Option<Place> {
    match lookup::meaning(checker, &name.text) {
        _ if &*name.text == "_" => {
            Some(Place { kind: PlaceKind::Nowhere, ty: Type::Nothing, declared: None })
        }
        Some(Meaning::Local(id)) => {
            lookup::capture(checker, id);
            let local = &checker.program.locals[id.0];
            let (ty, declared) = (local.ty.clone(), local.name.as_ref().map(|&(_, span)| span));
            if !local.is_mutable {
                return immutable(checker, name, declared?);
            }
            Some(Place { kind: PlaceKind::Local(id), ty, declared })
        }
        Some(Meaning::Item(item)) => global(checker, item, name),
        Some(Meaning::Constant(_) | Meaning::BuiltIn(_)) | None => {
            if checker.uses.undeclared.insert((checker.context.module, name.text.clone())) {
                let declare = format!("declare it first: `var {} = …`", name.text);
                let near = lookup::near_name(checker, &name.text)
                    .filter(|_| name.text.len() > 3 && lookup::meaning(checker, &name.text).is_none());
                let hint = lookup::as_own_member(checker, &name.text).or(near).unwrap_or(declare);
                checker.error(name.span, format!("no `var` is called `{}`", name.text), hint);
            }
            None
        }
    }
}

fn global(checker: &mut Checker<'_>, item: Item, name: &Name) -> Option<Place> {
    match item {
        Item::Global(id) => {
            let global = &checker.declarations.globals[id.0];
            if !global.syntax.is_mutable {
                return immutable(checker, name, global.name.span);
            }
            let ty = lookup::read_global(checker, id, name.span).ty;
            return Some(Place { kind: PlaceKind::Global(id), ty, declared: Some(global.name.span) });
        }
        Item::Broken => {}
        _ => _ = checker.error(name.span, format!("`{}` is no variable", name.text), "assign to a `var`"),
    }
    None
}

fn immutable(checker: &mut Checker<'_>, name: &Name, declared: Span) -> Option<Place> {
    let hint = format!(
        "declare it with `var`; for an argument or a loop's variable, add `var {0} = {0}`",
        name.text
    );
    let error = Diagnostic::new(name.span, format!("`{}` cannot be assigned again", name.text));
    checker.fail(error.hint(hint).related(declared, "declared here"));
    None
}

fn field(checker: &mut Checker<'_>, owner: &Expression, name: &Name) -> Option<Place> {
    let checked = settle(checker, owner);
    if let Some((place, ty)) = expressions::find_field(checker, &checked.ty, name) {
        let declared = expressions::members(checker, &checked.ty)?.get(&*name.text).map(|&(_, span)| span);
        let (read, write) = (HeapSignal::heap_item, HeapSignal::heap_set_item);
        return Some(Place {
            kind: PlaceKind::Part { read, write, operands: [checked, Expr::int(place)] },
            ty,
            declared,
        });
    }
    match checked.ty {
        Type::Tuple(_) => {
            checker.error(name.span, "a tuple never changes", "make a new one, or use a record")
        }
        Type::Color => {
            checker.error(name.span, "a colour never changes", "make a new one with `rgb(r, g, b)`")
        }
        _ => expressions::no_member(checker, &checked.ty, name, "field"),
    };
    None
}

fn item(checker: &mut Checker<'_>, owner: &Expression, index: &Expression) -> Option<Place> {
    let checked = settle(checker, owner);
    let (read, index_type, ty) = expressions::indexing(checker, &checked.ty, owner.span)?;
    let write = match checked.ty {
        Type::List(_) => HeapSignal::heap_set_item,
        Type::Map(..) => HeapSignal::dict_set,
        _ => {
            checker.error(owner.span, "a string never changes", "make a new one with `.slice()` and `+`");
            return None;
        }
    };
    let operands = [checked, value_as(checker, index, &index_type)];
    Some(Place { kind: PlaceKind::Part { read, write, operands }, ty, declared: None })
}

/// Works out a place's owner and index now, so that it can be used again later.
fn pin(checker: &mut Checker<'_>, place: &mut Place, setup: &mut Vec<Expr>) {
    match &mut place.kind {
        PlaceKind::Part { operands, .. } => {
            for operand in operands {
                *operand = checker.hold(std::mem::take(operand), setup);
            }
        }
        PlaceKind::Tuple(parts) => {
            for part in parts {
                pin(checker, part, setup);
            }
        }
        PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Nowhere => {}
    }
}

fn read(place: &Place) -> Expr {
    let kind = match &place.kind {
        PlaceKind::Local(id) => Node::Local(*id),
        PlaceKind::Global(id) => Node::Global(*id),
        PlaceKind::Part { read, operands, .. } => Node::Signal((*read).into(), operands.to_vec()),
        PlaceKind::Tuple(_) | PlaceKind::Nowhere => return Expr::broken(),
    };
    Expr::new(kind, place.ty.clone())
}

fn store(checker: &mut Checker<'_>, place: Place, new: Expr, setup: &mut Vec<Expr>) -> Expr {
    match place.kind {
        PlaceKind::Local(id) => Expr::set(id, new),
        PlaceKind::Global(id) => Expr::new(Node::SetGlobal(id, new.into()), Type::Nothing),
        PlaceKind::Part { write, operands: [owner, index], .. } => {
            Expr::signal(write, [owner, index, new], Type::Nothing)
        }
        PlaceKind::Tuple(places) => {
            let types: Vec<Type> = places.iter().map(|place| place.ty.clone()).collect();
            let parts = super::patterns::take_apart(checker, new, &types, setup);
            let stores =
                places.into_iter().zip(parts).map(|(place, part)| store(checker, place, part, setup));
            Expr::statements(stores.collect::<Vec<_>>())
        }
        PlaceKind::Nowhere => Expr::statements([new]),
    }
}
