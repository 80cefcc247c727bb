//! A column that is kept for its names, which may mark forbidden ground. It may have another job as well.

use super::labels::Labels;
use crate::blocks::read::header::{Column, matches};
use crate::blocks::read::table::Table;
use crate::blocks::{CellBox, Found, Marks};
use crate::limits::LIMITS;
use crate::scenario::names::{did_you_mean, listed, quoted};
use crate::words::number;

pub struct MarkedRows {
    /// As it was asked for.
    name: String,
    /// In the table that is being read. A fault here is the site's, and does not stop the model being read.
    place: Found<usize>,
    labels: Labels,
    pub of_row: Vec<u16>,
}

impl MarkedRows {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), place: Err(String::new()), labels: Labels::default(), of_row: Vec::new() }
    }

    pub fn find(&mut self, columns: &[Column]) {
        self.place = only_column(columns, &self.name);
    }

    #[inline(never)]
    pub fn add(&mut self, table: &mut Table) {
        let Ok(column) = self.place else { return };
        self.of_row.push(self.labels.number(table, column) as u16);
        if self.labels.names.len() > LIMITS.labels {
            let (name, limit) = (quoted(&self.name), number(LIMITS.labels as f64));
            self.place =
                Err(format!("column {name} has more than {limit} different values, so it marks no ground"));
        }
    }

    /// `boxes` has one for each row.
    pub fn finish(self, boxes: impl Iterator<Item = CellBox>) -> (String, Found<Marks>) {
        (self.name, self.place.map(|_| Marks::new(self.labels.names, self.of_row.into_iter().zip(boxes))))
    }
}

/// The one column with this name.
pub fn only_column(columns: &[Column], name: &str) -> Found<usize> {
    let names = || columns.iter().map(|column| column.name.as_str());
    match matches(columns, name)[..] {
        [column] => Ok(column),
        [] => {
            let hint = did_you_mean(name, names()).unwrap_or(".".into());
            Err(format!("the model has no column {}{hint} Its columns are {}", quoted(name), listed(names())))
        }
        _ => Err(format!("more than one column is called {}; give the number of one", quoted(name))),
    }
}
