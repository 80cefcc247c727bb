//! Fixes each level's route before the search, from the ore alone.
//!
//! A route does not depend on the access, the loss screen, the stope cut-off or the planner's choices. So a layout's
//! development costs the same whichever other stopes were candidates, and the levels stay independent.

use super::tracing::{OreSpot, RouteScale, trace};
use super::{ACROSS, ALONG, Rect, Rock, Route, RouteCosts, Site, UP, length, middle, shared};
use crate::order::larger;
use std::rc::Rc;

/// A route keeps to the ore within this share of the narrowest stope's width.
const SWAY: f64 = 0.1;
/// A fitted stope's floor is placed by the ore within about this share of the level's height, above and below it.
const NEAR_FLOOR: f64 = 0.125;
/// Rock below this share of the grade that breaks even does not pay, however its value is rounded.
const SURELY: f64 = 0.999;

impl Site<'_> {
    /// The route of a zone's level whose floor is at this height.
    pub fn route(&self, zone: usize, floor: f64) -> Rc<Route> {
        let mut routes = self.routes.borrow_mut();
        Rc::clone(
            routes.entry((zone, floor.to_bits())).or_insert_with(|| Rc::new(self.draw_route(zone, floor))),
        )
    }

    pub fn route_costs(&self, zone: usize, floor: f64) -> RouteCosts {
        let rate = self.scenario.development_weight() * self.scenario.economics.crosscut_cost;
        RouteCosts { route: (rate > 0.0).then(|| self.route(zone, floor)), rate }
    }

    /// Along the rock that pays at its mean grade, or else along the metal, or else down the model's middle.
    fn draw_route(&self, zone: usize, floor: f64) -> Route {
        let (terms, settings) = (self.fitted_terms(floor), &self.scenario.zones[zone]);
        let sizes = |axis: usize, list: &[f64]| match settings.shapes.is_empty() {
            true => list.to_vec(),
            false => settings.shapes.iter().map(|shape| shape[axis]).collect(),
        };
        let narrowest = || sizes(ACROSS, &settings.widths).into_iter().fold(f64::INFINITY, f64::min);
        let scale = RouteScale {
            pitch: sizes(ALONG, &settings.lengths).into_iter().fold(0.0, f64::max) + settings.rib_pillar,
            tolerance: SWAY * settings.fitted_walls().map_or_else(narrowest, |walls| walls.min_width),
        };
        let along = |worth: &dyn Fn(Rock) -> f64| match self.zones[zone].lattice {
            Some(_) => trace(self.ore_by_walls(zone, floor, worth), scale),
            None => trace(self.ore_in_blocks(zone, floor, worth), scale),
        };
        along(&|rock| self.valuation.reward(&terms.mine(rock)))
            .or_else(|| along(&|rock| rock.metal))
            .unwrap_or_else(|| Route::through(&[[middle(self.frame.extent(ACROSS)), 0.0]]))
    }

    /// A cuboid is upright, so each column of blocks counts as a whole.
    fn ore_in_blocks(&self, zone: usize, floor: f64, worth: &dyn Fn(Rock) -> f64) -> Vec<OreSpot> {
        let frame = &self.frame;
        let lowest = (floor / frame.size[UP]).round() as u32;
        let layers = lowest..frame.counts[UP].min(lowest + self.zones[zone].level_height);
        // Most blocks are far too poor, and a look at their grade tells.
        let of_tonne = |grade: f64| {
            worth(Rock { tonnes: 1.0, ore: 1.0, metal: grade * self.valuation.grams, credit: 0.0 })
        };
        let (barren, per_grade) = (of_tonne(0.0), of_tonne(1.0) - of_tonne(0.0));
        let is_known = per_grade > 0.0 && !self.has_by_products();
        let too_poor = if is_known { SURELY * -barren / per_grade } else { f64::NEG_INFINITY };
        let of_block = |position: [u32; 3]| {
            let counts = |&block: &_| self.gists.of(block).mean >= too_poor && self.in_zone(zone, position);
            let block = self.model.block(frame.cell(position)).filter(counts)?;
            let (tonnes, credit) = self.tonnes_and_credit(Some(block));
            Some(larger(0.0, worth(self.valuation.block(tonnes, credit)(self.gists.of(block).mean))))
        };
        let of_column = |cell @ [a, b]: [u32; 2]| {
            let worth: f64 = layers.clone().filter_map(|up| of_block([a, b, up])).sum();
            let [across, along] =
                [ACROSS, ALONG].map(|axis| (f64::from(cell[axis]) + 0.5) * frame.size[axis]);
            (worth > 0.0).then_some(OreSpot { across, along, worth, weight: worth })
        };
        Rect { low: [0; 2], high: [frame.counts[ACROSS], frame.counts[ALONG]] }
            .cells()
            .filter_map(of_column)
            .collect()
    }

    /// Each cell is slid along the zone's middle dip to the floor. Those below it cancel most of the error in that dip.
    fn ore_by_walls(&self, zone: usize, floor: f64, worth: &dyn Fn(Rock) -> f64) -> Vec<OreSpot> {
        let gists = self.model.file_cells().grades.gists(self.model.design_realisations);
        let (height, lean) = (self.zones[zone].metres.level_height, middle(self.lattice(zone).slopes));
        let (level, reach) = ([floor, floor + height], NEAR_FLOOR * height);
        let cells = self.ground().cells(self.frame.extent(ALONG), [floor - 2.0 * reach, level[1]]);
        let spots = cells.filter(|cell| usize::from(cell.zone) == zone).filter_map(|cell| {
            let (prism, tonnes) = (&cell.prism, cell.density * cell.prism.volume());
            let whole = worth(self.valuation.block(tonnes, cell.credit * tonnes)(gists.of(cell.row()).mean));
            let above = middle(prism.up) - floor;
            let remoteness = 1.0 + (above / reach) * (above / reach);
            let centre = [prism.centre[ACROSS], prism.centre[ALONG], middle(prism.up)];
            (whole > 0.0 && !self.is_barred(centre)).then(|| OreSpot {
                across: prism.centre[ACROSS] - lean * above,
                along: prism.centre[ALONG],
                worth: whole * length(shared(prism.up, level)).max(0.0) / length(prism.up),
                weight: whole / (remoteness * remoteness),
            })
        });
        spots.collect()
    }
}
