//! The report's tables of every level and every stope.

use super::document::Block;
use crate::export::amounts::{three_figures, whole};
use crate::export::{Download, TextTable, decimal, percent};
use crate::layout::{MetalRow, StopeRow};
use crate::schedule::{Schedule, StopePeriods};
use crate::words::number;
use std::ops::Range;

/// The columns of more metals would not fit across a page.
const METALS_IN_A_TABLE: usize = 2;

/// A level's or a stope's ore.
struct Parcel {
    name: String,
    ore: f64,
    metals: Vec<MetalRow>,
    value_per_tonne: Option<f64>,
}

/// The metals' places, for each table that they need.
pub fn metal_groups(download: Download) -> Vec<Range<usize>> {
    let count = download.metal_words().len();
    (0..count).step_by(METALS_IN_A_TABLE).map(|first| first..count.min(first + METALS_IN_A_TABLE)).collect()
}

pub fn ore_of_levels(download: Download) -> Vec<Block> {
    let design = download.result.design();
    let parcels = design.levels.iter().map(|level| Parcel {
        name: level.id.to_string(),
        ore: level.ore,
        metals: download.metals_of(&level.metals, level.grade, level.metal),
        value_per_tonne: level.value_per_tonne,
    });
    let total = Parcel {
        name: "Total".into(),
        ore: design.risk.ore.mean,
        metals: download.metals_of(&design.metals, design.risk.grade.mean, design.risk.metal.mean),
        value_per_tonne: design.value_per_tonne,
    };
    metal_tables(download, "Level", &parcels.chain([total]).collect::<Vec<_>>())
}

pub fn levels(download: Download) -> Block {
    let loss = if download.measures_risk() {
        " A level loses if its stopes do not pay for its development."
    } else {
        ""
    };
    let note = format!(
        "{} Value is revenue less mining and processing, before development.{loss}",
        download.means()
    );
    Block::table("The levels", &note, download.level_table())
}

pub fn stopes(download: Download, schedule: Option<&Schedule>) -> Vec<Block> {
    let stopes = &download.result.design().stopes;
    let mut table = TextTable { header: Vec::new(), rows: vec![Vec::new(); stopes.len()] };
    let mut add = |heading: &str, cell: &dyn Fn(usize, &StopeRow) -> String| {
        table.header.push(heading.into());
        table
            .rows
            .iter_mut()
            .zip(stopes)
            .enumerate()
            .for_each(|(place, (row, stope))| row.push(cell(place, stope)));
    };
    add("Stope", &|_, stope| stope.id.to_string());
    add("Level", &|_, stope| stope.level.to_string());
    for (axis, name) in ["Easting", "Northing", "Elevation"].into_iter().enumerate() {
        let middle = |stope: &StopeRow| stope.corners().iter().map(|corner| corner[axis]).sum::<f64>() / 8.0;
        add(name, &|_, stope| format!("{:.1}", decimal(middle(stope))));
    }
    add("W x L x H (m)", &|_, stope| {
        stope.size.map(|metres| number((10.0 * metres).round() / 10.0)).join("\u{a0}x\u{a0}")
    });
    if download.has_fitted_stopes() {
        let dips = |[footwall, hanging_wall]: [f64; 2]| format!("{footwall:.0}°/{hanging_wall:.0}°");
        add("Dips, footwall / hanging", &|_, stope| stope.dips.map(dips).unwrap_or_default());
        add("True width (m)", &|_, stope| {
            stope.true_width.map(|metres| format!("{metres:.1}")).unwrap_or_default()
        });
        add("Planned dilution", &|_, stope| stope.planned_dilution.map(percent).unwrap_or_default());
    }
    add("Rock (t)", &|_, stope| whole(stope.tonnes));
    add(&download.money_heading("Value"), &|_, stope| whole(stope.value));
    if download.measures_risk() {
        add("Chance of loss", &|_, stope| percent(stope.loss_probability));
    }
    if let Some(schedule) = schedule {
        add("Periods", &|place, _| periods(schedule.stope_periods[place]));
    }
    let parcel = |stope: &StopeRow| Parcel {
        name: stope.id.to_string(),
        ore: stope.ore,
        metals: download.metals_of(&stope.metals, stope.grade, stope.metal),
        value_per_tonne: stope.value_per_tonne,
    };
    let period = schedule
        .map(|own| format!(" A period is {} years.", number(own.settings.period)))
        .unwrap_or_default();
    let note = format!(
        "{} Positions are of centres. Value is revenue less mining and processing.{period}",
        download.means()
    );
    let mut blocks = vec![Block::Section("Every stope"), Block::table("The stopes", &note, table)];
    blocks.extend(metal_tables(download, "Stope", &stopes.iter().map(parcel).collect::<Vec<_>>()));
    blocks
}

fn periods(StopePeriods { first, last, .. }: StopePeriods) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}

/// Each metal's grade, its contained and recovered amounts and its revenue.
fn metal_tables(download: Download, noun: &str, parcels: &[Parcel]) -> Vec<Block> {
    let words = download.metal_words();
    let table = |group: Range<usize>| {
        let mut table =
            TextTable::new([noun, "Ore (t)"], parcels.iter().map(|own| [own.name.clone(), whole(own.ore)]));
        for place in group {
            let source = if words.len() > 1 { format!(" from {}", words[place].name) } else { String::new() };
            let (words, revenue) = (&words[place], download.money_heading(&format!("Revenue{source}")));
            table.header.extend([
                words.grade_heading.clone(),
                words.heading("Contained"),
                words.heading("Recovered"),
                revenue,
            ]);
            for (row, parcel) in table.rows.iter_mut().zip(parcels) {
                let cells = |metal: &MetalRow| {
                    [
                        three_figures(metal.grade),
                        words.amount(metal.contained),
                        words.amount(metal.recovered),
                        whole(metal.revenue),
                    ]
                };
                row.extend(parcel.metals.get(place).map(cells).unwrap_or_default());
            }
        }
        if parcels.iter().any(|parcel| parcel.value_per_tonne.is_some()) {
            table.header.push(download.per_tonne_heading());
            let cells =
                parcels.iter().map(|parcel| parcel.value_per_tonne.map(three_figures).unwrap_or_default());
            table.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
        let all = " Value per tonne is all the revenue of a tonne of ore, before costs.";
        Block::summed(
            &format!("The ore of each {}", noun.to_lowercase()),
            &(download.means() + all),
            table,
            &["Total"],
        )
    };
    metal_groups(download).into_iter().map(table).collect()
}
