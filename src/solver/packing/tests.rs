use super::*;
use crate::candidates::Cuboids;
use crate::solver::{Options, Unattended};
use rand::{Rng, SeedableRng};
use std::collections::BTreeMap;

const NOISE: f64 = 1e-8;

/// Runs a part of the search that nothing stops.
fn unhurried<T>(work: impl AsyncFnOnce(&mut Monitor) -> Result<T, Halt>) -> T {
    let mut host = Unattended;
    pollster::block_on(work(&mut Monitor::new(&Options::default(), &mut host))).ok().unwrap()
}

fn exactly(items: &[Item], drift: &Drift) -> Packing {
    unhurried(async |monitor| sweep(items, drift, f64::NEG_INFINITY, None, 1 << 20, monitor).await).unwrap()
}

/// Also gives the level's warm start, which is that of a wide one.
fn guide_after(steps: usize, items: &[Item], drift: &Drift) -> (Guide, WarmStart) {
    let (window, mut warm) = (window_of(items), WarmStart::default());
    let prices = unhurried(async |monitor| {
        cell_prices::improve(items, window, drift, &mut warm, steps, monitor).await
    });
    (Guide::new(prices, drift), warm)
}

fn random_level(seed: u64, count: usize, size: [u32; 2]) -> (Vec<Item>, Drift) {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    let rib = rng.random_range(0..2);
    let mut items: Vec<Item> = (0..count)
        .map(|_| {
            let low = size.map(|cells| rng.random_range(0..cells));
            let high = [low[0] + rng.random_range(1..5), low[1] + rng.random_range(1..5) + rib];
            let rect = Rect { low, high };
            Item { rect, weight: rect.area() as f64 * rng.random_range(0.5..1.5) }
        })
        .collect();
    items.sort_by_key(|item| Cuboids::order(item.rect));
    let at = rng.random_range(-2.0..f64::from(size[1]) + 4.0);
    let cost_per_block = rng.random_range(0.0..4.0);
    let rows = items.iter().map(|item| item.rect.high[ALONG]).max().unwrap_or(0).max(at as u32 + 1);
    let bend = |before: &mut f64, _| {
        *before += rng.random_range(-6.0..3.0f64).max(0.0);
        Some(*before)
    };
    let bends: Vec<f64> = (0..=rows).scan(0.0, bend).collect();
    let before_access = match at as usize {
        _ if at < 0.0 => bends[0] + at,
        row => bends[row] + at.fract() * (bends[row + 1] - bends[row]),
    };
    let paid_bends = [before_access; 2];
    (items, Drift { paid: [at, at], cost_per_block, rib, bends, paid_bends })
}

fn worth(chosen: &[Item], drift: &Drift) -> f64 {
    let around = chosen.iter().map(|item| item.rect).reduce(Rect::union);
    around.map_or(f64::NEG_INFINITY, |around| {
        chosen.iter().map(|item| item.weight).sum::<f64>() - drift.cost(around)
    })
}

/// Every packing of one or more items, and its worth.
fn every_packing(items: &[Item], drift: &Drift) -> Vec<(Vec<u32>, f64)> {
    let mut all: Vec<Vec<u32>> = vec![Vec::new()];
    for (index, item) in (0..).zip(items) {
        let has_room =
            |chosen: &&Vec<u32>| chosen.iter().all(|&other| !items[other as usize].rect.overlaps(item.rect));
        let grown: Vec<Vec<u32>> =
            all.iter().filter(has_room).map(|chosen| [chosen, &[index][..]].concat()).collect();
        all.extend(grown);
    }
    let valued = |chosen: Vec<u32>| {
        let value = worth(&chosen.iter().map(|&index| items[index as usize]).collect::<Vec<_>>(), drift);
        (chosen, value)
    };
    all.into_iter().skip(1).map(valued).collect()
}

fn best_of<'a>(packings: impl IntoIterator<Item = &'a (Vec<u32>, f64)>) -> f64 {
    packings.into_iter().map(|(_, value)| *value).fold(f64::NEG_INFINITY, f64::max)
}

fn check(items: &[Item], drift: &Drift, packing: &Packing, optimum: f64) {
    let chosen: Vec<Item> = packing.chosen.iter().map(|&index| items[index as usize]).collect();
    for (index, item) in chosen.iter().enumerate() {
        assert!(chosen[..index].iter().all(|other| !other.rect.overlaps(item.rect)));
    }
    assert!((worth(&chosen, drift) - packing.value).abs() < NOISE);
    assert!(
        packing.value <= optimum + NOISE && optimum <= packing.bound + NOISE,
        "{packing:?} against {optimum}"
    );
}

#[test]
fn the_exact_sweep_matches_brute_force() {
    for seed in 0..300 {
        let (items, drift) = random_level(seed, 18, [6, 10]);
        let packing = exactly(&items, &drift);
        check(&items, &drift, &packing, best_of(&every_packing(&items, &drift)));
        assert_eq!(packing.value, packing.bound);
    }
}

#[test]
fn a_guided_sweep_brackets_the_optimum_with_any_prices_and_beam() {
    let (mut loose, mut closed) = (0, 0);
    for seed in 0..120 {
        let (items, drift) = random_level(seed, 250, [7, 12]);
        let optimum = exactly(&items, &drift).value;
        let (guide, _) = guide_after([0, 24, 400][seed as usize % 3], &items, &drift);
        let beam = 1 << (seed % 10);
        let packing = unhurried(async |monitor| {
            sweep(&items, &drift, f64::NEG_INFINITY, Some(&guide), beam, monitor).await
        })
        .unwrap();
        check(&items, &drift, &packing, optimum);
        *(if packing.bound > packing.value { &mut loose } else { &mut closed }) += 1;
    }
    assert!(loose > 10 && closed > 10, "{loose} loose, {closed} closed");
}

#[test]
fn a_level_hundreds_of_columns_wide_gets_a_packing_and_a_close_bound() {
    // Strips that never touch have an optimum that is easy to find one by one, and hard together.
    let free = Drift { paid: [0.0, 100.0], cost_per_block: 0.0, ..Drift::default() };
    let (mut items, mut optimum) = (Vec::new(), 0.0);
    for strip in 0..30 {
        let (mut part, _) = random_level(strip.into(), 60, [4, 10]);
        optimum += exactly(&part, &free).value;
        for item in &mut part {
            item.rect.low[0] += 10 * strip;
            item.rect.high[0] += 10 * strip;
        }
        items.extend(part);
    }
    items.sort_by_key(|item| Cuboids::order(item.rect));
    for effort in [0, 4] {
        let job = Job { items: items.clone(), drift: free.clone(), known: 0.0, effort, most_states: 64 };
        let packing = unhurried(async |monitor| job.pack(&mut WarmStart::default(), monitor).await);
        check(&items, &free, &packing, optimum);
        assert!(effort == 0 || packing.bound < 1.03 * packing.value, "{} {}", packing.bound, packing.value);
    }
}

#[test]
fn strips_bracket_the_optimum_and_their_frontages_bound_every_packing() {
    let (mut loose, mut closed) = (0, 0);
    for seed in 0..300 {
        let (items, mut drift) = random_level(seed, 1 + seed as usize % 15, [6, 10]);
        if seed % 4 == 0 {
            drift.cost_per_block = 0.0;
        }
        let (strips, all) = (Strips::new(&items), every_packing(&items, &drift));
        let packing = unhurried(async |monitor| strips.pack(&drift, f64::NEG_INFINITY, monitor).await);
        check(&items, &drift, &packing, best_of(&all));
        *(if packing.bound > packing.value { &mut loose } else { &mut closed }) += 1;

        let frontages = unhurried(async |monitor| strips.frontages(&drift, monitor).await);
        for (chosen, _) in &all {
            let chosen: Vec<Item> = chosen.iter().map(|&index| items[index as usize]).collect();
            let (around, weight) = (window_of(&chosen), chosen.iter().map(|item| item.weight).sum::<f64>());
            let covers = |&Frontage { rows, ceiling }: &Frontage| {
                ceiling >= weight - NOISE
                    && drift.back_to(rows[0]) <= drift.back_to(around.low[ALONG])
                    && drift.on_to(rows[1]) <= drift.on_to(around.high[ALONG])
            };
            assert!(frontages.iter().any(covers), "seed {seed}: {chosen:?}");
        }
    }
    assert!(loose > 20 && closed > 20, "{loose} loose, {closed} closed");
}

#[test]
fn a_wide_level_of_even_ore_is_planned_exactly_at_the_least_effort() {
    // Stopes 2 or 3 wide and 3 or 5 long, with pillars of one, on 22 x 41 cells. Each cell of stope earns one.
    let (level, mut items) = (Rect { low: [0, 0], high: [22, 41] }, Vec::new());
    for size in [[2, 3], [2, 5], [3, 3], [3, 5]] {
        let item = |plan: Rect| Item { rect: plan.grown([1, 1]), weight: plan.area() as f64 };
        items.extend(level.placements(size).map(item));
    }
    items.sort_by_key(|item| Cuboids::order(item.rect));
    let drift = Drift { paid: [17.5; 2], cost_per_block: 2.0, rib: 1, ..Drift::default() };
    let job = Job { items, drift, known: 0.0, effort: 0, most_states: 64 };
    let packing = unhurried(async |monitor| job.pack(&mut WarmStart::default(), monitor).await);
    // Five strips of 3 and one of 2 fit across, and seven stopes of 5 along.
    check(&job.items, &job.drift, &packing, 17.0 * 35.0 - 2.0 * 41.0);
    assert_eq!((packing.value, packing.bound), (513.0, 513.0));
}

#[test]
fn a_shortlist_bounds_every_packing_that_uses_an_item_which_it_left_out() {
    let (mut cut_short, mut optimum_lost) = (0, 0);
    for seed in 0..300 {
        let (items, drift) = random_level(seed, 20, [8, 5]);
        let (all, (guide, _)) =
            (every_packing(&items, &drift), guide_after([0, 24, 400][seed as usize % 3], &items, &drift));
        let (optimum, known) = (best_of(&all), best_of(&all) - [3.0, 100.0][seed as usize % 2]);
        let (kept, left_out) = guide.shortlist(&items, known, 1);
        let best_left_out =
            best_of(all.iter().filter(|(chosen, _)| chosen.iter().any(|item| !kept.contains(item))));
        assert!(best_left_out <= left_out + NOISE, "seed {seed}: {best_left_out} is over {left_out}");
        cut_short += usize::from(left_out > known);
        optimum_lost += usize::from(best_left_out == optimum);
    }
    assert!(
        cut_short > 100 && optimum_lost > 20,
        "{cut_short} cut short, {optimum_lost} without their optimum"
    );
}

#[test]
fn a_job_whose_shortlist_leaves_out_the_best_item_still_bounds_it() {
    let mut missed = 0;
    for seed in 0..100 {
        // They start on one row and share a cell, so the beam drops nothing and the bound rests on the shortlist's.
        let (mut items, drift) = random_level(seed, 60, [4, 1]);
        items.iter_mut().for_each(|item| item.rect.high[0] += 3);
        items.sort_by_key(|item| Cuboids::order(item.rect));
        let optimum = best_of(&every_packing(&items, &drift));
        // Prices that are too high put the smallest items first.
        let corners = Corners::new(window_of(&items));
        let mut warm = WarmStart::settled(corners, &vec![3.0; corners.count()], Vec::new());
        let job = Job { items, drift, known: f64::NEG_INFINITY, effort: 0, most_states: 0 };
        let none = Packing::no_better_than(job.known);
        let packing = unhurried(async |monitor| job.improve_by_prices(none, &mut warm, monitor).await);
        check(&job.items, &job.drift, &packing, optimum);
        missed += usize::from(packing.value < optimum - NOISE);
    }
    assert!(missed > 20, "{missed}");
}

#[test]
fn vast_items_are_covered_by_their_cells_prices_and_bounded() {
    for seed in 0..60 {
        let (mut items, mut drift) = random_level(seed, 18, [30, 30]);
        // Pillars make some of the items vast, or all of them.
        let count = if seed % 2 == 0 {
            drift.rib += 16;
            items.len()
        } else {
            items.len() / 2
        };
        items[..count].iter_mut().for_each(|item| item.rect = item.rect.grown([16, 16]));
        items.sort_by_key(|item| Cuboids::order(item.rect));
        drift.bends.clear();
        let (window, mut warm, steps) =
            (window_of(&items), WarmStart::default(), [0, 0, 24][seed as usize % 3]);
        let prices = unhurried(async |monitor| {
            cell_prices::improve(&items, window, &drift, &mut warm, steps, monitor).await
        });
        assert!(items.iter().all(|item| item.weight <= prices.sum(item.rect) + NOISE), "seed {seed}");
        let job = Job { items, drift, known: f64::NEG_INFINITY, effort: 0, most_states: 0 };
        let packing = unhurried(async |monitor| job.pack(&mut warm, monitor).await);
        check(&job.items, &job.drift, &packing, best_of(&every_packing(&job.items, &job.drift)));
    }
}

#[test]
fn a_survey_finds_the_best_packing_of_each_load_with_a_guide_and_without() {
    let (mut listed, mut with_losers) = (0, 0);
    for seed in 0..240 {
        let (mut items, mut drift) = random_level(seed, 16, [5, 8]);
        let (_, wide) = guide_after(24, &items, &drift);
        let rng = &mut rand_pcg::Pcg64::seed_from_u64(!seed);
        let loads: Vec<i64> = items.iter().map(|_| rng.random_range(0..5)).collect();
        // Whole weights and a free drift make ties. In some levels no item pays.
        let handicap = [0.0, 3.0, 6.0, 30.0][seed as usize % 4];
        items.iter_mut().for_each(|item| item.weight = (item.weight / 2.0).round() - handicap / 2.0);
        if seed % 3 == 0 {
            drift = Drift { rib: drift.rib, ..Drift::default() };
        }
        let all = every_packing(&items, &drift);
        let (margin, most_load) = (rng.random_range(0.1..9.0), rng.random_range(4..20));
        let (floor, load_of) = (best_of(&all) - margin, |chosen: &[u32]| {
            chosen.iter().map(|&item| loads[item as usize]).sum::<i64>()
        });
        let mut expected: BTreeMap<i64, f64> = BTreeMap::new();
        for (chosen, value) in
            all.iter().filter(|(chosen, value)| *value > floor && load_of(chosen) <= most_load)
        {
            let best = expected.entry(load_of(chosen)).or_insert(*value);
            *best = best.max(*value);
        }
        for warm in [WarmStart::default(), wide] {
            let (own, loads) = (items.clone(), Some(loads.clone()));
            let survey =
                Survey { items: own, loads, drift: &drift, floor, margin, most_load, last_step: u64::MAX };
            let found = unhurried(async |monitor| survey.packings(&warm, monitor).await).unwrap();
            let found: Vec<Packing> = found.into_iter().map(|each| each.packing).collect();
            assert!(
                found.iter().map(|packing| load_of(&packing.chosen)).eq(expected.keys().copied()),
                "seed {seed}"
            );
            found
                .iter()
                .zip(expected.values())
                .for_each(|(packing, &best)| check(&items, &drift, packing, best));
            let is_loser = |&item: &u32| items[item as usize].weight < 0.0;
            with_losers += found.iter().filter(|packing| packing.chosen.iter().any(is_loser)).count();
            listed += found.len();
        }
    }
    assert!(listed > 1_000 && with_losers > 200, "{listed} listed, {with_losers} with an item that loses");
}

#[test]
fn a_survey_by_drift_has_for_each_packing_one_that_earns_as_much_from_no_longer_a_drift() {
    let mut compared = 0;
    for seed in 0..160 {
        let (items, mut drift) = random_level(seed, 16, [4, 9]);
        drift.cost_per_block += 0.5;
        let (all, (_, wide)) = (every_packing(&items, &drift), guide_after(24, &items, &drift));
        let margin = [1.0, 5.0, 12.0][seed as usize % 3];
        let floor = best_of(&all) - margin;
        // The drift's blocks, and the worth before the price on them.
        let measure = |chosen: &[u32], start: Option<u32>, value: f64| {
            let around = chosen.iter().map(|&item| items[item as usize].rect).reduce(Rect::union).unwrap();
            let from = f64::from(start.unwrap_or(around.low[ALONG])).min(drift.paid[0]);
            let blocks = f64::from(around.high[ALONG] - drift.rib).max(drift.paid[1]) - from;
            (blocks, value + 0.5 * blocks)
        };
        for warm in [WarmStart::default(), wide] {
            let (own, most_load, last_step) = (items.clone(), 0, u64::MAX);
            let survey =
                Survey { items: own, loads: None, drift: &drift, floor, margin, most_load, last_step };
            let found = unhurried(async |monitor| survey.packings(&warm, monitor).await).unwrap();
            for Surveyed { packing, start } in &found {
                let (_, value) = all.iter().find(|(chosen, _)| *chosen == packing.chosen).unwrap();
                let unused = drift.back_to(start.unwrap())
                    - drift.back_to(items[packing.chosen[0] as usize].rect.low[ALONG]);
                assert!((value - unused - packing.value).abs() < NOISE, "seed {seed}");
            }
            let menu: Vec<_> = found
                .iter()
                .map(|each| measure(&each.packing.chosen, each.start, each.packing.value))
                .collect();
            for (chosen, value) in all.iter().filter(|(_, value)| *value > floor) {
                let (blocks, earned) = measure(chosen, None, *value);
                assert!(
                    menu.iter().any(|own| own.0 < blocks + NOISE && own.1 > earned - NOISE),
                    "seed {seed}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 3_000, "{compared}");
}

#[test]
fn a_survey_of_a_wide_level_may_have_no_items() {
    let (items, drift) = random_level(0, 16, [5, 8]);
    let (_, wide) = guide_after(24, &items, &drift);
    let survey = Survey {
        items: vec![],
        loads: None,
        drift: &drift,
        floor: 0.0,
        margin: 1.0,
        most_load: 9,
        last_step: 9,
    };
    assert!(unhurried(async |monitor| survey.packings(&wide, monitor).await).unwrap().is_empty());
}
