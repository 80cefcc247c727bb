//! A schedule in words and tables.

use super::Scheduled;
use super::measures::Measure;
use crate::export::{TextTable, decimal, gap, percent};
use crate::scenario::{LevelOrder, StopeOrder};
use crate::schedule::{Flows, Period, Reconciliation, Schedule, ScheduleStatus, Spread};
use crate::words::number;

/// With more periods than this, the table gives years.
const MOST_PERIODS: usize = 12;
/// With costs above this, a year's money still has two or three figures in millions.
const IN_MILLIONS: f64 = 2e7;

impl Scheduled<'_> {
    /// What is proven of the schedule, and no more.
    pub fn verdict(self) -> String {
        let within = format!("proven within {} of the best for this design", gap(self.schedule.gap));
        match self.schedule.status {
            ScheduleStatus::Optimal => "The schedule is proven optimal for this design.".into(),
            ScheduleStatus::WithinGap | ScheduleStatus::Stalled => format!("The schedule is {within}."),
            ScheduleStatus::TimeLimit => {
                format!("The search reached its time limit. Its best schedule is {within}.")
            }
            ScheduleStatus::Stopped => format!("The search was stopped. Its best schedule is {within}."),
            ScheduleStatus::Empty => "The design mines nothing, so it has no schedule.".into(),
        }
    }

    /// The NPV and its name.
    pub fn npv(self) -> (&'static str, String) {
        let name = if self.measures_risk() { "Mean NPV, before tax" } else { "NPV, before tax" };
        (name, money(self.schedule.npv.mean))
    }

    pub fn headlines(self) -> Vec<(String, String)> {
        let Schedule { irr, payback, peak_funding, life, unit_cost, loss_probability, .. } = self.schedule;
        let years = |years: f64| format!("{} years", number(years));
        let mut figures = vec![
            (self.npv().0.into(), self.npv().1),
            ("IRR".into(), irr.map_or("none".into(), percent)),
            ("Payback".into(), payback.map_or("never".into(), years)),
            ("Life".into(), years(*life)),
            ("Peak funding".into(), money(peak_funding.mean)),
        ];
        for cost in unit_cost.iter() {
            let named =
                |kind: &str, value: f64| (format!("{kind} cost per {}", cost.unit.symbol()), number(value));
            figures.extend([named("Operating", cost.operating), named("All-in", cost.all_in)]);
        }
        figures
            .extend(self.measures_risk().then(|| ("Chance of NPV < 0".into(), percent(*loss_probability))));
        figures
    }

    pub fn totals_table(self) -> TextTable {
        let Schedule { npv, peak_funding, totals, .. } = self.schedule;
        let npv = Spread { p10: npv.p10, p50: npv.p50, p90: npv.p90, mean: npv.mean };
        let of_life = self.flows().into_iter().map(|Measure { key, title, of, .. }| {
            (if key == "cash" { "Cash, before the initial capital".into() } else { title }, of(totals))
        });
        let figures = of_life.chain([("Peak funding".into(), *peak_funding), ("NPV".into(), npv)]);
        if !self.measures_risk() {
            return TextTable::new(
                ["Over the life", "Estimate"],
                figures.map(|(name, s)| [name, number(s.mean)]),
            );
        }
        let row =
            |(name, s): (String, Spread)| [name, number(s.p10), number(s.p50), number(s.p90), number(s.mean)];
        TextTable::new(["Over the life", "P10", "P50", "P90", "Mean"], figures.map(row))
    }

    pub fn reconciliation_table(self) -> TextTable {
        let Reconciliation { design_profit, fixed_cost, initial_capital, net_cash, discounting, npv } =
            self.schedule.reconciliation;
        let lines = [
            ("The design's profit", design_profit),
            ("Fixed cost", fixed_cost),
            ("Initial capital", initial_capital),
            ("Net cash", net_cash),
            ("Discounting", discounting),
            ("NPV", npv),
        ];
        TextTable::new(["From profit to NPV", ""], lines.map(|(name, sum)| [name.into(), money(sum)]))
    }

    /// What the period table and the charts count money in, and its name.
    pub fn money_unit(self) -> (f64, &'static str) {
        if self.schedule.totals.costs.mean > IN_MILLIONS { (1e6, "millions") } else { (1e3, "thousands") }
    }

    pub fn period_caption(self) -> String {
        let figures = if self.measures_risk() { "Mean production" } else { "Production" };
        format!("{figures} and cash, with money in {}. The initial capital is paid at 0", self.money_unit().1)
    }

    /// Means for each year, or for each period if they are few or do not fit a year.
    pub fn period_table(self) -> TextTable {
        let (unit, _) = self.money_unit();
        let (periods, in_year) = (self.periods_from_zero(), decimal(1.0 / self.schedule.settings.period));
        let by_year = self.schedule.periods.len() > MOST_PERIODS && in_year >= 1.0 && in_year.fract() == 0.0;
        let stretches =
            periods[..1].chunks(1).chain(periods[1..].chunks(if by_year { in_year as usize } else { 1 }));
        let row = |(count, stretch): (usize, &[Period])| {
            let sum =
                |of: &dyn Fn(&Flows) -> f64| stretch.iter().map(|period| of(&period.flows)).sum::<f64>();
            let (ore, last) = (sum(&|flows| flows.ore.mean), &stretch[stretch.len() - 1]);
            let recovered = sum(&|flows| flows.metals.first().map_or(0.0, |metal| metal.recovered.mean));
            let in_units = |sum: f64| format!("{:.1}", (10.0 * sum / unit).round() / 10.0 + 0.0);
            [
                count.to_string(),
                money(
                    sum(&|flows| flows.development_m)
                        + stretch.iter().map(|period| period.access_m).sum::<f64>(),
                ),
                money(ore),
                if ore > 0.0 {
                    number(sum(&|flows| flows.grade.mean * flows.ore.mean) / ore)
                } else {
                    String::new()
                },
                number(self.download.metal(recovered)),
                in_units(sum(&|flows| flows.revenue.mean)),
                in_units(sum(&|flows| flows.costs.mean)),
                in_units(sum(&|flows| flows.cash.mean)),
                in_units(last.cumulative_cash.mean),
                in_units(last.cumulative_present_value.mean),
            ]
        };
        let header = [
            if by_year { "Year" } else { "Period" },
            "Advance (m)",
            "Ore (t)",
            &self.download.grade_heading(),
            &format!("Recovered ({})", self.download.metal_unit()),
            "Revenue",
            "Costs",
            "Cash",
            "Cumulative",
            "Discounted",
        ];
        TextTable::new(header, stretches.enumerate().map(row))
    }

    pub fn settings_table(self) -> TextTable {
        let used = &self.schedule.settings;
        let shown = |key: &str, value: f64, unit: &str| {
            format!("{}{unit}{}", number(value), if self.is_assumed(key) { " (assumed)" } else { "" })
        };
        let stope_order = match used.stope_order {
            StopeOrder::Any => "any",
            StopeOrder::Retreat => "retreating towards the access",
        };
        let level_order = match used.level_order {
            LevelOrder::Any => "any",
            LevelOrder::TopDown => "from the top down",
            LevelOrder::BottomUp => "from the bottom up",
        };
        let processing = used.processing_rate.map(|rate| shown("processing_rate", rate, " t of ore a year"));
        TextTable::of_facts([
            ("Period", shown("period", used.period, " years")),
            ("Discount rate", shown("discount_rate", 100.0 * used.discount_rate, "% a year")),
            ("Sinking rate", shown("sinking_rate", used.sinking_rate, " m a year")),
            ("Development rate", shown("development_rate", used.development_rate, " m a year")),
            ("Mining rate", shown("mining_rate", used.mining_rate, " t a year")),
            ("Processing rate", processing.unwrap_or("no limit".into())),
            ("Initial capital", shown("initial_capital", used.initial_capital, "")),
            ("Fixed cost", shown("fixed_cost", used.fixed_cost, " a year")),
            ("Order of stopes", stope_order.into()),
            ("Order of levels", level_order.into()),
            ("Horizon", shown("horizon", used.horizon, " years")),
        ])
    }

    /// Each setting that was assumed, and why.
    pub fn assumptions(self) -> Vec<String> {
        let assumed = self.schedule.assumed.iter();
        assumed
            .map(|own| {
                format!(
                    "{} is assumed to be {}. {}",
                    crate::labels::mention(&own.field),
                    number(own.value),
                    own.reason
                )
            })
            .collect()
    }

    pub(super) fn is_assumed(self, key: &str) -> bool {
        self.schedule.assumed.iter().any(|assumption| assumption.field.strip_prefix("schedule.") == Some(key))
    }
}

fn money(amount: f64) -> String {
    number(amount.round())
}
