//! Evenly spaced planes behind coordinates that were rounded to a good part of their spacing.
//!
//! Rounding to a width q moves each value by at most q / 2, so the values, taken modulo the true step, keep
//! within an arc of length q.

use super::spacing::Spacing;

/// Planners choose sizes that are multiples of these, the likeliest first.
const ROUND: [f64; 8] = [5.0, 2.5, 1.0, 0.5, 0.25, 0.1, 0.05, 0.01];
/// Steps that are tried across the possible range when no round one fits.
const ODD_STEPS: u32 = 40;
/// For arithmetic on seven-digit coordinates.
const SLACK: f64 = 1e-6;

/// Planes `step` apart that are within half of `width` of all the values, if there are any.
pub fn planes(values: &[f64], step: f64, width: f64) -> Option<Spacing> {
    let mut phases: Vec<f64> = values.iter().map(|value| (value - values[0]).rem_euclid(step)).collect();
    phases.sort_unstable_by(f64::total_cmp);
    phases.push(phases[0] + step);
    let widest = phases.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    let arc = step - (widest[1] - widest[0]);
    (width < step && arc <= width + SLACK).then(|| Spacing {
        step,
        is_measured: true,
        anchor: values[0] + widest[1] + arc / 2.0,
        noise: arc / 2.0,
        tolerance: (width / step).min(0.499),
        share: 1.0,
        is_believed: true,
    })
}

/// The same along one of the file's own axes, where one plane prints as one value. `values` rise, and differ.
pub fn printed_planes(values: &[f64], step: f64, width: f64) -> Option<Spacing> {
    planes(values, step, width)
        .filter(|planes| values.windows(2).all(|pair| planes.index(pair[0]) < planes.index(pair[1])))
}

/// The steps from `least` to `most` that are worth trying, the roundest first.
pub fn steps_between(least: f64, most: f64) -> impl Iterator<Item = f64> {
    let middle = (least + most) / 2.0;
    let round = ROUND.into_iter().flat_map(move |unit| {
        let (nearest, sign) = ((middle / unit).round(), (middle / unit - (middle / unit).round()).signum());
        [nearest, nearest + sign].map(|count| (count * unit * 100.0).round() / 100.0)
    });
    let odd = (0..=ODD_STEPS).map(move |turn| {
        middle
            + f64::from(turn.div_ceil(2)) * [1.0, -1.0][turn as usize % 2] * (most - least)
                / f64::from(ODD_STEPS)
    });
    round.filter(move |step| (least - SLACK..=most + SLACK).contains(step)).chain(odd)
}

/// Planes for values whose least gaps differ by their rounding, and how far their step is in doubt.
pub fn uneven_planes(values: &[f64], width: f64) -> Option<(Spacing, f64)> {
    /// Values of a run between which the step is bounded. More add little.
    const LONGEST_RUN: usize = 200;
    let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]);
    let least_gap = gaps().reduce(f64::min)?;
    // Halves that are rounded to even numbers go up and down by turns, so their gaps differ by two units.
    let spread = if least_gap > 3.0 * width { 2.0 * width } else { width };
    let is_one_step = |gap: f64| gap <= least_gap + spread + SLACK;
    if !gaps().any(|gap| is_one_step(gap) && gap > least_gap + SLACK) {
        return None;
    }
    let (mut least, mut most) = (0.0, f64::INFINITY);
    for run in values.chunk_by(|a, b| is_one_step(b - a)).flat_map(|run| run.chunks(LONGEST_RUN)) {
        for (first, from) in run.iter().enumerate() {
            for (steps, to) in (1..).zip(&run[first + 1..]) {
                least = f64::max(least, (to - from - width) / f64::from(steps));
                most = most.min((to - from + width) / f64::from(steps));
            }
        }
    }
    let mut steps = steps_between(least, most).filter(|_| least <= most + SLACK);
    Some((steps.find_map(|step| printed_planes(values, step, width))?, most - least))
}
