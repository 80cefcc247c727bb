//! The numbers that the search works with.
//!
//! A layout's *totals* are its candidates' amounts added up, followed by its drift metres.

use super::capacity::{Charge, common_step};
use super::solution::Thresholds;
use crate::candidates::{ACROSS, ALONG, Candidates, Detail, Level, Rect, Site, UP};
use crate::layout::tail_mean;
use crate::order::larger;
use std::ops::Range;

/// The share of a large candidate's reward that rounding can add to a plan's worth.
const NOISE: f64 = 1e-9;
/// The share by which many increments can drift from their sum. A real slip is far larger.
const DRIFT_OF_SUMS: f64 = 1e-7;

/// What depends on the choice of access.
pub struct AccessTerms {
    /// Its position along strike, in blocks.
    pub at: f64,
    /// For each level, the cost of digging the access down to it.
    pub sinking: Vec<f64>,
    /// For each level, its crosscut and fixed cost.
    pub opening: Vec<f64>,
    pub charges: Vec<Charge>,
}

pub struct Instance<'a> {
    pub site: &'a Site<'a>,
    pub levels: &'a [Level],
    pub detail: Detail,
    pub thresholds: Thresholds,
    pub accesses: Vec<AccessTerms>,
    /// The levels of each zone that has any.
    pub zones: Vec<Range<usize>>,
    /// For each level, the levels of other zones that it touches, in order, and the pillars between their stopes.
    pub contacts: Vec<Vec<(usize, [u32; 2])>>,
    /// The largest of any zone, on each axis.
    widest_pillars: [u32; 2],
    /// The cost of a metre of drift, which is the same from every access.
    pub drift_cost: f64,
    /// The size of a large candidate's reward, and of its share in each total. They scale the master.
    pub money_unit: f64,
    pub units: Vec<f64>,
}

impl<'a> Instance<'a> {
    pub fn new(site: &'a Site<'a>, candidates: &'a Candidates, thresholds: Thresholds) -> Self {
        let (levels, detail) = (&candidates.levels[..], Detail::of(site));
        let times = site.scenario.development_weight();
        let mut zones: Vec<Range<usize>> = Vec::new();
        for zone in levels.chunk_by(|a, b| a.zone == b.zone) {
            let start = zones.last().map_or(0, |last| last.end);
            zones.push(start..start + zone.len());
        }
        let contacts = levels.iter().map(|level| {
            let rules = &site.zones[level.zone];
            let others = levels.iter().enumerate().filter(|(_, other)| other.zone != level.zone);
            let touching = others.filter_map(|(index, other)| {
                let pillars = rules.contact_pillars(&site.zones[other.zone]);
                let adjacent = rules.adjacent(level.floor, &site.zones[other.zone], other.floor);
                (adjacent && level.around.too_close(other.around, pillars)).then_some((index, pillars))
            });
            touching.collect()
        });

        let rows =
            || levels.iter().flat_map(|level| (0..level.heights.len() as u32).map(|c| level.amounts(c)));
        let mut units = vec![f64::MIN_POSITIVE.sqrt(); detail.channels()];
        rows().for_each(|row| {
            units.iter_mut().zip(row).for_each(|(unit, amount)| *unit = larger(*unit, amount.abs()))
        });
        // One unit serves every realisation's value, so that the tail's weights can be compared.
        let value_unit = units[detail.value_channels()].iter().copied().fold(0.0, f64::max);
        units[detail.value_channels()].fill(value_unit);
        units.push(site.frame.metres(ALONG, site.frame.counts[ALONG]));
        let largest_reward =
            levels.iter().flat_map(|level| &level.rewards).fold(1.0, |a, b| larger(a, b.abs()));
        let steps = Steps {
            tonnes: common_step(rows().map(|row| row[Detail::TONNES])),
            ore: common_step(rows().flat_map(|row| row[detail.ore_channels()].iter().copied())),
        };
        let accesses = (0..site.development.len()).map(|access| access_terms(site, levels, access, &steps));
        Self {
            site,
            levels,
            detail,
            thresholds,
            accesses: accesses.collect(),
            zones,
            contacts: contacts.collect(),
            widest_pillars: [ACROSS, ALONG]
                .map(|axis| site.zones.iter().map(|z| z.pillars[axis]).max().unwrap_or(0)),
            drift_cost: times * site.development[0].drift_cost(1.0),
            money_unit: times * largest_reward,
            units,
        }
    }

    /// A gain no larger than this is rounding error.
    pub fn noise(&self) -> f64 {
        NOISE * self.money_unit
    }

    /// Whether a sum of money that was kept up by increments equals the same one added up afresh.
    pub fn agree(&self, kept: f64, afresh: f64) -> bool {
        (kept - afresh).abs() <= DRIFT_OF_SUMS * (self.money_unit + afresh.abs())
    }

    /// Where a layout's totals hold its drift metres.
    pub fn drift_channel(&self) -> usize {
        self.detail.channels()
    }

    pub fn pillars(&self, level: usize) -> [u32; 2] {
        self.site.zones[self.levels[level].zone].pillars
    }

    /// The layers that a level and the sill pillar above it take.
    pub fn layers(&self, level: usize) -> Range<u32> {
        let Level { zone, floor, .. } = self.levels[level];
        floor..floor + self.site.zones[zone].spacing()
    }

    /// Whether two different levels of one zone cannot both be open.
    pub fn exclusive(&self, a: usize, b: usize) -> bool {
        let (first, second) = (self.layers(a), self.layers(b));
        a != b
            && self.levels[a].zone == self.levels[b].zone
            && first.start < second.end
            && second.start < first.end
    }

    pub fn in_contact(&self, a: usize, b: usize) -> bool {
        a != b && self.pillars_between(a, b).is_some()
    }

    /// The pillars between stopes of two levels, if they can conflict and the levels can both be open.
    pub fn pillars_between(&self, a: usize, b: usize) -> Option<[u32; 2]> {
        let contact = || {
            self.contacts[a]
                .binary_search_by_key(&b, |contact| contact.0)
                .ok()
                .map(|at| self.contacts[a][at].1)
        };
        if a == b { Some(self.pillars(a)) } else { contact() }
    }

    /// Whether two stopes, each given by its level and footprint, break a pillar between them.
    #[inline]
    pub fn clash(&self, (level, a): (usize, Rect), (other, b): (usize, Rect)) -> bool {
        a.too_close(b, self.widest_pillars)
            && self.pillars_between(level, other).is_some_and(|pillars| a.too_close(b, pillars))
    }

    /// Metres of drift to reach stopes that lie within `around`.
    #[inline]
    pub fn drift_metres(&self, access: usize, around: Rect) -> f64 {
        self.site.development[access].drift_metres(self.site.frame.span(ALONG, around))
    }

    /// The part of the objective that is not linear: the downside reward less the capacity charges.
    #[inline]
    pub fn shared_terms(&self, access: usize, totals: &[f64]) -> f64 {
        let charges: f64 =
            self.accesses[access].charges.iter().map(|charge| charge.on(totals[charge.channel])).sum();
        let risk = &self.site.scenario.risk;
        let values = &totals[self.detail.value_channels()];
        if values.is_empty() { -charges } else { risk.weight * tail_mean(values, risk.tail) - charges }
    }
}

/// What every candidate's tonnes, and its ore, are multiples of.
struct Steps {
    tonnes: Option<f64>,
    ore: Option<f64>,
}

fn access_terms(site: &Site, levels: &[Level], access: usize, steps: &Steps) -> AccessTerms {
    let (scenario, frame, detail) = (site.scenario, &site.frame, Detail::of(site));
    let (development, settings) = (&site.development[access], &scenario.accesses[access]);
    let times = scenario.development_weight();
    let block = frame.size[ALONG];
    let at = development.collar[ALONG] / block;
    let sinking = |level: &Level| times * development.access_cost(frame.metres(UP, level.floor));
    let opening = |level: &Level| {
        times * development.opening_cost(development.crosscut_end(level.crosscut_targets(frame)))
    };

    let [hoisting_rate, plant_rate, development_rate] = scenario.penalty_rates();
    let (hoisting, plant) = ((settings.hoisting_capacity, hoisting_rate), scenario.capacities.processing);
    let drifts = (scenario.capacities.development, development_rate);
    let on_tonnes = [hoisting, (plant.filter(|_| !detail.ore), plant_rate)];
    let on_ore = [(plant, plant_rate / detail.realisations as f64)];
    let drift_step = common_step([block, block * at.rem_euclid(1.0)].into_iter());
    let charges = (Charge::new(Detail::TONNES, &on_tonnes, steps.tonnes).into_iter())
        .chain(detail.ore_channels().filter_map(|channel| Charge::new(channel, &on_ore, steps.ore)))
        .chain(Charge::new(detail.channels(), &[drifts], drift_step));
    AccessTerms {
        at,
        sinking: levels.iter().map(sinking).collect(),
        opening: levels.iter().map(opening).collect(),
        charges: charges.collect(),
    }
}
