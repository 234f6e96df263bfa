//! The built-in functions and methods. Each becomes signals, or a few lines of the intermediate form.
//!
//! One that returns `None` has reported a mistake in its arguments.

mod callbacks;
mod console;
mod methods;
mod numbers;

use super::arguments::Call;
use super::conversions::{settle, value, value_as};
use super::{Checker, strings};
use crate::compiler::yeast::ir::Expr;
use crate::compiler::yeast::types::Type;
use crate::device::signal::{HeapSignal, Signal};

pub(super) use methods::{call_method, methods};

type Builder = fn(&mut Checker<'_>, &Call<'_>) -> Option<Expr>;

#[derive(Clone, Copy)]
pub(super) enum Function {
    Language(Builder),
    Console(Signal),
}

const FUNCTIONS: [(&str, Builder); 24] = [
    ("print", print),
    ("fault", fault),
    ("save", save),
    ("saved", saved),
    ("from_code", from_code),
    ("generate", callbacks::generate),
    ("floor", numbers::to_int),
    ("ceil", numbers::to_int),
    ("round", numbers::to_int),
    ("float", numbers::float),
    ("min", numbers::extreme),
    ("max", numbers::extreme),
    ("abs", numbers::abs),
    ("clamp", numbers::clamp),
    ("sign", numbers::sign),
    ("lerp", numbers::lerp),
    ("pow", numbers::pow),
    ("sqrt", numbers::of_one_float),
    ("sin", numbers::of_one_float),
    ("cos", numbers::of_one_float),
    ("atan2", numbers::atan2),
    ("random", numbers::random),
    ("rgb", numbers::rgb),
    ("tan", numbers::tan),
];

pub(super) fn find(name: &str) -> Option<Function> {
    let own =
        FUNCTIONS.iter().find(|(known, _)| *known == name).map(|&(_, builder)| Function::Language(builder));
    own.or_else(|| console::find(name).map(Function::Console))
}

pub(super) fn names() -> Vec<&'static str> {
    FUNCTIONS.iter().map(|&(name, _)| name).chain(console::signals().map(Signal::name)).collect()
}

impl Function {
    pub fn call(self, checker: &mut Checker<'_>, call: &Call<'_>) -> Expr {
        match self {
            Self::Language(builder) => builder(checker, call).unwrap_or_else(Expr::broken),
            Self::Console(signal) => console::call(checker, signal, call),
        }
    }
}

fn print(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    if call.arguments.len() > 1 {
        call.skim(checker);
        let hint =
            "write `print(\"{a} {b}\")` for the terminal, or `text(\"Hello\", x, y, #ffffff)` for the screen";
        return Some(checker.error(call.span, "`print` takes one value", hint));
    }
    let shown =
        if call.arguments.is_empty() { None } else { call.exactly(checker, ["value"])?.into_iter().next() };
    let line = strings::concatenate(
        shown.map(|shown| value(checker, shown, None)).into_iter().chain([Expr::text("\n")]),
    );
    Some(Expr::signal(Signal::PRINT_TEXT, [line], Type::Nothing))
}

fn fault(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [message] = call.exactly(checker, ["message"])?;
    Some(Expr::signal(HeapSignal::heap_fault, [value_as(checker, message, &Type::String)], Type::Never))
}

fn from_code(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [code] = call.exactly(checker, ["n"])?;
    Some(Expr::signal(HeapSignal::string_from_code, [value_as(checker, code, &Type::Int)], Type::String))
}

fn save(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [name, saved] = call.exactly(checker, ["name", "value"])?;
    let (name, checked) = (value_as(checker, name, &Type::String), value(checker, saved, None));
    checker.inferred.saved.entry(checked.ty.clone()).or_insert(saved.span);
    let shape = Expr::shape(&checked.ty);
    Some(Expr::signal(HeapSignal::heap_save, [name, checked, shape], Type::Nothing))
}

fn saved(checker: &mut Checker<'_>, call: &Call<'_>) -> Option<Expr> {
    let [name, default] = call.exactly(checker, ["name", "default"])?;
    let name = value_as(checker, name, &Type::String);
    let checked = match call.wanted {
        Some(wanted) => value_as(checker, default, wanted),
        None => settle(checker, default),
    };
    let ty = checked.ty.clone();
    checker.inferred.saved.entry(ty.clone()).or_insert(default.span);
    Some(Expr::signal(HeapSignal::heap_saved, [name, checked, Expr::shape(&ty)], ty))
}
