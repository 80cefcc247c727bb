//! The rules and terms that the oracle can drop, to see whether they change the optimum.

use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    MinWidth,
    MaxWidth,
    /// Without it, the limits on width hold at a stope's centre alone.
    AllCorners,
    Dip,
    Turn,
    Longitudinal,
    Rib,
    /// Stopes of one level that are less than a rib apart share their start, length and height.
    RibsInLine,
    Sill,
    /// Without it, stopes of two zones may touch.
    Contact,
    /// Without it, the smaller of two zones' pillars applies between them.
    LargerPillar,
    ZoneShare,
    Unmineable,
    EmptyBlocks,
    OutsideGrid,
    /// Without it, overbreak may take any ground.
    OverbreakKeepsOut,
    /// No roof is above both the model and the accesses.
    Underground,
    LossScreen,
    Cutoff,
    ByProduct,
    Overbreak,
    Dilution,
    MiningRecovery,
    DepthCost,
    MetalReward,
    OtherAccesses,
    AccessCost,
    DriftCost,
    LevelCost,
    Hoisting,
    Processing,
    Development,
    RiskWeight,
    /// From the access to the drive.
    MainCrosscut,
    Bends,
    StopeCrosscut,
    AccessPillar,
    WallRadius,
    EndRadius,
    RoofRadius,
    StopeCutoff,
    StopeCutoffValue,
    Lock,
    /// Without it, a locked stope must pass the loss screen, the stope cut-offs and its zone's share.
    LockOverrides,
    Ban,
    Boxed,
    Forced,
    Forbidden,
}

impl Rule {
    /// Whether it adds to the objective, so that the optimum falls without it.
    pub fn is_a_gain(self) -> bool {
        use Rule::*;
        matches!(self, Cutoff | ByProduct | MetalReward | OtherAccesses | RiskWeight | LockOverrides)
    }

    /// The scenario without it, if it is a setting that does not shape the lattice.
    pub fn struck_from(self, scenario: &Value) -> Option<Value> {
        use Rule::*;
        let mut scenario = scenario.clone();
        let mut set = |path: &str, value: Value| {
            for index in 0..3 {
                let path = path.replace('*', &index.to_string());
                scenario.pointer_mut(&path).into_iter().for_each(|setting| *setting = value.clone());
            }
        };
        match self {
            LossScreen => set("/max_loss_probability", json!(1.0)),
            Cutoff => set("/economics/cutoff", Value::Null),
            ByProduct => set("/economics/by_products", json!([])),
            Overbreak => {
                set("/zones/*/walls/overbreak", Value::Null);
                set("/mining/overbreak", json!(0.0));
            }
            Dilution => set("/mining/dilution", json!(0.0)),
            MiningRecovery => set("/mining/recovery", json!(1.0)),
            DepthCost => set("/economics/mining_cost_per_m_depth", json!(0.0)),
            MetalReward => set("/penalties/metal", json!(0.0)),
            AccessCost => set("/accesses/*/cost_per_m", json!(0.0)),
            DriftCost => set("/economics/drift_cost", json!(0.0)),
            LevelCost => set("/economics/level_cost", json!(0.0)),
            Hoisting => set("/accesses/*/hoisting_capacity", Value::Null),
            Processing => set("/capacities/processing", Value::Null),
            Development => set("/capacities/development", Value::Null),
            RiskWeight => set("/risk/weight", json!(0.0)),
            StopeCutoff => set("/economics/stope_cutoff", Value::Null),
            StopeCutoffValue => set("/economics/stope_cutoff_value", Value::Null),
            AccessPillar => set("/accesses/*/pillar", Value::Null),
            _ => return None,
        }
        Some(scenario)
    }
}
