//! Faults, and how each is traced to its line and its calls.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::SourceMap;
use super::source_map::Level;
use crate::source::{Diagnostic, Place, Report};

/// How many calls a fault lists, innermost first.
const MAX_CALLS_SHOWN: usize = 12;

/// What went wrong in a running program. It displays a summary line, then the source and the calls that led there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault(Report);

impl Fault {
    /// The line that faulted. There is none for a program that came as an image, nor for a fault that was restored
    /// from a state, which stores only the text.
    #[cfg(test)]
    pub(crate) fn place(&self) -> Option<Place<'_>> {
        self.0.place()
    }
}

impl Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Fault {}

impl SourceMap {
    /// The fault of the `instruction` at `index`. `calls` are the indices of the open calls, outermost first.
    pub(super) fn fault(
        &self,
        index: usize,
        instruction: impl Display,
        cause: impl Display,
        calls: &[usize],
    ) -> Fault {
        let report = match self.origins.get(index) {
            Some(origin) => origin
                .explain(Diagnostic::new(origin.span, format!("`{instruction}`: {cause}")))
                .report(&self.sources),
            None => Report::about(format!("`{instruction}` at instruction {index}"), cause),
        };
        self.with_calls(report, calls)
    }

    /// As [`Self::fault`] for a compiled language. The outermost call is the compiler's own, so it is left out.
    pub(super) fn statement_fault(&self, index: usize, cause: String, calls: &[usize]) -> Fault {
        let report = match self.origins.get(index) {
            Some(origin) => Diagnostic::new(origin.span, cause).report(&self.sources),
            None => Report::about(self.describe(index), cause),
        };
        self.with_calls(report, calls.get(1..).unwrap_or_default())
    }

    fn with_calls(&self, mut report: Report, calls: &[usize]) -> Fault {
        let mut runs = calls.chunk_by(|a, b| a == b).rev();
        for run in runs.by_ref().take(MAX_CALLS_SHOWN) {
            let times = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
            report = report.with_note(&format!("called from {}{times}", self.describe(run[0])));
        }
        match runs.map(<[usize]>::len).sum() {
            0 => Fault(report),
            more => Fault(report.with_note(&format!("and {more} earlier calls"))),
        }
    }

    fn describe(&self, index: usize) -> String {
        if let Some(origin) = self.origins.get(index) {
            let Place { file, line, .. } = self.sources.place(origin.span);
            return format!(
                "{file}:{line}: `{}`",
                self.sources.text(origin.span).lines().next().unwrap_or("")
            );
        }
        let packed = if let Level::Packed(lines) = &self.level { lines.place(index) } else { None };
        packed.unwrap_or_else(|| format!("instruction {index}"))
    }
}
