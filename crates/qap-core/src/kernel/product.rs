//! The product of the flows with a permuted row of the distances.

use fearless_simd::prelude::*;

use super::lanes::{Aligned, Lane, add_multiple, subtract, vector_starts};
use super::matrices::{Layer, Matrices, Multiplier};
use super::position::Position;

/// Vectors side by side in a panel: their sums stay in registers while the panel streams past.
pub(super) const PANEL_VECTORS: usize = 4;

/// A matrix cut into panels of columns, each stored row by row. When paired, row `k` shares its
/// lanes with row `k + height`.
pub(super) struct Panels<T> {
    values: Aligned<T>,
    height: usize,
}

impl<T: Lane> Panels<T> {
    pub fn new(size: usize, is_paired: bool, entry: impl Fn(usize, usize) -> i64) -> Self {
        let height = if is_paired { size.div_ceil(2) } else { size };
        let stride = size.next_multiple_of(T::COUNT);
        let padded = |k: usize, i: usize| if k < size && i < size { entry(k, i) } else { 0 };
        let mut values = Aligned::zeros(height * stride);
        let mut slots = values.iter_mut();
        for start in (0..stride).step_by(PANEL_VECTORS * T::COUNT) {
            for k in 0..height {
                for (i, slot) in (start..stride).take(PANEL_VECTORS * T::COUNT).zip(&mut slots) {
                    let low = padded(k, i);
                    let lane =
                        if is_paired { low & 0xffff | padded(k + height, i) << 16 } else { low };
                    *slot = T::truncate(lane);
                }
            }
        }
        Self { values, height }
    }

    /// Adds `Σₖ weights[k] · row k` to `sum`.
    #[inline(always)]
    fn accumulate<S: Simd>(&self, simd: S, is_paired: bool, weights: &[T], sum: &mut [T]) {
        let mut rest = &self.values[..];
        for sum in sum.chunks_mut(PANEL_VECTORS * T::COUNT) {
            let panel;
            (panel, rest) = rest.split_at(self.height * sum.len());
            accumulate_panel(simd, is_paired, panel, weights, sum);
        }
    }
}

/// Adds `Σₖ weights[k] · row k` of a panel to `sum`, which is as wide as the panel.
#[inline(always)]
pub(super) fn accumulate_panel<S: Simd, T: Lane>(
    simd: S,
    is_paired: bool,
    panel: &[T],
    weights: &[T],
    sum: &mut [T],
) {
    match (is_paired, sum.len() / T::COUNT) {
        (true, 1) => accumulate::<S, T, true, 1>(simd, panel, weights, sum),
        (true, 2) => accumulate::<S, T, true, 2>(simd, panel, weights, sum),
        (true, 3) => accumulate::<S, T, true, 3>(simd, panel, weights, sum),
        (true, _) => accumulate::<S, T, true, PANEL_VECTORS>(simd, panel, weights, sum),
        (false, 1) => accumulate::<S, T, false, 1>(simd, panel, weights, sum),
        (false, 2) => accumulate::<S, T, false, 2>(simd, panel, weights, sum),
        (false, 3) => accumulate::<S, T, false, 3>(simd, panel, weights, sum),
        (false, _) => accumulate::<S, T, false, PANEL_VECTORS>(simd, panel, weights, sum),
    }
}

#[inline(always)]
fn accumulate<S: Simd, T: Lane, const PAIRED: bool, const VECTORS: usize>(
    simd: S,
    panel: &[T],
    weights: &[T],
    sum: &mut [T],
) {
    let mut totals = [T::ZERO.splat(simd); VECTORS];
    for (row, weight) in panel.chunks_exact(VECTORS * T::COUNT).zip(weights) {
        let weight = weight.splat(simd);
        for (index, total) in totals.iter_mut().enumerate() {
            *total += T::multiply::<S, PAIRED>(weight, T::load(simd, row, index * T::COUNT));
        }
    }
    for (index, total) in totals.into_iter().enumerate() {
        let at = index * T::COUNT;
        T::store(T::load(simd, sum, at) + total, sum, at);
    }
}

/// Pairs each of the first `height` weights with the one `height` further on.
#[inline(always)]
pub(super) fn pair_weights<S: Simd, T: Lane>(simd: S, weights: &[T], height: usize, out: &mut [T]) {
    for at in vector_starts::<T>(height) {
        let (low, high) = (T::load(simd, weights, at), T::load(simd, weights, at + height));
        T::store(T::pair(simd, low, high), out, at);
    }
}

/// How distances and the field differ between two locations, `from` and `to`.
pub(super) struct Product<T> {
    /// For each layer, `b[k] = B[to][p k] − B[from][p k]`.
    pub distance_changes: [Aligned<T>; 2],
    /// `g[i] = F[to][i] − F[from][i]`.
    pub field_change: Aligned<T>,
    scratch: Aligned<T>,
}

impl<T: Lane> Product<T> {
    pub fn new(matrices: &Matrices<T>) -> Self {
        // Pairing reads up to a vector past the end of a row.
        let row = || Aligned::zeros(matrices.stride + T::COUNT);
        Self { distance_changes: [row(), row()], field_change: row(), scratch: row() }
    }

    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        matrices: &Matrices<T>,
        position: &Position,
        (from, to): (usize, usize),
    ) {
        let (sum, scratch) = (&mut self.field_change[..matrices.stride], &mut self.scratch[..]);
        match &matrices.linear {
            Some(costs) => subtract(simd, costs.row(to), costs.row(from), sum),
            None => sum.fill(T::ZERO),
        }
        for (layer, change) in matrices.layers.iter().zip(&mut self.distance_changes) {
            let (Layer { flows, distances, multiplier }, change) = (layer, &mut change[..]);
            match multiplier {
                Multiplier::Dense(panels) => {
                    subtract(simd, distances.row(to), distances.row(from), scratch);
                    for (slot, &location) in change.iter_mut().zip(&position.locations) {
                        *slot = scratch[location];
                    }
                    if matrices.is_paired() {
                        pair_weights(simd, change, panels.height, scratch);
                        panels.accumulate(simd, true, scratch, sum);
                    } else {
                        panels.accumulate(simd, false, change, sum);
                    }
                }
                Multiplier::Sparse(neighbours) => {
                    change.fill(T::ZERO);
                    for (location, sign) in [(to, T::truncate(1)), (from, T::truncate(-1))] {
                        for &(other, distance) in &neighbours[location] {
                            let (k, weight) =
                                (position.occupants[other as usize], sign.times(distance));
                            change[k] = change[k].plus(weight);
                            add_multiple(simd, sum, weight, flows.row(k));
                        }
                    }
                }
            }
        }
    }
}
