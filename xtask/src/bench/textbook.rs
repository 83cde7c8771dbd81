//! Robust tabu search as Taillard (1991) describes it, in scalar 64-bit arithmetic: the baseline
//! for the kernel's speed. It takes no advantage of symmetry or sparsity.

use qap_core::rand::seq::SliceRandom;
use qap_core::rand::{RngExt, SeedableRng};
use qap_core::{Instance, Random};

pub struct Textbook<'a> {
    n: usize,
    flows: &'a [i64],
    distances: &'a [i64],
    random: Random,
    places: Vec<usize>,
    cost: i64,
    pub best_cost: i64,
    pub steps: i64,
    /// At `i * n + j` with `i < j`, what swapping the two facilities adds to the cost.
    deltas: Vec<i64>,
    /// At `facility * n + location`, the last step in which it may not return there.
    tabu_until: Vec<i64>,
}

impl<'a> Textbook<'a> {
    /// Starts from a random permutation, in O(n³). The instance must be plain, with n ≥ 2.
    pub fn new(instance: &'a Instance, seed: u64) -> Self {
        let n = instance.facilities();
        let mut random = Random::seed_from_u64(seed);
        let mut places = Vec::from_iter(0..n);
        places.shuffle(&mut random);
        let cost = instance.cost(&places).expect("a shuffle is a permutation");
        let mut search = Self {
            n,
            flows: instance.flows().values(),
            distances: instance.distances().values(),
            random,
            places,
            cost,
            best_cost: cost,
            steps: 0,
            deltas: vec![0; n * n],
            tabu_until: (0..(n * n) as i64).map(|index| -index).collect(),
        };
        for i in 0..n {
            for j in i + 1..n {
                search.deltas[i * n + j] = search.delta(i, j);
            }
        }
        search
    }

    /// Makes one swap, in O(n²).
    pub fn step(&mut self) {
        let n = self.n;
        self.steps += 1;
        let (r, s) = self.choose();
        for facility in [r, s] {
            let tenure = self.random.random_range(9 * n / 10..=11 * n / 10) as i64;
            self.tabu_until[facility * n + self.places[facility]] = self.steps + tenure;
        }
        self.places.swap(r, s);
        self.cost += self.deltas[r * n + s];
        self.best_cost = self.best_cost.min(self.cost);
        for i in 0..n {
            for j in i + 1..n {
                self.deltas[i * n + j] = if i == r || i == s || j == r || j == s {
                    self.delta(i, j)
                } else {
                    self.deltas[i * n + j] + self.change_of_delta(i, j, r, s)
                };
            }
        }
    }

    /// The best aspired swap, or else the best that is not tabu, or else the best.
    fn choose(&self) -> (usize, usize) {
        let n = self.n;
        let long_ago = self.steps - 5 * (n * n) as i64;
        let (mut best, mut chosen) = ((u8::MAX, i64::MAX), (0, 1));
        for i in 0..n {
            for j in i + 1..n {
                let delta = self.deltas[i * n + j];
                let until = self.tabu_until[i * n + self.places[j]]
                    .min(self.tabu_until[j * n + self.places[i]]);
                let is_aspired = until < long_ago || self.cost + delta < self.best_cost;
                let rank = if is_aspired { 0 } else { 1 + u8::from(until >= self.steps) };
                if (rank, delta) < best {
                    (best, chosen) = ((rank, delta), (i, j));
                }
            }
        }
        chosen
    }

    fn flow(&self, i: usize, j: usize) -> i64 {
        self.flows[i * self.n + j]
    }

    /// The distance between the present locations of two facilities.
    fn distance(&self, i: usize, j: usize) -> i64 {
        self.distances[self.places[i] * self.n + self.places[j]]
    }

    /// The delta of a swap from nothing, in O(n).
    fn delta(&self, i: usize, j: usize) -> i64 {
        let (a, b) = (|i, j| self.flow(i, j), |i, j| self.distance(i, j));
        let mut delta =
            (a(i, i) - a(j, j)) * (b(j, j) - b(i, i)) + (a(i, j) - a(j, i)) * (b(j, i) - b(i, j));
        for k in 0..self.n {
            if k != i && k != j {
                delta += (a(k, i) - a(k, j)) * (b(k, j) - b(k, i))
                    + (a(i, k) - a(j, k)) * (b(j, k) - b(i, k));
            }
        }
        delta
    }

    /// What the swap of `r` and `s`, just made, adds to the delta of two other facilities, in O(1).
    fn change_of_delta(&self, i: usize, j: usize, r: usize, s: usize) -> i64 {
        let (a, b) = (|i, j| self.flow(i, j), |i, j| self.distance(i, j));
        (a(r, i) - a(r, j) + a(s, j) - a(s, i)) * (b(s, i) - b(s, j) + b(r, j) - b(r, i))
            + (a(i, r) - a(j, r) + a(j, s) - a(i, s)) * (b(i, s) - b(j, s) + b(j, r) - b(i, r))
    }
}

#[cfg(test)]
mod tests {
    use qap_core::Matrix;

    use super::*;

    #[test]
    fn every_delta_equals_a_recomputation_after_every_step() {
        let mut random = Random::seed_from_u64(1);
        for n in [2, 3, 4, 9] {
            let mut matrix = || Matrix::from_fn(n, n, |_, _| random.random_range(-20..100));
            let instance = Instance::new(matrix(), matrix()).unwrap();
            let mut search = Textbook::new(&instance, 1);
            for _ in 0..100 {
                search.step();
                assert_eq!(instance.cost(&search.places), Ok(search.cost));
                for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
                    let mut swapped = search.places.clone();
                    swapped.swap(i, j);
                    assert_eq!(instance.cost(&swapped), Ok(search.cost + search.deltas[i * n + j]));
                }
            }
        }
    }

    #[test]
    fn it_reaches_the_optimum_of_tai12a() {
        let entry = qap_catalog::entry("tai12a").unwrap();
        let instance = entry.generate().unwrap();
        let mut search = Textbook::new(&instance, 1);
        (0..2_000).for_each(|_| search.step());
        assert_eq!(search.best_cost, entry.best_known);
    }
}
