//! Tables of names, with the messages for a repeated or a misspelt one.

use std::collections::{BTreeMap, HashMap};

use super::{Diagnostic, Span};

/// Whole numbers that every assembler knows by name: buttons, flags, and the cartridge's sprites and sounds.
/// A program's own definition of a name comes first.
pub(crate) type Symbols = BTreeMap<String, i64>;

/// Names of one kind, such as labels, and what each stands for.
#[derive(Debug)]
pub(crate) struct Names<T> {
    kind: &'static str,
    defined: HashMap<String, (T, Span)>,
}

impl<T> Names<T> {
    /// `kind` is what messages call these names.
    pub fn new(kind: &'static str) -> Self {
        Self { kind, defined: HashMap::new() }
    }

    pub fn define(&mut self, name: &str, span: Span, meaning: T) -> Result<(), Diagnostic> {
        if let Some(&(_, first)) = self.defined.get(name) {
            let message = format!("{} `{name}` is defined twice", self.kind);
            return Err(Diagnostic::new(span, message).related(first, "first defined here"));
        }
        self.defined.insert(name.to_owned(), (meaning, span));
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.defined.get(name).map(|(meaning, _)| meaning)
    }

    pub fn resolve(&self, name: &str, span: Span) -> Result<&T, Diagnostic> {
        self.get(name).ok_or_else(|| Diagnostic::unknown(span, self.kind, name, self.names()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.defined.keys().map(String::as_str)
    }
}
