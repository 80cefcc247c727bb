//! Every packing that is nearly as good as the best, or at least the best of each load.

use super::cell_prices::{self, WarmStart};
use super::guide::Guide;
use super::sweep::{Loads, sweep_by_load};
use super::{Drift, Item, Packing, window_of};
use crate::solver::monitor::{Halt, Monitor};

/// Steps on the cell prices. What they leave unsettled widens the margin.
const PRICE_STEPS: usize = 192;
/// Comparing more states than this with each other would hold up a Stop.
const MOST_STATES: usize = 4096;

pub struct Survey<'a> {
    /// Sorted as a job's are. Their weights may be negative.
    pub items: Vec<Item>,
    pub loads: Vec<i64>,
    pub drift: &'a Drift,
    /// Only packings that are worth more are wanted, and none is worth more than this and the margin.
    pub floor: f64,
    pub margin: f64,
    pub most_load: i64,
    /// The count of the search's steps at which it is given up.
    pub last_step: u64,
}

impl Survey<'_> {
    /// Nothing if it takes too many states or steps. A level that was found wide is swept under a guide.
    pub async fn packings(
        self,
        warm: &WarmStart,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Packing>>, Halt> {
        let Self { items, loads, drift, floor, margin, most_load, last_step } = self;
        if !warm.is_wide() || items.is_empty() {
            let loads = Loads { of_items: &loads, margin, most: most_load, last_step };
            let found = sweep_by_load(&items, loads, drift, floor, None, MOST_STATES, monitor).await?;
            if found.is_some() || monitor.steps() > last_step {
                return Ok(found);
            }
        }
        let mut paying: Vec<Item> = items.iter().copied().filter(|item| item.weight > 0.0).collect();
        paying.dedup_by(|next, kept| {
            kept.weight = if next.rect == kept.rect { kept.weight.max(next.weight) } else { kept.weight };
            next.rect == kept.rect
        });
        let prices =
            cell_prices::improve(&paying, window_of(&items), drift, &mut warm.clone(), PRICE_STEPS, monitor)
                .await?;
        let guide = Guide::new(prices, drift);
        let kept: Vec<u32> = guide.hopeful(&items, floor).map(|item| item.index).collect();
        let (items, loads): (Vec<Item>, Vec<i64>) =
            kept.iter().map(|&at| (items[at as usize], loads[at as usize])).unzip();
        let loads = Loads { of_items: &loads, margin, most: most_load, last_step };
        let mut found =
            sweep_by_load(&items, loads, drift, floor, Some(&guide), MOST_STATES, monitor).await?;
        let chosen = found.iter_mut().flatten().flat_map(|packing| &mut packing.chosen);
        chosen.for_each(|item| *item = kept[*item as usize]);
        Ok(found)
    }
}
