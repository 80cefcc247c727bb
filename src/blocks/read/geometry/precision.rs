//! How coarsely coordinates may have been rounded, by printing or by single precision.

use super::lattice::spread;
use crate::blocks::Point;

const SAMPLE: usize = 2_000;
/// Printed with six digits, as C and awk do unless told otherwise, a coordinate from here up loses its units.
const SEVEN_DIGITS: f64 = 1e6;
/// Finer rounding than this is lost in the arithmetic.
const FINEST: f64 = 1e-7;

/// For each axis, the width of the interval that a value may stand for. It is an upper limit: centroids that
/// are whole numbers need not have been rounded.
pub fn precision(points: &[Point]) -> Point {
    [0, 1, 2].map(|axis| {
        let values: Vec<f64> = spread(points.len(), SAMPLE).map(|row| points[row][axis]).collect();
        width(&values)
    })
}

fn width(values: &[f64]) -> f64 {
    let top = values.iter().fold(0.0, |top, value| value.abs().max(top));
    let divides = |unit: &f64| {
        values.iter().all(|value| ((value / unit).round() * unit - value).abs() <= 4.0 * f64::EPSILON * top)
    };
    let units = [10.0, 1.0, 0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
    let printed = units.into_iter().skip(usize::from(top < SEVEN_DIGITS)).find(divides).unwrap_or(FINEST);
    let single = f64::from((top as f32).next_up() - top as f32);
    let off_single =
        values.iter().fold(0.0, |most, &value| (f64::from(value as f32) - value).abs().max(most));
    match off_single {
        0.0 => printed.max(single),
        off if single > printed && off <= 0.501 * printed => printed + single,
        _ => printed,
    }
}

/// The same on axes that are turned about z.
pub fn turned([x, y, z]: Point, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [x * cos.abs() + y * sin.abs(), x * sin.abs() + y * cos.abs(), z]
}
