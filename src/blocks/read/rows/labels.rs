//! Numbers the different names in a column.

use crate::blocks::read::table::Table;
use crate::scenario::names::words;
use crate::words::same_name;
use std::collections::BTreeMap;

/// Spellings that are remembered. Any more are looked up afresh.
const MOST_SPELLINGS: usize = 10_000;
/// Stands for an empty cell, so that a scenario can name it.
pub const BLANK: &str = "(blank)";

#[derive(Default)]
pub struct Labels {
    pub names: Vec<String>,
    spellings: BTreeMap<Vec<u8>, usize>,
    /// The last spelling and its number. Rows come in runs of one name.
    last: Option<(Vec<u8>, usize)>,
}

impl Labels {
    /// Two names that differ only in punctuation or accents, as a slip of typing would.
    pub fn near_twins(&self) -> Option<[&String; 2]> {
        let mut seen = BTreeMap::new();
        let mut texts = self.names.iter().filter(|name| name.contains(char::is_alphabetic));
        texts.find_map(|name| Some([seen.insert(words(name).concat(), name)?, name]))
    }

    #[inline(never)]
    pub fn number(&mut self, table: &mut Table, column: usize) -> usize {
        if let Some((_, number)) = self.last.as_ref().filter(|(last, _)| last.iter().eq(table.raw(column))) {
            return *number;
        }
        let (number, last) = (self.look_up(table, column), self.last.get_or_insert_default());
        table.raw(column).clone_into(&mut last.0);
        last.1 = number;
        number
    }

    #[inline(never)]
    fn look_up(&mut self, table: &mut Table, column: usize) -> usize {
        if let Some(&number) = self.spellings.get(table.raw(column)) {
            return number;
        }
        let name = Some(table.name(column)).filter(|name| !name.is_empty()).unwrap_or(BLANK.into());
        let number = self.names.iter().position(|known| same_name(known, &name)).unwrap_or(self.names.len());
        if number == self.names.len() {
            self.names.push(name);
        }
        if self.spellings.len() < MOST_SPELLINGS {
            self.spellings.insert(table.raw(column).to_vec(), number);
        }
        number
    }
}
