//! Says what a bound is about, and why the best layout is empty.

use crate::candidates::{Candidates, Cuboid, Rect, Site, WallLattice};
use crate::scenario::GradeWords;
use crate::scenario::{Strike, Zone};
use crate::words::number;

/// The designs that a bound covers. Others, with other kinds of stope, may earn more.
pub fn what_is_proven(site: &Site) -> String {
    let has_cuboids = site.zones.iter().any(|rules| !rules.shapes.is_empty());
    let lattices = || site.zones.iter().filter_map(|rules| rules.lattice.as_ref());
    let coarsest = |size: fn(&WallLattice) -> f64| number(lattices().map(size).fold(0.0, f64::max));
    let kinds = match (has_cuboids, site.scenario.has_walls()) {
        (true, true) => "upright cuboids and stopes with fitted walls",
        (false, true) => "stopes with fitted walls",
        (_, false) => "upright cuboids of whole blocks",
    };
    let lattice = format!(
        " Walls were tried every {} m, on samples of the rock, and ends every {} m. Stopes side by side share \
         their ends and height.",
        coarsest(|lattice| lattice.step),
        coarsest(|lattice| lattice.section),
    );
    let lattice = if site.scenario.has_walls() { &lattice[..] } else { "" };
    let is_limited = |zone: &Zone| zone.fitted_walls().is_some() && zone.max_hydraulic_radius.is_some();
    let provisos = [
        (
            site.scenario.zones.iter().any(is_limited),
            " Roofs and ends keep their hydraulic radius at the stope's greatest width.",
        ),
        (
            site.scenario.economics.crosscut_cost > 0.0,
            " Each level's drive follows a route that was fixed from its ore.",
        ),
        (!site.scenario.choices.is_empty(), " It covers the layouts that keep the planner's choices."),
    ];
    let provisos: String = provisos.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words).collect();
    format!(
        "The proof is about {kinds}, in the listed sizes, with the strike {}.{lattice}{provisos}",
        strike(site)
    )
}

fn strike(site: &Site) -> String {
    match site.scenario.strike {
        Strike::Axis(_) => site.scenario.strike.to_string(),
        Strike::Azimuth(_) => format!("at {}", site.scenario.strike),
    }
}

/// `proven` is whether the search showed that no layout earns anything.
pub fn why_nothing_is_mined(site: &Site, candidates: &Candidates, proven: bool) -> String {
    let cause = if !proven {
        "The search ended before it found a layout that pays. Give it more time.".into()
    } else if site.scenario.has_walls() && candidates.count() > 0 {
        "Nothing is worth mining: no set of stopes passes the loss screen and pays for its dilution, access, drifts \
         and capacity penalties."
            .into()
    } else if site.scenario.has_walls() {
        "Nothing is worth mining: nowhere does the ore pay for a stope of the least width.".into()
    } else if candidates.count() > 0 {
        let rewards = candidates.levels.iter().flat_map(|level| level.candidates().map(|c| level.reward(c)));
        let best = rewards.fold(f64::MIN, f64::max);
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
    let (scenario, site_choices) = (site.scenario, &site.choices);
    let limits = [
        (site.surroundings.terrain.is_some(), "the surface and its crown pillar"),
        (!site.surroundings.workings.is_empty(), "the forbidden ground"),
        (site.valuation.has_stope_cutoff(), "the stope cut-off"),
        (scenario.economics.crosscut_cost > 0.0, "the cost of crosscuts"),
        (site.development.iter().all(|access| access.pillar > 0.0), "the access's pillar"),
        (
            !site_choices.barriers.is_empty() || !site_choices.forbidden.is_empty(),
            "what was banned, forbidden or boxed off",
        ),
    ];
    let limits: Vec<&str> =
        limits.into_iter().filter(|(holds, _)| proven && *holds).map(|(_, words)| words).collect();
    let limits =
        if limits.is_empty() { String::new() } else { format!(" That is after {}.", limits.join(", and ")) };
    format!("{cause}{limits} {}", grades_beside_break_even(site))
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
                    .any(|plan| site.keeps_to_zone(&Cuboid { zone, floor, height, plan }))
            })
        })
    })
}

fn grades_beside_break_even(site: &Site) -> String {
    let (model, unit) = (site.model, site.valuation.grade_unit.symbol());
    let GradeWords { grade, metal, .. } = site.scenario.reading.terms();
    let Some(break_even) = site.break_even_grade() else {
        return format!(
            "No {grade} breaks even, because the {metal} earns nothing after recovery, royalty and selling cost."
        );
    };
    let grades = if site.scenario.has_walls() { model.file_cells().grades } else { &model.grades };
    let blocks = grades.blocks();
    let (mut sum, mut highest, mut above) = (0.0, 0.0f64, 0u32);
    for block in 0..blocks {
        let grade = grades.row(block)[model.design()].iter().sum::<f64>() / model.design_realisations as f64;
        sum += grade;
        highest = highest.max(grade);
        above += u32::from(grade >= break_even);
    }
    let cutoff =
        site.scenario.economics.cutoff.map(|grade| format!(" and the cut-off is {} {unit}", number(grade)));
    format!(
        "The break-even {grade} is {} {unit}{}. The model's blocks average {} {unit}, the richest has {} {unit}, and \
         {} of {} reach break-even. Check the units of the {grade} and the price.",
        number(break_even),
        cutoff.unwrap_or_default(),
        number(sum / blocks as f64),
        number(highest),
        number(f64::from(above)),
        number(blocks as f64),
    )
}
