//! Arithmetic and casts in a recording: constants are folded, and the rest get the operation for their type.

use super::op::{Op, Operand, ZERO};
use super::operations::Code;
use super::recorder::Recorder;
use crate::cpu::baker::arithmetic::{calculate, cast};
use crate::cpu::baker::instruction::{Operator, Type};
use crate::device::Value;

impl Recorder<'_> {
    /// `None` if the example would fault.
    pub fn calculate(&mut self, operator: Operator, left: Operand, right: Operand) -> Option<Operand> {
        use Operator::{Add, Div, Mul, Rem, Sub};
        if let Some((left, right)) = self.value_of(left).zip(self.value_of(right)) {
            return Some(self.constant(calculate(operator, left, right).ok()?));
        }
        if let Some(result) = self.divide_by_power_of_two(operator, left, right) {
            return Some(result);
        }
        let code = match (left.kind, operator) {
            (kind, _) if kind != right.kind => return None,
            (Type::Int | Type::Addr, Add) => Code::Add,
            (Type::Int | Type::Addr, Sub) => Code::Sub,
            (Type::Int | Type::Addr, Mul) => Code::Mul,
            (Type::Int, Div) => Code::DivInt,
            (Type::Int, Rem) => Code::RemInt,
            (Type::Addr, Div) => Code::DivAddr,
            (Type::Addr, Rem) => Code::RemAddr,
            (Type::Float, Add) => Code::AddFloat,
            (Type::Float, Sub) => Code::SubFloat,
            (Type::Float, Mul) => Code::MulFloat,
            (Type::Float, Div) => Code::DivFloat,
            (Type::Float, Rem) => Code::RemFloat,
            (Type::Bool | Type::Color | Type::Char, _) => return None,
        };
        let may_be_zero = !right.is_constant() || right.register == ZERO;
        Some(if matches!(operator, Div | Rem) && left.kind != Type::Float && may_be_zero {
            self.compute_guarded(Op { a: left.register, b: right.register, ..Op::new(code) }, left.kind)
        } else {
            self.compute(code, left.kind, left.register, right.register)
        })
    }

    fn divide_by_power_of_two(
        &mut self,
        operator: Operator,
        left: Operand,
        right: Operand,
    ) -> Option<Operand> {
        let (Type::Int, Value::Int(divisor @ 1..)) = (left.kind, self.value_of(right)?) else { return None };
        let code = match operator {
            Operator::Div if divisor.count_ones() == 1 => Code::DivByPower,
            Operator::Rem if divisor.count_ones() == 1 => Code::RemByPower,
            _ => return None,
        };
        let (result, number) = (self.fresh(Type::Int), divisor.ilog2() as i32);
        self.emit(Op { to: result.register, a: left.register, b: right.register, number, ..Op::new(code) });
        Some(result)
    }

    pub fn cast(&mut self, value: Operand, to: Type) -> Operand {
        use Type::{Addr, Char, Color, Float, Int};
        if let Some(value) = self.value_of(value) {
            return self.constant(cast(value, to));
        }
        let (code, mask) = match (value.kind, to) {
            (Int | Addr | Color, Int | Addr) | (Char, Int) => return Operand { kind: to, ..value },
            (Int | Addr, Color) => (Code::And, 0xff_ffff),
            (Addr, Char) => (Code::And, 0xff),
            (Int, Char) => (Code::IntToChar, 0),
            (Int, Float) => (Code::IntToFloat, 0),
            (Addr, Float) => (Code::AddrToFloat, 0),
            (Float, Int) => (Code::FloatToInt, 0),
            (Float, Addr) => (Code::FloatToAddr, 0),
            _ => return value,
        };
        let mask = self.cache.constant(mask);
        self.compute(code, to, value.register, mask)
    }
}
