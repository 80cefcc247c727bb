//! Finds the planner's choices that no layout could meet together.

use super::rules::{conflict, misfit};
use crate::candidates::{ChoiceEntry, Chosen, LevelAt, Site, Stope, UP, same_level};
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
        let other = choices.locked[..index].iter().find(clashes)?;
        Some(locked.entry.problem(format!("this stope leaves too thin a pillar beside {}", other.entry)))
    });
    Error::unless_empty(
        alone.chain(levels).chain(pairs).chain(in_every_pillar(site)).take(MOST_NAMED).collect(),
    )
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
    let elevation = |(_, floor): LevelAt| number(site.frame.to_user([0.0, 0.0, floor])[UP]);
    let forbidden = site.choices.forbidding(level).map(|other| format!("it is also {}", other.entry));
    let crowded = || {
        let &(other, at) =
            earlier.iter().find(|&&(_, other)| other.0 == level.0 && site.adjacent(level, other))?;
        Some(format!(
            "that leaves too thin a sill pillar to the level at {}, which {} needs",
            elevation(at),
            other
        ))
    };
    let fault = forbidden.or_else(crowded)?;
    Some(entry.problem(format!("this needs the level at {}, but {fault}", elevation(level))))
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
