//! Messages that say where, what, and what to do.

use std::collections::BTreeSet;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Fragment, Sources, Span, closest, printable};

/// Past this many errors a reader stops reading, and a hostile file stops costing time.
const MOST_ERRORS: usize = 100;
/// How many bytes of a long line are shown on each side of the mark.
const CONTEXT: usize = 200;
/// The most characters in a message, which may quote any amount of source.
const LONGEST_MESSAGE: usize = 600;

/// Finished text for a person: a one-line summary first, then any excerpts. It is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Report(String);

impl Report {
    /// A problem with a file as a whole.
    pub fn about(file: impl std::fmt::Display, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {}", printable(&file.to_string()), shortened(&cause.to_string())))
    }

    /// Names the packed file that the problem lies in.
    pub fn inside(self, container: &std::path::Path) -> Self {
        Self(format!("{}: {}", printable(&container.to_string_lossy()), self.0))
    }

    /// Adds a line that starts with `note:`.
    pub fn with_note(self, note: &str) -> Self {
        Self(format!("{}\nnote: {}", self.0, shortened(note)))
    }
}

/// One mistake at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    span: Span,
    message: String,
    hint: Option<String>,
    related: Vec<(Span, &'static str)>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None, related: Vec::new() }
    }

    /// ``unknown label `game_ovr` ``, with the nearest of the `known` names as a hint.
    pub fn unknown<'a>(span: Span, kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let hint = closest(name, known).map(|name| format!("did you mean `{name}`?"));
        Self { hint, ..Self::new(span, format!("unknown {kind} `{name}`")) }
    }

    /// Sets the words beside the mark.
    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn has_hint(&self) -> bool {
        self.hint.is_some()
    }

    /// Shows another place that explains this one.
    pub fn related(mut self, span: Span, label: &'static str) -> Self {
        self.related.push((span, label));
        self
    }

    pub fn report(&self, sources: &Sources) -> Report {
        let hint = match excerpt(sources, self.span).0.contains(['“', '”', '‘', '’']) {
            true => Some("this line has curly quotes; type straight ones (\" or ')"),
            false => self.hint.as_deref(),
        };
        let related = self
            .related
            .iter()
            .map(|&(span, label)| snippet(sources, span, AnnotationKind::Context, Some(label)));
        let group = Group::with_title(Level::ERROR.no_name().primary_title(shortened(&self.message)))
            .element(snippet(sources, self.span, AnnotationKind::Primary, hint))
            .elements(related);
        let rendered = Renderer::plain().render(&[group]);
        Report(rendered.lines().map(printable).collect::<Vec<String>>().join("\n"))
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

/// The line that `span` starts on, cut down if it is long, and the span's place in that.
fn excerpt(sources: &Sources, span: Span) -> (&str, std::ops::Range<usize>) {
    let text = &sources.file(span).text;
    let start = span.start as usize;
    let earliest = text.ceil_char_boundary(start.saturating_sub(CONTEXT));
    let latest = text.floor_char_boundary(start + CONTEXT);
    let first = text[earliest..start].rfind('\n').map_or(earliest, |at| earliest + at + 1);
    let last = text[start..latest].find('\n').map_or(latest, |at| start + at);
    (&text[first..last], start - first..(span.end as usize).min(last) - first)
}

fn snippet<'a>(
    sources: &'a Sources,
    span: Span,
    kind: AnnotationKind,
    label: Option<&str>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let (line, mark) = excerpt(sources, span);
    Snippet::source(line)
        .line_start(sources.line(span))
        .path(sources.file(span).name.as_str())
        .annotation(kind.span(mark).label(label.map(shortened)))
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
        if diagnostic.hint.is_none() && !self.is_full() {
            self.foreign_words.insert(word.text.to_owned());
        }
        diagnostic
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Whether reading on would show nothing more.
    pub fn is_full(&self) -> bool {
        self.found.len() >= MOST_ERRORS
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

    /// Every mistake in the order of the text, or `Ok` if there is none.
    pub fn finish(mut self, sources: &Sources) -> Result<(), Report> {
        if self.found.is_empty() {
            return Ok(());
        }
        self.found.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        let each: Vec<String> = self.found.iter().map(|diagnostic| diagnostic.report(sources).0).collect();
        let report = Report(each.join("\n\nerror: "));
        Err(if self.is_full() {
            report.with_note(&format!("stopped after {MOST_ERRORS} errors"))
        } else {
            report
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report_on_second_word(text: &str) -> String {
        let mut sources = Sources::default();
        let file = sources.add("game.basm", text.into());
        let word = file.whole().words().nth(1).unwrap();
        Diagnostic::unknown(word.span(), "label", word.text, ["game_over"]).report(&sources).to_string()
    }

    #[test]
    fn a_message_says_where_what_and_what_to_do() {
        let expected = "unknown label `game_ovr`\n --> game.basm:2:7\n  |\n2 | jmpeq game_ovr\n  \
                        |       ^^^^^^^^ did you mean `game_over`?";
        assert_eq!(report_on_second_word("\njmpeq game_ovr\n"), expected);
    }

    #[test]
    fn curly_quotes_are_named() {
        assert!(report_on_second_word("say “hello”").contains("curly quotes"));
    }

    #[test]
    fn a_huge_or_hostile_line_gives_a_short_plain_message() {
        let report = report_on_second_word(&format!("jmp \u{1b}[2J{}", "é".repeat(100_000)));
        assert!(report.len() < 2000 && !report.contains('\u{1b}'), "{report}");
    }
}
