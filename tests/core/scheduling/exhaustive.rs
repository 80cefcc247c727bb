//! The search against the oracle, on seeded tiny mines.

use super::oracle::{METRES, TONNES, Terms, best_value};
use super::*;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use stopewise::schedule::ScheduleStatus;

const MINES: u64 = 150;
/// Each rule must change the optimum of at least this many mines.
const BINDING: usize = 5;

type Relaxing = (&'static str, fn(&mut Terms));

const RULES: [Relaxing; 8] = [
    ("mining rate", |terms| terms.rates[0] += 1),
    ("development rate", |terms| terms.rates[1] += 1),
    ("sinking rate", |terms| terms.rates[2] += 1),
    ("processing rate", |terms| terms.plant = None),
    ("retreat", |terms| terms.retreat = false),
    ("top-down", |terms| terms.level_order = terms.level_order.min(0.0)),
    ("bottom-up", |terms| terms.level_order = terms.level_order.max(0.0)),
    ("horizon", |terms| terms.horizon += 3),
];

fn pick<T: Copy>(rng: &mut Pcg64, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

fn random_terms(rng: &mut Pcg64) -> Terms {
    Terms {
        rates: [pick(rng, &[1, 2, 3]), pick(rng, &[1, 2, 3, 5]), pick(rng, &[1, 3])],
        plant: pick(rng, &[None, None, Some((1, 20.0 * TONNES)), Some((1, 200.0 * TONNES))]),
        discount_rate: pick(rng, &[0.0, 0.08, 0.15, 0.3, 0.3]),
        fixed_cost: pick(rng, &[0.0, 20_000.0, 150_000.0]),
        retreat: rng.random(),
        level_order: pick(rng, &[0.0, 0.0, 1.0, -1.0]),
        horizon: rng.random_range(6..=13),
        shaft: [pick(rng, &[0.0, 10.0, 20.0]), pick(rng, &[10.0, 20.0, 30.0])],
        shaft_cost: pick(rng, &[1000.0, 8000.0]),
        drift_cost: pick(rng, &[500.0, 5000.0]),
        crosscut_cost: pick(rng, &[0.0, 2000.0]),
        level_cost: pick(rng, &[0.0, 60_000.0]),
    }
}

/// A reward for metal brings in some stopes that lose money.
fn random_mine(rng: &mut Pcg64, terms: &Terms) -> Designed {
    let mut grades = [0.0; 16];
    for _ in 0..rng.random_range(3..=6) {
        grades[rng.random_range(0..16)] =
            if rng.random_ratio(1, 6) { 1.5 } else { rng.random_range(4.0..30.0) };
    }
    let mut scenario =
        with(scenario(), json!({ "max_loss_probability": 1, "columns": { "grades": ["au"] } }));
    let costs = json!({ "drift_cost": terms.drift_cost, "crosscut_cost": terms.crosscut_cost, "level_cost": terms.level_cost });
    scenario["economics"] = with(scenario["economics"].take(), costs);
    let shaft = json!({ "y": terms.shaft[0], "z": terms.shaft[1], "cost_per_m": terms.shaft_cost });
    scenario["accesses"][0] = with(scenario["accesses"][0].take(), shaft);
    scenario["penalties"] =
        json!({ "metal": 2, "processing": terms.plant.map_or(0.0, |plant| plant.1 / 20.0 / TONNES) });
    scenario["zones"][0]["shapes"][0][1] = json!(pick(rng, &[10, 20]));
    let mut mine = Designed::new(blocks("au", |[x, y, z]| grades[x + 2 * y + 8 * z].to_string()), scenario);

    // The drives are straightened, and the crosscuts given whole lengths.
    let design = &mut mine.design;
    design.development.clear();
    design.levels.iter_mut().for_each(|level| level.crosscut_metres = pick(rng, &[0.0, METRES]));
    for stope in &mut design.stopes {
        stope.crosscut_metres = pick(rng, &[0.0, METRES]);
        design.levels[stope.level - 1].crosscut_metres += stope.crosscut_metres;
    }
    design.parts.crosscuts =
        -terms.crosscut_cost * design.levels.iter().map(|level| level.crosscut_metres).sum::<f64>();
    mine
}

fn settings(terms: &Terms) -> Value {
    let level_order = ["bottom-up", "any", "top-down"][(terms.level_order + 1.0) as usize];
    json!({
        "period": 1, "discount_rate": terms.discount_rate, "fixed_cost": terms.fixed_cost, "horizon": terms.horizon,
        "mining_rate": TONNES * terms.rates[0] as f64,
        "development_rate": METRES * terms.rates[1] as f64,
        "sinking_rate": METRES * terms.rates[2] as f64,
        "processing_rate": terms.plant.map(|plant| TONNES * plant.0 as f64),
        "stope_order": if terms.retreat { "retreat" } else { "any" },
        "level_order": level_order,
    })
}

#[test]
fn schedules_agree_with_exhaustive_search() {
    let (mut binding, mut compared, mut impossible) = ([0; RULES.len()], 0, 0);
    for seed in 0..MINES {
        let mut rng = Pcg64::seed_from_u64(seed);
        let terms = random_terms(&mut rng);
        let mine = random_mine(&mut rng, &terms);
        if mine.design.stopes.is_empty() {
            continue;
        }
        let (exact, optimum) = (mine.schedule(settings(&terms), 0.0), best_value(&mine.design, &terms));
        let Some(optimum) = optimum else {
            assert_eq!(
                exact.unwrap_err().problems[0].field.as_deref(),
                Some("schedule.horizon"),
                "seed {seed}"
            );
            impossible += 1;
            continue;
        };
        let (exact, noise) = (exact.unwrap(), 2e-7 * optimum.abs().max(1e3));
        assert!((exact.objective - optimum).abs() < noise, "seed {seed}: {} for {optimum}", exact.objective);
        assert_eq!(exact.status, ScheduleStatus::Optimal, "seed {seed}");

        let rough = mine.schedule(settings(&terms), 0.05).unwrap();
        assert!(rough.gap <= 0.05 && rough.objective < optimum + noise, "seed {seed}");
        assert!(rough.bound > optimum - noise, "seed {seed}: bound {} is below {optimum}", rough.bound);

        for ((_, relax), count) in RULES.iter().zip(&mut binding).filter(|(_, count)| **count < BINDING) {
            let mut relaxed = terms;
            relax(&mut relaxed);
            *count += usize::from(best_value(&mine.design, &relaxed).unwrap() > optimum + noise);
        }
        compared += 1;
    }
    assert!(2 * compared > MINES && impossible >= BINDING, "{compared} compared, {impossible} impossible");
    for ((name, _), count) in RULES.iter().zip(binding) {
        assert!(count >= BINDING, "the {name} binds in only {count} mines");
    }
}
