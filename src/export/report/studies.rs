//! The report's section on the studies: for each, what it found, its chart and its tables.

use super::document::Block;
use super::figure::{Figure, range};
use super::study_charts::{MoneyChart, in_sentence};
use super::study_findings::{self, Ranked};
use crate::export::amounts::Currency;
use crate::export::basis::means;
use crate::export::study_summary::{STOPPED, UNSURE, run_name, study_tables};
use crate::export::{Download, hill_summary};
use crate::labels::{self, without_fields};
use crate::layout::Profile;
use crate::study::{Comparison, Series, StudyResult, StudyRun};

/// Two values of a sweep that are nearer than this share of its range would be one point on a curve.
const LEAST_APART: f64 = 0.02;

const METHODS: &str = "The stochastic design is chosen on every design realisation. The average model's is chosen by \
    the same optimiser on each block's mean grade. The slice method, the conventional one, uses mean grades and a \
    fixed grid of levels and sections, at the model's corner or at its best origin.";

pub fn blocks(download: Download, studies: &[StudyResult]) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !studies.is_empty() {
        let words =
            format!("Each study designs the mine again under other settings or by another method. {UNSURE}");
        blocks.extend([Block::Section("Studies"), Block::Paragraph(words)]);
    }
    for study in studies {
        let (currency, note) = (download.currency(), means(&study.base().1.risk));
        let (title, finding, chart) = account(study, currency, note);
        blocks.push(Block::Heading(title));
        let departure =
            study.departure(download.scenario, download.result.design(), download.result.solution());
        blocks.extend(
            departure.into_iter().chain((!study.is_complete()).then(|| STOPPED.into())).map(Block::Notice),
        );
        blocks.push(Block::Finding(finding));
        blocks.extend(matches!(study, StudyResult::Compare(_)).then(|| Block::Paragraph(METHODS.into())));
        blocks.extend(chart.map(Block::Figure));
        let tables = study_tables(study, currency).into_iter().filter(|own| !own.table.rows.is_empty());
        blocks.extend(tables.map(Block::Table));
        // The report's own warnings are listed once, at its end.
        let is_new =
            |warning: &&String| download.result.solution().is_none_or(|own| !own.warnings.contains(warning));
        let notes: Vec<String> = study
            .notes()
            .iter()
            .chain(study.warnings().iter().filter(is_new))
            .map(|note| without_fields(note))
            .collect();
        blocks.extend((!notes.is_empty()).then_some(Block::List(notes)));
    }
    blocks
}

/// A study's title, its finding and its chart.
fn account(study: &StudyResult, currency: Currency, note: String) -> (String, String, Option<Figure>) {
    let chart = |figure| MoneyChart { figure, currency, note };
    let series = match study {
        StudyResult::Compare(own) => {
            let (finding, bars) = (study_findings::comparison(own, currency), methods(own, &chart("Profit")));
            return ("The design beside conventional ones".into(), finding, Some(bars));
        }
        StudyResult::Hill(hill) => {
            let title = "Hill of value: NPV by stope cut-off and mining rate";
            return (title.into(), hill_summary::findings(hill, currency).join(" "), chart("NPV").hill(hill));
        }
        StudyResult::Sweep(series)
        | StudyResult::Tornado(series)
        | StudyResult::Accesses(series)
        | StudyResult::Frontier(series)
        | StudyResult::Pinned(series) => series,
    };
    let ranked = Ranked { series, currency };
    let (chart, figure) = (chart(ranked.figure()), in_sentence(ranked.figure()));
    let (title, finding, chart) = match study {
        StudyResult::Tornado(_) => {
            (format!("Sensitivity of the {figure}"), ranked.tornado(), Some(tornado(ranked, &chart)))
        }
        StudyResult::Frontier(_) => ("Profit against risk".into(), ranked.frontier(), None),
        StudyResult::Accesses(_) => {
            ("The best design for each access".into(), ranked.spread(), Some(bars(ranked, &chart)))
        }
        StudyResult::Pinned(_) => ("Runs side by side".into(), ranked.spread(), Some(bars(ranked, &chart))),
        _ => {
            let setting = series.runs.first().and_then(|run| run.setting.as_ref());
            let name = setting.map_or("one setting".into(), |own| labels::in_sentence(&own.name));
            let figure = curve(ranked, &chart).unwrap_or_else(|| bars(ranked, &chart));
            (format!("{} against {name}", ranked.figure()), ranked.spread(), Some(figure))
        }
    };
    (title, finding, chart.filter(|_| !series.runs.is_empty()))
}

fn methods(study: &Comparison, chart: &MoneyChart) -> Figure {
    chart.bars(
        &study.designs.iter().map(|own| (own.method.title(), &own.design.risk.profit)).collect::<Vec<_>>(),
    )
}

fn bars(ranked: Ranked, chart: &MoneyChart) -> Figure {
    let runs = &ranked.series.runs;
    let names: Vec<String> = runs.iter().map(|run| run_name(run, ranked.currency)).collect();
    chart.bars(
        &names.iter().zip(runs).map(|(name, run)| (name.as_str(), ranked.profile(run))).collect::<Vec<_>>(),
    )
}

fn tornado(ranked: Ranked, chart: &MoneyChart) -> Figure {
    let pairs = ranked.series.runs.as_chunks::<2>().0.iter().map(|pair| {
        let name = pair[0].setting.as_ref().map_or(&pair[0].label, |own| &own.name);
        (name.as_str(), pair.each_ref().map(|run| ranked.change(run).amount))
    });
    chart.tornado(&pairs.collect::<Vec<_>>(), &ranked.tornado_step())
}

/// Nothing unless the values are spread out along the axis.
fn curve<'a>(ranked: Ranked<'a>, chart: &MoneyChart) -> Option<Figure> {
    let Series { base, runs, .. } = ranked.series;
    let setting = runs.first()?.setting.as_ref()?;
    let shown = |value: f64| if setting.is_share { 100.0 * value } else { value };
    let point = |run: &'a StudyRun| Some((shown(run.value?), ranked.profile(run)));
    let points: Vec<(f64, &Profile)> = runs.iter().map(point).collect::<Option<_>>()?;
    let [low, high] = range(&points.iter().map(|point| point.0).collect::<Vec<_>>());
    if low == high || points.windows(2).any(|pair| (pair[1].0 - pair[0].0).abs() < LEAST_APART * (high - low))
    {
        return None;
    }
    let unit = ranked.currency.written_in(&setting.unit);
    let axis = if unit.is_empty() { setting.name.clone() } else { format!("{} ({unit})", setting.name) };
    let own = runs.iter().find(|run| run.scenario == base.scenario).and_then(point);
    Some(chart.curve(&axis, points, own.map(|(value, profile)| [value, profile.mean])))
}
