//! A memetic search that takes its settings from what it measures.

mod breed;
mod chain;
mod founders;
mod parameters;
mod patience;
mod population;
mod structure;
mod tabu;
#[cfg(test)]
mod tests;
mod twins;

use std::sync::Mutex;
use std::time::Duration;

pub use parameters::Memetic;
use population::{Population, Task};
use qap_core::{Algorithm, Error, Limits, Parameters, Search};
pub(crate) use structure::{Side, Structure, squared_distance};
use tabu::Tabu;

impl Algorithm for Memetic {
    fn run(&self, search: &mut Search<'_>) {
        let structure = Structure::new(search.problem());
        let population = Mutex::new(Population::new(search, self));
        search.in_parallel(|search| _ = self.evolve(search, &structure, &population));
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, size: usize) -> Limits {
        let square = (size as u64).pow(2);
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

impl Memetic {
    /// One thread's work. It ends only when the run does, with `None`.
    fn evolve(
        &self,
        search: &mut Search<'_>,
        structure: &Structure,
        shared: &Mutex<Population>,
    ) -> Option<()> {
        let population = || shared.lock().expect("no other thread has panicked");
        let mut opening = Some(founders::opening(search)?);
        let mut tabu = Tabu::new(search, self, opening.as_ref()?)?;
        if search.start().is_some() {
            // A start that is already good would pass for a trial in which tabu search gains nothing.
            let (polished, _) =
                tabu.improve(search, &opening.take()?, search.problem().size() as u64)?;
            population().admit(search.problem(), polished, 0);
        }
        let mut reported = population().join(search);
        loop {
            let (task, patience, era) = population().next_task(search, &mut reported);
            let child = match task {
                Task::Probe => {
                    let start = opening.take().unwrap_or_else(|| search.random_permutation());
                    let (founder, first_optimum) = tabu.improve(search, &start, patience)?;
                    population().patience.record(first_optimum, founder.cost);
                    founder
                }
                Task::Found => {
                    let growths = patience / self.swaps_per_growth;
                    let start = founders::grown_or_random(search, &structure.links, growths)?;
                    tabu.improve(search, &start, patience)?.0
                }
                Task::Cross(parents) => {
                    let child = breed::cross(search, structure, &parents, self.kicks);
                    tabu.improve(search, &child, patience)?.0
                }
                Task::Mutate(parent) => {
                    chain::mutate(search, structure, &mut tabu, parent, patience)?
                }
            };
            population().admit(search.problem(), child, era);
        }
    }
}
