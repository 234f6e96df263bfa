//! Signals from 600: arithmetic that rounds down, and that faults where it has no right answer.

use super::basic::{SLOW_CALL, slow};
use crate::device::Value;
use crate::device::math;
use crate::device::picture::Color;
use crate::device::signal::{Intrinsic, Refusal};

rows! { bus;
    #[intrinsic = Some(Intrinsic::DivideDown), is_pure = true]
    divide_down(a: i64 as Whole, b: i64 as Whole) -> i64 { math::divide_down(a, divisor(b)?) }
    #[intrinsic = Some(Intrinsic::Modulo), is_pure = true]
    modulo(a: i64 as Whole, b: i64 as Whole) -> i64 { math::modulo(a, divisor(b)?) }
    #[is_pure = true]
    modulo_float(a: f64, b: f64) -> f64 { slow(bus, math::modulo_float(a, b)) }
    #[intrinsic = Some(Intrinsic::CheckedFloor), is_pure = true]
    checked_floor(value: f64) -> i64 { math::floor(fitting(value)?) }
    #[is_pure = true]
    checked_ceil(value: f64) -> i64 { fitting(value)?.ceil() as i64 }
    #[is_pure = true]
    checked_round(value: f64) -> i64 { fitting(value)?.round() as i64 }
    #[is_pure = true]
    pow(base: f64, exponent: f64) -> f64 { slow(bus, libm::pow(base, exponent)) }
    random_between(low: f64, high: f64) -> f64 {
        bus.charge(SLOW_CALL);
        let (low, high) = if high < low { (high, low) } else { (low, high) };
        let number = low + (high - low) * bus.devices.random.fraction();
        // Rounding can reach the bound, which is left out.
        math::portable(if number >= high { low } else { number })
    }
    #[is_pure = true]
    range_length(from: i64 as Whole, to: i64 as Whole, step: i64 as Whole, inclusive: i64 as Whole) -> i64 {
        if step == 0 {
            return Err(Refusal("a loop's `step` is 0, so it would never end".into()));
        }
        let distance = (i128::from(to) - i128::from(from)) * i128::from(step.signum()) + i128::from(inclusive != 0);
        let length = (distance.max(0) as u128).div_ceil(step.unsigned_abs().into());
        // A length past the greatest `int` wraps, and still leads to the right last value.
        u64::try_from(length).unwrap_or(u64::MAX) as i64
    }
    #[intrinsic = Some(Intrinsic::Rgb), is_pure = true]
    rgb(r: i64 as Whole, g: i64 as Whole, b: i64 as Whole) -> Color {
        let outside = || Refusal(format!("`rgb` takes numbers from 0 to 255, not {r}, {g} and {b}; `clamp` keeps one inside"));
        Color::from_hex(math::rgb(r, g, b).ok_or_else(outside)?)
    }
}

fn divisor(b: i64) -> Result<i64, Refusal> {
    if b == 0 { Err(Refusal("an int is divided by zero".into())) } else { Ok(b) }
}

fn fitting(value: f64) -> Result<f64, Refusal> {
    if math::fits_int(value) {
        Ok(value)
    } else {
        Err(Refusal(format!("no int holds {}", Value::Float(value))))
    }
}
