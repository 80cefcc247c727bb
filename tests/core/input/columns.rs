use super::realisations::with_columns;
use super::*;

#[test]
fn assays_and_oxides_are_grades_like_any_metal() {
    for names in ["TCu,Mo", "ASCu,Mo", "U3O8,Mo", "WO3,Sn", "AuFA,Ag", "Li2O_pct,Fe"] {
        asks(with_columns(names), json!({}), "columns.grades");
    }
    for names in ["TREO,moisture_pct", "TCu,Cu_KVar", "U3O8,other"] {
        is_standard(&read(with_columns(names), json!({})));
    }
}

#[test]
fn a_column_that_lost_to_the_grade_is_named() {
    let iron = read(with_columns("Fe,SiO2,Al2O3"), json!({}));
    is_standard(&iron);
    says(&iron.1.warnings, "from \"Fe\", and not from \"SiO2\", \"Al2O3\"");
    assert_eq!(read(with_columns("au,rocktype"), json!({})).1.warnings, [""; 0]);
}

/// The standard model, whose blocks are 1,000 m³, with the same further cells in each row.
fn with_mass(names: &str, cells: &str) -> String {
    table(&format!("x,y,z,au,{names}\n"), |b| format!("{},{},{},{},{cells}", b.x, b.y, b.z, b.grade))
}

#[test]
fn the_only_qualified_density_or_tonnes_is_used() {
    let densities = ["density_insitu", "SG_dry", "bulk_dens", "RD", "SGDRY"].map(|name| (name, "3"));
    for (name, cell) in densities.into_iter().chain([("tonnes_total", "3000"), ("dry_tonnes", "3000")]) {
        let (_, inspection) = read(with_mass(name, cell), json!({"density": 2}));
        assert_eq!(inspection.tonnes, Some(72_000.0), "{name}");
    }
    for name in ["cost_per_tonne", "nsr_tonne", "drill_density", "sg_var"] {
        let (_, inspection) = read(with_mass(name, "3"), json!({"density": 2}));
        assert_eq!(inspection.tonnes, Some(48_000.0), "{name}");
    }
}

#[test]
fn a_doubtful_density_or_tonnes_is_asked_about() {
    let two = with_mass("sg_wet,sg_dry", "3.2,3");
    asks(&two, json!({}), "columns.density");
    assert_eq!(read(&two, json!({"columns": {"density": "sg_dry"}})).1.tonnes, Some(72_000.0));
    assert_eq!(read(&two, json!({"columns": {"density": ""}, "density": 2})).1.tonnes, Some(48_000.0));
    asks(with_mass("ore_tonnes", "900"), json!({}), "columns.tonnes");
    let (_, inspection) = read(with_mass("sg,ore_tonnes", "3,900"), json!({}));
    assert_eq!(inspection.tonnes, Some(72_000.0));
    says(&inspection.warnings, "not taken from \"ore_tonnes\"");
}
