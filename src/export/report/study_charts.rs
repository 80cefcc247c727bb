//! A study's runs as a chart.

use super::chart::{Chart, FOR_NUMBERS, from_zero, money_unit};
use super::figure::Swatch::{Area, Blank, Dot, Line};
use super::figure::{Figure, range, text_width};
use crate::export::amounts::Currency;
use crate::layout::Profile;
use crate::order::Arrange;
use crate::study::{Hill, HillCell};
use crate::words::number;

/// Pixels for a bar's row, and the most for all rows, which must fit a printed page.
const ROW: f64 = 20.0;
const MOST_ROWS_HEIGHT: f64 = 700.0;
/// A longer name is cut short beside its bar. The table has all of it.
const LONGEST_NAME: usize = 36;

/// The classes of the lines that one chart can tell apart.
const LINES: [&str; 6] = ["line l0", "line l1", "line l2", "line l3", "line l4", "line l5"];

/// What a chart of money says of itself.
pub struct MoneyChart<'a> {
    /// `Profit` or `NPV`.
    pub figure: &'a str,
    pub currency: Currency<'a>,
    pub note: String,
}

fn short(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.into(),
    }
}

impl MoneyChart<'_> {
    /// With a row for each name, from the top down.
    fn rows(&self, caption: &str, axis: &str, names: &[&str], amounts: &[f64]) -> Chart {
        let (names, money): (Vec<String>, _) =
            (names.iter().map(|name| short(name)).collect(), from_zero(amounts));
        let (left, rows) =
            (names.iter().map(|name| text_width(name)).fold(FOR_NUMBERS, f64::max) + 8.0, names.len() as f64);
        let mut chart =
            Chart::new(caption, &self.note, [money, [rows, 0.0]], left, (ROW * rows).min(MOST_ROWS_HEIGHT));
        let (unit, unit_name) = money_unit(money);
        chart.scale_across(&format!("{axis} ({} {unit_name})", self.currency.0), unit);
        (0..).zip(&names).for_each(|(row, name)| chart.label(f64::from(row) + 0.5, name));
        chart
    }

    /// A bar to each one's mean, and a line from its P10 to its P90.
    pub fn bars(&self, runs: &[(&str, &Profile)]) -> Figure {
        let names: Vec<&str> = runs.iter().map(|run| run.0).collect();
        let amounts: Vec<f64> = runs.iter().flat_map(|(_, own)| [own.p10, own.p90, own.mean]).collect();
        let mut chart = self.rows(&format!("{} of each design", self.figure), self.figure, &names, &amounts);
        for (row, (_, own)) in (0..).map(f64::from).zip(runs) {
            chart.bar("ore", [0.0, own.mean], [row + 0.2, row + 0.8]);
            chart.line("whisker", &[[own.p10, row + 0.5], [own.p90, row + 0.5]]);
        }
        match runs.iter().any(|(_, own)| own.values.len() > 1) {
            true => chart.with_legend(&[(Area("ore"), "mean"), (Line("whisker"), "P10 to P90")]),
            false => chart.figure,
        }
    }

    /// Each setting with the changes from lowering and from raising it.
    pub fn tornado(&self, settings: &[(&str, [f64; 2])], by: &str) -> Figure {
        let names: Vec<&str> = settings.iter().map(|own| own.0).collect();
        let amounts: Vec<f64> = settings.iter().flat_map(|own| own.1).collect();
        let axis = format!("Change in {}", in_sentence(self.figure));
        let mut chart = self.rows(&format!("{axis} from the base case"), &axis, &names, &amounts);
        for (row, (_, [lowered, raised])) in (0..).map(f64::from).zip(settings) {
            chart.bar("waste", [0.0, *lowered], [row + 0.1, row + 0.5]);
            chart.bar("ore", [0.0, *raised], [row + 0.5, row + 0.9]);
        }
        chart.with_legend(&[
            (Area("waste"), &format!("lowered by {by}")),
            (Area("ore"), &format!("raised by {by}")),
        ])
    }

    /// A line over the cut-offs for each rate. Nothing if there are too few cut-offs, or too many rates to tell apart.
    pub fn hill(&self, hill: &Hill) -> Option<Figure> {
        let point = |cell: &HillCell| Some([cell.cutoff, cell.schedule.as_ref()?.npv.mean]);
        let heights: Vec<f64> = hill.cells.iter().filter_map(point).map(|[_, npv]| npv).collect();
        let best = point(
            &hill.cells[hill.best.filter(|_| hill.cutoffs.len() > 1 && hill.rates.len() <= LINES.len())?],
        )?;
        let (unit, unit_name) = money_unit(from_zero(&heights));
        let caption = format!("NPV before tax ({} {unit_name})", self.currency.0);
        let mut chart =
            Chart::new(&caption, &self.note, [range(&hill.cutoffs), from_zero(&heights)], FOR_NUMBERS, 170.0);
        chart.scale_across(
            &self.currency.written_in(&format!("{} ({})", hill.setting.name, hill.setting.unit)),
            1.0,
        );
        chart.scale_up(unit);
        for (place, class) in LINES.into_iter().enumerate().take(hill.rates.len()) {
            let line: Vec<_> =
                hill.cells.iter().skip(place).step_by(hill.rates.len()).filter_map(point).collect();
            chart.line(class, &line);
        }
        chart.line("base", &[best]);
        let rates: Vec<String> = hill.rates.iter().map(|&rate| number(rate)).collect();
        let lines = LINES.into_iter().map(Line).zip(rates.iter().map(String::as_str));
        let keys: Vec<_> =
            [(Blank, "t a year:")].into_iter().chain(lines).chain([(Dot("base"), "best")]).collect();
        Some(chart.with_legend(&keys))
    }

    /// The figure against a setting's values, with the base case's mean if its value is known.
    pub fn curve(&self, axis: &str, mut runs: Vec<(f64, &Profile)>, base: Option<[f64; 2]>) -> Figure {
        runs.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let line =
            |of: fn(&Profile) -> f64| runs.iter().map(|(value, own)| [*value, of(own)]).collect::<Vec<_>>();
        let (means, mut band) = (line(|own| own.mean), line(|own| own.p10));
        band.extend(line(|own| own.p90).into_iter().rev());
        let all = [&means[..], &band, base.as_slice()].concat();
        let [values, money] = [0, 1].map(|axis| all.iter().map(|point| point[axis]).collect::<Vec<_>>());
        let (unit, unit_name) = money_unit(from_zero(&money));
        let caption = format!("{} ({} {unit_name})", self.figure, self.currency.0);
        let mut chart =
            Chart::new(&caption, &self.note, [range(&values), from_zero(&money)], FOR_NUMBERS, 150.0);
        chart.line("band", &band);
        chart.scale_across(axis, 1.0);
        chart.scale_up(unit);
        chart.line("median", &means);
        means.iter().for_each(|&point| chart.line("dot", &[point]));
        base.into_iter().for_each(|point| chart.line("base", &[point]));
        let mut keys = vec![(Dot("dot"), "a design")];
        keys.extend(runs.iter().any(|(_, own)| own.values.len() > 1).then_some((Area("band"), "P10 to P90")));
        keys.extend(base.map(|_| (Dot("base"), "base case")));
        chart.with_legend(&keys)
    }
}

/// `profit` or `NPV`.
pub fn in_sentence(figure: &str) -> &str {
    if figure == "Profit" { "profit" } else { figure }
}
