//! The site's files, and what the page draws of it.

use super::{Engine, InputFile};
use crate::blocks::vectors::{Triangle, minus};
use crate::blocks::{Grid, MeshFile, Point};
use crate::candidates::{Footing, OldWorkings, Terrain};
use crate::error::{Problem, Result};
use crate::scenario::names::quoted;
use crate::scenario::{ForbiddenGround, SiteSettings, Surface, mesh_key};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

/// The surface is drawn from this many squares along each side, however many triangles it has.
const SQUARES: usize = 96;
/// It is drawn past the model, by this share of the model's longer side.
const SURFACE_MARGIN: f64 = 0.1;
/// Forbidden ground is drawn that far from the model at most.
const FORBIDDEN_MARGIN: f64 = 1.0;
/// A picture of forbidden ground has no more triangles, which take 36 bytes each.
const MOST_DRAWN: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct MeshSummary {
    pub triangles: usize,
    /// Whether it is meant as solids, closed or not, and not as a surface.
    pub solid: bool,
}

impl Engine {
    /// Replaces the files of meshes. The model stays in memory.
    pub fn use_meshes(&self, files: Vec<Box<dyn InputFile>>) {
        let shelved = |file: Box<dyn InputFile>| MeshFile::new(file.name().into(), move || file.source());
        self.meshes.stock(files.into_iter().map(shelved));
    }

    pub fn describe_mesh(&self, name: &str) -> Result<MeshSummary> {
        let mesh = self.meshes.mesh(name).map_err(Problem::new)?;
        Ok(MeshSummary { triangles: mesh.count(), solid: mesh.looks_solid() })
    }

    /// The given meshes that a scenario, which may be unfinished, does not name.
    fn unused_meshes(&self, scenario: &Value) -> Vec<String> {
        let named: Vec<String> = SiteSettings::files_of_draft(scenario).map(mesh_key).collect();
        self.given_meshes.iter().filter(|name| !named.contains(&mesh_key(name))).cloned().collect()
    }

    pub(super) fn unused_mesh_warnings(&self, scenario: &Value) -> Vec<String> {
        let warning = |name: &String| {
            format!("{} is not used, because the scenario's site does not name it.", quoted(name))
        };
        self.unused_meshes(scenario).iter().map(warning).collect()
    }

    /// The scenario's site, with each mesh that it does not name yet: solids as forbidden ground, and another as the
    /// surface if there is none.
    pub fn site_with_meshes(&self, scenario: &Value) -> Result<Option<SiteSettings>> {
        let mut site = SiteSettings::of_draft(scenario)?;
        for name in self.unused_meshes(scenario) {
            let (is_solid, site) = (self.describe_mesh(&name)?.solid, site.get_or_insert_default());
            if is_solid {
                site.forbidden.push(ForbiddenGround { file: Some(name), ..Default::default() });
            } else {
                site.surface.get_or_insert(Surface { file: Some(name), ..Default::default() });
            }
        }
        Ok(site)
    }

    /// The different values in a column that the scenario's site names.
    pub(super) fn column_values(&self, scenario: &Value, column: &str) -> Result<Vec<String>> {
        let model = &self.inspect(scenario)?.model;
        Ok(model.site.column(column).into_iter().flatten().flat_map(|marks| marks.names.clone()).collect())
    }

    /// The surface's triangles, from the grid's origin in the user's axes and unit, and its elevation at each of
    /// `places`. The picture takes in those of them that are near.
    pub(super) fn surface_picture(
        &self,
        scenario: &Value,
        places: &[[f64; 2]],
    ) -> Result<(Vec<Triangle>, Vec<Option<f64>>)> {
        let (model, site) = (
            &self.inspect(scenario)?.model,
            part_of_site(json!({ "surface": scenario["site"]["surface"] }))?,
        );
        let Some(surface) = site.surface else { return Ok((Vec::new(), vec![None; places.len()])) };
        let (grid, terrain) = (&model.grid, Terrain::new(model, &surface, &mut Vec::new())?);
        let places: Vec<Point> = places.iter().map(|&[x, y]| grid.to_local([x, y, 0.0])).collect();
        let elevation = |&at: &Point| Some(grid.to_user([0.0, 0.0, terrain.height(at)?])[2]);

        let Footing(reach) = around_model(grid, FORBIDDEN_MARGIN);
        let near = places
            .iter()
            .filter(|at| (0..2).all(|axis| (reach[axis][0]..reach[axis][1]).contains(&at[axis])));
        let plan = match surface.air_blocks {
            true => around_model(grid, 0.0).core(),
            false => Footing::around(near.copied().chain(around_model(grid, 0.0).corners()))
                .grown(SURFACE_MARGIN * longer_side(grid)),
        };
        let node = |at: usize| {
            let [x, y, _] =
                plan.at([at % (SQUARES + 1), at / (SQUARES + 1)].map(|step| step as f64 / SQUARES as f64));
            Some(in_scene(grid, [x, y, terrain.height([x, y, 0.0])?]))
        };
        let nodes: Vec<Option<Point>> = (0..(SQUARES + 1).pow(2)).map(node).collect();
        let square = |at: usize| {
            let first = at / SQUARES * (SQUARES + 1) + at % SQUARES;
            let [a, b, c, d] = [0, 1, SQUARES + 2, SQUARES + 1].map(|step| nodes[first + step]);
            Some([[a?, b?, c?], [a?, c?, d?]])
        };
        Ok((
            (0..SQUARES * SQUARES).filter_map(square).flatten().collect(),
            places.iter().map(elevation).collect(),
        ))
    }

    /// The faces of the forbidden ground, placed as the surface's. An entry with a problem is left out.
    pub(super) fn forbidden_picture(&self, scenario: &Value) -> Result<Vec<Triangle>> {
        let (model, mut faces) = (&self.inspect(scenario)?.model, Vec::new());
        for entry in scenario["site"]["forbidden"].as_array().into_iter().flatten() {
            let grounds = part_of_site(json!({ "forbidden": [entry] })).unwrap_or_default().forbidden;
            for ground in
                grounds.iter().flat_map(|ground| OldWorkings::new(model, 0, ground, &mut Vec::new()))
            {
                let near =
                    ground.faces(around_model(&model.grid, FORBIDDEN_MARGIN)).take(MOST_DRAWN - faces.len());
                faces.extend(near.map(|face| face.map(|corner| in_scene(&model.grid, corner))));
            }
        }
        Ok(faces)
    }
}

/// Checks one part of a site alone, so that a fault in another does not hide it.
fn part_of_site(part: Value) -> Result<SiteSettings> {
    Ok(SiteSettings::of_draft(&json!({ "site": part }))?.unwrap_or_default())
}

fn longer_side(grid: &Grid) -> f64 {
    (grid.counts[0] as f64 * grid.size[0]).max(grid.counts[1] as f64 * grid.size[1])
}

fn around_model(grid: &Grid, share: f64) -> Footing {
    Footing([0, 1].map(|axis| [0.0, grid.counts[axis] as f64 * grid.size[axis]]))
        .grown(share * longer_side(grid))
}

fn in_scene(grid: &Grid, local: Point) -> Point {
    minus(grid.to_user(local), grid.origin)
}
