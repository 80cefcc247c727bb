//! The files' rows as numbers, before anything is known of their grid.

mod classed;
mod collect;
mod datamine;
mod format;
mod labels;
mod marked;
mod missing;
mod ragged;
mod room;
mod sampled;
mod stack;

pub use collect::{Collector, MOST_LINES_LISTED};
pub use datamine::is_grid_field;
pub use marked::only_column;

use super::table::Declared;
use crate::blocks::Grades;
use crate::error::{Problem, Result};
use crate::scenario::names::quoted;
use classed::ClassedRows;
use marked::MarkedRows;
use sampled::Sampled;
use stack::NO_ROW;

/// What blocks hold. A list is empty if the file has no such column.
pub struct Contents {
    pub grades: Grades,
    /// NaN where it is missing.
    pub tonnes: Vec<f64>,
    pub zones: Vec<u16>,
    /// Each by-product's grades, then the variance.
    pub extras: Vec<Vec<f64>>,
}

/// One entry for each block or sub-cell, however many realisations list it. All are in the file's units.
pub struct Rows {
    pub at: Vec<[f64; 3]>,
    /// Empty if the file has no size column, and NaN along an axis that has none.
    pub sizes: Vec<[f64; 3]>,
    pub lines: Vec<u32>,
    /// NaN where it is missing.
    pub densities: Vec<f64>,
    /// Each row's proportion or filled volume. NaN where it is missing.
    pub fills: Vec<f64>,
    pub contents: Contents,
    pub classed: ClassedRows,
    pub marked: Vec<MarkedRows>,
    /// The first file's unused columns, and its first grade.
    pub sampled: Sampled,
    pub zone_names: Vec<String>,
    pub declared: Declared,
    /// Rows of data in all the files.
    pub total: u64,
    /// The lines of the first rows that have no coordinates, and how many there are.
    pub unplaced: (Vec<u64>, u64),
    pub missing_grades: u64,
    /// The name of each stacked realisation or file. One empty name if there is no stack.
    pub layers: Vec<String>,
    /// Grades at the start of each block's row that are for design.
    pub design: usize,
}

/// Keeps the entries whose flag is set.
pub fn retain<T>(list: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    list.retain(|_| keep.next() == Some(&true));
}

impl Rows {
    pub fn retain(&mut self, keep: &[bool]) {
        retain(&mut self.at, keep);
        retain(&mut self.sizes, keep);
        retain(&mut self.lines, keep);
        retain(&mut self.densities, keep);
        retain(&mut self.fills, keep);
        retain(&mut self.contents.tonnes, keep);
        retain(&mut self.contents.zones, keep);
        retain(&mut self.classed.of_row, keep);
        self.contents.extras.iter_mut().for_each(|extra| retain(extra, keep));
        self.marked.iter_mut().for_each(|column| retain(&mut column.of_row, keep));
        self.contents.grades.retain(keep);
    }

    /// How many rows of the files list a block.
    pub fn rows_of(&self, block: usize) -> u64 {
        let grades =
            self.contents.grades.row(block)[..self.design].iter().step_by(self.design / self.layers.len());
        grades.filter(|&&grade| grade != NO_ROW).count() as u64
    }

    /// Every realisation must list every block: files that do not are cut short, or are parts of one model.
    pub fn check_complete(&self) -> Result<()> {
        let grades = &self.contents.grades;
        for block in (0..grades.blocks()).filter(|_| self.layers.len() > 1) {
            if let Some(place) = grades.row(block)[..self.design].iter().position(|&grade| grade == NO_ROW) {
                let layer = quoted(&self.layers[place * self.layers.len() / self.design]);
                let message = format!(
                    "realisation {layer} has no row for this block; every realisation must list the same \
                     blocks"
                );
                return Err(Problem::on_line(self.lines[block].into(), message).into());
            }
        }
        Ok(())
    }
}
