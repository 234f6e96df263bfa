//! Arithmetic and casts in a recording: constants are folded, and the rest get the operation for their type.

use super::builder::Builder;
use super::op::{Binary, Checked, Exit, Op, Unary};
use super::register::{Operand, Register};
use crate::cpu::baker::arithmetic;
use crate::cpu::baker::instruction::{Operator, Type};
use crate::device::Value;

/// Returns `None` if these types or constants would fault.
pub(super) fn calculate(
    builder: &mut Builder<'_, '_>,
    operator: Operator,
    left: Operand,
    right: Operand,
) -> Option<Operand> {
    if let (Some(left), Some(right)) = (builder.value_of(left), builder.value_of(right)) {
        return Some(builder.constant(arithmetic::calculate(operator, left, right).ok()?));
    }
    if left.kind != right.kind {
        return None;
    }
    let function = match (left.kind, operator) {
        (Type::Int | Type::Addr, Operator::Add) => Binary::Add,
        (Type::Int | Type::Addr, Operator::Sub) => Binary::Sub,
        (Type::Int | Type::Addr, Operator::Mul) => Binary::Mul,
        (Type::Int, Operator::Div) => return Some(divide(builder, Checked::DivInt, left, right)),
        (Type::Int, Operator::Rem) => return Some(divide(builder, Checked::RemInt, left, right)),
        (Type::Addr, Operator::Div) => return Some(divide(builder, Checked::DivAddr, left, right)),
        (Type::Addr, Operator::Rem) => return Some(divide(builder, Checked::RemAddr, left, right)),
        (Type::Float, Operator::Add) => Binary::AddFloat,
        (Type::Float, Operator::Sub) => Binary::SubFloat,
        (Type::Float, Operator::Mul) => Binary::MulFloat,
        (Type::Float, Operator::Div) => Binary::DivFloat,
        (Type::Float, Operator::Rem) => Binary::RemFloat,
        (Type::Bool | Type::Color | Type::Char, _) => return None,
    };
    Some(builder.binary(function, left.kind, left.register, right.register))
}

fn divide(builder: &mut Builder<'_, '_>, function: Checked, left: Operand, right: Operand) -> Operand {
    let (a, divisor) = (left.register, right.register);
    if let Some(Value::Int(power @ 1..)) = builder.value_of(right)
        && power.count_ones() == 1
    {
        return builder.compute(Type::Int, |to| match function {
            Checked::DivInt => Op::DivByPower { to, a, divisor, log2: power.ilog2() },
            _ => Op::RemByPower { to, a, divisor },
        });
    }
    let may_be_zero = !divisor.is_constant() || divisor == Register::ZERO;
    let exit = if may_be_zero { builder.guard_exit() } else { Exit::NEVER };
    builder.checked(function, left.kind, a, divisor, exit)
}

pub(super) fn cast(builder: &mut Builder<'_, '_>, value: Operand, to: Type) -> Operand {
    use Type::{Addr, Char, Color, Float, Int};
    if let Some(value) = builder.value_of(value) {
        return builder.constant(arithmetic::cast(value, to));
    }
    let mut masked = |mask: u64| {
        let mask = builder.cache.constant(mask);
        builder.binary(Binary::And, to, value.register, mask)
    };
    let function = match (value.kind, to) {
        (Int | Addr | Color, Int | Addr) | (Char, Int) => return Operand { kind: to, ..value },
        (Int | Addr, Color) => return masked(0xff_ffff),
        (Addr, Char) => return masked(0xff),
        (Int, Char) => Unary::IntToChar,
        (Int, Float) => Unary::IntToFloat,
        (Addr, Float) => Unary::AddrToFloat,
        (Float, Int) => Unary::FloatToInt,
        (Float, Addr) => Unary::FloatToAddr,
        _ => return value,
    };
    builder.unary(function, to, value.register)
}
