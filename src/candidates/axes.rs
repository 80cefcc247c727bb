//! The mine's axes, and stretches of them.

use crate::order::{larger, smaller};

pub const ACROSS: usize = 0;
pub const ALONG: usize = 1;
pub const UP: usize = 2;

/// A stretch of one axis: from and to, in metres.
pub type Span = [f64; 2];

/// Metres. Two things that overlap by less than this only touch: it is rounding noise.
pub const TOUCH: f64 = 1e-6;

/// Whether two stretches do more than touch. One of no length must lie inside the other.
#[inline]
pub fn overlap(a: Span, b: Span) -> bool {
    a[0] < b[1] - TOUCH && b[0] < a[1] - TOUCH
}

/// What two stretches share. Its ends are crossed if they share nothing.
#[inline]
pub fn shared(a: Span, b: Span) -> Span {
    [larger(a[0], b[0]), smaller(a[1], b[1])]
}

/// The shortest stretch that holds both.
#[inline]
pub fn hull(a: Span, b: Span) -> Span {
    [smaller(a[0], b[0]), larger(a[1], b[1])]
}

/// What [`hull`] starts from.
pub const NOWHERE: Span = [f64::INFINITY, f64::NEG_INFINITY];

#[inline]
pub fn widened([from, to]: Span, margin: f64) -> Span {
    [from - margin, to + margin]
}

#[inline]
pub fn middle([from, to]: Span) -> f64 {
    (from + to) / 2.0
}

#[inline]
pub fn length([from, to]: Span) -> f64 {
    to - from
}
