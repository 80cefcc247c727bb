//! The resource categories of blocks that are made of several rows. Each category keeps its own tonnes and metal.

use super::geometry::Placement;
use super::reblock::pieces;
use super::rows::Contents;
use crate::blocks::categories::MIXED;
use crate::blocks::{Categories, Grid};

/// Rows that fall short of a block's tonnes by a smaller share fill it.
const NOISE: f64 = 1e-9;

/// Blocks, and the rows that were shared among them. Both have their tonnes, barren rock included.
pub struct Blend<'a> {
    pub rows: &'a Contents,
    pub blocks: &'a Contents,
    pub placement: &'a Placement,
    pub grid: &'a Grid,
    pub block_of_cell: &'a [u32],
    /// How many of the extras are by-products.
    pub by_products: usize,
}

impl Blend<'_> {
    /// The part of a block that no row fills is unclassified.
    pub fn categories(&self, of_rows: &Categories) -> Categories {
        let (tonnes, unclassified) = (&self.blocks.tonnes, of_rows.unclassified());
        let (mut found, mut unfilled) = (vec![None; tonnes.len()], tonnes.clone());
        self.each_piece(&mut |row, block, taken| {
            let own = of_rows.of_row[row];
            found[block] = Some(if found[block].is_none_or(|known| known == own) { own } else { MIXED });
            unfilled[block] -= taken;
        });
        let is_short = |block: usize| unfilled[block] > NOISE * tonnes[block];
        let of_block = found.iter().enumerate().map(|(block, found)| match found {
            Some(_) if is_short(block) => MIXED,
            _ => found.unwrap_or(unclassified),
        });
        let mut mixed = Categories::new(of_rows.names.clone(), of_block.collect());
        mixed.by_products = self.by_products;

        let width = 1 + self.by_products + self.rows.grades.realisations();
        self.each_piece(&mut |row, block, taken| {
            if mixed.of_row[block] == MIXED && taken > 0.0 {
                let amounts =
                    mixed.shares.entry((block, of_rows.of_row[row])).or_insert_with(|| vec![0.0; width]);
                let by_products = self.rows.extras[..self.by_products].iter().map(|grades| &grades[row]);
                let grades = by_products.chain(self.rows.grades.row(row));
                amounts[0] += taken / tonnes[block];
                amounts[1..].iter_mut().zip(grades).for_each(|(amount, grade)| *amount += taken * grade);
            }
        });
        for block in (0..tonnes.len()).filter(|&block| is_short(block)) {
            let amounts = mixed.shares.entry((block, unclassified)).or_insert_with(|| vec![0.0; width]);
            amounts[0] += unfilled[block] / tonnes[block];
        }
        mixed.share_out_metals();
        mixed
    }

    /// Hands over each row, each block that it reaches into, and its tonnes there.
    fn each_piece(&self, take: &mut dyn FnMut(usize, usize, f64)) {
        for (row, tonnes) in self.rows.tonnes.iter().enumerate() {
            for piece in pieces(self.placement, row, self.grid) {
                take(row, self.block_of_cell[piece.cell] as usize, tonnes * piece.share);
            }
        }
    }
}
