//! The one facade behind both doors: a model's files, what was read from them, and all that can be asked.

mod check;
mod field;
mod files;
mod project;
mod requests;
mod schedule;
mod section;
mod site;
mod studies;

pub use check::Check;
pub use field::{BlockField, FieldSummary};
pub use files::{InMemory, InputFile, failed_read, failed_write};
pub use project::{Project, Run, is_project, open_project};
pub use requests::{Caller, schemas};

use crate::blocks::{self, BlockModel, Inspection, MeshShelf, Preview};
use crate::error::{Problem, Result};
use crate::export::{self, Backdrop, Download, Format, Outcome, Report, ReportExtras, Scheduled};
use crate::layout::Design;
use crate::scenario::{MeshFormat, Reading, Scenario, SiteSettings, Uncertainty};
use crate::solver::{self, Host, Misfit, Options, Solution};
use crate::study::{self, OreShape, Suggestion};
use section::cutter;
use serde_json::Value;
use std::cell::{OnceCell, RefCell};
use std::io::Write;
use std::rc::Rc;
use web_time::Instant;

/// Its methods take `&self` and hold no borrow while they wait, so a request can be answered during a search.
/// Scenarios come as JSON, because some requests take an unfinished one.
pub struct Engine {
    /// The model's.
    files: Vec<Box<dyn InputFile>>,
    meshes: Rc<MeshShelf>,
    /// The names of the meshes that came with the model's files, which the user will expect to be used.
    pub given_meshes: Vec<String>,
    loaded: RefCell<Option<Rc<Loaded>>>,
}

/// The files as one set of reading settings understood them.
pub struct Loaded {
    pub model: Rc<BlockModel>,
    pub inspection: Inspection,
    reading: Reading,
    by_products: Vec<String>,
    simulated: RefCell<Option<(Uncertainty, Rc<BlockModel>)>>,
    shape: OnceCell<Option<OreShape>>,
}

/// A valid scenario and the model to solve it on.
pub struct Prepared {
    pub scenario: Scenario,
    /// With generated realisations, if the scenario asks for them, and no metal in the categories that it values as waste.
    pub model: Rc<BlockModel>,
    pub loaded: Rc<Loaded>,
    /// How long this took, which is next to nothing if the model was in memory.
    pub seconds: f64,
}

impl Engine {
    /// Reads nothing yet. Meshes are told from the model's files by their names.
    pub fn new(files: Vec<Box<dyn InputFile>>) -> Self {
        let (meshes, files): (Vec<_>, _) =
            files.into_iter().partition(|file| MeshFormat::of(file.name()).is_some());
        let given_meshes = meshes.iter().map(|file| file.name().into()).collect();
        let engine = Self { files, meshes: Rc::default(), given_meshes, loaded: RefCell::new(None) };
        engine.use_meshes(meshes);
        engine
    }

    pub fn preview(&self, scenario: &Value) -> Result<Preview> {
        blocks::preview(self.first_file()?.source()?, &Reading::from_value(scenario)?)
    }

    /// The model under the reading settings of a scenario that may be unfinished.
    pub fn inspect(&self, scenario: &Value) -> Result<Rc<Loaded>> {
        self.load(&Reading::from_value(scenario)?, Vec::new(), &SiteSettings::columns_of_draft(scenario))
    }

    /// A whole scenario fitted to the model, which keeps the reading settings of the one given.
    pub fn suggest(&self, scenario: &Value) -> Result<Suggestion> {
        self.suggest_at(scenario, &study::COST_PRESETS[0])
    }

    pub(crate) fn suggest_at(&self, scenario: &Value, costs: &study::CostPreset) -> Result<Suggestion> {
        let loaded = self.inspect(scenario)?;
        study::suggest(&loaded.model, &loaded.inspection, scenario, costs)
    }

    pub fn prepare(&self, scenario: &Value) -> Result<Prepared> {
        let start = Instant::now();
        let (marked, scenario) = (SiteSettings::columns_of_draft(scenario), Scenario::from_value(scenario)?);
        let by_products = scenario.economics.by_products.iter().map(|metal| metal.column.clone());
        let loaded = self.load(&scenario.reading, by_products.collect(), &marked)?;
        loaded.inspection.settled()?;
        if scenario.site.iter().flat_map(|site| &site.surface).any(|surface| surface.air_blocks) {
            // Generated realisations may come without the sub-cells that show the ground best.
            loaded.model.skyline();
        }
        let model = loaded.under(scenario.uncertainty.as_ref(), scenario.has_walls())?;
        let model = model.valuing_as_waste(&scenario.economics.waste_categories)?;
        Ok(Prepared { scenario, model, loaded, seconds: start.elapsed().as_secs_f64() })
    }

    pub async fn solve(&self, scenario: &Value, options: Options, host: &mut dyn Host) -> Result<Solution> {
        options.check()?;
        let unused = self.unused_mesh_warnings(scenario);
        let Prepared { scenario, model, loaded, seconds } = self.prepare(scenario)?;
        let options = Options { reading_seconds: seconds, ..options };
        let reconciled = Options { reconciles: true, ..options.clone() };
        let mut solution = solver::solve(&model, &scenario, &reconciled, host).await?;
        study::price_choices(&model, &scenario, &mut solution, &options, host).await?;
        solution.warnings.splice(0..0, loaded.inspection.warnings.iter().cloned().chain(unused));
        solution.warnings.extend(study::flat_walls(&scenario));
        solution.misfit = loaded.misfit(&scenario, &solution.design);
        Ok(solution)
    }

    /// Writes a file about `result`. The model is read only for the formats that need it.
    pub fn download(
        &self,
        format: Format,
        scenario: &Value,
        result: &Outcome,
        extras: &ReportExtras,
        out: &mut dyn Write,
    ) -> Result<()> {
        let download = Download { scenario: &Scenario::from_value(scenario)?, result };
        let scheduled =
            extras.schedule.as_ref().map(|schedule| Scheduled::new(download, schedule)).transpose()?;
        match format {
            Format::Stopes => download.stopes_csv(extras.schedule.as_ref(), out),
            Format::Inventory => out.write_all(download.inventory_csv()?.as_bytes()),
            Format::Dxf => download.dxf(out),
            Format::DxfFaces => download.dxf_faces(out),
            Format::Obj => download.obj(out),
            Format::Picture => {
                let model = &self.inspect(scenario)?.model;
                download.picture(&Backdrop::new(model, download.scenario, &cutter(model)), out)
            }
            Format::Json => export::json(result, out),
            Format::Blocks => download.flagged_blocks(&self.prepare(scenario)?.loaded.model)?.write(out),
            Format::Workbook => Scheduled::needed(scheduled)?.workbook(out),
            Format::Periods => Scheduled::needed(scheduled)?.periods_csv(out),
            Format::Report => {
                extras.check()?;
                let Loaded { model, inspection, .. } = &*self.inspect(scenario)?;
                let files = self.files.iter().map(|file| file.base_name()).collect();
                let cutter = cutter(model);
                let backdrop = &Backdrop::new(model, download.scenario, &cutter);
                Report { download, scheduled, files, inspection, backdrop, extras }.write(out)
            }
        }
        .map_err(failed_write)
    }

    fn first_file(&self) -> Result<&dyn InputFile> {
        Ok(self.files.first().ok_or(Problem::new("no block model has been opened"))?.as_ref())
    }

    /// A read that fails leaves the earlier one in memory.
    fn load(&self, reading: &Reading, by_products: Vec<String>, marked: &[String]) -> Result<Rc<Loaded>> {
        if let Some(loaded) =
            self.loaded.borrow().as_ref().filter(|kept| kept.serves(reading, &by_products, marked))
        {
            return Ok(Rc::clone(loaded));
        }
        self.first_file()?;
        let sources = self.files.iter().map(|file| file.source()).collect::<Result<_>>()?;
        let (mut model, inspection) = blocks::read_with_marks(sources, reading, &by_products, marked)?;
        model.site.meshes = Rc::clone(&self.meshes);
        let (model, reading) = (Rc::new(model), reading.clone());
        let (simulated, shape) = Default::default();
        let loaded = Rc::new(Loaded { model, inspection, reading, by_products, simulated, shape });
        self.loaded.replace(Some(Rc::clone(&loaded)));
        Ok(loaded)
    }
}

impl Loaded {
    /// The ore is measured once, when cuboids are first designed in it.
    fn misfit(&self, scenario: &Scenario, design: &Design) -> Option<Misfit> {
        if scenario.has_walls() {
            return None;
        }
        let shape = self.shape.get_or_init(|| study::measure(&self.model).map(|ore| ore.shape));
        study::misfit(&self.model, shape.as_ref()?, scenario, design)
    }

    fn serves(&self, reading: &Reading, by_products: &[String], marked: &[String]) -> bool {
        [&self.reading, &self.inspection.reading].contains(&reading)
            && by_products.iter().all(|column| self.by_products.contains(column))
            && marked.iter().all(|column| self.model.site.column(column).is_some())
    }

    /// The model with realisations generated from `uncertainty`. The last ones generated are kept.
    fn under(&self, uncertainty: Option<&Uncertainty>, with_sub_cells: bool) -> Result<Rc<BlockModel>> {
        let Some(uncertainty) = uncertainty else { return Ok(Rc::clone(&self.model)) };
        let needs_sub_cells = with_sub_cells && self.model.sub_cells.is_some();
        let serves = |(kept, model): &(Uncertainty, Rc<BlockModel>)| {
            kept == uncertainty && (model.sub_cells.is_some() || !needs_sub_cells)
        };
        let model = match self.simulated.take().filter(serves) {
            Some((_, model)) => model,
            None => Rc::new(blocks::simulate(&self.model, uncertainty, needs_sub_cells)?),
        };
        self.simulated.replace(Some((uncertainty.clone(), Rc::clone(&model))));
        Ok(model)
    }
}
