//! The whole model as a mixed-integer programme, for checking Stopewise with another solver.
//!
//! It is the strongest compact form that we know, and shares only the candidates and their costs with the search.
//! Pillars are cliques on grid cells. Each access has its own copy of the levels, drifts and depth.

mod cliques;
mod programme;

use crate::blocks::BlockModel;
use crate::candidates::{ALONG, Candidates, Cuboids, Detail, Footprint, Level, Site, UP};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::Scenario;
use crate::words::number;
use cliques::Cover;
use programme::{Kind, Programme};
use std::collections::BTreeMap;
use std::io::Write;

const LEGEND: &str = "\
Stopewise's model. The objective is in the scenario's currency; tonnes are in thousands.
stope_Z_A_B_F_WxLxH: a stope of zone Z that starts A blocks across strike, B along it and F up.
access_K: access K is chosen. level_K_Z_F: zone Z's level on layer F is open from it.
Zones and accesses are counted from 0 in the scenario's order, and blocks from the grid's corner.";

/// Keeps the capacity rows' coefficients near the others'.
const TONNES_PER_UNIT: f64 = 1e3;
const MONEY_PER_UNIT: f64 = 1e6;

pub struct Mps(Programme);

impl Mps {
    pub async fn new(model: &BlockModel, scenario: &Scenario) -> Result<Self> {
        let site = Site::new(model, scenario)?;
        let candidates = Candidates::generate(&site, async || true).await?;
        let cells = |level: &Cuboids| {
            let area =
                |footprint: &Footprint| footprint.plan.grown(site.zones[level.zone].pillars).area() as f64;
            level
                .footprints
                .iter()
                .map(|footprint| area(footprint) * footprint.candidates.len() as f64)
                .sum::<f64>()
        };
        let levels: Vec<Cuboids> = candidates.levels.iter().filter_map(Level::cuboids).cloned().collect();
        check_entries(levels.iter().map(cells).sum())?;
        let mut builder = Builder::new(&site, &levels);
        builder.add_depth_and_sills();
        (0..levels.len()).for_each(|level| builder.add_pillars_and_drifts(level));
        cliques::add_contacts(&mut builder.programme, &site, &levels, &builder.covers)?;
        builder.add_capacities();
        builder.add_downside();
        Ok(Self(builder.programme))
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let written = self.0.write(LEGEND, out);
        written.map_err(|error| Problem::new(format!("the MPS file could not be written: {error}")).into())
    }
}

fn check_entries(count: f64) -> Result<()> {
    if count <= LIMITS.mps_entries {
        return Ok(());
    }
    let limit = number(LIMITS.mps_entries);
    let message = format!(
        "the MPS file's pillars would take over {limit} entries. Use fewer stope sizes or larger blocks"
    );
    Err(Problem::in_field("zones", message).into())
}

struct Builder<'a> {
    site: &'a Site<'a>,
    levels: &'a [Cuboids],
    programme: Programme,
    /// How many times development counts in the objective.
    times: f64,
    /// The stopes are the first columns, level by level.
    covers: Vec<Cover>,
    accesses: Vec<usize>,
    /// For each level, whether it is open from each access.
    open: Vec<Vec<usize>>,
    /// Each stretch of drift, and its metres.
    drift: Vec<(usize, f64)>,
}

impl<'a> Builder<'a> {
    fn new(site: &'a Site<'a>, levels: &'a [Cuboids]) -> Self {
        let (mut programme, times) = (Programme::default(), site.scenario.development_weight());
        let mut covers = Vec::new();
        for level in levels {
            let stopes = (0..).zip(&level.rewards).map(|(candidate, &reward)| {
                let stope = level.stope(candidate);
                let ([a, b, floor], [w, l, h]) = (stope.low(), stope.shape());
                let name = format!("stope_{}_{a}_{b}_{floor}_{w}x{l}x{h}", level.zone);
                (
                    programme.column(name, Kind::Binary, reward),
                    stope.plan.grown(site.zones[level.zone].pillars),
                )
            });
            covers.push(cliques::cover(stopes));
        }
        let choose = |access| programme.column(format!("access_{access}"), Kind::Binary, 0.0);
        let accesses: Vec<usize> = (0..site.development.len()).map(choose).collect();
        programme.at_most("one_access", accesses.iter().map(|&column| (column, 1.0)), 1.0);
        let open = levels.iter().map(|level| {
            let from = |access: usize| {
                let development = &site.development[access];
                let end =
                    development.crosscut_end(level.footprints.iter().map(|f| site.frame.span(0, f.plan)));
                let name = format!("level_{access}_{}_{}", level.zone, level.floor);
                programme.column(name, Kind::Binary, -times * development.opening_cost(end))
            };
            (0..accesses.len()).map(from).collect()
        });
        let open = open.collect();
        Self { site, levels, programme, times, covers, accesses, open, drift: Vec::new() }
    }

    /// An access is dug one floor at a time. Of the levels that take a layer, one at most is open, and only
    /// if the access reaches that layer.
    fn add_depth_and_sills(&mut self) {
        let site = self.site;
        let floors: std::collections::BTreeSet<u32> = self.levels.iter().map(|level| level.floor).collect();
        for (access, development) in site.development.iter().enumerate() {
            let (mut above, mut paid) = (self.accesses[access], 0.0);
            for &floor in floors.iter().rev() {
                let cost = self.times * development.access_cost(site.frame.metres(UP, floor));
                let reached =
                    self.programme.column(format!("depth_{access}_{floor}"), Kind::Share, paid - cost);
                self.programme.within("depth", &[reached], &[above]);
                (above, paid) = (reached, cost);
                for top in self.levels.iter().filter(|level| level.floor == floor) {
                    let layers =
                        |level: &Cuboids| level.floor..level.floor + site.zones[level.zone].spacing();
                    let rivals = self.levels.iter().zip(&self.open);
                    let rivals =
                        rivals.filter(|(level, _)| level.zone == top.zone && layers(level).contains(&floor));
                    self.programme.within(
                        "sill",
                        &rivals.map(|(_, open)| open[access]).collect::<Vec<_>>(),
                        &[reached],
                    );
                }
            }
        }
    }

    /// A drift is dug one row of cells at a time. Of the stopes on a cell, one at most is mined, and only if
    /// the drift goes as far as each of them needs.
    fn add_pillars_and_drifts(&mut self, index: usize) {
        let (site, level) = (self.site, &self.levels[index]);
        let cliques = cliques::largest_in_each_row(&self.covers[index]);
        let (block, rib) = (site.frame.size[ALONG], f64::from(site.zones[level.zone].pillars[ALONG]));
        // For each row and access: the stretches of drift that it needs back along strike, and onward.
        let mut needs: BTreeMap<u32, Vec<[Option<usize>; 2]>> =
            cliques.keys().map(|&row| (row, vec![[None; 2]; self.accesses.len()])).collect();
        for (access, development) in site.development.iter().enumerate() {
            for (side, name) in ["back", "on"].into_iter().enumerate() {
                let reach = |row: u32| match side {
                    0 => development.collar[ALONG] - f64::from(row) * block,
                    _ => (f64::from(row) + 1.0 - rib) * block - development.collar[ALONG],
                };
                let mut rows: Vec<u32> = cliques.keys().copied().filter(|&row| reach(row) > 0.0).collect();
                rows.sort_by(|&a, &b| reach(a).total_cmp(&reach(b)));
                let (mut nearer, mut dug) = (self.open[index][access], 0.0);
                for row in rows {
                    let name = format!("drift_{access}_{}_{}_{name}_{row}", level.zone, level.floor);
                    let cost = self.times * development.drift_cost(reach(row) - dug);
                    let stretch = self.programme.column(name, Kind::Share, -cost);
                    self.programme.within("drift", &[stretch], &[nearer]);
                    self.drift.push((stretch, reach(row) - dug));
                    needs.entry(row).and_modify(|needs| needs[access][side] = Some(stretch));
                    (nearer, dug) = (stretch, reach(row));
                }
            }
        }
        for (cliques, needs) in cliques.values().zip(needs.values()) {
            // With no rib pillar, the row that an access stands in needs drift on both sides.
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
        let each = |level: &'a Cuboids| {
            (0..level.heights.len() as u32).map(move |stope| level.amounts(stope)[channel] / unit)
        };
        self.levels.iter().flat_map(each).enumerate().collect()
    }

    fn add_capacities(&mut self) {
        let (scenario, detail) = (self.site.scenario, Detail::of(self.site));
        let [hoisting_rate, processing_rate, development_rate] = scenario.penalty_rates();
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
