//! The unit that a column's name, or the cell under it, gives.

use super::Column;
use super::vocabulary::{AFTER_METAL, LENGTH_UNITS, List, WHOLE, has};
use crate::scenario::names::words;
use crate::scenario::{DensityUnit, GradeUnit};

const FEET: List = "ft feet foot pies";
const CONTAINED: List = "metal contained ounces oz fino finos grams gramos onzas kg lb lbs carats";
const CURRENCIES: List = "usd us aud cad eur gbp zar dollar dollars";
/// Names for what a tonne of ore is worth at the mine's gate.
const NET_VALUE: List = "nsr nsrt vpt nvpt rnf vnf";
/// Short words in brackets that say how a figure was made, and not its unit.
const NOT_UNITS: List = "top head raw new old avg diff true ore dil ik mik sgs lva krig";

/// Units that are not read, wherever in a name they stand.
const STRANGE: List = "dwt cpht km cm mm yd";
/// Other short words beside a coordinate name its datum.
const OTHER_LENGTHS: List = "km cm mm dm yd yds in inch mi mile deg dd";

/// Each unit as its words run together.
const GRADE_UNITS: [(List, GradeUnit); 8] = [
    ("gt gpt gtonne gtm gmt grt gpertonne gramspertonne гт 克吨", GradeUnit::GramsPerTonne),
    ("ppm mgkg ugg µgg μgg", GradeUnit::Ppm),
    ("ppb mgt", GradeUnit::Ppb),
    ("pct percent perc wtpct porcentaje", GradeUnit::Percent),
    ("oztonne ozmt ozpertonne", GradeUnit::OuncesPerTonne),
    ("opt ozton ozst ozt ozperton", GradeUnit::OuncesPerShortTon),
    ("kgt kgpt kgtonne kgpertonne gkg кгт", GradeUnit::KilogramsPerTonne),
    ("lbton lbst lbt lbston lbsst lbperton lbsperton", GradeUnit::PoundsPerShortTon),
];

impl Column {
    /// Takes a cell under the name as its unit, unless it is long enough to be a description.
    pub fn take_unit(&mut self, cell: &str) {
        if cell.chars().count() <= 8 {
            self.with_unit.extend(words(cell));
            self.unit_cell = Some(cell.to_owned()).filter(|cell| cell.contains(['/', '$', '€', '£']));
        }
    }

    pub fn is_in_feet(&self) -> bool {
        self.with_unit.iter().any(|word| has(FEET, word))
    }

    pub fn is_in_short_tons(&self) -> bool {
        self.with_unit.iter().any(|word| has("short shorttons st", word))
    }

    pub fn is_contained_metal(&self) -> bool {
        self.with_unit.iter().any(|word| has(CONTAINED, word)) && self.grade_unit().is_none()
    }

    /// Each word, and each run of two or three joined, the longest first.
    fn runs(&self) -> impl Iterator<Item = String> {
        (1..=3).rev().flat_map(|length| self.with_unit.windows(length).map(<[String]>::concat))
    }

    pub fn grade_unit(&self) -> Option<GradeUnit> {
        let glued = self.metal().map(|(_, rest)| rest.to_owned());
        let named =
            |word: String| GRADE_UNITS.iter().find(|(names, _)| has(names, &word)).map(|&(_, unit)| unit);
        self.is_value_per_tonne()
            .then_some(GradeUnit::Money)
            .or_else(|| self.runs().chain(glued).find_map(named))
    }

    /// `oz/t` is per short ton in North America, and per tonne elsewhere.
    pub fn has_either_ton(&self) -> bool {
        self.with_unit.windows(2).any(|pair| pair == ["oz", "t"])
    }

    pub fn has_currency(&self) -> bool {
        let has_sign = |text: &String| text.contains(['$', '€', '£']);
        has_sign(&self.name)
            || self.unit_cell.iter().any(has_sign)
            || self.with_unit.iter().any(|word| has(CURRENCIES, word))
    }

    fn is_value_per_tonne(&self) -> bool {
        let is_per_tonne = self.with_unit.iter().any(|word| has("t tonne pt", word));
        let is_value = self.has_currency() || self.mentions("value val valor valeur");
        (self.mentions(NET_VALUE)
            && !self.mentions("total block")
            && self.unit_text().is_none_or(|unit| !unit.contains('/') || is_per_tonne))
            || (is_value && is_per_tonne && !self.has_metal())
    }

    /// What stands where a unit would: in brackets, after a comma, about a slash or in the cell below.
    fn unit_text(&self) -> Option<&str> {
        let marked =
            self.name.split_once(['(', '[', ',']).map(|(_, rest)| rest.trim_end_matches([')', ']']).trim());
        let about_slash = || self.name.split([' ', '_']).find(|part| part.contains('/'));
        let strange = || self.words.iter().map(String::as_str).find(|word| has(STRANGE, word));
        marked.or_else(about_slash).or(self.unit_cell.as_deref()).or_else(strange)
    }

    /// What looks like a unit, whether or not it is understood.
    pub fn unit_like(&self) -> Option<&str> {
        /// Longer words in brackets are remarks, such as `capped`.
        const LONGEST: usize = 4;
        let is_remark = |word: &String| {
            word.len() > LONGEST
                || word.parse::<u32>().is_ok()
                || Self::new(0, word).has_metal()
                || [NOT_UNITS, AFTER_METAL, WHOLE].iter().any(|list| has(list, word))
        };
        self.unit_text()
            .filter(|text| text.contains('/') || !text.is_ascii() || !words(text).iter().all(is_remark))
    }

    /// A coordinate's unit, if it is neither metres nor feet.
    pub fn strange_length_unit(&self) -> Option<&str> {
        let is_known =
            self.with_unit.iter().any(|word| [LENGTH_UNITS, FEET, "м 米"].iter().any(|list| has(list, word)));
        let is_unit =
            |text: &&str| !text.is_ascii() || words(text).iter().any(|word| has(OTHER_LENGTHS, word));
        self.unit_text().filter(|_| !is_known).filter(is_unit)
    }

    pub fn has_mass_unit(&self) -> bool {
        self.is_in_short_tons()
            || self
                .unit_text()
                .is_some_and(|text| words(text).iter().any(|word| has("t ton tons dmt т 吨", word)))
    }

    pub fn density_unit(&self) -> Option<DensityUnit> {
        let unit = self.with_unit.concat();
        let units = [
            ("kgm", DensityUnit::KilogramsPerCubicMetre),
            ("lbft", DensityUnit::PoundsPerCubicFoot),
            ("tonnagefactor", DensityUnit::CubicFeetPerShortTon),
        ];
        units.into_iter().find(|(mark, _)| unit.contains(mark)).map(|(_, unit)| unit)
    }
}
