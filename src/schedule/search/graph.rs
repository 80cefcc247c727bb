//! The problem as the search sees it: activities that share three rates, and wait for each other.

/// The share of a period's rate that is rounding noise.
pub const SLIVER: f64 = 1e-9;
/// No list schedule holds the plant to less than this share of its rate.
pub const LEAST_FEED: f64 = 0.5;
/// Periods in which no rate need be used in full: one each for the access, the drive and the last stope.
const WAITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Sinking,
    Development,
    Mining,
}

/// The later activity of a pair starts at least `lag` periods after the one in which the earlier ends. A lag of 0
/// is only ever within one resource.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    pub activity: usize,
    pub lag: usize,
}

pub struct Activity {
    pub resource: Resource,
    /// The periods that it takes at its resource's full rate.
    pub duration: f64,
    /// Earned in step with the work. A cost is negative.
    pub cash: f64,
    /// Each has a lower number.
    pub waits_for: Vec<Precedence>,
}

/// The processing rate. A *load* is ore as a share of one period's rate.
pub struct Plant {
    /// For an excess load of one in one realisation, as its part of the mean.
    pub charge: f64,
    pub realisations: usize,
    /// For each activity, in each realisation. It is empty for all but stopes.
    pub loads: Vec<Vec<f64>>,
    pub mean_loads: Vec<f64>,
}

impl Plant {
    /// `charge` is for an excess load of one in every realisation.
    pub fn new(charge: f64, loads: Vec<Vec<f64>>) -> Self {
        let realisations = loads.iter().map(Vec::len).max().unwrap_or(1);
        let mean_loads = loads.iter().map(|loads| loads.iter().sum::<f64>() / realisations as f64).collect();
        Self { charge: charge / realisations as f64, realisations, loads, mean_loads }
    }
}

/// With `y[j][t]` the share of activity `j` that is done in period `t`, the search maximises
///
/// ```text
/// sum over t < life of discount[t] (sum_j cash_j y[j][t] - fixed_cost - charge sum_s max(0, load[s][t] - 1))
/// ```
///
/// subject to `sum_j duration_j y[j][t] <= 1` for each resource, and to the precedences.
pub struct WorkGraph {
    pub activities: Vec<Activity>,
    /// For each activity, those that wait for it.
    pub followers: Vec<Vec<Precedence>>,
    pub plant: Option<Plant>,
    /// For one period.
    pub fixed_cost: f64,
    /// For more periods than any horizon or list schedule has.
    pub discounts: Vec<f64>,
}

/// Part of an activity, done in one period.
#[derive(Clone, Copy, Debug)]
pub struct Stint {
    pub activity: usize,
    /// Counted from zero.
    pub period: usize,
    pub share: f64,
}

/// A schedule of the activities.
#[derive(Clone, Debug)]
pub struct Timetable {
    /// By activity and then by period, with no two for the same of both.
    pub stints: Vec<Stint>,
    /// In periods.
    pub life: usize,
    pub value: f64,
}

impl WorkGraph {
    pub fn new(
        activities: Vec<Activity>,
        plant: Option<Plant>,
        fixed_cost: f64,
        horizon: usize,
        discount: impl Fn(usize) -> f64,
    ) -> Self {
        let mut followers = vec![Vec::new(); activities.len()];
        for (activity, own) in activities.iter().enumerate() {
            for earlier in &own.waits_for {
                followers[earlier.activity].push(Precedence { activity, lag: earlier.lag });
            }
        }
        let feeding = plant.as_ref().map_or(0.0, |plant| plant.mean_loads.iter().sum::<f64>() / LEAST_FEED);
        let one_by_one = activities.iter().map(|activity| activity.duration).sum::<f64>() + feeding;
        let discounts = (0..horizon.max(one_by_one.ceil() as usize) + 2 * WAITS).map(discount).collect();
        Self { activities, followers, plant, fixed_cost, discounts }
    }

    /// All that is earned and all that is spent, against which rounding noise is measured.
    pub fn turnover(&self) -> f64 {
        self.activities.iter().map(|activity| activity.cash.abs()).sum()
    }

    /// The present value of the fixed cost over a life.
    pub fn overhead(&self, life: usize) -> f64 {
        self.fixed_cost * self.discounts[..life].iter().sum::<f64>()
    }

    /// The life and the value of these stints. `loads` is room to work in.
    pub fn appraise(&self, stints: &[Stint], loads: &mut Vec<f64>) -> (usize, f64) {
        let (mut life, mut value) = (0, 0.0);
        for stint in stints {
            life = life.max(stint.period + 1);
            value += stint.share * self.activities[stint.activity].cash * self.discounts[stint.period];
        }
        if let Some(plant) = &self.plant {
            loads.clear();
            loads.resize(life * plant.realisations, 0.0);
            for stint in stints {
                let sums = loads[stint.period * plant.realisations..].iter_mut();
                sums.zip(&plant.loads[stint.activity]).for_each(|(sum, load)| *sum += stint.share * load);
            }
            for (loads, discount) in loads.chunks(plant.realisations).zip(&self.discounts) {
                let excess: f64 = loads.iter().filter(|&&load| load > 1.0).map(|load| load - 1.0).sum();
                value -= plant.charge * excess * discount;
            }
        }
        (life, value - self.overhead(life))
    }

    pub fn timetable(&self, mut stints: Vec<Stint>) -> Timetable {
        stints.sort_by_key(|stint| (stint.activity, stint.period));
        stints.dedup_by(|next, kept| {
            let is_same = (next.activity, next.period) == (kept.activity, kept.period);
            kept.share += if is_same { next.share } else { 0.0 };
            is_same
        });
        let (life, value) = self.appraise(&stints, &mut Vec::new());
        Timetable { stints, life, value }
    }
}
