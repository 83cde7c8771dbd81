//! The work that remains, and how long it can take.

use std::fmt;

use qap::duration;

use super::{Experiment, Task};
use crate::{Cell, Error, Table};

/// What a [`Runner`](crate::Runner) has left to do. It displays as a list with a total.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Workload {
    /// The runs to make.
    pub pending: usize,
    /// The runs that are stored already.
    pub stored: usize,
    /// The runs to make whose time has no limit.
    pub untimed: usize,
    /// The sum of the other runs' time limits, in seconds.
    pub total_seconds: f64,
    /// The longest that those runs can take on all jobs together, in seconds.
    pub longest_seconds: f64,
    jobs: usize,
    table: Table,
}

impl Workload {
    pub(super) fn new(
        experiment: &Experiment,
        pending: &[Task],
        stored: usize,
        jobs: usize,
    ) -> Result<Self, Error> {
        let manifest = &experiment.manifest;
        let mut table = Table::new("", ["instance", "n", "algorithm", "runs", "each run stops at"]);
        let (mut untimed, mut total_seconds, mut longest_run) = (0, 0.0, 0.0_f64);
        for tasks in pending.chunk_by(|a, b| a.pair == b.pair) {
            let pair = tasks[0].pair;
            match experiment.longest_time(pair)?.map(|time| time.as_secs_f64()) {
                Some(seconds) => {
                    total_seconds += seconds * tasks.len() as f64;
                    longest_run = longest_run.max(seconds);
                }
                None => untimed += tasks.len(),
            }
            table.push([
                Cell::text(&manifest.instances[pair.0].name),
                Cell::integer(manifest.instances[pair.0].size),
                Cell::text(&manifest.algorithms[pair.1].label),
                Cell::integer(tasks.len()),
                Cell::text(manifest.limits(pair)?),
            ]);
        }
        // Graham's bound: the last run to end began while every job was busy.
        let bound = (total_seconds - longest_run) / jobs as f64 + longest_run;
        let longest_seconds = bound.min(longest_run * pending.len().div_ceil(jobs) as f64);
        let pending = pending.len();
        Ok(Self { pending, stored, untimed, total_seconds, longest_seconds, jobs, table })
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pending, stored, untimed, jobs, .. } = self;
        if *pending > 0 {
            writeln!(formatter, "{}", self.table)?;
        }
        writeln!(formatter, "runs to make: {pending} ({stored} already stored)")?;
        let (longest, total) =
            (duration::show(self.longest_seconds), duration::show(self.total_seconds));
        let bound = format!("{longest} with {jobs} at a time ({total} one after another)");
        if *untimed == 0 {
            return writeln!(formatter, "longest possible time: {bound}");
        }
        let advice = "set `time_limit` or `time_cap` to bound it";
        writeln!(
            formatter,
            "longest possible time: unknown; runs with no time limit: {untimed}; {advice}"
        )?;
        if untimed < pending {
            writeln!(formatter, "the other runs take at most {bound}")?;
        }
        Ok(())
    }
}
