//! Particles, and the best that each and all have found.

use qap_core::{Search, Solution};

/// The most particles, which keeps a slip of the finger from exhausting the memory.
pub(crate) const MAX_PARTICLES: usize = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Particle {
    pub current: Solution,
    pub best: Solution,
}

pub(crate) struct Swarm {
    pub particles: Vec<Particle>,
    pub best: Solution,
}

impl Swarm {
    /// Passes the start and then random permutations through `settle`, on all threads. Returns
    /// `None` if the run stops first.
    pub fn new<'a>(
        search: &mut Search<'a>,
        size: usize,
        settle: impl Fn(&mut Search<'a>, &[usize]) -> Option<Solution> + Sync,
    ) -> Option<Self> {
        let solutions = for_each_particle(search, size, |search, index| {
            let start =
                if index == 0 { search.start_or_random() } else { search.random_permutation() };
            settle(search, &start)
        })?;
        let best = solutions.iter().min_by_key(|solution| solution.cost)?.clone();
        let particle = |current: Solution| Particle { best: current.clone(), current };
        Some(Self { particles: solutions.into_iter().map(particle).collect(), best })
    }

    /// Puts each particle at its new position, and updates the bests.
    pub fn move_to(&mut self, positions: Vec<Solution>) {
        for (particle, position) in self.particles.iter_mut().zip(positions) {
            for best in [&mut particle.best, &mut self.best] {
                if position.cost < best.cost {
                    best.clone_from(&position);
                }
            }
            particle.current = position;
        }
    }

    /// A particle's position, its best and the swarm's best.
    pub fn guides(&self, index: usize) -> [&[usize]; 3] {
        let Particle { current, best } = &self.particles[index];
        [&current.permutation, &best.permutation, &self.best.permutation]
    }
}

/// Finds a position for each particle, on all threads. Returns `None` if the run stops first.
pub(crate) fn for_each_particle<'a>(
    search: &mut Search<'a>,
    size: usize,
    work: impl Fn(&mut Search<'a>, usize) -> Option<Solution> + Sync,
) -> Option<Vec<Solution>> {
    let indices: Vec<usize> = (0..size).collect();
    let positions = search.map(&indices, |search, &index| work(search, index));
    (positions.len() == size).then(|| positions.into_iter().collect())?
}
