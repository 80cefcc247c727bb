//! Asks about columns that are not used and could change the tonnes or the metal, and about a grade that
//! looks like something else.

use super::columns::Mapping;
use super::findings::Findings;
use super::header::Column;
use super::rows::Rows;
use crate::scenario::names::{listed, quoted};
use crate::scenario::{Columns, DensityUnit, LengthUnit, Reading};
use crate::words::number;
use std::ops::RangeInclusive;

/// Tonnes per cubic metre of nearly all rock that is mined, from saprolite to massive sulphide.
const USUAL_ROCK: RangeInclusive<f64> = 1.2..=5.5;
/// The ninth decile of a model's densities is seldom more than this many times the first. That of a grade is.
const DENSITY_SPREAD: f64 = 2.0;

pub struct Suspects<'a> {
    pub columns: &'a [Column],
    pub mapping: &'a Mapping,
    /// As the user gave them.
    pub given: &'a Columns,
}

/// Numbers above zero, in rising order. Zero is air, and the rest marks for none.
struct Amounts(Vec<f64>);

impl Amounts {
    fn new(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.filter(|value| (1e-12..1e20).contains(value)).collect();
        values.sort_unstable_by(f64::total_cmp);
        (!values.is_empty()).then_some(Self(values))
    }

    fn decile(&self, number: usize) -> f64 {
        self.0[(self.0.len() - 1) * number / 10]
    }

    fn are_whole(&self) -> bool {
        self.0.iter().all(|value| value.fract() == 0.0)
    }

    fn distinct(&self) -> usize {
        self.0.chunk_by(|a, b| a == b).count()
    }

    /// Whether they are densities, when `unit` stands for a tonne per cubic metre.
    fn are_densities(&self, unit: f64) -> bool {
        let [low, high] = [1, 9].map(|number| self.decile(number) / unit);
        USUAL_ROCK.contains(&low) && USUAL_ROCK.contains(&high) && high <= DENSITY_SPREAD * low
    }

    /// Whether they pile up at exactly `whole`, with none more and some less.
    fn are_shares(&self, whole: f64) -> bool {
        let is_whole = |value: f64| (value / whole - 1.0).abs() < 1e-3;
        let wholes = self.0.iter().rev().take_while(|&&value| is_whole(value)).count();
        wholes >= (self.0.len() / 30).max(3) && wholes < self.0.len()
    }

    /// Whether they are densities in any unit that a model with lengths in `unit` may have.
    fn are_any_densities(&self, unit: LengthUnit) -> bool {
        let is_imperial = [DensityUnit::PoundsPerCubicFoot, DensityUnit::CubicFeetPerShortTon]
            .into_iter()
            .any(|imperial| {
                Self::new(self.0.iter().map(|&value| imperial.convert(value)))
                    .is_some_and(|metric| metric.are_densities(1.0))
            });
        // A few whole numbers are codes.
        let is_metric = self.are_densities(1.0) && (!self.are_whole() || self.distinct() == 1);
        is_metric || self.are_densities(1e3) || (unit == LengthUnit::Ft && is_imperial)
    }

    fn are_proportions(&self, named: &Column, is_open: bool) -> bool {
        let (top, is_flag) = (self.decile(10), self.0.iter().all(|&value| value == 1.0));
        let pile_up = self.are_shares(1.0) || (self.are_shares(100.0) && self.distinct() > 2);
        (named.may_be_proportion() && top <= 100.0 && self.decile(0) < 100.0 && !is_flag)
            || (is_open && named.hints_at_proportion() && top <= 1.0 && !is_flag)
            || ((is_open || named.is_topography()) && pile_up)
    }
}

impl Suspects<'_> {
    /// `volume` gives a row's box in the file's unit.
    pub fn ask(
        &self,
        rows: &Rows,
        volume: &dyn Fn(usize) -> f64,
        reading: &Reading,
        findings: &mut Findings,
    ) {
        let unit = reading.input.length_unit.unwrap_or_default();
        let (Self { columns, mapping, given }, mut suspects) = (self, [const { Vec::new() }; 4]);
        let is_sized = !findings.is_open("input.block_size");
        let named_category = mapping.category.filter(|_| given.category.is_some());
        for column in
            mapping.unused(columns.len()).into_iter().filter(|&column| Some(column) != named_category)
        {
            let named = &columns[column];
            let Some(values) = Amounts::new(rows.sampled.numbers(column).map(|(_, value)| value)) else {
                continue;
            };
            let of_row =
                |(line, value): (u32, f64)| Some(value / volume(rows.lines.binary_search(&line).ok()?));
            let per_volume =
                Amounts::new(rows.sampled.numbers(column).filter_map(of_row)).filter(|_| is_sized);
            let is_open = !named.is_something_else()
                && !mapping.grades.iter().any(|&grade| named.is_like(&columns[grade]));
            let kinds = [
                values.are_proportions(named, is_open),
                per_volume.as_ref().is_some_and(|shares| {
                    (named.may_be_volume() && shares.decile(10) < 1.02 && shares.decile(0) < 0.9)
                        || (is_open && shares.are_shares(1.0))
                }),
                is_open && per_volume.is_some_and(|densities| densities.are_densities(unit.metres().powi(3))),
                is_open && values.are_any_densities(unit),
            ];
            kinds.iter().position(|&is_so| is_so).inspect(|&kind| suspects[kind].push(&named.name));
        }
        let lacks_mass = mapping.density.or(mapping.tonnes).is_none();
        let lacks_share = !reading.columns.names_a_share();
        let matters = [
            ("proportion", lacks_share && given.proportion.is_none(), "the share of each block that is ore"),
            ("volume", lacks_share && given.volume.is_none(), "the volume of each block that is ore"),
            (
                "tonnes",
                lacks_mass && given.tonnes.is_none() && given.density.is_none(),
                "each block's tonnes",
            ),
            ("density", lacks_mass && given.density.is_none(), "the density"),
        ];
        for ((key, is_lacking, what), names) in matters.into_iter().zip(suspects) {
            if is_lacking && !names.is_empty() {
                let message =
                    format!("{} could be {what}; name the column that is, or \"\" for none", listed(names));
                findings.ask(&format!("columns.{key}"), message);
            }
        }
        if lacks_mass {
            findings
                .assume("No column gives a density or tonnes, so every block takes the scenario's density.");
        }
    }

    /// A column that became the grade only because no other was left must have a grade's values.
    pub fn check_grade(&self, rows: &Rows, findings: &mut Findings) {
        /// No more kinds of rock than this have a code.
        const MOST_CODES: usize = 24;
        /// A grade in an unstated unit is seldom higher: ppm of a base metal has its metal in its name.
        const HIGHEST: f64 = 5_000.0;
        /// Above this, a "value" is money and not a simulation's output.
        const HIGHEST_VALUE: f64 = 100.0;
        let Some(&column) = self.mapping.grades.first().filter(|_| self.given.grades.is_empty()) else {
            return;
        };
        let named = &self.columns[column];
        let Some(values) = Amounts::new(rows.sampled.numbers(column).map(|(_, value)| value.abs())) else {
            return;
        };
        let top = values.decile(10);
        let doubt = match named {
            _ if named.is_grade() || named.is_contained_metal() => return,
            _ if named.may_be_money() && values.decile(9) > HIGHEST_VALUE || values.decile(5) > HIGHEST => {
                format!(
                    "reaches {}, like money. A whole block's value is no grade. If it is a value per tonne, name it \
                 and set “Grade unit” to \"$/t\"",
                    number(top)
                )
            }
            _ if values.are_whole() && values.distinct() <= MOST_CODES && !named.is_simulated() => {
                "holds a few whole numbers, like codes for rock types; name it if it is the grade".into()
            }
            _ => return,
        };
        findings.ask("columns.grades", format!("column {} {doubt}", quoted(&named.name)));
    }
}
