//! Units of grade and price. The core counts metal in grams.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const TROY_OUNCE_GRAMS: f64 = 31.103_476_8;
const POUND_GRAMS: f64 = 453.592_37;
const SHORT_TON_TONNES: f64 = 0.907_184_74;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum GradeUnit {
    #[serde(rename = "g/t")]
    GramsPerTonne,
    #[serde(rename = "ppm")]
    Ppm,
    #[serde(rename = "%")]
    Percent,
    #[serde(rename = "oz/ton")]
    OuncesPerShortTon,
}

impl GradeUnit {
    pub fn grams_per_tonne(self) -> f64 {
        match self {
            Self::GramsPerTonne | Self::Ppm => 1.0,
            Self::Percent => 1e4,
            Self::OuncesPerShortTon => TROY_OUNCE_GRAMS / SHORT_TON_TONNES,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::GramsPerTonne => "g/t",
            Self::Ppm => "ppm",
            Self::Percent => "%",
            Self::OuncesPerShortTon => "oz/ton",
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
}

impl PriceUnit {
    pub fn grams(self) -> f64 {
        match self {
            Self::G => 1.0,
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
        }
    }
}
