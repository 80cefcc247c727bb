//! The requests that JavaScript can make. One table gives both their dispatch and their TypeScript types.

use super::section::CuttingPlane;
use super::site::MeshSummary;
use super::studies::{StudyReply, side_by_side};
use super::{BlockField, Check, Engine, FieldSummary, Project, Run, failed_write, is_project, open_project};
use crate::blocks::{self, EXAMPLES, ExampleInfo, Inspection, Point, Preview};
use crate::error::{Error, Problem, Result};
use crate::export::{Format, Outcome, ReportExtras};
use crate::labels;
use crate::scenario::Scenario;
use crate::schedule::{Schedule, ScheduleOptions};
use crate::solver::{Host, Options, Progress, Solution};
use crate::study::{self, Setting, Study, StudyProgress, Suggestion};
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, schema_for};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::io::Write;

type Create = dyn Fn(&str) -> Box<dyn Write>;

/// Whoever made a request.
pub struct Caller {
    /// Hears Stop. Its `report` reaches the caller as progress.
    pub host: Box<dyn Host>,
    /// Sends progress of any other kind.
    pub notify: Box<dyn Fn(Value)>,
    /// Starts a named file that goes back with the result.
    pub create: Box<Create>,
}

/// A scenario that has not been validated, and may be unfinished.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
struct DraftScenario(#[schemars(with = "Scenario")] Value);

/// Each entry is `name(parameters) -> Result, Progress { body }`, where `Progress` may be left out.
macro_rules! requests {
    (
        |$engine:ident, $caller:ident|
        $($name:ident($($param:ident: $type:ty),*) -> $result:ty $(, $progress:ty)? $body:block)*
    ) => {
        impl Engine {
            async fn answer(&self, method: &str, mut params: Value, $caller: &mut Caller) -> Result<Value> {
                let $engine = self;
                match method {
                    $(stringify!($name) => {
                        $(let $param: $type = take(&mut params, stringify!($param))?;)*
                        let result: $result = $body;
                        serde_json::to_value(result).map_err(Error::internal)
                    })*
                    _ => Err(Problem::new(format!("there is no request \"{method}\"")).into()),
                }
            }
        }

        /// The JSON schemas of the scenario file, and of every request, and the label of each setting.
        pub fn schemas() -> Value {
            let mut types = SchemaSettings::draft07().for_serialize().into_generator();
            types.subschema_for::<Error>();
            let mut requests = object([$((stringify!($name), object([
                ("params", object([$((stringify!($param), types.subschema_for::<$type>().into())),*])),
                ("result", types.subschema_for::<$result>().into()),
                ("progress", types.subschema_for::<requests!(@or_unit $($progress)?)>().into()),
            ]))),*]);
            requests["definitions"] = types.take_definitions(true).into();
            let labels: Map<String, Value> = labels::table().map(|(field, label)| (field.into(), label.into())).collect();
            json!({ "scenario": schema_for!(Scenario), "requests": requests, "labels": labels })
        }
    };
    (@or_unit) => { () };
    (@or_unit $type:ty) => { $type };
}

requests! {
    |engine, caller|

    preview(scenario: DraftScenario) -> Preview { engine.preview(&scenario.0)? }

    inspect(scenario: DraftScenario) -> Inspection { engine.inspect(&scenario.0)?.inspection.clone() }

    read_scenario() -> DraftScenario {
        let written = engine.first_file()?.scenario()?;
        DraftScenario(Scenario::from_value(&written).map_or(written, |valid| json!(valid)))
    }

    examples() -> &[ExampleInfo] { &EXAMPLES }

    example(name: String, seed: u32) -> Scenario {
        let example = blocks::example(&name, seed)?;
        caller.send(&example.file_name, |out| out.write_all(&example.csv).map_err(failed_write))?;
        example.scenario
    }

    suggest(scenario: DraftScenario) -> Suggestion { engine.suggest(&scenario.0)? }

    check(scenario: DraftScenario) -> Check { engine.check(&scenario.0)? }

    solve(scenario: DraftScenario, options: Options) -> Solution, Progress {
        engine.solve(&scenario.0, options, caller.host.as_mut()).await?
    }

    schedule(scenario: DraftScenario, result: Outcome, options: ScheduleOptions) -> Schedule, Progress {
        engine.schedule(&scenario.0, result.design(), options, caller.host.as_mut()).await?
    }

    study(scenario: DraftScenario, study: Study, options: Options) -> StudyReply, StudyProgress {
        let mut on_progress = |progress: &StudyProgress| (caller.notify)(json!(progress));
        StudyReply::new(engine.study(&scenario.0, &study, options, caller.host.as_mut(), &mut on_progress).await?)
    }

    sweep_settings(scenario: DraftScenario) -> Vec<Setting> { study::settings(&Scenario::from_value(&scenario.0)?) }

    side_by_side(runs: Vec<Run>) -> StudyReply { StudyReply::new(side_by_side(runs)?) }

    block_values(scenario: DraftScenario, field: BlockField, sub_cells: Option<bool>) -> FieldSummary {
        let (summary, values) = engine.values(&scenario.0, field, sub_cells.unwrap_or(false))?;
        caller.send_numbers("values", values.into_iter().map(f32::to_le_bytes))?;
        summary
    }

    sub_cell_boxes(scenario: DraftScenario) -> () {
        caller.send_numbers("boxes", engine.sub_cell_boxes(&scenario.0)?.into_iter().map(f32::to_le_bytes))?
    }

    cut(scenario: DraftScenario, plane: CuttingPlane, sub_cells: bool) -> () {
        let cells = engine.cut(&scenario.0, &plane, sub_cells)?;
        caller.send_numbers("cells", cells.iter().map(|cut| cut.cell.to_le_bytes()))?;
        let corners = cells.iter().flat_map(|cut| cut.corners.as_flattened());
        caller.send_numbers("corners", corners.map(|&value| (value as f32).to_le_bytes()))?
    }

    describe_mesh(name: String) -> MeshSummary { engine.describe_mesh(&name)? }

    column_values(scenario: DraftScenario, column: String) -> Vec<String> { engine.column_values(&scenario.0, &column)? }

    // The result is the surface's elevation at each place, where it is known.
    surface_picture(scenario: DraftScenario, places: Vec<[f64; 2]>) -> Vec<Option<f64>> {
        let (triangles, elevations) = engine.surface_picture(&scenario.0, &places)?;
        caller.send_triangles(&triangles)?;
        elevations
    }

    forbidden_picture(scenario: DraftScenario) -> () { caller.send_triangles(&engine.forbidden_picture(&scenario.0)?)? }

    // The result is the file's media type.
    download(format: Format, scenario: DraftScenario, result: Outcome, extras: ReportExtras) -> &str {
        caller.send(format.file_name(), |out| engine.download(format, &scenario.0, &result, &extras, out))?;
        format.media_type()
    }

    save_project(project: Project) -> () {
        caller.send("project.stopewise", |out| engine.save_project(&project, out))?
    }

    is_project() -> bool { is_project(engine.first_file()?) }

    open_project() -> Project { open_project(engine.first_file()?, &caller.create)? }
}

impl Engine {
    pub async fn request(&self, method: &str, params: Value, caller: &mut Caller) -> Result<Value> {
        let scenario = params["scenario"].clone();
        self.answer(method, params, caller).await.map_err(|error| error.named(&scenario))
    }
}

impl Caller {
    fn send(&self, name: &str, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut out = (self.create)(name);
        write(&mut out)?;
        out.flush().map_err(failed_write)
    }

    fn send_triangles(&self, triangles: &[[Point; 3]]) -> Result<()> {
        let coordinates = triangles.as_flattened().as_flattened().iter();
        self.send_numbers("triangles", coordinates.map(|&value| (value as f32).to_le_bytes()))
    }

    /// In one write, so that they arrive as one buffer.
    fn send_numbers(&self, name: &str, numbers: impl Iterator<Item = [u8; 4]>) -> Result<()> {
        let numbers: Vec<[u8; 4]> = numbers.collect();
        self.send(name, |out| out.write_all(numbers.as_flattened()).map_err(failed_write))
    }
}

fn take<T: DeserializeOwned>(params: &mut Value, name: &str) -> Result<T> {
    let value = params.get_mut(name).map(Value::take).unwrap_or_default();
    serde_json::from_value(value).map_err(|error| Problem::in_field(name, error.to_string()).into())
}

fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    let properties: Map<String, Value> =
        fields.into_iter().map(|(name, schema)| (name.into(), schema)).collect();
    json!({ "type": "object", "required": properties.keys().collect::<Vec<_>>(), "properties": properties })
}
