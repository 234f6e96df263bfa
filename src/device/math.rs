//! Arithmetic that the instruction sets lack, with the same bits on every platform.

/// Replaces every NaN by one fixed NaN. Hardware disagrees on a NaN's sign and payload, and Vack can see both.
#[inline]
pub(crate) fn portable(result: f64) -> f64 {
    if result.is_nan() {
        std::hint::cold_path();
        return f64::from_bits(0x7ff8 << 48);
    }
    result
}

pub(crate) fn shift_left(value: i64, places: u32) -> i64 {
    value.unbounded_shl(places)
}

/// Keeps the sign, so it divides by a power of two and rounds down.
pub(crate) fn shift_right(value: i64, places: u32) -> i64 {
    value.unbounded_shr(places)
}

/// Rounds towards minus infinity, and wraps. `b` is not 0.
#[inline(always)]
pub(crate) fn divide_down(a: i64, b: i64) -> i64 {
    let (quotient, remainder) = (a.wrapping_div(b), a.wrapping_rem(b));
    quotient - i64::from(remainder != 0 && (remainder ^ b) < 0)
}

/// The remainder with the sign of `b`, which is not 0.
#[inline(always)]
pub(crate) fn modulo(a: i64, b: i64) -> i64 {
    let remainder = a.wrapping_rem(b);
    if remainder != 0 && (remainder ^ b) < 0 { remainder + b } else { remainder }
}

pub(crate) fn modulo_float(a: f64, b: f64) -> f64 {
    let remainder = a % b;
    if remainder == 0.0 {
        0.0_f64.copysign(b)
    } else if (remainder < 0.0) != (b < 0.0) {
        remainder + b
    } else {
        remainder
    }
}

/// Whether an `int` holds `float`, rounded in any way.
#[inline(always)]
pub(crate) fn fits_int(float: f64) -> bool {
    (i64::MIN as f64..i64::MAX as f64).contains(&float)
}

/// It saturates, and stands in for `f64::floor`, which calls the C library on x86-64.
#[inline(always)]
pub(crate) fn floor(float: f64) -> i64 {
    let whole = float as i64;
    whole.saturating_sub((whole as f64 > float).into())
}

/// As `0xRRGGBB`, if each is from 0 to 255.
#[inline(always)]
pub(crate) fn rgb(r: i64, g: i64, b: i64) -> Option<u32> {
    ((r | g | b) as u64 <= 0xff).then_some((r << 16 | g << 8 | b) as u32)
}
