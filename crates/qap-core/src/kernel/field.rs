//! What each facility would cost on each location, which prices any small move in O(1).

use fearless_simd::{dispatch, prelude::*};

use super::lanes::{Aligned, Lane};
use super::matrices::{Matrices, Multiplier};
use super::position::Position;
use super::product::{Product, subtract, vector_starts};
use super::{ByWidth, Swap};
use crate::{Problem, Search};

/// A permutation whose swaps and 3-cycles are priced in O(1), for annealing and first improvement.
///
/// Building it takes O(n³) and a swap O(n²), in vector instructions, or a factor of `n` less where
/// the distances are sparse. It suits searches that make few of the moves that they price.
pub struct Field<'a> {
    problem: &'a Problem<'a>,
    position: Position,
    cost: i64,
    values: ByWidth<Values<'a, i16>, Values<'a, i32>, Values<'a, i64>>,
}

impl<'a> Field<'a> {
    /// Builds the field of a permutation and offers it to the search. Returns `None` if the run
    /// stops first.
    pub fn new(search: &mut Search<'a>, permutation: &[usize]) -> Option<Self> {
        let problem = search.problem();
        let values = map_width!(&problem.kernel.matrices, matrices => Values::new(matrices));
        let mut field = Self { problem, position: Position::new(permutation), cost: 0, values };
        field.reset(search, permutation).then_some(field)
    }

    /// Moves to another permutation and offers it to the search. Returns `false` if the run stops
    /// first; the field is then of no more use.
    #[must_use]
    pub fn reset(&mut self, search: &mut Search<'a>, permutation: &[usize]) -> bool {
        self.position.set(permutation);
        self.cost = self.problem.cost(permutation);
        search.offer(permutation, self.cost);
        let position = &self.position;
        any_width!(&mut self.values, values => (0..permutation.len()).all(|location| {
            dispatch!(values.matrices.level, simd => values.compute_row(simd, position, location));
            !search.should_stop()
        }))
    }

    /// The current permutation.
    #[inline]
    pub fn permutation(&self) -> &[usize] {
        &self.position.locations
    }

    /// The facility on each location.
    #[inline]
    pub fn occupants(&self) -> &[usize] {
        &self.position.occupants
    }

    /// The current cost.
    #[inline]
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// What swapping two facilities would add to the cost.
    #[inline]
    pub fn delta(&self, first: usize, second: usize) -> i64 {
        let locations = self.permutation();
        self.problem.scale * any_width!(&self.values, it => it.delta(locations, first, second))
    }

    /// What it would add to the cost if `first` took the location of `second`, `second` that of
    /// `third`, and `third` that of `first`. The three must differ. To make the move, swap `first`
    /// with `second` and then `second` with `third`.
    #[inline]
    pub fn cycle_delta(&self, first: usize, second: usize, third: usize) -> i64 {
        let (locations, cycle) = (self.permutation(), [first, second, third]);
        self.problem.scale * any_width!(&self.values, it => it.cycle_delta(locations, cycle))
    }

    /// Prices the swaps of `first` with `from`, `from + 1` and so on, one for each of `limits`, and
    /// returns the first whose delta is below its limit. `from` must be above `first`. This is
    /// several times faster than calling [`delta`](Self::delta) for each.
    pub fn next_swap_below(&self, first: usize, from: usize, limits: &[i64]) -> Option<Swap> {
        let (locations, scale) = (self.permutation(), self.problem.scale);
        let (second, delta) =
            any_width!(&self.values, it => it.next_below(locations, first, from, limits, scale))?;
        Some(Swap { first, second, delta })
    }

    /// Swaps two facilities.
    pub fn swap(&mut self, first: usize, second: usize) {
        self.cost += self.delta(first, second);
        self.position.swap(first, second);
        let position = &self.position;
        any_width!(&mut self.values, values => dispatch!(values.matrices.level, simd => {
            values.update(simd, position, first, second);
        }));
    }
}

struct Values<'a, T> {
    matrices: &'a Matrices<T>,
    /// `F`, a padded row for each location.
    rows: Aligned<T>,
    /// `F[p i][i]`.
    own: Vec<T>,
    product: Product<T>,
    flow_change: Aligned<T>,
}

impl<'a, T: Lane> Values<'a, T> {
    fn new(matrices: &'a Matrices<T>) -> Self {
        Self {
            matrices,
            rows: Aligned::zeros(matrices.size * matrices.stride),
            own: vec![T::ZERO; matrices.size],
            product: Product::new(matrices),
            flow_change: Aligned::zeros(matrices.stride),
        }
    }

    #[inline(always)]
    fn compute_row<S: Simd>(&mut self, simd: S, position: &Position, location: usize) {
        let (stride, occupant) = (self.matrices.stride, position.occupants[location]);
        self.product.compute(simd, self.matrices, position, None, location);
        let row = &self.product.field_change[..stride];
        self.rows[location * stride..][..stride].copy_from_slice(row);
        self.own[occupant] = row[occupant];
    }

    /// What a facility's own share of the cost would rise by on another location.
    #[inline(always)]
    fn rise(&self, facility: usize, location: usize) -> T {
        self.rows[location * self.matrices.stride + facility].minus(self.own[facility])
    }

    #[inline(always)]
    fn delta(&self, locations: &[usize], i: usize, j: usize) -> i64 {
        let (l, m) = (locations[i], locations[j]);
        self.rise(i, m).plus(self.rise(j, l)).plus(self.matrices.coupling((i, j), (l, m))).into()
    }

    /// A 3-cycle is two swaps, so its delta still fits the lane.
    #[inline(always)]
    fn cycle_delta(&self, locations: &[usize], cycle: [usize; 3]) -> i64 {
        let old = cycle.map(|facility| locations[facility]);
        let mut delta = T::ZERO;
        for (x, y, z) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            delta = delta.plus(self.rise(cycle[x], old[y]));
            // The field priced each of the pair as if the other had stayed.
            for layer in &self.matrices.layers {
                let distance = |l: usize, m: usize| layer.distances.row(old[l])[old[m]];
                let change = distance(y, z).minus(distance(x, z)).plus(distance(x, y));
                delta = delta.plus(layer.flows.row(cycle[x])[cycle[y]].times(change));
            }
        }
        delta.into()
    }

    #[inline(always)]
    fn next_below(
        &self,
        locations: &[usize],
        i: usize,
        from: usize,
        limits: &[i64],
        scale: i64,
    ) -> Option<(usize, i64)> {
        let Matrices { size, stride, ref layers, .. } = *self.matrices;
        let end = size.min(from + limits.len());
        let [layer] = &layers[..] else {
            let mut deltas = (from..end).map(|j| (j, scale * self.delta(locations, i, j)));
            return deltas.find(|&(j, delta)| delta < limits[j - from]);
        };
        let (flows, distances) = (&layer.flows.row(i)[..end], layer.distances.row(locations[i]));
        let (here, column) = (&self.rows[locations[i] * stride..][..end], &self.rows[i..]);
        let (locations, own, own_i) = (&locations[..end], &self.own[..end], self.own[i]);
        for (j, &limit) in (from..end).zip(limits) {
            let location = locations[j];
            let half = flows[j].times(distances[location]);
            let rises = here[j].minus(own[j]).plus(column[location * stride].minus(own_i));
            let delta = scale * rises.plus(half.plus(half)).into();
            if delta < limit {
                return Some((j, delta));
            }
        }
        None
    }

    /// Adds the outer product of the flow and distance changes of a swap that `position` shows.
    #[inline(always)]
    fn update<S: Simd>(&mut self, simd: S, position: &Position, v: usize, w: usize) {
        let stride = self.matrices.stride;
        let (from, to) = (position.locations[w], position.locations[v]);
        let (rows, change) = (&mut self.rows[..], &mut self.flow_change[..stride]);
        for layer in &self.matrices.layers {
            subtract(simd, layer.flows.row(v), Some(layer.flows.row(w)), change);
            if let Multiplier::Sparse(neighbours) = &layer.multiplier {
                for (location, sign) in [(to, T::truncate(1)), (from, T::truncate(-1))] {
                    for &(l, distance) in &neighbours[location] {
                        let row = &mut rows[l as usize * stride..][..stride];
                        add_multiple(simd, row, change, sign.times(distance));
                        let occupant = position.occupants[l as usize];
                        let weight = sign.times(distance);
                        self.own[occupant] =
                            self.own[occupant].plus(weight.times(change[occupant]));
                    }
                }
            } else {
                let distances = layer.distances.row(to).iter().zip(layer.distances.row(from));
                let rows = rows.chunks_exact_mut(stride).zip(&position.occupants);
                for ((row, &occupant), (&near, &far)) in rows.zip(distances) {
                    let weight = near.minus(far);
                    add_multiple(simd, row, change, weight);
                    self.own[occupant] = self.own[occupant].plus(weight.times(change[occupant]));
                }
            }
        }
        (self.own[v], self.own[w]) = (rows[to * stride + v], rows[from * stride + w]);
    }
}

#[inline(always)]
fn add_multiple<S: Simd, T: Lane>(simd: S, row: &mut [T], change: &[T], weight: T) {
    let weight = weight.splat(simd);
    for at in vector_starts::<T>(row.len()) {
        T::store(T::load(simd, row, at) + weight * T::load(simd, change, at), row, at);
    }
}
