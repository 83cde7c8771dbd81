//! Locations that are known only by a matrix of distances.
//!
//! The matrix often comes from a tree or a grid, with the locations in any order. So a set of
//! locations is split between its clusters if it looks like a tree, and otherwise halfway between
//! two of its locations, called the poles.

use qap_core::internal::golden_ratio_index;
use qap_core::internal::sorting::sorted_by;
use qap_core::{Matrix, Square};

use super::{Metric, Split, split_by_coordinate};

/// Sums of distances over a larger set of locations are estimated from a sample of this many.
const SAMPLE_SIZE: usize = 256;
/// The number of the medoid's nearest locations that are tried as the second pole. A cell of a
/// three-dimensional grid has six neighbours.
const NEAREST_POLES: usize = 6;
/// A location is far from another if their distance is at least this share of the largest. The
/// share is below 1 because measured latencies are noisy.
const FAR_DISTANCE_SHARE: f32 = 0.8;
/// A set looks like a tree if at least this share of it is far from its first location. In a tree
/// with equal branches, half or more of the leaves are at the largest distance from any leaf.
const MIN_FAR_SHARE_OF_TREE: f32 = 0.45;

pub(crate) struct MatrixMetric<'a> {
    distances: &'a Square,
    /// The same distances, if they are dense and symmetric, so that one look-up is enough.
    symmetric: Option<&'a Matrix>,
}

impl<'a> MatrixMetric<'a> {
    pub fn new(distances: &'a Square) -> Self {
        let symmetric = match distances {
            Square::Dense(matrix) if matrix.is_symmetric() => Some(matrix),
            _ => None,
        };
        Self { distances, symmetric }
    }

    /// The first of the locations that are farthest from `from`.
    fn farthest(&self, from: u32, locations: &[u32]) -> u32 {
        let mut farthest = from;
        let mut largest_distance = f32::MIN;
        for &location in locations {
            let distance = self.distance(from, location);
            if distance > largest_distance {
                farthest = location;
                largest_distance = distance;
            }
        }
        farthest
    }

    fn total_distance(&self, from: u32, locations: &[u32]) -> f32 {
        locations.iter().map(|&to| self.distance(from, to)).sum()
    }

    /// Moves whole clusters to the front until they hold about half of the locations. A cluster is
    /// the first remaining location, and all others that are closer to it than `far_distance`.
    fn split_between_clusters(&self, locations: &mut [u32], far_distance: f32) -> Split {
        let count = locations.len();
        let mut cluster_start = 0;
        let mut cluster_end = 0;
        while 2 * cluster_end < count {
            cluster_start = cluster_end;
            let leader = locations[cluster_start];
            cluster_end += 1;
            for index in cluster_start + 1..count {
                if self.distance(leader, locations[index]) < far_distance {
                    locations.swap(cluster_end, index);
                    cluster_end += 1;
                }
            }
        }
        // The last cluster reaches the middle. Split at its nearer end, but leave no half empty.
        let start_is_nearer = cluster_start > 0 && cluster_start + cluster_end > count;
        let first_half_len =
            if cluster_end == count || start_is_nearer { cluster_start } else { cluster_end };
        Split { first_half_len, is_tree_like: true }
    }

    /// Splits by how much nearer each location is to one pole than to the other, for the pair of
    /// poles that separates the locations best.
    fn split_between_poles(&self, locations: &mut [u32]) -> Split {
        let sample = sample(locations);
        let candidates = self.candidate_poles(locations);
        let mut best_poles = candidates[0];
        let mut best_separation = self.separation(&sample, best_poles);
        for &poles in &candidates[1..] {
            let separation = self.separation(&sample, poles);
            if separation > best_separation {
                best_poles = poles;
                best_separation = separation;
            }
        }
        let [first_pole, second_pole] = best_poles;
        split_by_coordinate(locations, &|location| {
            self.distance(first_pole, location) - self.distance(second_pole, location)
        })
    }

    /// The medoid with each of its nearest locations, since on a grid such a pair gives a straight
    /// cut across one axis, and then two locations at opposite ends of the set.
    fn candidate_poles(&self, locations: &[u32]) -> Vec<[u32; 2]> {
        let medoid = self.centroid(locations);
        let others: Vec<u32> =
            locations.iter().copied().filter(|&location| location != medoid).collect();
        let others = sorted_by(&others, |&a, &b| {
            self.distance(medoid, a).total_cmp(&self.distance(medoid, b)).then(a.cmp(&b))
        });
        let mut candidates: Vec<[u32; 2]> =
            others.iter().take(NEAREST_POLES).map(|&near| [medoid, near]).collect();
        let outermost = others[others.len() - 1];
        candidates.push([outermost, self.farthest(outermost, locations)]);
        candidates
    }

    /// The sum of the distances between the locations that are nearer to one pole and the rest. It
    /// is large if the two sides are far apart and if they are equally large.
    fn separation(&self, sample: &[u32], [first_pole, second_pole]: [u32; 2]) -> f32 {
        let is_nearer_to_first = |&location: &u32| {
            self.distance(first_pole, location) < self.distance(second_pole, location)
        };
        let (first_side, second_side): (Vec<u32>, Vec<u32>) =
            sample.iter().copied().partition(is_nearer_to_first);
        first_side.iter().map(|&location| self.total_distance(location, &second_side)).sum()
    }
}

/// Up to [`SAMPLE_SIZE`] of the locations. A fixed stride might meet only one column of a grid.
fn sample(locations: &[u32]) -> Vec<u32> {
    if locations.len() <= SAMPLE_SIZE {
        return locations.to_vec();
    }
    (0..SAMPLE_SIZE).map(|step| locations[golden_ratio_index(step, 0.0, locations.len())]).collect()
}

impl Metric for MatrixMetric<'_> {
    /// The number of a location.
    type Position = u32;

    /// The mean of the distances in the two directions.
    #[inline(always)]
    fn distance(&self, from: u32, to: u32) -> f32 {
        let from = from as usize;
        let to = to as usize;
        match self.symmetric {
            Some(matrix) => matrix[(from, to)] as f32,
            None => {
                (self.distances.get(from, to) as f32 + self.distances.get(to, from) as f32) / 2.0
            }
        }
    }

    /// The medoid, which is the location with the least total distance to the others.
    fn centroid(&self, locations: &[u32]) -> u32 {
        if let [only] = *locations {
            return only;
        }
        let sample = sample(locations);
        locations
            .iter()
            .map(|&location| (self.total_distance(location, &sample), location))
            .min_by(|(total_a, a), (total_b, b)| total_a.total_cmp(total_b).then(a.cmp(b)))
            .map_or(0, |(_, medoid)| medoid)
    }

    fn split(&self, locations: &mut [u32]) -> Split {
        let first = locations[0];
        let others = &locations[1..];
        let far_distance = FAR_DISTANCE_SHARE * self.distance(first, self.farthest(first, others));
        let far_count =
            others.iter().filter(|&&other| self.distance(first, other) >= far_distance).count();
        if far_count as f32 >= MIN_FAR_SHARE_OF_TREE * locations.len() as f32 {
            self.split_between_clusters(locations, far_distance)
        } else {
            self.split_between_poles(locations)
        }
    }
}
