//! Units. The core counts in metres, tonnes and grams of metal. Where the grade is a value per tonne, one unit
//! of money counts as a gram.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const TROY_OUNCE_GRAMS: f64 = 31.103_476_8;
const POUND_GRAMS: f64 = 453.592_37;
const SHORT_TON_TONNES: f64 = 0.907_184_74;
const FOOT_METRES: f64 = 0.3048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum GradeUnit {
    #[serde(rename = "g/t")]
    GramsPerTonne,
    #[serde(rename = "ppm")]
    Ppm,
    #[serde(rename = "ppb")]
    Ppb,
    #[serde(rename = "%")]
    Percent,
    #[serde(rename = "oz/ton")]
    OuncesPerShortTon,
    #[serde(rename = "oz/tonne")]
    OuncesPerTonne,
    #[serde(rename = "kg/t")]
    KilogramsPerTonne,
    #[serde(rename = "lb/ton")]
    PoundsPerShortTon,
    #[serde(rename = "$/t")]
    Money,
}

impl GradeUnit {
    /// The grade of `tonnes` that hold `grams`, or zero if there are none.
    pub fn grade(self, grams: f64, tonnes: f64) -> f64 {
        if tonnes > 0.0 { grams / tonnes / self.grams_per_tonne() } else { 0.0 }
    }

    pub fn grams_per_tonne(self) -> f64 {
        match self {
            Self::GramsPerTonne | Self::Ppm | Self::Money => 1.0,
            Self::Ppb => 1e-3,
            Self::Percent => 1e4,
            Self::OuncesPerShortTon => TROY_OUNCE_GRAMS / SHORT_TON_TONNES,
            Self::OuncesPerTonne => TROY_OUNCE_GRAMS,
            Self::KilogramsPerTonne => 1e3,
            Self::PoundsPerShortTon => POUND_GRAMS / SHORT_TON_TONNES,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::GramsPerTonne => "g/t",
            Self::Ppm => "ppm",
            Self::Ppb => "ppb",
            Self::Percent => "%",
            Self::OuncesPerShortTon => "oz/ton",
            Self::OuncesPerTonne => "oz/tonne",
            Self::KilogramsPerTonne => "kg/t",
            Self::PoundsPerShortTon => "lb/ton",
            Self::Money => "$/t",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum PriceUnit {
    G,
    Oz,
    Kg,
    Lb,
    T,
    #[serde(rename = "$")]
    Money,
}

impl PriceUnit {
    pub fn grams(self) -> f64 {
        match self {
            Self::G | Self::Money => 1.0,
            Self::Oz => TROY_OUNCE_GRAMS,
            Self::Kg => 1e3,
            Self::Lb => POUND_GRAMS,
            Self::T => 1e6,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::G => "g",
            Self::Oz => "oz",
            Self::Kg => "kg",
            Self::Lb => "lb",
            Self::T => "t",
            Self::Money => "$",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum LengthUnit {
    #[default]
    M,
    Ft,
}

impl LengthUnit {
    pub fn metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Ft => FOOT_METRES,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::M => "m",
            Self::Ft => "ft",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum MassUnit {
    #[default]
    T,
    ShortTon,
}

impl MassUnit {
    pub fn tonnes(self) -> f64 {
        match self {
            Self::T => 1.0,
            Self::ShortTon => SHORT_TON_TONNES,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum DensityUnit {
    #[default]
    #[serde(rename = "t/m3")]
    TonnesPerCubicMetre,
    #[serde(rename = "kg/m3")]
    KilogramsPerCubicMetre,
    #[serde(rename = "lb/ft3")]
    PoundsPerCubicFoot,
    #[serde(rename = "ton/ft3")]
    ShortTonsPerCubicFoot,
    #[serde(rename = "ft3/ton")]
    CubicFeetPerShortTon,
}

impl DensityUnit {
    /// A density, or a tonnage factor, in tonnes per cubic metre.
    pub fn convert(self, value: f64) -> f64 {
        let cubic_foot = FOOT_METRES.powi(3);
        match self {
            Self::TonnesPerCubicMetre => value,
            Self::KilogramsPerCubicMetre => value / 1e3,
            Self::PoundsPerCubicFoot => value * POUND_GRAMS / 1e6 / cubic_foot,
            Self::ShortTonsPerCubicFoot => value * SHORT_TON_TONNES / cubic_foot,
            Self::CubicFeetPerShortTon => SHORT_TON_TONNES / cubic_foot / value,
        }
    }
}
