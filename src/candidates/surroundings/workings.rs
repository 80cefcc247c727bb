//! One entry of the site's forbidden ground. Positions are local points of the grid.

use super::footing::Footing;
use super::placing::{compared, distance, open, place};
use crate::blocks::vectors::{Triangle, bounds, box_faces};
use crate::blocks::{BlockModel, CellBox, Grid, Mesh, Point};
use crate::candidates::axes::{Span, hull};
use crate::error::Problem;
use crate::scenario::ForbiddenGround;
use crate::scenario::names::{listed, quoted};
use crate::words::{number, same_name};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::cell::OnceCell;
use std::rc::Rc;

/// Where in a rectangle the inside of solids is sounded: away from the lines that drawn edges tend to follow.
const OFF_CENTRE: [f64; 2] = [0.414_213, 0.618_034];

type BoxTree = RTree<GeomWithData<Rectangle<[f64; 2]>, CellBox>>;

enum Body<'a> {
    Solids(Rc<Mesh>),
    /// The boxes of each value, and the same by their plan once that is needed.
    Rows(Vec<&'a [CellBox]>, OnceCell<BoxTree>),
}

pub struct OldWorkings<'a> {
    grid: &'a Grid,
    body: Body<'a>,
    pub standoff: f64,
    /// As a message names it.
    pub name: String,
}

impl<'a> OldWorkings<'a> {
    /// Of `site.forbidden[index]`.
    pub fn new(
        model: &'a BlockModel,
        index: usize,
        ground: &ForbiddenGround,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let path = format!("site.forbidden[{index}]");
        let (body, name) = match (&ground.file, ground.column.as_deref().unwrap_or_default()) {
            (Some(name), _) => (solids(model, &path, name, ground.standoff, warnings)?, quoted(name)),
            (None, column) => {
                (rows(model, &path, column, &ground.values, warnings)?, format!("column {}", quoted(column)))
            }
        };
        Ok(Self { grid: &model.grid, body, standoff: ground.standoff, name })
    }

    /// Adds the heights at which a rectangle is in it, or within `reach` of it.
    pub fn add_heights(&self, footing: Footing, reach: f64, heights: &mut Vec<Span>) {
        let around = footing.grown(reach);
        self.boxes(around)
            .filter_map(|row| footing.near_box(row, reach))
            .for_each(|span| unite(heights, span));
        let Body::Solids(mesh) = &self.body else { return };
        // At a height where no triangle is near, the rectangle is all inside or all outside.
        for stretch in mesh.inside(self.grid.to_user(footing.at(OFF_CENTRE))) {
            unite(heights, stretch.map(|z| self.grid.to_local([0.0, 0.0, z])[2]));
        }
        for triangle in self.triangles(around) {
            let is_new = |most: &Span| !heights.iter().any(|known| hull(*known, *most) == *known);
            if footing.near_box(bounds(triangle), reach).filter(is_new).is_some() {
                footing.near_triangle(triangle, reach).into_iter().for_each(|span| unite(heights, span));
            }
        }
    }

    pub fn holds(&self, point: Point) -> bool {
        let within = |[from, to]: Span, at: f64| from < at && at < to;
        match &self.body {
            Body::Solids(mesh) => {
                let user = self.grid.to_user(point);
                mesh.inside(user).into_iter().any(|stretch| within(stretch, user[2]))
            }
            Body::Rows(..) => {
                self.boxes(Footing::of_point(point)).any(|[low, high]| within([low[2], high[2]], point[2]))
            }
        }
    }

    /// Its faces that may lie over or under a rectangle.
    pub fn faces(&self, footing: Footing) -> impl Iterator<Item = Triangle> {
        self.triangles(footing).chain(self.boxes(footing).flat_map(box_faces))
    }

    fn triangles(&self, footing: Footing) -> impl Iterator<Item = Triangle> {
        let mesh = if let Body::Solids(mesh) = &self.body { Some(mesh) } else { None };
        let near = mesh.into_iter().flat_map(move |mesh| mesh.near(footing.in_user_coordinates(self.grid)));
        near.map(|triangle| triangle.map(|corner| self.grid.to_local(corner)))
    }

    fn boxes(&self, Footing([x, y]): Footing) -> impl Iterator<Item = CellBox> {
        let planned = |&row @ [low, high]: &CellBox| {
            GeomWithData::new(Rectangle::from_corners([low[0], low[1]], [high[0], high[1]]), row)
        };
        let tree = match &self.body {
            Body::Rows(lists, tree) => Some(
                tree.get_or_init(|| RTree::bulk_load(lists.iter().copied().flatten().map(planned).collect())),
            ),
            Body::Solids(_) => None,
        };
        let plan = AABB::from_corners([x[0], y[0]], [x[1], y[1]]);
        tree.into_iter().flat_map(move |tree| tree.locate_in_envelope_intersecting(plan)).map(|row| row.data)
    }
}

/// Adds a stretch to some that do not meet each other.
fn unite(stretches: &mut Vec<Span>, mut new: Span) {
    stretches.retain(|&old| {
        let meets = old[0] <= new[1] && new[0] <= old[1];
        new = if meets { hull(new, old) } else { new };
        !meets
    });
    stretches.push(new);
}

fn solids<'a>(
    model: &BlockModel,
    path: &str,
    name: &str,
    standoff: f64,
    warnings: &mut Vec<String>,
) -> Result<Body<'a>, Problem> {
    let field = format!("{path}.file");
    let (mesh, name) = (open(model, &field, name, warnings)?, quoted(name));
    if let Some(&[from, to]) = mesh.open_edges.first() {
        let advice = if mesh.looks_solid() {
            "Close it where it was drawn"
        } else {
            "If it is the ground, make it the surface"
        };
        let message = format!(
            "{name} is not closed, so it has no inside: {} edges have a face on one side only, such as that from {} \
             to {}. {advice}",
            number(mesh.open_edges.len() as f64),
            place(from),
            place(to)
        );
        return Err(Problem::in_field(field, message));
    }
    let apart = distance(&mesh, &model.grid);
    if apart > standoff {
        warnings.push(format!(
            "{name} lies {} m from the model, so it forbids none of its blocks. {}",
            number(apart),
            compared(&mesh, &model.grid)
        ));
    }
    Ok(Body::Solids(mesh))
}

fn rows<'a>(
    model: &'a BlockModel,
    path: &str,
    column: &str,
    values: &[String],
    warnings: &mut Vec<String>,
) -> Result<Body<'a>, Problem> {
    let refuse = |key: &str, message: String| Problem::in_field(format!("{path}.{key}"), message);
    let marks = match model.site.column(column) {
        Some(marks) => marks.as_ref().map_err(|message| refuse("column", message.clone()))?,
        None => return Err(refuse("column", format!("the model has no column {}", quoted(column)))),
    };
    let find = |value: &String| marks.names.iter().position(|name| same_name(name, value));
    let absent: Vec<&String> = values.iter().filter(|value| find(value).is_none()).collect();
    let lack = format!(
        "block has {} in column {}, whose values are {}",
        listed(&absent),
        quoted(column),
        listed(&marks.names)
    );
    if absent.len() == values.len() {
        return Err(refuse("values", format!("no {lack}")));
    }
    warnings.extend((!absent.is_empty()).then(|| format!("No {lack}.")));
    Ok(Body::Rows(
        values.iter().filter_map(find).map(|name| &marks.boxes[name][..]).collect(),
        OnceCell::new(),
    ))
}
