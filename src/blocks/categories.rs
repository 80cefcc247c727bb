//! The resource category of each block, such as Measured or Inferred.

use std::collections::BTreeMap;

/// The category of rock that the file gives none: a blank cell, or no row at all.
pub const UNCLASSIFIED: &str = "Unclassified";
/// Stands for the category of a block that has several.
pub(super) const MIXED: u16 = u16::MAX;

#[derive(Clone, Debug, PartialEq)]
pub struct Categories {
    /// From the best known down. The last is always [`UNCLASSIFIED`].
    pub names: Vec<String>,
    /// For each name, whether its grades have been taken out of the model.
    pub is_waste: Vec<bool>,
    /// For each block or sub-cell, an index into `names`, or [`MIXED`].
    pub(super) of_row: Vec<u16>,
    /// By mixed block and category: the category's share of the block's tonnes, of each by-product, and of the metal
    /// in each of the file's realisations.
    pub(super) shares: BTreeMap<(usize, u16), Vec<f64>>,
    pub(super) by_products: usize,
}

/// What one category has of a block.
#[derive(Clone, Copy)]
pub struct CategoryPart<'a> {
    /// An index into the names.
    pub category: usize,
    /// Empty if it has all of the block.
    shares: &'a [f64],
    by_products: usize,
}

impl Categories {
    /// Rows of one category each.
    pub(super) fn new(names: Vec<String>, of_row: Vec<u16>) -> Self {
        Self { is_waste: vec![false; names.len()], names, of_row, shares: BTreeMap::new(), by_products: 0 }
    }

    pub(super) fn unclassified(&self) -> u16 {
        (self.names.len() - 1) as u16
    }

    /// The names that some row has.
    pub fn present(&self) -> &[String] {
        let has_blanks = self.of_row.contains(&self.unclassified());
        &self.names[..self.names.len() - usize::from(!has_blanks)]
    }

    pub fn waste_names(&self) -> Vec<String> {
        let flagged = self.names.iter().zip(&self.is_waste);
        flagged.filter(|(_, is_waste)| **is_waste).map(|(name, _)| name.clone()).collect()
    }

    /// Turns the amounts of each metal in the mixed blocks' parts into shares, of which waste has none.
    pub(super) fn share_out_metals(&mut self) {
        for block in (0..self.of_row.len()).filter(|&block| self.of_row[block] == MIXED) {
            let (keys, mut totals) = ((block, 0)..(block, MIXED), Vec::new());
            for (&(_, category), amounts) in self.shares.range_mut(keys.clone()) {
                if self.is_waste[usize::from(category)] {
                    amounts[1..].fill(0.0);
                }
                totals.resize(amounts.len() - 1, 0.0);
                totals.iter_mut().zip(&amounts[1..]).for_each(|(total, amount)| *total += amount);
            }
            for (_, amounts) in self.shares.range_mut(keys) {
                let held = amounts[1..].iter_mut().zip(&totals).filter(|(_, total)| **total > 0.0);
                held.for_each(|(amount, total)| *amount /= total);
            }
        }
    }

    /// The parts of a row, or of rock that has none.
    pub fn parts(&self, row: Option<usize>) -> impl Iterator<Item = CategoryPart<'_>> {
        let category = row.map_or(self.unclassified(), |row| self.of_row[row]);
        let mixed = row.filter(|_| category == MIXED).map(|row| self.shares.range((row, 0)..(row, MIXED)));
        let several = mixed.into_iter().flatten().map(|(&(_, category), shares)| (category, &shares[..]));
        several.chain((category != MIXED).then_some((category, &[][..]))).map(|(category, shares)| {
            CategoryPart { category: category.into(), shares, by_products: self.by_products }
        })
    }
}

impl CategoryPart<'_> {
    #[inline]
    fn share(&self, place: usize) -> f64 {
        self.shares.get(place).or(self.shares.last()).copied().unwrap_or(1.0)
    }

    pub fn tonnes(&self) -> f64 {
        self.share(0)
    }

    /// Of the by-product at this place among the model's.
    pub fn by_product(&self, column: usize) -> f64 {
        self.share(1 + column)
    }

    /// Generated realisations all have the share of the estimate that they were made from.
    #[inline]
    pub fn metal(&self, realisation: usize) -> f64 {
        self.share(1 + self.by_products + realisation)
    }
}
