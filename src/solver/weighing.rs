//! What prices and a node's rules make of a level of cuboids: each footprint's weight, and the drift's cost.

use super::instance::Instance;
use super::nesting::Nesting;
use super::node::{LevelRules, Rules};
use super::packing::{CellSums, Drift, Item};
use super::prices::Prices;
use crate::candidates::{ALONG, Cuboids};

const BARRED: f64 = f64::NEG_INFINITY;

pub struct Weighed<'a> {
    level: &'a Cuboids,
    pillars: [u32; 2],
    /// Each candidate's reward, less the prices of its amounts.
    worths: Vec<f64>,
    /// Each footprint's best height that is not banned.
    pub best: Vec<u32>,
    /// That candidate's worth after the contacts' prices, if the footprint is free to be chosen.
    pub weights: Vec<f64>,
    /// The best heights on the footprints that must be mined.
    pub required: Vec<u32>,
    /// What is still to pay.
    pub drift: Drift,
    /// A plan's worth, less that of the packing of its other stopes.
    pub offset: f64,
}

impl<'a> Weighed<'a> {
    pub fn new(
        instance: &Instance,
        rules: &Rules,
        prices: &Prices,
        (index, level): (usize, &'a Cuboids),
    ) -> Self {
        let (access, rules) = (&instance.accesses[rules.access], &rules.levels[index]);
        let worths = worths(level, rules, prices);
        let best_height = |candidates: std::ops::Range<u32>| {
            let first = (worths[candidates.start as usize], candidates.start);
            candidates.fold(
                first,
                |best, c| if worths[c as usize] > best.0 { (worths[c as usize], c) } else { best },
            )
        };
        let (mut weights, best): (Vec<f64>, Vec<u32>) =
            level.footprints.iter().map(|footprint| best_height(footprint.candidates.clone())).unzip();
        charge_contacts(instance, (index, level), prices, &best, &mut weights);

        let required: Vec<u32> = rules.required.iter().map(|&footprint| best[footprint as usize]).collect();
        let plans = || required.iter().map(|&candidate| level.plan(candidate));
        let faces = [
            plans().map(|plan| plan.low[ALONG]).chain(rules.reached[0]).min(),
            plans().map(|plan| plan.high[ALONG]).chain(rules.reached[1]).max(),
        ];
        let (drift, paid) = drift_beyond(instance, (index, level), access.at, prices, faces);
        let of_required: f64 = rules.required.iter().map(|&footprint| weights[footprint as usize]).sum();
        if rules.has_obstacles() {
            let obstructed =
                weights.iter_mut().zip(&best).filter(|(_, best)| rules.obstructs(instance, (index, **best)));
            obstructed.for_each(|(weight, _)| *weight = BARRED);
        }
        let (pillars, offset) = (instance.pillars(index), of_required - paid - access.opening[index]);
        Self { level, pillars, worths, best, weights, required, drift, offset }
    }

    /// Whether each plan is a plan of the other's too, and worth the same there but for the offset.
    pub fn is_twin(&self, other: &Self) -> bool {
        (&self.weights, &self.worths, &self.required) == (&other.weights, &other.worths, &other.required)
            && (self.pillars, &self.drift) == (other.pillars, &other.drift)
            && self
                .level
                .footprints
                .iter()
                .zip(&other.level.footprints)
                .all(|(own, theirs)| (own.plan, &own.candidates) == (theirs.plan, &theirs.candidates))
    }

    /// The footprints that pay, and hold no better one: their best heights, and their items.
    pub fn worthwhile(&self, nesting: &Nesting) -> (Vec<u32>, Vec<Item>) {
        let inside = nesting.best_inside(&self.weights);
        let footprints = (0..inside.len()).filter(|&footprint| self.weights[footprint] > inside[footprint]);
        footprints.map(|footprint| (self.best[footprint], self.item(footprint))).unzip()
    }

    /// How much less a candidate is worth than the best on its footprint.
    #[inline]
    pub fn shortfall(&self, candidate: u32) -> f64 {
        let best = self.best[self.level.footprint_of[candidate as usize] as usize];
        if candidate == best { 0.0 } else { self.worths[best as usize] - self.worths[candidate as usize] }
    }

    /// A footprint at its best height.
    #[inline]
    pub fn item(&self, footprint: usize) -> Item {
        Item {
            rect: self.level.footprints[footprint].plan.grown(self.pillars),
            weight: self.weights[footprint],
        }
    }

    #[inline]
    pub fn item_of(&self, candidate: u32) -> Item {
        let Item { rect, weight } = self.item(self.level.footprint_of[candidate as usize] as usize);
        Item { rect, weight: weight - self.shortfall(candidate) }
    }

    /// The worth of the plan that has only this footprint beside the required ones.
    #[inline]
    pub fn alone(&self, footprint: usize) -> f64 {
        let Item { rect, weight } = self.item(footprint);
        self.offset + weight - self.drift.cost(rect)
    }

    /// The footprint for which that is highest, if any is free.
    pub fn best_alone(&self) -> Option<usize> {
        let (mut best, mut highest) = (None, BARRED);
        for (footprint, weight) in self.weights.iter().enumerate() {
            if self.offset + weight > highest && self.alone(footprint) > highest {
                (best, highest) = (Some(footprint), self.alone(footprint));
            }
        }
        best
    }
}

fn worths(level: &Cuboids, rules: &LevelRules, prices: &Prices) -> Vec<f64> {
    let mut worths = level.rewards_after(&prices.totals);
    for banned in &rules.banned {
        worths[banned.start as usize..banned.end as usize].fill(BARRED);
    }
    worths
}

fn charge_contacts(
    instance: &Instance,
    (index, level): (usize, &Cuboids),
    prices: &Prices,
    best: &[u32],
    weights: &mut [f64],
) {
    let (pillars, longest) = (instance.pillars(index), instance.longest[level.zone]);
    for (contact, price) in &prices.contacts {
        if let Some(pin) = contact.pin_on(instance, index) {
            let row = (pin.point[ALONG] / instance.site.frame.size[ALONG]) as u32;
            let first = level.footprints.partition_point(|f| f.plan.low[ALONG] + longest < row);
            let near = (first..weights.len())
                .take_while(|&f| level.footprints[f].plan.low[ALONG] <= row + pillars[ALONG]);
            near.filter(|&f| pin.is_in(&instance.envelope((index, best[f]))))
                .for_each(|f| weights[f] -= price);
        }
    }
    let window = level.around.grown(pillars);
    let cells = prices
        .contacts
        .iter()
        .filter_map(|(contact, price)| Some((contact.cell_on(instance, index)?, *price)));
    if let Some(sums) = CellSums::of_some(window, cells) {
        for (weight, footprint) in weights.iter_mut().zip(&level.footprints) {
            *weight -= sums.sum(footprint.plan.grown(pillars));
        }
    }
}

/// The drift from an access `at` once it is paid for to these faces, and what that much of it costs.
fn drift_beyond(
    instance: &Instance,
    (index, level): (usize, &Cuboids),
    at: f64,
    prices: &Prices,
    faces: [Option<u32>; 2],
) -> (Drift, f64) {
    let (block, route) = (instance.site.frame.size[ALONG], &instance.levels[index].route);
    let bends_before = |blocks: f64| route.of_bends_before(blocks * block);
    let rows = (0..=level.around.high[ALONG]).take_while(|_| route.route.is_some());
    let whole = Drift {
        paid: [at, at],
        cost_per_block: prices.per_drift_metre(instance) * block,
        rib: instance.pillars(index)[ALONG],
        bends: rows.map(|face| bends_before(face.into())).collect(),
        paid_bends: [bends_before(at); 2],
    };
    let cost = faces[0].map_or(0.0, |face| whole.back_to(face))
        + faces[1].map_or(0.0, |face| whole.on_to(face + whole.rib));
    let paid =
        [faces[0].map_or(at, |face| at.min(face.into())), faces[1].map_or(at, |face| at.max(face.into()))];
    (Drift { paid, paid_bends: paid.map(bends_before), ..whole }, cost)
}
