//! One level of a zone with walls: the panels that could pay, and the stopes that the search has found in them.

use super::walls::{Fitted, Place, Pose, Solid, Tubes, WallLattice};
use super::{ALONG, Detail, NOWHERE, RouteCosts, Site, Span, Stope, Yield, hull, length, overlap, widened};
use crate::order::Arrange;
use crate::order::{larger, smaller};
use elsa::FrozenVec;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A floor, height, start and length. Its *filling* is one or more stopes, side by side across strike.
#[derive(Clone, Debug)]
pub struct Panel {
    pub place: Place,
    pub along: Span,
    /// Where a wall's centre may stand.
    pub offsets: RangeInclusive<i32>,
    /// No filling is worth more, whatever the prices on capacities and realisations.
    pub ceiling: f64,
    /// About what a filling weighs.
    pub tonnes: f64,
    /// What the drive's bends cost, before its start and before its end.
    pub bends: Span,
}

impl Panel {
    /// The box that holds each of its stopes.
    pub fn room(&self, lattice: &WallLattice) -> Solid {
        let shape = lattice.shape(self.place);
        let rise = larger(lattice.slopes[0].abs(), lattice.slopes[1].abs());
        let sway = (rise * shape.height + lattice.turn(shape, *shape.turns.end()) * shape.length) / 2.0;
        let centres = [*self.offsets.start(), *self.offsets.end()].map(|offset| lattice.centre(offset));
        Solid::cuboid(widened(centres, sway), self.along, lattice.up(self.place))
    }
}

/// A stope that keeps every rule of its own, or is locked.
pub struct Held {
    pub stope: Fitted,
    pub panel: u32,
    pub solid: Solid,
    /// Parts I and IV of the objective, less its own crosscut.
    pub reward: f64,
    /// As [`Detail`] lays them out.
    pub amounts: Vec<f64>,
}

/// A level has millions of stopes, so it holds only those that have been asked for. Each keeps its number.
pub struct Panels {
    zone: usize,
    route: RouteCosts,
    /// The rib pillar.
    pub rib: f64,
    /// By where they start along strike.
    pub panels: Vec<Panel>,
    /// Their numbers, by where they end.
    pub by_end: Vec<u32>,
    held: FrozenVec<Box<Held>>,
    /// Each stope that has been asked for, and its number if it is held.
    asked: RefCell<BTreeMap<Fitted, Option<u32>>>,
}

/// What one column of the panels of one height holds.
#[derive(Clone, Copy)]
struct PanelColumn {
    /// The most that its rock can be worth beyond waste, and beyond nothing.
    gains: [f64; 2],
    ore_tonnes: f64,
    /// Where the zone's ore lies across strike, slid along the middle dip to mid-height.
    ore: Span,
}

impl Panels {
    /// The level on a zone's floor of this number, if a panel there could pay or may have to be mined.
    pub fn survey(site: &Site, zone: usize, floor: i32) -> Option<Self> {
        let lattice = site.lattice(zone);
        let mut panels = Vec::new();
        let shapes: Vec<u32> = (0..lattice.shapes.len() as u32).collect();
        let height = |shape: &u32| lattice.shapes[*shape as usize].height;
        for shapes in shapes.chunk_by(|a, b| height(a) == height(b)) {
            let first = Place { floor, section: lattice.sections.start, shape: shapes[0] };
            if lattice.is_underground(first) {
                Surveyor::new(site, zone, first).add_panels(shapes, &mut panels);
            }
        }
        panels.arrange_by_key(|panel: &Panel| panel.place);
        let route = panels.first().map(|_| site.route_costs(zone, lattice.floor(floor)))?;
        panels.iter_mut().for_each(|panel| panel.bends = panel.along.map(|end| route.of_bends_before(end)));
        let mut by_end: Vec<u32> = (0..panels.len() as u32).collect();
        by_end.arrange_by(|&a, &b| panels[a as usize].along[1].total_cmp(&panels[b as usize].along[1]));
        let level = Self {
            zone,
            route,
            rib: site.zones[zone].metres.pillars[ALONG],
            panels,
            by_end,
            held: FrozenVec::new(),
            asked: RefCell::default(),
        };
        for stope in locked_on(site, zone, floor) {
            if let Ok(panel) = level.panels.binary_search_by_key(&stope.place, |panel| panel.place) {
                level.hold(site, panel as u32, stope.walls);
            }
        }
        Some(level)
    }

    /// The number of the stope between these walls of a panel, unless the rules forbid it.
    pub fn hold(&self, site: &Site, panel: u32, walls: [Pose; 2]) -> Option<u32> {
        let stope = Fitted { zone: self.zone, place: self.panels[panel as usize].place, walls };
        *self.asked.borrow_mut().entry(stope).or_insert_with(|| {
            let (sampled, solid) = (site.sample(&stope), site.solid(&Stope::Fitted(stope)));
            let is_rich_enough = sampled.is_in_zone
                && site.valuation.screens(&sampled.yields)
                && sampled.shortfalls == [false; 2];
            if !(is_rich_enough || site.choices.locks(&Stope::Fitted(stope)))
                || site.trespasses(&stope)
                || site.choices.barring(&solid).is_some()
            {
                return None;
            }
            let mut amounts = Vec::new();
            let reward =
                Detail::of(site).record(&site.valuation, sampled.yields.iter().copied(), &mut amounts)
                    - self.route.of_stope(&solid);
            self.held.push(Box::new(Held { stope, panel, solid, reward, amounts }));
            Some(self.held.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn held(&self, number: u32) -> &Held {
        &self.held[number as usize]
    }

    /// Whether two panels are less than a rib pillar apart.
    pub fn crowd(&self, a: u32, b: u32) -> bool {
        overlap(widened(self.panels[a as usize].along, self.rib), self.panels[b as usize].along)
    }

    pub fn count_held(&self) -> usize {
        self.held.len()
    }
}

fn locked_on(site: &Site, zone: usize, floor: i32) -> Vec<Fitted> {
    let fitted = |stope| if let Stope::Fitted(stope) = stope { Some(stope) } else { None };
    site.choices.locked_on((zone, floor.into())).filter_map(fitted).collect()
}

/// Finds the panels of one floor and height.
struct Surveyor<'a> {
    site: &'a Site<'a>,
    zone: usize,
    lattice: &'a WallLattice,
    first: Place,
    tubes: Tubes<'a>,
}

impl<'a> Surveyor<'a> {
    fn new(site: &'a Site<'a>, zone: usize, first: Place) -> Self {
        let lattice = site.lattice(zone);
        Self { site, zone, lattice, first, tubes: Tubes::new(lattice, first) }
    }

    /// A cubic metre's mean reward, and the most that it is worth at any prices.
    fn worth(&self, yields: impl Iterator<Item = Yield> + Clone) -> (f64, f64) {
        let (reward, weight) =
            (self.site.valuation.reward(&Yield::mean(yields.clone())), self.site.scenario.risk.weight);
        let best = || yields.map(|mined| mined.value).fold(f64::NEG_INFINITY, larger);
        (reward, if weight > 0.0 { reward + weight * best() } else { reward })
    }

    /// `shapes` have one height, and the last is the longest.
    fn add_panels(&self, shapes: &[u32], panels: &mut Vec<Panel>) {
        let (site, lattice, height) = (self.site, self.lattice, length(self.tubes.up));
        let barren = self.worth(site.unit_yields(None, site.fitted_terms(self.tubes.up[0]))).1;
        let last = Place { section: lattice.sections.end, shape: shapes[shapes.len() - 1], ..self.first };
        let numbers = lattice.columns(self.first).start..lattice.columns(last).end;
        let columns: Vec<PanelColumn> =
            numbers.clone().map(|number| self.column(number, smaller(barren, 0.0))).collect();
        let shapes: Vec<u32> = shapes
            .iter()
            .copied()
            .filter(|&shape| lattice.is_stable(&lattice.shapes[shape as usize]))
            .collect();
        let locked = locked_on(site, self.zone, self.first.floor);
        let is_forced = site.choices.forces((self.zone, self.tubes.up[0]));
        for (section, &shape) in
            lattice.sections.clone().flat_map(|at| shapes.iter().map(move |shape| (at, shape)))
        {
            let place = Place { section, shape, ..self.first };
            let own = || lattice.columns(place).map(|number| &columns[(number - numbers.start) as usize]);
            let ore = own().map(|column| column.ore).fold(NOWHERE, hull);
            let fixed = || locked.iter().filter(|stope| stope.place == place).flat_map(|stope| stope.walls);
            let around = (ore != NOWHERE).then(|| lattice.offsets_around(ore));
            let ranges = around.into_iter().chain(fixed().map(|wall| wall.offset..=wall.offset));
            let Some(offsets) = ranges.reduce(|a, b| *a.start().min(b.start())..=*a.end().max(b.end()))
            else {
                continue;
            };
            let along = lattice.along(place);
            let volume = |steps: i32| f64::from(steps) * lattice.step * length(along) * height;
            // Waste costs something in even the narrowest stope, unless dilution is so rich that it pays.
            let waste =
                if barren > 0.0 { self.most_volume(place, &offsets) } else { volume(lattice.narrowest) };
            let gain = |over: usize| own().map(|column| column.gains[over]).sum::<f64>();
            // The first is the lower around a thin vein, and the second where much poor rock is better than waste.
            let ceiling = smaller(gain(0) + barren * waste, gain(1) + larger(barren, 0.0) * waste);
            let least_tonnes = volume(lattice.narrowest) * site.ground().barren_density();
            let tonnes = larger(own().map(|column| column.ore_tonnes).sum(), least_tonnes);
            if ceiling > 0.0 || is_forced || fixed().next().is_some() {
                panels.push(Panel {
                    place,
                    along,
                    offsets,
                    ceiling: larger(ceiling, 0.0),
                    tonnes,
                    bends: [0.0; 2],
                });
            }
        }
    }

    /// No filling is larger. Skins stay within the pillars, and each cut is rounded by under two bins.
    fn most_volume(&self, place: Place, offsets: &RangeInclusive<i32>) -> f64 {
        let steps = 3.0 * f64::from(offsets.end() - offsets.start());
        let width = steps * self.lattice.step + self.lattice.widest_skins().iter().sum::<f64>();
        width * length(self.lattice.along(place)) * length(self.tubes.up)
    }

    fn column(&self, number: i32, waste: f64) -> PanelColumn {
        let (site, tubes, along) = (self.site, &self.tubes, self.lattice.column(number));
        let terms = site.fitted_terms(tubes.up[0]);
        let mut column = PanelColumn { gains: [0.0; 2], ore_tonnes: 0.0, ore: NOWHERE };
        for cell in site.ground().cells(along, tubes.up) {
            let (reward, most) = self.worth(site.unit_yields(Some(cell), terms));
            let volume = if most > waste { tubes.volume(&cell.prism, along) } else { continue };
            column.gains[0] += (most - waste) * volume;
            column.gains[1] += larger(most, 0.0) * volume;
            let is_ore = reward > 0.0 && usize::from(cell.zone) == self.zone;
            if let Some(shadow) = is_ore.then(|| cell.prism.shadow_on(along, tubes.up)).flatten() {
                let (plan, lean) = (shadow.for_turn(0.0), shadow.for_rise(tubes.lean));
                column.ore = hull(column.ore, [plan[0] + lean[0], plan[1] + lean[1]]);
                column.ore_tonnes += cell.density * volume;
            }
        }
        column
    }
}
