//! A schedule in words and tables, for the command.

use super::Scheduled;
use crate::export::lead::headline_table;
use crate::labels::with_fields;

impl Scheduled<'_> {
    pub fn summary(self) -> String {
        let (Self { download, schedule }, design) = (self, self.download.result.design());
        if design.access.is_none() {
            let why = download.result.solution().and_then(|solution| solution.explanation.as_ref());
            return lines(why.cloned().into_iter().chain([self.verdict()]));
        }
        let effort = format!("{} It took {:.2} s.", self.verdict(), schedule.schedule_seconds);
        let proofs = [download.verdict()].into_iter().chain(download.choices_cost());
        let parts = [
            download.lead_text(Some(schedule)) + &lines(proofs.chain([effort, schedule.scope.clone()])),
            headline_table(&self.headlines()).to_string(),
            lines([schedule.basis.clone()].into_iter().chain(schedule.why_no_irr.clone())),
            format!("Totals over the life\n{}", self.totals_table()),
            format!("From profit to NPV\n{}", self.reconciliation_table()),
            format!("Production and cash. {}\n{}", self.period_note(), self.period_table()),
            with_fields(&lines(self.assumptions())),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

fn lines(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().map(|text| text + "\n").collect()
}
