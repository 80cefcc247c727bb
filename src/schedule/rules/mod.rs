//! Checks a schedule's periods against every rule. It knows nothing of the search or of its activities.

use super::result::{LevelAdvance, Period, StopeShare};
use super::settings::UsedSettings;
use super::workings::{LevelWork, SAME_PLACE, StopeWork, Workings};
use crate::scenario::{LevelOrder, StopeOrder};

/// The share of a rate or of a stope that is rounding noise.
const SHARE_SLACK: f64 = 1e-6;
/// Metres. A tunnel this near its end has reached it.
const METRE_SLACK: f64 = 1e-3;

/// All that has been dug so far, in the workings' order.
#[derive(Clone)]
struct Dug {
    access: f64,
    levels: Vec<LevelAdvance>,
    crosscuts: Vec<f64>,
    stopes: Vec<f64>,
}

/// What the periods break, in words.
pub fn violations(periods: &[Period], workings: &Workings, settings: &UsedSettings) -> Vec<String> {
    let (levels, stopes) =
        (vec![LevelAdvance::default(); workings.levels.len()], vec![0.0; workings.stopes.len()]);
    let mut dug = Dug { access: 0.0, levels, crosscuts: stopes.clone(), stopes };
    let mut found = Vec::new();
    for period in periods {
        let before = dug.clone();
        let faults = match dug.add(period, workings) {
            Some(()) => PeriodCheck { workings, settings, before: &before, after: &dug }.faults(period),
            None => vec!["work is negative, or is no part of the design".into()],
        };
        found.extend(faults.into_iter().map(|fault| format!("in period {}, {fault}", period.period)));
    }
    if periods.last().is_some_and(|last| last.end > settings.horizon * (1.0 + SHARE_SLACK)) {
        found.push("the work ends after the horizon".into());
    }
    found.extend(dug.unfinished(workings).into_iter().map(|part| format!("{part} is not dug exactly once")));
    found
}

impl Dug {
    fn add(&mut self, period: &Period, workings: &Workings) -> Option<()> {
        let grow = |sum: &mut f64, more: f64| (more >= 0.0).then(|| *sum += more);
        grow(&mut self.access, period.access_m)?;
        for row in &period.drifts {
            let sum = &mut self.levels[workings.levels.iter().position(|level| level.id == row.level)?];
            grow(&mut sum.low_m, row.low_m)?;
            grow(&mut sum.high_m, row.high_m)?;
            grow(&mut sum.bends_m, row.bends_m)?;
            grow(&mut sum.main_crosscut_m, row.main_crosscut_m)?;
            grow(&mut sum.stope_crosscuts_m, row.stope_crosscuts_m)?;
            sum.opened |= row.opened;
        }
        for (sums, parts) in [(&mut self.crosscuts, &period.crosscuts), (&mut self.stopes, &period.stopes)] {
            for &StopeShare { stope, share } in parts {
                grow(&mut sums[workings.stopes.iter().position(|own| own.id == stope)?], share)?;
            }
        }
        Some(())
    }

    fn reaches(&self, stope: &StopeWork) -> bool {
        let level = &self.levels[stope.level];
        level.low_m >= stope.reach[0] - METRE_SLACK && level.high_m >= stope.reach[1] - METRE_SLACK
    }

    fn unfinished(&self, workings: &Workings) -> Vec<String> {
        let differs = |dug: f64, whole: f64| (dug - whole).abs() > METRE_SLACK;
        let mut parts = Vec::new();
        parts.extend(differs(self.access, workings.access_metres()).then(|| "the access".to_string()));
        for (level, dug) in workings.levels.iter().zip(&self.levels) {
            let [low, high] = [0, 1].map(|side| level.faces[side].last().map_or(0.0, |face| face.reach));
            let lengths = [(dug.low_m, low), (dug.high_m, high), (dug.main_crosscut_m, level.main_crosscut)];
            let is_wrong = lengths.into_iter().any(|(dug, whole)| differs(dug, whole));
            parts.extend(is_wrong.then(|| format!("level {}", level.id)));
        }
        for (index, stope) in workings.stopes.iter().enumerate() {
            let is_wrong = (self.stopes[index] - 1.0).abs() > SHARE_SLACK
                || differs(self.crosscuts[index] * stope.crosscut, stope.crosscut);
            parts.extend(is_wrong.then(|| format!("stope {}", stope.id)));
        }
        parts
    }
}

struct PeriodCheck<'a> {
    workings: &'a Workings,
    settings: &'a UsedSettings,
    /// At the period's start, and at its end.
    before: &'a Dug,
    after: &'a Dug,
}

impl PeriodCheck<'_> {
    fn faults(&self, period: &Period) -> Vec<String> {
        let Self { workings, settings, before, after } = *self;
        let tonnes =
            |(index, stope): (usize, &StopeWork)| stope.tonnes * (after.stopes[index] - before.stopes[index]);
        let uses = [
            ("sinking", period.access_m, settings.sinking_rate),
            ("development", period.drifts.iter().map(LevelAdvance::metres).sum(), settings.development_rate),
            ("mining", workings.stopes.iter().enumerate().map(tonnes).sum(), settings.mining_rate),
        ];
        let over =
            uses.into_iter().filter(|&(_, used, rate)| used > rate * settings.period * (1.0 + SHARE_SLACK));
        let mut faults: Vec<String> = over.map(|(name, ..)| format!("the {name} rate is exceeded")).collect();
        for (index, level) in workings.levels.iter().enumerate() {
            faults.extend(self.level_fault(index, level).map(|fault| format!("level {} {fault}", level.id)));
        }
        for (index, stope) in workings.stopes.iter().enumerate() {
            faults.extend(self.stope_fault(index, stope).map(|fault| format!("stope {} {fault}", stope.id)));
        }
        faults
    }

    fn level_fault(&self, index: usize, level: &LevelWork) -> Option<&'static str> {
        let (before, after) = (&self.before.levels[index], &self.after.levels[index]);
        let own =
            self.workings.stopes.iter().zip(&self.after.crosscuts).filter(|(stope, _)| stope.level == index);
        if after.metres() == before.metres() {
            None
        } else if self.before.access < level.depth - METRE_SLACK {
            Some("is driven before the access has reached it")
        } else if !after.opened {
            Some("is driven before it is opened")
        } else if after.low_m + after.high_m > 0.0
            && after.main_crosscut_m < level.main_crosscut - METRE_SLACK
        {
            Some("is driven before its main crosscut ends")
        } else if (after.bends_m - bends_to(level, [after.low_m, after.high_m])).abs() > METRE_SLACK {
            Some("has bends that do not keep pace with its drive")
        } else {
            let metres: f64 = own.map(|(stope, share)| stope.crosscut * share).sum();
            ((after.stope_crosscuts_m - metres).abs() > METRE_SLACK)
                .then_some("has metres in no stope's crosscut")
        }
    }

    fn stope_fault(&self, index: usize, stope: &StopeWork) -> Option<&'static str> {
        let Self { workings, settings, before, after } = *self;
        if after.crosscuts[index] > before.crosscuts[index] && !after.reaches(stope) {
            return Some("has its crosscut driven before the drive reaches it");
        }
        if after.stopes[index] == before.stopes[index] {
            return None;
        }
        let waits_for = |other: &StopeWork| {
            let rise = workings.levels[other.level].floor - workings.levels[stope.level].floor;
            (settings.stope_order == StopeOrder::Retreat && stope.retreats_after(other))
                || (settings.level_order == LevelOrder::TopDown && rise > SAME_PLACE)
                || (settings.level_order == LevelOrder::BottomUp && rise < -SAME_PLACE)
        };
        let mut others = workings.stopes.iter().zip(&after.stopes);
        if !before.reaches(stope) || (1.0 - before.crosscuts[index]) * stope.crosscut > METRE_SLACK {
            Some("is mined before its drive and crosscut are ready")
        } else {
            others
                .any(|(other, &share)| share < 1.0 - SHARE_SLACK && waits_for(other))
                .then_some("starts before one that it waits for ends")
        }
    }
}

/// The metres of bends in a drive that has advanced so far on each side. Between two faces they are spread evenly.
fn bends_to(level: &LevelWork, advance: [f64; 2]) -> f64 {
    let mut sum = 0.0;
    for (faces, advance) in level.faces.iter().zip(advance) {
        let (mut reach, mut bends) = (0.0, 0.0);
        for face in faces {
            sum += (face.bends - bends) * ((advance - reach) / (face.reach - reach)).clamp(0.0, 1.0);
            (reach, bends) = (face.reach, face.bends);
        }
    }
    sum
}

#[cfg(test)]
mod tests;
