//! The words that ASMX reserves.

use crate::cpu::asmx::instruction::{REGISTERS, Register};

pub(super) const MNEMONICS: [&str; 20] = [
    "ADD", "SUB", "MUL", "DIV", "INC", "DEC", "RAND", "SET", "MOV", "LOAD", "STORE", "JMP", "JLT", "JEQ",
    "JGT", "HALT", "HARDCALL", "IO", "SIG", "CONST",
];

pub(super) fn register_named(name: &str) -> Option<Register> {
    let &[b'u' | b'U', digit] = name.as_bytes() else { return None };
    let index = usize::from(digit.checked_sub(b'1')?);
    (index < REGISTERS).then_some(Register(index))
}

/// Whether `name` is one of `a1` to `a4`, which only macros may use.
pub(super) fn is_macro_register(name: &str) -> bool {
    matches!(name.as_bytes(), [b'a' | b'A', b'1'..=b'4'])
}
