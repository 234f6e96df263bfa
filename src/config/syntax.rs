//! The text of a settings file as a tree that knows where each part stands.
//!
//! This reads all that RON does. The `ron` crate itself cannot serve: it wants to know each value's shape before
//! it reads it, which rules out forgiving, and it keeps no places, which the menus need to edit a file.

use crate::source::{Diagnostic, Span};

const MAX_DEPTH: usize = 32;
const MAX_NODES: usize = 100_000;

#[derive(Debug)]
pub(super) struct Node<'a> {
    pub span: Span,
    pub kind: Kind<'a>,
}

#[derive(Debug)]
pub(super) enum Kind<'a> {
    /// A name or a number.
    Word(&'a str),
    /// What stands between quotes.
    Text(String),
    Group(Group<'a>),
}

/// Items between brackets of any shape.
#[derive(Debug)]
pub(super) struct Group<'a> {
    /// The word before the bracket, as in `Ctrl(KeyO)`.
    pub head: Option<&'a str>,
    pub items: Vec<Item<'a>>,
    /// Where the last thing before the closing bracket ends: an item, a comma or the opening bracket.
    pub filled_to: usize,
}

#[derive(Debug)]
pub(super) struct Item<'a> {
    /// What stands before a colon.
    pub key: Option<Node<'a>>,
    pub value: Node<'a>,
}

impl<'a> Node<'a> {
    /// A word, with or without quotes.
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word.strip_prefix("r#").unwrap_or(word)),
            Kind::Text(text) => Some(text),
            Kind::Group(_) => None,
        }
    }

    pub fn group(&self) -> Option<&Group<'a>> {
        if let Kind::Group(group) = &self.kind { Some(group) } else { None }
    }

    /// The group, if it holds several things rather than the named parts of one.
    pub fn list(&self) -> Option<&Group<'a>> {
        self.group().filter(|group| group.head.is_none() && group.items.iter().all(|item| item.key.is_none()))
    }
}

/// Whether two names differ only in letter case, and in how their words are joined.
pub(super) fn is_same_name(first: &str, second: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !matches!(c, '_' | '-' | ' ')).map(|c| c.to_ascii_lowercase())
    }
    letters(first).eq(letters(second))
}

/// The file's one value, or `None` if it holds only comments.
pub(super) fn parse(text: &str) -> Result<Option<Node<'_>>, Diagnostic> {
    let mut parser = Parser { text, at: 0, nodes: 0 };
    parser.skip_attributes()?;
    if parser.rest().is_empty() {
        return Ok(None);
    }
    let root = parser.node(0)?;
    parser.skip_blanks()?;
    if root.group().is_none() {
        return Err(Diagnostic::new(root.span, "the settings must stand between an outer ( and )")
            .hint("put ( before this and ) at the end, as in `(audio: (volume: 0.5))`"));
    }
    if !parser.rest().is_empty() {
        return Err(Diagnostic::new(parser.next_character(), "this comes after the settings' last bracket")
            .hint("all settings go inside one outer ( and ); look for a ) too many above"));
    }
    Ok(Some(root))
}

/// The comments in a piece of a valid file that begins and ends with a value, each with the blanks after it.
#[cfg(any(feature = "app", test, fuzzing))]
pub(super) fn comments_in(text: &str) -> String {
    let (mut parser, mut comments) = (Parser { text, at: 0, nodes: 0 }, String::new());
    while let Some(next) = parser.rest().chars().next() {
        let start = parser.at;
        if parser.skip_blanks().is_err() {
            break;
        }
        comments += text[start..parser.at].trim_start();
        if parser.at == start && !matches!(parser.quoted(), Ok(Some(_))) {
            parser.at += next.len_utf8();
        }
    }
    comments
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    nodes: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: 0, start: start as u32, end: self.at as u32 }
    }

    fn next_character(&self) -> Span {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Span { file: 0, start: self.at as u32, end: (self.at + length) as u32 }
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_there = self.rest().starts_with(mark);
        self.at += if is_there { mark.len_utf8() } else { 0 };
        is_there
    }

    /// Passes over white space and comments.
    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            if rest.starts_with("//") {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("/*") {
                let unclosed = || Diagnostic::new(self.next_character(), "this comment has no closing */");
                self.at += block_comment_length(rest).ok_or_else(unclosed)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Passes over RON's `#![enable(...)]`, which changes nothing here.
    fn skip_attributes(&mut self) -> Result<(), Diagnostic> {
        self.skip_blanks()?;
        while let Some(rest) = self.rest().strip_prefix('#')
            && rest.trim_start().starts_with('!')
            && let Some(end) = rest.find(']')
        {
            self.at += end + 2;
            self.skip_blanks()?;
        }
        Ok(())
    }

    fn node(&mut self, depth: usize) -> Result<Node<'a>, Diagnostic> {
        self.nodes += 1;
        if depth > MAX_DEPTH || self.nodes > MAX_NODES {
            let limit = format!("this is past the limit of {MAX_NODES} values, or {MAX_DEPTH} brackets deep");
            return Err(Diagnostic::new(self.next_character(), limit));
        }
        let start = self.at;
        let kind = if let Some(text) = self.quoted()? {
            Kind::Text(text)
        } else if self.rest().starts_with(['(', '[', '{']) {
            Kind::Group(self.group(None, depth)?)
        } else {
            let (word, end) = (self.word()?, self.at);
            self.skip_blanks()?;
            if self.rest().starts_with('(') {
                Kind::Group(self.group(Some(word), depth)?)
            } else {
                self.at = end;
                Kind::Word(word)
            }
        };
        Ok(Node { span: self.span_from(start), kind })
    }

    /// A word runs on through the spaces of `Ctrl + O`.
    fn word(&mut self) -> Result<&'a str, Diagnostic> {
        let rest = self.rest();
        let mut length = word_length(rest);
        while length > 0 {
            let next = rest[length..].trim_start_matches(' ');
            if word_length(next) == 0 || !(rest[..length].ends_with('+') || next.starts_with('+')) {
                break;
            }
            length = rest.len() - next.len() + word_length(next);
        }
        if rest.starts_with('#') {
            return Err(Diagnostic::new(self.next_character(), "a comment starts with //, not with #"));
        }
        if length == 0 {
            return Err(Diagnostic::new(self.next_character(), "a value is missing here")
                .hint("a setting is a name, a colon and a value, as in `volume: 0.5`"));
        }
        self.at += length;
        Ok(&rest[..length])
    }

    fn quoted(&mut self) -> Result<Option<String>, Diagnostic> {
        let (rest, start) = (self.rest(), self.next_character());
        let unclosed = || Diagnostic::new(start, "this quote is never closed").hint("as in \"my pad\"");
        if let Some(inside) = rest.strip_prefix(['\'', '‘', '“']) {
            let line = inside.lines().next().unwrap_or_default();
            let (length, quote) =
                line.char_indices().find(|(_, c)| matches!(c, '\'' | '’' | '”')).ok_or_else(unclosed)?;
            self.at += rest.len() - inside.len() + length + quote.len_utf8();
            return Ok(Some(inside[..length].to_owned()));
        }
        if !rest.starts_with('"') && !rest.strip_prefix('r').is_some_and(opens_raw_string) {
            return Ok(None);
        }
        let literal = &rest[..string_length(rest).ok_or_else(unclosed)?];
        let text = ron::from_str(literal).map_err(|_| {
            Diagnostic::new(start, "a \\ between quotes must be written twice, or as /")
                .hint("as in \"C:/Games\"")
        })?;
        self.at += literal.len();
        Ok(Some(text))
    }

    fn group(&mut self, head: Option<&'a str>, depth: usize) -> Result<Group<'a>, Diagnostic> {
        let opening = self.next_character();
        let (open, close) = match self.rest().as_bytes()[0] {
            b'(' => ('(', ')'),
            b'[' => ('[', ']'),
            _ => ('{', '}'),
        };
        self.at += 1;
        let mut group = Group { head, items: Vec::new(), filled_to: self.at };
        let mut lacks_comma = None;
        loop {
            self.skip_blanks()?;
            if self.eat(close) {
                return Ok(group);
            }
            if self.rest().is_empty() {
                return Err(Diagnostic::new(opening, format!("this {open} has no closing {close}")));
            }
            if self.rest().starts_with([')', ']', '}']) {
                let message = format!("a closing {close} is wanted here");
                return Err(Diagnostic::new(self.next_character(), message).related(opening, "for this"));
            }
            if let Some(span) = lacks_comma {
                return Err(self.missing_mark(span));
            }
            let item = self.item(depth + 1)?;
            group.filled_to = item.value.span.end as usize;
            if self.eat(',') {
                group.filled_to = self.at;
            } else {
                lacks_comma = Some(item.value.span);
            }
            group.items.push(item);
        }
    }

    fn item(&mut self, depth: usize) -> Result<Item<'a>, Diagnostic> {
        let first = self.node(depth)?;
        self.skip_blanks()?;
        if !self.eat(':') {
            return Ok(Item { key: None, value: first });
        }
        self.skip_blanks()?;
        let value = self.node(depth)?;
        self.skip_blanks()?;
        Ok(Item { key: Some(first), value })
    }

    fn missing_mark(&self, after: Span) -> Diagnostic {
        if self.rest().starts_with('=') {
            Diagnostic::new(self.next_character(), "a setting takes a colon, not =")
                .hint("as in `volume: 0.5`")
        } else {
            Diagnostic::new(after, "a comma is missing after this")
                .hint("as in `A: [KeyZ, Space], B: [KeyX]`")
        }
    }
}

/// RON counts the marks of writing direction as white space too.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

fn word_length(text: &str) -> usize {
    let ends = |&(at, character): &(usize, char)| {
        is_blank(character)
            || "()[]{},:\"".contains(character)
            || (character == '=' && at > 0)
            || text[at..].starts_with("//")
            || text[at..].starts_with("/*")
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Block comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        let pair = text.as_bytes().get(at..at + 2)?;
        let change = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth += change;
        at += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return Some(at);
        }
    }
}

fn opens_raw_string(after_r: &str) -> bool {
    after_r.trim_start_matches('#').starts_with('"')
}

/// The length of the plain or raw string that `text` starts with.
fn string_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        return Some(raw[hashes + 1..].find(&format!("\"{}", &raw[..hashes]))? + 2 * hashes + 3);
    }
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}
