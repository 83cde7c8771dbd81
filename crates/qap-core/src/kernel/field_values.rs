//! What each facility would cost on each location, which prices any small move in O(1).

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};

use super::lanes::{Aligned, Lane, Line, add_multiple, subtract};
use super::matrices::{Matrices, Multiplier, Rows};
use super::panels::PANEL_VECTORS;
use super::position::Position;
use super::transpose::Transposed;

pub(crate) struct FieldValues<'a, T> {
    pub matrices: &'a Matrices<T>,
    /// `F`, a row for each location. A row may be off by a constant, which no delta sees.
    rows: Rows<T>,
    /// `F[p i][i]`.
    own: Aligned<T>,
    panel: Aligned<T>,
    scratch: Aligned<T>,
}

impl<'a, T: Lane> FieldValues<'a, T> {
    pub fn new(matrices: &'a Matrices<T>) -> Self {
        Self {
            matrices,
            rows: Rows::zeros(matrices.size),
            own: Aligned::zeros(matrices.size),
            panel: Aligned::zeros(matrices.size * matrices.width.min(PANEL_VECTORS) * T::COUNT),
            scratch: Aligned::zeros(matrices.width * T::COUNT),
        }
    }

    /// Computes the field afresh, as the distances times the flows with their rows in the order of
    /// the locations. Gives up and returns `false` once `should_stop` says so.
    pub fn rebuild(&mut self, position: &Position, should_stop: &mut dyn FnMut() -> bool) -> bool {
        let matrices = self.matrices;
        self.rows.assign(matrices.linear.as_ref());
        // The columns of one layer's flows are the rows of the other's.
        for (layer, other) in matrices.mirrored_layers() {
            for first in (0..matrices.width).step_by(PANEL_VECTORS) {
                let columns = first..matrices.width.min(first + PANEL_VECTORS);
                dispatch!(matrices.level, simd => match &layer.multiplier {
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
            self.own[facility] = self.rows.at(location, facility);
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
        let (n, packing) = (self.matrices.size, self.matrices.packing);
        let (height, offset) = (packing.height::<T>(n), T::truncate(packing.offset()).splat(simd));
        let panel = &mut self.panel.lines[..height * columns.len()];
        for (location, out) in panel.chunks_exact_mut(columns.len()).enumerate() {
            for (out, column) in out.iter_mut().zip(columns.clone()) {
                let packed = packing.pack::<S, T>(
                    simd,
                    #[inline(always)]
                    |part| match position.occupants.get(location + part * height) {
                        Some(&facility) => T::read(simd, &flows.lines(facility)[column]) - offset,
                        None => T::ZERO.splat(simd),
                    },
                );
                T::write(packed, out);
            }
        }
        for location in 0..n {
            let weights = packing.pack_weights(
                simd,
                distances.starting_at(location),
                height,
                &mut self.scratch,
            );
            packing.accumulate(
                simd,
                panel,
                weights,
                &mut self.rows.lines_mut(location)[columns.clone()],
            );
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
        for (location, neighbours) in neighbours.iter().enumerate() {
            let row = self.rows.lines_mut(location);
            for &(other, distance) in neighbours {
                let flows = &flows.lines(position.occupants[other as usize])[columns.clone()];
                add_multiple(simd, &mut row[columns.clone()], distance, flows);
            }
        }
    }

    /// What a facility's own share of the cost would rise by on another location.
    #[inline(always)]
    fn rise(&self, facility: usize, location: usize) -> T {
        self.rows.at(location, facility).minus(self.own[facility])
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
                let distance = |l: usize, m: usize| layer.distances.at(old[l], old[m]);
                let change = distance(y, z).minus(distance(x, z)).plus(distance(x, y));
                delta = delta.plus(layer.flows.at(cycle[x], cycle[y]).times(change));
            }
        }
        delta.into()
    }

    /// The first facility from `from` on whose swap with `i` has a delta below its limit, and that delta.
    #[inline(always)]
    pub fn next_below(
        &self,
        locations: &[usize],
        i: usize,
        from: usize,
        limits: &[i64],
        scale: i64,
    ) -> Option<(usize, i64)> {
        let end = self.matrices.size.min(from + limits.len());
        let mut others = (from..end).zip(limits);
        let below = |j: usize, delta: i64, limit: i64| {
            (scale * delta < limit).then_some((j, scale * delta))
        };
        let [layer] = &self.matrices.layers[..] else {
            return others.find_map(|(j, &limit)| below(j, self.delta(locations, i, j), limit));
        };
        let stride = self.matrices.width * T::COUNT;
        let (flows, distances) = (&layer.flows.row(i)[..end], layer.distances.row(locations[i]));
        let (here, column) = (&self.rows.row(locations[i])[..end], &self.rows.starting_at(0)[i..]);
        let (locations, own, own_i) = (&locations[..end], &self.own[..end], self.own[i]);
        others.find_map(|(j, &limit)| {
            let location = locations[j];
            let half = flows[j].times(distances[location]);
            let rises = here[j].minus(own[j]).plus(column[location * stride].minus(own_i));
            below(j, rises.plus(half.plus(half)).into(), limit)
        })
    }

    /// Writes `offset` plus the deltas of one block of facilities, a lane each, with every facility from the
    /// block's first on, a line each.
    #[inline(always)]
    pub fn write_deltas<S: Simd>(
        &self,
        simd: S,
        locations: &[usize],
        (block, offset): (usize, T),
        transposed: &mut Transposed<T>,
        out: &mut [Line],
    ) {
        let first = block * T::COUNT;
        let (others, hosts) =
            (&locations[first..], &locations[first..locations.len().min(first + T::COUNT)]);
        let base = offset.splat(simd) - T::read(simd, &self.own.lines[block]);
        let on_hosts = &transposed.of(simd, &self.rows, hosts, block)[first..];
        for (((out, &location), on_hosts), &own) in
            out.iter_mut().zip(others).zip(on_hosts).zip(&self.own[first..])
        {
            let there = T::read(simd, &self.rows.lines(location)[block]);
            T::write(base + there + T::read(simd, on_hosts) - own.splat(simd), out);
        }
        for (layer, mirror) in self.matrices.mirrored_layers() {
            let distances = transposed.of(simd, &layer.distances, hosts, 0);
            for ((out, &location), j) in out.iter_mut().zip(others).zip(first..) {
                let flows = T::read(simd, &layer.flows.lines(j)[block])
                    + T::read(simd, &mirror.flows.lines(j)[block]);
                T::write(T::read(simd, out) + flows * T::read(simd, &distances[location]), out);
            }
        }
    }

    /// Adds the outer product of the flow and distance changes of a swap that `position` shows.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, position: &Position, v: usize, w: usize) {
        let (from, to) = (position.locations[w], position.locations[v]);
        for layer in &self.matrices.layers {
            let flows = &layer.flows;
            subtract::<S, T>(simd, flows.lines(v), flows.lines(w), &mut self.scratch.lines);
            if let Multiplier::Sparse(neighbours) = &layer.multiplier {
                for (location, sign) in [(to, T::truncate(1)), (from, T::truncate(-1))] {
                    for &(other, distance) in &neighbours[location] {
                        self.add_to_row(simd, position, other as usize, sign.times(distance));
                    }
                }
            } else {
                let distances = layer.distances.row(to).iter().zip(layer.distances.row(from));
                for (location, (&near, &far)) in distances.enumerate().take(self.matrices.size) {
                    self.add_to_row(simd, position, location, near.minus(far));
                }
            }
        }
        (self.own[v], self.own[w]) = (self.rows.at(to, v), self.rows.at(from, w));
    }

    /// Adds a multiple of the flow change, which is in `scratch`, to a location's row.
    #[inline(always)]
    fn add_to_row<S: Simd>(&mut self, simd: S, position: &Position, location: usize, weight: T) {
        add_multiple(simd, self.rows.lines_mut(location), weight, &self.scratch.lines);
        let occupant = position.occupants[location];
        self.own[occupant] = self.own[occupant].plus(weight.times(self.scratch[occupant]));
    }
}
