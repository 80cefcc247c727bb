//! Stops the reading as soon as the rows pass a limit.

use super::Rows;
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;

/// Each of the `layers` has `width` grades for a block.
#[inline]
pub fn check(rows: &Rows, layers: usize, width: usize, zones: usize) -> Result<()> {
    let (blocks, realisations) = (rows.at.len(), layers * width);
    let fits = blocks <= LIMITS.blocks
        && realisations <= LIMITS.realisations
        && blocks as u64 * realisations as u64 <= LIMITS.grades as u64;
    if fits && zones <= LIMITS.zones { Ok(()) } else { Err(excess(rows, layers, realisations, fits).into()) }
}

/// If the blocks and their grades fit, the zones do not.
#[cold]
fn excess(rows: &Rows, layers: usize, realisations: usize, grades_fit: bool) -> Problem {
    let over = |what: &str, limit: usize| {
        format!("the model has more {what} than the limit of {}", number(limit as f64))
    };
    if rows.at.len() > LIMITS.blocks {
        Problem::new(over("blocks", LIMITS.blocks) + "; crop it to the orebody")
    } else if realisations > LIMITS.realisations {
        let field = if rows.declared.counts.is_some() {
            "input.grid"
        } else if layers > 1 {
            "columns.realisation"
        } else {
            "columns.grades"
        };
        Problem::in_field(field, over("realisations", LIMITS.realisations))
    } else if !grades_fit {
        Problem::in_field(
            "columns.grades",
            over("grades", LIMITS.grades) + "; use fewer realisations, or crop it",
        )
    } else {
        Problem::in_field(
            "columns.zone",
            over("zones", LIMITS.zones) + "; name another column, or \"\" for none",
        )
    }
}
