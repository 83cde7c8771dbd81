//! The product of the flows with a permuted row of the distances.

use fearless_simd::prelude::*;

use super::lanes::{Aligned, Lane, Line, add_multiple, subtract};
use super::matrices::{Layer, Matrices, Multiplier, Rows};
use super::position::Position;

/// Vectors side by side in a panel: their sums stay in registers while the panel streams past.
pub(crate) const PANEL_VECTORS: usize = 4;

/// A matrix cut into panels of columns, each stored row by row. When paired, row `k` shares its
/// lanes with row `k + height`.
pub(crate) struct Panels<T> {
    values: Aligned<T>,
    pub height: usize,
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
    pub fn accumulate<S: Simd>(&self, simd: S, is_paired: bool, weights: &[T], sum: &mut [Line]) {
        let mut rest = &self.values.lines[..];
        for sum in sum.chunks_mut(PANEL_VECTORS) {
            let panel;
            (panel, rest) = rest.split_at(self.height * sum.len());
            accumulate_panel(simd, is_paired, panel, weights, sum);
        }
    }
}

/// Adds `Σₖ weights[k] · row k` of a panel to `sum`, which is as wide as the panel.
#[inline(always)]
pub(crate) fn accumulate_panel<S: Simd, T: Lane>(
    simd: S,
    is_paired: bool,
    panel: &[Line],
    weights: &[T],
    sum: &mut [Line],
) {
    match (is_paired, sum.len()) {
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
    panel: &[Line],
    weights: &[T],
    sum: &mut [Line],
) {
    let mut totals = [T::ZERO.splat(simd); VECTORS];
    for (row, weight) in panel.as_chunks::<VECTORS>().0.iter().zip(weights) {
        let weight = weight.splat(simd);
        for (total, line) in totals.iter_mut().zip(row) {
            *total += T::multiply::<S, PAIRED>(weight, T::read(simd, line));
        }
    }
    for (total, line) in totals.into_iter().zip(&mut sum[..VECTORS]) {
        T::write(T::read(simd, line) + total, line);
    }
}

/// Pairs each of the first `height` weights with the one `height` further on.
#[inline(always)]
pub(crate) fn pair_weights<S: Simd, T: Lane>(
    simd: S,
    weights: &[T],
    height: usize,
    out: &mut [Line],
) {
    let halves = weights.chunks_exact(T::COUNT).zip(weights[height..].chunks_exact(T::COUNT));
    for ((low, high), out) in halves.zip(&mut out[..height.div_ceil(T::COUNT)]) {
        T::write(T::pair(simd, T::load(simd, low, 0), T::load(simd, high, 0)), out);
    }
}

/// How one layer's distances and field differ between two locations, `from` and `to`.
pub(crate) struct Product<T> {
    /// `b[k] = B[to][p k] − B[from][p k]`.
    pub distance_change: Aligned<T>,
    /// `g[i] = F[to][i] − F[from][i]`.
    pub field_change: Aligned<T>,
    /// A power of two long, so that a mask can stand in for a bounds check.
    scratch: Aligned<T>,
}

impl<T: Lane> Product<T> {
    pub fn new(matrices: &Matrices<T>) -> Self {
        let length = matrices.width * T::COUNT;
        Self {
            // Pairing reads up to a line past the end of a row.
            distance_change: Aligned::zeros(length + T::COUNT),
            field_change: Aligned::zeros(length),
            scratch: Aligned::zeros(length.next_power_of_two()),
        }
    }

    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        is_paired: bool,
        (Layer { distances, multiplier, .. }, mirror): (&Layer<T>, &Layer<T>),
        linear: Option<&Rows<T>>,
        position: &Position,
        (from, to): (usize, usize),
    ) {
        let (change, scratch) = (&mut self.distance_change[..], &mut self.scratch);
        match linear {
            Some(costs) => {
                subtract::<S, T>(
                    simd,
                    costs.lines(to),
                    costs.lines(from),
                    &mut self.field_change.lines,
                );
            }
            None => self.field_change.fill(T::ZERO),
        }
        let sum = &mut self.field_change.lines[..];
        match multiplier {
            Multiplier::Dense(panels) => {
                subtract::<S, T>(
                    simd,
                    distances.lines(to),
                    distances.lines(from),
                    &mut scratch.lines,
                );
                let by_location = &scratch[..];
                let mask = by_location.len().checked_sub(1).expect("a row is not empty");
                for (slot, &location) in change.iter_mut().zip(&position.locations) {
                    *slot = by_location[location & mask];
                }
                if is_paired {
                    pair_weights(simd, change, panels.height, &mut scratch.lines);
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
                        add_multiple(simd, sum, weight, mirror.flows.lines(k));
                    }
                }
            }
        }
    }
}
