//! The splits that would rule out a node's mix, kind by kind.

use super::record::{Split, Subject};
use super::{on_footprint, on_height, use_or_skip};
use crate::candidates::ALONG;
use crate::solver::instance::{Instance, StopeId};
use crate::solver::joint::{Fraction, Joint};
use crate::solver::master::{Mix, TRACE};
use crate::solver::node::{Decision, Rules};
use crate::solver::relaxation::Relaxation;
use std::collections::{BTreeMap, BTreeSet};

/// A weight nearer to whole than this is whole: it is a sum of several, each with its rounding noise.
const LEAST_DOUBT: f64 = 10.0 * TRACE;
/// A master that is only approached gives about this much weight to levels that it does not want.
const LEAST_BLURRED_DOUBT: f64 = 0.05;
/// Blocks by which the faces at one end of a drift must differ, on average, for the difference to be more than noise.
const LEAST_SPREAD: f64 = 0.01;
/// A level is at a contact that matters if its doubt times its cliques' prices is this share of the bound.
const LEAST_STAKE: f64 = 1e-3;

/// A split, and how much is at stake in it beside others of its kind.
pub struct Doubt {
    pub stake: f64,
    pub split: Split,
}

/// From the kind that usually tells most to the one that tells least. `levels` has how far the mix opens each.
pub fn by_kind(
    instance: &Instance,
    relaxation: &Relaxation,
    joint: Option<&Joint>,
    levels: &[f64],
) -> Vec<Vec<Doubt>> {
    let (rules, mut kinds) = (&relaxation.rules, Vec::new());
    if let Some(mix) = relaxation.mix() {
        let of_levels = on_levels(rules, mix, levels);
        kinds = vec![
            at_contacts(instance, relaxation, &of_levels),
            on_depths(instance, rules, mix),
            of_levels,
            on_drifts(instance, rules, mix, levels),
            on_panels(instance, rules, mix, levels),
            on_footprints(instance, rules, mix, levels),
        ];
    }
    kinds.extend(
        joint.filter(|_| relaxation.joint_rounds() > 0).map(|joint| on_fractions(instance, rules, joint)),
    );
    kinds.iter_mut().for_each(|kind| kind.retain(|doubt| doubt.stake > LEAST_DOUBT));
    kinds
}

/// How far a weight is from being whole.
fn doubt(weight: f64) -> f64 {
    weight.min(1.0 - weight)
}

/// `weight` is the share of the mix that the first side keeps.
fn in_doubt(subject: Subject, weight: f64, sides: [Decision; 2]) -> Doubt {
    Doubt { stake: doubt(weight), split: Split { subject, sides, cuts: [1.0 - weight, weight] } }
}

/// Levels at a dear contact gain most from being partly open, and the others only follow them.
fn at_contacts(instance: &Instance, relaxation: &Relaxation, of_levels: &[Doubt]) -> Vec<Doubt> {
    let weigh = |Doubt { stake, split }: &Doubt| {
        let Subject::Level(level) = split.subject else { return None };
        let own = relaxation.centre.contacts.iter().filter(|(contact, _)| contact.touches(instance, level));
        let stake = stake * own.map(|(_, price)| price).sum::<f64>();
        (stake > LEAST_STAKE * relaxation.bound.abs())
            .then(|| Doubt { stake: stake / instance.money_unit, split: split.clone() })
    };
    of_levels.iter().filter_map(weigh).collect()
}

fn on_depths(instance: &Instance, rules: &Rules, mix: &Mix) -> Vec<Doubt> {
    let sinking = &instance.accesses[rules.access].sinking;
    let mut deeper = 0.0;
    let steps = mix.bottoms.windows(2).filter(|pair| sinking[pair[0].0] > sinking[pair[1].0].max(rules.sunk));
    let on_depth = |pair: &[(usize, f64)]| {
        let (level, weight) = pair[0];
        deeper += weight;
        in_doubt(Subject::Depth(level), deeper, [Decision::SinkTo(level), Decision::StayAbove(level)])
    };
    steps.map(on_depth).collect()
}

fn on_levels(rules: &Rules, mix: &Mix, weights: &[f64]) -> Vec<Doubt> {
    let free = rules.usable().filter(|&level| {
        !rules.levels[level].open && (mix.exact || doubt(weights[level]) > LEAST_BLURRED_DOUBT)
    });
    free.map(|level| {
        in_doubt(Subject::Level(level), weights[level], [Decision::Open(level), Decision::Close(level)])
    })
    .collect()
}

/// Splits each end of a drift at the mix's mean face.
fn on_drifts(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Vec<Doubt> {
    let is_priced = mix.prices.per_drift_metre(instance) > 0.0;
    let at = instance.accesses[rules.access].at;
    let of_end = |(level, end): (usize, usize)| {
        // Faces count outward, and any on the other side of the access costs what the access's own does.
        let outward = [-1.0, 1.0][end];
        let block = instance.site.frame.size[ALONG];
        let face = |along: f64| (outward * (along / block).round()).max((outward * at).floor());
        let plans = mix.plans.iter().filter(|(plan, _)| plan.level == level);
        let faces = plans.map(|(plan, weight)| (face(plan.along[end]), weight / levels[level]));
        let mean: f64 = faces.clone().map(|(face, weight)| face * weight).sum();
        let spread: f64 = faces.clone().map(|(face, weight)| (face - mean).abs() * weight).sum();
        let reaching: f64 = faces.filter(|&(face, _)| face > mean).map(|(_, weight)| weight).sum();
        let face = (outward * (mean.floor() + 1.0)) as u32;
        let sides = [Decision::Reach { level, end, face }, Decision::StopShort { level, end, face }];
        let doubt = in_doubt(Subject::Drift(level, end), reaching, sides);
        (spread > LEAST_SPREAD).then_some(Doubt { stake: spread * levels[level], ..doubt })
    };
    let open = rules
        .usable()
        .filter(|&level| is_priced && levels[level] > 0.0 && instance.levels[level].cuboids().is_some());
    open.flat_map(|level| [(level, 0), (level, 1)]).filter_map(of_end).collect()
}

fn on_panels(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Vec<Doubt> {
    let undecided = |(level, candidate): StopeId| {
        let panel = instance.levels[level].panels()?.held(candidate).panel;
        (!rules.levels[level].has_decided(panel)).then_some(panel)
    };
    let on_panel =
        |((level, panel), weight)| in_doubt(Subject::Panel(level, panel), weight, use_or_skip(level, panel));
    shares(rules, mix, levels, &undecided).into_iter().map(on_panel).collect()
}

/// How much of each level's weight is on plans that have a candidate with each number.
fn shares(
    rules: &Rules,
    mix: &Mix,
    levels: &[f64],
    number: &dyn Fn(StopeId) -> Option<u32>,
) -> BTreeMap<(usize, u32), f64> {
    // A mix that is only approached leaves out its faintest plans, so shares are taken of what is left.
    let mut shares = BTreeMap::new();
    for (plan, weight) in mix.plans.iter().filter(|(plan, _)| !rules.levels[plan.level].closed) {
        for number in plan.ids().filter_map(number).collect::<BTreeSet<u32>>() {
            *shares.entry((plan.level, number)).or_insert(0.0) += weight / levels[plan.level];
        }
    }
    shares
}

fn on_footprints(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Vec<Doubt> {
    let footprint = |(level, candidate): StopeId| Some(instance.levels[level].footprint_of(candidate));
    let shares = shares(rules, mix, levels, &footprint);
    let free = shares.into_iter().filter(|&((level, footprint), _)| !rules.levels[level].requires(footprint));
    let on_each = |((level, footprint), weight): ((usize, u32), f64)| {
        let first = instance.levels[level].candidates_on(footprint).start;
        let size = instance.levels[level].amounts(first)[0] / instance.units[0];
        let doubt =
            in_doubt(Subject::Footprint(level, footprint), weight, on_footprint(instance, level, first));
        Doubt { stake: doubt.stake * (1.0 + size), ..doubt }
    };
    free.map(on_each).collect()
}

pub fn on_heights(instance: &Instance, rules: &Rules, mix: &Mix, levels: &[f64]) -> Option<[Decision; 2]> {
    let doubts = shares(rules, mix, levels, &|(_, candidate)| Some(candidate))
        .into_iter()
        .map(|(stope, weight)| (doubt(weight), stope));
    let (_, (level, candidate)) =
        doubts.filter(|(doubt, _)| *doubt > LEAST_DOUBT).max_by(|a, b| a.0.total_cmp(&b.0))?;
    on_height(instance, rules, level, candidate)
}

/// The joint programme may last have run under other rules.
fn on_fractions(instance: &Instance, rules: &Rules, joint: &Joint) -> Vec<Doubt> {
    let is_free = |stope @ (level, candidate): StopeId| {
        !rules.levels[level].bans(candidate) && !rules.levels[level].obstructs(instance, stope)
    };
    let free = joint.fractions(rules).into_iter().filter(|each| each.is_at_contact && is_free(each.stope));
    let on_each = |Fraction { stope: (level, candidate), share, .. }| {
        let table = &instance.levels[level];
        let subject = Subject::Footprint(level, table.footprint_of(candidate));
        let doubt = in_doubt(subject, share, on_footprint(instance, level, candidate));
        Doubt { stake: doubt.stake * table.reward(candidate) / instance.money_unit, ..doubt }
    };
    free.map(on_each).collect()
}
