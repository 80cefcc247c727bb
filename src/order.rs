//! Comparison for hot loops.

/// The larger of two numbers, neither of which is NaN. In wasm, `f64::max` is a function call.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// The smaller of two numbers, neither of which is NaN.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
