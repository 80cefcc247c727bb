//! Checks a layout against the model's rules, stope by stope and pair by pair.

use super::Layout;
use super::clearance::encroachment;
use crate::candidates::{Cuboid, Fitted, Lineup, Site, Stope, TOUCH, length, same_level};
use crate::scenario::Walls;

/// Degrees by which rounding can put a wall past its limit.
const ANGLE_NOISE: f64 = 1e-4;

impl Layout {
    /// Every rule that the layout breaks, in words.
    pub fn violations(&self, site: &Site) -> Vec<String> {
        let mut found = self.geometry_violations(site);
        if found.is_empty() {
            let fault = |stope| {
                ungraded(site, stope).map(|fault| format!("the stope at {} {fault}", at(site, stope)))
            };
            found.extend(self.stopes.iter().filter(|stope| !site.choices.locks(stope)).filter_map(fault));
        }
        let has_level =
            |at| self.stopes.iter().any(|stope| same_level((stope.zone(), site.solid(stope).up[0]), at));
        let locks = site.choices.locked.iter().filter(|locked| !self.stopes.contains(&locked.what));
        let levels = site.choices.forced.iter().filter(|forced| !has_level(forced.what));
        let unmet = locks.map(|locked| locked.entry).chain(levels.map(|forced| forced.entry));
        found.extend(unmet.map(|entry| format!("{entry} is not mined")));
        found
    }

    /// The same without the rules on grades and what must be mined, for a design that another method made.
    pub fn geometry_violations(&self, site: &Site) -> Vec<String> {
        let fault = |stope: &Stope| {
            let fault = misfit(site, stope).or_else(|| self.intrusion(site, stope));
            fault.map(|fault| format!("the stope at {} {fault}", at(site, stope)))
        };
        self.stopes.iter().filter_map(fault).chain(self.pillar_violations(site)).collect()
    }

    fn intrusion(&self, site: &Site, stope: &Stope) -> Option<&'static str> {
        let solid = site.solid(stope);
        if site.development[self.access].has_in_pillar(&solid) {
            Some("stands in the access's pillar")
        } else if site.choices.barring(&solid).is_some() {
            Some("takes ground that is banned or boxed off")
        } else {
            site.choices.forbidding((stope.zone(), solid.up[0])).map(|_| "stands on a forbidden level")
        }
    }

    /// The rules between pairs of stopes alone.
    pub fn pillar_violations(&self, site: &Site) -> Vec<String> {
        let mut stopes = self.stopes.clone();
        stopes.sort_unstable();
        let levels: Vec<&[Stope]> = stopes.chunk_by(|a, b| a.level() == b.level()).collect();
        let floors: Vec<_> =
            levels.iter().map(|level| (level[0].zone(), site.solid(&level[0]).up[0])).collect();
        let along = |stope: &Stope| site.solid(stope).along;
        let lineups: Vec<Lineup> =
            levels.iter().map(|level| Lineup::new(&mut level.iter().map(along))).collect();
        let (mut found, rib) = (Vec::new(), site.widest_rib());
        for (own, level) in levels.iter().enumerate() {
            for theirs in
                (0..=own).rev().filter(|&theirs| theirs == own || site.adjacent(floors[own], floors[theirs]))
            {
                // A sill pillar is broken however far apart two stopes are in plan.
                let margin =
                    if theirs != own && floors[own].0 == floors[theirs].0 { f64::INFINITY } else { rib };
                for (index, stope) in level.iter().enumerate() {
                    let near = lineups[theirs].near(along(stope), margin);
                    for other in near
                        .filter(|&other| theirs != own || other < index)
                        .map(|other| &levels[theirs][other])
                    {
                        found.extend(conflict(site, stope, other).map(|fault| {
                            format!("the stopes at {} and {} {fault}", at(site, stope), at(site, other))
                        }));
                    }
                }
            }
        }
        found
    }
}

/// A stope's first corner, in the user's coordinates.
fn at(site: &Site, stope: &Stope) -> String {
    format!("{:.1?}", site.solid(stope).corners(&site.frame)[0])
}

/// The rule on grades that a stope breaks.
pub(super) fn ungraded(site: &Site, stope: &Stope) -> Option<&'static str> {
    let (passes_screen, is_in_zone) = match stope {
        Stope::Cuboid(cuboid) => (site.passes_screen(cuboid), true),
        Stope::Fitted(fitted) => {
            let sampled = site.sample(fitted);
            (site.valuation.screens(&sampled.yields), sampled.is_in_zone)
        }
    };
    if !passes_screen {
        Some("loses money too often")
    } else if site.is_below_cutoff(stope) {
        Some("is below the stope cut-off")
    } else {
        (!is_in_zone).then_some("has most of its metal outside its zone")
    }
}

/// The rule on its own shape and place that a stope breaks.
pub(super) fn misfit(site: &Site, stope: &Stope) -> Option<&'static str> {
    encroachment(site, stope).or_else(|| match stope {
        _ if !site.solid(stope).keeps_to(site.scenario.zones[stope.zone()].max_hydraulic_radius) => {
            Some("is over its zone's hydraulic radius")
        }
        Stope::Cuboid(cuboid) => misplaced(site, cuboid),
        Stope::Fitted(fitted) => misshapen(site, fitted),
    })
}

fn misplaced(site: &Site, stope: &Cuboid) -> Option<&'static str> {
    let rules = &site.zones[stope.zone];
    if !rules.shapes.contains(&stope.shape()) {
        Some("has a shape that is not in its zone's library")
    } else if !rules.floors.contains(&stope.floor) {
        Some("does not stand on a level")
    } else if (0..3).any(|axis| stope.high()[axis] > site.frame.counts[axis]) || !site.keeps_to_zone(stope) {
        Some("leaves its zone")
    } else {
        None
    }
}

/// The solid against the scenario's own limits, and not the lattice's steps.
fn misshapen(site: &Site, stope: &Fitted) -> Option<&'static str> {
    let Walls { min_width, max_width, dip, turn, .. } =
        site.scenario.zones[stope.zone].fitted_walls().expect("only a zone with walls has fitted stopes");
    let solid = site.solid(&Stope::Fitted(*stope));
    let mut widths =
        solid.along.iter().flat_map(|&along| solid.up.map(|up| length(solid.across_at(along, up))));
    let is_allowed = |angle: &f64| (dip[0] - ANGLE_NOISE..=dip[1] + ANGLE_NOISE).contains(angle);
    if !widths.all(|width| (min_width - TOUCH..=max_width + TOUCH).contains(&width)) {
        Some("is too narrow or too wide")
    } else if stope.walls[0].steps_to(stope.walls[1])[1] > site.lattice(stope.zone).shape(stope.place).widest
    {
        Some("is too wide at a corner for its zone's hydraulic radius")
    } else if !solid.dips(&site.frame).iter().all(is_allowed) {
        Some("has a wall that dips out of range")
    } else if solid.walls.iter().any(|wall| wall.turn.atan().to_degrees().abs() > turn + ANGLE_NOISE) {
        Some("has a wall that turns too far from the strike")
    } else if !site.lattice(stope.zone).is_underground(stope.place) {
        Some("stands above the model and the accesses")
    } else {
        site.trespasses(stope).then_some("takes ground that may not be mined")
    }
}

/// For stopes of one level, or of two that come closer than a sill pillar.
pub(super) fn conflict(site: &Site, a: &Stope, b: &Stope) -> Option<&'static str> {
    if a.zone() == b.zone() && a.level() != b.level() {
        Some("have too thin a sill pillar between their levels")
    } else {
        site.too_close(a, b).then_some("have too thin a pillar between them")
    }
}
