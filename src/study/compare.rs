//! The stochastic design beside conventional ones (the paper's section 3.1).

use super::difference::profit_margin;
use super::preset::{SUBLEVELS, simplify};
use super::reasons::about_uncertainty;
use super::runner::Runner;
use super::slice::search;
use super::{ComparedDesign, Forecast, Method, Preset, Proof, Subject, Uplift, average_model};
use crate::candidates::Site;
use crate::error::{Error, Result};
use crate::layout::{Design, Layout, RiskSet};
use crate::scenario::{GradeUnit, Scenario};
use crate::solver::Solution;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Comparison {
    pub preset: Option<Preset>,
    /// The rules that every method was given.
    pub scenario: Scenario,
    pub grade_unit: GradeUnit,
    pub designs: Vec<ComparedDesign>,
    /// The stochastic design's gain over each slice design.
    pub uplifts: Vec<Uplift>,
    /// False if the study was stopped.
    pub complete: bool,
    /// What a reader needs to know to judge the figures.
    pub notes: Vec<String>,
    /// The one of them that says why uncertainty mattered, or why it did not. Null with a single estimate,
    /// or if nothing is mined.
    #[serde(default)]
    pub about_uncertainty: Option<String>,
    pub warnings: Vec<String>,
    pub seconds: f64,
}

/// Scores each method's layout by the same rules.
struct Judge<'a> {
    site: Site<'a>,
}

impl Judge<'_> {
    /// `own` is the site that the method saw.
    fn score(
        &self,
        method: Method,
        layout: &Layout,
        own: &Site,
        solution: Option<&Solution>,
    ) -> ComparedDesign {
        let design = layout.appraise(&self.site);
        let proof = solution.map(|solution| Proof {
            status: solution.status,
            objective: solution.design.objective,
            bound: solution.bound,
            gap: solution.gap,
        });
        let forecast = Forecast::new(own, layout, &design);
        ComparedDesign { method, forecast, capacity_penalty: self.capacity_penalty(&design), design, proof }
    }

    fn capacity_penalty(&self, design: &Design) -> f64 {
        let drift = [design.levels.iter().map(|level| level.drift_metres).sum()];
        let uses = [&design.risk.tonnes.values[..], &design.risk.ore.values, &drift];
        let charges = uses.iter().zip(&design.capacities).zip(self.site.scenario.penalty_rates());
        charges.fold(0.0, |sum, ((uses, capacity), rate)| {
            let excess = |used: &f64| capacity.limit.map_or(0.0, |limit| (used - limit).max(0.0));
            sum + rate * uses.iter().map(excess).sum::<f64>() / uses.len() as f64
        })
    }
}

pub async fn compare(
    subject: Subject<'_>,
    preset: Option<Preset>,
    mut runner: Runner<'_>,
) -> Result<Comparison> {
    let simplified = preset.map(|Preset::Paper| simplify(subject.model, subject.scenario));
    let (model, scenario) = simplified.as_ref().map_or((subject.model, subject.scenario), |(m, s)| (m, s));
    let mut scenario = scenario.clone();
    let demands =
        scenario.choices.locked_stopes.drain(..).count() + scenario.choices.forced_levels.drain(..).count();
    let scenario = &scenario;
    runner.expect_steps(3);
    let ours = runner.solve("Stochastic design", model, scenario).await?.ok_or_else(Error::stopped)?;
    let judge = Judge { site: Site::new(model, scenario)? };
    let mut designs = vec![judge.score(Method::Stochastic, &ours.layout, &judge.site, Some(&ours))];

    // One estimate has no worst case to weigh.
    let (average, mut riskless) = (average_model(model), scenario.clone());
    riskless.risk.weight = 0.0;
    let smooth = Site::new(&average, &riskless)?;
    let mut uplifts = Vec::new();
    if let Some(theirs) = runner.solve("Design on the average model", &average, &riskless).await? {
        designs.push(judge.score(Method::Average, &theirs.layout, &smooth, Some(&theirs)));
        if runner.begin("Slice method").await
            && let Some(slices) = search(&smooth, preset.map(|_| SUBLEVELS), &mut runner).await?
        {
            designs.push(judge.score(Method::SliceFixed, &slices.fixed, &smooth, None));
            designs.push(judge.score(Method::SliceBest, &slices.best, &smooth, None));
            let margins = [profit_margin(scenario, &ours), profit_margin(&riskless, &theirs)];
            uplifts.extend(
                designs[2..].iter().map(|slice| Uplift::new([&designs[0], &designs[1], slice], margins)),
            );
        }
    }
    let is_at_stake = model.design().len() > 1 && !ours.design.stopes.is_empty();
    let about_uncertainty = uplifts.first().filter(|_| is_at_stake).map(|uplift| {
        let gain = &uplift.profit.from_uncertainty;
        about_uncertainty(scenario, ours.grade_unit, [&designs[0], &designs[1]], gain)
    });
    Ok(Comparison {
        preset,
        scenario: scenario.clone(),
        grade_unit: ours.grade_unit,
        complete: !uplifts.is_empty(),
        notes: about_uncertainty.iter().cloned().chain(notes(scenario, preset, &ours, demands > 0)).collect(),
        about_uncertainty,
        designs,
        uplifts,
        warnings: ours.warnings,
        seconds: runner.seconds(),
    })
}

fn notes(scenario: &Scenario, preset: Option<Preset>, ours: &Solution, had_demands: bool) -> Vec<String> {
    let risk = &ours.design.risk;
    let notes = [
        (
            had_demands,
            "The slice method cannot keep locked stopes or forced levels, so no method was given them.",
        ),
        (
            risk.realisations == 1 && risk.set == RiskSet::Design,
            "The model has one estimate, so the stochastic and average designs solve the same problem.",
        ),
        (
            risk.realisations > 1 && risk.set == RiskSet::Design,
            "The model has no validation realisations. Every design is scored on those that the stochastic \
             design was chosen on, which flatters it.",
        ),
        (
            scenario.penalties.metal > 0.0,
            "Every method also earns the metal penalty's reward, so each gives up some profit for more metal.",
        ),
        (
            preset.is_some() && scenario.has_walls(),
            "The stopes keep the scenario's fitted walls in place of the paper's widths, and every method mines a \
             level's full height.",
        ),
        (
            preset.is_some() && !scenario.has_walls(),
            "As in the paper, only the slice method may mine part of a level's height, in thirds. Each floor \
             that such a part stands on is counted as a level.",
        ),
    ];
    let held = notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_string());
    ours.explanation.iter().cloned().chain(held).collect()
}
