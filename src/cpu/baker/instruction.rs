//! The instructions and their operands, and how each is written.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::device::Value;
use crate::device::signal::Signal;

/// A place that an instruction takes from or puts into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Framebuffer,
    Slot(u64),
    Stack,
    BasePointer,
    Key(u64),
    Ram(u64),
}

/// The type of a value. Images hold these numbers, which are also indices into [`Type::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Addr = 0,
    Bool = 1,
    Float = 2,
    Int = 3,
    Color = 4,
    Char = 5,
}

impl Type {
    pub const ALL: [Self; 6] = [Self::Addr, Self::Bool, Self::Float, Self::Int, Self::Color, Self::Char];

    pub fn of(value: Value) -> Self {
        match value {
            Value::Addr(_) => Self::Addr,
            Value::Bool(_) => Self::Bool,
            Value::Float(_) => Self::Float,
            Value::Int(_) => Self::Int,
            Value::Color(_) => Self::Color,
            Value::Char(_) => Self::Char,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        ["addr", "bool", "float", "int", "color", "char"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Div,
    Mul,
    Rem,
}

/// What `cmp` records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Comparison {
    #[serde(rename = "Less")]
    Less,
    #[serde(rename = "Equal")]
    Equal,
    #[serde(rename = "Greater")]
    Greater,
}

/// When a jump is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Always,
    Less,
    Greater,
    Equal,
    LessOrEqual,
    GreaterOrEqual,
}

impl Condition {
    pub fn holds(self, record: Option<Comparison>) -> bool {
        use Comparison::{Equal, Greater, Less};
        match self {
            Self::Always => true,
            Self::Less => record == Some(Less),
            Self::Greater => record == Some(Greater),
            Self::Equal => record == Some(Equal),
            Self::LessOrEqual => matches!(record, Some(Less | Equal)),
            Self::GreaterOrEqual => matches!(record, Some(Greater | Equal)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Instruction {
    Arithmetic(Operator, Target, Target),
    Cmp(Target, Target),
    Jump(Condition, u32),
    Cast(Target, Type),
    Push(Target, Value),
    Mov(Target, Target),
    Swp(Target, Target),
    Dup(Target),
    Call(u32),
    Ret,
    Halt,
    Pause,
    Nop,
    Sig(Signal),
}

/// An instruction without its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    Arithmetic(Operator),
    Cmp,
    Jump(Condition),
    Cast,
    Push,
    Mov,
    Swp,
    Dup,
    Call,
    Ret,
    Halt,
    Pause,
    Nop,
    Sig,
}

/// Each mnemonic, in the order of an image's variant numbers.
pub(crate) const OPCODES: [(&str, Opcode); 23] = [
    ("add", Opcode::Arithmetic(Operator::Add)),
    ("sub", Opcode::Arithmetic(Operator::Sub)),
    ("div", Opcode::Arithmetic(Operator::Div)),
    ("mul", Opcode::Arithmetic(Operator::Mul)),
    ("rem", Opcode::Arithmetic(Operator::Rem)),
    ("cmp", Opcode::Cmp),
    ("jmp", Opcode::Jump(Condition::Always)),
    ("jmplt", Opcode::Jump(Condition::Less)),
    ("jmpgt", Opcode::Jump(Condition::Greater)),
    ("jmpeq", Opcode::Jump(Condition::Equal)),
    ("jmplteq", Opcode::Jump(Condition::LessOrEqual)),
    ("jmpgteq", Opcode::Jump(Condition::GreaterOrEqual)),
    ("cast", Opcode::Cast),
    ("push", Opcode::Push),
    ("mov", Opcode::Mov),
    ("swp", Opcode::Swp),
    ("dup", Opcode::Dup),
    ("call", Opcode::Call),
    ("ret", Opcode::Ret),
    ("halt", Opcode::Halt),
    ("pause", Opcode::Pause),
    ("nop", Opcode::Nop),
    ("sig", Opcode::Sig),
];

impl Opcode {
    pub fn named(mnemonic: &str) -> Option<Self> {
        OPCODES.iter().find(|(known, _)| known.eq_ignore_ascii_case(mnemonic)).map(|&(_, opcode)| opcode)
    }

    pub fn number(self) -> usize {
        OPCODES.iter().position(|&(_, known)| known == self).expect("every opcode is listed")
    }

    pub fn mnemonic(self) -> &'static str {
        OPCODES[self.number()].0
    }
}

impl Instruction {
    pub fn opcode(self) -> Opcode {
        match self {
            Self::Arithmetic(operator, ..) => Opcode::Arithmetic(operator),
            Self::Cmp(..) => Opcode::Cmp,
            Self::Jump(condition, _) => Opcode::Jump(condition),
            Self::Cast(..) => Opcode::Cast,
            Self::Push(..) => Opcode::Push,
            Self::Mov(..) => Opcode::Mov,
            Self::Swp(..) => Opcode::Swp,
            Self::Dup(_) => Opcode::Dup,
            Self::Call(_) => Opcode::Call,
            Self::Ret => Opcode::Ret,
            Self::Halt => Opcode::Halt,
            Self::Pause => Opcode::Pause,
            Self::Nop => Opcode::Nop,
            Self::Sig(_) => Opcode::Sig,
        }
    }

    /// Where a jump or a call goes.
    pub fn destination(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump(_, index) | Self::Call(index) => Some(index),
            _ => None,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Framebuffer => write!(formatter, "$fb"),
            Self::Slot(slot) => write!(formatter, "$vi({slot})"),
            Self::Stack => write!(formatter, "$st"),
            Self::BasePointer => write!(formatter, "$bp"),
            Self::Key(code) => write!(formatter, "$key({code})"),
            Self::Ram(cell) => write!(formatter, "$ram({cell})"),
        }
    }
}

/// As source, with the label `at_N` for instruction N.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.opcode().mnemonic())?;
        match *self {
            Self::Arithmetic(_, a, b) | Self::Cmp(a, b) | Self::Mov(a, b) | Self::Swp(a, b) => {
                write!(formatter, " {a}, {b}")
            }
            Self::Jump(_, index) | Self::Call(index) => write!(formatter, " at_{index}"),
            Self::Cast(target, to) => write!(formatter, " {target}, {}", to.name()),
            Self::Push(target, Value::Char(odd)) if odd != ' ' && !odd.is_ascii_graphic() => {
                write!(formatter, " {target}, '{}'", odd.escape_unicode())
            }
            Self::Push(target, value) => write!(formatter, " {target}, {value}"),
            Self::Dup(target) => write!(formatter, " {target}"),
            Self::Sig(signal) => write!(formatter, " %{}%", signal.name()),
            Self::Ret | Self::Halt | Self::Pause | Self::Nop => Ok(()),
        }
    }
}
