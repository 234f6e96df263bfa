//! Strings with values in them. However many pieces one has, it is built as one string.

use super::Checker;
use super::conversions::{converted, value};
use crate::compiler::yeast::ir::{Expr, Node};
use crate::compiler::yeast::syntax::Piece;
use crate::compiler::yeast::types::Type;
use crate::device::heap::Padding;
use crate::device::signal::HeapSignal;

pub(super) fn interpolate(checker: &mut Checker<'_>, pieces: &[Piece]) -> Expr {
    let mut check = |piece: &Piece| match piece {
        Piece::Text(text) => Expr::new(Node::Text(text.clone()), Type::String),
        Piece::Hole(hole, None) => value(checker, hole, None),
        Piece::Hole(hole, Some(Padding { width, with_zeros, decimals })) => {
            let mut number = value(checker, hole, None);
            if number.ty != Type::Int {
                number = converted(
                    checker,
                    number,
                    if decimals.is_some() { &Type::Float } else { &Type::Int },
                    hole.span,
                );
            }
            let format =
                [i64::from(*width), i64::from(*with_zeros), decimals.map_or(-1, i64::from)].map(Expr::int);
            let arguments = std::iter::once(number).chain(format).collect();
            Expr::new(Node::Concatenate(vec![(HeapSignal::string_add_padded, arguments)]), Type::String)
        }
    };
    match pieces {
        [] => Expr::text(""),
        [text @ Piece::Text(_)] => check(text),
        _ => concatenate(pieces.iter().map(check)),
    }
}

/// The text of each value in turn.
pub(super) fn concatenate(values: impl IntoIterator<Item = Expr>) -> Expr {
    let mut pieces = Vec::new();
    for value in values {
        match (value.kind, value.ty) {
            (Node::Concatenate(inner), _) => pieces.extend(inner),
            (kind, ty @ (Type::String | Type::Int | Type::Float | Type::Bool | Type::Color)) => {
                pieces.push((HeapSignal::string_add, vec![Expr { kind, ty, span: value.span }]));
            }
            (kind, ty) => {
                let shape = Expr::shape(&ty);
                pieces.push((HeapSignal::string_add_shown, vec![Expr { kind, ty, span: value.span }, shape]));
            }
        }
    }
    Expr::new(Node::Concatenate(pieces), Type::String)
}
