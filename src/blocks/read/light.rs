//! Finds partial blocks by their tonnes alone.

use super::air::covered;
use super::findings::{Findings, count};
use super::geometry::Placement;
use super::partial::{CLEARLY_PARTIAL, COMMON_ROCK, OVER, quantile};
use super::quantities::ROCK;
use super::rows::Rows;
use crate::scenario::{Reading, RestOfBlock};

/// Tonnes per cubic metre. Ore in place is no lighter than water, so a lighter block is not all there.
const WATER: f64 = 1.0;
/// And among such blocks, only those that are heavier than this may be whole.
const LIGHTEST_ROCK: f64 = 1.5;
/// If fewer of the light blocks than this share have rock above them, it is the surface that cuts them.
const MOST_COVERED: f64 = 0.4;

/// Shares for a file that has only the tonnes of each block's part.
pub fn shares(
    rows: &Rows,
    placement: &Placement,
    volume: &dyn Fn(usize) -> f64,
    reading: &Reading,
    findings: &mut Findings,
) -> Vec<f64> {
    /// The heaviest rows, but for a few wrong ones, are whole.
    const WHOLE_ROWS: f64 = 0.99;
    let tonnes = &rows.contents.tonnes;
    // A tiny sub-cell's mass may have been rounded down by half a tonne.
    let is_short = |row: usize, density: f64| tonnes[row] > 0.0 && tonnes[row] + 0.5 < density * volume(row);
    let implied = || (0..tonnes.len()).map(|row| tonnes[row] / volume(row));
    let is_barren = reading.input.rest_of_block == Some(RestOfBlock::Barren);
    let of_row = |row: usize, whole: f64, least: f64| {
        let is_partial = is_short(row, least) || (is_barren && tonnes[row] == 0.0);
        if is_partial && whole > 0.0 { tonnes[row] / (whole * volume(row)) } else { 1.0 }
    };
    let shares: Vec<f64> = if let Some(top) =
        quantile(implied().zip(&rows.densities).map(|(implied, stated)| implied / stated), WHOLE_ROWS)
    {
        let is_partial = |row: usize| is_short(row, CLEARLY_PARTIAL * rows.densities[row]);
        if !(CLEARLY_PARTIAL..=OVER).contains(&top) || !(is_barren || (0..tonnes.len()).any(is_partial)) {
            return Vec::new();
        }
        (0..tonnes.len()).map(|row| of_row(row, rows.densities[row], rows.densities[row] / OVER)).collect()
    } else {
        let has_whole =
            quantile(implied(), WHOLE_ROWS).is_some_and(|top| top >= LIGHTEST_ROCK && ROCK.contains(&top));
        if !has_whole || !(is_barren || (0..tonnes.len()).any(|row| is_short(row, WATER))) {
            return Vec::new();
        }
        let rock = || implied().filter(|&density| density >= LIGHTEST_ROCK);
        let whole = quantile(rock(), 0.5).unwrap_or(COMMON_ROCK);
        let least = lightest_common(rock().collect()).map_or(LIGHTEST_ROCK, |density| density / OVER);
        (0..tonnes.len()).map(|row| of_row(row, whole.max(least), least)).collect()
    };
    let light: Vec<usize> = (0..shares.len()).filter(|&row| shares[row] < 1.0).collect();
    if light.is_empty() || reading.input.rest_of_block.is_some() {
        return shares;
    }
    let (is_covered, blocks) = (
        covered(placement, (0..tonnes.len()).filter(|&row| tonnes[row] > 0.0)),
        count(light.len() as u64, "block"),
    );
    if (light.iter().filter(|&&row| is_covered(row)).count() as f64) < MOST_COVERED * light.len() as f64 {
        findings.assume(format!(
            "Too light to be whole, and at the top of the model: {blocks}. The surface is taken to cut them. If \
             the rest of each is rock, set “The rest of a block is” to \"barren\"."
        ));
        return Vec::new();
    }
    findings.warn(format!(
        "Too light to be whole: {blocks}. The rest of each is taken to be barren rock. If the surface or old \
         workings cut them, set “The rest of a block is” to \"air\"."
    ));
    shares
}

/// The lowest density that a tenth of the rows have, to within a percent: that of a kind of rock.
fn lightest_common(mut densities: Vec<f64>) -> Option<f64> {
    densities.sort_unstable_by(f64::total_cmp);
    let tenth = (densities.len() / 10).max(2);
    densities.windows(tenth).find(|run| run[tenth - 1] <= 1.01 * run[0]).map(|run| run[0])
}
