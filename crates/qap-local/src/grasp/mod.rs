//! The greedy randomised adaptive search procedure.

mod construction;
mod sort;

pub use construction::GraspConstruction;
use qap_core::{Algorithm, Error, Limits, Parameters, Search};

use crate::two_opt::steepest_descent;

qap_core::parameters! {
    /// GRASP: builds solutions greedily with some randomness, and improves each by 2-opt.
    ///
    /// An iteration is one construction and its descent. A start takes the place of the first
    /// construction.
    pub struct Grasp("grasp", "Li, Pardalos and Resende 1994, A greedy randomized adaptive search procedure for the quadratic assignment problem") {
        /// The share of the candidates, cheapest first, from which each choice is drawn.
        alpha: f64 = 0.25, in 0.0..=1.0;
        /// The share of the flows and distances that are candidates for the first two placements.
        beta: f64 = 0.5, in 0.0..=1.0;
        /// The solutions to build, unless a limit is set.
        iterations: u64 = 100, in 1..=u64::MAX;
    }
}

impl Algorithm for Grasp {
    fn run(&self, search: &mut Search<'_>) {
        let Some(grasp) = GraspConstruction::new(search, self.alpha, self.beta) else { return };
        let mut start = search.start().map(<[usize]>::to_vec);
        while search.next_iteration_spending(1) {
            let Some(built) = start.take().or_else(|| grasp.construct(search)) else { return };
            steepest_descent(search, &built, Search::spend);
        }
    }

    fn validate(&self) -> Result<(), Error> {
        self.check_ranges()
    }

    fn default_limits(&self, _: usize) -> Limits {
        Limits::default().max_iterations(self.iterations)
    }
}
