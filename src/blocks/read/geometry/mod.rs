//! Finds the grid on which rows lie, and each row's place in it.

mod bearing;
mod coarse;
mod lattice;
mod layers;
mod misfit;
mod parents;
mod precision;
mod regular;
mod rounded;
mod ruling;
mod spacing;
pub mod strays;
mod subcells;
mod tidy;

pub use tidy::tidy;

use super::findings::{Findings, by};
use super::rows::retain;
use super::table::Declared;
use crate::blocks::Grid;
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::{Coordinates, Input, ZDirection};
use crate::words::number;
use lattice::{Cloud, Lattice, Turn};

/// Degrees by which a measured angle may differ from the one that a header states.
const SAME_ANGLE: f64 = 0.5;
/// The most that a turned grid's corner is moved to make it round, where the rows show no noise.
const LEANING: f64 = 1e-3;

/// What the scenario, or else the file, says of the grid.
pub struct Hints {
    block_size: Option<[f64; 3]>,
    origin: Option<[f64; 3]>,
    coordinates: Option<Coordinates>,
    first_index: Option<u32>,
    is_grid_file: bool,
    numbers_layers: bool,
    has_few_digits: bool,
    /// Whether z is a depth, or counts layers from the top.
    runs_down: bool,
    /// The user's, which must suit the rows.
    rotation: Option<f64>,
    /// The file's, which is tried first: some packages export on the grid's own axes.
    stated_rotation: Option<f64>,
}

impl Hints {
    pub fn new(input: &Input, declared: &Declared) -> Self {
        let is_grid_file = declared.counts.is_some();
        let half_turns = |degrees: f64| 0.0 + degrees - 360.0 * ((degrees - 180.0) / 360.0).ceil();
        Self {
            block_size: input.block_size.or(declared.block_size),
            origin: input.origin.or(declared.origin),
            coordinates: input.coordinates.filter(|_| !is_grid_file).or(declared.coordinates),
            first_index: if is_grid_file { Some(0) } else { input.first_index },
            is_grid_file,
            numbers_layers: declared.numbers_layers,
            has_few_digits: declared.has_few_digits,
            runs_down: !is_grid_file && input.z_direction == Some(ZDirection::Down),
            rotation: input.rotation.map(half_turns),
            stated_rotation: declared.rotation.map(half_turns),
        }
    }
}

/// Rows on a grid that has no bounds yet. Lengths are in the file's unit.
pub struct Placement {
    turn: Turn,
    /// The lowest corner of cell zero, on the turned axes.
    corner: [f64; 3],
    pub size: [f64; 3],
    /// How far `corner` may be out.
    noise: [f64; 3],
    /// Each row's lowest corner, in cells. NaN if it is off the grid.
    pub cells: Vec<[f64; 3]>,
    /// Each row's size in cells. Empty if each is exactly one cell.
    pub spans: Vec<[f64; 3]>,
    /// Each row's volume in cells, from its stated size and not its rounded place. Empty if each is one cell.
    volumes: Vec<f64>,
    pub coordinates: Coordinates,
    /// False if the size was measured from the coordinates.
    pub size_is_given: bool,
}

fn same_size(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2e-3 * a
}

/// A lattice shows its angle only to a quarter turn. Oblong blocks show which of its axes is x.
fn align(cloud: &Cloud, lattice: Lattice, sizes: [Option<f64>; 3]) -> Lattice {
    let ([Some(x), Some(y), _], [along_x, along_y, _]) = (sizes, lattice.axes) else { return lattice };
    let degrees = lattice.turn.degrees;
    let near = |step: f64, size: f64| (step / size - 1.0).abs() < 0.02;
    let is_swapped = near(along_x.step, y) && near(along_y.step, x) && !near(x, y);
    if is_swapped {
        cloud.lattice(if degrees > 0.0 { degrees - 90.0 } else { degrees + 90.0 }, [None; 3])
    } else {
        lattice
    }
}

impl Placement {
    /// `points` is not empty. `sizes` is empty or has each point's.
    pub fn new(
        points: Vec<[f64; 3]>,
        sizes: Vec<[f64; 3]>,
        hints: &Hints,
        findings: &mut Findings,
    ) -> Result<Self> {
        let usual = hints.block_size.or(sizes.first().copied()).unwrap_or([f64::NAN; 3]);
        let is_usual =
            |size: &[f64; 3]| (0..3).all(|axis| size[axis].is_nan() || same_size(size[axis], usual[axis]));
        let [east, north, _] = precision::precision(&points);
        let mut placement = if sizes.iter().all(is_usual) {
            regular::place(
                points,
                usual.map(|size| Some(size).filter(|size| !size.is_nan())),
                hints,
                findings,
            )?
        } else {
            let placement = subcells::place(points, sizes, hints, findings)?;
            if hints.runs_down { placement.upturned(findings) } else { placement }
        };
        if placement.turn.degrees != 0.0 {
            // On turned axes the rows' rounding may lean one way, and so not show as noise.
            placement.noise[0] = placement.noise[0].max(east.max(north).min(LEANING));
        }
        if hints.rotation.is_none() && placement.turn.degrees != 0.0 {
            let angle = number(placement.turn.degrees);
            findings.assume(format!(
                "The grid is turned {angle} degrees anticlockwise about z. The strike and the stopes \
                 follow its axes."
            ));
        }
        let is_other = |stated: &f64| lattice::square(stated - placement.turn.degrees).abs() > SAME_ANGLE;
        if let Some(stated) = hints.stated_rotation.filter(is_other).filter(|_| hints.rotation.is_none()) {
            findings.warn(format!(
                "The header turns the grid {} degrees anticlockwise, but the rows lie at {}. Their coordinates \
                 were used as they stand, and so are the results'.",
                number(stated),
                number(placement.turn.degrees)
            ));
        }
        Ok(placement)
    }

    /// Turns depths into elevations.
    fn upturned(mut self, findings: &mut Findings) -> Self {
        findings.assume("A depth of 100 is an elevation of -100, in the results and for the accesses.");
        for row in 0..self.cells.len() {
            self.cells[row][2] = -self.cells[row][2] - self.span(row)[2];
        }
        self.corner[2] = -self.corner[2];
        self
    }

    pub fn span(&self, row: usize) -> [f64; 3] {
        self.spans.get(row).copied().unwrap_or([1.0; 3])
    }

    /// A row's volume in cells of the size at which it was placed.
    pub fn volume(&self, row: usize) -> f64 {
        self.volumes.get(row).copied().unwrap_or(1.0)
    }

    pub fn retain(&mut self, keep: &[bool]) {
        retain(&mut self.cells, keep);
        retain(&mut self.spans, keep);
        retain(&mut self.volumes, keep);
    }

    /// Moves cell zero to the lowest that holds a row, and counts the cells that reach the highest.
    pub fn crop(&mut self) -> [f64; 3] {
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for (row, cell) in self.cells.iter().enumerate() {
            for (axis, span) in self.span(row).into_iter().enumerate() {
                low[axis] = if cell[axis] < low[axis] { cell[axis] } else { low[axis] };
                high[axis] = if cell[axis] + span > high[axis] { cell[axis] + span } else { high[axis] };
            }
        }
        let low = low.map(f64::floor);
        self.cells.iter_mut().for_each(|cell| *cell = [0, 1, 2].map(|axis| cell[axis] - low[axis]));
        self.corner = [0, 1, 2].map(|axis| self.corner[axis] + low[axis] * self.size[axis]);
        [0, 1, 2].map(|axis| ((high[axis] - 1e-9).ceil() - low[axis]).max(1.0))
    }

    /// Measures the rows in cells of another size, whose faces pass through `origin` or else cell
    /// zero's corner.
    pub fn resize(&mut self, size: [f64; 3], origin: Option<[f64; 3]>) {
        let corner = origin.map_or(self.corner, |origin| self.turn.to_local(origin));
        self.spans.resize(self.cells.len(), [1.0; 3]);
        for (cell, span) in self.cells.iter_mut().zip(&mut self.spans) {
            for axis in 0..3 {
                let face = |cells: f64| {
                    let face = (self.corner[axis] - corner[axis] + cells * self.size[axis]) / size[axis];
                    let slack = (1e-6 + self.noise[axis] / size[axis])
                        .min(0.25 * span[axis] * self.size[axis] / size[axis])
                        .min(0.1);
                    if (face - face.round()).abs() <= slack { face.round() } else { face }
                };
                let (from, to) = (face(cell[axis]), face(cell[axis] + span[axis]));
                (cell[axis], span[axis]) = (from, to - from);
            }
        }
        (self.corner, self.size) = (corner, size);
    }

    /// The grid of `counts` cells from cell zero, unless it has too many.
    pub fn grid(&self, counts: [f64; 3], metres_per_unit: f64) -> Result<Grid> {
        if counts.iter().product::<f64>() > LIMITS.cells as f64 {
            let (counts, size, limit) = (by(counts), by(self.size), number(LIMITS.cells as f64));
            let message = format!(
                "the grid would have {counts} cells of {size}, over the limit of {limit}; choose larger \
                 blocks, or crop the model"
            );
            return Err(Problem::in_field("input.reblock", message).into());
        }
        let corner = self.turn.to_user(self.corner);
        let plan_noise = self.noise[0].max(self.noise[1]);
        let noise =
            if self.turn.degrees == 0.0 { self.noise } else { [plan_noise, plan_noise, self.noise[2]] };
        Ok(Grid {
            counts: counts.map(|count| count as usize),
            size: self.size.map(|size| {
                if metres_per_unit == 1.0 { size } else { tidy(size * metres_per_unit, 1e-13 * size) }
            }),
            origin: [0, 1, 2]
                .map(|axis| tidy(corner[axis], noise[axis] + 1e-9 + 8.0 * f64::EPSILON * corner[axis].abs())),
            rotation: self.turn.degrees,
            metres_per_unit,
        })
    }
}
