//! What each facility would cost on each location, which prices any small move in O(1).

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};

use super::lanes::{Aligned, Lane, add_multiple, subtract, vector_starts};
use super::matrices::{Matrices, Multiplier, Rows};
use super::position::Position;
use super::product::{PANEL_VECTORS, accumulate_panel, pair_weights};

pub(super) struct FieldValues<'a, T> {
    pub matrices: &'a Matrices<T>,
    /// `F`, a padded row for each location.
    rows: Aligned<T>,
    /// `F[p i][i]`.
    own: Vec<T>,
    panel: Aligned<T>,
    scratch: Aligned<T>,
}

impl<'a, T: Lane> FieldValues<'a, T> {
    pub fn new(matrices: &'a Matrices<T>) -> Self {
        Self {
            matrices,
            rows: Aligned::zeros(matrices.size * matrices.stride),
            own: vec![T::ZERO; matrices.size],
            panel: Aligned::zeros(matrices.size * matrices.stride.min(PANEL_VECTORS * T::COUNT)),
            scratch: Aligned::zeros(matrices.stride),
        }
    }

    /// Computes the field afresh, as the distances times the flows with their rows in the order of
    /// the locations. Gives up and returns `false` once `should_stop` says so.
    pub fn rebuild(&mut self, position: &Position, should_stop: &mut dyn FnMut() -> bool) -> bool {
        let Matrices { stride, level, ref layers, ref linear, .. } = *self.matrices;
        match linear {
            Some(costs) => self.rows.copy_from_slice(costs.all()),
            None => self.rows.fill(T::ZERO),
        }
        // The columns of one layer's flows are the rows of the other's.
        for (layer, other) in layers.iter().zip(layers.iter().rev()) {
            for first in (0..stride).step_by(PANEL_VECTORS * T::COUNT) {
                let columns = first..stride.min(first + PANEL_VECTORS * T::COUNT);
                dispatch!(level, simd => match &layer.multiplier {
                    Multiplier::Dense(_) => {
                        self.add_dense(simd, &layer.distances, &other.flows, position, columns);
                    }
                    Multiplier::Sparse(neighbours) => {
                        self.add_sparse(simd, neighbours, &other.flows, position, columns);
                    }
                });
                if should_stop() {
                    return false;
                }
            }
        }
        for (facility, &location) in position.locations.iter().enumerate() {
            self.own[facility] = self.rows[location * stride + facility];
        }
        true
    }

    #[inline(always)]
    fn add_dense<S: Simd>(
        &mut self,
        simd: S,
        distances: &Rows<T>,
        flows: &Rows<T>,
        position: &Position,
        columns: Range<usize>,
    ) {
        let (n, is_paired) = (self.matrices.size, self.matrices.is_paired());
        let height = if is_paired { n.div_ceil(2) } else { n };
        let panel = &mut self.panel[..height * columns.len()];
        for (location, out) in panel.chunks_exact_mut(columns.len()).enumerate() {
            let low = &flows.row(position.occupants[location])[columns.clone()];
            if !is_paired {
                out.copy_from_slice(low);
                continue;
            }
            let partner = position.occupants.get(location + height);
            for at in vector_starts::<T>(columns.len()) {
                let high = match partner {
                    Some(&facility) => T::load(simd, flows.row(facility), columns.start + at),
                    None => T::ZERO.splat(simd),
                };
                T::store(T::pair(simd, T::load(simd, low, at), high), out, at);
            }
        }
        for (location, row) in self.rows.chunks_exact_mut(self.matrices.stride).enumerate() {
            let mut weights = distances.starting_at(location);
            if is_paired {
                pair_weights(simd, weights, height, &mut self.scratch);
                weights = &self.scratch;
            }
            accumulate_panel(simd, is_paired, panel, weights, &mut row[columns.clone()]);
        }
    }

    #[inline(always)]
    fn add_sparse<S: Simd>(
        &mut self,
        simd: S,
        neighbours: &[Vec<(u32, T)>],
        flows: &Rows<T>,
        position: &Position,
        columns: Range<usize>,
    ) {
        for (row, neighbours) in self.rows.chunks_exact_mut(self.matrices.stride).zip(neighbours) {
            for &(other, distance) in neighbours {
                let flows = &flows.row(position.occupants[other as usize])[columns.clone()];
                add_multiple(simd, &mut row[columns.clone()], distance, flows);
            }
        }
    }

    /// What a facility's own share of the cost would rise by on another location.
    #[inline(always)]
    fn rise(&self, facility: usize, location: usize) -> T {
        self.rows[location * self.matrices.stride + facility].minus(self.own[facility])
    }

    #[inline(always)]
    pub fn delta(&self, locations: &[usize], i: usize, j: usize) -> i64 {
        let (l, m) = (locations[i], locations[j]);
        self.rise(i, m).plus(self.rise(j, l)).plus(self.matrices.coupling((i, j), (l, m))).into()
    }

    /// A 3-cycle is two swaps, so its delta still fits the lane.
    #[inline(always)]
    pub fn cycle_delta(&self, locations: &[usize], cycle: [usize; 3]) -> i64 {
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
    pub fn next_below(
        &self,
        locations: &[usize],
        i: usize,
        from: usize,
        limits: &[i64],
        scale: i64,
    ) -> Option<(usize, i64)> {
        let mut limits = limits.iter();
        let end = self.matrices.size.min(from + limits.len());
        self.scan(locations, i, from..end, |j, delta| {
            let delta = scale * delta.into();
            (delta < *limits.next()?).then_some((j, delta))
        })
    }

    /// Shows `visit` the swap of `i` with each of `others` and its delta, until it returns a value.
    #[inline(always)]
    pub fn scan<Found>(
        &self,
        locations: &[usize],
        i: usize,
        mut others: Range<usize>,
        mut visit: impl FnMut(usize, T) -> Option<Found>,
    ) -> Option<Found> {
        let [layer] = &self.matrices.layers[..] else {
            return others.find_map(|j| visit(j, T::truncate(self.delta(locations, i, j))));
        };
        let (stride, end) = (self.matrices.stride, others.end);
        let (flows, distances) = (&layer.flows.row(i)[..end], layer.distances.row(locations[i]));
        let (here, column) = (&self.rows[locations[i] * stride..][..end], &self.rows[i..]);
        let (locations, own, own_i) = (&locations[..end], &self.own[..end], self.own[i]);
        for j in others {
            let location = locations[j];
            let half = flows[j].times(distances[location]);
            let rises = here[j].minus(own[j]).plus(column[location * stride].minus(own_i));
            if let Some(found) = visit(j, rises.plus(half.plus(half))) {
                return Some(found);
            }
        }
        None
    }

    /// Adds the outer product of the flow and distance changes of a swap that `position` shows.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, position: &Position, v: usize, w: usize) {
        let stride = self.matrices.stride;
        let (from, to) = (position.locations[w], position.locations[v]);
        let (rows, change) = (&mut self.rows[..], &mut self.scratch[..stride]);
        for layer in &self.matrices.layers {
            subtract(simd, layer.flows.row(v), layer.flows.row(w), change);
            if let Multiplier::Sparse(neighbours) = &layer.multiplier {
                for (location, sign) in [(to, T::truncate(1)), (from, T::truncate(-1))] {
                    for &(l, distance) in &neighbours[location] {
                        let row = &mut rows[l as usize * stride..][..stride];
                        add_multiple(simd, row, sign.times(distance), change);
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
                    add_multiple(simd, row, weight, change);
                    self.own[occupant] = self.own[occupant].plus(weight.times(change[occupant]));
                }
            }
        }
        (self.own[v], self.own[w]) = (rows[to * stride + v], rows[from * stride + w]);
    }
}
