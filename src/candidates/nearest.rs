//! Gives each empty cell the label of the nearest labelled one.
//!
//! This is an exact Euclidean distance transform, one axis at a time: along each line of cells the
//! nearest source is the lowest of the parabolas `known distance² + offset²`.

use crate::blocks::Grid;

pub fn spread_labels(grid: &Grid, labels: &mut [u16], is_source: impl Fn(usize) -> bool) {
    let mut squared: Vec<f64> =
        (0..labels.len()).map(|c| if is_source(c) { 0.0 } else { f64::INFINITY }).collect();
    let strides = [1, grid.counts[0], grid.counts[0] * grid.counts[1]];
    let mut envelope: Vec<Parabola> = Vec::new();
    for (axis, stride) in strides.into_iter().enumerate() {
        for start in (0..labels.len()).filter(|cell| (cell / stride).is_multiple_of(grid.counts[axis])) {
            let line =
                (0..grid.counts[axis]).map(|step| (step as f64 * grid.size[axis], start + step * stride));
            envelope.clear();
            for (centre, cell) in line.clone().filter(|&(_, cell)| squared[cell].is_finite()) {
                push(&mut envelope, Parabola { centre, base: squared[cell], label: labels[cell], from: 0.0 });
            }
            if envelope.is_empty() {
                continue;
            }
            let mut lowest = 0;
            for (at, cell) in line {
                while envelope.get(lowest + 1).is_some_and(|next| next.from < at) {
                    lowest += 1;
                }
                let parabola = &envelope[lowest];
                squared[cell] = parabola.base + (at - parabola.centre).powi(2);
                labels[cell] = parabola.label;
            }
        }
    }
}

struct Parabola {
    centre: f64,
    base: f64,
    label: u16,
    /// Where it becomes the lowest.
    from: f64,
}

fn push(envelope: &mut Vec<Parabola>, mut new: Parabola) {
    new.from = f64::NEG_INFINITY;
    while let Some(last) = envelope.last() {
        let crossing =
            (new.base - last.base) / (2.0 * (new.centre - last.centre)) + (new.centre + last.centre) / 2.0;
        if crossing > last.from {
            new.from = crossing;
            break;
        }
        envelope.pop();
    }
    envelope.push(new);
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn every_cell_takes_a_nearest_source() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let grid = Grid {
            counts: [7, 5, 6],
            size: [3.0, 10.0, 4.5],
            origin: [0.0; 3],
            rotation: 0.0,
            metres_per_unit: 1.0,
        };
        let distance =
            |a, b| (0..3).map(|axis| (grid.centre(a)[axis] - grid.centre(b)[axis]).powi(2)).sum::<f64>();
        for count in 1..30 {
            let sources: Vec<usize> = (0..count).map(|_| rng.random_range(0..grid.cells())).collect();
            let mut labels: Vec<u16> = (0..grid.cells() as u16).collect();
            spread_labels(&grid, &mut labels, |cell| sources.contains(&cell));
            for (cell, &label) in labels.iter().enumerate() {
                let least =
                    sources.iter().map(|&source| distance(cell, source)).fold(f64::INFINITY, f64::min);
                assert!(sources.contains(&usize::from(label)));
                assert_eq!(distance(cell, usize::from(label)), least);
            }
        }
    }
}
