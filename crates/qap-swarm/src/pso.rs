//! Rameshkumar's discrete particle swarm.

use qap_core::rand::RngExt;
use qap_core::{Algorithm, Error, Limits, Parameters, Search};
use qap_local::Scheme;

use crate::flight::{Flight, SCHEMES, SOURCE, budget, shares};
use crate::sequence::Sequence;
use crate::swarm::MAX_PARTICLES;

qap_core::parameters! {
    /// Particle swarm: merges a particle's position with its own best and the swarm's, and improves it.
    ///
    /// An iteration moves every particle. Each neighbour that a scheme prices is an evaluation.
    pub struct Pso("pso", SOURCE) {
        /// The number of particles.
        particles: usize = 5, in 1..=MAX_PARTICLES;
        /// The weight w₁ of a particle's position. The three weights count as shares of their sum.
        current_weight: f64 = 0.2, in 0.0..=1e9;
        /// The weight w₂ of a particle's best position.
        personal_weight: f64 = 0.3, in 0.0..=1e9;
        /// The weight w₃ of the swarm's best position.
        global_weight: f64 = 0.5, in 0.0..=1e9;
        /// The improvement schemes in order, from "adjacent", "insertion" and "swap".
        schemes: Vec<Scheme> = SCHEMES.to_vec();
        /// The evaluations to spend, as a multiple of n², unless a limit is set.
        evaluations_per_n2: u64 = 2_000, in 1..=u64::MAX;
    }
}

impl Algorithm for Pso {
    fn run(&self, search: &mut Search<'_>) {
        self.fly(search);
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges().and(self.weights().map(drop))
    }

    fn default_limits(&self, size: usize) -> Limits {
        budget(self.evaluations_per_n2, size)
    }

    fn shares_threads(&self) -> bool {
        true
    }
}

impl Pso {
    fn weights(&self) -> Result<[f64; 3], Error> {
        shares([self.current_weight, self.personal_weight, self.global_weight])
    }

    /// Returns `None` when the run stops, which is its only end.
    fn fly(&self, search: &mut Search<'_>) -> Option<()> {
        let weights = self.weights().ok()?;
        let mut flight = Flight::new(search, self.particles, &self.schemes)?;
        loop {
            flight
                .advance(search, |_, guides, random| merge(guides, weights, || random.random()))?;
        }
    }
}

/// Section 4: fills each place with the first free item of a guide that is drawn by weight.
fn merge(
    mut guides: [&[usize]; 3],
    weights: [f64; 3],
    mut draw: impl FnMut() -> f64,
) -> Vec<usize> {
    let n = guides[0].len();
    let mut sequence = Sequence::new(n);
    for _ in 0..n {
        let u = draw();
        let chosen = usize::from(u > weights[0]) + usize::from(u > weights[0] + weights[1]);
        sequence.push(sequence.first_free(&mut guides[chosen]));
    }
    sequence.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_example() {
        let [current, own, all] =
            [[4, 1, 3, 5, 2], [5, 3, 2, 1, 4], [3, 5, 4, 1, 2]].map(|it| it.map(|item| item - 1));
        let mut draws = [0.34, 0.78, 0.12, 0.02, 0.97].into_iter();
        let weights = Pso::default().weights().unwrap();
        let built = merge([&current, &own, &all], weights, || draws.next().unwrap());
        assert_eq!(built, [5, 3, 4, 1, 2].map(|item| item - 1));
    }
}
