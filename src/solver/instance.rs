//! The numbers that the search works with.
//!
//! A layout's *totals* are its candidates' amounts added up, followed by its drift metres.

use super::capacity::{Charge, common_step};
use super::solution::Thresholds;
use crate::candidates::{ACROSS, ALONG, Candidates, Cuboids, Detail, Envelope, FAR, Level, NEAR, Rect, Site};
use crate::candidates::{Solid, Span, TOUCH, length, overlap, widened};
use crate::layout::tail_mean;
use crate::order::larger;
use std::ops::Range;

/// The share of a large candidate's reward that rounding can add to a plan's worth.
const NOISE: f64 = 1e-9;
/// The share by which many increments can drift from their sum. A real slip is far larger.
const DRIFT_OF_SUMS: f64 = 1e-7;

/// A level, and one of its candidates.
pub type StopeId = (usize, u32);

/// What depends on the choice of access.
pub struct AccessTerms {
    /// Its position along strike, in blocks.
    pub at: f64,
    /// For each level, the cost of digging the access down to it.
    pub sinking: Vec<f64>,
    /// For each level, its fixed cost and the crosscut to its drive.
    pub opening: Vec<f64>,
    pub charges: Vec<Charge>,
    /// For each level, whether the access's pillar could reach any of its stopes.
    pub reaches: Vec<bool>,
}

pub struct Instance<'a> {
    pub site: &'a Site<'a>,
    pub levels: &'a [Level],
    pub detail: Detail,
    pub thresholds: Thresholds,
    pub accesses: Vec<AccessTerms>,
    /// The stopes that must be mined, in order, and the levels that must be open.
    pub locked: Vec<StopeId>,
    pub forced: Vec<usize>,
    /// The levels of each zone that has any.
    pub zones: Vec<Range<usize>>,
    /// For each level of cuboids, those of other zones that it touches, in order, and the pillars between their stopes.
    pub contacts: Vec<Vec<(usize, [u32; 2])>>,
    /// For each level, the levels of other zones that it may touch, in order, where either has fitted walls.
    pub neighbours: Vec<Vec<usize>>,
    /// For each level, the floors that it and its sill pillar take, with all floors numbered from the bottom up.
    pub storeys: Vec<Range<usize>>,
    /// Whether any level has panels, whose stopes are not all known.
    pub has_panels: bool,
    /// For each zone, the most rows that a cuboid and its rib pillar take.
    pub longest: Vec<u32>,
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
        let has_panels = levels.iter().any(|level| level.panels().is_some());
        let panels = || levels.iter().filter_map(Level::panels).flat_map(|level| &level.panels);
        let rows = || levels.iter().flat_map(|level| level.candidates().map(|c| level.amounts(c)));
        let mut units = vec![f64::MIN_POSITIVE.sqrt(); detail.channels()];
        rows().for_each(|row| {
            units.iter_mut().zip(row).for_each(|(unit, amount)| *unit = larger(*unit, amount.abs()))
        });
        let heaviest = panels().map(|panel| panel.tonnes).fold(0.0, larger);
        let richest = panels().map(|panel| panel.ceiling / times).fold(0.0, larger);
        units[..detail.ore_channels().end].iter_mut().for_each(|unit| *unit = larger(*unit, heaviest));
        // One unit serves every realisation's value, so that the tail's weights can be compared.
        let value_unit = units[detail.value_channels()].iter().copied().fold(richest, f64::max);
        units[detail.value_channels()].fill(value_unit);
        units.push(length(site.frame.extent(ALONG)));
        let rewards = levels.iter().filter_map(Level::cuboids).flat_map(|level| &level.rewards);
        let largest_reward = rewards.fold(larger(site.valuation.trifle, richest), |a, b| larger(a, b.abs()));
        let steps = Steps {
            tonnes: common_step(rows().map(|row| row[Detail::TONNES])),
            ore: common_step(rows().flat_map(|row| row[detail.ore_channels()].iter().copied())),
        };
        let steps = (!has_panels).then_some(&steps);
        let rooms: Vec<Solid> = levels.iter().map(|level| level.room(site)).collect();
        let accesses =
            (0..site.development.len()).map(|access| access_terms(site, levels, &rooms, access, steps));
        let mut locked = candidates.locked(site);
        locked.sort_unstable();
        Self {
            site,
            levels,
            detail,
            thresholds,
            accesses: accesses.collect(),
            locked,
            forced: site.choices.forced.iter().filter_map(|forced| candidates.level(forced.what)).collect(),
            zones,
            contacts: levels.iter().map(|level| contacts(site, levels, level)).collect(),
            neighbours: neighbours(site, levels, &rooms),
            storeys: storeys(site, levels),
            has_panels,
            longest: (0..site.zones.len()).map(|zone| longest(site, levels, zone)).collect(),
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

    pub fn charges_on_rock(&self, access: usize) -> impl Iterator<Item = &Charge> {
        self.accesses[access].charges.iter().filter(|charge| charge.channel != self.drift_channel())
    }

    pub fn charge_on_drift(&self, access: usize) -> Option<&Charge> {
        self.accesses[access].charges.iter().find(|charge| charge.channel == self.drift_channel())
    }

    pub fn pillars(&self, level: usize) -> [u32; 2] {
        self.site.zones[self.levels[level].zone].pillars
    }

    /// The layers that a level of cuboids and the sill pillar above it take.
    #[inline]
    pub fn layers(&self, level: usize) -> Range<u32> {
        let layers = |&Cuboids { zone, floor, .. }: &Cuboids| floor..floor + self.site.zones[zone].spacing();
        self.levels[level].cuboids().map_or(0..0, layers)
    }

    /// Whether two different levels of one zone cannot both be open.
    pub fn exclusive(&self, a: usize, b: usize) -> bool {
        let (first, second) = (&self.storeys[a], &self.storeys[b]);
        a != b
            && self.levels[a].zone == self.levels[b].zone
            && first.start < second.end
            && second.start < first.end
    }

    pub fn in_contact(&self, a: usize, b: usize) -> bool {
        a != b && (self.pillars_between(a, b).is_some() || self.neighbours[a].contains(&b))
    }

    /// The levels that a level is in contact with.
    pub fn touching(&self, level: usize) -> impl Iterator<Item = usize> {
        self.contacts[level].iter().map(|&(other, _)| other).chain(self.neighbours[level].iter().copied())
    }

    /// The pillars between cuboids of two levels, if they can conflict and the levels can both be open.
    pub fn pillars_between(&self, a: usize, b: usize) -> Option<[u32; 2]> {
        let contact = || {
            self.contacts[a]
                .binary_search_by_key(&b, |contact| contact.0)
                .ok()
                .map(|at| self.contacts[a][at].1)
        };
        if a == b { Some(self.pillars(a)) } else { contact() }
    }

    /// Whether another access does as well with every layout, as where drift is free. Of equals, the first is kept.
    pub fn is_outdone(&self, access: usize) -> bool {
        let is_drift_free =
            self.drift_cost == 0.0 && self.levels.iter().all(|level| level.route.route.is_none());
        let does_as_well = |one: &AccessTerms, other: &AccessTerms| {
            let costs_no_more =
                |own: &[f64], theirs: &[f64]| own.iter().zip(theirs).all(|(own, theirs)| own <= theirs);
            (one.at == other.at || is_drift_free)
                && one.charges == other.charges
                && !one.reaches.contains(&true)
                && costs_no_more(&one.sinking, &other.sinking)
                && costs_no_more(&one.opening, &other.opening)
        };
        let own = &self.accesses[access];
        let outdoes = |(other, theirs): (usize, &AccessTerms)| {
            does_as_well(theirs, own) && (other < access || !does_as_well(own, theirs))
        };
        self.accesses.iter().enumerate().any(outdoes)
    }

    /// Whether anything but the sill pillars and the access ties the levels together.
    pub fn is_coupled(&self) -> bool {
        self.detail.value
            || self.accesses.iter().any(|access| !access.charges.is_empty())
            || self.neighbours.iter().any(|others| !others.is_empty())
    }

    #[inline]
    pub fn along(&self, (level, candidate): StopeId) -> Span {
        self.levels[level].along(&self.site.frame, candidate)
    }

    /// A stope grown by its own zone's pillars.
    pub fn envelope(&self, (level, candidate): StopeId) -> Envelope {
        self.site.envelope(&self.levels[level].stope(candidate), self.levels[level].zone)
    }

    /// Whether two stopes cannot both be mined, though their levels can be.
    pub fn clash(&self, a: StopeId, b: StopeId) -> bool {
        let (site, first, second) = (self.site, &self.levels[a.0], &self.levels[b.0]);
        if let Some((of_a, of_b)) = first.cuboids().zip(second.cuboids()) {
            return self.cuboids_clash((a.0, of_a.plan(a.1)), (b.0, of_b.plan(b.1)));
        }
        let rib = larger(
            site.zones[first.zone].metres.pillars[ALONG],
            site.zones[second.zone].metres.pillars[ALONG],
        );
        if !overlap(widened(self.along(a), rib), self.along(b)) {
            return false;
        }
        if let Some(stock) = first.panels().filter(|_| a.0 == b.0) {
            let (a, b, pillar) =
                (stock.held(a.1).stope, stock.held(b.1).stope, site.lattice(first.zone).pillar);
            let steps = [a.walls[FAR].steps_to(b.walls[NEAR])[0], b.walls[FAR].steps_to(a.walls[NEAR])[0]];
            return a.place != b.place || steps[0].max(steps[1]) < pillar;
        }
        self.neighbours[a.0].binary_search(&b.0).is_ok()
            && site.too_close(&first.stope(a.1), &second.stope(b.1))
    }

    /// The same for two cuboids, each given by its level and footprint.
    #[inline]
    pub fn cuboids_clash(&self, (level, a): (usize, Rect), (other, b): (usize, Rect)) -> bool {
        a.too_close(b, self.widest_pillars)
            && self.pillars_between(level, other).is_some_and(|pillars| a.too_close(b, pillars))
    }

    /// Metres of drift to reach stopes that lie within `along`.
    #[inline]
    pub fn drift_metres(&self, access: usize, along: Span) -> f64 {
        self.site.development[access].drift_metres(along)
    }

    /// What the bends cost in a level's drive to stopes that lie within `along`.
    #[inline]
    pub fn bends_cost(&self, access: usize, level: usize, along: Span) -> f64 {
        self.levels[level].route.of_bends(self.site.development[access].drift(along))
    }

    #[inline]
    pub fn is_locked(&self, stope: StopeId) -> bool {
        self.locked.binary_search(&stope).is_ok()
    }

    #[inline]
    pub fn is_in_pillar(&self, access: usize, (level, candidate): StopeId) -> bool {
        self.accesses[access].reaches[level]
            && self.site.development[access]
                .has_in_pillar(&self.site.solid(&self.levels[level].stope(candidate)))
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

fn longest(site: &Site, levels: &[Level], zone: usize) -> u32 {
    let own = levels.iter().filter(|level| level.zone == zone).filter_map(Level::cuboids);
    let lengths = own.flat_map(|level| &level.footprints).map(|footprint| footprint.plan.extent(ALONG));
    lengths.max().unwrap_or(0) + site.zones[zone].pillars[ALONG]
}

fn contacts(site: &Site, levels: &[Level], level: &Level) -> Vec<(usize, [u32; 2])> {
    let rules = &site.zones[level.zone];
    let others = levels.iter().enumerate().filter(|(_, other)| other.zone != level.zone);
    let touching = others.filter_map(|(index, other)| {
        let (level, other) = level.cuboids().zip(other.cuboids())?;
        let pillars = rules.contact_pillars(&site.zones[other.zone]);
        let adjacent = rules.adjacent(level.floor, &site.zones[other.zone], other.floor);
        (adjacent && level.around.too_close(other.around, pillars)).then_some((index, pillars))
    });
    touching.collect()
}

fn neighbours(site: &Site, levels: &[Level], rooms: &[Solid]) -> Vec<Vec<usize>> {
    let arounds: Vec<[Span; 2]> = rooms.iter().map(|room| [room.across(), room.along]).collect();
    let touch = |a: usize, b: usize| {
        let (first, second) = (&levels[a], &levels[b]);
        let (own, theirs) = (&site.zones[first.zone].metres, &site.zones[second.zone].metres);
        let spacing = own.beside(theirs);
        first.zone != second.zone
            && (first.panels().is_some() || second.panels().is_some())
            && site.adjacent((first.zone, first.floor), (second.zone, second.floor))
            && [ACROSS, ALONG]
                .iter()
                .all(|&axis| overlap(widened(arounds[a][axis], spacing.pillars[axis]), arounds[b][axis]))
    };
    (0..levels.len()).map(|a| (0..levels.len()).filter(|&b| touch(a, b)).collect()).collect()
}

fn storeys(site: &Site, levels: &[Level]) -> Vec<Range<usize>> {
    let mut floors: Vec<f64> = levels.iter().map(|level| level.floor).collect();
    floors.sort_by(f64::total_cmp);
    let storey = |level: &Level| {
        let [floor, top] = site.zones[level.zone].metres.storey(level.floor);
        let number = |height: f64| floors.partition_point(|&floor| floor < height - TOUCH);
        number(floor)..number(top)
    };
    levels.iter().map(storey).collect()
}

/// What every candidate's tonnes, and its ore, are multiples of.
struct Steps {
    tonnes: Option<f64>,
    ore: Option<f64>,
}

fn access_terms(
    site: &Site,
    levels: &[Level],
    rooms: &[Solid],
    access: usize,
    steps: Option<&Steps>,
) -> AccessTerms {
    let (scenario, frame, detail) = (site.scenario, &site.frame, Detail::of(site));
    let (development, settings) = (&site.development[access], &scenario.accesses[access]);
    let times = scenario.development_weight();
    let block = frame.size[ALONG];
    let at = development.collar[ALONG] / block;
    let sinking = |level: &Level| times * development.access_cost(level.floor);
    let opening =
        |level: &Level| times * development.level_cost(1) + level.route.of_access(development.collar);

    let [hoisting_rate, plant_rate, development_rate] = scenario.weighted_penalty_rates();
    let (hoisting, plant) = ((settings.hoisting_capacity, hoisting_rate), scenario.capacities.processing);
    let drifts = (scenario.capacities.development, development_rate);
    let on_tonnes = [hoisting, (plant.filter(|_| !detail.ore), plant_rate)];
    let on_ore = [(plant, plant_rate / detail.realisations as f64)];
    let drift_step = common_step([block, block * at.rem_euclid(1.0)].into_iter()).filter(|_| steps.is_some());
    let (tonnes_step, ore_step) = steps.map_or((None, None), |steps| (steps.tonnes, steps.ore));
    let charges = (Charge::new(Detail::TONNES, &on_tonnes, tonnes_step).into_iter())
        .chain(detail.ore_channels().filter_map(|channel| Charge::new(channel, &on_ore, ore_step)))
        .chain(Charge::new(detail.channels(), &[drifts], drift_step));
    AccessTerms {
        at,
        sinking: levels.iter().map(sinking).collect(),
        opening: levels.iter().map(opening).collect(),
        charges: charges.collect(),
        reaches: rooms.iter().map(|room| development.has_in_pillar(room)).collect(),
    }
}
