//! The sizes past which a problem is refused. They are the same natively and in the browser, where wasm
//! has 4 GB in all, so that a scenario solves in both or in neither.

pub struct Limits {
    pub scenario_bytes: usize,
    /// One model file, and also what it unpacks to.
    pub file_bytes: u64,
    /// What a workbook's sheets unpack to.
    pub workbook_bytes: u64,
    /// What its other parts unpack to. These are held whole.
    pub workbook_text_bytes: u64,
    pub line_bytes: usize,
    pub columns: usize,
    /// Blocks or sub-cells in the file.
    pub blocks: usize,
    /// Cells in the box around the blocks.
    pub cells: usize,
    pub realisations: usize,
    /// Blocks times realisations. Each takes eight bytes.
    pub grades: usize,
    pub zones: usize,
    /// Different values in the column of resource categories.
    pub categories: usize,
    pub accesses: usize,
    /// Entries in the site's forbidden ground.
    pub forbidden: usize,
    /// Different values in a column that marks forbidden ground.
    pub labels: usize,
    /// One file of a surface or of solids. It is held whole while it is read.
    pub mesh_bytes: u64,
    /// Triangles in one such file. Each takes about 200 bytes.
    pub triangles: usize,
    /// Corners of one face, whose cutting into triangles takes time with their cube at worst.
    pub face_corners: usize,
    /// Entries in each list of the planner's choices.
    pub choices: usize,
    /// Shapes in one zone's library.
    pub shapes: usize,
    /// Positions of shapes on levels that are screened. Each takes a few nanoseconds.
    pub placements: f64,
    /// Floors, starts and shapes of one zone with walls.
    pub panels: f64,
    /// Walls in all the panels that could pay. Each takes a few nanoseconds, whenever the prices change.
    pub walls: f64,
    /// Memory for the candidates and the tables that value them.
    pub candidate_bytes: f64,
    /// Entries in an MPS file's pillar rows, and in its contact rows. Each takes about 25 bytes to build.
    pub mps_entries: f64,
    /// The life that a schedule's rates may imply. A longer one is a mistake in a rate's unit.
    pub life_years: f64,
    /// The periods in that life.
    pub life_periods: f64,
    /// Those periods times the stopes. Each takes about 100 bytes, and a few hundred nanoseconds for each bound.
    pub stope_periods: f64,
}

pub const LIMITS: Limits = Limits {
    scenario_bytes: 2_000_000,
    file_bytes: 4_000_000_000,
    workbook_bytes: 1_500_000_000,
    workbook_text_bytes: 200_000_000,
    line_bytes: 250_000,
    columns: 5_000,
    blocks: 16_000_000,
    cells: 40_000_000,
    realisations: 1_000,
    grades: 150_000_000,
    zones: 1_000,
    categories: 100,
    accesses: 100,
    forbidden: 100,
    labels: 1_000,
    mesh_bytes: 500_000_000,
    triangles: 2_000_000,
    face_corners: 1_000,
    choices: 2_000,
    shapes: 5_000,
    placements: 2e9,
    panels: 2e7,
    walls: 1e11,
    candidate_bytes: 1.6e9,
    mps_entries: 5e7,
    life_years: 100.0,
    life_periods: 600.0,
    stope_periods: 2e6,
};
