//! Every figure of seeded mines against the oracle.

use super::mine::{BY_PRODUCTS, ClassedMine, MineKind};
use super::oracle::{Audit, Auditor, Tally, add, net_prices};
use super::{assert_close, engine, solve};
use pollster::block_on;
use serde_json::json;
use std::collections::BTreeMap;
use stopewise::layout::{Design, MetalRow, ReconciliationStep as Step};
use stopewise::schedule::ScheduleOptions;
use stopewise::solver::Unattended;

fn check_metals(metals: &[MetalRow], per_tonne: Option<f64>, value: f64, audits: &[&Audit]) {
    let sum = |of: &dyn Fn(&Audit) -> f64| audits.iter().map(|audit| of(audit)).sum::<f64>();
    let ore = sum(&|audit| audit.ore);
    let [cu, ag] = BY_PRODUCTS.map(|(column, grams, recovery, ..)| (Some(column), grams, recovery));
    let mut revenue = 0.0;
    for (place, (column, grams_per_tonne, recovery)) in [(None, 1.0, 0.9), cu, ag].into_iter().enumerate() {
        let grams = sum(&|audit| audit.total[place + 1]);
        revenue += grams * net_prices()[place];
        let Some(metal) = metals.get(place) else { continue };
        assert_eq!(metal.column.as_deref(), column);
        assert_close(metal.contained, grams, "contained");
        assert_close(metal.grade, grams / ore / grams_per_tonne, "grade");
        assert_close(metal.recovered, grams * recovery, "recovered");
        assert_close(metal.revenue, grams * net_prices()[place], "revenue");
    }
    assert_close(per_tonne.unwrap(), revenue / ore, "value per tonne");
    assert_close(
        metals.iter().map(|metal| metal.revenue).sum::<f64>() - sum(&|audit| audit.cost),
        value,
        "value",
    );
}

fn check_inventory(design: &Design, audits: &[Audit]) {
    let mut expected: BTreeMap<&str, Tally> = BTreeMap::new();
    for (class, amount) in audits.iter().flat_map(|audit| &audit.by_class) {
        add(expected.entry(class).or_default(), *amount, 1.0);
    }
    expected.retain(|_, amount| amount[0] > 1e-3);
    let order = ["Measured", "Indicated", "Inferred", "Unclassified", "Added dilution", "Below cut-off"];
    let names: Vec<&str> = design.inventory.iter().map(|row| &row.category[..]).collect();
    assert_eq!(names, order.into_iter().filter(|name| expected.contains_key(name)).collect::<Vec<_>>());
    for row in &design.inventory {
        let (name, own) = (&row.category, expected[&row.category[..]]);
        assert_close(row.tonnes, own[0], name);
        assert_close(row.metal, own[1], name);
        assert_close(row.grade, own[1] / own[0], name);
        assert_eq!(row.by_products.len(), design.metals.len() - 1);
        for (place, content) in row.by_products.iter().enumerate() {
            assert_close(content.metal, own[place + 2], name);
            assert_close(content.grade, own[place + 2] / own[0] / BY_PRODUCTS[place].1, name);
        }
    }
    assert_close(design.inventory.iter().map(|row| row.tonnes).sum(), design.risk.tonnes.mean, "tonnes");
    assert_close(design.inventory.iter().map(|row| row.metal).sum(), design.risk.metal.mean, "metal");
    design
        .valued_as_waste
        .iter()
        .for_each(|waste| assert_close(waste.tonnes, expected["Inferred"][0], "waste"));
}

/// Gives the steps that had anything in them.
fn check(kind: MineKind, seeds: impl IntoIterator<Item = u64>) -> Vec<Step> {
    let mut seen = Vec::new();
    for seed in seeds {
        println!("{kind:?}, seed {seed}");
        let mine = ClassedMine::new(kind, seed);
        let solution = solve(&engine(&[mine.csv()]), &mine.scenario);
        let auditors = [false, true].map(|by_sub_cell| Auditor::new(&mine, by_sub_cell));
        let audits: Vec<Audit> = solution
            .design
            .stopes
            .iter()
            .map(|stope| auditors[usize::from(stope.dips.is_some())].stope(stope))
            .collect();
        let stopes = || solution.design.stopes.iter().zip(&audits);
        stopes().for_each(|(stope, audit)| {
            check_metals(&stope.metals, stope.value_per_tonne, stope.value, &[audit])
        });
        for level in &solution.design.levels {
            let own: Vec<&Audit> =
                stopes().filter(|(stope, _)| stope.level == level.id).map(|(_, audit)| audit).collect();
            check_metals(&level.metals, level.value_per_tonne, level.value, &own);
        }
        let design = &solution.design;
        let value = design.stopes.iter().map(|stope| stope.value).sum();
        check_metals(&design.metals, design.value_per_tonne, value, &audits.iter().collect::<Vec<_>>());
        assert_eq!(design.valued_as_waste.is_some(), seed & 4 > 0);
        check_inventory(design, &audits);

        let lines =
            &design.reconciliation.as_ref().unwrap_or_else(|| panic!("{:?}", solution.warnings)).lines;
        seen.extend(lines.iter().filter(|line| line.tonnes.abs() > 1.0).map(|line| line.step));
        if kind == MineKind::Both {
            let fitted = design.stopes.iter().filter(|stope| stope.dips.is_some()).count();
            assert!((1..design.stopes.len()).contains(&fitted));
            continue;
        }
        let expected = auditors[usize::from(kind == MineKind::Walls)].reconciliation(design);
        assert_eq!(lines.len(), if seed & 1 > 0 { 17 } else { 15 });
        for line in lines {
            assert_close(line.tonnes, expected[line.step as usize][0], &line.label);
            assert_close(line.metal, expected[line.step as usize][1], &line.label);
        }
    }
    seen.sort_by_key(|&step| step as usize);
    seen.dedup();
    seen
}

#[test]
fn cuboids_on_blocks() {
    let seen = check(MineKind::Blocks, 0..16);
    assert!(seen.len() == 16 && !seen.contains(&Step::BeyondWalls), "{seen:?}");
}

#[test]
fn cuboids_on_blocks_of_several_classes() {
    check(MineKind::CuboidsOnSubCells, [0, 3, 6, 13, 15]);
}

#[test]
fn fitted_walls_on_sub_cells() {
    let seen = check(MineKind::Walls, [0, 7, 14, 15]);
    assert_eq!(seen.len(), 17, "{seen:?}");
}

#[test]
fn cuboids_and_fitted_walls_together() {
    check(MineKind::Both, [14, 15]);
}

#[test]
fn a_waste_class_is_the_same_as_no_grades_in_the_file() {
    for (kind, generated) in
        [(MineKind::Blocks, true), (MineKind::CuboidsOnSubCells, false), (MineKind::Walls, true)]
    {
        let mut mine = ClassedMine::new(kind, 15);
        mine.scenario["schedule"] =
            json!({ "mining_rate": 200_000, "development_rate": 2000, "discount_rate": 0.1 });
        if generated {
            mine.scenario["columns"] = json!({ "grades": ["au_1"] });
            mine.scenario["uncertainty"] = json!({ "coefficient_of_variation": 0.4, "ranges": [20, 20, 20], "realisations": 3, "validation_realisations": 3 });
        }
        let mut zeroed = mine.clone();
        zeroed.scenario["economics"]["waste_categories"] = json!([]);
        for row in zeroed.rows.iter_mut().filter(|row| row.class == "Inferred") {
            (row.gold, row.by_products) = Default::default();
        }
        let [ours, theirs] = [&mine, &zeroed].map(|mine| {
            let engine = engine(&[mine.csv()]);
            let design = solve(&engine, &mine.scenario).design;
            let options = ScheduleOptions { gap: 0.5, ..ScheduleOptions::default() };
            let schedule =
                block_on(engine.schedule(&mine.scenario, &design, options, &mut Unattended)).unwrap();
            (design, schedule.npv.mean)
        });
        let corners = |design: &Design| design.stopes.iter().map(|stope| stope.corners()).collect::<Vec<_>>();
        assert_eq!(corners(&ours.0), corners(&theirs.0));
        assert_close(ours.0.objective, theirs.0.objective, "objective");
        assert_close(ours.0.risk.profit.p10, theirs.0.risk.profit.p10, "risk");
        assert_close(ours.0.metals[1].revenue, theirs.0.metals[1].revenue, "copper");
        assert_close(ours.1, theirs.1, "NPV");
    }
}
