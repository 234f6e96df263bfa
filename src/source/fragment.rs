//! Source files, and pieces of their text that remember where they came from.

use std::sync::{Arc, OnceLock};

use super::printable;

/// A range of bytes in one of a program's [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }
}

/// One decoded file.
#[derive(Debug)]
pub(crate) struct SourceFile {
    id: u32,
    /// The path as messages show it.
    pub name: String,
    pub text: String,
    /// The offset of each line, found when a line number is first wanted.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn whole(&self) -> Fragment<'_> {
        Fragment { text: &self.text, file: self.id, start: 0 }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

/// Every file that went into a program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(Vec<Arc<SourceFile>>);

impl Sources {
    pub fn add(&mut self, name: &str, text: String) -> Arc<SourceFile> {
        let file = Arc::new(SourceFile {
            id: self.0.len() as u32,
            name: printable(name),
            text,
            line_starts: OnceLock::new(),
        });
        self.0.push(Arc::clone(&file));
        file
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.0[span.file as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span).text[span.start as usize..span.end as usize]
    }

    /// The line that `span` starts on, from 1.
    pub fn line(&self, span: Span) -> usize {
        self.file(span).line_starts().partition_point(|&start| start <= span.start)
    }

    /// Where `span` starts.
    pub fn place(&self, span: Span) -> Place<'_> {
        let (file, line) = (self.file(span), self.line(span));
        let before = &file.text[file.line_starts()[line - 1] as usize..span.start as usize];
        Place { file: &file.name, line, column: before.chars().count() + 1 }
    }
}

/// A position as editors understand it. Lines and characters count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

/// A slice of a source file that knows its own [`Span`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fragment<'a> {
    pub text: &'a str,
    file: u32,
    start: u32,
}

impl<'a> Fragment<'a> {
    pub fn span(self) -> Span {
        Span { file: self.file, start: self.start, end: self.start + self.text.len() as u32 }
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// Wraps `part`, which must be a slice of this fragment's text.
    fn part(self, part: &'a str) -> Self {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        Self { text: part, file: self.file, start: self.start + offset as u32 }
    }

    pub fn split_at(self, offset: usize) -> (Self, Self) {
        let (head, tail) = self.text.split_at(offset);
        (self.part(head), self.part(tail))
    }

    /// Splits before the first character that `ends` accepts, or at the end.
    pub fn split_before(self, ends: impl FnMut(char) -> bool) -> (Self, Self) {
        self.split_at(self.text.find(ends).unwrap_or(self.text.len()))
    }

    pub fn trim(self) -> Self {
        self.part(self.text.trim())
    }

    pub fn trim_start(self) -> Self {
        self.part(self.text.trim_start())
    }

    pub fn strip_prefix(self, prefix: &str) -> Option<Self> {
        self.text.strip_prefix(prefix).map(|rest| self.part(rest))
    }

    pub fn strip_suffix(self, suffix: &str) -> Option<Self> {
        self.text.strip_suffix(suffix).map(|rest| self.part(rest))
    }

    pub fn lines(self) -> impl Iterator<Item = Self> {
        self.text.lines().map(move |line| self.part(line))
    }

    /// The blank-separated words of a line, up to its `;` comment. A `"quoted string"` stays in one word.
    pub fn words(self) -> impl Iterator<Item = Self> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let mut quoted = false;
            let (word, tail) = rest.trim_start().split_before(|character| {
                quoted ^= character == '"';
                !quoted && (character == ';' || character.is_whitespace())
            });
            rest = tail;
            (!word.is_empty()).then_some(word)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_keep_strings_whole_and_stop_at_a_comment() {
        let mut sources = Sources::default();
        let file = sources.add("a", "first\n\tsay \"a; b\" now; not this".into());
        let words: Vec<_> = file.whole().lines().nth(1).unwrap().words().collect();
        let texts: Vec<_> = words.iter().map(|word| sources.text(word.span())).collect();
        assert_eq!(texts, ["say", "\"a; b\"", "now"]);
        assert_eq!(sources.place(words[2].span()), Place { file: "a", line: 2, column: 13 });
    }
}
