//! How triangles join: which belong to one solid, and where a solid is open.

use crate::blocks::Point;
use crate::blocks::vectors::Triangle;
use std::collections::HashMap;

/// Corners are one if they agree to this part of the file's unit. Exporters round the copies of a corner alike.
const WELD: f64 = 1e-4;
/// Keeps numbers with few decimals away from where the rounding flips.
const WELD_OFFSET: f64 = 0.382;

pub struct Shells {
    /// Each triangle, and the number of the shell that it is part of.
    pub triangles: Vec<(Triangle, u32)>,
    /// For each shell, whether its triangles all face out or all face in.
    pub is_oriented: Vec<bool>,
    /// The ends of each edge that has a face on one side only.
    pub open_edges: Vec<[Point; 2]>,
}

impl Shells {
    pub fn new(triangles: Vec<Triangle>) -> Self {
        let (points, mut faces) = weld(triangles);
        let shell_of = join(points.len(), &faces);
        let shell = |face: &[u32; 3]| shell_of[face[0] as usize];
        drop_second_sides(&mut faces, &shell_of);

        let directed = faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges: Vec<([u32; 2], bool)> = directed.map(|[a, b]| ([a.min(b), a.max(b)], a < b)).collect();
        edges.sort_unstable();
        let (mut is_oriented, mut open_edges) = (vec![true; points.len()], Vec::new());
        for uses in edges.chunk_by(|a, b| a.0 == b.0) {
            let (ends, forward) = (uses[0].0, uses.iter().filter(|edge| edge.1).count());
            is_oriented[shell_of[ends[0] as usize] as usize] &= 2 * forward == uses.len();
            open_edges.extend((uses.len() % 2 == 1).then(|| ends.map(|end| points[end as usize])));
        }
        let placed = |face: &[u32; 3]| (face.map(|corner| points[corner as usize]), shell(face));
        Self { triangles: faces.iter().map(placed).collect(), is_oriented, open_edges }
    }
}

/// The different corners, and the triangles that have three of them.
fn weld(triangles: Vec<Triangle>) -> (Vec<Point>, Vec<[u32; 3]>) {
    let (mut points, mut known) = (Vec::new(), HashMap::new());
    let mut number = |point: Point| {
        *known.entry(point.map(|value| (value / WELD + WELD_OFFSET).floor() as i64)).or_insert_with(|| {
            points.push(point);
            points.len() as u32 - 1
        })
    };
    let faces = triangles.into_iter().map(|corners| corners.map(&mut number));
    let faces = faces.filter(|[a, b, c]| a != b && b != c && c != a).collect();
    (points, faces)
}

/// For each corner, the first corner of its shell (union-find).
fn join(corners: usize, faces: &[[u32; 3]]) -> Vec<u32> {
    fn root(parents: &mut [u32], mut corner: u32) -> u32 {
        while parents[corner as usize] != corner {
            parents[corner as usize] = parents[parents[corner as usize] as usize];
            corner = parents[corner as usize];
        }
        corner
    }
    let mut parents: Vec<u32> = (0..corners as u32).collect();
    for face in faces {
        let roots = face.map(|corner| root(&mut parents, corner));
        roots.iter().for_each(|&own| parents[own as usize] = roots[0].min(roots[1]).min(roots[2]));
    }
    (0..corners as u32).map(|corner| root(&mut parents, corner)).collect()
}

/// A shell that lists every triangle twice, for its two sides or by mistake, would seem closed and empty.
fn drop_second_sides(faces: &mut Vec<[u32; 3]>, shell_of: &[u32]) {
    let key = |face: &[u32; 3]| {
        let mut corners = *face;
        corners.sort_unstable();
        corners
    };
    faces.sort_by_cached_key(key);
    let mut is_doubled = vec![true; shell_of.len()];
    for copies in faces.chunk_by(|a, b| key(a) == key(b)) {
        is_doubled[shell_of[copies[0][0] as usize] as usize] &= copies.len() > 1;
    }
    faces.dedup_by(|a, b| key(a) == key(b) && is_doubled[shell_of[a[0] as usize] as usize]);
}
