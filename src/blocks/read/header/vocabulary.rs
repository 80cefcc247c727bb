//! What a column's name says that it holds, in the packages' and the planners' languages.

use crate::scenario::names::{clean, words};

/// Each list is lower-case words without accents. Where order matters, the likeliest meaning is first.
pub type List = &'static str;

const LETTERS: List = "x y z";
const COMPASS: [List; 3] = [
    "east easting eastings este leste",
    "north northing northings norte nord",
    "rl elev elevation cota cote elevacion elevacao altitude",
];
/// These mean a coordinate only where nothing else does.
const DOUBTFUL: [List; 3] = ["est e blockx", "n blocky", "level blockz"];
const CENTROID: List = "world centroid centroide centre center centro cent cen c mid coord coords coordinate \
    coordenada coordonnee utm loc location pos position pt";
const CORNER: List = "min corner";
const INDEX: List = "i idx ind index indice ix";
const SIZE: List = "d dim dimension inc size siz len length blocksize tam tamano tamanho taille";
pub const LENGTH_UNITS: List = "m metres meters metros ft feet";

const DENSITY: List = "density bulkdensity drydensity drybulkdensity insitudensity rockdensity dens densidad \
    densidade densite sg specificgravity bd dbd isbd rd relativedensity den rho tonnagefactor tf";
const TONNES: List = "tonnes tonne tonnage tons ton shorttons blocktonnes blocktonnage blocktons mass masse \
    toneladas tonelaje tonelagem tonn";
/// Words that leave a density or a mass that of the whole block, as it lies.
pub const WHOLE: List = "insitu in situ dry bulk total tot block blk rock final model est ok nn id idw mean avg \
    calc seco seca sec seche short metric t st";
/// Words that make it the density or the mass of something else, or a figure per tonne.
pub const NOT_MASS: List =
    "per nsr value usd drill drilling fracture joint fill backfill pull rating quality";
const ZONE: List = "geotechzone geotechnicalzone geotechdomain geotech zone zona domain dominio domaine";
const CATEGORY: List = "rescat resclass resourcecategory resourceclass resourceclassification rescategory \
    classification class category categoria clasificacion classificacao categorie classe";
const REALISATION: List = "realisation realization realizacion realizacao real ireal simulation simulacion \
    simulacao sim isim nsim nreal scenario escenario cenario";
const NUMBERING: List = "no nr num number id index code name";
const SIMULATED: List = "sgs sgsim tb tbsim sis";

const METALS: List = "au ag cu zn pb ni fe mo co sn pt pd li mn sb gold silver copper zinc lead nickel \
    iron oro ouro or plata prata argent cobre cuivre plomo moly molybdenum cobalt tin tungsten uranium \
    lithium platinum palladium treo reo tgc grade grades ley teor teneur";
/// Assays whose last two letters are the metal.
const ASSAYS: List = "tcu ascu scu cncu totcu totalcu tfe";
/// Those that are sold. Silica and alumina beside iron leave no doubt about the grade.
const COMPOUNDS: List = "u3o8 wo3 li2o p2o5 v2o5 tio2 cr2o3 nb2o5 ta2o5 sno2 zro2 k2o mos2";
/// What follows a metal's symbol with no gap, as in `AUOK` and `CuT`.
pub const AFTER_METAL: List = "ok nn id idw sk eq t s tot cut cap ppm ppb pct gpt gt opt est sim real grade mean \
    fa aa aas icp xrf cn as sol ox total uncut final";
const VARIANCE: List =
    "kvar kv var variance varianza variancia krigvar estvar krigingvariance estimationvariance";
/// Words for what is no grade, even beside a metal's name.
pub const NOT_GRADE: List = "ijk ix iy iz index unnamed volume vol class classification category cat rescat \
    pass slope sor ke nsamp nsamples samples ns num count holes dist distance std stdev sd cv rec recovery \
    price cost profit revenue flag mined destination dest rock rocktype litho lithology lito type code \
    morig xmorig ymorig zmorig nx ny nz angle rotaxis period phase bench prob probability weight topo \
    moisture humidity humedad umidade humidite loi comment comments notes remarks";
/// Words whose numbers count something other than realisations.
const NOT_REALISATIONS: List = "ok nn id idw ipd sk ik mik uc p q metal element attr attribute col column \
    field f v var variable cut cutoff cap top est estimate year version fa aa aas icp xrf";
/// What else may stand between a metal and the number of its realisation.
const BEFORE_NUMBER: List =
    "o r rz rlz cs sims simul simulated condsim no nr num g tonne ton oz percent perc";

fn rank(list: List, word: &str) -> Option<usize> {
    list.split_ascii_whitespace().position(|known| known == word)
}

pub fn has(list: List, word: &str) -> bool {
    rank(list, word).is_some()
}

/// The metal that a word starts with, and the rest of the word.
fn metal_in(word: &str) -> Option<(&'static str, &str)> {
    let metals = METALS.split_ascii_whitespace().map(|metal| (metal, metal));
    let assays = ASSAYS.split(' ').map(|assay| (assay, &assay[assay.len() - 2..]));
    metals.chain(assays).filter_map(|(start, metal)| Some((metal, word.strip_prefix(start)?))).find(
        |&(metal, rest)| rest.is_empty() || (has(AFTER_METAL, rest) && metal != "co") || has(VARIANCE, rest),
    )
}

/// Whether a word is in the list, alone or joined to one of [`WHOLE`], as in `SGDRY`.
fn has_qualified(list: List, word: &str) -> bool {
    let stem = |whole| word.strip_prefix(whole).or(word.strip_suffix(whole));
    has(list, word) || WHOLE.split_ascii_whitespace().filter_map(stem).any(|stem| has(list, stem))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Centroid,
    Corner,
    Index,
    Size,
}

/// A column that places or sizes blocks along an axis.
#[derive(Clone, Copy, Debug)]
pub struct Along {
    pub axis: usize,
    pub role: Role,
    /// The style of its name, which the columns for the other two axes share. The lower is the surer.
    pub style: usize,
}

impl Along {
    /// Bare x, y and z are sometimes indices, so any fuller name for a coordinate comes before them.
    fn new(words: &[String], is_marked_as_size: bool) -> Option<Self> {
        const BARE: usize = 100;
        let kept = words.len() - usize::from(words.last().is_some_and(|last| has(LENGTH_UNITS, last)));
        let key = words[..kept].concat();
        if let Some(axis) = rank("i j k", &key) {
            return Some(Self { axis, role: Role::Index, style: 0 });
        }
        let roles =
            [(CENTROID, Role::Centroid), (CORNER, Role::Corner), (INDEX, Role::Index), (SIZE, Role::Size)];
        for (axis, letter) in LETTERS.split(' ').enumerate() {
            if let Some(style) =
                [COMPASS[axis], letter, DOUBTFUL[axis]].iter().position(|names| has(names, &key))
            {
                let role = if is_marked_as_size { Role::Size } else { Role::Centroid };
                return Some(Self { axis, role, style: BARE + style });
            }
            for name in COMPASS[axis].split(' ').chain([letter]) {
                let Some(affix) = key.strip_prefix(name).or(key.strip_suffix(name)) else { continue };
                if let Some((style, role)) =
                    roles.iter().find_map(|&(affixes, role)| Some((rank(affixes, affix)?, role)))
                {
                    return Some(Self { axis, role, style });
                }
            }
        }
        None
    }
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    /// The value that Vulcan or Surpac gives a block that was never estimated.
    pub default: Option<f64>,
    /// The name's words, without any in brackets. None for a column that has no name.
    pub words: Vec<String>,
    /// All the name's words, with those of a unit under it.
    pub with_unit: Vec<String>,
    /// The cell under the name, if it is surely a unit.
    pub unit_cell: Option<String>,
    pub along: Option<Along>,
}

impl Column {
    pub fn new(index: usize, name: &str) -> Self {
        let name = clean(name);
        let bare = name.split(['(', '[']).next().filter(|bare| !bare.is_empty()).unwrap_or(&name);
        let (words, with_unit) = (words(bare), words(&name));
        let name = if name.is_empty() { format!("column {}", index + 1) } else { name };
        // Micromine names a block's size after its coordinate, as `_EAST`. Surpac writes `size(X)`.
        let along =
            [&words, &with_unit].into_iter().find_map(|words| Along::new(words, name.starts_with('_')));
        Self { name, default: None, words, with_unit, unit_cell: None, along }
    }

    pub(super) fn mentions(&self, list: List) -> bool {
        self.words.iter().any(|word| has(list, word))
    }

    /// The rank of the whole name, but for any last words that are in `endings`.
    pub(super) fn rank_in(&self, list: List, endings: List) -> Option<usize> {
        let kept = self.words.iter().rposition(|word| !has(endings, word)).map_or(0, |last| last + 1);
        rank(list, &self.words[..kept].concat())
    }

    /// Datamine's size along z, and also a metal.
    pub fn is_zinc(&self) -> bool {
        self.words == ["zinc"]
    }

    pub fn density_rank(&self) -> Option<usize> {
        self.rank_in(DENSITY, "t m 3 ³ tm g cm cc gcc kg lb ft ok est")
    }

    pub fn tonnes_rank(&self) -> Option<usize> {
        self.rank_in(TONNES, "t st")
    }

    fn names_mass(&self, list: List) -> bool {
        let is_other = |word: &String| has(NOT_MASS, word) || (has(NOT_GRADE, word) && word != "rock");
        self.words.iter().any(|word| has_qualified(list, word))
            && !self.words.iter().any(is_other)
            && self.metal().is_none()
            && self.grade_unit().is_none()
            && !self.is_variance()
    }

    /// A density with any further words, such as `SG_dry`.
    pub fn may_be_density(&self) -> bool {
        self.names_mass(DENSITY)
    }

    /// Tonnes with any further words, such as `ore_tonnes`.
    pub fn may_be_tonnes(&self) -> bool {
        self.names_mass(TONNES) && !self.may_be_density() && !self.is_contained_metal()
    }

    /// `tonnes_total` is, and `ore_tonnes` may not be.
    pub fn is_whole_tonnes(&self) -> bool {
        self.words.iter().all(|word| has(WHOLE, word) || has_qualified(TONNES, word))
    }

    pub fn is_layer_number(&self) -> bool {
        self.along.is_some_and(|along| along.role == Role::Index) || self.mentions("level bench layer")
    }

    pub fn zone_rank(&self) -> Option<usize> {
        self.rank_in(ZONE, NUMBERING)
    }

    pub fn category_rank(&self) -> Option<usize> {
        self.rank_in(CATEGORY, NUMBERING)
    }

    pub fn realisation_rank(&self) -> Option<usize> {
        self.rank_in(REALISATION, NUMBERING)
    }

    /// The metal, or the word for "grade", in the name, and what follows it in the same word.
    pub(super) fn metal(&self) -> Option<(&'static str, &str)> {
        // A formula's digits split it into several words.
        let starts = |compound: &str, words: &[String]| {
            words.iter().try_fold(compound, |rest, word| {
                if rest.is_empty() { Some(rest) } else { rest.strip_prefix(word.as_str()) }
            }) == Some("")
        };
        (0..self.words.len()).find_map(|place| {
            let compound = COMPOUNDS.split(' ').find(|compound| starts(compound, &self.words[place..]));
            compound.map(|compound| (compound, "")).or_else(|| metal_in(&self.words[place]))
        })
    }

    pub fn has_metal(&self) -> bool {
        self.metal().is_some()
    }

    pub fn is_variance(&self) -> bool {
        match self.metal() {
            Some((_, rest)) => self.mentions(VARIANCE) || has(VARIANCE, rest),
            // `var1` is a variable.
            None => self.mentions(VARIANCE) && self.words.iter().all(|word| word.parse::<u32>().is_err()),
        }
    }

    /// Whether both names have a metal, and it is not the same.
    pub fn is_other_metal(&self, other: &Self) -> bool {
        self.metal().zip(other.metal()).is_some_and(|(own, other)| own.0 != other.0)
    }

    pub fn is_grade(&self) -> bool {
        let named = self.metal().is_some() || self.words == ["g"] || self.grade_unit().is_some();
        named && !self.is_no_grade()
    }

    pub fn is_no_grade(&self) -> bool {
        let has_other_job =
            [DENSITY, TONNES, ZONE].iter().any(|list| self.words.first().is_some_and(|word| has(list, word)));
        let is_id = self.metal().is_none() && self.mentions("id blockid");
        let is_pivot = matches!(&self.words.concat()[..], "x0" | "y0" | "z0");
        self.mentions(NOT_GRADE)
            || self.is_variance()
            || (self.along.is_some() && !self.is_zinc())
            || has_other_job
            || self.may_be_density()
            || self.may_be_tonnes()
            || self.may_be_proportion()
            || is_id
            || is_pivot
    }

    pub fn is_simulated(&self) -> bool {
        self.mentions(REALISATION)
            || self.mentions(SIMULATED)
            || self.metal().is_some_and(|(_, rest)| has(REALISATION, rest))
    }

    /// Whether the number that is the name's word at `place` could count realisations.
    pub fn may_count_realisations(&self, place: usize) -> bool {
        let before = place.checked_sub(1).map_or("", |before| &self.words[before]);
        let glued = self.metal().map_or("", |(_, rest)| rest);
        // Beside a metal, a word that is not known says what is counted, as in `au_dom1`.
        let is_known = !self.has_metal()
            || before.bytes().all(|letter| letter.is_ascii_digit())
            || metal_in(before).is_some()
            || [REALISATION, SIMULATED, AFTER_METAL, BEFORE_NUMBER].iter().any(|list| has(list, before));
        is_known && !has(NOT_REALISATIONS, before) && !has(NOT_REALISATIONS, glued)
    }
}
