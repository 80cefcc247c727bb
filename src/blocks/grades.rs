//! The grades of every block in every realisation.

use crate::lanes::{Lanes, sums};
use crate::order::larger;
use std::cell::RefCell;
use std::rc::Rc;
use std::slice::ChunksExact;

/// Rows come in pages, so that a growing table is never copied: wasm memory is not given back.
/// Each growth of that memory has a cost of its own, so the pages are large.
const PAGE_ROWS: usize = 16_384;

/// A browser takes up a function's optimised code only at its next call, so a long pass makes a call for each so many rows.
pub(crate) const BATCH: usize = 512;

/// One row for each block and one column for each realisation.
#[derive(Clone, Debug)]
pub struct Grades {
    width: usize,
    rows: usize,
    pages: Vec<Vec<f64>>,
    /// The last that were asked for, with their count of design realisations. Any change drops them.
    gists: RefCell<Option<(usize, Rc<Vec<Gist>>)>>,
}

/// What most passes over a model need of a row, which spares them reading every realisation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gist {
    /// In the design realisations.
    pub mean: f64,
    /// In any realisation.
    pub top: f64,
}

/// Every row's [`Gist`].
#[derive(Clone)]
pub struct Gists<'a> {
    grades: &'a Grades,
    /// Empty with one realisation, where a list would spare nothing and take twice the memory of the grades.
    listed: Rc<Vec<Gist>>,
}

impl PartialEq for Grades {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.rows, &self.pages) == (other.width, other.rows, &other.pages)
    }
}

impl Grades {
    pub fn new(realisations: usize) -> Self {
        Self { width: realisations, rows: 0, pages: Vec::new(), gists: RefCell::default() }
    }

    pub fn realisations(&self) -> usize {
        self.width
    }

    pub fn blocks(&self) -> usize {
        self.rows
    }

    /// Adds a block, and returns its row of zeros to be filled.
    pub fn push(&mut self) -> &mut [f64] {
        let (width, page) = (self.width, self.page_of_new_row());
        page.resize(page.len() + width, 0.0);
        self.row_mut(self.rows - 1)
    }

    /// Adds a block with a grade for each realisation.
    #[inline]
    pub(crate) fn push_row(&mut self, row: &[f64]) {
        assert_eq!(row.len(), self.width);
        self.page_of_new_row().extend_from_slice(row);
    }

    #[inline]
    fn page_of_new_row(&mut self) -> &mut Vec<f64> {
        if self.rows.is_multiple_of(PAGE_ROWS) {
            self.pages.push(Vec::with_capacity(PAGE_ROWS * self.width));
        }
        self.gists.get_mut().take();
        self.rows += 1;
        &mut self.pages[(self.rows - 1) / PAGE_ROWS]
    }

    /// Keeps the blocks whose flag is set, and closes the gaps in place.
    pub fn retain(&mut self, keep: &[bool]) {
        let (mut kept, mut row) = (0, vec![0.0; self.width]);
        for block in (0..self.rows).filter(|&block| keep[block]) {
            row.copy_from_slice(self.row(block));
            self.row_mut(kept).copy_from_slice(&row);
            kept += 1;
        }
        self.rows = kept;
        self.gists.get_mut().take();
        self.pages.truncate(kept.div_ceil(PAGE_ROWS));
        if let Some(last) = self.pages.last_mut() {
            last.truncate(((kept - 1) % PAGE_ROWS + 1) * self.width);
        }
    }

    #[inline]
    pub fn row(&self, block: usize) -> &[f64] {
        &self.pages[block / PAGE_ROWS][block % PAGE_ROWS * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, block: usize) -> &mut [f64] {
        self.gists.get_mut().take();
        &mut self.pages[block / PAGE_ROWS][block % PAGE_ROWS * self.width..][..self.width]
    }

    /// Each row's, where the first `design` realisations are for design.
    pub(crate) fn gists(&self, design: usize) -> Gists<'_> {
        let mut kept = self.gists.borrow_mut();
        kept.take_if(|(own, _)| *own != design);
        let rows = if self.width == 1 { 0 } else { self.rows };
        let list = || {
            let (mut list, pages) = (Vec::with_capacity(rows), self.pages.iter().filter(|_| rows > 0));
            for batch in pages.flat_map(|page| page.chunks(BATCH * self.width)) {
                Gist::list(batch.chunks_exact(self.width), design, &mut list);
            }
            list
        };
        Gists { grades: self, listed: Rc::clone(&kept.get_or_insert_with(|| (design, Rc::new(list()))).1) }
    }
}

impl Gists<'_> {
    #[inline]
    pub fn of(&self, block: usize) -> Gist {
        let of_one = |grade: f64| Gist { mean: grade, top: larger(0.0, grade) };
        self.listed.get(block).copied().unwrap_or_else(|| of_one(self.grades.row(block)[0]))
    }

    pub fn iter(&self) -> impl Iterator<Item = Gist> {
        (0..self.grades.rows).map(|block| self.of(block))
    }
}

impl Gist {
    #[inline(never)]
    fn list(rows: ChunksExact<f64>, design: usize, list: &mut Vec<Self>) {
        list.extend(rows.map(|row| Self::of(row, design)));
    }

    #[inline]
    fn of(row: &[f64], design: usize) -> Self {
        let (pairs, last) = row.as_chunks();
        let first = Lanes::splat(last.first().map_or(0.0, |&last| larger(0.0, last)));
        let [top, other] = pairs.iter().fold(first, |top, &pair| top.fast_max(Lanes::from(pair))).to_array();
        Self { mean: sums(&row[..design], |pair| [pair])[0] / design as f64, top: larger(top, other) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gists(grades: &Grades, design: usize) -> Vec<(f64, f64)> {
        grades.gists(design).iter().map(|gist| (gist.mean, gist.top)).collect()
    }

    #[test]
    fn one_realisation_is_its_own_gist_and_takes_no_list() {
        let mut grades = Grades::new(1);
        [2.5, 0.0, 4.0].iter().for_each(|&grade| grades.push_row(&[grade]));
        assert_eq!(gists(&grades, 1), [(2.5, 2.5), (0.0, 0.0), (4.0, 4.0)]);
        assert_eq!(grades.gists(1).listed.capacity(), 0);
    }

    #[test]
    fn gists_follow_every_change() {
        let mut grades = Grades::new(3);
        grades.push_row(&[1.0, 2.0, 6.0]);
        assert_eq!(gists(&grades, 2), [(1.5, 6.0)]);
        assert_eq!(gists(&grades, 3), [(3.0, 6.0)]);
        grades.row_mut(0)[0] = 7.0;
        assert_eq!(gists(&grades, 3), [(5.0, 7.0)]);
        grades.push_row(&[-0.0, 0.0, 0.0]);
        assert_eq!(gists(&grades, 3), [(5.0, 7.0), (0.0, 0.0)]);
        grades.retain(&[false, false]);
        assert_eq!(gists(&grades, 3), []);
    }
}
