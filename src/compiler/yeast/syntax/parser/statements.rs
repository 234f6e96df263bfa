//! Statements, and the patterns in them.

use super::blocks::{self, block, end_of_line};
use super::declarations::{self, type_name};
use super::expressions::{self, broken, expression};
use super::{Context, Failed, Parsed, Parser};
use crate::compiler::yeast::habits;
use crate::compiler::yeast::syntax::token::{Token, TokenKind};
use crate::compiler::yeast::syntax::{
    Binary, Expression, ExpressionKind, For, Let, Name, Pattern, PatternKind, RangeEnd, Statement,
    StatementKind,
};
use crate::source::Diagnostic;

/// A statement with its end. A declaration with a mistake in it still declares its names.
pub(super) fn line(parser: &mut Parser<'_>) -> Statement {
    let (start, mut salvaged) = (parser.peek().span, StatementKind::Broken(declared_name(parser)));
    let parsed = blocks::recovering(parser, |parser| {
        let kind = statement_kind(parser, &mut salvaged)?;
        end_of_line(parser).map(|()| kind)
    });
    Statement { kind: parsed.unwrap_or(salvaged), span: parser.since(start) }
}

/// A statement without its end, as after `=>`.
pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<Statement> {
    let start = parser.peek().span;
    let kind =
        parser.nested(parser.context, |parser| statement_kind(parser, &mut StatementKind::Broken(None)))?;
    Ok(Statement { kind, span: parser.since(start) })
}

/// The name in a line that starts like `fn name` or `int name`.
fn declared_name(parser: &Parser<'_>) -> Option<Name> {
    let (first, second) = (parser.peek(), parser.ahead(1));
    let leads = first.kind == TokenKind::Name || parser.upcoming() == "fn";
    (leads
        && second.kind == TokenKind::Name
        && !second.starts_line
        && Binary::spelt(parser.word(second)).is_none())
    .then(|| Name { text: parser.word(second).into(), span: second.span })
}

fn statement_kind(parser: &mut Parser<'_>, salvaged: &mut StatementKind) -> Parsed<StatementKind> {
    let (first, second) = (parser.peek(), parser.ahead(1));
    let (word, has_name) = (parser.upcoming(), declared_name(parser).is_some());
    let habit = |parser: &mut Parser<'_>| {
        let hint = habits::for_leading_word(word).unwrap_or_default();
        parser.report(first.span, format!("Yeast has no `{word}`"), hint);
    };
    match word {
        "let" | "var" => declaration(parser, salvaged),
        "local" if parser.word(second) == "function" => {
            parser.advance();
            statement_kind(parser, salvaged)
        }
        "local" | "const" if has_name => {
            habit(parser);
            declaration(parser, salvaged)
        }
        "fn" if parser.word(second) != "(" => declarations::named_function(parser),
        "function" | "def" | "func" if has_name => {
            habit(parser);
            declarations::named_function(parser)
        }
        "record" if has_name => declarations::record(parser),
        "class" | "struct" if has_name => {
            habit(parser);
            declarations::record(parser)
        }
        "enum" if has_name => declarations::enumeration(parser),
        "use" if second.kind == TokenKind::StringStart => declarations::use_file(parser),
        "while" => {
            parser.advance();
            let condition = expressions::condition(parser)?;
            Ok(StatementKind::While(condition.into(), block(parser, first)?))
        }
        "loop" if parser.word(second) == "{" => {
            parser.advance();
            Ok(StatementKind::Loop(block(parser, first)?))
        }
        // It makes more levels than its block.
        "for" => parser.nested(parser.context, for_loop),
        "break" | "continue" => {
            parser.advance();
            Ok(if word == "break" { StatementKind::Break } else { StatementKind::Continue })
        }
        "return" => {
            parser.advance();
            let ends = parser.peek().starts_line || matches!(parser.upcoming(), ";" | "}" | "," | ")");
            let ends = ends || (parser.context.is_foreign && blocks::closes_foreign_block(parser.upcoming()));
            Ok(StatementKind::Return(if ends { None } else { Some(expression(parser)?.into()) }))
        }
        "{" => Ok(StatementKind::Block(block(parser, first)?)),
        "else" => parser.fail(Diagnostic::new(first.span, "this `else` follows no `if`")),
        _ if first.starts_line
            && word != "-"
            && first.kind == TokenKind::Mark
            && Binary::spelt(word).is_some() =>
        {
            let error = Diagnostic::new(first.span, format!("a line cannot start with `{word}`"));
            parser.fail(error.hint("put it at the end of the line before"))
        }
        _ => assignment(parser),
    }
}

fn declaration(parser: &mut Parser<'_>, salvaged: &mut StatementKind) -> Parsed<StatementKind> {
    let keyword = parser.advance();
    let is_mutable = matches!(parser.word(keyword), "var" | "local");
    if parser.following() == "mut" && parser.ahead(1).kind == TokenKind::Name {
        let span = keyword.span.to(parser.advance().span);
        parser.report(span, "Yeast has no `let mut`", "write `var`");
    }
    let mut pattern = variables(parser)?;
    if parser.following() == "," {
        let (start, mut parts) = (pattern.span, vec![pattern]);
        while parser.take(",") {
            parts.push(variables(parser)?);
        }
        pattern = Pattern { kind: PatternKind::Tuple(parts), span: parser.since(start) };
        parser.report(pattern.span, "several names need brackets", "write `let (a, b) = (1, 2)`");
    }
    let value = broken(pattern.span);
    let mut declared = Box::new(Let { is_mutable: true, pattern, type_name: None, value, otherwise: None });
    *salvaged = StatementKind::Let(declared.clone());
    if parser.take(":") {
        declared.type_name = Some(type_name(parser)?);
    }
    if !parser.take("=") {
        if end_of_line(parser).is_err() {
            return Err(Failed);
        }
        let error = Diagnostic::new(parser.since(keyword.span), "a name needs its first value");
        return parser.fail(
            error.hint("add `= …`; one that starts without a value has a type like `int?`, and `= none`"),
        );
    }
    (declared.value, declared.is_mutable) = (expression(parser)?, is_mutable);
    if parser.take_anywhere("else") {
        declared.otherwise = Some(block(parser, keyword)?);
    }
    Ok(StatementKind::Let(declared))
}

fn assignment(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let target = Box::new(expression(parser)?);
    let (span, word) = (parser.peek().span, parser.following());
    let operator = match word {
        "=" => None,
        "+=" | "-=" | "*=" | "/=" | "%=" | "|=" | "&=" | "^=" | "<<=" | ">>=" => {
            Binary::spelt(&word[..word.len() - 1])
        }
        "++" | "--" => {
            parser.advance();
            let hint = format!("write `{} {}= 1`", parser.text(target.span), &word[1..]);
            parser.report(span, format!("Yeast has no `{word}`"), hint);
            return Ok(StatementKind::Broken(None));
        }
        _ => return Ok(StatementKind::Expression(target)),
    };
    parser.advance();
    Ok(StatementKind::Assign { target, operator, value: expression(parser)?.into() })
}

fn for_loop(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let keyword = parser.advance();
    let mut names = (Pattern { kind: PatternKind::Broken, span: keyword.span }, None);
    let head = blocks::header(parser, |parser| {
        if parser.following() == "("
            && matches!(parser.word(parser.ahead(1)), "let" | "var" | "const" | "int")
        {
            parser.next += 2;
            names.0 = variables(parser)?;
            return foreign_loop(parser, keyword);
        }
        names.0 = variables(parser)?;
        if parser.take(",") {
            names.1 = Some(variables(parser)?);
        }
        if !parser.take("in") {
            return foreign_loop(parser, keyword);
        }
        let source = parser.nested(Context { allows_range: true, ..parser.context }, expression)?;
        let is_inclusive = parser.take("..=");
        if !is_inclusive && !parser.take("..") {
            return Ok((source, None));
        }
        let to = expression(parser)?;
        let step = if parser.take("step") { Some(expression(parser)?) } else { None };
        Ok((source, Some(RangeEnd { to, is_inclusive, step })))
    })?;
    let (source, range) = head.unwrap_or((broken(keyword.span), None));
    let (first, second) = names;
    Ok(StatementKind::For(For { first, second, source, range, body: block(parser, keyword)? }.into()))
}

fn foreign_loop<T>(parser: &mut Parser<'_>, keyword: Token) -> Parsed<T> {
    let hint = "write `for i in 0..10`, which stops at 9, `for i in 1..=10` or `for item in list`";
    parser.report(parser.since(keyword.span), "a `for` needs `in`", hint);
    Err(Failed)
}

/// A name, `_`, or a tuple of those.
pub(super) fn variables(parser: &mut Parser<'_>) -> Parsed<Pattern> {
    let start = parser.peek().span;
    let kind = if parser.take("(") { tuple(parser, variables)? } else { named(parser.name("a name")?) };
    Ok(Pattern { kind, span: parser.since(start) })
}

/// What an arm of a `match` looks for.
pub(super) fn pattern(parser: &mut Parser<'_>) -> Parsed<Pattern> {
    let first = parser.peek();
    let kind = match (first.kind, parser.upcoming()) {
        (TokenKind::Name, word) => {
            let mut path = vec![Name { text: word.into(), span: parser.advance().span }];
            while parser.take(".") {
                path.push(parser.name("a case")?);
            }
            if parser.take("(") {
                let carried = parser.nested(parser.context, |parser| parser.bracketed(")", pattern))?;
                PatternKind::Path(path, Some(carried))
            } else if path.len() > 1 {
                PatternKind::Path(path, None)
            } else {
                named(path.remove(0))
            }
        }
        (_, "(") => {
            parser.advance();
            tuple(parser, pattern)?
        }
        (_, "else") => {
            return parser.fail(Diagnostic::new(first.span, "a `match` has no `else`").hint("write `_ =>`"));
        }
        _ => match expressions::unary(parser)? {
            Expression { kind: ExpressionKind::Broken, .. } => PatternKind::Broken,
            literal => PatternKind::Literal(literal.into()),
        },
    };
    Ok(Pattern { kind, span: parser.since(first.span) })
}

fn named(name: Name) -> PatternKind {
    if &*name.text == "_" { PatternKind::Wildcard } else { PatternKind::Name(name) }
}

/// The rest of a pattern in round brackets.
fn tuple(parser: &mut Parser<'_>, part: fn(&mut Parser<'_>) -> Parsed<Pattern>) -> Parsed<PatternKind> {
    let mut parts = parser.nested(parser.context, |parser| parser.bracketed(")", part))?;
    Ok(if parts.len() == 1 { parts.remove(0).kind } else { PatternKind::Tuple(parts) })
}
