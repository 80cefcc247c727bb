//! The block model: a regular grid and what its blocks hold. `read` fills one from a user's files, and
//! `synthetic` makes one up.

mod categories;
mod cells;
mod grades;
mod grid;
mod marks;
mod mesh;
mod model;
mod read;
mod site_data;
mod skyline;
mod source;
mod synthetic;
pub mod vectors;
mod waste_categories;

pub use categories::{Categories, CategoryPart};
pub use cells::FileCells;
pub(crate) use grades::BATCH;
pub use grades::{Gist, Gists, Grades};
pub use grid::{CellBox, Grid, Point};
pub use marks::{Marks, merged};
pub use mesh::Mesh;
pub use model::{BlockModel, NO_BLOCK, SubCells, Zones};
pub use read::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ZoneCount};
pub use read::{preview, read, read_with_marks};
pub use site_data::{Found, MeshFile, MeshShelf, SiteData};
pub use skyline::Skyline;
pub use source::{ReadSeek, Source};
pub use synthetic::{EXAMPLES, Example, ExampleInfo, example, example_model, simulate};
