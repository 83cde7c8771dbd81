//! The product of the flows with a permuted row of the distances.

use fearless_simd::prelude::*;

use super::lanes::{Aligned, Lane, add_multiple, subtract};
use super::matrices::{Layer, Matrices, Multiplier, Rows};
use super::position::Position;

/// How one layer's distances and field differ between two locations, `from` and `to`.
pub(crate) struct Product<T> {
    /// `b[k] = B[to][p k] − B[from][p k]`.
    pub distance_change: Aligned<T>,
    /// `g[i] = F[to][i] − F[from][i]`.
    pub field_change: Aligned<T>,
    /// A power of two long, so that a mask can stand in for a bounds check.
    scratch: Aligned<T>,
}

impl<T: Lane> Product<T> {
    pub fn new(matrices: &Matrices<T>) -> Self {
        let length = matrices.width * T::COUNT;
        Self {
            // Packing reads up to a line past the end of a row.
            distance_change: Aligned::zeros(length + T::COUNT),
            field_change: Aligned::zeros(length),
            scratch: Aligned::zeros(length.next_power_of_two()),
        }
    }

    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        (Layer { distances, multiplier, .. }, mirror): (&Layer<T>, &Layer<T>),
        linear: Option<&Rows<T>>,
        position: &Position,
        (from, to): (usize, usize),
    ) {
        let (change, scratch) = (&mut self.distance_change[..], &mut self.scratch);
        match linear {
            Some(costs) => {
                subtract::<S, T>(
                    simd,
                    costs.lines(to),
                    costs.lines(from),
                    &mut self.field_change.lines,
                );
            }
            None => self.field_change.fill(T::ZERO),
        }
        let sum = &mut self.field_change.lines[..];
        match multiplier {
            Multiplier::Dense(panels) => {
                subtract::<S, T>(
                    simd,
                    distances.lines(to),
                    distances.lines(from),
                    &mut scratch.lines,
                );
                let by_location = &scratch[..];
                let mask = by_location.len().checked_sub(1).expect("a row is not empty");
                for (slot, &location) in change.iter_mut().zip(&position.locations) {
                    *slot = by_location[location & mask];
                }
                panels.accumulate(simd, change, scratch, sum);
            }
            Multiplier::Sparse(neighbours) => {
                change.fill(T::ZERO);
                for (location, sign) in [(to, T::truncate(1)), (from, T::truncate(-1))] {
                    for &(other, distance) in &neighbours[location] {
                        let (k, weight) =
                            (position.occupants[other as usize], sign.times(distance));
                        change[k] = change[k].plus(weight);
                        add_multiple(simd, sum, weight, mirror.flows.lines(k));
                    }
                }
            }
        }
    }
}
