//! A CSV that is made row by row.

use super::text::{csv_text, decimal};

/// Cells with their columns' names, so that the header cannot drift from the rows.
#[derive(Default)]
pub struct CsvRow(Vec<(String, String)>);

pub fn csv(rows: &[CsvRow]) -> String {
    let header = rows.iter().take(1).map(|row| row.line(|(name, _)| csv_text(name)));
    let text: String = header.chain(rows.iter().map(|row| row.line(|(_, cell)| cell.clone()))).collect();
    // Excel needs a byte-order mark to read UTF-8.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

impl CsvRow {
    fn line(&self, part: fn(&(String, String)) -> String) -> String {
        self.0.iter().map(part).collect::<Vec<_>>().join(",") + "\n"
    }

    pub fn text(&mut self, name: &str, text: &str) {
        self.0.push((name.into(), csv_text(text)));
    }

    pub fn number(&mut self, name: &str, value: impl Into<Option<f64>>) {
        self.0.push((name.into(), value.into().map_or_else(String::new, |value| decimal(value).to_string())));
    }

    pub fn flag(&mut self, name: &str, holds: Option<bool>) {
        self.text(name, holds.map_or("", |holds| if holds { "yes" } else { "no" }));
    }

    /// A mean, P10, P50 and P90. A single estimate has no percentiles: equal ones would say that it has no risk.
    pub fn spread(&mut self, name: &str, mean: impl Into<Option<f64>>, percentiles: Option<[f64; 3]>) {
        self.number(&format!("{name}_mean"), mean);
        for (place, percentile) in ["p10", "p50", "p90"].into_iter().enumerate() {
            self.number(&format!("{name}_{percentile}"), percentiles.map(|values| values[place]));
        }
    }

    pub fn drop_columns(&mut self, ending: &str) {
        self.0.retain(|(name, _)| !name.ends_with(ending));
    }
}
