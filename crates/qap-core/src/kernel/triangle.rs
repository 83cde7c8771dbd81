//! The deltas of all swaps, and their update after one of them.
//!
//! Swapping `v` and `w` changes every delta by `−(a[i] − a[j])·(b[i] − b[j])`, where `a` is the
//! difference of their flow rows and `b` that of their distance rows. The swaps that involve `v` or
//! `w` change by a further term, which takes one matrix-vector product in place of the textbook's
//! `2n` dot products.

use fearless_simd::prelude::*;

use super::field_values::FieldValues;
use super::lanes::{Aligned, Lane, subtract, vector_starts};
use super::matrices::Matrices;
use super::position::Position;
use super::product::Product;

/// The lower triangle of the deltas, in blocks of one vector's columns. A block is stored row by
/// row from its diagonal down, so the padded last block is also the shortest.
///
/// An entry is `Δ − 2ᵇ⁻²` while its swap is free and `Δ + 2ᵇ⁻²` while it is banned. The sign tells
/// which, and the least entry is the best free swap, so the hot loop needs no mask for bans.
pub(super) struct Triangle<'a, T> {
    matrices: &'a Matrices<T>,
    pub entries: Aligned<T>,
    /// Where row 0 of each column would lie.
    column_starts: Vec<usize>,
    /// The least entry of each column.
    column_minima: Aligned<T>,
    /// For each row of a block's top square, `MAX` in the lanes that are not below the diagonal.
    diagonal_masks: Aligned<T>,
    /// Working space for a rebuild.
    field: FieldValues<'a, T>,
    product: Product<T>,
    flow_changes: [Aligned<T>; 2],
    /// What the swaps with `v`, and with `w`, change by beyond the common term.
    patches: [Aligned<T>; 2],
    /// `a` and `b` side by side, and `a·b`, for 16-bit entries in 32-bit lanes.
    paired: [Aligned<T>; 2],
}

/// The delta of an entry, banned or not.
#[inline(always)]
pub(super) fn delta_of<T: Lane>(entry: T) -> i64 {
    (entry & T::MAX).into() + (T::MIN.into() >> 1)
}

impl<'a, T: Lane> Triangle<'a, T> {
    pub fn new(matrices: &'a Matrices<T>) -> Self {
        let n = matrices.size;
        let (mut column_starts, mut length) = (Vec::with_capacity(matrices.stride), 0);
        for first in vector_starts::<T>(n) {
            column_starts.extend((0..T::COUNT).map(|lane| length - first * T::COUNT + lane));
            length += (n - first) * T::COUNT;
        }
        let row = || Aligned::zeros(matrices.stride);
        let mut diagonal_masks = Aligned::zeros(T::COUNT * T::COUNT);
        for (row, mask) in diagonal_masks.chunks_exact_mut(T::COUNT).enumerate() {
            mask[..row].fill(T::MIN);
            mask[row..].fill(T::MAX);
        }
        Self {
            matrices,
            entries: Aligned::zeros(length),
            column_starts,
            column_minima: row(),
            diagonal_masks,
            field: FieldValues::new(matrices),
            product: Product::new(matrices),
            flow_changes: [row(), row()],
            patches: [row(), row()],
            paired: [row(), row()],
        }
    }

    /// Where the entry of two different facilities lies.
    #[inline(always)]
    pub fn index(&self, i: usize, j: usize) -> usize {
        self.column_starts[i.min(j)] + i.max(j) * T::COUNT
    }

    /// Marks a swap as banned or free, leaving the minima stale.
    #[inline(always)]
    pub fn mark(&mut self, index: usize, is_banned: bool) {
        let entry = &mut self.entries[index];
        *entry = if is_banned { *entry & T::MAX } else { *entry | T::MIN };
    }

    /// Computes all entries afresh, all free, and leaves the minima stale. Gives up and returns
    /// `false` once `should_stop` says so.
    pub fn rebuild(&mut self, position: &Position, should_stop: &mut dyn FnMut() -> bool) -> bool {
        if !self.field.rebuild(position, should_stop) {
            return false;
        }
        let (n, free) = (self.matrices.size, T::truncate(T::MIN.into() >> 1));
        for i in 0..n {
            let column = &mut self.entries[self.column_starts[i]..];
            self.field.scan::<()>(&position.locations, i, i + 1..n, |j, delta| {
                column[j * T::COUNT] = delta.plus(free);
                None
            });
        }
        true
    }

    /// Updates all entries and minima for a swap of `v` and `w` that `position` already shows.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, position: &Position, v: usize, w: usize) {
        let matrices = self.matrices;
        let (from, to) = (position.locations[w], position.locations[v]);
        // The general formulas count the pair's own coupling twice too often.
        let (own, coupling) = (self.index(v, w), matrices.coupling((v, w), (from, to)));
        self.entries[own] = self.entries[own].minus(coupling.plus(coupling));

        self.product.compute(simd, matrices, position, (from, to));
        for (layer, change) in matrices.layers.iter().zip(&mut self.flow_changes) {
            subtract(simd, layer.flows.row(v), layer.flows.row(w), change);
        }
        self.compute_patches(simd, v, w);
        for (patch, facility) in [v, w].into_iter().enumerate() {
            self.add_to_row(simd, facility, patch);
            self.add_to_column(facility, patch);
        }
        for layer in 0..matrices.layers.len() {
            if matrices.is_paired() {
                self.sweep::<S, true>(simd, layer);
            } else {
                self.sweep::<S, false>(simd, layer);
            }
        }
    }

    #[inline(always)]
    fn compute_patches<S: Simd>(&mut self, simd: S, v: usize, w: usize) {
        let (first, last) = self.matrices.both_layers();
        let stride = self.matrices.stride;
        let field = &self.product.field_change[..stride];
        let [b0, b1] = self.product.distance_changes.each_ref().map(|b| &b[..stride]);
        let [a0, a1] = self.flow_changes.each_ref().map(|a| &a[..stride]);
        let [patch_v, patch_w] = self.patches.each_mut().map(|patch| &mut patch[..stride]);
        let (flows_v, flows_w) = (first.flows.row(v), first.flows.row(w));
        let (inflows_v, inflows_w) = (last.flows.row(v), last.flows.row(w));
        // The product saw the new permutation, and the patches need the field of the old one.
        let rewind = b0[w].minus(b0[v]);
        let old_field = |i: usize| field[i].plus(rewind.times(a0[i].plus(a1[i])));
        let (own_v, own_w) = (old_field(v).splat(simd), old_field(w).splat(simd));
        for at in vector_starts::<T>(stride) {
            let a = T::load(simd, a0, at) + T::load(simd, a1, at);
            let b = T::load(simd, b0, at) + T::load(simd, b1, at);
            let g = T::load(simd, field, at) + rewind.splat(simd) * a;
            let with_v = T::load(simd, flows_v, at) + T::load(simd, inflows_v, at);
            let with_w = T::load(simd, flows_w, at) + T::load(simd, inflows_w, at);
            T::store(g - own_v + with_v * b, patch_v, at);
            T::store(own_w - g - with_w * b, patch_w, at);
        }
    }

    #[inline(always)]
    fn add_to_row<S: Simd>(&mut self, simd: S, row: usize, patch: usize) {
        let (entries, patch) = (&mut self.entries[..], &self.patches[patch][..]);
        for first in vector_starts::<T>(row) {
            let at = self.column_starts[first] + row * T::COUNT;
            T::store(T::load(simd, entries, at) + T::load(simd, patch, first), entries, at);
        }
    }

    #[inline(always)]
    fn add_to_column(&mut self, column: usize, patch: usize) {
        let (lane, n) = (column % T::COUNT, self.matrices.size);
        let start = self.column_starts[column] - lane + (column + 1) * T::COUNT;
        let rows = self.entries[start..].chunks_exact_mut(T::COUNT);
        for (row, &change) in rows.zip(&self.patches[patch][column + 1..n]) {
            row[lane] = row[lane].plus(change);
        }
    }

    /// The hot loop: subtracts `(a[i] − a[j])·(b[i] − b[j])` from every entry, and finds each
    /// column's least. Paired, that is adding `a[i]·b[j] + b[i]·a[j] − a[i]·b[i] − a[j]·b[j]`.
    #[inline(always)]
    fn sweep<S: Simd, const PAIRED: bool>(&mut self, simd: S, layer: usize) {
        let n = self.matrices.size;
        let (a, b) = (&self.flow_changes[layer][..], &self.product.distance_changes[layer][..]);
        let [pairs, squares] = self.paired.each_mut().map(|row| &mut row[..]);
        if PAIRED {
            for at in vector_starts::<T>(n) {
                let (a, b) = (T::load(simd, a, at), T::load(simd, b, at));
                T::store(T::pair(simd, a, b), pairs, at);
                T::store(a * b, squares, at);
            }
        }
        let (xs, ys) = if PAIRED { (&pairs[..n], &squares[..n]) } else { (&a[..n], &b[..n]) };
        let (masks, minima) = (&self.diagonal_masks[..], &mut self.column_minima[..]);
        let mut rest = &mut self.entries[..];
        for first in vector_starts::<T>(n) {
            let (a, b) = (T::load(simd, a, first), T::load(simd, b, first));
            let columns = if PAIRED { (T::pair(simd, b, a), a * b) } else { (a, b) };
            let middle = n.min(first + T::COUNT);
            let (top, body);
            (top, rest) = rest.split_at_mut((middle - first) * T::COUNT);
            (body, rest) = rest.split_at_mut((n - middle) * T::COUNT);

            let mut least = T::MAX.splat(simd);
            let rows = top.chunks_exact_mut(T::COUNT).zip(&xs[first..]).zip(&ys[first..]);
            for (((row, &x), &y), mask) in rows.zip(masks.chunks_exact(T::COUNT)) {
                let entries = update_row::<S, T, PAIRED>(simd, row, (x, y), columns);
                least = least.min(entries.max(T::load(simd, mask, 0)));
            }
            let rows = body.chunks_exact_mut(T::COUNT).zip(&xs[middle..]).zip(&ys[middle..]);
            for ((row, &x), &y) in rows {
                least = least.min(update_row::<S, T, PAIRED>(simd, row, (x, y), columns));
            }
            T::store(least, minima, first);
        }
    }

    /// Brings all minima up to date, by a sweep that changes nothing.
    #[inline(always)]
    pub fn refresh_minima<S: Simd>(&mut self, simd: S) {
        self.flow_changes[0].fill(T::ZERO);
        self.sweep::<S, false>(simd, 0);
    }

    /// Brings one column's minimum up to date.
    pub fn refresh_minimum(&mut self, column: usize) {
        self.column_minima[column] = self.column(column).min().unwrap_or(T::MAX);
    }

    /// A column's entries below the diagonal.
    #[inline(always)]
    fn column(&self, column: usize) -> impl Iterator<Item = T> {
        let lane = column % T::COUNT;
        let top = self.column_starts[column] - lane;
        let rows =
            &self.entries[top + (column + 1) * T::COUNT..top + self.matrices.size * T::COUNT];
        rows.chunks_exact(T::COUNT).map(move |row| row[lane])
    }

    #[inline(always)]
    pub fn least_entry<S: Simd>(&self, simd: S) -> T {
        let mut least = T::MAX.splat(simd);
        for minima in self.column_minima.chunks_exact(T::COUNT) {
            least = least.min(T::load(simd, minima, 0));
        }
        least.reduce_min()
    }

    /// The first pair `i < j`, in the order of `i` and then `j`, whose entry is at most `limit`.
    #[inline(always)]
    pub fn first_at_most<S: Simd>(&self, simd: S, limit: T) -> Option<(usize, usize, T)> {
        for first in vector_starts::<T>(self.matrices.size) {
            let minima = T::load(simd, &self.column_minima, first);
            let lanes = minima.simd_le(limit.splat(simd)).to_bitmask();
            if lanes != 0 {
                let i = first + lanes.trailing_zeros() as usize;
                let (below, entry) = self.column(i).enumerate().find(|&(_, x)| x <= limit)?;
                return Some((i, i + 1 + below, entry));
            }
        }
        None
    }
}

#[inline(always)]
fn update_row<S: Simd, T: Lane, const PAIRED: bool>(
    simd: S,
    row: &mut [T],
    (x, y): (T, T),
    (column_x, column_y): (T::Vector<S>, T::Vector<S>),
) -> T::Vector<S> {
    let (old, x, y) = (T::load(simd, row, 0), x.splat(simd), y.splat(simd));
    let new = if PAIRED {
        old - (y + column_y) + T::multiply::<S, true>(x, column_x)
    } else {
        old - (x - column_x) * (y - column_y)
    };
    T::store(new, row, 0);
    new
}
