//! The faces of OBJ, STL and PLY files.

use super::faces::{Faces, Reason, on_line, too_many};
use crate::blocks::Point;
use crate::limits::LIMITS;
use crate::scenario::names::quoted;
use ply_rs_bw::parser::{ParseError, Parser, Reader};
use ply_rs_bw::ply::{Encoding, Property, PropertyAccess, PropertyAccessResult, PropertyType, ScalarType};
use std::io::Cursor;

/// A binary STL has a title, a count of its triangles, and a record for each.
const STL_TITLE: usize = 80;
const STL_RECORD: u64 = 50;

pub fn obj(bytes: &[u8]) -> Result<Faces, Reason> {
    let text = String::from_utf8_lossy(bytes);
    let whole = text.trim_start_matches('\u{feff}').as_bytes();
    let (mut rest, mut faces) = (whole, Faces::default());
    let options = tobj::LoadOptions { ignore_points: true, ignore_lines: true, ..Default::default() };
    let loaded = tobj::load_obj_buf(&mut rest, &options, |_| Ok(Default::default()));
    let (objects, _) = loaded.map_err(|error| {
        let line = whole[..whole.len() - rest.len()].trim_ascii_end().split(|&byte| byte == b'\n').count();
        match error {
            tobj::LoadError::PositionParseError => on_line(line, "a corner is not three numbers"),
            tobj::LoadError::FaceParseError => on_line(line, "a face is not a list of corners' numbers"),
            tobj::LoadError::FaceVertexOutOfBounds => {
                "a face names a corner that the file does not have".into()
            }
            other => format!("it is no valid OBJ by line {line}: {other}"),
        }
    })?;
    for tobj::Model { mesh, .. } in objects {
        let mut places = mesh.indices.iter().map(|&place| place as usize);
        let triangles = if mesh.face_arities.is_empty() { mesh.indices.len() / 3 } else { 0 };
        for corners in mesh.face_arities.iter().copied().chain(std::iter::repeat_n(3, triangles)) {
            faces.add_indexed(mesh.positions.as_chunks().0, places.by_ref().take(corners as usize))?;
        }
    }
    Ok(faces)
}

/// Many binary files start with "solid" too, so it is their size that tells them from text.
pub fn stl(mut bytes: Vec<u8>) -> Result<Faces, Reason> {
    let count = bytes.get(STL_TITLE..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count));
    let size = count.map(|count| STL_TITLE as u64 + 4 + STL_RECORD * u64::from(count));
    if size.is_none_or(|size| size > bytes.len() as u64) {
        return stl_text(&String::from_utf8_lossy(&bytes));
    }
    bytes[..STL_TITLE].fill(0);
    let (mut faces, mut bytes) =
        (Faces { is_single_precision: true, ..Faces::default() }, Cursor::new(bytes));
    for triangle in stl_io::create_stl_reader(&mut bytes).map_err(|error| error.to_string())? {
        let corners = triangle.map_err(|error| error.to_string())?.vertices;
        faces.add(corners.map(|corner| corner.0.map(f64::from)).to_vec())?;
    }
    Ok(faces)
}

/// `stl_io` would stop after the first solid, and round a northing to half a metre.
fn stl_text(text: &str) -> Result<Faces, Reason> {
    let (mut faces, mut corners, mut is_ended) = (Faces::default(), Vec::new(), false);
    for (text, line) in text.lines().zip(1..) {
        let mut words = text.split_whitespace();
        let Some(word) = words.next() else { continue };
        is_ended = word.eq_ignore_ascii_case("endsolid");
        if word.eq_ignore_ascii_case("vertex") {
            let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok()).collect();
            let corner = numbers.and_then(|numbers| Point::try_from(numbers).ok());
            corners.push(corner.ok_or_else(|| on_line(line, "a corner is not three numbers"))?);
        } else if !corners.is_empty() {
            faces.add(std::mem::take(&mut corners)).map_err(|reason| on_line(line, reason))?;
        }
    }
    if is_ended { Ok(faces) } else { Err("it was cut short, or is no STL".into()) }
}

/// A corner or a face of a PLY file.
struct PlyElement {
    at: Point,
    corners: Vec<u32>,
}

impl PropertyAccess for PlyElement {
    fn new() -> Self {
        Self { at: [f64::NAN; 3], corners: Vec::new() }
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        if let Some(axis) = ["x", "y", "z"].iter().position(|axis| name.eq_ignore_ascii_case(axis)) {
            self.at[axis] = match property {
                Property::Double(value) => value,
                Property::Int(value) => value.into(),
                Property::UInt(value) => value.into(),
                other => other.to_f32_lossy().map_or(f64::NAN, f64::from),
            };
        } else if ["vertex_indices", "vertex_index"].contains(&name) {
            self.corners = property.to_u32_list().unwrap_or(vec![u32::MAX]);
        }
        PropertyAccessResult::Set
    }
}

pub fn ply(bytes: &[u8]) -> Result<Faces, Reason> {
    let refusal = |error: ParseError| {
        let place = error.line().map_or_else(String::new, |line| format!(" at line {line}"));
        format!("it is no valid PLY{place}: {}", quoted(&error.to_string()))
    };
    let (parser, mut reader, mut faces) = (Parser::<PlyElement>::new(), Reader::new(bytes), Faces::default());
    let mut header = parser.read_header(&mut reader).map_err(refusal)?;
    let is_text = header.encoding == Encoding::Ascii;
    let total = header.elements.values().map(|element| element.count as f64).sum::<f64>();
    if total > bytes.len() as f64 {
        return Err("it was cut short: its header lists more than it holds".into());
    }
    // A triangle, and three corners of its own.
    if total > 4.0 * LIMITS.triangles as f64 {
        return Err(too_many());
    }
    for (name, property) in header.elements.values_mut().flat_map(|element| &mut element.properties) {
        if property.data_type == PropertyType::Scalar(ScalarType::Float) {
            // Text keeps all of its digits, whatever its header calls them.
            property.data_type =
                PropertyType::Scalar(if is_text { ScalarType::Double } else { ScalarType::Float });
            faces.is_single_precision |= !is_text && name == "y";
        }
    }
    let payload = parser.read_payload(&mut reader, &header).map_err(refusal)?;
    let points: Vec<Point> = payload.get("vertex").into_iter().flatten().map(|corner| corner.at).collect();
    for face in payload.get("face").into_iter().flatten() {
        faces.add_indexed(&points, face.corners.iter().map(|&place| place as usize))?;
    }
    Ok(faces)
}
