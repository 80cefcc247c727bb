use super::*;
use std::cell::RefCell;
use std::io::{self, Cursor, Write};
use std::rc::Rc;
use stopewise::engine::{Project, Run, is_project, open_project};
use stopewise::error::Result;

/// Saved by the first release. It must open in every later one, so it is never written again.
const VERSION_1: &[u8] = include_bytes!("../../fixtures/project-v1.stopewise");

type Files = Vec<(String, Vec<u8>)>;

/// Writes to the last of the files.
struct Last(Rc<RefCell<Files>>);

impl Write for Last {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().last_mut().unwrap().1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn open(bytes: &[u8]) -> Result<(Project, Files)> {
    let files = Rc::new(RefCell::new(Files::new()));
    let project = open_project(file("saved.stopewise", bytes).as_ref(), &|name| {
        files.borrow_mut().push((name.into(), Vec::new()));
        Box::new(Last(Rc::clone(&files)))
    })?;
    Ok((project, files.take()))
}

fn save(engine: &Engine, project: &Project) -> Vec<u8> {
    let mut bytes = Vec::new();
    engine.save_project(project, &mut bytes).unwrap();
    bytes
}

fn zip_of(path: &str, content: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_project_reopens_whole() {
    let result = solve(&mine(), &scenario());
    let design = Outcome::Unproven(Box::new(result.design().clone()));
    let project = Project {
        scenario: json!({ "economics": { "price": "not typed yet" } }),
        result: Some(Run { name: String::new(), scenario: scenario(), result, schedule: None }),
        pinned: vec![Run { name: "Base case".into(), scenario: scenario(), result: design, schedule: None }],
        workspace: json!({ "assumed": ["density"] }),
    };
    // Two files may have one name, and a file need not be text.
    let files: Files =
        vec![("año 1.csv".into(), blocks(0.0, "lode").into()), ("año 1.csv".into(), vec![0, 255])];
    let engine = Engine::new(files.iter().map(|(name, bytes)| file(name, bytes)).collect());
    let (reopened, unpacked) = open(&save(&engine, &project)).unwrap();
    assert_eq!((json!(reopened), unpacked), (json!(project), files));
}

#[test]
fn a_project_of_version_1_opens_and_solves_to_its_stored_result() {
    let (project, files) = open(VERSION_1).unwrap();
    let stored = project.result.unwrap();
    assert_near(stored.result.solution().unwrap().design.objective, OBJECTIVE);
    assert_eq!(
        (project.pinned[0].name.as_str(), &project.workspace["assumed"]),
        ("Base case", &json!(["density"]))
    );
    let engine = Engine::new(files.iter().map(|(name, bytes)| file(name, bytes)).collect());
    let mut stopes = solve(&engine, &project.scenario).design().stopes.clone();
    // Version 1 stored no radii and no metals.
    stopes
        .iter_mut()
        .for_each(|stope| (stope.hydraulic_radius, stope.metals, stope.value_per_tonne) = Default::default());
    assert_eq!(stopes, stored.result.design().stopes);
}

#[test]
fn a_newer_project_is_refused_as_newer() {
    let refusal =
        open(&zip_of("stopewise-project.json", r#"{ "version": 2, "files": "elsewhere" }"#)).unwrap_err();
    assert!(refusal.to_string().contains("newer Stopewise"), "{refusal}");
}

#[test]
fn a_damaged_project_never_opens_with_other_content() {
    let whole = open(VERSION_1).unwrap();
    for place in (0..VERSION_1.len()).step_by(3) {
        let mut bytes = VERSION_1.to_vec();
        bytes[place] ^= 0x55;
        assert!(open(&bytes).ok().is_none_or(|opened| opened == whole), "byte {place}");
        assert!(open(&VERSION_1[..place]).is_err(), "cut at {place}");
    }
}

#[test]
fn a_zipped_model_is_no_project() {
    let kinds = [VERSION_1.to_vec(), zip_of("mine.csv", "x,y,z"), "x,y,z".into(), Vec::new()];
    assert_eq!(kinds.map(|bytes| is_project(file("any", bytes).as_ref())), [true, false, false, false]);
}
