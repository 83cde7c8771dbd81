//! The deltas of all swaps, and their update after one of them.
//!
//! Swapping `v` and `w` changes every delta by `−(a[i] − a[j])·(b[i] − b[j])`, where `a` is the
//! difference of their flow rows and `b` that of their distance rows. The swaps that involve `v` or
//! `w` change by a further term, which takes one matrix-vector product in place of the textbook's
//! `2n` dot products.

use fearless_simd::prelude::*;

use super::field_values::FieldValues;
use super::lanes::{Aligned, Lane, Line};
use super::matrices::{Layer, Matrices};
use super::position::Position;
use super::product::Product;

/// The lower triangle of the deltas, in blocks of one vector's columns. A block is stored row by
/// row from its diagonal down, so the padded last block is also the shortest.
///
/// An entry is `Δ − 2ᵇ⁻²` while its swap is free and `Δ + 2ᵇ⁻²` while it is banned. The sign tells
/// which, and the least entry is the best free swap, so the hot loop needs no mask for bans.
pub(crate) struct Triangle<'a, T> {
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
    /// What the swaps with `v`, and with `w`, change by beyond the common term.
    patches: [Aligned<T>; 2],
    /// What the sweep needs of each row: `a` and `b`. For 16-bit entries in 32-bit lanes, the two
    /// side by side, and `−a·b`.
    factors: [Aligned<T>; 2],
}

/// The delta of an entry, banned or not.
#[inline(always)]
pub(crate) fn delta_of<T: Lane>(entry: T) -> i64 {
    (entry & T::MAX).into() + (T::MIN.into() >> 1)
}

impl<'a, T: Lane> Triangle<'a, T> {
    pub fn new(matrices: &'a Matrices<T>) -> Self {
        let n = matrices.size;
        let (mut column_starts, mut length) = (vec![], 0);
        for first in (0..n).step_by(T::COUNT) {
            column_starts.extend((0..T::COUNT).map(|lane| length - first * T::COUNT + lane));
            length += (n - first) * T::COUNT;
        }
        let row = || Aligned::zeros(matrices.width * T::COUNT);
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
            patches: [row(), row()],
            factors: [row(), row()],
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

        let mut linear = matrices.linear.as_ref();
        for layers in matrices.mirrored_layers() {
            let is_paired = matrices.is_paired();
            self.product.compute(simd, is_paired, layers, linear.take(), position, (from, to));
            self.prepare_sweep(simd, layers, v, w);
            self.add_patch(simd, v, 0);
            self.add_patch(simd, w, 1);
            if is_paired {
                self.sweep::<S, true>(simd);
            } else {
                self.sweep::<S, false>(simd);
            }
        }
    }

    /// Computes the patches and the factors of a layer, from its product.
    #[inline(always)]
    fn prepare_sweep<S: Simd>(
        &mut self,
        simd: S,
        (layer, mirror): (&Layer<T>, &Layer<T>),
        v: usize,
        w: usize,
    ) {
        let Product { distance_change, field_change, .. } = &self.product;
        // The product saw the new permutation, and the patches need the field of the old one.
        let rewind = distance_change[w].minus(distance_change[v]);
        let own_v = field_change[v].minus(rewind.times(layer.flows.at(w, v))).splat(simd);
        let own_w = field_change[w].plus(rewind.times(layer.flows.at(v, w))).splat(simd);

        let width = self.matrices.width;
        let (from_v, from_w) = (&layer.flows.lines(v)[..width], &layer.flows.lines(w)[..width]);
        let (to_v, to_w) = (&mirror.flows.lines(v)[..width], &mirror.flows.lines(w)[..width]);
        let (distances, field) = (&distance_change.lines[..width], &field_change.lines[..width]);
        let [patch_v, patch_w] = self.patches.each_mut().map(|row| &mut row.lines[..width]);
        let [xs, ys] = self.factors.each_mut().map(|row| &mut row.lines[..width]);
        for k in 0..width {
            let (from_v, from_w) = (T::read(simd, &from_v[k]), T::read(simd, &from_w[k]));
            let (a, b) = (from_v - from_w, T::read(simd, &distances[k]));
            let g = T::read(simd, &field[k]) + rewind.splat(simd) * a;
            T::write(g - own_v + (from_v + T::read(simd, &to_v[k])) * b, &mut patch_v[k]);
            T::write(own_w - g - (from_w + T::read(simd, &to_w[k])) * b, &mut patch_w[k]);
            let (x, y) = match self.matrices.is_paired() {
                true => (T::pair(simd, a, b), (from_w - from_v) * b),
                false => (a, b),
            };
            T::write(x, &mut xs[k]);
            T::write(y, &mut ys[k]);
        }
    }

    /// Adds a patch to all the swaps of a facility: its row, and then its column.
    #[inline(always)]
    fn add_patch<S: Simd>(&mut self, simd: S, facility: usize, patch: usize) {
        let (lines, patch, n) =
            (&mut self.entries.lines[..], &self.patches[patch], self.matrices.size);
        let (mut at, mut height) = (facility, n);
        for change in &patch.lines[..facility / T::COUNT] {
            T::write(T::read(simd, &lines[at]) + T::read(simd, change), &mut lines[at]);
            height -= T::COUNT;
            at += height;
        }
        let (line, below) = lines[at..].split_first_mut().expect("the row is in its own block");
        T::write(T::read(simd, line) + T::read(simd, &patch.lines[facility / T::COUNT]), line);
        for (row, &change) in below.iter_mut().zip(&patch[facility + 1..n]) {
            let entry: &mut T = &mut row.lanes_mut()[facility % T::COUNT];
            *entry = entry.plus(change);
        }
    }

    /// The hot loop: subtracts `(a[i] − a[j])·(b[i] − b[j])` from every entry, and finds each
    /// column's least. Paired, that is adding `a[i]·b[j] + b[i]·a[j] − a[i]·b[i] − a[j]·b[j]`.
    #[inline(always)]
    fn sweep<S: Simd, const PAIRED: bool>(&mut self, simd: S) {
        let (n, [xs, ys]) = (self.matrices.size, &self.factors);
        let blocks = xs.lines.iter().zip(&ys.lines).zip(&mut self.column_minima.lines);
        let (mut xs, mut ys, mut rest) = (&xs[..n], &ys[..n], &mut self.entries.lines[..]);
        let masks = &self.diagonal_masks.lines[..T::COUNT];
        for ((x, y), minima) in blocks {
            let (x, y) = (T::read(simd, x), T::read(simd, y));
            let columns = if PAIRED { (T::exchange_pairs(x), y) } else { (x, y) };
            let (rows, top);
            ((rows, rest), top) = (rest.split_at_mut(xs.len()), xs.len().min(T::COUNT));

            let mut least = T::MAX.splat(simd);
            for i in 1..top.min(ys.len()) {
                let entries =
                    update_row::<S, T, PAIRED>(simd, &mut rows[i], (xs[i], ys[i]), columns);
                least = least.min(entries.max(T::read(simd, &masks[i])));
            }
            (xs, ys) = (&xs[top..], &ys[top..]);
            let (rows, last_row) = rows[top..].as_chunks_mut::<2>();
            for ((rows, xs), ys) in
                rows.iter_mut().zip(xs.as_chunks::<2>().0).zip(ys.as_chunks::<2>().0)
            {
                let upper = update_row::<S, T, PAIRED>(simd, &mut rows[0], (xs[0], ys[0]), columns);
                let lower = update_row::<S, T, PAIRED>(simd, &mut rows[1], (xs[1], ys[1]), columns);
                least = least.min(upper.min(lower));
            }
            if let ([row], [.., x], [.., y]) = (last_row, xs, ys) {
                least = least.min(update_row::<S, T, PAIRED>(simd, row, (*x, *y), columns));
            }
            T::write(least, minima);
        }
    }

    /// Brings all minima up to date, by a sweep that changes nothing.
    #[inline(always)]
    pub fn refresh_minima<S: Simd>(&mut self, simd: S) {
        self.factors[0].fill(T::ZERO);
        self.sweep::<S, false>(simd);
    }

    /// Brings one column's minimum up to date.
    pub fn refresh_minimum(&mut self, column: usize) {
        let entries = self.below(column).iter().map(|row| row.lanes()[column % T::COUNT]);
        self.column_minima[column] = entries.fold(T::MAX, T::min);
    }

    /// The rows that hold a column's entries below the diagonal.
    #[inline(always)]
    fn below(&self, column: usize) -> &[Line] {
        let top = self.column_starts[column] / T::COUNT;
        &self.entries.lines[top + column + 1..top + self.matrices.size]
    }

    #[inline(always)]
    pub fn least_entry<S: Simd>(&self, simd: S) -> T {
        let mut least = T::MAX.splat(simd);
        for minima in &self.column_minima.lines {
            least = least.min(T::read(simd, minima));
        }
        least.reduce_min()
    }

    /// The first pair `i < j`, in the order of `i` and then `j`, whose entry is at most `limit`.
    #[inline(always)]
    pub fn first_at_most<S: Simd>(&self, simd: S, limit: T) -> Option<(usize, usize, T)> {
        for (block, minima) in self.column_minima.lines.iter().enumerate() {
            let lanes = T::read(simd, minima).simd_le(limit.splat(simd)).to_bitmask();
            if lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % T::COUNT;
                let i = block * T::COUNT + lane;
                for (row, j) in self.below(i).iter().zip(i + 1..) {
                    let entry: T = row.lanes()[lane];
                    if entry <= limit {
                        return Some((i, j, entry));
                    }
                }
            }
        }
        None
    }
}

#[inline(always)]
fn update_row<S: Simd, T: Lane, const PAIRED: bool>(
    simd: S,
    row: &mut Line,
    (x, y): (T, T),
    (column_x, column_y): (T::Vector<S>, T::Vector<S>),
) -> T::Vector<S> {
    let (old, x, y) = (T::read(simd, row), x.splat(simd), y.splat(simd));
    let new = if PAIRED {
        old + y + column_y + T::multiply::<S, true>(x, column_x)
    } else {
        old - (x - column_x) * (y - column_y)
    };
    T::write(new, row);
    new
}
