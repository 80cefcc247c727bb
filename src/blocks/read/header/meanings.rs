//! What a column's name leaves possible, where its values or the user must decide.

use super::Column;
use super::vocabulary::{List, NOT_GRADE, NOT_MASS, has};

const DEPTH: List = "depth depths prof profundidad profundidade profondeur tiefe teufe tvd below bgl mbgl mbs \
    down глубина 深度";
const VOLUME: List = "volume vol volumen";
const SHARE: List = "proportion prop proporcion proporcao fraction frac fraccion partial fillvol share";
const PERCENT: List = "pct percent percentage perc pc porcentaje porcentagem pourcentage";
/// What a block may be partly made of, or partly inside.
const BODY: List = "ore min mineral mineralised mineralized minerio minerai vein veta lode reef seam wf wire \
    wireframe solid zone dom domain fill filled vol volume block blk topo in inside";
const WORTH: List = "value val valor valeur ebv bev npv margin net cash cashflow beneficio";

impl Column {
    pub fn is_depth(&self) -> bool {
        self.with_unit.iter().any(|word| has(DEPTH, word))
    }

    /// The name is just that of a volume, so it is the block's or its ore's.
    pub fn is_volume(&self) -> bool {
        self.rank_in(VOLUME, "m 3 ³ ft").is_some()
    }

    /// A volume with further words, such as `ore_vol`.
    pub fn may_be_volume(&self) -> bool {
        self.words
            .iter()
            .any(|word| VOLUME.split(' ').any(|name| word.starts_with(name) || word.ends_with(name)))
    }

    /// `ORE%`, `vein_frac` and `PROPORTION` may be the share of a block that its grades are for.
    pub fn may_be_proportion(&self) -> bool {
        let joins = |word: &String, list: List| {
            let mut rests = list
                .split_ascii_whitespace()
                .filter_map(|end| word.strip_suffix(end).or(word.strip_prefix(end)));
            rests.any(|rest| has(BODY, rest))
        };
        let is_percent = self.with_unit.iter().any(|word| has(PERCENT, word));
        let is_named = self.mentions(SHARE)
            || self.words.iter().any(|word| joins(word, SHARE) || joins(word, PERCENT))
            || (is_percent && (self.mentions(BODY) || self.words.iter().all(|word| has(PERCENT, word))));
        is_named && !self.has_metal() && !self.mentions("rec recovery")
    }

    /// `ORE`, `PVEIN` and `BlockFactor` are proportions only if they hold fractions.
    pub fn hints_at_proportion(&self) -> bool {
        let is_body = |word: &String| {
            has(BODY, word) || word.strip_prefix(['p', 'f']).is_some_and(|rest| has(BODY, rest))
        };
        self.words.iter().any(|word| is_body(word) || word.ends_with("factor"))
    }

    pub fn is_topography(&self) -> bool {
        self.mentions("topo")
    }

    /// The name may be that of a whole block's worth.
    pub fn may_be_money(&self) -> bool {
        self.mentions(WORTH) || self.has_currency()
    }

    /// Whether the name says that the column is no density, mass or proportion, whatever its values are.
    pub fn is_something_else(&self) -> bool {
        let is_other =
            |word: &String| (has(NOT_GRADE, word) || has(NOT_MASS, word)) && !has("rock weight fill", word);
        self.words.iter().any(is_other)
            || self.mentions("id blockid year rqd rmr gsi")
            || self.zone_rank().is_some()
            || self.has_metal()
            || self.grade_unit().is_some()
            || self.may_be_money()
            || self.is_variance()
            || self.is_simulated()
            || self.along.is_some()
    }

    /// Whether the names differ only in their numbers, as those of realisations do.
    pub fn is_like(&self, other: &Self) -> bool {
        let letters =
            |column: &Self| column.words.concat().replace(|letter: char| letter.is_ascii_digit(), "");
        !self.words.is_empty() && letters(self) == letters(other)
    }
}
