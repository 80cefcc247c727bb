use super::*;
use crate::candidates::Cuboids;
use rand::{Rng, SeedableRng};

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
    let paid_bends = [bends[at as usize] + at.fract() * (bends[at as usize + 1] - bends[at as usize]); 2];
    (items, Drift { paid: [at, at], cost_per_block, rib, bends, paid_bends })
}

fn worth(chosen: &[Item], drift: &Drift) -> f64 {
    let around = chosen.iter().map(|item| item.rect).reduce(Rect::union);
    around.map_or(f64::NEG_INFINITY, |around| {
        chosen.iter().map(|item| item.weight).sum::<f64>() - drift.cost(around)
    })
}

fn brute_force(items: &[Item], chosen: &mut Vec<Item>, drift: &Drift) -> f64 {
    let mut best = worth(chosen, drift);
    for (index, item) in items.iter().enumerate() {
        if chosen.iter().all(|other| !other.rect.overlaps(item.rect)) {
            chosen.push(*item);
            best = best.max(brute_force(&items[index + 1..], chosen, drift));
            chosen.pop();
        }
    }
    best
}

fn check(items: &[Item], drift: &Drift, packing: &Packing, optimum: f64) {
    let chosen: Vec<Item> = packing.chosen.iter().map(|&index| items[index as usize]).collect();
    for (index, item) in chosen.iter().enumerate() {
        assert!(chosen[..index].iter().all(|other| !other.rect.overlaps(item.rect)));
    }
    assert!((worth(&chosen, drift) - packing.value).abs() < 1e-9);
    assert!(
        packing.value <= optimum + 1e-9 && optimum <= packing.bound + 1e-9,
        "{packing:?} against {optimum}"
    );
}

#[test]
fn the_exact_sweep_matches_brute_force() {
    for seed in 0..300 {
        let (items, drift) = random_level(seed, 18, [6, 10]);
        let packing = sweep(&items, &drift, f64::NEG_INFINITY, None, 1 << 20).unwrap();
        check(&items, &drift, &packing, brute_force(&items, &mut Vec::new(), &drift));
        assert_eq!(packing.value, packing.bound);
    }
}

#[test]
fn a_guided_sweep_brackets_the_optimum_with_any_prices_and_beam() {
    let (mut loose, mut closed) = (0, 0);
    for seed in 0..120 {
        let (items, drift) = random_level(seed, 250, [7, 12]);
        let optimum = sweep(&items, &drift, f64::NEG_INFINITY, None, 1 << 20).unwrap().value;
        let (prices, _) = cell_prices::improve(&items, WarmStart::default(), [0, 24, 400][seed as usize % 3]);
        let guide = Guide::new(prices, &drift);
        let packing = sweep(&items, &drift, f64::NEG_INFINITY, Some(&guide), 1 << (seed % 10)).unwrap();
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
        optimum += sweep(&part, &free, 0.0, None, 1 << 20).unwrap().value;
        for item in &mut part {
            item.rect.low[0] += 10 * strip;
            item.rect.high[0] += 10 * strip;
        }
        items.extend(part);
    }
    items.sort_by_key(|item| Cuboids::order(item.rect));
    for effort in [0, 4] {
        let packing = Job {
            items: items.clone(),
            drift: free,
            known: 0.0,
            effort,
            most_states: 64,
            warm: WarmStart::default(),
        }
        .pack();
        check(&items, &free, &packing, optimum);
        assert!(effort == 0 || packing.bound < 1.03 * packing.value, "{} {}", packing.bound, packing.value);
    }
}
