//! Bashiri and Karimi's simulated annealing.

use qap_core::rand::RngExt;
use qap_core::{Algorithm, Error, Parameters, Search, Walker};

qap_core::parameters! {
    /// Bashiri and Karimi's annealing: a few random swaps at each of a fixed series of temperatures.
    ///
    /// An iteration is one trial. The paper's values allow at most 1,350 of them.
    pub struct AnnealingBk("sa-bk", "Bashiri and Karimi 2012, Effective heuristics and meta-heuristics for the quadratic assignment problem with tuned parameters and analytical comparisons") {
        /// The first temperature, in units of cost.
        initial_temperature: f64 = 100.0, in 1e-9..=1e18;
        /// The temperature at which the search ends.
        final_temperature: f64 = 0.1, in 1e-9..=1e18;
        /// The factor from one temperature to the next.
        cooling_rate: f64 = 0.95, in 0.0..=0.999_999_999;
        /// The accepted swaps after which the temperature falls: the paper's "n limit max".
        max_accepted: u64 = 5, in 1..=u64::MAX;
        /// The trials after which the temperature falls: the paper's "n over max".
        max_trials: u64 = 10, in 1..=u64::MAX;
        /// Whether to spend what is left of a budget on coolings from random permutations.
        restart: bool = true;
    }
}

impl Algorithm for AnnealingBk {
    fn run(&self, search: &mut Search<'_>) {
        let mut start = search.start_or_random();
        while self.cool(search, &start).is_some() && self.restart && search.has_budget() {
            start = search.random_permutation();
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()?;
        crate::check_cooling(self.initial_temperature, self.final_temperature)
    }
}

impl AnnealingBk {
    /// Returns `None` if the run stops first.
    fn cool(&self, search: &mut Search<'_>, start: &[usize]) -> Option<()> {
        search.spend(1).then_some(())?;
        let mut walker = Walker::new(search.problem(), start);
        search.offer(start, walker.cost());
        let mut temperature = self.initial_temperature;
        loop {
            let (mut accepted, mut trials) = (0, 0);
            while accepted < self.max_accepted && trials < self.max_trials {
                search.next_iteration_spending(1).then_some(())?;
                accepted += u64::from(try_swap(search, &mut walker, temperature));
                trials += 1;
            }
            temperature *= self.cooling_rate;
            if temperature <= self.final_temperature {
                return Some(());
            }
        }
    }
}

/// Makes a random swap if Metropolis' rule accepts it, and says whether it did.
fn try_swap(search: &mut Search<'_>, walker: &mut Walker<'_>, temperature: f64) -> bool {
    let (n, random) = (walker.permutation().len(), search.random());
    let first = random.random_range(0..n);
    let second = (first + random.random_range(1..n)) % n;
    let delta = walker.delta(first, second);
    let accepts = delta <= 0 || random.random::<f64>() < libm::exp(-delta as f64 / temperature);
    if accepts {
        walker.swap_priced(first, second, delta);
        search.offer(walker.permutation(), walker.cost());
    }
    accepts
}
