//! Sparse distances, seen as a graph on the locations.
//!
//! Where it is the flows that are sparse, the solver has exchanged the two matrices. The
//! "locations" are then the user's facilities, and the "flows" are the user's distances.

use qap_core::Problem;

/// The most non-zero distances that a location has on average in a sparse problem.
const SPARSE_DEGREE: usize = 40;

pub(super) struct Links {
    /// For each location, those at a non-zero distance, and that distance there and back.
    pub of: Vec<Vec<(u16, f32)>>,
    /// −1 if large flows are best on linked locations, as when maximising, and otherwise 1.
    pub sign: i64,
}

impl Links {
    /// Returns `None` if the distances are not sparse.
    pub fn new(problem: &Problem) -> Option<Self> {
        let n = problem.size();
        let (mut of, mut count, mut sum) = (vec![vec![]; n], 0, 0.0);
        for from in 0..n {
            for to in (0..n).filter(|&to| problem.distance(from, to) != 0) {
                let back = problem.distance(to, from);
                let weight = problem.distance(from, to) as f32 + back as f32;
                of[from].push((to as u16, weight));
                if back == 0 {
                    of[to].push((from as u16, weight));
                }
                (count, sum) = (count + 1, sum + weight);
            }
            (count <= n * SPARSE_DEGREE.min(n / 5)).then_some(())?;
        }
        Some(Self { of, sign: if sum < 0.0 { -1 } else { 1 } })
    }

    /// Whether even the locations that have links have few, so that a trial swap is cheap.
    pub fn are_few_each(&self) -> bool {
        let linked = self.of.iter().filter(|links| !links.is_empty());
        5 * linked.clone().map(Vec::len).sum::<usize>() <= linked.count() * self.of.len()
    }
}
