//! Shares level jobs between this thread and the host's helpers.
//!
//! How they are shared depends on the clock. What they give does not, so neither does the layout.

use super::host::Host;
use super::packing::{Job, Packing};
use super::solution::Thresholds;
use crate::order::Arrange;
use web_time::Instant;

/// The work in one batch, between which the search can be stopped.
const BATCH_SECONDS: f64 = 0.12;

/// Assumed for a level's first job, so that a first batch holds only a few.
const UNKNOWN_SECONDS: f64 = 0.01;

/// Packs the jobs in a batch that [`Host::lend`] sent. A batch that cannot be read gives no bytes.
pub fn work(batch: &[u8]) -> Vec<u8> {
    let done =
        postcard::from_bytes::<Vec<Job>>(batch).map(|jobs| jobs.into_iter().map(timed).collect::<Vec<_>>());
    done.and_then(|done| postcard::to_allocvec(&done)).unwrap_or_default()
}

fn timed(job: Job) -> (Packing, f64) {
    let began = Instant::now();
    (job.pack(), began.elapsed().as_secs_f64())
}

pub struct Crew {
    /// How long each level's last job took.
    seconds: Vec<f64>,
    total_seconds: f64,
    thresholds: Thresholds,
}

impl Crew {
    pub fn new(levels: usize, thresholds: Thresholds) -> Self {
        Self { seconds: vec![UNKNOWN_SECONDS; levels], total_seconds: 0.0, thresholds }
    }

    /// As many of `levels` as make a batch: at least two, so that there is something to share.
    pub fn next_batch<'a>(&self, levels: &'a [usize]) -> &'a [usize] {
        let mut seconds = 0.0;
        let fits = |level: &&usize| {
            seconds += self.seconds[**level];
            seconds < BATCH_SECONDS
        };
        &levels[..levels.iter().take_while(fits).count().max(2).min(levels.len())]
    }

    /// Does one job for each of `levels`.
    pub async fn pack(&mut self, levels: &[usize], jobs: Vec<Job>, host: &mut dyn Host) -> Vec<Packing> {
        let expected: f64 = levels.iter().map(|&level| self.seconds[level]).sum();
        let worth_sharing = jobs.len() > 1
            && expected >= self.thresholds.seconds_shared
            && self.total_seconds >= self.thresholds.seconds_alone;
        let hands = if worth_sharing { (1 + host.helpers()).min(jobs.len()) } else { 1 };
        let mut shares = self.deal(levels, jobs, hands).into_iter();
        let own = shares.next();
        let mut lent = Vec::new();
        for (helper, (places, jobs)) in shares.enumerate() {
            let reply = postcard::to_allocvec(&jobs).ok().map(|batch| host.lend(helper, batch));
            lent.push((places, jobs, reply));
        }

        let mut done = Vec::with_capacity(levels.len());
        for (places, jobs, reply) in own.map(|(places, jobs)| (places, jobs, None)).into_iter().chain(lent) {
            let bytes = if let Some(reply) = reply { reply.await } else { None };
            let answers = bytes.and_then(|bytes| postcard::from_bytes::<Vec<(Packing, f64)>>(&bytes).ok());
            let answers = answers.filter(|answers| answers.len() == jobs.len());
            done.extend(
                places.into_iter().zip(answers.unwrap_or_else(|| jobs.into_iter().map(timed).collect())),
            );
        }
        done.arrange_by_key(|(place, _)| *place);
        for (place, (_, seconds)) in &done {
            self.seconds[levels[*place]] = *seconds;
            self.total_seconds += seconds;
        }
        done.into_iter().map(|(_, (packing, _))| packing).collect()
    }

    /// Deals the longest job first, each to the hand with the least so far.
    fn deal(&self, levels: &[usize], jobs: Vec<Job>, hands: usize) -> Vec<(Vec<usize>, Vec<Job>)> {
        let seconds = |place: usize| self.seconds[levels[place]];
        let mut jobs: Vec<(usize, Job)> = jobs.into_iter().enumerate().collect();
        jobs.arrange_by(|a, b| seconds(b.0).total_cmp(&seconds(a.0)));
        let mut shares: Vec<(Vec<usize>, Vec<Job>)> = (0..hands).map(|_| Default::default()).collect();
        let mut loads = vec![0.0f64; hands];
        for (place, job) in jobs {
            let hand = (0..hands).min_by(|&a, &b| loads[a].total_cmp(&loads[b])).unwrap_or(0);
            loads[hand] += seconds(place);
            shares[hand].0.push(place);
            shares[hand].1.push(job);
        }
        shares
    }
}
