//! The integers that one search runs on, and what its results mean in the user's own numbers.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::OnceLock;

use qap_core::Instance;
use qap_core::internal::Referee;
use qap_core::qaplib::Number;

use super::cap::{Caps, Level};
use super::cost::RELIABLE_DIGITS;
use super::decimal::{Decimal, NOISE, Rounding};
use super::factors::Sizes;
use super::numbers::round;
use super::objective::Objective;
use super::{Cost, Pairs, Scaled};

#[expect(clippy::large_enum_variant, reason = "a run has only a few of these")]
pub(super) enum Integers<'a> {
    /// The user's own.
    Given(&'a Instance),
    Scaled(Cow<'a, Scaled>),
}

/// An integer instance that stands for an [`Objective`].
///
/// Write `c` for the integer cost of a valid layout, `s` for the steps in one of the user's units,
/// and `e` for the most that rounding changes a cost. When minimising, the layout's true cost is at
/// least `constant + (c − e)/s`. Unless it pays a capped entry, that cost is also at most
/// `constant + (c + e)/s`.
pub struct Scale<'a> {
    objective: Objective<'a>,
    integers: Integers<'a>,
    constant: Decimal,
    /// Whether some number was rounded before it was scaled.
    is_rounded: bool,
    pub(super) cap: Option<(&'a Caps<'a>, Level)>,
    /// The level that was due when it was made, even if the cap was then left out.
    pub(super) level: Option<Level>,
    pub(super) blurred_from: Option<i64>,
    rounding_error: OnceLock<i64>,
}

impl<'a> Scale<'a> {
    pub(super) fn new(
        objective: Objective<'a>,
        integers: Integers<'a>,
        constant: Decimal,
        is_rounded: bool,
        cap: Option<(&'a Caps<'a>, Level)>,
    ) -> Self {
        let rounding_error = OnceLock::new();
        Self {
            objective,
            integers,
            constant,
            is_rounded,
            cap,
            level: None,
            blurred_from: None,
            rounding_error,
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

    /// Whether its numbers fit exact integers, even if it has rounded them for speed.
    pub(super) fn could_be_exact(&self) -> bool {
        !self.is_rounded
            && self.scaled().is_none_or(|scaled| Sizes::new(&scaled.given).exact().is_some())
    }

    /// The referee that a search needs to rank layouts, unless the integers rank them all
    /// correctly.
    pub fn referee(&self) -> Option<&dyn Referee> {
        (!self.is_exact() || self.cap.is_some()).then_some(self)
    }

    /// Whether rounding has wiped out a good part of some table, beside numbers that could not be
    /// capped.
    pub fn is_flattened(&self) -> bool {
        self.scaled().is_some_and(|scaled| {
            !scaled.is_exact() && Sizes::new(&scaled.given).is_flattened_by(&scaled.factors)
        })
    }

    /// An integer cost so good that a layout which reaches it allows a finer scale. A search should
    /// stop there.
    pub fn blurred_from(&self) -> Option<i64> {
        self.blurred_from
    }

    /// Whether an integer cost is rounded and has reached [that point](Self::blurred_from), so that
    /// it says little of the true cost.
    pub fn is_blurred(&self, cost: i64) -> bool {
        let instance = self.instance();
        !self.is_exact()
            && self.blurred_from.is_some_and(|from| instance.signed(cost) <= instance.signed(from))
    }

    /// The integer steps in one of the user's units of cost.
    pub fn steps_per_unit(&self) -> f64 {
        self.scaled().map_or(1.0, |scaled| scaled.factors.product())
    }

    /// About the most that rounding changes the cost of a swap by, in the user's units. It only
    /// steers.
    pub fn swap_noise(&self) -> f64 {
        self.scaled().map_or(0.0, |scaled| Sizes::new(&scaled.given).noise(&scaled.factors))
    }

    /// An integer cost in the user's units, for showing progress. It is an estimate if anything was
    /// rounded or capped.
    pub fn estimate(&self, cost: i64) -> Cost {
        let value = self.in_units(cost) + self.constant.clone();
        match self.is_exact() {
            true => Cost::of_decimal(&value),
            false => Cost::of_decimal(&value.rounded_to_digits(RELIABLE_DIGITS, Rounding::Nearest)),
        }
    }

    /// A bound on the true costs, from one on the integer costs. It is rounded to the safe side, to
    /// digits that a [`Number`] holds.
    pub fn bound(&self, bound: i64) -> Cost {
        let instance = self.instance();
        let safe = bound.saturating_sub(instance.signed(self.error_at(bound)));
        let value = self.in_units(safe) + self.constant.clone();
        let cost = Cost::of_decimal(&value);
        if cost
            .to_i64()
            .is_some_and(|whole| (Decimal::new(whole, 0) - value.clone()).sign().is_eq())
        {
            return cost;
        }
        let rounding = if instance.is_maximizing() { Rounding::Up } else { Rounding::Down };
        Cost::of_decimal(&value.rounded_to_digits(RELIABLE_DIGITS, rounding))
    }

    /// The worst integer cost with which a layout may be as good as `target`.
    pub fn possible_target(&self, target: Number) -> i64 {
        self.target(target, 1)
    }

    /// The worst integer cost with which a layout that pays no capped entry is surely as good as
    /// `target`.
    pub fn certain_target(&self, target: Number) -> i64 {
        self.target(target, -1)
    }

    /// `leniency` is 1 to allow for the rounding error in the layout's favour, and −1 to allow for
    /// it against.
    fn target(&self, target: Number, leniency: i64) -> i64 {
        let instance = self.instance();
        let sign = Decimal::new(instance.signed(1), 0);
        let to_minimise = (Decimal::of_number(target) - self.constant.clone()) * sign;
        let steps = match self.exact_decimals() {
            Some(decimals) => (to_minimise * Decimal::new(1, decimals)).floor(),
            None => (to_minimise * Decimal::of(self.steps_per_unit())).floor(),
        };
        instance.signed(steps.saturating_add(leniency * self.error_at(steps)).max(-i64::MAX))
    }

    fn scaled(&self) -> Option<&Scaled> {
        match &self.integers {
            Integers::Given(_) => None,
            Integers::Scaled(scaled) => Some(scaled),
        }
    }

    fn exact_decimals(&self) -> Option<i32> {
        self.scaled()
            .map_or(Some(0), |scaled| scaled.factors.exact_decimals)
            .filter(|_| !self.is_rounded)
    }

    fn in_units(&self, cost: i64) -> Decimal {
        match self.exact_decimals() {
            Some(decimals) => Decimal::new(cost, -decimals),
            None => Decimal::of(cost as f64 / self.steps_per_unit()),
        }
    }

    /// The rounding error, with that of converting an integer cost of this size in floating point.
    fn error_at(&self, cost: i64) -> i64 {
        match self.is_exact() {
            true => 0,
            false => self.rounding_error().saturating_add(1 + (cost as f64 * NOISE).abs() as i64),
        }
    }

    /// The most that rounding changes any integer cost by.
    ///
    /// If each flow `f` becomes an integer within `e_f` of its scaled value and each distance `d`
    /// one within `e_d`, then their product is off by at most `|f|·e_d + e_f·(|d| + e_d)`, all in
    /// scaled units. That is summed over the flows with the largest distance for `d`, and each
    /// facility adds the error of one placement cost.
    fn rounding_error(&self) -> i64 {
        let Some(scaled) = self.scaled().filter(|_| !self.is_exact()) else { return 0 };
        *self.rounding_error.get_or_init(|| {
            let (given, factors) = (&*scaled.given, scaled.factors);
            let flow_error = entry_error(&given.flows, factors.flows);
            let distance_error = entry_error(&given.distances, factors.distances);
            let longest = given.distances.max() * factors.distances + distance_error;
            let travel = given.flows.sum() * factors.flows * distance_error
                + given.flows.entries().count() as f64 * flow_error * longest;
            let cost_error =
                given.costs.as_ref().map_or(0.0, |costs| entry_error(costs, factors.product()));
            // A thousandth more covers the rounding in this very sum.
            ((travel + given.flows.size() as f64 * cost_error) * 1.001).ceil() as i64
        })
    }
}

/// The most that an entry's integer differs from the entry times `scale`. It includes the noise of
/// long numbers, so layouts that the [`Objective`] calls equal are always within the margin of each
/// other.
fn entry_error(pairs: &Pairs, scale: f64) -> f64 {
    let error = |&value: &f64| (round(value, scale) - value * scale).abs();
    let of_rounding = match pairs {
        Pairs::Rule(_) => 1.0,
        _ => pairs.values().iter().map(error).fold(0.0, f64::max),
    };
    of_rounding + NOISE * pairs.max() * scale
}

impl Referee for Scale<'_> {
    fn compare(&self, first: &[usize], second: &[usize]) -> Ordering {
        self.objective.compare(first, second)
    }

    fn comparison_work(&self, changed: usize) -> usize {
        self.objective.comparison_work(changed)
    }

    fn margin(&self) -> i64 {
        self.rounding_error().saturating_mul(2)
    }

    fn pays_capped_entry(&self, layout: &[usize]) -> bool {
        self.cap.is_some_and(|(caps, level)| caps.is_paid(level, layout))
    }

    fn flow_label(&self, from: usize, to: usize) -> i64 {
        self.objective.flow_label(from, to)
    }

    fn distance_label(&self, from: usize, to: usize) -> i64 {
        self.objective.distance_label(from, to)
    }

    fn rough_distance_label(&self, from: usize, to: usize) -> i64 {
        self.objective.rough_distance_label(from, to)
    }

    fn placement_labels(&self, facility: usize, location: usize) -> [i64; 2] {
        self.objective.placement_labels(facility, location)
    }
}
