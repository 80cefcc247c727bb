//! What packages write about the grid above their data.

use super::numbers::parse_either;
use super::records::text;
use crate::error::{Error, Problem, Result};
use crate::scenario::Coordinates;

/// The grid as the file states it. The user's settings come first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declared {
    pub counts: Option<[u32; 3]>,
    pub block_size: Option<[f64; 3]>,
    /// The grid's lowest corner.
    pub origin: Option<[f64; 3]>,
    /// Degrees anticlockwise.
    pub rotation: Option<f64>,
    pub realisations: Option<usize>,
    pub coordinates: Option<Coordinates>,
    /// Whether the z column has a name that a layer's number could have, such as `k` or `Level`.
    pub numbers_layers: bool,
}

pub fn tilted(evidence: &str) -> Error {
    Problem::new(format!(
        "the model is tilted ({evidence}). Only a rotation about the vertical z axis can be solved; \
         re-block it onto an upright grid in its package"
    ))
    .into()
}

fn numbers(text: &str) -> Vec<f64> {
    let words = text.split([' ', ';']).map(|word| word.trim_end_matches(','));
    words.filter(|word| !word.is_empty()).map_while(parse_either).collect()
}

fn three(numbers: &[f64], valid: impl Fn(f64) -> bool) -> Option<[f64; 3]> {
    numbers.first_chunk::<3>().copied().filter(|values| values.iter().all(|&value| valid(value)))
}

fn sizes(numbers: &[f64]) -> Option<[f64; 3]> {
    three(numbers, |size| (1e-3..=1e5).contains(&size))
}

fn point(numbers: &[f64]) -> Option<[f64; 3]> {
    three(numbers, |at| at.abs() <= 1e9)
}

fn counts(numbers: &[f64]) -> Option<[u32; 3]> {
    three(numbers, |count| (1.0..=1e6).contains(&count) && count.fract() == 0.0)
        .map(|counts| counts.map(|n| n as u32))
}

impl Declared {
    /// Leapfrog's `# key: values` lines. Its azimuth is clockwise.
    pub fn from_comments<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Result<Self> {
        let mut declared = Self::default();
        let mut tilt = None;
        for line in lines.map(text) {
            let Some((key, rest)) = line.strip_prefix('#').and_then(|line| line.split_once(':')) else {
                continue;
            };
            let values = numbers(rest);
            match (key.trim().to_lowercase().as_str(), values.first()) {
                ("block size" | "parent block size", _) => declared.block_size = sizes(&values),
                ("minimum corner", _) => declared.origin = point(&values),
                ("azimuth", Some(angle)) => declared.rotation = Some(0.0 - angle % 360.0),
                (key @ ("dip" | "pitch" | "plunge"), Some(angle)) if angle % 360.0 != 0.0 => {
                    tilt = Some(format!("its header gives a {key} of {angle} degrees"));
                }
                _ => {}
            }
        }
        // A dip among a user's own notes is the orebody's: only a header that defines the grid counts.
        match tilt.filter(|_| declared.rotation.is_some()) {
            Some(evidence) => Err(tilted(&evidence)),
            None => Ok(declared),
        }
    }

    /// Micromine's row under the field types: origin and parent size for each axis, then the block position.
    pub fn take_micromine_grid(&mut self, cells: &[String]) -> bool {
        let values: Vec<f64> = cells.iter().map_while(|cell| parse_either(cell)).collect();
        let ([_, x, _, y, _, z], [.., position]) = (&values[..], cells) else { return false };
        let position = position.to_lowercase();
        let is_corner = position.contains("bottom") || position.contains("left");
        if cells.len() != 7 || !(is_corner || position.contains("cent")) {
            return false;
        }
        self.block_size = sizes(&[*x, *y, *z]);
        self.coordinates = is_corner.then_some(Coordinates::Corners);
        true
    }
}

/// The header of a GSLIB, SGeMS or pygeostat file: a title, the number of columns, then a name on each line.
pub struct GeoEas {
    pub names: Vec<String>,
    pub declared: Declared,
}

impl GeoEas {
    pub fn new(lines: &[&[u8]]) -> Option<Self> {
        let second = numbers(&text(lines.get(1)?));
        let width = *second.first().filter(|&&width| width >= 1.0 && width.fract() == 0.0)? as usize;
        let names: Vec<String> = lines[2..].get(..width)?.iter().map(|line| text(line)).collect();
        let first_row = lines[2 + width..].iter().map(|line| text(line)).find(|line| !line.is_empty())?;
        let is_name = |name: &String| name.contains(char::is_alphabetic) && numbers(name).is_empty();
        if !names.iter().all(is_name) || first_row.split(' ').count() < width {
            return None;
        }
        // pygeostat goes on with nx ny nz, the first centroid, the block size and the realisations.
        let from = |start: usize| second.get(start..).unwrap_or_default();
        let block_size = sizes(from(7));
        let corner =
            |(centroid, size): ([f64; 3], [f64; 3])| [0, 1, 2].map(|axis| centroid[axis] - size[axis] / 2.0);
        let declared = Declared {
            counts: counts(from(1)).or_else(|| counts_in_title(&text(lines[0]))),
            block_size,
            origin: point(from(4)).zip(block_size).map(corner),
            realisations: from(10).first().map(|&count| count as usize),
            ..Declared::default()
        };
        Some(Self { names, declared })
    }
}

/// SGeMS titles a grid `name (100x130x30)`.
fn counts_in_title(title: &str) -> Option<[u32; 3]> {
    let inside = title.rsplit_once('(')?.1.split_once(')')?.0;
    counts(&numbers(&inside.replace(['x', 'X', '*'], " ")))
}
