//! The live line on a terminal: best cost, gap, how far a proof has come, and time left.

use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use qap::{Configured, Improvement, Limits, Problem, ProofProgress, duration};

use super::proof;
use crate::problem::BestKnown;

/// Work that took less time than this says too little about the speed.
const SHORTEST_SAMPLE: f64 = 0.002;

/// The line is cleared when this is dropped.
pub struct Progress {
    best_known: Option<BestKnown>,
    bar: ProgressBar,
    /// The iterations and the evaluations at which each independent search ends.
    budget: [Option<u64>; 2],
    first: OnceLock<Improvement>,
    /// When the budget should run out, in seconds since the process began.
    expected_end: Arc<Mutex<Option<f64>>>,
    is_proving: AtomicBool,
    started: Instant,
}

impl Progress {
    pub fn start(
        problem: &Problem,
        algorithm: &Configured,
        limits: Limits,
        threads: usize,
        started: Instant,
    ) -> Self {
        let own = match limits.is_budget() {
            true => Limits::default(),
            false => algorithm.algorithm().own_limits(problem.instance()),
        };
        let searches = if algorithm.algorithm().shares_threads() { 1 } else { threads as u64 };
        let budget = [
            limits.max_iterations.map(|total| total / searches).or(own.max_iterations),
            limits.max_evaluations.map(|total| total / searches).or(own.max_evaluations),
        ];
        let time_limit = limits.time_limit.or(own.time_limit).map(|limit| limit.as_secs_f64());
        let expected_end = Arc::new(Mutex::new(None));

        let estimate = Arc::clone(&expected_end);
        let clock = move |_: &ProgressState, line: &mut dyn Write| {
            let estimate = estimate.lock().ok().and_then(|end| *end);
            let _ = line.write_str(&clock(started.elapsed().as_secs_f64(), time_limit, estimate));
        };
        let style = ProgressStyle::with_template("{spinner} {prefix}  {msg}  {clock}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.expect("the template is valid").with_key("clock", clock))
            .with_prefix(algorithm.name())
            .with_message("setting up");
        bar.enable_steady_tick(Duration::from_millis(100));
        Self {
            best_known: BestKnown::of_problem(problem),
            bar,
            budget,
            first: OnceLock::new(),
            expected_end,
            is_proving: false.into(),
            started,
        }
    }

    pub fn improve(&self, improvement: Improvement) {
        let cost = improvement.cost;
        let gap = self.best_known.and_then(|known| known.describe_gap(cost));
        let gap = gap.map(|gap| format!("  {gap}")).unwrap_or_default();
        self.bar.set_message(format!("best {cost}{gap}"));
        if !self.is_proving.load(Ordering::Relaxed) {
            self.expect_end_in(self.seconds_left(improvement));
        }
    }

    pub fn prove(&self, progress: ProofProgress) {
        self.is_proving.store(true, Ordering::Relaxed);
        self.bar.set_prefix(format!("proof {}  bound {}", proof::share(progress), progress.bound));
        self.expect_end_in(progress.time_left.map(|it| it.as_secs_f64()));
    }

    fn expect_end_in(&self, seconds: Option<f64>) {
        if let Ok(mut end) = self.expected_end.lock() {
            *end = seconds.map(|left| self.started.elapsed().as_secs_f64() + left);
        }
    }

    /// At the speed since the first improvement, which leaves out the set-up.
    fn seconds_left(&self, now: Improvement) -> Option<f64> {
        let first = self.first.get_or_init(|| now);
        let seconds = now.elapsed.saturating_sub(first.elapsed).as_secs_f64();
        let counts = [(first.iterations, now.iterations), (first.evaluations, now.evaluations)];
        let left = self.budget.iter().zip(counts).filter_map(|(budget, (before, done))| {
            let limit = budget.filter(|_| done > before && seconds >= SHORTEST_SAMPLE)?;
            Some(seconds * limit.saturating_sub(done) as f64 / (done - before) as f64)
        });
        left.reduce(f64::min)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// All times are seconds since the process began.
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
