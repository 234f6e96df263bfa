//! A program as it was written. Names are spans of the source.

use crate::compiler::emitter::Relation;
use crate::cpu::baker::instruction::{Condition, Instruction, Opcode, Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::Signal;
use crate::source::Span;

pub(super) type Block = Vec<Statement>;

pub(super) struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

/// A line that starts with one of the 23 mnemonics.
pub(super) enum InstructionLine {
    /// An instruction whose operands need no looking up.
    Plain(Instruction),
    Jump(Condition, Span),
    /// An instruction of two operands.
    Operation(Opcode, Box<[Expression; 2]>),
    Cast(Box<Expression>, Type),
    Dup(Box<Expression>),
    Call(Span, Vec<Expression>),
    Sig(Signal, Vec<Expression>),
}

pub(super) enum StatementKind {
    Label(Span),
    InstructionLine(InstructionLine),
    If(Vec<Branch>),
    Loop(Box<Branch>),
    For(Box<ForLoop>),
    Break,
    Continue,
    Return(Option<Box<Expression>>),
    Local(Vec<Binding>),
    Routine(Box<Routine>),
    Macro(Box<Macro>),
    UseMacro(Span, Vec<Expression>),
    Declare(Declaration),
    /// A block whose first line did not parse.
    Unreadable(Block),
}

impl StatementKind {
    /// The blocks that share the labels of the code around them.
    pub fn inner_blocks(&self) -> impl Iterator<Item = &Block> {
        let (branches, body): (&[Branch], Option<&Block>) = match self {
            Self::If(branches) => (branches, None),
            Self::Loop(branch) => (&[], Some(&branch.body)),
            Self::For(count) => (&[], Some(&count.body)),
            _ => (&[], None),
        };
        branches.iter().map(|branch| &branch.body).chain(body)
    }

    /// The block that the lines up to `end!` belong to.
    pub fn open_block(&mut self) -> Option<&mut Block> {
        match self {
            Self::If(branches) => branches.last_mut().map(|branch| &mut branch.body),
            Self::Loop(branch) => Some(&mut branch.body),
            Self::For(count) => Some(&mut count.body),
            Self::Routine(routine) => Some(&mut routine.body),
            Self::Macro(definition) => Some(&mut definition.body),
            Self::Unreadable(body) => Some(body),
            _ => None,
        }
    }
}

/// Calls `visit` on each statement of `block` and of its [`StatementKind::inner_blocks`].
pub(super) fn walk<'s>(block: &'s Block, visit: &mut impl FnMut(&'s Statement)) {
    for statement in block {
        visit(statement);
        for inner in statement.kind.inner_blocks() {
            walk(inner, visit);
        }
    }
}

/// A block that runs when its condition holds, or always.
pub(super) struct Branch {
    pub condition: Option<Expression>,
    pub body: Block,
}

/// `for! name in first..bound step stride`
pub(super) struct ForLoop {
    pub name: Span,
    pub first: Expression,
    pub bound: Expression,
    pub inclusive: bool,
    pub stride: Option<Expression>,
    pub body: Block,
}

pub(super) struct Routine {
    pub name: Span,
    pub parameters: Vec<(Span, Option<Type>)>,
    pub result: Option<Type>,
    pub body: Block,
}

pub(super) struct Macro {
    pub name: Span,
    pub parameters: Vec<Span>,
    pub body: Block,
}

/// `name[length] = value`, with either part left out.
pub(super) struct Binding {
    pub name: Span,
    pub length: Option<Expression>,
    pub value: Option<Expression>,
}

pub(super) enum Declaration {
    Constants(Vec<Binding>),
    Enum(Vec<Binding>),
    Variables(Vec<Binding>),
    Data(Span, Vec<Expression>),
    Header(Setting, Vec<Expression>),
}

/// A field of an image's header.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    Title,
    Screen,
    Scale,
    HideCursor,
    InputEnabled,
}

pub(super) struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
}

pub(super) enum ExpressionKind {
    Literal(Value),
    Text(String),
    Target(Target),
    /// A target such as `$ram(n)` whose number is a constant expression.
    NumberedTarget(fn(u64) -> Target, Box<Expression>),
    Name(Span),
    /// An array or an address, and an index.
    Item(Box<[Expression; 2]>),
    Call(Span, Vec<Expression>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Infix(Infix, Box<[Expression; 2]>),
}

#[derive(Clone, Copy)]
pub(super) enum Infix {
    Or,
    And,
    Compare(Relation),
    Bits(BitOperator),
    Arithmetic(Operator),
}

#[derive(Clone, Copy)]
pub(super) enum BitOperator {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}
