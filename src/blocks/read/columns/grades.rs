//! Tells which columns are the grade, where the scenario does not say.

use crate::blocks::read::findings::Findings;
use crate::blocks::read::header::Column;
use crate::order::Arrange;
use crate::scenario::GradeUnit;
use crate::scenario::names::{listed, quoted};
use std::collections::BTreeMap;

/// Picks from `free`, the numeric columns that have no other job. If the choice is open it asks, and gives
/// a likely answer so that the model can be shown.
pub fn detect(columns: &[Column], free: &[usize], findings: &mut Findings) -> Vec<usize> {
    let name = |column: &usize| &columns[*column].name;
    let candidates: Vec<usize> =
        free.iter().copied().filter(|&column| !columns[column].is_no_grade()).collect();
    let families = families(columns, &candidates);
    let singles = candidates.iter().filter(|column| !families.iter().any(|family| family.contains(column)));
    let mut choices: Vec<Vec<usize>> =
        families.iter().cloned().chain(singles.map(|&column| vec![column])).collect();

    // Realisations of a grade come before its estimates, and a name that says "grade" before one
    // that does not.
    let merit = |choice: &Vec<usize>| match (&columns[choice[0]], choice.len()) {
        (first, 2..) if first.is_grade() || first.is_simulated() => 2,
        (first, count) => u8::from(first.is_grade() || count > 1),
    };
    let best = choices.iter().map(merit).max();
    choices.retain(|choice| Some(merit(choice)) == best);
    // One metal's grade comes before a value that was worked out from it.
    let is_money = |choice: &Vec<usize>| columns[choice[0]].grade_unit() == Some(GradeUnit::Money);
    if choices.iter().filter(|choice| !is_money(choice)).count() == 1 {
        choices.retain(|choice| !is_money(choice));
    }
    let describe = |choice: &Vec<usize>| match &choice[..] {
        [first, .., last] => format!("{} to {}", name(first), name(last)),
        _ => name(&choice[0]).clone(),
    };
    match &choices[..] {
        [] => findings.ask("columns.grades", "no column looks like a grade; name the one that is"),
        [only] if only.len() > 1 => {
            findings.assume(format!(
                "The {} columns {} are realisations of the grade.",
                only.len(),
                describe(only)
            ));
        }
        [only] => findings.assume(format!("The grade is column {}.", quoted(&describe(only)))),
        several => findings.ask(
            "columns.grades",
            format!(
                "{} could each be the grade; name one, or list them if they are realisations",
                listed(several.iter().map(describe))
            ),
        ),
    }
    if let [only] = &choices[..] {
        let is_other = |column: &&usize| columns[**column].is_other_metal(&columns[only[0]]);
        let others = listed(candidates.iter().filter(is_other).map(name));
        if !others.is_empty() {
            findings.warn(format!("Other metals are not valued unless they are by-products: {others}."));
        }
        let is_unexplained = |column: &&usize| {
            !(only.contains(column) || (columns[**column].has_metal() && columns[only[0]].has_metal()))
        };
        let unexplained = listed(candidates.iter().filter(is_unexplained).map(name));
        if !unexplained.is_empty() {
            findings.warn(format!(
                "The grade was taken from {}, and not from {unexplained}. If that is wrong, set “Grades”.",
                quoted(&describe(only))
            ));
        }
    }
    if let [first, _, ..] = &choices[..] {
        findings.assume(format!(
            "Until the grade is named, the figures are those of {}.",
            quoted(&describe(first))
        ));
    }
    choices.into_iter().next().unwrap_or_default()
}

/// Sets of columns whose names differ only in a number that counts realisations, each in that number's order.
fn families(columns: &[Column], candidates: &[usize]) -> Vec<Vec<usize>> {
    /// A run of numbers this long is no list of metals or methods, wherever it starts.
    const LONG: usize = 5;
    let mut groups: BTreeMap<_, Vec<(u32, usize)>> = BTreeMap::new();
    for &column in candidates {
        let words = &columns[column].words;
        for (place, word) in words.iter().enumerate() {
            if let Some(number) = word.parse().ok().filter(|_| columns[column].may_count_realisations(place))
            {
                groups.entry((&words[..place], &words[place + 1..])).or_default().push((number, column));
            }
        }
    }
    let mut families = Vec::new();
    for mut members in groups.into_values().filter(|members| members.len() > 1) {
        members.arrange_by(Ord::cmp);
        let (first, last) = (members[0].0 as usize, members[members.len() - 1].0 as usize);
        let distinct = members.windows(2).all(|pair| pair[0].0 < pair[1].0);
        let counted = first <= 1 && last - first == members.len() - 1;
        let long = members.len() >= LONG && last - first < 2 * members.len() && first < 1_000;
        if distinct && (counted || long || columns[members[0].1].is_simulated()) {
            families.push(members.into_iter().map(|(_, column)| column).collect::<Vec<_>>());
        }
    }
    families.arrange_by(Ord::cmp);
    families
}
