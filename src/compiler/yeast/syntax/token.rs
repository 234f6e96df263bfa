//! The words and marks of a file.

use crate::device::heap::Padding;
use crate::device::picture::Color;
use crate::source::Span;

/// `record`, `enum`, `use`, `loop`, `step`, `div` and `as` are keywords only where they make sense, so they can be names.
const KEYWORDS: [&str; 18] = [
    "let", "var", "fn", "if", "else", "while", "for", "in", "match", "return", "break", "continue", "and",
    "or", "not", "true", "false", "none",
];

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// From 0.
    pub line: u32,
    /// How far its line is indented. It means nothing in a good program, and guides the recovery from a mistake.
    pub indent: u16,
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TokenKind {
    Name,
    /// A keyword, an operator or a bracket.
    Mark,
    /// It may be one past the greatest `int`, for a minus sign to bring into range.
    Int(u64),
    /// Hexadecimal or binary, so the top bit is the sign.
    Bits(i64),
    Float(f64),
    Color(Color),
    StringStart,
    /// Part of a string, by its place among the file's texts.
    Text(u32),
    HoleStart,
    HoleEnd(Option<Padding>),
    StringEnd,
    /// What the lexer has already reported.
    Bad,
    End,
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

pub(super) fn is_word_letter(letter: char) -> bool {
    letter == '_' || letter.is_alphanumeric()
}

/// Whether a program could write `text` as a name.
pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_numeric())
        && text.chars().all(is_word_letter)
        && !is_keyword(text)
}
