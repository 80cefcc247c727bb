//! The figures of a period that vary between realisations, named once for every file.

use super::Scheduled;
use crate::schedule::{Flows, MetalFlow, MetalName, Period, Spread};

/// One figure of a stretch of time, in the unit that files give it in.
pub struct Measure<T> {
    /// A CSV column's name.
    pub key: String,
    /// A heading, with its unit.
    pub title: String,
    /// False for a grade or a running total.
    pub adds_up: bool,
    pub of: Box<dyn Fn(&T) -> Spread>,
}

impl<T> Measure<T> {
    fn new(key: &str, title: &str, adds_up: bool, of: impl Fn(&T) -> Spread + 'static) -> Self {
        Self { key: key.into(), title: title.into(), adds_up, of: Box::new(of) }
    }
}

impl Scheduled<'_> {
    /// The rock, the ore, and each metal's grade and amounts.
    pub(super) fn production(self) -> Vec<Measure<Flows>> {
        let mut measures = vec![
            Measure::new("tonnes", "Rock (t)", true, |flows: &Flows| flows.tonnes),
            Measure::new("ore", "Ore (t)", true, |flows: &Flows| flows.ore),
        ];
        let terms = self.download.scenario.reading.terms();
        for (place, metal) in self.schedule.metals.iter().enumerate() {
            let [grade, contained, recovered] = match &metal.column {
                Some(name) => {
                    [format!("{name} grade"), format!("Contained {name}"), format!("Recovered {name}")]
                }
                None => [
                    terms.grade_title.into(),
                    format!("Contained {}", terms.metal),
                    format!("Recovered {}", terms.metal),
                ],
            };
            let measure = |key: &str, title: String, is_grade: bool, part: fn(&MetalFlow) -> Spread| {
                let (unit, size) = match is_grade {
                    true => (metal.grade_unit.symbol(), 1.0),
                    false => (metal.price_unit.symbol(), metal.unit_grams),
                };
                let unit = self.download.currency().written_in(unit);
                let of =
                    move |flows: &Flows| divided(flows.metals.get(place).map(part).unwrap_or_default(), size);
                Measure::new(&metal_key(metal, key), &format!("{title} ({unit})"), !is_grade, of)
            };
            measures.extend([
                measure("grade", grade, true, |flow| flow.grade),
                measure("metal", contained, false, |flow| flow.contained),
                measure("recovered_metal", recovered, false, |flow| flow.recovered),
            ]);
        }
        measures
    }

    /// The production, and then the money.
    pub(super) fn flows(self) -> Vec<Measure<Flows>> {
        let mut measures = self.production();
        if self.schedule.settings.processing_rate.is_some() {
            let title = "Ore above the processing rate (t)";
            measures.push(Measure::new("excess_ore", title, true, |flows: &Flows| flows.excess_ore));
        }
        measures.extend([
            Measure::new("revenue", "Revenue", true, |flows: &Flows| flows.revenue),
            Measure::new("costs", "Costs", true, |flows: &Flows| flows.costs),
            Measure::new("cash", "Cash", true, |flows: &Flows| flows.cash),
        ]);
        measures
    }

    /// The flows, and then the running totals.
    pub(super) fn measures(self) -> Vec<Measure<Period>> {
        let of_period = |Measure { key, title, adds_up, of }: Measure<Flows>| {
            Measure::new(&key, &title, adds_up, move |period: &Period| of(&period.flows))
        };
        let running = [
            Measure::new("cumulative_cash", "Cumulative cash", false, |period: &Period| {
                period.cumulative_cash
            }),
            Measure::new("cumulative_present_value", "Cumulative present value", false, |period: &Period| {
                period.cumulative_present_value
            }),
        ];
        self.flows().into_iter().map(of_period).chain(running).collect()
    }

    /// Time 0 as a period of no length, whose cost is the initial capital, and then the schedule's periods.
    /// Over these, the cash adds up to the net cash and its present value to the NPV.
    pub(super) fn periods_from_zero(self) -> Vec<Period> {
        let certain = |value: f64| Spread { p10: value, p50: value, p90: value, mean: value };
        let capital = self.schedule.settings.initial_capital;
        let zero = Period {
            period: 0,
            start: 0.0,
            end: 0.0,
            discount_factor: 1.0,
            access_m: 0.0,
            drifts: Vec::new(),
            crosscuts: Vec::new(),
            stopes: Vec::new(),
            flows: Flows { costs: certain(capital), cash: certain(-capital), ..Flows::default() },
            cumulative_cash: certain(-capital),
            cumulative_present_value: certain(-capital),
        };
        [zero].into_iter().chain(self.schedule.periods.iter().cloned()).collect()
    }
}

/// The CSV column of one metal's figure.
pub fn metal_key(metal: &MetalName, figure: &str) -> String {
    metal.column.as_ref().map_or(figure.into(), |name| format!("by_product_{name}_{figure}"))
}

fn divided(Spread { p10, p50, p90, mean }: Spread, by: f64) -> Spread {
    Spread { p10: p10 / by, p50: p50 / by, p90: p90 / by, mean: mean / by }
}
