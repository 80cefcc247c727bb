//! Fills in the units that the columns' names show, and asks about those that are not understood.

use super::columns::Mapping;
use super::findings::Findings;
use super::header::Column;
use crate::scenario::names::quoted;
use crate::scenario::{GradeUnit, Input, LengthUnit, MassUnit, PriceUnit, Reading};

pub fn detect(columns: &[Column], mapping: &Mapping, reading: &mut Reading, findings: &mut Findings) {
    let input = &mut reading.input;
    lengths(columns, mapping, input, findings);
    input.density_unit =
        input.density_unit.or(mapping.density.and_then(|column| columns[column].density_unit()));
    if let Some(column) = mapping.tonnes.filter(|_| input.mass_unit.is_none()) {
        mass(&columns[column], input, findings);
    }
    let Some(&column) = mapping.grades.first() else { return };
    if input.grade_unit.is_none() && input.contained_metal.is_none() && !findings.is_open("columns.grades") {
        grade(&columns[column], reading, findings);
    }
    let input = &reading.input;
    let of_whole_block = (input.contained_metal == Some(PriceUnit::Money)).then_some(GradeUnit::Money);
    reading.grade_unit = reading.grade_unit.or(input.grade_unit).or(of_whole_block);
    if input.length_unit.is_none()
        && input.grade_unit.or(reading.grade_unit) == Some(GradeUnit::OuncesPerShortTon)
    {
        findings
            .warn("Grades are in oz/ton, but lengths were taken as metres. If they are feet, set “Lengths”.");
    }
}

fn not_understood(column: &Column, unit: &str) -> String {
    format!("the unit {} of column {} is not understood", quoted(unit), quoted(&column.name))
}

fn lengths(columns: &[Column], mapping: &Mapping, input: &mut Input, findings: &mut Findings) {
    if let Some([.., z]) =
        mapping.axes.filter(|&[.., z]| columns[z].is_depth() && input.z_direction.is_none())
    {
        let message = format!(
            "column {} looks like a depth; give \"down\" if it rises downwards, or \"up\" if it is an elevation",
            quoted(&columns[z].name)
        );
        findings.ask("input.z_direction", message);
    }
    if input.length_unit.is_some() {
        return;
    }
    let lengths = || {
        mapping.axes.iter().flatten().chain(mapping.sizes.iter().flatten()).map(|&column| &columns[column])
    };
    if let Some(doubt) =
        lengths().find_map(|column| Some(not_understood(column, column.strange_length_unit()?)))
    {
        return findings.ask("input.length_unit", format!("{doubt}; lengths must be in metres or feet"));
    }
    input.length_unit = lengths().any(Column::is_in_feet).then_some(LengthUnit::Ft);
    findings.assume(if input.length_unit.is_some() {
        "Lengths are in feet, as the header says."
    } else {
        "Lengths are in metres."
    });
}

fn mass(column: &Column, input: &mut Input, findings: &mut Findings) {
    let name = quoted(&column.name);
    input.mass_unit = column.is_in_short_tons().then_some(MassUnit::ShortTon);
    if let Some(unit) = column.unit_like().filter(|_| !column.has_mass_unit()) {
        findings.ask(
            "input.mass_unit",
            format!("{}; masses must be in tonnes or short tons", not_understood(column, unit)),
        );
    } else if input.mass_unit.is_none() && input.length_unit == Some(LengthUnit::Ft) {
        findings.ask(
            "input.mass_unit",
            format!("the model is in feet, so column {name} could be in tonnes or in short tons"),
        );
    } else {
        let unit = if input.mass_unit.is_some() { "short tons" } else { "tonnes" };
        findings.assume(format!("Column {name} is each block's mass in {unit}."));
    }
}

fn grade(column: &Column, reading: &mut Reading, findings: &mut Findings) {
    let name = quoted(&column.name);
    let is_per_ton = |unit| matches!(unit, GradeUnit::OuncesPerShortTon | GradeUnit::OuncesPerTonne);
    let is_alike = |a: GradeUnit, b: GradeUnit| {
        a.grams_per_tonne() == b.grams_per_tonne() && (a == GradeUnit::Money) == (b == GradeUnit::Money)
    };
    let is_in_feet = reading.input.length_unit == Some(LengthUnit::Ft);
    let doubt = match (column.grade_unit(), reading.grade_unit, column.unit_like()) {
        (None, _, Some(unit))
            if unit.contains('/') || !(column.is_contained_metal() || column.has_currency()) =>
        {
            format!("{}; say which unit the file has", not_understood(column, unit))
        }
        _ if column.is_contained_metal() => {
            let message = format!(
                "column {name} looks like contained metal; give its unit. If it is a grade, set “Grades in the file”"
            );
            return findings.ask("input.contained_metal", message);
        }
        (_, Some(set), _) if column.has_either_ton() && is_per_ton(set) => return,
        _ if column.has_either_ton() && !is_in_feet => {
            format!("column {name} could be in oz/ton or in oz/tonne; say which")
        }
        (Some(named), None, _) => {
            reading.grade_unit = Some(named);
            return findings.assume(match named {
                GradeUnit::Money => {
                    format!("Column {name} is money per tonne, and is designed on in place of a grade.")
                }
                _ => format!("Grades are in {}, as the header says.", named.symbol()),
            });
        }
        (Some(named), Some(set), _) if !is_alike(named, set) => format!(
            "column {name} looks to be in {}, but “Grade unit” is {}; say which the file has",
            named.symbol(),
            set.symbol()
        ),
        _ => return,
    };
    findings.ask("input.grade_unit", doubt);
}
