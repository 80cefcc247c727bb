//! Dynamic programming over a level's items, in their order along strike.

use super::guide::Guide;
use super::states::{NO_LINK, State, States};
use super::{Drift, Item, Packing};
use crate::candidates::{ALONG, Rect};
use crate::order::larger;

/// Within a row, the states are thinned whenever they grow to this many times the beam.
const GROWTH: usize = 3;
/// An exact sweep that could need more than about 30 ms of these is not begun.
const MOST_OVERLAP_TESTS: u64 = 30_000_000;

/// An item that a state placed, and the one that it placed before.
#[derive(Clone, Copy)]
struct Link {
    item: u32,
    previous: u32,
}

/// A whole packing: its worth after the drift, and its last link.
struct Finish {
    value: f64,
    link: u32,
}

struct HopefulState {
    /// No packing that grows from the state is worth more.
    hope: f64,
    state: State,
}

struct Sweep<'a> {
    items: &'a [Item],
    drift: &'a Drift,
    /// For each item, the first that starts beyond its end.
    clear_from: Vec<u32>,
    states: States,
    links: Vec<Link>,
    /// The item that the states' first bit stands for.
    base: usize,
    /// No earlier item reaches the sweep line.
    oldest: usize,
    best: Finish,
    /// The most that a state which fell out of the beam could have come to.
    dropped: f64,
}

/// Without a guide the sweep is exact, and gives up if it needs more than `beam` states. With one it keeps
/// the best `beam`, and its bound covers those that it dropped.
pub fn sweep(
    items: &[Item],
    drift: &Drift,
    known: f64,
    guide: Option<&Guide>,
    beam: usize,
) -> Option<Packing> {
    let row_starts = row_starts(items);
    let start_of =
        |row: u32| row_starts[((row - items[0].rect.low[ALONG]) as usize).min(row_starts.len() - 1)];
    let clear_from: Vec<u32> = items.iter().map(|item| start_of(item.rect.high[ALONG])).collect();
    let spans = items.iter().zip(&clear_from).map(|(item, clear)| clear - start_of(item.rect.low[ALONG]));
    if guide.is_none() && spans.clone().map(u64::from).sum::<u64>() > MOST_OVERLAP_TESTS {
        return None;
    }
    let words = spans.max().unwrap_or(1).div_ceil(64) as usize;
    let mut sweep = Sweep {
        items,
        drift,
        clear_from,
        states: States::new(words),
        links: Vec::new(),
        base: 0,
        oldest: 0,
        best: Finish { value: known, link: NO_LINK },
        dropped: known,
    };
    let mut conflicts = vec![0; words];
    for (index, item) in items.iter().enumerate() {
        let row = item.rect.low[ALONG];
        let new_row = index == 0 || items[index - 1].rect.low[ALONG] != row;
        if new_row {
            sweep.states.push_empty(-drift.back_to(row));
        }
        if new_row || sweep.states.all.len() > GROWTH * beam {
            sweep.thin(index, guide, beam)?;
        }
        sweep.offer(index, &mut conflicts);
    }
    let Finish { value, link } = sweep.best;
    let mut chosen: Vec<u32> = sweep.chain(link).collect();
    chosen.reverse();
    Some(Packing { chosen, value, bound: value.max(sweep.dropped), ..Packing::default() })
}

/// For each row from the first item's to just past the last's, the first item that starts on or after it.
fn row_starts(items: &[Item]) -> Vec<u32> {
    let mut starts = Vec::new();
    for (index, item) in (0..).zip(items) {
        starts.resize((item.rect.low[ALONG] - items[0].rect.low[ALONG]) as usize + 1, index);
    }
    starts.push(items.len() as u32);
    starts
}

impl Sweep<'_> {
    /// A state's items, from its last to its first.
    fn chain(&self, link: u32) -> impl Iterator<Item = u32> {
        let follow = |link: u32| self.links.get(link as usize);
        std::iter::successors(follow(link), move |link| follow(link.previous)).map(|link| link.item)
    }

    /// Lets each state that has room for an item take it.
    fn offer(&mut self, index: usize, conflicts: &mut [u64]) {
        let Item { rect, weight } = self.items[index];
        let owed = self.drift.on_to(rect.high[ALONG]);
        let mut listed = false;
        for parent in 0..self.states.all.len() {
            let parent = self.states.all[parent];
            if self.states.blocks(&parent, index - self.base) {
                continue;
            }
            if !listed {
                listed = true;
                self.list_conflicts(index, rect, conflicts);
            }
            let (value, owed, link) =
                (parent.value + weight, larger(parent.owed, owed), self.links.len() as u32);
            self.links.push(Link { item: index as u32, previous: parent.link });
            self.states.push_child(&parent, conflicts, value, owed, link);
            if value - owed > self.best.value {
                self.best = Finish { value: value - owed, link };
            }
        }
    }

    fn list_conflicts(&self, index: usize, rect: Rect, conflicts: &mut [u64]) {
        conflicts.fill(0);
        let coming = &self.items[index + 1..self.clear_from[index] as usize];
        for (bit, other) in (index + 1 - self.base..).zip(coming) {
            let overlaps = (other.rect.low[0] < rect.high[0]) & (rect.low[0] < other.rect.high[0]);
            conflicts[bit / 64] |= u64::from(overlaps) << (bit % 64);
        }
    }

    /// Drops states before item `next` is offered.
    fn thin(&mut self, next: usize, guide: Option<&Guide>, beam: usize) -> Option<()> {
        let at = self.items[next].rect.low;
        let passed = next - std::mem::replace(&mut self.base, next);
        let least_owed = self.drift.on_to(at[ALONG] + 1 + self.drift.rib);
        let Some(guide) = guide else {
            return self.states.drop_dominated(passed, least_owed, beam).then_some(());
        };
        while self.clear_from[self.oldest] as usize <= next {
            self.oldest += 1;
        }
        let taken: Vec<f64> =
            self.items[self.oldest..next].iter().map(|item| guide.unpassed(item.rect, at)).collect();
        let to_come = guide.to_come(at);
        self.keep_hopeful(&taken, to_come, 2 * beam);
        self.states.drop_dominated(passed, least_owed, usize::MAX);
        if self.states.all.len() > beam {
            self.keep_hopeful(&taken, to_come, beam);
        }
        Some(())
    }

    /// Keeps the `most` states that could come to most, of those that could beat the best packing.
    /// `taken` has the price of the cells ahead that each item from the oldest on covers.
    fn keep_hopeful(&mut self, taken: &[f64], to_come: f64, most: usize) {
        let hope = |state: &State| {
            let live = self.chain(state.link).map_while(|item| (item as usize).checked_sub(self.oldest));
            state.value + to_come - live.map(|item| taken[item]).sum::<f64>()
        };
        let hopes = self.states.all.iter().map(|&state| HopefulState { hope: hope(&state), state });
        let mut hopeful: Vec<HopefulState> = hopes.filter(|each| each.hope > self.best.value).collect();
        if hopeful.len() > most {
            let order = |a: &HopefulState, b: &HopefulState| {
                b.hope.total_cmp(&a.hope).then(a.state.link.cmp(&b.state.link))
            };
            let (_, best_dropped, _) = hopeful.select_nth_unstable_by(most, order);
            self.dropped = self.dropped.max(best_dropped.hope);
            hopeful.truncate(most);
        }
        self.states.all.clear();
        self.states.all.extend(hopeful.into_iter().map(|each| each.state));
    }
}
