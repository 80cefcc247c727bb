//! A reconciliation as the result gives it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// From the model's main metal above a grade to the metal that is mined, as means over the realisations that
/// `risk.set` names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Reconciliation {
    pub basis: ReconciliationBasis,
    /// The grade from which the model's rock counts, in the scenario's unit.
    pub grade: f64,
    /// Every step in order, those with nothing in them too. The last two come only with a cut-off.
    pub lines: Vec<ReconciliationLine>,
}

/// Which grade the model's rock counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ReconciliationBasis {
    /// `economics.cutoff`.
    Cutoff,
    /// With no cut-off, the result's `break_even_grade`.
    BreakEven,
    /// The same, where a block's by-products count as the grade of the main metal that would earn as much.
    BreakEvenEquivalent,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ReconciliationLine {
    pub step: ReconciliationStep,
    /// The step in words.
    pub label: String,
    /// A total is the total before it plus the lines between them.
    pub total: bool,
    /// Negative where the step takes rock away.
    pub tonnes: f64,
    /// `metal` over `tonnes`, in the scenario's unit.
    pub grade: f64,
    /// Grams of the main metal, likewise signed.
    pub metal: f64,
}

/// `model`, `in_stopes`, `mined` and `ore` are totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ReconciliationStep {
    Model,
    WasteCategories,
    Forbidden,
    OutsideLevels,
    SillPillars,
    RibPillars,
    LongitudinalPillars,
    NarrowOrPoor,
    BeyondWalls,
    InStopes,
    PlannedDilution,
    Overbreak,
    AddedDilution,
    MiningLoss,
    Mined,
    BelowCutoff,
    Ore,
}

impl ReconciliationStep {
    pub(super) const ALL: [Self; 17] = [
        Self::Model,
        Self::WasteCategories,
        Self::Forbidden,
        Self::OutsideLevels,
        Self::SillPillars,
        Self::RibPillars,
        Self::LongitudinalPillars,
        Self::NarrowOrPoor,
        Self::BeyondWalls,
        Self::InStopes,
        Self::PlannedDilution,
        Self::Overbreak,
        Self::AddedDilution,
        Self::MiningLoss,
        Self::Mined,
        Self::BelowCutoff,
        Self::Ore,
    ];

    pub(super) fn is_total(self) -> bool {
        matches!(self, Self::Model | Self::InStopes | Self::Mined | Self::Ore)
    }

    pub(super) fn label(self, basis: ReconciliationBasis) -> &'static str {
        match self {
            Self::Model if basis == ReconciliationBasis::Cutoff => "In the model, above cut-off",
            Self::Model => "In the model, above break-even",
            Self::WasteCategories => "Classes valued as waste",
            Self::Forbidden => "Forbidden ground",
            Self::OutsideLevels => "Left outside the levels",
            Self::SillPillars => "Left in sill pillars",
            Self::RibPillars => "Left in rib pillars",
            Self::LongitudinalPillars => "Left in longitudinal pillars",
            Self::NarrowOrPoor => "Too narrow or too poor",
            Self::BeyondWalls => "Comes only with the overbreak",
            Self::InStopes => "Inside the stopes",
            Self::PlannedDilution => "Planned dilution",
            Self::Overbreak => "Overbreak",
            Self::AddedDilution => "Other added dilution",
            Self::MiningLoss => "Mining loss",
            Self::Mined => "Mined",
            Self::BelowCutoff => "Below cut-off, not processed",
            Self::Ore => "Ore",
        }
    }
}
