//! The best shares within windows that keep every precedence by themselves: a linear programme.
//!
//! It is solved in its prices, so the bound that it leads to is still the Lagrangian one.

use super::dual::Dual;
use super::graph::{Resource, Stint, Timetable, WorkGraph};
use super::windows::Windows;
use crate::solver::Lp;

/// The most that a period's rate may be worth, as a multiple of all the money there is. It keeps the programme
/// bounded where the windows hold no schedule.
const DEAREST_RATE: f64 = 100.0;
/// The share of an activity or of a rate that is the simplex method's rounding noise.
const SIMPLEX_NOISE: f64 = 1e-7;

pub struct BestShares {
    pub prices: Vec<f64>,
    /// None if the windows hold no schedule.
    pub timetable: Option<Timetable>,
}

/// The stints that the windows allow, which is the programme's size.
pub fn size(windows: &Windows) -> usize {
    windows.first.iter().zip(&windows.last).map(|(first, last)| last + 1 - first).sum()
}

pub fn best_shares(dual: &Dual, windows: &Windows) -> Option<BestShares> {
    let (graph, rows, life) = (dual.graph, dual.rows, windows.longest);
    let money = graph.turnover() + graph.overhead(life) + 1.0;
    let (unit, ceilings) = (money / graph.activities.len() as f64, dual.ceilings());
    let mut lp = Lp::default();
    // The rows of prices on rates and on the plant, and then one for sinking.
    let priced = rows.link(0).start;
    for at in 0..priced + rows.horizon {
        let ceiling = ceilings[..priced].get(at).copied().unwrap_or(f64::INFINITY);
        lp.column(1.0, 0.0, ceiling.min(DEAREST_RATE * money) / unit);
    }
    let mut stints = Vec::new();
    for (at, activity) in graph.activities.iter().enumerate() {
        let own = lp.column(1.0, f64::NEG_INFINITY, f64::INFINITY);
        let rate = rows.rate(activity.resource).map_or(priced, |row| row.start);
        let loads = graph.plant.as_ref().map_or(&[][..], |plant| &plant.loads[at]);
        for period in windows.first[at]..=windows.last[at] {
            let plant =
                loads.iter().enumerate().map(|(which, &load)| (rows.plant(which).start + period, load));
            let terms = [(own, 1.0), (rate + period, activity.duration)].into_iter().chain(plant);
            lp.row(terms, activity.cash * graph.discounts[period] / unit);
            stints.push(Stint { activity: at, period, share: 0.0 });
        }
    }
    let optimum = lp.minimise()?;
    let mut prices = vec![0.0; rows.count()];
    (0..priced).for_each(|at| prices[at] = (optimum.columns[at] * unit).clamp(0.0, ceilings[at]));
    let timetable = lp.weights(&optimum).and_then(|shares| {
        stints.iter_mut().zip(shares).for_each(|(stint, share)| stint.share = share);
        stints.retain(|stint| stint.share > SIMPLEX_NOISE);
        keeps_rates(graph, &mut stints, life).then(|| graph.timetable(stints))
    });
    Some(BestShares { prices, timetable })
}

/// Makes each activity's shares add up to one, and says whether all are there and within the rates.
fn keeps_rates(graph: &WorkGraph, stints: &mut [Stint], life: usize) -> bool {
    let (mut used, mut activities) = (vec![[0.0; Resource::Mining as usize + 1]; life], 0);
    for own in stints.chunk_by_mut(|a, b| a.activity == b.activity) {
        let (sum, activity) =
            (own.iter().map(|stint| stint.share).sum::<f64>(), &graph.activities[own[0].activity]);
        for stint in own {
            stint.share /= sum;
            used[stint.period][activity.resource as usize] += stint.share * activity.duration;
        }
        activities += 1;
    }
    activities == graph.activities.len()
        && used.as_flattened().iter().all(|&share| share <= 1.0 + SIMPLEX_NOISE)
}
