//! The solver against an exhaustive search that shares none of its code, on seeded tiny mines.

pub mod drive;
mod lumpy;
mod mine;
mod oracle;
mod planner;
mod rule;

use drive::without_limits;
use mine::Mine;
use oracle::best_objective;
use rule::Rule;
use std::collections::BTreeMap;
use stopewise::blocks::{BlockModel, Source, read};
use stopewise::candidates::Site;
use stopewise::error::{Error, ErrorKind};
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Status, Thresholds, Unattended, solve};

/// Each rule must change the optimum of at least this many mines.
const BINDING: usize = 5;

fn loaded(mine: &Mine) -> (BlockModel, Scenario) {
    let scenario = Scenario::from_value(&mine.scenario()).unwrap();
    let by_products: Vec<String> =
        scenario.economics.by_products.iter().map(|metal| metal.column.clone()).collect();
    let source = Source::in_memory("mine.csv", mine.csv().into_bytes());
    (read(vec![source], &scenario.reading, &by_products).unwrap().0, scenario)
}

/// Whether an error is the user's, and lays every problem at one of the planner's choices.
pub fn blames_choices(error: &Error) -> bool {
    let is_choice =
        |field: &Option<String>| field.as_ref().is_some_and(|field| field.starts_with("choices."));
    error.kind == ErrorKind::Input && error.problems.iter().all(|problem| is_choice(&problem.field))
}

/// Sends a tiny mine to the methods for large ones: its levels to the cell prices, its master to the gradient method and
/// its contacts to the joint programme, each for a share of the seeds. Its first prices are guessed. Its tree is begun again after a few nodes,
/// and left for the best layout's neighbourhood after one.
fn forced(seed: u64) -> Thresholds {
    let usual = Thresholds::default();
    let (sweep_states, master_size, cliques) = match seed % 6 {
        0 | 3 => (0, 0, usual.cliques),
        1 => (0, usual.master_size, 0),
        2 => (usual.sweep_states, usual.master_size, 0),
        4 => (2, usual.master_size, usual.cliques),
        _ => (usual.sweep_states, usual.master_size, usual.cliques),
    };
    let improves_layouts = seed % 6 != 5 && (seed / 6).is_multiple_of(3);
    Thresholds {
        scouting: 8,
        sweep_states,
        master_size,
        cliques,
        first_restart: 2.0,
        first_look_nearby: if improves_layouts { 1.0 } else { f64::INFINITY },
        improves_layouts,
    }
}

/// Gives each mine's optimum.
fn agree(seeds: std::ops::Range<u64>, make: fn(u64) -> Mine, rules: &[Rule]) -> Vec<f64> {
    let mut binding: BTreeMap<Rule, usize> = rules.iter().map(|&rule| (rule, 0)).collect();
    let mut optima = Vec::new();
    for seed in seeds.clone() {
        let mine = make(seed);
        let (model, scenario) = loaded(&mine);
        let solved = |gap: f64, thresholds: Thresholds| {
            let options = Options { gap, thresholds, ..Options::default() };
            pollster::block_on(solve(&model, &scenario, &options, &mut Unattended))
        };
        let unlimited = without_limits(&scenario);
        let site = Site::new(&model, &unlimited).unwrap();
        let Some((optimum, candidates)) = best_objective(&mine, &site, None) else { continue };
        optima.push(optimum);
        let noise = 1e-7 * optimum.abs().max(1e3);
        for thresholds in [Thresholds::default(), forced(seed)] {
            if optimum == f64::NEG_INFINITY {
                let outcome = solved(0.0, thresholds).map(|solution| solution.design.objective);
                assert!(
                    outcome.as_ref().is_err_and(blames_choices),
                    "seed {seed}: {outcome:?} with no layout"
                );
                continue;
            }
            let gap = [0.1, 0.1, 0.03, 0.01, 0.002][seed as usize % 5];
            let [exact, rough] = [0.0, gap]
                .map(|gap| solved(gap, thresholds).unwrap_or_else(|error| panic!("seed {seed}: {error}")));
            let objective = exact.design.objective;
            assert_eq!((exact.status, exact.candidates), (Status::Optimal, candidates), "seed {seed}");
            assert!((objective - optimum).abs() < noise, "seed {seed}: {objective} for {optimum}");
            assert_eq!(exact.explanation.is_some(), optimum == 0.0, "seed {seed}");

            assert!(rough.gap <= gap && rough.design.objective < optimum + noise, "seed {seed}");
            assert!(rough.bound > optimum - noise, "seed {seed}: bound {} is below {optimum}", rough.bound);
        }
        for (&rule, count) in binding.iter_mut().filter(|(_, count)| **count < BINDING && optimum.is_finite())
        {
            let without = best_objective(&mine, &site, Some(rule));
            *count += usize::from(without.is_some_and(|(other, _)| (other - optimum).abs() > noise));
        }
    }
    let (compared, empty) = (optima.len(), optima.iter().filter(|&&optimum| optimum == 0.0).count());
    assert!(
        4 * compared > 3 * seeds.count() && 4 * empty < compared,
        "{compared} compared, {empty} of them empty"
    );
    assert!(binding.values().all(|&count| count >= BINDING), "{binding:?}");
    optima
}

#[test]
fn the_papers_model_agrees_with_exhaustive_search() {
    use Rule::*;
    let pillars = [Sill, Rib, Longitudinal, Contact];
    let costs = [AccessCost, DriftCost, DepthCost, Cutoff, LossScreen, MetalReward, OtherAccesses, Excluded];
    let capacities = [Hoisting, Processing, Development];
    agree(0..500, |seed| Mine::random(seed, false), &[&pillars[..], &costs, &capacities].concat());
}

#[test]
fn risk_appetite_and_the_feasibility_terms_agree_with_exhaustive_search() {
    use Rule::*;
    let rules = [
        Tail,
        FirmCapacities,
        Dilution,
        Overbreak,
        MiningRecovery,
        Royalty,
        SellingCost,
        ByProduct,
        Ramp,
        LevelCost,
        MainCrosscut,
    ];
    agree(1000..1400, |seed| Mine::random(seed, true), &rules);
}

#[test]
fn routes_access_pillars_radii_and_stope_cut_offs_agree_with_exhaustive_search() {
    use Rule::*;
    let (routes, radii) = ([MainCrosscut, Bends, StopeCrosscut], [WallRadius, EndRadius, RoofRadius]);
    let others = [AccessPillar, StopeCutoff, StopeCutoffValue, OtherAccesses, Contact];
    agree(2000..2150, Mine::with_limits, &[&routes[..], &radii, &others].concat());
}

#[test]
fn the_planners_choices_agree_with_exhaustive_search() {
    use Rule::*;
    let rules = [Lock, LockOverrides, Ban, Boxed, Forced, Forbidden, AccessPillar, OtherAccesses, Contact];
    let optima = agree(3000..3200, Mine::with_choices, &rules);
    let count = |test: fn(&&f64) -> bool| optima.iter().filter(test).count();
    let (impossible, losing) =
        (count(|best| best.is_infinite()), count(|best| best.is_finite() && **best < 0.0));
    assert!(impossible.min(losing) >= BINDING && 2 * impossible < optima.len(), "{impossible} and {losing}");
}

#[test]
fn ties_and_lumpy_capacities_agree_with_exhaustive_search() {
    use Rule::*;
    agree(4000..4300, Mine::lumpy, &[Hoisting, Processing, Development, DriftCost, Contact, Sill]);
}

#[test]
fn even_ore_that_fills_its_capacities_agrees_with_exhaustive_search() {
    use Rule::*;
    agree(7000..7300, Mine::even, &[Hoisting, Processing, Development, DriftCost, AccessCost, Contact]);
}

#[test]
fn a_lumpy_development_capacity_agrees_with_exhaustive_search() {
    agree(5000..5150, Mine::short_of_drift, &[Rule::Development, Rule::Sill]);
}

#[test]
fn accesses_that_differ_in_one_thing_at_most_agree_with_exhaustive_search() {
    use Rule::*;
    agree(6000..6200, Mine::with_like_accesses, &[OtherAccesses, AccessPillar, Development, Hoisting]);
}
