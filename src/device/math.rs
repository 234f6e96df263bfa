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
