//! The options of a search, with every default filled in.

use std::hash::{BuildHasher, RandomState};
use std::thread::available_parallelism;

use qap_core::Limits;
use qap_experiment::Configured;

use super::Args;
use crate::failure::{Failure, Result};
use crate::problem::Problem;
use crate::values::Target;

pub struct Settings {
    pub algorithm: Configured,
    pub seed: u64,
    pub is_seed_picked: bool,
    pub threads: usize,
    pub limits: Limits,
    /// The algorithm's own limits, which are empty if the user's replace them.
    pub own_limits: Limits,
    pub start: Option<Vec<usize>>,
}

impl Settings {
    pub fn resolve(args: &Args, algorithm: Configured, problem: &dyn Problem) -> Result<Self> {
        let mut limits = Limits::default();
        limits.time_limit = args.time_limit;
        limits.max_iterations = args.max_iterations;
        limits.max_evaluations = args.max_evaluations;
        limits.target = args.target.map(|target| resolve_target(target, problem)).transpose()?;
        let own_limits = if limits.is_budget() {
            Limits::default()
        } else {
            algorithm.algorithm().default_limits(problem.instance().locations())
        };

        // A run that the clock ends cannot be repeated exactly, so more threads cost it nothing.
        let is_timed = limits.time_limit.or(own_limits.time_limit).is_some();
        let threads = match args.threads {
            Some(threads) => threads.into(),
            None if is_timed && algorithm.algorithm().shares_threads() => {
                available_parallelism().map_or(1, |cores| cores.get().min(1024))
            }
            None => 1,
        };
        // A picked seed is short enough to type, and for any reader of JSON to keep exact.
        let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000_000);
        let start = args.start.as_deref().map(|path| problem.read_start(path)).transpose()?;
        tracing::debug!(?algorithm, seed, threads, "searching");
        let is_seed_picked = args.seed.is_none();
        Ok(Self { algorithm, seed, is_seed_picked, threads, limits, own_limits, start })
    }
}

fn resolve_target(target: Target, problem: &dyn Problem) -> Result<i64> {
    match (target, problem.best_known()) {
        (Target::Cost(cost), _) => Ok(problem.target(cost)),
        (Target::BestKnown, Some(best_known)) => Ok(best_known.cost),
        (Target::BestKnown, None) => Err(Failure::Input(format!(
            "{} has no best-known cost, because its numbers are not those of any instance in the \
             catalogue; give --target a cost",
            problem.name()
        ))),
    }
}
