//! Realisations around a single estimate, from assumed uncertainty.
//!
//! Each block's grade is its estimate times a lognormal factor whose mean is one, so it is never negative
//! and averages to the estimate. Nothing here is conditioned on drillholes.

use super::field::{Fields, Lognormal};
use crate::blocks::{BlockModel, CellBox, Grades};
use crate::error::{Problem, Result};
use crate::scenario::Uncertainty;
use crate::words::number;

/// A variance column can give a nearly barren block any coefficient of variation. Past this one, a few
/// dozen realisations would no longer average to anything near the estimate.
const MOST_VARIATION: f64 = 5.0;
/// Blocks times realisations: 1.2 GB, which leaves room for the candidates in wasm's 4 GB.
const MOST_GRADES: f64 = 1.5e8;
/// About a minute, during which nothing can be stopped.
const MOST_WORK: f64 = 1e11;

/// The same model with realisations in place of its one estimate. It keeps its sub-cells only if they are
/// asked for, and each then errs in step with the block that its centre lies in.
pub fn simulate(model: &BlockModel, uncertainty: &Uncertainty, with_sub_cells: bool) -> Result<BlockModel> {
    let count = uncertainty.realisations as usize + uncertainty.validation_realisations as usize;
    let sub_cells = model.sub_cells.as_ref().filter(|_| with_sub_cells);
    check_request(model, sub_cells.map_or(0, |rows| rows.boxes.len()), uncertainty, count)?;
    let mut blocks = Scatter::new(&model.grades, model.variance.as_deref(), uncertainty, count)?;
    let mut rows = sub_cells
        .map(|rows| Scatter::new(&rows.grades, rows.variance.as_deref(), uncertainty, count))
        .transpose()?;
    let parent =
        |[low, high]: &CellBox| model.grid.cell_at([0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0));
    let parents: Vec<usize> = sub_cells.iter().flat_map(|rows| &rows.boxes).map(parent).collect();

    let mut fields = Fields::new(&model.grid, uncertainty.ranges, uncertainty.seed.into());
    for realisation in 0..count {
        let normals = fields.draw();
        for (cell, &normal) in normals.iter().enumerate() {
            model.block(cell).inspect(|&block| blocks.draw(block, realisation, normal));
        }
        if let Some(rows) = &mut rows {
            parents.iter().enumerate().for_each(|(row, &cell)| rows.draw(row, realisation, normals[cell]));
        }
    }
    Ok(BlockModel {
        assumed_uncertainty: true,
        sub_cells: sub_cells.zip(rows).map(|(given, drawn)| given.with_grades(drawn.grades)),
        ..model.with_grades(blocks.grades, uncertainty.realisations as usize)
    })
}

fn check_request(
    model: &BlockModel,
    sub_cells: usize,
    uncertainty: &Uncertainty,
    count: usize,
) -> Result<()> {
    let refuse = |field: &str, message: String| Err(Problem::in_field(field, message).into());
    let given = model.grades.realisations();
    if given > 1 {
        let advice = "remove this setting, or choose a single grade column as the estimate";
        return refuse("uncertainty", format!("the model already has {given} realisations; {advice}"));
    }
    if uncertainty.realisations == 0 {
        return refuse("uncertainty.realisations", "at least one is needed to design on".into());
    }
    let blocks = (model.grades.blocks() + sub_cells) as f64;
    let most = (MOST_GRADES / blocks).floor();
    if count as f64 > most {
        let blocks = number(blocks);
        let message = format!(
            "{count} realisations of {blocks} blocks would not fit in memory; ask for at most {most} in all, \
             or crop the model"
        );
        return refuse("uncertainty.realisations", message);
    }
    if Fields::work(&model.grid, uncertainty.ranges, count) > MOST_WORK {
        let cells = number(model.grid.cells() as f64);
        let message = format!(
            "{count} realisations of {cells} cells with these ranges would take minutes; use shorter ranges \
             or fewer realisations, or crop the model"
        );
        return refuse("uncertainty.ranges", message);
    }
    Ok(())
}

/// Realisations of some estimates, and how each of those varies.
struct Scatter {
    grades: Grades,
    spreads: Vec<Lognormal>,
}

impl Scatter {
    /// With every realisation at its estimate.
    fn new(
        estimates: &Grades,
        variances: Option<&[f64]>,
        uncertainty: &Uncertainty,
        count: usize,
    ) -> Result<Self> {
        let spread = |(block, &variance): (usize, &f64)| {
            let coefficient = if variance > 0.0 { variance.sqrt() / estimates.row(block)[0] } else { 0.0 };
            Lognormal::with_variation(coefficient.min(MOST_VARIATION))
        };
        let spreads = match (uncertainty.coefficient_of_variation, variances) {
            (Some(coefficient), _) => vec![Lognormal::with_variation(coefficient); estimates.blocks()],
            (None, Some(variances)) => variances.iter().enumerate().map(spread).collect(),
            (None, None) => {
                let message = "is needed, unless “Variance” names a column with the estimate's variance";
                return Err(Problem::in_field("uncertainty.coefficient_of_variation", message).into());
            }
        };
        let mut grades = Grades::new(count);
        (0..estimates.blocks()).for_each(|block| grades.push().fill(estimates.row(block)[0]));
        Ok(Self { grades, spreads })
    }

    #[inline]
    fn draw(&mut self, block: usize, realisation: usize, normal: f32) {
        self.grades.row_mut(block)[realisation] *= self.spreads[block].factor(normal);
    }
}
