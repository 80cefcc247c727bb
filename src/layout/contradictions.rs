//! Finds the planner's choices that no layout could meet together.

use super::rules::{conflict, misfit};
use crate::candidates::{ALONG, ChoiceEntry, Chosen, LevelAt, Site, Stope, UP, overlap, same_level, widened};
use crate::error::{Error, Problem, Result};
use crate::words::number;

/// More than this would hide each other, and pairs of locks can be millions.
const MOST_NAMED: usize = 50;

/// Fails with each contradiction, in the field of one choice and naming the other.
pub fn check_choices(site: &Site) -> Result<()> {
    let choices = &site.choices;
    let level_of = |stope: &Stope| (stope.zone(), site.solid(stope).up[0]);
    let of_locks = choices.locked.iter().map(|locked| (locked.entry, level_of(&locked.what)));
    let mut open: Vec<(ChoiceEntry, LevelAt)> = Vec::new();
    for (entry, level) in choices.forced.iter().map(|forced| (forced.entry, forced.what)).chain(of_locks) {
        if open.iter().all(|&(_, known)| !same_level(known, level)) {
            open.push((entry, level));
        }
    }
    let alone = choices.locked.iter().filter_map(|locked| of_stope(site, locked));
    let levels = (0..open.len()).filter_map(|index| of_level(site, open[index], &open[..index]));
    let pairs = choices.locked.iter().enumerate().filter_map(|(index, locked)| {
        let (stope, level) = (&locked.what, level_of(&locked.what));
        let clashes = |other: &&Chosen<Stope>| {
            (stope.level() == other.what.level() || stope.zone() != other.what.zone())
                && site.adjacent(level, level_of(&other.what))
                && conflict(site, stope, &other.what).is_some()
        };
        let earlier = &choices.locked[..index];
        let too_close = |other: &Chosen<Stope>| format!("this stope leaves too thin a pillar beside {}", other.entry);
        let staggered = || {
            let other = earlier.iter().find(|other| are_staggered(site, stope, &other.what))?;
            Some(format!(
                "this stope is less than a rib pillar along strike from {}, so it must have the same start, length \
                 and height",
                other.entry
            ))
        };
        earlier.iter().find(clashes).map(too_close).or_else(staggered).map(|fault| locked.entry.problem(fault))
    });
    Error::unless_empty(
        alone.chain(levels).chain(pairs).chain(in_every_pillar(site)).take(MOST_NAMED).collect(),
    )
}

/// For forced levels that only a search could show to be beyond any layout.
pub fn unmet_levels(site: &Site) -> Problem {
    let floors: Vec<String> = site.choices.forced.iter().map(|forced| elevation(site, forced.what)).collect();
    let message = format!(
        "no layout can open every forced level (at {}): on one of them, each stope breaks a rule, stands in the \
         access's pillar or is too close to a stope that must be mined",
        floors.join(" and ")
    );
    Problem::in_field("choices.forced_levels", message)
}

fn elevation(site: &Site, (_, floor): LevelAt) -> String {
    number(site.frame.to_user([0.0, 0.0, floor])[UP])
}

/// Whether two fitted stopes of one level stand side by side in different panels, which the search does not allow.
fn are_staggered(site: &Site, a: &Stope, b: &Stope) -> bool {
    let (Stope::Fitted(first), Stope::Fitted(second)) = (a, b) else { return false };
    let (lattice, rib) = (site.lattice(first.zone), site.zones[first.zone].metres.pillars[ALONG]);
    a.level() == b.level()
        && first.place != second.place
        && overlap(widened(lattice.along(first.place), rib), lattice.along(second.place))
}

fn of_stope(site: &Site, locked: &Chosen<Stope>) -> Option<Problem> {
    let barred = site.choices.barring(&site.solid(&locked.what));
    let fault = barred.map(|barrier| format!("takes the ground of {}", barrier.entry));
    let fault = fault.or_else(|| misfit(site, &locked.what).map(String::from))?;
    Some(locked.entry.problem(format!("this stope is locked, but it {fault}")))
}

fn of_level(
    site: &Site,
    (entry, level): (ChoiceEntry, LevelAt),
    earlier: &[(ChoiceEntry, LevelAt)],
) -> Option<Problem> {
    let forbidden = site.choices.forbidding(level).map(|other| format!("it is also {}", other.entry));
    let crowded = || {
        let &(other, at) =
            earlier.iter().find(|&&(_, other)| other.0 == level.0 && site.adjacent(level, other))?;
        Some(format!(
            "that leaves too thin a sill pillar to the level at {}, which {} needs",
            elevation(site, at),
            other
        ))
    };
    let fault = forbidden.or_else(crowded)?;
    Some(entry.problem(format!("this needs the level at {}, but {fault}", elevation(site, level))))
}

fn in_every_pillar(site: &Site) -> Option<Problem> {
    let blockers = site.development.iter().map(|access| {
        site.choices.locked.iter().find(|locked| access.has_in_pillar(&site.solid(&locked.what)))
    });
    let blockers: Vec<&Chosen<Stope>> = blockers.collect::<Option<_>>()?;
    let pillars = blockers.iter().zip(&site.scenario.accesses);
    let pillars: Vec<String> = pillars
        .map(|(locked, access)| format!("{} is in the pillar of \"{}\"", locked.entry, access.name))
        .collect();
    Some(blockers.first()?.entry.problem(format!("no access is left: {}", pillars.join(", and "))))
}
