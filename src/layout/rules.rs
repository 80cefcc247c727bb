//! Checks a layout against the model's rules, stope by stope and pair by pair.

use super::Layout;
use super::clearance::encroachment;
use crate::candidates::{Cuboid, Fitted, Site, Stope, TOUCH, length};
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
            found.extend(self.stopes.iter().filter_map(fault));
        }
        found
    }

    /// The same without the rules on grades, for a design that was made on other realisations.
    pub fn geometry_violations(&self, site: &Site) -> Vec<String> {
        let fault = |stope: &Stope| {
            let fault = match stope {
                Stope::Cuboid(cuboid) => misplaced(site, cuboid),
                Stope::Fitted(fitted) => misshapen(site, fitted),
            };
            let fault = encroachment(site, stope).or(fault);
            fault.map(|fault| format!("the stope at {} {fault}", at(site, stope)))
        };
        self.stopes.iter().filter_map(fault).chain(self.pillar_violations(site)).collect()
    }

    /// The rules between pairs of stopes alone.
    pub fn pillar_violations(&self, site: &Site) -> Vec<String> {
        let mut stopes = self.stopes.clone();
        stopes.sort_unstable();
        let levels: Vec<&[Stope]> = stopes.chunk_by(|a, b| a.level() == b.level()).collect();
        let level = |stope: &Stope| (stope.zone(), site.solid(stope).up[0]);
        let near = |a: &Stope, b: &Stope| site.adjacent(level(a), level(b));
        let mut found = Vec::new();
        for (index, level) in levels.iter().enumerate() {
            let earlier: Vec<&Stope> = levels[..index]
                .iter()
                .filter(|other| near(&level[0], &other[0]))
                .copied()
                .flatten()
                .collect();
            for (index, stope) in level.iter().enumerate() {
                for other in level[..index].iter().chain(earlier.iter().copied()) {
                    let fault = conflict(site, stope, other);
                    found.extend(fault.map(|fault| {
                        format!("the stopes at {} and {} {fault}", at(site, stope), at(site, other))
                    }));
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

fn ungraded(site: &Site, stope: &Stope) -> Option<&'static str> {
    let (passes_screen, is_in_zone) = match stope {
        Stope::Cuboid(cuboid) => (site.passes_screen(cuboid), true),
        Stope::Fitted(fitted) => {
            let sampled = site.sample(fitted);
            (site.valuation.screens(&sampled.yields), sampled.is_in_zone)
        }
    };
    if !passes_screen {
        Some("loses money too often")
    } else {
        (!is_in_zone).then_some("has most of its metal outside its zone")
    }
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
fn conflict(site: &Site, a: &Stope, b: &Stope) -> Option<&'static str> {
    if a.zone() == b.zone() && a.level() != b.level() {
        Some("have too thin a sill pillar between their levels")
    } else {
        site.too_close(a, b).then_some("have too thin a pillar between them")
    }
}
