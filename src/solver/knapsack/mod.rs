//! Tightens a node's bound by keeping a capacity whole, where its price alone lets a mix of plans fill it exactly.
//!
//! `listing` does so at the prices of one of `views`, and `drives` for the depth and the drift. Both are dear, so this file
//! decides which is tried, and when.

mod drives;
mod listing;
mod menu;
mod picks;
mod plateau;
mod stacking;
mod totals;
mod views;

pub use drives::{Drive, Driving};

use super::instance::{Instance, StopeId};
use super::monitor::{Halt, Monitor};
use super::pricing::Pricer;
use super::relaxation::Relaxation;
use super::rest::Rest;
use listing::Listing;
use plateau::Plateau;
use stacking::Verdict;
use std::collections::BTreeMap;
use std::rc::Rc;
use views::{View, price_of_rock};

/// The shares of the gap that are tried as margins. The work grows fast with the margin, and a small one may do.
const MARGINS: [f64; 3] = [0.1, 0.35, 1.0];
/// The steps that a first try may take: about 20 ms. They double each time that they are too few.
const FIRST_STEPS: u64 = 10_000_000;
/// A try that closed less than this share of a node's gap has failed.
const USEFUL: f64 = 0.3;
/// Capacities are taken as one if that makes the gap no more than this many times as wide.
const MOST_WIDENING: f64 = 4.0;
/// Even ore is scarce if all that the node can reach is worth less than this many large candidates above the cutoff.
const SCARCE: f64 = 1.5;

#[derive(Default)]
struct Rests {
    driving: Rest,
    unpriced: Rest,
    priced: Rest,
}

pub struct Knapsack<'a> {
    instance: &'a Instance<'a>,
    /// For each access that has been asked about.
    plateaus: BTreeMap<usize, Option<Rc<Plateau<'a>>>>,
    most_steps: u64,
    rests: Rests,
}

impl<'a> Knapsack<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self { instance, plateaus: BTreeMap::new(), most_steps: FIRST_STEPS, rests: Rests::default() }
    }

    /// Lets it be tried at once, for this many steps at least.
    pub fn allow(&mut self, steps: u64) {
        (self.most_steps, self.rests) = (self.most_steps.max(steps), Rests::default());
    }

    fn plateau(&mut self, access: usize) -> Option<Rc<Plateau<'a>>> {
        self.plateaus
            .entry(access)
            .or_insert_with(|| Plateau::new(self.instance, access).map(Rc::new))
            .clone()
    }

    /// A bound, the drives that have it, and the node as they were chosen for it. Nothing if it was not tried.
    pub async fn choose_drives(
        &mut self,
        relaxation: &Relaxation<'_>,
        cutoff: f64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<(Verdict<Drive>, Driving<'a>)>, Halt> {
        let (instance, began, plateau) =
            (self.instance, monitor.steps(), self.plateau(relaxation.rules.access));
        let driving = Driving::on_plateau(instance, relaxation, plateau.clone(), cutoff)
            .or_else(|| Driving::short_of_drift(instance, relaxation, plateau));
        let Some(driving) = driving.filter(|_| self.rests.driving.is_over(began)) else { return Ok(None) };
        let verdict = driving.best_above(cutoff, &mut pricer.packer, monitor).await?;
        self.rests.driving.after(!is_useful(verdict.as_ref(), relaxation, cutoff), [began, monitor.steps()]);
        Ok(verdict.map(|verdict| (verdict, driving)))
    }

    /// Nothing if it was not tried. Its stopes reach its bound if the other prices are fair to them, and may clash at contacts.
    pub async fn tighten(
        &mut self,
        relaxation: &Relaxation<'_>,
        cutoff: f64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<StopeId>>, Halt> {
        if relaxation.rules.usable().any(|level| self.instance.levels[level].cuboids().is_none()) {
            return Ok(None);
        }
        match self.list_unpriced(relaxation, cutoff, pricer, monitor).await? {
            Some(verdict) => Ok(Some(verdict)),
            None => self.list_priced(relaxation, cutoff, pricer, monitor).await,
        }
    }

    /// Where even ore is scarce, few plans come near the bound that leaves it without a price. Nothing unless that helps.
    async fn list_unpriced(
        &mut self,
        relaxation: &Relaxation<'_>,
        cutoff: f64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<StopeId>>, Halt> {
        let (instance, began, drift) = (self.instance, monitor.steps(), self.instance.drift_channel());
        let driving =
            Driving::on_plateau(instance, relaxation, self.plateau(relaxation.rules.access), cutoff);
        let Some(Driving { mut prices, .. }) = driving.filter(|_| self.rests.unpriced.is_over(began)) else {
            return Ok(None);
        };
        prices.totals[drift] = relaxation.centre.totals[drift];
        let most = cutoff + SCARCE * instance.money_unit;
        let verdict =
            match Listing::of_all_rock(instance, &relaxation.rules, &prices, most, pricer, monitor).await? {
                Some(listing) => Some(self.list(&listing, cutoff, began, pricer, monitor).await?),
                None => None,
            };
        let verdict =
            verdict.filter(|verdict| is_useful(Some(verdict), relaxation, cutoff) || verdict.parts.is_some());
        self.rests.unpriced.after(verdict.is_none(), [began, monitor.steps()]);
        Ok(verdict)
    }

    async fn list_priced(
        &mut self,
        relaxation: &Relaxation<'_>,
        cutoff: f64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<StopeId>>, Halt> {
        let (instance, began, Relaxation { rules, centre, .. }) =
            (self.instance, monitor.steps(), relaxation);
        let (is_rested, of_rock) =
            (self.rests.priced.is_over(began), View::of_rock(instance, rules.access, centre));
        let has_step = of_rock.as_ref().is_some_and(|view| view.charge.step.is_some());
        let view = of_rock
            .or_else(|| View::of_drift(instance, rules.access, centre))
            .filter(|_| is_rested || has_step);
        let bounds = relaxation.priced_at_centre.iter().map(|level| level.bound).collect();
        let mut listing = view.and_then(|view| Listing::new(instance, rules, view, bounds));
        // Levels that were ruled out at later prices can also bring the bound at these down to the cutoff.
        if let Some(listing) = listing.as_ref().filter(|listing| has_step || listing.bound <= cutoff)
            && let Some(proof) = listing.best_above(cutoff, 0, &mut pricer.packer, monitor).await?
        {
            return Ok(Some(proof));
        }
        if !is_rested {
            return Ok(None);
        }
        if instance.charges_on_rock(rules.access).count() > 1
            && price_of_rock(instance, rules.access, centre) > 0.0
        {
            let most = cutoff + MOST_WIDENING * (relaxation.bound_at_centre() - cutoff);
            listing = Listing::of_all_rock(instance, rules, centre, most, pricer, monitor).await?.or(listing);
        }
        let verdict = match listing {
            Some(listing) => Some(self.list(&listing, cutoff, began, pricer, monitor).await?),
            None => None,
        };
        self.rests.priced.after(!is_useful(verdict.as_ref(), relaxation, cutoff), [began, monitor.steps()]);
        Ok(verdict)
    }

    /// Widens the margin until it holds a layout, or reaches the cutoff, or the try that `began` takes too long.
    async fn list(
        &mut self,
        listing: &Listing<'_>,
        cutoff: f64,
        began: u64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Verdict<StopeId>, Halt> {
        let (mut verdict, last_step) =
            (Verdict { bound: listing.bound, parts: None }, began + self.most_steps);
        for share in MARGINS {
            let target = if share < 1.0 { listing.bound - share * (listing.bound - cutoff) } else { cutoff };
            let Some(found) = listing.best_above(target, last_step, &mut pricer.packer, monitor).await?
            else {
                break;
            };
            verdict = found;
            if verdict.parts.is_some() {
                break;
            }
        }
        if monitor.steps() > last_step {
            self.most_steps *= 2;
        }
        Ok(verdict)
    }
}

fn is_useful<Part>(verdict: Option<&Verdict<Part>>, relaxation: &Relaxation, cutoff: f64) -> bool {
    verdict.is_some_and(|verdict| relaxation.bound - verdict.bound >= USEFUL * (relaxation.bound - cutoff))
}
