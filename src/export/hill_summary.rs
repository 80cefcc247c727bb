//! A hill of value as tables, for the command.

use super::{TextTable, gap};
use crate::study::{Hill, HillCell};
use crate::words::number;

pub fn hill_tables(hill: &Hill) -> String {
    let npv = |cell: &HillCell| {
        let is_best = hill.best.is_some_and(|best| std::ptr::eq(cell, &hill.cells[best]));
        let mark = match cell.from_best {
            _ if is_best => "best ",
            Some(change) if !change.significant => "n.s. ",
            _ => "",
        };
        Some(format!("{mark}{}", number(cell.schedule.as_ref()?.npv.mean.round())))
    };
    let mut parts = vec![format!("NPV before tax, by tonnes mined in a year\n{}", map(hill, npv))];
    if hill.best_downside.is_some() {
        let downside = map(hill, |cell| Some(number(cell.downside?.round())));
        parts.push(format!("Its downside\n{downside}"));
    }
    parts.push(designs(hill).to_string());
    parts.push(findings(hill).into_iter().map(|line| line + "\n").collect());
    parts.join("\n")
}

/// A row for each cut-off and a column for each rate.
fn map(hill: &Hill, figure: impl Fn(&HillCell) -> Option<String>) -> TextTable {
    let row = |cells: &[HillCell]| {
        let shown = |rate: usize| cells.get(rate).and_then(&figure).unwrap_or_else(|| "-".into());
        [number(cells[0].cutoff)].into_iter().chain((0..hill.rates.len()).map(shown)).collect()
    };
    TextTable {
        header: [heading(hill)].into_iter().chain(hill.rates.iter().map(|&rate| number(rate))).collect(),
        rows: hill.cells.chunks(hill.rates.len()).map(row).collect(),
    }
}

fn heading(hill: &Hill) -> String {
    format!("{} ({})", hill.setting.name, hill.setting.unit)
}

fn designs(hill: &Hill) -> TextTable {
    let row = |cells: &[HillCell]| {
        let solution = &hill.designs[cells[0].design];
        let (risk, gaps) =
            (&solution.design.risk, cells.iter().filter_map(|cell| Some(cell.schedule.as_ref()?.gap)));
        [
            number(cells[0].cutoff),
            solution.design.stopes.len().to_string(),
            number(risk.ore.mean),
            number(risk.grade.mean),
            number(risk.profit.mean.round()),
            gap(solution.gap),
            gaps.reduce(f64::max).map_or_else(String::new, gap),
        ]
    };
    let grade = hill.cells[0].scenario.reading.terms().grade_title;
    let header =
        [&heading(hill), "Stopes", "Ore (t)", grade, "Profit", "Design's gap", "Schedules' widest gap"];
    TextTable::new(header, hill.cells.chunks(hill.rates.len()).map(row))
}

fn findings(hill: &Hill) -> Vec<String> {
    let unit = &hill.setting.unit;
    let place =
        |cell: &HillCell| format!("{} {unit} and {} t a year", number(cell.cutoff), number(cell.rate));
    let mut lines = Vec::new();
    lines.extend(hill.best.map(|best| format!("The NPV is greatest at {}.", place(&hill.cells[best]))));
    lines.extend(
        hill.best_downside.map(|best| format!("The downside is best at {}.", place(&hill.cells[best]))),
    );
    lines.extend(hill.break_even_grade.map(|grade| format!("Rock breaks even at {} {unit}.", number(grade))));
    let missing = |cell: &HillCell| Some(format!("At {}: {}", place(cell), cell.explanation.as_ref()?));
    lines.extend(hill.cells.iter().filter_map(missing));
    lines
}
