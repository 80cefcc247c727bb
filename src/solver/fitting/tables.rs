//! The worth of the rock on the near side of any wall, column by column.
//!
//! A column's tubes are filled from the file's cells, added up each rise of wall, and accumulated across strike.
//! The panels that share a column share its table.

use super::values::WallValues;
use crate::candidates::{
    BINS_PER_STEP, Panel, Place, RockCell, Site, TURN_STEPS, Tubes, WallLattice, overlap,
};
use crate::order::{larger, smaller};
use std::ops::Range;

/// What a cubic metre of a cell is worth, or with no cell, of barren rock.
pub type Worth<'a> = Box<dyn FnMut(Option<&RockCell>) -> f64 + 'a>;

const PARTS: usize = BINS_PER_STEP as usize;

/// Gives each column of each height on a level a number, and knows where its panels' walls may cut it.
pub struct Slots<'a> {
    lattice: &'a WallLattice,
    columns: Range<i32>,
    /// For each of the lattice's shapes, the number of its height.
    heights: Vec<usize>,
    /// For each slot, in steps.
    windows: Vec<[i32; 2]>,
    /// For each height.
    shifts: Vec<Shifts>,
}

impl<'a> Slots<'a> {
    pub fn new(lattice: &'a WallLattice, panels: &[Panel]) -> Self {
        let spans = panels.iter().map(|panel| lattice.columns(panel.place));
        let columns = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        let groups = lattice.shapes.chunk_by(|a, b| a.height == b.height).enumerate();
        let heights: Vec<usize> =
            groups.flat_map(|(number, shapes)| shapes.iter().map(move |_| number)).collect();
        let windows = vec![[i32::MAX, i32::MIN]; columns.len() * heights.last().map_or(0, |last| last + 1)];
        let firsts = (0..heights.len()).filter(|&shape| shape == 0 || heights[shape - 1] < heights[shape]);
        let shifts = firsts.map(|shape| Shifts::new(lattice, shape as u32)).collect();
        let mut slots = Self { lattice, columns, heights, windows, shifts };
        for panel in panels {
            let sway = TURN_STEPS * lattice.shape(panel.place).turns.end();
            for (_, slot) in slots.of(panel) {
                let [from, to] = slots.windows[slot];
                slots.windows[slot] =
                    [from.min(panel.offsets.start() - sway), to.max(panel.offsets.end() + sway + 1)];
            }
        }
        slots
    }

    /// Each of a panel's columns, and its slot.
    pub fn of(&self, panel: &Panel) -> impl Iterator<Item = (i32, usize)> + use<> {
        let (first, start) =
            (self.heights[panel.place.shape as usize] * self.columns.len(), self.columns.start);
        self.lattice.columns(panel.place).map(move |column| (column, first + (column - start) as usize))
    }

    pub fn count(&self) -> usize {
        self.windows.len()
    }
}

pub struct ColumnTable {
    first_step: i32,
    steps: usize,
    pub rises: usize,
    /// As in [`WallValues`]. By a bin's place in its step, then by step, then by rise, so that the walls of one
    /// turn lie together.
    sides: Vec<Vec<f64>>,
}

impl ColumnTable {
    pub fn bins(&self) -> usize {
        PARTS * self.steps
    }

    /// Each rise at a bin, which is counted from the first. The later steps follow it.
    #[inline]
    pub fn starting_at(&self, side: usize, bin: usize) -> &[f64] {
        &self.sides[side.min(self.sides.len() - 1)][(bin % PARTS * self.steps + bin / PARTS) * self.rises..]
    }
}

/// For one level and one way of valuing rock. Each table is made when it is first needed.
pub struct Tables<'a> {
    site: &'a Site<'a>,
    slots: &'a Slots<'a>,
    worth: Worth<'a>,
    tables: Vec<Option<ColumnTable>>,
    /// What the tables take.
    pub bytes: usize,
}

impl<'a> Tables<'a> {
    pub fn new(site: &'a Site<'a>, slots: &'a Slots<'a>, worth: Worth<'a>) -> Self {
        Self { site, slots, worth, tables: (0..slots.count()).map(|_| None).collect(), bytes: 0 }
    }

    /// The table of one of a panel's columns.
    pub fn column(&mut self, panel: &Panel, (column, slot): (i32, usize)) -> &ColumnTable {
        let Self { site, slots, worth, tables, bytes } = self;
        tables[slot].get_or_insert_with(|| {
            let table = tabulate(site, slots, panel, (column, slot), worth);
            *bytes += table.sides.iter().map(|side| size_of_val(&side[..])).sum::<usize>();
            table
        })
    }

    pub fn wall_values(&mut self, panel: &Panel) -> WallValues {
        let lattice = self.slots.lattice;
        let (shape, tubes) = (lattice.shape(panel.place), Tubes::new(lattice, panel.place));
        self.slots.of(panel).for_each(|column| _ = self.column(panel, column));
        let columns: Vec<(i32, &ColumnTable)> = self
            .slots
            .of(panel)
            .filter_map(|(column, slot)| Some((column, self.tables[slot].as_ref()?)))
            .collect();
        let mut values = WallValues::zeros(panel, shape, sides(lattice));
        let of_turn = values.counts[0] * values.counts[1];
        for (side, values) in values.sides.iter_mut().enumerate() {
            for (turn, sums) in shape.turns.clone().zip(values.chunks_exact_mut(of_turn)) {
                let part = |&(column, table): &(i32, &'_ ColumnTable)| {
                    let centre = BINS_PER_STEP * (panel.offsets.start() - table.first_step);
                    (centre + tubes.turn_shift(panel.place, column, turn)) as usize
                };
                // Two at a time halves the writes, which are what this loop waits for.
                let (pairs, odd) = columns.as_chunks::<2>();
                for [a, b] in pairs {
                    let parts = a.1.starting_at(side, part(a)).iter().zip(b.1.starting_at(side, part(b)));
                    sums.iter_mut().zip(parts).for_each(|(sum, (a, b))| *sum += a + b);
                }
                odd.iter().for_each(|last| add(sums, last.1.starting_at(side, part(last))));
            }
        }
        values
    }
}

fn sides(lattice: &WallLattice) -> usize {
    1 + usize::from(lattice.has_overbreak())
}

#[inline]
fn add(sums: &mut [f64], parts: &[f64]) {
    sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
}

/// Where each rise of wall cuts each layer's tube, in bins from its centre. It is the same for panels of one height.
struct Shifts {
    /// For each side: by rise, then by layer.
    sides: Vec<Vec<i32>>,
    least: i32,
    most: i32,
}

impl Shifts {
    fn new(lattice: &WallLattice, shape: u32) -> Self {
        let place = Place { floor: 0, section: 0, shape };
        let (shape, tubes) = (lattice.shape(place), Tubes::new(lattice, place));
        let of_side =
            |side| shape.rises.clone().flat_map(|rise| tubes.rise_shifts(shape, side, rise)).collect();
        let sides: Vec<Vec<i32>> = (0..sides(lattice)).map(of_side).collect();
        let all = || sides.iter().flatten().copied();
        Self { least: all().fold(0, i32::min), most: all().fold(0, i32::max), sides }
    }
}

fn tabulate(
    site: &Site,
    slots: &Slots,
    panel: &Panel,
    (column, slot): (i32, usize),
    worth: &mut Worth,
) -> ColumnTable {
    let (lattice, window) = (slots.lattice, slots.windows[slot]);
    let (tubes, &Shifts { sides: ref shifts, least, most }) =
        (Tubes::new(lattice, panel.place), &slots.shifts[slot / slots.columns.len()]);
    let (steps, rises) = ((window[1] - window[0]) as usize, shifts[0].len() / tubes.layers);
    let spread = (most - least) as usize;
    let bins = BINS_PER_STEP * window[0] + least..BINS_PER_STEP * window[1] + most;
    let filled = FilledTubes::new(site, &tubes, lattice.column(column), bins, worth);
    let barren = worth(None) * tubes.bin_volume(lattice.column(column));

    let accumulate = |shifts: &Vec<i32>| {
        let width = filled.bins + spread;
        let mut leaned = vec![0.0; rises * width];
        for (sums, shifts) in leaned.chunks_exact_mut(width).zip(shifts.chunks_exact(tubes.layers)) {
            for (layer, run) in &filled.runs {
                add(
                    &mut sums[run.start + (most - shifts[*layer]) as usize..],
                    &filled.tube(*layer)[run.clone()],
                );
            }
        }
        let start = |(sums, shifts): (&[f64], &[i32])| {
            sums[..spread].iter().sum::<f64>() + barren * f64::from(shifts.iter().sum::<i32>())
        };
        let mut running: Vec<f64> =
            leaned.chunks_exact(width).zip(shifts.chunks_exact(tubes.layers)).map(start).collect();
        let (mut table, barren) = (vec![0.0; PARTS * steps * rises], barren * tubes.layers as f64);
        for bin in 0..PARTS * steps {
            let row = &mut table[(bin % PARTS * steps + bin / PARTS) * rises..][..rises];
            for ((entry, sum), sums) in row.iter_mut().zip(&mut running).zip(leaned.chunks_exact(width)) {
                *entry = *sum;
                *sum += sums[spread + bin] + barren;
            }
        }
        table
    };
    ColumnTable { first_step: window[0], steps, rises, sides: shifts.iter().map(accumulate).collect() }
}

/// What each bin of a column's tubes is worth beyond barren rock.
struct FilledTubes {
    bins: usize,
    /// Layer by layer, with [`Self::SPARE`] entries after each.
    worths: Vec<f64>,
    /// Each stretch of a layer that is not barren. A vein leaves most of a tube so.
    runs: Vec<(usize, Range<usize>)>,
}

impl FilledTubes {
    /// A piece that ends with the last bin is noted in the two entries after it.
    const SPARE: usize = 2;

    fn new(site: &Site, tubes: &Tubes, column: [f64; 2], bins: Range<i32>, worth: &mut Worth) -> Self {
        let (count, window, barren) = (bins.len(), [bins.start, bins.end].map(f64::from), worth(None));
        let width = count + Self::SPARE;
        // Each piece is first noted only at its two ends, as changes in the worth and in the count of pieces.
        let (mut worths, mut pieces) = (vec![0.0; tubes.layers * width], vec![0i32; tubes.layers * width]);
        for cell in
            site.ground().cells(column, tubes.up).filter(|cell| overlap(tubes.bins(&cell.prism), window))
        {
            let excess = worth(Some(cell)) - barren;
            if excess == 0.0 {
                continue;
            }
            tubes.pieces(&cell.prism, column, |layer, ends, volume| {
                for (end, (change, sign)) in
                    ends.into_iter().zip([(excess * volume, 1), (-excess * volume, -1)])
                {
                    let at = smaller(larger(end - window[0], 0.0), count as f64);
                    let (bin, past) = (layer * width + at as i32 as usize, at - f64::from(at as i32));
                    worths[bin] += change * (1.0 - past);
                    worths[bin + 1] += change * past;
                    pieces[bin + usize::from(sign < 0)] += sign;
                }
            });
        }
        let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
        for (layer, (tube, changes)) in
            worths.chunks_exact_mut(width).zip(pieces.chunks_exact(width)).enumerate()
        {
            let (mut sum, mut inside, mut start) = (0.0, 0, 0);
            for (bin, (entry, change)) in tube.iter_mut().zip(changes).enumerate() {
                if inside == 0 {
                    (sum, start) = (0.0, bin);
                } else if inside + change == 0 {
                    runs.push((layer, start..bin.min(count)));
                }
                inside += change;
                sum += *entry;
                *entry = sum;
            }
        }
        Self { bins: count, worths, runs }
    }

    #[inline]
    fn tube(&self, layer: usize) -> &[f64] {
        &self.worths[layer * (self.bins + Self::SPARE)..][..self.bins]
    }
}
