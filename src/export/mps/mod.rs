//! The whole model as a mixed-integer programme, for checking Stopewise with another solver.
//!
//! It is the strongest compact form that we know, and shares only the candidates and their costs with the search.
//! Pillars are cliques on grid cells. Each access has its own copy of the levels, drifts and depth.

mod choices;
mod cliques;
mod fitted;
mod programme;

pub use programme::Sense;

use crate::blocks::BlockModel;
use crate::candidates::{ALONG, Candidates, Cuboids, Detail, Footprint, Level, Site, Stope, TOUCH, UP};
use crate::error::{Problem, Result};
use crate::layout::check_choices;
use crate::order::Arrange;
use crate::scenario::Scenario;
use crate::solver::{Host, Options, hold_searched};
use cliques::Cover;
use fitted::Stretch;
use programme::{Kind, Programme, check_entries};
use std::io::Write;

const LEGEND: &str = "\
Stopewise's model. The objective is in the scenario's currency; tonnes are in thousands.
stope_Z_A_B_F_WxLxH: a stope of zone Z that starts A blocks across strike, B along it and F up.
access_K: access K is chosen. level_K_Z_F: zone Z's level on layer F is open from it.
Zones and accesses are counted from 0 in the scenario's order, and blocks from the grid's corner.";

const WALLS_LEGEND: &str = "
fitted_Z_F_N: stope N that the search held on zone Z's floor F, counted in level steps from the grid's bottom.
panel_Z_F_N: a start, length and height on that floor, which stopes side by side share.
ONLY THE FITTED STOPES THAT THE SEARCH HELD ARE HERE, at their sampled values. They include its best design.
So this file's optimum checks the choice among them. It is no bound on stopes with other walls.";

/// Keeps the capacity rows' coefficients near the others'.
const TONNES_PER_UNIT: f64 = 1e3;
const MONEY_PER_UNIT: f64 = 1e6;

pub struct Mps {
    programme: Programme,
    has_walls: bool,
}

impl Mps {
    /// Where zones have walls, a search under `options` first finds the stopes to write.
    pub async fn new(
        model: &BlockModel,
        scenario: &Scenario,
        options: &Options,
        host: &mut dyn Host,
    ) -> Result<Self> {
        let site = Site::new(model, scenario)?;
        check_choices(&site)?;
        let candidates = Candidates::generate(&site, async || true).await?;
        let (levels, has_walls) = (&candidates.levels, scenario.has_walls());
        let cells = |level: &Cuboids| {
            let area =
                |footprint: &Footprint| footprint.plan.grown(site.zones[level.zone].pillars).area() as f64;
            level
                .footprints
                .iter()
                .map(|footprint| area(footprint) * footprint.candidates.len() as f64)
                .sum::<f64>()
        };
        check_entries(levels.iter().filter_map(Level::cuboids).map(cells).sum())?;
        if has_walls {
            hold_searched(&site, &candidates, options, host).await?;
        }
        let mut builder = Builder::new(&site, levels);
        builder.add_depth_and_sills();
        (0..levels.len()).for_each(|level| builder.add_pillars_and_drifts(level));
        cliques::add_contacts(&mut builder.programme, &site, levels, &builder.covers)?;
        fitted::add_contacts(&mut builder.programme, &site, levels, &builder.firsts)?;
        choices::add_access_pillars(&mut builder.programme, &site, levels, &builder.accesses);
        choices::add_demands(&mut builder.programme, &site, &candidates, &builder.firsts);
        builder.add_capacities();
        builder.add_downside();
        Ok(Self { programme: builder.programme, has_walls })
    }

    pub fn write(&self, sense: Sense, out: &mut dyn Write) -> Result<()> {
        let legend = [LEGEND, if self.has_walls { WALLS_LEGEND } else { "" }].concat();
        let written = self.programme.write(&legend, sense, out);
        written.map_err(|error| Problem::new(format!("the MPS file could not be written: {error}")).into())
    }
}

/// A floor in layers of blocks, which for a zone with walls need not be whole.
fn layer(site: &Site, floor: f64) -> f64 {
    (floor / site.frame.size[UP] / TOUCH).round() / TOUCH.recip().round()
}

struct Builder<'a> {
    site: &'a Site<'a>,
    levels: &'a [Level],
    programme: Programme,
    /// How many times development counts in the objective.
    times: f64,
    /// The stopes are the first columns, level by level. This has where each level's start.
    firsts: Vec<usize>,
    covers: Vec<Cover>,
    accesses: Vec<usize>,
    /// For each level, whether it is open from each access.
    open: Vec<Vec<usize>>,
    /// Each stretch of drift, and its metres.
    drift: Vec<(usize, f64)>,
}

impl<'a> Builder<'a> {
    fn new(site: &'a Site<'a>, levels: &'a [Level]) -> Self {
        let (mut programme, times) = (Programme::default(), site.scenario.development_weight());
        let (mut firsts, mut covers, mut count) = (Vec::new(), Vec::new(), 0);
        for level in levels {
            let footprints = level.candidates().filter_map(|candidate| {
                let (name, plan) = match level.stope(candidate) {
                    Stope::Cuboid(stope) => {
                        let ([a, b, floor], [w, l, h]) = (stope.low(), stope.shape());
                        (format!("stope_{}_{a}_{b}_{floor}_{w}x{l}x{h}", level.zone), Some(stope.plan))
                    }
                    Stope::Fitted(stope) => {
                        (format!("fitted_{}_{}_{candidate}", level.zone, stope.place.floor), None)
                    }
                };
                let column = programme.column(name, Kind::Binary, level.reward(candidate));
                Some((column, plan?.grown(site.zones[level.zone].pillars)))
            });
            covers.push(cliques::cover(footprints));
            firsts.push(count);
            count += level.candidates().len();
        }
        let choose = |access| programme.column(format!("access_{access}"), Kind::Binary, 0.0);
        let accesses: Vec<usize> = (0..site.development.len()).map(choose).collect();
        programme.at_most("one_access", accesses.iter().map(|&column| (column, 1.0)), 1.0);
        let open = levels.iter().map(|level| {
            let from = |access: usize| {
                let development = &site.development[access];
                let cost = times * development.level_cost(1) + level.route.of_access(development.collar);
                let name = format!("level_{access}_{}_{}", level.zone, layer(site, level.floor));
                programme.column(name, Kind::Binary, -cost)
            };
            (0..accesses.len()).map(from).collect()
        });
        let open = open.collect();
        Self { site, levels, programme, times, firsts, covers, accesses, open, drift: Vec::new() }
    }

    /// An access is dug one floor at a time. Of the levels that take a layer, one at most is open, and only
    /// if the access reaches that layer.
    fn add_depth_and_sills(&mut self) {
        let site = self.site;
        let mut floors: Vec<f64> = self.levels.iter().map(|level| level.floor).collect();
        floors.sort_by(f64::total_cmp);
        floors.dedup_by(|next, kept| *next - *kept <= TOUCH);
        for (access, development) in site.development.iter().enumerate() {
            let (mut above, mut paid) = (self.accesses[access], 0.0);
            for &floor in floors.iter().rev() {
                let cost = self.times * development.access_cost(floor);
                let reached = self.programme.column(
                    format!("depth_{access}_{}", layer(site, floor)),
                    Kind::Share,
                    paid - cost,
                );
                self.programme.within("depth", &[reached], &[above]);
                (above, paid) = (reached, cost);
                for top in self.levels.iter().filter(|level| (level.floor - floor).abs() <= TOUCH) {
                    let takes = |level: &Level| {
                        let [from, to] = site.zones[level.zone].metres.storey(level.floor);
                        (from - TOUCH..to - TOUCH).contains(&floor)
                    };
                    let rivals = self.levels.iter().zip(&self.open);
                    let rivals = rivals.filter(|(level, _)| level.zone == top.zone && takes(level));
                    self.programme.within(
                        "sill",
                        &rivals.map(|(_, open)| open[access]).collect::<Vec<_>>(),
                        &[reached],
                    );
                }
            }
        }
    }

    fn stretches(&mut self, index: usize) -> Vec<Stretch> {
        let (site, level) = (self.site, &self.levels[index]);
        if let Some(stock) = level.panels() {
            return fitted::add_panels(&mut self.programme, site, level, stock, self.firsts[index]);
        }
        let of_row = |(row, cliques): (u32, Vec<&[usize]>)| Stretch {
            number: row,
            along: [row, row + 1].map(|face| site.frame.metres(ALONG, face)),
            cliques: cliques.into_iter().map(<[usize]>::to_vec).collect(),
        };
        cliques::largest_in_each_row(&self.covers[index]).into_iter().map(of_row).collect()
    }

    /// A drift is dug one stretch at a time: a row of cells, or from the end of one panel to the next. Of the stopes
    /// or panels in a clique, one at most is chosen, and only if the drift goes as far as each of them needs.
    fn add_pillars_and_drifts(&mut self, index: usize) {
        let (site, level, stretches) = (self.site, &self.levels[index], self.stretches(index));
        let rib = site.zones[level.zone].metres.pillars[ALONG];
        // For each stretch and access: the drift that it needs back along strike, and onward.
        let mut needs: Vec<Vec<[Option<usize>; 2]>> =
            vec![vec![[None; 2]; self.accesses.len()]; stretches.len()];
        for (access, development) in site.development.iter().enumerate() {
            for (side, name) in ["back", "on"].into_iter().enumerate() {
                let reach = |at: usize| match side {
                    0 => development.collar[ALONG] - stretches[at].along[0],
                    _ => stretches[at].along[1] - rib - development.collar[ALONG],
                };
                let mut order: Vec<usize> = (0..stretches.len()).filter(|&at| reach(at) > 0.0).collect();
                order.arrange_by(|&a, &b| reach(a).total_cmp(&reach(b)));
                let (mut nearer, mut dug) = (self.open[index][access], 0.0);
                for at in order {
                    let (floor, number) = (layer(site, level.floor), stretches[at].number);
                    let name = format!("drift_{access}_{}_{floor}_{name}_{number}", level.zone);
                    let from = development.collar[ALONG];
                    let along = if side == 0 {
                        [from - reach(at), from - dug]
                    } else {
                        [from + dug, from + reach(at)]
                    };
                    let cost =
                        self.times * development.drift_cost(reach(at) - dug) + level.route.of_bends(along);
                    let drift = self.programme.column(name, Kind::Share, -cost);
                    self.programme.within("drift", &[drift], &[nearer]);
                    self.drift.push((drift, reach(at) - dug));
                    needs[at][access][side] = Some(drift);
                    (nearer, dug) = (drift, reach(at));
                }
            }
        }
        for (Stretch { cliques, .. }, needs) in stretches.iter().zip(&needs) {
            // With no rib pillar, the stretch that an access stands in needs drift on both sides.
            let ways = [0, 1].map(|side| {
                let way = needs
                    .iter()
                    .zip(&self.open[index])
                    .map(|(need, &open)| need[side].or(need[1 - side]).unwrap_or(open));
                way.collect::<Vec<usize>>()
            });
            for way in &ways[..if ways[0] == ways[1] { 1 } else { 2 }] {
                cliques.iter().for_each(|stopes| self.programme.within("pillar", stopes, way));
            }
        }
    }

    /// Each stope's column, and one of its amounts.
    fn amounts(&self, channel: usize, unit: f64) -> Vec<(usize, f64)> {
        let each =
            |level: &'a Level| level.candidates().map(move |stope| level.amounts(stope)[channel] / unit);
        self.levels.iter().flat_map(each).enumerate().collect()
    }

    fn add_capacities(&mut self) {
        let (scenario, detail) = (self.site.scenario, Detail::of(self.site));
        let [hoisting_rate, processing_rate, development_rate] = scenario.weighted_penalty_rates();
        let tonnes = self.amounts(Detail::TONNES, TONNES_PER_UNIT);
        if scenario.accesses.iter().any(|access| access.hoisting_capacity.is_some()) {
            let everything: f64 = tonnes.iter().map(|(_, tonnes)| tonnes).sum();
            let capacities = scenario.accesses.iter().zip(&self.accesses).map(|(access, &column)| {
                (column, -access.hoisting_capacity.map_or(everything, |limit| limit / TONNES_PER_UNIT))
            });
            let terms = tonnes.iter().copied().chain(capacities).collect();
            self.add_limit("hoisting", 0, terms, 0.0, hoisting_rate * TONNES_PER_UNIT);
        }
        if let Some(limit) = scenario.capacities.processing {
            let channels =
                if detail.ore { detail.ore_channels() } else { Detail::TONNES..Detail::TONNES + 1 };
            let rate = processing_rate * TONNES_PER_UNIT / channels.len() as f64;
            for (s, channel) in channels.enumerate() {
                self.add_limit(
                    "processing",
                    s,
                    self.amounts(channel, TONNES_PER_UNIT),
                    limit / TONNES_PER_UNIT,
                    rate,
                );
            }
        }
        if let Some(limit) = scenario.capacities.development {
            self.add_limit("development", 0, self.drift.clone(), limit, development_rate);
        }
    }

    /// Charges `rate` on what `terms` come to above `limit`.
    fn add_limit(
        &mut self,
        purpose: &'static str,
        realisation: usize,
        terms: Vec<(usize, f64)>,
        limit: f64,
        rate: f64,
    ) {
        let excess = self.programme.column(format!("excess_{purpose}_{realisation}"), Kind::Amount, -rate);
        self.programme.at_most(purpose, terms.into_iter().chain([(excess, -1.0)]), limit);
    }

    /// CVaR is the best threshold less the tail's mean shortfall below it (Rockafellar and Uryasev).
    fn add_downside(&mut self) {
        let (risk, channels) = (&self.site.scenario.risk, Detail::of(self.site).value_channels());
        if channels.is_empty() {
            return;
        }
        let threshold = self.programme.column("threshold".into(), Kind::Free, risk.weight * MONEY_PER_UNIT);
        let rate = risk.weight * MONEY_PER_UNIT / (risk.tail * channels.len() as f64);
        for (s, channel) in channels.enumerate() {
            let mut terms = self.amounts(channel, -MONEY_PER_UNIT);
            terms.push((threshold, 1.0));
            self.add_limit("shortfall", s, terms, 0.0, rate);
        }
    }
}
