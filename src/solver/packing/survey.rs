//! Every packing that is nearly as good as the best, or at least the best of each load.

use super::cell_prices::{self, WarmStart};
use super::guide::Guide;
use super::sweep::{Loads, sweep_by_load};
use super::{Drift, Item, Packing, window_of};
use crate::candidates::ALONG;
use crate::solver::monitor::{Halt, Monitor};

/// Steps on the cell prices. What they leave unsettled widens the margin.
const PRICE_STEPS: usize = 192;
/// Comparing more states than this with each other would hold up a Stop.
const MOST_STATES: usize = 4096;

pub struct Survey<'a> {
    /// Sorted as a job's are. Their weights may be negative.
    pub items: Vec<Item>,
    /// Without them, the load is the drift, which must cost something.
    pub loads: Option<Vec<i64>>,
    pub drift: &'a Drift,
    /// Only packings that are worth more are wanted, and none is worth more than this and the margin.
    pub floor: f64,
    pub margin: f64,
    pub most_load: i64,
    /// The count of the search's steps at which it is given up.
    pub last_step: u64,
}

/// A packing, and the row back to which its drift is paid for if the drift is the load.
pub struct Surveyed {
    pub packing: Packing,
    pub start: Option<u32>,
}

impl Survey<'_> {
    /// Nothing if it takes too many states or steps. A level that was found wide is swept under a guide.
    pub async fn packings(
        &self,
        warm: &WarmStart,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Surveyed>>, Halt> {
        let Self { ref items, drift, floor, last_step, .. } = *self;
        if !warm.is_wide() || items.is_empty() {
            let found = self.sweep(&(0..items.len() as u32).collect::<Vec<_>>(), None, monitor).await?;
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
            cell_prices::improve(&paying, window_of(items), drift, &mut warm.clone(), PRICE_STEPS, monitor)
                .await?;
        let guide = Guide::new(prices, drift);
        let kept: Vec<u32> = guide.hopeful(items, floor).map(|item| item.index).collect();
        self.sweep(&kept, Some(&guide), monitor).await
    }

    /// Sweeps these of its items: once, or from each row that the drift could start at.
    async fn sweep(
        &self,
        kept: &[u32],
        guide: Option<&Guide>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Surveyed>>, Halt> {
        let Self { drift, floor, margin, most_load, last_step, .. } = *self;
        let load = |at: u32| self.loads.as_ref().map_or(0, |loads| loads[at as usize]);
        let (items, loads): (Vec<Item>, Vec<i64>) =
            kept.iter().map(|&at| (self.items[at as usize], load(at))).unzip();
        let (mut found, mut first) = (Vec::new(), 0);
        while let Some(row) = items.get(first).map(|item| item.rect.low[ALONG]) {
            let start = self.loads.is_none().then_some(row);
            let loads = Loads { of_items: &loads[first..], margin, most: most_load, last_step, start };
            let swept =
                sweep_by_load(&items[first..], loads, drift, floor, guide, MOST_STATES, monitor).await?;
            let Some(packings) = swept else { return Ok(None) };
            for mut packing in packings {
                packing.chosen.iter_mut().for_each(|item| *item = kept[first + *item as usize]);
                found.push(Surveyed { packing, start });
            }
            if start.is_none_or(|row| f64::from(row) >= drift.paid[0]) {
                break;
            }
            first = items.partition_point(|item| item.rect.low[ALONG] <= row);
        }
        Ok(Some(found))
    }
}
