//! Turning a problem in decimal numbers into one in integers, and its costs back.

mod cost;
mod factors;
mod numbers;

use qap_core::Instance;

use crate::Error;
pub use cost::Cost;
use factors::{Factors, Sizes};
pub(crate) use numbers::{Numbers, power_of_ten};

/// The sizes that a number other than 0 may have, so that no product overflows or vanishes.
pub(crate) const SIZES: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// A problem in decimal numbers, with the integer [`Instance`] that stands for it in a search.
///
/// Short decimals are scaled exactly. Other numbers, such as Euclidean distances, are rounded: to
/// fit the fast kernel if there are more than 16 facilities and the entries change by at most 0.01%
/// on average and 1% at worst, and otherwise to as many digits as 64-bit costs allow.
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
    pub(crate) flows: Numbers,
    pub(crate) distances: Numbers,
    pub(crate) costs: Option<Numbers>,
    factors: Factors,
    instance: Instance,
}

/// A [`Scaled`] problem in the making; see [`Scaled::builder`].
#[derive(Debug, Clone)]
#[must_use]
pub struct ScaledBuilder {
    pub(crate) flows: Numbers,
    pub(crate) distances: Numbers,
    pub(crate) costs: Option<Numbers>,
    pub(crate) pins: Vec<(usize, usize)>,
    pub(crate) bans: Vec<(usize, usize)>,
    pub(crate) maximize: bool,
    pub(crate) precise: bool,
}

impl ScaledBuilder {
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
        let Self { flows, distances, costs, pins, bans, maximize, precise } = self;
        check("flows", &flows)?;
        check("distances", &distances)?;
        let mut is_banned = vec![false; flows.rows];
        bans.iter().for_each(|&(facility, _)| is_banned[facility] = true);
        let banned = is_banned.iter().filter(|&&is_banned| is_banned).count();
        let factors = Sizes::new(&flows, &distances, costs.as_ref(), banned).choose(!precise);

        let mut builder =
            Instance::builder(flows.scaled(factors.flows), distances.scaled(factors.distances));
        if let Some(costs) = &costs {
            builder = builder.linear(costs.scaled(factors.product()));
        }
        builder = pins.iter().fold(builder, |builder, &(f, l)| builder.pin(f, l));
        builder = bans.iter().fold(builder, |builder, &(f, l)| builder.forbid(f, l));
        let instance = builder.maximize(maximize).build()?;
        Ok(Scaled { flows, distances, costs, factors, instance })
    }
}

fn check(name: &str, numbers: &Numbers) -> Result<(), Error> {
    let count = numbers.values.len();
    if numbers.rows * numbers.columns != count {
        return Err(Error::Problem(format!("{count} {name} do not fill a square matrix")));
    }
    match numbers.values.iter().find(|&&value| value != 0.0 && !SIZES.contains(&value.abs())) {
        Some(value) => Err(Error::Problem(format!(
            "the {name} hold {value:e}, but numbers must be from {:e} to {:e} in size; \
             use another unit",
            SIZES.start(),
            SIZES.end()
        ))),
        None => Ok(()),
    }
}

impl Scaled {
    /// Starts a problem from two square matrices, each given row by row.
    pub fn builder(flows: Vec<f64>, distances: Vec<f64>) -> ScaledBuilder {
        let [flows, distances] = [flows, distances].map(|values| {
            let size = values.len().isqrt();
            Numbers { rows: size, columns: size, values }
        });
        let (pins, bans) = (vec![], vec![]);
        ScaledBuilder { flows, distances, costs: None, pins, bans, maximize: false, precise: false }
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
    /// If it does not give every facility a location of its own.
    pub fn cost(&self, permutation: &[usize]) -> Result<Cost, Error> {
        let scaled = self.instance.cost(permutation)?;
        if self.is_exact() {
            return Ok(self.unscale(scaled));
        }
        let placed = || permutation.iter().copied().enumerate();
        let travel = placed().flat_map(|(i, from)| {
            placed().map(move |(j, to)| self.flows[(i, j)] * self.distances[(from, to)])
        });
        let placement = self.costs.iter().flat_map(|costs| placed().map(|place| costs[place]));
        Ok(Cost::sum(travel.chain(placement)))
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
