//! Expressions, by precedence climbing.

use super::blocks::{self, block, end_of_line, foreign_block, members, recovering};
use super::declarations::function;
use super::foreign_operator::{ForeignOperator, foreign_operator};
use super::statements::{pattern, statement, variables};
use super::{Context, Parsed, Parser, is_statement_start};
use crate::compiler::yeast::syntax::token::{Token, TokenKind};
use crate::compiler::yeast::syntax::{
    Argument, Binary, Block, COMPARISON, Expression, ExpressionKind, Match, NOT, Name, Pattern, Piece,
};
use crate::source::{Diagnostic, Span};

pub(super) fn broken(span: Span) -> Expression {
    Expression { kind: ExpressionKind::Broken, span }
}

pub(super) fn expression(parser: &mut Parser<'_>) -> Parsed<Expression> {
    binary(parser, 0)
}

/// What follows `if` or `while`.
pub(super) fn condition(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let start = parser.peek().span;
    let condition = blocks::header(parser, |parser| {
        let condition = expression(parser)?;
        if parser.following() == "=" {
            let error = Diagnostic::new(parser.peek().span, "`=` assigns, and a condition cannot");
            return parser.fail(error.hint("`==` compares"));
        }
        Ok(condition)
    })?;
    Ok(condition.unwrap_or(broken(start)))
}

/// An expression whose operators all bind at least as tightly as `lowest`.
fn binary(parser: &mut Parser<'_>, lowest: u8) -> Parsed<Expression> {
    parser.nested(parser.context, |parser| {
        let start = parser.peek().span;
        let mut left = loose_prefix(parser, lowest)?;
        let mut has_compared = false;
        while let Some((operator, habit)) = upcoming_operator(parser)
            && operator.precedence() >= lowest
        {
            let token = parser.advance();
            let mut is_sound = true;
            if let Some(habit) = habit {
                parser.report(
                    token.span,
                    format!("Yeast has no `{}` here", parser.word(token)),
                    habit.advice,
                );
                is_sound = habit.means_the_same;
            }
            let compares = operator.precedence() == COMPARISON;
            if std::mem::replace(&mut has_compared, compares) && compares {
                parser.report(token.span, "comparisons do not chain", "write `a < b and b < c`");
                is_sound = false;
            }
            let right = binary(parser, operator.precedence() + u8::from(operator != Binary::OrElse))?;
            parser.deepen()?;
            let kind = match is_sound {
                true => ExpressionKind::Binary(operator, token.span, left.into(), right.into()),
                false => ExpressionKind::Broken,
            };
            left = Expression { kind, span: parser.since(start) };
        }
        Ok(left)
    })
}

fn upcoming_operator(parser: &Parser<'_>) -> Option<(Binary, Option<ForeignOperator>)> {
    let word = parser.following();
    if word.is_empty() || (parser.context.allows_range && word.starts_with("..")) {
        return None;
    }
    if let Some(operator) = Binary::spelt(word) {
        return Some((operator, None));
    }
    foreign_operator(word).map(|habit| (habit.nearest, Some(habit)))
}

/// `not` and a condition's `let`, which take in whole comparisons.
fn loose_prefix(parser: &mut Parser<'_>, lowest: u8) -> Parsed<Expression> {
    let first = parser.peek();
    let kind = match parser.upcoming() {
        "not" if lowest > NOT => {
            let error = Diagnostic::new(first.span, "`not` binds more loosely than the operator before it");
            return parser.fail(error.hint("write `(not …)`"));
        }
        "not" => {
            parser.advance();
            ExpressionKind::Not(binary(parser, NOT)?.into())
        }
        "let" if matches!(parser.word(parser.previous()), "if" | "while" | "and" | "or" | "not" | "(") => {
            parser.advance();
            let pattern = variables(parser)?;
            parser.expect("=")?;
            ExpressionKind::Let(pattern, binary(parser, NOT)?.into())
        }
        _ => return unary(parser),
    };
    Ok(Expression { kind, span: parser.since(first.span) })
}

pub(super) fn unary(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let start = parser.peek().span;
    let kind = match (parser.upcoming(), parser.ahead(1).kind) {
        ("-", TokenKind::Int(int)) if !matches!(parser.word(parser.ahead(2)), "." | "[" | "!") => {
            parser.next += 2;
            ExpressionKind::Int((int as i64).wrapping_neg())
        }
        ("-", _) => {
            parser.advance();
            ExpressionKind::Negate(parser.nested(parser.context, unary)?.into())
        }
        ("!", _) => {
            parser.advance();
            parser.report(start, "`!` before a value means nothing", "write `not`");
            ExpressionKind::Not(parser.nested(parser.context, unary)?.into())
        }
        _ => return postfix(parser),
    };
    Ok(Expression { kind, span: parser.since(start) })
}

fn postfix(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let start = parser.peek().span;
    let mut left = primary(parser)?;
    loop {
        let kind = if parser.take("(") {
            ExpressionKind::Call(left.into(), parser.bracketed(")", argument)?)
        } else if parser.take("[") {
            ExpressionKind::Index(left.into(), index(parser)?.into())
        } else if parser.take_anywhere(".") {
            ExpressionKind::Member(left.into(), member(parser)?)
        } else if parser.take("!") {
            ExpressionKind::Unwrap(left.into())
        } else {
            return Ok(left);
        };
        parser.deepen()?;
        left = Expression { kind, span: parser.since(start) };
    }
}

fn argument(parser: &mut Parser<'_>) -> Parsed<Argument> {
    let (first, separator) = (parser.peek(), parser.ahead(1));
    let mut name = None;
    if first.kind == TokenKind::Name && matches!(parser.word(separator), ":" | "=") {
        name = Some(parser.name("a name")?);
        parser.advance();
        if parser.word(separator) == "=" {
            let hint = format!("write `{}: …`", parser.word(first));
            parser.report(separator.span, "an argument is named with `:`", hint);
        }
    }
    Ok(Argument { name, value: expression(parser)? })
}

fn index(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let start = parser.previous().span;
    let mut indices = parser.bracketed("]", |parser| {
        let index = parser.nested(Context { allows_range: true, ..parser.context }, expression)?;
        if matches!(parser.upcoming(), ":" | ".." | "..=") {
            let error = Diagnostic::new(parser.peek().span, "`[]` gives one item");
            return parser.fail(error.hint("`.slice(from, to)` gives several"));
        }
        Ok(index)
    })?;
    if indices.len() != 1 {
        let error = Diagnostic::new(parser.since(start), "`[]` takes one index");
        return parser.fail(error.hint("write `grid[y][x]`, or `map[(x, y)]` for a key that is a tuple"));
    }
    Ok(indices.remove(0))
}

fn member(parser: &mut Parser<'_>) -> Parsed<Name> {
    let Token { kind: TokenKind::Int(_), span, .. } = parser.peek() else { return parser.name("a name") };
    parser.advance();
    Ok(Name { text: parser.text(span).into(), span })
}

fn primary(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let (first, word) = (parser.peek(), parser.upcoming());
    let kind = match word {
        "if" => conditional(parser)?,
        "match" => match_arms(parser)?,
        "fn" => ExpressionKind::Function(parser.advance_then(|parser| function(parser, first))?.into()),
        "function" if parser.word(parser.ahead(1)) == "(" => {
            parser.report(first.span, "Yeast has no `function`", "write `fn(x) => …` or `fn(x) { … }`");
            ExpressionKind::Function(parser.advance_then(|parser| function(parser, first))?.into())
        }
        "(" => return parser.advance_then(parenthesised),
        "[" => parser.advance_then(collection)?,
        _ if first.kind == TokenKind::StringStart => ExpressionKind::String(string(parser)?),
        _ => literal(parser)?,
    };
    Ok(Expression { kind, span: parser.since(first.span) })
}

/// A name, or a value of one token.
fn literal(parser: &mut Parser<'_>) -> Parsed<ExpressionKind> {
    let (Token { kind, span, starts_line, .. }, word) = (parser.peek(), parser.upcoming());
    let kind = match (kind, word) {
        (TokenKind::Int(int), _) => i64::try_from(int).map(ExpressionKind::Int).unwrap_or_else(|_| {
            parser.report(span, "no int holds this number", "add `.0` to make it a float");
            ExpressionKind::Broken
        }),
        (TokenKind::Bits(int), _) => ExpressionKind::Int(int),
        (TokenKind::Float(float), _) => ExpressionKind::Float(float),
        (TokenKind::Color(color), _) => ExpressionKind::Color(color),
        (TokenKind::Name, _) => ExpressionKind::Name(Name { text: word.into(), span }),
        (TokenKind::Bad, _) => ExpressionKind::Broken,
        (_, "true" | "false") => ExpressionKind::Bool(word == "true"),
        (_, "none") => ExpressionKind::None,
        (TokenKind::End, _) => return parser.expected("a value"),
        _ if starts_line && is_statement_start(word) => return parser.expected("a value"),
        _ => return parser.unexpected("a value"),
    };
    parser.advance();
    Ok(kind)
}

fn parenthesised(parser: &mut Parser<'_>) -> Parsed<Expression> {
    let start = parser.previous().span;
    let (mut parts, span) = (parser.bracketed(")", expression)?, parser.since(start));
    match parts.len() {
        0 if parser.upcoming() == "=>" => parser.unexpected("a value"),
        0 => parser.fail(Diagnostic::new(span, "these brackets hold no value")),
        1 => Ok(Expression { span, ..parts.remove(0) }),
        _ => Ok(Expression { kind: ExpressionKind::Tuple(parts), span }),
    }
}

/// The rest of a list or a map.
fn collection(parser: &mut Parser<'_>) -> Parsed<ExpressionKind> {
    if (parser.upcoming(), parser.word(parser.ahead(1))) == (":", "]") {
        parser.next += 2;
        return Ok(ExpressionKind::Map(Vec::new()));
    }
    let (mut items, mut entries) = (Vec::new(), Vec::new());
    parser.bracketed("]", |parser| {
        let first = expression(parser)?;
        if !entries.is_empty() || (items.is_empty() && parser.upcoming() == ":") {
            parser.expect(":")?;
            entries.push((first, expression(parser)?));
        } else {
            items.push(first);
        }
        Ok(())
    })?;
    Ok(if entries.is_empty() { ExpressionKind::List(items) } else { ExpressionKind::Map(entries) })
}

pub(super) fn string(parser: &mut Parser<'_>) -> Parsed<Vec<Piece>> {
    parser.advance();
    let mut pieces = Vec::new();
    loop {
        let token = parser.advance();
        match token.kind {
            TokenKind::Text(text) => pieces.push(Piece::Text(parser.texts[text as usize].clone())),
            TokenKind::HoleStart => pieces.push(hole(parser, token.span)?),
            _ => return Ok(pieces),
        }
    }
}

fn hole(parser: &mut Parser<'_>, opener: Span) -> Parsed<Piece> {
    if let TokenKind::HoleEnd(_) = parser.peek().kind {
        let span = opener.to(parser.advance().span);
        parser.report(span, "these braces hold no value", "write `{name}`, or `\\{` for a brace");
        return Ok(Piece::Hole(broken(span), None));
    }
    let value = parser.nested(Context::default(), expression)?;
    let TokenKind::HoleEnd(padding) = parser.peek().kind else { return parser.unexpected("`}`") };
    parser.advance();
    Ok(Piece::Hole(value, padding))
}

fn conditional(parser: &mut Parser<'_>) -> Parsed<ExpressionKind> {
    let keyword = parser.advance();
    let (mut branches, mut header) = (Vec::new(), keyword);
    loop {
        let condition = condition(parser)?;
        let is_foreign = parser.upcoming() != "{";
        // A branch without braces has one message for the whole `if`.
        let was_foreign = branches.last().is_some_and(|(_, last): &(_, Block)| last.is_broken);
        branches.push((
            condition,
            if is_foreign && was_foreign { foreign_block } else { block }(parser, header)?,
        ));
        let (next, word) = (parser.peek(), parser.upcoming());
        let is_outer = is_foreign && next.starts_line && next.indent < keyword.indent;
        if is_outer || !matches!(word, "else" | "elif" | "elseif") {
            branches.shrink_to_fit();
            return Ok(ExpressionKind::If(branches, None));
        }
        header = parser.advance();
        if word != "else" {
            parser.report(next.span, format!("Yeast has no `{word}`"), "write `else if`");
        } else if !(parser.take("if") || (!is_foreign && parser.take_anywhere("if"))) {
            let read = if is_foreign && parser.upcoming() != "{" { foreign_block } else { block };
            return Ok(ExpressionKind::If(branches, Some(read(parser, header)?.into())));
        }
    }
}

fn match_arms(parser: &mut Parser<'_>) -> Parsed<ExpressionKind> {
    let keyword = parser.advance();
    let subject = blocks::header(parser, expression)?.unwrap_or(broken(keyword.span));
    let (mut arms, mut is_broken) = (Vec::new(), false);
    let is_closed = members(parser, keyword, |parser| match recovering(parser, arm) {
        Some(arm) => arms.push(arm),
        None => is_broken = true,
    })?;
    Ok(ExpressionKind::Match(
        Match { keyword: keyword.span, subject, arms, is_broken: is_broken || !is_closed }.into(),
    ))
}

fn arm(parser: &mut Parser<'_>) -> Parsed<(Vec<Pattern>, Block)> {
    let first = parser.peek();
    let mut patterns = vec![pattern(parser)?];
    while parser.take(",") && parser.upcoming() != "=>" {
        patterns.push(pattern(parser)?);
    }
    if parser.following() == "|" {
        return parser.fail(Diagnostic::new(parser.peek().span, "an arm's values have commas between them"));
    }
    parser.expect("=>")?;
    let body = if parser.upcoming() == "{" {
        block(parser, first)?
    } else {
        let only = statement(parser)?;
        Block { span: only.span, statements: vec![only], is_broken: false }
    };
    if !parser.take(",") {
        end_of_line(parser)?;
    }
    Ok((patterns, body))
}
