//! Macro expansion: the definitions, which of them are being expanded, and the limits on that.

use std::collections::HashSet;

use super::parser::DIRECTIVES;
use super::syntax::Macro;
use super::{Checked, error, too_deep};
use crate::source::limits::{MAX_INSTRUCTIONS, MAX_NESTING};
use crate::source::{Diagnostic, Names, Sources, Span};

/// How many statements and operands macros may expand to. It stops those that explode without making instructions.
const MAX_EXPANDED: usize = 4 * MAX_INSTRUCTIONS;

pub(super) struct Macros<'s> {
    sources: &'s Sources,
    definitions: Names<&'s Macro>,
    /// The names of the macros being expanded, outermost first.
    open: Vec<Span>,
    /// Macros that gave an error, which are not expanded again.
    broken: HashSet<Span>,
    expanded: usize,
}

impl<'s> Macros<'s> {
    pub fn new(sources: &'s Sources) -> Self {
        Self {
            sources,
            definitions: Names::new("macro"),
            open: Vec::new(),
            broken: HashSet::new(),
            expanded: 0,
        }
    }

    pub fn define(&mut self, definition: &'s Macro) -> Checked {
        self.definitions.define(self.sources.text(definition.name), definition.name, definition)
    }

    pub fn find(&self, name: Span) -> Checked<&'s Macro> {
        let text = self.sources.text(name);
        self.definitions.get(text).copied().ok_or_else(|| {
            Diagnostic::unknown(name, "directive or macro", text, self.definitions.names().chain(DIRECTIVES))
        })
    }

    pub fn is_broken(&self, definition: &Macro) -> bool {
        self.broken.contains(&definition.name)
    }

    /// Starts to expand `definition` for its use at `span`.
    pub fn open(&mut self, definition: &Macro, span: Span) -> Checked {
        if self.open.len() == MAX_NESTING {
            return too_deep(span, "macros");
        }
        self.open.push(definition.name);
        Ok(())
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    /// Counts a statement or an operand towards the limit, if a macro is being expanded.
    pub fn count(&mut self, span: Span) -> Checked {
        self.expanded += usize::from(!self.open.is_empty());
        if self.is_past_limit() {
            return error(span, format!("macros expand past the limit of {MAX_INSTRUCTIONS} instructions"));
        }
        Ok(())
    }

    pub fn is_past_limit(&self) -> bool {
        self.expanded > MAX_EXPANDED
    }

    /// Marks the macros being expanded as broken.
    pub fn note_error(&mut self) {
        self.broken.extend(&self.open);
    }
}
