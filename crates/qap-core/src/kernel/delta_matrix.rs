//! The delta matrix: the deltas of all swaps, and their update after one of them.
//!
//! Let `v` and `w` be swapped, so that `v` moves from location `from` to location `to`. With the
//! symbols of the [parent module](super), define for each layer
//!
//! ```text
//! a[k] = A[v][k] − A[w][k]
//! b[k] = B[to][p k] − B[from][p k]        with p as it is after the swap
//! g[k] = F[to][k] − F[from][k]            with F as it was before the swap
//! ```
//!
//! Every delta `Δ(i, j)` changes by the common term `−(a[i] − a[j])·(b[i] − b[j])`. The deltas that
//! involve `v` or `w` change by a further term, their *patch*:
//!
//! ```text
//! Δ(v, k):   g[k] − g[v] + (A[v][k] + A[k][v])·b[k]
//! Δ(w, k):   g[w] − g[k] − (A[w][k] + A[k][w])·b[k]
//! ```
//!
//! So the one matrix-vector product that gives `g` replaces the `2n` dot products with which those
//! deltas are usually recomputed. One *sweep* over the matrix then applies both terms and finds the
//! least entry of each column. Most of the time of a tabu search goes into that sweep.

use fearless_simd::{dispatch, prelude::*};

use super::lanes::{Aligned, Lane, Line};
use super::matrices::{Layer, Matrices};
use super::partial_costs::PartialCosts;
use super::permutation::Permutation;
use super::product::Product;
use super::transpose::Transposed;

/// The lower triangle of the deltas, in *blocks* of as many columns as a vector has lanes.
///
/// A block is stored row by row from the diagonal down, one line for each row, so the last block,
/// which has padding, is also the shortest. The square at the top of a block is stored in full,
/// with each swap twice and the diagonal excluded, so that the sweep treats all rows alike.
///
/// In lanes of `b` bits, an entry is `Δ − 2ᵇ⁻²` while its swap is allowed, and `Δ + 2ᵇ⁻²` while it
/// is *excluded* as tabu or as a null move. The two differ only in the sign bit. So the least entry
/// is the best allowed swap, and the sweep needs no mask for the excluded ones.
pub(crate) struct DeltaMatrix<'a, T> {
    matrices: &'a Matrices<T>,
    pub entries: Aligned<T>,
    /// For each column, the index that its entry in row 0 would have if all rows were stored.
    column_starts: Vec<usize>,
    /// The least entry of each column.
    column_minima: Aligned<T>,
    /// One line: `MAX` in the last block's lanes that hold no column, and `MIN` in the others.
    padding: Aligned<T>,
    /// Working space for a rebuild, as is `transposed`. Swaps do not keep it up to date.
    partial_costs: PartialCosts<'a, T>,
    transposed: Transposed<T>,
    product: Product<T>,
    /// The patches of the swaps with `v`, and of those with `w`.
    patches: [Aligned<T>; 2],
    /// The vectors `x` and `y` from which the sweep computes the common term. They are `a` and `b`,
    /// except with paired entries, where `x` has `a` and `b` side by side and `y` is `−a·b`.
    factors: [Aligned<T>; 2],
}

/// The delta of an entry, whether or not its swap is excluded.
#[inline(always)]
pub(crate) fn delta_of<T: Lane>(entry: T) -> i64 {
    (entry & T::MAX).into() + (T::MIN.into() >> 1)
}

impl<'a, T: Lane> DeltaMatrix<'a, T> {
    /// Allocates the matrix. Its entries mean nothing before [`rebuild`](Self::rebuild).
    pub fn new(matrices: &'a Matrices<T>) -> Self {
        let n = matrices.size;
        let mut column_starts = vec![];
        let mut length = 0;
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
            partial_costs: PartialCosts::new(matrices),
            transposed: Transposed::new(matrices.width),
            product: Product::new(matrices),
            patches: [row(), row()],
            factors: [row(), row()],
        }
    }

    /// The index in `entries` of the swap of two different facilities.
    #[inline(always)]
    pub fn index(&self, i: usize, j: usize) -> usize {
        self.column_starts[i.min(j)] + i.max(j) * T::COUNT
    }

    /// Changes the entry of a swap, and its copy if it has one. This leaves the minima stale.
    #[inline(always)]
    fn change(&mut self, (i, j): (usize, usize), change: impl Fn(T) -> T) {
        let index = self.index(i, j);
        let reflection = self.column_starts[i.max(j)] + i.min(j) * T::COUNT;
        let entries = &mut self.entries[..];
        let entry = change(entries[index]);
        entries[index] = entry;
        // There is a copy if `i` and `j` are in one block. Otherwise the entry is written twice,
        // which avoids a branch.
        entries[if (i ^ j) < T::COUNT { reflection } else { index }] = entry;
    }

    /// Excludes or allows a swap. This leaves the minima stale.
    #[inline(always)]
    pub fn set_excluded(&mut self, swap: (usize, usize), is_excluded: bool) {
        self.change(swap, |entry| if is_excluded { entry & T::MAX } else { entry | T::MIN });
    }

    /// Computes all entries afresh in O(n³), with every swap allowed, and leaves the minima stale.
    /// Returns `false` as soon as `should_stop` returns `true`.
    pub fn rebuild(
        &mut self,
        current: &Permutation,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> bool {
        if !self.partial_costs.rebuild(current, should_stop) {
            return false;
        }
        let n = self.matrices.size;
        let allowed_offset = T::truncate(T::MIN.into() >> 1);
        for first in (0..n).step_by(T::COUNT) {
            let top = self.column_starts[first] / T::COUNT;
            let block = first / T::COUNT;
            let rows = &mut self.entries.lines[top + first..top + n];
            dispatch!(self.matrices.level, simd => self.partial_costs.write_deltas(
                simd,
                &current.locations,
                block,
                allowed_offset,
                &mut self.transposed,
                rows,
            ));
        }
        // The diagonal holds no swaps, so it must never be a minimum.
        for i in 0..n {
            self.entries[self.column_starts[i] + i * T::COUNT] = T::MAX;
        }
        true
    }

    /// Updates all entries and minima for a swap of `v` and `w`, which `current` already shows.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, current: &Permutation, v: usize, w: usize) {
        let matrices = self.matrices;
        let from = current.locations[w];
        let to = current.locations[v];
        // For `Δ(v, w)` itself, the common term and the two patches give a result that is too large
        // by twice the coupling.
        let coupling = matrices.coupling((v, w), (from, to));
        self.change((v, w), |entry| entry.minus(coupling.plus(coupling)));

        // Only the first layer gets the linear term.
        let mut linear = matrices.linear.as_ref();
        for layers in matrices.layers_with_transposes() {
            self.product.compute(simd, layers, linear.take(), current, (from, to));
            self.prepare_sweep(simd, layers, v, w);
            if matrices.is_paired() {
                self.sweep::<S, true>(simd, [v, w]);
            } else {
                self.sweep::<S, false>(simd, [v, w]);
            }
        }
    }

    /// Computes `patches` and `factors` for one layer, from its `product`.
    #[inline(always)]
    fn prepare_sweep<S: Simd>(
        &mut self,
        simd: S,
        (layer, transpose): (&Layer<T>, &Layer<T>),
        v: usize,
        w: usize,
    ) {
        let Product { distance_change, cost_change, .. } = &self.product;
        // The product was computed for the new permutation, but `g` is defined for the old one.
        // The two differ by `rewind · a`.
        let rewind = distance_change[w].minus(distance_change[v]);
        let g_v = cost_change[v].minus(rewind.times(layer.flows.at(w, v))).splat(simd);
        let g_w = cost_change[w].plus(rewind.times(layer.flows.at(v, w))).splat(simd);

        // Cutting every slice to one length removes the bounds checks from the loop.
        let width = self.matrices.width;
        let from_v = &layer.flows.lines(v)[..width];
        let from_w = &layer.flows.lines(w)[..width];
        let to_v = &transpose.flows.lines(v)[..width];
        let to_w = &transpose.flows.lines(w)[..width];
        let distances = &distance_change.lines[..width];
        let costs = &cost_change.lines[..width];
        let [patch_v, patch_w] = &mut self.patches;
        let (patch_v, patch_w) = (&mut patch_v.lines[..width], &mut patch_w.lines[..width]);
        let [xs, ys] = &mut self.factors;
        let (xs, ys) = (&mut xs.lines[..width], &mut ys.lines[..width]);
        for k in 0..width {
            let from_v = T::read(simd, &from_v[k]);
            let from_w = T::read(simd, &from_w[k]);
            let a = from_v - from_w;
            let b = T::read(simd, &distances[k]);
            let g = T::read(simd, &costs[k]) + rewind.splat(simd) * a;
            T::write(g - g_v + (from_v + T::read(simd, &to_v[k])) * b, &mut patch_v[k]);
            T::write(g_w - g - (from_w + T::read(simd, &to_w[k])) * b, &mut patch_w[k]);
            let (x, y) = match self.matrices.is_paired() {
                true => (T::pair(simd, a, b), (from_w - from_v) * b),
                false => (a, b),
            };
            T::write(x, &mut xs[k]);
            T::write(y, &mut ys[k]);
        }
    }

    /// The hot loop. It adds the common term to every entry, adds the patches of the two facilities
    /// that `moved`, and finds the least entry of each column.
    #[inline(always)]
    fn sweep<S: Simd, const PAIRED: bool>(&mut self, simd: S, moved: [usize; 2]) {
        let n = self.matrices.size;
        let [xs, ys] = &self.factors;
        let mut rest = &mut self.entries.lines[..];
        let lanes = T::Vector::<S>::from_fn(simd, |lane| T::truncate(lane as i64));
        for (block, minima) in self.column_minima.lines.iter_mut().enumerate() {
            let first = block * T::COUNT;
            let rows = rest.split_off_mut(..n - block * T::COUNT);
            let rows = rows.expect("the matrix has a block for each line of minima");

            // Patch the rows of the moved facilities. The offset of a facility before this block
            // wraps to a huge number, so it has neither a row nor a column here.
            let offsets = [moved[0].wrapping_sub(first), moved[1].wrapping_sub(first)];
            for (&offset, patch) in offsets.iter().zip(&self.patches) {
                if let Some(row) = rows.get_mut(offset) {
                    T::write(T::read(simd, row) + T::read(simd, &patch.lines[block]), row);
                }
            }

            let x = T::read(simd, &xs.lines[block]);
            let y = T::read(simd, &ys.lines[block]);
            let columns = if PAIRED { (T::exchange_pairs(x), y) } else { (x, y) };
            let factors = (&xs[first..n], &ys[first..n]);
            // Their columns are patched during the pass, which is compiled for 0, 1 and 2 patches.
            // A closure here may be left out of line, without the run's instruction set.
            let least = match [offsets[0] < T::COUNT, offsets[1] < T::COUNT] {
                [false, false] => sweep_block::<S, T, PAIRED, 0>(simd, rows, factors, columns, []),
                [true, true] => {
                    let patches = [
                        column_patch(simd, lanes, offsets[0], &self.patches[0][first..n]),
                        column_patch(simd, lanes, offsets[1], &self.patches[1][first..n]),
                    ];
                    sweep_block::<S, T, PAIRED, 2>(simd, rows, factors, columns, patches)
                }
                [_, is_second] => {
                    let k = usize::from(is_second);
                    let patch = column_patch(simd, lanes, offsets[k], &self.patches[k][first..n]);
                    sweep_block::<S, T, PAIRED, 1>(simd, rows, factors, columns, [patch])
                }
            };
            T::write(least, minima);
        }
        self.hide_padding(simd);
    }

    /// Sets the minima of the lanes beyond the last column to `MAX`, so that they are never chosen.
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
        let block = column / T::COUNT;
        let top = self.column_starts[column] / T::COUNT;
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

    /// The least entry of the matrix, from the minima of the columns.
    #[inline(always)]
    pub fn least_entry<S: Simd>(&self, simd: S) -> T {
        let mut least = T::MAX.splat(simd);
        for minima in &self.column_minima.lines {
            least = least.min(T::read(simd, minima));
        }
        least.reduce_min()
    }

    /// The first swap `i < j`, in the order of `i` and then `j`, whose entry is at most `limit`, as
    /// `(i, j, entry)`. The minima say which column to search.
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

/// The patch of one column of a block: a mask that selects its lane, and the change for each row.
type ColumnPatch<'a, S, T> = (<<T as Lane>::Vector<S> as SimdBase<S>>::Mask, &'a [T]);

/// The patch that adds `changes` to the column at `offset` in a block. `lanes` numbers the lanes.
#[inline(always)]
fn column_patch<S: Simd, T: Lane>(
    simd: S,
    lanes: T::Vector<S>,
    offset: usize,
    changes: &[T],
) -> ColumnPatch<'_, S, T> {
    (lanes.simd_eq(T::truncate(offset as i64).splat(simd)), changes)
}

/// Adds the common term and the column patches to a block, and returns its columns' least entries.
///
/// `xs` and `ys` are the factors of the rows, and `column_x` and `column_y` those of the columns.
/// With paired entries the common term is expanded to
/// `a[i]·b[j] + b[i]·a[j] − a[i]·b[i] − a[j]·b[j]`, whose first two products take one instruction.
#[inline(always)]
fn sweep_block<S: Simd, T: Lane, const PAIRED: bool, const PATCHES: usize>(
    simd: S,
    rows: &mut [Line],
    (xs, ys): (&[T], &[T]),
    (column_x, column_y): (T::Vector<S>, T::Vector<S>),
    mut patches: [ColumnPatch<'_, S, T>; PATCHES],
) -> T::Vector<S> {
    let height = rows.len();
    // Cutting every slice to one length removes the bounds checks from the loop.
    let xs = &xs[..height];
    let ys = &ys[..height];
    for (_, changes) in &mut patches {
        *changes = &changes[..height];
    }
    let mut least = T::MAX.splat(simd);
    for i in 0..height {
        let old = T::read(simd, &rows[i]);
        let x = xs[i].splat(simd);
        let y = ys[i].splat(simd);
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
