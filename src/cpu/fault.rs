//! Faults, and the way back from an instruction to the line that made it.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::source::{Diagnostic, Report, Sources, Span};

/// How many calls a fault lists, innermost first.
const MOST_CALLS_SHOWN: usize = 12;

/// What went wrong in a running program. It displays a summary line, then the source and the calls that led there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault(Report);

impl Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Fault {}

/// Where an instruction was written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Origin {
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
        self.macro_use
            .into_iter()
            .fold(diagnostic, |diagnostic, span| diagnostic.related(span, "in this macro"))
    }
}

/// An origin for each instruction. A program read from an image has none.
#[derive(Debug, Default)]
pub(super) struct SourceMap {
    pub sources: Sources,
    pub origins: Vec<Origin>,
}

impl SourceMap {
    /// The fault of the `instruction` at `index`. `calls` are the indices of the open calls, outermost first.
    pub fn fault(
        &self,
        index: usize,
        instruction: impl Display,
        cause: impl Display,
        calls: &[usize],
    ) -> Fault {
        let mut report = match self.origins.get(index) {
            Some(origin) => origin
                .explain(Diagnostic::new(origin.span, format!("`{instruction}`: {cause}")))
                .report(&self.sources),
            None => Report::about(format!("`{instruction}` at instruction {index}"), cause),
        };
        let mut runs = calls.chunk_by(|a, b| a == b).rev();
        for run in runs.by_ref().take(MOST_CALLS_SHOWN) {
            let times = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
            report = report.with_note(&format!("called from {}{times}", self.describe(run[0])));
        }
        match runs.map(<[usize]>::len).sum() {
            0 => Fault(report),
            more => Fault(report.with_note(&format!("and {more} earlier calls"))),
        }
    }

    fn describe(&self, index: usize) -> String {
        match self.origins.get(index) {
            Some(origin) => {
                format!("{}: `{}`", self.sources.place(origin.span), self.sources.text(origin.span))
            }
            None => format!("instruction {index}"),
        }
    }
}
