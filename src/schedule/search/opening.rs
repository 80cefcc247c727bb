//! The prices that the search starts from: those at which a good schedule is nearly the forest's own choice.

use super::dual::Dual;
use super::graph::{Plant, Resource, SLIVER, Timetable};
use crate::order::Arrange;

/// A period's mining is worth what it saves by not waiting, which is the interest on each later period's cash. An
/// activity that only costs is paid its interest by the loose link that waits for it.
pub fn first_prices(dual: &Dual, timetable: &Timetable) -> Vec<f64> {
    let (graph, rows) = (dual.graph, dual.rows);
    let interest = |period: usize| graph.discounts[period] - graph.discounts[period + 1];
    let (mut cash, mut mined) = (vec![0.0; graph.discounts.len() + 1], vec![0.0; graph.discounts.len()]);
    for stint in &timetable.stints {
        let activity = &graph.activities[stint.activity];
        let is_mining = activity.resource == Resource::Mining;
        // Development moves with the stopes of the period after it.
        cash[stint.period + usize::from(!is_mining)] += stint.share * activity.cash;
        mined[stint.period] += if is_mining { stint.share * activity.duration } else { 0.0 };
    }
    let (mut prices, mut price) = (vec![0.0; rows.count()], 0.0);
    let first_ore = mined.iter().position(|&share| share > 0.0).unwrap_or(0);
    for period in (first_ore..rows.horizon).rev() {
        price += cash[period + 1] * interest(period);
        prices[rows.mining().start + period] = price.max(0.0);
    }
    if let Some(plant) = &graph.plant {
        price_plant(&mut prices, dual, plant, timetable, &mined);
    }
    for (at, link) in dual.links.iter().enumerate() {
        let cost = -graph.activities[link.earlier].cash;
        if cost > 0.0 && graph.followers[link.earlier].len() == 1 {
            let row = prices[rows.link(at)].iter_mut().skip(link.lag);
            row.enumerate().for_each(|(period, price)| *price = (cost * interest(period)).max(0.0));
        }
    }
    prices
}

/// Where the plant holds the mining back, the price moves to it, in the realisations that load it most.
fn price_plant(prices: &mut [f64], dual: &Dual, plant: &Plant, timetable: &Timetable, mined: &[f64]) {
    let (graph, rows, mut loads) = (dual.graph, dual.rows, Vec::new());
    graph.appraise(&timetable.stints, &mut loads);
    let periods = loads.chunks(plant.realisations).enumerate().take(rows.horizon);
    for (period, loads) in periods.filter(|&(period, _)| mined[period] < 1.0 - SLIVER) {
        let mut fullest: Vec<usize> = (0..loads.len()).collect();
        fullest.arrange_by(|&a, &b| loads[b].total_cmp(&loads[a]));
        for realisation in fullest {
            let moved = prices[rows.mining().start + period].min(plant.charge * graph.discounts[period]);
            prices[rows.plant(realisation).start + period] = moved;
            prices[rows.mining().start + period] -= moved;
        }
    }
}
