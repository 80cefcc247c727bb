//! Turns the search's shares of activities into each period's metres and stopes.

use super::mine_work::MineWork;
use super::result::{Flows, LevelAdvance, Period, Spread, StopePeriods, StopeShare};
use super::search::{Stint, Timetable};
use super::settings::UsedSettings;
use super::tasks::Task;
use crate::order::Arrange;

/// The work of each period, with no figures yet.
pub fn lay_out(
    timetable: &Timetable,
    tasks: &[Task],
    mine: &MineWork,
    settings: &UsedSettings,
) -> Vec<Period> {
    let mut periods: Vec<Period> = (0..timetable.life).map(|index| idle(index, settings)).collect();
    for &Stint { activity, period, share } in &timetable.stints {
        let period = &mut periods[period];
        let part_of = |stope: usize| StopeShare { stope: mine.stopes[stope].id, share };
        match tasks[activity] {
            Task::Sink { metres } => period.access_m += share * metres,
            Task::MainCrosscut { level } => {
                advance(period, mine, level).main_crosscut_m += share * mine.levels[level].main_crosscut;
            }
            Task::Drive { level, side, along, bends } => {
                let row = advance(period, mine, level);
                *(if side == 0 { &mut row.low_m } else { &mut row.high_m }) += share * along;
                row.bends_m += share * bends;
            }
            Task::Crosscut { stope } => {
                let own = &mine.stopes[stope];
                advance(period, mine, own.level).stope_crosscuts_m += share * own.crosscut;
                period.crosscuts.push(part_of(stope));
            }
            Task::Mine { stope } => period.stopes.push(part_of(stope)),
            Task::Milestone => {}
        }
    }
    let mut open = Vec::new();
    for period in &mut periods {
        period.drifts.arrange_by_key(|row| row.level);
        period.crosscuts.arrange_by_key(|part| part.stope);
        period.stopes.arrange_by_key(|part| part.stope);
        for row in &mut period.drifts {
            row.opened = !open.contains(&row.level);
            open.extend(row.opened.then_some(row.level));
        }
    }
    periods
}

/// When each stope is mined, for periods that mine them all.
pub fn stope_periods(periods: &[Period], mine: &MineWork) -> Vec<StopePeriods> {
    let span = |stope: usize| {
        let mines = |period: &&Period| period.stopes.binary_search_by_key(&stope, |part| part.stope).is_ok();
        let number = |period: Option<&Period>| period.map_or(0, |period| period.period);
        StopePeriods {
            stope,
            first: number(periods.iter().find(mines)),
            last: number(periods.iter().rfind(mines)),
        }
    };
    mine.stopes.iter().map(|stope| span(stope.id)).collect()
}

/// A period, counted from zero, with no work in it.
pub fn idle(index: usize, settings: &UsedSettings) -> Period {
    Period {
        period: index + 1,
        start: index as f64 * settings.period,
        end: (index + 1) as f64 * settings.period,
        discount_factor: settings.discount_factor(index),
        access_m: 0.0,
        drifts: Vec::new(),
        crosscuts: Vec::new(),
        stopes: Vec::new(),
        flows: Flows::default(),
        cumulative_cash: Spread::default(),
        cumulative_present_value: Spread::default(),
    }
}

fn advance<'a>(period: &'a mut Period, mine: &MineWork, level: usize) -> &'a mut LevelAdvance {
    let level = mine.levels[level].id;
    let at = period.drifts.iter().position(|row| row.level == level).unwrap_or(period.drifts.len());
    if at == period.drifts.len() {
        period.drifts.push(LevelAdvance { level, ..LevelAdvance::default() });
    }
    &mut period.drifts[at]
}
