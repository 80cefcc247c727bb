//! A schedule in words and tables.

use super::Scheduled;
use super::measures::Measure;
use crate::export::amounts::{three_figures, whole};
use crate::export::lead::Headline;
use crate::export::{TextTable, decimal, gap, percent};
use crate::labels::own_label;
use crate::scenario::{LevelOrder, StopeOrder};
use crate::schedule::{Assumption, Flows, NpvBridge, Period, Schedule, ScheduleStatus, Spread};
use crate::words::number;
use serde_json::Value;

/// With more periods than this, the table gives years.
const MOST_PERIODS: usize = 12;
/// It gives what is recovered of this many metals, which fit across a page, from this column on.
const MOST_METALS: usize = 3;
const AFTER_GRADE: usize = 4;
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

    /// What is given beside the NPV.
    pub fn headlines(self) -> Vec<Headline> {
        let Schedule { irr, payback, peak_funding, life, unit_cost, loss_probability, .. } = self.schedule;
        let (years, currency) = (|years: f64| format!("{} years", number(years)), self.download.currency());
        let mut figures = vec![
            Headline::new("IRR", irr.map_or("none".into(), percent)),
            Headline::new("Payback", payback.map_or("never".into(), years)),
            Headline::new("Life", years(*life)),
            Headline::new("Peak funding", currency.brief(peak_funding.mean)),
        ];
        for cost in unit_cost.iter() {
            let net = if self.schedule.metals.len() > 1 {
                "Of recovered metal, net of by-products."
            } else {
                "Of recovered metal."
            };
            let named = |name: &str, value: f64| {
                let figure =
                    format!("{}/{}", currency.before(value, &three_figures(value.abs())), cost.unit.symbol());
                Headline { note: net.into(), ..Headline::new(name, figure) }
            };
            figures.extend([named("Operating cost", cost.operating), named("All-in cost", cost.all_in)]);
        }
        figures.extend(
            self.measures_risk().then(|| Headline::new("Chance of NPV < 0", percent(*loss_probability))),
        );
        figures
    }

    pub fn totals_table(self) -> TextTable {
        let Schedule { npv, peak_funding, totals, .. } = self.schedule;
        let npv = Spread { p10: npv.p10, p50: npv.p50, p90: npv.p90, mean: npv.mean };
        let money = |name: &str| self.download.money_heading(name);
        let of_life = self.flows().into_iter().map(|Measure { key, title, of, .. }| {
            let title = match key.as_str() {
                "cash" => money("Cash, before the initial capital"),
                "revenue" | "costs" => money(&title),
                _ => title,
            };
            (title, of(totals))
        });
        let figures = of_life.chain([(money("Peak funding"), *peak_funding), (money("NPV"), npv)]);
        if !self.measures_risk() {
            return TextTable::new(["", "Estimate"], figures.map(|(name, s)| [name, number(s.mean)]));
        }
        let row =
            |(name, s): (String, Spread)| [name, number(s.p10), number(s.p50), number(s.p90), number(s.mean)];
        TextTable::new(["", "P10", "P50", "P90", "Mean"], figures.map(row))
    }

    pub fn reconciliation_table(self) -> TextTable {
        let NpvBridge { design_profit, fixed_cost, initial_capital, net_cash, discounting, npv } =
            self.schedule.reconciliation;
        let lines = [
            ("Profit", design_profit),
            ("Fixed cost", fixed_cost),
            ("Initial capital", initial_capital),
            ("Net cash", net_cash),
            ("Discounting", discounting),
            ("NPV", npv),
        ];
        TextTable::new(["", self.download.currency().0], lines.map(|(name, sum)| [name.into(), whole(sum)]))
    }

    /// What the period table and the charts count money in, and its name.
    pub fn money_unit(self) -> (f64, &'static str) {
        if self.schedule.totals.costs.mean > IN_MILLIONS { (1e6, "millions") } else { (1e3, "thousands") }
    }

    pub fn period_note(self) -> String {
        format!(
            "Money is in {} {}. The initial capital is paid at 0.",
            self.download.currency().0,
            self.money_unit().1
        )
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

            let in_units = |sum: f64| format!("{:.1}", (10.0 * sum / unit).round() / 10.0 + 0.0);
            [
                count.to_string(),
                whole(
                    sum(&|flows| flows.development_m)
                        + stretch.iter().map(|period| period.access_m).sum::<f64>(),
                ),
                whole(ore),
                if ore > 0.0 {
                    three_figures(sum(&|flows| flows.grade.mean * flows.ore.mean) / ore)
                } else {
                    String::new()
                },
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
            "Revenue",
            "Costs",
            "Cash",
            "Cumulative",
            "Discounted",
        ];
        let mut table = TextTable::new(header, stretches.clone().enumerate().map(row));
        for (place, words) in self.download.metal_words().iter().enumerate().take(MOST_METALS) {
            let grams =
                |period: &Period| period.flows.metals.get(place).map_or(0.0, |own| own.recovered.mean);
            table.header.insert(AFTER_GRADE + place, words.heading("Recovered"));
            for (row, stretch) in table.rows.iter_mut().zip(stretches.clone()) {
                row.insert(AFTER_GRADE + place, words.amount(stretch.iter().map(grams).sum()));
            }
        }
        table
    }

    /// A setting's value with its unit.
    fn setting(self, key: &str, value: f64) -> String {
        let currency = self.download.currency();
        match key {
            "discount_rate" => format!("{}% a year", number(100.0 * value)),
            "initial_capital" => currency.full(value),
            "fixed_cost" => currency.full(value) + " a year",
            "sinking_rate" | "development_rate" => number(value) + " m a year",
            "mining_rate" => number(value) + " t a year",
            "processing_rate" => number(value) + " t of ore a year",
            _ => number(value) + " years",
        }
    }

    pub fn settings_table(self) -> TextTable {
        let used = &self.schedule.settings;
        let shown = |key: &str, value: f64| {
            (name(key), self.setting(key, value) + if self.is_assumed(key) { " (assumed)" } else { "" })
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
        let processing = used.processing_rate.map(|rate| shown("processing_rate", rate));
        TextTable::of_facts([
            shown("period", used.period),
            shown("discount_rate", used.discount_rate),
            shown("sinking_rate", used.sinking_rate),
            shown("development_rate", used.development_rate),
            shown("mining_rate", used.mining_rate),
            processing.unwrap_or((name("processing_rate"), "no limit".into())),
            shown("initial_capital", used.initial_capital),
            shown("fixed_cost", used.fixed_cost),
            (name("stope_order"), stope_order.into()),
            (name("level_order"), level_order.into()),
            shown("horizon", used.horizon),
        ])
    }

    /// Each setting that was assumed, and why.
    pub fn assumptions(self) -> Vec<String> {
        let told = |Assumption { field, value, reason }: &Assumption| {
            let key = field.trim_start_matches("schedule.");
            format!("“{}” is assumed to be {}. {reason}", name(key), self.setting(key, *value))
        };
        self.schedule.assumed.iter().map(told).collect()
    }

    pub(super) fn is_assumed(self, key: &str) -> bool {
        self.schedule.assumed.iter().any(|assumption| assumption.field.strip_prefix("schedule.") == Some(key))
    }
}

fn name(key: &str) -> &'static str {
    own_label(&format!("schedule.{key}"), &Value::Null).unwrap_or_default()
}
