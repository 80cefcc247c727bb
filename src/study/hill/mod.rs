//! The hill of value: the NPV over a grid of stope cut-offs and mining rates.
//!
//! A design does not depend on the rate, so each cut-off is solved once and scheduled at every rate.

mod axes;
mod notes;
mod result;

pub use result::{Hill, HillCell, Scaling};

use super::cutoffs::{STOPE_CUTOFF, break_even, usual_cutoffs};
use super::runner::Runner;
use super::series::naming;
use super::worth::{BaseTerms, Valued, add_unlike};
use super::{Setting, Subject};
use crate::blocks::BlockModel;
use crate::error::{Error, ErrorKind, Problem, Result};
use crate::layout::tail_mean;
use crate::scenario::{Scenario, ScheduleSettings};
use crate::schedule::SCALE_EXPONENT;
use crate::solver::Solution;
use crate::words::number;

const USUAL_CUTOFFS: u32 = 5;

pub async fn hill(
    subject: Subject<'_>,
    cutoffs: &[f64],
    rates: &[f64],
    exponent: Option<f64>,
    mut runner: Runner<'_>,
) -> Result<Hill> {
    let Subject { model, scenario, .. } = subject;
    let exponent = exponent.unwrap_or(SCALE_EXPONENT);
    axes::check(cutoffs, rates, exponent)?;
    let setting = Setting::find(scenario, STOPE_CUTOFF)?;
    for &cutoff in cutoffs {
        setting.changed(scenario, |_| Some(cutoff)).map_err(|error| naming(&setting.label(cutoff), error))?;
    }

    let count = |given: &[f64]| if given.is_empty() { USUAL_CUTOFFS as usize } else { given.len() };
    expect(&mut runner, count(cutoffs), count(rates));
    let base = runner.solve("Base case", model, scenario).await?.ok_or_else(Error::stopped)?;
    let terms = BaseTerms::new(scenario, &base).ok_or_else(|| {
        let why = base.explanation.as_deref().unwrap_or_default();
        Problem::new(format!(
            "there is no hill of value, because the scenario as it stands mines nothing. {why}"
        ))
    })?;

    let (used, break_even_grade) = (terms.settings, break_even(scenario, base.grade_unit));
    let usual = || usual_cutoffs(&base.design, base.grade_unit, break_even_grade, USUAL_CUTOFFS);
    let mut hill = Hill {
        setting,
        cutoffs: axes::or_usual(cutoffs, usual),
        rates: axes::or_usual(rates, || axes::usual_rates(used.mining_rate)),
        break_even_grade,
        scaling: Scaling {
            exponent,
            mining_rate: used.mining_rate,
            initial_capital: used.initial_capital,
            fixed_cost: used.fixed_cost,
        },
        designs: Vec::new(),
        cells: Vec::new(),
        best: None,
        best_downside: None,
        complete: false,
        notes: Vec::new(),
        warnings: base.warnings.clone(),
        seconds: 0.0,
    };
    expect(&mut runner, hill.cutoffs.len(), hill.rates.len());
    hill.complete = hill.fill(subject, &base, &terms, &mut runner).await?;
    if hill.cells.is_empty() {
        return Err(Error::stopped());
    }
    hill.rank();
    notes::add(&mut hill, scenario, &terms);
    Ok(Hill { seconds: runner.seconds(), ..hill })
}

fn expect(runner: &mut Runner<'_>, cutoffs: usize, rates: usize) {
    runner.expect_solves(1 + cutoffs, 1 + cutoffs + cutoffs * rates);
}

impl Hill {
    /// Designs and schedules each cell. False if the user stopped it.
    async fn fill(
        &mut self,
        subject: Subject<'_>,
        base: &Solution,
        terms: &BaseTerms,
        runner: &mut Runner<'_>,
    ) -> Result<bool> {
        let mut refusals = Vec::new();
        for cutoff in self.cutoffs.clone() {
            let label = self.setting.label(cutoff);
            let scenario = self.setting.changed(subject.scenario, |_| Some(cutoff))?;
            let solved = match scenario == *subject.scenario {
                true => Ok(runner.begin(&label).await.then(|| base.clone())),
                false => runner.solve(&label, subject.model, &scenario).await,
            };
            match solved {
                Ok(None) => return Ok(false),
                Ok(Some(solution)) => {
                    add_unlike(&mut self.warnings, &label, &solution.warnings);
                    self.designs.push(solution);
                }
                // Such as a forced level that has no stope left, which a higher cut-off would not bring back.
                Err(error) if error.kind == ErrorKind::Input && !self.designs.is_empty() => {
                    let why: Vec<String> = error.problems.iter().map(Problem::in_words).collect();
                    self.warnings.push(format!(
                        "{label} allows no design, so the grid ends below it: {}",
                        why.join("; ")
                    ));
                    self.cutoffs.truncate(self.designs.len());
                    break;
                }
                Err(error) => return Err(naming(&label, error)),
            }
            for rate in self.rates.clone() {
                let schedule = Some(self.at_rate(&scenario, terms, rate));
                let mut cell = HillCell::new(
                    cutoff,
                    rate,
                    self.designs.len() - 1,
                    Scenario { schedule, ..scenario.clone() },
                );
                let label = format!("{label} at {} t a year", number(rate));
                match self.schedule(&mut cell, &label, subject.model, terms, runner).await {
                    Ok(false) => return Ok(false),
                    Ok(true) => {}
                    // A rate that is too low for one design may suit the smaller ones.
                    Err(error) if error.kind == ErrorKind::Input => {
                        cell.explanation = Some(error.to_string());
                        refusals.push(naming(&label, error));
                    }
                    Err(error) => return Err(naming(&label, error)),
                }
                self.cells.push(cell);
            }
        }
        let has_none = self.cells.iter().all(|cell| cell.schedule.is_none());
        refusals.into_iter().find(|_| has_none).map_or(Ok(true), Err)
    }

    /// False if the user stopped it.
    async fn schedule(
        &mut self,
        cell: &mut HillCell,
        label: &str,
        model: &BlockModel,
        terms: &BaseTerms,
        runner: &mut Runner<'_>,
    ) -> Result<bool> {
        if !runner.begin(label).await {
            return Ok(false);
        }
        let design = &self.designs[cell.design].design;
        if design.stopes.is_empty() {
            cell.explanation = Some("Nothing is mined at this cut-off.".into());
            return Ok(true);
        }
        let Some(mut schedule) = runner.schedule(model, &cell.scenario, design).await? else {
            return Ok(false);
        };
        terms.mark(&mut schedule, "schedule.mining_rate");
        add_unlike(&mut self.warnings, &self.setting.label(cell.cutoff), &schedule.warnings);
        cell.downside =
            (schedule.realisations > 1).then(|| tail_mean(&schedule.npv.values, cell.scenario.risk.tail));
        cell.schedule = Some(schedule);
        Ok(true)
    }

    /// The plant grows with the mine. So do the crews, unless the user has said how many there are.
    fn at_rate(&self, scenario: &Scenario, terms: &BaseTerms, rate: f64) -> ScheduleSettings {
        let (base, scaling) = (terms.spelt_out(scenario), &self.scaling);
        let in_proportion = |amount: f64| (amount * rate / scaling.mining_rate).ceil();
        let scaled = |cost: f64| Some((cost * scaling.factor(rate)).round());
        ScheduleSettings {
            mining_rate: Some(rate),
            processing_rate: base.processing_rate.map(in_proportion),
            development_rate: match terms.assumes("schedule.development_rate") {
                true => base.development_rate.map(in_proportion),
                false => base.development_rate,
            },
            initial_capital: scaled(scaling.initial_capital),
            fixed_cost: scaled(scaling.fixed_cost),
            ..base
        }
    }

    fn rank(&mut self) {
        self.best = self.highest(|cell| Some(cell.schedule.as_ref()?.npv.mean));
        self.best_downside = self.highest(|cell| cell.downside);
        for place in 0..self.cells.len() {
            let pair = self.valued(place).zip(self.best.and_then(|best| self.valued(best)));
            self.cells[place].from_best = pair.map(|(own, best)| own.above(best));
        }
    }

    /// The first of the cells that share the greatest figure.
    fn highest(&self, figure: fn(&HillCell) -> Option<f64>) -> Option<usize> {
        let figures = self.cells.iter().enumerate().filter_map(|(place, cell)| Some((place, figure(cell)?)));
        figures.rev().max_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(place, _)| place)
    }

    fn valued(&self, place: usize) -> Option<Valued<'_>> {
        let HillCell { scenario, design, schedule, .. } = &self.cells[place];
        Some(Valued { scenario, solution: &self.designs[*design], schedule: schedule.as_ref()? })
    }
}
