//! The project file: a zip of a manifest, the scenario, and the model's and the site's files as they were given.

use super::files::base_name;
use super::{Engine, InputFile, failed_read, failed_write};
use crate::blocks::ReadSeek;
use crate::error::{Error, Problem, Result};
use crate::export::Outcome;
use crate::export::Zipper;
use crate::scenario::{Scenario, SiteSettings, mesh_key};
use crate::schedule::Schedule;
use flate2::Compression;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::fmt::Display;
use std::io::{self, BufReader, Read, Write};
use zip::ZipArchive;

/// The project format that this release writes.
const VERSION: u64 = 1;
const MANIFEST: &str = "stopewise-project.json";
const SCENARIO: &str = "scenario.json";
/// Far above any real manifest, and small enough to parse in wasm's memory.
const JSON_BYTES: u64 = 256 << 20;
/// A small zip can unpack to any size, and the page holds what comes out.
const MODEL_BYTES: u64 = u32::MAX as u64;

/// All of a project but its model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Project {
    /// The settings as they stood, which may be unfinished.
    #[schemars(with = "Scenario")]
    pub scenario: Value,
    /// The latest result. Its scenario may be an earlier one.
    pub result: Option<Run>,
    pub pinned: Vec<Run>,
    /// Whatever else the page keeps.
    pub workspace: Value,
}

/// A result, and the scenario that gave it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Run {
    #[serde(default)]
    pub name: String,
    #[schemars(with = "Scenario")]
    pub scenario: Value,
    pub result: Outcome,
    /// The result's schedule, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub schedule: Option<Schedule>,
}

#[derive(Serialize, Deserialize)]
struct Member {
    /// As the user named it.
    name: String,
    /// Its place in the zip.
    path: String,
}

type Archive = ZipArchive<BufReader<Box<dyn ReadSeek>>>;

impl Engine {
    pub fn save_project(&self, project: &Project, out: &mut dyn Write) -> Result<()> {
        let Project { scenario, result, pinned, workspace } = project;
        let scenarios = result.iter().chain(pinned).map(|run| &run.scenario).chain([scenario]);
        let named: Vec<String> = scenarios.flat_map(SiteSettings::files_of_draft).map(mesh_key).collect();
        let mut meshes = self.meshes.files();
        meshes.retain(|mesh| named.contains(&mesh_key(&mesh.name)));
        let names = self.files.iter().map(|file| ("model", file.name()));
        let names = names.chain(meshes.iter().map(|mesh| ("site", &mesh.name[..])));
        let member = |(number, (folder, name)): (usize, (&str, &str))| Member {
            name: base_name(name).into(),
            path: format!("{folder}/{number}-{}", plain_name(base_name(name))),
        };
        let members: Vec<Member> = (1..).zip(names).map(member).collect();
        let manifest = json!({
            "version": VERSION, "files": members, "result": result, "pinned": pinned, "workspace": workspace,
        });

        // A model can be gigabytes, and saving cannot be stopped.
        let mut zip = Zipper::new(out, Compression::fast());
        for (path, content) in [(MANIFEST, &manifest), (SCENARIO, scenario)] {
            zip.add(path, &mut format!("{content:#}").as_bytes()).map_err(failed_write)?;
        }
        let sources =
            self.files.iter().map(|file| file.source()).chain(meshes.iter().map(|mesh| (mesh.open)()));
        for (Member { name, path }, source) in members.iter().zip(sources) {
            zip.add(path, &mut source?.bytes)
                .map_err(|error| Problem::new(format!("could not put {name} in the project: {error}")))?;
        }
        zip.finish().map_err(failed_write)
    }
}

/// A name in characters that every file system takes.
fn plain_name(name: &str) -> String {
    name.chars().map(|c| if c.is_alphanumeric() || "._-".contains(c) { c } else { '_' }).take(100).collect()
}

pub fn is_project(file: &dyn InputFile) -> bool {
    archive(file).is_ok()
}

/// Reads a project, and writes each of its model's files to what `create` gives for its name.
pub fn open_project(file: &dyn InputFile, create: &dyn Fn(&str) -> Box<dyn Write>) -> Result<Project> {
    let (name, mut zip) = (file.name(), archive(file)?);
    let manifest = read_json(&mut zip, MANIFEST).map_err(|error| damaged(name, error))?;
    match manifest["version"].as_u64() {
        Some(VERSION) => {}
        Some(version) if version > VERSION => {
            let message = format!(
                "{name} was saved by a newer Stopewise, in project format {version}, and this one reads up to \
                 {VERSION}. Open it with the newer one"
            );
            return Err(Problem::new(message).into());
        }
        _ => return Err(damaged(name, "it has no valid version")),
    }
    let members = Vec::<Member>::deserialize(&manifest["files"]).map_err(|error| damaged(name, error))?;
    let mut project = Project::deserialize(manifest).map_err(|error| damaged(name, error))?;
    project.scenario = read_json(&mut zip, SCENARIO).map_err(|error| damaged(name, error))?;

    let mut room = MODEL_BYTES;
    for member in members {
        let entry = zip.by_name(&member.path).map_err(|error| damaged(name, error))?;
        let mut out = create(&member.name);
        let copied = io::copy(&mut entry.take(room + 1), &mut out).map_err(|error| damaged(name, error))?;
        room = room.checked_sub(copied).ok_or_else(|| damaged(name, "it unpacks to more than 4 GB"))?;
        out.flush().map_err(failed_write)?;
    }
    Ok(project)
}

fn archive(file: &dyn InputFile) -> Result<Archive> {
    let (name, mut bytes) = (file.name(), file.source()?.bytes);
    let refusal = || Problem::new(format!("{name} is not a Stopewise project, or it was cut short")).into();
    // Looking for a zip's directory in a large text file would read all of it.
    let mut start = Vec::new();
    bytes.by_ref().take(2).read_to_end(&mut start).map_err(|error| failed_read(name, error))?;
    let zip = (start == b"PK").then(|| ZipArchive::new(BufReader::new(bytes)).ok()).flatten();
    zip.filter(|zip| zip.index_for_name(MANIFEST).is_some()).ok_or_else(refusal)
}

fn read_json(zip: &mut Archive, path: &str) -> io::Result<Value> {
    let text = io::read_to_string(zip.by_name(path)?.take(JSON_BYTES))?;
    Ok(serde_json::from_slice(text.as_bytes())?)
}

fn damaged(name: &str, cause: impl Display) -> Error {
    Problem::new(format!("the project {name} is damaged: {cause}")).into()
}
