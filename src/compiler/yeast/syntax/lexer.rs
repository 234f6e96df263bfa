//! Text to tokens. A string's holes are lexed in place, so the parser reads them as it reads any expression.

use std::collections::HashSet;
use std::rc::Rc;

use super::token::{Token, TokenKind, is_keyword, is_word_letter};
use crate::device::heap::{MAX_PADDING, Padding};
use crate::device::picture::Color;
use crate::source::limits::MAX_NESTING;
use crate::source::{Diagnostic, Diagnostics, Fragment, Span};

/// Longest first. Some are other languages', which the parser has advice for.
const MARKS: [&str; 50] = [
    "..=", "===", "!==", "<<=", ">>=", "==", "!=", "<=", ">=", "<<", ">>", "+=", "-=", "*=", "/=", "%=",
    "|=", "&=", "^=", "=>", "->", "..", "??", "&&", "||", "~=", "**", "++", "::", "(", ")", "[", "]", "{",
    "}", ",", ";", ":", ".", "=", "<", ">", "+", "-", "*", "/", "%", "|", "&", "^",
];

pub(super) struct Tokens {
    /// The last is [`TokenKind::End`].
    pub tokens: Vec<Token>,
    pub texts: Vec<Rc<str>>,
    pub lines_with_errors: HashSet<u32>,
}

/// Stops early after `limit` tokens.
pub(super) fn lex(file: Fragment<'_>, limit: usize, diagnostics: &mut Diagnostics) -> Tokens {
    let output = Tokens { tokens: Vec::new(), texts: Vec::new(), lines_with_errors: HashSet::new() };
    let mut lexer = Lexer { file, at: 0, line: 0, indent: 0, starts_line: true, limit, output, diagnostics };
    lexer.measure_indent();
    while lexer.skip_blanks() && !lexer.must_stop() {
        lexer.token(0);
    }
    (lexer.starts_line, lexer.indent) = (true, 0);
    lexer.add(TokenKind::End, lexer.at);
    lexer.output
}

struct Lexer<'a> {
    file: Fragment<'a>,
    at: usize,
    line: u32,
    indent: u16,
    starts_line: bool,
    limit: usize,
    output: Tokens,
    diagnostics: &'a mut Diagnostics,
}

/// A string that its line does not close.
struct Unclosed {
    /// The outermost `{` that was open.
    hole: Option<usize>,
}

impl<'a> Lexer<'a> {
    fn must_stop(&self) -> bool {
        self.output.tokens.len() > self.limit || self.diagnostics.is_full()
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|letter| !wanted(letter)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn take(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn span(&self, start: usize) -> Span {
        Span { start: start as u32, end: self.at as u32, ..self.file.span() }
    }

    fn add(&mut self, kind: TokenKind, start: usize) {
        let (span, starts_line) = (self.span(start), std::mem::take(&mut self.starts_line));
        self.output.tokens.push(Token { kind, span, line: self.line, indent: self.indent, starts_line });
    }

    fn report(&mut self, start: usize, message: impl Into<String>, hint: impl Into<String>) -> TokenKind {
        self.diagnostics.push(Diagnostic::new(self.span(start), message).hint(hint));
        self.output.lines_with_errors.insert(self.line);
        TokenKind::Bad
    }

    fn measure_indent(&mut self) {
        let blanks = self.take_while(|letter| letter == ' ' || letter == '\t');
        self.indent = (blanks.len() + 3 * blanks.matches('\t').count()).try_into().unwrap_or(u16::MAX);
    }

    /// Skips spaces, line ends and comments, and returns whether anything is left.
    fn skip_blanks(&mut self) -> bool {
        while !self.diagnostics.is_full() {
            self.take_while(|letter| letter != '\n' && letter.is_whitespace());
            let start = self.at;
            if self.take("\n") {
                (self.line, self.starts_line) = (self.line + 1, true);
                self.measure_indent();
            } else if self.take("//") {
                self.take_while(|letter| letter != '\n');
            } else if let Some(closer) = self.foreign_comment() {
                self.report(start, "Yeast has no such comment", "a comment starts with `//`");
                let length =
                    self.rest().find(closer).map_or(self.rest().len(), |at| at + closer.trim().len());
                self.line += self.rest()[..length].matches('\n').count() as u32;
                self.at += length;
            } else {
                break;
            }
        }
        !self.rest().is_empty()
    }

    /// Takes the opening of another language's comment, and returns what closes it.
    fn foreign_comment(&mut self) -> Option<&'static str> {
        let rest = self.rest();
        if !rest.starts_with(['-', '#', '/']) {
            return None;
        }
        let stands_apart = self.file.text[..self.at].ends_with(char::is_whitespace);
        let is_lua = rest.strip_prefix("--").is_some_and(|after| {
            let is_prose =
                after.starts_with(' ') && after.trim_start_matches(' ').starts_with(char::is_alphabetic);
            self.starts_line || (stands_apart && is_prose)
        });
        let is_python = rest.strip_prefix('#').is_some_and(|after| !after.starts_with(is_word_letter));
        let (opener, closer) = match () {
            () if rest.starts_with("/*") => ("/*", "*/"),
            () if rest.starts_with("--[[") => ("--[[", "]]"),
            () if is_lua => ("--", "\n"),
            () if is_python => ("#", "\n"),
            () => return None,
        };
        self.at += opener.len();
        Some(closer)
    }

    /// Reads one token, or a whole string. `depth` is how many strings it is inside.
    fn token(&mut self, depth: usize) -> Option<Unclosed> {
        let start = self.at;
        let first = self.rest().chars().next()?;
        let kind = match first {
            '"' if depth == 0 => {
                self.outer_string();
                return None;
            }
            '"' => return self.string(depth).err(),
            'f' if self.rest().starts_with("f\"") => {
                self.at += 1;
                self.report(start, "a string needs no `f` before it", "any string may hold `{values}`");
                return None;
            }
            '0'..='9' => self.number(),
            '.' if self.rest()[1..].starts_with(|letter: char| letter.is_ascii_digit())
                && !self.follows_value() =>
            {
                self.at += 1;
                let digits = self.take_while(|letter| letter.is_ascii_digit());
                self.report(start, "a number starts with a digit", format!("write `0.{digits}`"))
            }
            '#' => self.color(),
            '\'' | '`' | '“' | '‘' => self.foreign_string(first),
            _ if is_word_letter(first) => match self.take_while(is_word_letter) {
                word if is_keyword(word) => TokenKind::Mark,
                _ => TokenKind::Name,
            },
            _ => self.mark(first),
        };
        self.add(kind, start);
        None
    }

    /// Whether a dot here would reach into what came before it.
    fn follows_value(&self) -> bool {
        self.starts_line
            || self.file.text[..self.at].ends_with(|last| is_word_letter(last) || ")]!".contains(last))
    }

    fn mark(&mut self, first: char) -> TokenKind {
        let start = self.at;
        let ends_statement =
            |after: &str| after.trim_start_matches(' ').chars().next().is_none_or(|c| "\n;)}".contains(c));
        if self.rest().strip_prefix("--").is_some_and(ends_statement) {
            self.at += 2;
            return TokenKind::Mark;
        }
        if MARKS.iter().chain(&["!", "?"]).any(|mark| mark.as_bytes()[0] == first as u8 && self.take(mark)) {
            return TokenKind::Mark;
        }
        self.at += first.len_utf8();
        let hint = match first {
            '\\' => "`div` divides ints, and a line goes on by itself after an operator",
            '~' => "`x ^ -1` flips every bit of `x`",
            _ => "remove it, or put it in a string",
        };
        self.report(start, format!("`{first}` means nothing here"), hint)
    }

    fn number(&mut self) -> TokenKind {
        let start = self.at;
        let is_digit = |letter: char| letter.is_ascii_digit() || letter == '_';
        let before = &self.file.text[..start];
        // In `pair.0.1` each number is a part's.
        if before.ends_with('.') && !before.ends_with("..") {
            return TokenKind::Int(self.take_while(is_digit).parse().unwrap_or(u64::MAX));
        }
        if let Some(radix) =
            [("0x", 16), ("0X", 16), ("0b", 2), ("0B", 2)].iter().find(|(prefix, _)| self.take(prefix))
        {
            return match u64::from_str_radix(&self.take_while(is_word_letter).replace('_', ""), radix.1) {
                Ok(bits) => TokenKind::Bits(bits as i64),
                Err(_) => self.report(start, "this is no 64-bit number", "write one like `0xff` or `0b101`"),
            };
        }
        self.take_while(is_digit);
        let mut is_float = false;
        for lead in [&["."][..], &["e-", "e+", "e", "E-", "E+", "E"]] {
            let has_digits = |lead: &&&str| {
                self.rest()
                    .strip_prefix(**lead)
                    .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
            };
            if let Some(lead) = lead.iter().find(has_digits) {
                self.at += lead.len();
                self.take_while(is_digit);
                is_float = true;
            }
        }
        let digits = self.file.text[start..self.at].replace('_', "");
        if !self.take_while(is_word_letter).is_empty() {
            return self.report(
                start,
                "this is neither a number nor a name",
                "a name cannot start with a digit",
            );
        }
        match (is_float, digits.parse::<u64>(), digits.parse::<f64>()) {
            (false, Ok(int), _) if int <= 1 << 63 => TokenKind::Int(int),
            (false, ..) => self.report(start, "no int holds this number", "add `.0` to make it a float"),
            (true, _, Ok(float)) if float.is_finite() => TokenKind::Float(float),
            (true, ..) => self.report(start, "no float holds this number", "the greatest is about 1.8e308"),
        }
    }

    fn color(&mut self) -> TokenKind {
        let start = self.at;
        self.at += 1;
        let word = self.take_while(is_word_letter);
        match u32::from_str_radix(word, 16) {
            Ok(hex) if word.len() == 6 => TokenKind::Color(Color::from_hex(hex)),
            Ok(_) if word.len() == 3 => {
                let doubled: String = word.chars().flat_map(|digit| [digit; 2]).collect();
                self.report(start, "a colour has six digits", format!("write `#{doubled}`"))
            }
            Ok(_) if word.len() > 3 => {
                self.report(start, "a colour has six digits", "write one like `#ffc857`")
            }
            _ if word.starts_with(|first: char| !first.is_numeric()) => {
                self.take_while(|letter| is_word_letter(letter) || letter == '.');
                let name = &self.file.text[start + 1..self.at];
                self.report(
                    start,
                    "`#` starts a colour, and gives no length",
                    format!("write `{name}.len()`"),
                )
            }
            _ => self.report(start, "this is no colour", "write one like `#ffc857`"),
        }
    }

    fn foreign_string(&mut self, opener: char) -> TokenKind {
        let start = self.at;
        self.at += opener.len_utf8();
        let closer = match opener {
            '“' => '”',
            '‘' => '’',
            same => same,
        };
        let text = self.take_while(|letter| letter != closer && letter != '\n');
        self.take(closer.encode_utf8(&mut [0; 4]));
        self.report(
            start,
            "a string stands in double quotes",
            format!("write `\"{}\"`", text.replace("${", "{")),
        )
    }

    fn outer_string(&mut self) {
        let (start, count, starts_line) = (self.at, self.output.tokens.len(), self.starts_line);
        let Err(Unclosed { hole }) = self.string(0) else { return };
        if self.must_stop() {
            return;
        }
        self.output.tokens.truncate(count);
        self.starts_line = starts_line;
        match hole {
            _ if self.output.lines_with_errors.contains(&self.line) => {}
            Some(hole) => {
                self.at = hole + 1;
                self.report(
                    hole,
                    "this `{` puts a value in the string, and is never closed",
                    "write `\\{` for a brace",
                );
            }
            None => {
                _ = self.report(start, "this string is never closed", "end it with `\"` on the same line")
            }
        }
        // A brace at the end of the line most likely belongs to a block.
        self.at = start;
        let line = self.take_while(|letter| letter != '\n').trim_end();
        self.at = start + line.len() - usize::from(line.ends_with(" {") || line.ends_with(" }"));
        self.add(TokenKind::Bad, start);
    }

    fn string(&mut self, depth: usize) -> Result<(), Unclosed> {
        let start = self.at;
        self.at += 1;
        if depth == MAX_NESTING {
            self.report(
                start,
                format!("strings nest past the limit of {MAX_NESTING}"),
                "give the inner one a name",
            );
            return Err(Unclosed { hole: None });
        }
        self.add(TokenKind::StringStart, start);
        loop {
            let (start, mut text) = (self.at, String::new());
            text.push_str(self.take_while(|letter| !"\"{\\\n".contains(letter)));
            while self.rest().starts_with('\\') {
                text.extend(self.escape());
                text.push_str(self.take_while(|letter| !"\"{\\\n".contains(letter)));
            }
            if !text.is_empty() {
                self.add(TokenKind::Text(self.output.texts.len() as u32), start);
                self.output.texts.push(text.into());
            }
            let start = self.at;
            if self.take("\"") {
                self.add(TokenKind::StringEnd, start);
                return Ok(());
            }
            if !self.take("{") {
                return Err(Unclosed { hole: None });
            }
            self.add(TokenKind::HoleStart, start);
            self.hole(depth + 1).ok_or(Unclosed { hole: Some(start) })?;
        }
    }

    fn escape(&mut self) -> Option<char> {
        let start = self.at;
        self.at += 1;
        let letter = self.rest().chars().next().filter(|&letter| letter != '\n')?;
        self.at += letter.len_utf8();
        let escaped = match letter {
            'n' => Some('\n'),
            't' => Some('\t'),
            '\\' | '"' | '{' | '}' => Some(letter),
            'u' if self.take("{") => {
                let code = u32::from_str_radix(self.take_while(|digit| digit.is_ascii_hexdigit()), 16);
                self.take("}").then_some(code.ok()).flatten().and_then(char::from_u32)
            }
            _ => None,
        };
        if escaped.is_none() {
            self.report(start, "this is no escape", r#"the escapes are \n, \t, \\, \", \{ and \u{e9}"#);
        }
        escaped
    }

    /// Reads up to and with the `}`. Returns `None` if the line ends first.
    fn hole(&mut self, depth: usize) -> Option<()> {
        let mut brackets = 0_usize;
        while !self.must_stop() {
            self.take_while(|letter| letter != '\n' && letter.is_whitespace());
            let start = self.at;
            match self.rest().chars().next()? {
                '\n' => break,
                '}' | ':' if brackets == 0 => {
                    let padding = if self.take(":") { self.padding() } else { None };
                    self.take("}").then_some(())?;
                    self.add(TokenKind::HoleEnd(padding), start);
                    return Some(());
                }
                '(' | '[' | '{' => brackets += 1,
                ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            if self.token(depth).is_some() {
                break;
            }
        }
        None
    }

    fn padding(&mut self) -> Option<Padding> {
        let start = self.at;
        let text = self.take_while(|letter| !"}\"\n".contains(letter));
        let (width, decimals) =
            text.split_once('.').map_or((text, None), |(width, rest)| (width, Some(rest)));
        let number = |digits: &str| {
            digits.parse().ok().filter(|&number| number <= MAX_PADDING && !digits.starts_with('+'))
        };
        let padding = (|| {
            let with_zeros = width.starts_with('0');
            let width = if width.is_empty() && decimals.is_some() { 0 } else { number(width)? };
            Some(Padding {
                width,
                with_zeros,
                decimals: decimals.map_or(Some(None), |d| number(d).map(Some))?,
            })
        })();
        if padding.is_none() && self.rest().starts_with('}') {
            let hint = format!(
                "`:03` pads with zeros, `:3` with spaces, and `:.2` gives decimals, up to {MAX_PADDING}"
            );
            self.report(start, "this is no way to write a number", hint);
        }
        padding
    }
}
