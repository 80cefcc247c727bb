//! The ore's strike, dip and thickness, and what `suggest` and a solve make of them.

use super::{assert_near, estimate};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use stopewise::blocks::{BlockModel, example, example_model};
use stopewise::engine::{Engine, InMemory};
use stopewise::scenario::{Scenario, Strike};
use stopewise::solver::{Options, Solution, Unattended};
use stopewise::study::{OreShape, Suggestion, measure};

/// A disc of ore 130 m across, in a cube of 2.5 m blocks.
#[derive(Clone, Copy, Debug)]
struct Vein {
    azimuth: f64,
    dip: f64,
    thickness: f64,
    /// Metres by which it waves about its plane.
    wave: f64,
    /// True metres to a second vein.
    twin: Option<f64>,
    /// The grid's.
    rotation: f64,
    /// The mean grade of the country rock, or nothing if the file leaves it out.
    waste: Option<f64>,
}

const PLAIN: Vein =
    Vein { azimuth: 35.0, dip: 60.0, thickness: 4.0, wave: 0.0, twin: None, rotation: 0.0, waste: None };
const CELLS: usize = 56;
const BLOCK: f64 = 2.5;

impl Vein {
    /// Along strike, down dip and into the hanging wall, on the file's axes.
    fn axes(&self) -> [[f64; 3]; 3] {
        let ((sin, cos), (rise, run)) =
            (self.azimuth.to_radians().sin_cos(), self.dip.to_radians().sin_cos());
        [[sin, cos, 0.0], [run * cos, -run * sin, -rise], [rise * cos, -rise * sin, run]]
    }

    fn holds(&self, point: [f64; 3]) -> bool {
        let [along, down, out] = self.axes().map(|axis| dot(axis, point));
        let out = out - self.wave * (along / 12.0).cos();
        let half = self.twin.unwrap_or(0.0) / 2.0;
        along.hypot(down) < 65.0 && (out.abs() - half).abs() < self.thickness / 2.0
    }

    /// Each block's centre and grade. The vein's centre is the origin.
    fn rows(&self) -> impl Iterator<Item = Option<([f64; 3], f64)>> {
        let (mut rng, (sin, cos)) = (Pcg64::seed_from_u64(1), self.rotation.to_radians().sin_cos());
        (0..CELLS.pow(3)).map(move |cell| {
            let [x, y, z] =
                [1, CELLS, CELLS * CELLS].map(|stride| ((cell / stride % CELLS) as f64 - 27.4) * BLOCK);
            let point = [x * cos - y * sin, x * sin + y * cos, z];
            let grade = if self.holds(point) { Some(8.0) } else { self.waste };
            grade.map(|grade| (point, grade * rng.random_range(0.6..1.4)))
        })
    }

    fn model(&self) -> BlockModel {
        let mut rows = self.rows();
        let mut model = estimate([CELLS; 3], |_| rows.next().flatten().map_or(0.0, |(_, grade)| grade));
        (model.grid.size, model.grid.rotation) = ([BLOCK; 3], self.rotation);
        model
    }

    fn engine(&self) -> Engine {
        let rows = self.rows().flatten().map(|([x, y, z], grade)| format!("{x},{y},{z},{grade:.2}\n"));
        engine(format!("x,y,z,au\n{}", rows.collect::<String>()).into())
    }

    fn suggestion(&self) -> Suggestion {
        self.engine().suggest(&json!({})).unwrap()
    }

    #[track_caller]
    fn assert_measured(&self, degrees: f64) {
        let OreShape { azimuth, dip, thickness } = measure(&self.model()).expect("it is tabular").shape;
        let angle =
            dot(Vein { azimuth, dip, ..*self }.axes()[2], self.axes()[2]).abs().min(1.0).acos().to_degrees();
        let is_right = angle <= degrees && (thickness / self.thickness - 1.0).abs() < 0.15;
        assert!(is_right && dip <= 90.0, "{azimuth}/{dip}, {thickness} m, for {self:?}");
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

fn engine(csv: Vec<u8>) -> Engine {
    Engine::new(vec![Box::new(InMemory { name: "model.csv".into(), bytes: csv.into() })])
}

fn solve(engine: &Engine, scenario: &Value) -> Solution {
    let options = Options { gap: 0.02, ..Options::default() };
    pollster::block_on(engine.solve(scenario, options, &mut Unattended)).unwrap()
}

#[test]
fn any_plane_is_measured_on_any_grid_with_or_without_waste() {
    let mut rng = Pcg64::seed_from_u64(7);
    for case in 0..24 {
        let vein = Vein {
            azimuth: rng.random_range(0.0..360.0),
            dip: rng.random_range(0.0..180.0),
            thickness: rng.random_range(3.5..12.0),
            rotation: if case % 2 == 0 { 0.0 } else { rng.random_range(-90.0..90.0) },
            // This much waste holds more metal than the vein does.
            waste: (case % 3 == 0).then_some(0.7),
            ..PLAIN
        };
        vein.assert_measured(2.0);
    }
}

#[test]
fn a_bend_or_a_second_vein_does_not_mislead_it() {
    for azimuth in [0.0, 40.0, 125.0, 300.0] {
        Vein { azimuth, wave: 4.0, ..PLAIN }.assert_measured(3.0);
        for twin in [12.0, 18.0, 45.0] {
            Vein { azimuth, twin: Some(twin), ..PLAIN }.assert_measured(2.0);
        }
    }
}

#[test]
fn the_ore_dips_to_the_right_of_its_azimuth() {
    for (azimuth, dip, expected) in [(35.0, 120.0, [215.0, 60.0]), (270.0, 90.0, [90.0, 90.0])] {
        let shape = measure(&Vein { azimuth, dip, ..PLAIN }.model()).unwrap().shape;
        assert_eq!([shape.azimuth, shape.dip], expected);
    }
}

#[test]
fn a_vein_thinner_than_its_parent_blocks_is_measured_from_its_sub_cells() {
    let shape = measure(&example_model("narrow-vein", 1).unwrap().0).unwrap().shape;
    assert_near(shape.azimuth, 30.0, 3.0);
    assert_near(shape.dip, 65.0, 3.0);
    assert_near(shape.thickness, 1.8, 0.3);
}

#[test]
fn massive_scattered_or_absent_ore_has_no_shape() {
    let mut rng = Pcg64::seed_from_u64(3);
    let off_axis = |x: usize, y: usize| (x as f64 - 10.0).hypot(y as f64 - 10.0);
    type Body<'a> = &'a mut dyn FnMut([usize; 3]) -> bool;
    let bodies: [(&str, Body); 6] = [
        ("ball", &mut |[x, y, z]| off_axis(x, y).hypot(z as f64 - 10.0) < 2.0),
        ("pipe", &mut |[x, y, _]| off_axis(x, y) < 1.5),
        ("thick slab", &mut |[x, ..]| (8..13).contains(&x)),
        ("everything", &mut |_| true),
        ("nothing", &mut |_| false),
        ("nuggets", &mut |_| rng.random_bool(0.25)),
    ];
    for (name, holds) in bodies {
        assert!(measure(&estimate([20; 3], |at| if holds(at) { 5.0 } else { 0.0 })).is_none(), "{name}");
    }
}

#[test]
fn a_vein_starts_with_walls_and_with_shafts_clear_of_it_in_the_footwall() {
    for vein in [PLAIN, Vein { azimuth: 200.0, dip: 50.0, twin: Some(20.0), ..PLAIN }] {
        let suggestion = vein.suggestion();
        let (scenario, Suggestion { assumed, notes, shape, .. }) =
            (suggestion.settled().unwrap(), suggestion);
        let (shape, walls) = (shape.unwrap(), scenario.zones[0].walls.clone().unwrap());
        assert_eq!(scenario.strike, Strike::Azimuth(shape.azimuth));
        assert!(walls.dip[0] >= 40.0 && walls.dip[0] < vein.dip - 5.0 && walls.dip[1] > vein.dip + 10.0);
        assert!(
            walls.min_width * vein.dip.to_radians().sin() >= 1.9 && walls.max_width > 3.0 * vein.thickness
        );
        assert!(
            assumed.contains(&"zones[0].walls.min_width".into())
                && !assumed.contains(&"zones[0].widths".into())
        );
        assert!(notes.iter().any(|note| note.contains(&format!("dips {}° to the", shape.dip))), "{notes:?}");

        let right = Vein { dip: 90.0, ..vein }.axes()[2];
        let leftmost = vein.rows().flatten().map(|(point, _)| dot(point, right)).fold(0.0, f64::min);
        assert_eq!(scenario.accesses.len(), 3);
        for shaft in scenario.accesses {
            assert_near(leftmost - dot([shaft.x, shaft.y, 0.0], right), 55.0, 6.0);
        }
    }
}

#[test]
fn a_zone_that_fills_most_of_no_block_is_named_for_walls() {
    let file = example("narrow-vein", 1).unwrap();
    let text = String::from_utf8(file.csv).unwrap();
    // The second row shares its parent block with three that are larger together.
    let zone = |line: usize| ["zone", "main", "sliver"].get(line).unwrap_or(&"main");
    let csv: String = text.lines().enumerate().map(|(line, row)| format!("{row},{}\n", zone(line))).collect();
    let (engine, reading) = (engine(csv.into()), json!(file.scenario.reading));
    assert_eq!(engine.inspect(&reading).unwrap().inspection.zones.len(), 1);
    let zones = engine.suggest(&reading).unwrap().settled().unwrap().zones;
    assert_eq!(zones.iter().map(|zone| &zone.name).collect::<Vec<_>>(), ["main", "sliver"]);
}

#[test]
fn flat_ore_is_warned_of() {
    let warns = |texts: &[String]| texts.iter().any(|text| text.contains("rock does not run"));
    assert!(!warns(&PLAIN.suggestion().notes));

    let level = Vein { dip: 0.0, thickness: 5.0, ..PLAIN }.suggestion();
    assert!(warns(&level.notes) && !level.settled().unwrap().has_walls());
    assert_eq!(level.settled().unwrap().zones[0].heights, [5.0]);

    let gentle = Vein { dip: 30.0, ..PLAIN };
    let Suggestion { scenario, notes, .. } = gentle.suggestion();
    assert!(warns(&notes) && warns(&gentle.engine().check(&json!(scenario)).unwrap().warnings));
    assert!(warns(&solve(&gentle.engine(), &json!(scenario)).warnings));
}

/// What `suggest` gives, with cuboids along y in place of its walls.
fn cuboids(vein: Vein) -> Value {
    let mut scenario = json!(vein.suggestion().scenario);
    scenario["strike"] = json!("y");
    scenario["zones"][0] = json!({
        "name": "all", "level_height": 20, "level_step": 10, "shapes": [[5, 15, 20], [10, 10, 20]],
        "longitudinal_pillar": 7.5, "rib_pillar": 5, "sill_pillar": 5,
    });
    scenario
}

#[test]
fn cuboids_that_misfit_say_so_and_offer_the_same_scenario_with_walls() {
    let (engine, given) = (PLAIN.engine(), cuboids(PLAIN));
    let boxes = solve(&engine, &given);
    let misfit = boxes.misfit.clone().unwrap();
    assert!(
        misfit.message.contains("dips 60° to the south-east")
            && misfit.message.contains("35° off its strike")
    );

    let (given, offered) =
        (Scenario::from_value(&given).unwrap(), Scenario::from_value(&json!(misfit.scenario)).unwrap());
    let zone = &offered.zones[0];
    assert_eq!((offered.strike, zone.walls.as_ref().unwrap().max_width), (Strike::Azimuth(35.0), 10.0));
    assert_eq!(
        (&zone.lengths[..], &zone.heights[..], zone.longitudinal_pillar),
        (&[10.0, 15.0][..], &[20.0][..], 7.5)
    );
    assert_eq!(Scenario { strike: given.strike, zones: given.zones.clone(), ..offered.clone() }, given);

    let fitted = solve(&engine, &json!(offered));
    assert!(fitted.misfit.is_none() && fitted.design.objective > 1.5 * boxes.design.objective);
}

#[test]
fn cuboids_that_fit_say_nothing() {
    let upright = Vein { azimuth: 2.0, dip: 86.0, thickness: 6.0, ..PLAIN };
    assert!(json!(solve(&upright.engine(), &cuboids(upright))).get("misfit").is_none());
}
