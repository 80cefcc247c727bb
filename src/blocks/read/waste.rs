//! Makes up partly filled blocks with barren rock.
//!
//! A stope takes all of a block, so without this a sliver of ore would be mined undiluted and its walls for
//! nothing. Metal is conserved.

use super::findings::Findings;
use super::rows::Contents;
use crate::words::number;

/// Barren rock that was added.
#[derive(Default)]
pub struct Waste {
    blocks: usize,
    tonnes: f64,
}

impl Waste {
    /// Adds `waste` tonnes to each block, which has its tonnes. The last of the extras may be a variance.
    pub fn add(contents: &mut Contents, has_variance: bool, waste: impl Iterator<Item = f64>) -> Self {
        let mut added = Self::default();
        let by_products = contents.extras.len() - usize::from(has_variance);
        for (block, waste) in waste.enumerate().filter(|&(_, waste)| waste > 0.0) {
            let kept = contents.tonnes[block] / (contents.tonnes[block] + waste);
            contents.tonnes[block] += waste;
            contents.grades.row_mut(block).iter_mut().for_each(|grade| *grade *= kept);
            for (place, extra) in contents.extras.iter_mut().enumerate() {
                extra[block] *= if place < by_products { kept } else { kept * kept };
            }
            added = Self { blocks: added.blocks + 1, tonnes: added.tonnes + waste };
        }
        added
    }

    pub fn report(&self, is_weighed: bool, findings: &mut Findings) {
        if self.blocks > 0 {
            let amount = if is_weighed { format!("{} t of ", number(self.tonnes)) } else { String::new() };
            findings.assume(format!(
                "The file's rows only partly fill {} of the blocks. A design takes the rest to be \
                 {amount}barren rock, which the totals here leave out.",
                number(self.blocks as f64)
            ));
        }
    }
}
