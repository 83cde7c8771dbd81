//! The statistical tests of the reports. Their results agree with SciPy's.
//!
//! Each takes finite numbers, and gives `None` for data of a shape that it cannot test.

mod anova;
mod intervals;
mod ranks;
#[cfg(test)]
mod tests;

pub use anova::{Anova, Effect, one_way_anova};
pub(crate) use anova::{Observation, factorial};
pub(crate) use intervals::{confidence_interval, critical_difference, deviation};
pub use ranks::{Test, friedman, holm, rank_sum, wilcoxon};
pub(crate) use ranks::{mean_ranks, rank_biserial};

/// The level of every test.
pub(crate) const SIGNIFICANCE: f64 = 0.05;

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    sum / count
}
