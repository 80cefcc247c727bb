//! Makes a mine of the tubes of given grids, as a planner would after running the slice method.
//!
//! Outlying tubes and levels that do not pay for their development are dropped, exactly. A capacity is met
//! by charging for its use, which is how a raised cut-off works, and then by dropping single stopes.

use super::grid::SliceGrid;
use super::pieces::{Piece, Pieces};
use super::tube::fill;
use crate::candidates::{Candidates, Development, RouteCosts, Site, Stope};
use crate::layout::Layout;
use crate::order::Arrange;
use std::collections::HashMap;

/// One figure for each of hoisting, processing and development.
type ByCapacity = [f64; 3];

/// Halvings of the charge for a capacity: to within a few cents a tonne.
const HALVINGS: usize = 12;
/// Meeting one capacity can free another, so each is visited twice.
const ROUNDS: usize = 2;

#[derive(Clone, Default)]
pub struct SliceDesign {
    access: usize,
    /// Level by level.
    pieces: Vec<Piece>,
    /// The charges for each capacity's use under which it was made.
    pub charges: ByCapacity,
    /// Each capacity's use less its limit.
    excess: ByCapacity,
    before_penalties: f64,
    pub objective: f64,
}

impl SliceDesign {
    /// By more than rounding noise, so that a search cannot circle among equals.
    pub fn beats(&self, other: &Self) -> bool {
        self.objective > other.objective + 1e-12 * other.objective.abs()
    }

    pub fn layout(&self, place: impl Fn(&Piece) -> Stope) -> Layout {
        Layout { access: self.access, stopes: self.pieces.iter().map(place).collect() }
    }

    /// What the same grids could reach at best, if every capacity could be traded at its charge.
    fn promise(&self) -> f64 {
        let charged = self.charges.iter().zip(self.excess).filter(|(charge, _)| **charge > 0.0);
        self.before_penalties - charged.map(|(charge, excess)| charge * excess).sum::<f64>()
    }
}

/// Plans for one access.
pub struct Planner<'a> {
    pub site: &'a Site<'a>,
    tubes: &'a Pieces,
    access: usize,
    development: &'a Development,
    limits: ByCapacity,
    /// Of each zone's level on each floor. Floors go by their bits.
    routes: HashMap<(usize, u64), RouteCosts>,
}

impl<'a> Planner<'a> {
    pub fn new(site: &'a Site, candidates: &Candidates, tubes: &'a Pieces, access: usize) -> Self {
        let (scenario, development) = (site.scenario, &site.development[access]);
        let routes =
            candidates.levels.iter().map(|level| ((level.zone, level.floor.to_bits()), level.route.clone()));
        let capacities = &scenario.capacities;
        let limits =
            [scenario.accesses[access].hoisting_capacity, capacities.processing, capacities.development];
        Self {
            site,
            tubes,
            access,
            development,
            limits: limits.map(|limit| limit.unwrap_or(f64::INFINITY)),
            routes: routes.collect(),
        }
    }

    /// The best plan found on `grids`, cut in that order. It gives up early on grids that cannot beat `rival`.
    pub fn plan(&self, grids: &[SliceGrid], rival: &SliceDesign) -> SliceDesign {
        let mut best = self.cut(grids, rival.charges);
        if best.promise() <= rival.objective {
            return best;
        }
        let mut attempt = |charges: ByCapacity| {
            let plan = self.cut(grids, charges);
            if plan.beats(&best) {
                best = plan.clone();
            }
            plan
        };
        let (mut charges, mut just_over) = ([0.0; 3], Vec::new());
        let rates = self.site.scenario.penalty_rates();
        for which in (0..3).cycle().take(3 * ROUNDS).filter(|&which| self.limits[which].is_finite()) {
            charges[which] = 0.0;
            let mut over = attempt(charges);
            if over.excess[which] <= 0.0 {
                continue;
            }
            // Past the penalty's own rate, it is cheaper to exceed the capacity.
            let mut enough = rates[which];
            for _ in 0..HALVINGS {
                charges[which] = (over.charges[which] + enough) / 2.0;
                match attempt(charges) {
                    plan if plan.excess[which] > 0.0 => over = plan,
                    _ => enough = charges[which],
                }
            }
            charges[which] = enough;
            just_over.push(over);
        }
        just_over.into_iter().map(|plan| self.trim(plan)).fold(best, |a, b| if b.beats(&a) { b } else { a })
    }

    /// Fills each tube, with `charges` taken off each piece, and keeps what pays for its development.
    fn cut(&self, grids: &[SliceGrid], charges: ByCapacity) -> SliceDesign {
        let mut levels: Vec<(f64, Vec<Piece>)> = Vec::new();
        for grid in grids {
            for floor in grid.floors(self.site) {
                let cut_before = levels.iter().map(|(_, pieces)| &pieces[..]);
                let (worth, pieces) = self.cut_level(grid, floor, charges, cut_before);
                if worth > 0.0 {
                    levels.push((worth, pieces));
                }
            }
        }
        levels.arrange_by(|(_, a), (_, b)| b[0].floor.total_cmp(&a[0].floor));
        let (mut sum, mut best, mut kept) = (0.0, 0.0, 0);
        for (count, (worth, pieces)) in (1..).zip(&levels) {
            sum += worth;
            let net = sum - self.development.access_cost(pieces[0].floor);
            if net > best {
                (best, kept) = (net, count);
            }
        }
        self.appraise(levels.into_iter().take(kept).flat_map(|(_, pieces)| pieces).collect(), charges)
    }

    /// A level's best run of tubes, clear of other zones' stopes, and its worth after development.
    fn cut_level<'b>(
        &self,
        grid: &SliceGrid,
        (number, floor): (i64, f64),
        charges: ByCapacity,
        cut_before: impl Iterator<Item = &'b [Piece]>,
    ) -> (f64, Vec<Piece>) {
        let site = self.site;
        let is_adjacent =
            |other: &Piece| site.adjacent((grid.zone, floor), (other.stope.zone(), other.floor));
        let contacts: Vec<&Piece> = cut_before.filter(|level| is_adjacent(&level[0])).flatten().collect();
        let is_clear = |piece: &Piece| {
            contacts.iter().all(|other| !site.too_close(&piece.stope, &other.stope))
                && !(self.development.pillar > 0.0
                    && self.development.has_in_pillar(&site.solid(&piece.mined())))
        };
        let (rate, route) = (self.development.drift_cost(1.0) + charges[2], self.route(grid.zone, floor));

        // `start` is the best place to begin a run: what is saved by skipping to it, and its first piece.
        let (mut filled, mut sum, mut start) = (Vec::new(), 0.0, (f64::NEG_INFINITY, 0));
        let (mut best, mut run) = (0.0, 0..0);
        let mut offered = Vec::new();
        for section in grid.sections(site) {
            let pieces = self.tubes.in_tube(grid, number, section).iter();
            let worths = pieces
                .map(|piece| (*piece, piece.reward - charges[0] * piece.tonnes - charges[1] * piece.ore));
            offered.clear();
            offered.extend(worths.filter(|(piece, worth)| *worth > 0.0 && is_clear(piece)));
            if offered.is_empty() {
                continue;
            }
            let [near, far] =
                self.development.drift(offered[0].0.along).map(|end| rate * end + route.of_bends_before(end));
            if near - sum > start.0 {
                start = (near - sum, filled.len());
            }
            for (piece, worth) in fill(site, &offered) {
                sum += worth;
                filled.push(piece);
            }
            if start.0 + sum - far > best {
                (best, run) = (start.0 + sum - far, start.1..filled.len());
            }
        }
        (best - self.opening(&route), filled[run].to_vec())
    }

    /// Drops one stope at a time while that raises the objective.
    fn trim(&self, mut plan: SliceDesign) -> SliceDesign {
        loop {
            let without = |index: usize| [&plan.pieces[..index], &plan.pieces[index + 1..]].concat();
            let smaller = (0..plan.pieces.len()).map(|index| self.appraise(without(index), plan.charges));
            match smaller.max_by(|a, b| a.objective.total_cmp(&b.objective)) {
                Some(smaller) if smaller.beats(&plan) => plan = smaller,
                _ => return plan,
            }
        }
    }

    /// `pieces` go from the top level down, and along strike within a level.
    fn appraise(&self, pieces: Vec<Piece>, charges: ByCapacity) -> SliceDesign {
        let (mut value, mut used) = (0.0, [0.0; 3]);
        for level in pieces.chunk_by(|a, b| a.stope.level() == b.stope.level()) {
            let (first, last) = (&level[0], &level[level.len() - 1]);
            let [near, far] = self.development.drift([first.along[0], last.along[1]]);
            used[2] += far - near;
            let route = self.route(first.stope.zone(), first.floor);
            value -= self.opening(&route) + route.of_bends([near, far]);
            for piece in level {
                value += piece.reward;
                used[0] += piece.tonnes;
                used[1] += piece.ore;
            }
        }
        let access = pieces.last().map_or(0.0, |deepest| self.development.access_cost(deepest.floor));
        let before_penalties = value - access - self.development.drift_cost(used[2]);
        let excess = [0, 1, 2].map(|which| used[which] - self.limits[which]);
        let rates = self.site.scenario.penalty_rates();
        let penalties: f64 = excess.iter().zip(rates).map(|(excess, rate)| rate * excess.max(0.0)).sum();
        SliceDesign {
            access: self.access,
            pieces,
            charges,
            excess,
            before_penalties,
            objective: before_penalties - penalties,
        }
    }

    /// Only a sub-shape can stand over a floor with no candidate, and those are for studies with no development costs.
    fn route(&self, zone: usize, floor: f64) -> RouteCosts {
        self.routes.get(&(zone, floor.to_bits())).cloned().unwrap_or_default()
    }

    /// What a level costs before any drive.
    fn opening(&self, route: &RouteCosts) -> f64 {
        self.development.level_cost(1) + route.of_access(self.development.collar)
    }
}
