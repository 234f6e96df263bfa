//! Messages that say where, what, and what to do.

use std::collections::BTreeSet;
use std::fmt;

use super::{Fragment, Report, Sources, Span, closest};

/// Past this many errors a reader stops reading, and a hostile file stops costing time.
const MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// The source does not build.
    Error,
    /// The source builds, but is unlikely to do what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// One mistake at one place. Its texts may quote any source, so they are made printable only when displayed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// What to do about it, shown beside the mark.
    pub help: Option<String>,
    /// Other places that explain this one, each with its label.
    pub related: Vec<(Span, &'static str)>,
}

impl Diagnostic {
    /// An error.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), help: None, related: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::new(span, message) }
    }

    /// ``unknown label `game_ovr` ``, with the nearest of the `known` names as a hint.
    pub fn unknown<'a>(span: Span, kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let help = closest(name, known).map(|name| format!("did you mean `{name}`?"));
        Self { help, ..Self::new(span, format!("unknown {kind} `{name}`")) }
    }

    /// Sets [`Self::help`].
    pub fn hint(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn has_hint(&self) -> bool {
        self.help.is_some()
    }

    /// Shows another place that explains this one.
    pub fn related(mut self, span: Span, label: &'static str) -> Self {
        self.related.push((span, label));
        self
    }

    pub fn report(&self, sources: &Sources) -> Report {
        Report::of(vec![self.clone()], sources)
    }
}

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
