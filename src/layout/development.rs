//! The access and the drives that reach a layout's stopes.

use super::{AccessLine, Layout};
use crate::blocks::Point;
use crate::candidates::{Candidates, NOWHERE, Site, Solid, Stope, hull, middle};
use std::cmp::Ordering;

/// One open level and its drives. Positions are metres in mine axes.
pub struct OpenLevel {
    /// Along strike.
    pub stopes: Vec<Stope>,
    pub drift: [Point; 2],
    /// From the access to the drift.
    pub crosscut: [Point; 2],
    pub drift_metres: f64,
    pub crosscut_metres: f64,
    /// Of its drift, its crosscut and opening it.
    pub cost: f64,
}

impl OpenLevel {
    fn new(site: &Site, candidates: &Candidates, access: usize, stopes: &[Stope]) -> Self {
        let (solids, development) = (stopes.iter().map(|stope| site.solid(stope)), &site.development[access]);
        let ([across, along, _], up) = (development.collar, site.solid(&stopes[0]).up[0]);
        let level = candidates.level(stopes[0].zone(), up);
        let targets = level.into_iter().flat_map(|level| level.crosscut_targets(&site.frame));
        // A design from another method may hold stopes that are no candidates here.
        let own = solids.clone().filter(|_| level.is_none_or(|level| level.cuboids().is_some()));
        let at_floor = |solid: Solid| solid.across_at(middle(solid.along), up);
        let end = development.crosscut_end(targets.chain(own.map(at_floor)));
        let reach = solids.map(|solid| solid.along).fold(NOWHERE, hull);
        let drift_metres = development.drift_metres(reach);
        Self {
            stopes: stopes.to_vec(),
            drift: development.drift(reach).map(|along| [end, along, up]),
            crosscut: [[across, along, up], [end, along, up]],
            drift_metres,
            crosscut_metres: development.crosscut_metres(end),
            cost: development.drift_cost(drift_metres) + development.opening_cost(end),
        }
    }
}

impl Layout {
    /// From the top down.
    pub(super) fn open_levels(&self, site: &Site, candidates: &Candidates) -> Vec<OpenLevel> {
        let mut stopes = self.stopes.clone();
        let order = |stope: &Stope| {
            let solid = site.solid(stope);
            (-solid.up[0], stope.zone(), solid.along[0], solid.walls[0].centre)
        };
        stopes.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(Ordering::Equal));
        let levels = stopes.chunk_by(|a, b| a.level() == b.level());
        levels.map(|stopes| OpenLevel::new(site, candidates, self.access, stopes)).collect()
    }

    /// Each access as it would be dug for this layout.
    pub(super) fn access_lines(&self, site: &Site) -> Vec<AccessLine> {
        let deepest = self.stopes.iter().map(|stope| site.solid(stope).up[0]).reduce(f64::min);
        let accesses = site.scenario.accesses.iter().zip(&site.development).enumerate();
        accesses
            .map(|(index, (access, development))| {
                let [across, along, top] = development.collar;
                let floor = deepest.map_or(top, |floor| floor.min(top));
                AccessLine {
                    name: access.name.clone(),
                    chosen: deepest.is_some() && index == self.access,
                    gradient: access.gradient,
                    top: [access.x, access.y, access.z],
                    bottom: site.frame.to_user([across, along, floor]),
                    metres: development.access_metres(floor),
                    points: Vec::new(),
                }
            })
            .collect()
    }
}
