//! The report's list of every stope.

use crate::export::table::percent;
use crate::export::{Download, TextTable, decimal};
use crate::layout::StopeRow;
use crate::schedule::{Schedule, StopePeriods};
use crate::words::number;

pub fn table(download: Download, schedule: Option<&Schedule>) -> TextTable {
    let (stopes, grade) = (&download.result.design().stopes, download.grade_heading());
    let header = ["Stope", "Level", "Centre", "W x L x H (m)", "Rock (t)", &grade, "Value", "Chance of loss"];
    let mut table =
        TextTable::new(header, stopes.iter().map(figures)).without_last_column_if(!download.measures_risk());
    if download.has_fitted_stopes() {
        table
            .header
            .extend(["Dips, footwall / hanging", "True width (m)", "Planned dilution"].map(String::from));
        table.rows.iter_mut().zip(stopes).for_each(|(row, stope)| row.extend(walls(stope)));
    }
    if let Some(schedule) = schedule {
        table.header.push("Periods".into());
        table.rows.iter_mut().zip(&schedule.stope_periods).for_each(|(row, own)| row.push(periods(own)));
    }
    table
}

fn periods(&StopePeriods { first, last, .. }: &StopePeriods) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}

fn figures(stope: &StopeRow) -> [String; 8] {
    let middle = |axis: usize| stope.corners().iter().map(|corner| corner[axis]).sum::<f64>() / 8.0;
    [
        stope.id.to_string(),
        stope.level.to_string(),
        [0, 1, 2].map(|axis| format!("{:.1}", decimal(middle(axis)))).join(", "),
        stope.size.map(number).join(" x "),
        number(stope.tonnes),
        number(stope.grade),
        number(stope.value),
        percent(stope.loss_probability),
    ]
}

/// Empty for a cuboid.
fn walls(stope: &StopeRow) -> [String; 3] {
    [
        stope.dips.map(|[footwall, hanging_wall]| format!("{footwall:.0}° / {hanging_wall:.0}°")),
        stope.true_width.map(|metres| format!("{metres:.1}")),
        stope.planned_dilution.map(percent),
    ]
    .map(Option::unwrap_or_default)
}
