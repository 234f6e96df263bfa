//! Tables of names, with the messages for a repeated or a misspelt one.

use std::collections::{BTreeMap, HashMap};

use super::{Diagnostic, Span};

/// Whole numbers that every assembler knows by name: buttons, flags, and the cartridge's sprites and sounds.
/// A program's own definition of a name comes first.
pub(crate) type Symbols = BTreeMap<String, i64>;

/// How many names are compared with a misspelt one, so that errors stay quick in a huge program.
const MAX_CANDIDATES: usize = 20_000;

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

/// The known name that `name` is most likely a slip for.
pub(crate) fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > 64 {
        return None;
    }
    let typed = name.to_lowercase();
    let tolerance = (typed.len() / 3).clamp(1, 3);
    known
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        assert_eq!(closest("psuh", ["pause", "push"]), Some("push"));
        assert_eq!(closest("SCORE", ["score", "store"]), Some("score"));
        assert_eq!(closest("banana", ["pause", "push"]), None);
    }
}
