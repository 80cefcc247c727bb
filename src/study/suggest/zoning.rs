//! Whether a zone column that was only detected holds geotechnical zones, which no stope may cross.

use crate::blocks::{BlockModel, Zones};
use crate::scenario::names::words;

/// A column with more names than this is a code for rock types, whose edges would cut every stope.
const MOST_ZONES: usize = 6;
/// Rock is waste beside ore that is this many times as rich.
const CONTRAST: f64 = 4.0;
/// A flag's waste has at least this share of the rows.
const LEAST_WASTE: f64 = 0.05;
/// And this share of the other rows are ore. A geotechnical zone has the waste around its ore too.
const LEAST_ORE: f64 = 0.7;

/// Why the zones are to be ignored, if they are.
pub fn objection(model: &BlockModel, zones: &Zones, column: &str) -> Option<String> {
    if zones.names.len() > MOST_ZONES {
        return Some(format!("has {} names", zones.names.len()));
    }
    let is_geotechnical = words(column).iter().any(|word| word.starts_with("geot"));
    (!is_geotechnical && flags_ore(model))
        .then(|| "tells ore from waste, which is no geotechnical zone".into())
}

fn flags_ore(model: &BlockModel) -> bool {
    let cells = model.file_cells();
    let Some(zones) = cells.zones else { return false };
    let rows = || {
        let grade = |row: usize| cells.grades.row(row)[model.design()].iter().sum::<f64>();
        zones.of_block.iter().enumerate().map(move |(row, &zone)| (usize::from(zone), grade(row)))
    };
    let mut sums = vec![(0.0, 0.0); zones.names.len()];
    rows().for_each(|(zone, grade)| sums[zone] = (sums[zone].0 + 1.0, sums[zone].1 + grade));
    let means: Vec<f64> = sums.iter().map(|(rows, grades)| grades / rows).collect();
    let threshold = means.iter().copied().fold(0.0, f64::max) / CONTRAST;
    let (mut rich, mut ore) = (0.0, 0.0);
    for (zone, grade) in rows().filter(|&(zone, _)| means[zone] >= threshold) {
        (rich, ore) = (rich + 1.0, ore + f64::from(grade >= means[zone] / CONTRAST));
    }
    rich <= (1.0 - LEAST_WASTE) * cells.count() as f64 && ore >= LEAST_ORE * rich
}
