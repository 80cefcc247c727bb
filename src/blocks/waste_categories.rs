//! Takes the grades out of the resource categories that are valued as waste. All that is then made of the model
//! values them as barren rock, with no further word of categories.

use super::{BlockModel, Categories, CategoryPart, Grades};
use crate::error::{Error, Problem, Result};
use crate::scenario::names::{did_you_mean, listed, quoted};
use crate::words::same_name;
use std::rc::Rc;

const FIELD: &str = "economics.waste_categories";

impl BlockModel {
    /// For each of the model's categories, whether it is among `names`. Fails on a name that the model lacks.
    pub fn flag_categories(&self, names: &[String]) -> Result<Vec<bool>> {
        let known = match (self.file_cells().categories, names) {
            (_, []) => return Ok(Vec::new()),
            (Some(categories), _) => categories,
            (None, _) => {
                let message = "the model has no resource class column; name one, or value no class as waste";
                return Err(Problem::in_field(FIELD, message).into());
            }
        };
        let lacking = names.iter().filter(|name| !known.names.iter().any(|own| same_name(own, name)));
        let problems = lacking.map(|name| {
            let hint = did_you_mean(name, known.names.iter().map(String::as_str)).unwrap_or(".".into());
            let (name, all) = (quoted(name), listed(known.present()));
            Problem::in_field(FIELD, format!("the model has no class {name}{hint} Its classes are {all}"))
        });
        Error::unless_empty(problems.collect())?;
        Ok(known.names.iter().map(|own| names.iter().any(|name| same_name(own, name))).collect())
    }

    /// The same model with no metal of any kind in the categories that have these names.
    pub fn valuing_as_waste(self: &Rc<Self>, names: &[String]) -> Result<Rc<Self>> {
        let is_waste = self.flag_categories(names)?;
        if is_waste.is_empty() {
            return Ok(Rc::clone(self));
        }
        let mut model = Self { before_waste: Some(Rc::clone(self)), ..Self::clone(self) };
        strip(&mut model.categories, &mut model.grades, &mut model.by_products, &is_waste);
        if let Some(rows) = &mut model.sub_cells {
            strip(&mut rows.categories, &mut rows.grades, &mut rows.by_products, &is_waste);
        }
        Ok(Rc::new(model))
    }
}

fn strip(
    categories: &mut Option<Rc<Categories>>,
    grades: &mut Grades,
    by_products: &mut [(String, Vec<f64>)],
    is_waste: &[bool],
) {
    let Some(categories) = categories.as_mut().map(Rc::make_mut) else { return };
    let mut kept: Vec<CategoryPart> = Vec::new();
    for row in 0..grades.blocks() {
        if !categories.parts(Some(row)).any(|part| is_waste[part.category]) {
            continue;
        }
        kept.clear();
        kept.extend(categories.parts(Some(row)).filter(|part| !is_waste[part.category]));
        for (realisation, grade) in grades.row_mut(row).iter_mut().enumerate() {
            *grade *= kept.iter().fold(0.0, |sum, part| sum + part.metal(realisation));
        }
        for (column, (_, grades)) in by_products.iter_mut().enumerate() {
            grades[row] *= kept.iter().fold(0.0, |sum, part| sum + part.by_product(column));
        }
    }
    categories.is_waste = is_waste.to_vec();
    categories.share_out_metals();
}
