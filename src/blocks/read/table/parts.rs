//! Which of a workbook's sheets, or an archive's files, hold the model.

use super::{Container, Table};
use crate::blocks::read::header::find_axes;
use crate::error::{Error, Problem, Result};
use crate::limits::LIMITS;
use crate::order::Arrange;
use crate::scenario::Reading;
use crate::scenario::names::{listed, quoted, words};
use crate::words::same_name;
use std::collections::BTreeSet;

/// Adds to each problem the name of the file that has it.
pub fn in_file(name: &str, mut error: Error) -> Error {
    for problem in error.problems.iter_mut().filter(|_| !name.is_empty()) {
        problem.message = format!("{} (in {})", problem.message, quoted(name.trim()));
    }
    error
}

/// Sorts `sim2` before `sim10`.
pub fn natural_key(name: &str) -> Vec<(Option<u64>, String)> {
    words(name).into_iter().map(|word| (word.parse().ok(), word)).collect()
}

/// One part, or the numbered files of an archive that holds a realisation in each.
pub fn choose_parts(container: &mut Container, reading: &Reading) -> Result<Vec<String>> {
    let mut parts = container.parts();
    let refuse = |message: String| Err(Problem::in_field("input.sheet", message).into());
    if let Some(wanted) = reading.input.sheet.as_ref().filter(|_| !matches!(container, Container::Single(_)))
    {
        let is_wanted = |part: &&String| same_name(part, wanted) || part.ends_with(&format!("/{wanted}"));
        return match parts.iter().find(is_wanted) {
            Some(part) => Ok(vec![part.clone()]),
            None => refuse(format!("the file has no {}; it has {}", quoted(wanted), listed(&parts))),
        };
    }
    if parts.len() == 1 {
        return Ok(parts);
    }
    if parts.len() > 2 * LIMITS.realisations {
        return refuse(format!("the file has {} parts; name the one that holds the model", parts.len()));
    }
    for part in &parts {
        container.check(part).map_err(|error| in_file(part, error))?;
    }
    // Notes have no numbers, and a summary has no coordinates.
    let mut merit = |part: &String| match Table::open(container, part, reading) {
        Ok(Table { head, .. })
            if head.sample.iter().flatten().any(|cell| super::parse_either(cell).is_some()) =>
        {
            1 + u8::from(find_axes(&head.columns, &reading.columns).is_some() || head.header_line.is_none())
        }
        _ => 0,
    };
    let merits: Vec<u8> = parts.iter().map(&mut merit).collect();
    let Some(&best) = merits.iter().max().filter(|&&best| best > 0) else {
        return refuse("nothing in this file is a table of blocks; export the model as CSV".into());
    };
    let is_archive = matches!(container, Container::Archive(_));
    let stem = |part: &String| part.replace(|letter: char| letter.is_ascii_digit(), "");
    let tables = parts.iter().zip(&merits).filter(|&(_, &merit)| merit == best);
    let stems: BTreeSet<String> = tables.map(|(part, _)| stem(part)).collect();
    // A file that is numbered like the tables is a realisation too, and reading it will say what is wrong.
    let mut merits = merits.into_iter();
    parts.retain(|part| merits.next() == Some(best) || (is_archive && stems.contains(&stem(part))));
    parts.arrange_by_key(|part| natural_key(part));
    let is_family = is_archive && stems.len() == 1;
    if parts.len() == 1 || is_family {
        return Ok(parts);
    }
    refuse(format!("{} could each be the model; name one", listed(&parts)))
}
