//! Gathers a file's faces as triangles, within the limits.

use crate::blocks::Point;
use crate::blocks::vectors::{Triangle, dot, moved, normal};
use crate::limits::LIMITS;
use crate::words::number;

/// As for an access. Anything farther out is a misread number.
const FARTHEST: f64 = 1e9;

/// What is wrong with a file, in words that follow its name.
pub type Reason = String;

#[derive(Default)]
pub struct Faces {
    pub triangles: Vec<Triangle>,
    /// Whether the file holds coordinates as 32-bit floats.
    pub is_single_precision: bool,
}

impl Faces {
    /// A face with fewer than three different corners is a point or a line, and is passed over.
    pub fn add(&mut self, mut corners: Vec<Point>) -> Result<(), Reason> {
        if !corners.as_flattened().iter().all(|value| value.abs() <= FARTHEST) {
            return Err("a corner has a coordinate that is missing, or is no place on Earth".into());
        }
        if corners.len() > LIMITS.face_corners {
            return Err(format!("a face has more than {} corners", number(LIMITS.face_corners as f64)));
        }
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        self.cut(corners);
        if self.triangles.len() > LIMITS.triangles {
            return Err(too_many());
        }
        Ok(())
    }

    /// A face whose corners are places among `points`, counted from zero.
    pub fn add_indexed(
        &mut self,
        points: &[Point],
        places: impl IntoIterator<Item = usize>,
    ) -> Result<(), Reason> {
        let corners: Option<Vec<Point>> = places.into_iter().map(|at| points.get(at).copied()).collect();
        self.add(corners.ok_or("a face names a corner that the file does not have")?)
    }

    /// Ear clipping, since a fan would spill out of a concave face.
    fn cut(&mut self, mut ring: Vec<Point>) {
        let fan = ring.windows(2).skip(1).map(|side| normal([ring[0], side[0], side[1]]));
        let facing = fan.fold([0.0; 3], |sum, part| moved(sum, part, 1.0));
        let turn = |triangle: Triangle| dot(normal(triangle), facing);
        let mut start = 1;
        while ring.len() >= 3 {
            let count = ring.len();
            let ear = |at: usize| [at + count - 1, at, at + 1].map(|corner| ring[corner % count]);
            let is_clear = |[a, b, c]: Triangle| {
                let holds =
                    |&p: &Point| [[a, b, p], [b, c, p], [c, a, p]].iter().all(|&part| turn(part) >= 0.0);
                turn([a, b, c]) > 0.0 && !ring.iter().filter(|point| ![a, b, c].contains(point)).any(holds)
            };
            let Some(at) = (start..start + count).find(|&at| is_clear(ear(at))) else {
                // A face with no area, or one that crosses itself. A fan at least keeps its edges.
                self.triangles.extend(ring.windows(2).skip(1).map(|side| [ring[0], side[0], side[1]]));
                return;
            };
            self.triangles.push(ear(at));
            start = at % count;
            ring.remove(start);
        }
    }
}

pub fn too_many() -> Reason {
    format!(
        "it has more than the limit of {} triangles; crop it to the mine, or simplify it",
        number(LIMITS.triangles as f64)
    )
}

pub fn on_line(line: usize, reason: impl std::fmt::Display) -> Reason {
    format!("on line {line}, {reason}")
}
