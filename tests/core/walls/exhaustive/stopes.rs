//! Lists every stope that the rules allow by itself. Only its yields, its zone's share and its level's route come
//! from the product.

use super::geometry::{Corners, NOISE, Shape, across_between, box_corners, intersect, overlaps};
use super::mine::{Mine, Row};
use super::rule::Rule;
use crate::walls::{Point, cells, range};
use std::rc::Rc;
use stopewise::candidates::{Cuboid, Fitted, Place, Pose, Rect, Route, Site, Stope, Yield};
use stopewise::scenario::{MissingBlocks, Scenario, Strike, Walls};

pub struct Candidate {
    pub stope: Stope,
    pub shape: Shape,
    pub yields: Vec<Yield>,
    pub route: Rc<Route>,
}

/// A mine's rules, less one.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub mine: &'a Mine,
    pub scenario: &'a Scenario,
    pub off: Option<Rule>,
}

/// A plane wall: where it stands at a panel's four edges.
struct Plane {
    pose: Pose,
    edges: [f64; 4],
}

impl Rules<'_> {
    pub fn on(&self, rule: Rule) -> bool {
        self.off != Some(rule)
    }

    /// Panel by panel, whatever they hold and whatever the planner says.
    pub fn shaped(&self) -> Vec<(Stope, Shape)> {
        let mut shaped = Vec::new();
        for (index, zone) in self.scenario.zones.iter().enumerate().filter(|(_, zone)| zone.mineable) {
            match &zone.walls {
                Some(walls) => self.add_fitted(index, walls, &mut shaped),
                None => self.add_cuboids(index, &mut shaped),
            }
        }
        shaped
    }

    /// Panel by panel, unless more than `most` would have to be valued.
    pub fn candidates(&self, site: &Site, most: usize) -> Option<Vec<Candidate>> {
        let mut shaped = self.shaped();
        shaped.retain(|(stope, shape)| self.allows(stope, shape));
        let graded = |(stope, shape): (Stope, Shape)| {
            let (yields, is_in_zone) = match &stope {
                Stope::Cuboid(_) => (site.searched_yields(&stope), true),
                Stope::Fitted(fitted) => {
                    let sampled = site.sample(fitted);
                    (sampled.yields, sampled.is_in_zone || !self.on(Rule::ZoneShare))
                }
            };
            let losses = yields.iter().filter(|mined| mined.value < 0.0).count() as f64;
            let is_safe = losses <= self.scenario.max_loss_probability * yields.len() as f64;
            let is_rich_enough = is_in_zone && is_safe && self.makes_cutoffs(&shape, &yields);
            (is_rich_enough || (self.locks(&stope) && self.on(Rule::LockOverrides))).then(|| Candidate {
                stope,
                shape,
                yields,
                route: site.route(stope.zone(), shape.up[0]),
            })
        };
        (shaped.len() <= most).then(|| shaped.into_iter().filter_map(graded).collect())
    }

    fn add_cuboids(&self, index: usize, shaped: &mut Vec<(Stope, Shape)>) {
        let (zone, mine) = (&self.scenario.zones[index], self.mine);
        let size = mine.to_mine(mine.size);
        let blocks = |metres: Point| [0, 1, 2].map(|axis| (metres[axis] / size[axis]).round() as usize);
        let rows = mine.rows.iter().filter(|row| row.zone == index);
        let own: Vec<_> = rows.map(|row| blocks(mine.to_mine(row.bounds[0]))).collect();
        let shapes: std::collections::BTreeSet<_> = zone.shapes.iter().copied().map(blocks).collect();
        // The level step is one block, so every layer is a floor.
        for (low, &shape) in own.iter().flat_map(|low| shapes.iter().map(move |shape| (low, shape))) {
            let shifted = |by: [usize; 3]| [0, 1, 2].map(|axis| low[axis] + by[axis]);
            if cells(shape).all(|cell| own.contains(&shifted(cell))) {
                let [low, high] = [*low, shifted(shape)].map(|corner| corner.map(|index| index as u32));
                let plan = Rect { low: [low[0], low[1]], high: [high[0], high[1]] };
                let [across, along, up] =
                    [0, 1, 2].map(|a| [low[a], high[a]].map(|at| f64::from(at) * size[a]));
                shaped.push((
                    Stope::Cuboid(Cuboid { zone: index, floor: low[2], height: high[2] - low[2], plan }),
                    Shape { along, up, walls: across.map(|at| [at; 4]) },
                ));
            }
        }
    }

    fn add_fitted(&self, index: usize, walls: &Walls, shaped: &mut Vec<(Stope, Shape)>) {
        let zone = &self.scenario.zones[index];
        let sizes: Vec<_> =
            zone.heights.iter().flat_map(|&h| zone.lengths.iter().map(move |&l| (h, l))).collect();
        let pitch = range(zone.lengths.iter().copied())[1] + zone.rib_pillar;
        let apart = pitch / (pitch / 5.0).ceil();
        let collars = self.scenario.accesses.iter().map(|a| self.mine.user_to_mine([a.x, a.y, a.z])[2]);
        let top = collars.fold(self.mine.counts[2] as f64 * self.mine.size[2], f64::max);
        let forbidden = self.forbidden();
        // More floors and sections than any mine reaches.
        for (floor, section) in (-3..6).flat_map(|floor| (-12..12).map(move |section| (floor, section))) {
            for (shape, (height, length)) in (0..).zip(&sizes) {
                let start = self.anchor()[1].rem_euclid(apart) + f64::from(section) * apart;
                let bottom = f64::from(floor) * zone.level_step;
                let (along, up) = ([start, start + length], [bottom, bottom + height]);
                if up[1] > top + NOISE && self.on(Rule::Underground) {
                    continue;
                }
                let planes = self.planes(index, walls, along, up);
                for (near, far) in planes.iter().flat_map(|near| planes.iter().map(move |far| (near, far))) {
                    let solid = Shape { along, up, walls: [near.edges, far.edges] };
                    let taken =
                        || if self.on(Rule::OverbreakKeepsOut) { self.broken(walls, solid) } else { solid };
                    if self.has_width(walls, &solid) && self.keeps_out(taken(), &forbidden) {
                        let place = Place { floor, section, shape };
                        shaped.push((
                            Stope::Fitted(Fitted { zone: index, place, walls: [near.pose, far.pose] }),
                            solid,
                        ));
                    }
                }
            }
        }
    }

    /// Where steps and sections are counted from.
    fn anchor(&self) -> Point {
        if let Strike::Azimuth(_) = self.scenario.strike {
            self.mine.user_to_mine([0.0; 3])
        } else {
            [0.0; 3]
        }
    }

    fn middle_slope(&self, walls: &Walls) -> f64 {
        (self.mine.slope(walls.dip[0]) + self.mine.slope(walls.dip[1])) / 2.0
    }

    fn planes(&self, zone: usize, walls: &Walls, along: [f64; 2], up: [f64; 2]) -> Vec<Plane> {
        let [from, to] = self.ore_across(zone, along, up, self.middle_slope(walls));
        let step = walls.min_width / (walls.min_width / walls.step.unwrap()).ceil();
        let (length, height) = (along[1] - along[0], up[1] - up[0]);
        let base = if walls.dip[0] <= 90.0 && 90.0 <= walls.dip[1] { 0.0 } else { self.middle_slope(walls) };
        let [least, most] = range(walls.dip.map(|dip| self.mine.slope(dip)));
        // A dropped limit allows two more steps at each edge. A rise moves it by two, and a turn by one.
        let spare = |rule| if self.on(rule) { NOISE } else { 4.0 * step + NOISE };
        let mut planes = Vec::new();
        for offset in if from < to { -50..50 } else { 0..0 } {
            let centre = self.anchor()[0].rem_euclid(step) + f64::from(offset) * step;
            if centre < from - walls.min_width - NOISE || centre > to + walls.min_width + NOISE {
                continue;
            }
            for (rise, turn) in (-4..=4).flat_map(|rise| (-5..=5).map(move |turn| (rise, turn))) {
                let (rising, turning) =
                    (base * height + 4.0 * step * f64::from(rise), 2.0 * step * f64::from(turn));
                if (least * height - spare(Rule::Dip)..=most * height + spare(Rule::Dip)).contains(&rising)
                    && turning.abs() <= walls.turn.to_radians().tan() * length + spare(Rule::Turn)
                {
                    let edges = [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)];
                    let edges = edges.map(|(end, top)| centre + end * turning + top * rising);
                    planes.push(Plane { pose: Pose { offset, rise, turn }, edges });
                }
            }
        }
        planes
    }

    /// Where a zone's ore in a panel lies across strike, slid along `slope` to mid-height.
    fn ore_across(&self, zone: usize, along: [f64; 2], up: [f64; 2], slope: f64) -> [f64; 2] {
        let mut reached = Vec::new();
        for row in self.mine.rows.iter().filter(|row| row.zone == zone) {
            let heights = [row.bounds[0][2].max(up[0]), row.bounds[1][2].min(up[1])];
            if overlaps(heights, up) && self.pays(row, up[0]) {
                let solid = self.placed(row.bounds);
                if overlaps(range(solid.map(|corner| corner[1])), along) {
                    let slid = |across: f64| heights.map(|at| across - slope * (at - (up[0] + up[1]) / 2.0));
                    reached.extend(across_between(&solid, along).into_iter().flat_map(slid));
                }
            }
        }
        range(reached)
    }

    /// Whether a row adds to the objective on average, when mined from this floor.
    fn pays(&self, row: &Row, floor: f64) -> bool {
        let (economics, mining) = (&self.scenario.economics, &self.scenario.mining);
        let depth = self.mine.counts[2] as f64 * self.mine.size[2] - floor;
        let per_gram = economics.price * (economics.recovery + self.scenario.penalties.metal);
        let copper: f64 =
            economics.by_products.iter().map(|cu| row.copper / 100.0 * cu.price * cu.recovery).sum();
        let processed = |grade: &f64| {
            (grade + mining.dilution * mining.dilution_grade) * per_gram + copper
                - (1.0 + mining.dilution) * economics.processing_cost
        };
        let earned: f64 =
            row.grades.iter().filter(|&&g| g >= economics.cutoff.unwrap_or(0.0)).map(processed).sum();
        let cost =
            (1.0 + mining.dilution) * (economics.mining_cost + depth * economics.mining_cost_per_m_depth);
        earned / row.grades.len() as f64 > cost
    }

    fn has_width(&self, walls: &Walls, shape: &Shape) -> bool {
        let [narrowest, widest] = range((0..4).map(|at| shape.walls[1][at] - shape.walls[0][at]));
        let least = if self.on(Rule::MinWidth) { walls.min_width } else { 0.0 };
        let most = if self.on(Rule::MaxWidth) { walls.max_width } else { walls.max_width + 2.0 };
        let measured =
            if self.on(Rule::AllCorners) { [narrowest, widest] } else { [(narrowest + widest) / 2.0; 2] };
        narrowest > -NOISE && widest > NOISE && measured[0] > least - NOISE && measured[1] < most + NOISE
    }

    /// A shape with its overbreak.
    pub fn broken(&self, walls: &Walls, mut shape: Shape) -> Shape {
        let slopes = shape.walls.map(|wall| (wall[2] - wall[0]) / (shape.up[1] - shape.up[0]));
        let both = self.scenario.mining.overbreak;
        let [hanging, foot] = walls.overbreak.map_or([both; 2], |skin| [skin.hanging_wall, skin.footwall]);
        for (side, outward) in [(0, -1.0), (1, 1.0)] {
            // A hanging wall's top leans in. An upright wall goes by the middle dip, or else hangs if it is the far one.
            let lean =
                [slopes[side], self.middle_slope(walls), -1.0].into_iter().find(|lean| lean.abs() > NOISE);
            let thickness = if lean.unwrap() * outward < 0.0 { hanging } else { foot };
            shape.walls[side] =
                shape.walls[side].map(|at| at + outward * thickness / slopes[side].atan().cos());
        }
        shape
    }

    fn placed(&self, bounds: [Point; 2]) -> Corners {
        box_corners(bounds).map(|corner| self.mine.to_mine(corner))
    }

    fn forbidden(&self) -> Vec<Corners> {
        let (mine, excluded) = (self.mine, self.scenario.missing_blocks == MissingBlocks::Excluded);
        let barred = mine.rows.iter().filter(|row| !self.scenario.zones[row.zone].mineable);
        let mut boxes: Vec<_> = barred.filter(|_| self.on(Rule::Unmineable)).map(|row| row.bounds).collect();
        if excluded && self.on(Rule::EmptyBlocks) {
            let empty = cells(mine.counts).filter(|&block| mine.rows.iter().all(|row| row.block != block));
            boxes.extend(
                empty.map(|at| [0, 1].map(|face| [0, 1, 2].map(|a| (at[a] + face) as f64 * mine.size[a]))),
            );
        }
        boxes.into_iter().map(|bounds| self.placed(bounds)).collect()
    }

    fn keeps_out(&self, shape: Shape, forbidden: &[Corners]) -> bool {
        let (mine, corners) = (self.mine, shape.corners());
        let is_in_grid = |axis: usize| {
            let edge = mine.to_mine([0, 1, 2].map(|other| f64::from(other == axis)));
            let [from, to] = range(corners.map(|corner| (0..3).map(|a| corner[a] * edge[a]).sum()));
            from > -NOISE && to < mine.counts[axis] as f64 * mine.size[axis] + NOISE
        };
        let may_leave = self.scenario.missing_blocks == MissingBlocks::Waste || !self.on(Rule::OutsideGrid);
        (may_leave || (0..3).all(is_in_grid)) && !forbidden.iter().any(|ground| intersect(&corners, ground))
    }
}
