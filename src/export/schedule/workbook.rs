//! A schedule as a workbook, for carrying on in a spreadsheet.

use super::Scheduled;
use super::cash_flow::CashFlow;
use super::measures::Measure;
use crate::export::xlsx::{self, Look, SheetCell, Worksheet};
use crate::layout::StopeRow;
use crate::schedule::{Period, Schedule, Spread, StopePeriods};
use std::io::{self, Write};

type SheetRows = Vec<Vec<SheetCell>>;

impl Scheduled<'_> {
    pub fn workbook(self, out: &mut dyn Write) -> io::Result<()> {
        let cash_flow = self.cash_flow();
        let mut sheets = vec![self.summary_sheet(&cash_flow), cash_flow.sheet];
        sheets.extend(self.measures_risk().then(|| self.risk_sheet()));
        sheets.push(self.stope_sheet());
        xlsx::write(&sheets, out)
    }

    /// The cash flow's formulas count on the places of the inputs.
    fn summary_sheet(self, cash_flow: &CashFlow) -> Worksheet {
        let settings = &self.schedule.settings;
        let input = |name: &str, key: &str, value: f64, look: Look| {
            let mark = self.is_assumed(key).then(|| SheetCell::text("assumed"));
            [SheetCell::text(name), SheetCell::number(value, look)].into_iter().chain(mark).collect()
        };
        let mut rows =
            vec![vec![SheetCell::title(&format!("Schedule from Stopewise {}", env!("CARGO_PKG_VERSION")))]];
        let inputs = vec![
            input("Discount rate", "discount_rate", settings.discount_rate, Look::PercentInput),
            input("Initial capital", "initial_capital", settings.initial_capital, Look::WholeInput),
            input("Fixed cost for a year", "fixed_cost", settings.fixed_cost, Look::WholeInput),
        ];
        let facts = |rows: Vec<Vec<String>>| {
            rows.into_iter().map(|row| row.into_iter().map(SheetCell::text).collect())
        };
        let money = format!("Money is in {}.", self.download.currency().0);
        let notes = [self.verdict(), money, self.schedule.basis.clone(), self.download.basis()];
        let notes = notes.into_iter().chain(self.assumptions()).chain(self.schedule.warnings.iter().cloned());
        for (title, section) in [
            ("Inputs. A change reprices this schedule, and does not find a new one", inputs),
            ("From the mean cash flow, before tax. These follow the inputs", self.results(cash_flow)),
            ("As scheduled. These do not follow the inputs", self.fixed_results()),
            ("Settings, as scheduled", facts(self.settings_table().rows).collect()),
            ("Notes", notes.map(|note| vec![SheetCell::text(note)]).collect()),
        ] {
            rows.extend([Vec::new(), vec![SheetCell::title(title)]].into_iter().chain(section));
        }
        Worksheet { name: "Summary", widths: &[40, 16], has_header: false, rows }
    }

    fn results(self, CashFlow { cash, cumulative_cash, present_value, .. }: &CashFlow) -> SheetRows {
        let Schedule { npv, irr, why_no_irr, settings, periods, reconciliation, .. } = self.schedule;
        let lowest = periods
            .iter()
            .map(|period| period.cumulative_cash.mean)
            .fold(-settings.initial_capital, f64::min);
        let irr = match irr {
            // IRR() gives the rate for a period. It searches from a guess, and may fail from its own.
            Some(irr) => {
                let (years, guess) = (settings.period, libm::pow(1.0 + irr, settings.period) - 1.0);
                SheetCell::number(*irr, Look::Percent).by(format!("(1+IRR({cash},{guess:.6}))^(1/{years})-1"))
            }
            None => SheetCell::text(why_no_irr.clone().unwrap_or_default()),
        };
        named([
            ("NPV", SheetCell::number(npv.mean, Look::Total).by(format!("SUM({present_value})"))),
            ("IRR", irr),
            (
                "Net cash, undiscounted",
                SheetCell::number(reconciliation.net_cash, Look::Whole).by(format!("SUM({cash})")),
            ),
            (
                "Lowest cumulative cash",
                SheetCell::number(lowest, Look::Whole).by(format!("MIN({cumulative_cash})")),
            ),
        ])
    }

    fn fixed_results(self) -> SheetRows {
        let Schedule { npv, payback, peak_funding, life, loss_probability, unit_cost, .. } = self.schedule;
        let whole = |value: f64| SheetCell::number(value, Look::Whole);
        let mut rows = named([
            ("Life (years)", SheetCell::number(*life, Look::Decimal)),
            (
                "Payback (years)",
                payback.map_or(SheetCell::text("never"), |years| SheetCell::number(years, Look::Decimal)),
            ),
            ("Peak funding, mean", whole(peak_funding.mean)),
            ("The design's profit", whole(self.schedule.reconciliation.design_profit)),
        ]);
        if let Some(cost) = unit_cost {
            let row = |kind: &str, value: f64| {
                vec![
                    SheetCell::text(format!("{kind} cost per {}", cost.unit.symbol())),
                    SheetCell::number(value, Look::Decimal),
                ]
            };
            rows.extend([row("Operating", cost.operating), row("All-in", cost.all_in)]);
        }
        if self.measures_risk() {
            rows.extend(named([
                ("NPV, P10", whole(npv.p10)),
                ("NPV, P50", whole(npv.p50)),
                ("NPV, P90", whole(npv.p90)),
                ("Chance of a negative NPV", SheetCell::number(*loss_probability, Look::Percent)),
            ]));
        }
        rows
    }

    fn risk_sheet(self) -> Worksheet {
        let measures = self.measures();
        let headings = |Measure { title, .. }: &Measure<Period>| {
            ["P10", "P50", "P90"].map(|percentile| SheetCell::heading(format!("{title}, {percentile}")))
        };
        let header =
            [SheetCell::heading("Period")].into_iter().chain(measures.iter().flat_map(headings)).collect();
        let row = |period: &Period| {
            let figures = measures.iter().flat_map(|measure| {
                let Spread { p10, p50, p90, .. } = (measure.of)(period);
                let look = if measure.key.ends_with("grade") { Look::Decimal } else { Look::Whole };
                [p10, p50, p90].map(|value| SheetCell::number(value, look))
            });
            [SheetCell::number(period.period as f64, Look::Plain)].into_iter().chain(figures).collect()
        };
        let rows = [header].into_iter().chain(self.periods_from_zero().iter().map(row)).collect();
        Worksheet { name: "Risk", widths: &[8, 14], has_header: true, rows }
    }

    fn stope_sheet(self) -> Worksheet {
        let grade = self.download.grade_heading();
        let header =
            ["Stope", "Level", "Zone", "First period", "Last period", "Rock (t)", "Ore (t)", &grade, "Value"];
        let row = |(stope, periods): (&StopeRow, &StopePeriods)| {
            let count = |count: usize| SheetCell::number(count as f64, Look::Plain);
            vec![
                count(stope.id),
                count(stope.level),
                SheetCell::text(&stope.zone),
                count(periods.first),
                count(periods.last),
                SheetCell::number(stope.tonnes, Look::Whole),
                SheetCell::number(stope.ore, Look::Whole),
                SheetCell::number(stope.grade, Look::Decimal),
                SheetCell::number(stope.value, Look::Whole),
            ]
        };
        let stopes = self.download.result.design().stopes.iter().zip(&self.schedule.stope_periods);
        let rows = [header.map(SheetCell::heading).into()].into_iter().chain(stopes.map(row)).collect();
        Worksheet { name: "Stopes", widths: &[8, 8, 14], has_header: true, rows }
    }
}

fn named<const N: usize>(figures: [(&str, SheetCell); N]) -> SheetRows {
    figures.map(|(name, figure)| vec![SheetCell::text(name), figure]).into()
}
