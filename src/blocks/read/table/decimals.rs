//! A *plain* decimal is an exact whole number over an exact power of ten, so that one division rounds it correctly.

/// A float holds any whole number of this many digits.
const EXACT_DIGITS: usize = 15;
pub const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// The number in a cell that has only a minus, digits and a decimal mark.
#[inline(always)]
pub fn any_decimal(cell: &[u8], mark: Option<u8>) -> Option<f64> {
    let (is_negative, unsigned) = cell.strip_prefix(b"-").map_or((false, cell), |rest| (true, rest));
    let (mut mantissa, mut marked) = (0u64, None);
    for (place, &byte) in unsigned.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ 0..=9 => mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into()),
            _ if Some(byte) == mark && marked.is_none() => marked = Some(place),
            _ => return None,
        }
    }
    let digits = unsigned.len() - usize::from(marked.is_some());
    (1..=EXACT_DIGITS).contains(&digits).then(|| {
        let size = mantissa as i64 as f64 / POWERS[digits - marked.unwrap_or(digits)];
        if is_negative { 0.0 - size } else { size }
    })
}
