//! Turning a problem in decimal numbers into one in integers, and its costs back.

mod cap;
mod cost;
mod decimal;
mod factors;
mod from_instance;
mod numbers;
mod objective;
mod pairs;
mod scaler;
mod search_scale;
mod sum;

use std::sync::Arc;

use qap_core::{Instance, InstanceBuilder, Square};

use crate::Error;
pub use cost::Cost;
use factors::{Factors, Sizes};
pub(crate) use numbers::{Numbers, check_number, decimals, power_of_ten};
pub use objective::Objective;
pub(crate) use pairs::{Pairs, summed};
pub use scaler::{Precision, Scaler};
pub use search_scale::Scale;

/// The sizes that a number other than 0 may have, so that no product overflows or vanishes.
pub(crate) const SIZES: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// A problem in decimal numbers, with the integer [`Instance`] that stands for it in a search.
///
/// Short decimals are scaled exactly. Other numbers, such as Euclidean distances, are rounded: to
/// fit the fast kernel if there are more than 16 facilities and the entries change by at most 0.01%
/// on average and 1% at worst, and otherwise to as many digits as 64-bit costs allow. Beside an
/// entry like 1e30 that may leave nothing of the others, so prefer `qap::Solver` to searching the
/// instance directly: it caps such entries, and confirms its results on the numbers as given.
///
/// ```
/// use qap_layout::Scaled;
///
/// let scaled = Scaled::builder(vec![0.0, 0.1, 0.2, 0.0], vec![0.0, 1.5, 1.5, 0.0]).build()?;
/// assert_eq!(scaled.instance().cost(&[1, 0])?, 45);
/// assert_eq!(scaled.cost(&[1, 0])?.to_string(), "0.45");
/// # Ok::<(), qap_layout::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Scaled {
    pub(crate) given: Arc<ScaledBuilder>,
    factors: Factors,
    instance: Instance,
}

/// A [`Scaled`] problem in the making; see [`Scaled::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct ScaledBuilder {
    pub(crate) flows: Pairs,
    pub(crate) distances: Pairs,
    /// Distances of this size or more had lost digits before they came here.
    pub(crate) rounded_from: Option<f64>,
    pub(crate) costs: Option<Pairs>,
    pub(crate) capacities: Option<Vec<usize>>,
    pub(crate) pins: Vec<(usize, usize)>,
    pub(crate) forbidden: Vec<(usize, usize)>,
    pub(crate) maximize: bool,
    pub(crate) precise: bool,
}

impl ScaledBuilder {
    pub(crate) fn new(flows: Pairs, distances: Pairs) -> Self {
        let (pins, forbidden) = (vec![], vec![]);
        Self {
            flows,
            distances,
            rounded_from: None,
            costs: None,
            capacities: None,
            pins,
            forbidden,
            maximize: false,
            precise: false,
        }
    }

    /// Adds the cost of each facility (row) at each location (column), given row by row.
    pub fn costs(self, values: Vec<f64>) -> Self {
        let (rows, columns) = (self.flows.size(), self.distances.size());
        Self { costs: Some(Pairs::Dense(Numbers { rows, columns, values })), ..self }
    }

    /// Fixes a facility on a location.
    pub fn pin(mut self, facility: usize, location: usize) -> Self {
        self.pins.push((facility, location));
        self
    }

    /// Keeps a facility off a location.
    pub fn forbid(mut self, facility: usize, location: usize) -> Self {
        self.forbidden.push((facility, location));
        self
    }

    /// Seeks the largest cost instead of the least.
    pub fn maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// Never rounds for the sake of speed, so that [`Scaled::target`] is as sharp as it can be.
    pub fn precise(self, precise: bool) -> Self {
        Self { precise, ..self }
    }

    /// Scales the numbers and checks the problem.
    ///
    /// # Errors
    /// If a matrix is not square, a number other than 0 is not between 10⁻⁶⁰ and 10⁶⁰ in size, or
    /// [`qap_core::InstanceBuilder::build`] refuses the problem.
    pub fn build(self) -> Result<Scaled, Error> {
        let parts = [
            ("flows", Some(&self.flows)),
            ("distances", Some(&self.distances)),
            ("costs", self.costs.as_ref()),
        ];
        for (what, pairs) in parts {
            if let Some(Pairs::Dense(numbers)) = pairs {
                numbers.check(what)?;
            }
        }
        let factors = Sizes::new(&self).choose(!self.precise);
        Scaled::new(self.into(), factors)
    }
}

impl Scaled {
    /// Starts a problem from two square matrices, each given row by row.
    pub fn builder(flows: Vec<f64>, distances: Vec<f64>) -> ScaledBuilder {
        let [flows, distances] = [flows, distances].map(|values| {
            let size = values.len().isqrt();
            Pairs::Dense(Numbers { rows: size, columns: size, values })
        });
        ScaledBuilder::new(flows, distances)
    }

    fn new(given: Arc<ScaledBuilder>, factors: Factors) -> Result<Self, Error> {
        let mut builder = InstanceBuilder::new(
            given.flows.scaled(factors.flows),
            given.distances.scaled(factors.distances),
        );
        builder = match given.costs.as_ref().map(|costs| costs.scaled(factors.product())) {
            Some(Square::Dense(costs)) => builder.linear(costs),
            Some(Square::Sparse(costs)) => builder.sparse_linear(costs),
            _ => builder,
        };
        builder = given.capacities.iter().cloned().fold(builder, InstanceBuilder::capacities);
        builder = given.pins.iter().fold(builder, |builder, &(f, l)| builder.pin(f, l));
        builder = given.forbidden.iter().fold(builder, |builder, &(f, l)| builder.forbid(f, l));
        let instance = builder.maximize(given.maximize).build()?;
        Ok(Self { given, factors, instance })
    }

    /// The problem to search. Its permutations are this problem's; its costs are in another unit.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether the numbers were scaled without rounding.
    pub fn is_exact(&self) -> bool {
        self.factors.exact_decimals.is_some()
    }

    /// The cost of a permutation, from the user's own numbers.
    ///
    /// # Errors
    /// If it does not give every facility a place of its own.
    pub fn cost(&self, permutation: &[usize]) -> Result<Cost, Error> {
        let scaled = self.instance.cost(permutation)?;
        Ok(if self.is_exact() {
            self.unscale(scaled)
        } else {
            Objective::from(self).total(permutation)
        })
    }

    /// A cost of the [`instance`](Self::instance) in the user's units, for showing progress. It is
    /// an estimate unless the problem [`is_exact`](Self::is_exact).
    pub fn unscale(&self, cost: i64) -> Cost {
        match self.factors.exact_decimals {
            Some(decimals) => Cost::exact(cost.into(), decimals),
            None => Cost::sum([cost as f64 / self.factors.product()]),
        }
    }

    /// The target for the [`instance`](Self::instance) that stands for a cost in the user's units.
    pub fn target(&self, cost: f64) -> i64 {
        let sign = if self.instance.is_maximizing() { -1 } else { 1 };
        let cost = (cost * sign as f64).clamp(f64::MIN, f64::MAX);
        sign * match self.factors.exact_decimals {
            Some(decimals) => Cost::from_f64(cost).floor_at(decimals),
            // The slack lets a printed cost be reached again.
            None => (((cost + cost.abs() * 1e-12) * self.factors.product()) as i64).max(-i64::MAX),
        }
    }
}
