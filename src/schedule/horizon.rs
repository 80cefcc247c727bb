//! How long the rates make a mine last, and the horizon that follows.

use super::mine_work::MineWork;
use super::settings::UsedSettings;
use crate::error::{Error, Problem, Result};
use crate::limits::LIMITS;
use crate::words::{number, rounded};

/// An ample horizon has this many times the periods of the slowest work on the levels, and these more for
/// the waits between access, drive and stope.
const AMPLE_FACTOR: f64 = 1.2;
const SPARE_PERIODS: usize = 7;
/// A horizon may fall this far short of a whole number of periods, which is rounding noise.
const PERIOD_NOISE: f64 = 1e-9;

/// The years that one kind of work takes at its full rate.
struct Pace {
    field: &'static str,
    rate: f64,
    amount: f64,
    unit: &'static str,
}

impl Pace {
    fn years(&self) -> f64 {
        if self.amount > 0.0 { self.amount / self.rate } else { 0.0 }
    }
}

/// The periods of an ample horizon. Refuses settings that imply a life, or a number of periods, past the limits.
pub fn ample_periods(mine: &MineWork, settings: &UsedSettings) -> Result<usize> {
    let paces = paces(mine, settings);
    let too_slow = paces.iter().filter(|pace| pace.years() > LIMITS.life_years).map(|pace| {
        let Pace { field, rate, amount, unit } = *pace;
        let [rate, amount, life, most] = [rate, amount, rounded(pace.years(), 4), LIMITS.life_years].map(number);
        let message = format!(
            "{rate} {unit} a year implies a life of at least {life} years for the design's {amount} {unit}, and the \
             limit is {most} years; give the rate for a whole year"
        );
        Problem::in_field(format!("schedule.{field}"), message)
    });
    Error::unless_empty(too_slow.collect())?;

    let (sinking, levels) = (paces[0].years(), paces[1..].iter().map(Pace::years).fold(0.0, f64::max));
    let most = LIMITS.life_periods.min((LIMITS.stope_periods / mine.stopes.len() as f64).floor());
    let spans =
        [("period", "a life of about", sinking + levels), ("horizon", "a horizon of", settings.horizon)];
    if let Some((field, span, years)) = spans.into_iter().find(|span| span.2 / settings.period > most) {
        let [years, count, period, most] =
            [years, (years / settings.period).ceil(), settings.period, most].map(number);
        let message = format!(
            "{span} {years} years has {count} periods of {period} years, and the limit for this design is {most}; \
             make the periods longer"
        );
        return Err(Problem::in_field(format!("schedule.{field}"), message).into());
    }
    Ok(((sinking + AMPLE_FACTOR * levels) / settings.period) as usize + SPARE_PERIODS)
}

/// The whole periods in the scenario's own horizon, if it has one.
pub fn given_periods(settings: &UsedSettings) -> Option<usize> {
    (settings.horizon > 0.0).then(|| (settings.horizon / settings.period + PERIOD_NOISE) as usize)
}

/// Refuses the scenario's horizon. `least` is proven, and `found` is the shortest life that the search met.
pub fn too_short(settings: &UsedSettings, least: usize, found: usize) -> Problem {
    let [least, found] = [least, found].map(|periods| number(periods as f64 * settings.period));
    let message = format!(
        "no schedule was found that ends within {} years: these rates imply a life of at least {least} years, and \
         the shortest found takes {found}; lengthen the horizon or leave it out",
        number(settings.horizon)
    );
    Problem::in_field("schedule.horizon", message)
}

/// Sinking first.
fn paces(mine: &MineWork, settings: &UsedSettings) -> Vec<Pace> {
    let pace = |field, rate, amount, unit| Pace { field, rate, amount, unit };
    let stopes = || mine.stopes.iter();
    let metres = mine.drift_metres() + mine.crosscut_metres();
    let mut paces = vec![
        pace("sinking_rate", settings.sinking_rate, mine.access_metres(), "m"),
        pace("development_rate", settings.development_rate, metres, "m"),
        pace("mining_rate", settings.mining_rate, stopes().map(|stope| stope.tonnes).sum(), "t"),
    ];
    if let Some(rate) = settings.processing_rate.filter(|_| mine.processing_charge > 0.0) {
        let ore = stopes().map(|stope| stope.ore.iter().sum::<f64>() / stope.ore.len() as f64).sum();
        paces.push(pace("processing_rate", rate, ore, "t"));
    }
    paces
}
