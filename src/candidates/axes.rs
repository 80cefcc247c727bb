//! The mine's axes.

pub const ACROSS: usize = 0;
pub const ALONG: usize = 1;
pub const UP: usize = 2;

/// A stretch of one axis: from and to, in metres.
pub type Span = [f64; 2];
