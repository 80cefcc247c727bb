//! Shapes whose geometry is known without triangles, and the files that hold them.

use super::*;

pub type Polygons = Vec<Vec<Point>>;

/// A box at any angle.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    centre: Point,
    axes: [Point; 3],
    half: Point,
}

impl Block {
    pub fn upright(low: Point, high: Point) -> Self {
        Self {
            centre: [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0),
            axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
            half: [0, 1, 2].map(|axis| (high[axis] - low[axis]) / 2.0),
        }
    }

    pub fn random(rng: &mut Pcg64, lease: Lease, largest: f64) -> Self {
        let [(a, b), (c, d)] = [0; 2].map(|_| rng.random_range(0.0..3.0f64).sin_cos());
        Self {
            centre: lease.counts.map(|count| rng.random_range(0.0..count as f64) * lease.size),
            axes: [[b, a, 0.0], [-a * d, b * d, c], [a * c, -b * c, d]],
            half: [0; 3].map(|_| rng.random_range(0.05..0.5) * largest),
        }
    }

    fn at(&self, own: Point) -> Point {
        [0, 1, 2]
            .map(|axis| self.centre[axis] + (0..3).map(|arm| own[arm] * self.axes[arm][axis]).sum::<f64>())
    }

    pub fn nearest(&self, point: Point) -> Point {
        let along = |arm: usize| {
            (0..3).map(|axis| (point[axis] - self.centre[axis]) * self.axes[arm][axis]).sum::<f64>()
        };
        self.at([0, 1, 2].map(|arm| along(arm).clamp(-self.half[arm], self.half[arm])))
    }

    pub fn distance(&self, point: Point) -> f64 {
        let nearest = self.nearest(point);
        (0..3).map(|axis| (point[axis] - nearest[axis]).powi(2)).sum::<f64>().sqrt()
    }

    /// By alternating projections, which settle slowly between faces that are nearly parallel.
    pub fn apart(&self, other: &Self) -> f64 {
        let mut point = self.centre;
        for _ in 0..1_000_000 {
            let before = point;
            point = self.nearest(other.nearest(before));
            if (0..3).all(|axis| (point[axis] - before[axis]).abs() < 1e-9) {
                break;
            }
        }
        other.distance(point)
    }

    pub fn faces(&self) -> Polygons {
        let corner =
            |bits: usize| self.at([0, 1, 2].map(|arm| self.half[arm] * [-1.0, 1.0][bits >> arm & 1]));
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6]];
        faces.map(|face| face.map(corner).to_vec()).to_vec()
    }
}

/// Ground that falls to both sides of a crest along y, so that it is lowest at a corner of any convex plan.
#[derive(Clone, Copy, Debug)]
pub struct Ridge {
    pub crest: [f64; 2],
    /// Away from the crest, and along it.
    pub slopes: [f64; 2],
}

impl Ridge {
    pub fn random(rng: &mut Pcg64, lease: Lease) -> Self {
        let [length, _, top] = lease.counts.map(|count| count as f64 * lease.size);
        Self {
            crest: [rng.random_range(0.0..length), top * rng.random_range(0.9..1.6)],
            slopes: [rng.random_range(0.0..0.6), rng.random_range(-0.3..0.3)],
        }
    }

    pub fn height(&self, [x, y, _]: Point) -> f64 {
        self.crest[1] - self.slopes[0] * (x - self.crest[0]).abs() + self.slopes[1] * y
    }

    pub fn faces(&self) -> Polygons {
        let corner = |(x, y): (f64, f64)| [x, y, self.height([x, y, 0.0])];
        let side = |x: f64| [(self.crest[0], -200.0), (x, -200.0), (x, 200.0), (self.crest[0], 200.0)];
        [-200.0, 200.0].map(|x| side(x).map(corner).to_vec()).to_vec()
    }
}

fn fans(faces: &Polygons) -> Vec<[Point; 3]> {
    faces.iter().flat_map(|face| face.windows(2).skip(1).map(|side| [face[0], side[0], side[1]])).collect()
}

/// Each face's corners, as their places among those of all the faces.
fn places(faces: &Polygons) -> Vec<std::ops::Range<usize>> {
    let ends =
        faces.iter().scan(0, |start, face| Some(std::mem::replace(start, *start + face.len())..*start));
    ends.collect()
}

fn joined<T>(items: impl IntoIterator<Item = T>, write: impl Fn(T) -> String) -> String {
    items.into_iter().map(write).collect()
}

pub fn obj(faces: &Polygons) -> Vec<u8> {
    let corners = joined(faces.concat(), |[x, y, z]| format!("v {x} {y} {z}\n"));
    let faces = joined(places(faces), |face| format!("f{}\n", joined(face, |at| format!(" {}", at + 1))));
    format!("# made for a test\nmtllib absent.mtl\n{corners}l 1 2\no old\n{faces}").into()
}

/// Each triangle is a solid of its own.
fn stl_text(faces: &Polygons) -> Vec<u8> {
    let facet = |corners: [Point; 3]| {
        let corners = joined(corners, |[x, y, z]| format!("  vertex {x:e} {y:e} {z:e}\r\n"));
        format!("solid\r\nfacet normal 0 0 0\r\nouter loop\r\n{corners}endloop\r\nendfacet\r\nendsolid\r\n")
    };
    joined(fans(faces), facet).into()
}

pub fn stl_binary(faces: &Polygons) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid, though binary\n").into_bytes();
    bytes.extend((fans(faces).len() as u32).to_le_bytes());
    for corners in fans(faces) {
        bytes.extend(
            [[0.0; 3]].iter().chain(&corners).flatten().flat_map(|&value| (value as f32).to_le_bytes()),
        );
        bytes.extend([0, 0]);
    }
    bytes
}

fn ply_header(faces: &Polygons, format: &str, kind: &str) -> String {
    let properties = joined(["x", "y", "z"], |axis| format!("property {kind} {axis}\n"));
    format!(
        "ply\nformat {format} 1.0\nelement vertex {}\n{properties}element face {}\n\
         property list uchar int vertex_indices\nend_header\n",
        faces.concat().len(),
        faces.len()
    )
}

fn ply_text(faces: &Polygons) -> Vec<u8> {
    let corners = joined(faces.concat(), |[x, y, z]| format!("{x} {y} {z}\n"));
    let lists = joined(places(faces), |face| {
        format!("{}{}\n", face.len(), joined(face.clone(), |at| format!(" {at}")))
    });
    (ply_header(faces, "ascii", "float") + &corners + &lists).into()
}

fn ply_binary(faces: &Polygons) -> Vec<u8> {
    let mut bytes = ply_header(faces, "binary_big_endian", "double").into_bytes();
    bytes.extend(faces.concat().concat().into_iter().flat_map(f64::to_be_bytes));
    for face in places(faces) {
        bytes.push(face.len() as u8);
        bytes.extend(face.flat_map(|at| (at as i32).to_be_bytes()));
    }
    bytes
}

pub fn drawing(entities: &str) -> Vec<u8> {
    format!("999\na test\n  0\nSECTION\n  2\nENTITIES\n  0\nLINE\n 10\n1\n{entities}  0\nENDSEC\n  0\nEOF\n")
        .into()
}

pub fn dxf_point(code: usize, [x, y, z]: Point) -> String {
    format!("{code}\n{x}\n{}\n{y}\n{}\n{z}\n", code + 10, code + 20)
}

fn dxf_faces(faces: &Polygons) -> Vec<u8> {
    let face = |[a, b, c]: [Point; 3]| {
        format!("0\n3DFACE\n8\nOLD\n{}", joined((10..).zip([a, b, c, c]), |(code, at)| dxf_point(code, at)))
    };
    drawing(&joined(fans(faces), face))
}

/// Every edge is hidden.
fn dxf_polyface(faces: &Polygons) -> Vec<u8> {
    let corners = joined(faces.concat(), |at| format!("0\nVERTEX\n{}70\n192\n", dxf_point(10, at)));
    let corner = |(code, at): (usize, usize)| format!("{code}\n-{}\n", at + 1);
    let lists =
        joined(places(faces), |face| format!("0\nVERTEX\n70\n128\n{}", joined((71..).zip(face), corner)));
    drawing(&format!("0\nPOLYLINE\n66\n1\n70\n64\n{corners}{lists}0\nSEQEND\n"))
}

fn dxf_mesh(faces: &Polygons) -> Vec<u8> {
    let (count, corners) = (faces.concat().len(), joined(faces.concat(), |at| dxf_point(10, at)));
    let lists = joined(places(faces), |face| {
        joined([face.len()].into_iter().chain(face), |at| format!("90\n{at}\n"))
    });
    drawing(&format!(
        "0\nMESH\n91\n0\n92\n{count}\n{corners}93\n{}\n{lists}94\n0\n95\n0\n90\n0\n",
        count + faces.len()
    ))
}

type Writer = fn(&Polygons) -> Vec<u8>;

/// The last holds 32-bit numbers, and the others every digit.
pub const WRITERS: [(&str, Writer); 8] = [
    ("obj", obj),
    ("stl", stl_text),
    ("ply", ply_text),
    ("PLY", ply_binary),
    ("dxf", dxf_faces),
    ("dxf", dxf_polyface),
    ("DXF", dxf_mesh),
    ("stl", stl_binary),
];

/// A name with this stem, and the bytes in any format that loses nothing.
pub fn any_file(rng: &mut Pcg64, stem: &str, faces: &Polygons) -> (String, Vec<u8>) {
    let (ending, write) = pick(rng, &WRITERS[..7]);
    (format!("{stem}.{ending}"), write(faces))
}
