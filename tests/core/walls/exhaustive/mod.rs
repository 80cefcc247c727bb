//! The solver against an exhaustive search that shares none of its code, on seeded tiny veins.

mod counting;
mod geometry;
mod layouts;
mod mine;
mod planner;
mod rule;
mod search;
mod stopes;

use super::{load, run, within};
use crate::exhaustive::blames_choices;
use crate::exhaustive::drive::without_limits;
use layouts::share_panel;
use mine::{Kind, Mine};
use planner::Demand;
use rule::Rule;
use search::best_above;
use std::collections::BTreeMap;
use stopes::{Candidate, Rules};
use stopewise::blocks::BlockModel;
use stopewise::candidates::{Site, Stope};
use stopewise::error::ErrorKind;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Progress, Solution, Status, Thresholds, Unattended};

/// Each rule must change the optimum of at least this many mines, and each trait be seen in as many optima.
const BINDING: usize = 3;
/// A mine with more stopes than this to value is left out.
const MOST_STOPES: usize = 4_000;

/// The lowest bound that a search has shown. Its clock stands still, so a time limit of 0 gives a whole first layout.
struct LowestBound(f64);

impl Host for LowestBound {
    fn now(&self) -> f64 {
        0.0
    }

    fn report(&mut self, progress: &Progress) {
        self.0 = self.0.min(progress.bound);
    }
}

fn noise(objective: f64) -> f64 {
    1e-7 * objective.abs().max(1e4)
}

/// A solution's stopes, which must keep the oracle's rules and earn what it says.
fn checked<'a>(
    rules: Rules,
    candidates: &'a [Candidate],
    solution: &Solution,
    seed: u64,
) -> Vec<&'a Candidate> {
    let chosen: Vec<_> =
        candidates.iter().filter(|own| solution.layout.stopes.contains(&own.stope)).collect();
    assert_eq!(chosen.len(), solution.layout.stopes.len(), "seed {seed}: a stope is not allowed");
    for (index, a) in chosen.iter().enumerate() {
        let clashes = |b: &&Candidate| rules.panels_clash(a, b) || rules.too_close(a, b);
        assert!(!chosen[..index].iter().any(clashes), "seed {seed}: two stopes clash");
    }
    let access = &rules.accesses()[solution.layout.access];
    assert!(rules.keeps_clear(access, &chosen), "seed {seed}: a stope is in the access's pillar");
    let is_met = |demand: Demand| chosen.iter().any(|stope| demand.is_met_by(stope));
    assert!(rules.demands().all(is_met), "seed {seed}: a choice is not kept");
    let (own, said) = (rules.objective(access, &chosen), solution.design.objective);
    assert!((own - said).abs() < noise(own), "seed {seed}: a layout worth {own} is valued at {said}");
    chosen
}

/// Whether the optimum rises without a rule, or falls without a gain.
fn binds(rule: Rule, mine: &Mine, model: &BlockModel, optimum: f64) -> bool {
    let struck = rule.struck_from(&mine.scenario);
    if struck.as_ref() == Some(&mine.scenario) {
        return false;
    }
    let scenario = Scenario::from_value(struck.as_ref().unwrap_or(&mine.scenario)).unwrap();
    let rules = Rules { mine, scenario: &scenario, off: Some(rule) };
    let Some(candidates) =
        rules.candidates(&Site::new(model, &without_limits(&scenario)).unwrap(), MOST_STOPES)
    else {
        return false;
    };
    let floor = optimum + if rule.is_a_gain() { -noise(optimum) } else { noise(optimum) };
    let (best, is_complete) = best_above(rules, &candidates, floor);
    if rule.is_a_gain() { is_complete && best == floor } else { best > floor }
}

/// What the mines and their optima must show between them.
fn traits(mine: &Mine, kind: Kind, chosen: &[&Candidate]) -> Vec<(&'static str, bool)> {
    let walls =
        chosen.iter().filter_map(|own| if let Stope::Fitted(at) = own.stope { Some(at.walls) } else { None });
    let (walls, strike): (Vec<_>, _) = (walls.collect(), &mine.scenario["strike"]);
    let has_neighbours =
        |test: fn(&Candidate, &Candidate) -> bool| chosen.windows(2).any(|two| test(two[0], two[1]));
    let traits = [
        ("strike x", strike == "x"),
        ("strike y", strike == "y"),
        ("an azimuth", strike.is_number() || kind == Kind::BesideCuboids),
        ("a rotated grid", mine.rotation != 0.0),
        ("sub-cells", mine.has_sub_cells || kind == Kind::BesideCuboids),
        ("a turned wall", walls.iter().flatten().any(|wall| wall.turn != 0)),
        ("a tilted wall", walls.iter().flatten().any(|wall| wall.rise != 0)),
        ("walls that splay", walls.iter().any(|[near, far]| (near.rise, near.turn) != (far.rise, far.turn))),
        ("stopes side by side", has_neighbours(share_panel)),
        (
            "two levels",
            has_neighbours(|a, b| a.stope.zone() == b.stope.zone() && a.shape.up[0] != b.shape.up[0]),
        ),
        ("every zone", has_neighbours(|a, b| a.stope.zone() != b.stope.zone()) || kind == Kind::OneZone),
    ];
    traits.map(|(name, is_seen)| (name, is_seen && !walls.is_empty())).into()
}

/// Gives each mine's optimum, which is minus infinity if no layout keeps the planner's choices.
fn agree(make: fn(u64, Kind) -> Mine, kind: Kind, seeds: std::ops::Range<u64>, to_bind: &[Rule]) -> Vec<f64> {
    let mut binding: BTreeMap<Rule, usize> = to_bind.iter().map(|&rule| (rule, 0)).collect();
    let (mut seen, mut optima, mut cut_short) = (BTreeMap::new(), Vec::new(), 0);
    // Sends every level of cuboids to the cell prices and every master to the gradient method.
    let as_if_large = Thresholds { sweep_states: 0, master_size: 0, ..Thresholds::default() };
    for seed in seeds.clone() {
        let mine = make(seed, kind);
        let case = load(&mine.csv(), &mine.scenario);
        assert_eq!(case.0.grid.counts, mine.counts, "seed {seed}");
        let rules = Rules { mine: &mine, scenario: &case.1, off: None };
        let Some(candidates) =
            rules.candidates(&Site::new(&case.0, &without_limits(&case.1)).unwrap(), MOST_STOPES)
        else {
            continue;
        };
        let (optimum, true) = best_above(rules, &candidates, f64::NEG_INFINITY) else { continue };
        optima.push(optimum);
        if optimum == f64::NEG_INFINITY {
            let outcome = run(&case, within(0.0), &mut Unattended).map(|solution| solution.design.objective);
            assert!(outcome.as_ref().is_err_and(blames_choices), "seed {seed}: {outcome:?} with no layout");
            continue;
        }
        let solve = |options: Options| {
            let mut shown = LowestBound(f64::INFINITY);
            // Mining nothing is no answer where something must be mined, so a search can end with none.
            let may_stop = options.time_limit.is_some() && rules.demands().next().is_some();
            let solution = match run(&case, options, &mut shown) {
                Err(error) if may_stop && error.kind == ErrorKind::Stopped => return None,
                outcome => outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
            };
            let (objective, bound) = (solution.design.objective, solution.bound.min(shown.0));
            assert!(bound > optimum - noise(optimum), "seed {seed}: bound {bound} is below {optimum}");
            assert!(objective < optimum + noise(optimum), "seed {seed}: {objective} is above {optimum}");
            Some((checked(rules, &candidates, &solution, seed), solution))
        };

        let (chosen, exact) = solve(within(0.0)).unwrap();
        assert_eq!(exact.status, Status::Optimal, "seed {seed}");
        assert!(exact.design.objective > optimum - noise(optimum), "seed {seed}: short of {optimum}");
        assert!(solve(within(0.1)).unwrap().1.gap <= 0.1, "seed {seed}");
        if seed % 4 == 0 {
            let (_, large) = solve(Options { thresholds: as_if_large, ..within(0.0) }).unwrap();
            assert_eq!(large.status, Status::Optimal, "seed {seed}, as if large");
        }
        let early = solve(Options { time_limit: Some(0.0), ..within(0.0) });
        cut_short += usize::from(early.is_none_or(|(_, early)| early.status == Status::TimeLimit));
        if kind != Kind::BesideCuboids && seed % 3 == 0 {
            counting::check_figures(rules, &chosen, &exact.design, seed);
        }

        for (&rule, count) in binding.iter_mut().filter(|(_, count)| **count < BINDING) {
            // So small a vein often has only one level that pays.
            let may_count = optimum != 0.0 || rule == Rule::Forbidden;
            *count += usize::from(may_count && binds(rule, &mine, &case.0, optimum));
        }
        // A lock picks its own walls, so they show nothing of the search.
        let traits =
            if mine.scenario.get("choices").is_none() { traits(&mine, kind, &chosen) } else { Vec::new() };
        for (name, is_seen) in traits {
            *seen.entry(name).or_insert(0) += usize::from(is_seen);
        }
    }
    let compared = optima.len();
    assert!(
        4 * compared > 3 * seeds.count() && 4 * cut_short > compared,
        "{compared} compared, {cut_short} early"
    );
    assert!(binding.values().chain(seen.values()).all(|&count| count >= BINDING), "{binding:?} {seen:?}");
    optima
}

#[test]
fn shapes_and_pillars_agree_with_exhaustive_search() {
    use Rule::*;
    let shapes = [MinWidth, MaxWidth, AllCorners, Dip, Turn, Longitudinal, Rib, RibsInLine, Sill];
    let ground = [Unmineable, EmptyBlocks, OutsideGrid, OverbreakKeepsOut, Underground];
    agree(Mine::random, Kind::OneZone, 0..150, &[&shapes[..], &ground].concat());
}

#[test]
fn values_costs_and_capacities_agree_with_exhaustive_search() {
    use Rule::*;
    let values = [LossScreen, Cutoff, ByProduct, Overbreak, Dilution, MiningRecovery, DepthCost, MetalReward];
    let costs =
        [OtherAccesses, AccessCost, DriftCost, LevelCost, Hoisting, Processing, Development, RiskWeight];
    agree(Mine::random, Kind::OneZone, 1000..1150, &[values, costs].concat());
}

#[test]
fn two_zones_with_walls_agree_with_exhaustive_search() {
    agree(Mine::random, Kind::TwoZones, 2000..2120, &[Rule::Contact, Rule::LargerPillar, Rule::ZoneShare]);
}

#[test]
fn walls_beside_cuboids_agree_with_exhaustive_search() {
    agree(
        Mine::random,
        Kind::BesideCuboids,
        3000..3200,
        &[Rule::Contact, Rule::LargerPillar, Rule::ZoneShare],
    );
}

#[test]
fn routes_access_pillars_radii_and_stope_cut_offs_agree_with_exhaustive_search() {
    use Rule::*;
    let (routes, radii) = ([MainCrosscut, Bends, StopeCrosscut], [WallRadius, EndRadius, RoofRadius]);
    let others = [AccessPillar, StopeCutoff, StopeCutoffValue, OtherAccesses];
    agree(Mine::with_limits, Kind::OneZone, 4000..4120, &[&routes[..], &radii, &others].concat());
}

#[test]
fn the_planners_choices_agree_with_exhaustive_search() {
    use Rule::*;
    let rules = [Lock, LockOverrides, Ban, Boxed, Forced, Forbidden, AccessPillar];
    let optima = agree(Mine::with_choices, Kind::OneZone, 5000..5160, &rules);
    let count = |test: fn(&&f64) -> bool| optima.iter().filter(test).count();
    let (impossible, losing) =
        (count(|best| best.is_infinite()), count(|best| best.is_finite() && **best < 0.0));
    assert!(impossible.min(losing) >= BINDING && 2 * impossible < optima.len(), "{impossible} and {losing}");
}

#[test]
fn the_planners_choices_at_a_contact_agree_with_exhaustive_search() {
    let rules = [Rule::Contact, Rule::Lock, Rule::StopeCrosscut];
    agree(Mine::with_choices, Kind::TwoZones, 6000..6080, &rules);
    agree(Mine::with_choices, Kind::BesideCuboids, 7000..7120, &rules);
}
