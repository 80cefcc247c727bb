//! All the rock that a stope breaks, piece by piece, and the by-products in it.

use super::{ACROSS, Cuboid, Site, Solid, Stope, Terms};
use crate::blocks::{BlockModel, Categories};
use crate::words::same_name;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub enum Excavation {
    /// Made of the model's blocks.
    Blocks(Cuboid),
    /// Cut from the file's own cells.
    Cut(Solid),
}

/// What an excavation takes of one block or cell, or of rock that the file leaves out.
pub struct Portion<'a> {
    /// The number of the block or cell.
    pub row: Option<usize>,
    pub tonnes: f64,
    /// What a tonne of it earns from its by-products.
    pub credit: f64,
    /// In every realisation.
    pub grades: &'a [f64],
}

impl Excavation {
    /// The categories that its portions' rows are numbered in.
    pub fn categories<'a>(&self, model: &'a BlockModel) -> Option<&'a Categories> {
        match self {
            Self::Blocks(_) => model.categories.as_deref(),
            Self::Cut(_) => model.file_cells().categories,
        }
    }
}

impl Site<'_> {
    /// A fitted stope's includes its overbreak.
    pub fn excavation(&self, stope: &Stope) -> Excavation {
        match stope {
            Stope::Cuboid(cuboid) => Excavation::Blocks(*cuboid),
            Stope::Fitted(fitted) => Excavation::Cut(self.lattice(fitted.zone).broken(self.solid(stope))),
        }
    }

    pub fn terms_of(&self, excavation: &Excavation) -> Terms {
        match excavation {
            Excavation::Blocks(cuboid) => self.terms(cuboid.plan.extent(ACROSS), cuboid.floor),
            Excavation::Cut(solid) => self.fitted_terms(solid.up[0]),
        }
    }

    /// The whole of the grid's cell with this number.
    #[inline]
    pub fn portion(&self, cell: usize) -> Portion<'_> {
        let row = self.model.block(cell);
        Portion {
            row,
            tonnes: self.tonnes_and_credit(row).0,
            credit: row.map_or(0.0, |block| self.credit_per_tonne(block)),
            grades: row.map_or(self.barren_grades(), |block| self.model.grades.row(block)),
        }
    }

    /// Hands over each portion of an excavation.
    pub fn dig(&self, excavation: &Excavation, take: &mut dyn FnMut(Portion)) {
        match *excavation {
            Excavation::Blocks(cuboid) => {
                cuboid.cells().for_each(|position| take(self.portion(self.frame.cell(position))));
            }
            Excavation::Cut(solid) => {
                let (ground, mut unfilled) = (self.ground(), solid.volume());
                for (cell, volume) in ground.cut_by(solid) {
                    let (tonnes, grades) = (cell.density * volume, ground.grades(cell));
                    take(Portion { row: Some(cell.row()), tonnes, credit: cell.credit, grades });
                    unfilled -= volume;
                }
                let tonnes = ground.barren_density() * unfilled;
                take(Portion { row: None, tonnes, credit: 0.0, grades: self.barren_grades() });
            }
        }
    }

    /// For each by-product, the grams that are drawn with the ore in each of `realisations`.
    pub fn by_product_grams(&self, excavation: &Excavation, realisations: Range<usize>) -> Vec<Vec<f64>> {
        let by_products = ByProductGrades::new(self, excavation);
        let mut grams = vec![vec![0.0; realisations.len()]; by_products.columns.len()];
        if self.has_by_products() {
            self.dig(excavation, &mut |portion| {
                let (rock, grades) =
                    (self.valuation.block(portion.tonnes, 0.0), &portion.grades[realisations.clone()]);
                for (sums, (_, per_tonne)) in grams.iter_mut().zip(by_products.of(portion.row)) {
                    sums.iter_mut().zip(grades).for_each(|(sum, &grade)| *sum += rock(grade).ore * per_tonne);
                }
            });
        }
        grams
    }
}

/// The scenario's by-products in the rows that an excavation is made of.
pub struct ByProductGrades<'a> {
    read: &'a [(String, Vec<f64>)],
    /// Each one's place in `read`, and the grams drawn from a tonne at a grade of one.
    columns: Vec<(usize, f64)>,
}

impl<'a> ByProductGrades<'a> {
    pub fn new(site: &Site<'a>, excavation: &Excavation) -> Self {
        let read = match excavation {
            Excavation::Blocks(_) => &site.model.by_products,
            Excavation::Cut(_) => site.model.file_cells().by_products,
        };
        let columns = site.scenario.economics.by_products.iter().map(|metal| {
            let place = read.iter().position(|(name, _)| same_name(name, &metal.column));
            let grams = metal.grade_unit.grams_per_tonne() * site.scenario.mining.recovery;
            (place.expect("a site's model has each of its by-products"), grams)
        });
        Self { read, columns: columns.collect() }
    }

    /// Each one's place among the model's columns, and the grams of it that are drawn from a tonne of a row's ore.
    #[inline]
    pub fn of(&self, row: Option<usize>) -> impl Iterator<Item = (usize, f64)> {
        let drawn = move |place: usize, grams: f64| row.map_or(0.0, |row| self.read[place].1[row] * grams);
        self.columns.iter().map(move |&(place, grams)| (place, drawn(place, grams)))
    }
}
