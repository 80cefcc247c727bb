//! A schedule's production, grade, cash flow and levels over time.

use super::chart::Chart;
use crate::export::Scheduled;
use crate::schedule::{Period, Schedule, Spread};
use std::io::{self, Write};

/// The share of a period that is left clear on each side of its bar.
const CLEAR: f64 = 0.08;
/// Pixels for a row of the Gantt chart, and the most for all rows, which must fit a printed page.
const ROW: f64 = 20.0;
const MOST_ROWS_HEIGHT: f64 = 760.0;

fn span(period: &Period) -> [f64; 2] {
    let clear = CLEAR * (period.end - period.start);
    [period.start + clear, period.end - clear]
}

/// The least and greatest of the values and zero.
fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values.into_iter().fold([0.0; 2], |[low, high], value| [low.min(value), high.max(value)])
}

pub fn production(Scheduled { schedule, .. }: Scheduled, out: &mut dyn Write) -> io::Result<()> {
    let tonnes = range(schedule.periods.iter().map(|period| period.flows.tonnes.mean));
    let mut chart = Chart::begin(out, "Production (t in each period)", [0.0, schedule.life], tonnes, 130.0)?;
    chart.scale(1.0)?;
    for period in &schedule.periods {
        chart.bar("waste", span(period), [period.flows.ore.mean, period.flows.tonnes.mean])?;
        chart.bar("ore", span(period), [0.0, period.flows.ore.mean])?;
    }
    let has_waste = schedule.totals.tonnes.mean - schedule.totals.ore.mean >= 1.0;
    chart.end(&[("ore", "ore"), ("waste", "rock below the block cut-off")][..1 + usize::from(has_waste)])
}

pub fn grade(scheduled: Scheduled, out: &mut dyn Write) -> io::Result<()> {
    let (schedule, title) = (scheduled.schedule, scheduled.download.grade_heading());
    let grades =
        range(schedule.periods.iter().flat_map(|period| [period.flows.grade.p90, period.flows.grade.mean]));
    let mut chart = Chart::begin(out, &title, [0.0, schedule.life], grades, 110.0)?;
    chart.scale(1.0)?;
    for period in schedule.periods.iter().filter(|period| period.flows.ore.mean > 0.0) {
        let (Spread { p10, p90, mean, .. }, years) = (period.flows.grade, [period.start, period.end]);
        chart.bar("band", years, [p10, p90])?;
        chart.line("median", years.map(|year| [year, mean]))?;
    }
    match scheduled.measures_risk() {
        true => chart.end(&[("median", "mean"), ("band", "P10 to P90")]),
        false => chart.end(&[("median", "estimate")]),
    }
}

pub fn cash(scheduled: Scheduled, out: &mut dyn Write) -> io::Result<()> {
    let (unit, unit_name) = scheduled.money_unit();
    let Schedule { periods, settings, life, .. } = scheduled.schedule;
    let outlay = -settings.initial_capital;
    let curve = |of: fn(&Period) -> f64| -> Vec<[f64; 2]> {
        [[0.0, outlay]].into_iter().chain(periods.iter().map(|period| [period.end, of(period)])).collect()
    };
    let (mean, present) = (curve(|p| p.cumulative_cash.mean), curve(|p| p.cumulative_present_value.mean));
    let mut band = curve(|period| period.cumulative_cash.p10);
    band.extend(curve(|period| period.cumulative_cash.p90).into_iter().rev());
    let on_curves = band.iter().chain(&mean).chain(&present).map(|&[_, value]| value);
    let money = range(on_curves.chain(periods.iter().map(|period| period.flows.cash.mean)));

    let title = format!("Cash flow before tax ({unit_name})");
    let mut chart = Chart::begin(out, &title, [0.0, *life], money, 220.0)?;
    chart.line("band", band)?;
    chart.scale(unit)?;
    for period in periods {
        let cash = period.flows.cash.mean;
        chart.bar(if cash < 0.0 { "loss" } else { "gain" }, span(period), [0.0, cash])?;
    }
    chart.line("median", mean)?;
    chart.line("present", present)?;
    let legend = [
        ("gain", "cash in each period"),
        ("median", "cumulative, with the capital"),
        ("present", "discounted"),
        ("band", "P10 to P90"),
    ];
    chart.end(&legend[..3 + usize::from(scheduled.measures_risk())])
}

/// A Gantt chart, with a row for the access and one for each level.
pub fn levels(Scheduled { download, schedule }: Scheduled, out: &mut dyn Write) -> io::Result<()> {
    let design = download.result.design();
    let rows = (design.levels.len() + 1) as f64;
    let height = (ROW * rows).min(MOST_ROWS_HEIGHT);
    let mut chart = Chart::begin(out, "Work on each level", [0.0, schedule.life], [rows, 0.0], height)?;
    let (upper, lower) = ([0.12, 0.34], [0.38, 0.88]);
    let bars =
        |chart: &mut Chart, class: &str, row: f64, part: [f64; 2], is_busy: &dyn Fn(&Period) -> bool| {
            let runs =
                schedule.periods.chunk_by(|a, b| is_busy(a) == is_busy(b)).filter(|run| is_busy(&run[0]));
            runs.into_iter().try_for_each(|run| {
                chart.bar(class, [run[0].start, run[run.len() - 1].end], part.map(|share| row + share))
            })
        };
    chart.label(0.5, "Access")?;
    bars(&mut chart, "loss", 0.0, [upper[1], 1.0 - upper[1]], &|period| period.access_m > 0.0)?;
    // Where rows are thin, only some are named.
    let named = (0.6 * ROW * rows / height).ceil() as usize;
    for (place, level) in (1..).zip(&design.levels) {
        let row = place as f64;
        chart.line("rule", [[0.0, row], [schedule.life, row]])?;
        if place % named == 0 {
            chart.label(row + 0.5, &format!("Level {}", level.id))?;
        }
        let own: Vec<usize> = design.stopes.iter().filter(|s| s.level == level.id).map(|s| s.id).collect();
        bars(&mut chart, "tunnel", row, upper, &|period| period.drifts.iter().any(|d| d.level == level.id))?;
        bars(&mut chart, "ore", row, lower, &|period| period.stopes.iter().any(|s| own.contains(&s.stope)))?;
    }
    chart.end(&[("loss", "shaft or ramp"), ("tunnel", "drives and crosscuts"), ("ore", "stoping")])
}
