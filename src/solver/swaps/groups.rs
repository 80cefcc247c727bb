//! Swaps of several stopes that pay only together.

use super::{Placed, Swap, Swaps, Vicinity};
use crate::order::Arrange;
use crate::solver::plan::Plan;

/// A swap moves at most this many stopes. Larger ones are no small change, and slow to compare.
const MOST_MOVED: usize = 200;
/// The faces at which a drift's end is tried, each way.
const MOST_FACES: usize = 6;

impl Swaps<'_> {
    /// The swaps that together turn one of the draft's plans into `other`: one for each cluster of
    /// stopes in which the two clash.
    pub fn towards(&self, vicinity: &Vicinity, other: &Plan) -> Vec<Swap> {
        let own = &self.draft.plans[vicinity.plan].stopes;
        let missing = other.stopes.iter().filter(|candidate| own.binary_search(candidate).is_err());
        let new: Vec<Placed> = missing.map(|&candidate| self.placed(vicinity.plan, candidate)).collect();
        // Each new stope leads on to a later one of its cluster, and the last stands for them all.
        let mut later: Vec<usize> = (0..new.len()).collect();
        let mut ousted_by = vec![None; vicinity.stopes.len()];
        for (number, &stope) in new.iter().enumerate() {
            for place in self.in_the_way(vicinity, stope) {
                let mut member = ousted_by[place].replace(number).unwrap_or(number);
                while member != number {
                    let next = std::mem::replace(&mut later[member], number);
                    member = if next == member { number } else { next };
                }
            }
        }
        for number in (0..new.len()).rev() {
            later[number] = later[later[number]];
        }
        let mut clusters: Vec<(Vec<Placed>, Vec<usize>)> = vec![Default::default(); new.len()];
        new.iter().zip(&later).for_each(|(&stope, &last)| clusters[last].0.push(stope));
        for (&index, number) in vicinity.stopes.iter().zip(ousted_by) {
            number.into_iter().for_each(|number| clusters[later[number]].1.push(index));
        }
        clusters
            .into_iter()
            .filter(|(new, out)| (2..=MOST_MOVED).contains(&new.len()) && self.is_allowed(new, out))
            .map(|(new, out)| self.swap(new, out))
            .collect()
    }

    /// The swaps that end a plan's drift sooner. A stretch of drift is saved only when all of its stopes go.
    pub fn cutting_back(&self, plan: usize) -> Vec<Swap> {
        let mut swaps = Vec::new();
        for end in 0..2 {
            let mut own: Vec<usize> = self.stopes_of(plan).collect();
            own.arrange_by(|&a, &b| self.stopes[b].reach(end).total_cmp(&self.stopes[a].reach(end)));
            let reaches: Vec<f64> = own.iter().map(|&index| self.stopes[index].reach(end)).collect();
            for count in whole_rows(&reaches).filter(|&count| count < own.len()) {
                let mut out = own[..count].to_vec();
                out.arrange_by(Ord::cmp);
                swaps.extend(self.is_allowed(&[], &out).then(|| self.swap(Vec::new(), out)));
            }
        }
        swaps
    }

    /// The swaps that carry a plan's drift on, with those stopes of `other` that lie beyond it and are in no one's way.
    pub fn carrying_on(&self, vicinity: &Vicinity, other: &Plan) -> Vec<Swap> {
        let mut swaps = Vec::new();
        for end in 0..2 {
            let own = self.stopes_of(vicinity.plan).map(|index| self.stopes[index].reach(end));
            let farthest = own.fold(f64::NEG_INFINITY, f64::max);
            let is_free = |&stope: &Placed| {
                stope.reach(end) > farthest && self.in_the_way(vicinity, stope).next().is_none()
            };
            let mut new: Vec<Placed> = other
                .stopes
                .iter()
                .map(|&candidate| self.placed(vicinity.plan, candidate))
                .filter(is_free)
                .collect();
            new.arrange_by(|a, b| a.reach(end).total_cmp(&b.reach(end)));
            let reaches: Vec<f64> = new.iter().map(|stope| stope.reach(end)).collect();
            let allowed =
                whole_rows(&reaches).map(|count| &new[..count]).filter(|new| self.is_allowed(new, &[]));
            swaps.extend(allowed.map(|new| self.swap(new.to_vec(), Vec::new())));
        }
        swaps
    }
}

impl Placed {
    /// How far out it takes a drift's low end (0) or its high one.
    fn reach(&self, end: usize) -> f64 {
        [-self.along[0], self.along[1]][end]
    }
}

/// The counts of two or more that part no equal reaches, in a sorted list.
fn whole_rows(reaches: &[f64]) -> impl Iterator<Item = usize> {
    let counts = 2..=reaches.len().min(MOST_MOVED);
    counts.filter(|&count| reaches.get(count) != Some(&reaches[count - 1])).take(MOST_FACES)
}
