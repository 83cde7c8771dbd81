//! The integers that one search runs on, and what its results mean in the user's own numbers.

use std::borrow::Cow;
use std::sync::OnceLock;

use qap_core::Instance;
use qap_core::qaplib::Number;
use qap_formats::internal::RELIABLE_DIGITS;

use super::cap::{CapAnalysis, Level};
use super::cost::Cost;
use super::decimal::{Decimal, RELATIVE_NOISE, Rounding};
use super::factors::FactorChooser;
use super::matrix::FloatMatrix;
use super::objective::Objective;
use super::rounding::round_scaled;
use super::scaled::Scaled;

/// Where the integers of a [`Scale`] come from.
#[expect(clippy::large_enum_variant, reason = "a run has only a few of these")]
pub(super) enum Integers<'a> {
    /// The user gave integers, which are searched as they are.
    Given(&'a Instance),
    /// Floats were scaled, perhaps after capping them and adding the cost of moving.
    Scaled(Cow<'a, Scaled>),
}

/// The cap that was applied to the numbers of a [`Scale`].
#[derive(Clone, Copy)]
pub(super) struct Cap<'a> {
    pub analysis: &'a CapAnalysis<'a>,
    pub level: Level,
}

/// An integer instance that stands for an [`Objective`].
///
/// Write `z` for the integer cost of a feasible assignment, `s` for the integer steps in one of the
/// user's units, and `e` for the most that rounding changes an integer cost by. When minimising,
/// the true cost is at least `constant + (z − e)/s`. Unless the assignment pays a capped entry, the
/// true cost is also at most `constant + (z + e)/s`.
pub struct Scale<'a> {
    pub(super) objective: Objective<'a>,
    integers: Integers<'a>,
    /// The part of every cost that the integers leave out, in the user's units.
    constant: Decimal,
    /// Whether some number was rounded to a float before it was scaled. No scaling is exact then.
    has_rounded_input: bool,
    pub(super) cap: Option<Cap<'a>>,
    /// The level that the incumbent allowed when this scale was made, even if the cap was then left
    /// out. A later scale counts as finer only if its level is well below this one.
    pub(super) allowed_level: Option<Level>,
    pub(super) rescale_threshold: Option<i64>,
    /// The bound `e`. It takes a pass over all entries, so it is computed when first needed.
    rounding_error: OnceLock<i64>,
}

impl<'a> Scale<'a> {
    pub(super) fn new(
        objective: Objective<'a>,
        integers: Integers<'a>,
        constant: Decimal,
        has_rounded_input: bool,
        cap: Option<Cap<'a>>,
    ) -> Self {
        Self {
            objective,
            integers,
            constant,
            has_rounded_input,
            cap,
            allowed_level: None,
            rescale_threshold: None,
            rounding_error: OnceLock::new(),
        }
    }

    /// The instance to search.
    pub fn instance(&self) -> &Instance {
        match &self.integers {
            Integers::Given(instance) => instance,
            Integers::Scaled(scaled) => scaled.instance(),
        }
    }

    /// Whether nothing was rounded. Entries may still be capped.
    pub fn is_exact(&self) -> bool {
        self.exact_decimals().is_some()
    }

    /// Whether the numbers have an exact scaling, even if this scale has rounded them for speed.
    pub(super) fn could_be_exact(&self) -> bool {
        !self.has_rounded_input
            && self
                .scaled()
                .is_none_or(|scaled| FactorChooser::new(&scaled.given).exact().is_some())
    }

    /// Whether rounding has changed more than a quarter of some matrix's distinct values by over
    /// 5%. That happens beside huge entries that could not be capped.
    pub fn loses_small_entries(&self) -> bool {
        self.scaled().is_some_and(|scaled| {
            !scaled.is_exact()
                && FactorChooser::new(&scaled.given).loses_small_entries(&scaled.factors)
        })
    }

    /// An integer cost so good that an assignment which reaches it allows a lower cap, and so a
    /// much finer scale. A search should stop there, and go on with that scale.
    pub fn rescale_threshold(&self) -> Option<i64> {
        self.rescale_threshold
    }

    /// Whether the [estimate](Self::estimate) of an integer cost says little about the true cost.
    /// That is so on a rounded scale once the cost has reached the
    /// [threshold](Self::rescale_threshold), because the huge entries then no longer make up the
    /// cost, and the others have few digits.
    pub fn is_estimate_unreliable(&self, cost: i64) -> bool {
        let instance = self.instance();
        let is_reached = |threshold: i64| instance.signed(cost) <= instance.signed(threshold);
        !self.is_exact() && self.rescale_threshold.is_some_and(is_reached)
    }

    /// The number of integer steps in one of the user's units of cost.
    pub fn steps_per_unit(&self) -> f64 {
        self.scaled().map_or(1.0, |scaled| scaled.factors.product())
    }

    /// An estimate of the most that rounding changes the delta of a swap by, in the user's units.
    /// It is no bound, so no claim may rest on it.
    pub fn swap_rounding_error(&self) -> f64 {
        let Some(scaled) = self.scaled() else { return 0.0 };
        FactorChooser::new(&scaled.given).swap_rounding_error(&scaled.factors)
    }

    /// An integer cost in the user's units, `constant + z/s`, for showing progress. It is only an
    /// estimate if anything was rounded or capped.
    pub fn estimate(&self, cost: i64) -> Cost {
        let value = self.in_user_units(cost) + self.constant.clone();
        if self.is_exact() {
            Cost::of_decimal(&value)
        } else {
            Cost::of_decimal(&value.rounded_to_digits(RELIABLE_DIGITS, Rounding::Nearest))
        }
    }

    /// Turns a bound `z` on the integer costs into one on the true costs, `constant + (z − e)/s`.
    /// The result is rounded to the safe side, to digits that a [`Number`] holds.
    pub fn bound(&self, bound: i64) -> Cost {
        let instance = self.instance();
        let safe_bound = bound.saturating_sub(instance.signed(self.error_at(bound)));
        let value = self.in_user_units(safe_bound) + self.constant.clone();
        let cost = Cost::of_decimal(&value);
        let is_value = |integer: i64| (Decimal::new(integer, 0) - value.clone()).sign().is_eq();
        if cost.to_i64().is_some_and(is_value) {
            // A `Number` holds a 64-bit integer with all its digits.
            return cost;
        }
        let rounding = if instance.is_maximizing() { Rounding::Up } else { Rounding::Down };
        Cost::of_decimal(&value.rounded_to_digits(RELIABLE_DIGITS, rounding))
    }

    /// The worst integer cost with which an assignment may be as good as `target`. It is
    /// `⌊(target − constant)·s⌋ + e`.
    pub fn possible_target(&self, target: Number) -> i64 {
        self.integer_target(target, 1)
    }

    /// The worst integer cost with which an assignment that pays no capped entry is surely as good
    /// as `target`. It is `⌊(target − constant)·s⌋ − e`.
    pub fn certain_target(&self, target: Number) -> i64 {
        self.integer_target(target, -1)
    }

    /// `⌊(target − constant)·s⌋ + error_sign·e`. When maximising, this is worked out on the negated
    /// costs.
    fn integer_target(&self, target: Number, error_sign: i64) -> i64 {
        let instance = self.instance();
        let sign = Decimal::new(instance.signed(1), 0);
        let to_minimise = (Decimal::of_number(target) - self.constant.clone()) * sign;
        let steps_per_unit = match self.exact_decimals() {
            Some(decimals) => Decimal::new(1, decimals),
            None => Decimal::of(self.steps_per_unit()),
        };
        let steps = (to_minimise * steps_per_unit).floor();
        instance.signed(steps.saturating_add(error_sign * self.error_at(steps)).max(-i64::MAX))
    }

    fn scaled(&self) -> Option<&Scaled> {
        match &self.integers {
            Integers::Given(_) => None,
            Integers::Scaled(scaled) => Some(scaled),
        }
    }

    /// If nothing was rounded, the `k` for which `s = 10^k`.
    fn exact_decimals(&self) -> Option<i32> {
        if self.has_rounded_input {
            return None;
        }
        self.scaled().map_or(Some(0), |scaled| scaled.factors.exact_decimals)
    }

    /// `cost/s`, without the constant.
    fn in_user_units(&self, cost: i64) -> Decimal {
        match self.exact_decimals() {
            Some(decimals) => Decimal::new(cost, -decimals),
            None => Decimal::of(cost as f64 / self.steps_per_unit()),
        }
    }

    /// The rounding error `e`, plus the error of converting an integer cost of this size to or from
    /// the user's units in floating point.
    fn error_at(&self, cost: i64) -> i64 {
        if self.is_exact() {
            return 0;
        }
        let conversion_error = 1 + (cost as f64 * RELATIVE_NOISE).abs() as i64;
        self.rounding_error().saturating_add(conversion_error)
    }

    /// The most that rounding changes any integer cost by, which is the `e` of the formulas.
    pub(super) fn rounding_error(&self) -> i64 {
        match self.scaled() {
            Some(scaled) if !self.is_exact() => {
                *self.rounding_error.get_or_init(|| max_cost_error(scaled))
            }
            _ => 0,
        }
    }
}

/// A bound on the difference between any integer cost and the true cost times `s`.
///
/// All of the following is in scaled units. Let each flow `f` be within `e_f` of its integer, each
/// distance `d` within `e_d`, and each placement cost within `e_c`. Then the product of a flow and
/// a distance is off by at most `|f|·e_d + e_f·(|d| + e_d)`. Summing over the nonzero flows, and
/// adding one placement cost for each of the `n` facilities, gives
///
/// ```text
/// e = Σ|f|·e_d + (number of nonzero flows)·e_f·(max|d| + e_d) + n·e_c
/// ```
fn max_cost_error(scaled: &Scaled) -> i64 {
    let given = &*scaled.given;
    let factors = scaled.factors;
    let flow_error = max_entry_error(&given.flows, factors.flows);
    let distance_error = max_entry_error(&given.distances, factors.distances);
    let placement_error =
        given.linear_term.as_ref().map_or(0.0, |costs| max_entry_error(costs, factors.product()));

    let longest = given.distances.max_abs() * factors.distances + distance_error;
    let from_distances = given.flows.sum_abs() * factors.flows * distance_error;
    let from_flows = given.flows.entries().count() as f64 * flow_error * longest;
    let from_linear_term = given.flows.size() as f64 * placement_error;
    // A thousandth more covers the rounding in this very sum.
    ((from_distances + from_flows + from_linear_term) * 1.001).ceil() as i64
}

/// The most that an entry's integer differs from the entry times `factor`.
///
/// It includes the noise of long numbers, so two assignments that tie for the [`Objective`] are
/// always within the referee's margin of each other.
fn max_entry_error(matrix: &FloatMatrix, factor: f64) -> f64 {
    let error = |&value: &f64| (round_scaled(value, factor) - value * factor).abs();
    let from_rounding = match matrix {
        // There are too many distances to look at, and none is off by more than one step.
        FloatMatrix::Implicit(_) => 1.0,
        _ => matrix.values().iter().map(error).fold(0.0, f64::max),
    };
    from_rounding + RELATIVE_NOISE * matrix.max_abs() * factor
}
