//! The report's section on risk: the spread of the outcomes, the stopes that may lose money, and the capacities.

use super::document::Block;
use super::figure::{Figure, Mark, Swatch, range};
use super::premises::Premises;
use crate::export::basis::design_realisations;
use crate::export::summary::shortened;
use crate::export::{Download, percent};
use crate::layout::RiskSet;
use crate::words::number;

/// Where a strip starts and ends. Its lowest and highest values are written beyond.
const STRIP: [f64; 2] = [220.0, 592.0];
/// Pixels for each strip.
const ROW: f64 = 30.0;

pub fn blocks(download: Download, premises: Premises) -> Vec<Block> {
    let risk = &download.result.design().risk;
    let from = format!("From {}.", download.realisations());
    let mut blocks = vec![Block::Section("Risk and capacities")];
    if download.measures_risk() {
        let losses = risk.profit.values.iter().filter(|&&profit| profit < 0.0).count();
        blocks.push(Block::Finding(format!(
            "The profit is negative in {} of {}. Its mean in the worst {} of them is {}.",
            if losses == 0 { "none".into() } else { losses.to_string() },
            download.realisations(),
            percent(download.scenario.risk.tail),
            download.currency().brief(risk.tail_profit),
        )));
    }
    blocks.push(premises.of_risk().block());
    if download.measures_risk() {
        let note = format!("{from} One in ten falls below P10, and one in ten above P90.");
        blocks.push(Block::table("The spread of the outcomes", &note, download.risk_table()));
        blocks.extend(strips(download, &from).map(Block::Figure));
        blocks.push(Block::Paragraph(screen(download)));
    }
    blocks.extend(match download.capacity_table() {
        Some(table) => Some(Block::table("Use of the capacities", &download.capacity_note(), table)),
        None => Some(Block::Paragraph("No limit is set on hoisting, processing or development.".into())),
    });
    blocks
}

/// The loss screen counts the design realisations, and a stope's chance of loss may count others.
fn screen(download: Download) -> String {
    let (design, limit) = (download.result.design(), download.scenario.max_loss_probability);
    if limit >= 1.0 {
        return "No stope was ruled out for its chance of loss.".into();
    }
    let unless = if download.scenario.choices.locked_stopes.is_empty() {
        ""
    } else {
        ", unless the planner locked it,"
    };
    let (share, chosen_on) = (percent(limit), design_realisations(&design.risk));
    let rule = format!("A stope was ruled out{unless} if it lost money in more than {share} of {chosen_on}.");
    let over = design.stopes.iter().filter(|stope| stope.loss_probability > limit + 1e-9);
    let over: Vec<String> = over.map(|stope| stope.id.to_string()).collect();
    let found = match over.len() {
        0 => "no stope is above that share".into(),
        1 => format!("stope {} is above that share", over[0]),
        count => format!("{count} stopes are above that share: {}", shortened(&over)),
    };
    match design.risk.set {
        RiskSet::Validation => format!(
            "{rule} The chances of loss in this report are counted on a different set, {}. On those, {found}.",
            download.realisations()
        ),
        RiskSet::Design if over.is_empty() => rule,
        RiskSet::Design => format!("{rule} Counted on the stopes as they are drawn, {found}."),
    }
}

/// Every realisation's outcome, for each figure that varies. Nothing if none does.
fn strips(download: Download, note: &str) -> Option<Figure> {
    let mut figure = Figure::new("Each realisation, from the lowest to the highest", note, 0.0);
    for (name, profile) in download.profiles() {
        let [low, high] = range(&profile.values);
        if high - low <= 1e-9 * high.abs() {
            continue;
        }
        let x = |value: f64| STRIP[0] + (STRIP[1] - STRIP[0]) * (value - low) / (high - low);
        let y = figure.height + ROW / 2.0;
        figure.height += ROW;
        figure.marks.extend([
            Mark::text("start", [0.0, y], &name),
            Mark::text("end", [STRIP[0] - 9.0, y], &number(low)),
            Mark::text("start", [STRIP[1] + 9.0, y], &number(high)),
            Mark::line("rule", &STRIP.map(|end| [end, y])),
            Mark::rectangle("band", [x(profile.p10), y - 10.0], [x(profile.p90), y + 10.0]),
            Mark::line("median", &[-12.0, 12.0].map(|end| [x(profile.p50), y + end])),
        ]);
        for (stagger, &value) in [0.0, -5.0, 5.0].iter().cycle().zip(&profile.values) {
            figure.marks.push(Mark::line("dot", &[[x(value), y + stagger]]));
        }
    }
    let is_drawn = !figure.marks.is_empty();
    let keys = [
        (Swatch::Dot("dot"), "a realisation"),
        (Swatch::Area("band"), "P10 to P90"),
        (Swatch::Line("median"), "P50"),
    ];
    figure.legend(STRIP[0], &keys);
    is_drawn.then_some(figure)
}
