//! Building the kernel's tables for the part of a run that needs them.

use super::Search;
use super::search::{Best, lock};
use crate::problem::window;
use crate::{Error, MAX_SIZE, Problem};

/// About the peak memory of a search on tables, for each pair of places.
const BYTES_PER_PAIR: u64 = 32;

/// About the peak memory of a search on tables of `places` places.
pub(super) fn table_bytes(places: usize) -> u64 {
    BYTES_PER_PAIR * (places as u64).pow(2)
}

impl Problem<'_> {
    /// Refuses tables that pass the limit, or whose memory the system will not promise.
    #[doc(hidden)]
    pub fn check_size(size: usize) -> Result<(), Error> {
        Self::check_memory(size, table_bytes(size))
    }

    /// Checks that a search on tables of `size` places can have the `bytes` that it
    /// [needs](crate::Algorithm::memory_need).
    ///
    /// # Errors
    /// An [`Error::TooLarge`] if `size` is above [`MAX_SIZE`], or the system will not promise that
    /// much memory.
    pub fn check_memory(size: usize, bytes: u64) -> Result<(), Error> {
        // Memory that is never touched costs nothing. Small tables are not worth the question.
        let is_available = |bytes: usize| {
            bytes < 1 << 27
                || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
        };
        let fits = size <= MAX_SIZE && usize::try_from(bytes).is_ok_and(is_available);
        if fits { Ok(()) } else { Err(Error::TooLarge { size, bytes }) }
    }
}

impl Search<'_> {
    /// Lets `work` go on with this search on tables of at most `size` free places: those of the best
    /// solution, and the nearest others. A search that has tables keeps them.
    ///
    /// The work is left out if the run stops first, or if no swap can change the cost.
    #[doc(hidden)]
    pub fn with_tables(
        &mut self,
        size: usize,
        is_role_blind: bool,
        work: impl FnOnce(&mut Search<'_>),
    ) {
        self.on_tables(size, is_role_blind, false, work);
    }

    /// As [`with_tables`](Self::with_tables). With `must_search_ties`, the work is done even if all
    /// layouts cost the same.
    #[doc(hidden)]
    pub fn on_tables(
        &mut self,
        size: usize,
        is_role_blind: bool,
        must_search_ties: bool,
        work: impl FnOnce(&mut Search<'_>),
    ) {
        if self.problem.is_some() {
            return work(self);
        }
        if self.should_stop() {
            return;
        }
        let (run, instance, period) = (self.run, self.run.instance, self.period);
        let watch = || run.reason_to_stop(period).is_none().then_some(());
        let places = watch().map(|()| self.window(size));
        let prepare = |places| Problem::prepare(instance, places, is_role_blind, run.path, &watch);
        let Some(problem) = places.and_then(prepare) else {
            self.stopped = self.stopped.or(run.reason_to_stop(period));
            return;
        };
        tracing::debug!(size = problem.size(), kernel = problem.kernel.name(), "prepared");
        *lock(&run.kernel) = Some(problem.kernel.name());

        let start = self.start.map(|start| problem.reduce(start));
        let best = Some(&self.best.permutation).filter(|best| !best.is_empty());
        let mut inner = Search {
            problem: Some(&problem),
            random: self.random.clone(),
            start: start.as_deref(),
            best: Best { permutation: best.map_or(vec![], |it| problem.reduce(it)), ..self.best },
            withheld: self.withheld.take(),
            until_poll: 0,
            ..*self
        };
        if let Some(start) = &start {
            inner.offer(start, problem.cost(start));
        }
        if must_search_ties || problem.has_useful_swap() {
            work(&mut inner);
        } else {
            // Every layout on these places costs the same. That is a proof only if they are all.
            let any = Vec::from_iter(0..problem.size());
            inner.offer(&any, problem.cost(&any));
            if problem.size() == instance.free().1 {
                inner.know_lower_bound(inner.best.cost);
            }
        }

        if inner.best.cost < self.best.cost && instance.is_feasible_cost(inner.best.cost) {
            self.best = Best { permutation: problem.expand(&inner.best.permutation), ..inner.best };
        }
        (self.iterations, self.evaluations) = (inner.iterations, inner.evaluations);
        (self.idle, self.stopped, self.until_poll) = (inner.idle, inner.stopped, 0);
        (self.random, self.withheld) = (inner.random, inner.withheld);
    }

    /// The location of each of at most `size` free places, as [`with_tables`](Self::with_tables)
    /// would choose them.
    #[doc(hidden)]
    pub fn window(&self, size: usize) -> Vec<usize> {
        window::around(self.instance(), self.best_assignment().as_deref(), size)
    }

    /// The best solution so far or else the start, as a valid permutation of the instance.
    #[doc(hidden)]
    pub fn best_assignment(&self) -> Option<Vec<usize>> {
        let best = Some(&self.best.permutation[..]).filter(|it| !it.is_empty()).or(self.start)?;
        let expanded = self.problem.map(|problem| problem.expand(best));
        self.instance().repair(expanded.as_deref().unwrap_or(best)).ok()
    }

    /// As [`offer`](Self::offer), for a valid permutation of the instance. Returns its cost.
    #[doc(hidden)]
    pub fn offer_assignment(&mut self, permutation: &[usize]) -> i64 {
        let instance = self.instance();
        debug_assert!(instance.allows_all(permutation), "a constraint is broken");
        let reduced = self.problem.map(|problem| (problem, problem.reduce(permutation)));
        let (permutation, cost) = match &reduced {
            Some((problem, reduced)) => (&reduced[..], problem.cost(reduced)),
            None => {
                (permutation, instance.signed(instance.cost(permutation).expect("it is valid")))
            }
        };
        self.offer(permutation, cost);
        cost
    }
}
