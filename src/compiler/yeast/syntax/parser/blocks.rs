//! Lines between braces, and how to find the next good one after a mistake.

use super::{Context, Parsed, Parser, statements};
use crate::compiler::yeast::syntax::token::{Token, TokenKind};
use crate::compiler::yeast::syntax::{Block, Statement};
use crate::source::Diagnostic;

pub(super) fn file(parser: &mut Parser<'_>) -> Vec<Statement> {
    let mut statements = Vec::new();
    while !parser.at_end() {
        if parser.take_anywhere("}") {
            let error = Diagnostic::new(parser.previous().span, "this `}` closes nothing");
            _ = parser.fail::<()>(error.hint("remove it, or add the missing `{`"));
        } else if !parser.take_anywhere(";") {
            statements.push(statements::line(parser));
        }
    }
    statements
}

/// The block of the construct that starts with `header`.
pub(super) fn block(parser: &mut Parser<'_>, header: Token) -> Parsed<Block> {
    if parser.upcoming() != "{" {
        report_missing_brace(parser);
        return foreign_block(parser, header);
    }
    let (start, mut statements) = (parser.peek().span, Vec::new());
    let is_closed = members(parser, header, |parser| statements.push(statements::line(parser)))?;
    statements.shrink_to_fit();
    Ok(Block { statements, span: parser.since(start), is_broken: !is_closed })
}

/// Has `member` read each line between braces. Returns whether the closing one was there.
pub(super) fn members(
    parser: &mut Parser<'_>,
    header: Token,
    mut member: impl FnMut(&mut Parser<'_>),
) -> Parsed<bool> {
    if !parser.take_anywhere("{") {
        return parser.expected("`{`");
    }
    let opener = parser.previous();
    parser.nested(Context::default(), |parser| {
        loop {
            let (next, is_closer) = (parser.peek(), parser.upcoming() == "}");
            // Only a file that lacks a `}` is judged by its indentation.
            let is_outdented = parser.is_past(header) && !(is_closer && next.indent == header.indent);
            if parser.at_end()
                || next.kind == TokenKind::StringEnd
                || (parser.unclosed_braces > 0 && is_outdented)
            {
                parser.unclosed_braces -= 1;
                _ = parser
                    .fail::<()>(Diagnostic::new(opener.span, "this `{` is never closed").hint("add its `}`"));
                return Ok(false);
            }
            if parser.take_anywhere("}") {
                return Ok(true);
            }
            if !parser.take_anywhere(";") {
                member(parser);
            }
        }
    })
}

fn report_missing_brace(parser: &mut Parser<'_>) {
    let (span, word) = (parser.peek().span, parser.following());
    match word {
        "then" | "do" => {
            parser.report(
                span,
                format!("Yeast has no `{word}`"),
                format!("write `{{ … }}` for `{word} … end`"),
            );
        }
        ":" => parser.report(
            span,
            "a block stands between braces",
            "write `{` for the `:`, and `}` after the block",
        ),
        _ => _ = parser.expected::<()>("a block in `{ }`"),
    }
}

/// A block without braces, whose mistake has been reported. It ends at a word of Lua's, or where the indentation does.
pub(super) fn foreign_block(parser: &mut Parser<'_>, header: Token) -> Parsed<Block> {
    let start = parser.peek().span;
    _ = parser.take("then") || parser.take("do") || parser.take(":");
    let is_over = |parser: &Parser<'_>| {
        parser.at_end()
            || parser.is_past(header)
            || closes_foreign_block(parser.upcoming())
            || parser.upcoming() == "}"
    };
    let statements = parser.nested(Context { is_foreign: true, ..Context::default() }, |parser| {
        let mut statements = Vec::new();
        while !is_over(parser) {
            if !parser.take_anywhere(";") {
                statements.push(statements::line(parser));
            }
        }
        Ok(statements)
    })?;
    let is_its_own = !parser.peek().starts_line || parser.peek().indent >= header.indent;
    if is_its_own && !parser.take_anywhere("end") && parser.unclosed_braces < 0 && parser.take_anywhere("}") {
        parser.unclosed_braces += 1;
    }
    Ok(Block { statements, span: parser.since(start), is_broken: true })
}

pub(super) fn closes_foreign_block(word: &str) -> bool {
    matches!(word, "end" | "else" | "elif" | "elseif")
}

/// Checks that a statement, a field or an arm is over.
pub(super) fn end_of_line(parser: &mut Parser<'_>) -> Parsed {
    let word = parser.upcoming();
    if parser.peek().starts_line
        || matches!(word, ";" | "}")
        || (parser.context.is_foreign && closes_foreign_block(word))
    {
        return Ok(());
    }
    parser.unexpected("the end of the line")
}

/// Reads one line with `parse`, and after a mistake skips what is left of it.
pub(super) fn recovering<T>(
    parser: &mut Parser<'_>,
    parse: impl FnOnce(&mut Parser<'_>) -> Parsed<T>,
) -> Option<T> {
    let (first, start) = (parser.peek(), parser.next);
    let parsed = parse(parser).ok();
    if parsed.is_none() {
        skip_line(parser, first, start);
    }
    parsed
}

/// Skips to the end of the statement whose `first` token is at `start`, with any blocks that it has opened.
fn skip_line(parser: &mut Parser<'_>, first: Token, start: usize) {
    let brace = |parser: &Parser<'_>, token: Token| match parser.word(token) {
        "{" => 1,
        "}" => -1,
        _ => 0,
    };
    let mut open =
        parser.tokens[start..parser.next].iter().map(|&token| brace(parser, token)).sum::<i32>().max(0);
    if parser.next == start {
        open += brace(parser, first).max(0);
        parser.advance();
    }
    while !parser.at_end() {
        let (token, word) = (parser.peek(), parser.upcoming());
        let goes_on = matches!(word, ")" | "]" | "." | "else") || (word == "}" && open > 0);
        let is_next_line = parser.is_past(first) && !goes_on && (open == 0 || parser.unclosed_braces > 0);
        if is_next_line || (open == 0 && matches!(word, "}" | ";")) {
            parser.unclosed_braces -= open as isize;
            return;
        }
        open += brace(parser, token);
        parser.advance();
    }
}

/// Reads what stands between a keyword and its block. After a mistake there, the block is still read.
pub(super) fn header<T>(
    parser: &mut Parser<'_>,
    parse: impl FnOnce(&mut Parser<'_>) -> Parsed<T>,
) -> Parsed<Option<T>> {
    let opens_block = |word: &str| matches!(word, "{" | "then" | "do" | ":");
    let parsed =
        parse(parser).and_then(|parsed| match parser.peek().starts_line || opens_block(parser.upcoming()) {
            true => Ok(Some(parsed)),
            false => parser.unexpected("a block in `{ }`"),
        });
    if parsed.is_err() && !parser.has_given_up() {
        let rest = parser.tokens[parser.next..].iter().take_while(|token| !token.starts_line);
        if let Some(distance) =
            rest.map(|&token| parser.word(token)).position(|word| word != ":" && opens_block(word))
        {
            parser.next += distance;
            return Ok(None);
        }
    }
    parsed
}
