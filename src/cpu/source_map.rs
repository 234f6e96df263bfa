//! The way back from an instruction to the source that made it.

use crate::source::{Diagnostic, Sources, Span};

/// Where an instruction was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    /// The line that used the macro which `span` lies in.
    pub macro_use: Option<Span>,
}

impl From<Span> for Origin {
    fn from(span: Span) -> Self {
        Self { span, macro_use: None }
    }
}

impl Origin {
    /// Adds the macro's use to a message about this place.
    pub fn explain(self, diagnostic: Diagnostic) -> Diagnostic {
        match self.macro_use {
            Some(span) => diagnostic.related(span, "in this macro"),
            None => diagnostic,
        }
    }
}

/// An origin for each instruction. A program read from an image has none.
#[derive(Debug, Default)]
pub(crate) struct SourceMap {
    pub sources: Sources,
    pub origins: Vec<Origin>,
}
