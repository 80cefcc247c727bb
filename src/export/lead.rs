//! The few figures that the command's summary and the report both lead with.

use super::amounts::{three_figures, tonnes};
use super::{Download, TextTable, percent};
use crate::layout::Profile;
use crate::schedule::Schedule;
use crate::words::number;

/// A figure in large type.
pub struct Headline {
    pub name: String,
    pub figure: String,
    /// What is said beside it, if anything is.
    pub note: String,
}

impl Headline {
    pub fn new(name: &str, figure: String) -> Self {
        Self { name: name.into(), figure, note: String::new() }
    }
}

/// A line for each, as the command prints them.
pub fn headline_table(headlines: &[Headline]) -> TextTable {
    let row = |own: &Headline| vec![own.name.clone(), own.figure.clone(), own.note.clone()];
    TextTable { header: Vec::new(), rows: headlines.iter().map(row).collect() }
}

impl Download<'_> {
    /// Profit, ore, grade, each metal that is recovered and, with a schedule, NPV.
    pub fn lead(&self, schedule: Option<&Schedule>) -> Vec<Headline> {
        let (risk, currency) = (&self.result.design().risk, self.currency());
        let money = |name: &str, profile: &Profile, kind: &str| {
            let [low, high] = [profile.p10, profile.p90].map(|amount| currency.brief(amount));
            let range =
                if self.measures_risk() { format!("P10 to P90: {low} to {high}. ") } else { String::new() };
            Headline { note: range + kind, ..Headline::new(name, currency.brief(profile.mean)) }
        };
        let mut lead =
            vec![money("Profit", &risk.profit, "Undiscounted."), Headline::new("Ore", tonnes(risk.ore.mean))];
        lead.extend(self.metal_headlines());
        lead.extend(schedule.map(|own| {
            money("NPV", &own.npv, &format!("Before tax, at {} a year.", percent(own.settings.discount_rate)))
        }));
        lead
    }

    fn metal_headlines(&self) -> Vec<Headline> {
        let (design, currency, terms) =
            (self.result.design(), self.currency(), self.scenario.reading.terms());
        let (words, risk) = (self.metal_words(), &design.risk);
        let mut grade =
            Headline::new(terms.grade_title, currency.grade(risk.grade.mean, words[0].grade_unit));
        let amount = currency.metal(risk.recovered_metal.mean, words[0].price_unit);
        let mut recovered = Headline::new(&format!("Recovered {}", terms.metal), amount);
        if let Some(value) = design.value_per_tonne.filter(|_| words.len() > 1) {
            let value = currency.before(value, &three_figures(value.abs()));
            recovered.note = format!("Of {}.", words[0].name);
            grade.note = format!("{} With its by-products the ore earns {value}/t.", recovered.note);
        }
        let by_products = words.iter().zip(&design.metals).skip(1).map(|(words, metal)| Headline {
            note: format!("From a grade of {}.", currency.grade(metal.grade, words.grade_unit)),
            ..Headline::new(
                &format!("Recovered {}", words.name),
                currency.metal(metal.recovered, words.price_unit),
            )
        });
        [grade, recovered].into_iter().chain(by_products).collect()
    }

    /// The design in a line. Nothing if nothing is mined.
    pub fn extent(&self) -> Option<String> {
        let design = self.result.design();
        let count = |count: usize, noun: &str| {
            format!("{} {noun}{}", number(count as f64), if count == 1 { "" } else { "s" })
        };
        let (stopes, levels) = (count(design.stopes.len(), "stope"), count(design.levels.len(), "level"));
        Some(format!("The design has {stopes} on {levels}, reached by {}.", design.access.as_ref()?))
    }

    /// The lead figures, their basis and the design, as the command prints them.
    pub fn lead_text(&self, schedule: Option<&Schedule>) -> String {
        let extent = self.extent().unwrap_or_default();
        format!("{}\n{}\n{extent}\n", headline_table(&self.lead(schedule)), self.basis())
    }
}
