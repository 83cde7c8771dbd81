//! Sharing a budget between cycles. Time is measured in shares of the budget, whatever it counts.
//!
//! Short cycles give early answers. Each is several times as long as the one before, and the last
//! takes most of the budget.

use qap_core::Search;

/// How many times as long each cycle is as the one before.
const GROWTH: f64 = 6.0;
/// The first cycle takes so many times as long as its cuts.
const FIRST: f64 = 2.0;
/// A cycle that would take more than this share of what is left takes all of it.
const LAST: f64 = 0.1;
/// For each facility, the most times as long as its cuts that a cycle takes. A small problem gains more
/// from many cycles than from a long one.
const LONGEST: f64 = 4.0;
/// The cuts that are still to come may take so many times as long as expected.
const MARGIN: f64 = 1.3;
/// The time of a rough division, beside a careful one.
const ROUGH: f64 = 0.3;
/// The evaluations that stand for the budget where there is none to go by.
const NOMINAL: f64 = 1e15;

pub(crate) struct Pace {
    facilities: usize,
    levels: usize,
    /// The time that dividing has taken, and the levels that were divided in it.
    dividing: (f64, f64),
    /// When the cycle began, and how many times as long as its cuts it is to take.
    began: f64,
    effort: f64,
    /// Whether it takes all that is left. That is settled early, or its first tiers would get too little.
    pub is_last: bool,
}

/// The share of the budget that is spent.
pub(crate) fn now(search: &Search<'_>) -> f64 {
    search.progress().unwrap_or_else(|| search.evaluations() as f64 / NOMINAL)
}

impl Pace {
    pub fn new(facilities: usize, levels: usize) -> Self {
        Self {
            facilities,
            levels,
            dividing: (0.0, 0.0),
            began: 0.0,
            effort: FIRST / GROWTH,
            is_last: false,
        }
    }

    pub fn begin_cycle(&mut self, search: &Search<'_>) {
        self.began = now(search);
        self.effort = (self.effort * GROWTH).min(LONGEST * self.facilities as f64);
        self.settle();
    }

    pub fn record_division(&mut self, time: f64) {
        self.dividing = (self.dividing.0 + time, self.dividing.1 + 1.0);
        if self.dividing.1 == 1.0 {
            self.settle();
        }
    }

    fn settle(&mut self) {
        self.is_last = self.planned() > LAST * (1.0 - self.began);
    }

    /// The time that dividing one level takes, or 0 before the first.
    pub fn division(&self) -> f64 {
        self.dividing.0 / self.dividing.1.max(1.0)
    }

    /// The time that the cycle is to take.
    pub fn length(&self) -> f64 {
        if self.is_last { 1.0 - self.began } else { self.planned().min(1.0 - self.began) }
    }

    fn planned(&self) -> f64 {
        self.effort * self.division() * self.levels as f64
    }

    /// The time that the cycle has taken.
    pub fn taken(&self, search: &Search<'_>) -> f64 {
        now(search) - self.began
    }

    /// The time that it has for annealing, with so many divisions still to come.
    pub fn spare(&self, search: &Search<'_>, divisions: usize) -> f64 {
        self.length() - self.taken(search) - MARGIN * self.division() * divisions as f64
    }

    /// Whether a careful division now would leave no time even for rough ones of so many more levels.
    pub fn is_late(&self, search: &Search<'_>, levels: usize) -> bool {
        now(search) + self.division() * (1.0 + ROUGH * levels as f64) > 1.0
    }
}
