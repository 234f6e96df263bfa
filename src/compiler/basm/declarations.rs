//! Defines every global name before any code is written, so that code may come before what it uses.

use super::analysis::Analysis;
use super::macros::Macros;
use super::resolve::{Resolver, check_count};
use super::scopes::{Meaning, Scopes};
use super::syntax::{
    self, Binding, Block, Declaration, Expression, ExpressionKind, Setting, Statement, StatementKind,
};
use super::{Checked, error, types};
use crate::compiler::emitter::{Array, Emitter, Term};
use crate::cpu::baker::instruction::Type;
use crate::cpu::{Header, screen_size};
use crate::device::Value;
use crate::source::{Diagnostics, Span};

pub(super) struct Declarer<'a, 's> {
    pub scopes: &'a mut Scopes<'s>,
    pub macros: &'a mut Macros<'s>,
    pub emitter: &'a mut Emitter,
    pub analysis: &'a mut Analysis,
    pub diagnostics: &'a mut Diagnostics,
    pub header: &'a mut Header,
}

impl<'s> Declarer<'_, 's> {
    pub fn declare(mut self, program: &'s Block) {
        syntax::walk(program, &mut |statement| {
            if !self.diagnostics.is_full() {
                let declared = self.declaration(statement);
                self.diagnostics.check(declared);
            }
        });
    }

    fn resolver(&mut self) -> Resolver<'_, 's> {
        Resolver {
            scopes: self.scopes,
            macros: self.macros,
            layout: &mut self.emitter.layout,
            analysis: self.analysis,
        }
    }

    fn declaration(&mut self, statement: &'s Statement) -> Checked {
        match &statement.kind {
            StatementKind::Macro(definition) => self.macros.define(definition),
            StatementKind::Declare(Declaration::Constants(bindings)) => {
                self.define_each(bindings, Self::constant)
            }
            StatementKind::Declare(Declaration::Variables(bindings)) => {
                self.define_each(bindings, Self::variable)
            }
            StatementKind::Declare(Declaration::Enum(bindings)) => {
                let mut next: u64 = 0;
                self.define_each(bindings, |declarer, binding| {
                    let number =
                        binding.value.as_ref().map_or(Ok(next), |value| declarer.resolver().count(value))?;
                    next = number.saturating_add(1);
                    Ok(Meaning::Term(Term::int(number)))
                })
            }
            StatementKind::Declare(Declaration::Data(name, items)) => {
                let table = self.table(statement.span, *name, items);
                self.define(*name, table)
            }
            StatementKind::Declare(Declaration::Header(setting, values)) => {
                self.setting(statement.span, *setting, values)
            }
            _ => Ok(()),
        }
    }

    fn define_each(
        &mut self,
        bindings: &[Binding],
        mut meaning: impl FnMut(&mut Self, &Binding) -> Checked<Meaning<'s>>,
    ) -> Checked {
        for binding in bindings {
            let meaning = meaning(self, binding);
            self.define(binding.name, meaning)?;
        }
        Ok(())
    }

    /// A name whose definition is wrong is still defined, so that its uses are not errors too.
    fn define(&mut self, name: Span, meaning: Checked<Meaning<'s>>) -> Checked {
        let meaning = self.diagnostics.check(meaning).unwrap_or_else(|| Meaning::Term(types::placeholder()));
        self.scopes.define_global(name, meaning)
    }

    fn constant(&mut self, binding: &Binding) -> Checked<Meaning<'s>> {
        match binding {
            Binding { length: Some(length), .. } => {
                error(length.span, "a table of constants is made with `data!`")
            }
            Binding { value: Some(value), .. } => Ok(Meaning::Term(self.resolver().constant(value)?.0)),
            Binding { name, .. } => error(*name, "a constant needs `=` and its value"),
        }
    }

    fn variable(&mut self, Binding { name, length, value }: &Binding) -> Checked<Meaning<'s>> {
        let written = value.as_ref().map(|value| self.resolver().constant(value)).transpose()?;
        let length = length.as_ref().map(|length| self.resolver().count(length)).transpose()?;
        let holds = written.as_ref().map(|&(_, value)| Type::of(value));
        let (term, value) = written.unwrap_or((Term::int(0), Value::ZERO));
        let Some(length) = length else {
            let variable = self.analysis.flow.declare(self.emitter.global(*name, holds, value)?);
            self.analysis.flow.assign(&variable, None, &term);
            return Ok(Meaning::Term(variable));
        };
        let first = self.emitter.layout.filled(*name, length, value)?;
        Ok(self.array(*name, Array { first, length, holds }, &[term]))
    }

    fn table(&mut self, span: Span, name: Span, items: &[Expression]) -> Checked<Meaning<'s>> {
        let (terms, values): (Vec<Term>, Vec<Value>) =
            items.iter().map(|item| self.resolver().constant(item)).collect::<Checked<_>>()?;
        let holds = terms[0].known.filter(|&first| terms.iter().all(|term| term.known == Some(first)));
        let first = self.emitter.layout.table(span, &values)?;
        Ok(self.array(name, Array { first, length: values.len() as u64, holds }, &terms))
    }

    fn array(&mut self, name: Span, array: Array, first_values: &[Term]) -> Meaning<'s> {
        self.emitter.name_array(name, array);
        self.analysis.flow.declare_array(array, first_values);
        Meaning::Array(array)
    }

    fn setting(&mut self, span: Span, setting: Setting, values: &[Expression]) -> Checked {
        let parameters: &[&str] =
            if let Setting::Screen = setting { &["width", "height"] } else { &["value"] };
        let name = self.scopes.text(span).split_whitespace().next().unwrap_or_default();
        check_count(span, name, parameters.iter().copied(), values)?;
        let wrong = |wanted: &str| error(values[0].span, format!("this must be {wanted}"));
        match (setting, &values[0].kind) {
            (Setting::Title, ExpressionKind::Text(title)) => self.header.title = Some(title.clone()),
            (Setting::Title, _) => return wrong("a string"),
            (Setting::Screen, _) => {
                let size =
                    screen_size(self.resolver().count(&values[0])?, self.resolver().count(&values[1])?);
                self.header.screen = size.or_else(|cause| error(span, cause.to_string()))?;
                self.scopes.screen = self.header.screen;
            }
            (Setting::Scale, _) => match self.resolver().constant(&values[0])?.1.float() {
                Some(scale) => self.header.scale = scale,
                None => return wrong("a number"),
            },
            (Setting::HideCursor, &ExpressionKind::Literal(Value::Bool(hide))) => {
                self.header.hide_cursor = hide
            }
            (Setting::InputEnabled, &ExpressionKind::Literal(Value::Bool(enabled))) => {
                self.header.input_enabled = enabled
            }
            (Setting::HideCursor | Setting::InputEnabled, _) => return wrong("true or false"),
        }
        Ok(())
    }
}
