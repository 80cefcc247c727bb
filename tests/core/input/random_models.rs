//! Random models of any dimensions, row order, sparsity, angle and printed precision. Each is read with its
//! true tonnes and extent, or asks. A clean one never asks, and the truth is believed when it is stated.

use super::properties::{pick, trials};
use super::*;
use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

const DENSITY: f64 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Print {
    Decimals(usize),
    SixDigits,
    SinglePrecision,
}

impl Print {
    fn write(self, value: f64) -> String {
        match self {
            Self::Decimals(decimals) => format!("{value:.decimals$}"),
            Self::SixDigits => format!("{value:.5e}"),
            Self::SinglePrecision => f64::from(value as f32).to_string(),
        }
    }

    /// The width of the rounding near `value`.
    fn width(self, value: f64) -> f64 {
        match self {
            Self::Decimals(decimals) => 0.1f64.powi(decimals as i32),
            Self::SixDigits => 10f64.powf(value.log10().floor() - 5.0),
            Self::SinglePrecision => 2f64.powf(value.log2().floor() - 23.0),
        }
    }
}

#[derive(Debug)]
struct Layout {
    counts: [usize; 3],
    size: [f64; 3],
    origin: [f64; 3],
    degrees: f64,
    print: Print,
    has_sizes: bool,
}

type Cuboid = [[f64; 3]; 2];

impl Layout {
    fn new(rng: &mut Pcg64, prints: &[Print]) -> Self {
        let side = |rng: &mut Pcg64| pick(rng, &[2.0, 2.5, 4.0, 5.0, 6.25, 7.62, 10.0, 12.5, 15.0, 25.0]);
        let [x, y, z] = [(); 3].map(|()| side(rng));
        let any_angle = rng.random_range(-89.0..89.0);
        Self {
            counts: [rng.random_range(3..11), rng.random_range(3..14), rng.random_range(2..6)],
            size: [x, if rng.random_bool(0.5) { x } else { y.clamp(x / 2.5, x * 2.5) }, z],
            origin: pick(
                rng,
                &[
                    [1_000.0, 2_000.0, 300.0],
                    [615_850.0, 5_846_920.0, 755.0],
                    [412_003.7, 9_146_911.2, -83.4],
                ],
            ),
            degrees: pick(rng, &[0.0, 0.0, 0.0, 15.0, -30.0, 45.0, 1.5, any_angle]),
            print: pick(rng, prints),
            has_sizes: false,
        }
    }

    fn to_world(&self, local: [f64; 3]) -> [f64; 3] {
        let turned = turned(local, self.degrees);
        [0, 1, 2].map(|axis| turned[axis] - ORIGIN[axis] + self.origin[axis])
    }

    fn rounding(&self) -> f64 {
        self.print.width(self.origin[1])
    }

    fn parent(&self, cell: [usize; 3]) -> Cuboid {
        [0, 1].map(|face| [0, 1, 2].map(|axis| (cell[axis] + face) as f64 * self.size[axis]))
    }

    /// A full box, a scatter, an ellipsoid or a dipping slab. Two opposite edges are whole, so that the blocks
    /// have neighbours along every axis.
    fn blocks(&self, rng: &mut Pcg64) -> Vec<Cuboid> {
        let (shape, share) = (rng.random_range(0..4), rng.random_range(0.3..0.9));
        let is_kept = |cell: &[usize; 3]| {
            let at = [0, 1, 2].map(|axis| (cell[axis] as f64 + 0.5) / self.counts[axis] as f64 - 0.5);
            let is_edge = cell.iter().filter(|&&index| index == 0).count() >= 2;
            is_edge
                || match shape {
                    0 => true,
                    1 => rng.random_bool(share),
                    2 => at.iter().map(|at| at * at).sum::<f64>() < 0.3,
                    _ => (at[0] - 0.5 * at[1] - 0.4 * at[2]).abs() < 0.3,
                }
        };
        cells(self.counts).filter(is_kept).map(|cell| self.parent(cell)).collect()
    }

    /// A seam across one axis, in columns that follow its walls to 0.1 and may be cut at the parents' faces.
    fn seam(&self, rng: &mut Pcg64) -> Vec<Cuboid> {
        let (across, split, is_cut) = (rng.random_range(0..3), pick(rng, &[1, 2]), rng.random_bool(0.7));
        let [u, v] = [1, 2].map(|next| (across + next) % 3);
        let (slants, thickness) = ([(); 2].map(|()| rng.random_range(-0.8..0.8)), rng.random_range(0.5..9.0));
        let mut boxes = Vec::new();
        for [i, j, _] in cells([self.counts[u] * split, self.counts[v] * split, 1]) {
            let mut column = [[0.0; 3]; 2];
            for (axis, index) in [(u, i), (v, j)] {
                (0..2).for_each(|face| {
                    column[face][axis] = (index + face) as f64 * self.size[axis] / split as f64
                });
            }
            let middle =
                300.0 + slants[0] * column[0][u] + slants[1] * column[0][v] + rng.random_range(-0.4..0.4);
            let half = thickness * rng.random_range(0.3..0.7);
            let [mut from, wall] = [middle - half, middle + half].map(|at| (10.0 * at).round() / 10.0);
            while from < wall - 1e-6 {
                let face = self.size[across] * ((from / self.size[across] + 1e-9).floor() + 1.0);
                (column[0][across], column[1][across]) = (from, if is_cut { wall.min(face) } else { wall });
                from = column[1][across];
                boxes.push(column);
            }
        }
        boxes
    }

    /// Blocks of which some are split evenly.
    fn split_blocks(&self, rng: &mut Pcg64) -> Vec<Cuboid> {
        let parts = [(); 3].map(|()| pick(rng, &[1, 2, 2, 4]));
        let mut boxes = Vec::new();
        for (number, [low, high]) in self.blocks(rng).into_iter().enumerate() {
            let parts = if number > 1 && rng.random_bool(0.15) { parts } else { [1; 3] };
            let at = |part: [usize; 3], face: usize| {
                [0, 1, 2].map(|axis| {
                    low[axis] + (high[axis] - low[axis]) * (part[axis] + face) as f64 / parts[axis] as f64
                })
            };
            boxes.extend(cells(parts).map(|part| [at(part, 0), at(part, 1)]));
        }
        boxes
    }

    fn text(&self, boxes: &[Cuboid]) -> String {
        let mut text = format!("x,y,z,{}density,au\n", if self.has_sizes { "dx,dy,dz," } else { "" });
        for &[low, high] in boxes {
            self.to_world(middle([low, high])).iter().for_each(|&at| text += &(self.print.write(at) + ","));
            (0..3)
                .filter(|_| self.has_sizes)
                .for_each(|axis| text += &format!("{:.4},", high[axis] - low[axis]));
            text += &format!("{DENSITY},1\n");
        }
        text
    }

    /// Whether the model has the true tonnes, and each row's box has its true place and size.
    fn check(&self, boxes: &[Cuboid], (model, inspection): &(BlockModel, Inspection)) {
        let volume = |[low, high]: &Cuboid| (0..3).map(|axis| high[axis] - low[axis]).product::<f64>();
        let ratio = inspection.tonnes.unwrap() / (DENSITY * boxes.iter().map(volume).sum::<f64>());
        let found = (inspection.block_size, inspection.rotation);
        let allowed = if self.rounding() > 0.05 { 0.02 } else { 0.003 };
        assert!((ratio - 1.0).abs() < allowed, "{ratio} of the tonnes, as {found:?}, in {self:?}");
        assert_eq!(model.file_cells().count(), boxes.len());
        let slack = 2.5 * self.rounding() + 0.02;
        for (row, read) in model.file_cells().boxes() {
            let corners = |[low, high]: Cuboid| {
                cells([2; 3]).map(move |at| [0, 1, 2].map(|axis| [low, high][at[axis]][axis]))
            };
            let read = extent(corners(read).map(|corner| model.grid.to_user(corner)));
            let written = extent(corners(boxes[row]).map(|corner| self.to_world(corner)));
            let is_near =
                read.iter().flatten().zip(written.iter().flatten()).all(|(a, b)| (a - b).abs() < slack);
            assert!(is_near, "{read:?} is not {written:?}, as {found:?}, in {self:?}");
        }
    }

    /// Tells whether the model was read unaided.
    fn read_or_ask(&self, mut boxes: Vec<Cuboid>, rng: &mut Pcg64) -> bool {
        match rng.random_range(0..3) {
            0 => boxes.shuffle(rng),
            1 => boxes.sort_by(|a, b| a.partial_cmp(b).unwrap()),
            _ => {}
        }
        let text = self.text(&boxes);
        let settled =
            |settings: Value| try_read(&text, &settings).and_then(|read| read.1.settled().map(|()| read));
        let unaided = settled(json!({}));
        match &unaided {
            Ok(read) => self.check(&boxes, read),
            Err(error) => assert!(self.rounding() > 0.02, "{error} in {self:?}"),
        }
        let narrowest = self.size.into_iter().fold(f64::INFINITY, f64::min);
        if unaided.is_err() && !self.has_sizes && self.rounding() < narrowest / 2.0 {
            let truth = json!({"input": {"block_size": self.size, "rotation": self.degrees}});
            self.check(&boxes, &settled(truth).unwrap_or_else(|error| panic!("{error} in {self:?}")));
        }
        unaided.is_ok()
    }
}

fn middle([low, high]: Cuboid) -> [f64; 3] {
    [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0)
}

fn extent(points: impl Iterator<Item = [f64; 3]>) -> Cuboid {
    points.fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], |[low, high], point| {
        [[0, 1, 2].map(|axis| low[axis].min(point[axis])), [0, 1, 2].map(|axis| high[axis].max(point[axis]))]
    })
}

const FINE: [Print; 3] = [Print::Decimals(2), Print::Decimals(3), Print::Decimals(6)];

#[test]
fn a_clean_grid_is_read_and_never_asks() {
    trials(800, |rng| {
        let layout = Layout { has_sizes: rng.random_bool(0.2), ..Layout::new(rng, &FINE) };
        assert!(layout.read_or_ask(layout.blocks(rng), rng));
    });
}

#[test]
fn a_coarsely_printed_grid_is_read_truly_or_asks() {
    let (mut read, mut all) = (0, 0);
    trials(800, |rng| {
        let mut layout = Layout::new(
            rng,
            &[Print::Decimals(0), Print::Decimals(1), Print::SixDigits, Print::SinglePrecision],
        );
        // In a few planes, a size that is not round leaves no trace of its rounding.
        layout.counts = layout.counts.map(|count| count + 4);
        read += usize::from(layout.read_or_ask(layout.blocks(rng), rng));
        all += 1;
    });
    assert!(2 * read > all, "only {read} of {all} were read unaided");
}

#[test]
fn seam_filled_and_split_sub_cells_are_read_truly() {
    trials(800, |rng| {
        let layout = Layout {
            has_sizes: true,
            ..Layout::new(rng, &[FINE[0], FINE[1], FINE[2], Print::SinglePrecision])
        };
        let boxes = if rng.random_bool(0.7) { layout.seam(rng) } else { layout.split_blocks(rng) };
        layout.read_or_ask(boxes, rng);
    });
}

#[test]
fn no_number_of_rows_falls_into_step_with_the_sampling() {
    for counts in [[15, 41, 22], [20, 20, 30], [2, 50, 120], [13, 21, 34], [6, 100, 30]] {
        let size = [10.0; 3];
        let layout = Layout { counts, size, origin: ORIGIN, degrees: 0.0, print: FINE[0], has_sizes: false };
        let mut boxes: Vec<Cuboid> = cells(counts).map(|cell| layout.parent(cell)).collect();
        boxes.sort_by(|a, b| a.partial_cmp(b).unwrap());
        layout.check(&boxes, &read(layout.text(&boxes), json!({})));
    }
}
