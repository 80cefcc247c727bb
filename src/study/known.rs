//! The settings that a sweep knows by name.

use super::cutoffs::STOPE_CUTOFF;

/// The values that a sweep tries unless it is given some.
#[derive(Clone, Copy)]
pub enum SweepRange {
    /// From 60% to 140% of its value, or from zero to this if it is zero.
    Around(f64),
    Between(f64, f64),
    /// Zero, and each power of ten from a thousandth to this power.
    Magnitudes(i32),
    /// From zero to 1.6 times the break-even grade.
    BreakEven,
    /// From about break-even up through the grades of the design's stopes.
    StopeGrades,
    /// From 60% to 140% of the limit, or of the use if there is none, of the design's capacity with this index.
    Capacity(usize),
    /// Whole blocks around its value, along this axis of the mine: across strike, along it or up. If there are
    /// no cuboids, round metres.
    Blocks(usize),
    /// Half metres around its value, as far as the greatest width allows.
    Width,
    /// Twenty degrees to each side of its value.
    Azimuth,
}

/// A path, a name, a unit and a span. `{price}` and `{grade}` stand for the scenario's units.
pub const KNOWN: [(&str, &str, &str, SweepRange); 41] = [
    ("economics.price", "Metal price", "$/{price}", SweepRange::Around(0.0)),
    ("economics.mining_cost", "Mining cost", "$/t", SweepRange::Around(200.0)),
    ("economics.processing_cost", "Processing cost", "$/t", SweepRange::Around(80.0)),
    ("economics.recovery", "Plant recovery", "%", SweepRange::Between(0.6, 1.0)),
    ("economics.cutoff", "Block cut-off", "{grade}", SweepRange::BreakEven),
    (STOPE_CUTOFF, "Stope cut-off", "{grade}", SweepRange::StopeGrades),
    ("economics.royalty", "Royalty", "%", SweepRange::Between(0.0, 0.16)),
    ("economics.drift_cost", "Drift cost", "$/m", SweepRange::Around(16_000.0)),
    ("economics.crosscut_cost", "Crosscut cost", "$/m", SweepRange::Around(16_000.0)),
    ("economics.level_cost", "Cost of a level", "$", SweepRange::Around(8e6)),
    ("accesses[*].cost_per_m", "Access cost", "$/m", SweepRange::Around(40_000.0)),
    ("accesses[*].hoisting_capacity", "Hoisting capacity", "t", SweepRange::Capacity(0)),
    ("capacities.processing", "Processing capacity", "t", SweepRange::Capacity(1)),
    ("capacities.development", "Development capacity", "m", SweepRange::Capacity(2)),
    ("penalties.hoisting", "Hoisting penalty", "", SweepRange::Magnitudes(2)),
    ("penalties.processing", "Processing penalty", "", SweepRange::Magnitudes(2)),
    ("penalties.development", "Development penalty", "", SweepRange::Magnitudes(2)),
    ("penalties.metal", "Metal penalty", "", SweepRange::Magnitudes(1)),
    ("zones[*].level_height", "Level height", "m", SweepRange::Blocks(2)),
    ("zones[*].sill_pillar", "Sill pillar", "m", SweepRange::Blocks(2)),
    ("zones[*].rib_pillar", "Rib pillar", "m", SweepRange::Blocks(1)),
    ("zones[*].longitudinal_pillar", "Longitudinal pillar", "m", SweepRange::Blocks(0)),
    ("zones[*].walls.min_width", "Minimum width", "m", SweepRange::Width),
    ("zones[*].walls.max_width", "Maximum width", "m", SweepRange::Around(0.0)),
    ("zones[*].walls.turn", "Turn of a wall", "°", SweepRange::Between(0.0, 24.0)),
    ("zones[*].walls.overbreak.hanging_wall", "Hanging wall overbreak", "m", SweepRange::Between(0.0, 2.0)),
    ("zones[*].walls.overbreak.footwall", "Footwall overbreak", "m", SweepRange::Between(0.0, 2.0)),
    ("site.crown_pillar", "Crown pillar", "m", SweepRange::Around(80.0)),
    ("site.forbidden[*].standoff", "Standoff", "m", SweepRange::Around(24.0)),
    ("strike", "Strike", "°", SweepRange::Azimuth),
    ("mining.dilution", "Dilution", "%", SweepRange::Between(0.0, 0.4)),
    ("mining.overbreak", "Overbreak", "m", SweepRange::Between(0.0, 2.0)),
    ("mining.recovery", "Mining recovery", "%", SweepRange::Between(0.6, 1.0)),
    ("max_loss_probability", "Highest chance of loss", "%", SweepRange::Between(0.0, 0.8)),
    ("risk.weight", "Risk weight", "", SweepRange::Between(0.0, 2.0)),
    ("uncertainty.coefficient_of_variation", "Coefficient of variation", "", SweepRange::Between(0.0, 0.8)),
    ("schedule.discount_rate", "Discount rate", "%", SweepRange::Between(0.0, 0.16)),
    ("schedule.mining_rate", "Mining rate", "t/year", SweepRange::Around(0.0)),
    ("schedule.development_rate", "Development rate", "m/year", SweepRange::Around(0.0)),
    ("schedule.initial_capital", "Initial capital", "$", SweepRange::Around(160e6)),
    ("schedule.fixed_cost", "Fixed cost", "$/year", SweepRange::Around(16e6)),
];
