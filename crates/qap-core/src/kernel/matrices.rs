//! A problem's matrices, padded and packed in one lane width.

use fearless_simd::Level;

use super::SimdPath;
use super::lanes::{Aligned, Lane};
use super::product::Panels;
use crate::Matrix;
use crate::problem::Normalised;

/// Whether walking a matrix's non-zero entries beats a pass over all of them.
pub(crate) fn is_sparse(matrix: &Matrix) -> bool {
    5 * matrix.values().iter().filter(|&&value| value != 0).count() <= matrix.values().len()
}

/// A square matrix whose rows are padded with zeros to whole vectors.
pub(super) struct Rows<T> {
    values: Aligned<T>,
    stride: usize,
}

impl<T: Lane> Rows<T> {
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> i64) -> Self {
        let stride = stride::<T>(size);
        let mut values = Aligned::zeros(size * stride + T::COUNT);
        for (i, row) in values.chunks_exact_mut(stride).take(size).enumerate() {
            row[..size]
                .iter_mut()
                .zip(0..)
                .for_each(|(value, j)| *value = T::truncate(entry(i, j)));
        }
        Self { values, stride }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.values[row * self.stride..][..self.stride]
    }

    /// A row and all that follows it, which is at least one more vector.
    #[inline(always)]
    pub fn starting_at(&self, row: usize) -> &[T] {
        &self.values[row * self.stride..]
    }

    /// All rows.
    pub fn all(&self) -> &[T] {
        &self.values[..self.values.len() - T::COUNT]
    }
}

fn stride<T: Lane>(size: usize) -> usize {
    size.max(1).next_multiple_of(T::COUNT)
}

/// The flows and distances, or both transposed.
pub(super) struct Layer<T> {
    pub flows: Rows<T>,
    pub distances: Rows<T>,
    pub multiplier: Multiplier<T>,
}

/// What it takes to multiply the flows by a row of the distances.
pub(super) enum Multiplier<T> {
    Dense(Panels<T>),
    /// Each location's non-zero distances. Only a symmetric problem has them.
    Sparse(Vec<Vec<(u32, T)>>),
}

pub(super) struct Matrices<T> {
    pub size: usize,
    /// The length of a padded row.
    pub stride: usize,
    pub level: Level,
    is_paired: bool,
    /// One for a symmetric problem, and otherwise two.
    pub layers: Vec<Layer<T>>,
    /// The placement costs, a row for each location.
    pub linear: Option<Rows<T>>,
}

impl<T: Lane> Matrices<T> {
    pub fn new(problem: &Normalised, path: SimdPath, is_paired: bool) -> Self {
        let Normalised { flows, distances, .. } = problem;
        let size = flows.rows();
        let layer = |transposed: bool| {
            let at = |i: usize, j: usize| if transposed { (j, i) } else { (i, j) };
            let multiplier = if !problem.is_symmetric {
                Multiplier::Dense(Panels::new(size, is_paired, |k, i| flows[at(i, k)]))
            } else if is_sparse(distances) {
                Multiplier::Sparse((0..size).map(|l| non_zeros(distances.row(l))).collect())
            } else {
                Multiplier::Dense(Panels::new(size, is_paired, |k, i| flows[(k, i)]))
            };
            Layer {
                flows: Rows::from_fn(size, |i, j| flows[at(i, j)]),
                distances: Rows::from_fn(size, |i, j| distances[at(i, j)]),
                multiplier,
            }
        };
        let mut layers = vec![layer(false)];
        if !problem.is_symmetric {
            layers.push(layer(true));
        }
        let linear = problem.linear.as_ref().map(|costs| Rows::from_fn(size, |l, i| costs[(i, l)]));
        Self { size, stride: stride::<T>(size), level: path.0, is_paired, layers, linear }
    }

    /// Whether entries fit 16 bits in 32-bit lanes. For other lanes this is a constant.
    #[inline(always)]
    pub fn is_paired(&self) -> bool {
        T::COUNT == 16 && self.is_paired
    }

    /// The two layers, or the only one twice.
    #[inline(always)]
    pub fn both_layers(&self) -> (&Layer<T>, &Layer<T>) {
        (&self.layers[0], &self.layers[self.layers.len() - 1])
    }

    /// The last term of a delta, for facilities `i` and `j` on locations `l` and `m`.
    #[inline(always)]
    pub fn coupling(&self, (i, j): (usize, usize), (l, m): (usize, usize)) -> T {
        let (first, last) = self.both_layers();
        let flow = first.flows.row(i)[j].plus(last.flows.row(i)[j]);
        let distances = self.layers.iter().map(|layer| layer.distances.row(l)[m]);
        flow.times(distances.fold(T::ZERO, T::plus))
    }

    /// The cost modulo 2⁶⁴.
    pub fn cost(&self, permutation: &[usize]) -> i64 {
        assert_eq!(permutation.len(), self.size, "a permutation of another problem");
        let mut cost = 0_i64;
        for (facility, &location) in permutation.iter().enumerate() {
            for layer in &self.layers {
                let distances = layer.distances.row(location);
                let earlier = layer.flows.row(facility).iter().zip(&permutation[..facility]);
                cost = earlier.fold(cost, |sum, (&flow, &other)| {
                    sum.wrapping_add(flow.into().wrapping_mul(distances[other].into()))
                });
            }
            if let Some(linear) = &self.linear {
                cost = cost.wrapping_add(linear.row(location)[facility].into());
            }
        }
        cost
    }
}

fn non_zeros<T: Lane>(row: &[i64]) -> Vec<(u32, T)> {
    (0..).zip(row).filter(|&(_, &x)| x != 0).map(|(column, &x)| (column, T::truncate(x))).collect()
}
