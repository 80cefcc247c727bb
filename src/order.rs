//! Comparison for hot loops, and sorting for cold ones.

use std::cmp::Ordering;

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

/// Stable sorts that all share one copy of the code. Each use of the standard ones adds 3 kB to the gzipped wasm,
/// which only long lists and hot loops repay.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let partners = swaps_to_sort(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        partners.into_iter().enumerate().for_each(|(place, partner)| self.swap(place, partner));
    }
}

/// For each place in turn, the one to swap it with.
#[inline(never)]
fn swaps_to_sort(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // What stood at an earlier place has been swapped to that place's partner.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_arranges_as_the_standard_stable_sort_does() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        for count in 0..80 {
            let mut ours: Vec<(u8, u32)> = (0..count).map(|place| (rng.random_range(0..9), place)).collect();
            let mut theirs = ours.clone();
            ours.arrange_by_key(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
