//! The deltas of all swaps, and their update after one of them.
//!
//! Swapping `v` and `w` changes every delta by `−(a[i] − a[j])·(b[i] − b[j])`, where `a` is the
//! difference of their flow rows and `b` that of their distance rows. The swaps that involve `v` or
//! `w` change by a further term, which takes one matrix-vector product in place of the textbook's
//! `2n` dot products.

use fearless_simd::{dispatch, prelude::*};

use super::field_values::FieldValues;
use super::lanes::{Aligned, Lane, Line};
use super::matrices::{Layer, Matrices};
use super::position::Position;
use super::product::Product;
use super::transpose::Transposed;

/// The lower triangle of the deltas, in blocks of one vector's columns. A block is stored row by
/// row from its diagonal down, so the padded last block is also the shortest. Its top square is whole,
/// with each swap twice and the diagonal banned, so that all rows are alike.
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
    /// One line: `MAX` in the last block's lanes that hold no column, and `MIN` in the others.
    padding: Aligned<T>,
    /// Working space for a rebuild.
    field: FieldValues<'a, T>,
    transposed: Transposed<T>,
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
        let mut padding = Aligned::zeros(T::COUNT);
        padding.fill(T::MAX);
        padding[..n - (matrices.width - 1) * T::COUNT].fill(T::MIN);
        Self {
            matrices,
            entries: Aligned::zeros(length),
            column_starts,
            column_minima: row(),
            padding,
            field: FieldValues::new(matrices),
            transposed: Transposed::new(matrices.width),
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

    /// Changes the entry of a swap, in both places if it has two. This leaves the minima stale.
    #[inline(always)]
    fn change(&mut self, (i, j): (usize, usize), change: impl Fn(T) -> T) {
        let index = self.index(i, j);
        let reflection = self.column_starts[i.max(j)] + i.min(j) * T::COUNT;
        let entries = &mut self.entries[..];
        let entry = change(entries[index]);
        entries[index] = entry;
        entries[if (i ^ j) < T::COUNT { reflection } else { index }] = entry;
    }

    /// Marks a swap as banned or free, leaving the minima stale.
    #[inline(always)]
    pub fn mark(&mut self, swap: (usize, usize), is_banned: bool) {
        self.change(swap, |entry| if is_banned { entry & T::MAX } else { entry | T::MIN });
    }

    /// Computes all entries afresh, all free, and leaves the minima stale. Gives up and returns
    /// `false` once `should_stop` says so.
    pub fn rebuild(&mut self, position: &Position, should_stop: &mut dyn FnMut() -> bool) -> bool {
        if !self.field.rebuild(position, should_stop) {
            return false;
        }
        let (n, free) = (self.matrices.size, T::truncate(T::MIN.into() >> 1));
        for first in (0..n).step_by(T::COUNT) {
            let top = self.column_starts[first] / T::COUNT;
            let (block, rows) = (first / T::COUNT, &mut self.entries.lines[top + first..top + n]);
            dispatch!(self.matrices.level, simd => {
                self.field.write_deltas(simd, &position.locations, (block, free), &mut self.transposed, rows);
            });
        }
        for i in 0..n {
            self.entries[self.column_starts[i] + i * T::COUNT] = T::MAX;
        }
        true
    }

    /// Updates all entries and minima for a swap of `v` and `w` that `position` already shows.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, position: &Position, v: usize, w: usize) {
        let matrices = self.matrices;
        let (from, to) = (position.locations[w], position.locations[v]);
        // The general formulas count the pair's own coupling twice too often.
        let coupling = matrices.coupling((v, w), (from, to));
        self.change((v, w), |entry| entry.minus(coupling.plus(coupling)));

        let mut linear = matrices.linear.as_ref();
        for layers in matrices.mirrored_layers() {
            self.product.compute(simd, layers, linear.take(), position, (from, to));
            self.prepare_sweep(simd, layers, v, w);
            if matrices.is_paired() {
                self.sweep::<S, true>(simd, [v, w]);
            } else {
                self.sweep::<S, false>(simd, [v, w]);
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

    /// The hot loop: subtracts `(a[i] − a[j])·(b[i] − b[j])` from every entry, adds the patches of the
    /// two facilities that `moved`, and finds each column's least.
    #[inline(always)]
    fn sweep<S: Simd, const PAIRED: bool>(&mut self, simd: S, moved: [usize; 2]) {
        let (n, [xs, ys]) = (self.matrices.size, &self.factors);
        let mut rest = &mut self.entries.lines[..];
        let lanes = T::Vector::<S>::from_fn(simd, |lane| T::truncate(lane as i64));
        for (block, minima) in self.column_minima.lines.iter_mut().enumerate() {
            let (first, rows) = (block * T::COUNT, rest.split_off_mut(..n - block * T::COUNT));
            let rows = rows.expect("the triangle has a block for each line of minima");
            let places = moved.map(|facility| facility.wrapping_sub(first));
            for (&place, patch) in places.iter().zip(&self.patches) {
                if let Some(row) = rows.get_mut(place) {
                    T::write(T::read(simd, row) + T::read(simd, &patch.lines[block]), row);
                }
            }
            let (x, y) = (T::read(simd, &xs.lines[block]), T::read(simd, &ys.lines[block]));
            let columns = if PAIRED { (T::exchange_pairs(x), y) } else { (x, y) };
            let factors = (&xs[first..n], &ys[first..n]);
            let patch = |k: usize| {
                (
                    lanes.simd_eq(T::truncate(places[k] as i64).splat(simd)),
                    &self.patches[k][first..n],
                )
            };
            let least = match places.map(|place| place < T::COUNT) {
                [false, false] => sweep_block::<S, T, PAIRED, 0>(simd, rows, factors, columns, []),
                [true, true] => sweep_block::<S, T, PAIRED, 2>(
                    simd,
                    rows,
                    factors,
                    columns,
                    [patch(0), patch(1)],
                ),
                [_, is_w] => sweep_block::<S, T, PAIRED, 1>(
                    simd,
                    rows,
                    factors,
                    columns,
                    [patch(is_w.into())],
                ),
            };
            T::write(least, minima);
        }
        self.hide_padding(simd);
    }

    #[inline(always)]
    fn hide_padding<S: Simd>(&mut self, simd: S) {
        if let Some(last) = self.column_minima.lines.last_mut() {
            T::write(T::read(simd, last).max(T::read(simd, &self.padding.lines[0])), last);
        }
    }

    /// Brings all minima up to date.
    #[inline(always)]
    pub fn refresh_minima<S: Simd>(&mut self, simd: S) {
        for first in (0..self.matrices.size).step_by(T::COUNT) {
            self.refresh_block(simd, first);
        }
    }

    /// Brings the minima of the block that holds a column up to date.
    #[inline(always)]
    pub fn refresh_block<S: Simd>(&mut self, simd: S, column: usize) {
        let (block, top) = (column / T::COUNT, self.column_starts[column] / T::COUNT);
        let mut least = T::MAX.splat(simd);
        for row in &self.entries.lines[top + block * T::COUNT..top + self.matrices.size] {
            least = least.min(T::read(simd, row));
        }
        T::write(least, &mut self.column_minima.lines[block]);
        self.hide_padding(simd);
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

/// The lane of a column, and what each row's entry in it changes by.
type ColumnPatch<'a, S, T> = (<<T as Lane>::Vector<S> as SimdBase<S>>::Mask, &'a [T]);

/// Updates a block, and returns its columns' least entries. Paired, the update is adding
/// `a[i]·b[j] + b[i]·a[j] − a[i]·b[i] − a[j]·b[j]`.
#[inline(always)]
fn sweep_block<S: Simd, T: Lane, const PAIRED: bool, const PATCHES: usize>(
    simd: S,
    rows: &mut [Line],
    (xs, ys): (&[T], &[T]),
    (column_x, column_y): (T::Vector<S>, T::Vector<S>),
    mut patches: [ColumnPatch<'_, S, T>; PATCHES],
) -> T::Vector<S> {
    let height = rows.len();
    let (xs, ys) = (&xs[..height], &ys[..height]);
    for (_, changes) in &mut patches {
        *changes = &changes[..height];
    }
    let mut least = T::MAX.splat(simd);
    for i in 0..height {
        let (old, x, y) = (T::read(simd, &rows[i]), xs[i].splat(simd), ys[i].splat(simd));
        let mut new = if PAIRED {
            old + y + column_y + T::multiply_pairs(x, column_x)
        } else {
            old - (x - column_x) * (y - column_y)
        };
        for (lane, changes) in patches {
            new = lane.select(new + changes[i].splat(simd), new);
        }
        T::write(new, &mut rows[i]);
        least = least.min(new);
    }
    least
}
