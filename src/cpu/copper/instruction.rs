//! Copper's instructions, with their names and their numbers in an image.

use std::fmt;
use std::mem::discriminant;

use super::word::Word;
use crate::device::signal::Signal;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Noop,
    Push(Word),
    Swap(u64),
    Dup,
    Drop,
    Halt,
    Add,
    Sub,
    Mul,
    Imul,
    Div,
    Idiv,
    Mod,
    Imod,
    Fadd,
    Fsub,
    Fmul,
    Fdiv,
    Jmp(u64),
    Jnz(u64),
    Call(u64),
    Ret,
    Write,
    Sig(Signal),
}

/// The original's instructions, in the order of an image's `Kind`. `sig` follows them.
const KINDS: [(&str, Instruction); 23] = [
    ("noop", Instruction::Noop),
    ("push", Instruction::Push(Word::ZERO)),
    ("swap", Instruction::Swap(0)),
    ("dup", Instruction::Dup),
    ("drop", Instruction::Drop),
    ("halt", Instruction::Halt),
    ("add", Instruction::Add),
    ("sub", Instruction::Sub),
    ("mul", Instruction::Mul),
    ("imul", Instruction::Imul),
    ("div", Instruction::Div),
    ("idiv", Instruction::Idiv),
    ("mod", Instruction::Mod),
    ("imod", Instruction::Imod),
    ("fadd", Instruction::Fadd),
    ("fsub", Instruction::Fsub),
    ("fmul", Instruction::Fmul),
    ("fdiv", Instruction::Fdiv),
    ("jmp", Instruction::Jmp(0)),
    ("jnz", Instruction::Jnz(0)),
    ("call", Instruction::Call(0)),
    ("ret", Instruction::Ret),
    ("write", Instruction::Write),
];

impl Instruction {
    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        KINDS.iter().map(|&(name, _)| name).chain(["print", "sig"])
    }

    /// Any instruction but `sig`, with 0 for its operand.
    pub fn named(name: &str) -> Option<Self> {
        let name = if name.eq_ignore_ascii_case("print") { "write" } else { name };
        KINDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, instruction)| instruction)
    }

    pub fn kind(self) -> u8 {
        KINDS.iter().position(|(_, known)| discriminant(known) == discriminant(&self)).unwrap_or(KINDS.len())
            as u8
    }

    pub fn name(self) -> &'static str {
        KINDS.get(usize::from(self.kind())).map_or("sig", |&(name, _)| name)
    }

    pub fn operand(self) -> Option<Word> {
        match self {
            Self::Push(word) => Some(word),
            Self::Swap(distance) => Some(distance.into()),
            Self::Sig(signal) => Some(u64::from(signal.number()).into()),
            _ => self.destination().map(Word::from),
        }
    }

    pub fn with_operand(self, word: Word) -> Self {
        match self {
            Self::Push(_) => Self::Push(word),
            Self::Swap(_) => Self::Swap(word.unsigned),
            Self::Jmp(_) => Self::Jmp(word.unsigned),
            Self::Jnz(_) => Self::Jnz(word.unsigned),
            Self::Call(_) => Self::Call(word.unsigned),
            other => other,
        }
    }

    pub fn destination(self) -> Option<u64> {
        if let Self::Jmp(index) | Self::Jnz(index) | Self::Call(index) = self { Some(index) } else { None }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.operand()) {
            (Self::Sig(signal), _) => write!(formatter, "sig {}", signal.name()),
            (_, Some(operand)) => write!(formatter, "{} {operand}", self.name()),
            (_, None) => formatter.write_str(self.name()),
        }
    }
}
