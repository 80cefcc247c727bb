//! What the search promises on a mine too large to enumerate.

use super::*;
use stopewise::schedule::ScheduleStatus;
use stopewise::solver::{Pending, Progress};

/// Asks to stop once it has heard progress.
#[derive(Default)]
struct Impatient {
    heard: Vec<Progress>,
}

impl Host for Impatient {
    /// A second passes with each report, so that the very next step asks about Stop.
    fn now(&self) -> f64 {
        self.heard.len() as f64
    }

    fn should_stop(&mut self) -> Pending<bool> {
        Box::pin(std::future::ready(!self.heard.is_empty()))
    }

    fn report(&mut self, progress: &Progress) {
        self.heard.push(progress.clone());
    }
}

#[test]
fn the_search_repeats_itself_and_ends_early_with_a_valid_schedule() {
    let mine = Designed::example("vein", |_| ());
    let free = mine.schedule(json!({}), 0.01).unwrap();
    let again = mine.schedule(json!({}), 0.01).unwrap();
    assert_eq!(free, Schedule { schedule_seconds: free.schedule_seconds, ..again });
    assert!(free.status == ScheduleStatus::WithinGap && mine.design.stopes.len() > 20);

    let (endless, mut host) = (ScheduleOptions { gap: 0.0, time_limit: None }, Impatient::default());
    let stopped = mine.schedule_for(json!({}), endless, &mut host).unwrap();
    let hurried =
        mine.schedule_for(json!({}), ScheduleOptions { time_limit: Some(0.0), ..endless }, &mut Unattended);
    assert!(host.heard.iter().all(|heard| heard.objective <= free.bound && heard.bound >= free.objective));
    for (schedule, status) in
        [(stopped, ScheduleStatus::Stopped), (hurried.unwrap(), ScheduleStatus::TimeLimit)]
    {
        assert!(
            schedule.status == status && schedule.objective <= free.bound && schedule.bound >= free.objective
        );
        assert_near(schedule.totals.tonnes.mean, mine.design.risk.tonnes.mean);
    }

    let ordered = mine.schedule(json!({ "level_order": "bottom-up" }), 0.02).unwrap();
    assert!(ordered.gap <= 0.02 && ordered.objective < free.objective);
    let stopes = || mine.design.stopes.iter().zip(&ordered.stope_periods);
    for (stope, periods) in stopes() {
        assert!(stopes().all(|(other, theirs)| other.min[2] >= stope.min[2] || theirs.last <= periods.first));
    }
}
