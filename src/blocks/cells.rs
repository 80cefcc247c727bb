//! The file's own cells, which stopes with fitted walls are valued from.

use super::{BlockModel, Categories, CellBox, Grades, Skyline, Zones};

/// A model's sub-cells if it has them, and otherwise its blocks. Either are called rows.
#[derive(Clone, Copy)]
pub struct FileCells<'a> {
    model: &'a BlockModel,
    pub grades: &'a Grades,
    /// NaN stands for the scenario's density.
    pub tonnes: Option<&'a [f64]>,
    pub zones: Option<&'a Zones>,
    pub categories: Option<&'a Categories>,
    pub by_products: &'a [(String, Vec<f64>)],
}

impl BlockModel {
    #[inline]
    pub fn file_cells(&self) -> FileCells<'_> {
        let (grades, tonnes, zones, by_products) = match &self.sub_cells {
            Some(rows) => (&rows.grades, &rows.tonnes, &rows.zones, &rows.by_products),
            None => (&self.grades, &self.tonnes, &self.zones, &self.by_products),
        };
        let categories = self.sub_cells.as_ref().map_or(&self.categories, |rows| &rows.categories).as_deref();
        FileCells {
            model: self,
            grades,
            tonnes: tonnes.as_deref(),
            zones: zones.as_ref(),
            categories,
            by_products,
        }
    }

    /// It is found once, and the models that are then made from this one share it.
    pub fn skyline(&self) -> &Skyline {
        self.site.skyline.get_or_init(|| {
            let rows = self.file_cells();
            let is_air = |row: usize| rows.tonnes.is_some_and(|tonnes| tonnes[row] == 0.0);
            let boxes = rows.boxes().map(|(row, bounds)| (bounds, is_air(row)));
            Skyline::new(&self.grid, boxes, self.sub_cells.is_some())
        })
    }
}

impl<'a> FileCells<'a> {
    pub fn count(&self) -> usize {
        self.grades.blocks()
    }

    /// The number and the box of each row that is wanted. Sub-cells come in the file's order, and blocks in the grid's.
    pub fn boxes_of(
        &self,
        is_wanted: impl Fn(usize) -> bool + 'a,
    ) -> Box<dyn Iterator<Item = (usize, CellBox)> + 'a> {
        let model = self.model;
        match &model.sub_cells {
            Some(rows) => {
                Box::new(rows.boxes.iter().copied().enumerate().filter(move |&(row, _)| is_wanted(row)))
            }
            None => Box::new((0..model.grid.cells()).filter_map(move |cell| {
                Some((model.block(cell).filter(|&row| is_wanted(row))?, model.grid.cell_box(cell)))
            })),
        }
    }

    /// The same of every row.
    pub fn boxes(&self) -> Box<dyn Iterator<Item = (usize, CellBox)> + 'a> {
        self.boxes_of(|_| true)
    }
}
