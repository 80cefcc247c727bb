//! The periods as a CSV.

use super::Scheduled;
use super::measures::{Measure, metal_key};
use crate::export::csv::{CsvRow, csv};
use crate::schedule::{Period, Spread};
use std::io::{self, Write};

impl Scheduled<'_> {
    pub fn periods_csv(self, out: &mut dyn Write) -> io::Result<()> {
        let measures = self.measures();
        let rows: Vec<CsvRow> =
            self.periods_from_zero().iter().map(|period| self.row(period, &measures)).collect();
        out.write_all(csv(&rows).as_bytes())
    }

    fn row(self, period: &Period, measures: &[Measure<Period>]) -> CsvRow {
        let (mut row, flows) = (CsvRow::default(), &period.flows);
        row.number("period", period.period as f64);
        row.number("start_years", period.start);
        row.number("end_years", period.end);
        row.number("access_m", period.access_m);
        row.number("development_m", flows.development_m);
        for Measure { key, of, .. } in measures {
            let Spread { p10, p50, p90, mean } = of(period);
            row.spread(key, mean, self.measures_risk().then_some([p10, p50, p90]));
        }
        row.number("mining_cost_mean", flows.mining_cost.mean);
        row.number("processing_cost_mean", flows.processing_cost.mean);
        row.number("access_cost", flows.access_cost);
        row.number("development_cost", flows.development_cost);
        row.number("fixed_cost", flows.fixed_cost);
        row.number("initial_capital", if period.period == 0 { flows.costs.mean } else { 0.0 });
        // In full: rounded to a millionth, it would move a present value by tens of dollars.
        row.text("discount_factor", &period.discount_factor.to_string());
        row.number("present_value_mean", flows.cash.mean * period.discount_factor);
        for metal in &self.schedule.metals {
            row.text(&metal_key(metal, "grade_unit"), metal.grade_unit.symbol());
            row.text(&metal_key(metal, "metal_unit"), metal.price_unit.symbol());
        }
        row.flag("assumed_uncertainty", Some(self.download.result.design().risk.assumed_uncertainty));
        row
    }
}
