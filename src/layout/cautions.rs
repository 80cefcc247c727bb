//! What a design's reader should know, although it keeps the rules.

use super::Design;
use super::rules::ungraded;
use crate::blocks::Point;
use crate::candidates::{Site, Solid};

/// A list of stopes names no more than this many.
const MOST_LISTED: usize = 8;

pub fn cautions(site: &Site, design: &Design) -> Vec<String> {
    let overridden =
        site.choices.locked.iter().filter(|locked| ungraded(site, &locked.what).is_some()).count();
    let locks = (overridden > 0).then(|| {
        format!(
            "Of the locked stopes, {overridden} would not have passed the loss screen, the stope cut-off or the \
             zone's share of the metal. A lock overrides those."
        )
    });
    access_through_stopes(site, design).into_iter().chain(locks).collect()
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
