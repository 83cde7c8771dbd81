//! The sorting that the statistics, plots and reports share.

use qap_core::internal::sorting::{sorted_by, sorted_indices};

/// The indices of the values, from the least value to the greatest. Ties keep their order.
pub(crate) fn ascending_order(values: &[f64]) -> Vec<usize> {
    sorted_indices(values.len(), &|a, b| values[a].total_cmp(&values[b]))
}

/// The values in ascending order.
pub(crate) fn sorted(values: &[f64]) -> Vec<f64> {
    sorted_by(values, f64::total_cmp)
}

/// The names in ascending order, without repeats.
pub(crate) fn distinct(names: Vec<&str>) -> Vec<&str> {
    let mut sorted = sorted_by(&names, Ord::cmp);
    sorted.dedup();
    sorted
}
