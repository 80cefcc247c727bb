//! A guess at which metal a grade column holds, and what it sells for.

use crate::scenario::names::words;
use crate::scenario::{GradeUnit, PriceUnit};

pub struct Metal {
    pub name: &'static str,
    /// How a column's name may start or end, beside the metal's own name.
    symbols: &'static [&'static str],
    /// A round figure in US dollars: a place to start, not a forecast.
    pub price: f64,
    pub price_unit: PriceUnit,
    /// Grams a tonne in a typical underground ore.
    ore_grade: f64,
}

const fn metal(
    name: &'static str,
    symbols: &'static [&'static str],
    price: f64,
    price_unit: PriceUnit,
    ore_grade: f64,
) -> Metal {
    Metal { name, symbols, price, price_unit, ore_grade }
}

/// A column whose name says nothing is taken for one of the first three.
static METALS: [Metal; 13] = [
    metal("gold", &["au", "oro", "ouro"], 2_400.0, PriceUnit::Oz, 4.0),
    metal("silver", &["ag", "plata", "prata", "argent"], 28.0, PriceUnit::Oz, 250.0),
    metal("copper", &["cu", "cut", "tcu", "totcu", "cobre", "cuivre"], 9_000.0, PriceUnit::T, 15_000.0),
    metal("zinc", &["zn"], 2_700.0, PriceUnit::T, 70_000.0),
    metal("lead", &["pb", "plomo"], 2_000.0, PriceUnit::T, 60_000.0),
    metal("nickel", &["ni"], 16_000.0, PriceUnit::T, 15_000.0),
    metal("tin", &["sn"], 30_000.0, PriceUnit::T, 10_000.0),
    metal("cobalt", &["co"], 30_000.0, PriceUnit::T, 4_000.0),
    metal("molybdenum", &["mo", "moly"], 44_000.0, PriceUnit::T, 2_000.0),
    metal("iron", &["fe", "tfe"], 160.0, PriceUnit::T, 500_000.0),
    metal("platinum", &["pt", "pge", "pgm"], 1_000.0, PriceUnit::Oz, 4.0),
    metal("palladium", &["pd"], 1_000.0, PriceUnit::Oz, 4.0),
    metal("uranium", &["u3o8"], 75.0, PriceUnit::Lb, 2_000.0),
];

/// Words that name no substance.
const PLAIN_WORDS: &str = "g grade grades ley teor teneur value val valor var variable v column col metal sim \
    simulation real realisation realization r sgs sgsim est estimate ok nn id idw mean avg cut cutoff cap capped \
    final head ore t gt gpt ppm ppb pct percent oz ton tonne opt kg lb";

impl Metal {
    pub fn is_named_in(&self, column: &str) -> bool {
        /// What often follows a symbol with nothing between.
        const ENDINGS: [&str; 22] = [
            "", "eq", "ppm", "ppb", "pct", "gpt", "gt", "opt", "ok", "nn", "id", "idw", "sk", "fa", "aa",
            "cut", "cap", "est", "sim", "real", "tot", "grade",
        ];
        let column = column.to_lowercase();
        let mut words = column.split(|letter: char| !letter.is_alphanumeric());
        words.any(|word| {
            let mut rests =
                self.symbols.iter().chain([&self.name]).filter_map(|start| word.strip_prefix(start));
            rests.any(|rest| ENDINGS.contains(&rest.trim_end_matches(|letter: char| letter.is_ascii_digit())))
        })
    }
}

/// The metal and unit that make `rich_grade` most like an ore, among those that the file leaves possible.
/// Nothing if the column is named for something else.
pub fn guess(column: &str, unit: Option<GradeUnit>, rich_grade: f64) -> Option<(&'static Metal, GradeUnit)> {
    let is_plain = |word: &String| {
        word.parse::<u64>().is_ok() || PLAIN_WORDS.split_ascii_whitespace().any(|plain| plain == word)
    };
    let metals = match METALS.iter().find(|metal| metal.is_named_in(column)) {
        Some(named) => std::slice::from_ref(named),
        None if words(column).iter().all(is_plain) => &METALS[..3],
        None => return None,
    };
    let readings = metals.iter().flat_map(|metal| {
        let usual = match metal.price_unit {
            PriceUnit::Oz => vec![GradeUnit::GramsPerTonne],
            _ => vec![GradeUnit::Percent, GradeUnit::Ppm],
        };
        unit.map_or(usual, |unit| vec![unit]).into_iter().map(move |unit| (metal, unit))
    });
    let misfit = |(metal, unit): &(&Metal, GradeUnit)| {
        (rich_grade * unit.grams_per_tonne() / metal.ore_grade).ln().abs()
    };
    readings.min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
}
