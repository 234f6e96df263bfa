//! The operations that recordings are made of, and the unboxed values that they work on.

use crate::cpu::baker::instruction::{Comparison, Type};
use crate::device::Value;
use crate::device::picture::Color;

/// One of 65,536, so that reading one needs no check.
pub(super) type Register = u16;

/// Holds `$bp`, less its shadow's `shift`.
pub(super) const BASE: Register = 0;
/// Breaks a circle of moves.
pub(super) const SPARE: Register = 1;
pub(super) const FIRST_TEMPORARY: Register = 2;
/// From here up each register holds one constant for good. The first holds 0.
pub(super) const FIRST_CONSTANT: Register = 1024;
pub(super) const ZERO: Register = FIRST_CONSTANT;

/// Marks an [`Op::exit`] as the number of a snapshot, not of an operation.
pub(super) const UNRECORDED: u32 = 1 << 31;

/// What an [`Op`] does. Unless it says otherwise, it works out `to` from `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Move,
    Add,
    Sub,
    Mul,
    DivInt,
    RemInt,
    DivAddr,
    RemAddr,
    AddFloat,
    SubFloat,
    MulFloat,
    DivFloat,
    RemFloat,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Sqrt,
    Floor,
    IntToFloat,
    AddrToFloat,
    FloatToInt,
    FloatToAddr,
    IntToChar,

    /// The three record a comparison, and then do as `Test`.
    CompareInt,
    CompareUnsigned,
    CompareFloat,
    /// Guards that the record is none of those in the mask `number`.
    Test,

    /// The three use slot `b + number`, which is known to be allowed. Every store takes its value from `a`.
    LoadSlot,
    StoreSlot,
    EmptySlot,
    /// The three first guard that slot `b + number` is well inside the frames.
    LoadFrame,
    StoreFrame,
    CheckFrame,
    /// The two use cell `number`.
    LoadCell,
    StoreCell,
    /// The two use cell `number + b`, and guard that `b` is below a length, which is in `a` or `to`.
    LoadItem,
    StoreItem,
    /// The two use pixel `b`.
    LoadPixel,
    StorePixel,
    Key,
    Push,
    Pop,
    /// Opens a call that returns to `number`.
    Call,

    /// Pays for `number` instructions and raises signal `a` on the real stack.
    Signal,
    /// Pays for `number` instructions and goes to `exit`, or to the `Rest` after it when fuel is short.
    Jump,
    /// Pays for `number` instructions and goes to the entry at the end of the innermost call.
    Return,
    /// A guard that always fails.
    Leave,
    /// Hands snapshot `exit` to the interpreter. Unlike a guard, it is never recorded from.
    Rest,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub code: Code,
    /// The type that a load guards for, or that a store gives.
    pub kind: Type,
    pub to: Register,
    pub a: Register,
    pub b: Register,
    pub number: i32,
    /// Where a guard goes when it fails, which is before it has changed anything.
    pub exit: u32,
}

impl Op {
    pub const fn new(code: Code) -> Self {
        Self { code, kind: Type::Int, to: ZERO, a: ZERO, b: ZERO, number: 0, exit: 0 }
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
