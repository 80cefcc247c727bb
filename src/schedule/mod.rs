//! A design in, periods and bound out. `docs/schedule.md` gives the rules and the method.
//!
//! `mine_work` measures the design, `tasks` cuts it into activities, and `search` times them. `periods` turns that
//! back into metres and shares, from which alone `rules` checks the schedule and `ledger` values it.

mod contents;
mod horizon;
mod ledger;
mod mine_work;
mod periods;
mod result;
mod returns;
mod rules;
mod search;
mod settings;
mod tasks;

pub use result::{
    Flows, LevelAdvance, MetalFlow, MetalName, NpvBridge, Period, Schedule, ScheduleOptions, ScheduleStatus,
    Spread, StopePeriods, StopeShare, UnitCost,
};
pub use settings::{Assumption, SCALE_EXPONENT, UsedSettings};

use crate::blocks::BlockModel;
use crate::candidates::Site;
use crate::error::{Error, Result};
use crate::layout::{Design, Profile};
use crate::scenario::Scenario;
use crate::solver::{Halt, Host, Monitor, Options, Status};
use crate::words::number;
use contents::StopeContents;
use ledger::{Ledger, SoldMetal};
use mine_work::MineWork;
use search::{CLOSED_SCHEDULE_GAP, Scheduler};

/// The share of all money by which the search's value of a schedule may differ from its periods' sum.
const RECHECK_NOISE: f64 = 1e-6;

/// Schedules a design that was made from this model and scenario, whose `schedule` may have changed since.
/// The host hears the objective and the bound as progress, and a stop still gives a valid schedule.
pub async fn schedule(
    model: &BlockModel,
    scenario: &Scenario,
    design: &Design,
    options: &ScheduleOptions,
    host: &mut dyn Host,
) -> Result<Schedule> {
    let limits = Options { gap: options.gap, time_limit: options.time_limit, ..Options::default() };
    limits.check()?;
    let mut monitor = Monitor::new(&limits, host);
    let site = Site::new(model, scenario)?;
    let metals = ledger::sold_metals(scenario, site.valuation.grade_unit);
    let mut schedule = empty(scenario, design, &metals);
    if !design.stopes.is_empty() {
        fill(&mut schedule, &site, design, &metals, options.gap, &mut monitor).await?;
    }
    schedule.schedule_seconds = monitor.seconds();
    Ok(schedule)
}

async fn fill(
    schedule: &mut Schedule,
    site: &Site<'_>,
    design: &Design,
    metals: &[SoldMetal],
    gap: f64,
    monitor: &mut Monitor<'_>,
) -> Result<()> {
    let contents =
        design.stopes.iter().map(|row| StopeContents::new(site, row)).collect::<Result<Vec<_>>>()?;
    let mine = MineWork::new(site, design, &contents)?;
    let settings = &mut schedule.settings;
    let (ample, given) = (horizon::ample_periods(&mine, settings)?, horizon::given_periods(settings));
    let (graph, tasks) = tasks::break_down(&mine, settings, given.unwrap_or(ample));
    let mut scheduler = Scheduler::new(&graph, given.unwrap_or(ample), given.is_some(), gap);
    let ending = scheduler.run(monitor).await;
    let best = scheduler.best();
    if !scheduler.is_in_time() {
        return Err(horizon::too_short(settings, scheduler.least_life(), best.life).into());
    }
    settings.horizon = scheduler.horizon() as f64 * settings.period;

    schedule.periods = periods::lay_out(best, &tasks, &mine, settings);
    if let Some(violation) = rules::violations(&schedule.periods, &mine, settings).first() {
        return Err(Error::internal(violation));
    }
    let ledger = Ledger::new(&schedule.periods, &mine, &contents, settings);
    let values = site.model.design().map(|at| ledger.present_value(at) - ledger.present_charge(at));
    let objective = values.sum::<f64>() / site.model.design_realisations as f64;
    let (bound, noise) = (scheduler.bound(), RECHECK_NOISE * (graph.turnover() + objective.abs() + 1.0));
    if !(objective >= best.value - noise && objective <= bound + noise) {
        let found =
            format!("a schedule worth {objective} was valued at {}, with a bound of {bound}", best.value);
        return Err(Error::internal(found));
    }

    (schedule.objective, schedule.bound) = (objective, bound.max(objective));
    schedule.gap = (schedule.bound - objective) / objective.abs().max(1.0);
    schedule.status = match ending {
        _ if schedule.gap <= CLOSED_SCHEDULE_GAP => ScheduleStatus::Optimal,
        Err(Halt(Status::TimeLimit)) => ScheduleStatus::TimeLimit,
        Err(Halt(_)) => ScheduleStatus::Stopped,
        Ok(()) if schedule.gap <= gap => ScheduleStatus::WithinGap,
        Ok(()) => ScheduleStatus::Stalled,
    };
    schedule.scope = format!(
        "The bound holds for every schedule that mines all of this design within {} years, at these rates and in \
         periods of {} years. Another design may be worth more.",
        number(settings.horizon),
        number(settings.period)
    );
    schedule.explanation = None;
    schedule.stope_periods = periods::stope_periods(&schedule.periods, &mine);
    returns::appraise(schedule, &ledger, site, design, metals);
    schedule.warnings = warnings(schedule, design, &mine);
    Ok(())
}

/// The schedule of a design that mines nothing.
fn empty(scenario: &Scenario, design: &Design, metals: &[SoldMetal]) -> Schedule {
    let (settings, assumed) = UsedSettings::new(scenario, design);
    Schedule {
        status: ScheduleStatus::Empty,
        objective: 0.0,
        bound: 0.0,
        gap: 0.0,
        scope: String::new(),
        explanation: Some("The design mines nothing, so it has no schedule.".into()),
        settings,
        assumed,
        metals: metals.iter().map(|metal| metal.name.clone()).collect(),
        risk_set: design.risk.set,
        realisations: design.risk.realisations,
        basis: "All money is before tax and financing, at constant prices. Each period's cash is discounted from \
                its end."
            .into(),
        npv: Profile::new(vec![0.0; design.risk.profit.values.len().max(1)]),
        loss_probability: 0.0,
        irr: None,
        why_no_irr: Some("Nothing is mined.".into()),
        payback: None,
        peak_funding: Spread::default(),
        life: 0.0,
        unit_cost: None,
        discounted_processing_charge: Spread::default(),
        totals: Flows { metals: vec![MetalFlow::default(); metals.len()], ..Flows::default() },
        reconciliation: NpvBridge::default(),
        periods: Vec::new(),
        stope_periods: Vec::new(),
        warnings: Vec::new(),
        schedule_seconds: 0.0,
    }
}

fn warnings(schedule: &Schedule, design: &Design, mine: &MineWork) -> Vec<String> {
    let mut warnings = Vec::new();
    let crosscuts: f64 = design.levels.iter().map(|level| level.crosscut_metres).sum();
    if mine.crosscut_cost == 0.0 && crosscuts >= 1.0 {
        warnings.push(format!(
            "{} m of crosscuts and bends take no time in the schedule, because “Crosscut cost” is 0.",
            number(crosscuts.round())
        ));
    }
    if schedule.settings.processing_rate.is_some() && mine.processing_charge == 0.0 {
        let warning = "“Processing rate” limits nothing, because “Processing penalty” or \
                       “Processing cost” is 0.";
        warnings.push(warning.into());
    }
    let is_idle =
        |period: &&Period| period.access_m == 0.0 && period.drifts.is_empty() && period.stopes.is_empty();
    if let Some(period) = schedule.periods.iter().find(is_idle) {
        warnings.push(format!(
            "The mine stands idle in period {}, because putting off the rest of the work costs less than it saves. \
             That work does not pay once it is discounted, so a smaller design may be worth more.",
            period.period
        ));
    }
    warnings
}
