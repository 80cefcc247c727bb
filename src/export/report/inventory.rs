//! The report's section on what is mined: its metals, its classes, and where the model's metal goes.

use super::document::Block;
use super::premises::{Premises, and_list};
use super::workings::{metal_groups, ore_of_levels};
use crate::export::Download;
use crate::export::amounts::tonnes;
use crate::export::percent;
use crate::layout::{Reconciliation, ReconciliationBasis, ReconciliationStep};

const NO_RESERVE: &str = "This inventory is what an optimisation would mine. It is not a mineral reserve or an ore \
    reserve under any reporting code, and must not be quoted as one.";

pub fn blocks(download: Download, premises: Premises) -> Vec<Block> {
    let (design, means) = (download.result.design(), download.means());
    let mut blocks = vec![Block::Section("Inventory"), Block::Notice(NO_RESERVE.into())];

    let note = format!(
        "{means} In {} of ore. Revenue is after plant recovery, royalty and selling costs.",
        tonnes(design.risk.ore.mean)
    );
    blocks.push(Block::summed("What the ore holds and earns", &note, download.metal_table(), &["Total"]));
    blocks.push(premises.of_tonnes().block());
    if design.inventory.is_empty() {
        let words = "This result was saved without its classes, by-products and reconciliation. Solve again to \
                     have them.";
        blocks.push(Block::Paragraph(words.into()));
    } else if !download.has_categories() {
        blocks
            .push(Block::Paragraph("No resource class was read from the model, so none is reported.".into()));
    } else {
        let is_all_ore = design.risk.tonnes.mean - design.risk.ore.mean < 1.0;
        let rock = if is_all_ore {
            ""
        } else {
            " The total has rock that is not processed, so its grade is below the ore's."
        };
        let note = format!("{means} After dilution and mining loss.{rock}{}", waste(download));
        let table =
            |metals| Block::summed("By resource class", &note, download.inventory_table(metals), &["Total"]);
        blocks.extend(metal_groups(download).into_iter().map(table));
    }
    blocks.extend(design.reconciliation.iter().flat_map(|own| reconciliation(download, own)));
    blocks.extend(ore_of_levels(download));
    blocks
}

fn waste(download: Download) -> String {
    download.result.design().valued_as_waste.as_ref().map_or_else(String::new, |waste| {
        format!(" Valued as waste, with tonnes and no metal: {}.", and_list(&waste.categories))
    })
}

fn reconciliation(download: Download, reconciliation: &Reconciliation) -> Vec<Block> {
    let grade = download.currency().grade(reconciliation.grade, download.main_grade_unit());
    let counted = match reconciliation.basis {
        ReconciliationBasis::Cutoff => format!("the block cut-off of {grade}"),
        ReconciliationBasis::BreakEven => format!("the break-even of {grade}"),
        ReconciliationBasis::BreakEvenEquivalent => {
            format!("the break-even of {grade}, counting by-products as equivalent grade")
        }
    };
    let lines = &reconciliation.lines;
    let inside = lines.iter().position(|line| line.step == ReconciliationStep::InStopes).unwrap_or(0);
    let greatest =
        lines[..inside].iter().filter(|line| !line.total).min_by(|a, b| a.metal.total_cmp(&b.metal));
    let mut blocks = Vec::new();
    if let Some((model, greatest)) = lines.first().filter(|model| model.metal > 0.0).zip(greatest) {
        let (name, share) = (&download.metal_words()[0].name, |grams: f64| percent(grams / model.metal));
        let mut words =
            format!("The stopes hold {} of the model's {name} above {counted}.", share(lines[inside].metal));
        if greatest.metal < 0.0 {
            words += &format!(
                " The largest part that they miss is {}: {}.",
                share(-greatest.metal),
                greatest.label.to_lowercase()
            );
        }
        blocks.push(Block::Paragraph(words));
    }
    let note = format!("{} Each bold line is the one before it with the lines between.", download.means());
    let sums: Vec<&str> = lines.iter().filter(|line| line.total).map(|line| line.label.as_str()).collect();
    blocks.push(Block::summed(
        "From the model to what is mined",
        &note,
        download.reconciliation_table(reconciliation),
        &sums,
    ));
    blocks
}
