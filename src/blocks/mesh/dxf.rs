//! The faces of an ASCII DXF: 3DFACE, polyface and polygon meshes, and MESH.
//!
//! It looks at one entity at a time. A library that builds the whole drawing would hold every entity of a large
//! surface at once, and bring a table of the whole format into the wasm.

use super::faces::{Faces, Reason, on_line};
use crate::blocks::Point;
use crate::scenario::names::quoted;

/// Flags of a POLYLINE.
const POLYFACE: usize = 64;
const POLYGON_MESH: usize = 16;
const CLOSED: [usize; 2] = [1, 32];
/// Flags of a VERTEX. One with only the first is a face of a polyface mesh.
const OF_POLYFACE: usize = 128;
const HAS_PLACE: usize = 64;
/// These keep their shape in a closed format.
const OPAQUE: [&str; 7] = [
    "3DSOLID",
    "BODY",
    "EXTRUDEDSURFACE",
    "LOFTEDSURFACE",
    "PLANESURFACE",
    "REVOLVEDSURFACE",
    "SWEPTSURFACE",
];

struct Entity<'a> {
    kind: &'a str,
    line: usize,
    /// Group codes and their values.
    groups: Vec<(i32, &'a str)>,
}

impl<'a> Entity<'a> {
    fn text(&self, code: i32) -> Option<&'a str> {
        self.groups.iter().find(|group| group.0 == code).map(|group| group.1)
    }

    /// A number that is left out is zero.
    fn number(&self, code: i32) -> Result<f64, Reason> {
        self.text(code).map_or(Ok(0.0), parse)
    }

    /// Its sign is dropped: on a face's corner, that only hides an edge.
    fn whole(&self, code: i32) -> Result<usize, Reason> {
        Ok(self.number(code)?.abs() as usize)
    }

    fn point(&self, code: i32) -> Result<Point, Reason> {
        Ok([self.number(code)?, self.number(code + 10)?, self.number(code + 20)?])
    }

    /// The values of the list that the group `head` opens, whose groups have these `codes`.
    fn list(&self, head: i32, codes: &[i32]) -> Result<Vec<f64>, Reason> {
        let after = self.groups.iter().skip_while(|group| group.0 != head).skip(1);
        after.take_while(|group| codes.contains(&group.0)).map(|group| parse(group.1)).collect()
    }
}

fn parse(text: &str) -> Result<f64, Reason> {
    text.parse().map_err(|_| format!("{} stands where a number should", quoted(text)))
}

/// A POLYLINE that is a mesh, until its SEQEND.
struct Polyline {
    flags: usize,
    /// Rows and columns, if it is a polygon mesh.
    counts: [usize; 2],
    points: Vec<Point>,
    faces: Vec<[usize; 4]>,
}

#[derive(Default)]
struct DxfReader<'a> {
    faces: Faces,
    section: &'a str,
    block: &'a str,
    /// The blocks that hold faces, or place other blocks that might.
    solid_blocks: std::collections::BTreeSet<&'a str>,
    polyline: Option<Polyline>,
}

pub fn read(bytes: &[u8]) -> Result<Faces, Reason> {
    if bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err("it is a binary DXF; save it as an ASCII DXF".into());
    }
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.trim_start_matches('\u{feff}').trim_end().lines().map(str::trim).zip(1..);
    let (mut drawing, mut entity) = (DxfReader::default(), Entity { kind: "", line: 1, groups: Vec::new() });
    while let (Some((code, line)), Some((value, _))) = (lines.next(), lines.next()) {
        let no_code = |_| on_line(line, format!("{} is no group code of a DXF", quoted(code)));
        match code.parse().map_err(no_code)? {
            0 => {
                drawing.take(&entity).map_err(|reason| on_line(entity.line, reason))?;
                if value == "EOF" {
                    return Ok(drawing.faces);
                }
                (entity.kind, entity.line) = (value, line);
                entity.groups.clear();
            }
            code => entity.groups.push((code, value)),
        }
    }
    Err("it ends before its EOF mark, so it was cut short or is no DXF".into())
}

impl<'a> DxfReader<'a> {
    fn take(&mut self, entity: &Entity<'a>) -> Result<(), Reason> {
        let name = entity.text(2).unwrap_or_default();
        let is_mesh = entity.kind == "POLYLINE" && entity.whole(70)? & (POLYFACE | POLYGON_MESH) != 0;
        let places_faces = entity.kind == "INSERT" && self.solid_blocks.contains(name);
        let is_on_paper = entity.text(67) == Some("1");
        match (self.section, entity.kind) {
            (_, "SECTION") => self.section = name,
            ("BLOCKS", "BLOCK") => self.block = name,
            ("BLOCKS", kind)
                if is_mesh || ["3DFACE", "MESH", "INSERT"].contains(&kind) || OPAQUE.contains(&kind) =>
            {
                self.solid_blocks.insert(self.block);
            }
            ("ENTITIES", "VERTEX") => self.add_vertex(entity)?,
            ("ENTITIES", kind) => {
                self.end_polyline()?;
                match kind {
                    _ if is_on_paper => {}
                    "3DFACE" => self.add_face(entity)?,
                    "MESH" => self.add_mesh(entity)?,
                    _ if is_mesh => {
                        let (flags, counts) = (entity.whole(70)?, [entity.whole(71)?, entity.whole(72)?]);
                        self.polyline =
                            Some(Polyline { flags, counts, points: Vec::new(), faces: Vec::new() });
                    }
                    _ if places_faces => {
                        return Err(format!("the block {} may hold faces; explode it first", quoted(name)));
                    }
                    _ if OPAQUE.contains(&kind) => {
                        return Err(format!("a {kind} is in a closed format; convert it to a mesh first"));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_face(&mut self, entity: &Entity) -> Result<(), Reason> {
        let last = if entity.text(13).is_some() { 13 } else { 12 };
        self.faces.add((10..=last).map(|code| entity.point(code)).collect::<Result<_, _>>()?)
    }

    fn add_vertex(&mut self, entity: &Entity) -> Result<(), Reason> {
        let Some(polyline) = &mut self.polyline else { return Ok(()) };
        if entity.whole(70)? & (OF_POLYFACE | HAS_PLACE) == OF_POLYFACE {
            polyline.faces.push([entity.whole(71)?, entity.whole(72)?, entity.whole(73)?, entity.whole(74)?]);
        } else {
            polyline.points.push(entity.point(10)?);
        }
        Ok(())
    }

    fn end_polyline(&mut self) -> Result<(), Reason> {
        let Some(Polyline { flags, counts, points, faces }) = self.polyline.take() else { return Ok(()) };
        if flags & POLYFACE != 0 {
            let corners = |face: [usize; 4]| face.into_iter().filter_map(|corner| corner.checked_sub(1));
            return faces.into_iter().try_for_each(|face| self.faces.add_indexed(&points, corners(face)));
        }
        if points.is_empty() || counts[0].checked_mul(counts[1]) != Some(points.len()) {
            return Err("a polygon mesh has not as many corners as its rows and columns need".into());
        }
        let [rows, columns] = [0, 1].map(|axis| counts[axis] - usize::from(flags & CLOSED[axis] == 0));
        (0..rows * columns).try_for_each(|quad| {
            let place = |(row, column): (usize, usize)| {
                (quad / columns + row) % counts[0] * counts[1] + (quad % columns + column) % counts[1]
            };
            self.faces.add_indexed(&points, [(0, 0), (1, 0), (1, 1), (0, 1)].map(place))
        })
    }

    /// Its list of faces gives the count of each one's corners, and then those.
    fn add_mesh(&mut self, entity: &Entity) -> Result<(), Reason> {
        let (coordinates, list) = (entity.list(92, &[10, 20, 30])?, entity.list(93, &[90])?);
        let mut rest = &list[..list.len().min(entity.whole(93)?)];
        while let Some((&count, tail)) = rest.split_first() {
            let (face, next) =
                tail.split_at_checked(count as usize).ok_or("a MESH's last face is cut short")?;
            self.faces.add_indexed(coordinates.as_chunks().0, face.iter().map(|&place| place as usize))?;
            rest = next;
        }
        Ok(())
    }
}
