//! Sums over realisations, two at a time.
//!
//! The compiler may not reorder a sum of floats, and in wasm a choice between floats is a branch. Lanes have neither
//! trouble. The order of the additions is fixed here, so every machine gets the same sum.

pub use wide::f64x2 as Lanes;

/// Adds up each of the `terms` that the numbers give.
#[inline(always)]
pub fn sums<const N: usize>(numbers: &[f64], terms: impl Fn(Lanes) -> [Lanes; N]) -> [f64; N] {
    let (pairs, rest) = numbers.as_chunks();
    let mut sums = [Lanes::ZERO; N];
    for &pair in pairs {
        sums.iter_mut().zip(terms(Lanes::from(pair))).for_each(|(sum, term)| *sum += term);
    }
    let last = rest.first().map_or([Lanes::ZERO; N], |&last| terms(Lanes::splat(last)));
    std::array::from_fn(|term| both(sums[term]) + last[term].as_array()[0])
}

#[inline(always)]
pub fn both(lanes: Lanes) -> f64 {
    lanes.as_array()[0] + lanes.as_array()[1]
}

/// One in each lane where a comparison held, and else zero.
#[inline(always)]
pub fn counted(comparison: Lanes) -> Lanes {
    comparison & Lanes::ONE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_number_counts_once_however_many_there_are() {
        let numbers = [1.0, 2.0, 4.0, 8.0, 16.0];
        for count in 0..=numbers.len() {
            let terms = |pair: Lanes| [pair, counted(pair.simd_gt(Lanes::splat(1.5)))];
            let expected = [2f64.powi(count as i32) - 1.0, count.saturating_sub(1) as f64];
            assert_eq!(sums(&numbers[..count], terms), expected);
        }
    }
}
