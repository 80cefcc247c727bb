//! Which stopes may stand together, and what they then earn.

use super::geometry::{Grown, overlaps};
use super::rule::Rule;
use super::stopes::{Candidate, Rules};
use crate::exhaustive::drive::bend_metres;
use crate::walls::range;
use stopewise::candidates::{Stope, Yield};
use stopewise::scenario::Access;

/// Whether two stopes are fitted in one zone, with one floor, start, length and height.
pub fn share_panel(a: &Candidate, b: &Candidate) -> bool {
    matches!((a.stope, b.stope), (Stope::Fitted(a), Stope::Fitted(b)) if (a.zone, a.place) == (b.zone, b.place))
}

/// What some stopes yield together in each realisation.
pub fn total(stopes: &[&Candidate]) -> Vec<Yield> {
    let mut sums = vec![Yield::default(); stopes[0].yields.len()];
    for (sum, mined) in stopes.iter().flat_map(|stope| stope.yields.iter().enumerate()) {
        let sum = &mut sums[sum];
        (sum.tonnes, sum.ore) = (sum.tonnes + mined.tonnes, sum.ore + mined.ore);
        (sum.metal, sum.value) = (sum.metal + mined.metal, sum.value + mined.value);
    }
    sums
}

impl Rules<'_> {
    fn grown<'a>(&self, stope: &'a Candidate, beside: &Candidate) -> Grown<'a> {
        let zones = [stope, beside].map(|candidate| &self.scenario.zones[candidate.stope.zone()]);
        let [own, theirs] = zones.map(|zone| [zone.longitudinal_pillar, zone.rib_pillar, zone.sill_pillar]);
        let is_contact = stope.stope.zone() != beside.stope.zone();
        let pillars = [0, 1, 2].map(|axis| match self.off {
            Some(Rule::Contact) if is_contact => 0.0,
            Some(Rule::LargerPillar) => own[axis].min(theirs[axis]),
            Some(rule) if !is_contact && rule == [Rule::Longitudinal, Rule::Rib, Rule::Sill][axis] => 0.0,
            _ => own[axis].max(theirs[axis]),
        });
        Grown { shape: &stope.shape, pillars, level_height: zones[0].level_height }
    }

    /// Whether two stopes exclude each other wherever fitted walls stand.
    pub fn panels_clash(&self, a: &Candidate, b: &Candidate) -> bool {
        let (first, second) = (self.grown(a, b), self.grown(b, a));
        match a.stope {
            _ if a.stope.zone() != b.stope.zone() => false,
            _ if a.shape.up[0] != b.shape.up[0] => overlaps(first.up(), second.up()),
            Stope::Cuboid(_) => first.meets(&second),
            Stope::Fitted(_) => {
                self.on(Rule::RibsInLine) && !share_panel(a, b) && overlaps(first.along(), second.along())
            }
        }
    }

    pub fn too_close(&self, a: &Candidate, b: &Candidate) -> bool {
        self.grown(a, b).meets(&self.grown(b, a))
    }

    pub fn accesses(&self) -> &[Access] {
        let all = &self.scenario.accesses;
        if self.on(Rule::OtherAccesses) { all } else { &all[..1] }
    }

    /// The mean value with the reward for metal.
    pub fn reward(&self, yields: &[Yield]) -> f64 {
        let per_gram = self.scenario.penalties.metal * self.scenario.economics.price;
        yields.iter().map(|mined| mined.value + per_gram * mined.metal).sum::<f64>() / yields.len() as f64
    }

    fn crosscut_cost(&self, rule: Rule, metres: f64) -> f64 {
        if self.on(rule) { self.scenario.economics.crosscut_cost * metres } else { 0.0 }
    }

    /// What the stopes' own crosscuts cost.
    pub fn own_crosscuts(&self, stopes: &[&Candidate]) -> f64 {
        let metres = |Candidate { shape, route, .. }: &&Candidate| {
            let along = (shape.along[0] + shape.along[1]) / 2.0;
            let (drive, [near, far]) = (route.across(along), shape.across(along, shape.up[0]));
            (near - drive).max(drive - far).max(0.0)
        };
        self.crosscut_cost(Rule::StopeCrosscut, stopes.iter().map(metres).sum())
    }

    /// The objective of some stopes, which come level by level.
    pub fn objective(&self, access: &Access, stopes: &[&Candidate]) -> f64 {
        if stopes.is_empty() {
            return 0.0;
        }
        let (scenario, costs) = (self.scenario, &self.scenario.economics);
        let [across, at, collar] = self.mine.user_to_mine([access.x, access.y, access.z]);
        let depth = stopes.iter().map(|stope| collar - stope.shape.up[0]).fold(0.0, f64::max);
        let mut cost = access.cost_per_m * depth / access.gradient.map_or(1.0, |fall| fall.atan().sin());
        let mut drift = 0.0;
        for level in
            stopes.chunk_by(|a, b| (a.stope.zone(), a.shape.up[0]) == (b.stope.zone(), b.shape.up[0]))
        {
            let [from, to] = range(level.iter().flat_map(|stope| stope.shape.along).chain([at]));
            drift += to - from;
            cost += costs.level_cost
                + self.crosscut_cost(Rule::MainCrosscut, (level[0].route.across(at) - across).abs())
                + self.crosscut_cost(Rule::Bends, bend_metres(&level[0].route, [from, to]))
                + self.own_crosscuts(level);
        }
        cost += drift * costs.drift_cost;

        let (yields, limits, rates) = (total(stopes), &scenario.capacities, &scenario.penalties);
        let over = |used: f64, limit: Option<f64>| limit.map_or(0.0, |limit| (used - limit).max(0.0));
        let penalty = |mined: &Yield| {
            rates.hoisting * costs.mining_cost * over(mined.tonnes, access.hoisting_capacity)
                + rates.processing * costs.processing_cost * over(mined.ore, limits.processing)
                + rates.development * costs.drift_cost * over(drift, limits.development)
        };
        let count = yields.len() as f64;
        // Rockafellar and Uryasev's form of CVaR, whose maximum lies on one of the values.
        let shortfall = |t: f64| yields.iter().map(|mined| (t - mined.value).max(0.0)).sum::<f64>() / count;
        let tails = yields.iter().map(|mined| mined.value - shortfall(mined.value) / scenario.risk.tail);
        let worst = tails.fold(f64::NEG_INFINITY, f64::max) - cost;
        self.reward(&yields) - cost - yields.iter().map(penalty).sum::<f64>() / count
            + scenario.risk.weight * worst
    }
}
