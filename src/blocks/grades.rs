//! The grades of every block in every realisation.

/// Rows come in pages, so that a growing table is never copied: wasm memory is not given back.
/// Each growth of that memory has a cost of its own, so the pages are large.
const PAGE_ROWS: usize = 16_384;

/// One row for each block and one column for each realisation.
#[derive(Clone, Debug, PartialEq)]
pub struct Grades {
    width: usize,
    rows: usize,
    pages: Vec<Vec<f64>>,
}

impl Grades {
    pub fn new(realisations: usize) -> Self {
        Self { width: realisations, rows: 0, pages: Vec::new() }
    }

    pub fn realisations(&self) -> usize {
        self.width
    }

    pub fn blocks(&self) -> usize {
        self.rows
    }

    /// Adds a block, and returns its row of zeros to be filled.
    pub fn push(&mut self) -> &mut [f64] {
        if self.rows.is_multiple_of(PAGE_ROWS) {
            self.pages.push(Vec::with_capacity(PAGE_ROWS * self.width));
        }
        let page = &mut self.pages[self.rows / PAGE_ROWS];
        page.resize(page.len() + self.width, 0.0);
        self.rows += 1;
        self.row_mut(self.rows - 1)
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
        &mut self.pages[block / PAGE_ROWS][block % PAGE_ROWS * self.width..][..self.width]
    }
}
