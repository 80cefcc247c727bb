//! A steep tabular orebody that wanders, pinches and swells, with rich shoots in its plane.

use crate::blocks::synthetic::field::{Fields, Lognormal};
use crate::blocks::{BlockModel, Grades, Grid, NO_BLOCK, simulate};
use crate::error::Result;
use crate::scenario::Uncertainty;

/// A rich ellipse in long section. Positions and radii are shares of the grid's length and height.
pub struct Shoot {
    pub centre: [f64; 2],
    pub radii: [f64; 2],
    /// How far it moves along strike for each unit that it descends.
    pub plunge: f64,
}

impl Shoot {
    /// One at its centre, fading to zero.
    fn strength(&self, along: f64, up: f64) -> f64 {
        let rise = up - self.centre[1];
        let offset = [(along - self.centre[0] + self.plunge * rise) / self.radii[0], rise / self.radii[1]];
        libm::exp(-offset[0] * offset[0] - offset[1] * offset[1])
    }
}

pub struct Orebody<'a> {
    pub grid: Grid,
    /// The grid axis that it runs along.
    pub strike: usize,
    /// Degrees below the horizontal, towards the low side of the grid.
    pub dip: f64,
    /// Metres across strike between the walls, where the grade is half of that in the middle.
    pub thickness: f64,
    /// The mean grade of the country rock, what the body adds to it, and what a shoot adds to both.
    pub grades: [f64; 3],
    pub shoots: &'a [Shoot],
    /// Blocks farther than this many metres from the middle of the body are left out.
    pub halo: f64,
    /// How the realisations differ from each other.
    pub uncertainty: Uncertainty,
}

/// The variation in grade that all realisations share, as drilling would have shown it.
const KNOWN_VARIATION: f64 = 0.3;
/// How much farther it reaches than the variation between realisations.
const KNOWN_REACH: f64 = 1.6;
/// The variation in thickness, and in the middle's position as a share of the thickness.
const SHAPE_VARIATION: f64 = 0.15;

/// Realisations around an estimate, with grades to two decimals.
pub fn realise(estimate: &BlockModel, uncertainty: &Uncertainty) -> Result<BlockModel> {
    let mut model = simulate(estimate, uncertainty, false)?;
    for block in 0..model.grades.blocks() {
        model
            .grades
            .row_mut(block)
            .iter_mut()
            .for_each(|grade| *grade = (*grade * 100.0 + 0.5).floor() / 100.0);
    }
    Ok(BlockModel { assumed_uncertainty: false, ..model })
}

impl Orebody<'_> {
    pub fn realise(&self) -> Result<BlockModel> {
        realise(&self.estimate(), &self.uncertainty)
    }

    /// Each block's expected grade.
    fn estimate(&self) -> BlockModel {
        let (grid, across) = (&self.grid, 1 - self.strike);
        let extent = [0, 1, 2].map(|axis| grid.counts[axis] as f64 * grid.size[axis]);
        // Above every seed that the realisations can have.
        let seed = |stream: u64| stream << 32 | u64::from(self.uncertainty.seed);
        let mut known = Fields::new(grid, self.uncertainty.ranges.map(|range| range * KNOWN_REACH), seed(1));
        let known = known.draw();
        let mut section = grid.clone();
        section.counts[across] = 1;
        let mut shapes = Fields::new(&section, [200.0; 3], seed(2));
        let (wander, swell) = (shapes.draw().to_vec(), shapes.draw());
        let [patchy, pinching] = [KNOWN_VARIATION, SHAPE_VARIATION].map(Lognormal::with_variation);
        let lean = 1.0 / libm::tan(self.dip.to_radians());

        let (mut grades, mut block_of_cell) = (Grades::new(1), vec![NO_BLOCK; grid.cells()]);
        for (cell, block) in block_of_cell.iter_mut().enumerate() {
            let mut position = grid.position(cell);
            let at = [0, 1, 2].map(|axis| (position[axis] as f64 + 0.5) * grid.size[axis]);
            position[across] = 0;
            let column = section.index(position);
            let middle = extent[across] / 2.0
                + lean * (at[2] - extent[2] / 2.0)
                + SHAPE_VARIATION * self.thickness.min(60.0) * f64::from(wander[column]);
            if (at[across] - middle).abs() > self.halo {
                continue;
            }
            let out = 2.0 * (at[across] - middle).abs() / (self.thickness * pinching.factor(swell[column]));
            let inside = 1.0 / (1.0 + out * out * out * out);
            let (along, up) = (at[self.strike] / extent[self.strike], at[2] / extent[2]);
            let shoot = self.shoots.iter().map(|shoot| shoot.strength(along, up)).fold(0.0, f64::max);
            let [country, body, rich] = self.grades;
            *block = grades.blocks() as u32;
            grades.push()[0] = (country + inside * (body + rich * shoot)) * patchy.factor(known[cell]);
        }
        BlockModel::of_grades(grid.clone(), block_of_cell, grades)
    }
}
