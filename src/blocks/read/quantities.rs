//! Turns the file's lengths, masses and grades into metres, tonnes and the scenario's grade unit.

use super::findings::{Findings, count};
use super::rows::Rows;
use crate::scenario::{DensityUnit, GradeUnit, LengthUnit, Reading};
use crate::words::number;
use std::ops::RangeInclusive;

/// Tonnes per cubic metre, from coal to galena.
pub const ROCK: RangeInclusive<f64> = 0.8..=8.0;
/// Denser than any metal.
const IMPOSSIBLE_DENSITY: f64 = 25.0;
const PURE_METAL_GRAMS: f64 = 1e6;
/// Dollars. Not even a kilogram of gold to the tonne is worth more.
const RICHEST_TONNE: f64 = 2e5;

/// A workbook's cell that is formatted as a percentage shows 1.2% and holds 0.012.
pub fn check_fractions(rows: &Rows, reading: &Reading, findings: &mut Findings) {
    let (input, grades) = (&reading.input, &rows.contents.grades);
    if input.grade_unit.or(reading.grade_unit) != Some(GradeUnit::Percent) || input.contained_metal.is_some()
    {
        return;
    }
    let top = (0..grades.blocks()).flat_map(|row| grades.row(row)).copied().fold(0.0, f64::max);
    if top > 0.0 && top <= 1.0 {
        findings.warn(format!(
            "The highest grade was read as {} %. If the workbook shows {}%, its cells hold fractions and every \
             grade is 100 times too low: multiply them by 100 and format them as plain numbers.",
            number(top),
            number(100.0 * top)
        ));
    }
}

/// A high value among those above zero. Blocks that the surface cuts are lighter than the rock.
fn typical(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let step = (values.len() / 5_000) | 1;
    let mut sample: Vec<f64> =
        values.step_by(step).filter(|&value| value > 0.0 && value.is_finite()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample.get(sample.len() * 3 / 4).copied()
}

/// Puts masses in tonnes, and densities in tonnes per cubic metre.
pub fn convert_masses(rows: &mut Rows, reading: &mut Reading, findings: &mut Findings) {
    convert_densities(rows, reading, findings);
    let per_unit = reading.input.mass_unit.unwrap_or_default().tonnes();
    rows.contents.tonnes.iter_mut().for_each(|mass| *mass *= per_unit);
}

/// Leaves each row's tonnes in `rows.contents.tonnes`, if the file has tonnes or a density. `volume` gives a
/// row's cubic metres.
pub fn weigh(rows: &mut Rows, volume: impl Fn(usize) -> f64, reading: &Reading, findings: &mut Findings) {
    let (tonnes, densities) = (&mut rows.contents.tonnes, std::mem::take(&mut rows.densities));
    let implied = typical(tonnes.iter().enumerate().map(|(row, tonnes)| tonnes / volume(row)));
    if let Some(implied) = implied.filter(|_| !findings.is_open("input.block_size")) {
        let fact = format!("the tonnes and the block size imply a density of {} t/m³", number(implied));
        let in_feet = implied / LengthUnit::Ft.metres().powi(3);
        match typical(densities.iter().copied()) {
            _ if reading.input.length_unit.is_none() && ROCK.contains(&in_feet) => {
                findings.ask(
                    "input.length_unit",
                    format!("{fact}, which would be rock if the lengths were in feet"),
                );
            }
            Some(stated) if (implied / stated - 1.0).abs() > 0.03 => {
                findings.warn(format!(
                    "The density column has {}, but {fact}. The tonnes were used.",
                    number(stated)
                ));
            }
            _ if !ROCK.contains(&implied) => {
                findings.warn(format!("Check the block size and the units: {fact}."))
            }
            _ => {}
        }
        if ROCK.contains(&implied) {
            // A tiny sub-cell's mass may have been rounded up to a whole tonne.
            refuse_impossible(tonnes, &rows.lines, |row, tonnes| (tonnes - 1.0) / volume(row), findings);
        }
    }
    tonnes.resize(tonnes.len().max(densities.len()), f64::NAN);
    for (row, (tonnes, density)) in tonnes.iter_mut().zip(densities).enumerate() {
        *tonnes = if tonnes.is_nan() { density * volume(row) } else { *tonnes };
    }
}

fn convert_densities(rows: &mut Rows, reading: &mut Reading, findings: &mut Findings) {
    let (unit, Some(usual)) = (&mut reading.input.density_unit, typical(rows.densities.iter().copied()))
    else {
        return;
    };
    if unit.is_none() && ROCK.contains(&(usual / 1e3)) {
        findings.assume(format!("Densities of about {} are in kg/m³.", number(usual)));
        *unit = Some(DensityUnit::KilogramsPerCubicMetre);
    } else if unit.is_none() && !ROCK.contains(&usual) {
        findings.ask(
            "input.density_unit",
            format!("densities of about {} are not those of rock in t/m³", number(usual)),
        );
    } else if unit.is_none() {
        findings.assume("Densities are in t/m³.");
    }
    let unit = unit.unwrap_or_default();
    rows.densities
        .iter_mut()
        .filter(|density| **density > 0.0)
        .for_each(|density| *density = unit.convert(*density));
    if !findings.is_open("input.density_unit") {
        refuse_impossible(&mut rows.densities, &rows.lines, |_, density| density, findings);
    }
}

/// Asks about masses that no rock has, and takes them as missing meanwhile.
fn refuse_impossible(
    values: &mut [f64],
    lines: &[u32],
    density: impl Fn(usize, f64) -> f64,
    findings: &mut Findings,
) {
    for (row, value) in
        values.iter_mut().enumerate().filter(|(row, value)| density(*row, **value) > IMPOSSIBLE_DENSITY)
    {
        if !findings.is_open("input.missing_values") {
            let (line, density) = (lines[row], number(density(row, *value)));
            let message = format!(
                "line {line} has a density of {density} t/m³; correct it, or list its value as a mark for \
                 none"
            );
            findings.ask("input.missing_values", message);
        }
        *value = f64::NAN;
    }
}

/// Converts grades or contained metal. `tonnes` gives a row's tonnes, if any are known.
pub fn convert_grades(
    rows: &mut Rows,
    tonnes: Option<&dyn Fn(usize) -> f64>,
    has_variance: bool,
    reading: &Reading,
    findings: &mut Findings,
) {
    let input = &reading.input;
    let target = reading.grade_unit.map(GradeUnit::grams_per_tonne);
    let factor: Box<dyn Fn(usize) -> f64> = match (input.contained_metal, target, tonnes) {
        (Some(unit), Some(target), Some(tonnes)) => {
            Box::new(move |row| if tonnes(row) > 1e-9 { unit.grams() / tonnes(row) / target } else { 0.0 })
        }
        (Some(_), None, _) => {
            return findings.ask("grade_unit", "is needed to turn contained metal into grades");
        }
        (Some(_), _, None) => {
            return findings.ask("density", "is needed to turn contained metal into grades");
        }
        (None, ..) => {
            let factor =
                input.grade_unit.zip(target).map_or(1.0, |(unit, target)| unit.grams_per_tonne() / target);
            Box::new(move |_| factor)
        }
    };
    let (grades, mut variance) =
        (&mut rows.contents.grades, rows.contents.extras.last_mut().filter(|_| has_variance));
    for (row, factor) in
        (0..grades.blocks()).map(|row| (row, factor(row))).filter(|&(_, factor)| factor != 1.0)
    {
        grades.row_mut(row).iter_mut().for_each(|grade| *grade *= factor);
        variance.iter_mut().for_each(|variance| variance[row] *= factor * factor);
    }
    check_top_grade(rows, reading, findings);
}

fn check_top_grade(rows: &Rows, reading: &Reading, findings: &mut Findings) {
    let (mut top, mut top_row, mut top_rows) = (0.0, 0, 0);
    for (row, gist) in rows.contents.grades.gists(rows.design).iter().enumerate() {
        if gist.top > top {
            (top, top_row, top_rows) = (gist.top, row, 0);
        }
        top_rows += u64::from(gist.top == top);
    }
    let line = rows.lines[top_row];
    if reading.grade_unit == Some(GradeUnit::Money) && top > RICHEST_TONNE {
        let message = format!(
            "line {line} has a value of {} a tonne. If the column holds each block's whole value, give \"$\". If \
             that marks no value, list it in “Codes for no value”",
            number(top)
        );
        findings.ask("input.contained_metal", message);
    } else if let Some(unit) =
        reading.grade_unit.filter(|unit| top * unit.grams_per_tonne() > PURE_METAL_GRAMS * (1.0 + 1e-9))
    {
        let grade = format!("{} {}", number(top), unit.symbol());
        findings.ask(
            "grade_unit",
            format!(
                "line {line} has a grade of {grade}, which is more than pure metal. Check the unit, or list \
             the value in “Codes for no value”"
            ),
        );
    } else if [999.0, 999.9, 999.99, 9_999.0, 99_999.0, 999_999.0].contains(&top) {
        findings.warn(format!(
            "The highest grade is {top}, in {} from line {line} on. If that marks no value, list it in \
             “Codes for no value”.",
            count(top_rows, "row")
        ));
    }
}
