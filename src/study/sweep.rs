//! The studies that change the scenario and optimise again: which runs each one makes.

use super::runner::Runner;
use super::series::{Variant, naming};
use super::{Ranking, Series, Setting, StudyRun, Subject};
use crate::candidates::Site;
use crate::error::{Problem, Result};
use crate::order::Arrange;
use crate::scenario::Scenario;
use crate::words::number;

/// Every run keeps its whole design, and a chart cannot show more.
const MOST_RUNS: usize = 50;

const TORNADO_CHANGE: f64 = 0.2;
/// Recovery is left out, because it would repeat the price's bar.
const TORNADO_SETTINGS: [&str; 9] = [
    "economics.price",
    "economics.mining_cost",
    "economics.processing_cost",
    "economics.cutoff",
    "economics.stope_cutoff",
    "economics.drift_cost",
    "accesses[*].cost_per_m",
    "accesses[*].hoisting_capacity",
    "capacities.processing",
];
/// These move the NPV alone.
const SCHEDULE_SETTINGS: [&str; 4] =
    ["schedule.discount_rate", "schedule.mining_rate", "schedule.initial_capital", "schedule.fixed_cost"];

const FRONTIER_WEIGHTS: [f64; 6] = [0.0, 0.25, 0.5, 1.0, 3.0, 10.0];

pub async fn sweep(
    subject: Subject<'_>,
    path: &str,
    values: &[f64],
    rank_by: Ranking,
    mut runner: Runner<'_>,
) -> Result<Series> {
    let setting = Setting::find(subject.scenario, path)?;
    let weighed_when_read =
        subject.model.tonnes.is_some() || subject.scenario.reading.input.contained_metal.is_some();
    if path == "density" && weighed_when_read {
        let message = "cannot be swept in this model, whose blocks were weighed when the file was read";
        return Err(Problem::in_field(path, message).into());
    }
    // The user's values are checked before anything is solved. The usual ones depend on the base run.
    let given = at_values(subject, &setting, values)?;
    let rank_by = if setting.is_of_schedule() { Ranking::Npv } else { rank_by };
    let runs = if given.is_empty() { 8 } else { given.len() };
    let series = Series::begin(subject, runs, rank_by, &mut runner).await?;
    let StudyRun { scenario, solution, .. } = &*series.base;
    let values = match values {
        [] => setting.usual_values(subject.model, scenario, solution)?,
        given => given.to_vec(),
    };
    let variants = at_values(Subject { scenario, ..subject }, &setting, &values)?;
    series.finish(subject, variants, runner).await
}

fn at_values(subject: Subject<'_>, setting: &Setting, values: &[f64]) -> Result<Vec<Variant>> {
    if values.len() > MOST_RUNS {
        return Err(
            Problem::new(format!("a study takes at most {MOST_RUNS} values, not {}", values.len())).into()
        );
    }
    let at = |&value: &f64| variant(subject, setting, &setting.label(value), value, |_| Some(value));
    values.iter().map(at).collect()
}

fn variant(
    subject: Subject<'_>,
    setting: &Setting,
    label: &str,
    value: f64,
    change: impl Fn(Option<f64>) -> Option<f64>,
) -> Result<Variant> {
    let changed = setting.changed(subject.scenario, change);
    let fitting =
        changed.and_then(|scenario| Site::new(subject.model, &scenario).map(drop).map(|()| scenario));
    let scenario = fitting.map_err(|error| naming(label, error))?;
    Ok(Variant { label: label.into(), setting: Some(setting.clone()), value: Some(value), scenario })
}

/// Each setting's lowered run and then its raised one, the setting that moves the ranked figure most first.
pub async fn tornado(
    subject: Subject<'_>,
    change: Option<f64>,
    rank_by: Ranking,
    mut runner: Runner<'_>,
) -> Result<Series> {
    let change = change.unwrap_or(TORNADO_CHANGE);
    if !(change > 0.0 && change <= 1.0) {
        let message = format!("the change must be a share above 0 and at most 1, such as 0.2, not {change}");
        return Err(Problem::new(message).into());
    }
    if change == 1.0 && rank_by == Ranking::Npv {
        return Err(
            Problem::new("the change must be below 1 to rank by NPV, or the mining rate would be 0").into()
        );
    }
    Site::new(subject.model, subject.scenario)?;
    let mut variants = bars(subject, &TORNADO_SETTINGS, change)?;
    let series = Series::begin(subject, variants.len(), rank_by, &mut runner).await?;
    if rank_by == Ranking::Npv {
        let paths = [&TORNADO_SETTINGS[..], &SCHEDULE_SETTINGS].concat();
        variants = bars(Subject { scenario: &series.base.scenario, ..subject }, &paths, change)?;
    }
    let mut series = series.finish(subject, variants, runner).await?;
    let moved = |run: &StudyRun| run.difference.npv.unwrap_or(run.difference.profit).amount.abs();
    let swing = |pair: &[StudyRun]| pair.iter().map(moved).sum::<f64>();
    let mut pairs: Vec<&[StudyRun]> = series.runs.chunks(2).collect();
    pairs.arrange_by(|a, b| swing(b).total_cmp(&swing(a)));
    series.runs = pairs.concat();
    Ok(series)
}

fn bars(subject: Subject<'_>, paths: &[&str], change: f64) -> Result<Vec<Variant>> {
    let mut variants = Vec::new();
    for path in paths {
        let setting = Setting::find(subject.scenario, path)?;
        for (sign, factor) in [('−', 1.0 - change), ('+', 1.0 + change)] {
            let label = format!("{} {sign}{}%", setting.name, number(100.0 * change));
            // A setting that is zero or not set has no bar.
            if setting.value(subject.scenario) > 0.0 {
                variants.push(variant(subject, &setting, &label, factor, |old| old.map(|old| old * factor))?);
            }
        }
    }
    Ok(variants)
}

pub async fn accesses(subject: Subject<'_>, mut runner: Runner<'_>) -> Result<Series> {
    let scenario = subject.scenario;
    let variants: Vec<Variant> = (scenario.accesses.iter())
        .map(|access| {
            Variant::plain(&access.name, Scenario { accesses: vec![access.clone()], ..scenario.clone() })
        })
        .collect();
    Series::begin(subject, variants.len(), Ranking::Profit, &mut runner)
        .await?
        .finish(subject, variants, runner)
        .await
}

pub async fn frontier(subject: Subject<'_>, weights: &[f64], mut runner: Runner<'_>) -> Result<Series> {
    if subject.model.design_realisations < 2 {
        let message = "a risk frontier needs realisations, and the model has one estimate; generate them from \
                       assumed uncertainty, or load a model that has them";
        return Err(Problem::in_field("uncertainty", message).into());
    }
    let mut neutral = subject.scenario.clone();
    neutral.risk.weight = 0.0;
    let subject = Subject { scenario: &neutral, ..subject };
    let weights = if weights.is_empty() { &FRONTIER_WEIGHTS } else { weights };
    let mut variants = at_values(subject, &Setting::find(&neutral, "risk.weight")?, weights)?;
    // Otherwise a cautious design would seem to gain on both axes, merely by breaking its capacities.
    for Variant { scenario, .. } in &mut variants {
        scenario.risk.firm_capacities |= scenario.risk.weight > 0.0;
    }
    let mut series = Series::begin(subject, variants.len(), Ranking::Profit, &mut runner).await?;
    if neutral.penalties.metal > 0.0 {
        let note = "The metal penalty rewards metal as well as profit, so one design can beat another on both \
                    axes. Set it to zero for a frontier of profit alone.";
        series.notes.push(note.into());
    }
    series.finish(subject, variants, runner).await
}
