//! The figures by which a mine is judged: its NPV, rate of return, payback, funding and unit costs.

use super::ledger::{Ledger, SoldMetal};
use super::result::{NpvBridge, Period, Schedule, Spread, UnitCost};
use crate::candidates::Site;
use crate::layout::{Design, Profile};
use crate::scenario::GradeUnit;

/// Rates of return are sought up to this many times the outlay in a year.
const HIGHEST_RETURN: f64 = 100.0;
/// The steps from 0 to there, each under 1%, in which a second rate would show.
const RETURN_STEPS: usize = 500;
/// Halvings of one step, after which a rate has all its digits.
const HALVINGS: usize = 50;

/// Fills in the figures of a schedule that has its periods' work, on the realisations that measure risk.
pub fn appraise(
    schedule: &mut Schedule,
    ledger: &Ledger,
    site: &Site,
    design: &Design,
    metals: &[SoldMetal],
) {
    let (risk_set, capital) = (site.model.risk_set(), schedule.settings.initial_capital);
    let mut cash = vec![0.0 - capital; risk_set.len()];
    let (mut present, mut funding) = (cash.clone(), vec![capital; risk_set.len()]);
    for (period, account) in schedule.periods.iter_mut().zip(&ledger.periods) {
        for (at, realisation) in risk_set.clone().enumerate() {
            cash[at] += account.cash(realisation);
            present[at] += account.cash(realisation) * period.discount_factor;
            funding[at] = funding[at].max(-cash[at]);
        }
        period.flows = ledger.flows(account, risk_set.clone(), metals);
        period.cumulative_cash = Spread::of(cash.clone());
        period.cumulative_present_value = Spread::of(present.clone());
    }
    schedule.totals = ledger.flows(&ledger.total, risk_set.clone(), metals);
    schedule.loss_probability =
        present.iter().filter(|&&npv| npv < 0.0).count() as f64 / present.len() as f64;
    schedule.npv = Profile::new(present);
    schedule.peak_funding = Spread::of(funding);
    schedule.discounted_processing_charge =
        Spread::of(risk_set.map(|at| ledger.present_charge(at)).collect());
    schedule.life = schedule.periods.last().map_or(0.0, |last| last.end);
    let repaid = schedule.periods.iter().rev().take_while(|period| period.cumulative_cash.mean >= 0.0);
    schedule.payback = repaid.last().map(|period| period.end);
    match rate_of_return(capital, &schedule.periods) {
        Ok(rate) => (schedule.irr, schedule.why_no_irr) = (Some(rate), None),
        Err(reason) => (schedule.irr, schedule.why_no_irr) = (None, Some(reason.into())),
    }
    let (design_profit, fixed_cost) = (design.risk.profit.mean, schedule.totals.fixed_cost);
    let net_cash = schedule.totals.cash.mean - capital;
    schedule.reconciliation = NpvBridge {
        design_profit,
        fixed_cost: 0.0 - fixed_cost,
        initial_capital: 0.0 - capital,
        net_cash,
        discounting: schedule.npv.mean - net_cash,
        npv: schedule.npv.mean,
    };
    schedule.unit_cost = unit_cost(schedule, site.scenario.economics.price);
}

/// The one discount rate above 0 at which the mean cash flow is worth nothing, or why there is none.
fn rate_of_return(capital: f64, periods: &[Period]) -> Result<f64, &'static str> {
    // `growth` is the logarithm of one plus the rate.
    let pays = |growth: f64| {
        periods.iter().map(|period| period.flows.cash.mean * libm::exp(-growth * period.end)).sum::<f64>()
            > capital
    };
    if !pays(0.0) {
        return Err("The mine never earns back what it spends, even undiscounted.");
    }
    let step = libm::log1p(HIGHEST_RETURN) / RETURN_STEPS as f64;
    let signs: Vec<bool> = (0..=RETURN_STEPS).map(|at| pays(at as f64 * step)).collect();
    let crossings: Vec<usize> = (0..RETURN_STEPS).filter(|&at| signs[at] != signs[at + 1]).collect();
    match crossings[..] {
        [] => Err(
            "So little is spent before the mine earns that its NPV is positive at any rate up to 10,000%.",
        ),
        [at] => {
            let (mut low, mut high) = (at as f64 * step, (at + 1) as f64 * step);
            for _ in 0..HALVINGS {
                let middle = (low + high) / 2.0;
                *(if pays(middle) { &mut low } else { &mut high }) = middle;
            }
            Ok(libm::expm1(low))
        }
        _ => Err("The cash flow changes sign so often that more than one rate makes its NPV zero."),
    }
}

/// What a unit sells for, less what is left of it after the costs.
fn unit_cost(schedule: &Schedule, price: f64) -> Option<UnitCost> {
    let (metal, totals) = (&schedule.metals[0], &schedule.totals);
    let units = totals.metals[0].recovered.mean / metal.unit_grams;
    let margin = totals.cash.mean + totals.access_cost + totals.development_cost;
    (units > 0.0 && metal.grade_unit != GradeUnit::Money).then(|| UnitCost {
        unit: metal.price_unit,
        operating: price - margin / units,
        all_in: price - schedule.reconciliation.net_cash / units,
    })
}
