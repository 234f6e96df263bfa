//! Registers, and the unboxed values that they hold.

use crate::cpu::baker::instruction::Type;
use crate::device::Value;
use crate::device::picture::Color;

/// There is a register for every `u16`, so reading one needs no bounds check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Register(pub u16);

pub(super) const REGISTERS: usize = 1 << u16::BITS;
pub(super) type Registers = [u64; REGISTERS];

impl Register {
    /// Holds `$bp`, less the snapshot's `base_offset`.
    pub const BASE: Self = Self(0);
    /// Holds one value of a cycle during a parallel move.
    pub const SCRATCH: Self = Self(1);
    pub const FIRST_TEMPORARY: Self = Self(2);
    /// From here up each register holds one constant for good.
    pub const FIRST_CONSTANT: Self = Self(1024);
    pub const ZERO: Self = Self::FIRST_CONSTANT;

    pub fn is_constant(self) -> bool {
        self >= Self::FIRST_CONSTANT
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A value whose type is known while recording, and whose bits will be in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Operand {
    pub kind: Type,
    pub register: Register,
}

impl Operand {
    pub fn is_constant(self) -> bool {
        self.register.is_constant()
    }
}

/// The value's bits, which compare as the value does when they are read as its type.
#[inline(always)]
pub(super) fn unbox(value: &Value) -> u64 {
    match *value {
        Value::Int(int) => int as u64,
        Value::Addr(addr) => addr,
        Value::Float(float) => float.to_bits(),
        Value::Bool(truth) => truth.into(),
        Value::Color(color) => color.hex().into(),
        Value::Char(character) => character.into(),
    }
}

#[inline(always)]
pub(super) fn boxed(kind: Type, bits: u64) -> Value {
    match kind {
        Type::Int => Value::Int(bits as i64),
        Type::Addr => Value::Addr(bits),
        Type::Float => Value::Float(f64::from_bits(bits)),
        Type::Bool => Value::Bool(bits != 0),
        Type::Color => Value::Color(Color::from_hex(bits as u32)),
        Type::Char => Value::Char(char::from_u32(bits as u32).unwrap_or_default()),
    }
}
