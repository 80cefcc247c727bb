//! What each of the lead figures rests on, to be said beside it.

use super::document::Block;
use crate::blocks::BlockModel;
use crate::export::{Download, percent};
use crate::labels::{in_sentence, label, own_label};
use crate::schedule::Schedule;
use crate::words::number;
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Premises<'a> {
    pub download: Download<'a>,
    /// The scenario as JSON, which labels take their names from.
    pub settings: &'a Value,
    pub model: &'a BlockModel,
    pub schedule: Option<&'a Schedule>,
    /// The fields that still hold a value that Stopewise suggested.
    pub suggested: &'a [String],
}

pub struct Premise {
    pub words: String,
    /// Whether any of it was assumed, and not given by the user or the model.
    pub is_assumed: bool,
}

impl Premise {
    pub fn block(self) -> Block {
        if self.is_assumed { Block::Notice(self.words) } else { Block::Paragraph(self.words) }
    }
}

fn is_within(field: &str, group: &str) -> bool {
    field.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

/// Such as `a, b and c`.
pub fn and_list(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

impl Premises<'_> {
    pub fn is_assumed(self, field: &str) -> bool {
        self.suggested.iter().any(|own| is_within(field, own) || is_within(own, field))
            || self.schedule.is_some_and(|schedule| schedule.assumed.iter().any(|own| own.field == field))
    }

    /// A setting's value, marked if it was assumed. An empty one stays empty.
    pub fn marked(self, field: &str, value: String) -> String {
        if !value.is_empty() && self.is_assumed(field) { value + " (assumed)" } else { value }
    }

    pub fn name(self, field: &str) -> &'static str {
        own_label(field, self.settings).unwrap_or_default()
    }

    /// `lead`, and then each setting with its value. Those that were assumed come last.
    fn stated(self, lead: &str, values: &[(&str, String)]) -> Premise {
        let [given, assumed] = [false, true].map(|is_assumed| {
            let own = values.iter().filter(|(field, _)| self.is_assumed(field) == is_assumed);
            and_list(
                &own.map(|(field, value)| format!("{} {value}", in_sentence(self.name(field))))
                    .collect::<Vec<_>>(),
            )
        });
        let values = match (given.is_empty(), assumed.is_empty()) {
            (_, true) => format!("these values: {given}"),
            (true, _) => format!("these assumed values: {assumed}"),
            _ => format!("these values: {given}; and on these, which are assumed: {assumed}"),
        };
        Premise { words: format!("{lead} It rests on {values}."), is_assumed: !assumed.is_empty() }
    }

    /// Stopewise's own prices and costs are in dollars, whatever the report's currency.
    fn in_dollars(self) -> &'static str {
        match self.download.currency().0.to_uppercase().as_str() {
            "$" | "US$" | "USD" => "",
            _ => " Assumed amounts are of the size usual in US dollars, and were not converted.",
        }
    }

    pub fn of_profit(self) -> Premise {
        let (scenario, currency) = (self.download.scenario, self.download.currency());
        let economics = &scenario.economics;
        let price = match scenario.reading.is_money() {
            true => number(economics.price),
            false => format!("{}/{}", currency.full(economics.price), economics.price_unit.symbol()),
        };
        let mut premise = self.stated(
            "Profit is revenue less mining, processing, access and development, before tax and other capital.",
            &[
                ("economics.price", price),
                ("economics.recovery", percent(economics.recovery)),
                ("economics.mining_cost", currency.full(economics.mining_cost) + "/t"),
                ("economics.processing_cost", currency.full(economics.processing_cost) + "/t"),
                ("economics.drift_cost", currency.full(economics.drift_cost) + "/m"),
            ],
        );
        for (place, metal) in economics.by_products.iter().enumerate() {
            let price = format!("{}/{}", currency.full(metal.price), metal.price_unit.symbol());
            let terms = format!("{price}, with {} recovered", percent(metal.recovery));
            let terms = self.marked(&format!("economics.by_products[{place}]"), terms);
            premise.words += &format!(" The by-product {} sells at {terms}.", metal.column);
        }
        let chosen = self.download.result.design().accesses.iter().position(|access| access.chosen);
        if let Some((place, access)) = chosen.and_then(|place| Some((place, scenario.accesses.get(place)?))) {
            let field = format!("accesses[{place}].cost_per_m");
            let cost = self.marked(&field, currency.full(access.cost_per_m) + "/m");
            premise.words += &format!(" The access costs {cost}.");
            premise.is_assumed |= self.is_assumed(&field);
        }
        premise.is_assumed |= self.is_assumed("economics");
        premise.words += if premise.is_assumed { self.in_dollars() } else { "" };
        premise
    }

    pub fn of_tonnes(self) -> Premise {
        let density = self.download.scenario.reading.density;
        let density = density.map(|own| self.marked("density", format!("{} t/m³", number(own))));
        let (source, has_own) = match (density, &self.model.tonnes) {
            (Some(density), None) => {
                (format!("one density of {density} for all rock: the model has none"), false)
            }
            (Some(density), _) => {
                (format!("the model's own masses, and a density of {density} where it has none"), true)
            }
            (None, _) => ("the model's own masses".into(), true),
        };
        let mining = &self.download.scenario.mining;
        let walls = self.download.scenario.zones.iter().filter_map(|zone| zone.fitted_walls()?.overbreak);
        let has_overbreak =
            mining.overbreak + walls.map(|own| own.hanging_wall + own.footwall).sum::<f64>() > 0.0;
        let added = match (mining.dilution > 0.0, has_overbreak) {
            (true, true) => format!("overbreak, {} of other dilution", percent(mining.dilution)),
            (true, false) => format!("{} dilution", percent(mining.dilution)),
            (false, true) => "overbreak".into(),
            (false, false) => "no unplanned dilution".into(),
        };
        let factors =
            format!("They include {added}, and the mining recovery is {}", percent(mining.recovery));
        let unit = match self.is_assumed("grade_unit") {
            true => format!(" The grades are assumed to be in {}.", self.download.shown_grade_unit()),
            false => String::new(),
        };
        Premise {
            words: format!("Tonnes and metal rest on {source}. {factors}.{unit}"),
            is_assumed: !has_own && self.is_assumed("density") || !unit.is_empty(),
        }
    }

    pub fn of_risk(self) -> Premise {
        let words = match &self.download.scenario.uncertainty {
            _ if !self.download.measures_risk() => {
                format!("No risk was measured: every figure comes from {}.", self.download.realisations())
            }
            Some(assumed) => {
                let error = assumed
                    .coefficient_of_variation
                    .map(|share| format!("a block error of {}", percent(share)));
                format!(
                    "The range rests on assumed uncertainty, and not on drillholes: {}, related over {} m along x, y and z.",
                    error.unwrap_or("the model's variance".into()),
                    and_list(&assumed.ranges.map(number)),
                )
            }
            None => "The range rests on the model's own realisations.".into(),
        };
        let certain = match self.download.scenario.economics.by_products.is_empty() {
            _ if !self.download.measures_risk() => "",
            true => " Prices, costs and tonnes are taken as known.",
            false => " Prices, costs, tonnes and the by-products' grades are taken as known.",
        };
        let is_assumed =
            !self.download.measures_risk() || self.download.result.design().risk.assumed_uncertainty;
        Premise { words: words + certain, is_assumed }
    }

    pub fn of_npv(self) -> Option<Premise> {
        let (used, currency) = (&self.schedule?.settings, self.download.currency());
        let mut premise = self.stated(
            "NPV is the profit less the initial capital and the fixed cost, discounted.",
            &[
                ("schedule.initial_capital", currency.brief(used.initial_capital)),
                ("schedule.fixed_cost", currency.brief(used.fixed_cost) + " a year"),
                ("schedule.mining_rate", number(used.mining_rate) + " t a year"),
                ("schedule.development_rate", number(used.development_rate) + " m a year"),
                ("schedule.sinking_rate", number(used.sinking_rate) + " m a year"),
                ("schedule.discount_rate", percent(used.discount_rate)),
            ],
        );
        if self.is_assumed("schedule.initial_capital") {
            premise.words += match used.initial_capital > 0.0 {
                true => " The capital is only an order of magnitude.",
                false => " No capital is counted for a plant, so the NPV is overstated.",
            };
            premise.words += if used.initial_capital > 0.0 { self.in_dollars() } else { "" };
        }
        Some(premise)
    }

    /// Nothing unless a stope's size, a pillar or the place of an access was suggested.
    pub fn of_layout(self) -> Option<Premise> {
        let parts =
            [("strike", "the strike"), ("zones", "stope sizes or pillars"), ("accesses", "the accesses")];
        let parts: Vec<String> =
            parts.iter().filter(|part| self.is_assumed(part.0)).map(|part| part.1.into()).collect();
        let words = format!(
            "The layout rests on assumed settings for {}. They were suggested from the block model, and come from no \
             geotechnical study.",
            and_list(&parts)
        );
        (!parts.is_empty()).then_some(Premise { words, is_assumed: true })
    }

    /// The labels of the suggested settings, with a line for each zone or access.
    pub fn suggestions(self) -> Vec<String> {
        let mut lines: Vec<(String, Vec<String>)> = Vec::new();
        for label in self.suggested.iter().filter_map(|field| label(field, self.settings)) {
            let (item, own) = label.rsplit_once(": ").unwrap_or(("General", &label));
            match lines.iter_mut().find(|line| line.0 == item) {
                Some(line) => line.1.push(in_sentence(own)),
                None => lines.push((item.into(), vec![in_sentence(own)])),
            }
        }
        lines.iter().map(|(item, labels)| format!("{item}: {}.", and_list(labels))).collect()
    }
}
