use super::*;
use std::collections::HashMap;
use stopewise::error::Result;
use stopewise::export::{Format, ReportExtras};
use stopewise::solver::Status;

pub struct Solved {
    pub engine: Engine,
    pub scenario: Value,
    pub result: Outcome,
}

impl Solved {
    pub fn new(csv: String, change: impl FnOnce(&mut Value)) -> Self {
        let (engine, mut scenario) = (Engine::new(vec![file("pit/<u>mine.csv", csv)]), scenario());
        change(&mut scenario);
        Self { result: solve(&engine, &scenario), engine, scenario }
    }

    pub fn turned(degrees: f64) -> Self {
        Self::new(blocks(degrees, "lode"), |scenario| scenario["input"] = json!({ "rotation": degrees }))
    }

    pub fn with(&self, format: Format, extras: &ReportExtras) -> Result<String> {
        let mut out = Vec::new();
        self.engine.download(format, &self.scenario, &self.result, extras, &mut out)?;
        Ok(String::from_utf8(out).unwrap())
    }

    pub fn text(&self, format: Format) -> String {
        self.with(format, &ReportExtras::default()).unwrap()
    }

    pub fn rows(&self, format: Format) -> Vec<HashMap<String, String>> {
        rows(&self.text(format))
    }
}

pub fn rows(csv: &str) -> Vec<HashMap<String, String>> {
    let mut lines = csv.lines().map(|line| line.split(',').map(String::from).collect::<Vec<_>>());
    let header = lines.next().unwrap();
    let row = |cells: Vec<String>| {
        assert_eq!(cells.len(), header.len());
        header.iter().cloned().zip(cells).collect()
    };
    lines.map(row).collect()
}

pub fn figure(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn the_stopes_table_has_each_stope_in_mine_coordinates() {
    let text = Solved::turned(0.0).text(Format::Stopes);
    let first = "1,1,lode,500000,7000000,120,500020,7000020,140,20,20,20,20000,20000,8,g/t,160000,g,6000000.00,0,no,5,5,0,400,160000,8000000";
    assert_eq!((text.lines().count(), text.lines().nth(1)), (5, Some(first)));
}

#[test]
fn a_rotated_stope_gives_its_corners() {
    let first = &Solved::turned(30.0).rows(Format::Stopes)[0];
    assert_near(figure(first, "x2"), ORIGIN[0] + 20.0 * 0.75f64.sqrt());
    assert_near(figure(first, "y2"), ORIGIN[1] + 10.0);
    assert_near(figure(first, "z8"), 140.0);
}

#[test]
fn flagged_blocks_add_up_to_their_stopes() {
    for degrees in [0.0, 30.0] {
        // A cell that the file lacks is waste, which its stope takes all the same.
        let csv = blocks(degrees, "lode");
        let csv = csv.replace(&format!("{}\n", csv.lines().nth(2).unwrap()), "");
        let solved = Solved::new(csv, |scenario| scenario["input"] = json!({ "rotation": degrees }));
        let rows = solved.rows(Format::Blocks);
        assert_eq!((rows.len(), rows.iter().filter(|row| row["in_file"] == "0").count()), (48, 1));
        assert_eq!(rows.iter().filter(|row| row["stope"] == "0").count(), 16);
        assert!(rows.iter().all(|row| row["mined_share"] == if row["stope"] == "0" { "0" } else { "1" }));
        for stope in &solved.result.design().stopes {
            let own = || rows.iter().filter(|row| row["stope"] == stope.id.to_string());
            assert_near(own().map(|row| figure(row, "tonnes") * figure(row, "grade")).sum(), stope.metal);
            assert_near(own().map(|row| figure(row, "tonnes")).sum(), stope.tonnes);
            assert_near(own().map(|row| figure(row, "x") / 8.0).sum(), stope.min[0].midpoint(stope.max[0]));
            assert!(own().all(|row| row["level"] == stope.level.to_string()));
        }
    }
}

#[test]
fn a_result_from_another_model_flags_no_blocks() {
    let mixed = Solved { result: Solved::turned(30.0).result, ..Solved::turned(0.0) };
    let refusal = mixed.with(Format::Blocks, &ReportExtras::default()).unwrap_err();
    assert!(refusal.to_string().contains("does not lie on this model's blocks"), "{refusal}");
}

#[test]
fn the_mesh_encloses_the_stopes_with_its_faces_outwards() {
    for degrees in [0.0, 30.0] {
        let text = Solved::turned(degrees).text(Format::Obj);
        let records = |kind: &'static str| {
            let numbers = |rest: &str| rest.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<f64>>();
            text.lines().filter_map(move |line| line.strip_prefix(kind)).map(numbers)
        };
        let vertices: Vec<_> = records("v ").map(|v| [0, 1, 2].map(|axis| v[axis] - ORIGIN[axis])).collect();
        let signed_volume = |face: Vec<f64>| {
            let [a, b, c] = [0, 1, 2].map(|corner| vertices[face[corner] as usize - 1]);
            (0..3)
                .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                .sum::<f64>()
        };
        assert_near(records("f ").map(signed_volume).sum::<f64>() / 6.0 / 8_000.0, 4.0);
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let (zone, access) = ("=<i>Óxido", "<script>\n0\nLINE");
    let solved = Solved::new(blocks(0.0, zone), |scenario| {
        scenario["zones"][0]["name"] = json!(zone);
        scenario["accesses"][0]["name"] = json!(access);
    });
    for format in [Format::Stopes, Format::Blocks] {
        assert!(solved.text(format).starts_with('\u{feff}'));
        assert!(solved.rows(format).iter().all(|row| row["zone"] == "'=<i>Óxido"));
    }
    for format in [Format::Dxf, Format::DxfFaces, Format::Obj] {
        assert_eq!(solved.text(format), Solved::turned(0.0).text(format));
    }
    let picture = solved.text(Format::Picture);
    assert!(
        picture.starts_with("<svg") && !picture.contains("<script") && picture.contains("&#60;script&#62;")
    );
    // The legend has one too.
    assert_eq!(picture.matches("class=\"shadow\"").count(), solved.result.design().stopes.len() + 1);
    let report = solved.text(Format::Report);
    assert!(["<script", "<i>Ó", "<u>", "pit/"].iter().all(|markup| !report.contains(markup)));
    assert!(
        ["&#60;script&#62;", "&#60;i&#62;Óxido", "&#60;u&#62;mine.csv"]
            .iter()
            .all(|text| report.contains(text))
    );
}

#[test]
fn the_report_claims_only_what_was_proven() {
    let mut solved = Solved::turned(0.0);
    assert!(solved.text(Format::Report).contains("Proven optimal"));
    let proven = solved.result.solution().unwrap().clone();
    for (status, words) in [(Status::Stopped, "was stopped"), (Status::TimeLimit, "time limit")] {
        solved.result = Outcome::Solved(Box::new(stopewise::solver::Solution {
            status,
            gap: 0.012_341,
            ..proven.clone()
        }));
        let report = solved.text(Format::Report);
        assert!(report.contains(words) && report.contains("within 1.235%") && !report.contains("optimal"));
    }
    solved.result = Outcome::Unproven(Box::new(proven.design));
    let report = solved.text(Format::Report);
    assert!(report.contains("no proof") && !report.contains("Proven"));
}

#[test]
fn the_report_says_what_its_risk_rests_on() {
    let estimate = |scenario: &mut Value| scenario["columns"]["grades"] = json!(["au_2"]);
    let single = Solved::new(blocks(0.0, "lode"), estimate);
    let report = single.text(Format::Report);
    assert!(
        report.contains("No risk was measured") && !report.contains("P10") && !report.contains("Chance of")
    );
    assert_eq!(single.rows(Format::Stopes)[0]["loss_probability"], "");

    let assumed = Solved::new(blocks(0.0, "lode"), |scenario| {
        estimate(scenario);
        scenario["uncertainty"] = json!({ "coefficient_of_variation": 0.3, "ranges": [20, 20, 20] });
    });
    let report = assumed.text(Format::Report);
    assert!(report.contains("generated from assumed uncertainty") && report.contains("P10"));
}

#[test]
fn the_report_takes_a_picture_and_nothing_else_in_its_place() {
    let solved = Solved::turned(0.0);
    let extras = |url: &str| ReportExtras { picture: Some(url.into()), ..ReportExtras::default() };
    let report = solved.with(Format::Report, &extras("data:image/png;base64,AAAA")).unwrap();
    assert!(report.contains("src=\"data:image/png;base64,AAAA\""));
    for url in ["picture.png", "data:image/png;base64,\"><b>", "data:image/svg+xml;base64,AAAA"] {
        assert!(solved.with(Format::Report, &extras(url)).is_err(), "{url}");
    }
}

#[test]
fn an_empty_design_downloads_and_says_why() {
    let solved = Solved::new(blocks(0.0, "lode"), |scenario| scenario["economics"]["price"] = json!(1));
    assert!(solved.text(Format::Report).contains("break-even grade is 100 g/t"));
    assert!(!solved.text(Format::Picture).contains("NaN"));
    assert_eq!((solved.rows(Format::Stopes).len(), solved.rows(Format::Blocks).len()), (0, 48));
    assert!(solved.text(Format::Dxf).ends_with("EOF\r\n") && !solved.text(Format::Obj).contains("\nv "));
}

#[test]
fn the_stopes_table_says_when_its_risk_is_assumed() {
    let assumed = Solved::new(blocks(0.0, "lode"), |scenario| {
        scenario["columns"]["grades"] = json!(["au_2"]);
        scenario["uncertainty"] =
            json!({ "coefficient_of_variation": 0.3, "ranges": [20, 20, 20], "realisations": 4 });
    });
    assert_eq!(assumed.rows(Format::Stopes)[0]["assumed_uncertainty"], "yes");
}
