//! ASMX's instructions and macros, and how source writes them.

use std::cmp::Ordering;
use std::fmt;

use super::letter::Letter;
use crate::device::signal::Signal;

pub(crate) const REGISTERS: usize = 8;
/// Each store that a macro makes stands for a `SET` and a `STORE`.
pub(crate) const INSTRUCTIONS_PER_STORE: usize = 2;

/// `u1` to `u8`, counted from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Register(pub usize);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Register(Register),
    Immediate(f64),
}

#[derive(Debug)]
pub(crate) enum Instruction {
    Add(Register, Operand),
    Sub(Register, Operand),
    Mul(Register, Operand),
    Div(Register, Operand),
    Inc(Register),
    Dec(Register),
    Rand(Register, Operand, Operand),
    Set(Register, f64),
    Mov(Register, Register),
    Load(Register, Operand),
    Store(Operand, Register),
    Jmp(usize),
    /// `JLT`, `JEQ` and `JGT`.
    JumpIf(Ordering, Register, Operand, usize),
    Halt,
    Hardcall(f64),
    // The macros stay whole. Written out they would name `a1` to `a4`, and no disassembly could be built again.
    IoConfig(Box<[Operand; 4]>),
    IoText(Operand, Box<[Letter]>),
    IoInput(Operand),
    IoColor(Operand),
    Sig(Signal, Box<[Operand]>),
}

impl Instruction {
    pub fn destination(&self) -> Option<usize> {
        if let Self::Jmp(index) | Self::JumpIf(.., index) = *self { Some(index) } else { None }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "u{}", self.0 + 1)
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Register(register) => register.fmt(formatter),
            Self::Immediate(number) => write!(formatter, "#{number}"),
        }
    }
}

/// Save states belong to this text, so it may not change.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed =
            |operands: &[Operand]| operands.iter().map(|operand| format!(" {operand}")).collect::<String>();
        match self {
            Self::Add(register, operand) => write!(formatter, "ADD {register} {operand}"),
            Self::Sub(register, operand) => write!(formatter, "SUB {register} {operand}"),
            Self::Mul(register, operand) => write!(formatter, "MUL {register} {operand}"),
            Self::Div(register, operand) => write!(formatter, "DIV {register} {operand}"),
            Self::Inc(register) => write!(formatter, "INC {register}"),
            Self::Dec(register) => write!(formatter, "DEC {register}"),
            Self::Rand(register, one, other) => write!(formatter, "RAND {register} {one} {other}"),
            Self::Set(register, number) => write!(formatter, "SET {register} #{number}"),
            Self::Mov(to, from) => write!(formatter, "MOV {to} {from}"),
            Self::Load(register, address) => write!(formatter, "LOAD {register} {address}"),
            Self::Store(address, register) => write!(formatter, "STORE {address} {register}"),
            Self::Jmp(index) => write!(formatter, "JMP @at_{index}"),
            Self::JumpIf(ordering, register, operand, index) => {
                let mnemonic = match ordering {
                    Ordering::Less => "JLT",
                    Ordering::Equal => "JEQ",
                    Ordering::Greater => "JGT",
                };
                write!(formatter, "{mnemonic} {register} {operand} @at_{index}")
            }
            Self::Halt => write!(formatter, "HALT"),
            Self::Hardcall(number) => write!(formatter, "HARDCALL #{number}"),
            Self::IoConfig(operands) => write!(formatter, "IO CONFIG{}", listed(&**operands)),
            Self::IoText(address, text) => write!(formatter, "IO TEXT {address} \"{}\"", Letter::spell(text)),
            Self::IoInput(address) => write!(formatter, "IO INPUT {address}"),
            Self::IoColor(color) => write!(formatter, "IO COLOR {color}"),
            Self::Sig(signal, arguments) => write!(formatter, "SIG {}{}", signal.name(), listed(arguments)),
        }
    }
}
