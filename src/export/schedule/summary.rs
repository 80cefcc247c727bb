//! A schedule in words and tables, for the command.

use super::Scheduled;
use crate::export::TextTable;
use crate::words::number;

impl Scheduled<'_> {
    pub fn summary(self) -> String {
        let (Self { download, schedule }, design) = (self, self.download.result.design());
        let Some(access) = &design.access else {
            let why = download.result.solution().and_then(|solution| solution.explanation.as_ref());
            return lines(why.cloned().into_iter().chain([self.verdict()]));
        };
        let (stopes, levels) = (number(design.stopes.len() as f64), design.levels.len());
        let mine = format!("Stopes: {stopes}. Levels: {levels}. Access: {access}. {}", download.verdict());
        let effort = format!("{} It took {:.2} s.", self.verdict(), schedule.schedule_seconds);
        let headlines = self.headlines();
        let headlines =
            TextTable::of_facts(headlines.iter().map(|(name, figure)| (name.as_str(), figure.clone())));
        let basis =
            [schedule.basis.clone(), download.risk_basis()].into_iter().chain(schedule.why_no_irr.clone());
        let parts = [
            lines([mine].into_iter().chain(download.choices_cost()).chain([effort, schedule.scope.clone()])),
            headlines.to_string(),
            lines(basis),
            self.totals_table().to_string(),
            self.reconciliation_table().to_string(),
            format!("{}\n{}", self.period_caption(), self.period_table()),
            lines(self.assumptions()),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

fn lines(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().map(|text| text + "\n").collect()
}
