//! A problem in decimal numbers together with the integer instance that is searched in its place.

use std::sync::Arc;

use qap_core::Instance;

use super::builder::ScaledBuilder;
use super::cost::Cost;
use super::dense::DenseMatrix;
use super::factors::{FactorChooser, Factors};
use super::matrix::FloatMatrix;
use crate::Error;

/// The share by which the target of a rounded problem is relaxed, so that a cost which was printed
/// with fewer digits than a float has can be reached again.
const TARGET_SLACK: f64 = 1e-12;

/// A problem in decimal numbers, with the integer [`Instance`] that stands for it in a search.
///
/// Short decimals are scaled exactly, by a power of ten, if the costs then fit 64 bits. Other
/// numbers, such as Euclidean distances, are rounded to as many digits as 64-bit costs allow. With
/// more than 16 facilities they are rounded further, to fit a faster kernel, if the entries then
/// change by at most 0.01% on average and 1% at worst.
///
/// Beside an entry such as 1e30, rounding may turn all other entries into 0. So prefer
/// `qap::Solver` to searching the instance directly: it caps such entries, and confirms its results
/// on the numbers as given.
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
    /// The problem in the user's own numbers.
    pub(crate) given: Arc<ScaledBuilder>,
    pub(super) factors: Factors,
    pub(super) instance: Instance,
}

impl ScaledBuilder {
    /// Scales the numbers and checks the problem.
    ///
    /// # Errors
    /// If a matrix is not square, a number other than 0 is not between 10⁻⁶⁰ and 10⁶⁰ in size, or
    /// [`qap_core::InstanceBuilder::build`] refuses the problem.
    pub fn build(self) -> Result<Scaled, Error> {
        let matrices = [
            ("flows", Some(&self.flows)),
            ("distances", Some(&self.distances)),
            ("costs", self.linear_term.as_ref()),
        ];
        for (what, matrix) in matrices {
            // Only dense matrices come straight from the caller. The others have been checked.
            if let Some(FloatMatrix::Dense(matrix)) = matrix {
                matrix.check(what)?;
            }
        }
        let factors = FactorChooser::new(&self).choose(!self.precise);
        Scaled::new(self.into(), factors)
    }
}

impl Scaled {
    /// Starts a problem from two square matrices, each given row by row.
    pub fn builder(flows: Vec<f64>, distances: Vec<f64>) -> ScaledBuilder {
        let [flows, distances] = [flows, distances].map(|values| {
            let size = values.len().isqrt();
            FloatMatrix::Dense(DenseMatrix { rows: size, columns: size, values })
        });
        ScaledBuilder::new(flows, distances)
    }

    /// Builds the integer instance that the factors give.
    pub(super) fn new(given: Arc<ScaledBuilder>, factors: Factors) -> Result<Self, Error> {
        let instance = given.constraints.instance(
            given.flows.to_integers(factors.flows),
            given.distances.to_integers(factors.distances),
            given.linear_term.as_ref().map(|costs| costs.to_integers(factors.product())),
        )?;
        Ok(Self { given, factors, instance })
    }

    /// The integer problem to search. It has the same solutions, and costs in another unit.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether the numbers were scaled without rounding.
    pub fn is_exact(&self) -> bool {
        self.factors.exact_decimals.is_some()
    }

    /// A cost of the [`instance`](Self::instance) in the user's units, for showing progress. It is
    /// an estimate unless the problem [`is_exact`](Self::is_exact).
    pub fn unscale(&self, cost: i64) -> Cost {
        match self.factors.exact_decimals {
            Some(decimals) => Cost::exact(cost.into(), decimals),
            None => Cost::without_noise(cost as f64 / self.factors.product()),
        }
    }

    /// The target for the [`instance`](Self::instance) that stands for a cost in the user's units.
    pub fn target(&self, cost: f64) -> i64 {
        // Work on the cost to minimise, so that rounding down is always the strict direction.
        let sign = if self.instance.is_maximizing() { -1 } else { 1 };
        let cost = (cost * sign as f64).clamp(f64::MIN, f64::MAX);
        let target = match self.factors.exact_decimals {
            Some(decimals) => Cost::from_f64(cost).floor_at(decimals),
            None => {
                let relaxed = cost + cost.abs() * TARGET_SLACK;
                // `i64::MIN` could not be negated.
                ((relaxed * self.factors.product()) as i64).max(-i64::MAX)
            }
        };
        sign * target
    }
}
