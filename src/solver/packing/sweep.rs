//! Dynamic programming over a level's items, in their order along strike.

use super::guide::Guide;
use super::overlaps::{Overlaps, lowest};
use super::states::{NO_LINK, State, States};
use super::{Drift, Item, Packing};
use crate::candidates::ALONG;
use crate::order::larger;
use crate::solver::monitor::{Halt, Monitor};

/// Within a row, the states are thinned whenever they grow to this many times the beam.
const GROWTH: usize = 3;
/// An exact sweep that has more pairs of items to tell apart than this is not begun.
const MOST_PAIRS: u64 = 30_000_000;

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

/// What tells packings apart beside their worth.
#[derive(Clone, Copy)]
pub struct Loads<'a> {
    pub of_items: &'a [i64],
    /// A packing is not wanted if another is this much better, or if it has more than the most.
    pub margin: f64,
    pub most: i64,
    /// The count of the search's steps at which the sweep gives up.
    pub last_step: u64,
    /// If set, every packing pays for the drift back to this row, and they are told apart by how far on they reach.
    pub start: Option<u32>,
}

struct Sweep<'a> {
    items: &'a [Item],
    loads: Option<Loads<'a>>,
    drift: &'a Drift,
    /// For each item, the first that starts beyond its end.
    clear_from: Vec<u32>,
    overlaps: Overlaps,
    states: States,
    /// The coming items that the one on offer overlaps, as a state has them.
    conflicts: Vec<u64>,
    links: Vec<Link>,
    /// The item that the states' first bit stands for.
    base: usize,
    /// No earlier item reaches the sweep line.
    oldest: usize,
    /// With loads, it stays at the floor, and each load's best is kept in order.
    best: Finish,
    by_load: Vec<(i64, Finish)>,
    /// The most that a state which fell out of the beam could have come to.
    dropped: f64,
}

/// Without a guide the sweep is exact, and gives up if it needs more than `beam` states. With one it keeps
/// the best `beam`, and its bound covers those that it dropped.
pub async fn sweep(
    items: &[Item],
    drift: &Drift,
    known: f64,
    guide: Option<&Guide>,
    beam: usize,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Packing>, Halt> {
    let swept = Sweep::run(items, None, drift, known, guide, beam, monitor).await?;
    Ok(swept
        .map(|sweep| Packing { bound: sweep.best.value.max(sweep.dropped), ..sweep.packing(&sweep.best) }))
}

/// The best packing of each load, of those worth more than `floor`. It gives up if it needs more than `beam` states.
pub async fn sweep_by_load(
    items: &[Item],
    loads: Loads<'_>,
    drift: &Drift,
    floor: f64,
    guide: Option<&Guide>,
    beam: usize,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<Packing>>, Halt> {
    let swept = Sweep::run(items, Some(loads), drift, floor, guide, beam, monitor).await?;
    Ok(swept.map(|sweep| sweep.by_load.iter().map(|(_, finish)| sweep.packing(finish)).collect()))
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

impl<'a> Sweep<'a> {
    async fn run(
        items: &'a [Item],
        loads: Option<Loads<'a>>,
        drift: &'a Drift,
        known: f64,
        guide: Option<&Guide>,
        beam: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Halt> {
        let row_starts = row_starts(items);
        let start_of =
            |row: u32| row_starts[((row - items[0].rect.low[ALONG]) as usize).min(row_starts.len() - 1)];
        let clear_from: Vec<u32> = items.iter().map(|item| start_of(item.rect.high[ALONG])).collect();
        let spans = items.iter().zip(&clear_from).map(|(item, clear)| clear - start_of(item.rect.low[ALONG]));
        let may_give_up = guide.is_none() || loads.is_some();
        if may_give_up && spans.clone().map(u64::from).sum::<u64>() > MOST_PAIRS {
            return Ok(None);
        }
        let words = spans.max().unwrap_or(1).div_ceil(64) as usize;
        let heaviest = items.iter().map(|item| item.weight).fold(0.0, larger);
        let mut sweep = Self {
            items,
            loads,
            drift,
            clear_from,
            overlaps: Overlaps::new(items),
            states: States::new(words, loads, heaviest),
            conflicts: vec![0; words],
            links: Vec::new(),
            base: 0,
            oldest: 0,
            best: Finish { value: known, link: NO_LINK },
            by_load: Vec::new(),
            dropped: known,
        };
        let mut next = 0;
        while next < items.len() {
            let Some(offered) = sweep.advance(next, guide, beam) else { return Ok(None) };
            next += offered;
            let steps = offered * (16 * words + sweep.states.all.len());
            monitor.pace(steps + std::mem::take(&mut sweep.states.compared)).await?;
            if loads.is_some_and(|loads| monitor.steps() > loads.last_step) {
                return Ok(None);
            }
        }
        Ok(Some(sweep))
    }

    fn packing(&self, &Finish { value, link }: &Finish) -> Packing {
        let mut chosen: Vec<u32> = self.chain(link).collect();
        chosen.reverse();
        Packing { chosen, value, bound: value }
    }

    /// A state's items, from its last to its first.
    fn chain(&self, link: u32) -> impl Iterator<Item = u32> {
        let follow = |link: u32| self.links.get(link as usize);
        std::iter::successors(follow(link), move |link| follow(link.previous)).map(|link| link.item)
    }

    /// Thins the states, and offers items from `next` on until the row ends or the states must be thinned again. Says
    /// how many, or nothing if the sweep must give up.
    fn advance(&mut self, next: usize, guide: Option<&Guide>, beam: usize) -> Option<usize> {
        let row = self.items[next].rect.low[ALONG];
        if next == 0 || self.items[next - 1].rect.low[ALONG] != row {
            self.states
                .push_empty(-self.drift.back_to(self.loads.and_then(|loads| loads.start).unwrap_or(row)));
        }
        self.thin(next, guide, beam)?;
        if self.loads.is_some() && self.dropped > self.best.value {
            return None;
        }
        let mut index = next;
        while self.items.get(index).is_some_and(|item| item.rect.low[ALONG] == row)
            && self.states.all.len() <= GROWTH * beam
        {
            self.offer(index);
            index += 1;
        }
        Some(index - next)
    }

    /// Lets each state that has room for an item take it.
    fn offer(&mut self, index: usize) {
        let Item { rect, weight } = self.items[index];
        let owed = self.drift.on_to(rect.high[ALONG]);
        let (load, most) = self.loads.map_or((0, 0), |loads| (loads.of_items[index], loads.most));
        let coming = index + 1..self.clear_from[index] as usize;
        self.overlaps.list(rect, coming, self.base, &mut self.conflicts);
        // Items that have been offered count as blocked, so that they tell no states apart.
        for (word, bits) in self.conflicts.iter_mut().enumerate() {
            *bits |= lowest((index + 1 - self.base).saturating_sub(64 * word));
        }
        let eldest = self.states.all.len();
        for parent in 0..eldest {
            let parent = self.states.all[parent];
            if self.states.blocks(&parent, index - self.base) || parent.load + load > most {
                continue;
            }
            let (value, owed, link) =
                (parent.value + weight, larger(parent.owed, owed), self.links.len() as u32);
            let child = State { value, owed, load: parent.load + load, link, ..parent };
            if self.states.has_better_sibling(eldest, &parent, &self.conflicts, &child) {
                continue;
            }
            self.links.push(Link { item: index as u32, previous: parent.link });
            self.states.push_child(&parent, &self.conflicts, child);
            if value - owed > self.best.value {
                self.record(child, Finish { value: value - owed, link });
            }
        }
    }

    fn record(&mut self, state: State, finish: Finish) {
        let Some(loads) = self.loads else {
            self.best = finish;
            return;
        };
        // What is owed grows with the reach, and so do its bits.
        let load = loads.start.map_or(state.load, |_| state.owed.to_bits().cast_signed());
        match self.by_load.binary_search_by_key(&load, |&(load, _)| load) {
            Ok(at) if self.by_load[at].1.value < finish.value => self.by_load[at].1 = finish,
            Ok(_) => {}
            Err(at) => self.by_load.insert(at, (load, finish)),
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
        self.keep_hopeful(&taken, to_come, if self.loads.is_some() { usize::MAX } else { 2 * beam });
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
