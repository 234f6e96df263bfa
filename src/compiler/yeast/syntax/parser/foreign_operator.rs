//! Other languages' operators, which the parser reads as the nearest of its own.

use crate::compiler::yeast::syntax::Binary;

#[derive(Clone, Copy)]
pub(super) struct ForeignOperator {
    /// Yeast's operator that binds as tightly.
    pub nearest: Binary,
    pub means_the_same: bool,
    pub advice: &'static str,
}

pub(super) fn foreign_operator(mark: &str) -> Option<ForeignOperator> {
    let (nearest, means_the_same, advice) = match mark {
        "&&" => (Binary::And, true, "write `and`"),
        "||" => (Binary::Or, true, "write `or`"),
        "~=" | "!==" => (Binary::NotEqual, true, "write `!=`"),
        "===" => (Binary::Equal, true, "write `==`"),
        "**" => (Binary::Multiply, false, "write `pow(x, y)`, or `x * x`"),
        ".." | "..=" => (
            Binary::Add,
            false,
            "join text with `+`, or as \"Score {score}\"; a range stands only in a `for`",
        ),
        _ => return None,
    };
    Some(ForeignOperator { nearest, means_the_same, advice })
}
