//! A permutation with one entry taken out, and the prices of putting it back.

use fearless_simd::prelude::*;

use super::Insertion;
use super::lane::Lane;
use super::tables::Tables;

pub(super) struct Scanner<'a, T> {
    tables: &'a Tables<T>,
    /// `x`.
    held: usize,
    /// Where `x` stands in the permutation.
    pub hole: usize,
    /// `t`.
    others: Vec<usize>,
    /// `distance(x, t[r])`, a padded row for each layer.
    held_distances: Vec<T>,
    /// Room for the same of the next `x`, or for the same packed.
    next_distances: Vec<T>,
    own: Vec<T>,
    shift: Vec<T>,
    /// The cost with `x` in each place, less that with `x` in the first.
    levels: Vec<i64>,
}

impl<'a, T: Lane> Scanner<'a, T> {
    pub fn new(tables: &'a Tables<T>) -> Self {
        let rows = |count: usize| vec![T::default(); count * tables.stride];
        Self {
            tables,
            held: 0,
            hole: 0,
            others: vec![0; tables.size - 1],
            held_distances: rows(tables.layers.len()),
            next_distances: rows(tables.layers.len()),
            own: rows(1),
            shift: rows(1),
            levels: vec![0; tables.size],
        }
    }

    #[inline(always)]
    pub fn reset<S: Simd>(&mut self, simd: S, permutation: &[usize]) {
        self.others.copy_from_slice(&permutation[1..]);
        for (rank, &entry) in permutation[1..].iter().enumerate() {
            gather(self.tables, entry, &self.others, &mut self.held_distances);
            self.price_shift(simd, rank);
        }
        (self.held, self.hole) = (permutation[0], 0);
        gather(self.tables, self.held, &self.others, &mut self.held_distances);
    }

    #[inline(always)]
    pub fn best_from<S: Simd>(&mut self, simd: S, from: usize, limit: i64) -> Option<Insertion> {
        while self.hole != from {
            let next = if self.hole < from { self.hole + 1 } else { self.hole - 1 };
            self.exchange_held(simd, self.hole.min(next));
            self.hole = next;
        }
        self.price_own(simd);

        let (mut level, mut least) = (0_i64, 0);
        let steps = self.own.iter().zip(&self.own[1..]).zip(&self.shift);
        for (out, ((&here, &next), &shift)) in self.levels[1..].iter_mut().zip(steps) {
            let step = next.into().wrapping_sub(here.into()).wrapping_add(shift.into());
            level = level.wrapping_add(T::wrap(step).into());
            least = least.min(level);
            *out = level;
        }
        let delta = least - self.levels[from];
        if delta >= limit {
            return None;
        }
        let to = self.levels.iter().position(|&level| level == least)?;
        Some(Insertion { from, to, delta })
    }

    /// Puts `x` in the place of `t[rank]`, and holds that instead.
    #[inline(always)]
    fn exchange_held<S: Simd>(&mut self, simd: S, rank: usize) {
        let tables = self.tables;
        std::mem::swap(&mut self.held, &mut self.others[rank]);
        gather(tables, self.held, &self.others, &mut self.next_distances);
        for (index, layer) in tables.layers.iter().enumerate() {
            let arrived = T::vectors(simd, tables.row(&self.held_distances, index));
            let left = T::vectors(simd, tables.row(&self.next_distances, index));
            let steps = T::vectors(simd, tables.row(&layer.steps_by_rank, rank));
            let shifts = self.shift.chunks_exact_mut(T::COUNT);
            for (((arrived, left), steps), out) in arrived.zip(left).zip(steps).zip(shifts) {
                let shift: T::Vector<S> = SimdBase::from_slice(simd, out);
                (shift + (arrived - left) * steps).store_slice(out);
            }
        }
        self.price_shift(simd, rank);
        std::mem::swap(&mut self.held_distances, &mut self.next_distances);
    }

    /// Computes `shift[rank]` afresh, given the distances of `t[rank]` in `held_distances`.
    #[inline(always)]
    fn price_shift<S: Simd>(&mut self, simd: S, rank: usize) {
        let tables = self.tables;
        let placements = tables.row(&tables.placements, self.others[rank]);
        let mut shift = placements[rank].into().wrapping_sub(placements[rank + 1].into());
        let mut sums = T::default().broadcast(simd);
        for (index, layer) in tables.layers.iter().enumerate() {
            let distances = tables.row(&self.held_distances, index);
            let steps = tables.row(&layer.steps_by_hole, rank);
            for (distances, steps) in T::vectors(simd, distances).zip(T::vectors(simd, steps)) {
                sums += distances * steps;
            }
            // The entry has no distance to itself. Zeroing that lane first would stall the load.
            shift = shift.wrapping_sub(distances[rank].into().wrapping_mul(steps[rank].into()));
        }
        self.shift[rank] = T::wrap(shift.wrapping_add(sums.reduce_sum().into()));
    }

    #[inline(always)]
    fn price_own<S: Simd>(&mut self, simd: S) {
        let tables = self.tables;
        if !tables.is_packed {
            let (height, weights) = (tables.size - 1, &self.held_distances);
            return add_panels(
                simd,
                tables,
                self.held,
                weights,
                height,
                &mut self.own,
                #[inline(always)]
                |x, y| x * y,
            );
        }
        let height = tables.size / 2;
        for layer in 0..tables.layers.len() {
            let distances = tables.row(&self.held_distances, layer);
            let halves = distances[..height].iter().zip(&distances[height..]);
            for (out, (&low, &high)) in
                self.next_distances[layer * tables.stride..].iter_mut().zip(halves)
            {
                *out = T::halves(low.into(), high.into());
            }
        }
        add_panels(
            simd,
            tables,
            self.held,
            &self.next_distances,
            height,
            &mut self.own,
            T::dot_halves::<S>,
        );
    }
}

/// Sets `out` to an entry's placement costs, plus the `height` rows of each layer's panels by weight.
#[inline(always)]
fn add_panels<S: Simd, T: Lane>(
    simd: S,
    tables: &Tables<T>,
    entry: usize,
    weights: &[T],
    height: usize,
    out: &mut [T],
    multiply: impl Fn(T::Vector<S>, T::Vector<S>) -> T::Vector<S>,
) {
    let length = height * T::COUNT;
    let placements = T::vectors(simd, tables.row(&tables.placements, entry));
    for (panel, (mut sum, out)) in placements.zip(out.chunks_exact_mut(T::COUNT)).enumerate() {
        for (index, layer) in tables.layers.iter().enumerate() {
            let rows = T::vectors(simd, &layer.panels[panel * length..][..length]);
            for (row, weight) in rows.zip(tables.row(weights, index)) {
                sum += multiply(row, weight.broadcast(simd));
            }
        }
        sum.store_slice(out);
    }
}

/// Looks up the distances from one entry to the others, a padded row for each layer.
#[inline(always)]
fn gather<T: Lane>(tables: &Tables<T>, entry: usize, others: &[usize], out: &mut [T]) {
    for (index, layer) in tables.layers.iter().enumerate() {
        let distances = tables.row(&layer.distances, entry);
        for (out, &other) in out[index * tables.stride..].iter_mut().zip(others) {
            *out = distances[other];
        }
    }
}
