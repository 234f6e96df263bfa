//! Functions, records, enums, `use` and types.

use super::blocks::{self, block, end_of_line, foreign_block, members, recovering};
use super::expressions::{expression, string};
use super::statements::statement;
use super::{Parsed, Parser};
use crate::compiler::yeast::syntax::token::{Token, TokenKind, is_name};
use crate::compiler::yeast::syntax::{
    Body, Enum, Function, Name, Parameter, Piece, Record, StatementKind, TypeKind, TypeName, Use,
};
use crate::source::{Diagnostic, Span};

pub(super) fn named_function(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let (name, function) = method(parser)?;
    Ok(StatementKind::Function(name, function.into()))
}

fn method(parser: &mut Parser<'_>) -> Parsed<(Name, Function)> {
    let keyword = parser.advance();
    let name = parser.name("the function's name")?;
    if matches!(parser.following(), "." | ":") {
        let error = Diagnostic::new(name.span, "a method is declared inside its record");
        return parser.fail(error.hint(format!("write `record {} {{ fn … }}`", name.text)));
    }
    Ok((name, function(parser, keyword)?))
}

/// From the parameters on. If `keyword` is another language's, that has been reported, and no types are asked for.
pub(super) fn function(parser: &mut Parser<'_>, keyword: Token) -> Parsed<Function> {
    parser.expect("(")?;
    let mut parameters = parser.bracketed(")", |parser| parameter(parser, "an argument's name"))?;
    let is_foreign = parser.word(keyword) != "fn";
    let has_result = parser.following() == ":" && !is_foreign && !parser.ahead(1).starts_line;
    if has_result {
        let span = parser.advance().span;
        parser.report(span, "a function's result follows `->`", "write `->` for the `:`");
    }
    let mut result = if has_result || parser.take("->") { Some(type_name(parser)?) } else { None };
    if is_foreign {
        for parameter in &mut parameters {
            parameter.type_name.get_or_insert(broken_type(parameter.name.span));
        }
        result.get_or_insert(broken_type(keyword.span));
    }
    let body = match () {
        () if parser.take("=>") => Body::Short(statement(parser)?.into()),
        () if is_foreign && parser.upcoming() != "{" => Body::Block(foreign_block(parser, keyword)?),
        () => Body::Block(block(parser, keyword)?),
    };
    Ok(Function { keyword: keyword.span, parameters, result, body })
}

fn broken_type(span: Span) -> TypeName {
    TypeName { kind: TypeKind::Broken, span }
}

fn parameter(parser: &mut Parser<'_>, what: &str) -> Parsed<Parameter> {
    let name = match parser.peek() {
        Token { kind: TokenKind::Name, span, .. } => {
            parser.advance();
            Name { text: parser.text(span).into(), span }
        }
        _ if parser.peek().starts_line => return parser.unexpected(what),
        _ => parser.name(what)?,
    };
    let type_name = if parser.take(":") { Some(type_name(parser)?) } else { None };
    let default = if parser.take("=") { Some(expression(parser)?) } else { None };
    Ok(Parameter { name, type_name, default })
}

pub(super) fn record(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let (name, fields, methods, is_broken) = definition(parser, |parser| {
        if matches!(parser.upcoming(), "let" | "var") {
            let span = parser.advance().span;
            parser.report(span, "a field needs no keyword", "write `x: int` or `x = 0`");
        }
        parameter(parser, "a field or `fn`")
    })?;
    Ok(StatementKind::Record(Record { name, fields, methods, is_broken }.into()))
}

pub(super) fn enumeration(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let (name, cases, methods, is_broken) = definition(parser, |parser| {
        let Token { kind: TokenKind::Name, span, .. } = parser.peek() else {
            return parser.unexpected("a case");
        };
        parser.advance();
        let carried = if parser.take("(") { parser.bracketed(")", carried_type)? } else { Vec::new() };
        Ok((Name { text: parser.text(span).into(), span }, carried))
    })?;
    Ok(StatementKind::Enum(Enum { name, cases, methods, is_broken }.into()))
}

fn carried_type(parser: &mut Parser<'_>) -> Parsed<TypeName> {
    if parser.word(parser.ahead(1)) == ":" {
        let span = parser.advance().span.to(parser.advance().span);
        parser.report(span, "what a case carries has no name", "write only its type, as in `Coins(int)`");
    }
    type_name(parser)
}

/// A type's name, its fields or cases, its methods, and whether any of those could not be read.
type Definition<T> = (Name, Vec<T>, Vec<(Name, Function)>, bool);

fn definition<T>(parser: &mut Parser<'_>, member: fn(&mut Parser<'_>) -> Parsed<T>) -> Parsed<Definition<T>> {
    let keyword = parser.advance();
    let name = parser.name("a name")?;
    let (mut found, mut methods, mut is_broken) = (Vec::new(), Vec::new(), false);
    let is_closed = members(parser, keyword, |parser| {
        let read = recovering(parser, |parser| {
            match parser.upcoming() {
                "fn" => methods.push(method(parser)?),
                _ => found.push(member(parser)?),
            }
            if parser.take(",") { Ok(()) } else { end_of_line(parser) }
        });
        is_broken |= read.is_none();
    })?;
    Ok((name, found, methods, is_broken || !is_closed))
}

pub(super) fn use_file(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    parser.advance();
    let start = parser.peek().span;
    let (pieces, span) = (string(parser)?, parser.since(start));
    let [Piece::Text(path)] = &pieces[..] else {
        return parser
            .fail(Diagnostic::new(span, "`use` takes a file's name").hint("write `use \"enemies\"`"));
    };
    let stem = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let stem = stem.strip_suffix(".yeast").unwrap_or(stem);
    let name = if parser.take("as") { parser.name("a name")? } else { Name { text: stem.into(), span } };
    if !is_name(&name.text) {
        parser.report(
            span,
            format!("`{stem}` cannot be a name"),
            format!("write `use \"{path}\" as another_name`"),
        );
    }
    blocks::end_of_line(parser)?;
    Ok(StatementKind::Use(Use { path: Name { text: path.clone(), span }, name }.into()))
}

pub(super) fn type_name(parser: &mut Parser<'_>) -> Parsed<TypeName> {
    parser.nested(parser.context, |parser| {
        let start = parser.peek().span;
        let mut kind = plain_type(parser)?;
        let span = parser.since(start);
        if parser.following() == "[" || parser.following() == "<" {
            let error =
                Diagnostic::new(parser.peek().span, "a list's or a map's type stands inside brackets");
            return parser.fail(error.hint("write `[int]` or `[string: int]`"));
        }
        let mut is_optional = false;
        while parser.take("?") || parser.take("??") {
            is_optional = true;
        }
        if is_optional {
            kind = TypeKind::Optional(TypeName { kind, span }.into());
        }
        Ok(TypeName { kind, span: parser.since(start) })
    })
}

fn plain_type(parser: &mut Parser<'_>) -> Parsed<TypeKind> {
    let start = parser.peek().span;
    if parser.take("[") {
        let mut inside = parser.bracketed("]", |parser| {
            let first = type_name(parser)?.into();
            Ok(if parser.take(":") {
                TypeKind::Map(first, type_name(parser)?.into())
            } else {
                TypeKind::List(first)
            })
        })?;
        if inside.len() != 1 {
            let error = Diagnostic::new(parser.since(start), "a list's items have one type");
            return parser.fail(error.hint("write `[int]`, or `(int, string)` for a tuple"));
        }
        return Ok(inside.remove(0));
    }
    if parser.take("(") {
        let mut parts = parser.bracketed(")", type_name)?;
        return match parts.len() {
            0 => parser.fail(Diagnostic::new(parser.since(start), "a tuple has two parts or more")),
            1 => Ok(parts.remove(0).kind),
            _ => Ok(TypeKind::Tuple(parts)),
        };
    }
    if parser.take("fn") {
        parser.expect("(")?;
        let parameters = parser.bracketed(")", type_name)?;
        let result = if parser.take("->") { Some(type_name(parser)?.into()) } else { None };
        return Ok(TypeKind::Function(parameters, result));
    }
    let mut path = vec![parser.name("a type")?];
    while parser.take(".") {
        path.push(parser.name("a type")?);
    }
    Ok(TypeKind::Named(path))
}
