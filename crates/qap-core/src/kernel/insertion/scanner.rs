//! A permutation with one entry taken out, and the prices of putting it back.

use fearless_simd::prelude::*;

use super::InsertionTables;
use crate::kernel::lanes::Aligned;
use crate::kernel::{Lane, Matrices};

pub(crate) struct Scanner<'a, T> {
    tables: &'a InsertionTables<'a, T>,
    /// `x`.
    held: usize,
    /// Where `x` stands in the permutation.
    pub hole: usize,
    /// `t`.
    others: Vec<usize>,
    /// `distance(x, t[r])`, for each layer.
    held_distances: Vec<Aligned<T>>,
    /// Room for the same of the next `x`.
    next_distances: Vec<Aligned<T>>,
    /// Room for one layer of those, packed.
    packed: Aligned<T>,
    own: Aligned<T>,
    shift: Aligned<T>,
    /// The cost with `x` in each place, less that with `x` in the first.
    levels: Vec<i64>,
}

impl<'a, T: Lane> Scanner<'a, T> {
    pub fn new(tables: &'a InsertionTables<'a, T>) -> Self {
        let (size, length) = (tables.matrices.size, tables.matrices.width * T::COUNT);
        // Packing reads up to a line past the end of a row.
        let distances = vec![Aligned::zeros(length + T::COUNT); tables.layers.len()];
        Self {
            tables,
            held: 0,
            hole: 0,
            others: vec![0; size - 1],
            held_distances: distances.clone(),
            next_distances: distances,
            packed: Aligned::zeros(length),
            own: Aligned::zeros(length),
            shift: Aligned::zeros(length),
            levels: vec![0; size],
        }
    }

    #[inline(always)]
    pub fn reset<S: Simd>(&mut self, simd: S, permutation: &[usize]) {
        let matrices = self.tables.matrices;
        self.others.copy_from_slice(&permutation[1..]);
        for (rank, &entry) in permutation[1..].iter().enumerate() {
            gather(matrices, entry, &self.others, &mut self.held_distances);
            self.price_shift(simd, rank);
        }
        (self.held, self.hole) = (permutation[0], 0);
        gather(matrices, self.held, &self.others, &mut self.held_distances);
    }

    /// Takes out the entry at `from`, and returns the delta of its best insertion.
    #[inline(always)]
    pub fn least_delta<S: Simd>(&mut self, simd: S, from: usize) -> i64 {
        while self.hole != from {
            let next = if self.hole < from { self.hole + 1 } else { self.hole - 1 };
            self.exchange_held(simd, self.hole.min(next));
            self.hole = next;
        }
        self.price_own(simd);

        let (mut level, mut least) = (0_i64, 0);
        let steps = self.own.iter().zip(&self.own[1..]).zip(self.shift.iter());
        for (out, ((&here, &next), &shift)) in self.levels[1..].iter_mut().zip(steps) {
            level = level.wrapping_add(next.minus(here).plus(shift).into());
            least = least.min(level);
            *out = level;
        }
        least - self.levels[from]
    }

    /// The lowest place at which the entry that was last priced has this delta.
    pub fn place_with(&self, delta: i64) -> Option<usize> {
        self.levels.iter().position(|&level| level == self.levels[self.hole] + delta)
    }

    /// Puts `x` in the place of `t[rank]`, and holds that instead.
    #[inline(always)]
    fn exchange_held<S: Simd>(&mut self, simd: S, rank: usize) {
        let tables = self.tables;
        std::mem::swap(&mut self.held, &mut self.others[rank]);
        gather(tables.matrices, self.held, &self.others, &mut self.next_distances);
        let distances = self.held_distances.iter().zip(&self.next_distances);
        for (layer, (arrived, left)) in tables.layers.iter().zip(distances) {
            let factors =
                arrived.lines.iter().zip(&left.lines).zip(layer.steps_by_rank.lines(rank));
            for (((arrived, left), steps), shift) in factors.zip(&mut self.shift.lines) {
                let change = T::read(simd, arrived) - T::read(simd, left);
                T::write(T::read(simd, shift) + change * T::read(simd, steps), shift);
            }
        }
        self.price_shift(simd, rank);
        std::mem::swap(&mut self.held_distances, &mut self.next_distances);
    }

    /// Computes `shift[rank]` afresh, given the distances of `t[rank]` in `held_distances`.
    #[inline(always)]
    fn price_shift<S: Simd>(&mut self, simd: S, rank: usize) {
        let (tables, entry) = (self.tables, self.others[rank]);
        let placements = tables.matrices.linear.as_ref();
        let mut shift =
            placements.map_or(T::ZERO, |it| it.at(entry, rank).minus(it.at(entry, rank + 1)));
        let mut sums = T::ZERO.splat(simd);
        for (layer, distances) in tables.layers.iter().zip(&self.held_distances) {
            for (distances, steps) in distances.lines.iter().zip(layer.steps_by_hole.lines(rank)) {
                sums += T::read(simd, distances) * T::read(simd, steps);
            }
            // The entry has no distance to itself. Zeroing that lane first would stall the load.
            shift = shift.minus(distances[rank].times(layer.steps_by_hole.at(rank, rank)));
        }
        self.shift[rank] = shift.plus(sums.reduce_sum());
    }

    #[inline(always)]
    fn price_own<S: Simd>(&mut self, simd: S) {
        let InsertionTables { matrices, layers } = self.tables;
        match &matrices.linear {
            Some(costs) => self.own.lines.copy_from_slice(costs.lines(self.held)),
            None => self.own.fill(T::ZERO),
        }
        for (layer, distances) in layers.iter().zip(&self.held_distances) {
            layer.panels.accumulate(simd, distances, &mut self.packed, &mut self.own.lines);
        }
    }
}

/// Looks up the distances from one entry to the others, for each layer.
#[inline(always)]
fn gather<T: Lane>(matrices: &Matrices<T>, entry: usize, others: &[usize], out: &mut [Aligned<T>]) {
    for (layer, out) in matrices.layers.iter().zip(out) {
        let distances = layer.distances.row(entry);
        for (out, &other) in out.iter_mut().zip(others) {
            *out = distances[other];
        }
    }
}
