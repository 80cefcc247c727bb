//! Values every placement of every shape on one level, and keeps those that pass the loss screen.
//!
//! Summed-area tables give any placement in constant time. Most of a model is waste, so a first pass with
//! one number a cell (its best realisation) rules out what loses money in all of them, and the tables with
//! every realisation cover only the ground that is left.

use super::{ACROSS, ALONG, Detail, Footprint, Level, Rect, Rock, Site, Terms, UP, Yield};

/// Sums over rectangles of a slab of cells, with several numbers for each cell.
struct Slab {
    window: Rect,
    channels: usize,
    cells: Vec<f64>,
    /// Entry `(a, b)` is the sum of the cells before `a` across strike and before `b` along it.
    sums: Vec<f64>,
}

impl Slab {
    fn new(window: Rect, channels: usize) -> Self {
        let corners = (window.extent(ACROSS) as usize + 1) * (window.extent(ALONG) as usize + 1);
        Self {
            window,
            channels,
            cells: vec![0.0; window.area() * channels],
            sums: vec![0.0; corners * channels],
        }
    }

    fn add_layer(&mut self, mut add: impl FnMut([u32; 2], &mut [f64])) {
        self.window
            .cells()
            .zip(self.cells.chunks_exact_mut(self.channels))
            .for_each(|(at, cell)| add(at, cell));
    }

    fn sum_up(&mut self) {
        let (channels, width) = (self.channels, self.window.extent(ACROSS) as usize * self.channels);
        let mut running = vec![0.0; channels];
        for (along, cells) in self.cells.chunks_exact(width).enumerate() {
            let (before, after) = self.sums.split_at_mut((along + 1) * (width + channels));
            let previous = before[before.len() - width..].chunks_exact(channels);
            running.fill(0.0);
            for ((sum, previous), cell) in
                after[channels..].chunks_exact_mut(channels).zip(previous).zip(cells.chunks_exact(channels))
            {
                for (((sum, previous), running), cell) in
                    sum.iter_mut().zip(previous).zip(&mut running).zip(cell)
                {
                    *running += cell;
                    *sum = previous + *running;
                }
            }
        }
    }

    #[inline]
    fn total(&self, plan: Rect, out: &mut [f64]) {
        let stride = self.window.extent(ACROSS) as usize + 1;
        let corner = |across: u32, along: u32| {
            let index = (along - self.window.low[ALONG]) as usize * stride
                + (across - self.window.low[ACROSS]) as usize;
            &self.sums[index * self.channels..][..out.len()]
        };
        let (a, b) = (corner(plan.high[0], plan.high[1]), corner(plan.low[0], plan.high[1]));
        let (c, d) = (corner(plan.high[0], plan.low[1]), corner(plan.low[0], plan.low[1]));
        for (channel, out) in out.iter_mut().enumerate() {
            *out = (a[channel] - b[channel]) - (c[channel] - d[channel]);
        }
    }
}

/// A shape at a position on the level.
type Placement = (Rect, u32);

pub fn screen(site: &Site, zone: usize, floor: u32) -> Option<Level> {
    let mut heights: Vec<u32> = site.zones[zone].shapes.iter().map(|shape| shape[UP]).collect();
    heights.retain(|height| floor + height <= site.frame.counts[UP]);
    heights.sort_unstable();
    heights.dedup();
    let hopeful = hopeful_placements(site, zone, floor, &heights);
    let window = hopeful.iter().map(|&(plan, _)| plan).reduce(Rect::union)?;

    let detail = Detail::of(site);
    let layout = RockChannels::of(site);
    let mut slab = Slab::new(window, layout.count());
    let mut sums = vec![0.0; layout.count()];
    let (mut kept, mut amounts, mut built) = (Vec::new(), Vec::new(), 0);
    for same_height in hopeful.chunk_by(|a, b| a.1 == b.1) {
        let height = same_height[0].1;
        for up in floor + built..floor + height {
            slab.add_layer(|[a, b], cell| layout.add(site, [a, b, up], cell));
        }
        built = height;
        slab.sum_up();
        for same_width in same_height.chunk_by(|a, b| a.0.extent(ACROSS) == b.0.extent(ACROSS)) {
            let terms = site.terms(same_width[0].0.extent(ACROSS), floor);
            for &(plan, _) in same_width {
                slab.total(plan, &mut sums);
                let yields = layout.rocks(&sums).map(|rock| terms.mine(rock));
                let losses = yields.clone().filter(Yield::is_loss).count();
                if site.valuation.passes_screen(losses, detail.realisations) {
                    let mean = Yield::mean(yields.clone());
                    kept.push((
                        plan,
                        height,
                        mean.value + site.valuation.reward_per_gram * mean.metal,
                        amounts.len(),
                    ));
                    amounts.extend(yields.clone().take(1).map(|mined| mined.tonnes));
                    amounts.extend(yields.clone().take(detail.ore_channels().len()).map(|mined| mined.ore));
                    amounts.extend(yields.take(detail.value_channels().len()).map(|mined| mined.value));
                }
            }
        }
    }

    kept.sort_by_key(|&(plan, height, ..)| (Level::order(plan), height));
    let channels = detail.channels();
    let mut level =
        Level { zone, floor, channels, amounts: Vec::with_capacity(amounts.len()), ..Level::default() };
    for (candidate, &(plan, height, reward, row)) in (0u32..).zip(&kept) {
        match level.footprints.last_mut() {
            Some(last) if last.plan == plan => last.candidates.end += 1,
            _ => level.footprints.push(Footprint { plan, candidates: candidate..candidate + 1 }),
        }
        level.footprint_of.push(level.footprints.len() as u32 - 1);
        level.heights.push(height);
        level.rewards.push(reward);
        level.amounts.extend_from_slice(&amounts[row..row + channels]);
    }
    (!kept.is_empty()).then_some(level)
}

/// The placements that keep to the zone and might pay in some realisation, from the lowest to the tallest.
fn hopeful_placements(site: &Site, zone: usize, floor: u32, heights: &[u32]) -> Vec<Placement> {
    /// Far more than the rounding error of a table's sum, so that this pass never decides a close case.
    const MARGIN: f64 = 1.0;
    let [across, along, _] = site.frame.counts;
    let shapes = &site.zones[zone].shapes;
    let realisations = site.model.design();
    let keeps_all = site.valuation.passes_screen(realisations.len(), realisations.len());
    // A block's value is linear in its dilution, so the narrowest or the widest stope gives it its best.
    let extremes = shapes.first().into_iter().chain(shapes.last());
    let mut terms: Vec<Terms> = extremes.map(|shape| site.terms(shape[ACROSS], floor)).collect();
    terms.truncate(if site.scenario.mining.overbreak > 0.0 { 2 } else { 1 });

    let mut slab = Slab::new(Rect { low: [0, 0], high: [across, along] }, 2);
    let (mut found, mut built) = (Vec::new(), 0);
    for &height in heights {
        for up in floor + built..floor + height {
            slab.add_layer(|[a, b], cell| match site.in_zone(zone, [a, b, up]) {
                true => cell[0] += site.best_value([a, b, up], &terms),
                false => cell[1] += 1.0,
            });
        }
        built = height;
        slab.sum_up();
        for &[width, length, _] in shapes.iter().filter(|shape| shape[UP] == height) {
            let starts = [(across + 1).saturating_sub(width), (along + 1).saturating_sub(length)];
            for b in 0..starts[ALONG] {
                for a in 0..starts[ACROSS] {
                    let plan = Rect { low: [a, b], high: [a + width, b + length] };
                    let mut sums = [0.0; 2];
                    slab.total(plan, &mut sums);
                    if sums[1] == 0.0 && (keeps_all || sums[0] > -MARGIN) {
                        found.push((plan, height));
                    }
                }
            }
        }
    }
    found
}

/// How a cell's rock is laid out in a slab: tonnes, then metal, ore and credit by realisation. Ore is left
/// out where it equals the tonnes, and credit where there is none.
pub(super) struct RockChannels {
    realisations: usize,
    ore: Option<usize>,
    credit: Option<usize>,
}

impl RockChannels {
    pub fn of(site: &Site) -> Self {
        let realisations = site.model.design_realisations;
        let ore = site.scenario.economics.cutoff.map(|_| 1 + realisations);
        let credit = site.has_by_products().then(|| ore.unwrap_or(1) + realisations);
        Self { realisations, ore, credit }
    }

    pub fn count(&self) -> usize {
        self.credit.or(self.ore).unwrap_or(1) + self.realisations
    }

    #[inline]
    fn add(&self, site: &Site, position: [u32; 3], cell: &mut [f64]) {
        let rocks = site.rocks(position, 0..self.realisations);
        cell[0] += site.tonnes(position);
        cell[1..].iter_mut().zip(rocks.clone()).for_each(|(sum, rock)| *sum += rock.metal);
        if let Some(start) = self.ore {
            cell[start..].iter_mut().zip(rocks.clone()).for_each(|(sum, rock)| *sum += rock.ore);
        }
        if let Some(start) = self.credit {
            cell[start..].iter_mut().zip(rocks).for_each(|(sum, rock)| *sum += rock.credit);
        }
    }

    /// A channel that is left out reads the metal's and ignores it, so that one plain loop serves every case.
    #[inline]
    fn rocks<'a>(&self, sums: &'a [f64]) -> impl Iterator<Item = Rock> + Clone + use<'a> {
        let channel = |start: Option<usize>| &sums[start.unwrap_or(1)..][..self.realisations];
        let (tonnes, has_ore, has_credit) = (sums[0], self.ore.is_some(), self.credit.is_some());
        channel(None).iter().zip(channel(self.ore)).zip(channel(self.credit)).map(
            move |((&metal, &ore), &credit)| Rock {
                tonnes,
                ore: if has_ore { ore } else { tonnes },
                metal,
                credit: if has_credit { credit } else { 0.0 },
            },
        )
    }
}
