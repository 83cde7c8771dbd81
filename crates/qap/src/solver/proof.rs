//! Bounding the optimum after the algorithm's search: in full if a proof is asked for, and else in passing.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use qap_core::qaplib::Number;
use qap_core::{Limits, Outcome, Parameters, StopReason};
use qap_exact::{Bound, BranchAndBound, Proof};
use qap_layout::Scaled;

use super::run::{Found, precise};
use super::units::Units;
use crate::{Error, Solver};

/// The share of a run that a bound may take unasked, and that a proof may count on.
const SHARES: (f64, f64) = (0.015, 0.5);
/// About the seconds of one of a proof's evaluations, and how many of `auto`'s take as long.
const EVALUATION: (f64, f64) = (4e-9, 25.0);
/// The evaluations for repeating on finer numbers a proof that `auto` has made on rounded ones.
const REPEATING: u64 = 200_000_000;
/// With more facilities than this a proof seldom ends, so the algorithm makes full use of its share of a limit.
const HOPEFUL: usize = 36;
/// The time left goes by the pace since a mark. A new one is set when the proof has lasted so many times as long.
const MARKS: f64 = 1.4;
/// With less of the tree done than this, the time left is anybody's guess.
const TELLING: f64 = 0.002;

/// How far a [proof](Solver::prove) has come.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ProofProgress {
    /// A cost that no answer is below or, when maximising, above.
    pub bound: Number,
    /// An estimate of the share of the tree that is done, from 0 to 1.
    pub done: f64,
    /// A rough estimate of the time that the rest takes, once there is one. It tends to be too long.
    pub time_left: Option<Duration>,
}

impl Solver<'_> {
    /// The limits of the algorithm, which leave some for the bound.
    pub(super) fn limits_before_proof(&self) -> Limits {
        let (mut limits, shape) = (self.limits, self.problem.instance().free());
        let Some(first) = Bound::GilmoreLawler.work(shape).filter(|_| self.prove || self.is_auto())
        else {
            return limits;
        };
        let seconds = |work: u64| work as f64 * EVALUATION.0;
        let most = match Bound::Rlt.work(shape) {
            Some(_) => f64::INFINITY,
            None => seconds(first + Bound::Projection.work(shape).unwrap_or(0)),
        };
        for time in [&mut limits.time_limit, &mut limits.time_cap].into_iter().flatten() {
            let kept = time.as_secs_f64() * if self.prove { SHARES.1 } else { SHARES.0 };
            if self.prove || kept >= seconds(first) {
                *time = time.saturating_sub(Duration::from_secs_f64(kept.min(most)));
            }
        }
        if self.prove {
            limits.keep_own_rule |= shape.0 <= HOPEFUL;
            [&mut limits.max_iterations, &mut limits.max_evaluations]
                .into_iter()
                .flatten()
                .for_each(|it| *it /= 2);
        }
        limits
    }

    /// What the bound may take after this outcome, if it is to be sought.
    fn proof_limits(&self, outcome: &Outcome, was_proved: bool) -> Option<Limits> {
        let first = Bound::GilmoreLawler.work(self.problem.instance().free())?;
        let is_over = outcome.is_optimal
            || matches!(outcome.stop_reason, StopReason::Target | StopReason::Cancelled);
        let mut limits = self.limits.keep_own_rule(true);
        if self.prove {
            limits.max_iterations = limits.max_iterations.map(|it| it - outcome.iterations);
            limits.max_evaluations = limits.max_evaluations.map(|it| it - outcome.evaluations);
            return (!is_over).then_some(limits);
        }
        // A run that the clock does not end must give the same bound on every machine.
        let run = match outcome.stop_reason {
            StopReason::TimeLimit => outcome.elapsed.as_secs_f64() / EVALUATION.0,
            _ => outcome.evaluations as f64 / self.thread_count() as f64 / EVALUATION.1,
        };
        let work =
            if was_proved && outcome.stages.iter().any(|it| it.algorithm == BranchAndBound::NAME) {
                REPEATING
            } else {
                (SHARES.0 * run) as u64
            };
        (limits.max_iterations, limits.max_idle_iterations, limits.max_idle_time) =
            (None, None, None);
        (!is_over && self.is_auto() && work >= first).then(|| limits.max_evaluations(work))
    }

    /// Tightens the bound, and perhaps the answer. `was_proved` is whether it is optimal on rounded numbers.
    pub(super) fn bound(
        &self,
        found: &mut Found,
        offset: Option<Number>,
        was_proved: bool,
        since: Instant,
    ) -> Result<(), Error> {
        let Some(limits) = self.proof_limits(&found.outcome, was_proved) else { return Ok(()) };
        let fine = self.problem.scaled().map(precise).transpose()?;
        let units = Units::new(self.problem, fine.as_deref(), offset);
        let (rounded, allowance) = (units.scaled.filter(|it| !it.is_exact()), units.allowance());

        // Any permutation within twice the allowance of the best may be the best in the user's own numbers.
        let start = found.outcome.permutation.clone();
        let champion = Mutex::new(start.clone());
        let challenge = |rival: &[usize]| {
            let mut champion = champion.lock().expect("no other thread has panicked");
            if self.is_better(rival, &champion).is_ok_and(|it| it) {
                *champion = rival.to_vec();
            }
        };
        let clock = Mutex::new(Clock::new());
        let observer = |it: &qap_exact::Progress| {
            if let (Some(observer), Ok(mut clock)) =
                (self.proof_observer.filter(|_| self.prove), clock.lock())
            {
                let bound = self.tighter(found.bound, units.bound(it.bound, allowance));
                observer(ProofProgress {
                    bound,
                    done: it.done,
                    time_left: clock.time_left(it.done),
                });
            }
        };
        let proof = Proof {
            effort: None,
            rivals: rounded.map(|_| (2 * allowance, &challenge as _)),
            observer: Some(&observer),
        };
        let threads = if self.prove { self.thread_count() } else { 1 };
        let solver = Solver { limits, start: Some(&start), ..self.clone().threads(threads) };
        let began = since.elapsed();
        let mut proved =
            solver.search(&proof, &units, Some(units.instance.cost(&start)?), began, 0.0)?;

        challenge(&proved.permutation);
        proved.permutation = champion.into_inner().expect("no other thread has panicked");
        proved.is_optimal &= rounded.is_none_or(Scaled::keeps_numbers_apart);
        found.bound = proved
            .bound
            .map(|it| self.tighter(found.bound, units.bound(it, allowance)))
            .or(found.bound);
        if self.prove {
            found.stages.push(crate::Stage {
                algorithm: BranchAndBound::NAME.to_owned(),
                reason: "a proof was asked for".to_owned(),
                cost: Some(units.cost(proved.cost)),
                iterations: proved.iterations,
                seconds: (proved.elapsed - began).as_secs_f64(),
            });
            found.outcome.iterations += proved.iterations;
            found.outcome.evaluations += proved.evaluations;
            found.outcome.stop_reason = proved.stop_reason;
        }
        let outcome = &mut found.outcome;
        if proved.permutation != start {
            outcome.time_to_best = proved.time_to_best;
        }
        (outcome.permutation, outcome.is_optimal) = (proved.permutation, proved.is_optimal);
        Ok(())
    }

    fn tighter(&self, old: Option<Number>, new: Number) -> Number {
        old.filter(|&old| self.problem.gain(old, new).to_f64() > 0.0).unwrap_or(new)
    }
}

/// Estimates the time left from the recent pace, since the tree's hardest parts come first.
struct Clock {
    began: Instant,
    /// The seconds and the share done at the last two marks.
    marks: [(f64, f64); 2],
}

impl Clock {
    fn new() -> Self {
        Self { began: Instant::now(), marks: [(0.0, 0.0); 2] }
    }

    fn time_left(&mut self, done: f64) -> Option<Duration> {
        let now = self.began.elapsed().as_secs_f64();
        if now > MARKS * self.marks[1].0 {
            self.marks = [self.marks[1], (now, done)];
        }
        let (then, before) = self.marks[0];
        Duration::try_from_secs_f64((now - then) * (1.0 - done) / (done - before))
            .ok()
            .filter(|_| done >= TELLING)
    }
}
