//! Where a point lies among a layout's levels and stopes. Positions are metres in mine axes.

use super::lines::ReconciliationStep as Step;
use crate::blocks::Point;
use crate::candidates::{ACROSS, ALONG, Excavation, Site, Solid, Span, Stope, TOUCH, UP};
use crate::candidates::{middle, overlap, widened};
use crate::order::smaller;

/// A gap is a pillar if it is no wider than this many, since all of it is then within a pillar of one side.
const PILLARS_IN_GAP: f64 = 2.0;

pub struct PlacedStope {
    pub outline: Solid,
    /// With its overbreak, if it has fitted walls.
    pub broken: Option<Solid>,
    /// From its floor to the top of its level.
    level: Span,
}

struct PlacedLevel {
    zone: usize,
    up: Span,
    stopes: Vec<PlacedStope>,
}

pub struct Workings<'a> {
    site: &'a Site<'a>,
    levels: Vec<PlacedLevel>,
    /// For each zone, the heights of the sill pillars above and below its levels.
    sills: Vec<Vec<Span>>,
    /// On each axis, the widest gap that is a pillar in any zone.
    reach: [f64; 3],
}

/// The stopes that bear on a stretch of strike and of height. Rows that come in order mostly share them.
#[derive(Default)]
pub struct Vicinity<'a> {
    around: [Span; 2],
    row: Vec<&'a PlacedStope>,
    /// Of that row, those that bear on this stretch across strike.
    across: Option<Span>,
    pub stopes: Vec<&'a PlacedStope>,
}

/// A point on the face between two stretches is in the upper one.
fn holds([from, to]: Span, at: f64) -> bool {
    from - TOUCH <= at && at < to - TOUCH
}

impl<'a> Workings<'a> {
    pub fn new(site: &'a Site<'a>, stopes: &[Stope]) -> Self {
        let mut levels: Vec<PlacedLevel> = Vec::new();
        for stope in stopes {
            let (zone, outline) = (stope.zone(), site.solid(stope));
            let up = [outline.up[0], outline.up[0] + site.zones[zone].metres.level_height];
            let broken = if let Excavation::Cut(solid) = site.excavation(stope) { Some(solid) } else { None };
            let placed = PlacedStope { outline, broken, level: up };
            match levels.iter_mut().find(|level| level.zone == zone && level.up == up) {
                Some(level) => level.stopes.push(placed),
                None => levels.push(PlacedLevel { zone, up, stopes: vec![placed] }),
            }
        }
        let mut sills = vec![Vec::new(); site.zones.len()];
        for (lower, upper) in levels.iter().flat_map(|lower| levels.iter().map(move |upper| (lower, upper))) {
            let sill = site.zones[lower.zone].metres.beside(&site.zones[upper.zone].metres).pillars[UP];
            if (TOUCH..=PILLARS_IN_GAP * sill + TOUCH).contains(&(upper.up[0] - lower.up[1])) {
                [lower.zone, upper.zone]
                    .into_iter()
                    .for_each(|zone| sills[zone].push([lower.up[1], upper.up[0]]));
            }
        }
        let widest =
            |axis: usize| site.zones.iter().map(|zone| zone.metres.pillars[axis]).fold(0.0, f64::max);
        Self { site, levels, sills, reach: [ACROSS, ALONG, UP].map(|axis| PILLARS_IN_GAP * widest(axis)) }
    }

    pub fn visit<'b>(&'b self, [across, along, up]: [Span; 3], vicinity: &mut Vicinity<'b>) {
        if vicinity.around != [along, up] {
            self.visit_row(along, up, vicinity);
        }
        if vicinity.across.replace(across) != Some(across) {
            // Fitted walls run on up and down their dip, so only cuboids are left out.
            let across = widened(across, self.reach[ACROSS]);
            let bears =
                |stope: &&PlacedStope| stope.broken.is_some() || overlap(stope.outline.across(), across);
            vicinity.stopes.clear();
            vicinity.stopes.extend(vicinity.row.iter().copied().filter(bears));
        }
    }

    fn visit_row<'b>(&'b self, along: Span, up: Span, vicinity: &mut Vicinity<'b>) {
        (vicinity.around, vicinity.across) = ([along, up], None);
        vicinity.row.clear();
        let (along, up) = (widened(along, self.reach[ALONG]), widened(up, self.reach[UP]));
        for level in self.levels.iter().filter(|level| overlap(level.up, up)) {
            vicinity.row.extend(level.stopes.iter().filter(|stope| overlap(stope.outline.along, along)));
        }
    }

    pub fn has_level(&self, zone: usize, up: f64) -> bool {
        self.levels.iter().any(|level| level.zone == zone && holds(level.up, up))
    }

    /// Why rock of a zone is left at a point that no stope takes.
    pub fn reason(&self, zone: usize, point: Point, near: &[&PlacedStope]) -> Step {
        let pillars = self.site.zones[zone].metres.pillars;
        if !self.has_level(zone, point[UP]) {
            let is_by = |sill: Span, stope: &PlacedStope| {
                (stope.level[1] == sill[0] || stope.level[0] == sill[1])
                    && [ACROSS, ALONG].iter().all(|&axis| stope.is_abreast(axis, point, pillars))
            };
            let mut sills = self.sills[zone].iter().filter(|&&sill| holds(sill, point[UP]));
            let is_sill = sills.any(|&sill| near.iter().any(|stope| is_by(sill, stope)));
            return if is_sill { Step::SillPillars } else { Step::OutsideLevels };
        }
        // The metres to the nearest stope before and after the point, across strike and along it.
        let mut gaps = [[f64::INFINITY; 2]; 2];
        for stope in near.iter().filter(|stope| holds(stope.level, point[UP])) {
            for (axis, other) in [(ACROSS, ALONG), (ALONG, ACROSS)] {
                let span = stope.span(axis, point);
                if stope.is_abreast(other, point, pillars) && !holds(span, point[axis]) {
                    let side = usize::from(point[axis] < middle(span));
                    gaps[axis][side] = smaller(gaps[axis][side], (point[axis] - span[1 - side]).abs());
                }
            }
        }
        let is_pillar = |axis: usize| gaps[axis][0] + gaps[axis][1] <= PILLARS_IN_GAP * pillars[axis] + TOUCH;
        match (is_pillar(ALONG), is_pillar(ACROSS)) {
            (true, _) => Step::RibPillars,
            (false, true) => Step::LongitudinalPillars,
            (false, false) => Step::NarrowOrPoor,
        }
    }
}

impl PlacedStope {
    /// Whether it or its overbreak takes a point.
    pub fn takes(&self, point: Point) -> bool {
        let solid = self.broken.as_ref().unwrap_or(&self.outline);
        holds(solid.up, point[UP])
            && holds(solid.along, point[ALONG])
            && holds(solid.across_at(point[ALONG], point[UP]), point[ACROSS])
    }

    /// What it takes across or along strike, as seen from a point. Its walls run on up and down their dip.
    fn span(&self, axis: usize, point: Point) -> Span {
        let Solid { along, up, walls } = self.outline;
        if axis == ALONG {
            return along;
        }
        let at = point[ALONG].clamp(along[0], along[1]) - middle(along);
        walls.map(|wall| wall.centre + wall.turn * at + wall.rise * (point[UP] - middle(up)))
    }

    /// Whether a point is within a pillar of it on one axis.
    fn is_abreast(&self, axis: usize, point: Point, pillars: [f64; 3]) -> bool {
        holds(widened(self.span(axis, point), pillars[axis]), point[axis])
    }
}
