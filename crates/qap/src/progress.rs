//! One line that says how a run is going: the best cost, its gap, the state of a proof, and the
//! time left.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::{Configured, Improvement, Limits, Problem, ProofProgress, duration};

/// Work that took fewer seconds than this says too little about the speed.
const SHORTEST_SAMPLE: f64 = 0.002;

/// The state of a run, which displays as one line.
///
/// Call [`improve`](Self::improve) and [`prove`](Self::prove) from the observers of a
/// [`Solver`](crate::Solver), and display it from any thread.
#[derive(Debug)]
pub struct Progress {
    algorithm: String,
    best_known: Option<i64>,
    /// The iterations and the evaluations at which each independent search ends.
    budget: [Option<u64>; 2],
    /// In seconds since the run was `started`.
    time_limit: Option<f64>,
    started: Instant,
    news: Mutex<News>,
}

#[derive(Debug, Default)]
struct News {
    first: Option<Improvement>,
    best: Option<Improvement>,
    proof: Option<ProofProgress>,
    /// When the budget should run out or the proof should end, in seconds since the start.
    expected_end: Option<f64>,
}

impl Progress {
    /// The progress of a run with these settings, whose time counts from `started`.
    pub fn new(
        problem: &Problem,
        algorithm: &Configured,
        limits: Limits,
        threads: usize,
        started: Instant,
    ) -> Self {
        let own = if limits.is_budget() {
            Limits::default()
        } else {
            algorithm.algorithm().own_limits(problem.instance())
        };
        let searches = if algorithm.algorithm().shares_threads() { 1 } else { threads.max(1) };
        let share = |total: u64| total / searches as u64;
        Self {
            algorithm: algorithm.name().to_owned(),
            best_known: problem.catalog_entry().map(|entry| entry.best_known),
            budget: [
                limits.max_iterations.map(share).or(own.max_iterations),
                limits.max_evaluations.map(share).or(own.max_evaluations),
            ],
            time_limit: limits.time_limit.or(own.time_limit).map(|limit| limit.as_secs_f64()),
            started,
            news: Mutex::default(),
        }
    }

    /// Notes a new best solution.
    pub fn improve(&self, improvement: Improvement) {
        let mut news = self.news();
        let first = *news.first.get_or_insert(improvement);
        news.best = Some(improvement);
        if news.proof.is_none() {
            news.expected_end = self.seconds_left(first, improvement).map(|left| self.now() + left);
        }
    }

    /// Notes how far a proof has come.
    pub fn prove(&self, proof: ProofProgress) {
        let mut news = self.news();
        news.proof = Some(proof);
        news.expected_end = proof.time_left.map(|left| self.now() + left.as_secs_f64());
    }

    /// The share of the proof that is done, or else of the time limit, from 0 to 1.
    pub fn fraction_done(&self) -> Option<f64> {
        let of_proof = self.news().proof.map(|proof| proof.done);
        of_proof.or(self.time_limit.map(|limit| (self.now() / limit).min(1.0)))
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn now(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The time that the budget lasts at the speed since the `first` improvement, which leaves out
    /// the set-up.
    fn seconds_left(&self, first: Improvement, now: Improvement) -> Option<f64> {
        let seconds = now.elapsed.saturating_sub(first.elapsed).as_secs_f64();
        let counts = [(first.iterations, now.iterations), (first.evaluations, now.evaluations)];
        let left = self.budget.iter().zip(counts).filter_map(|(budget, (before, done))| {
            let limit = budget.filter(|_| done > before && seconds >= SHORTEST_SAMPLE)?;
            Some(seconds * limit.saturating_sub(done) as f64 / (done - before) as f64)
        });
        left.reduce(f64::min)
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, line: &mut fmt::Formatter<'_>) -> fmt::Result {
        let news = self.news();
        match news.proof {
            Some(proof) => write!(line, "proof {}  bound {}", describe_share(proof), proof.bound)?,
            None => line.write_str(&self.algorithm)?,
        }
        match news.best {
            Some(best) => {
                write!(line, "  best {}", best.cost)?;
                let gap = |known: i64| qap_catalog::gap(best.cost.to_f64(), known);
                if let Some(percent) = self.best_known.and_then(gap) {
                    write!(line, "  {}", describe_gap(percent))?;
                }
            }
            None => line.write_str("  setting up")?,
        }
        write!(line, "  {}", clock(self.now(), self.time_limit, news.expected_end))
    }
}

/// A gap in percent, such as `gap 1.500%`. One that is not zero never reads as zero.
pub fn describe_gap(percent: f64) -> String {
    match percent.abs() {
        0.0 => "gap 0%".to_owned(),
        ..0.001 => format!("gap {percent:.1e}%"),
        _ => format!("gap {percent:.3}%"),
    }
}

/// The share of an unfinished proof that is done, such as `12.5 %`. It never reads as all of it.
pub fn describe_share(proof: ProofProgress) -> String {
    format!("{:.1} %", ((1000.0 * proof.done).floor() / 10.0).min(99.9))
}

/// All times are seconds since the start.
fn clock(now: f64, time_limit: Option<f64>, estimate: Option<f64>) -> String {
    let show = |seconds: f64| duration::show(seconds as u64 as f64);
    let estimate = estimate.filter(|&end| end > now && time_limit.is_none_or(|limit| end < limit));
    let left = match (estimate, time_limit) {
        (Some(end), _) => format!(", about {} left", show((end - now).ceil())),
        (None, Some(limit)) => format!(", {} left", show((limit - now).ceil())),
        (None, None) => String::new(),
    };
    format!("{} elapsed{left}", show(now))
}

#[cfg(test)]
mod tests {
    use super::clock;

    #[test]
    fn the_time_left_is_that_of_the_nearest_limit() {
        assert_eq!(clock(2.5, Some(90.0), None), "2 s elapsed, 1 min 28 s left");
        assert_eq!(clock(2.5, Some(90.0), Some(4.0)), "2 s elapsed, about 2 s left");
        assert_eq!(clock(2.5, Some(2.0), Some(4.0)), "2 s elapsed, 0 s left");
        assert_eq!(clock(2.5, None, Some(1.0)), "2 s elapsed");
    }
}
