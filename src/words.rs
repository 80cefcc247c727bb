//! Numbers and names as they appear in messages.

/// A number to about four significant figures, with commas between thousands.
pub fn number(value: f64) -> String {
    if !value.is_finite() || value.abs() >= 1e15 || (value != 0.0 && value.abs() < 1e-6) {
        return format!("{value:.3e}");
    }
    let decimals = if value == 0.0 { 0.0 } else { (3.0 - value.abs().log10().floor()).max(0.0) };
    let text = format!("{:.*}", decimals as usize, value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let mut out = String::from(if value < 0.0 { "-" } else { "" });
    for (place, digit) in whole.chars().enumerate() {
        if place > 0 && (whole.len() - place).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => out,
        fraction => format!("{out}.{fraction}"),
    }
}

/// A number to so many significant figures.
pub fn rounded(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// Whether two names are the same to a user: letter case, outer spaces and a number's spelling do not count.
pub fn same_name(a: &str, b: &str) -> bool {
    let (a, b) = (a.trim(), b.trim());
    match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(x), Ok(y)) if x.is_finite() => x == y,
        _ => a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_four_figures_and_every_whole_digit() {
        let shown = [0.0, 7.62, 0.012345, -1234567.8, 22.86, 1000.0].map(number);
        assert_eq!(shown, ["0", "7.62", "0.01235", "-1,234,568", "22.86", "1,000"]);
    }

    #[test]
    fn names_match_across_case_spaces_and_spelling() {
        assert!(same_name(" Óxido", "óXIDO ") && same_name("2310", "2310.0") && same_name("NaN", "nan"));
        assert!(!same_name("1", "10") && !same_name("upper", "upper 2"));
    }
}
