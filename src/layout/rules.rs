//! Checks a layout against the model's rules, stope by stope and pair by pair.

use super::Layout;
use crate::candidates::{Site, Stope};

impl Layout {
    /// Every rule that the layout breaks, in words.
    pub fn violations(&self, site: &Site) -> Vec<String> {
        let mut found = self.geometry_violations(site);
        if found.is_empty() {
            let losers = self.stopes.iter().filter(|stope| !site.passes_screen(stope));
            found.extend(losers.map(|stope| format!("the stope at {:?} loses money too often", stope.low())));
        }
        found
    }

    /// The same without the loss screen, for a design that was made on other realisations.
    pub fn geometry_violations(&self, site: &Site) -> Vec<String> {
        let fault =
            |stope| misplaced(site, stope).map(|fault| format!("the stope at {:?} {fault}", stope.low()));
        self.stopes.iter().filter_map(fault).chain(self.pillar_violations(site)).collect()
    }

    /// The rules between pairs of stopes alone.
    pub fn pillar_violations(&self, site: &Site) -> Vec<String> {
        let mut stopes = self.stopes.clone();
        stopes.sort_unstable();
        let levels: Vec<&[Stope]> = stopes.chunk_by(|a, b| (a.zone, a.floor) == (b.zone, b.floor)).collect();
        let near = |a: &Stope, b: &Stope| site.zones[a.zone].adjacent(a.floor, &site.zones[b.zone], b.floor);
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
                        format!("the stopes at {:?} and {:?} {fault}", stope.low(), other.low())
                    }));
                }
            }
        }
        found
    }
}

fn misplaced(site: &Site, stope: &Stope) -> Option<&'static str> {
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

/// For stopes of one level, or of two that come closer than a sill pillar.
fn conflict(site: &Site, a: &Stope, b: &Stope) -> Option<&'static str> {
    let (first, second) = (&site.zones[a.zone], &site.zones[b.zone]);
    if a.zone == b.zone && a.floor != b.floor {
        Some("have too thin a sill pillar between their levels")
    } else {
        a.plan
            .too_close(b.plan, first.contact_pillars(second))
            .then_some("have too thin a pillar between them")
    }
}
