//! A hill of value in words and tables.

use super::amounts::{Currency, three_figures, whole};
use super::table::CaptionedTable;
use super::{TextTable, gap};
use crate::study::{Hill, HillCell};
use crate::words::number;
use std::ops::Range;

/// More columns of money would not fit across a page.
const MOST_RATES: usize = 6;

type CellFigure<'a> = &'a dyn Fn(&HillCell) -> Option<String>;

pub fn hill_tables(hill: &Hill, currency: Currency, note: &str) -> Vec<CaptionedTable> {
    let heading = currency.written_in(&format!("{} ({})", hill.setting.name, hill.setting.unit));
    let npv = |cell: &HillCell| {
        let is_best = hill.best.is_some_and(|best| std::ptr::eq(cell, &hill.cells[best]));
        let mark = match cell.from_best {
            _ if is_best => "best ",
            Some(change) if !change.significant => "n.s. ",
            _ => "",
        };
        Some(format!("{mark}{}", whole(cell.schedule.as_ref()?.npv.mean)))
    };
    let near = format!("{note} A cell marked n.s. may be as good as the best.");
    let maps: [(&str, &str, CellFigure); 2] = [
        ("NPV before tax", &near, &npv),
        ("The downside of the NPV", note, &|cell| cell.downside.map(whole)),
    ];
    let mut tables = Vec::new();
    for (name, note, figure) in maps.into_iter().take(1 + usize::from(hill.best_downside.is_some())) {
        for first in (0..hill.rates.len()).step_by(MOST_RATES) {
            let table = map(hill, &heading, first..hill.rates.len().min(first + MOST_RATES), figure);
            tables.push(CaptionedTable::new(&format!("{name}, by tonnes mined in a year"), note, table));
        }
    }
    tables.push(CaptionedTable::new("The design at each cut-off", note, designs(hill, &heading)));
    tables
}

/// A row for each cut-off and a column for each rate.
fn map(hill: &Hill, heading: &str, rates: Range<usize>, figure: CellFigure) -> TextTable {
    let row = |cells: &[HillCell]| {
        let shown = |rate: usize| cells.get(rate).and_then(figure).unwrap_or_else(|| "-".into());
        [number(cells[0].cutoff)].into_iter().chain(rates.clone().map(shown)).collect()
    };
    TextTable {
        header: [heading.into()]
            .into_iter()
            .chain(hill.rates[rates.clone()].iter().map(|&rate| number(rate)))
            .collect(),
        rows: hill.cells.chunks(hill.rates.len()).map(row).collect(),
    }
}

fn designs(hill: &Hill, heading: &str) -> TextTable {
    let row = |cells: &[HillCell]| {
        let solution = &hill.designs[cells[0].design];
        let (risk, gaps) =
            (&solution.design.risk, cells.iter().filter_map(|cell| Some(cell.schedule.as_ref()?.gap)));
        [
            number(cells[0].cutoff),
            solution.design.stopes.len().to_string(),
            number(risk.ore.mean),
            three_figures(risk.grade.mean),
            whole(risk.profit.mean),
            gap(solution.gap),
            gaps.reduce(f64::max).map_or_else(String::new, gap),
        ]
    };
    let grade = hill.cells[0].scenario.reading.terms().grade_title;
    let header = [heading, "Stopes", "Ore (t)", grade, "Profit", "Design's gap", "Schedules' widest gap"];
    TextTable::new(header, hill.cells.chunks(hill.rates.len()).map(row))
}

pub fn findings(hill: &Hill, currency: Currency) -> Vec<String> {
    let unit = currency.written_in(&hill.setting.unit);
    let place =
        |cell: &HillCell| format!("{} {unit} and {} t a year", number(cell.cutoff), number(cell.rate));
    let mut lines = Vec::new();
    if let Some(best) = hill.best.map(|best| &hill.cells[best]) {
        let npv = currency.brief(best.schedule.as_ref().map_or(0.0, |schedule| schedule.npv.mean));
        lines.push(format!("The NPV is greatest, {npv}, at {}.", place(best)));
        let is_near = |cell: &&HillCell| {
            !std::ptr::eq(*cell, best) && cell.from_best.is_some_and(|own| !own.significant)
        };
        let near = hill.cells.iter().filter(is_near).count();
        lines.extend(
            (near > 0).then(|| format!("{near} of the other {} cells may be as good.", hill.cells.len() - 1)),
        );
    }
    lines.extend(
        hill.best_downside.map(|best| format!("The downside is best at {}.", place(&hill.cells[best]))),
    );
    lines.extend(hill.break_even_grade.map(|grade| format!("Rock breaks even at {} {unit}.", number(grade))));
    let missing = |cell: &HillCell| Some(format!("At {}: {}", place(cell), cell.explanation.as_ref()?));
    lines.extend(hill.cells.iter().filter_map(missing));
    lines
}
