//! Where lines along each of the grid's axes pass through ore, as drillholes would.

use crate::blocks::{BlockModel, CellBox, Gists, Point};
use crate::candidates::Span;

/// Rows that are sampled to tell ore from waste.
const SAMPLE: f64 = 10_000.0;
/// Ore is at least this many times as rich as the rock that fills most of the grid.
const CONTRAST: f64 = 5.0;
/// Unless such rock holds less than this share of the metal: the grid is then mostly ore.
const LEAST_METAL: f64 = 0.15;
/// Metres between rays through sub-cells, which resolves veins a pillar apart.
const SUB_CELL_PITCH: f64 = 2.5;
/// Rays along a side of the grid. It bounds the time and memory, whatever the model's size.
const MOST_RAYS: f64 = 300.0;
/// Where in its square a ray lies: off the halves, thirds and tenths at which sub-cells have their faces.
const RAY_OFFSET: f64 = 0.437;
/// Waste of up to this many metres between two stretches of ore could not stand as a pillar, so they are one.
const INTERNAL_WASTE: f64 = 5.001;

/// Parallel rays, and the stretches of ore on each, which are called intercepts.
pub struct Rays {
    /// The grid axes along which the rays are set out, and then the one along which they run.
    pub axes: [usize; 3],
    /// Metres between rays.
    pub pitch: [f64; 2],
    counts: [usize; 2],
    intercepts: Vec<Vec<Span>>,
}

impl Rays {
    /// Along x, y and z. Nothing if the model is barren.
    pub fn through_ore(model: &BlockModel) -> Option<[Self; 3]> {
        let gists = model.file_cells().grades.gists(model.design_realisations);
        let threshold = ore_threshold(model, &gists)?;
        let mut sets = [[1, 2, 0], [0, 2, 1], [0, 1, 2]].map(|axes| Self::new(model, axes));
        for (_, cell) in model.file_cells().boxes_of(|row| gists.of(row).mean >= threshold) {
            sets.iter_mut().for_each(|rays| rays.add(cell));
        }
        sets.iter_mut().flat_map(|rays| &mut rays.intercepts).for_each(join);
        Some(sets)
    }

    /// The square metres of ore that are seen along the rays.
    pub fn area(&self) -> f64 {
        self.all().count() as f64 * self.pitch[0] * self.pitch[1]
    }

    fn new(model: &BlockModel, axes: [usize; 3]) -> Self {
        let (grid, sides) = (&model.grid, [axes[0], axes[1]]);
        let extent = |axis: usize| grid.counts[axis] as f64 * grid.size[axis];
        let finest = if model.sub_cells.is_some() { SUB_CELL_PITCH } else { f64::INFINITY };
        let pitch = sides.map(|axis| {
            let least = grid.size[axis].min(finest);
            least * (extent(axis) / least / MOST_RAYS).ceil()
        });
        let counts = [0, 1].map(|side| (extent(sides[side]) / pitch[side]).ceil() as usize);
        Self { axes, pitch, counts, intercepts: vec![Vec::new(); counts[0] * counts[1]] }
    }

    fn add(&mut self, [low, high]: CellBox) {
        let [firsts, seconds] = [0, 1].map(|side| {
            let next =
                |corner: Point| (corner[self.axes[side]] / self.pitch[side] - RAY_OFFSET).ceil() as usize;
            next(low)..next(high).min(self.counts[side])
        });
        let [from, to] = [low, high].map(|corner| corner[self.axes[2]]);
        for ray in seconds.flat_map(|second| firsts.clone().map(move |first| [first, second])) {
            let intercepts = &mut self.intercepts[ray[0] + self.counts[0] * ray[1]];
            match intercepts.last_mut() {
                Some(last) if (last[0]..=last[1] + INTERNAL_WASTE).contains(&from) => {
                    last[1] = last[1].max(to)
                }
                _ => intercepts.push([from, to]),
            }
        }
    }

    /// Every intercept, with its ray.
    pub fn all(&self) -> impl Iterator<Item = ([usize; 2], Span)> {
        let in_ore = self.intercepts.iter().enumerate().filter(|(_, intercepts)| !intercepts.is_empty());
        in_ore.flat_map(|(index, intercepts)| {
            let ray = [index % self.counts[0], index / self.counts[0]];
            intercepts.iter().map(move |&intercept| (ray, intercept))
        })
    }

    /// The intercepts of the ray that lies `steps` farther along `side`.
    pub fn beside(&self, mut ray: [usize; 2], side: usize, steps: usize) -> &[Span] {
        ray[side] += steps;
        if ray[side] < self.counts[side] { &self.intercepts[ray[0] + self.counts[0] * ray[1]] } else { &[] }
    }

    /// The local point that lies `metres` along a ray.
    pub fn point(&self, ray: [usize; 2], metres: f64) -> Point {
        let [first, second] = [0, 1].map(|side| (ray[side] as f64 + RAY_OFFSET) * self.pitch[side]);
        self.on_grid_axes([first, second, metres])
    }

    pub fn on_grid_axes(&self, values: [f64; 3]) -> Point {
        let mut point = [0.0; 3];
        self.axes.into_iter().zip(values).for_each(|(axis, value)| point[axis] = value);
        point
    }
}

fn join(intercepts: &mut Vec<Span>) {
    intercepts.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    intercepts.dedup_by(|next, kept| {
        let is_joined = next[0] <= kept[1] + INTERNAL_WASTE;
        if is_joined {
            kept[1] = kept[1].max(next[1]);
        }
        is_joined
    });
}

struct Sample {
    grade: f64,
    /// The cubic metres of the model that it stands for.
    volume: f64,
}

/// Half the grade at which the typical gram of metal is found. The country rock's metal is left out, since in
/// a file full of waste it can outweigh a vein's. Nothing if the model is barren.
fn ore_threshold(model: &BlockModel, gists: &Gists) -> Option<f64> {
    /// Multiples of the golden ratio fall in step with no row of a grid, as every nth row would.
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let cells = model.file_cells();
    let share = (SAMPLE / cells.count() as f64).min(1.0);
    let sample = |(row, [low, high]): (usize, CellBox)| Sample {
        grade: gists.of(row).mean,
        volume: (0..3).map(|axis| high[axis] - low[axis]).product::<f64>() / share,
    };
    let mut samples: Vec<Sample> =
        cells.boxes_of(|row| (row as f64 * GOLDEN).fract() < share).map(sample).collect();
    samples.sort_unstable_by(|a, b| b.grade.total_cmp(&a.grade));

    let half_the_grid = model.grid.cells() as f64 * model.grid.cell_volume() / 2.0;
    let country = grade_at(&samples, half_the_grid, |sample| sample.volume).unwrap_or(0.0);
    let metal = |samples: &[Sample]| samples.iter().map(|sample| sample.grade * sample.volume).sum::<f64>();
    let (all, rich) =
        (metal(&samples), metal(&samples[..samples.partition_point(|s| s.grade > CONTRAST * country)]));
    let counted = if rich >= LEAST_METAL * all { rich } else { all };
    let typical = grade_at(&samples, counted / 2.0, |sample| sample.grade * sample.volume)?;
    (typical > 0.0).then_some(typical / 2.0)
}

/// The grade down to which the samples must be taken to gather `amount`.
fn grade_at(richest_first: &[Sample], mut amount: f64, of: impl Fn(&Sample) -> f64) -> Option<f64> {
    let last = richest_first.iter().find(|sample| {
        amount -= of(sample);
        amount <= 0.0
    });
    last.map(|sample| sample.grade)
}
