//! Choosing the lane width from a proven bound.

use super::{Normalised, Watch};
use crate::Matrix;

/// The integers that the kernel computes in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    I16,
    /// 32-bit deltas from 16-bit entries, so that one instruction multiplies and adds two pairs.
    I16IntoI32,
    I32,
    I64,
}

impl Width {
    /// A lane of `b` bits holds the entries, and deltas below 2ᵇ⁻², because the table keeps one bit
    /// for bans. 64 bits always do, since an instance's costs stay within 2⁶⁰.
    pub fn narrowest_for(problem: &Normalised, watch: Watch<'_>) -> Option<Self> {
        let (flows, distances) =
            (Spread::of(&problem.flows, watch)?, Spread::of(&problem.distances, watch)?);
        let placement = match &problem.linear {
            Some(costs) => Spread::of(costs, watch)?.range,
            None => 0.0,
        };
        // A delta is the dot product of a difference of two flow rows and a difference of two
        // distance rows. Hölder's inequality bounds it in three ways.
        let product = (flows.range * distances.sum)
            .min(flows.sum * distances.range)
            .min(flows.length * distances.length);
        let quadratic = if problem.is_symmetric {
            product
        } else {
            // The columns add a second such product, and the swapped pair itself one more term.
            let columns = (problem.flows.rows() + 1) as f64 * flows.range * distances.range;
            product + columns
        };
        // The margin covers rounding in these sums.
        let delta = (quadratic + 2.0 * placement) * (1.0 + 1e-9);
        let range = flows.range.max(distances.range);
        Some(if delta < f64::from(1 << 14) && range <= f64::from(i16::MAX) {
            Self::I16
        } else if delta >= f64::from(1 << 30) || range > f64::from(i32::MAX) {
            Self::I64
        } else if range <= f64::from(i16::MAX) {
            Self::I16IntoI32
        } else {
            Self::I32
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::I16 => "i16",
            Self::I16IntoI32 => "i16-i32",
            Self::I32 => "i32",
            Self::I64 => "i64",
        }
    }
}

/// Bounds on three norms of the difference between any two rows of a matrix.
struct Spread {
    /// On its largest entry, and on any entry of the matrix.
    range: f64,
    /// On the sum of its entries' sizes.
    sum: f64,
    /// On its Euclidean length.
    length: f64,
}

impl Spread {
    /// Two rows differ by at most twice the furthest that any row lies from a constant row.
    fn of(matrix: &Matrix, watch: Watch<'_>) -> Option<Self> {
        let values = matrix.values();
        let (low, high, sum) = values
            .iter()
            .fold((0, 0, 0), |(low, high, sum), &x| (x.min(low), x.max(high), sum + i128::from(x)));
        let mean = sum as f64 / values.len().max(1) as f64;
        let (mut from_zero, mut from_mean, mut squares) = (0.0_f64, 0.0_f64, 0.0_f64);
        for i in 0..matrix.rows() {
            watch()?;
            let sums = matrix.row(i).iter().map(|&x| x as f64).fold([0.0; 3], |[a, b, c], x| {
                [a + x.abs(), b + (x - mean).abs(), c + (x - mean) * (x - mean)]
            });
            from_zero = from_zero.max(sums[0]);
            from_mean = from_mean.max(sums[1]);
            squares = squares.max(sums[2]);
        }
        let range = high as f64 - low as f64;
        Some(Self { range, sum: 2.0 * from_zero.min(from_mean), length: 2.0 * squares.sqrt() })
    }
}
