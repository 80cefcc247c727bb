//! Which column holds what: as the scenario says, or else as the names and the first rows show.

mod assigner;
mod category;
mod grades;
mod mass;

use super::findings::Findings;
use super::header::{Column, Role, matches};
use super::table::{Head, parse_either};
use crate::error::{Error, Problem, Result};
use crate::scenario::names::listed;
use crate::scenario::{Columns, Coordinates, Reading};
use assigner::{Assigner, cells, is_numeric};

/// Places in a row.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    /// None for a grid file, which lists values alone.
    pub axes: Option<[usize; 3]>,
    /// What the names of the axes say that they hold, if it is not centroids.
    pub coordinates: Option<Coordinates>,
    pub sizes: [Option<usize>; 3],
    pub density: Option<usize>,
    pub tonnes: Option<usize>,
    pub proportion: Option<usize>,
    pub volume: Option<usize>,
    pub zone: Option<usize>,
    /// It still counts as unused, since no figure needs it, and a row may end before it.
    pub category: Option<usize>,
    pub realisation: Option<usize>,
    pub variance: Option<usize>,
    pub grades: Vec<usize>,
    pub validation: Vec<usize>,
    pub by_products: Vec<usize>,
}

const AXIS_KEYS: [&str; 3] = ["x", "y", "z"];
const SIZE_KEYS: [&str; 3] = ["size_x", "size_y", "size_z"];

impl Mapping {
    pub fn new(
        head: &Head,
        reading: &Reading,
        by_products: &[String],
        findings: &mut Findings,
    ) -> Result<Self> {
        let given = &reading.columns;
        let mut assign = Assigner { head, jobs: vec![None; head.columns.len()], problems: Vec::new() };
        let (axis_names, size_names) =
            ([&given.x, &given.y, &given.z], [&given.size_x, &given.size_y, &given.size_z]);
        let mut axes = [0, 1, 2].map(|axis| assign.given(AXIS_KEYS[axis], axis_names[axis]));
        let mut map = Self {
            sizes: [0, 1, 2].map(|axis| assign.given(SIZE_KEYS[axis], size_names[axis])),
            density: assign.given("density", &given.density),
            tonnes: assign.given("tonnes", &given.tonnes),
            proportion: assign.given("proportion", &given.proportion),
            volume: assign.given("volume", &given.volume),
            zone: assign.given("zone", &given.zone),
            realisation: assign.given("realisation", &given.realisation),
            variance: assign.given("variance", &given.variance),
            grades: assign.list(&given.grades, |index| format!("columns.grades[{index}]")),
            validation: assign
                .list(&given.validation_grades, |index| format!("columns.validation_grades[{index}]")),
            by_products: assign.list(by_products, |index| format!("economics.by_products[{index}].column")),
            ..Self::default()
        };

        for axis in 0..3 {
            if axis_names[axis].is_none() {
                axes[axis] = assign.detect_along(AXIS_KEYS[axis], axis, false);
            }
            if size_names[axis].is_none() {
                map.sizes[axis] = assign.detect_along(SIZE_KEYS[axis], axis, true);
            }
        }
        let is_grid = reading.input.grid.is_some() || head.header_line.is_none();
        if axes == [None; 3] && !is_grid && !head.has_names() {
            axes = unnamed_axes(&mut assign, findings);
        }
        map.place(axes, is_grid, &mut assign);
        map.detect_values(given, &mut assign);
        mass::detect(&mut map, given, &mut assign, findings);
        Error::unless_empty(assign.problems.clone())?;
        let named_category = given.category.as_deref().filter(|name| !name.trim().is_empty());
        map.category = named_category.and_then(|name| category::given(name, &mut assign));
        if given.grades.is_empty() {
            map.grades = grades::detect(&head.columns, &assign.free_numbers(), findings);
        }
        if given.category.is_none() {
            map.category = category::detect(&assign, &map.grades);
        }
        if let (None, [grade]) = (&given.variance, &map.grades[..]) {
            let rank = |column, named: &Column| {
                (named.is_variance()
                    && !named.is_other_metal(&head.columns[*grade])
                    && is_numeric(head, column))
                .then_some(0)
            };
            map.variance = assign.detect("variance", rank);
        }
        Ok(map)
    }

    fn place(&mut self, axes: [Option<usize>; 3], is_grid: bool, assign: &mut Assigner) {
        let columns = &assign.head.columns;
        if let [Some(x), Some(y), Some(z)] = axes {
            self.axes = Some([x, y, z]);
            let all = |role| {
                [x, y, z].iter().all(|&axis| columns[axis].along.is_some_and(|along| along.role == role))
            };
            let kinds = [(Role::Index, Coordinates::Indices), (Role::Corner, Coordinates::Corners)];
            self.coordinates = kinds.into_iter().find(|&(role, _)| all(role)).map(|(_, kind)| kind);
        } else if axes != [None; 3] || !is_grid {
            for axis in (0..3).filter(|&axis| axes[axis].is_none()) {
                let field = format!("columns.{}", AXIS_KEYS[axis]);
                let names = listed(columns.iter().map(|column| &column.name));
                let hint = if axes == [None; 3] && axis == 0 {
                    ". For a list of values in grid order, set “Blocks along x, y, z”"
                } else {
                    ""
                };
                let message = format!(
                    "no column is known as the {} coordinate; name one of {names}{hint}",
                    AXIS_KEYS[axis]
                );
                if assign.problems.iter().all(|problem| problem.field.as_ref() != Some(&field)) {
                    assign.problems.push(Problem::in_field(field, message));
                }
            }
        }
    }

    fn detect_values(&mut self, given: &Columns, assign: &mut Assigner) {
        let head = assign.head;
        // Naming one of density and tonnes says which of the two to trust.
        if given.density.is_none() && self.tonnes.is_none() {
            self.density = assign
                .detect("density", |column, named| named.density_rank().filter(|_| is_numeric(head, column)));
        }
        if given.tonnes.is_none() && given.density.as_ref().is_none_or(|name| name.trim().is_empty()) {
            self.tonnes = assign
                .detect("tonnes", |column, named| named.tonnes_rank().filter(|_| is_numeric(head, column)));
        }
        if given.volume.is_none() && self.proportion.is_none() {
            let is_volume = |&column: &usize| head.columns[column].is_volume();
            let first = assign.free_numbers().into_iter().find(is_volume);
            self.volume = first.and_then(|column| assign.take("columns.volume", column));
        }
        if given.zone.is_none() {
            self.zone = assign.detect("zone", |_, named| named.zone_rank());
        }
        if given.realisation.is_none() {
            // A column called "sim" that has decimals is a simulated grade.
            let counts = |column| {
                cells(head, column).all(|cell| {
                    parse_either(cell).is_none_or(|number| number.fract() == 0.0 && number >= 0.0)
                })
            };
            let has_other = assign.free_numbers().len() > 1 || !self.grades.is_empty();
            let rank = |column, named: &Column| {
                named
                    .realisation_rank()
                    .filter(|_| counts(column) && (has_other || !is_numeric(head, column)))
            };
            self.realisation = assign.detect("realisation", rank);
        }
    }

    /// The columns, of so many, that have no job.
    pub fn unused(&self, columns: usize) -> Vec<usize> {
        let singles = [
            self.density,
            self.tonnes,
            self.proportion,
            self.volume,
            self.zone,
            self.realisation,
            self.variance,
        ];
        let lists = [&self.grades, &self.validation, &self.by_products];
        let mut is_used = vec![false; columns];
        let used = self.axes.iter().flatten().chain(self.sizes.iter().chain(&singles).flatten());
        used.chain(lists.into_iter().flatten()).for_each(|&column| is_used[column] = true);
        (0..columns).filter(|&column| !is_used[column]).collect()
    }

    /// The mapping as settings that would give it again.
    pub fn settings(&self, columns: &[Column], given: &Columns) -> Columns {
        let name = |column: usize| match matches(columns, &columns[column].name)[..] {
            [_] => columns[column].name.clone(),
            _ => format!("column {}", column + 1),
        };
        let one = |column: Option<usize>, given: &Option<String>| column.map(name).or(given.clone());
        let axis = |axis: usize| self.axes.map(|axes| name(axes[axis]));
        Columns {
            x: axis(0),
            y: axis(1),
            z: axis(2),
            size_x: one(self.sizes[0], &given.size_x),
            size_y: one(self.sizes[1], &given.size_y),
            size_z: one(self.sizes[2], &given.size_z),
            density: one(self.density, &given.density),
            tonnes: one(self.tonnes, &given.tonnes),
            proportion: one(self.proportion, &given.proportion),
            volume: one(self.volume, &given.volume),
            zone: one(self.zone, &given.zone),
            category: one(self.category, &given.category),
            grades: self.grades.iter().copied().map(name).collect(),
            validation_grades: self.validation.iter().copied().map(name).collect(),
            realisation: one(self.realisation, &given.realisation),
            variance: one(self.variance, &given.variance),
        }
    }
}

/// Without names, the coordinates are the first three columns of numbers after any that counts the rows.
fn unnamed_axes(assign: &mut Assigner, findings: &mut Findings) -> [Option<usize>; 3] {
    let mut free = assign.free_numbers();
    let first: Vec<f64> = cells(assign.head, 0).filter_map(|cell| parse_either(cell)).collect();
    if free.len() > 3
        && (0..assign.jobs.len()).filter(|&column| is_numeric(assign.head, column)).count() > 4
        && free[0] == 0
        && first.len() > 3
        && first.windows(2).all(|pair| pair[1] > pair[0] && pair[0].fract() == 0.0)
    {
        assign.take("the row's number", free.remove(0));
    }
    let [x, y, z, ..] = free[..] else { return [None; 3] };
    findings.warn(format!(
        "The file has no header, so columns {}, {} and {} were taken as x, y and z. If they are not, set \
         “Column names”.",
        x + 1,
        y + 1,
        z + 1
    ));
    [(0, x), (1, y), (2, z)]
        .map(|(axis, column)| assign.take(&format!("columns.{}", AXIS_KEYS[axis]), column))
}
