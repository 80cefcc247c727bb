//! The sampled model, in which the search values fitted stopes.
//!
//! A panel is cut into columns along strike and into layers, which makes *tubes* that run across strike. Each
//! tube leans at the zone's middle dip, and holds all the rock of its cross-section, so that a thin vein cannot
//! slip between samples. A wall cuts each tube at one position, rounded to a *bin* of half a step.

use super::ground::{Ground, RockCell};
use super::lattice::{PanelShape, Place, Pose, RISE_STEPS, TURN_STEPS, WallLattice};
use super::prism::Prism;
use super::solid::{FAR, NEAR};
use crate::candidates::axes::{ACROSS, ALONG, NOWHERE, Span, TOUCH, hull, length, middle, overlap, shared};
use crate::order::{larger, smaller};

pub const BINS_PER_STEP: i32 = 2;
/// The steeper or flatter a wall may be, the thinner the layers: it crosses this many steps within one.
const STEPS_IN_LAYER: f64 = 2.0;
/// Overbreak is rounded over a wall's layers, so there are never very few. Very many would add nothing.
const LAYERS: [f64; 2] = [8.0, 64.0];
/// A cell at an angle to the strike is measured along rays this many steps apart, but no more than so many.
const RAY_STEPS: f64 = 1.25;
const MOST_RAYS: f64 = 32.0;
/// A cell's part in a layer is taken in slices, over each of which the tube leans this many steps at most.
const SLICE_STEPS: f64 = 2.0;
const MOST_SLICES: f64 = 8.0;
/// A cell's side lies along an axis if it strays from it by less than this share.
const SQUARE: f64 = 1e-9;

/// The tubes of all the panels that have one floor and height.
pub struct Tubes<'a> {
    lattice: &'a WallLattice,
    pub up: Span,
    pub layers: usize,
    /// Metres across strike for each metre up.
    pub lean: f64,
    /// A bin's metres.
    pub bin: f64,
}

impl<'a> Tubes<'a> {
    pub fn new(lattice: &'a WallLattice, place: Place) -> Self {
        let up = lattice.up(place);
        let sway = length(lattice.slopes) / 2.0 * lattice.shape(place).height / lattice.step;
        let layers = (sway / STEPS_IN_LAYER).ceil().clamp(LAYERS[0], LAYERS[1]) as usize;
        Self {
            lattice,
            up,
            layers,
            lean: middle(lattice.slopes),
            bin: lattice.step / f64::from(BINS_PER_STEP),
        }
    }

    /// The cubic metres in one bin of a tube of a column.
    pub fn bin_volume(&self, column: Span) -> f64 {
        length(column) * length(self.up) / self.layers as f64 * self.bin
    }

    /// For each layer, the bins from a wall's centre to where it cuts the tube, with its overbreak.
    pub fn rise_shifts(
        &self,
        shape: &PanelShape,
        side: usize,
        rise: i32,
    ) -> impl Iterator<Item = i32> + use<> {
        let slope = self.lattice.rise(shape, rise);
        let upright = (self.lattice.rise(shape, 0) - self.lean) * shape.height / 2.0 / self.bin;
        let (skin, layers) = (self.lattice.skin(side, slope) / self.bin, self.layers as f64);
        (0..self.layers).map(move |layer| {
            let (layer, at_roof) = (layer as f64, upright + f64::from(BINS_PER_STEP * RISE_STEPS * rise));
            let tilt = nearest(at_roof * (2.0 * layer + 1.0 - layers) / layers);
            tilt + nearest(skin * (layer + 1.0)) - nearest(skin * layer)
        })
    }

    /// The bins from a wall's centre to where it cuts the tubes of one column of its panel.
    pub fn turn_shift(&self, place: Place, column: i32, turn: i32) -> i32 {
        let along = self.lattice.along(place);
        let share = (middle(self.lattice.column(column)) - middle(along)) / (length(along) / 2.0);
        nearest(f64::from(BINS_PER_STEP * TURN_STEPS * turn) * share)
    }

    /// Gives `visit` each line across a cell in a column: its metres across strike, and the metres along strike
    /// that it stands for.
    #[inline]
    fn rays(&self, prism: &Prism, column: Span, mut visit: impl FnMut(Span, f64)) {
        let along = shared(prism.span(ALONG), column);
        let is_square = |arm: &[f64; 2]| arm[ALONG].abs() <= SQUARE * arm[ACROSS].abs();
        if prism.arms.iter().any(is_square) {
            return visit(prism.span(ACROSS), length(along));
        }
        let apart = length(column)
            / (length(column) / (RAY_STEPS * self.lattice.step) - TOUCH).ceil().clamp(1.0, MOST_RAYS);
        // Each pair of opposite sides is a band, whose middle line runs through the centre.
        let [a, b] = prism.arms;
        let bands = [(a, b), (b, a)].map(|(side, other)| {
            let slope = side[ACROSS] / side[ALONG];
            (slope, (other[ACROSS] - slope * other[ALONG]).abs())
        });
        let [first, end] = along.map(|at| ((at - column[0]) / apart - 0.5).ceil() as i32);
        for ray in first..end {
            let from_centre = column[0] + (f64::from(ray) + 0.5) * apart - prism.centre[ALONG];
            let [a, b] = bands.map(|(slope, half)| [slope * from_centre - half, slope * from_centre + half]);
            let across = shared(a, b).map(|at| prism.centre[ACROSS] + at);
            if across[0] < across[1] {
                visit(across, apart);
            }
        }
    }

    /// The cubic metres of a cell in all the tubes of a column.
    pub fn volume(&self, prism: &Prism, column: Span) -> f64 {
        let mut area = 0.0;
        self.rays(prism, column, |across, apart| area += length(across) * apart);
        area * length(shared(prism.up, self.up))
    }

    /// The bins that a cell could take in any tube.
    #[inline]
    pub fn bins(&self, prism: &Prism) -> Span {
        let [a, b] = shared(prism.up, self.up).map(|up| self.lean * (up - middle(self.up)));
        let [from, to] = prism.span(ACROSS);
        [from - larger(a, b), to - smaller(a, b)].map(|at| self.lattice.steps(at) * f64::from(BINS_PER_STEP))
    }

    /// Gives `visit` each piece of a cell in the tubes of a column: its layer, the bins that it takes, and its
    /// cubic metres in each.
    #[inline]
    pub fn pieces(&self, prism: &Prism, column: Span, mut visit: impl FnMut(usize, Span, f64)) {
        let (up, thickness) = (shared(prism.up, self.up), length(self.up) / self.layers as f64);
        let (mut rays, mut count) = ([([0.0; 2], 0.0); MOST_RAYS as usize + 1], 0);
        let origin = self.lattice.centre(0);
        self.rays(prism, column, |across, apart| {
            rays[count] = (across.map(|at| (at - origin) / self.bin), apart * self.bin);
            count += 1;
        });
        let per_metre = self.lean.abs() / (SLICE_STEPS * self.lattice.step);
        let [first, last] = up.map(|at| (((at - self.up[0]) / thickness) as usize).min(self.layers - 1));
        for layer in first..=last {
            let part = shared(up, [layer, layer + 1].map(|face| self.up[0] + face as f64 * thickness));
            let slices = smaller((length(part) * per_metre).ceil(), MOST_SLICES);
            let slices = if length(part) > TOUCH { larger(slices, 1.0) } else { 0.0 };
            for slice in 0..slices as u32 {
                let height = length(part) / slices;
                let slid =
                    self.lean * (part[0] + (f64::from(slice) + 0.5) * height - middle(self.up)) / self.bin;
                for &([from, to], area) in &rays[..count] {
                    visit(layer, [from - slid, to - slid], area * height);
                }
            }
        }
    }

    /// A stope's cubic metres with its overbreak, after giving `visit` each cell's part in them. A cell comes once
    /// for each column that it lies in.
    pub fn measure(
        &self,
        ground: Ground,
        place: Place,
        walls: [Pose; 2],
        mut visit: impl FnMut(&RockCell, f64),
    ) -> f64 {
        let shape = self.lattice.shape(place);
        let shifts =
            [NEAR, FAR].map(|side| self.rise_shifts(shape, side, walls[side].rise).collect::<Vec<_>>());
        let (mut total, mut cuts) = (0.0, vec![[0.0; 2]; self.layers]);
        for number in self.lattice.columns(place) {
            let centres =
                walls.map(|wall| BINS_PER_STEP * wall.offset + self.turn_shift(place, number, wall.turn));
            for (layer, cut) in cuts.iter_mut().enumerate() {
                *cut = [NEAR, FAR].map(|side| f64::from(centres[side] + shifts[side][layer]));
            }
            let (column, reach) = (self.lattice.column(number), cuts.iter().copied().fold(NOWHERE, hull));
            total += self.bin_volume(column) * cuts.iter().copied().map(length).sum::<f64>();
            for cell in ground.cells(column, self.up).filter(|cell| overlap(self.bins(&cell.prism), reach)) {
                let mut volume = 0.0;
                self.pieces(&cell.prism, column, |layer, bins, each| {
                    volume += each * larger(length(shared(bins, cuts[layer])), 0.0);
                });
                if volume > 0.0 {
                    visit(cell, volume);
                }
            }
        }
        total
    }
}

/// Halves go away from zero whatever the rounding noise, so that what a tilt adds on one side it takes on the other.
#[inline]
fn nearest(bins: f64) -> i32 {
    (bins + (0.5 + TOUCH).copysign(bins)) as i32
}
