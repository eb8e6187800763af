//! Comparing and printing the numbers in the guard's summaries.

/// Whether two numbers are equal apart from the rounding of 32-bit floats. NaN equals NaN.
pub(super) fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-5 * a.abs().min(b.abs()) || a.is_nan() && b.is_nan()
}

/// Rounds a number to four significant digits, for a message.
pub(super) fn rounded(number: f64) -> f32 {
    format!("{number:.3e}").parse().unwrap_or(f32::NAN)
}
