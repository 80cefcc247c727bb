//! The totals that any number of stopes of given loads can add up to, wherever they stand.

/// Totals are listed one by one up to this many of their common step. Past it, every multiple is taken to be one.
const MOST_LISTED: i64 = 4096;

pub struct Totals {
    step: i64,
    /// For each multiple of the step, whether it is a total.
    is_total: Vec<bool>,
}

impl Totals {
    /// Those above `most` are not asked for.
    pub fn new(loads: &[i64], most: i64) -> Self {
        let step = loads.iter().copied().fold(0, common_divisor).max(1);
        let mut is_total =
            vec![false; if most / step < MOST_LISTED { (most / step) as usize + 1 } else { 0 }];
        is_total.iter_mut().take(1).for_each(|nothing| *nothing = true);
        for size in loads.iter().map(|load| (load / step).min(MOST_LISTED) as usize) {
            // A load that is a total already adds no new ones.
            if is_total.get(size) == Some(&false) {
                (size..is_total.len()).for_each(|total| is_total[total] |= is_total[total - size]);
            }
        }
        Self { step, is_total }
    }

    /// The nearest total at or below `load`, and the nearest above it.
    pub fn around(&self, load: f64) -> [i64; 2] {
        let may_be =
            |&count: &i64| usize::try_from(count).ok().and_then(|at| self.is_total.get(at)) != Some(&false);
        let count = ((load / self.step as f64) as i64).min(i64::MAX / 2);
        let nearest = [(0..=count).rev().find(may_be), (count + 1..).find(may_be)];
        nearest.map(|count| count.unwrap_or(0).saturating_mul(self.step))
    }
}

pub fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_totals_have_gaps_and_large_ones_only_a_step() {
        let loads = [40, 90, 40, 0, 130];
        assert_eq!(Totals::new(&loads, 400).around(230.0), [220, 240]);
        assert_eq!(Totals::new(&loads, 400).around(35.0), [0, 40]);
        assert_eq!(Totals::new(&loads, 1_000_000).around(235.0), [230, 240]);
    }
}
