//! Bashiri and Karimi's particle swarm.

use qap_core::rand::RngExt;
use qap_core::rand::seq::SliceRandom;
use qap_core::{Algorithm, Error, Limits, Parameters, Random, Search, Solution};

use crate::swarm::{MAX_PARTICLES, Swarm, for_each_particle};

/// More swaps than it takes to shuffle the largest problem.
const MAX_SWAPS: usize = 1_000_000;

qap_core::parameters! {
    /// Bashiri and Karimi's swarm: random swaps, then swaps towards the particle's and swarm's best.
    ///
    /// An iteration moves and prices every particle. There is no local search.
    pub struct PsoBk("pso-bk", "Bashiri and Karimi 2012, Effective heuristics and meta-heuristics for the quadratic assignment problem with tuned parameters and analytical comparisons") {
        /// The number of particles.
        particles: usize = 15, in 1..=MAX_PARTICLES;
        /// The random swaps w of each move. The default is n − 1.
        random_swaps: Option<usize> = None;
        /// The most swaps b₁ towards the particle's best position. The default is n/2.
        personal_swaps: Option<usize> = None;
        /// The most swaps b₂ towards the swarm's best position. The default is n/2 + 2.
        global_swaps: Option<usize> = None;
        /// The iterations to make, unless a limit is set.
        iterations: u64 = 100, in 1..=u64::MAX;
    }
}

impl Algorithm for PsoBk {
    fn run(&self, search: &mut Search<'_>) {
        self.fly(search);
    }

    fn validate(&self) -> Result<(), Error> {
        if let Some(swaps) = self.random_swaps.filter(|&swaps| swaps > MAX_SWAPS) {
            let problem = format!("must be from 0 to {MAX_SWAPS}, not {swaps}");
            return Err(Error::parameter("random_swaps", problem));
        }
        self.check_ranges()
    }

    fn default_limits(&self, _: usize) -> Limits {
        Limits::default().max_iterations(self.iterations)
    }

    fn shares_threads(&self) -> bool {
        true
    }
}

impl PsoBk {
    /// Returns `None` when the run stops, which is its only end.
    ///
    /// The paper's steps 4 and 5 come first here, since what they make is not priced before step 2
    /// of the next iteration. In the first iteration they are left out.
    fn fly(&self, search: &mut Search<'_>) -> Option<()> {
        let n = search.problem().size();
        let personal = self.personal_swaps.unwrap_or(n / 2);
        let global = self.global_swaps.unwrap_or(n / 2 + 2);
        let mut swarm = Swarm::new(search, self.particles, price)?;
        loop {
            let is_first = search.iterations() == 0;
            search.next_iteration().then_some(())?;
            let positions = for_each_particle(search, self.particles, |search, index| {
                let ([current, own, best], random) = (swarm.guides(index), search.random());
                let mut position = current.to_vec();
                if !is_first {
                    approach(&mut position, own, random.random_range(0..=personal), random);
                    approach(&mut position, best, random.random_range(0..=global), random);
                }
                for _ in 0..self.random_swaps.unwrap_or(n - 1) {
                    let first = random.random_range(0..n);
                    position.swap(first, (first + random.random_range(1..n)) % n);
                }
                price(search, &position)
            })?;
            swarm.move_to(positions);
        }
    }
}

fn price(search: &mut Search<'_>, permutation: &[usize]) -> Option<Solution> {
    search.spend(1).then_some(())?;
    let cost = search.problem().cost(permutation);
    search.offer(permutation, cost);
    Some(Solution::new(permutation, cost))
}

/// Makes up to `swaps` swaps, each of which makes one more place, drawn at random, agree with `goal`.
fn approach(position: &mut [usize], goal: &[usize], mut swaps: usize, random: &mut Random) {
    let mut places = qap_core::inverse(position);
    let mut order: Vec<usize> = (0..goal.len()).collect();
    order.shuffle(random);
    for place in order {
        if swaps > 0 && position[place] != goal[place] {
            let source = places[goal[place]];
            places[position[place]] = source;
            position.swap(place, source);
            swaps -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use qap_core::rand::SeedableRng;

    use super::*;

    #[test]
    fn each_swap_makes_one_more_place_agree() {
        let goal = [0, 1, 2, 3, 4, 5];
        // Only the last swap of a cycle puts two places right.
        for (swaps, expected) in [(0, 1), (1, 2), (2, 3), (3, 4), (4, 6), (99, 6)] {
            let mut position = [1, 2, 3, 4, 0, 5];
            approach(&mut position, &goal, swaps, &mut Random::seed_from_u64(swaps as u64));
            assert_eq!((0..6).filter(|&place| position[place] == place).count(), expected);
        }
    }
}
