//! What a design's reader should know, although it keeps the rules.

use super::crossings::crossings;
use super::rules::ungraded;
use super::{Design, RiskSet};
use crate::blocks::Point;
use crate::candidates::{Site, Solid};
use crate::words::number;

/// A list of stopes names no more than this many.
const MOST_LISTED: usize = 8;
/// A grade this share under the cut-off rounds to it in three figures.
const UNSEEN_SHORTFALL: f64 = 5e-4;

pub fn cautions(site: &Site, design: &Design) -> Vec<String> {
    let overridden =
        site.choices.locked.iter().filter(|locked| ungraded(site, &locked.what).is_some()).count();
    let locks = (overridden > 0).then(|| {
        format!(
            "Of the locked stopes, {overridden} would not have passed the loss screen, the stope cut-off or the \
             zone's share of the metal. A lock overrides those."
        )
    });
    access_through_stopes(site, design)
        .into_iter()
        .chain(crossings(site, design))
        .chain(locks)
        .chain(grades_below_cutoff(site, design))
        .chain(softened_capacities(site, design))
        .collect()
}

/// A risk weight makes profit count for more, and so makes it pay to break a limit that would have held.
fn softened_capacities(site: &Site, design: &Design) -> Option<String> {
    let (risk, parts) = (&site.scenario.risk, &design.parts);
    let penalties = [parts.hoisting_penalty, parts.processing_penalty, parts.development_penalty];
    let broken = design.capacities.iter().zip(penalties).filter(|(_, penalty)| *penalty < 0.0);
    let names: Vec<&str> = broken.map(|(capacity, _)| &capacity.name[..]).collect();
    (risk.weight > 0.0 && !risk.firm_capacities && !names.is_empty()).then(|| {
        format!(
            "The design is over its capacity for {}. “Weight on the downside” counts profit {} times and the penalties \
             once, which softens the limits. Turn on “Keep capacities firm” to count both alike.",
            names.join(" and "),
            number(1.0 + risk.weight)
        )
    })
}

/// The cut-off holds on what the search sees, and the rows may show other realisations, or exact solids.
fn grades_below_cutoff(site: &Site, design: &Design) -> Option<String> {
    let cutoff = site.scenario.economics.stope_cutoff?;
    let grades = design.stopes.iter().map(|stope| stope.grade * stope.ore / stope.tonnes);
    let below: Vec<f64> = grades.filter(|&grade| grade < cutoff * (1.0 - UNSEEN_SHORTFALL)).collect();
    let least = number(below.iter().copied().reduce(f64::min)?);
    let cause = match (design.risk.set, design.sampling) {
        (RiskSet::Validation, _) => {
            "the design realisations, and the figures shown are from the validation ones"
        }
        (RiskSet::Design, Some(_)) => {
            "the search's samples of the rock, and the figures shown are from the exact solids"
        }
        (RiskSet::Design, None) => return None,
    };
    Some(format!(
        "The stope cut-off holds on {cause}. On those, it is missed by {} of the stopes, of which the poorest has {least} {}.",
        below.len(),
        site.valuation.grade_unit.symbol(),
    ))
}

fn access_through_stopes(site: &Site, design: &Design) -> Option<String> {
    let access = design.accesses.iter().find(|access| access.chosen)?;
    let line: Vec<Point> = access.points.iter().map(|&point| site.frame.to_mine(point)).collect();
    let crossed = design.stopes.iter().filter(|stope| {
        let solid = Solid::of_corners(&site.frame, &stope.corners());
        line.windows(2).any(|leg| solid.is_crossed_by([leg[0], leg[1]]))
    });
    let ids: Vec<String> = crossed.map(|stope| stope.id.to_string()).collect();
    let stopes = match ids.len() {
        0 => return None,
        1 => format!("stope {}", ids[0]),
        count if count <= MOST_LISTED => format!("stopes {}", ids.join(", ")),
        count => format!("{count} stopes"),
    };
    Some(format!(
        "Access \"{}\" passes through {stopes}, so mining would destroy it. Move it, or give it a pillar that keeps \
         the stopes away.",
        access.name
    ))
}
