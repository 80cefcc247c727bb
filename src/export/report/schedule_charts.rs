//! A schedule's production, grade, cash flow and levels over time.

use super::chart::{Chart, FOR_NUMBERS, from_zero};
use super::figure::Figure;
use super::figure::Swatch::{Area, Line};
use crate::export::Scheduled;
use crate::schedule::{Period, Schedule, Spread};

/// The share of a period that is left clear on each side of its bar.
const CLEAR: f64 = 0.08;
/// Pixels for a row of the Gantt chart, and the most for all rows, which must fit a printed page.
const ROW: f64 = 18.0;
const MOST_ROWS_HEIGHT: f64 = 520.0;

fn span(period: &Period) -> [f64; 2] {
    let clear = CLEAR * (period.end - period.start);
    [period.start + clear, period.end - clear]
}

fn over_the_life(schedule: &Schedule, caption: &str, note: &str, range: [f64; 2], height: f64) -> Chart {
    let mut chart = Chart::new(caption, note, [[0.0, schedule.life], range], FOR_NUMBERS, height);
    chart.scale_across("Years", 1.0);
    chart
}

pub fn production(Scheduled { schedule, download }: Scheduled) -> Figure {
    let tonnes: Vec<f64> = schedule.periods.iter().map(|period| period.flows.tonnes.mean).collect();
    let caption = "Production (t in each period)";
    let mut chart = over_the_life(schedule, caption, &download.means(), from_zero(&tonnes), 110.0);
    chart.scale_up(1.0);
    for period in &schedule.periods {
        chart.bar("waste", span(period), [period.flows.ore.mean, period.flows.tonnes.mean]);
        chart.bar("ore", span(period), [0.0, period.flows.ore.mean]);
    }
    let has_waste = schedule.totals.tonnes.mean - schedule.totals.ore.mean >= 1.0;
    match has_waste {
        true => chart.with_legend(&[(Area("ore"), "ore"), (Area("waste"), "rock that is not processed")]),
        false => chart.figure,
    }
}

pub fn grade(scheduled @ Scheduled { schedule, download }: Scheduled) -> Figure {
    let grades: Vec<f64> =
        schedule.periods.iter().map(|own| own.flows.grade.p90.max(own.flows.grade.mean)).collect();
    let mut chart =
        over_the_life(schedule, &download.grade_heading(), &download.means(), from_zero(&grades), 100.0);
    chart.scale_up(1.0);
    for period in schedule.periods.iter().filter(|period| period.flows.ore.mean > 0.0) {
        let (Spread { p10, p90, mean, .. }, years) = (period.flows.grade, [period.start, period.end]);
        chart.bar("band", years, [p10, p90]);
        chart.line("median", &years.map(|year| [year, mean]));
    }
    match scheduled.measures_risk() {
        true => chart.with_legend(&[(Line("median"), "mean"), (Area("band"), "P10 to P90")]),
        false => chart.figure,
    }
}

pub fn cash(scheduled @ Scheduled { schedule, download }: Scheduled) -> Figure {
    let (unit, unit_name) = scheduled.money_unit();
    let (periods, outlay) = (&schedule.periods, -schedule.settings.initial_capital);
    let curve = |of: fn(&Period) -> f64| -> Vec<[f64; 2]> {
        [[0.0, outlay]].into_iter().chain(periods.iter().map(|period| [period.end, of(period)])).collect()
    };
    let (mean, present) = (curve(|p| p.cumulative_cash.mean), curve(|p| p.cumulative_present_value.mean));
    let mut band = curve(|period| period.cumulative_cash.p10);
    band.extend(curve(|period| period.cumulative_cash.p90).into_iter().rev());
    let all = [&band[..], &mean, &present, &curve(|period| period.flows.cash.mean)].concat();
    let money = from_zero(&all.iter().map(|&[_, value]| value).collect::<Vec<_>>());

    let caption = format!("Cash flow before tax ({} {unit_name})", download.currency().0);
    let mut chart = over_the_life(schedule, &caption, &download.means(), money, 190.0);
    chart.line("band", &band);
    chart.scale_up(unit);
    for period in periods {
        let cash = period.flows.cash.mean;
        chart.bar(if cash < 0.0 { "loss" } else { "gain" }, span(period), [0.0, cash]);
    }
    chart.line("median", &mean);
    chart.line("present", &present);
    let keys = [
        (Area("gain"), "cash in each period"),
        (Line("median"), "cumulative, with the capital"),
        (Line("present"), "discounted"),
        (Area("band"), "P10 to P90"),
    ];
    chart.with_legend(&keys[..3 + usize::from(scheduled.measures_risk())])
}

/// A Gantt chart, with a row for the access and one for each level.
pub fn levels(Scheduled { download, schedule }: Scheduled) -> Figure {
    let design = download.result.design();
    let rows = (design.levels.len() + 1) as f64;
    let height = (ROW * rows).min(MOST_ROWS_HEIGHT);
    let mut chart = over_the_life(schedule, "Work on each level", "", [rows, 0.0], height);
    let (upper, lower) = ([0.12, 0.34], [0.38, 0.88]);
    let bars = |chart: &mut Chart, class, row: f64, part: [f64; 2], is_busy: &dyn Fn(&Period) -> bool| {
        for run in schedule.periods.chunk_by(|a, b| is_busy(a) == is_busy(b)).filter(|run| is_busy(&run[0])) {
            chart.bar(class, [run[0].start, run[run.len() - 1].end], part.map(|share| row + share));
        }
    };
    chart.label(0.5, "Access");
    bars(&mut chart, "loss", 0.0, [upper[1], 1.0 - upper[1]], &|period| period.access_m > 0.0);
    // Where rows are thin, only some are named.
    let named = (0.6 * ROW * rows / height).ceil() as usize;
    for (place, level) in (1..).zip(&design.levels) {
        let row = place as f64;
        chart.line("rule", &[[0.0, row], [schedule.life, row]]);
        if place % named == 0 {
            chart.label(row + 0.5, &format!("Level {}", level.id));
        }
        let own: Vec<usize> = design.stopes.iter().filter(|s| s.level == level.id).map(|s| s.id).collect();
        bars(&mut chart, "tunnel", row, upper, &|period| period.drifts.iter().any(|d| d.level == level.id));
        bars(&mut chart, "ore", row, lower, &|period| period.stopes.iter().any(|s| own.contains(&s.stope)));
    }
    chart.with_legend(&[
        (Area("loss"), "shaft or ramp"),
        (Area("tunnel"), "drives and crosscuts"),
        (Area("ore"), "stoping"),
    ])
}
