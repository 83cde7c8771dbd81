//! Sharing a search's work between threads.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::search::Best;
use super::{Algorithm, Improvement, Search, StopReason};
use crate::Random;
use crate::problem::window;

impl<'a> Search<'a> {
    /// The number of threads that this search may use.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Runs an algorithm on all threads, as one search if it shares them and otherwise as many.
    pub(super) fn run_on_all_threads(&mut self, algorithm: &dyn Algorithm) {
        if algorithm.needs_tables() && self.problem.is_none() {
            let size = window::usual_size(self.instance());
            self.with_tables(size, algorithm.is_role_blind(), |it| {
                it.run_on_all_threads(algorithm)
            });
        } else if algorithm.shares_threads() {
            algorithm.run(self);
        } else {
            self.in_parallel(|worker| algorithm.run(worker));
        }
    }

    /// Runs `work` once on each thread, each with its own generator and an equal share of the
    /// remaining counts. All stop when one reaches the target.
    pub fn in_parallel(&mut self, work: impl Fn(&mut Search<'a>) + Sync) {
        if self.threads == 1 {
            return work(self);
        }
        let threads = self.threads as u64;
        let mut workers: Vec<Search<'a>> = (0..threads)
            .map(|index| {
                let share = |left: u64| left / threads + u64::from(index < left % threads);
                let seed = self.random.random();
                let mut worker = self.fork(seed);
                worker.iterations = self.iterations.part(share);
                worker.evaluations = self.evaluations.part(share);
                worker
            })
            .collect();
        workers.par_iter_mut().with_max_len(1).for_each(&work);
        // Each thread counts its idle iterations for itself, so the count goes on from that of the
        // thread with the best solution.
        let leader = workers.iter().min_by_key(|worker| worker.best.cost);
        let idle = leader.map_or(self.idle, |worker| worker.idle);
        for worker in workers {
            self.absorb(worker);
        }
        self.idle = idle;
    }

    /// Applies `work` to each item, on all threads, and returns the results in order. They are
    /// fewer than the items if the run stops.
    ///
    /// Without a time limit, the results, the counts and the best solution are those of working
    /// through the items in order, whatever the number of threads. To that end each item gets a
    /// generator of its own, and `work` is run again on the item at which a count runs out. It
    /// must therefore have no other effects.
    pub fn map<Item: Sync, Output: Send>(
        &mut self,
        items: &[Item],
        work: impl Fn(&mut Search<'a>, &Item) -> Output + Sync,
    ) -> Vec<Output> {
        let seeds: Vec<u64> = items.iter().map(|_| self.random.random()).collect();
        let attempt = |mut part: Search<'a>, item: &Item| {
            let output = work(&mut part, item);
            (part, output)
        };
        let mut ahead = vec![];
        if self.threads > 1 {
            let tasks = items.par_iter().zip(&seeds).with_max_len(1);
            let ahead_of_turn = |(item, &seed)| {
                let mut part = self.fork(seed);
                part.withheld = Some(vec![]);
                (!part.should_stop()).then(|| attempt(part, item))
            };
            ahead = tasks.map(ahead_of_turn).collect();
        }
        let mut ahead = ahead.into_iter();
        let mut outputs = Vec::with_capacity(items.len());
        for (item, &seed) in items.iter().zip(&seeds) {
            // What other threads found before the clock stopped them still counts.
            let by_clock = [StopReason::TimeLimit, StopReason::Cancelled].map(Some);
            if self.stopped.is_some() && !by_clock.contains(&self.stopped) {
                break;
            }
            let (part, output) = match ahead.next().flatten().filter(|(part, _)| self.fits(part)) {
                Some(done) => done,
                None if self.should_stop() => continue,
                None => attempt(self.fork(seed), item),
            };
            if self.stopped.is_none() {
                outputs.push(output);
            }
            self.absorb(part);
        }
        outputs
    }

    /// A search on one thread that may use all that this one has left.
    pub(super) fn fork(&self, seed: u64) -> Search<'a> {
        Search {
            run: self.run,
            problem: self.problem,
            random: Random::seed_from_u64(seed),
            start: self.start,
            threads: 1,
            iterations: self.iterations.part(|left| left),
            evaluations: self.evaluations.part(|left| left),
            inherited: (
                self.inherited.0 + self.iterations.used,
                self.inherited.1 + self.evaluations.used,
            ),
            idle: self.idle,
            period: self.period,
            best: Best { permutation: vec![], ..self.best },
            stopped: self.stopped,
            withheld: self.withheld.as_ref().map(|_| vec![]),
            until_poll: 0,
        }
    }

    /// Whether a part that ran ahead of its turn did what it would have done in its turn.
    fn fits(&self, part: &Search<'a>) -> bool {
        part.iterations.used <= self.iterations.left()
            && part.evaluations.used <= self.evaluations.left()
            && part.iterations.used <= self.idle.left()
            && !(part.stopped == Some(StopReason::NoGain) && part.idle.left() == 0)
    }

    pub(super) fn absorb(&mut self, part: Search<'_>) {
        for improvement in part.withheld.into_iter().flatten() {
            self.announce(Improvement {
                iterations: self.iterations.used + improvement.iterations,
                evaluations: self.evaluations.used + improvement.evaluations,
                ..improvement
            });
        }
        self.iterations.used += part.iterations.used;
        self.evaluations.used += part.evaluations.used;
        if part.best.cost < self.best.cost {
            (self.best, self.idle) = (part.best, part.idle);
        } else if self.has_solution() {
            self.idle.used += part.iterations.used.min(self.idle.left());
        }
        if self.stopped.is_none() || part.stopped == Some(StopReason::Target) {
            self.stopped = part.stopped;
        }
    }
}
