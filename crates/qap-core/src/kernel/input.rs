//! The form in which the kernel takes a problem.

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
    /// The kernel exploits zeros among the distances only, so they should be the sparser matrix.
    pub fn is_faster_exchanged(&self) -> bool {
        is_sparse(&self.flows) && non_zero_count(&self.flows) < non_zero_count(&self.distances)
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
