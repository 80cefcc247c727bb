//! Stops the reading as soon as the rows pass a limit.

use super::Rows;
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;

/// Each of the `layers` has `width` grades for a block.
#[inline]
pub fn check(rows: &Rows, layers: usize, width: usize, zones: usize) -> Result<()> {
    let (blocks, realisations) = (rows.at.len(), layers * width);
    let over = |what: &str, limit: usize| {
        format!("the model has more {what} than the limit of {}", number(limit as f64))
    };
    let problem = if blocks > LIMITS.blocks {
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
    } else if blocks as u64 * realisations as u64 > LIMITS.grades as u64 {
        Problem::in_field(
            "columns.grades",
            over("grades", LIMITS.grades) + "; use fewer realisations, or crop it",
        )
    } else if zones > LIMITS.zones {
        Problem::in_field(
            "columns.zone",
            over("zones", LIMITS.zones) + "; name another column, or \"\" for none",
        )
    } else {
        return Ok(());
    };
    Err(problem.into())
}
