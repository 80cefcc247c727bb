//! The file's own cells in mine axes, sorted so that those of a panel are quick to find.

use super::prism::Prism;
use super::solid::Solid;
use crate::blocks::{BlockModel, CellBox};
use crate::candidates::axes::{ACROSS, ALONG, NOWHERE, Span, hull, length, overlap};
use crate::candidates::frame::Frame;
use crate::candidates::surroundings::{Footing, Surroundings};

/// Stands for "without end" in the boxes around the grid: farther than any stope reaches from it.
const BEYOND_METRES: f64 = 1e5;

pub struct RockCell {
    pub prism: Prism,
    pub density: f64,
    /// What a tonne of it earns from its by-products.
    pub credit: f64,
    row: u32,
    /// An index into the scenario's zones.
    pub zone: u16,
}

/// What the scenario says of the ground.
pub struct GroundRules {
    /// Of barren rock, and of rows that give none.
    pub density: f64,
    /// For each row. Empty if there are no by-products.
    pub credits: Vec<f64>,
    /// The scenario's zone for each name in the zone column. Without them, all is in the first.
    pub zones: Option<Vec<u16>>,
    /// For each of the scenario's zones.
    pub mineable: Vec<bool>,
    /// Whether stopes must keep out of the grid's empty cells, and inside the grid.
    pub excludes_missing: bool,
}

pub struct SortedCells {
    /// The cells whose bottoms lie in each band of height, by where they start along strike.
    bands: Vec<Vec<RockCell>>,
    band_height: f64,
    /// The most that a cell takes up, and along strike.
    tallest: f64,
    longest: f64,
}

#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub(in crate::candidates) model: &'a BlockModel,
    pub(in crate::candidates) frame: &'a Frame,
    pub(in crate::candidates) rules: &'a GroundRules,
    pub(in crate::candidates) surroundings: &'a Surroundings<'a>,
    pub(in crate::candidates) sorted: &'a SortedCells,
}

impl SortedCells {
    pub fn new(model: &BlockModel, frame: &Frame, rules: &GroundRules) -> Self {
        let rows = model.file_cells();
        // Half a block, so that sub-cells of half the height fill a band each.
        let bands = (0..2 * model.grid.counts[2]).map(|_| Vec::new()).collect();
        let mut sorted = Self { bands, band_height: model.grid.size[2] / 2.0, tallest: 0.0, longest: 0.0 };
        let zones = rows.zones.zip(rules.zones.as_ref());
        for (row, bounds) in rows.boxes() {
            let prism = Prism::new(frame, bounds);
            let given =
                rows.tonnes.map(|tonnes| tonnes[row] / prism.volume()).filter(|density| density.is_finite());
            let cell = RockCell {
                prism,
                density: given.unwrap_or(rules.density),
                credit: rules.credits.get(row).copied().unwrap_or(0.0),
                row: row as u32,
                zone: zones.map_or(0, |(zones, to)| to[usize::from(zones.of_block[row])]),
            };
            sorted.tallest = sorted.tallest.max(length(prism.up));
            sorted.longest = sorted.longest.max(length(prism.span(ALONG)));
            let band = sorted.band(prism.up[0]);
            sorted.bands[band].push(cell);
        }
        for band in &mut sorted.bands {
            band.shrink_to_fit();
            band.sort_by(|a, b| a.prism.span(ALONG)[0].total_cmp(&b.prism.span(ALONG)[0]));
        }
        sorted
    }

    fn band(&self, up: f64) -> usize {
        ((up / self.band_height) as usize).min(self.bands.len() - 1)
    }
}

impl<'a> Ground<'a> {
    pub fn barren_density(self) -> f64 {
        self.rules.density
    }

    pub fn all_cells(self) -> impl Iterator<Item = &'a RockCell> {
        self.sorted.bands.iter().flatten()
    }

    /// The cells that reach into a stretch of strike and of height.
    pub fn cells(self, along: Span, up: Span) -> impl Iterator<Item = &'a RockCell> {
        let sorted = self.sorted;
        let start = |cell: &RockCell| cell.prism.span(ALONG)[0];
        let bands = sorted.bands[sorted.band(up[0] - sorted.tallest)..=sorted.band(up[1])].iter();
        let near = bands.flat_map(move |band| {
            let first = band.partition_point(|cell| start(cell) < along[0] - sorted.longest);
            band[first..].iter().take_while(move |cell| start(cell) < along[1])
        });
        near.filter(move |cell| overlap(cell.prism.up, up) && overlap(cell.prism.span(ALONG), along))
    }

    /// Each cell that a solid cuts, with the cubic metres of it that lie inside.
    pub fn cut_by(self, solid: Solid) -> impl Iterator<Item = (&'a RockCell, f64)> {
        let across = solid.across();
        let near =
            self.cells(solid.along, solid.up).filter(move |cell| overlap(cell.prism.span(ACROSS), across));
        near.map(move |cell| (cell, cell.prism.volume_in(&solid))).filter(|&(_, volume)| volume > 0.0)
    }

    /// A cell's grade in every realisation.
    #[inline]
    pub fn grades(self, cell: &RockCell) -> &'a [f64] {
        self.model.file_cells().grades.row(cell.row())
    }

    /// What no stope may take, of all that reaches into a box in mine axes.
    pub fn forbidden(&self, across: Span, along: Span, up: Span) -> Vec<Prism> {
        let mut prisms = Vec::new();
        if self.rules.mineable.contains(&false) {
            let barred = self.cells(along, up).filter(|cell| !self.rules.mineable[usize::from(cell.zone)]);
            prisms.extend(barred.map(|cell| cell.prism));
        }
        if self.rules.excludes_missing {
            prisms.extend(self.missing(across, along, up).map(|bounds| Prism::new(self.frame, bounds)));
        }
        if !self.surroundings.is_empty() {
            let corners = [0, 1, 2, 3].map(|at| self.frame.to_local([across[at % 2], along[at / 2], 0.0]));
            let barred = self.surroundings.barred_boxes(Footing::around(corners), up);
            prisms.extend(barred.into_iter().map(|bounds| Prism::new(self.frame, bounds)));
        }
        prisms.retain(|prism| {
            overlap(prism.span(ACROSS), across) && overlap(prism.span(ALONG), along) && overlap(prism.up, up)
        });
        prisms
    }

    /// The grid's empty cells near a box in mine axes, and six boxes around the grid.
    fn missing(&self, across: Span, along: Span, up: Span) -> impl Iterator<Item = CellBox> {
        let grid = &self.model.grid;
        let corners = [0, 1, 2, 3].map(|at| self.frame.to_local([across[at % 2], along[at / 2], up[at % 2]]));
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let [from, to] =
                corners.iter().map(|corner| [corner[axis] / grid.size[axis]; 2]).fold(NOWHERE, hull);
            from as usize..(to.ceil() as usize).min(grid.counts[axis])
        });
        let rows = zs.flat_map(move |z| ys.clone().map(move |y| (y, z)));
        let cells = rows.flat_map(move |(y, z)| xs.clone().map(move |x| grid.index([x, y, z])));
        let outside = (0..6).map(|face| {
            let (axis, mut bounds) = (face / 2, [[-BEYOND_METRES; 3], [BEYOND_METRES; 3]]);
            bounds[face % 2][axis] =
                if face % 2 == 0 { grid.counts[axis] as f64 * grid.size[axis] } else { 0.0 };
            bounds
        });
        cells.filter(|&cell| self.model.block(cell).is_none()).map(|cell| grid.cell_box(cell)).chain(outside)
    }
}

impl RockCell {
    /// Its number among the model's [file cells](BlockModel::file_cells).
    pub fn row(&self) -> usize {
        self.row as usize
    }
}
