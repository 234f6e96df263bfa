//! Vack's instructions, with their names and opcodes.

use std::fmt;
use std::mem::discriminant;

use crate::device::signal::Signal;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Nop,
    Push(u64),
    Halt,
    Logi,
    Logu,
    Logf,
    Logp,
    Logb,
    Pop,
    Addi,
    Addu,
    Addf,
    Subi,
    Subu,
    Subf,
    Goto(u64),
    Dup,
    IfEq(u64),
    Swp,
    Call(u64),
    Ret,
    Getconst,
    Sig(Signal),
}

/// The original's instructions, from opcode 1.
const OPCODES: [(&str, Instruction); 22] = [
    ("nop", Instruction::Nop),
    ("push", Instruction::Push(0)),
    ("halt", Instruction::Halt),
    ("logi", Instruction::Logi),
    ("logu", Instruction::Logu),
    ("logf", Instruction::Logf),
    ("logp", Instruction::Logp),
    ("logb", Instruction::Logb),
    ("pop", Instruction::Pop),
    ("addi", Instruction::Addi),
    ("addu", Instruction::Addu),
    ("addf", Instruction::Addf),
    ("subi", Instruction::Subi),
    ("subu", Instruction::Subu),
    ("subf", Instruction::Subf),
    ("goto", Instruction::Goto(0)),
    ("dup", Instruction::Dup),
    ("if_eq", Instruction::IfEq(0)),
    ("swp", Instruction::Swp),
    ("call", Instruction::Call(0)),
    ("ret", Instruction::Ret),
    ("getconst", Instruction::Getconst),
];

pub(crate) const SIG_OPCODE: u8 = OPCODES.len() as u8 + 1;

impl Instruction {
    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        OPCODES.iter().map(|&(name, _)| name).chain(["sig"])
    }

    /// Any instruction but `sig`, with 0 for its operand.
    pub fn named(name: &str) -> Option<Self> {
        OPCODES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|&(_, instruction)| instruction)
    }

    /// As [`Self::named`], by opcode.
    pub fn numbered(opcode: u8) -> Option<Self> {
        OPCODES.get(usize::from(opcode.checked_sub(1)?)).map(|&(_, instruction)| instruction)
    }

    pub fn opcode(self) -> u8 {
        let place = OPCODES.iter().position(|(_, known)| discriminant(known) == discriminant(&self));
        place.map_or(SIG_OPCODE, |place| place as u8 + 1)
    }

    pub fn name(self) -> &'static str {
        OPCODES.get(usize::from(self.opcode() - 1)).map_or("sig", |&(name, _)| name)
    }

    pub fn operand(self) -> Option<u64> {
        match self {
            Self::Push(bits) => Some(bits),
            Self::Sig(signal) => Some(signal.number().into()),
            _ => self.destination(),
        }
    }

    pub fn with_operand(self, bits: u64) -> Self {
        match self {
            Self::Push(_) => Self::Push(bits),
            Self::Goto(_) => Self::Goto(bits),
            Self::IfEq(_) => Self::IfEq(bits),
            Self::Call(_) => Self::Call(bits),
            other => other,
        }
    }

    pub fn destination(self) -> Option<u64> {
        if let Self::Goto(index) | Self::IfEq(index) | Self::Call(index) = self { Some(index) } else { None }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.operand()) {
            (Self::Sig(signal), _) => write!(formatter, "sig {}", signal.name()),
            (_, Some(bits)) => write!(formatter, "{} {}", self.name(), Literal(bits)),
            (_, None) => formatter.write_str(self.name()),
        }
    }
}

/// Bits, written as the number that they most likely were: a float of everyday size, or else an integer.
pub(crate) struct Literal(pub u64);

impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f64::from_bits(self.0) {
            float if (1e-4..1e15).contains(&float.abs()) => write!(formatter, "{float:?}"),
            _ => write!(formatter, "{}", self.0 as i64),
        }
    }
}
