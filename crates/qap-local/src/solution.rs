//! A permutation that has been priced.

/// A permutation of a [`Problem`](qap_core::Problem) and its cost.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The location of each facility.
    pub permutation: Vec<usize>,
    /// Its cost in the problem's terms.
    pub cost: i64,
}

impl Solution {
    /// Joins a permutation to its [`Problem::cost`](qap_core::Problem::cost).
    pub fn new(permutation: impl Into<Vec<usize>>, cost: i64) -> Self {
        Self { permutation: permutation.into(), cost }
    }

    /// The number of facilities that stand elsewhere in `other`.
    pub fn distance_to(&self, other: &Self) -> usize {
        self.permutation.iter().zip(&other.permutation).filter(|(a, b)| a != b).count()
    }
}
