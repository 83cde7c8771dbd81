//! Solving a problem in its user's own terms.

use std::borrow::Cow;
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use qap_core::qaplib::Number;
use qap_core::{Cancellation, Instance, Limits, MAX_SIZE, Outcome};
use qap_layout::Scaled;

use crate::finish::Finish;
use crate::problem::number;
use crate::{Answer, Configured, Error, Problem, Registry};

/// The most threads that a run may have.
const MAX_THREADS: usize = 1024;
/// With more places than this, a table of all swaps on exact numbers takes too long to be worth a finish.
const LARGEST_FINISH: usize = 1_000;
/// About the seconds that a finish takes for each triple of places, and the most of a limit that it gets.
const FINISH: (f64, f64) = (1e-9, 0.1);
/// About the seconds that it takes to price and write an answer for each of its facilities, and the most
/// of a limit that is kept for that.
const ANSWERING: (f64, f64) = (2e-6, 0.25);

/// A new best solution, as an observer is told of it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Improvement {
    /// Its cost in the user's units. It is an estimate if the search runs on rounded numbers.
    pub cost: Number,
    /// The time since the run began.
    pub elapsed: Duration,
    /// The iterations so far of the search that found it.
    pub iterations: u64,
    /// The evaluations so far of the search that found it.
    pub evaluations: u64,
}

/// The settings of a run. The defaults are the algorithm `auto`, seed 0, a random start and the
/// algorithm's own rule for ending.
///
/// With one thread and no limit that goes by the clock, a seed gives the same answer on every CPU.
#[derive(Clone)]
#[must_use]
pub struct Solver<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) algorithm: Configured,
    pub(crate) seed: u64,
    threads: Option<usize>,
    limits: Limits,
    target: Option<Number>,
    pub(crate) start: Option<&'a [usize]>,
    observer: Option<&'a (dyn Fn(Improvement) + Sync)>,
    cancellation: Cancellation,
    since: Option<Instant>,
}

impl<'a> Solver<'a> {
    /// A solver for the problem.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            algorithm: Configured::default(),
            seed: 0,
            threads: None,
            limits: Limits::default(),
            target: None,
            start: None,
            observer: None,
            cancellation: Cancellation::default(),
            since: None,
        }
    }

    /// Sets the algorithm.
    pub fn algorithm(self, algorithm: Configured) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads, from 1 to 1,024. The default is one, but all cores for `auto`
    /// with a time limit.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets the stop rules. A target among them is in the user's own units.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets a cost that is good enough, in place of the limits' own. It may have decimals.
    pub fn target(self, cost: impl Into<Number>) -> Self {
        Self { target: Some(cost.into()), ..self }
    }

    /// Sets the permutation to start from. Unless it breaks a pin or makes a forbidden placement,
    /// the answer is no worse, even where the search runs on rounded numbers.
    pub fn start(self, permutation: &'a [usize]) -> Self {
        Self { start: Some(permutation), ..self }
    }

    /// Sets a function that is told of each new best solution. Calls never overlap.
    pub fn observer(self, observer: &'a (dyn Fn(Improvement) + Sync)) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Sets the switch that stops the run early.
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation, ..self }
    }

    /// Counts the time limit and the answer's times from an earlier moment, such as when the
    /// problem began to be read.
    #[doc(hidden)]
    pub fn since(self, moment: Instant) -> Self {
        Self { since: Some(moment), ..self }
    }

    /// The number of threads that the run will have.
    #[doc(hidden)]
    pub fn thread_count(&self) -> usize {
        // A run that the clock ends cannot be repeated exactly, so more threads cost it nothing.
        // Other algorithms are run to be compared, and get the one core that their papers had.
        let takes_all = self.limits.time_limit.is_some()
            && self.algorithm.name() == Registry::DEFAULT_ALGORITHM;
        let cores = || available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS));
        self.threads.unwrap_or_else(|| if takes_all { cores() } else { 1 })
    }

    /// Runs the algorithm.
    ///
    /// # Errors
    /// If the number of threads, the target or the start is invalid, or the algorithm needs tables that
    /// are too large.
    pub fn solve(&self) -> Result<Answer, Error> {
        let since = self.since.unwrap_or_else(Instant::now);
        let target = self.target.or(self.limits.target.map(Number::Integer));
        if target.is_some_and(|target| target.to_f64().is_nan()) {
            return Err(qap_core::Error::parameter("target", "must be a number, not NaN").into());
        }
        let scaled = match self.problem.scaled() {
            // Rounding for the sake of speed would blur a target.
            Some(scaled) if target.is_some() => Some(precise(scaled)?),
            Some(scaled) if scaled.instance().facilities() <= MAX_SIZE => {
                Some(scaled.to_coarse().map_or(Cow::Borrowed(scaled), Cow::Owned))
            }
            other => other.map(Cow::Borrowed),
        };
        let (scaled, places) = (scaled.as_deref(), self.problem.instance().free().1);
        let rounded =
            scaled.filter(|it| !it.is_exact() && target.is_none() && places <= LARGEST_FINISH);
        let finishing = rounded.map_or(0.0, |_| (places.max(200) as f64).powi(3));
        let mut outcome = self.search(scaled, target, since.elapsed(), finishing)?;
        // A proof for rounded numbers is none for the user's own.
        outcome.is_optimal &= scaled.is_none_or(Scaled::is_exact);
        if let Some(rounded) = rounded {
            self.finish(rounded, &mut outcome, since)?;
        }
        if let Some(start) = self.start
            && self.is_better(start, &outcome.permutation)?
        {
            outcome.permutation = start.to_vec();
        }
        tracing::debug!(reason = %outcome.stop_reason, outcome.iterations, "stopped");
        Answer::new(self, outcome, |cost| unscale(scaled, cost))
    }

    /// `spent` is the time that has passed already, and `finishing` the triples of places of a finish.
    fn search(
        &self,
        scaled: Option<&Scaled>,
        target: Option<Number>,
        spent: Duration,
        finishing: f64,
    ) -> Result<Outcome, Error> {
        let instance = scaled.map_or(self.problem.instance(), Scaled::instance);
        let observer = |it: qap_core::Improvement| {
            let cost = unscale(scaled, it.cost);
            let (elapsed, iterations, evaluations) =
                (spent + it.elapsed, it.iterations, it.evaluations);
            tracing::debug!(%cost, iterations, "improved");
            if let Some(observer) = self.observer {
                observer(Improvement { cost, elapsed, iterations, evaluations });
            }
        };
        let mut limits = self.limits;
        limits.target = target.map(|cost| {
            scaled.map_or_else(|| whole_target(instance, cost), |it| it.target(cost.to_f64()))
        });
        for time in [&mut limits.time_limit, &mut limits.time_cap].into_iter().flatten() {
            let kept = |work: f64, (each, share): (f64, f64)| {
                (work * each).min(share * time.as_secs_f64())
            };
            let kept = kept(finishing, FINISH) + kept(instance.facilities() as f64, ANSWERING);
            *time = time.saturating_sub(spent + Duration::from_secs_f64(kept));
        }
        let (seed, threads) = (self.seed, self.thread_count());
        tracing::debug!(algorithm = ?self.algorithm, seed, threads, "searching");
        let mut solver = qap_core::Solver::new(instance).seed(seed).threads(threads).limits(limits);
        solver = solver.observer(&observer).cancellation(self.cancellation.clone());
        let solver = self.start.into_iter().fold(solver, qap_core::Solver::start);
        let mut outcome = solver.solve(self.algorithm.algorithm())?;
        (outcome.elapsed, outcome.time_to_best) =
            (spent + outcome.elapsed, spent + outcome.time_to_best);
        Ok(outcome)
    }

    /// Goes on from the outcome of a search on `rounded` numbers, on the finest that fit.
    fn finish(&self, rounded: &Scaled, outcome: &mut Outcome, since: Instant) -> Result<(), Error> {
        let (fine, began) = (rounded.to_precise()?, since.elapsed());
        let mut limits = Limits::default();
        limits.time_cap = self.limits.time_limit.into_iter().chain(self.limits.time_cap).min();
        limits.time_cap = limits.time_cap.map(|limit| limit.saturating_sub(began));
        let solver =
            qap_core::Solver::new(fine.instance()).start(&outcome.permutation).limits(limits);
        // The default is no paper's algorithm, but a count of its work is never exceeded.
        let is_counted = self.limits.max_iterations.or(self.limits.max_evaluations).is_some();
        let goes_further = self.algorithm.name() == Registry::DEFAULT_ALGORITHM && !is_counted;
        let finish = Finish { noise: rounded.noise_in(&fine), goes_further };
        let finished = solver.cancellation(self.cancellation.clone()).solve(&finish)?;
        if finished.permutation != outcome.permutation {
            outcome.time_to_best = began + finished.time_to_best;
        }
        (outcome.permutation, outcome.elapsed) = (finished.permutation, since.elapsed());
        outcome.is_optimal = finished.is_optimal && fine.is_exact();
        Ok(())
    }

    /// A search on rounded numbers may give up a valid start that is slightly better in the user's own.
    fn is_better(&self, start: &[usize], found: &[usize]) -> Result<bool, Error> {
        let instance = self.problem.instance();
        let excess = self.problem.cost(found)?.to_f64() - self.problem.cost(start)?.to_f64();
        Ok(instance.allows_all(start)
            && if instance.is_maximizing() { excess < 0.0 } else { excess > 0.0 })
    }
}

fn precise(scaled: &Scaled) -> Result<Cow<'_, Scaled>, Error> {
    Ok(if scaled.is_exact() { Cow::Borrowed(scaled) } else { Cow::Owned(scaled.to_precise()?) })
}

fn unscale(scaled: Option<&Scaled>, cost: i64) -> Number {
    scaled.map_or(cost.into(), |scaled| number(scaled.unscale(cost)))
}

/// The whole cost that is good enough exactly when `cost` is.
fn whole_target(instance: &Instance, cost: Number) -> i64 {
    match cost {
        Number::Integer(cost) => cost,
        Number::Decimal(cost) if instance.is_maximizing() => cost.ceil() as i64,
        Number::Decimal(cost) => cost.floor() as i64,
    }
}
