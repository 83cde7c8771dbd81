//! Sharing a budget between coolings.
//!
//! One long cooling ends best, but has nothing to show until near its end, and a budget may be vast
//! or open-ended. So ever longer coolings come first, and the last takes what they leave.

use qap_core::Search;

/// The lengths of the coolings, in iterations.
pub(crate) struct Schedule {
    length: f64,
    stretch: f64,
    /// The share of the budget that all but the last may take.
    share: f64,
}

/// One cooling's place in the budget.
pub(crate) struct Cooling {
    first_iteration: u64,
    /// The last has none.
    length: Option<f64>,
    began: f64,
}

impl Schedule {
    /// A few coolings of at least `length` iterations, which leave nearly all to the last.
    pub fn few(length: u64) -> Self {
        Self { length: length as f64, stretch: 8.0, share: 0.2 }
    }

    /// Many coolings from the shortest up, which leave half to the last.
    pub fn many() -> Self {
        Self { length: 1.0, stretch: 1.1, share: 0.5 }
    }

    pub fn next(&mut self, search: &Search) -> Cooling {
        let (began, length) = (search.progress().unwrap_or(0.0), self.length);
        let expected_end = began * (1.0 + length / search.iterations().max(1) as f64);
        self.length *= self.stretch;
        let length = (expected_end <= self.share).then_some(length);
        Cooling { first_iteration: search.iterations(), length, began }
    }
}

impl Cooling {
    /// Whether it ends only with the budget.
    pub fn is_last(&self) -> bool {
        self.length.is_none()
    }

    /// The share of it that is done once the next iteration is, from 0 to 1. It may read the clock.
    pub fn progress(&self, search: &Search) -> f64 {
        let iterations = (search.iterations() - self.first_iteration + 1) as f64;
        let of_budget = (search.progress().unwrap_or(0.0) - self.began) / (1.0 - self.began);
        self.length.map_or(0.0, |length| iterations / length).max(of_budget).min(1.0)
    }
}
