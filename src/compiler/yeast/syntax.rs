//! A file as a tree. Whatever could not be read stands in it as `Broken`, which later stages pass over in silence.

mod lexer;
mod parser;
mod token;

use std::rc::Rc;

use crate::device::heap::Padding;
use crate::device::picture::Color;
use crate::source::Span;

pub(super) use parser::{MAX_DEPTH, parse};

#[derive(Clone)]
pub(super) struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
    /// Whether its braces are amiss, so that nothing can be said of how it ends.
    pub is_broken: bool,
}

#[derive(Clone)]
pub(super) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum StatementKind {
    Use(Box<Use>),
    Function(Name, Box<Function>),
    Record(Box<Record>),
    Enum(Box<Enum>),
    Let(Box<Let>),
    Assign {
        target: Box<Expression>,
        operator: Option<Binary>,
        value: Box<Expression>,
    },
    While(Box<Expression>, Block),
    Loop(Block),
    For(Box<For>),
    Break,
    Continue,
    Return(Option<Box<Expression>>),
    Block(Block),
    Expression(Box<Expression>),
    /// With the name that it set out to declare.
    Broken(Option<Name>),
}

#[derive(Clone)]
pub(super) struct Use {
    /// The file, without its extension.
    pub path: Name,
    pub name: Name,
}

#[derive(Clone)]
pub(super) struct Function {
    /// The word `fn`.
    pub keyword: Span,
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeName>,
    pub body: Body,
}

#[derive(Clone)]
pub(super) enum Body {
    Block(Block),
    /// What follows `=>`.
    Short(Box<Statement>),
}

/// A function's parameter, or a record's field.
#[derive(Clone)]
pub(super) struct Parameter {
    pub name: Name,
    pub type_name: Option<TypeName>,
    pub default: Option<Expression>,
}

#[derive(Clone)]
pub(super) struct Record {
    pub name: Name,
    pub fields: Vec<Parameter>,
    pub methods: Vec<(Name, Function)>,
    /// Whether a member could not be read.
    pub is_broken: bool,
}

#[derive(Clone)]
pub(super) struct Enum {
    pub name: Name,
    pub cases: Vec<(Name, Vec<TypeName>)>,
    pub methods: Vec<(Name, Function)>,
    pub is_broken: bool,
}

#[derive(Clone)]
pub(super) struct Let {
    pub is_mutable: bool,
    pub pattern: Pattern,
    pub type_name: Option<TypeName>,
    pub value: Expression,
    pub otherwise: Option<Block>,
}

#[derive(Clone)]
pub(super) struct For {
    pub first: Pattern,
    pub second: Option<Pattern>,
    /// What it goes through, or where its range starts.
    pub source: Expression,
    pub range: Option<RangeEnd>,
    pub body: Block,
}

#[derive(Clone)]
pub(super) struct RangeEnd {
    pub to: Expression,
    pub is_inclusive: bool,
    pub step: Option<Expression>,
}

#[derive(Clone)]
pub(super) struct TypeName {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum TypeKind {
    /// The files that lead to it, and then its own name.
    Named(Vec<Name>),
    List(Box<TypeName>),
    Map(Box<TypeName>, Box<TypeName>),
    Tuple(Vec<TypeName>),
    Optional(Box<TypeName>),
    Function(Vec<TypeName>, Option<Box<TypeName>>),
    Broken,
}

#[derive(Clone)]
pub(super) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum PatternKind {
    Wildcard,
    /// A new variable, or at the top of an arm, a case or a constant.
    Name(Name),
    Tuple(Vec<Pattern>),
    /// A case or a constant, with the names that lead to it, and what the case carries.
    Path(Vec<Name>, Option<Vec<Pattern>>),
    Literal(Box<Expression>),
    Broken,
}

#[derive(Clone)]
pub(super) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

impl Expression {
    /// The span from the last `.name` of a chain on. A chain may go over several lines, and a fault names this one.
    pub fn last_link(&self) -> Span {
        let mut link = self;
        while let ExpressionKind::Index(inner, _)
        | ExpressionKind::Unwrap(inner)
        | ExpressionKind::Call(inner, _) = &link.kind
        {
            link = inner;
        }
        match &link.kind {
            ExpressionKind::Member(_, name) => name.span.to(self.span),
            _ => self.span,
        }
    }
}

#[derive(Clone)]
pub(super) enum ExpressionKind {
    Int(i64),
    Float(f64),
    Bool(bool),
    Color(Color),
    None,
    String(Vec<Piece>),
    Name(Name),
    List(Vec<Expression>),
    Map(Vec<(Expression, Expression)>),
    Tuple(Vec<Expression>),
    Function(Box<Function>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    /// With the operator's own span.
    Binary(Binary, Span, Box<Expression>, Box<Expression>),
    Call(Box<Expression>, Vec<Argument>),
    Index(Box<Expression>, Box<Expression>),
    /// A field, a method, a case, a tuple's part or a name in another file.
    Member(Box<Expression>, Name),
    Unwrap(Box<Expression>),
    /// `let` in a condition.
    Let(Pattern, Box<Expression>),
    /// Each condition with its branch, and then the `else`.
    If(Vec<(Expression, Block)>, Option<Box<Block>>),
    Match(Box<Match>),
    Broken,
}

#[derive(Clone)]
pub(super) enum Piece {
    Text(Rc<str>),
    Hole(Expression, Option<Padding>),
}

#[derive(Clone)]
pub(super) struct Argument {
    pub name: Option<Name>,
    pub value: Expression,
}

#[derive(Clone)]
pub(super) struct Match {
    /// The word `match`.
    pub keyword: Span,
    pub subject: Expression,
    pub arms: Vec<(Vec<Pattern>, Block)>,
    /// Whether an arm could not be read.
    pub is_broken: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    OrElse,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideDown,
    Modulo,
}

/// How tightly `not` binds, on the scale of [`Binary::precedence`].
const NOT: u8 = 3;
const COMPARISON: u8 = 4;

impl Binary {
    const SPELLINGS: [(&'static str, Self); 20] = [
        ("or", Self::Or),
        ("and", Self::And),
        ("==", Self::Equal),
        ("!=", Self::NotEqual),
        ("<", Self::Less),
        ("<=", Self::LessOrEqual),
        (">", Self::Greater),
        (">=", Self::GreaterOrEqual),
        ("??", Self::OrElse),
        ("|", Self::BitOr),
        ("^", Self::BitXor),
        ("&", Self::BitAnd),
        ("<<", Self::ShiftLeft),
        (">>", Self::ShiftRight),
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("/", Self::Divide),
        ("div", Self::DivideDown),
        ("%", Self::Modulo),
    ];

    fn spelt(text: &str) -> Option<Self> {
        Self::SPELLINGS.into_iter().find(|&(spelling, _)| spelling == text).map(|(_, operator)| operator)
    }

    pub fn spelling(self) -> &'static str {
        Self::SPELLINGS[self as usize].0
    }

    /// A higher one binds more tightly.
    fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Equal
            | Self::NotEqual
            | Self::Less
            | Self::LessOrEqual
            | Self::Greater
            | Self::GreaterOrEqual => COMPARISON,
            Self::OrElse => 5,
            Self::BitOr => 6,
            Self::BitXor => 7,
            Self::BitAnd => 8,
            Self::ShiftLeft | Self::ShiftRight => 9,
            Self::Add | Self::Subtract => 10,
            Self::Multiply | Self::Divide | Self::DivideDown | Self::Modulo => 11,
        }
    }
}

impl Pattern {
    /// The variables that it declares in a `let` or a `for`.
    pub fn names(&self) -> Vec<&Name> {
        match &self.kind {
            PatternKind::Name(name) => vec![name],
            PatternKind::Tuple(parts) | PatternKind::Path(_, Some(parts)) => {
                parts.iter().flat_map(Self::names).collect()
            }
            _ => Vec::new(),
        }
    }
}
