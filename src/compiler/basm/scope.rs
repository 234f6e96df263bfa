//! What names and labels mean at one place in the program.

use super::code::Label;
use super::syntax::{self, Action, Block, Routine};
use super::term::{Array, Shape, Term};
use super::{Checked, Generator, error};
use crate::cpu::baker::instruction::{Target, Type};
use crate::device::Value;
use crate::source::{Diagnostic, Names, Span};

/// The most arguments and locals in sight at once.
const MAX_LOCALS: usize = 256;
/// By custom, where values are thrown away.
pub(super) const BIN: Target = Target::Slot(19);

#[derive(Clone)]
pub(super) enum Meaning<'s> {
    Term(Term),
    Array(Array),
    /// A label that was given to a macro.
    Label(Callee<'s>),
}

/// A label, and the routine that it starts, if it is one.
#[derive(Clone, Copy)]
pub(super) struct Callee<'s> {
    pub label: Label,
    pub routine: Option<Signature<'s>>,
}

#[derive(Clone, Copy)]
pub(super) struct Signature<'s> {
    pub definition: &'s Routine,
    pub returns_value: bool,
}

/// The names that belong to one routine, one use of a macro, or the code outside both.
#[derive(Default)]
pub(super) struct Scope<'s> {
    pub locals: Vec<(&'s str, Meaning<'s>)>,
    /// `None` outside routines and macros, where labels are global.
    labels: Option<Names<Callee<'s>>>,
}

impl Scope<'_> {
    pub fn is_outermost(&self) -> bool {
        self.labels.is_none()
    }
}

impl<'s> Generator<'s> {
    /// Runs `write` in a new scope that has the labels of `body`.
    pub(super) fn in_own_scope(
        &mut self,
        body: &'s Block,
        write: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let outer = std::mem::replace(
            &mut self.scope,
            Scope { locals: Vec::new(), labels: Some(Names::new("label")) },
        );
        self.declare_labels(body);
        let written = write(self);
        self.scope = outer;
        written
    }

    pub(super) fn declare_labels(&mut self, block: &'s Block) {
        syntax::walk(block, &mut |statement| {
            let (name, routine) = match &statement.action {
                Action::Label(name) => (*name, None),
                Action::Routine(routine) => (routine.name, Some(Signature::of(routine))),
                _ => return,
            };
            let (text, callee) = (self.text(name), Callee { label: self.code.named_label(), routine });
            let defined = self.scope.labels.as_mut().unwrap_or(&mut self.labels).define(text, name, callee);
            self.report(defined);
        });
    }

    pub(super) fn define_local(&mut self, name: Span, meaning: Meaning<'s>) -> Checked {
        let text = self.text(name);
        if self.local(text).is_some() {
            return error(name, format!("there is already an argument or local called `{text}`"));
        }
        if self.scope.locals.len() == MAX_LOCALS {
            return error(name, format!("arguments and locals are past the limit of {MAX_LOCALS}"));
        }
        self.scope.locals.push((text, meaning));
        Ok(())
    }

    fn local(&self, name: &str) -> Option<&Meaning<'s>> {
        self.scope.locals.iter().rev().find(|(local, _)| *local == name).map(|(_, meaning)| meaning)
    }

    pub(super) fn find_label(&self, name: &str) -> Option<Callee<'s>> {
        if let Some(&Meaning::Label(callee)) = self.local(name) {
            return Some(callee);
        }
        self.scope.labels.iter().chain([&self.labels]).find_map(|labels| labels.get(name)).copied()
    }

    pub(super) fn label_names(&self) -> impl Iterator<Item = &str> {
        self.scope.labels.iter().chain([&self.labels]).flat_map(Names::names)
    }

    pub(super) fn label(&self, name: Span) -> Checked<Callee<'s>> {
        let text = self.text(name);
        let unknown = || Diagnostic::unknown(name, "label", text, self.label_names());
        self.find_label(text).ok_or_else(|| super::hints::suggest_include(unknown(), text))
    }

    /// The program's own names come first, so that a name added in a later release breaks nothing.
    pub(super) fn find(&self, name: &str) -> Option<Meaning<'s>> {
        self.local(name).or_else(|| self.globals.get(name)).cloned().or_else(|| {
            Some(Meaning::Term(match name {
                "_" => Term::leaf(Shape::Raw(BIN), None),
                "SCREEN_WIDTH" => Term::int(self.header.screen.0),
                "SCREEN_HEIGHT" => Term::int(self.header.screen.1),
                "PI" => Term::constant(Value::Float(std::f64::consts::PI)),
                "inf" => Term::constant(Value::Float(f64::INFINITY)),
                "NaN" => Term::constant(Value::Float(f64::NAN)),
                _ => Term::int(*self.symbols.get(name)?),
            }))
        })
    }

    pub(super) fn meaning(&self, name: Span) -> Checked<Meaning<'s>> {
        let text = self.text(name);
        self.find(text).ok_or_else(|| {
            let locals = self.scope.locals.iter().map(|&(local, _)| local);
            let known = locals.chain(self.globals.names()).chain(self.symbols.keys().map(String::as_str));
            let unknown = Diagnostic::unknown(name, "name", text, known.chain(["true", "false"]));
            match self.find_label(text) {
                Some(_) => unknown.hint(format!("this is a label; to use its result, write {text}()")),
                None => unknown,
            }
        })
    }

    /// A variable that lasts to the end of its block: a slot of the routine's frame, or else a cell.
    pub(super) fn new_local(&mut self, span: Span, holds: Option<Type>) -> Checked<Term> {
        let target = match &mut self.frame {
            Some(frame) => frame.take_slot(),
            None => Target::Ram(self.layout.filled(span, 1, Value::ZERO)?),
        };
        Ok(Term::leaf(Shape::Variable(target), holds))
    }
}

impl<'s> Signature<'s> {
    fn of(definition: &'s Routine) -> Self {
        let mut returns_value = definition.result.is_some();
        syntax::walk(&definition.body, &mut |statement| {
            returns_value |= matches!(statement.action, Action::Return(Some(_)));
        });
        Self { definition, returns_value }
    }
}
