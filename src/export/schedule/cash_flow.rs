//! The workbook's cash-flow sheet, in which everything after the costs is a formula.

use super::Scheduled;
use super::measures::Measure;
use crate::export::xlsx::{Look, SheetCell, Worksheet, letters};
use crate::schedule::{Flows, Period};

/// Where the summary keeps the three figures that the reader may change.
pub const DISCOUNT_RATE: &str = "Summary!$B$4";
pub const INITIAL_CAPITAL: &str = "Summary!$B$5";
pub const FIXED_COST: &str = "Summary!$B$6";
const NAME: &str = "Cash flow";
/// Below the headings. It holds time 0.
const FIRST_ROW: usize = 2;

pub struct CashFlow {
    pub sheet: Worksheet,
    /// Ranges over all periods, as another sheet names them.
    pub cash: String,
    pub cumulative_cash: String,
    pub present_value: String,
}

/// A sheet that is filled column by column.
struct ColumnWriter<'a> {
    periods: &'a [Period],
    /// The headings, a row for each period, and the totals.
    rows: Vec<Vec<SheetCell>>,
}

impl Scheduled<'_> {
    pub(super) fn cash_flow(self) -> CashFlow {
        let periods = self.periods_from_zero();
        let mut columns = ColumnWriter { periods: &periods, rows: vec![Vec::new(); periods.len() + 2] };
        columns.column("Period", SheetCell::title("Total"), |period, _| {
            SheetCell::number(period.period as f64, Look::Plain)
        });
        let start = columns.figures("Start (years)", Look::Decimal, None, |period| period.start);
        let end = columns.figures("End (years)", Look::Decimal, None, |period| period.end);
        for Measure { title, adds_up, of, .. } in self.production() {
            match adds_up {
                true => columns.amounts(&title, |flows| of(flows).mean),
                false => {
                    columns.figures(&title, Look::Decimal, Some(of(&self.schedule.totals).mean), |period| {
                        of(&period.flows).mean
                    })
                }
            };
        }
        columns.summed("Access (m)", |period| period.access_m, |_, _| None);
        columns.amounts("Development (m)", |flows| flows.development_m);

        let revenue = columns.amounts("Revenue", |flows| flows.revenue.mean);
        let first_cost = columns.amounts("Mining cost", |flows| flows.mining_cost.mean);
        columns.amounts("Processing cost", |flows| flows.processing_cost.mean);
        columns.amounts("Access cost", |flows| flows.access_cost);
        columns.amounts("Development cost", |flows| flows.development_cost);
        columns.summed(
            "Fixed cost",
            |period| period.flows.fixed_cost,
            |_, row| Some(format!("{FIXED_COST}*({end}{row}-{start}{row})")),
        );
        let last_cost = columns.summed(
            "Initial capital",
            |period| if period.period == 0 { period.flows.costs.mean } else { 0.0 },
            |period, _| (period.period == 0).then(|| INITIAL_CAPITAL.into()),
        );
        let cash = columns.summed(
            "Cash",
            |period| period.flows.cash.mean,
            |_, row| Some(format!("{revenue}{row}-SUM({first_cost}{row}:{last_cost}{row})")),
        );
        let cumulative_cash = columns.running("Cumulative cash", &cash, |period| period.cumulative_cash.mean);
        let factor =
            columns.column("Discount factor", SheetCell::number(None, Look::Total), |period, row| {
                SheetCell::number(period.discount_factor, Look::Factor)
                    .by(format!("1/(1+{DISCOUNT_RATE})^{end}{row}"))
            });
        let present_value = columns.summed(
            "Present value",
            |period| period.flows.cash.mean * period.discount_factor,
            |_, row| Some(format!("{cash}{row}*{factor}{row}")),
        );
        columns.running("Cumulative present value", &present_value, |period| {
            period.cumulative_present_value.mean
        });

        let [cash, cumulative_cash, present_value] = [cash, cumulative_cash, present_value]
            .map(|column| format!("'{NAME}'!{}", columns.range(&column)));
        let sheet = Worksheet { name: NAME, widths: &[8, 9, 9, 14], has_header: true, rows: columns.rows };
        CashFlow { sheet, cash, cumulative_cash, present_value }
    }
}

/// Each method adds a column, and returns its letters.
impl ColumnWriter<'_> {
    /// `entry` is given a period and the number of its row.
    fn column(
        &mut self,
        title: &str,
        total: SheetCell,
        entry: impl Fn(&Period, usize) -> SheetCell,
    ) -> String {
        let column = letters(self.rows[0].len());
        let body = self.periods.iter().zip(FIRST_ROW..).map(|(period, row)| entry(period, row));
        let entries = [SheetCell::heading(title)].into_iter().chain(body).chain([total]);
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        column
    }

    fn figures(
        &mut self,
        title: &str,
        look: Look,
        overall: Option<f64>,
        of: impl Fn(&Period) -> f64,
    ) -> String {
        self.column(title, SheetCell::number(overall, look), |period, _| SheetCell::number(of(period), look))
    }

    fn amounts(&mut self, title: &str, of: impl Fn(&Flows) -> f64) -> String {
        self.summed(title, |period| of(&period.flows), |_, _| None)
    }

    fn summed(
        &mut self,
        title: &str,
        of: impl Fn(&Period) -> f64,
        formula: impl Fn(&Period, usize) -> Option<String>,
    ) -> String {
        let sum = format!("SUM({})", self.range(&letters(self.rows[0].len())));
        let total = SheetCell::number(self.periods.iter().map(&of).sum::<f64>(), Look::Total).by(sum);
        self.column(title, total, |period, row| {
            formula(period, row).into_iter().fold(SheetCell::number(of(period), Look::Whole), SheetCell::by)
        })
    }

    /// The sum so far of the column `source`.
    fn running(&mut self, title: &str, source: &str, of: impl Fn(&Period) -> f64) -> String {
        self.column(title, SheetCell::number(None, Look::Total), |period, row| {
            SheetCell::number(of(period), Look::Whole).by(format!("SUM({source}${FIRST_ROW}:{source}{row})"))
        })
    }

    fn range(&self, column: &str) -> String {
        format!("{column}{FIRST_ROW}:{column}{}", FIRST_ROW + self.periods.len() - 1)
    }
}
