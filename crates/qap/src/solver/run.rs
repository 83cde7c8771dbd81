//! Running the algorithm on integers, and going on from rounded numbers to exact ones.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use qap_core::qaplib::Number;
use qap_core::{Algorithm, Limits, MAX_SIZE, Outcome};
use qap_layout::Scaled;

use super::finish::Finish;
use super::units::Units;
use super::{Improvement, Solver};
use crate::{Error, Stage};

/// With more places than this, a table of all swaps on exact numbers takes too long to be worth a finish.
const LARGEST_FINISH: usize = 1_000;
/// About the seconds that a finish takes for each triple of places, and the most of a limit that it gets.
const FINISH: (f64, f64) = (1e-9, 0.1);
/// About the seconds that it takes to price and write an answer for each of its facilities, and the most
/// of a limit that is kept for that.
const ANSWERING: (f64, f64) = (2e-6, 0.25);

/// What a run has found so far.
pub(crate) struct Found {
    pub outcome: Outcome,
    pub stages: Vec<Stage>,
    /// The outcome's bound in the user's units.
    pub bound: Option<Number>,
}

impl Solver<'_> {
    /// `offset` is added to the costs that are shown.
    pub(super) fn run_algorithm(
        &self,
        offset: Option<Number>,
        since: Instant,
    ) -> Result<Found, Error> {
        let target = self.target;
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
        let units = Units::new(self.problem, scaled, offset);
        let first = Solver { limits: self.limits_before_proof(), ..self.clone() };
        let mut outcome =
            first.search(self.algorithm.algorithm(), &units, None, since.elapsed(), finishing)?;
        // The allowance for rounding takes too long to work out on a vast problem.
        let bound = outcome.bound.filter(|_| units.is_exact() || places <= LARGEST_FINISH);
        let bound = bound.map(|it| units.bound(it, units.allowance()));
        // A proof for rounded numbers is none for the user's own.
        let was_proved = outcome.is_optimal;
        outcome.is_optimal &= units.is_exact();
        if let Some(rounded) = rounded {
            first.finish(rounded, &mut outcome, since)?;
        }
        if let Some(start) = self.start
            && self.is_better(start, &outcome.permutation)?
        {
            outcome.permutation = start.to_vec();
        }
        tracing::debug!(reason = %outcome.stop_reason, outcome.iterations, "stopped");
        let stages =
            outcome.stages.iter().map(|it| Stage::new(it, |cost| units.cost(cost))).collect();
        let mut found = Found { outcome, stages, bound };
        self.bound(&mut found, offset, was_proved, since)?;
        Ok(found)
    }

    /// The observer has been told of the cost `known` already. `spent` is the time that has passed, and
    /// `finishing` the triples of places of a finish.
    pub(super) fn search(
        &self,
        algorithm: &dyn Algorithm,
        units: &Units<'_>,
        known: Option<i64>,
        spent: Duration,
        finishing: f64,
    ) -> Result<Outcome, Error> {
        let instance = units.instance;
        let observer = |it: qap_core::Improvement| {
            let cost = units.cost(it.cost);
            let (elapsed, iterations, evaluations) =
                (spent + it.elapsed, it.iterations, it.evaluations);
            tracing::debug!(%cost, iterations, "improved");
            if let Some(observer) = self.observer.filter(|_| known != Some(it.cost)) {
                observer(Improvement { cost, elapsed, iterations, evaluations });
            }
        };
        let mut limits = self.limits;
        limits.target = self.target.map(|cost| units.target(cost));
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
        let mut outcome = solver.solve(algorithm)?;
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
        let goes_further = self.is_auto() && !is_counted;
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
    pub(super) fn is_better(&self, start: &[usize], found: &[usize]) -> Result<bool, Error> {
        let instance = self.problem.instance();
        let gain = self.problem.gain(self.problem.cost(found)?, self.problem.cost(start)?);
        Ok(instance.allows_all(start) && gain.to_f64() > 0.0)
    }
}

pub(super) fn precise(scaled: &Scaled) -> Result<Cow<'_, Scaled>, Error> {
    Ok(if scaled.is_exact() { Cow::Borrowed(scaled) } else { Cow::Owned(scaled.to_precise()?) })
}
