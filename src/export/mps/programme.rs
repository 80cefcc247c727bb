//! A mixed-integer programme, and its text in free MPS.

use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use std::io::{self, Write};

pub fn check_entries(count: f64) -> Result<()> {
    if count <= LIMITS.mps_entries {
        return Ok(());
    }
    let limit = number(LIMITS.mps_entries);
    let message = format!(
        "the MPS file's pillars would take over {limit} entries. Use fewer stope sizes or larger blocks"
    );
    Err(Problem::in_field("zones", message).into())
}

/// How the file states its objective.
#[derive(Clone, Copy, PartialEq)]
pub enum Sense {
    /// As it is, with an `OBJSENSE` section. Some solvers ignore that, and some refuse it.
    Maximise,
    /// Negated, which is plain MPS.
    Minimise,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Binary,
    /// From zero to one.
    Share,
    /// From zero up.
    Amount,
    Free,
}

struct Variable {
    name: String,
    kind: Kind,
    worth: f64,
    /// Row and coefficient.
    entries: Vec<(u32, f64)>,
}

/// Maximises the columns' worth, with each row at most its limit.
#[derive(Default)]
pub struct Programme {
    columns: Vec<Variable>,
    /// What each row is for, and its limit.
    rows: Vec<(&'static str, f64)>,
}

impl Programme {
    pub fn column(&mut self, name: String, kind: Kind, worth: f64) -> usize {
        self.columns.push(Variable { name, kind, worth, entries: Vec::new() });
        self.columns.len() - 1
    }

    /// No column may appear twice in `terms`.
    pub fn at_most(
        &mut self,
        purpose: &'static str,
        terms: impl IntoIterator<Item = (usize, f64)>,
        limit: f64,
    ) {
        let row = self.rows.len() as u32;
        for (column, coefficient) in terms.into_iter().filter(|&(_, coefficient)| coefficient != 0.0) {
            self.columns[column].entries.push((row, coefficient));
        }
        self.rows.push((purpose, limit));
    }

    /// The sum of `smaller` is at most the sum of `larger`.
    pub fn within(&mut self, purpose: &'static str, smaller: &[usize], larger: &[usize]) {
        let terms =
            smaller.iter().map(|&column| (column, 1.0)).chain(larger.iter().map(|&column| (column, -1.0)));
        self.at_most(purpose, terms, 0.0);
    }

    pub fn write(&self, comment: &str, sense: Sense, out: &mut dyn Write) -> io::Result<()> {
        let out = &mut io::BufWriter::new(out);
        comment.lines().try_for_each(|line| writeln!(out, "* {line}"))?;
        let (heading, sign) = match sense {
            Sense::Maximise => ("NAME stopewise\nOBJSENSE\n    MAX", 1.0),
            Sense::Minimise => ("* The objective is negated, to be minimised.\nNAME stopewise FREE", -1.0),
        };
        writeln!(out, "{heading}\nROWS\n N objective")?;
        let names: Vec<String> =
            self.rows.iter().enumerate().map(|(row, (purpose, _))| format!("{purpose}_{row}")).collect();
        names.iter().try_for_each(|name| writeln!(out, " L {name}"))?;
        writeln!(out, "COLUMNS")?;
        for run in self.columns.chunk_by(|a, b| (a.kind == Kind::Binary) == (b.kind == Kind::Binary)) {
            let marker = |out: &mut dyn Write, which: &str| match run[0].kind {
                Kind::Binary => writeln!(out, " MARKER 'MARKER' '{which}'"),
                _ => Ok(()),
            };
            marker(out, "INTORG")?;
            for Variable { name, worth, entries, .. } in run {
                writeln!(out, " {name} objective {}", sign * worth)?;
                for pair in entries.chunks(2) {
                    write!(out, " {name}")?;
                    pair.iter().try_for_each(|&(row, coefficient)| {
                        write!(out, " {} {coefficient}", names[row as usize])
                    })?;
                    writeln!(out)?;
                }
            }
            marker(out, "INTEND")?;
        }
        writeln!(out, "RHS")?;
        for (name, (_, limit)) in names.iter().zip(&self.rows).filter(|(_, row)| row.1 != 0.0) {
            writeln!(out, " limit {name} {limit}")?;
        }
        writeln!(out, "BOUNDS")?;
        for Variable { name, kind, .. } in &self.columns {
            match kind {
                Kind::Binary | Kind::Share => writeln!(out, " UP range {name} 1")?,
                Kind::Free => writeln!(out, " FR range {name}")?,
                Kind::Amount => {}
            }
        }
        writeln!(out, "ENDATA")?;
        out.flush()
    }
}
