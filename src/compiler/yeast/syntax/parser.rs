//! Tokens to a tree, by recursive descent. This file holds the place in the tokens; the grammar is in the others.
//!
//! After a mistake the parser goes on, at the next statement if not before. It reads another language's `local` or
//! `then … end` as what was meant, so that each gets one message.

mod blocks;
mod declarations;
mod expressions;
mod foreign_operator;
mod statements;

use std::collections::HashSet;
use std::rc::Rc;

use super::lexer::{Tokens, lex};
use super::token::{Token, TokenKind, is_keyword};
use super::{Name, Statement};
use crate::compiler::yeast::habits;
use crate::source::{Diagnostic, Diagnostics, Fragment, Span};

/// How deep a file's tree may be. Each block, bracket and operator in a row is a level, and every stage recurses on it.
pub(in crate::compiler::yeast) const MAX_DEPTH: usize = 200;
/// In all of a program's files.
const MAX_TOKENS: usize = 1 << 21;

/// The mistake has been reported.
struct Failed;

type Parsed<T = ()> = Result<T, Failed>;

/// Adds to `token_count`. Returns `None` if the program is past a limit, or has too many errors to go on.
pub(in crate::compiler::yeast) fn parse(
    file: Fragment<'_>,
    token_count: &mut usize,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Statement>> {
    let Tokens { tokens, texts, lines_with_errors } = lex(file, MAX_TOKENS - *token_count, diagnostics);
    if let Some(token) = tokens.get(MAX_TOKENS - *token_count) {
        let message = format!("the program is past the limit of {MAX_TOKENS} words and marks");
        diagnostics.push(Diagnostic::new(token.span, message));
        return None;
    }
    *token_count += tokens.len();
    let count = |brace: &str| {
        let is_brace =
            |token: &&Token| &file.text[token.span.start as usize..token.span.end as usize] == brace;
        tokens.iter().filter(|token| token.kind == TokenKind::Mark).filter(is_brace).count() as isize
    };
    let mut parser = Parser {
        source: file.text,
        unclosed_braces: count("{") - count("}"),
        tokens,
        texts,
        next: 0,
        context: Context::default(),
        deepest: 0,
        gave_up: false,
        lines_with_errors,
        diagnostics,
    };
    let statements = blocks::file(&mut parser);
    (!parser.has_given_up()).then_some(statements)
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    texts: Vec<Rc<str>>,
    next: usize,
    context: Context,
    /// The depth of the deepest leaf in the chain of operators being read.
    deepest: usize,
    /// How many more `{` than `}` the file has, less those that have been accounted for.
    unclosed_braces: isize,
    gave_up: bool,
    lines_with_errors: HashSet<u32>,
    diagnostics: &'a mut Diagnostics,
}

/// What the brackets around the current token make of it.
#[derive(Clone, Copy, Default)]
struct Context {
    depth: usize,
    /// Whether the innermost bracket is round or square, so that a line's end ends nothing.
    joins_lines: bool,
    /// Whether `..` would start the end of a `for`'s range.
    allows_range: bool,
    /// Whether the innermost block is another language's, which a word closes.
    is_foreign: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> Token {
        self.tokens[self.next.saturating_sub(1)]
    }

    fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += usize::from(token.kind != TokenKind::End);
        token
    }

    /// Takes the token that tells what follows, and reads that.
    fn advance_then<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.advance();
        parse(self)
    }

    /// A name's or a mark's text. Any other token has none, so that nothing in a string is taken for a mark.
    fn word(&self, token: Token) -> &'a str {
        match token.kind {
            TokenKind::Name | TokenKind::Mark => self.text(token.span),
            _ => "",
        }
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source[span.start as usize..span.end as usize]
    }

    /// The next token's word, wherever it stands.
    fn upcoming(&self) -> &'a str {
        self.word(self.peek())
    }

    fn at_line_end(&self) -> bool {
        self.peek().starts_line && !self.context.joins_lines
    }

    fn at_end(&self) -> bool {
        self.peek().kind == TokenKind::End || self.has_given_up()
    }

    fn has_given_up(&self) -> bool {
        self.gave_up || self.diagnostics.is_full()
    }

    /// The next token's word, if it goes on with this line.
    fn following(&self) -> &'a str {
        if self.at_line_end() { "" } else { self.upcoming() }
    }

    /// Takes `word` if it goes on with this line.
    fn take(&mut self, word: &str) -> bool {
        self.following() == word && self.take_anywhere(word)
    }

    fn take_anywhere(&mut self, word: &str) -> bool {
        let is_there = self.upcoming() == word;
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, word: &str) -> Parsed {
        if self.take(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    fn name(&mut self, what: &str) -> Parsed<Name> {
        let (token, word) = (self.peek(), self.following());
        if token.kind == TokenKind::Name && !word.is_empty() {
            self.advance();
            return Ok(Name { text: word.into(), span: token.span });
        }
        if is_keyword(word) {
            return self.fail(
                Diagnostic::new(token.span, format!("`{word}` is a keyword")).hint("choose another name"),
            );
        }
        self.expected(what)
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// Reports a mistake that the parser understands well enough to go on.
    fn report(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(span, message).hint(hint));
    }

    /// Reports a mistake, unless it may follow from another on its line.
    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Parsed<T> {
        if self.lines_with_errors.insert(self.line_of(diagnostic.span)) && !self.gave_up {
            self.diagnostics.push(diagnostic);
        }
        Err(Failed)
    }

    fn line_of(&self, span: Span) -> u32 {
        let index = self.tokens.partition_point(|token| token.span.start <= span.start);
        self.tokens[index.saturating_sub(1)].line
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        if self.at_line_end() || self.peek().kind == TokenKind::End {
            let last = self.previous().span;
            return self.fail(Diagnostic::new(last, format!("the line ends where {what} should follow")));
        }
        self.unexpected(what)
    }

    fn unexpected<T>(&mut self, what: &str) -> Parsed<T> {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::StringStart => "a string".to_owned(),
            _ => format!("`{}`", self.text(token.span)),
        };
        let error = Diagnostic::new(token.span, format!("expected {what}, not {found}"));
        let help = habits::for_mark(self.upcoming())
            .or_else(|| habits::for_leading_word(self.word(self.previous())));
        self.fail(Diagnostic { help: help.map(String::from), ..error })
    }

    /// Reads something one level down, in another context.
    fn nested<T>(&mut self, context: Context, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (outer, depth) = (self.context, self.context.depth + 1);
        let outer_deepest = std::mem::replace(&mut self.deepest, depth - 1);
        self.context = Context { depth, ..context };
        let parsed = self.deepen().and_then(|()| parse(self));
        self.context = outer;
        self.deepest = self.deepest.max(outer_deepest);
        parsed
    }

    /// Notes that all that was read at this level has gone one level down, as a left operand does.
    fn deepen(&mut self) -> Parsed {
        self.deepest += 1;
        if self.deepest <= MAX_DEPTH {
            return Ok(());
        }
        if !std::mem::replace(&mut self.gave_up, true) {
            let message = format!("blocks, brackets and operators nest past the limit of {MAX_DEPTH} levels");
            self.report(self.peek().span, message, "give a part of this a name");
        }
        Err(Failed)
    }

    /// Reads items with commas between them, up to and with `closer`. The opening bracket has just been taken.
    fn bracketed<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (opener, outer) = (self.previous(), self.context);
        self.context = Context { joins_lines: true, allows_range: false, ..outer };
        let mut items = Vec::new();
        let mut read_all = || {
            while !self.take(closer) {
                if self.is_past(opener) && (is_statement_start(self.upcoming()) || self.at_end()) {
                    return self.unclosed(opener, closer);
                }
                items.push(item(self)?);
                if !self.take(",") && self.upcoming() != closer {
                    return match self.is_past(opener) {
                        true => self.unclosed(opener, closer),
                        false => self.unexpected(&format!("`,` or `{closer}`")),
                    };
                }
            }
            Ok(())
        };
        let read = read_all();
        self.context = outer;
        items.shrink_to_fit();
        read.map(|()| items)
    }

    /// Whether the next token starts a line that, by its indentation, is no longer inside the bracket `opener`.
    fn is_past(&self, opener: Token) -> bool {
        self.peek().starts_line && self.peek().indent <= opener.indent
    }

    fn unclosed<T>(&mut self, opener: Token, closer: &str) -> Parsed<T> {
        let message = format!("this `{}` is never closed", self.word(opener));
        self.fail(Diagnostic::new(opener.span, message).hint(format!("add `{closer}`, or a missing `,`")))
    }
}

/// Whether a line that starts with `word` cannot be part of an expression.
fn is_statement_start(word: &str) -> bool {
    matches!(word, "let" | "var" | "while" | "for" | "return" | "break" | "continue" | "}")
}
