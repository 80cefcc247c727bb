//! Finds the few among many stopes that come near another along strike.

use super::axes::{Span, length};
use crate::order::{Arrange, larger};

pub struct Lineup {
    /// Each span and its number, in order of their starts.
    spans: Vec<(Span, usize)>,
    longest: f64,
}

impl Lineup {
    /// Numbers the spans in the order given.
    pub fn new(spans: &mut dyn Iterator<Item = Span>) -> Self {
        let mut spans: Vec<(Span, usize)> = spans.zip(0..).collect();
        spans.arrange_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        Self { longest: spans.iter().map(|&(span, _)| length(span)).fold(0.0, larger), spans }
    }

    /// The numbers of those that come within `margin` of `span`, in order of their starts.
    #[inline]
    pub fn near(&self, span: Span, margin: f64) -> impl Iterator<Item = usize> {
        let (from, to) = (span[0] - margin, span[1] + margin);
        let first = self.spans.partition_point(|(own, _)| own[0] + self.longest < from);
        let started = self.spans[first..].iter().take_while(move |(own, _)| own[0] <= to);
        started.filter(move |(own, _)| own[1] >= from).map(|&(_, number)| number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_finds_what_comparing_every_pair_finds() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut draw = |most: u8| f64::from(rng.random_range(0..most));
        let spans: Vec<Span> =
            (0..60).map(|_| (draw(100), draw(20))).map(|(at, long)| [at, at + long]).collect();
        let lineup = Lineup::new(&mut spans.iter().copied());
        for &span in &spans {
            let margin = draw(5);
            let is_near =
                |&other: &usize| (spans[other][0] - span[1]).max(span[0] - spans[other][1]) <= margin;
            let mut found: Vec<usize> = lineup.near(span, margin).collect();
            found.sort_unstable();
            assert_eq!(found, (0..spans.len()).filter(is_near).collect::<Vec<_>>());
        }
    }
}
