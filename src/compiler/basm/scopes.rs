//! Name resolution: what names and labels mean at one place in the program.

use super::syntax::{self, Block, Routine, StatementKind};
use super::{Checked, error, hints};
use crate::compiler::emitter::{Array, Code, DISCARD, Label, Term};
use crate::device::Value;
use crate::source::{Diagnostic, Names, Sources, Span, Symbols};

/// The most arguments and locals in sight at once.
const MAX_LOCALS: usize = 256;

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

impl<'s> Signature<'s> {
    fn of(definition: &'s Routine) -> Self {
        let mut returns_value = definition.result.is_some();
        syntax::walk(&definition.body, &mut |statement| {
            returns_value |= matches!(statement.kind, StatementKind::Return(Some(_)));
        });
        Self { definition, returns_value }
    }
}

/// The names that belong to one routine, one use of a macro, or the code outside both.
#[derive(Default)]
pub(super) struct Scope<'s> {
    locals: Vec<(&'s str, Meaning<'s>)>,
    /// `None` outside routines and macros, where labels are global.
    labels: Option<Names<Callee<'s>>>,
}

/// The global names, and the one [`Scope`] that is in sight.
pub(super) struct Scopes<'s> {
    sources: &'s Sources,
    symbols: &'s Symbols,
    /// What `SCREEN_WIDTH` and `SCREEN_HEIGHT` mean.
    pub screen: (u32, u32),
    globals: Names<Meaning<'s>>,
    labels: Names<Callee<'s>>,
    current: Scope<'s>,
}

impl<'s> Scopes<'s> {
    pub fn new(sources: &'s Sources, symbols: &'s Symbols, screen: (u32, u32)) -> Self {
        let (globals, labels) = (Names::new("name"), Names::new("label"));
        Self { sources, symbols, screen, globals, labels, current: Scope::default() }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.sources.text(span)
    }

    pub fn is_outermost(&self) -> bool {
        self.current.labels.is_none()
    }

    /// Starts the scope of a routine or a macro, and returns the one to give back to [`Self::leave`].
    pub fn enter(&mut self) -> Scope<'s> {
        std::mem::replace(&mut self.current, Scope { locals: Vec::new(), labels: Some(Names::new("label")) })
    }

    pub fn leave(&mut self, outer: Scope<'s>) {
        self.current = outer;
    }

    pub fn local_count(&self) -> usize {
        self.current.locals.len()
    }

    /// Forgets the locals that were defined since there were `count`.
    pub fn truncate_locals(&mut self, count: usize) {
        self.current.locals.truncate(count);
    }

    /// Defines the labels and routines of `block` in this scope, and returns the errors for any defined twice.
    pub fn declare_labels(&mut self, block: &'s Block, code: &mut Code) -> Vec<Diagnostic> {
        let labels = self.current.labels.as_mut().unwrap_or(&mut self.labels);
        let mut errors = Vec::new();
        syntax::walk(block, &mut |statement| {
            let (name, routine) = match &statement.kind {
                StatementKind::Label(name) => (*name, None),
                StatementKind::Routine(routine) => (routine.name, Some(Signature::of(routine))),
                _ => return,
            };
            let callee = Callee { label: code.named_label(), routine };
            errors.extend(labels.define(self.sources.text(name), name, callee).err());
        });
        errors
    }

    pub fn define_global(&mut self, name: Span, meaning: Meaning<'s>) -> Checked {
        self.globals.define(self.sources.text(name), name, meaning)
    }

    pub fn define_local(&mut self, name: Span, meaning: Meaning<'s>) -> Checked {
        let text = self.text(name);
        if self.local(text).is_some() {
            return error(name, format!("there is already an argument or local called `{text}`"));
        }
        if self.current.locals.len() == MAX_LOCALS {
            return error(name, format!("arguments and locals are past the limit of {MAX_LOCALS}"));
        }
        self.current.locals.push((text, meaning));
        Ok(())
    }

    fn local(&self, name: &str) -> Option<&Meaning<'s>> {
        self.current.locals.iter().rev().find(|(local, _)| *local == name).map(|(_, meaning)| meaning)
    }

    pub fn find_label(&self, name: &str) -> Option<Callee<'s>> {
        if let Some(&Meaning::Label(callee)) = self.local(name) {
            return Some(callee);
        }
        let own = self.current.labels.as_ref().and_then(|labels| labels.get(name));
        own.or_else(|| self.labels.get(name)).copied()
    }

    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        self.current.labels.iter().flat_map(Names::names).chain(self.labels.names())
    }

    pub fn label(&self, name: Span) -> Checked<Callee<'s>> {
        let text = self.text(name);
        let unknown = || Diagnostic::unknown(name, "label", text, self.label_names());
        self.find_label(text).ok_or_else(|| hints::explain_unknown(unknown(), text))
    }

    /// The program's own names come first, so that a name added in a later release breaks nothing.
    pub fn find(&self, name: &str) -> Option<Meaning<'s>> {
        if let Some(own) = self.local(name).or_else(|| self.globals.get(name)) {
            return Some(own.clone());
        }
        Some(Meaning::Term(match name {
            "_" => Term::raw(DISCARD),
            "SCREEN_WIDTH" => Term::int(self.screen.0),
            "SCREEN_HEIGHT" => Term::int(self.screen.1),
            "PI" => Term::constant(Value::Float(std::f64::consts::PI)),
            "inf" => Term::constant(Value::Float(f64::INFINITY)),
            "NaN" => Term::constant(Value::Float(f64::NAN)),
            _ => Term::int(*self.symbols.get(name)?),
        }))
    }

    pub fn meaning(&self, name: Span) -> Checked<Meaning<'s>> {
        let text = self.text(name);
        self.find(text).ok_or_else(|| {
            let locals = self.current.locals.iter().map(|&(local, _)| local);
            let known = locals.chain(self.globals.names()).chain(self.symbols.keys().map(String::as_str));
            let unknown = Diagnostic::unknown(name, "name", text, known.chain(["true", "false"]));
            match self.find_label(text) {
                Some(_) => unknown.hint(format!("this is a label; to use its result, write {text}()")),
                None => unknown,
            }
        })
    }
}
