//! A matrix of the user's numbers, which may be dense, sparse, or computed from a geometry.

use std::borrow::Cow;
use std::sync::Arc;

use qap_core::internal::{Geometry, scaled_rule, sparse_matrix_merging};
use qap_core::{Matrix, SparseMatrix, Square};
use qap_formats::internal::Edge;

use super::cost::Cost;
use super::dense::DenseMatrix;
use super::rounding::{decimal_places, max_abs, round_scaled};

/// The Euclidean distances between at most this many points are stored in a dense matrix. That
/// shows whether they all happen to be short decimals, and lets [`round_scaled`] keep their ties.
const MAX_STORED_EUCLIDEAN_POINTS: usize = 1_024;

/// The most points whose distances are sampled to stand for those of an implicit matrix.
const MAX_SAMPLED_POINTS: usize = 1_024;

/// A matrix is stored as a dense one if one cell in this number is filled. It then takes at most
/// twice the memory of the sparse form.
const MAX_CELLS_PER_DENSE_ENTRY: usize = 3;

/// Flows, distances or placement costs, as the user gave them.
#[derive(Debug, Clone)]
pub(crate) enum FloatMatrix {
    Dense(DenseMatrix),
    Sparse(SparseMatrix<f64>),
    /// Distances that are computed when needed, from coordinates or from a tree.
    Implicit(Arc<Geometry>),
}

/// The sparse matrix of a list of `(row, column, value)`. Repeated entries are added up as
/// decimals, so 0.1 and 0.2 give 0.3.
pub(crate) fn sum_repeats(
    size: usize,
    entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
) -> SparseMatrix<f64> {
    sparse_matrix_merging(size, entries, |repeats| {
        let repeats = Vec::from_iter(repeats);
        let is_small_integer = |value: &f64| *value == f64::from(*value as i32);
        if repeats.iter().all(is_small_integer) {
            // Floating point adds these exactly, and much faster.
            repeats.iter().sum()
        } else {
            Cost::sum_of_given(&repeats).to_f64()
        }
    })
}

impl FloatMatrix {
    /// The square matrix of some edges, whose repeats add up. Looking up an entry of a sparse
    /// matrix takes a binary search, so one that is largely filled becomes dense.
    pub fn of_edges(size: usize, edges: Vec<Edge>) -> Self {
        let entries = edges.iter().map(Edge::triple);
        if edges.iter().filter(|edge| edge.weight != 0.0).count()
            < size.saturating_mul(size) / MAX_CELLS_PER_DENSE_ENTRY
        {
            return Self::Sparse(sum_repeats(size, entries));
        }
        let mut values = vec![0.0; size * size];
        let store = |(row, column, value): (usize, usize, f64)| values[row * size + column] = value;
        // The cells of a table come in order and without repeats, so nothing has to be added up.
        if edges.is_sorted_by(|one, next| (one.from(), one.to()) < (next.from(), next.to())) {
            entries.for_each(store);
        } else {
            sum_repeats(size, entries).entries().for_each(store);
        }
        Self::Dense(DenseMatrix { rows: size, columns: size, values })
    }

    /// The distances between the locations of a geometry.
    pub fn of_geometry(geometry: &Arc<Geometry>) -> Self {
        let size = geometry.size();
        let is_euclidean = matches!(**geometry, Geometry::Points { is_euclidean: true, .. });
        if is_euclidean && size <= MAX_STORED_EUCLIDEAN_POINTS {
            Self::Dense(DenseMatrix::square(size, |from, to| geometry.length(from, to)))
        } else {
            Self::Implicit(geometry.clone())
        }
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        match self {
            Self::Dense(matrix) => matrix.rows,
            Self::Sparse(matrix) => matrix.size(),
            Self::Implicit(geometry) => geometry.size(),
        }
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> f64 {
        match self {
            Self::Dense(matrix) => matrix[(row, column)],
            Self::Sparse(matrix) => matrix.get(row, column),
            Self::Implicit(geometry) => geometry.length(row, column),
        }
    }

    /// Every nonzero entry as `(row, column, value)`, row by row.
    pub fn entries(&self) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_> {
        match self {
            Self::Sparse(matrix) => Box::new(matrix.entries()),
            Self::Dense(matrix) => Box::new(matrix.entries()),
            Self::Implicit(geometry) => {
                let size = geometry.size();
                let row = move |i: usize| (0..size).map(move |j| (i, j, geometry.length(i, j)));
                Box::new((0..size).flat_map(row).filter(|&(_, _, value)| value != 0.0))
            }
        }
    }

    /// The nonzero entries of a square matrix whose row or column is among the `chosen` indices,
    /// each once. The indices must be in ascending order.
    pub fn entries_touching(
        &self,
        chosen: Vec<usize>,
    ) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_> {
        if chosen.len() == self.size() {
            return self.entries();
        }
        let mut is_chosen = vec![false; self.size()];
        for &index in &chosen {
            is_chosen[index] = true;
        }
        if let Self::Sparse(matrix) = self {
            return Box::new(
                matrix.entries().filter(move |&(i, j, _)| is_chosen[i] || is_chosen[j]),
            );
        }
        // A column leaves out the chosen rows, since those are visited in full.
        let others = Vec::from_iter((0..self.size()).filter(|&index| !is_chosen[index]));
        let row_and_column = move |index: usize| {
            let row = (0..self.size()).map(move |column| (index, column));
            let column = others.clone().into_iter().map(move |other| (other, index));
            row.chain(column)
        };
        let cells = chosen.into_iter().flat_map(row_and_column);
        Box::new(cells.map(|(i, j)| (i, j, self.get(i, j))).filter(|&(_, _, value)| value != 0.0))
    }

    /// The same matrix with `change(row, column, value)` in place of each nonzero entry. A dense
    /// matrix stays dense, and any other becomes sparse.
    pub fn map(&self, mut change: impl FnMut(usize, usize, f64) -> f64) -> Self {
        let entries =
            self.entries().map(|(row, column, value)| (row, column, change(row, column, value)));
        if let Self::Dense(DenseMatrix { rows, columns, .. }) = *self {
            let mut values = vec![0.0; rows * columns];
            entries.for_each(|(row, column, value)| values[row * columns + column] = value);
            return Self::Dense(DenseMatrix { rows, columns, values });
        }
        Self::Sparse(sum_repeats(self.size(), Vec::from_iter(entries).iter().copied()))
    }

    /// The stored values. A tree gives the cost of each level. Implicit distances between points
    /// give a sample of short and long ones: those to the previous point and to the first point.
    pub fn values(&self) -> Cow<'_, [f64]> {
        match self {
            Self::Dense(matrix) => matrix.values[..].into(),
            Self::Sparse(matrix) => matrix.values().into(),
            Self::Implicit(geometry) => match &**geometry {
                Geometry::Tree { costs, .. } => costs[..].into(),
                Geometry::Points { points, .. } => {
                    let stride = points.len().div_ceil(MAX_SAMPLED_POINTS).max(1);
                    let sample = |to: usize| [geometry.length(to - 1, to), geometry.length(0, to)];
                    (1..points.len()).step_by(stride).flat_map(sample).collect()
                }
            },
        }
    }

    /// The largest absolute value of an entry. For an implicit matrix it is an upper bound.
    pub fn max_abs(&self) -> f64 {
        match self {
            Self::Implicit(geometry) => geometry.bound(),
            _ => max_abs(&self.values()),
        }
    }

    /// The sum of the entries' absolute values. For an implicit matrix it is an upper bound.
    pub fn sum_abs(&self) -> f64 {
        match self {
            Self::Implicit(geometry) => geometry.bound() * (geometry.size() as f64).powi(2),
            _ => self.values().iter().map(|value| value.abs()).sum(),
        }
    }

    /// A number of decimal places that writes every entry exactly, or `None` if some entry may not
    /// be a short decimal.
    pub fn decimal_places(&self) -> Option<i32> {
        let Self::Implicit(geometry) = self else { return decimal_places(&self.values()) };
        match &**geometry {
            Geometry::Points { is_euclidean: true, .. } => None,
            Geometry::Points { points, unit, .. } => {
                // The coordinates are stored times `unit`, a power of ten. If that has made them
                // integers, every Manhattan distance is an integer divided by `unit`.
                let are_integers = decimal_places(points.as_flattened()) == Some(0);
                are_integers.then(|| unit.log10().round() as i32)
            }
            Geometry::Tree { costs, .. } => decimal_places(costs),
        }
    }

    /// The entries times `factor`, rounded to integers.
    pub fn to_integers(&self, factor: f64) -> Square {
        let integer = |value: f64| round_scaled(value, factor) as i64;
        match self {
            Self::Dense(matrix) => {
                Matrix::from_fn(matrix.rows, matrix.columns, |i, j| integer(matrix[(i, j)])).into()
            }
            Self::Sparse(matrix) => matrix.map(integer).into(),
            Self::Implicit(geometry) => scaled_rule(geometry.clone(), factor).into(),
        }
    }
}
