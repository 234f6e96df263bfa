//! The methods of lists, maps, strings and records that are one signal each.

use super::callbacks;
use crate::compiler::yeast::check::arguments::{Accepts, Call, Formal};
use crate::compiler::yeast::check::{Checker, operators};
use crate::compiler::yeast::ir::Expr;
use crate::compiler::yeast::types::Type;
use crate::device::signal::HeapSignal::{self, *};

/// A type in a method's row, in terms of the receiver's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Of {
    Nothing,
    Int,
    MaybeInt,
    Bool,
    /// A `bool` that says whether the signal gave anything but `none`.
    Found,
    Text,
    Texts,
    Receiver,
    /// A list's item, or a map's value.
    Item,
    /// An item that is looked for with `==`.
    Sought,
    MaybeItem,
    Items,
    Key,
    Keys,
}

type Method = (&'static str, &'static [(&'static str, Of)], Of, HeapSignal);

const SLICE: &[(&str, Of)] = &[("from", Of::Int), ("to", Of::Int)];

const LIST: &[Method] = &[
    ("len", &[], Of::Int, heap_length),
    ("push", &[("x", Of::Item)], Of::Nothing, heap_append),
    ("pop", &[], Of::Item, list_pop),
    ("insert", &[("i", Of::Int), ("x", Of::Item)], Of::Nothing, list_insert),
    ("remove", &[("x", Of::Sought)], Of::Nothing, list_remove),
    ("remove_at", &[("i", Of::Int)], Of::Item, list_remove_at),
    ("clear", &[], Of::Nothing, heap_clear),
    ("contains", &[("x", Of::Sought)], Of::Found, list_index_of),
    ("index_of", &[("x", Of::Sought)], Of::MaybeInt, list_index_of),
    ("slice", SLICE, Of::Receiver, list_slice),
    ("copy", &[], Of::Receiver, heap_copy),
    ("join", &[("between", Of::Text)], Of::Text, list_join),
    ("reverse", &[], Of::Nothing, list_reverse),
    ("shuffle", &[], Of::Nothing, list_shuffle),
    ("sort", &[], Of::Nothing, list_sort),
];

const MAP: &[Method] = &[
    ("len", &[], Of::Int, heap_length),
    ("get", &[("key", Of::Key)], Of::MaybeItem, dict_get),
    ("contains", &[("key", Of::Key)], Of::Bool, dict_contains),
    ("remove", &[("key", Of::Key)], Of::Nothing, dict_remove),
    ("clear", &[], Of::Nothing, heap_clear),
    ("keys", &[], Of::Keys, dict_keys),
    ("values", &[], Of::Items, dict_values),
    ("copy", &[], Of::Receiver, heap_copy),
];

const STRING: &[Method] = &[
    ("len", &[], Of::Int, heap_length),
    ("slice", SLICE, Of::Text, string_slice),
    ("contains", &[("s", Of::Text)], Of::Found, string_index_of),
    ("index_of", &[("s", Of::Text)], Of::MaybeInt, string_index_of),
    ("starts_with", &[("s", Of::Text)], Of::Bool, string_starts_with),
    ("ends_with", &[("s", Of::Text)], Of::Bool, string_ends_with),
    ("split", &[("between", Of::Text)], Of::Texts, string_split),
    ("replace", &[("old", Of::Text), ("new", Of::Text)], Of::Text, string_replace),
    ("repeat", &[("n", Of::Int)], Of::Text, string_repeat),
    ("trim", &[], Of::Text, string_trim),
    ("upper", &[], Of::Text, string_upper),
    ("lower", &[], Of::Text, string_lower),
    ("code", &[], Of::Int, string_code),
    ("to_int", &[], Of::MaybeInt, string_to_int),
];

const RECORD: &[Method] = &[("copy", &[], Of::Receiver, heap_copy)];

fn table(receiver: &Type) -> &'static [Method] {
    match receiver {
        Type::List(_) => LIST,
        Type::Map(..) => MAP,
        Type::String => STRING,
        Type::Record(_) => RECORD,
        _ => &[],
    }
}

pub(in crate::compiler::yeast::check) fn methods(
    receiver: &Type,
) -> impl Iterator<Item = &'static str> + use<> {
    let with_callbacks = if matches!(receiver, Type::List(_)) { &callbacks::METHODS[..] } else { &[] };
    table(receiver).iter().map(|method| method.0).chain(with_callbacks.iter().copied())
}

/// Calls one of the receiver's [`methods`].
pub(in crate::compiler::yeast::check) fn call_method(
    checker: &mut Checker<'_>,
    receiver: Expr,
    call: &Call<'_>,
) -> Option<Expr> {
    let owner = receiver.ty.clone();
    let (key, item) = match &owner {
        Type::List(item) => (&Type::Int, &**item),
        Type::Map(key, value) => (&**key, &**value),
        _ => (&Type::Int, &Type::String),
    };
    let Some(&(_, parameters, result, signal)) = table(&owner).iter().find(|method| method.0 == call.name)
    else {
        return callbacks::method(checker, receiver, item, call);
    };
    let resolve = |of: Of| match of {
        Of::Nothing => Type::Nothing,
        Of::Int => Type::Int,
        Of::MaybeInt | Of::Found => Type::Int.optional(),
        Of::Bool => Type::Bool,
        Of::Text => Type::String,
        Of::Texts => Type::list(Type::String),
        Of::Receiver => owner.clone(),
        Of::Item | Of::Sought => item.clone(),
        Of::MaybeItem => item.clone().optional(),
        Of::Items => Type::list(item.clone()),
        Of::Key => key.clone(),
        Of::Keys => Type::list(key.clone()),
    };
    if parameters.iter().any(|&(_, of)| of == Of::Sought) {
        operators::check_comparable(checker, item, call.span);
    }
    let (mut setup, mut receiver, mut last_argument) = (Vec::new(), receiver, None);
    match call.name {
        "join" => last_argument = Some(Expr::shape(item)),
        "sort" => {
            operators::check_ordered(checker, item, call.span);
            receiver = checker.hold(receiver, &mut setup);
            last_argument = Some(receiver.clone());
        }
        _ => {}
    }
    let formal = |&(name, of): &(&'static str, Of)| Formal {
        name,
        accepts: Accepts::Type(resolve(of)),
        default: None,
    };
    let called =
        call.arrange(checker, Some(receiver), parameters.iter().map(formal).collect(), |mut arguments| {
            arguments.extend(last_argument);
            let raised = Expr::signal(signal, arguments, resolve(result));
            if result == Of::Found { raised.lacks_value().negated() } else { raised }
        });
    Some(Expr::with(setup, called))
}
