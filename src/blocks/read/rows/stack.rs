//! Realisations that come one after another: as stacked rows, or a file each.

use crate::blocks::Grades;
use std::collections::HashMap;

/// Marks a grade for which a realisation has no row.
pub const NO_ROW: f64 = -1.0;
const PAGE_BLOCKS: usize = 1024;

/// A *layer* is one realisation's rows, which have `width` grades each.
pub struct StackedRows {
    width: usize,
    /// By page of blocks, then by layer. Each page is freed as it is turned into rows, so that the grades
    /// are never held twice.
    pages: Vec<Vec<Vec<f64>>>,
    block_at: HashMap<[i64; 3], u32>,
    last: usize,
}

impl StackedRows {
    pub fn new(width: usize) -> Self {
        Self { width, pages: Vec::new(), block_at: HashMap::new(), last: 0 }
    }

    /// The place of `at` among the `known` blocks, or else the next free place.
    #[inline(never)]
    pub fn block(&mut self, at: [f64; 3], known: &[[f64; 3]]) -> usize {
        // Realisations nearly always list their blocks in the same order.
        let guess = [self.last + 1, self.last].into_iter().find(|&block| known.get(block) == Some(&at));
        let key = at.map(|coordinate| (coordinate * 1e3).round() as i64);
        self.last = guess.unwrap_or_else(|| *self.block_at.entry(key).or_insert(known.len() as u32) as usize);
        self.last
    }

    pub fn grades(&mut self, block: usize, layer: usize) -> &mut [f64] {
        if self.pages.len() <= block / PAGE_BLOCKS {
            self.pages.resize(block / PAGE_BLOCKS + 1, Vec::new());
        }
        let page = &mut self.pages[block / PAGE_BLOCKS];
        if page.len() <= layer {
            page.resize(layer + 1, Vec::new());
        }
        page[layer].resize(PAGE_BLOCKS * self.width, NO_ROW);
        &mut page[layer][block % PAGE_BLOCKS * self.width..][..self.width]
    }

    /// Each block's row has the first `design` grades of every layer in `order`, then the rest of each.
    pub fn into_grades(self, blocks: usize, order: &[usize], design: usize) -> Grades {
        let Self { width, pages, .. } = self;
        let mut grades = Grades::new(width * order.len());
        for page in pages {
            for block in 0..PAGE_BLOCKS.min(blocks - grades.blocks()) {
                let page = &page;
                let part = |columns: std::ops::Range<usize>| {
                    order.iter().flat_map(move |&layer| {
                        let grade = move |column| page.get(layer)?.get(block * width + column).copied();
                        columns.clone().map(move |column| grade(column).unwrap_or(NO_ROW))
                    })
                };
                grades
                    .push()
                    .iter_mut()
                    .zip(part(0..design).chain(part(design..width)))
                    .for_each(|(to, from)| *to = from);
            }
        }
        grades
    }
}
