//! The settings that a sweep offers.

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

/// A path, a unit and a span. `{price}` and `{grade}` stand for the scenario's units.
pub const KNOWN: [(&str, &str, SweepRange); 41] = [
    ("economics.price", "$/{price}", SweepRange::Around(0.0)),
    ("economics.mining_cost", "$/t", SweepRange::Around(200.0)),
    ("economics.processing_cost", "$/t", SweepRange::Around(80.0)),
    ("economics.recovery", "%", SweepRange::Between(0.6, 1.0)),
    ("economics.cutoff", "{grade}", SweepRange::BreakEven),
    (STOPE_CUTOFF, "{grade}", SweepRange::StopeGrades),
    ("economics.royalty", "%", SweepRange::Between(0.0, 0.16)),
    ("economics.drift_cost", "$/m", SweepRange::Around(16_000.0)),
    ("economics.crosscut_cost", "$/m", SweepRange::Around(16_000.0)),
    ("economics.level_cost", "$", SweepRange::Around(8e6)),
    ("accesses[*].cost_per_m", "$/m", SweepRange::Around(40_000.0)),
    ("accesses[*].hoisting_capacity", "t", SweepRange::Capacity(0)),
    ("capacities.processing", "t", SweepRange::Capacity(1)),
    ("capacities.development", "m", SweepRange::Capacity(2)),
    ("penalties.hoisting", "", SweepRange::Magnitudes(2)),
    ("penalties.processing", "", SweepRange::Magnitudes(2)),
    ("penalties.development", "", SweepRange::Magnitudes(2)),
    ("penalties.metal", "", SweepRange::Magnitudes(1)),
    ("zones[*].level_height", "m", SweepRange::Blocks(2)),
    ("zones[*].sill_pillar", "m", SweepRange::Blocks(2)),
    ("zones[*].rib_pillar", "m", SweepRange::Blocks(1)),
    ("zones[*].longitudinal_pillar", "m", SweepRange::Blocks(0)),
    ("zones[*].walls.min_width", "m", SweepRange::Width),
    ("zones[*].walls.max_width", "m", SweepRange::Around(0.0)),
    ("zones[*].walls.turn", "°", SweepRange::Between(0.0, 24.0)),
    ("zones[*].walls.overbreak.hanging_wall", "m", SweepRange::Between(0.0, 2.0)),
    ("zones[*].walls.overbreak.footwall", "m", SweepRange::Between(0.0, 2.0)),
    ("site.crown_pillar", "m", SweepRange::Around(80.0)),
    ("site.forbidden[*].standoff", "m", SweepRange::Around(24.0)),
    ("strike", "°", SweepRange::Azimuth),
    ("mining.dilution", "%", SweepRange::Between(0.0, 0.4)),
    ("mining.overbreak", "m", SweepRange::Between(0.0, 2.0)),
    ("mining.recovery", "%", SweepRange::Between(0.6, 1.0)),
    ("max_loss_probability", "%", SweepRange::Between(0.0, 0.8)),
    ("risk.weight", "", SweepRange::Between(0.0, 2.0)),
    ("uncertainty.coefficient_of_variation", "", SweepRange::Between(0.0, 0.8)),
    ("schedule.discount_rate", "%", SweepRange::Between(0.0, 0.16)),
    ("schedule.mining_rate", "t/year", SweepRange::Around(0.0)),
    ("schedule.development_rate", "m/year", SweepRange::Around(0.0)),
    ("schedule.initial_capital", "$", SweepRange::Around(160e6)),
    ("schedule.fixed_cost", "$/year", SweepRange::Around(16e6)),
];
