//! The default solver: a memetic search that takes its settings from what it measures.

mod anneal;
mod breed;
mod chain;
mod grow;
mod links;
mod opening;
mod patience;
mod population;
mod proposals;
mod structure;
mod tabu;
#[cfg(test)]
mod tests;
mod twins;

use std::sync::Mutex;
use std::time::Duration;

use grow::best_growth;
use population::{Population, Task};
use qap_core::{Algorithm, Limits, Search};
use structure::Structure;
use tabu::Tabu;

/// For so many swaps of its patience, a founder of a sparse problem gets one more try at growing.
const SWAPS_PER_GROWTH: u64 = 6;

qap_core::parameters! {
    /// The default: a memetic search that needs no parameters.
    ///
    /// It breeds a population of solutions by crossover and by moves of whole clusters, and improves
    /// each child by tabu search. The length of that search follows from trial runs, and the size
    /// of the population from the budget. A large sparse problem is annealed first. Threads share
    /// one population. An iteration is one swap of the tabu search. Without a limit the search takes
    /// a few seconds.
    pub struct Auto("auto", "this project") {}
}

impl Algorithm for Auto {
    fn run(&self, search: &mut Search<'_>) {
        let (structure, population) = (Structure::new(search.problem()), Mutex::default());
        search.in_parallel(|search| _ = evolve(search, &structure, &population));
    }

    fn default_limits(&self, size: usize) -> Limits {
        let square = (size * size) as u64;
        let steps = (2_000 * square).min(20_000_000_000 / (3_000 + square));
        let limits = Limits::default().max_iterations(steps);
        // Here building one table can take longer than all those steps.
        if size > 2_500 { limits.time_limit(Duration::from_secs(10)) } else { limits }
    }

    fn shares_threads(&self) -> bool {
        true
    }

    fn is_role_blind(&self) -> bool {
        true
    }
}

/// One thread's work. It ends only when the run does, with `None`.
fn evolve(search: &mut Search, structure: &Structure, shared: &Mutex<Population>) -> Option<()> {
    let population = || shared.lock().expect("no other thread has panicked");
    let mut opening = Some(opening::opening(search, structure)?);
    let mut tabu = Tabu::new(search, opening.as_ref()?)?;
    loop {
        let (task, patience, era) = population().next_task(search);
        let child = match task {
            Task::Probe => {
                let start = opening.take().unwrap_or_else(|| search.random_permutation());
                let (founder, first_optimum) = tabu.improve(search, &start, patience)?;
                population().patience.record(first_optimum, founder.cost);
                founder
            }
            Task::Found => {
                let start = match (opening.take(), &structure.links) {
                    (Some(opening), _) => opening,
                    (None, Some(links)) => {
                        let growths = patience / SWAPS_PER_GROWTH;
                        best_growth(search, links, &structure.facilities, growths)?.permutation
                    }
                    (None, None) => search.random_permutation(),
                };
                tabu.improve(search, &start, patience)?.0
            }
            Task::Cross([first, second]) => {
                let child = breed::cross(search, structure, &first, &second);
                tabu.improve(search, &child, patience)?.0
            }
            Task::Mutate(parent) => chain::mutate(search, structure, &mut tabu, parent, patience)?,
        };
        population().admit(search.problem(), child, era);
    }
}
