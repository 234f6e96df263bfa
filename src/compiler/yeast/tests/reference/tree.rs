//! A random program. It shares nothing with the compiler's own trees and types.

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Float,
    Bool,
    String,
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Optional(Box<Type>),
    Function(Vec<Type>, Box<Type>),
    /// Its name, and the types of its fields `f0`, `f1`…
    Record(String, Vec<Type>),
    /// Its name, and what its cases `C0`, `C1`… carry.
    Enum(String, Vec<Vec<Type>>),
}

impl Type {
    pub fn has_equality(&self) -> bool {
        match self {
            Self::List(_) | Self::Map(..) | Self::Function(..) => false,
            Self::Tuple(parts) => parts.iter().all(Self::has_equality),
            Self::Enum(_, cases) => cases.iter().flatten().all(Self::has_equality),
            Self::Optional(inner) => inner.has_equality(),
            _ => true,
        }
    }

    pub fn has_order(&self) -> bool {
        matches!(self, Self::Int | Self::Float | Self::String)
    }

    pub fn is_key(&self) -> bool {
        match self {
            Self::Tuple(parts) => parts.iter().all(Self::is_key),
            Self::Enum(_, cases) => cases.iter().flatten().all(Self::is_key),
            _ => matches!(self, Self::Int | Self::Bool | Self::String),
        }
    }
}

pub(super) struct Program {
    /// The enums among these are declared.
    pub types: Vec<Type>,
    pub records: Vec<Record>,
    /// Functions and methods, which all have different names.
    pub functions: Vec<Function>,
    pub globals: Vec<Statement>,
    pub main: Vec<Statement>,
}

pub(super) struct Record {
    pub name: String,
    pub fields: Vec<Parameter>,
}

pub(super) struct Function {
    pub name: String,
    /// The record whose method this is.
    pub owner: Option<Type>,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub body: Block,
}

pub(super) struct Parameter {
    pub name: String,
    pub ty: Type,
    pub default: Option<Expression>,
}

pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub value: Option<Box<Expression>>,
}

impl From<Vec<Statement>> for Block {
    fn from(statements: Vec<Statement>) -> Self {
        Self { statements, value: None }
    }
}

impl From<Expression> for Block {
    fn from(value: Expression) -> Self {
        Self { statements: Vec::new(), value: Some(value.into()) }
    }
}

pub(super) enum Statement {
    /// Several names take a tuple apart.
    Declare {
        keyword: &'static str,
        names: Vec<String>,
        ty: Option<Type>,
        value: Expression,
    },
    LetElse(String, Expression, Block),
    /// The target, the operator before the `=` if there is one, and the value.
    Assign(Expression, Option<&'static str>, Expression),
    Do(Expression),
    /// Without conditions it is a `loop`.
    While(Vec<Condition>, Block),
    Count {
        name: String,
        from: Expression,
        to: Expression,
        is_inclusive: bool,
        step: Option<Expression>,
        body: Block,
    },
    /// Two names take the index or the key too.
    Each(Vec<String>, Expression, Block),
    Break,
    Continue,
    Return(Option<Expression>),
}

pub(super) enum Condition {
    Test(Expression),
    Let(String, Expression),
}

pub(super) enum Pattern {
    Case(usize, Vec<String>),
    Literals(Vec<Expression>),
    Anything,
}

pub(super) enum Format {
    Plain,
    Zeros(usize),
    Decimals(usize),
}

pub(super) struct Argument {
    pub name: Option<String>,
    pub value: Expression,
}

pub(super) enum Expression {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(&'static str),
    None,
    Text(Vec<(Expression, Format)>),
    List(Vec<Expression>),
    Map(Vec<(Expression, Expression)>),
    Tuple(Vec<Expression>),
    /// The enum's name, the case's number and what it carries.
    Case(String, usize, Vec<Expression>),
    Variable(String),
    /// An `int` where a `float` is wanted. The source does not show it.
    Widen(Box<Expression>),
    Prefix(&'static str, Box<Expression>),
    Infix(&'static str, Box<[Expression; 2]>),
    Part(Box<Expression>, usize),
    Field(Box<Expression>, usize),
    Index(Box<[Expression; 2]>),
    Unwrap(Box<Expression>),
    /// Of a function, a method or a record that the program declares.
    Call {
        receiver: Option<Box<Expression>>,
        name: String,
        arguments: Vec<Argument>,
    },
    CallValue(Box<Expression>, Vec<Expression>),
    LibraryFunction(&'static str, Vec<Expression>),
    /// The first argument is the receiver.
    LibraryMethod(&'static str, Vec<Expression>),
    FunctionName(String),
    /// Without a type it is written with `=>`, and its body is only a value.
    Closure(Vec<String>, Option<Type>, Block),
    If(Vec<Condition>, Block, Option<Block>),
    Match(Box<Expression>, Vec<(Pattern, Block)>),
}
