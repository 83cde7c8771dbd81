//! Whether one matrix could be a shuffled copy of the other, judged by their entries alone.
//!
//! No permutation does better than to pair the least flow with the greatest distance, the second
//! least with the second greatest, and so on. That is a lower bound. It is also a perfect fit only if
//! the entries of the two matrices are spread alike, as those of two copies of a graph are.

use qap_core::{Problem, Search};

/// Entries are counted by value if they lie this close together, and are otherwise sorted.
const COUNTED_RANGE: i64 = 1 << 12;

/// What the sorted entries of a problem's two matrices show.
#[derive(Debug, Clone, Copy)]
pub struct Resemblance {
    /// The correlation of the negated flows with the distances when both are sorted, up to 1.
    pub correlation: f64,
    /// The share of entries that are not 0, in the matrix that has more of them.
    pub density: f64,
    /// About what a random permutation costs, and the lower bound.
    chance: f64,
    bound: f64,
}

impl Resemblance {
    /// Measures it in O(n²), and tells the search of the bound. Returns `None` if the run stops first.
    pub fn of(search: &mut Search<'_>) -> Option<Self> {
        let problem = search.problem();
        let flows = histogram(search, |i, j| problem.flow(i, j))?;
        let mut distances = histogram(search, |l, m| problem.distance(l, m))?;
        let [(flow_mean, flow_spread), (distance_mean, distance_spread)] =
            [&flows, &distances].map(|it| moments(it));
        let zeros = |all: &[(i64, u64)]| all.iter().find(|it| it.0 == 0).map_or(0, |it| it.1);
        let density =
            1.0 - zeros(&flows).min(zeros(&distances)) as f64 / (2 * problem.swap_count()) as f64;
        let (mut bound, mut covariance) = (least_placements(problem), 0.0);
        let chance = bound as f64 + flow_mean * distance_mean * (2 * problem.swap_count()) as f64;
        for (flow, mut left) in flows {
            while left > 0 {
                let (distance, count) = distances.last_mut()?;
                let pairs = left.min(*count);
                bound += i128::from(flow) * i128::from(*distance) * i128::from(pairs);
                covariance +=
                    (flow as f64 - flow_mean) * (*distance as f64 - distance_mean) * pairs as f64;
                (left, *count) = (left - pairs, *count - pairs);
                distances.pop_if(|it| it.1 == 0);
            }
        }
        search.know_lower_bound(i64::try_from(bound).unwrap_or(i64::MIN));
        let spread = flow_spread * distance_spread;
        Some(Self {
            correlation: if spread > 0.0 { -covariance / spread } else { 0.0 },
            density,
            chance,
            bound: bound as f64,
        })
    }

    /// How far a cost has come from that of chance towards the lower bound, up to 1.
    pub fn fit(&self, cost: i64) -> f64 {
        (self.chance - cost as f64) / (self.chance - self.bound)
    }
}

/// Each value off the diagonal with its count, in ascending order.
fn histogram(
    search: &mut Search<'_>,
    entry: impl Fn(usize, usize) -> i64,
) -> Option<Vec<(i64, u64)>> {
    let n = search.problem().size();
    let (mut counts, mut others) = (vec![0; 2 * COUNTED_RANGE as usize], vec![]);
    for i in 0..n {
        (i % 64 != 0 || !search.should_stop()).then_some(())?;
        for value in (0..n).map(|j| entry(i, j)) {
            match value {
                // Counting a run of equal values one by one would wait on each store.
                0 => {}
                _ if (-COUNTED_RANGE..COUNTED_RANGE).contains(&value) => {
                    counts[(value + COUNTED_RANGE) as usize] += 1
                }
                _ => others.push(value),
            }
        }
    }
    counts[COUNTED_RANGE as usize] =
        (n * (n - 1) - others.len()) as u64 - counts.iter().sum::<u64>();
    others.sort_unstable();
    let sorted = others.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
    let mut all =
        Vec::from_iter((-COUNTED_RANGE..).zip(counts).filter(|it| it.1 > 0).chain(sorted));
    all.sort();
    Some(all)
}

/// The mean, and the root of the sum of the squared deviations from it.
fn moments(histogram: &[(i64, u64)]) -> (f64, f64) {
    let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
        histogram.iter().map(|&(value, count)| term(value as f64) * count as f64).sum()
    };
    let mean = sum(&|value| value) / sum(&|_| 1.0);
    (mean, sum(&|value| (value - mean) * (value - mean)).sqrt())
}

fn least_placements(problem: &Problem<'_>) -> i128 {
    let (n, differ) = (problem.size(), problem.has_placement_costs());
    let least = |facility: usize| {
        let locations = if differ { 0..n } else { facility..facility + 1 };
        locations.map(|location| problem.placement_cost(facility, location)).min()
    };
    (0..n).filter_map(least).chain([problem.pinned_cost()]).map(i128::from).sum()
}
