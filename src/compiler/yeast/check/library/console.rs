//! The console's signals as functions, straight from their rows in the table.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::compiler::yeast::check::Checker;
use crate::compiler::yeast::check::arguments::{Accepts, Call, Formal};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::types::Type;
use crate::cpu::baker::instruction;
use crate::device::signal::{Kind, Parameter, Role, Signal};

/// All but those for memory and arithmetic, which the language has its own ways for.
pub(super) fn signals() -> impl Iterator<Item = Signal> {
    Signal::all().filter(|signal| {
        let is_for_cells = inputs(*signal)
            .iter()
            .any(|input| matches!(input.role, Role::Source | Role::Destination | Role::Stored));
        !signal.is_runtime()
            && !signal.effects().is_pure
            && !is_for_cells
            && signal.result() != Some(Kind::Any)
    })
}

pub(super) fn find(name: &str) -> Option<Signal> {
    static BY_NAME: LazyLock<HashMap<&str, Signal>> =
        LazyLock::new(|| signals().map(|signal| (signal.name(), signal)).collect());
    BY_NAME.get(name).copied()
}

/// A last parameter that says where to write a text is the compiler's to give.
fn inputs(signal: Signal) -> &'static [Parameter] {
    match signal.parameters() {
        [others @ .., last] if last.role == Role::Destination && signal.result() == Some(Kind::Whole) => {
            others
        }
        all => all,
    }
}

pub(super) fn call(checker: &mut Checker<'_>, signal: Signal, call: &Call<'_>) -> Expr {
    let formals = inputs(signal).iter().map(formal).collect();
    call.arrange(checker, None, formals, |arguments| match signal.result() {
        _ if inputs(signal).len() < signal.parameters().len() => {
            Expr::new(Node::TextSignal(signal, arguments), Type::String)
        }
        Some(kind) => Expr::signal(signal, arguments, type_of(kind)),
        None => Expr::signal(signal, arguments, Type::Nothing),
    })
}

fn type_of(kind: Kind) -> Type {
    match kind {
        Kind::Whole | Kind::Any => Type::Int,
        Kind::Float => Type::Float,
        Kind::Color => Type::Color,
        Kind::Bool => Type::Bool,
    }
}

fn formal(parameter: &Parameter) -> Formal<'static> {
    let accepts = match parameter.role {
        Role::Text => Accepts::Type(Type::String),
        Role::Letter => Accepts::Letter,
        _ if parameter.name == "key" => Accepts::Letter,
        _ if parameter.takes_fraction || parameter.kind == Kind::Any => Accepts::Number,
        _ => Accepts::Type(type_of(parameter.kind)),
    };
    let default = parameter.default.map(|default| match parameter.kind {
        Kind::Whole | Kind::Any => Expr::int(default),
        Kind::Float => Expr::float(default as f64),
        Kind::Color => Expr::int(default).cast(instruction::Type::Color, Type::Color),
        Kind::Bool => Expr::bool(default != 0),
    });
    Formal { name: parameter.name, accepts, default }
}
