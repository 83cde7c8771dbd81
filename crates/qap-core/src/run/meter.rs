//! Counts of work and of time, with their limits.
//!
//! A *limit* stops a search. A *budget* is what it paces itself by, and a cap is a limit without one.

use std::time::Duration;

use super::StopReason;

/// A count of work.
#[derive(Debug, Clone, Copy)]
pub(super) struct Meter {
    pub used: u64,
    pub limit: u64,
    pub budget: Option<u64>,
    /// What to report on reaching the limit.
    pub reason: StopReason,
}

impl Meter {
    /// A meter whose limit, if it has one, is only a cap.
    pub fn capped(limit: Option<u64>, reason: StopReason) -> Self {
        Self { used: 0, limit: limit.unwrap_or(u64::MAX), budget: None, reason }
    }

    /// Adds a budget. If it runs out before the limit, the search has completed its own work.
    pub fn with_budget(self, budget: Option<u64>) -> Self {
        match budget {
            Some(limit) if limit < self.limit => {
                Self { limit, budget, reason: StopReason::Completed, ..self }
            }
            _ => Self { budget, ..self },
        }
    }

    pub fn left(&self) -> u64 {
        self.limit - self.used
    }

    /// A meter at zero that has `share` of what this one has left.
    pub fn part(&self, share: impl Fn(u64) -> u64) -> Self {
        let budget = self.budget.map(|budget| share(budget.saturating_sub(self.used)));
        Self { used: 0, limit: share(self.left()), budget, reason: self.reason }
    }

    pub fn progress(&self) -> Option<f64> {
        self.budget.map(|budget| self.used as f64 / budget.max(1) as f64)
    }

    /// Counts `amount` if it fits, and otherwise gives the reason to stop.
    #[inline]
    pub fn take(&mut self, amount: u64, stopped: &mut Option<StopReason>) -> bool {
        let fits = amount <= self.left();
        if fits {
            self.used += amount;
        } else {
            *stopped = Some(self.reason);
        }
        fits
    }
}

/// The stretch of a run's time that a search paces itself by. Both ends count from the run's start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Period {
    pub from: Duration,
    pub until: Duration,
}

impl Period {
    pub fn progress(&self, now: Duration) -> f64 {
        let length = self.until.saturating_sub(self.from).as_secs_f64();
        if length > 0.0 { now.saturating_sub(self.from).as_secs_f64() / length } else { 1.0 }
    }

    /// The first `share` of what is left of it.
    pub fn part(&self, now: Duration, share: f64) -> Self {
        let length = self.until.saturating_sub(now).as_secs_f64() * share;
        let length = Duration::try_from_secs_f64(length).ok().filter(|_| share < 1.0);
        Self { from: now, until: length.map_or(self.until, |it| now.saturating_add(it)) }
    }
}
