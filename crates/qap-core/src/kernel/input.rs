//! The form in which the kernel takes a problem.

use super::bytes;
use crate::Matrix;

/// A problem whose cost is, up to a constant,
/// `scale · (Σ flows[i][j] · distances[p i][p j] + Σ linear[i][p i])`.
pub(crate) struct Normalised {
    pub flows: Matrix,
    pub distances: Matrix,
    pub linear: Option<Matrix>,
    /// If so the sum runs over `i < j`, and otherwise over `i ≠ j`.
    pub is_symmetric: bool,
    pub scale: i64,
}

impl Normalised {
    /// The kernel exploits zeros among the distances only, so they should be the sparser matrix. If both are dense,
    /// bytes may hold them in one order only.
    pub fn is_faster_exchanged(&self) -> bool {
        let Self { flows, distances, .. } = self;
        if is_sparse(flows) || is_sparse(distances) {
            return non_zero_count(flows) < non_zero_count(distances);
        }
        as_bytes(flows, distances).is_none() && as_bytes(distances, flows).is_some()
    }

    /// The least flow, if the product of the matrices can be taken in bytes.
    pub fn least_flow_as_bytes(&self) -> Option<i16> {
        as_bytes(&self.flows, &self.distances)
    }

    pub fn exchange_roles(&mut self) {
        std::mem::swap(&mut self.flows, &mut self.distances);
        if let Some(linear) = &mut self.linear {
            linear.combine_mirrored(|x, y| (y, x));
        }
    }
}

/// Whether walking a matrix's non-zero entries beats a pass over all of them.
pub(super) fn is_sparse(matrix: &Matrix) -> bool {
    5 * non_zero_count(matrix) <= matrix.values().len()
}

fn non_zero_count(matrix: &Matrix) -> usize {
    matrix.values().iter().filter(|&&value| value != 0).count()
}

/// The least entry, if bytes can hold the entries and any difference of weights.
fn as_bytes(entries: &Matrix, weights: &Matrix) -> Option<i16> {
    let extent = |matrix: &Matrix| {
        matrix.values().iter().try_fold((0, 0), |(low, high): (i16, i16), &x| {
            i16::try_from(x).ok().map(|x| (low.min(x), high.max(x)))
        })
    };
    let ((least, most), (low, high)) = (extent(entries)?, extent(weights)?);
    bytes::can_hold(most.abs_diff(least).into(), high.abs_diff(low).into()).then_some(least)
}
