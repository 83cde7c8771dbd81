//! The distances between locations, each kind in the form that is fastest to work with.
//!
//! A [`Metric`] is all that the rest of the crate knows about the geometry of the locations. There
//! are three: [`points`], [`tree`], and [`matrix`] for distances whose structure is not given.

pub(crate) mod matrix;
pub(crate) mod points;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

/// Symmetric distances in single precision, and a way to halve a set of locations. The distances
/// need not satisfy the triangle inequality.
pub(crate) trait Metric: Sync {
    /// Where a location is, or where the centroid of several is.
    type Position: Copy + Send + Sync;

    fn distance(&self, from: Self::Position, to: Self::Position) -> f32;

    /// The position that stands for a non-empty set of locations.
    fn centroid(&self, locations: &[u32]) -> Self::Position;

    /// Reorders two or more locations so that they form two compact halves, neither of them empty.
    fn split(&self, locations: &mut [u32]) -> Split;

    /// What moving a vertex adds to the cost of its edges. `neighbours` yields the position of the
    /// other end of each edge, and the edge's weight.
    #[inline(always)]
    fn move_delta(
        &self,
        neighbours: impl Iterator<Item = (Self::Position, f32)>,
        from: Self::Position,
        to: Self::Position,
    ) -> f32 {
        let mut delta = 0.0;
        for (neighbour, weight) in neighbours {
            delta += weight * (self.distance(to, neighbour) - self.distance(from, neighbour));
        }
        delta
    }
}

/// How a list of locations divides into two halves.
pub(crate) struct Split {
    /// The number of locations in the first half.
    pub first_half_len: usize,
    /// Whether the split runs between groups that are all about equally far apart, as the branches
    /// of a tree are.
    pub is_tree_like: bool,
}

/// Sorts the locations by a coordinate, and splits them at a wide gap near the middle.
///
/// The split maximises `gap · smaller_half²`, where `gap` is the difference in the coordinate
/// across it. So it does not run through a row of a grid, and it prefers the space between two
/// clusters to the exact middle. Ties go to the better balance.
fn split_by_coordinate(locations: &mut [u32], coordinate: &dyn Fn(u32) -> f32) -> Split {
    let mut placed =
        Vec::from_iter(locations.iter().map(|&location| (coordinate(location), location)));
    placed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    for (location, &(_, sorted_location)) in locations.iter_mut().zip(&placed) {
        *location = sorted_location;
    }
    let mut first_half_len = 1;
    let mut best_merit = None;
    for index in 1..locations.len() {
        let gap = placed[index].0 - placed[index - 1].0;
        let smaller_half = index.min(locations.len() - index) as f32;
        let merit = (gap * smaller_half * smaller_half, smaller_half);
        if best_merit.is_none_or(|best| merit > best) {
            best_merit = Some(merit);
            first_half_len = index;
        }
    }
    Split { first_half_len, is_tree_like: false }
}
