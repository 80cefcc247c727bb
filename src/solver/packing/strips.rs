//! A level as strips that run along strike, side by side.
//!
//! The best strips are a packing. Their values also put a toll on each column, and an item's weight is shared among
//! its columns as their tolls are. No column holds more than its best chain of shares, so those chains add up to a
//! bound, for any range of rows. The two meet on even grades, where ties swamp the sweep.

use super::{Drift, Item, Packing, window_of};
use crate::candidates::{ACROSS, ALONG, Rect};
use crate::order::{Arrange, larger};
use crate::solver::monitor::{Halt, Monitor};
use std::ops::Range;

/// The share of a packing's weight by which rounding parts it from a bound that it meets.
const TIE: f64 = 1e-11;

/// Rows from one to before another, and a bound on the weight of the items that fit in them.
#[derive(Clone, Copy, Debug)]
pub struct Frontage {
    pub rows: [u32; 2],
    pub ceiling: f64,
}

impl Frontage {
    pub fn ceiling_after(&self, drift: &Drift) -> f64 {
        self.ceiling - drift.back_to(self.rows[0]) - drift.on_to(self.rows[1])
    }
}

/// What an item adds to a chain in each of some lanes.
struct LaneWeight {
    lanes: Range<usize>,
    weight: f64,
}

/// For each row from a first on, and each lane: the best chain of items that ends before that row.
struct Chains {
    first: u32,
    lanes: usize,
    best: Vec<f64>,
}

impl Chains {
    fn new(items: &[Item], shares: &[LaneWeight], lanes: usize, [first, last]: [u32; 2]) -> Self {
        let mut best = vec![0.0; (last - first + 1) as usize * lanes];
        let mut next = items.partition_point(|item| item.rect.low[ALONG] < first);
        for row in first..last {
            let (here, ahead) = best[(row - first) as usize * lanes..].split_at_mut(lanes);
            while let Some(Item { rect, .. }) = items.get(next).filter(|item| item.rect.low[ALONG] == row) {
                if rect.high[ALONG] <= last {
                    let at_end = &mut ahead[(rect.extent(ALONG) - 1) as usize * lanes..];
                    let LaneWeight { ref lanes, weight } = shares[next];
                    lanes.clone().for_each(|lane| at_end[lane] = larger(at_end[lane], here[lane] + weight));
                }
                next += 1;
            }
            ahead.iter_mut().zip(here).for_each(|(after, here)| *after = larger(*after, *here));
        }
        Self { first, lanes, best }
    }

    fn before(&self, row: u32) -> &[f64] {
        &self.best[(row - self.first) as usize * self.lanes..][..self.lanes]
    }
}

pub struct Strips<'a> {
    items: &'a [Item],
    window: Rect,
    /// The items' widths. There is a lane for each width at each column.
    widths: Vec<usize>,
    in_strips: Vec<LaneWeight>,
    /// Of the columns that have one, each of which is a lane.
    tolls: Vec<f64>,
    in_columns: Vec<LaneWeight>,
}

impl<'a> Strips<'a> {
    /// The items are sorted as a job's are, and weigh more than nothing.
    pub fn new(items: &'a [Item]) -> Self {
        let (window, mut widths) = (window_of(items), Vec::new());
        let columns = |Item { rect, .. }: &Item| {
            [rect.low, rect.high].map(|at| (at[ACROSS] - window.low[ACROSS]) as usize)
        };
        let count = window.extent(ACROSS) as usize;
        let in_strip = |item: &Item| {
            let [from, to] = columns(item);
            let kind = widths.iter().position(|&width| width == to - from).unwrap_or(widths.len());
            widths.extend((kind == widths.len()).then_some(to - from));
            LaneWeight { lanes: kind * count + from..kind * count + from + 1, weight: item.weight }
        };
        let in_strips = items.iter().map(in_strip).collect();
        let mut strips = Self { items, window, widths, in_strips, tolls: Vec::new(), in_columns: Vec::new() };

        let chains = strips.chains([window.low[ALONG], window.high[ALONG]]);
        let best = strips.side_by_side(chains.before(window.high[ALONG]));
        let mut lanes_before = vec![0];
        for toll in best.windows(2).map(|pair| pair[1] - pair[0]) {
            strips.tolls.extend((toll > 0.0).then_some(toll));
            lanes_before.push(strips.tolls.len());
        }
        // The tolls of an item's columns fall short of its weight only by rounding.
        let in_columns = |item: &Item| {
            let [from, to] = columns(item);
            let weight = item.weight / larger(best[to] - best[from], item.weight);
            LaneWeight { lanes: lanes_before[from]..lanes_before[to], weight }
        };
        strips.in_columns = items.iter().map(in_columns).collect();
        strips
    }

    fn chains(&self, rows: [u32; 2]) -> Chains {
        Chains::new(
            self.items,
            &self.in_strips,
            self.widths.len() * self.window.extent(ACROSS) as usize,
            rows,
        )
    }

    /// The lanes of the strips that end before a column, and where each starts.
    fn ending_at(&self, column: usize) -> impl Iterator<Item = (usize, usize)> {
        let count = self.window.extent(ACROSS) as usize;
        let starts = self.widths.iter().map(move |&width| column.checked_sub(width));
        starts.enumerate().filter_map(move |(kind, start)| Some((kind * count + start?, start?)))
    }

    /// For each column, the most that strips of these `values` come to before it.
    fn side_by_side(&self, values: &[f64]) -> Vec<f64> {
        let mut best = vec![0.0];
        for column in 1..=self.window.extent(ACROSS) as usize {
            let with_a_strip = self.ending_at(column).map(|(lane, start)| best[start] + values[lane]);
            best.push(with_a_strip.fold(best[column - 1], larger));
        }
        best
    }

    /// The items of the best strips within these rows, in order.
    fn within(&self, rows: [u32; 2]) -> Vec<u32> {
        let chains = self.chains(rows);
        let values = chains.before(rows[1]);
        let (best, mut ends) = (self.side_by_side(values), vec![rows[0]; values.len()]);
        let mut column = best.len() - 1;
        while column > 0 {
            let is_taken = |&(lane, start): &(usize, usize)| {
                best[column] > best[column - 1] && best[start] + values[lane] == best[column]
            };
            let taken = self.ending_at(column).find(is_taken);
            taken.inspect(|&(lane, _)| ends[lane] = rows[1]);
            column = taken.map_or(column - 1, |(_, start)| start);
        }
        let mut chosen = Vec::new();
        for (index, (Item { rect, weight }, share)) in
            self.items.iter().zip(&self.in_strips).enumerate().rev()
        {
            let (lane, start) = (share.lanes.start, rect.low[ALONG]);
            let fits = start >= rows[0] && rect.high[ALONG] <= ends[lane];
            if fits && chains.before(start)[lane] + weight == chains.before(ends[lane])[lane] {
                chosen.push(index as u32);
                ends[lane] = start;
            }
        }
        chosen.reverse();
        chosen
    }

    fn columns_from(&self, row: u32) -> Chains {
        Chains::new(self.items, &self.in_columns, self.tolls.len(), [row, self.window.high[ALONG]])
    }

    fn ceiling(&self, columns: &Chains, end: u32) -> f64 {
        columns.before(end).iter().zip(&self.tolls).map(|(chain, toll)| chain * toll).sum()
    }

    /// Whether no packing of the whole level beats its best strips, if the drift is left aside.
    pub fn is_tight(&self) -> bool {
        let ceiling = self.ceiling(&self.columns_from(self.window.low[ALONG]), self.window.high[ALONG]);
        ceiling <= (1.0 + TIE) * self.tolls.iter().sum::<f64>()
    }

    /// For each packing, one of these has a ceiling that it does not pass, and takes no more drift.
    pub async fn frontages(&self, drift: &Drift, monitor: &mut Monitor<'_>) -> Result<Vec<Frontage>, Halt> {
        let mut starts: Vec<u32> = self.items.iter().map(|item| item.rect.low[ALONG]).collect();
        starts.dedup_by(|next, kept| next == kept || drift.back_to(*next) == drift.back_to(*kept));
        let mut ends: Vec<u32> = (self.window.low[ALONG] + 1..=self.window.high[ALONG]).rev().collect();
        ends.dedup_by(|next, kept| drift.on_to(*next) == drift.on_to(*kept));
        ends.arrange_by_key(|&end| end);
        let mut frontages = Vec::new();
        for start in starts {
            let (columns, mut highest) = (self.columns_from(start), 0.0);
            monitor.pace(2 * self.items.len() + 2 * columns.best.len()).await?;
            for &end in ends.iter().filter(|&&end| end > start) {
                let ceiling = self.ceiling(&columns, end);
                frontages.extend((ceiling > highest).then_some(Frontage { rows: [start, end], ceiling }));
                highest = larger(highest, ceiling);
            }
        }
        Ok(frontages)
    }

    /// The strips of the most promising frontage, if they are worth more than `known`, and a bound on all packings.
    pub async fn pack(&self, drift: &Drift, known: f64, monitor: &mut Monitor<'_>) -> Result<Packing, Halt> {
        let (frontages, mut best) = (self.frontages(drift, monitor).await?, Packing::no_better_than(known));
        let hopes = frontages.iter().map(|frontage| (frontage.ceiling_after(drift), frontage));
        let Some((bound, frontage)) = hopes.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(best) };
        let chosen = self.within(frontage.rows);
        let items: Vec<Item> = chosen.iter().map(|&index| self.items[index as usize]).collect();
        let value = items.iter().map(|item| item.weight).sum::<f64>() - drift.cost(window_of(&items));
        if !chosen.is_empty() && value > known {
            (best.chosen, best.value) = (chosen, value);
        }
        best.bound = if bound > best.value + TIE * frontage.ceiling { bound } else { best.value };
        Ok(best)
    }
}
