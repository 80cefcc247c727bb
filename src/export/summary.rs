//! A model and a result in words and tables, the same in the command's output and in the report.

use super::amounts::{three_figures, whole};
use super::basis;
use super::table::{gap, percent};
use super::{Download, Outcome, TextTable, decimal};
use crate::blocks::Inspection;
use crate::layout::{Profile, RiskSet, Sampling, StopeRow, excess};
use crate::solver::Status;
use crate::words::number;

/// The objective's terms that are cash, together.
pub const CASH_PART: &str = "Its part that is cash";

impl Download<'_> {
    /// What is proven of the design, and no more.
    pub fn verdict(&self) -> String {
        let Outcome::Solved(solution) = self.result else {
            return "This design comes from a study, with no proof of how near the optimum it is.".into();
        };
        let within = format!("proven within {} of the best possible", gap(solution.gap));
        match solution.status {
            Status::Optimal => "Proven optimal.".into(),
            Status::WithinGap => format!("The design is {within}."),
            Status::TimeLimit => format!("The search reached its time limit. Its best design is {within}."),
            Status::Stopped => format!("The search was stopped. Its best design is {within}."),
        }
    }

    /// What the proof is about, and how far the samples that it rests on lie from the exact solids.
    pub fn scope(&self) -> Vec<String> {
        let scope = self.result.solution().map(|solution| solution.scope.clone()).filter(|s| !s.is_empty());
        let sampling = self.result.design().sampling.map(|Sampling { exact_objective, difference }| {
            format!(
                "Walls were fitted to samples of the rock, which value the stopes {}% of their revenue too {}. \
                 The objective, its parts and its bound are about the samples. Every other figure comes from the exact \
                 solids, whose objective is {}.",
                number((difference.abs() * 1e4).round() / 100.0),
                if difference < 0.0 { "low" } else { "high" },
                self.currency().full(exact_objective.round()),
            )
        });
        scope.into_iter().chain(sampling).collect()
    }

    /// Why cuboids cannot follow the ore, if they cannot.
    pub fn misfit(&self) -> Option<&str> {
        Some(&self.result.solution()?.misfit.as_ref()?.message)
    }

    /// How closely the stopes with fitted walls follow the ore, if there are any.
    pub fn fit(&self) -> Option<String> {
        let mean = |figure: fn(&StopeRow) -> Option<f64>| {
            let known =
                self.result.design().stopes.iter().filter_map(|stope| Some((stope.tonnes, figure(stope)?)));
            let (tonnes, sum) =
                known.fold((0.0, 0.0), |(all, sum), (tonnes, figure)| (all + tonnes, sum + tonnes * figure));
            (tonnes > 0.0).then_some(sum / tonnes)
        };
        Some(format!(
            "Weighted by tonnes, the stopes with fitted walls have a true width of {:.1} m and, by the blocks' mean grades, \
             a planned dilution of {}.",
            mean(|stope| stope.true_width)?,
            percent(mean(|stope| stope.planned_dilution)?),
        ))
    }

    pub fn measures_risk(&self) -> bool {
        self.result.design().risk.realisations > 1
    }

    /// Where the figures come from, and how far they can be trusted.
    pub fn basis(&self) -> String {
        basis::basis(&self.result.design().risk)
    }

    /// The same in short, for a table or a chart.
    pub fn means(&self) -> String {
        basis::means(&self.result.design().risk)
    }

    pub fn realisations(&self) -> String {
        basis::realisations(&self.result.design().risk)
    }

    /// The outcomes that vary between realisations, each with its name and unit.
    pub(super) fn profiles(&self) -> [(String, Profile); 6] {
        let (risk, unit) = (&self.result.design().risk, self.shown_metal_unit());
        let terms = self.scenario.reading.terms();
        let metal = |grams: &Profile| {
            let [p10, p50, p90, mean] = [grams.p10, grams.p50, grams.p90, grams.mean].map(|g| self.metal(g));
            Profile { p10, p50, p90, mean, values: grams.values.iter().map(|&g| self.metal(g)).collect() }
        };
        [
            (self.money_heading("Profit"), risk.profit.clone()),
            ("Rock (t)".into(), risk.tonnes.clone()),
            ("Ore (t)".into(), risk.ore.clone()),
            (self.grade_heading(), risk.grade.clone()),
            (format!("Contained {} ({unit})", terms.metal), metal(&risk.metal)),
            (format!("Recovered {} ({unit})", terms.metal), metal(&risk.recovered_metal)),
        ]
    }

    pub fn risk_table(&self) -> TextTable {
        if !self.measures_risk() {
            return TextTable::new(["", "Estimate"], self.profiles().map(|(name, p)| [name, number(p.mean)]));
        }
        let row = |(name, p): (String, Profile)| {
            [name, number(p.p10), number(p.p50), number(p.p90), number(p.mean)]
        };
        TextTable::new(["", "P10", "P50", "P90", "Mean"], self.profiles().map(row))
    }

    /// Which realisations the objective is over, and why it is not the profit.
    pub fn objective_note(&self) -> String {
        let risk = &self.result.design().risk;
        format!(
            "From {}. The objective is what the search makes greatest. It also counts any penalty, reward or \
             weight, which are not cash, so it may differ from the profit{}.",
            basis::design_realisations(risk),
            if risk.set == RiskSet::Validation {
                format!(", which is from {}", self.realisations())
            } else {
                String::new()
            },
        )
    }

    pub fn objective_table(&self) -> TextTable {
        let (design, parts) = (self.result.design(), &self.result.design().parts);
        let reward = format!("Reward for {}", self.scenario.reading.terms().metal);
        let cash = [
            ("Value of the stopes", parts.stope_value),
            ("Access", parts.access),
            ("Drifts", parts.drifts),
            ("Crosscuts", parts.crosscuts),
            ("Opening levels", parts.levels),
        ];
        let other = [
            ("Hoisting penalty", parts.hoisting_penalty),
            ("Processing penalty", parts.processing_penalty),
            ("Development penalty", parts.development_penalty),
            (reward.as_str(), parts.metal_reward),
            ("Weight on the downside", parts.downside),
        ];
        let has_other = other.iter().any(|(_, term)| *term != 0.0);
        let sum = has_other.then(|| (CASH_PART, cash.iter().map(|(_, term)| term).sum()));
        let bound = self.result.solution().map(|solution| ("Proven bound", solution.bound));
        let rows = cash.into_iter().chain(sum).chain(other).filter(|(_, term)| *term != 0.0);
        let rows = rows.chain([("Objective", design.objective)]).chain(bound);
        TextTable::new(["Part", self.currency().0], rows.map(|(name, term)| [name.into(), whole(term)]))
    }

    pub fn capacity_note(&self) -> String {
        format!(
            "From {}. A limit is over the mine's life, and may be exceeded at a penalty.",
            self.realisations()
        )
    }

    /// The capacities that have a limit, if any has.
    pub fn capacity_table(&self) -> Option<TextTable> {
        let design = self.result.design();
        let (mut rows, each) = (Vec::new(), [&design.risk.tonnes.values, &design.risk.ore.values]);
        for (place, capacity) in design.capacities.iter().enumerate() {
            let Some(limit) = capacity.limit else { continue };
            // Development is the same in every realisation.
            let uses = each.get(place).map_or(std::slice::from_ref(&capacity.used), |uses| uses);
            let over: Vec<f64> = uses.iter().map(|&used| excess(used, limit)).collect();
            let name = ["Hoisting", "Processing", "Development"].get(place).copied().unwrap_or_default();
            rows.push([
                format!("{name} ({})", capacity.unit),
                number(limit),
                number(capacity.used),
                number(over.iter().sum::<f64>() / over.len() as f64),
                number(over.iter().copied().fold(0.0, f64::max)),
                percent(capacity.exceed_probability),
            ]);
        }
        let is_single = !self.measures_risk();
        let [used, over] = if is_single { ["Use", "Excess"] } else { ["Mean use", "Mean excess"] };
        let table =
            TextTable::new(["Capacity", "Limit", used, over, "Greatest excess", "Chance of exceeding"], rows);
        (!table.rows.is_empty())
            .then(|| table.without_last_column_if(is_single).without_last_column_if(is_single))
    }

    pub fn level_table(&self) -> TextTable {
        let grade = self.grade_heading();
        let header = [
            "Level",
            "Zone",
            "Floor",
            "Stopes",
            "Rock (t)",
            &grade,
            &self.money_heading("Value"),
            "Drift (m)",
            "Crosscuts (m)",
            "Chance of loss",
        ];
        let rows = self.result.design().levels.iter().map(|level| {
            [
                level.id.to_string(),
                level.zone.clone(),
                decimal(level.floor).to_string(),
                level.stopes.to_string(),
                number(level.tonnes),
                three_figures(level.grade),
                whole(level.value),
                whole(level.drift_metres),
                whole(level.crosscut_metres),
                percent(level.loss_probability),
            ]
        });
        TextTable::new(header, rows).without_last_column_if(!self.measures_risk())
    }
}

/// What was understood of a model.
pub fn model_table(inspection: &Inspection) -> TextTable {
    let Inspection { reading, extent, .. } = inspection;
    let length = reading.input.length_unit.map_or("m", |unit| unit.symbol());
    let by = |sides: [f64; 3]| sides.map(number).join(" x ");
    let span = |axis: usize| {
        let [low, high] = [extent.min, extent.max].map(|corner| (corner[axis] * 1e3).round() / 1e3);
        format!("{} {low} to {high}", ["x", "y", "z"][axis])
    };
    let columns = &reading.columns;
    let roles = [
        ("x", &columns.x),
        ("y", &columns.y),
        ("z", &columns.z),
        ("density", &columns.density),
        ("tonnes", &columns.tonnes),
        ("proportion", &columns.proportion),
        ("volume", &columns.volume),
        ("zone", &columns.zone),
        ("class", &columns.category),
        ("realisation", &columns.realisation),
        ("variance", &columns.variance),
    ];
    let roles =
        roles.map(|(role, name)| Some(format!("{role}: {}", name.as_ref().filter(|n| !n.is_empty())?)));
    let zones =
        inspection.zones.iter().map(|zone| format!("{} ({} blocks)", zone.name, number(zone.blocks as f64)));
    let realisations = match (inspection.realisations, inspection.validation_realisations) {
        (1, 0) => "1 (a single estimate)".into(),
        (design, 0) => design.to_string(),
        (design, validation) => format!("{design} for design, {validation} for validation"),
    };
    let if_any = |value: f64, unit: &str| if value == 0.0 { String::new() } else { number(value) + unit };
    let grade_unit = reading.grade_unit.map_or("(unit not set)", |unit| unit.symbol());
    let (terms, mean) = (reading.terms(), format!("Mean {}", reading.terms().grade));
    TextTable::of_facts([
        ("Format", inspection.format.clone()),
        ("Rows", number(inspection.rows as f64)),
        ("Stray rows", if_any(inspection.stray_rows as f64, "")),
        ("Blocks", number(inspection.blocks as f64)),
        ("Grid", by(inspection.grid.map(|count| count as f64))),
        ("Block size", format!("{} {length}", by(inspection.block_size))),
        ("Rotation", if_any(inspection.rotation, " degrees anticlockwise from east")),
        ("Extent", [0, 1, 2].map(span).join(", ")),
        ("Columns", roles.into_iter().flatten().collect::<Vec<_>>().join(", ")),
        (if reading.is_money() { "Values" } else { "Grades" }, shortened(&columns.grades)),
        ("Validation grades", shortened(&columns.validation_grades)),
        ("Realisations", realisations),
        ("Zones", shortened(&zones.collect::<Vec<_>>())),
        ("Tonnes", if_any(inspection.tonnes.unwrap_or(0.0), " t")),
        (mean.as_str(), if_any(inspection.mean_grade, &format!(" {grade_unit}"))),
        (
            terms.metal_title,
            if_any(inspection.metal.unwrap_or(0.0), &format!(" {}", inspection.metal_unit.symbol())),
        ),
        ("Missing grades", if_any(inspection.missing_grades as f64, "")),
    ])
}

pub(super) fn shortened(names: &[String]) -> String {
    match names {
        [first, second, .., last] if names.len() > 8 => format!("{first}, {second}, ... {last}"),
        _ => names.join(", "),
    }
}
