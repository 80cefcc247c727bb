//! The report's section on the schedule.

use super::document::Block;
use super::premises::Premises;
use super::schedule_charts as charts;
use crate::export::Scheduled;
use crate::export::lead::Headline;
use crate::labels::without_fields;

pub fn blocks(scheduled @ Scheduled { schedule, download }: Scheduled, premises: Premises) -> Vec<Block> {
    let npv = Headline::new("NPV", download.currency().brief(schedule.npv.mean));
    let basis = [schedule.basis.clone(), download.means()].into_iter().chain(schedule.why_no_irr.clone());
    let mut blocks = vec![
        Block::Section("Schedule and cash flow"),
        Block::Headlines("headlines", [npv].into_iter().chain(scheduled.headlines()).collect()),
        Block::Paragraph(basis.collect::<Vec<_>>().join(" ")),
    ];
    blocks.extend(premises.of_npv().map(|premise| premise.block()));
    blocks.extend(schedule.warnings.iter().map(|warning| Block::Notice(without_fields(warning))));
    let charts = [charts::cash, charts::production, charts::grade, charts::levels];
    blocks.extend(charts.map(|chart: fn(Scheduled) -> _| Block::Figure(chart(scheduled))));
    let (means, over) = (download.means(), format!("From {}.", download.realisations()));
    blocks.extend([
        Block::summed("From profit to NPV", &means, scheduled.reconciliation_table(), &["Net cash", "NPV"]),
        Block::table("Totals over the life", &over, scheduled.totals_table()),
        Block::table(
            "Production and cash",
            &format!("{means} {}", scheduled.period_note()),
            scheduled.period_table(),
        ),
    ]);
    blocks
}
