//! What each row weighs.

use super::findings::Findings;
use super::geometry::Placement;
use super::rows::Rows;
use super::suspects::Suspects;
use super::{light, partial, quantities};
use crate::scenario::{Reading, RestOfBlock};

pub struct Masses {
    /// Each row's, or in proportion to them if no density is known.
    pub tonnes: Vec<f64>,
    /// The scenario's, or else the mean of the file's rock.
    pub density: Option<f64>,
    /// The part of each row's box that its tonnes are for. Empty unless the rest of some is barren rock.
    pub shares: Vec<f64>,
    /// Whether the model needs tonnes, because its blocks do not all weigh what the scenario's density gives.
    pub are_kept: bool,
}

pub fn weigh(
    rows: &mut Rows,
    placement: &Placement,
    suspects: &Suspects,
    reading: &mut Reading,
    findings: &mut Findings,
) -> Masses {
    let metres = reading.input.length_unit.unwrap_or_default().metres();
    let cell_volume: f64 = placement.size.iter().map(|size| size * metres).product();
    let of_box = |row: usize| cell_volume * placement.volume(row);
    quantities::convert_masses(rows, reading, findings);
    let mut shares = partial::shares(rows, &of_box, suspects.given.volume.is_some(), reading, findings);
    if shares.is_empty() && !findings.is_open("input.block_size") {
        shares = light::shares(rows, placement, &of_box, reading, findings);
    }
    suspects.ask(rows, &|row| of_box(row) / metres.powi(3), reading, findings);

    let volume = |row: usize| of_box(row) * shares.get(row).copied().unwrap_or(1.0);
    quantities::weigh(rows, volume, reading, findings);
    let given = &rows.contents.tonnes;
    let density = reading.density.or_else(|| mean_density(given, volume));
    let of_row = |row: usize| {
        given
            .get(row)
            .copied()
            .filter(|tonnes| !tonnes.is_nan())
            .unwrap_or(density.unwrap_or(1.0) * volume(row))
    };
    let tonnes = (0..rows.lines.len()).map(of_row).collect();
    let has_air = !shares.is_empty() && reading.input.rest_of_block == Some(RestOfBlock::Air);
    if has_air {
        shares.clear();
    }
    Masses { tonnes, density, shares, are_kept: density.is_some() && (!given.is_empty() || has_air) }
}

fn mean_density(tonnes: &[f64], volume: impl Fn(usize) -> f64) -> Option<f64> {
    let rock = tonnes.iter().enumerate().filter(|&(_, &tonnes)| tonnes > 0.0);
    let (tonnes, volume) =
        rock.fold((0.0, 0.0), |sums, (row, tonnes)| (sums.0 + tonnes, sums.1 + volume(row)));
    (volume > 0.0).then(|| tonnes / volume)
}
