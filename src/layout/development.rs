//! What must be dug to reach a layout's stopes: Part II of the objective.

use super::{AccessLine, Layout};
use crate::candidates::{ACROSS, ALONG, Candidates, Site, Stope, UP};

/// One open level and its drives. Positions are metres in mine axes.
pub struct OpenLevel {
    /// Along strike.
    pub stopes: Vec<Stope>,
    pub drift: [[f64; 3]; 2],
    /// From the access to the drift.
    pub crosscut: [[f64; 3]; 2],
}

impl OpenLevel {
    fn new(site: &Site, candidates: &Candidates, access: usize, stopes: &[Stope]) -> Self {
        let (Stope { zone, floor, .. }, frame) = (stopes[0], &site.frame);
        let [across, along, _] = site.collars[access].at;
        let up = frame.metres(UP, floor);
        let mut reached = across;
        if site.scenario.economics.crosscut_cost > 0.0 {
            // A design from another method may hold stopes that are no candidates here.
            let footprints = candidates.level(zone, floor).into_iter().flat_map(|level| &level.footprints);
            let plans =
                footprints.map(|footprint| footprint.plan).chain(stopes.iter().map(|stope| stope.plan));
            reached = site.crosscut_end(access, plans);
        }
        let first =
            stopes.iter().map(|stope| frame.metres(ALONG, stope.plan.low[ALONG])).fold(along, f64::min);
        let last =
            stopes.iter().map(|stope| frame.metres(ALONG, stope.plan.high[ALONG])).fold(along, f64::max);
        Self {
            stopes: stopes.to_vec(),
            drift: [[reached, first, up], [reached, last, up]],
            crosscut: [[across, along, up], [reached, along, up]],
        }
    }

    pub fn drift_metres(&self) -> f64 {
        self.drift[1][ALONG] - self.drift[0][ALONG]
    }

    pub fn crosscut_metres(&self) -> f64 {
        (self.crosscut[1][ACROSS] - self.crosscut[0][ACROSS]).abs()
    }

    pub fn cost(&self, site: &Site) -> f64 {
        let rates = &site.scenario.economics;
        rates.drift_cost * self.drift_metres()
            + rates.crosscut_cost * self.crosscut_metres()
            + rates.level_cost
    }
}

impl Layout {
    /// From the top down.
    pub(super) fn open_levels(&self, site: &Site, candidates: &Candidates) -> Vec<OpenLevel> {
        let mut stopes = self.stopes.clone();
        stopes.sort_by_key(|s| (std::cmp::Reverse(s.floor), s.zone, s.plan.low[ALONG], s.plan.low[ACROSS]));
        let levels = stopes.chunk_by(|a, b| (a.zone, a.floor) == (b.zone, b.floor));
        levels.map(|stopes| OpenLevel::new(site, candidates, self.access, stopes)).collect()
    }

    /// Each access as it would be dug for this layout.
    pub(super) fn access_lines(&self, site: &Site) -> Vec<AccessLine> {
        let deepest = self.stopes.iter().map(|stope| site.frame.metres(UP, stope.floor)).reduce(f64::min);
        let accesses = site.scenario.accesses.iter().zip(&site.collars).enumerate();
        accesses
            .map(|(index, (access, collar))| {
                let [across, along, top] = collar.at;
                let floor = deepest.map_or(top, |floor| floor.min(top));
                AccessLine {
                    name: access.name.clone(),
                    chosen: deepest.is_some() && index == self.access,
                    gradient: access.gradient,
                    top: [access.x, access.y, access.z],
                    bottom: site.frame.to_user([across, along, floor]),
                    metres: collar.metres_to(floor),
                }
            })
            .collect()
    }
}
