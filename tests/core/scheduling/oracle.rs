//! Every schedule of a mine whose work comes in whole units, one unit at a time. It shares no code with the core.
//!
//! Once it is settled when each piece of work ends, sharing out the rates is a transportation problem. With whole
//! amounts and rates that has a whole optimum, so no schedule in fractions is better than the best one here.

use std::collections::HashMap;
use stopewise::layout::Design;

/// The metres and the tonnes in a unit.
pub const METRES: f64 = 10.0;
pub const TONNES: f64 = 2000.0;

/// In each period the stopes go first and the shaft last, so neither can use what that period digs for it.
const MINING: usize = 0;
const DRIVING: usize = 1;
const SINKING: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// Units in a period: mined, driven and sunk.
    pub rates: [usize; 3],
    /// Units that the plant takes without a charge, and the charge for each further one.
    pub plant: Option<(usize, f64)>,
    pub discount_rate: f64,
    pub fixed_cost: f64,
    pub retreat: bool,
    /// One for top-down, minus one for bottom-up, and otherwise 0.
    pub level_order: f64,
    pub horizon: usize,
    /// The shaft's position along strike, and its collar's elevation.
    pub shaft: [f64; 2],
    /// For a metre.
    pub shaft_cost: f64,
    pub drift_cost: f64,
    pub crosscut_cost: f64,
    pub level_cost: f64,
}

struct Job {
    kind: usize,
    units: u8,
    cash_per_unit: f64,
    /// The level whose first metre opens it.
    level: Option<usize>,
    /// Other jobs, and the units of each that must be done before any of this.
    needs: Vec<(usize, u8)>,
}

fn whole(amount: f64, unit: f64) -> u8 {
    let units = (amount / unit).max(0.0);
    assert!((units - units.round()).abs() < 1e-9, "{amount} is not in whole units");
    units.round() as u8
}

fn jobs(design: &Design, terms: &Terms) -> Vec<Job> {
    let mut jobs = Vec::new();
    let mut add = |kind, units, cash_per_unit, level, needs| {
        jobs.push(Job { kind, units, cash_per_unit, level, needs });
        (jobs.len() - 1, units)
    };
    let depth = |floor: f64| whole(terms.shaft[1] - floor, METRES);
    let reach = |stope: usize| {
        let stope = &design.stopes[stope];
        [terms.shaft[0] - stope.min[1], stope.max[1] - terms.shaft[0]].map(|metres| whole(metres, METRES))
    };
    let costed = |metres: f64| if terms.crosscut_cost > 0.0 { whole(metres, METRES) } else { 0 };
    let deepest = design.levels.iter().map(|level| depth(level.floor)).max().unwrap();
    let (shaft, _) = add(SINKING, deepest, -METRES * terms.shaft_cost, None, vec![]);
    let mut mined = Vec::new();
    for level in &design.levels {
        let own = || (0..design.stopes.len()).filter(|&stope| design.stopes[stope].level == level.id);
        let (id, station, across) =
            (Some(level.id), (shaft, depth(level.floor)), -METRES * terms.crosscut_cost);
        let to_stopes: f64 = own().map(|stope| design.stopes[stope].crosscut_metres).sum();
        let main = add(DRIVING, costed(level.crosscut_metres - to_stopes), across, id, vec![station]);
        let drives = [0, 1].map(|side| {
            let farthest = own().map(|stope| reach(stope)[side]).max().unwrap();
            add(DRIVING, farthest, -METRES * terms.drift_cost, id, vec![station, main]).0
        });
        for stope in own() {
            let (row, faces) = (&design.stopes[stope], [0, 1].map(|side| (drives[side], reach(stope)[side])));
            let crosscut = add(DRIVING, costed(row.crosscut_metres), across, id, faces.to_vec());
            let units = whole(row.tonnes, TONNES);
            let job =
                add(MINING, units, row.value / f64::from(units), None, vec![faces[0], faces[1], crosscut]);
            mined.push((stope, job));
        }
    }
    for (&(stope, (job, _)), &(other, all_of_it)) in
        mined.iter().flat_map(|a| mined.iter().map(move |b| (a, b)))
    {
        let (own, theirs) = (reach(stope), reach(other));
        let their_side = usize::from(theirs[1] > theirs[0]);
        let is_beyond = own[their_side] > 0 && own[0].max(own[1]) < theirs[their_side];
        let rise = design.stopes[other].min[2] - design.stopes[stope].min[2];
        if (terms.retreat && rise == 0.0 && is_beyond) || rise * terms.level_order > 0.0 {
            jobs[job].needs.push(all_of_it);
        }
    }
    jobs
}

/// The greatest present value, or none if the work cannot end within the horizon.
pub fn best_value(design: &Design, terms: &Terms) -> Option<f64> {
    let jobs = jobs(design, terms);
    let mut states = vec![vec![0; jobs.len()]];
    let mut numbers = HashMap::from([(states[0].clone(), 0)]);
    // For each kind of work: the state before a unit of it, the state after, and its cash.
    let mut steps: [Vec<(usize, usize, f64)>; 3] = Default::default();
    let mut from = 0;
    while from < states.len() {
        let done = states[from].clone();
        for (at, job) in jobs.iter().enumerate() {
            if done[at] < job.units && job.needs.iter().all(|&(other, units)| done[other] >= units) {
                let is_open =
                    jobs.iter().zip(&done).any(|(other, &units)| other.level == job.level && units > 0);
                let opening = if job.level.is_some() && !is_open { terms.level_cost } else { 0.0 };
                let mut next = done.clone();
                next[at] += 1;
                let to = *numbers.entry(next.clone()).or_insert_with(|| {
                    states.push(next);
                    states.len() - 1
                });
                steps[job.kind].push((from, to, job.cash_per_unit - opening));
            }
        }
        from += 1;
    }

    // States were met in order of the units done, so the last has them all.
    let (mut values, mut best) = (vec![f64::NEG_INFINITY; states.len()], f64::NEG_INFINITY);
    values[0] = 0.0;
    for period in 1..=terms.horizon {
        let discount = (1.0 + terms.discount_rate).powi(-(period as i32));
        for kind in [MINING, DRIVING, SINKING] {
            let mut with_so_many = values.clone();
            for unit in 1..=terms.rates[kind] {
                let plant = terms.plant.filter(|&(free, _)| kind == MINING && unit > free);
                let mut next = vec![f64::NEG_INFINITY; states.len()];
                for &(from, to, cash) in &steps[kind] {
                    let value =
                        with_so_many[from] + discount * (cash - plant.map_or(0.0, |(_, charge)| charge));
                    next[to] = next[to].max(value);
                    values[to] = values[to].max(value);
                }
                with_so_many = next;
            }
        }
        values.iter_mut().for_each(|value| *value -= discount * terms.fixed_cost);
        best = best.max(values[states.len() - 1]);
    }
    best.is_finite().then_some(best)
}
