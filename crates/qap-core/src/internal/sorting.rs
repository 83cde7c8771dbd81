//! Sorting for the places where its speed does not matter.
//!
//! The standard library's sort is a large piece of generic code, which is compiled again for every
//! element type and every closure. These functions let all their callers share one copy of it.

use std::cmp::Ordering;

/// The indices `0..count`, sorted by `compare`. Indices that compare equal keep their order.
pub fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// A copy of the items, sorted by `compare`. Items that compare equal keep their order.
pub fn sorted_by<T: Clone>(items: &[T], compare: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let order = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
    order.into_iter().map(|index| items[index].clone()).collect()
}
