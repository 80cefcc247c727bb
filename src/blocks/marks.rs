//! Where in the model each name of a column stands, such as "mined" or "filled".

use super::CellBox;
use std::collections::HashMap;

/// Metres. Faces that agree to this are one.
const SEAM: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub struct Marks {
    pub names: Vec<String>,
    /// For each name, boxes that make up the file's own rows that have it.
    pub boxes: Vec<Vec<CellBox>>,
}

impl Marks {
    /// Each row is its name's place among `names`, and its box.
    pub fn new(names: Vec<String>, rows: impl Iterator<Item = (u16, CellBox)>) -> Self {
        let mut boxes: Vec<Vec<CellBox>> = vec![Vec::new(); names.len()];
        for (name, row) in rows {
            let own = &mut boxes[usize::from(name)];
            // Files mostly run along one axis, so this keeps few boxes even of millions of rows.
            if !own.last_mut().is_some_and(|last| (0..3).any(|axis| extend(last, row, axis))) {
                own.push(row);
            }
        }
        Self { names, boxes: boxes.into_iter().map(merged).collect() }
    }
}

/// Makes `run` take in `next`, if that continues it along an axis.
fn extend(run: &mut CellBox, next: CellBox, axis: usize) -> bool {
    let meet = |a: f64, b: f64| (a - b).abs() <= SEAM;
    let is_alike =
        |other: usize| other == axis || (0..2).all(|face| meet(run[face][other], next[face][other]));
    let continues =
        (0..3).all(is_alike) && (meet(run[1][axis], next[0][axis]) || meet(run[0][axis], next[1][axis]));
    if continues {
        (run[0][axis], run[1][axis]) = (run[0][axis].min(next[0][axis]), run[1][axis].max(next[1][axis]));
    }
    continues
}

/// The same ground in fewer boxes.
pub fn merged(mut boxes: Vec<CellBox>) -> Vec<CellBox> {
    for axis in [2, 0, 1] {
        boxes.sort_by(|a, b| a[0][axis].total_cmp(&b[0][axis]));
        let (mut runs, mut latest) = (Vec::<CellBox>::new(), HashMap::<[[i64; 2]; 2], usize>::new());
        for next in boxes {
            let section =
                next.map(|face| [1, 2].map(|other| (face[(axis + other) % 3] / SEAM).round() as i64));
            if !latest.get(&section).is_some_and(|&run| extend(&mut runs[run], next, axis)) {
                latest.insert(section, runs.len());
                runs.push(next);
            }
        }
        boxes = runs;
    }
    boxes
}
