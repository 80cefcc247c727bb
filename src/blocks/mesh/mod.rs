//! A surface or solids from a DXF, OBJ, STL or PLY file, in the user's coordinates. `docs/site.md` lists what is read.

mod dxf;
mod faces;
mod formats;
mod shells;

use super::vectors::{Triangle, bounds, dot, edges, minus, moved, nearest_share};
use super::{Point, Source};
use crate::limits::LIMITS;
use crate::scenario::MeshFormat;
use crate::words::number;
use faces::{Faces, Reason};
use rstar::{AABB, PointDistance, RTree, RTreeObject};
use shells::Shells;
use std::io::{Read, Seek, SeekFrom};

/// East and north.
type MapPoint = [f64; 2];

pub struct Mesh {
    /// By where they lie in plan.
    facets: RTree<Facet>,
    /// For each shell, whether its triangles all face out or all face in.
    is_oriented: Vec<bool>,
    pub bounds: [Point; 2],
    /// The ends of each edge that has a face on one side only.
    pub open_edges: Vec<[Point; 2]>,
    /// The step between the coordinates that the file can hold, or zero if it is too fine to matter.
    pub precision: f64,
}

struct Facet {
    corners: Triangle,
    shell: u32,
}

impl Mesh {
    /// The reason for a refusal reads on from the file's name.
    pub fn read(Source { name, mut bytes }: Source) -> Result<Self, Reason> {
        let format = MeshFormat::of(&name).ok_or("its name must end in .dxf, .obj, .stl or .ply")?;
        let size = bytes.seek(SeekFrom::End(0)).map_err(|error| error.to_string())?;
        if size > LIMITS.mesh_bytes {
            let limit = number(LIMITS.mesh_bytes as f64 / 1e6);
            return Err(format!("it is over the limit of {limit} MB; crop it to the mine, or simplify it"));
        }
        let mut content = vec![0; size as usize];
        bytes.rewind().and_then(|()| bytes.read_exact(&mut content)).map_err(|error| error.to_string())?;
        let Faces { triangles, is_single_precision } = faces_of(format, content)?;
        let Shells { triangles, is_oriented, open_edges } = Shells::new(triangles);
        if triangles.is_empty() {
            return Err("it has no faces. Contours, strings and points must be triangulated first".into());
        }
        let bounds = bounds(triangles.iter().flat_map(|(corners, _)| *corners));
        let farthest = bounds.as_flattened().iter().fold(0.0f32, |most, value| most.max(value.abs() as f32));
        let facets = triangles.into_iter().map(|(corners, shell)| Facet { corners, shell }).collect();
        Ok(Self {
            facets: RTree::bulk_load(facets),
            is_oriented,
            bounds,
            open_edges,
            precision: if is_single_precision { (farthest.next_up() - farthest).into() } else { 0.0 },
        })
    }

    pub fn count(&self) -> usize {
        self.facets.size()
    }

    /// Whether it is meant as solids, sound or not: a surface is open all round its edge, and a solid at most here
    /// and there.
    pub fn looks_solid(&self) -> bool {
        let (open, all) = (bounds(self.open_edges.iter().flatten().copied()), self.bounds);
        (0..2).any(|axis| open[1][axis] - open[0][axis] < (all[1][axis] - all[0][axis]) / 2.0)
    }

    /// The triangles that may reach into a box's plan.
    pub fn near(&self, [low, high]: [Point; 2]) -> impl Iterator<Item = Triangle> {
        let plan = AABB::from_corners([low[0], low[1]], [high[0], high[1]]);
        self.facets.locate_in_envelope_intersecting(plan).map(|facet| facet.corners)
    }

    fn crossings(&self, at: MapPoint) -> impl Iterator<Item = Crossing> {
        let near = self.facets.locate_in_envelope_intersecting(AABB::from_point(at));
        near.filter_map(move |facet| facet.crossing(at))
    }

    /// The lowest elevation at which it lies over or under a point.
    pub fn elevation(&self, [x, y, _]: Point) -> Option<f64> {
        self.crossings([x, y]).map(|crossing| crossing.elevation).reduce(f64::min)
    }

    /// Its point that is nearest in plan.
    pub fn nearest(&self, point @ [x, y, _]: Point) -> Point {
        let on_edge = || self.facets.nearest_neighbor([x, y]).map_or(point, |facet| facet.nearest([x, y]));
        self.elevation(point).map_or_else(on_edge, |z| [x, y, z])
    }

    /// The stretches of the vertical through a point that lie in a shell. Shells may overlap, and one inside
    /// another is no hollow.
    pub fn inside(&self, [x, y, _]: Point) -> Vec<[f64; 2]> {
        let mut crossings: Vec<Crossing> = self.crossings([x, y]).collect();
        crossings.sort_by(|a, b| a.shell.cmp(&b.shell).then(a.elevation.total_cmp(&b.elevation)));
        let mut stretches = Vec::new();
        for of_shell in crossings.chunk_by(|a, b| a.shell == b.shell) {
            let (is_oriented, mut winding) = (self.is_oriented[of_shell[0].shell as usize], 0);
            for pair in of_shell.windows(2) {
                winding += if pair[0].faces_up { -1 } else { 1 };
                if if is_oriented { winding != 0 } else { winding % 2 != 0 } {
                    stretches.push([pair[0].elevation, pair[1].elevation]);
                }
            }
        }
        stretches
    }
}

fn faces_of(format: MeshFormat, content: Vec<u8>) -> Result<Faces, Reason> {
    match format {
        MeshFormat::Dxf => dxf::read(&content),
        MeshFormat::Obj => formats::obj(&content),
        MeshFormat::Stl => formats::stl(content),
        MeshFormat::Ply => formats::ply(&content),
    }
}

/// Where a vertical line passes through a triangle.
struct Crossing {
    shell: u32,
    elevation: f64,
    faces_up: bool,
}

impl Facet {
    /// A line through an edge or a corner counts as just east and north of it, so it crosses a shell once there.
    fn crossing(&self, [x, y]: MapPoint) -> Option<Crossing> {
        let sides = edges(self.corners.map(|corner| minus(corner, [x, y, 0.0])));
        let areas = sides.map(|[a, b]| a[0] * b[1] - a[1] * b[0]);
        let turns = [0, 1, 2].map(|side| {
            let [a, b] = sides[side];
            [areas[side], a[1] - b[1], b[0] - a[0]]
                .into_iter()
                .find(|&turn| turn != 0.0)
                .map(|turn| turn > 0.0)
        });
        let (faces_up, total) = (turns[0]?, areas.iter().sum::<f64>());
        (turns == [Some(faces_up); 3] && total != 0.0).then(|| {
            let [a, b, c] = self.corners.map(|corner| corner[2]);
            Crossing {
                shell: self.shell,
                elevation: a + (areas[2] * (b - a) + areas[0] * (c - a)) / total,
                faces_up,
            }
        })
    }

    /// The point of its edges that is nearest in plan.
    fn nearest(&self, [x, y]: MapPoint) -> Point {
        let on_edge = |edge: [Point; 2]| {
            let share = nearest_share(edge.map(|end| [end[0], end[1], 0.0]), [x, y, 0.0]);
            moved(edge[0], minus(edge[1], edge[0]), share)
        };
        let [a, b, c] = edges(self.corners).map(on_edge);
        [b, c]
            .into_iter()
            .fold(a, |best, next| if apart(next, [x, y]) < apart(best, [x, y]) { next } else { best })
    }
}

/// The square of the distance in plan.
fn apart(point: Point, [x, y]: MapPoint) -> f64 {
    let way = [point[0] - x, point[1] - y, 0.0];
    dot(way, way)
}

impl RTreeObject for Facet {
    type Envelope = AABB<MapPoint>;

    fn envelope(&self) -> Self::Envelope {
        let [low, high] = bounds(self.corners);
        AABB::from_corners([low[0], low[1]], [high[0], high[1]])
    }
}

impl PointDistance for Facet {
    fn distance_2(&self, at: &MapPoint) -> f64 {
        apart(self.nearest(*at), *at)
    }
}
