//! The settings of the memetic search, each with its reason.

qap_core::parameters! {
    /// A memetic search that tunes itself: the main engine of `auto`.
    ///
    /// It breeds a population of solutions by crossover and by moves of whole clusters, and improves
    /// each child by tabu search. The patience of that search follows from trial runs, and the size
    /// of the population from the budget. Threads share one population. An iteration is one swap of
    /// the tabu search. Without a limit the search takes a few seconds.
    pub struct Memetic("memetic", "this project") {
        /// The trial runs from random starts that set the patience, which is how many swaps a tabu
        /// search makes without gain before it gives up. Each of the first four restarts adds as many.
        trials: usize = 8, in 0..=10_000;
        /// The share of the budget that the trials may take.
        trial_share: f64 = 0.15, in 0.0..=1.0;
        /// The share that the first half of them may take. Without those nothing is known, and one
        /// unlucky start could decide the whole run.
        first_trial_share: f64 = 0.5, in 0.0..=1.0;
        /// The patience, in swaps, where tabu search gains nothing and the start decides.
        least_patience: u64 = 6, in 1..=1_000_000_000;
        /// The patience that is added to that until three trials are known, as a multiple of n.
        first_patience: f64 = 0.5, in 0.0..=1_000.0;
        /// The most that is ever added, as a multiple of n.
        most_patience: f64 = 16.0, in 0.0..=1_000.0;
        /// How many times the spread of its results tabu search must gain to earn a patience of n.
        /// The patience grows as the cube of that ratio.
        break_even: f64 = 2.7, in 1e-3..=1_000.0;
        /// The swaps for which a swap is banned on average, as a multiple of n.
        tenure: f64 = 0.3, in 0.0..=10.0;
        /// The patience, as a multiple of n, beyond which the tenure shrinks towards √n. Long
        /// searches are for rugged problems, whose good solutions are easily passed by.
        long_patience: f64 = 1.5, in 1e-3..=1_000.0;
        /// The members of the first population.
        population: usize = 16, in 1..=10_000;
        /// The power of their count by which later populations grow. Growth is slow, since some
        /// problems yield only to many restarts. A restart keeps nothing, or it would find the same
        /// valley again.
        population_growth: f64 = 0.4, in 0.0..=10.0;
        /// The most members of any population.
        max_population: usize = 500, in 1..=10_000;
        /// The fewest members that the rest of the budget must allow for a restart to be worth it.
        restart_population: usize = 8, in 1..=10_000;
        /// The children that a population takes to converge, for each member and each facility. The
        /// population shrinks so that the rest of the budget allows them.
        children_to_converge: f64 = 0.5, in 1e-3..=1_000.0;
        /// The rejected children in a row, for each member, that mean that it has converged. The
        /// square root of the number of restarts is added.
        rejections: usize = 3, in 1..=10_000;
        /// The share of its placements in which a solution must differ from another to live beside
        /// it, so that no one kind takes over.
        niche: f64 = 0.3, in 0.0..=1.0;
        /// The most random swaps after a crossover, one for every 20 facilities. Without them the
        /// search too often falls back to a parent.
        kicks: usize = 5, in 0..=10_000;
        /// The share of the children that are made by a chain of swaps and not by crossover. A small
        /// population makes more, since its members have little to exchange.
        chain_share: f64 = 0.02, in 0.0..=1.0;
        /// That share where clusters hold so fast that tabu search gains nothing.
        clustered_chain_share: f64 = 0.3, in 0.0..=1.0;
        /// The most that a chain's least length can be, as a multiple of n.
        chain_length: f64 = 0.15, in 1e-3..=1.0;
        /// How much a swap's relief to the chain counts beside its delta. Relief tells a follower
        /// from a swap that is merely cheap, and the delta rules out the absurd.
        relief_weight: f64 = 8.0, in 0.0..=1_000.0;
        /// For so many swaps of patience, a founder of a sparse problem gets one more try at
        /// growing, so that growing keeps its share of the time.
        swaps_per_growth: u64 = 6, in 1..=u64::MAX;
    }
}
