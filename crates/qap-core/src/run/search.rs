//! What an algorithm sees of a run.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rand::seq::SliceRandom;

use super::{Cancellation, Improvement, StopReason};
use crate::Problem;

/// The seeded generator of a run. Its methods come from the traits of [`rand`].
pub type Random = rand_pcg::Pcg64Mcg;

pub(super) type Observer<'a> = &'a (dyn Fn(Improvement) + Sync);

/// What all searches of one run have in common.
pub(super) struct Run<'a> {
    pub problem: &'a Problem<'a>,
    pub started: Instant,
    pub time_limit: Option<Duration>,
    /// In the problem's own terms, where less is better.
    pub target: i64,
    pub has_budget: bool,
    pub cancellation: &'a Cancellation,
    pub observer: Option<Observer<'a>>,
    /// The last cost that the observer was told of.
    pub announced: Mutex<i64>,
    pub target_reached: AtomicBool,
}

/// A count of work and its limit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Meter {
    pub used: u64,
    pub limit: u64,
    /// What to report on reaching the limit.
    pub reason: StopReason,
}

impl Meter {
    pub fn left(&self) -> u64 {
        self.limit - self.used
    }

    /// A meter at zero that allows `limit` of this one's work.
    pub fn part(&self, limit: u64) -> Self {
        Self { used: 0, limit: if self.limit == u64::MAX { u64::MAX } else { limit }, ..*self }
    }

    fn progress(&self) -> Option<f64> {
        (self.limit != u64::MAX).then(|| self.used as f64 / self.limit.max(1) as f64)
    }
}

/// The best solution of a search.
#[derive(Debug, Clone)]
pub(super) struct Best {
    pub permutation: Vec<usize>,
    pub cost: i64,
    pub found_at: Duration,
}

/// An algorithm's view of a run: it holds the problem and the generator, counts work, keeps the
/// best solution and says when to stop. Nested searches share it.
///
/// Ask before doing work, with [`next_iteration`](Self::next_iteration) and
/// [`spend`](Self::spend), and return once either refuses. After one refusal all later requests
/// are refused.
pub struct Search<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) random: Random,
    pub(super) start: Option<&'a [usize]>,
    pub(super) threads: usize,
    pub(super) iterations: Meter,
    pub(super) evaluations: Meter,
    pub(super) best: Best,
    pub(super) stopped: Option<StopReason>,
    /// Improvements held back, while it is not certain that this search's work will count.
    pub(super) withheld: Option<Vec<Improvement>>,
    /// Requests left until the clock is read again.
    pub(super) until_poll: u32,
}

impl<'a> Search<'a> {
    /// The problem to minimise.
    #[inline]
    pub fn problem(&self) -> &'a Problem<'a> {
        self.run.problem
    }

    /// The generator from which all of the search's randomness must come.
    #[inline]
    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// The permutation that the user gave to start from.
    pub fn start(&self) -> Option<&'a [usize]> {
        self.start
    }

    /// A permutation drawn uniformly.
    pub fn random_permutation(&mut self) -> Vec<usize> {
        let mut permutation: Vec<usize> = (0..self.problem().size()).collect();
        permutation.shuffle(&mut self.random);
        permutation
    }

    /// The user's start, or else a random permutation.
    pub fn start_or_random(&mut self) -> Vec<usize> {
        self.start.map_or_else(|| self.random_permutation(), <[usize]>::to_vec)
    }

    /// Whether the user's budget replaces the algorithm's own rule. An algorithm that would end by
    /// itself should then go on, or start again, until it is stopped.
    pub fn has_budget(&self) -> bool {
        self.run.has_budget
    }

    /// Asks to begin an iteration, and counts it if it may.
    #[inline]
    #[must_use]
    pub fn next_iteration(&mut self) -> bool {
        !self.should_stop() && take(&mut self.iterations, 1, &mut self.stopped)
    }

    /// Asks to price so many solutions or neighbours, and counts them if it may.
    #[inline]
    #[must_use]
    pub fn spend(&mut self, evaluations: u64) -> bool {
        !self.should_stop() && take(&mut self.evaluations, evaluations, &mut self.stopped)
    }

    /// Asks to begin an iteration that prices so many neighbours, and counts both if it may.
    #[inline]
    #[must_use]
    pub fn next_iteration_spending(&mut self, evaluations: u64) -> bool {
        (evaluations > self.evaluations.left() || self.next_iteration())
            && self.spend_granted(evaluations)
    }

    /// An iteration that was granted is not refused its evaluations by the clock.
    #[inline]
    fn spend_granted(&mut self, evaluations: u64) -> bool {
        self.stopped.is_none() && take(&mut self.evaluations, evaluations, &mut self.stopped)
    }

    /// Whether the run is over. Call this, `spend` or `next_iteration` at least once in every
    /// O(n²) of work, so that the time limit and cancellation are noticed promptly.
    #[inline]
    pub fn should_stop(&mut self) -> bool {
        if self.until_poll == 0 {
            self.poll();
        }
        self.until_poll -= 1;
        self.stopped.is_some()
    }

    #[cold]
    fn poll(&mut self) {
        // Reading the clock costs as much as a whole step on a small problem.
        self.until_poll = ((1 << 20) / self.problem().size().max(1).pow(2)).clamp(1, 256) as u32;
        let run = self.run;
        if self.stopped.is_some() {
        } else if run.target_reached.load(Ordering::Relaxed) {
            self.stopped = Some(StopReason::Target);
        } else if run.cancellation.is_cancelled() {
            self.stopped = Some(StopReason::Cancelled);
        } else if run.time_limit.is_some_and(|limit| run.started.elapsed() >= limit) {
            self.stopped = Some(StopReason::TimeLimit);
        }
    }

    /// The share that is spent of the limit that is nearest its end, from 0 to 1, or `None` if
    /// there is no limit. With a time limit this reads the clock.
    pub fn progress(&self) -> Option<f64> {
        let time = self.run.time_limit.map(|limit| {
            self.run.started.elapsed().as_secs_f64() / limit.as_secs_f64().max(f64::MIN_POSITIVE)
        });
        let shares = [time, self.iterations.progress(), self.evaluations.progress()];
        shares.into_iter().flatten().reduce(f64::max).map(|share| share.min(1.0))
    }

    /// The iterations that this search has counted.
    pub fn iterations(&self) -> u64 {
        self.iterations.used
    }

    /// The evaluations that this search has counted.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.used
    }

    /// The least cost offered so far, or `i64::MAX` before the first offer.
    #[inline]
    pub fn best_cost(&self) -> i64 {
        self.best.cost
    }

    /// Keeps a solution if it is the best so far, and says whether it was. `cost` must be
    /// [`Problem::cost`] of the permutation.
    #[inline]
    pub fn offer(&mut self, permutation: &[usize], cost: i64) -> bool {
        let is_better = cost < self.best.cost;
        if is_better {
            self.keep(permutation, cost);
        }
        is_better
    }

    #[cold]
    fn keep(&mut self, permutation: &[usize], cost: i64) {
        let elapsed = self.run.started.elapsed();
        self.best.permutation.clear();
        self.best.permutation.extend_from_slice(permutation);
        (self.best.cost, self.best.found_at) = (cost, elapsed);
        if self.problem().is_feasible_cost(cost) {
            let (iterations, evaluations) = (self.iterations.used, self.evaluations.used);
            self.announce(Improvement { cost, elapsed, iterations, evaluations });
        }
    }

    /// Passes on an improvement whose cost is in the problem's terms.
    pub(super) fn announce(&mut self, improvement: Improvement) {
        let reached = improvement.cost <= self.run.target;
        if reached {
            self.stopped = Some(StopReason::Target);
        }
        if let Some(withheld) = &mut self.withheld {
            withheld.push(improvement);
            return;
        }
        if reached {
            self.run.target_reached.store(true, Ordering::Relaxed);
        }
        if let Some(observer) = self.run.observer {
            let mut announced = self.run.announced.lock().expect("the observer has not panicked");
            if improvement.cost < *announced {
                *announced = improvement.cost;
                let cost = self.problem().signed(improvement.cost);
                observer(Improvement { cost, ..improvement });
            }
        }
    }
}

#[inline]
fn take(meter: &mut Meter, amount: u64, stopped: &mut Option<StopReason>) -> bool {
    let fits = amount <= meter.left();
    if fits {
        meter.used += amount;
    } else {
        *stopped = Some(meter.reason);
    }
    fits
}
