//! Tries every layout of a tiny mine, straight from the words of `docs/model.md`.

use super::drive::bend_metres;
use super::mine::{Access, Mine};
use super::planner::Place;
use super::rule::Rule;
use stopewise::candidates::Site;

/// Layouts to try before giving up on a mine.
const BUDGET: usize = 60_000;

struct Stope {
    /// Among the candidates.
    number: usize,
    place: Place,
    /// Tonnes, ore, metal, value and net revenue in each realisation.
    yields: Vec<[f64; 5]>,
}

pub struct Oracle<'a> {
    pub mine: &'a Mine,
    pub off: Option<Rule>,
}

/// The metres beyond the drift that a stope needs from one access.
struct Reach {
    main_crosscut: f64,
    /// Towards the start of the strike, and towards its end.
    bends: [f64; 2],
    crosscut: f64,
}

/// The optimum and the number of candidates, unless there are too many layouts. The optimum is minus infinity if
/// no layout keeps the planner's choices. Only the routes are taken from `site`.
pub fn best_objective(mine: &Mine, site: &Site, off: Option<Rule>) -> Option<(f64, usize)> {
    let oracle = Oracle { mine, off };
    let candidates = oracle.candidates();
    let mut layouts = vec![Vec::new()];
    oracle.extend(&mut Vec::new(), &candidates.iter().collect::<Vec<_>>(), &mut layouts)?;
    layouts.retain(|layout| oracle.meets_demands(layout.iter().map(|stope| stope.place)));
    let accesses = &mine.accesses[..if oracle.on(Rule::OtherAccesses) { mine.accesses.len() } else { 1 }];
    let objectives = accesses.iter().map(|access| oracle.best_with(access, site, &layouts, &candidates));
    Some((objectives.fold(f64::NEG_INFINITY, f64::max), candidates.len()))
}

impl Oracle<'_> {
    pub fn on(&self, rule: Rule) -> bool {
        self.off != Some(rule)
    }

    fn number(&self, path: &str) -> f64 {
        self.mine.settings.pointer(path).and_then(|value| value.as_f64()).unwrap_or(0.0)
    }

    fn optional(&self, rule: Rule, path: &str) -> Option<f64> {
        self.mine.settings.pointer(path).and_then(|value| value.as_f64()).filter(|_| self.on(rule))
    }

    fn term(&self, rule: Rule, path: &str) -> f64 {
        self.optional(rule, path).unwrap_or(0.0)
    }

    fn zone_at(&self, at: [usize; 3]) -> Option<usize> {
        let inside = (0..3).all(|axis| at[axis] < self.mine.counts[axis]);
        let waste = inside && !(self.mine.excluded && self.on(Rule::Excluded));
        self.mine.blocks.iter().find(|block| block.0 == at).map(|block| block.1.zone).or(waste.then_some(0))
    }

    /// Every shape wherever it fits in its zone.
    pub fn places(&self) -> Vec<Place> {
        let mut found = Vec::new();
        for (index, zone) in self.mine.zones.iter().enumerate() {
            let own: Vec<_> =
                cells([0; 3], self.mine.counts).filter(|&at| self.zone_at(at) == Some(index)).collect();
            let lowest = own.iter().map(|at| at[2]).min().unwrap_or(0);
            let shapes: std::collections::BTreeSet<_> = zone.shapes.iter().collect();
            for &low in own.iter().filter(|at| ((at[2] - lowest) % zone.height).is_multiple_of(zone.step)) {
                for high in shapes.iter().map(|shape| [0, 1, 2].map(|axis| low[axis] + shape[axis])) {
                    if cells(low, high).all(|at| own.contains(&at)) {
                        found.push(Place { zone: index, low, high });
                    }
                }
            }
        }
        found
    }

    fn candidates(&self) -> Vec<Stope> {
        let mut found = Vec::new();
        for place in self.places().into_iter().filter(|&place| self.allows(place)) {
            let realisations = 0..self.mine.blocks[0].1.grades.len();
            let yields: Vec<_> = realisations.map(|s| self.mined(place.low, place.high, s)).collect();
            if self.is_rich_enough(&yields) || (self.locks(place) && self.on(Rule::LockOverrides)) {
                found.push(Stope { number: found.len(), place, yields });
            }
        }
        found
    }

    fn is_rich_enough(&self, yields: &[[f64; 5]]) -> bool {
        let most = self.optional(Rule::LossScreen, "/max_loss_probability").unwrap_or(1.0);
        let sum = |k: usize| yields.iter().map(|mined| mined[k]).sum::<f64>();
        yields.iter().filter(|mined| mined[3] < 0.0).count() as f64 <= most * yields.len() as f64
            && sum(2) / sum(0) >= self.term(Rule::StopeCutoff, "/economics/stope_cutoff")
            && sum(4) / sum(0) >= self.term(Rule::StopeCutoffValue, "/economics/stope_cutoff_value")
    }

    fn mined(&self, low: [usize; 3], high: [usize; 3], s: usize) -> [f64; 5] {
        let size = self.mine.size;
        let width = (high[0] - low[0]) as f64 * size[0];
        let walls = 2.0 * self.term(Rule::Overbreak, "/mining/overbreak") / width;
        let dilution = self.term(Rule::Dilution, "/mining/dilution") + walls;
        let drawn = self.optional(Rule::MiningRecovery, "/mining/recovery").unwrap_or(1.0);
        let kept = 1.0 - self.term(Rule::Royalty, "/economics/royalty");
        let price =
            self.number("/economics/price") * kept - self.term(Rule::SellingCost, "/economics/selling_cost");
        let copper_price = self
            .optional(Rule::ByProduct, "/economics/by_products/0/price")
            .map_or(0.0, |p| p * kept - 500.0);
        let depth = (self.mine.counts[2] - low[2]) as f64 * size[2];
        let by_depth = depth * self.term(Rule::DepthCost, "/economics/mining_cost_per_m_depth");
        let mut sums = [0.0; 5];
        for at in cells(low, high) {
            let block = self.mine.blocks.iter().find(|block| block.0 == at);
            let (density, grade, copper) =
                block.map_or((2.5, 0.0, 0.0), |(_, b)| (b.density, b.grades[s], b.copper));
            let in_place = drawn * density * size.iter().product::<f64>();
            let tonnes = in_place * (1.0 + dilution);
            sums[0] += tonnes;
            sums[3] -= tonnes * (self.number("/economics/mining_cost") + by_depth);
            if grade >= self.term(Rule::Cutoff, "/economics/cutoff") {
                let metal = in_place * (grade + dilution * self.number("/mining/dilution_grade"));
                sums[1] += tonnes;
                sums[2] += metal;
                sums[4] += metal * self.number("/economics/recovery") * price
                    + in_place * copper / 100.0 * 0.8 * copper_price;
                sums[3] -= tonnes * self.number("/economics/processing_cost");
            }
        }
        sums[3] += sums[4];
        sums
    }

    fn clash(&self, a: Place, b: Place) -> bool {
        let (first, second) = (&self.mine.zones[a.zone], &self.mine.zones[b.zone]);
        let pillar = |axis: usize| {
            let applies = self.on([Rule::Longitudinal, Rule::Rib, Rule::Sill][axis]);
            if applies { first.pillars[axis].max(second.pillars[axis]) } else { 0 }
        };
        let apart = |axis: usize| {
            a.low[axis] >= b.high[axis] + pillar(axis) || b.low[axis] >= a.high[axis] + pillar(axis)
        };
        let levels_apart = a.low[2] >= b.low[2] + second.height + pillar(2)
            || b.low[2] >= a.low[2] + first.height + pillar(2);
        if a.zone == b.zone && a.low[2] != b.low[2] {
            !levels_apart
        } else {
            (a.zone == b.zone || self.on(Rule::Contact)) && !levels_apart && !apart(0) && !apart(1)
        }
    }

    fn extend<'a>(
        &self,
        chosen: &mut Vec<&'a Stope>,
        free: &[&'a Stope],
        layouts: &mut Vec<Vec<&'a Stope>>,
    ) -> Option<()> {
        for (index, &stope) in free.iter().enumerate() {
            chosen.push(stope);
            layouts.push(chosen.clone());
            (layouts.len() < BUDGET).then_some(())?;
            let still: Vec<_> = free[index + 1..]
                .iter()
                .copied()
                .filter(|other| !self.clash(stope.place, other.place))
                .collect();
            self.extend(chosen, &still, layouts)?;
            chosen.pop();
        }
        Some(())
    }

    fn reach(&self, access: &Access, site: &Site, place: Place) -> Reach {
        let ([low, high], at) = (self.mine.faces(place), access.at[1]);
        let route = site.route(place.zone, low[2]);
        let drive = route.across((low[1] + high[1]) / 2.0);
        let counted = |rule: Rule, metres: f64| if self.on(rule) { metres } else { 0.0 };
        Reach {
            main_crosscut: counted(Rule::MainCrosscut, (route.across(at) - access.at[0]).abs()),
            bends: [[low[1], at], [at, high[1]]]
                .map(|along| counted(Rule::Bends, bend_metres(&route, along))),
            crosscut: counted(Rule::StopeCrosscut, (low[0] - drive).max(drive - high[0]).max(0.0)),
        }
    }

    fn best_with(&self, access: &Access, site: &Site, layouts: &[Vec<&Stope>], candidates: &[Stope]) -> f64 {
        let face = |axis: usize, index: usize| index as f64 * self.mine.size[axis];
        let reaches: Vec<_> = candidates.iter().map(|stope| self.reach(access, site, stope.place)).collect();
        let in_pillar: Vec<_> =
            candidates.iter().map(|stope| self.is_in_pillar(access, stope.place)).collect();
        let (level_cost, crosscut_cost) =
            (self.term(Rule::LevelCost, "/economics/level_cost"), self.number("/economics/crosscut_cost"));
        let slope = access
            .gradient
            .filter(|_| self.on(Rule::Ramp))
            .map_or(1.0, |gradient| 1.0 / gradient.atan().sin());
        let per_depth = if self.on(Rule::AccessCost) { access.cost * slope } else { 0.0 };
        let drift_cost = self.term(Rule::DriftCost, "/economics/drift_cost");
        let limits = [
            (access.hoisting.filter(|_| self.on(Rule::Hoisting)), "hoisting", "mining_cost"),
            (self.optional(Rule::Processing, "/capacities/processing"), "processing", "processing_cost"),
            (self.optional(Rule::Development, "/capacities/development"), "development", "drift_cost"),
        ]
        .map(|(limit, penalty, cost)| {
            (
                limit,
                self.number(&format!("/penalties/{penalty}")) * self.number(&format!("/economics/{cost}")),
            )
        });
        let reward = self.term(Rule::MetalReward, "/penalties/metal") * self.number("/economics/price");
        let (weight, tail) =
            (self.term(Rule::Tail, "/risk/weight"), self.optional(Rule::Tail, "/risk/tail").unwrap_or(1.0));
        let is_firm = self.mine.settings["risk"]["firm_capacities"] == true && self.on(Rule::FirmCapacities);
        let firmness = if is_firm { 1.0 + weight } else { 1.0 };

        let objective = |layout: &Vec<&Stope>| {
            let Some(deepest) = layout.iter().map(|stope| stope.place.low[2]).min() else { return 0.0 };
            let (mut cost, mut drift) = (per_depth * (access.at[2] - face(2, deepest)).max(0.0), 0.0);
            for stopes in layout.chunk_by(|a, b| a.place.level() == b.place.level()) {
                drift += stopes
                    .iter()
                    .map(|stope| face(1, stope.place.high[1]) - access.at[1])
                    .fold(0.0, f64::max);
                drift +=
                    stopes.iter().map(|stope| access.at[1] - face(1, stope.place.low[1])).fold(0.0, f64::max);
                let own = || stopes.iter().map(|stope| &reaches[stope.number]);
                let bends = [0, 1].map(|way| own().map(|reach| reach.bends[way]).fold(0.0, f64::max));
                let crosscuts =
                    reaches[stopes[0].number].main_crosscut + own().map(|reach| reach.crosscut).sum::<f64>();
                cost += level_cost + crosscut_cost * (crosscuts + bends[0] + bends[1]);
            }
            cost += drift * drift_cost;
            let count = layout[0].yields.len();
            let (mut mean, mut profits) = (0.0, Vec::new());
            for s in 0..count {
                let [tonnes, ore, metal, value] =
                    [0, 1, 2, 3].map(|k| layout.iter().map(|stope| stope.yields[s][k]).sum::<f64>());
                let over = limits.iter().zip([tonnes, ore, drift]);
                let penalty: f64 =
                    over.map(|((limit, rate), used)| limit.map_or(0.0, |l| rate * (used - l).max(0.0))).sum();
                mean += (value - cost + firmness * (reward * metal - penalty)) / count as f64;
                profits.push(value - cost);
            }
            // Rockafellar and Uryasev's form of CVaR, whose maximum lies on one of the profits.
            let shortfall = |t: f64| {
                profits.iter().map(|profit| (t - profit).max(0.0)).sum::<f64>() / (tail * count as f64)
            };
            mean + weight * profits.iter().map(|&t| t - shortfall(t)).fold(f64::NEG_INFINITY, f64::max)
        };
        let is_clear = |layout: &&Vec<&Stope>| layout.iter().all(|stope| !in_pillar[stope.number]);
        layouts.iter().filter(is_clear).map(objective).fold(f64::NEG_INFINITY, f64::max)
    }
}

/// Layer by layer, so that a level's candidates stay together.
fn cells(low: [usize; 3], high: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (low[2]..high[2])
        .flat_map(move |z| (low[1]..high[1]).flat_map(move |y| (low[0]..high[0]).map(move |x| [x, y, z])))
}
