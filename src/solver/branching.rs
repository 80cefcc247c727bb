//! Splits a node in two: on depth, levels, drifts, panels, footprints or heights, whichever is first in doubt.

use super::instance::{Instance, StopeId};
use super::joint::Joint;
use super::master::{Mix, TRACE};
use super::node::{Decision, Rules};
use super::relaxation::Relaxation;
use crate::candidates::{ALONG, Panels};
use crate::order::Arrange;
use std::collections::{BTreeMap, BTreeSet};

/// A weight nearer to whole than this is whole: it is a sum of several, each with its rounding noise.
const LEAST_DOUBT: f64 = 10.0 * TRACE;
/// A master that is only approached gives about this much weight to levels that it does not want.
const LEAST_BLURRED_DOUBT: f64 = 0.05;
/// Blocks by which the faces at one end of a drift must differ, on average, for the difference to be more than noise.
const LEAST_SPREAD: f64 = 0.01;

/// Nothing if the rules leave no choice at all.
pub fn split(instance: &Instance, relaxation: &Relaxation, joint: Option<&Joint>) -> Option<[Decision; 2]> {
    let (rules, levels) = (&relaxation.rules, relaxation.level_weights());
    let on_mix = relaxation.mix().and_then(|mix| {
        on_depth(instance, rules, mix)
            .or_else(|| on_level(rules, mix, &levels))
            .or_else(|| on_drift(instance, rules, mix, &levels))
            .or_else(|| on_panel(instance, rules, mix, &levels))
            .or_else(|| on_stope(instance, rules, mix, &levels))
    });
    let on_joint = || on_fraction(instance, rules, joint.filter(|_| relaxation.joint_rounds() > 0)?);
    on_mix.or_else(on_joint).or_else(|| on_anything(instance, relaxation))
}

/// How far a weight is from being whole.
fn doubt(weight: f64) -> f64 {
    weight.min(1.0 - weight)
}

/// `weight` is that of the first side.
fn likelier_first(weight: f64, [first, second]: [Decision; 2]) -> [Decision; 2] {
    if weight >= 0.5 { [first, second] } else { [second, first] }
}

fn most_doubtful<T>(choices: impl Iterator<Item = (f64, T)>) -> Option<T> {
    choices
        .filter(|(doubt, _)| *doubt > LEAST_DOUBT)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, choice)| choice)
}

fn on_depth(instance: &Instance, rules: &Rules, mix: &Mix) -> Option<[Decision; 2]> {
    let sinking = &instance.accesses[rules.access].sinking;
    let mut deeper = 0.0;
    let splits =
        mix.bottoms.windows(2).filter(|pair| sinking[pair[0].0] > sinking[pair[1].0].max(rules.sunk));
    most_doubtful(splits.map(|pair| {
        deeper += pair[0].1;
        (doubt(deeper), likelier_first(deeper, [Decision::SinkTo(pair[0].0), Decision::StayAbove(pair[0].0)]))
    }))
}

fn on_level(rules: &Rules, mix: &Mix, weights: &[f64]) -> Option<[Decision; 2]> {
    let free = rules.usable().filter(|&level| {
        !rules.levels[level].open && (mix.exact || doubt(weights[level]) > LEAST_BLURRED_DOUBT)
    });
    most_doubtful(free.map(|level| (doubt(weights[level]), [Decision::Open(level), Decision::Close(level)])))
}

/// Splits the end of a drift over which the mix disagrees most, at its mean face.
fn on_drift(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Option<[Decision; 2]> {
    if instance.drift_cost + mix.prices.totals[instance.drift_channel()] <= 0.0 {
        return None;
    }
    let at = instance.accesses[rules.access].at;
    let of_end = |(level, end): (usize, usize)| {
        // Faces count outward, and any on the other side of the access costs what the access's own does.
        let outward = [-1.0, 1.0][end];
        let block = instance.site.frame.size[ALONG];
        let face = |along: f64| (outward * (along / block).round()).max((outward * at).floor());
        let plans = mix.plans.iter().filter(|(plan, _)| plan.level == level);
        let faces = plans.map(|(plan, weight)| (face(plan.along[end]), weight / levels[level]));
        let mean: f64 = faces.clone().map(|(face, weight)| face * weight).sum();
        let spread: f64 = faces.map(|(face, weight)| (face - mean).abs() * weight).sum();
        let face = (outward * (mean.floor() + 1.0)) as u32;
        let sides = [Decision::Reach { level, end, face }, Decision::StopShort { level, end, face }];
        (if spread > LEAST_SPREAD { spread * levels[level] } else { 0.0 }, sides)
    };
    let open =
        rules.usable().filter(|&level| levels[level] > 0.0 && instance.levels[level].cuboids().is_some());
    most_doubtful(open.flat_map(|level| [(level, 0), (level, 1)]).map(of_end))
}

fn on_panel(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Option<[Decision; 2]> {
    let mut weights = BTreeMap::new();
    for (plan, weight) in mix.plans.iter().filter(|(plan, _)| !rules.levels[plan.level].closed) {
        let Some(stock) = instance.levels[plan.level].panels() else { continue };
        let panels: BTreeSet<u32> =
            plan.stopes.iter().map(|&candidate| stock.held(candidate).panel).collect();
        for panel in panels.into_iter().filter(|&panel| !rules.levels[plan.level].has_decided(panel)) {
            *weights.entry((plan.level, panel)).or_insert(0.0) += weight / levels[plan.level];
        }
    }
    most_doubtful(
        weights.into_iter().map(|((level, panel), weight)| (doubt(weight), use_or_skip(level, panel))),
    )
}

fn use_or_skip(level: usize, panel: u32) -> [Decision; 2] {
    [Decision::Use(level, panel), Decision::Skip(level, panel)]
}

fn on_stope(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Option<[Decision; 2]> {
    // A mix that is only approached leaves out its faintest plans, so shares are taken of what is left.
    let (mut footprints, mut candidates) = (BTreeMap::new(), BTreeMap::new());
    for (plan, weight) in mix.plans.iter().filter(|(plan, _)| !rules.levels[plan.level].closed) {
        let weight = weight / levels[plan.level];
        for &candidate in &plan.stopes {
            let footprint = instance.levels[plan.level].footprint_of(candidate);
            *footprints.entry((plan.level, footprint)).or_insert(0.0) += weight;
            *candidates.entry((plan.level, candidate)).or_insert(0.0) += weight;
        }
    }
    let size =
        |level: usize, candidate: u32| instance.levels[level].amounts(candidate)[0] / instance.units[0];
    let free = footprints.iter().filter(|((level, footprint), _)| !rules.levels[*level].requires(*footprint));
    let by_footprint = free.map(|(&(level, footprint), &weight)| {
        let first = instance.levels[level].candidates_on(footprint).start;
        (doubt(weight) * (1.0 + size(level, first)), (level, first))
    });
    let by_height = candidates.iter().map(|(&stope, &weight)| (doubt(weight), stope));
    match most_doubtful(by_footprint) {
        Some((level, candidate)) => Some(on_footprint(instance, level, candidate)),
        None => most_doubtful(by_height)
            .and_then(|(level, candidate)| on_height(instance, rules, level, candidate)),
    }
}

/// The joint programme may last have run under other rules.
fn on_fraction(instance: &Instance, rules: &Rules, joint: &Joint) -> Option<[Decision; 2]> {
    let is_free = |stope @ (level, candidate): StopeId| {
        !rules.levels[level].bans(candidate) && !rules.levels[level].obstructs(instance, stope)
    };
    let free = joint.fractions(rules).into_iter().filter(|each| each.is_at_contact && is_free(each.stope));
    let stake = |(level, candidate): StopeId, share: f64| {
        doubt(share) * instance.levels[level].reward(candidate) / instance.money_unit
    };
    let (level, candidate) = most_doubtful(free.map(|each| (stake(each.stope, each.share), each.stope)))?;
    Some(on_footprint(instance, level, candidate))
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
