//! Finds a density or tonnes whose name has further words, such as `SG_dry` or `tonnes_total`.

use super::Mapping;
use super::assigner::Assigner;
use crate::blocks::read::findings::Findings;
use crate::blocks::read::header::Column;
use crate::scenario::Columns;
use crate::scenario::names::{listed, quoted};

/// Takes the only such column of each kind. Any others are named, in a question if nothing gives the mass.
pub fn detect(map: &mut Mapping, given: &Columns, assign: &mut Assigner, findings: &mut Findings) {
    if map.tonnes.is_some() || (given.density.is_some() && map.density.is_some()) {
        return;
    }
    let (columns, free) = (&assign.head.columns, assign.free_numbers());
    let such = |is_wanted: bool, test: fn(&Column) -> bool| -> Vec<usize> {
        free.iter().copied().filter(|&column| is_wanted && test(&columns[column])).collect()
    };
    let densities = such(given.density.is_none() && map.density.is_none(), Column::may_be_density);
    let tonnes = such(given.tonnes.is_none(), Column::may_be_tonnes);
    if let [only] = densities[..] {
        map.density = assign.take("columns.density", only);
        findings.assume(format!("The density is column {}.", quoted(&columns[only].name)));
    }
    if tonnes.len() == 1 && columns[tonnes[0]].is_whole_tonnes() {
        map.tonnes = assign.take("columns.tonnes", tonnes[0]);
    }
    let left = densities.iter().chain(&tonnes).filter(|&&column| assign.jobs[column].is_none());
    let names = listed(left.map(|&column| &columns[column].name));
    if names.is_empty() {
        return;
    }
    let (field, what) =
        if densities.len() > 1 { ("columns.density", "density") } else { ("columns.tonnes", "whole mass") };
    if map.density.or(map.tonnes).is_none() {
        findings.ask(
            field,
            format!("{names} could be a block's {what}; name the column that is, or \"\" for none"),
        );
    } else {
        let label = crate::labels::mention(field);
        findings.warn(format!("The blocks' mass is not taken from {names}. If it should be, set {label}."));
    }
}
