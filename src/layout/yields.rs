//! What each stope of a layout yields, worked out once.

use crate::candidates::{Site, Stope, Yield};
use std::collections::BTreeMap;
use std::ops::Range;

pub struct Yields {
    of_stope: BTreeMap<Stope, Vec<Yield>>,
    realisations: usize,
}

impl Yields {
    /// From the exact solids.
    pub fn exact(site: &Site, stopes: &[Stope], realisations: Range<usize>) -> Self {
        let of_stope = stopes.iter().map(|stope| (*stope, site.yields(stope, realisations.clone())));
        Self { of_stope: of_stope.collect(), realisations: realisations.len() }
    }

    /// As the search values them, in the design realisations.
    pub(super) fn searched(site: &Site, stopes: &[Stope]) -> Self {
        let of_stope = stopes.iter().map(|stope| (*stope, site.searched_yields(stope)));
        Self { of_stope: of_stope.collect(), realisations: site.model.design_realisations }
    }

    pub(super) fn of(&self, stope: &Stope) -> &[Yield] {
        &self.of_stope[stope]
    }

    /// What some of the stopes yield together in each realisation.
    pub fn total(&self, stopes: &[Stope]) -> Vec<Yield> {
        let mut sums = vec![Yield::default(); self.realisations];
        for stope in stopes {
            sums.iter_mut().zip(self.of(stope)).for_each(|(sum, mined)| sum.add(mined));
        }
        sums
    }

    /// The stopes' mean value before the costs of mining and processing.
    pub(super) fn revenue(&self, site: &Site) -> f64 {
        let of_stope = |(stope, yields): (&Stope, &Vec<Yield>)| {
            let mean = Yield::mean(yields);
            mean.value + site.fitted_terms(site.solid(stope).up[0]).cost(&mean)
        };
        self.of_stope.iter().map(of_stope).sum()
    }
}
