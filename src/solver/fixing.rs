//! Makes a layout of the joint programme's fractions, by fixing what it is surest of, a little at a time.

use super::draft::Draft;
use super::instance::{Instance, StopeId};
use super::joint::{Fraction, Joint};
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::Plan;
use super::pricing::Pricer;
use super::rounding::drop_clashes;
use crate::order::Arrange;

/// Steps after each fixing of levels, and of stopes, which disturb less.
const LEVEL_STEPS: usize = 100;
const STOPE_STEPS: usize = 50;
/// By then a thousandth of the stopes is left at most.
const MOST_FIXINGS: usize = 40;
/// Each fixing takes what the programme is this sure of, and this share of the rest.
const SURE: f64 = 0.9;
const FIXED_SHARE: f64 = 0.2;
/// A stope or a level with no more of a share than this is not wanted.
const FAINT_STOPE: f64 = 0.05;
const FAINT_LEVEL: f64 = 0.25;

/// A layout under a node's rules. Nothing if there is no joint programme.
pub async fn fix_stopes(
    instance: &Instance<'_>,
    rules: &Rules,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Draft>, Halt> {
    let Some(mut joint) = pricer.joint.clone() else { return Ok(None) };
    let (mut rules, began) = (rules.clone(), monitor.seconds());
    while fix_levels(instance, &joint, &mut rules) {
        joint.run(instance, &rules, LEVEL_STEPS, &mut pricer.packer, monitor).await?;
    }
    for fixings in 0.. {
        joint.run(instance, &rules, STOPE_STEPS, &mut pricer.packer, monitor).await?;
        // The sweep plans the rest of a level better than fixing would.
        let mut free = joint.fractions(&rules);
        free.retain(|each| each.is_at_contact || pricer.packer.is_hard(each.stope.0));
        free.retain(|each| !each.is_required && each.share > FAINT_STOPE);
        if fixings == MOST_FIXINGS || free.iter().all(|each| each.share > SURE) {
            break;
        }
        let fitting = that_fit(instance, &rules, free);
        let fixed = &fitting[..count_to_fix(fitting.iter().map(|each| each.share), FIXED_SHARE)];
        fixed.iter().for_each(|each| rules.apply(instance, &require(instance, each.stope)));
    }
    let mut stopes: Vec<StopeId> =
        that_fit(instance, &rules, joint.fractions(&rules)).iter().map(|each| each.stope).collect();
    let draft = drop_clashes(instance, rules.access, &Plan::of_each_level(instance, &mut stopes));
    monitor.timings.layouts += monitor.seconds() - began;
    Ok(Some(draft))
}

/// Opens some of the levels that are wanted. False once none is, when it closes the rest.
fn fix_levels(instance: &Instance, joint: &Joint, rules: &mut Rules) -> bool {
    let mut free: Vec<usize> = rules.usable().filter(|&level| !rules.levels[level].open).collect();
    free.arrange_by(|&a, &b| joint.open(b).total_cmp(&joint.open(a)));
    let count = count_to_fix(
        free.iter().map(|&level| joint.open(level)).filter(|&open| open > FAINT_LEVEL),
        FIXED_SHARE,
    );
    for &level in &free[..count] {
        if !rules.levels[level].closed {
            rules.apply(instance, &Decision::Open(level));
        }
    }
    if count == 0 {
        free.into_iter().for_each(|level| rules.apply(instance, &Decision::Close(level)));
    }
    count > 0
}

/// Of shares that are sorted from the highest down: those that are sure, and a part of the rest.
pub fn count_to_fix(shares: impl Iterator<Item = f64>, part: f64) -> usize {
    let (sure, all) = shares.fold((0, 0), |(sure, all), share| (sure + usize::from(share > SURE), all + 1));
    sure + (part * (all - sure) as f64).ceil() as usize
}

fn require(instance: &Instance, (level, candidate): StopeId) -> Decision {
    Decision::Require(level, instance.levels[level].footprint_of(candidate))
}

/// Those that are required already, and those that clash with none before them.
fn that_fit(instance: &Instance, rules: &Rules, mut stopes: Vec<Fraction>) -> Vec<Fraction> {
    let mut rules = rules.clone();
    stopes.retain(|&Fraction { stope, is_required, .. }| {
        let fits = !rules.levels[stope.0].obstructs(instance, stope);
        if fits {
            rules.apply(instance, &require(instance, stope));
        }
        fits || is_required
    });
    stopes
}
