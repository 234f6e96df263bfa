//! Matches a call's arguments with what its callee takes.

use std::collections::HashMap;

use super::conversions::{converted, skim, value, value_as};
use super::{Checker, functions};
use crate::compiler::yeast::ir::Expr;
use crate::compiler::yeast::syntax::{Argument, Expression};
use crate::compiler::yeast::types::Type;
use crate::device::signal::HeapSignal;
use crate::source::{Diagnostic, Span};

pub(super) struct Call<'a> {
    /// What messages call the callee.
    pub name: &'a str,
    pub arguments: &'a [Argument],
    pub span: Span,
    /// The type that the call's place wants, if that is known.
    pub wanted: Option<&'a Type>,
}

/// One thing that a callee takes.
pub(super) struct Formal<'a> {
    pub name: &'a str,
    pub accepts: Accepts,
    pub default: Option<Expr>,
}

pub(super) enum Accepts {
    Type(Type),
    /// An `int` or a `float`, as it is.
    Number,
    /// A code, or a string for its first letter's.
    Letter,
}

impl<'a> Call<'a> {
    /// The arguments of a built-in function that has no defaults. Any names must be in order.
    pub fn exactly<const N: usize>(
        &self,
        checker: &mut Checker<'_>,
        names: [&str; N],
    ) -> Option<[&'a Expression; N]> {
        let usage = format!("write `{}({})`", self.name, names.join(", "));
        let is_misnamed = |(argument, name): &(&Argument, &str)| {
            argument.name.as_ref().is_some_and(|own| &*own.text != *name)
        };
        if let Some((Argument { name: Some(name), .. }, _)) =
            self.arguments.iter().zip(names).find(is_misnamed)
        {
            checker.error(name.span, format!("`{}` has no `{}` in this place", self.name, name.text), usage);
        } else if let Ok(arguments) = <&[Argument; N]>::try_from(self.arguments) {
            return Some(arguments.each_ref().map(|argument| &argument.value));
        } else {
            let message =
                format!("`{}` takes {}, not {}", self.name, functions::arguments(N), self.arguments.len());
            checker.error(self.span, message, usage);
        }
        self.skim(checker);
        None
    }

    /// Checks the arguments only for their own mistakes, and returns what stands for the call's.
    pub fn skim(&self, checker: &mut Checker<'_>) -> Expr {
        for argument in self.arguments {
            skim(checker, &argument.value);
        }
        Expr::broken()
    }

    /// Has `make` build the call from `receiver` and a value for each of `formals`. The arguments run in the order in
    /// which they are written, and then the defaults.
    pub fn arrange(
        &self,
        checker: &mut Checker<'_>,
        receiver: Option<Expr>,
        formals: Vec<Formal<'_>>,
        make: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Expr {
        let Some(places) = self.places(checker, &formals) else {
            self.skim(checker);
            return make(Vec::new());
        };
        let is_in_order = places.iter().enumerate().all(|(written, &place)| written == place);
        let (mut setup, mut values) = (Vec::new(), vec![None; formals.len()]);
        let mut keep = |checker: &mut Checker<'_>, value| {
            if is_in_order { value } else { checker.hold(value, &mut setup) }
        };
        let receiver = receiver.map(|receiver| keep(checker, receiver));
        for (argument, place) in self.arguments.iter().zip(places) {
            let checked = accept(checker, &argument.value, &formals[place].accepts);
            values[place] = Some(keep(checker, checked));
        }
        let values = values.into_iter().zip(formals).filter_map(|(value, formal)| value.or(formal.default));
        Expr::with(setup, make(receiver.into_iter().chain(values).collect()))
    }

    /// For each argument, the formal that it is for.
    fn places(&self, checker: &mut Checker<'_>, formals: &[Formal<'_>]) -> Option<Vec<usize>> {
        let usage = || {
            let names = formals.iter().map(|formal| match formal.default {
                Some(_) => format!("{} = …", formal.name),
                None => formal.name.into(),
            });
            format!("it is `{}({})`", self.name, names.collect::<Vec<_>>().join(", "))
        };
        let has_names = self.arguments.iter().any(|argument| argument.name.is_some());
        let by_name: HashMap<&str, usize> =
            formals.iter().filter(|_| has_names).map(|formal| formal.name).zip(0..).collect();
        let (mut places, mut is_given, mut after_named) = (Vec::new(), vec![false; formals.len()], false);
        for (written, Argument { name, value }) in self.arguments.iter().enumerate() {
            let found = match name {
                Some(name) => match by_name.get(&*name.text) {
                    Some(&place) if is_given[place] => {
                        Err(Diagnostic::new(name.span, format!("`{}` is given twice", name.text)))
                    }
                    Some(&place) => Ok(place),
                    None => {
                        let error =
                            Diagnostic::unknown(name.span, "argument", &name.text, by_name.keys().copied());
                        Err(Diagnostic {
                            message: format!("`{}` takes no `{}`", self.name, name.text),
                            ..error
                        })
                    }
                },
                None if after_named => {
                    Err(Diagnostic::new(value.span, "this argument follows a named one").hint("name it too"))
                }
                None if written < formals.len() => Ok(written),
                None => {
                    let takes = functions::arguments(formals.len());
                    Err(Diagnostic::new(
                        value.span,
                        format!("`{}` takes {takes}, not {}", self.name, self.arguments.len()),
                    ))
                }
            };
            let place = checker
                .errors
                .check(found.map_err(|error| if error.has_hint() { error } else { error.hint(usage()) }))?;
            is_given[place] = true;
            after_named |= name.is_some();
            places.push(place);
        }
        let missing =
            formals.iter().zip(is_given).filter(|(formal, is_given)| !is_given && formal.default.is_none());
        let missing: Vec<String> = missing.map(|(formal, _)| format!("`{}`", formal.name)).collect();
        if !missing.is_empty() {
            checker.error(self.span, format!("`{}` needs {}", self.name, missing.join(", ")), usage());
            return None;
        }
        Some(places)
    }
}

fn accept(checker: &mut Checker<'_>, argument: &Expression, accepts: &Accepts) -> Expr {
    match accepts {
        Accepts::Type(ty) => value_as(checker, argument, ty),
        Accepts::Number => super::conversions::number(checker, argument),
        Accepts::Letter => match value(checker, argument, None) {
            letter @ Expr { ty: Type::String, .. } => {
                Expr::signal(HeapSignal::string_code, [letter], Type::Int)
            }
            code => converted(checker, code, &Type::Int, argument.span),
        },
    }
}
