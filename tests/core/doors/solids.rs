//! Stopes with fitted walls, in every file.

use super::downloads::{Solved, figure};
use super::*;
use stopewise::blocks::{Point, example};
use stopewise::engine::{Project, Run, open_project};
use stopewise::export::Format;

/// The hand-solved mine on a turned grid, with walls that must lean.
pub fn leaning(rotation: f64, strike: Value, dip: [f64; 2]) -> Solved {
    Solved::new(blocks(rotation, "lode"), |scenario| {
        scenario["input"] = json!({ "rotation": rotation });
        scenario["strike"] = strike;
        scenario["zones"][0]["lengths"] = json!([10]);
        scenario["zones"][0]["walls"] =
            json!({ "min_width": 4, "max_width": 12, "dip": dip, "turn": 10, "step": 1 });
    })
}

fn at_every_strike() -> [Solved; 6] {
    let (right, left) = ([60.0, 80.0], [100.0, 120.0]);
    [
        leaning(0.0, json!("x"), right),
        leaning(30.0, json!("y"), left),
        leaning(0.0, json!(35), left),
        leaning(0.0, json!(125), right),
        leaning(30.0, json!(200), right),
        leaning(-20.0, json!(300), left),
    ]
}

/// The example's southern end, measured on the realisations that chose the design.
fn sub_celled() -> Solved {
    let file = example("narrow-vein", 1).unwrap();
    let text = String::from_utf8(file.csv).unwrap();
    let is_kept =
        |line: &&str| line.split(',').nth(1).unwrap().parse().map_or(true, |y: f64| y < 7_214_070.0);
    Solved::new(text.lines().filter(is_kept).flat_map(|line| [line, "\n"]).collect(), |scenario| {
        *scenario = json!(file.scenario);
        scenario["columns"]["validation_grades"] = json!([]);
    })
}

/// What triangles enclose, which is negative if they face inwards.
fn volume(triangles: &[[Point; 3]]) -> f64 {
    let signed = |triangle: &[Point; 3]| {
        let [a, b, c] = triangle.map(|corner| [0, 1, 2].map(|axis| corner[axis] - ORIGIN[axis]));
        (0..3)
            .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
            .sum::<f64>()
    };
    triangles.iter().map(signed).sum::<f64>() / 6.0
}

fn obj_triangles(text: &str) -> Vec<[Point; 3]> {
    let records = |kind: &'static str| {
        let numbers = |rest: &str| {
            rest.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<f64>>().try_into().unwrap()
        };
        text.lines().filter_map(move |line| line.strip_prefix(kind)).map(numbers)
    };
    let vertices: Vec<Point> = records("v ").collect();
    records("f ").map(|face| face.map(|corner| vertices[corner as usize - 1])).collect()
}

fn dxf_triangles(text: &str) -> Vec<[Point; 3]> {
    let triangle = |entity: &str| {
        let values: Vec<f64> =
            entity.lines().skip(3).step_by(2).take(9).map(|n| n.parse().unwrap()).collect();
        [0, 3, 6].map(|at| [values[at], values[at + 1], values[at + 2]])
    };
    text.split("3DFACE\r\n").skip(1).map(triangle).collect()
}

#[test]
fn each_mesh_encloses_its_stopes_rock_with_its_faces_outwards() {
    for solved in at_every_strike() {
        let (stopes, triangles) = (&solved.result.design().stopes, obj_triangles(&solved.text(Format::Obj)));
        assert!(!stopes.is_empty() && triangles.len() == 12 * stopes.len());
        for (stope, own) in stopes.iter().zip(triangles.chunks(12)) {
            assert_near(2.5 * volume(own) / stope.tonnes, 1.0);
        }
        assert_eq!(dxf_triangles(&solved.text(Format::DxfFaces)), triangles);
    }
}

#[test]
fn the_stopes_table_has_corners_dips_width_and_dilution() {
    let solved = leaning(0.0, json!(35), [100.0, 120.0]);
    let text = solved.text(Format::Stopes);
    let ending = "x8,y8,z8,footwall_dip,hanging_wall_dip,true_width_m,planned_dilution,hydraulic";
    assert!(text.contains(",assumed_uncertainty,x1,") && text.contains(ending));
    for (row, stope) in solved.rows(Format::Stopes).iter().zip(&solved.result.design().stopes) {
        assert_near(figure(row, "y7"), stope.corners()[6][1]);
        assert!(
            ["footwall_dip", "hanging_wall_dip"]
                .iter()
                .all(|dip| (99.99..120.01).contains(&figure(row, dip)))
        );
        assert!((0.8..1.0).contains(&(figure(row, "true_width_m") / figure(row, "width_m"))));
        assert_near(figure(row, "planned_dilution"), stope.planned_dilution.unwrap());
    }
}

#[test]
fn the_mined_shares_hold_the_stopes_metal() {
    for solved in at_every_strike().into_iter().chain([sub_celled()]) {
        let rows = solved.rows(Format::Blocks);
        assert_eq!(rows.len() as u64, solved.engine.inspect(&solved.scenario).unwrap().inspection.rows);
        let shares = || rows.iter().map(|row| figure(row, "mined_share"));
        assert!(
            shares().all(|share| (0.0..=1.0).contains(&share)) && shares().any(|share| share.fract() > 0.0)
        );
        assert!(rows.iter().zip(shares()).all(|(row, share)| (row["stope"] == "0") == (share == 0.0)));
        let metal = rows
            .iter()
            .zip(shares())
            .map(|(row, share)| figure(row, "tonnes") * figure(row, "grade") * share);
        let ratio = metal.sum::<f64>() / solved.result.design().risk.metal.mean;
        assert!((ratio - 1.0).abs() < 1e-5, "{ratio}");
    }
}

#[test]
fn the_report_gives_the_walls_and_what_the_proof_is_about() {
    let solved = leaning(0.0, json!(35), [60.0, 80.0]);
    let (report, solution) = (solved.text(Format::Report), solved.result.solution().unwrap());
    let scope = solution.scope.replace('\'', "&#39;").replace('"', "&#34;");
    for words in
        [&scope, "samples of the rock", "Walls 4 to 12 apart", "60° to 80°", "<th>Planned dilution", "35°"]
    {
        assert!(!words.is_empty() && report.contains(words), "{words}");
    }
    assert!(!report.contains("whole blocks"));
    let cuboids = Solved::turned(0.0).text(Format::Report);
    assert!(!cuboids.contains("samples") && !cuboids.contains("True width"));
}

#[test]
fn a_project_keeps_the_solids() {
    let mut solved = leaning(30.0, json!(200), [60.0, 80.0]);
    let formats = [Format::Dxf, Format::Stopes, Format::Blocks, Format::Report];
    let before = formats.map(|format| solved.text(format));
    let run = Run {
        name: String::new(),
        scenario: solved.scenario.clone(),
        result: solved.result.clone(),
        schedule: None,
    };
    let (project, mut bytes) = (Project { result: Some(run), ..Project::default() }, Vec::new());
    solved.engine.save_project(&project, &mut bytes).unwrap();
    let opened = open_project(&*file("mine.stopewise", bytes), &|_| Box::new(std::io::sink())).unwrap();
    solved.result = opened.result.unwrap().result;
    assert!(formats.map(|format| solved.text(format)) == before);
}
