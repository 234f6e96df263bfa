//! Labels and constants, which may be used before they are defined.

use super::{Number, past_limit};
use crate::source::limits::INSTRUCTIONS;
use crate::source::{Diagnostic, Diagnostics, Fragment, Names, Symbols};

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Known(Number),
    /// A constant's value, not yet looked up.
    Written(Fragment<'a>),
    /// On the chain of constants that is being followed.
    Followed,
}

pub(in crate::compiler) struct Scope<'a> {
    /// Each name's place in `meanings`.
    names: Names<usize>,
    meanings: Vec<Meaning<'a>>,
    symbols: &'a Symbols,
}

impl<'a> Scope<'a> {
    pub(super) fn new(symbols: &'a Symbols) -> Self {
        Self { names: Names::new("name"), meanings: Vec::new(), symbols }
    }

    pub(super) fn check_room(&self, name: Fragment<'_>) -> Result<(), Diagnostic> {
        if self.meanings.len() < INSTRUCTIONS { Ok(()) } else { Err(past_limit(name.span(), "names")) }
    }

    pub(super) fn define_label(&mut self, name: Fragment<'_>, index: usize) -> Result<(), Diagnostic> {
        self.define(name, Meaning::Known(Number::Signed(index as i64)))
    }

    pub(super) fn define_constant(
        &mut self,
        name: Fragment<'_>,
        value: Fragment<'a>,
    ) -> Result<(), Diagnostic> {
        self.define(name, Meaning::Written(value))
    }

    fn define(&mut self, name: Fragment<'_>, meaning: Meaning<'a>) -> Result<(), Diagnostic> {
        if Number::parse(name).is_some() {
            return Err(Diagnostic::new(
                name.span(),
                format!("`{}` is a number, so it cannot be a name", name.text),
            ));
        }
        self.names.define(name.text, name.span(), self.meanings.len())?;
        self.meanings.push(meaning);
        Ok(())
    }

    /// Gives every constant its number. Each is visited once, so a chain of any length is quick.
    pub(super) fn settle(&mut self, errors: &mut Diagnostics) {
        let mut chain = Vec::new();
        for first in 0..self.meanings.len() {
            if errors.is_full() {
                return;
            }
            // A wrong constant counts as 0, so that its uses are not reported as well.
            let number = errors.check(self.follow(first, &mut chain)).unwrap_or(Number::Signed(0));
            chain.drain(..).for_each(|link| self.meanings[link] = Meaning::Known(number));
        }
    }

    fn follow(&mut self, mut link: usize, chain: &mut Vec<usize>) -> Result<Number, Diagnostic> {
        while let Meaning::Written(value) = self.meanings[link] {
            self.meanings[link] = Meaning::Followed;
            chain.push(link);
            let Some(&next) = self.names.get(value.text) else { return self.number(value) };
            if matches!(self.meanings[next], Meaning::Followed) {
                let message = format!("constant `{}` is defined in terms of itself", value.text);
                return Err(Diagnostic::new(value.span(), message).hint("this closes a cycle"));
            }
            link = next;
        }
        Ok(self.known(link).unwrap_or(Number::Signed(0)))
    }

    fn known(&self, link: usize) -> Option<Number> {
        if let Meaning::Known(number) = self.meanings[link] { Some(number) } else { None }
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
