//! How a diagnostic looks as text: its message, then excerpts of the source with marks.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Sources, Span, printable};

/// How many bytes of a long line are shown on each side of the mark.
const CONTEXT_BYTES: usize = 200;
/// The most characters in a message, which may quote any amount of source.
const MAX_MESSAGE_LENGTH: usize = 600;

/// The text does not start with the severity, which whoever shows it puts in its own words.
pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let mut group = Group::with_title(Level::ERROR.no_name().primary_title(shortened(&diagnostic.message)))
        .element(snippet(sources, diagnostic.span, AnnotationKind::Primary, diagnostic.help.as_deref()));
    for &(span, label) in &diagnostic.related {
        group = group.element(snippet(sources, span, AnnotationKind::Context, Some(label)));
    }
    let rendered = Renderer::plain().render(&[group]);
    rendered.lines().map(printable).collect::<Vec<String>>().join("\n")
}

/// One printable line of bounded length.
pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_MESSAGE_LENGTH) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

/// The line that `span` starts on, cut down if it is long, and the span's place in that.
pub(super) fn excerpt(sources: &Sources, span: Span) -> (&str, std::ops::Range<usize>) {
    let text = &sources.file(span).text;
    let start = span.start as usize;
    let earliest = text.ceil_char_boundary(start.saturating_sub(CONTEXT_BYTES));
    let latest = text.floor_char_boundary(start + CONTEXT_BYTES);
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
