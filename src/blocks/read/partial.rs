//! Rows whose grades and tonnes are for only a part of their box: percent models and partial blocks.

use super::findings::{Findings, count};
use super::rows::Rows;
use crate::scenario::names::quoted;
use crate::scenario::{ProportionUnit, Reading};
use crate::words::number;

/// A rounded proportion or volume may pass the whole by this factor.
pub const OVER: f64 = 1.02;
/// Rounding leaves a model's volumes this near its boxes' in total.
const SAME_VOLUME: f64 = 0.005;
/// A row with less than this share of what a whole one has is partial, beyond any rounding.
pub const CLEARLY_PARTIAL: f64 = 0.9;
/// Stands in for the density where nothing shows it, to tell a block's tonnes from its ore's.
pub const COMMON_ROCK: f64 = 2.7;

/// Each row's share of its box, or nothing if all are whole. The rows' masses are in tonnes, and `volume` gives
/// a box in cubic metres. Afterwards any tonnes are those of the share.
pub fn shares(
    rows: &mut Rows,
    volume: &dyn Fn(usize) -> f64,
    is_volume_given: bool,
    reading: &mut Reading,
    findings: &mut Findings,
) -> Vec<f64> {
    let named = |name: &Option<String>| name.as_deref().filter(|name| !name.trim().is_empty()).map(quoted);
    let mut shares = std::mem::take(&mut rows.fills);
    let is_sized = !findings.is_open("input.block_size");
    if let Some(name) = named(&reading.columns.proportion) {
        scale_proportions(&mut shares, &rows.lines, &name, reading, findings);
    } else if let Some(name) = named(&reading.columns.volume) {
        let cubic_metres = reading.input.length_unit.unwrap_or_default().metres().powi(3);
        for (row, share) in shares.iter_mut().enumerate() {
            *share = if share.is_nan() { 1.0 } else { *share * cubic_metres / volume(row) };
        }
        if !(is_sized && check_volumes(&shares, rows, volume, &name, is_volume_given, findings)) {
            shares.clear();
            reading.columns.volume.take_if(|_| !is_volume_given);
        }
    }
    shares.iter_mut().for_each(|share| *share = share.min(1.0));
    if shares.is_empty() {
        return shares;
    }
    if are_whole_tonnes(&shares, rows, volume) {
        findings.assume("The tonnes are those of the whole block, of which the ore has its share.");
        rows.contents.tonnes.iter_mut().zip(&shares).for_each(|(tonnes, share)| *tonnes *= share);
    }
    shares
}

fn scale_proportions(
    shares: &mut [f64],
    lines: &[u32],
    name: &str,
    reading: &mut Reading,
    findings: &mut Findings,
) {
    let (top_row, top) = shares
        .iter()
        .copied()
        .enumerate()
        .fold((0, 0.0), |top, next| if next.1 > top.1 { next } else { top });
    let unit = *reading.input.proportion_unit.get_or_insert_with(|| {
        findings.assume(format!("A whole block is {} in column {name}.", if top > OVER { 100 } else { 1 }));
        if top > OVER { ProportionUnit::Percent } else { ProportionUnit::Fraction }
    });
    let whole = if unit == ProportionUnit::Percent { 100.0 } else { 1.0 };
    if top > OVER * whole {
        let message = format!(
            "line {} has {} in column {name}, which is more than a whole block's {whole}",
            lines[top_row],
            number(top)
        );
        findings.ask("columns.proportion", message);
    }
    let missing = shares.iter().filter(|share| share.is_nan()).count();
    if missing > 0 {
        findings.warn(format!(
            "Column {name} has no value in {}. They hold no ore.",
            count(missing as u64, "row")
        ));
    }
    shares.iter_mut().for_each(|share| *share = if share.is_nan() { 0.0 } else { *share / whole });
}

/// Whether the volumes are to be used.
fn check_volumes(
    shares: &[f64],
    rows: &Rows,
    volume: &dyn Fn(usize) -> f64,
    name: &str,
    is_given: bool,
    findings: &mut Findings,
) -> bool {
    let total = |share: fn(f64) -> f64| {
        shares.iter().enumerate().map(|(row, &own)| share(own) * volume(row)).sum::<f64>()
    };
    let (boxes, stated, within) = (total(|_| 1.0), total(|share| share), total(|share| share.min(1.0)));
    if stated > OVER * within {
        let message = format!(
            "the volumes in column {name} are {} times those of the blocks as they were read. Check the block \
             size, or give \"\" if they are not the blocks' volumes",
            number(stated / boxes)
        );
        findings.ask("columns.volume", message);
        return false;
    }
    if is_given || stated >= (1.0 - SAME_VOLUME) * boxes {
        return is_given;
    }
    // Tonnes that fall with the volume prove it.
    if !rows.contents.tonnes.is_empty() && !are_whole_tonnes(shares, rows, volume) {
        findings
            .assume(format!("Column {name} is the part of each block that its tonnes and grades are for."));
        return true;
    }
    let message = format!(
        "the volumes in column {name} fill {}% of the blocks. Name it if the grades are for only that part of \
         each, or give \"\"",
        number(100.0 * stated / boxes)
    );
    findings.ask("columns.volume", message);
    false
}

/// Of the values above zero.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    let place = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}

/// Whether the partial rows' tonnes are nearer to a whole block's than to their ore's.
fn are_whole_tonnes(shares: &[f64], rows: &Rows, volume: &dyn Fn(usize) -> f64) -> bool {
    let tonnes = &rows.contents.tonnes;
    let such = |is_partial: bool| {
        (0..tonnes.len())
            .filter(move |&row| shares[row] > 0.0 && (shares[row] < CLEARLY_PARTIAL) == is_partial)
    };
    let of_box = |row: usize| tonnes[row] / volume(row);
    let density = quantile(rows.densities.iter().copied(), 0.5)
        .or(quantile(such(false).map(of_box), 0.5))
        .unwrap_or(COMMON_ROCK);
    let as_whole = quantile(such(true).map(of_box), 0.5);
    let as_ore = quantile(such(true).map(|row| of_box(row) / shares[row]), 0.5);
    as_whole.zip(as_ore).is_some_and(|(whole, ore)| (whole / density).ln().abs() < (ore / density).ln().abs())
}
