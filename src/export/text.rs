//! Numbers and the user's text as they go into files.

use std::io::{self, Write};

/// To a millionth, which hides rounding noise and keeps a seven-digit northing whole.
pub fn decimal(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

/// A CSV cell that no spreadsheet takes for a formula, whichever separator it splits lines at.
pub fn csv_text(text: &str) -> String {
    const BREAKS: [char; 5] = [',', ';', '\t', '\r', '\n'];
    let is_formula = |part: &str| {
        part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@'])
            && !part.parse::<f64>().is_ok_and(f64::is_finite)
    };
    let guard = |part: &str| format!("{}{part}", if is_formula(part) { "'" } else { "" });
    let guarded: String = text.split_inclusive(BREAKS).map(guard).collect();
    if text.contains(BREAKS) || text.contains('"') {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

/// Excel needs a byte-order mark to read UTF-8. Some other programs trip on one, so ASCII goes without.
pub fn mark_encoding<'a>(mut texts: impl Iterator<Item = &'a String>, out: &mut dyn Write) -> io::Result<()> {
    if texts.all(|text| text.is_ascii()) { Ok(()) } else { write!(out, "\u{feff}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_in_a_spreadsheet() {
        let cells = ["upper", "-1", "=1+1", " @x", "-2+3", "a;=b", "\t=b", "say \"hi\", then"].map(csv_text);
        let expected =
            ["upper", "-1", "'=1+1", "' @x", "'-2+3", "\"a;'=b\"", "\"\t'=b\"", "\"say \"\"hi\"\", then\""];
        assert_eq!(cells, expected);
    }

    #[test]
    fn decimals_lose_noise_and_nothing_else() {
        let shown = [0.1 + 0.2, 7_654_321.123_4, -1e-12].map(|value| decimal(value).to_string());
        assert_eq!(shown, ["0.3", "7654321.1234", "0"]);
    }
}
