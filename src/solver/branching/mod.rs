//! Splits a node in two: on levels, depth, drifts, panels, footprints or heights, whichever promises most.

mod doubts;
mod record;

pub use record::{Origin, Record, Split};

use super::instance::{Instance, StopeId};
use super::joint::Joint;
use super::node::{Decision, Rules};
use super::relaxation::Relaxation;
use crate::candidates::Panels;
use crate::order::Arrange;
use doubts::Doubt;
use record::Subject;

/// The first doubt of the first kind is taken unless the record promises this many times as much of another.
const EDGE: f64 = 1.5;
/// Until a level is this nearly open, a split within it would take the credit for opening it.
const OPEN: f64 = 0.95;
/// A mix below the cutoff is still taken to have this share of the bound's gap to close.
const LEAST_GAP: f64 = 0.1;

/// Nothing if the rules leave no choice at all.
pub fn split(
    instance: &Instance,
    relaxation: &Relaxation,
    joint: Option<&Joint>,
    record: &Record,
    cutoff: f64,
) -> Option<Split> {
    let levels = relaxation.level_weights();
    let kinds = doubts::by_kind(instance, relaxation, joint, &levels);
    let Some(usual) = kinds.iter().find_map(|kind| highest_stake(kind.iter())) else {
        let on_mix =
            relaxation.mix().and_then(|mix| doubts::on_heights(instance, &relaxation.rules, mix, &levels));
        return on_mix.or_else(|| on_anything(instance, relaxation)).map(Split::other);
    };
    let is_fair = |doubt: &&Doubt| match doubt.split.subject {
        Subject::Drift(level, _) | Subject::Panel(level, _) | Subject::Footprint(level, _) => {
            levels[level] > OPEN
        }
        _ => true,
    };
    let is_known = |doubt: &&Doubt| record.knows(&doubt.split);
    let known = kinds.iter().flatten().filter(is_fair).filter(is_known).map(|doubt| &doubt.split);
    let untried = kinds
        .iter()
        .filter_map(|kind| highest_stake(kind.iter().filter(is_fair).filter(|doubt| !is_known(doubt))));

    let gap = (relaxation.estimate() - cutoff).max(LEAST_GAP * (relaxation.bound - cutoff));
    let rivals = known.chain(untried).map(|split| (record.promise(split, gap), split));
    let first = (EDGE * record.promise(usual, gap), usual);
    let (_, best) = rivals.fold(first, |best, next| if next.0 > best.0 { next } else { best });
    Some(best.clone())
}

fn highest_stake<'a>(doubts: impl Iterator<Item = &'a Doubt>) -> Option<&'a Split> {
    doubts.max_by(|a, b| a.stake.total_cmp(&b.stake)).map(|doubt| &doubt.split)
}

fn use_or_skip(level: usize, panel: u32) -> [Decision; 2] {
    [Decision::Use(level, panel), Decision::Skip(level, panel)]
}

pub fn on_footprint(instance: &Instance, level: usize, candidate: u32) -> [Decision; 2] {
    let footprint = instance.levels[level].footprint_of(candidate);
    let candidates = instance.levels[level].candidates_on(footprint);
    [Decision::Require(level, footprint), Decision::Ban(level, candidates)]
}

/// Parts the heights that a footprint has left, next to `candidate`.
fn on_height(instance: &Instance, rules: &Rules, level: usize, candidate: u32) -> Option<[Decision; 2]> {
    let table = &instance.levels[level];
    let all = table.candidates_on(table.footprint_of(candidate));
    let any_left = |mut range: std::ops::Range<u32>| range.any(|other| !rules.levels[level].bans(other));
    let at = [candidate + 1, candidate]
        .into_iter()
        .find(|&at| any_left(all.start..at) && any_left(at..all.end))?;
    Some([Decision::Ban(level, at..all.end), Decision::Ban(level, all.start..at)])
}

/// The mix is whole, or there is none, and still the bound stands above it: a wide level is loose, or
/// the master failed. Deciding anything at all brings the end nearer.
fn on_anything(instance: &Instance, relaxation: &Relaxation) -> Option<[Decision; 2]> {
    let rules = &relaxation.rules;
    let mut plans = relaxation.nearest_plans();
    let looseness = |level: usize| relaxation.priced[level].looseness();
    plans.arrange_by(|a, b| looseness(b.level).total_cmp(&looseness(a.level)));
    if let Some(plan) = plans.iter().find(|plan| !rules.levels[plan.level].open) {
        return Some([Decision::Open(plan.level), Decision::Close(plan.level)]);
    }
    let planned = plans.iter().flat_map(|plan| plan.ids());
    let all = rules.usable().flat_map(|level| instance.levels[level].candidates().map(move |c| (level, c)));
    let on_candidate = |(level, candidate): StopeId| {
        let (table, level_rules) = (&instance.levels[level], &rules.levels[level]);
        match table.panels().map(|stock| stock.held(candidate).panel) {
            Some(panel) if !level_rules.used.contains(&panel) => {
                is_undecided(instance, rules, level, panel).then(|| use_or_skip(level, panel))
            }
            _ if level_rules.requires(table.footprint_of(candidate)) => {
                on_height(instance, rules, level, candidate)
            }
            _ => (!level_rules.obstructs(instance, (level, candidate)))
                .then(|| on_footprint(instance, level, candidate)),
        }
    };
    let panels = |level: usize| {
        let count = instance.levels[level].panels().map_or(0, |stock| stock.panels.len() as u32);
        (0..count)
            .filter(move |&panel| is_undecided(instance, rules, level, panel))
            .map(move |panel| use_or_skip(level, panel))
    };
    let mut free = planned.chain(all).filter(|&(level, candidate)| !rules.levels[level].bans(candidate));
    free.find_map(on_candidate).or_else(|| rules.usable().flat_map(panels).next())
}

/// Whether a panel is neither skipped, nor used, nor within a rib pillar of one that is.
fn is_undecided(instance: &Instance, rules: &Rules, level: usize, panel: u32) -> bool {
    let crowds = |stock: &Panels| rules.levels[level].used.iter().any(|&other| stock.crowd(panel, other));
    !rules.levels[level].has_decided(panel) && !instance.levels[level].panels().is_some_and(crowds)
}
