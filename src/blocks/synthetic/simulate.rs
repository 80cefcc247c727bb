//! Realisations around a single estimate, from assumed uncertainty.
//!
//! Each block's grade is its estimate times a lognormal factor whose mean is one, so it is never negative
//! and averages to the estimate. Nothing here is conditioned on drillholes.

use super::field::{Fields, Lognormal};
use crate::blocks::{BlockModel, Grades};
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

/// The same model with realisations in place of its one estimate.
pub fn simulate(model: &BlockModel, uncertainty: &Uncertainty) -> Result<BlockModel> {
    let count = uncertainty.realisations as usize + uncertainty.validation_realisations as usize;
    check_request(model, uncertainty, count)?;
    let spreads = spreads(model, uncertainty)?;

    let mut grades = Grades::new(count);
    (0..model.grades.blocks()).for_each(|block| grades.push().fill(model.grades.row(block)[0]));
    let mut fields = Fields::new(&model.grid, uncertainty.ranges, uncertainty.seed.into());
    for realisation in 0..count {
        for (cell, &normal) in fields.draw().iter().enumerate() {
            if let Some(block) = model.block(cell) {
                grades.row_mut(block)[realisation] *= spreads[block].factor(normal);
            }
        }
    }
    Ok(BlockModel {
        assumed_uncertainty: true,
        ..model.with_grades(grades, uncertainty.realisations as usize)
    })
}

fn check_request(model: &BlockModel, uncertainty: &Uncertainty, count: usize) -> Result<()> {
    let refuse = |field: &str, message: String| Err(Problem::in_field(field, message).into());
    let given = model.grades.realisations();
    if given > 1 {
        let advice = "remove this setting, or choose a single grade column as the estimate";
        return refuse("uncertainty", format!("the model already has {given} realisations; {advice}"));
    }
    if uncertainty.realisations == 0 {
        return refuse("uncertainty.realisations", "at least one is needed to design on".into());
    }
    let most = (MOST_GRADES / model.grades.blocks() as f64).floor();
    if count as f64 > most {
        let blocks = number(model.grades.blocks() as f64);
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

/// How each block varies.
fn spreads(model: &BlockModel, uncertainty: &Uncertainty) -> Result<Vec<Lognormal>> {
    if let Some(coefficient) = uncertainty.coefficient_of_variation {
        return Ok(vec![Lognormal::with_variation(coefficient); model.grades.blocks()]);
    }
    let Some(variances) = &model.variance else {
        let message = "is needed, unless columns.variance names a column with the estimate's variance";
        return Err(Problem::in_field("uncertainty.coefficient_of_variation", message).into());
    };
    let spread = |(block, &variance): (usize, &f64)| {
        let coefficient = if variance > 0.0 { variance.sqrt() / model.grades.row(block)[0] } else { 0.0 };
        Lognormal::with_variation(coefficient.min(MOST_VARIATION))
    };
    Ok(variances.iter().enumerate().map(spread).collect())
}
