//! A test program, and how it is written.

use std::fmt;

use crate::device::Value;

pub(super) enum Place {
    Variable(&'static str),
    /// An item of `xs`, through the array's name or a pointer to it.
    Item(&'static str, Box<Expression>),
}

pub(super) enum Expression {
    Literal(Value),
    Read(Place),
    Prefix(&'static str, Box<Expression>),
    Infix(&'static str, Box<[Expression; 2]>),
    Call(&'static str, Vec<Expression>),
}

pub(super) enum Statement {
    Print(Expression),
    /// `mov`, `add` and the like.
    Assign(&'static str, Place, Expression),
    Swap(Place, Place),
    If(Expression, Vec<Statement>, Vec<Statement>),
    For(&'static str, [Expression; 2], Vec<Statement>),
}

pub(super) fn lines(block: &[Statement]) -> String {
    block.iter().map(|statement| format!("{statement}\n")).collect()
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(formatter, "{name}"),
            Self::Item(base, index) => write!(formatter, "{base}[{index} & 3]"),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(formatter, "{value}"),
            Self::Read(place) => write!(formatter, "{place}"),
            Self::Prefix(operator, inner) => write!(formatter, "({operator}({inner}))"),
            Self::Infix(operator, sides) => write!(formatter, "({} {operator} {})", sides[0], sides[1]),
            Self::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Self::to_string).collect();
                write!(formatter, "{name}({})", arguments.join(", "))
            }
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Print(value) => write!(formatter, "sig %print%, {value}"),
            Self::Assign(mnemonic, place, source) => write!(formatter, "{mnemonic} {place}, {source}"),
            Self::Swap(a, b) => write!(formatter, "swp {a}, {b}"),
            Self::If(condition, then, otherwise) => {
                write!(formatter, "if! {condition}\n{}else!\n{}end!", lines(then), lines(otherwise))
            }
            Self::For(name, [first, bound], body) => {
                write!(formatter, "for! {name} in ({first} & 1)..({bound} & 3)\n{}end!", lines(body))
            }
        }
    }
}
