//! Gathers the diagnostics of one build into reports.

use std::collections::BTreeSet;

use super::{Diagnostic, Fragment, Report, Sources};

/// Past this many errors a reader stops reading, and a hostile file stops costing time.
const MAX_ERRORS: usize = 100;

/// Collects a program's mistakes, so that one build shows them all.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    found: Vec<Diagnostic>,
    /// First words of lines that resemble no instruction.
    foreign_words: BTreeSet<String>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        // A line of a macro goes wrong in the same way wherever it is used.
        let repeats =
            |known: &Diagnostic| (known.span, &known.message) == (diagnostic.span, &diagnostic.message);
        if !self.is_full() && !self.found.iter().any(repeats) {
            self.found.push(diagnostic);
        }
    }

    /// Keeps the error of `result`, or hands back its value.
    pub fn check<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// The error for a line that starts with `word`. Several such lines mark a file in another language.
    pub fn unknown_instruction<'a>(
        &mut self,
        word: Fragment<'_>,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let diagnostic = Diagnostic::unknown(word.span(), "instruction", word.text, known);
        if !diagnostic.has_hint() && !self.is_full() {
            self.foreign_words.insert(word.text.to_owned());
        }
        diagnostic
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Whether reading on would show nothing more.
    pub fn is_full(&self) -> bool {
        self.found.len() >= MAX_ERRORS
    }

    /// Like [`Self::finish`], but a file that is plainly not written in `language` gets one short message.
    pub fn finish_program(self, sources: &Sources, language: &str) -> Result<(), Report> {
        if self.foreign_words.len() >= 4 && self.found.len() >= 8 {
            let first = self.found[0].span;
            let reached = self.found.iter().filter(|d| d.span.file == first.file).map(|d| d.span.end).max();
            let file = sources.file(first);
            let read = file.whole().split_at(reached.unwrap_or(0) as usize).0;
            let code_lines = read.lines().filter(|line| line.words().next().is_some()).count();
            if self.found.len() * 4 >= code_lines * 3 {
                let (line, cause) = (sources.line(first), &self.found[0].message);
                return Err(Report::about(
                    &file.name,
                    format!("this is not {language} source (line {line}: {cause})"),
                ));
            }
        }
        self.finish(sources)
    }

    /// One report for each, in the order of the text. This is for warnings, which do not stop a build.
    pub fn into_reports(mut self, sources: &Sources) -> Vec<Report> {
        self.found.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        self.found.iter().map(|diagnostic| diagnostic.report(sources)).collect()
    }

    /// Every mistake in the order of the text, or `Ok` if there is none.
    pub fn finish(mut self, sources: &Sources) -> Result<(), Report> {
        if self.found.is_empty() {
            return Ok(());
        }
        let is_full = self.is_full();
        self.found.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        let report = Report::of(self.found, sources);
        Err(if is_full { report.with_note(&format!("stopped after {MAX_ERRORS} errors")) } else { report })
    }
}
