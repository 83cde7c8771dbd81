//! Multiplying a matrix by a vector of weights, with several narrow entries in each lane.

use fearless_simd::prelude::*;

use super::bytes;
use super::lanes::{Aligned, Lane, Line};

/// Vectors side by side in a panel: their sums stay in registers while the panel streams past.
pub(crate) const PANEL_VECTORS: usize = 4;

/// How many rows share a lane. One instruction multiplies them all, and the matrix takes less of the
/// cache. A panel of `height` rows holds row `k` together with `k + height`, `k + 2·height` and so on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Packing {
    Single,
    /// 16-bit entries in 32-bit lanes.
    Pairs,
    /// Bytes, less the `least` entry so that they have no sign. That adds one number to all the sums,
    /// and only their differences count.
    Bytes {
        least: i16,
    },
}

impl Packing {
    #[inline(always)]
    pub fn depth<T: Lane>(self) -> usize {
        match self {
            Self::Pairs if size_of::<T>() == 4 => 2,
            Self::Bytes { .. } if size_of::<T>() <= 4 => size_of::<T>(),
            _ => 1,
        }
    }

    #[inline(always)]
    pub fn height<T: Lane>(self, size: usize) -> usize {
        size.div_ceil(self.depth::<T>())
    }

    /// What is taken off each entry.
    #[inline(always)]
    pub fn offset(self) -> i64 {
        if let Self::Bytes { least } = self { least.into() } else { 0 }
    }

    /// Puts the low bits of each `part` side by side.
    #[inline(always)]
    pub fn pack<S: Simd, T: Lane>(
        self,
        simd: S,
        part: impl Fn(usize) -> T::Vector<S>,
    ) -> T::Vector<S> {
        let bits = 8 * size_of::<T>() as u32;
        let low = |width: u32| T::truncate((1 << width) - 1);
        match self.depth::<T>() {
            1 => part(0),
            2 => (part(0) & low(bits / 2).splat(simd)) | (part(1) << (bits / 2)),
            _ => {
                let byte = low(8).splat(simd);
                (part(0) & byte)
                    | ((part(1) & byte) << 8)
                    | ((part(2) & byte) << 16)
                    | (part(3) << 24)
            }
        }
    }

    /// The weights as a panel of this height takes them. This reads up to a line past the last.
    #[inline(always)]
    pub fn pack_weights<'w, S: Simd, T: Lane>(
        self,
        simd: S,
        weights: &'w [T],
        height: usize,
        room: &'w mut Aligned<T>,
    ) -> &'w [T] {
        if self.depth::<T>() == 1 {
            return weights;
        }
        for (line, out) in room.lines[..height.div_ceil(T::COUNT)].iter_mut().enumerate() {
            let packed = self.pack::<S, T>(
                simd,
                #[inline(always)]
                |part| T::load(simd, weights, part * height + line * T::COUNT),
            );
            T::write(packed, out);
        }
        room
    }

    /// Adds `Σₖ weights[k] · row k` of a panel to `sum`, which is as wide as the panel.
    #[inline(always)]
    pub fn accumulate<S: Simd, T: Lane>(
        self,
        simd: S,
        panel: &[Line],
        weights: &[T],
        sum: &mut [Line],
    ) {
        match sum.len() {
            1 => self.accumulate_vectors::<S, T, 1>(simd, panel, weights, sum),
            2 => self.accumulate_vectors::<S, T, 2>(simd, panel, weights, sum),
            3 => self.accumulate_vectors::<S, T, 3>(simd, panel, weights, sum),
            _ => self.accumulate_vectors::<S, T, PANEL_VECTORS>(simd, panel, weights, sum),
        }
    }

    #[inline(always)]
    fn accumulate_vectors<S: Simd, T: Lane, const VECTORS: usize>(
        self,
        simd: S,
        panel: &[Line],
        weights: &[T],
        sum: &mut [Line],
    ) {
        let rows = panel.as_chunks::<VECTORS>().0;
        match self {
            _ if self.depth::<T>() == 1 => fold(
                simd,
                rows,
                weights,
                sum,
                #[inline(always)]
                |total, x, y| total + x * y,
            ),
            Self::Pairs => fold(
                simd,
                rows,
                weights,
                sum,
                #[inline(always)]
                |total, x, y| total + T::multiply_pairs(x, y),
            ),
            _ => fold(
                simd,
                rows,
                weights,
                sum,
                #[inline(always)]
                |total, x, y| {
                    bytes::add_products::<S, T>(simd, [total.bitcast(), x.bitcast(), y.bitcast()])
                        .bitcast()
                },
            ),
        }
    }
}

#[inline(always)]
fn fold<S: Simd, T: Lane, const VECTORS: usize>(
    simd: S,
    rows: &[[Line; VECTORS]],
    weights: &[T],
    sum: &mut [Line],
    add_product: impl Fn(T::Vector<S>, T::Vector<S>, T::Vector<S>) -> T::Vector<S>,
) {
    let mut totals = [T::ZERO.splat(simd); VECTORS];
    for (row, weight) in rows.iter().zip(weights) {
        let weight = weight.splat(simd);
        for (total, line) in totals.iter_mut().zip(row) {
            *total = add_product(*total, T::read(simd, line), weight);
        }
    }
    for (total, line) in totals.into_iter().zip(&mut sum[..VECTORS]) {
        T::write(T::read(simd, line) + total, line);
    }
}

/// A matrix cut into panels of columns, each stored row by row.
pub(crate) struct Panels<T> {
    values: Aligned<T>,
    packing: Packing,
    height: usize,
}

impl<T: Lane> Panels<T> {
    pub fn new(size: usize, packing: Packing, entry: impl Fn(usize, usize) -> i64) -> Self {
        let (height, depth) = (packing.height::<T>(size), packing.depth::<T>());
        let (stride, bits) = (size.next_multiple_of(T::COUNT), 8 * size_of::<T>() / depth);
        let field = |k: usize, i: usize| match k < size && i < size {
            true => (entry(k, i) - packing.offset()) & (u64::MAX >> (64 - bits)) as i64,
            false => 0,
        };
        let mut values = Aligned::zeros(height * stride);
        let mut slots = values.iter_mut();
        for start in (0..stride).step_by(PANEL_VECTORS * T::COUNT) {
            for k in 0..height {
                for (i, slot) in (start..stride).take(PANEL_VECTORS * T::COUNT).zip(&mut slots) {
                    let parts = (0..depth).map(|part| field(k + part * height, i) << (part * bits));
                    *slot = T::truncate(parts.fold(0, |lane, part| lane | part));
                }
            }
        }
        Self { values, packing, height }
    }

    /// Adds `Σₖ weights[k] · row k` to `sum`. `room` is working space, as long as a row.
    #[inline(always)]
    pub fn accumulate<S: Simd>(
        &self,
        simd: S,
        weights: &[T],
        room: &mut Aligned<T>,
        sum: &mut [Line],
    ) {
        let weights = self.packing.pack_weights(simd, weights, self.height, room);
        let mut rest = &self.values.lines[..];
        for sum in sum.chunks_mut(PANEL_VECTORS) {
            let panel;
            (panel, rest) = rest.split_at(self.height * sum.len());
            self.packing.accumulate(simd, panel, weights, sum);
        }
    }
}
