//! What arithmetic, `cmp` and `cast` make of values. The assembler folds constants by the same rules.

use std::cmp::Ordering;
use std::fmt;

use super::instruction::{Comparison, Operator, Type};
use crate::device::Value;
use crate::device::math::portable;
use crate::device::picture::Color;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ArithmeticError {
    #[error("arithmetic needs two numbers of one type, not {} and {}", Typed(*.0), Typed(*.1))]
    NotNumbers(Value, Value),
    #[error("{} cannot be compared with {}", Typed(*.0), Typed(*.1))]
    NotComparable(Value, Value),
    #[error("{} is divided by zero", Typed(*.0))]
    DivisionByZero(Value),
}

/// Shows a value as "the int 3".
pub(crate) struct Typed(pub Value);

impl fmt::Display for Typed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the {} {}", Type::of(self.0).name(), self.0)
    }
}

#[inline]
pub(crate) fn calculate(operator: Operator, left: Value, right: Value) -> Result<Value, ArithmeticError> {
    macro_rules! whole {
        ($a:expr, $b:expr) => {
            match operator {
                Operator::Add => $a.wrapping_add($b),
                Operator::Sub => $a.wrapping_sub($b),
                Operator::Mul => $a.wrapping_mul($b),
                Operator::Div | Operator::Rem if $b == 0 => return Err(ArithmeticError::DivisionByZero(left)),
                Operator::Div => $a.wrapping_div($b),
                Operator::Rem => $a.wrapping_rem($b),
            }
        };
    }
    Ok(match (left, right) {
        (Value::Int(a), Value::Int(b)) => Value::Int(whole!(a, b)),
        (Value::Addr(a), Value::Addr(b)) => Value::Addr(whole!(a, b)),
        // No program can tell two NaNs apart, but a save state holds their bits.
        (Value::Float(a), Value::Float(b)) => Value::Float(portable(match operator {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a * b,
            Operator::Div => a / b,
            Operator::Rem => a % b,
        })),
        _ => return Err(ArithmeticError::NotNumbers(left, right)),
    })
}

/// `None` when either is NaN.
#[inline]
pub(crate) fn compare(left: Value, right: Value) -> Result<Option<Comparison>, ArithmeticError> {
    let ordering = match (left, right) {
        (Value::Int(a), Value::Int(b)) => a.partial_cmp(&b),
        (Value::Addr(a), Value::Addr(b)) => a.partial_cmp(&b),
        (Value::Float(a), Value::Float(b)) => a.partial_cmp(&b),
        (Value::Bool(a), Value::Bool(b)) => a.partial_cmp(&b),
        (Value::Color(a), Value::Color(b)) => a.partial_cmp(&b),
        (Value::Char(a), Value::Char(b)) => a.partial_cmp(&b),
        _ => return Err(ArithmeticError::NotComparable(left, right)),
    };
    Ok(ordering.map(|ordering| match ordering {
        Ordering::Less => Comparison::Less,
        Ordering::Equal => Comparison::Equal,
        Ordering::Greater => Comparison::Greater,
    }))
}

#[inline]
pub(crate) fn cast(value: Value, to: Type) -> Value {
    match (value, to) {
        (Value::Int(int), Type::Addr) => Value::Addr(int as u64),
        (Value::Int(int), Type::Float) => Value::Float(int as f64),
        (Value::Int(int), Type::Color) => Value::Color(Color::from_hex(int as u32)),
        (Value::Int(int), Type::Char) => Value::Char(char::from(int.unsigned_abs() as u8)),
        (Value::Addr(addr), Type::Int) => Value::Int(addr as i64),
        (Value::Addr(addr), Type::Float) => Value::Float(addr as f64),
        (Value::Addr(addr), Type::Color) => Value::Color(Color::from_hex(addr as u32)),
        (Value::Addr(addr), Type::Char) => Value::Char(char::from(addr as u8)),
        (Value::Float(float), Type::Int) => Value::Int(float.round() as i64),
        (Value::Float(float), Type::Addr) => Value::Addr(float.round() as u64),
        (Value::Color(color), Type::Int) => Value::Int(color.hex().into()),
        (Value::Color(color), Type::Addr) => Value::Addr(color.hex().into()),
        (Value::Char(character), Type::Int) => Value::Int(u32::from(character).into()),
        _ => value,
    }
}
