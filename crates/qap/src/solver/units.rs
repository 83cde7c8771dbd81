//! Between the integers of a search and the user's own numbers.

use qap_core::Instance;
use qap_core::qaplib::Number;
use qap_layout::Scaled;

use crate::Problem;
use crate::problem::{number, plus};

/// The share of a rounded cost that its floating-point arithmetic and its printing may change it by.
const FLOAT_ERROR: f64 = 1e-11;

pub(super) struct Units<'a> {
    /// What the search runs on.
    pub instance: &'a Instance,
    pub scaled: Option<&'a Scaled>,
    /// What is added to the costs that are shown.
    offset: Option<Number>,
}

impl<'a> Units<'a> {
    /// `scaled` is one scaling of the problem, if it has decimals.
    pub fn new(problem: &'a Problem, scaled: Option<&'a Scaled>, offset: Option<Number>) -> Self {
        Self { instance: scaled.map_or(problem.instance(), Scaled::instance), scaled, offset }
    }

    pub fn is_exact(&self) -> bool {
        self.scaled.is_none_or(Scaled::is_exact)
    }

    /// The most that rounding changes a cost by.
    pub fn allowance(&self) -> i64 {
        self.scaled.map_or(0, Scaled::allowance)
    }

    pub fn cost(&self, cost: i64) -> Number {
        let cost = self.scaled.map_or(cost.into(), |scaled| number(scaled.unscale(cost)));
        self.offset.map_or(cost, |offset| plus(cost, offset, 1))
    }

    /// A bound that holds in spite of the rounding, which has this allowance.
    pub fn bound(&self, bound: i64, allowance: i64) -> Number {
        let error =
            if self.is_exact() { 0 } else { allowance + (bound.abs() as f64 * FLOAT_ERROR) as i64 };
        self.cost(bound - self.instance.signed(error))
    }

    /// The whole cost that is good enough exactly when `cost` is.
    pub fn target(&self, cost: Number) -> i64 {
        match (self.scaled, cost) {
            (Some(scaled), _) => scaled.target(cost.to_f64()),
            (_, Number::Integer(cost)) => cost,
            (_, Number::Decimal(cost)) if self.instance.is_maximizing() => cost.ceil() as i64,
            (_, Number::Decimal(cost)) => cost.floor() as i64,
        }
    }
}
