//! The first pass, which learns every global name so that code may come before what it uses.

use super::resolve::check_count;
use super::scope::Meaning;
use super::syntax::{self, Action, Binding, Block, Declaration, Expression, Form, Setting, Statement};
use super::term::{Array, Shape, Term};
use super::{Checked, Generator, error};
use crate::cpu::baker::instruction::{Target, Type};
use crate::cpu::screen_size;
use crate::device::Value;
use crate::source::Span;

impl<'s> Generator<'s> {
    pub(super) fn declare(&mut self, program: &'s Block) {
        self.declare_labels(program);
        syntax::walk(program, &mut |statement| {
            if !self.diagnostics.is_full() {
                let declared = self.declaration(statement);
                self.report(declared);
            }
        });
    }

    fn declaration(&mut self, statement: &'s Statement) -> Checked {
        match &statement.action {
            Action::Macro(definition) => {
                self.macros.define(self.text(definition.name), definition.name, definition)
            }
            Action::Declare(Declaration::Constants(bindings)) => {
                self.define_each(bindings, Self::constant_binding)
            }
            Action::Declare(Declaration::Variables(bindings)) => self.define_each(bindings, Self::variable),
            Action::Declare(Declaration::Enum(bindings)) => {
                let mut next: u64 = 0;
                self.define_each(bindings, |generator, binding| {
                    let number = binding.value.as_ref().map_or(Ok(next), |value| generator.count(value))?;
                    next = number.saturating_add(1);
                    Ok(Meaning::Term(Term::int(number)))
                })
            }
            Action::Declare(Declaration::Data(name, items)) => {
                let table = self.table(statement.span, items);
                self.define(*name, table)
            }
            Action::Declare(Declaration::Header(setting, values)) => {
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
        bindings.iter().try_for_each(|binding| {
            let meaning = meaning(self, binding);
            self.define(binding.name, meaning)
        })
    }

    /// A name whose definition is wrong is still defined, so that its uses are not errors too.
    fn define(&mut self, name: Span, meaning: Checked<Meaning<'s>>) -> Checked {
        let meaning = self.report(meaning).unwrap_or_else(|| Meaning::Term(Term::unknown()));
        self.globals.define(self.text(name), name, meaning)
    }

    fn constant_binding(&mut self, binding: &Binding) -> Checked<Meaning<'s>> {
        match binding {
            Binding { length: Some(length), .. } => {
                error(length.span, "a table of constants is made with `data!`")
            }
            Binding { value: Some(value), .. } => Ok(Meaning::Term(Term::constant(self.constant(value)?))),
            Binding { name, .. } => error(*name, "a constant needs `=` and its value"),
        }
    }

    fn variable(&mut self, binding: &Binding) -> Checked<Meaning<'s>> {
        let value = binding.value.as_ref().map(|value| self.constant(value)).transpose()?;
        let length = binding.length.as_ref().map(|length| self.count(length)).transpose()?;
        let first = self.layout.filled(binding.name, length.unwrap_or(1), value.unwrap_or(Value::ZERO))?;
        let holds = value.map(Type::of);
        Ok(match length {
            Some(length) => Meaning::Array(Array { first, length, holds }),
            None => Meaning::Term(Term::leaf(Shape::Variable(Target::Ram(first)), holds)),
        })
    }

    fn table(&mut self, span: Span, items: &[Expression]) -> Checked<Meaning<'s>> {
        let values: Vec<Value> = items.iter().map(|item| self.constant(item)).collect::<Checked<_>>()?;
        let holds =
            Some(Type::of(values[0])).filter(|&first| values.iter().all(|&value| Type::of(value) == first));
        Ok(Meaning::Array(Array {
            first: self.layout.table(span, &values)?,
            length: values.len() as u64,
            holds,
        }))
    }

    fn setting(&mut self, span: Span, setting: Setting, values: &[Expression]) -> Checked {
        let parameters: &[&str] =
            if let Setting::Screen = setting { &["width", "height"] } else { &["value"] };
        let name = self.text(span).split_whitespace().next().unwrap_or_default();
        check_count(span, name, parameters.iter().copied(), values)?;
        let wrong = |wanted: &str| error(values[0].span, format!("this must be {wanted}"));
        match (setting, &values[0].form) {
            (Setting::Title, Form::Text(title)) => self.header.title = Some(title.clone()),
            (Setting::Title, _) => return wrong("a string"),
            (Setting::Screen, _) => {
                let size = screen_size(self.count(&values[0])?, self.count(&values[1])?);
                self.header.screen = size.or_else(|cause| error(span, cause.to_string()))?;
            }
            (Setting::Scale, _) => match self.constant(&values[0])?.float() {
                Some(scale) => self.header.scale = scale,
                None => return wrong("a number"),
            },
            (Setting::HideCursor, &Form::Literal(Value::Bool(hide))) => self.header.hide_cursor = hide,
            (Setting::InputEnabled, &Form::Literal(Value::Bool(enabled))) => {
                self.header.input_enabled = enabled
            }
            (Setting::HideCursor | Setting::InputEnabled, _) => return wrong("true or false"),
        }
        Ok(())
    }
}
