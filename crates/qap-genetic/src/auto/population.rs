//! The solutions that all threads share: whom to breed, whom to keep, and when to start again.

use qap_core::rand::RngExt;
use qap_core::{Problem, Random, Search};
use qap_local::Solution;

use super::patience::Patience;
use super::twins::distance_from;

/// The size of the first population, and the power of their count by which later ones grow. Growth
/// is slow, since some problems yield only to many restarts.
const FIRST_SIZE: f64 = 16.0;
const GROWTH: f64 = 0.4;
const LARGEST_SIZE: f64 = 500.0;
/// The smallest population that is worth a restart.
const LEAST_RESTART_SIZE: usize = 8;
/// The children that it takes a population to converge, for each member and each facility.
const CHILDREN_TO_CONVERGE: f64 = 0.5;
/// The refused children in a row, for each member, that mean that it has converged. The
/// square root of the number of restarts is added.
const REFUSALS: usize = 3;
/// The share of its placements in which a solution must differ from another to live beside it.
const NICHE: f64 = 0.3;
/// The share of children that are mutants in a large population, and where clusters hold so fast
/// that tabu search gains nothing.
const MUTANTS: f64 = 0.02;
const CLUSTERED_MUTANTS: f64 = 0.3;

pub(super) enum Task {
    /// Improve a random solution, as a trial of the patience.
    Probe,
    /// Improve a random solution.
    Found,
    Cross([Solution; 2]),
    Mutate(Solution),
}

#[derive(Default)]
pub(super) struct Population {
    /// The best first.
    members: Vec<Solution>,
    pub patience: Patience,
    /// The restarts so far.
    era: u32,
    /// The solutions that were asked for in this era, and in all.
    tasks_in_era: usize,
    tasks: usize,
    /// The solutions in a row that were not admitted.
    refusals: usize,
    /// The most members that are kept at present.
    capacity: usize,
    /// The search's progress at the first task.
    began: Option<f64>,
    /// The distance between two unrelated solutions, which twins make less than n.
    diameter: usize,
}

impl Population {
    /// The next thing to do, the patience to do it with, and the era that it belongs to.
    pub fn next_task(&mut self, search: &mut Search) -> (Task, u64, u32) {
        let (problem, n) = (search.problem(), search.problem().size());
        if self.tasks == 0 {
            let [first, second] = [(); 2].map(|()| search.random_permutation());
            self.diameter = distance_from(problem, &first)(&second);
        }
        let progress = search.progress().unwrap_or(0.0);
        let spent = progress - *self.began.get_or_insert(progress);
        let tasks_left = (self.tasks + 1) as f64 * (1.0 - progress) / spent.max(1e-12);
        let affordable = (tasks_left / (CHILDREN_TO_CONVERGE * n as f64)) as usize;
        let has_converged = self.refusals > (REFUSALS + self.era.isqrt() as usize) * self.capacity;
        if has_converged && affordable >= LEAST_RESTART_SIZE {
            self.members.clear();
            (self.era, self.tasks_in_era, self.refusals) = (self.era + 1, 0, 0);
        }
        // The population shrinks as the budget runs out, so that it converges in time.
        let wanted = (FIRST_SIZE * libm::pow((self.era + 1).into(), GROWTH)).min(LARGEST_SIZE);
        self.capacity = affordable.clamp(1, wanted as usize);
        self.members.truncate(self.capacity);

        (self.tasks, self.tasks_in_era) = (self.tasks + 1, self.tasks_in_era + 1);
        let patience = self.patience.swaps(n);
        if self.patience.wants_probe(self.era, spent) {
            (Task::Probe, n as u64, self.era)
        } else if self.members.is_empty() || self.tasks_in_era <= self.capacity {
            (Task::Found, patience, self.era)
        } else {
            (self.offspring(search.random()), patience, self.era)
        }
    }

    fn offspring(&self, random: &mut Random) -> Task {
        let size = self.members.len();
        let first = random.random_range(0..size).min(random.random_range(0..size));
        let parent = self.members[first].clone();
        let mutants = if self.patience.is_futile() { CLUSTERED_MUTANTS } else { MUTANTS };
        if random.random::<f64>() < mutants + 1.0 / size as f64 {
            return Task::Mutate(parent);
        }
        let second = (first + random.random_range(1..size)) % size;
        Task::Cross([parent, self.members[second].clone()])
    }

    /// A child competes with the nearest member if that is near, so that no one kind takes over,
    /// and otherwise with the worst.
    pub fn admit(&mut self, problem: &Problem, child: Solution, era: u32) {
        if era != self.era {
            return;
        }
        self.refusals += 1;
        let is_full = self.members.len() >= self.capacity;
        if is_full && self.members.last().is_some_and(|worst| worst.cost <= child.cost) {
            return;
        }
        if let Some(rival) = self.rival(problem, &child) {
            if self.members[rival].cost <= child.cost {
                return;
            }
            self.members.remove(rival);
        } else if is_full {
            self.members.pop();
        }
        let rank = self.members.partition_point(|member| member.cost < child.cost);
        self.members.insert(rank, child);
        self.refusals = 0;
    }

    /// The nearest member, if it is in the same niche. One of equal cost is taken for a mirror image.
    fn rival(&self, problem: &Problem, child: &Solution) -> Option<usize> {
        let distance = distance_from(problem, &child.permutation);
        let distances = self
            .members
            .iter()
            .map(|it| if it.cost == child.cost { 0 } else { distance(&it.permutation) });
        let (least, nearest) = distances.zip(0..).min()?;
        (least as f64 <= NICHE * self.diameter as f64).then_some(nearest)
    }
}
