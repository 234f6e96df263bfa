//! The typed intermediate form: a tree of few kinds of node, with no names left in it.
//!
//! Statements are expressions too. A node leaves one value if its type [is one](Type::is_value), and else none. Its
//! parts run from left to right. Patterns, `match`, and the library's methods have become plain loops and signals.

use std::rc::Rc;

use super::types::{Definitions, Type};
use crate::compiler::emitter::Relation;
use crate::cpu::baker::arithmetic;
use crate::cpu::baker::instruction::{self, Operator};
use crate::device::Value;
use crate::device::heap::{BlockKind, NONE};
use crate::device::signal::{HeapSignal, Signal};
use crate::source::Span;

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) struct $name(pub usize);
    )*};
}

ids!(FunctionId, GlobalId, LocalId);

pub(super) struct Program {
    /// The first are the files' own statements, the main file's first.
    pub functions: Vec<Function>,
    pub module_count: usize,
    /// What each frame calls, once the main file's statements have run.
    pub each_frame: Vec<Expr>,
    pub globals: Vec<Variable>,
    pub locals: Vec<Variable>,
    pub definitions: Definitions,
}

#[derive(Default)]
pub(super) struct Function {
    pub span: Span,
    pub parameters: Vec<LocalId>,
    /// The locals of outer functions that it uses. If there are any, it takes its closure as one more argument.
    pub captures: Vec<LocalId>,
    pub body: Expr,
}

pub(super) struct Variable {
    /// The compiler's own temporaries have none.
    pub name: Option<(Rc<str>, Span)>,
    pub ty: Type,
    pub is_mutable: bool,
    /// Whether it lives in the heap, because a closure uses it and it changes after that is made.
    pub is_boxed: bool,
}

#[derive(Clone)]
pub(super) struct Expr {
    pub kind: Node,
    pub ty: Type,
    /// Without one, it stands for the same source as the node around it.
    pub span: Option<Span>,
}

#[derive(Clone)]
pub(super) enum Node {
    Constant(Value),
    Text(Rc<str>),
    /// A type, as the heap's signals take one.
    Shape(Type),
    /// A tuple of this number alone: a case that carries nothing, in an enum where others do.
    Tag(usize),
    Local(LocalId),
    Global(GlobalId),
    /// The value as an optional, which takes no instruction.
    Some(Box<Expr>),

    /// The local lasts to the end of the innermost [`Node::Scope`].
    Declare(LocalId, Box<Expr>),
    SetLocal(LocalId, Box<Expr>),
    /// A global's own line, after which it may be read.
    Initialise(GlobalId, Box<Expr>),
    SetGlobal(GlobalId, Box<Expr>),

    Arithmetic(Operator, Box<Expr>, Box<Expr>),
    Cast(instruction::Type, Box<Expr>),
    /// Of two values of one type of the machine's. With a NaN only `NotEqual` holds.
    Compare(Relation, Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),

    Block(BlockKind, Vec<Expr>),
    /// Keys and values in turn.
    Map(Vec<Expr>),
    /// A new string, which each of these signals adds to, with the arguments that follow the string.
    Concatenate(Vec<(HeapSignal, Vec<Expr>)>),
    /// A function as a value, with what it captures.
    Closure(FunctionId),

    /// A result that the node's type has no use for is dropped.
    Signal(Signal, Vec<Expr>),
    /// Raises a signal that writes text to memory, and makes a string of that.
    TextSignal(Signal, Vec<Expr>),
    Call(FunctionId, Vec<Expr>),
    /// The callee is a local, since it is worked out before the arguments and needed after them.
    CallValue(LocalId, Vec<Expr>),

    /// Its value, if it has one, is the last part's.
    Sequence(Vec<Expr>),
    Scope(Box<Expr>),
    /// Each condition with its branch, and then the `else`. Each pair is a scope.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Loop(Box<Expr>),
    Range(Box<Range>),
    /// Opens one of the heap's loops on the first part, for as long as the second runs.
    Iterate(Box<Expr>, Box<Expr>),
    Break,
    Continue,
    Return(Option<Box<Expr>>),
}

#[derive(Clone)]
pub(super) struct Range {
    pub counter: LocalId,
    pub from: Expr,
    pub to: Expr,
    pub is_inclusive: bool,
    pub step: Expr,
    pub body: Expr,
}

impl Default for Expr {
    fn default() -> Self {
        Self::statements(Vec::new())
    }
}

impl Expr {
    pub fn new(kind: Node, ty: Type) -> Self {
        Self { kind, ty, span: None }
    }

    /// Says where it was written, unless a part of that has been said already.
    pub fn at(self, span: Span) -> Self {
        Self { span: self.span.or(Some(span)), ..self }
    }

    /// Stands for a mistake. A program with one is never lowered.
    pub fn broken() -> Self {
        Self::new(Node::Sequence(Vec::new()), Type::Broken)
    }

    pub fn int(int: impl TryInto<i64>) -> Self {
        Self::new(Node::Constant(Value::Int(int.try_into().unwrap_or(i64::MAX))), Type::Int)
    }

    pub fn float(float: f64) -> Self {
        Self::new(Node::Constant(Value::Float(float)), Type::Float)
    }

    pub fn bool(truth: bool) -> Self {
        Self::new(Node::Constant(Value::Bool(truth)), Type::Bool)
    }

    pub fn none(ty: Type) -> Self {
        Self::new(Node::Constant(NONE), ty.optional())
    }

    pub fn text(text: &str) -> Self {
        Self::new(Node::Text(text.into()), Type::String)
    }

    pub fn shape(ty: &Type) -> Self {
        Self::new(Node::Shape(ty.clone()), Type::Open)
    }

    pub fn signal(signal: impl Into<Signal>, arguments: impl Into<Vec<Self>>, ty: Type) -> Self {
        Self::new(Node::Signal(signal.into(), arguments.into()), ty)
    }

    pub fn fault(message: &str) -> Self {
        Self::signal(HeapSignal::heap_fault, [Self::text(message)], Type::Never)
    }

    pub fn declare(local: LocalId, value: Self) -> Self {
        Self::new(Node::Declare(local, value.into()), Type::Nothing)
    }

    pub fn set(local: LocalId, value: Self) -> Self {
        Self::new(Node::SetLocal(local, value.into()), Type::Nothing)
    }

    /// Runs each for its effects.
    pub fn statements(parts: impl Into<Vec<Self>>) -> Self {
        let mut parts = parts.into();
        if let [only] = &mut parts[..]
            && !only.ty.is_value()
        {
            return std::mem::take(only);
        }
        // Most have a part or two, and spare room in each would double the size of the tree.
        parts.shrink_to_fit();
        let ty = if parts.iter().any(|part| part.ty == Type::Never) { Type::Never } else { Type::Nothing };
        Self::new(Node::Sequence(parts), ty)
    }

    /// Runs `first`, and then is `last`.
    pub fn after(first: impl Into<Vec<Self>>, last: Self) -> Self {
        let mut parts = first.into();
        if parts.is_empty() {
            return last;
        }
        let ty = if parts.iter().any(|part| part.ty == Type::Never) { Type::Never } else { last.ty.clone() };
        parts.push(last);
        parts.shrink_to_fit();
        Self::new(Node::Sequence(parts), ty)
    }

    /// As [`Self::after`], where `first` declares what only `last` needs.
    pub fn with(first: impl Into<Vec<Self>>, last: Self) -> Self {
        let first = first.into();
        if first.is_empty() { last } else { Self::after(first, last).scoped() }
    }

    pub fn scoped(self) -> Self {
        let ty = self.ty.clone();
        Self::new(Node::Scope(self.into()), ty)
    }

    /// Both branches have one type, unless `then` is a statement or leaves.
    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        let ty = if otherwise.ty == Type::Never { then.ty.clone() } else { otherwise.ty.clone() };
        Self::new(Node::If(vec![(condition, then)], otherwise.into()), ty)
    }

    pub fn when(condition: Self, then: Self) -> Self {
        Self::choose(condition, then, Self::default())
    }

    pub fn compare(self, relation: Relation, other: Self) -> Self {
        Self::new(Node::Compare(relation, self.into(), other.into()), Type::Bool)
    }

    pub fn negated(self) -> Self {
        Self::new(Node::Not(self.into()), Type::Bool)
    }

    pub fn and(self, other: Self) -> Self {
        Self::new(Node::And(self.into(), other.into()), Type::Bool)
    }

    pub fn or(self, other: Self) -> Self {
        Self::new(Node::Or(self.into(), other.into()), Type::Bool)
    }

    pub fn lacks_value(self) -> Self {
        Self::signal(HeapSignal::heap_is_none, [self], Type::Bool)
    }

    /// A field of a record, or a part of a tuple.
    pub fn part(self, place: usize, ty: Type) -> Self {
        Self::signal(HeapSignal::heap_item, [self, Self::int(place)], ty)
    }

    /// Of two numbers of one type.
    pub fn arithmetic(self, operator: Operator, right: Self) -> Self {
        let ty = self.ty.clone();
        match self.constant().zip(right.constant()).map(|(a, b)| arithmetic::calculate(operator, a, b)) {
            Some(Ok(value)) => Self::new(Node::Constant(value), ty),
            _ => Self::new(Node::Arithmetic(operator, self.into(), right.into()), ty),
        }
    }

    pub fn cast(self, to: instruction::Type, ty: Type) -> Self {
        match self.constant() {
            Some(value) => {
                Self { span: self.span, ..Self::new(Node::Constant(arithmetic::cast(value, to)), ty) }
            }
            None => Self::new(Node::Cast(to, self.into()), ty),
        }
    }

    pub fn constant(&self) -> Option<Value> {
        if let Node::Constant(value) = self.kind { Some(value) } else { None }
    }

    /// The nodes directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            Node::Constant(_) | Node::Text(_) | Node::Shape(_) | Node::Tag(_) => Vec::new(),
            Node::Local(_) | Node::Global(_) | Node::Closure(_) | Node::Break | Node::Continue => Vec::new(),
            Node::Some(a) | Node::Cast(_, a) | Node::Not(a) | Node::Scope(a) | Node::Loop(a) => vec![a],
            Node::Declare(_, a) | Node::SetLocal(_, a) | Node::Initialise(_, a) | Node::SetGlobal(_, a) => {
                vec![a]
            }
            Node::Arithmetic(_, a, b) | Node::Compare(_, a, b) => vec![a, b],
            Node::And(a, b) | Node::Or(a, b) | Node::Iterate(a, b) => vec![a, b],
            Node::Block(_, all) | Node::Map(all) | Node::Sequence(all) => all.iter().collect(),
            Node::Signal(_, all) | Node::TextSignal(_, all) => all.iter().collect(),
            Node::Call(_, all) | Node::CallValue(_, all) => all.iter().collect(),
            Node::Concatenate(pieces) => pieces.iter().flat_map(|(_, arguments)| arguments).collect(),
            Node::If(branches, otherwise) => {
                branches.iter().flat_map(|(a, b)| [a, b]).chain([&**otherwise]).collect()
            }
            Node::Range(range) => vec![&range.from, &range.to, &range.step, &range.body],
            Node::Return(value) => value.as_deref().into_iter().collect(),
        }
    }
}
