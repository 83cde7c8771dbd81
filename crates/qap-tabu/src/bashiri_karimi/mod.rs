//! Bashiri and Karimi's tabu search.

mod memory;

use memory::Memory;
use qap_core::{Algorithm, Error, Limits, Parameters, Search, Walker};

qap_core::parameters! {
    /// Bashiri and Karimi's tabu search: tries seldom used swaps, and keeps those that are no worse.
    ///
    /// An iteration is one trial. It never accepts a worse solution.
    pub struct TabuBk("tabu-bk", "Bashiri and Karimi 2012, Effective heuristics and meta-heuristics for the quadratic assignment problem with tuned parameters and analytical comparisons") {
        /// How many of the latest trials may not be repeated: the paper's "max STM".
        short_term_memory: usize = 5;
        /// The trials to make, unless a limit is set.
        iterations: u64 = 1_000, in 1..=u64::MAX;
    }
}

impl Algorithm for TabuBk {
    fn run(&self, search: &mut Search<'_>) {
        let start = search.start_or_random();
        let mut walker = Walker::new(search.problem(), &start);
        search.offer(&start, walker.cost());
        let mut memory = Memory::new(start.len(), self.short_term_memory);
        while search.next_iteration_spending(1) {
            let (first, second) = memory.next_pair(search.random());
            let delta = walker.delta(first, second);
            if delta <= 0 {
                walker.swap_priced(first, second, delta);
                search.offer(walker.permutation(), walker.cost());
            }
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, _: usize) -> Limits {
        Limits::default().max_iterations(self.iterations)
    }
}
