//! Says why the best layout is empty.

use crate::candidates::{Candidates, Rect, Site, Stope};
use crate::words::number;

/// `proven` is whether the search showed that no layout earns anything.
pub fn why_nothing_is_mined(site: &Site, candidates: &Candidates, proven: bool) -> String {
    let cause = if !proven {
        "The search ended before it found a layout that pays. Give it more time.".into()
    } else if candidates.count() > 0 {
        let best =
            candidates.levels.iter().flat_map(|level| &level.rewards).copied().fold(f64::MIN, f64::max);
        format!(
            "Nothing is worth mining: {} stopes pass the loss screen, the best worth {}, but no set of them pays \
             for its access, drifts and capacity penalties.",
            number(candidates.count() as f64),
            number(best),
        )
    } else if any_shape_fits(site) {
        "Nothing is worth mining: every possible stope loses money too often.".into()
    } else {
        "Nothing can be mined: no stope shape fits inside a zone that may be mined. Try smaller stopes."
            .into()
    };
    format!("{cause} {}", grades_beside_break_even(site))
}

fn any_shape_fits(site: &Site) -> bool {
    let [across, along, layers] = site.frame.counts;
    let grid = Rect { low: [0, 0], high: [across, along] };
    site.zones.iter().enumerate().any(|(zone, rules)| {
        let holds = |outer: &[u32; 3], inner: &[u32; 3]| {
            outer != inner && (0..3).all(|axis| inner[axis] <= outer[axis])
        };
        let mut smallest =
            rules.shapes.iter().filter(|shape| !rules.shapes.iter().any(|other| holds(shape, other)));
        smallest.any(|&[width, length, height]| {
            rules.floors.iter().filter(|&floor| floor + height <= layers).any(|&floor| {
                grid.placements([width, length])
                    .any(|plan| site.keeps_to_zone(&Stope { zone, floor, height, plan }))
            })
        })
    })
}

fn grades_beside_break_even(site: &Site) -> String {
    let (model, unit) = (site.model, site.valuation.grade_unit.symbol());
    let Some(break_even) = site.break_even_grade() else {
        return "No grade breaks even, because the metal earns nothing after recovery, royalty and selling cost.".into();
    };
    let blocks = model.grades.blocks();
    let (mut sum, mut highest, mut above) = (0.0, 0.0f64, 0u32);
    for block in 0..blocks {
        let grade =
            model.grades.row(block)[model.design()].iter().sum::<f64>() / model.design_realisations as f64;
        sum += grade;
        highest = highest.max(grade);
        above += u32::from(grade >= break_even);
    }
    let cutoff =
        site.scenario.economics.cutoff.map(|grade| format!(" and the cut-off is {} {unit}", number(grade)));
    format!(
        "The break-even grade is {} {unit}{}. The model's blocks average {} {unit}, the richest has {} {unit}, and \
         {} of {} reach break-even. Check the units of the grade and the price.",
        number(break_even),
        cutoff.unwrap_or_default(),
        number(sum / blocks as f64),
        number(highest),
        number(f64::from(above)),
        number(blocks as f64),
    )
}
