//! The smallest pieces of source: names, punctuation and literals.

use super::{Checked, error};
use crate::device::Value;
use crate::device::picture::Color;
use crate::source::{Fragment, Span};

/// A place in one file. Nothing here moves past the end of a line unless it says so.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    rest: Fragment<'a>,
    /// The last piece taken.
    last: Span,
}

impl<'a> Scanner<'a> {
    pub fn new(file: Fragment<'a>) -> Self {
        Self { rest: file, last: file.split_at(0).0.span() }
    }

    pub fn is_finished(&self) -> bool {
        self.rest.is_empty()
    }

    /// The text from the next piece on.
    pub fn ahead(&mut self) -> &'a str {
        self.rest = self.rest.split_before(|character| character == '\n' || !character.is_whitespace()).1;
        self.rest.text
    }

    pub fn at_line_end(&mut self) -> bool {
        matches!(self.ahead().as_bytes().first(), None | Some(b'\n' | b';'))
    }

    pub fn next_line(&mut self) {
        self.rest = self.rest.split_at(self.rest.text.find('\n').map_or(self.rest.text.len(), |at| at + 1)).1;
    }

    /// Goes on to the next line that has code, if this one has no more.
    pub fn continue_line(&mut self) {
        while !self.is_finished() && self.at_line_end() {
            self.next_line();
        }
    }

    /// An empty span before the next piece, to give to [`Self::since`].
    pub fn mark(&mut self) -> Span {
        self.ahead();
        self.rest.split_at(0).0.span()
    }

    pub fn since(&self, mark: Span) -> Span {
        mark.to(self.last)
    }

    fn take(&mut self, length: usize) -> Fragment<'a> {
        let (piece, rest) = self.rest.split_at(length);
        (self.rest, self.last) = (rest, piece.span());
        piece
    }

    /// Everything up to a blank, a comment, or a character that `ends` accepts.
    pub fn word_before(&mut self, ends: impl Fn(char) -> bool) -> Fragment<'a> {
        let text = self.ahead();
        self.take(text.find(|c: char| c.is_whitespace() || c == ';' || ends(c)).unwrap_or(text.len()))
    }

    pub fn word(&mut self) -> Fragment<'a> {
        self.word_before(|_| false)
    }

    pub fn rest_of_line(&mut self) -> Fragment<'a> {
        let text = self.ahead();
        self.take(text[..text.find([';', '\n']).unwrap_or(text.len())].trim_end().len())
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        let found = self.ahead().starts_with(punctuation);
        if found {
            self.take(punctuation.len());
        }
        found
    }

    pub fn expect(&mut self, punctuation: &str) -> Checked {
        if self.eat(punctuation) { Ok(()) } else { self.expected(&format!("`{punctuation}`")) }
    }

    pub fn expected<T>(&mut self, what: &str) -> Checked<T> {
        match self.word() {
            word if word.is_empty() => {
                error(word.span(), format!("expected {what} before the end of the line"))
            }
            word => error(word.span(), format!("expected {what}, found `{}`", word.text)),
        }
    }

    /// Letters, digits and `_`, in parts joined by single dots.
    pub fn name(&mut self) -> Option<Fragment<'a>> {
        let starts_part = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let text = self.ahead();
        if !starts_part(text) {
            return None;
        }
        let ends = |&(at, c): &(usize, char)| {
            !(c.is_alphanumeric() || c == '_' || (c == '.' && starts_part(&text[at + 1..])))
        };
        Some(self.take(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)))
    }

    pub fn expect_name(&mut self) -> Checked<Fragment<'a>> {
        match self.name() {
            Some(name) => Ok(name),
            None => self.expected("a name"),
        }
    }

    pub fn keyword(&mut self, keyword: &str) -> bool {
        let mut trial = *self;
        let found = trial.name().is_some_and(|name| name.text.eq_ignore_ascii_case(keyword));
        if found {
            *self = trial;
        }
        found
    }

    /// A number, an address, a colour or a character, if one is next.
    pub fn literal(&mut self) -> Checked<Option<Value>> {
        let text = self.ahead();
        let (length, value, form) = match text.as_bytes() {
            [b'\'', ..] => return self.character().map(Some),
            [b'@', ..] => {
                let length = 1 + number_length(&text[1..]);
                (
                    length,
                    unsigned(&text[1..length]).map(Value::Addr),
                    "an addr is like @12, and fits in 64 bits",
                )
            }
            [b'#', ..] => {
                let length = 1 + number_length(&text[1..]);
                (length, color(&text[1..length]), "a colour is # and six hex digits, like #ff8800")
            }
            [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                let sign = usize::from(text.starts_with('-'));
                let length = sign + number_length(&text[sign..]);
                (length, number(&text[..length]), "a number is like 12, -3, 1.5 or 0xff, and fits in 64 bits")
            }
            _ => return Ok(None),
        };
        let literal = self.take(length);
        match value {
            Some(_) => Ok(value),
            None => error(literal.span(), format!("cannot read `{}`: {form}", literal.text)),
        }
    }

    fn character(&mut self) -> Checked<Value> {
        let mut inside = self.rest.text[1..].chars();
        // bakerVM has no escapes, so `'\'` is a backslash and `'''` a quote.
        let found = match inside.next() {
            Some('\\') if !inside.as_str().starts_with('\'') || inside.as_str().starts_with("''") => {
                escape(&mut inside)
            }
            other => other.filter(|&character| character != '\n'),
        };
        match (found, inside.next()) {
            (Some(character), Some('\'')) => {
                self.take(self.rest.text.len() - inside.as_str().len());
                Ok(Value::Char(character))
            }
            _ => error(
                self.word().span(),
                "single quotes hold one character, like 'c'; text goes in double quotes",
            ),
        }
    }

    /// A string in double quotes, if one is next.
    pub fn string(&mut self) -> Checked<Option<String>> {
        let Some(inside) = self.ahead().strip_prefix('"') else { return Ok(None) };
        let (mut inside, mut string) = (inside.chars(), String::new());
        let problem = loop {
            match inside.next() {
                Some('"') => {
                    self.take(self.rest.text.len() - inside.as_str().len());
                    return Ok(Some(string));
                }
                Some('\\') => match escape(&mut inside) {
                    Some(character) => string.push(character),
                    None => {
                        break r#"this string has an unknown escape; they are \n, \r, \t, \\, \", \' and \u{e9}"#;
                    }
                },
                Some('\n') | None => break "this string has no closing quote",
                Some(character) => string.push(character),
            }
        };
        error(self.rest_of_line().span(), problem)
    }
}

/// How far a number runs. Letters are included so that `12px` is one bad number, and `..` is left for a range.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digit_follows = |at: usize| bytes.get(at + 1).is_some_and(u8::is_ascii_digit);
    let belongs = |at: usize| match bytes[at] {
        b'.' => digit_follows(at),
        b'-' | b'+' => at > 0 && bytes[at - 1] == b'e' && bytes[..at].contains(&b'.') && digit_follows(at),
        other => other.is_ascii_alphanumeric() || other == b'_',
    };
    (0..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}

fn unsigned(text: &str) -> Option<u64> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, text),
    };
    let mut digits = digits.chars().filter(|&digit| digit != '_').peekable();
    digits.peek()?;
    digits.try_fold(0u64, |sum, digit| {
        sum.checked_mul(radix.into())?.checked_add(digit.to_digit(radix)?.into())
    })
}

fn number(text: &str) -> Option<Value> {
    if text.contains('.') {
        return text.replace('_', "").parse().ok().map(Value::Float);
    }
    match text.strip_prefix('-') {
        Some(digits) => 0i64.checked_sub_unsigned(unsigned(digits)?),
        // Hexadecimal and binary spell out bits, so they may set the top one.
        None if text.contains(['x', 'X', 'b', 'B']) => unsigned(text).map(u64::cast_signed),
        None => unsigned(text)?.try_into().ok(),
    }
    .map(Value::Int)
}

fn color(digits: &str) -> Option<Value> {
    u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| digits.len() == 6)
        .map(|hex| Value::Color(Color::from_hex(hex)))
}

/// The character that follows a backslash.
fn escape(text: &mut std::str::Chars<'_>) -> Option<char> {
    match text.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'u' => {
            let inside = text.as_str().strip_prefix('{')?;
            let (digits, rest) = inside.split_at(inside.find(|digit: char| !digit.is_ascii_hexdigit())?);
            *text = rest.strip_prefix('}')?.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        other => Some(other).filter(|other| matches!(other, '\\' | '"' | '\'')),
    }
}
