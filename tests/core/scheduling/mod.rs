//! Schedules: against an exhaustive search, by hand, and on the examples.

mod exhaustive;
mod figures;
mod oracle;
mod refusals;
mod search;

use serde_json::{Value, json};
use stopewise::blocks::example;
use stopewise::engine::{Engine, InMemory};
use stopewise::error::Result;
use stopewise::layout::Design;
use stopewise::schedule::{Schedule, ScheduleOptions};
use stopewise::solver::{Host, Options, Unattended};

/// A design, with the model and the scenario that gave it.
struct Designed {
    engine: Engine,
    scenario: Value,
    design: Design,
}

impl Designed {
    fn new(csv: impl AsRef<[u8]>, scenario: Value) -> Self {
        let file = InMemory { name: "mine.csv".into(), bytes: csv.as_ref().into() };
        let (engine, options) =
            (Engine::new(vec![Box::new(file)]), Options { gap: 0.05, ..Options::default() });
        let design = pollster::block_on(engine.solve(&scenario, options, &mut Unattended)).unwrap().design;
        Self { engine, scenario, design }
    }

    fn example(name: &str, change: impl FnOnce(&mut Value)) -> Self {
        let example = example(name, 1).unwrap();
        let mut scenario = json!(example.scenario);
        change(&mut scenario);
        Self::new(example.csv, scenario)
    }

    fn schedule_for(
        &self,
        settings: Value,
        options: ScheduleOptions,
        host: &mut dyn Host,
    ) -> Result<Schedule> {
        let mut scenario = self.scenario.clone();
        scenario["schedule"] = settings;
        pollster::block_on(self.engine.schedule(&scenario, &self.design, options, host))
    }

    fn schedule(&self, settings: Value, gap: f64) -> Result<Schedule> {
        self.schedule_for(settings, ScheduleOptions { gap, time_limit: None }, &mut Unattended)
    }
}

/// A block of 10 m weighs 2,000 t, and a tonne earns 50 for each g/t, less 100.
fn scenario() -> Value {
    json!({
        "version": 1, "grade_unit": "g/t", "density": 2.0, "strike": "y",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 1000,
        },
        "zones": [{
            "name": "all", "level_height": 10, "level_step": 10, "shapes": [[10, 10, 10]],
            "longitudinal_pillar": 0, "rib_pillar": 0, "sill_pillar": 0,
        }],
        "accesses": [{ "name": "Main", "x": -45, "y": 0, "z": 20, "cost_per_m": 5000 }],
    })
}

/// Two by four by two blocks from the origin, with `columns` after the coordinates.
fn blocks(columns: &str, cell: impl Fn([usize; 3]) -> String) -> String {
    let row =
        |at: [usize; 3]| format!("{},{},{},{}\n", 10 * at[0] + 5, 10 * at[1] + 5, 10 * at[2] + 5, cell(at));
    format!("x,y,z,{columns}\n{}", (0..16).map(|at| row([at % 2, at / 2 % 4, at / 8])).collect::<String>())
}

/// Two stopes on the lower level. The nearer has 6 g/t, and the farther 12 g/t. The last two realisations are held
/// back, and in them the farther has 2 g/t or 14 g/t.
fn two_stopes(change: impl FnOnce(&mut Value)) -> Designed {
    let csv = blocks("au_1,au_2,au_3,au_4,ag", |at| match at {
        [0, 0, 0] => "6,6,6,6,100".into(),
        [0, 1, 0] => "10,14,2,14,40".into(),
        _ => "0,0,0,0,0".into(),
    });
    let mut scenario = scenario();
    scenario["columns"] = json!({ "grades": ["au_1", "au_2"], "validation_grades": ["au_3", "au_4"] });
    change(&mut scenario);
    Designed::new(csv, scenario)
}

/// A year each for the shaft, the drive and each stope.
fn yearly() -> Value {
    json!({
        "period": 1, "discount_rate": 0.25, "sinking_rate": 20, "development_rate": 20, "mining_rate": 2000,
        "initial_capital": 200_000, "fixed_cost": 10_000,
    })
}

fn with(mut settings: Value, changes: Value) -> Value {
    settings.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    settings
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-7 * expected.abs().max(1.0), "{actual} is not {expected}");
}
