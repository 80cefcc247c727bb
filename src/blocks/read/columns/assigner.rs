//! Hands out a table's columns to the jobs that they do.

use crate::blocks::read::header::{Column, best_along, matches};
use crate::blocks::read::table::{Head, is_absent, parse_either};
use crate::error::Problem;
use crate::scenario::names::{did_you_mean, listed, quoted};

/// Gives each column at most one job, and gathers what goes wrong.
pub struct Assigner<'a> {
    pub head: &'a Head,
    pub jobs: Vec<Option<String>>,
    pub problems: Vec<Problem>,
}

impl Assigner<'_> {
    fn named(&mut self, field: &str, name: &str) -> Option<usize> {
        let names = || self.head.columns.iter().map(|column| column.name.as_str());
        let message = match matches(&self.head.columns, name)[..] {
            [column] => return self.take(field, column),
            [] if !self.head.has_names() => {
                format!(
                    "the file has no header, so no column is called {}; give its number, or set “Column names”",
                    quoted(name)
                )
            }
            [] => {
                let hint = did_you_mean(name, names()).unwrap_or(".".into());
                format!("the model has no column {}{hint} Its columns are {}", quoted(name), listed(names()))
            }
            [first, second, ..] => {
                format!(
                    "columns {} and {} are both called {}; give the number of one",
                    first + 1,
                    second + 1,
                    quoted(name)
                )
            }
        };
        self.problems.push(Problem::in_field(field, message));
        None
    }

    pub fn take(&mut self, field: &str, column: usize) -> Option<usize> {
        if let Some(other) = self.jobs[column].replace(field.to_owned()) {
            let message =
                format!("column {} is already used for {other}", quoted(&self.head.columns[column].name));
            self.problems.push(Problem::in_field(field, message));
        }
        Some(column)
    }

    pub fn given(&mut self, key: &str, name: &Option<String>) -> Option<usize> {
        name.as_ref()
            .filter(|name| !name.trim().is_empty())
            .and_then(|name| self.named(&format!("columns.{key}"), name))
    }

    pub fn list(&mut self, names: &[String], field: impl Fn(usize) -> String) -> Vec<usize> {
        /// After this many, the rest of a list is missing for the same reason.
        const ENOUGH: usize = 5;
        let before = self.problems.len();
        let mut named = |(index, name): (usize, &String)| {
            (self.problems.len() < before + ENOUGH).then(|| self.named(&field(index), name)).flatten()
        };
        names.iter().enumerate().filter_map(&mut named).collect()
    }

    /// Takes the free column of lowest rank. A second of the same name makes that a problem.
    pub fn detect<R: Ord>(&mut self, key: &str, rank: impl Fn(usize, &Column) -> Option<R>) -> Option<usize> {
        let free = self.head.columns.iter().enumerate().filter(|&(column, _)| self.jobs[column].is_none());
        let (_, column) = free.filter_map(|(column, named)| Some((rank(column, named)?, column))).min()?;
        self.named(&format!("columns.{key}"), &self.head.columns[column].name)
    }

    pub fn detect_along(&mut self, key: &str, axis: usize, size: bool) -> Option<usize> {
        let best = best_along(&self.head.columns, axis, size, |column| self.jobs[column].is_none());
        self.detect(key, |column, _| (Some(column) == best).then_some(0))
    }

    pub fn free_numbers(&self) -> Vec<usize> {
        (0..self.jobs.len())
            .filter(|&column| self.jobs[column].is_none() && is_numeric(self.head, column))
            .collect()
    }
}

pub fn cells(head: &Head, column: usize) -> impl Iterator<Item = &String> {
    head.sample.iter().filter_map(move |row| row.get(column)).filter(|cell| !is_absent(cell))
}

/// A named column whose first rows are all absent may still hold numbers further down.
pub fn is_numeric(head: &Head, column: usize) -> bool {
    let numbers = cells(head, column).take(20).filter(|cell| parse_either(cell).is_some()).count();
    2 * numbers >= cells(head, column).take(20).count()
        && (numbers > 0 || !head.columns[column].words.is_empty())
}
