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
    /// Whether coordinates are written without their units digit, as in `5.84693e+06`.
    pub has_few_digits: bool,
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
    /// It gives that origin.
    pub fn take_micromine_grid(&mut self, cells: &[String]) -> Option<[f64; 3]> {
        let values: Vec<f64> = cells.iter().map_while(|cell| parse_either(cell)).collect();
        let (&[x, size_x, y, size_y, z, size_z], [_, _, _, _, _, _, position]) = (&values[..], cells) else {
            return None;
        };
        let positions = [
            ("bottom", Some(Coordinates::Corners)),
            ("left", Some(Coordinates::Corners)),
            ("top", Some(Coordinates::UpperCorners)),
            ("right", Some(Coordinates::UpperCorners)),
            ("cent", None),
        ];
        self.coordinates = positions.into_iter().find(|(word, _)| position.to_lowercase().contains(word))?.1;
        self.block_size = sizes(&[size_x, size_y, size_z]);
        Some([x, y, z])
    }

    /// The row that follows for a rotated model: the angles about z, x and y, then the pivot. In a table of six
    /// columns it could be a block, which would be at `as_block`, on the grid from `origin`.
    pub fn take_micromine_rotation(
        &mut self,
        cells: &[String],
        origin: [f64; 3],
        as_block: Option<[f64; 3]>,
    ) -> Result<bool> {
        let values: Vec<f64> = cells.iter().map_while(|cell| parse_either(cell)).collect();
        let &[about_z, about_x, about_y, x, y, z] = &values[..] else { return Ok(false) };
        let is_on_grid = as_block.zip(self.block_size).is_some_and(|(at, size)| {
            let halves = [0, 1, 2].map(|axis| 2.0 * (at[axis] - origin[axis]) / size[axis]);
            halves.iter().all(|&halves| halves >= 0.0 && (halves - halves.round()).abs() < 0.01)
        });
        let are_angles = values[..3].iter().all(|angle| angle.abs() <= 360.0);
        if cells.len() != 6 || !are_angles || (is_on_grid && [x, y, z] != origin) {
            return Ok(false);
        }
        if about_x % 360.0 != 0.0 || about_y % 360.0 != 0.0 {
            return Err(tilted("its header gives a rotation about x or y"));
        }
        self.rotation = Some(0.0 - about_z % 360.0);
        Ok(true)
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
        // Programs that do not know the grid write blocks of 1 from about 0.
        let is_placeholder =
            sizes(from(7)) == Some([1.0; 3]) && three(from(4), |at| (0.0..=1.0).contains(&at)).is_some();
        let block_size = sizes(from(7)).filter(|_| !is_placeholder);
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
