//! Recovers the round number that arithmetic or rounded coordinates have blurred.

/// The number with the fewest decimals within `slack` of `value`.
pub fn tidy(value: f64, slack: f64) -> f64 {
    let mut scale = 1.0;
    for _ in 0..=12 {
        let round = (value * scale).round() / scale;
        if (round - value).abs() <= slack {
            return round + 0.0;
        }
        scale *= 10.0;
    }
    value
}
