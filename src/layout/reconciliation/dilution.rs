//! From the rock that counts inside a stope to what the stope yields.

use super::books::{Amount, Books, Threshold};
use super::lines::ReconciliationStep as Step;
use crate::candidates::{Excavation, Site, Stope};

/// The rock in place in an excavation.
#[derive(Default)]
struct InPlace {
    /// Every tonne, and the metal that the cut-off lets through.
    all: Amount,
    ore: f64,
    above: Amount,
    below: Amount,
}

impl InPlace {
    fn of(site: &Site, excavation: &Excavation, threshold: &Threshold) -> Self {
        let (mut sum, set) = (Self::default(), site.model.risk_set());
        site.dig(excavation, &mut |portion| {
            let rock = site.valuation.block(portion.tonnes / set.len() as f64, 0.0);
            let mut all = Amount { tonnes: portion.tonnes, metal: 0.0 };
            for rock in portion.grades[set.clone()].iter().map(|&grade| rock(grade)) {
                all.metal += rock.metal;
                sum.ore += rock.ore;
            }
            let above = threshold.above(&portion);
            sum.all += all;
            sum.above += above;
            sum.below += all - above;
        });
        sum
    }
}

pub fn enter(site: &Site, stope: &Stope, threshold: &Threshold, books: &mut Books) {
    let (mining, solid) = (&site.scenario.mining, site.solid(stope));
    let broken = InPlace::of(site, &site.excavation(stope), threshold);
    // A fitted stope's overbreak is rock of the model, and a cuboid's is a share that is added.
    let (between_walls, overbreak_share) = match stope {
        Stope::Fitted(_) => (Some(InPlace::of(site, &Excavation::Cut(solid), threshold)), 0.0),
        Stope::Cuboid(_) => (None, 2.0 * mining.overbreak / solid.width()),
    };
    let outline = between_walls.as_ref().unwrap_or(&broken);
    let wall_grams = mining.dilution_grade * site.valuation.grade_unit.grams_per_tonne();
    let wall_rock = Amount { tonnes: broken.all.tonnes, metal: broken.ore * wall_grams };
    let added = overbreak_share + mining.dilution;

    books[Step::InStopes] += outline.above;
    books[Step::PlannedDilution] += outline.below;
    books[Step::Overbreak] += broken.all - outline.all + wall_rock * overbreak_share;
    books[Step::AddedDilution] += wall_rock * mining.dilution;
    books[Step::MiningLoss] -= (broken.all + wall_rock * added) * (1.0 - mining.recovery);
    books[Step::BelowCutoff].tonnes -= (broken.all.tonnes - broken.ore) * (1.0 + added) * mining.recovery;
}
