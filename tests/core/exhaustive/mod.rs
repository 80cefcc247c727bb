//! The solver against an exhaustive search that shares none of its code, on seeded tiny mines.

mod mine;
mod oracle;

use mine::Mine;
use oracle::{Rule, best_objective};
use std::collections::BTreeMap;
use stopewise::blocks::{Source, read};
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Solution, Status, Thresholds, Unattended, solve};

/// Each rule must change the optimum of at least this many mines.
const BINDING: usize = 5;

fn solved(mine: &Mine, gap: f64, thresholds: Thresholds) -> Solution {
    let scenario = Scenario::from_value(&mine.scenario()).unwrap();
    let by_products: Vec<String> =
        scenario.economics.by_products.iter().map(|metal| metal.column.clone()).collect();
    let source = Source::in_memory("mine.csv", mine.csv().into_bytes());
    let (model, _) = read(vec![source], &scenario.reading, &by_products).unwrap();
    pollster::block_on(solve(
        &model,
        &scenario,
        &Options { gap, thresholds, ..Options::default() },
        &mut Unattended,
    ))
    .unwrap()
}

fn agree(seeds: std::ops::Range<u64>, extras: bool, rules: &[Rule]) {
    let mut binding: BTreeMap<Rule, usize> = rules.iter().map(|&rule| (rule, 0)).collect();
    // Sends every level to the cell prices and every master to the gradient method.
    let as_if_large = Thresholds { sweep_states: 0, master_size: 0, ..Thresholds::default() };
    let (mut compared, mut empty) = (0, 0);
    for seed in seeds.clone() {
        let mine = Mine::random(seed, extras);
        let Some((optimum, candidates)) = best_objective(&mine, None) else { continue };
        let noise = 1e-7 * optimum.max(1e3);
        for thresholds in
            [Thresholds::default(), as_if_large].into_iter().take(if seed % 3 == 0 { 2 } else { 1 })
        {
            let exact = solved(&mine, 0.0, thresholds);
            let objective = exact.design.objective;
            assert_eq!((exact.status, exact.candidates), (Status::Optimal, candidates), "seed {seed}");
            assert!((objective - optimum).abs() < noise, "seed {seed}: {objective} for {optimum}");
            assert_eq!(exact.explanation.is_some(), optimum == 0.0, "seed {seed}");

            let rough = solved(&mine, 0.1, thresholds);
            assert!(rough.gap <= 0.1 && rough.design.objective < optimum + noise, "seed {seed}");
            assert!(rough.bound > optimum - noise, "seed {seed}: bound {} is below {optimum}", rough.bound);
        }
        for (&rule, count) in binding.iter_mut().filter(|(_, count)| **count < BINDING) {
            let without = best_objective(&mine, Some(rule));
            *count += usize::from(without.is_some_and(|(other, _)| (other - optimum).abs() > noise));
        }
        compared += 1;
        empty += usize::from(optimum == 0.0);
    }
    assert!(
        4 * compared > 3 * seeds.count() && 4 * empty < compared,
        "{compared} compared, {empty} of them empty"
    );
    assert!(binding.values().all(|&count| count >= BINDING), "{binding:?}");
}

#[test]
fn the_papers_model_agrees_with_exhaustive_search() {
    use Rule::*;
    let pillars = [Sill, Rib, Longitudinal, Contact];
    let costs = [AccessCost, DriftCost, DepthCost, Cutoff, LossScreen, MetalReward, OtherAccesses, Excluded];
    agree(0..500, false, &[&pillars[..], &costs, &[Hoisting, Processing, Development]].concat());
}

#[test]
fn risk_appetite_and_the_feasibility_terms_agree_with_exhaustive_search() {
    use Rule::*;
    let rules = [
        Tail,
        Dilution,
        Overbreak,
        MiningRecovery,
        Royalty,
        SellingCost,
        ByProduct,
        Ramp,
        LevelCost,
        Crosscut,
    ];
    agree(1000..1400, true, &rules);
}
