//! C's `%g`, which `logf` prints with.

const DIGITS: i32 = 6;

pub(super) fn general_format(float: f64) -> String {
    if !float.is_finite() {
        let sign = if float.is_sign_negative() { "-" } else { "" };
        return format!("{sign}{}", if float.is_nan() { "nan" } else { "inf" });
    }
    // Rounding can carry into the exponent, so the exponent is read from the rounded text.
    let scientific = format!("{float:.*e}", DIGITS as usize - 1);
    let (mantissa, exponent) = scientific.split_once('e').expect("a finite float has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if (-4..DIGITS).contains(&exponent) {
        without_trailing_zeros(&format!("{float:.*}", (DIGITS - 1 - exponent) as usize)).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(mantissa))
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_as_printf_prints_them() {
        let cases = [
            (0.0, "0"),
            (-0.0, "-0"),
            (10.3, "10.3"),
            (100_000.0, "100000"),
            (999_999.5, "1e+06"),
            (100_000.5, "100000"),
            (1_234_565.0, "1.23456e+06"),
            (0.0001, "0.0001"),
            (0.000_099_999_99, "0.0001"),
            (0.000_012_5, "1.25e-05"),
            (5e-324, "4.94066e-324"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::from_bits(u64::MAX), "-nan"),
        ];
        for (float, printed) in cases {
            assert_eq!(general_format(float), printed);
        }
    }
}
