//! Labels and constants, which may be used before they are defined.

use super::{Number, past_limit};
use crate::source::limits::MAX_INSTRUCTIONS;
use crate::source::{Diagnostic, Diagnostics, Fragment, Names, Symbols};

#[derive(Clone, Copy)]
enum Entry<'a> {
    Known(Number),
    /// A constant's value, not yet looked up.
    Written(Fragment<'a>),
    /// On the chain of constants that is being followed.
    Resolving,
}

pub(in crate::compiler) struct SymbolTable<'a> {
    /// Each name's place in `entries`.
    names: Names<usize>,
    entries: Vec<Entry<'a>>,
    symbols: &'a Symbols,
}

impl<'a> SymbolTable<'a> {
    pub(super) fn new(symbols: &'a Symbols) -> Self {
        Self { names: Names::new("name"), entries: Vec::new(), symbols }
    }

    pub(super) fn check_room(&self, name: Fragment<'_>) -> Result<(), Diagnostic> {
        if self.entries.len() < MAX_INSTRUCTIONS { Ok(()) } else { Err(past_limit(name.span(), "names")) }
    }

    pub(super) fn define_label(&mut self, name: Fragment<'_>, index: usize) -> Result<(), Diagnostic> {
        self.define(name, Entry::Known(Number::Signed(index as i64)))
    }

    pub(super) fn define_constant(
        &mut self,
        name: Fragment<'_>,
        value: Fragment<'a>,
    ) -> Result<(), Diagnostic> {
        self.define(name, Entry::Written(value))
    }

    fn define(&mut self, name: Fragment<'_>, entry: Entry<'a>) -> Result<(), Diagnostic> {
        if Number::parse(name).is_some() {
            return Err(Diagnostic::new(
                name.span(),
                format!("`{}` is a number, so it cannot be a name", name.text),
            ));
        }
        self.names.define(name.text, name.span(), self.entries.len())?;
        self.entries.push(entry);
        Ok(())
    }

    /// Gives every constant its number. Each is visited once, so a chain of any length is quick.
    pub(super) fn resolve_constants(&mut self, errors: &mut Diagnostics) {
        let mut chain = Vec::new();
        for first in 0..self.entries.len() {
            if errors.is_full() {
                return;
            }
            // A wrong constant counts as 0, so that its uses are not reported as well.
            let number = errors.check(self.follow(first, &mut chain)).unwrap_or(Number::Signed(0));
            for link in chain.drain(..) {
                self.entries[link] = Entry::Known(number);
            }
        }
    }

    fn follow(&mut self, mut link: usize, chain: &mut Vec<usize>) -> Result<Number, Diagnostic> {
        while let Entry::Written(value) = self.entries[link] {
            self.entries[link] = Entry::Resolving;
            chain.push(link);
            let Some(&next) = self.names.get(value.text) else { return self.number(value) };
            if matches!(self.entries[next], Entry::Resolving) {
                let message = format!("constant `{}` is defined in terms of itself", value.text);
                return Err(Diagnostic::new(value.span(), message).hint("this closes a cycle"));
            }
            link = next;
        }
        Ok(self.known(link).unwrap_or(Number::Signed(0)))
    }

    fn known(&self, link: usize) -> Option<Number> {
        if let Entry::Known(number) = self.entries[link] { Some(number) } else { None }
    }

    /// The program's own meaning of `name`, or else the console's.
    pub fn get(&self, name: &str) -> Option<Number> {
        match self.names.get(name) {
            Some(&link) => self.known(link),
            None => self.symbols.get(name).copied().map(Number::Signed),
        }
    }

    /// What a literal or a name stands for.
    pub fn number(&self, word: Fragment<'_>) -> Result<Number, Diagnostic> {
        Number::parse(word).or_else(|| self.get(word.text).map(Ok)).unwrap_or_else(|| {
            if word.text.trim_start_matches(['+', '-']).starts_with(|first: char| first.is_ascii_digit()) {
                return Err(Diagnostic::new(word.span(), format!("`{}` is not a number", word.text)));
            }
            let known = self.symbols.keys().map(String::as_str).chain(self.names.names());
            Err(Diagnostic::unknown(word.span(), "label or constant", word.text, known))
        })
    }
}
