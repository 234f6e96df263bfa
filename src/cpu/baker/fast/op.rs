//! The operations that recordings are made of, and the unboxed values that they work on.

use super::operations::Code;
use crate::cpu::baker::instruction::{Comparison, Type};
use crate::device::Value;
use crate::device::picture::Color;

/// One of 65,536, so that reading one needs no check.
pub(super) type Register = u16;
pub(super) const REGISTERS: usize = 1 << Register::BITS;
pub(super) type Registers = [u64; REGISTERS];

/// Holds `$bp`, less its shadow's `shift`.
pub(super) const BASE: Register = 0;
/// Breaks a circle of moves.
pub(super) const SPARE: Register = 1;
pub(super) const FIRST_TEMPORARY: Register = 2;
/// From here up each register holds one constant for good. The first holds 0.
pub(super) const FIRST_CONSTANT: Register = 1024;
pub(super) const ZERO: Register = FIRST_CONSTANT;

/// Where to go on: the number of an operation, or one of the two below. A plain number keeps the handlers short.
pub(super) type Exit = u32;
/// Plus the number of a snapshot.
pub(super) const UNRECORDED: Exit = 1 << 31;
/// The operation that is running, once its request has been seen to.
pub(super) const STAY: Exit = UNRECORDED - 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub code: Code,
    /// The type that a load guards for, or that a store gives.
    pub kind: Type,
    pub to: Register,
    pub a: Register,
    pub b: Register,
    pub c: Register,
    pub number: i32,
    /// Where a guard goes when it fails, which is before it has changed anything.
    pub exit: Exit,
}

impl Op {
    pub const fn new(code: Code) -> Self {
        Self { code, kind: Type::Int, to: ZERO, a: ZERO, b: ZERO, c: ZERO, number: 0, exit: 0 }
    }

    pub fn storing(code: Code, value: Operand) -> Self {
        Self { kind: value.kind, a: value.register, ..Self::new(code) }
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
        self.register >= FIRST_CONSTANT
    }
}

/// Every record that there can be, each at the place of its [`record_bit`].
pub(super) const RECORDS: [Option<Comparison>; 4] =
    [Some(Comparison::Less), Some(Comparison::Equal), Some(Comparison::Greater), None];

/// The comparison record as one bit, so that a mask can test it.
pub(super) fn record_bit(record: Option<Comparison>) -> i32 {
    record.map_or(8, |comparison| 1 << comparison as u8)
}

/// Bits that order as the value does, given its type.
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
