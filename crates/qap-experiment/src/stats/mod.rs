//! The statistical tests of the reports. Their results agree with SciPy's.
//!
//! Each takes finite numbers, and gives `None` for data of a shape that it cannot test.

mod anova;
mod ranks;
#[cfg(test)]
mod tests;

pub use anova::{Anova, Effect, one_way_anova};
pub(crate) use anova::{Observation, factorial};
pub(crate) use ranks::mean_ranks;
pub use ranks::{Test, friedman, holm, wilcoxon};

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    sum / count
}
