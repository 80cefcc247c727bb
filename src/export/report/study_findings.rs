//! What a study found, in a sentence or two. A difference that is not significant is never told as a finding.

use super::premises::and_list;
use super::study_charts::in_sentence;
use crate::export::amounts::Currency;
use crate::export::percent;
use crate::export::study_summary::run_name;
use crate::labels;
use crate::layout::Profile;
use crate::study::{Change, Comparison, Gain, Method, Ranking, Series, StudyRun};

const NO_RUNS: &str = "The study finished no design but its base case.";

/// The runs of a series, by the figure that it ranks them by.
#[derive(Clone, Copy)]
pub struct Ranked<'a> {
    pub series: &'a Series,
    pub currency: Currency<'a>,
}

impl<'a> Ranked<'a> {
    pub fn figure(self) -> &'static str {
        if self.series.rank_by == Ranking::Npv { "NPV" } else { "Profit" }
    }

    pub fn profile(self, run: &'a StudyRun) -> &'a Profile {
        run.schedule.as_ref().map_or(&run.solution.design.risk.profit, |schedule| &schedule.npv)
    }

    pub fn change(self, run: &StudyRun) -> Change {
        run.difference.npv.unwrap_or(run.difference.profit)
    }

    /// The first of the runs with the least figure, and the first of those with the greatest.
    fn extremes(self) -> Option<[&'a StudyRun; 2]> {
        let first = |sign: f64| {
            let figure = |run: &'a StudyRun| sign * self.profile(run).mean;
            self.series.runs.iter().min_by(|a, b| figure(a).total_cmp(&figure(b)))
        };
        Some([first(1.0)?, first(-1.0)?])
    }

    /// For a sweep, the accesses or pinned runs.
    pub fn spread(self) -> String {
        let Some([least, greatest]) = self.extremes() else { return NO_RUNS.into() };
        let (figure, base) = (self.figure(), self.currency.brief(self.profile(&self.series.base).mean));
        if !self.series.runs.iter().any(|run| self.change(run).significant) {
            return format!(
                "No design's {} differs significantly from the base case's {base}.",
                in_sentence(figure)
            );
        }
        let told = |run| {
            format!("{} ({})", self.currency.brief(self.profile(run).mean), run_name(run, self.currency))
        };
        let ahead = match self.change(greatest) {
            Change { significant: true, amount, .. } if amount > 0.0 => {
                format!("The greatest is {} above the base case's {base}.", self.currency.brief(amount))
            }
            _ => format!("None is significantly above the base case's {base}."),
        };
        format!("{figure} runs from {} to {}. {ahead}", told(least), told(greatest))
    }

    /// The runs come in pairs, from the setting that matters most.
    pub fn tornado(self) -> String {
        let [lowered, raised, ..] = &self.series.runs[..] else { return NO_RUNS.into() };
        let name =
            |run: &StudyRun| labels::in_sentence(run.setting.as_ref().map_or(&run.label, |own| &own.name));
        let pairs = || self.series.runs.chunks(2);
        let matters = |pair: &&[StudyRun]| pair.iter().any(|run| self.change(run).significant);
        let figure = in_sentence(self.figure());
        if !pairs().any(|pair| matters(&pair)) {
            return format!("No setting changes the {figure} significantly.");
        }
        let [low, high] = [lowered, raised].map(|run| self.currency.brief(self.profile(run).mean));
        let next: Vec<String> = pairs().skip(1).filter(matters).take(2).map(|pair| name(&pair[0])).collect();
        format!(
            "The {figure} of {} is most sensitive to the {}: it is {low} if that is {by} lower, and {high} if it is {by} \
             higher.{}",
            self.currency.brief(self.profile(&self.series.base).mean),
            name(lowered),
            if next.is_empty() { String::new() } else { format!(" Next: {}.", and_list(&next)) },
            by = self.tornado_step(),
        )
    }

    pub fn tornado_step(self) -> String {
        percent(1.0 - self.series.runs.first().and_then(|run| run.value).unwrap_or(1.0))
    }

    pub fn frontier(self) -> String {
        let tail = |run: &StudyRun| run.difference.tail_profit.amount;
        let Some(safest) = self.series.runs.iter().min_by(|a, b| tail(b).total_cmp(&tail(a))) else {
            return NO_RUNS.into();
        };
        let worst = format!(
            "the mean profit of the worst {} of the realisations",
            percent(safest.scenario.risk.tail)
        );
        if !safest.difference.tail_profit.significant || tail(safest) <= 0.0 {
            return format!("None of the weights that were tried significantly raises {worst}.");
        }
        format!(
            "{} raises {worst} by {}, and changes the profit by {}.",
            safest.label,
            self.currency.brief(tail(safest)),
            self.currency.brief(safest.difference.profit.amount)
        )
    }
}

pub fn comparison(study: &Comparison, currency: Currency) -> String {
    let Some(uplift) = study.uplifts.iter().find(|uplift| uplift.over == Method::SliceBest) else {
        return "The study was stopped before every method had a design.".into();
    };
    let Gain { total, from_geometry, from_uncertainty } = uplift.profit;
    let size = |change: Change| currency.brief(change.amount.abs());
    let share = total.share.map(|share| format!(" ({})", percent(share.abs()))).unwrap_or_default();
    let overall = match (total.significant, total.amount > 0.0) {
        (false, _) => "does not differ significantly from".into(),
        (true, true) => format!("is {}{share} above", size(total)),
        (true, false) => format!("is {}{share} below", size(total)),
    };
    let part = |cause: &str, change: Change| match (change.significant, change.amount > 0.0) {
        (false, _) => format!("{cause} makes no significant difference"),
        (true, true) => format!("{cause} gains {}", size(change)),
        (true, false) => format!("{cause} loses {}", size(change)),
    };
    let parts = match from_geometry.significant || from_uncertainty.significant {
        true => format!(
            " {}, and {}.",
            part("Freeing the levels and pillars", from_geometry),
            part("allowing for uncertainty", from_uncertainty)
        ),
        false => String::new(),
    };
    format!("The stochastic design's profit {overall} that of the best slice design.{parts}")
}
