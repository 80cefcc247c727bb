//! Looks up columns by a user's name, or by the axis that they lie along.

use super::Column;
use super::vocabulary::Role;
use crate::scenario::Columns;
use crate::scenario::names::{clean, words};
use crate::words::same_name;
use std::collections::BTreeSet;

/// The columns that a user's name could mean, by the strictest test that any passes.
pub fn matches(columns: &[Column], name: &str) -> Vec<usize> {
    let (name, typed) = (clean(name), words(name));
    let place = match &typed[..] {
        [number] => number.parse::<usize>().ok(),
        [word, number] if word == "column" => number.parse().ok(),
        _ => None,
    };
    let tests: [&dyn Fn(usize) -> bool; 5] = [
        &|column| columns[column].name == name,
        &|column| same_name(&columns[column].name, &name),
        &|column| !typed.is_empty() && columns[column].with_unit == typed,
        &|column| !typed.is_empty() && columns[column].words == typed,
        &|column| place == Some(column + 1),
    ];
    let passing =
        tests.iter().map(|test| (0..columns.len()).filter(|&column| test(column)).collect::<Vec<_>>());
    passing.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
}

/// The likeliest of the `free` columns for a coordinate or a size. Names of one style on all three axes come
/// first, so that the `elevation` of the surface beside `x`, `y` and `z` is not taken for z.
pub fn best_along(
    columns: &[Column],
    axis: usize,
    size: bool,
    free: impl Fn(usize) -> bool,
) -> Option<usize> {
    let named = || columns.iter().enumerate().filter_map(|(column, named)| Some((column, named.along?)));
    let styles: BTreeSet<_> = named().map(|(_, along)| (along.role, along.style, along.axis)).collect();
    let fitting = named()
        .filter(|&(column, along)| along.axis == axis && (along.role == Role::Size) == size && free(column));
    let ranked = fitting.filter_map(|(column, along)| {
        let is_partial = !(0..3).all(|axis| styles.contains(&(along.role, along.style, axis)));
        (!(is_partial && columns[column].is_zinc())).then_some((along.role, is_partial, along.style, column))
    });
    ranked.min().map(|(.., column)| column)
}

/// The x, y and z columns, if all three are named. Coordinates come before indices.
pub fn find_axes(columns: &[Column], given: &Columns) -> Option<[usize; 3]> {
    let find = |axis: usize, given: &Option<String>| {
        let named = given.as_ref().and_then(|name| matches(columns, name).first().copied());
        named.or_else(|| best_along(columns, axis, false, |_| true))
    };
    Some([find(0, &given.x)?, find(1, &given.y)?, find(2, &given.z)?])
}
