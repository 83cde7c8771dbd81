//! When a run must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Stop rules. A run ends at the first that it meets.
///
/// A limit on time, iterations or evaluations is a *budget*: it replaces the algorithm's own rule
/// for ending, unless [`keep_own_rule`](Self::keep_own_rule) is set. A target never replaces it.
/// Counts are totals over all threads, and are never exceeded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Limits {
    /// The longest that the run may take by the clock, set-up included.
    pub time_limit: Option<Duration>,
    /// The most iterations. Each algorithm says what one is.
    pub max_iterations: Option<u64>,
    /// The most solutions or neighbours to price.
    pub max_evaluations: Option<u64>,
    /// A cost that is good enough.
    pub target: Option<i64>,
    /// Whether the limits only cap a run that otherwise ends by the algorithm's own rule.
    pub keep_own_rule: bool,
}

impl Limits {
    /// Sets the longest time.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets the most iterations.
    pub fn max_iterations(self, limit: u64) -> Self {
        Self { max_iterations: Some(limit), ..self }
    }

    /// Sets the most evaluations.
    pub fn max_evaluations(self, limit: u64) -> Self {
        Self { max_evaluations: Some(limit), ..self }
    }

    /// Sets the cost that is good enough.
    pub fn target(self, cost: i64) -> Self {
        Self { target: Some(cost), ..self }
    }

    /// Sets whether the algorithm's own rule holds beside these limits.
    pub fn keep_own_rule(self, keep: bool) -> Self {
        Self { keep_own_rule: keep, ..self }
    }

    /// Whether these limits replace the algorithm's own rule.
    pub fn is_budget(&self) -> bool {
        !self.keep_own_rule
            && (self.time_limit.is_some()
                || self.max_iterations.is_some()
                || self.max_evaluations.is_some())
    }
}

/// A switch that stops runs from another thread or a signal handler. Clones share the switch.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Tells every run that holds this switch to stop and return its best solution.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
