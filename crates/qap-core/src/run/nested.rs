//! Solving another instance as a part of a search.

use rand::RngExt;

use super::{Algorithm, Limits, Outcome, Search, Solver};
use crate::Instance;

/// An iteration costs as much as pricing so many swaps, however small its problem.
const OVERHEAD: u64 = 2_000;

impl Search<'_> {
    /// Runs so many iterations of an algorithm on a smaller instance, on one thread. They are paid for first, as
    /// the iterations of this search that take about as long. Returns `None` if the run stops first.
    #[doc(hidden)]
    pub fn solve_part(
        &mut self,
        part: &Instance,
        start: Option<&[usize]>,
        algorithm: &dyn Algorithm,
        iterations: u64,
    ) -> Option<Outcome> {
        let (own, size) = (self.problem().swap_count().max(1), part.locations() as u64);
        let price = (iterations * (size * size / 2 + OVERHEAD)).div_ceil(own);
        (0..price).all(|_| self.next_iteration_spending(own)).then_some(())?;
        let mut limits = Limits::default().max_iterations(iterations);
        limits.time_cap = self.run.deadline.map(|it| it.saturating_sub(self.run.started.elapsed()));
        let mut solver = Solver::new(part)
            .seed(self.random.random())
            .limits(limits)
            .cancellation(self.run.cancellation.clone());
        solver.path = self.run.path;
        self.until_poll = 0;
        start.into_iter().fold(solver, Solver::start).solve(algorithm).ok()
    }
}
