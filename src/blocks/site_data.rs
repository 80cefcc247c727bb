//! What a scenario's site may draw on besides the blocks: files of meshes, columns of names, and the air.

use super::Source;
use super::marks::Marks;
use super::mesh::Mesh;
use super::skyline::Skyline;
use crate::error::Result;
use crate::scenario::mesh_key;
use crate::scenario::names::quoted;
use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

/// What was read, or else why not, in words.
pub type Found<T> = std::result::Result<T, String>;

/// A model shares it with those that are made from it.
#[derive(Clone, Default)]
pub struct SiteData {
    pub meshes: Rc<MeshShelf>,
    /// Each column that was asked for, by the name that it was asked for by.
    columns: Rc<Vec<(String, Found<Marks>)>>,
    pub(super) skyline: Rc<OnceCell<Skyline>>,
}

impl SiteData {
    pub fn of_columns(columns: Vec<(String, Found<Marks>)>) -> Self {
        Self { columns: Rc::new(columns), ..Self::default() }
    }

    pub fn column(&self, name: &str) -> Option<&Found<Marks>> {
        self.columns.iter().find(|(asked, _)| asked == name).map(|(_, marks)| marks)
    }
}

impl PartialEq for SiteData {
    fn eq(&self, other: &Self) -> bool {
        self.columns == other.columns
    }
}

impl fmt::Debug for SiteData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SiteData").field("columns", &self.columns).finish_non_exhaustive()
    }
}

/// The files of meshes that came with a model. They can change without the model being read again.
#[derive(Default)]
pub struct MeshShelf(RefCell<Vec<Rc<MeshFile>>>);

/// It is read when it is first needed.
pub struct MeshFile {
    pub name: String,
    pub open: Box<dyn Fn() -> Result<Source>>,
    mesh: OnceCell<Found<Rc<Mesh>>>,
}

impl MeshFile {
    pub fn new(name: String, open: impl Fn() -> Result<Source> + 'static) -> Self {
        Self { name, open: Box::new(open), mesh: OnceCell::new() }
    }

    fn read(&self) -> Found<Rc<Mesh>> {
        let source = (self.open)().map_err(|error| error.to_string())?;
        Mesh::read(source).map(Rc::new).map_err(|reason| format!("could not read {}: {reason}", self.name))
    }
}

impl MeshShelf {
    pub fn stock(&self, files: impl IntoIterator<Item = MeshFile>) {
        self.0.replace(files.into_iter().map(Rc::new).collect());
    }

    pub fn files(&self) -> Vec<Rc<MeshFile>> {
        self.0.borrow().clone()
    }

    pub fn mesh(&self, name: &str) -> Found<Rc<Mesh>> {
        let mut files = self.files();
        files.retain(|file| mesh_key(&file.name) == mesh_key(name));
        match &files[..] {
            [] => Err(format!("{} has not been opened; give it with the model's files", quoted(name))),
            [file, others @ ..] if others.iter().all(|other| other.name == file.name) => {
                file.mesh.get_or_init(|| file.read()).clone()
            }
            _ => Err(format!("more than one of the files is called {}; rename one", quoted(name))),
        }
    }
}
