//! A block model as the rest of the core sees it, whatever file it came from.

use super::{Categories, CellBox, Grades, Grid, SiteData};
use std::ops::Range;
use std::rc::Rc;

/// Marks a cell for which the file has no block.
pub const NO_BLOCK: u32 = u32::MAX;

/// Blocks on a grid. Every grade is finite and not negative, and is in the scenario's grade unit.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockModel {
    pub grid: Grid,
    /// For each cell, its block's number, or [`NO_BLOCK`].
    pub block_of_cell: Vec<u32>,
    /// The design realisations, then the validation ones.
    pub grades: Grades,
    /// How many of the realisations are for design: at least one.
    pub design_realisations: usize,
    /// Each block's tonnes, if the file gives them or a density. NaN stands for the scenario's density.
    pub tonnes: Option<Vec<f64>>,
    pub zones: Option<Zones>,
    pub categories: Option<Rc<Categories>>,
    /// The variance of each block's estimate.
    pub variance: Option<Vec<f64>>,
    /// The name of each by-product column that was asked for, and each block's grade in it.
    pub by_products: Vec<(String, Vec<f64>)>,
    /// Whether the realisations were generated from assumed uncertainty.
    pub assumed_uncertainty: bool,
    /// The rows that the blocks were made of, if they are not the blocks themselves.
    pub sub_cells: Option<SubCells>,
    pub site: SiteData,
    /// The model with all of its grades, if some categories have lost theirs to be valued as waste.
    pub before_waste: Option<Rc<BlockModel>>,
}

/// The rows of a file whose rows are not the grid's blocks, because it has sub-cells or was re-blocked.
/// Each field is as in [`BlockModel`], with an entry for each row.
#[derive(Clone, Debug, PartialEq)]
pub struct SubCells {
    pub boxes: Vec<CellBox>,
    pub grades: Grades,
    /// Without them, every row has the scenario's density.
    pub tonnes: Option<Vec<f64>>,
    pub zones: Option<Zones>,
    pub categories: Option<Rc<Categories>>,
    pub variance: Option<Vec<f64>>,
    pub by_products: Vec<(String, Vec<f64>)>,
}

impl SubCells {
    /// The same rows with other grades.
    pub fn with_grades(&self, grades: Grades) -> Self {
        Self {
            boxes: self.boxes.clone(),
            grades,
            tonnes: self.tonnes.clone(),
            zones: self.zones.clone(),
            categories: self.categories.clone(),
            variance: None,
            by_products: self.by_products.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Zones {
    pub names: Vec<String>,
    /// For each block, an index into `names`.
    pub of_block: Vec<u16>,
}

impl BlockModel {
    /// Grades and nothing else, with every realisation for design.
    pub fn of_grades(grid: Grid, block_of_cell: Vec<u32>, grades: Grades) -> Self {
        Self {
            grid,
            block_of_cell,
            design_realisations: grades.realisations(),
            grades,
            tonnes: None,
            zones: None,
            categories: None,
            variance: None,
            by_products: Vec::new(),
            assumed_uncertainty: false,
            sub_cells: None,
            site: SiteData::default(),
            before_waste: None,
        }
    }

    /// The same blocks with other grades, and no sub-cells.
    pub fn with_grades(&self, grades: Grades, design_realisations: usize) -> Self {
        Self {
            grid: self.grid.clone(),
            block_of_cell: self.block_of_cell.clone(),
            grades,
            design_realisations,
            tonnes: self.tonnes.clone(),
            zones: self.zones.clone(),
            categories: self.categories.clone(),
            variance: None,
            by_products: self.by_products.clone(),
            assumed_uncertainty: self.assumed_uncertainty,
            sub_cells: None,
            site: self.site.clone(),
            before_waste: None,
        }
    }

    #[inline]
    pub fn block(&self, cell: usize) -> Option<usize> {
        let block = self.block_of_cell[cell];
        (block != NO_BLOCK).then_some(block as usize)
    }

    pub fn design(&self) -> Range<usize> {
        0..self.design_realisations
    }

    /// The realisations that measure risk: the validation ones if there are any.
    pub fn risk_set(&self) -> Range<usize> {
        let all = self.grades.realisations();
        if all > self.design_realisations { self.design_realisations..all } else { self.design() }
    }
}
