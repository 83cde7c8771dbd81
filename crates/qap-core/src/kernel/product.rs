//! The product of the flows with a permuted row of the distances.

use fearless_simd::prelude::*;

use super::lanes::{Aligned, Lane};
use super::matrices::{Layer, Matrices, Multiplier};
use super::position::Position;

/// Vectors side by side in a panel: their sums stay in registers while the panel streams past.
const PANEL_VECTORS: usize = 4;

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
    fn accumulate<S: Simd, const PAIRED: bool>(&self, simd: S, weights: &[T], sum: &mut [T]) {
        let weights = &weights[..self.height];
        let mut rest = &self.values[..];
        for sum in sum.chunks_mut(PANEL_VECTORS * T::COUNT) {
            let panel;
            (panel, rest) = rest.split_at(self.height * sum.len());
            match sum.len() / T::COUNT {
                1 => accumulate_panel::<S, T, PAIRED, 1>(simd, panel, weights, sum),
                2 => accumulate_panel::<S, T, PAIRED, 2>(simd, panel, weights, sum),
                3 => accumulate_panel::<S, T, PAIRED, 3>(simd, panel, weights, sum),
                _ => accumulate_panel::<S, T, PAIRED, PANEL_VECTORS>(simd, panel, weights, sum),
            }
        }
    }
}

#[inline(always)]
fn accumulate_panel<S: Simd, T: Lane, const PAIRED: bool, const VECTORS: usize>(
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

/// Working space for products, and their results.
pub(super) struct Product<T> {
    /// For each layer, `b[k] = B[to][p k] − B[from][p k]`.
    pub distance_changes: [Aligned<T>; 2],
    /// `g[i] = F[to][i] − F[from][i]`.
    pub field_change: Aligned<T>,
    scratch: Aligned<T>,
    /// The non-zero terms of `b`, as the start of a flow row and its weight.
    terms: Vec<(usize, T)>,
}

impl<T: Lane> Product<T> {
    pub fn new(matrices: &Matrices<T>) -> Self {
        // Pairing reads up to a vector past the end of a row.
        let row = || Aligned::zeros(matrices.stride + T::COUNT);
        Self {
            distance_changes: [row(), row()],
            field_change: row(),
            scratch: row(),
            terms: Vec::with_capacity(2 * matrices.size),
        }
    }

    /// Computes how distances and the field differ between two locations. Without `from`, they are
    /// those of `to` itself.
    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        matrices: &Matrices<T>,
        position: &Position,
        from: Option<usize>,
        to: usize,
    ) {
        let sum = &mut self.field_change[..matrices.stride];
        match &matrices.linear {
            Some(costs) => subtract(simd, costs.row(to), from.map(|l| costs.row(l)), sum),
            None => clear(simd, sum),
        }
        for (layer, change) in matrices.layers.iter().zip(&mut self.distance_changes) {
            let Layer { flows, distances, multiplier } = layer;
            let (change, scratch) = (&mut change[..], &mut self.scratch[..]);
            match multiplier {
                Multiplier::Dense(panels) => {
                    subtract(simd, distances.row(to), from.map(|l| distances.row(l)), scratch);
                    for (slot, &location) in change.iter_mut().zip(&position.locations) {
                        *slot = scratch[location];
                    }
                    if matrices.is_paired() {
                        for at in vector_starts::<T>(panels.height) {
                            let high = T::load(simd, change, at + panels.height);
                            T::store(T::pair(simd, T::load(simd, change, at), high), scratch, at);
                        }
                        panels.accumulate::<S, true>(simd, scratch, sum);
                    } else {
                        panels.accumulate::<S, false>(simd, change, sum);
                    }
                }
                Multiplier::Sparse(neighbours) => {
                    clear(simd, &mut change[..matrices.stride]);
                    self.terms.clear();
                    let mut note = |location: u32, weight: T| {
                        let facility = position.occupants[location as usize];
                        change[facility] = change[facility].plus(weight);
                        self.terms.push((facility * matrices.stride, weight));
                    };
                    neighbours[to].iter().for_each(|&(l, distance)| note(l, distance));
                    for &(l, distance) in from.map_or(&[][..], |from| &neighbours[from]) {
                        note(l, T::ZERO.minus(distance));
                    }
                    let flows = flows.all();
                    for at in vector_starts::<T>(matrices.stride) {
                        let mut total = T::load(simd, sum, at);
                        for &(start, weight) in &self.terms {
                            total += weight.splat(simd) * T::load(simd, flows, start + at);
                        }
                        T::store(total, sum, at);
                    }
                }
            }
        }
    }
}

/// Where each vector starts that holds one of the first `length` lanes.
#[inline(always)]
pub(super) fn vector_starts<T: Lane>(length: usize) -> impl Iterator<Item = usize> {
    (0..length.div_ceil(T::COUNT)).map(|index| index * T::COUNT)
}

/// `out = left − right`, for padded rows.
#[inline(always)]
pub(super) fn subtract<S: Simd, T: Lane>(simd: S, left: &[T], right: Option<&[T]>, out: &mut [T]) {
    let Some(right) = right else { return out[..left.len()].copy_from_slice(left) };
    for at in vector_starts::<T>(left.len()) {
        T::store(T::load(simd, left, at) - T::load(simd, right, at), out, at);
    }
}

#[inline(always)]
fn clear<S: Simd, T: Lane>(simd: S, row: &mut [T]) {
    for vector in row.chunks_exact_mut(T::COUNT) {
        T::store(T::ZERO.splat(simd), vector, 0);
    }
}
