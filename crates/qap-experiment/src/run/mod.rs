//! Making the runs of an experiment.

mod cpu;
mod execute;
mod experiment;
mod instances;
mod runner;
mod shard;
mod workload;

pub use cpu::cpu_name;
pub use experiment::Experiment;
pub use runner::{Progress, Runner};
pub use shard::Shard;
pub use workload::Workload;

/// A run that is planned.
#[derive(Debug, Clone, Copy)]
struct Task {
    /// The indices of the instance and the algorithm.
    pair: (usize, usize),
    run: u32,
}
