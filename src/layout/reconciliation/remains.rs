//! One pass over the model: all the rock that counts, and why each part of it that no stope takes is left.

use super::books::{Amount, Books, Threshold};
use super::lines::ReconciliationStep as Step;
use super::pillars::{Vicinity, Workings};
use crate::blocks::{BlockModel, Grades, Point};
use crate::candidates::{
    ACROSS, ALONG, Development, Portion, Prism, Rect, RockCell, Site, Solid, Span, Stope, UP,
};
use crate::candidates::{credits, length, middle, overlap, widened};
use crate::error::Problem;
use crate::layout::Layout;

/// A row's blocks share their stopes this many at a time, so that a wide level costs no more for each block.
const BUNCH: u32 = 32;
const EVERYWHERE: Span = [f64::NEG_INFINITY, f64::INFINITY];
/// Metres between the points that share out what fitted stopes leave of a cell: less than any usual pillar.
const POINT_SPACING: f64 = 2.0;
/// However large a cell is, so that the time is bounded.
const MOST_POINTS_ALONG_SIDE: f64 = 4.0;
/// Half the side, in metres, of the solid that stands for a cell's centre.
const SPECK: f64 = 0.005;
/// A smaller share of a cell is rounding noise.
const LEAST_SHARE: f64 = 1e-10;

/// Enters the model's total, and every line between that and the rock inside the stopes.
pub fn enter(site: &Site, layout: &Layout, threshold: &Threshold, books: &mut Books) -> Result<(), Problem> {
    let workings = Workings::new(site, &layout.stopes);
    let unwasted =
        |of_cells| site.model.before_waste.as_deref().map(|model| Unwasted::new(site, model, of_cells));
    let mut census = Census {
        site,
        threshold,
        workings: &workings,
        vicinity: Vicinity::default(),
        access: site.development.get(layout.access).filter(|_| !layout.stopes.is_empty()),
        unwasted: unwasted(false).transpose()?,
        books,
    };
    if !site.scenario.has_walls() {
        let [across, along, up] = site.frame.counts;
        for layer in 0..up {
            Rect { low: [0, 0], high: [across, along] }
                .cells()
                .for_each(|[a, b]| census.block([a, b, layer]));
        }
        return Ok(());
    }
    // Cuboids are valued in whole blocks even beside fitted stopes, so their rock is counted in those.
    for stope in &layout.stopes {
        if let Stope::Cuboid(cuboid) = stope {
            cuboid.cells().for_each(|position| census.block(position));
        }
    }
    census.unwasted = unwasted(true).transpose()?;
    site.ground().all_cells().for_each(|cell| census.cell(cell));
    Ok(())
}

/// The blocks or the cells as they were before some categories were valued as waste.
struct Unwasted<'a> {
    grades: &'a Grades,
    credits: Vec<f64>,
}

impl<'a> Unwasted<'a> {
    fn new(site: &Site, model: &'a BlockModel, of_cells: bool) -> Result<Self, Problem> {
        let cells = model.file_cells();
        let (grades, by_products) = if of_cells {
            (cells.grades, cells.by_products)
        } else {
            (&model.grades, &model.by_products[..])
        };
        Ok(Self { grades, credits: credits(by_products, site.scenario)? })
    }
}

struct Census<'a> {
    site: &'a Site<'a>,
    threshold: &'a Threshold,
    workings: &'a Workings<'a>,
    vicinity: Vicinity<'a>,
    /// The chosen one.
    access: Option<&'a Development>,
    unwasted: Option<Unwasted<'a>>,
    books: &'a mut Books,
}

impl Census<'_> {
    /// What counts of a portion as the file has it, and as it is valued. Nothing if neither has any.
    #[inline]
    fn weigh(&self, portion: &Portion) -> Option<[Amount; 2]> {
        let (row, valued) = (portion.row?, self.threshold.above(portion));
        let given = self.unwasted.as_ref().map_or(valued, |Unwasted { grades, credits }| {
            let credit = credits.get(row).copied().unwrap_or(0.0);
            self.threshold.above(&Portion { grades: grades.row(row), credit, ..*portion })
        });
        (given.tonnes > 0.0 || valued.tonnes > 0.0).then_some([given, valued])
    }

    fn open_account(&mut self, [given, valued]: [Amount; 2]) {
        self.books[Step::Model] += given;
        self.books[Step::WasteCategories] -= given - valued;
    }

    /// Cuboids and their pillars are whole blocks, so a block's centre speaks for all of it.
    #[inline]
    fn block(&mut self, position: [u32; 3]) {
        let (site, cell) = (self.site, self.site.frame.cell(position));
        let portion = site.portion(cell);
        let is_poor = portion.row.is_none_or(|row| site.gists.of(row).top < self.threshold.least(&portion));
        if is_poor && self.unwasted.is_none() {
            return;
        }
        let Some([given, valued]) = self.weigh(&portion) else { return };
        self.open_account([given, valued]);
        let spans =
            [ACROSS, ALONG, UP].map(|axis| [0, 1].map(|face| site.frame.metres(axis, position[axis] + face)));
        let first = position[ACROSS] / BUNCH * BUNCH;
        let bunch = [first, first + BUNCH].map(|face| site.frame.metres(ACROSS, face));
        self.workings.visit([bunch, spans[ALONG], spans[UP]], &mut self.vicinity);
        let (centre, zone) = (spans.map(middle), site.zone_of_block(cell));
        if self.vicinity.stopes.iter().any(|stope| stope.takes(centre)) {
            return;
        }
        let step = match site.surroundings.bars_cell(cell) || self.is_forbidden(zone, spans) {
            true => Step::Forbidden,
            false => self.workings.reason(zone, centre, &self.vicinity.stopes),
        };
        self.books[step] -= valued;
    }

    /// One of the file's own cells. What the stopes take of it is exact.
    fn cell(&mut self, cell: &RockCell) {
        let (prism, volume) = (&cell.prism, cell.prism.volume());
        let grades = self.site.ground().grades(cell);
        let portion =
            Portion { row: Some(cell.row()), tonnes: cell.density * volume, credit: cell.credit, grades };
        let Some([given, valued]) = self.weigh(&portion) else { return };
        self.workings.visit([EVERYWHERE, prism.span(ALONG), prism.up], &mut self.vicinity);
        let share = |solid: &Solid| {
            let meets = overlap(prism.up, solid.up)
                && overlap(prism.span(ALONG), solid.along)
                && overlap(prism.span(ACROSS), solid.across());
            if meets { prism.volume_in(solid) / volume } else { 0.0 }
        };
        let (mut in_cuboids, mut between_walls, mut broken) = (0.0, 0.0, 0.0);
        for stope in &self.vicinity.stopes {
            match &stope.broken {
                Some(solid) => {
                    (between_walls, broken) = (between_walls + share(&stope.outline), broken + share(solid))
                }
                None => in_cuboids += share(&stope.outline),
            }
        }
        self.open_account([given, valued].map(|amount| amount * (1.0 - in_cuboids)));
        self.books[Step::BeyondWalls] -= valued * (broken - between_walls);
        let left = 1.0 - in_cuboids - broken;
        if left.abs() > LEAST_SHARE {
            self.leave(cell, valued * left);
        }
    }

    /// Shares what is left of a cell equally among those of its points that no stope takes.
    fn leave(&mut self, cell: &RockCell, left: Amount) {
        let (zone, prism) = (usize::from(cell.zone), &cell.prism);
        let centre = [prism.centre[ACROSS], prism.centre[ALONG], middle(prism.up)];
        if self.site.is_barred(centre) || self.is_forbidden(zone, centre.map(|at| widened([at; 2], SPECK))) {
            self.books[Step::Forbidden] -= left;
            return;
        }
        let (near, mut counts) = (&self.vicinity.stopes, [0u8; Step::ALL.len()]);
        for point in points(prism).filter(|&point| !near.iter().any(|stope| stope.takes(point))) {
            counts[self.workings.reason(zone, point, near) as usize] += 1;
        }
        // A sliver along a wall may hold no point.
        if counts.iter().all(|&count| count == 0) {
            counts[Step::NarrowOrPoor as usize] = 1;
        }
        let all = f64::from(counts.iter().sum::<u8>());
        for (step, count) in Step::ALL.into_iter().zip(counts).filter(|&(_, count)| count > 0) {
            self.books[step] -= left * (f64::from(count) / all);
        }
    }

    /// Whether its zone, the access's pillar or the planner keeps stopes out of any of a box.
    fn is_forbidden(&self, zone: usize, [across, along, up]: [Span; 3]) -> bool {
        let (site, solid) = (self.site, Solid::cuboid(across, along, up));
        let is_on = |floor: f64| overlap([floor, floor + site.zones[zone].metres.level_height], up);
        let on_forbidden_level =
            site.choices.forbidden.iter().any(|level| level.what.0 == zone && is_on(level.what.1));
        !site.scenario.zones[zone].mineable
            || self.access.is_some_and(|access| access.has_in_pillar(&solid))
            || site.choices.barring(&solid).is_some()
            || (on_forbidden_level && !self.workings.has_level(zone, middle(up)))
    }
}

/// The centres of the equal parts that a cell is cut into.
fn points(prism: &Prism) -> impl Iterator<Item = Point> {
    let Prism { centre, arms: [a, b], up } = *prism;
    let sides = [2.0 * a[0].hypot(a[1]), 2.0 * b[0].hypot(b[1]), length(up)];
    let parts =
        sides.map(|side| (side / POINT_SPACING - SPECK).ceil().clamp(1.0, MOST_POINTS_ALONG_SIDE) as u32);
    (0..parts.iter().product()).map(move |number: u32| {
        let places = [number % parts[0], number / parts[0] % parts[1], number / (parts[0] * parts[1])];
        let [i, j, k] = [0, 1, 2].map(|side| f64::from(2 * places[side] + 1) / f64::from(parts[side]) - 1.0);
        let [across, along] = [ACROSS, ALONG].map(|axis| centre[axis] + i * a[axis] + j * b[axis]);
        [across, along, middle(up) + k * length(up) / 2.0]
    })
}
