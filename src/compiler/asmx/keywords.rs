//! The words that ASMX reserves.

use crate::cpu::asmx::instruction::{REGISTERS, Register};

pub(super) const MNEMONICS: [&str; 20] = [
    "ADD", "SUB", "MUL", "DIV", "INC", "DEC", "RAND", "SET", "MOV", "LOAD", "STORE", "JMP", "JLT", "JEQ",
    "JGT", "HALT", "HARDCALL", "IO", "SIG", "CONST",
];

pub(super) fn register_named(name: &str) -> Option<Register> {
    let &[b'u' | b'U', digit] = name.as_bytes() else { return None };
    Some(usize::from(digit.wrapping_sub(b'1'))).filter(|&index| index < REGISTERS).map(Register)
}

/// `a1` to `a4`.
pub(super) fn is_macro_register(name: &str) -> bool {
    matches!(name.as_bytes(), [b'a' | b'A', b'1'..=b'4'])
}
